\ Which depots to open, so that two towns are supplied at the least cost.
Minimize
 cost: 30 open_a + 22.5 open_b + 0.7 a_1 + 1.1 a_2 + 1.3 b_1 + 0.4 b_2
Subject To
 town_1: 0.9 a_1 + 0.6 b_1 >= 10
 town_2: 0.7 a_2 + 0.9 b_2 >= 12
 depot_a: a_1 + a_2 - 25 open_a <= 0
 depot_b: b_1 + b_2 - 20 open_b <= 0
Binaries
 open_a open_b
End
