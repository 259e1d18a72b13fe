\* Source Pyomo model name=unknown *\

max 
o:
+3 ONE_VAR_CONSTANT
+1 x(1)
+2 x(2)
-1 y
+1 b

s.t.

r_l_c_:
+1 x(1)
+1 x(2)
-1 y
>= 1

r_u_c_:
+1 x(1)
+1 x(2)
-1 y
<= 2.5

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x(1) <= 4
   0 <= x(2) <= 4
   -inf <= y <= +inf
   0 <= b <= 1
general
  y
binary
  b
end
