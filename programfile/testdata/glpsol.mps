* Problem:    pulp
* Class:      MIP
* Rows:       4
* Columns:    7 (3 integer, 1 binary)
* Non-zeros:  10
* Format:     Fixed MPS
*
NAME          pulp
ROWS
 N  R0000000
 E  _C1
 L  _C2
 E  _C3
 L  R0000004
COLUMNS
    c0        R0000000            -1   _C1                  1
    c0        _C3                  1
    M0000001  'MARKER'                 'INTORG'
    c1        R0000000             4   _C1                 -1
    c1        _C2                  3
    c2        R0000000             1   _C2                  1
    M0000002  'MARKER'                 'INTEND'
    c3        R0000000             3   R0000004             1
    c4        R0000000           0.1   R0000004             1
    M0000003  'MARKER'                 'INTORG'
    c5        R0000000            -2   _C2                  1
    c5        R0000004            -4
    M0000004  'MARKER'                 'INTEND'
    c6        _C3                  1
RHS
    RHS1      R0000000           -10   _C1                 -5
    RHS1      _C2                  9   _C3                  1
    RHS1      R0000004           0.5
RANGES
    RNG1      _C1                  6
BOUNDS
 FR BND1      c0      
 UP BND1      c1                   1
 PL BND1      c2      
 UP BND1      c3                 7.5
 UP BND1      c4                 7.5
 LO BND1      c5                  -2
 PL BND1      c5      
 MI BND1      c6      
 UP BND1      c6                   4
ENDATA
