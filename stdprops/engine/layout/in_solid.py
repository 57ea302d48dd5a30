"""The solid section is one row, then the sublimation line if there is one, then the segments of the
melting line. A line is the fields of a `PressureLine` in one row, then a row each of a and t.
"""

T_TRIPLE = 0
SUBLIMATION_LINES = 1
MELTING_LINES = 2
LINE_ROWS = 3
