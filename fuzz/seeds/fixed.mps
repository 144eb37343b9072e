* names with blanks
NAME          FIXED
OBJNAME
    MY COST
ROWS
 N  MY COST
 E  ROW 1
COLUMNS
    COL 1     MY COST            1.0   ROW 1              2.0
    COL 2     ROW 1             -1.0
RHS
              ROW 1              3.0
BOUNDS
 FR           COL 2
 LO           COL 1             -inf
QMATRIX
    COL 1     COL 2              1.0
    COL 2     COL 1              1.0
ENDATA
