* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  o
 G  r_l_c_
 L  r_u_c_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x(1) o 1
     x(1) r_l_c_ 1
     x(1) r_u_c_ 1
     x(2) o 2
     x(2) r_l_c_ 1
     x(2) r_u_c_ 1
     y o -1
     y r_l_c_ -1
     y r_u_c_ -1
     b o 1
     ONE_VAR_CONSTANT o 3
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS r_l_c_ 1
     RHS r_u_c_ 2.5
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LO BOUND x(1) 0
 UP BOUND x(1) 4
 LO BOUND x(2) 0
 UP BOUND x(2) 4
 LI BOUND y -10E20
 UI BOUND y 10E20
 BV BOUND b
ENDATA
