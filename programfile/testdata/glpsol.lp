\* Problem: pulp *\

Minimize
 OBJ: - c0 + 4 c1 + c2 + 3 c3 + 0.1 c4 - 2 c5
\* constant term = -10 *\

Subject To
 _C1: + c0 - c1 - ~r_1 = -5
 _C2: + 3 c1 + c2 + c5 <= 9
 _C3: + c0 + c6 = 1
 load_limit: + c3 + c4 - 4 c5 <= 0.5

Bounds
 0 <= ~r_1 <= 6
 c0 free
 0 <= c1 <= 1
 0 <= c3 <= 7.5
 0 <= c4 <= 7.5
 c5 >= -2
 -Inf <= c6 <= 4

Generals
 c1
 c2
 c5

End
