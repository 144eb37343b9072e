NAME small
OBJSENSE
    MAX
ROWS
 N gain
 N spare
 L most
 G least
 E same
COLUMNS
 m 'MARKER' 'INTORG'
 x gain 1 most 2
 m 'MARKER' 'INTEND'
 y gain -1.5D0 least 1/3
 y same 1 spare 4
RHS
 b most 4 gain 2
 b least -1e30
RANGES
 r same -2
BOUNDS
 UP s x -1
 MI s y
 BV s x
 FX s y 2
QUADOBJ
 x x -2
 x y 1
ENDATA
