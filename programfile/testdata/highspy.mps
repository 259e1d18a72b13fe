NAME        pulp
OBJSENSE
  MAX
ROWS
 N  OBJ     
 L  _C1     
 L  _C2     
 E  _C3     
 L  load_limit
COLUMNS
    c0        OBJ       -1
    c0        _C1       1
    c0        _C3       1
    MARK0000  'MARKER'                 'INTORG'
    c1        OBJ       4
    c1        _C1       -1
    c1        _C2       3
    c2        OBJ       1
    c2        _C2       1
    MARK0001  'MARKER'                 'INTEND'
    c3        OBJ       3
    c3        load_limit  1
    c4        OBJ       0.10000000000000001
    c4        load_limit  1
    MARK0002  'MARKER'                 'INTORG'
    c5        OBJ       -2
    c5        _C2       1
    c5        load_limit  -4
    MARK0003  'MARKER'                 'INTEND'
    c6        _C3       1
RHS
    RHS_V     OBJ       -10
    RHS_V     _C1       1
    RHS_V     _C2       9
    RHS_V     _C3       1
    RHS_V     load_limit  0.5
RANGES
    RANGE     _C1       6
BOUNDS
 FR BOUND     c0      
 BV BOUND     c1      
 LI BOUND     c2        0
 UP BOUND     c3        7.5
 UP BOUND     c4        7.5
 LI BOUND     c5        -2
 MI BOUND     c6      
 UP BOUND     c6        4
ENDATA
