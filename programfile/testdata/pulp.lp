\* depots_plan *\
Maximize
OBJ: - e1 + 4 open + plain + 3 ship_(1,_'a') + 0.1 ship_(2,_'b') - 2 trucks
Subject To
_C1: e1 - open >= -2.25
_C2: 3 open + plain + trucks <= 9
_C3: e1 + unused = 1
load_limit: ship_(1,_'a') + ship_(2,_'b') - 4 trucks <= 0.5
Bounds
 e1 free
 0 <= plain
 ship_(1,_'a') <= 7.5
 ship_(2,_'b') <= 7.5
 -2 <= trucks
 -inf <= unused <= 4
Generals
plain
trucks
Binaries
open
End
