*SENSE:Maximize
NAME          depots_plan
ROWS
 N  OBJ
 L  load_limit
 G  _C1
 L  _C2
 E  _C3
COLUMNS
    e1        _C1        1.000000000000e+00
    e1        _C3        1.000000000000e+00
    e1        OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    open      _C1       -1.000000000000e+00
    open      _C2        3.000000000000e+00
    open      OBJ        4.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    plain     _C2        1.000000000000e+00
    plain     OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    ship_(1,_'a')  load_limit   1.000000000000e+00
    ship_(1,_'a')  OBJ        3.000000000000e+00
    ship_(2,_'b')  load_limit   1.000000000000e+00
    ship_(2,_'b')  OBJ        1.000000000000e-01
    MARK      'MARKER'                 'INTORG'
    trucks    load_limit  -4.000000000000e+00
    trucks    _C2        1.000000000000e+00
    trucks    OBJ       -2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    unused    _C3        1.000000000000e+00
RHS
    RHS       load_limit   5.000000000000e-01
    RHS       _C1       -2.250000000000e+00
    RHS       _C2        9.000000000000e+00
    RHS       _C3        1.000000000000e+00
BOUNDS
 FR BND       e1      
 BV BND       open    
 LO BND       plain      0.000000000000e+00
 UP BND       ship_(1,_'a')   7.500000000000e+00
 UP BND       ship_(2,_'b')   7.500000000000e+00
 LO BND       trucks    -2.000000000000e+00
 MI BND       unused  
 UP BND       unused     4.000000000000e+00
ENDATA
