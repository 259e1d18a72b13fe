\ File written by HiGHS .lp file handler
max
 obj: -1 c0 +4 c1 +1 c2 +3 c3 +0.10000000000000001 c4 -2 c5  +10
st
 _C1lo: +1 c0 -1 c1 >= -5
 _C1up: +1 c0 -1 c1 <= +1
 _C2: +3 c1 +1 c2 +1 c5 <= +9
 _C3: +1 c0 +1 c6 = +1
 load_limit: +1 c3 +1 c4 -4 c5 <= +0.5
bounds
 c0 free
 c1 <= 1
 c3 <= 7.5
 c4 <= 7.5
 -2 <= c5
 -inf <= c6 <= 4
bin
 c1
gen
 c2
 c5
semi
end
