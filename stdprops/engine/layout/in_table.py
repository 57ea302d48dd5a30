"""A table is eight piecewise polynomials: one row (buckets per squared abscissa), each bucket's
first piece (its offset as int64, and its end squared), and the pieces. A piece is one row (end
squared, centre, 1/half-width) and a row for each power. The lanes are:
  a bubble or dew line, by ln(rho'/rho'')    T, ln p, ln rho, h, s
  its ln K, likewise                         ln(y/x) of each component
  edges, by sqrt(1 - T/T_top)                p, rho, h, s; dense edge, then light edge
  edges, by sqrt(ln(p_top/p))                T, rho, h, s; dense edge, then light edge with rho/p
"""

from stdprops.engine.layout import LANES

BUCKETS = 256
COEFFICIENTS = 12
PIECE_SIZE = (COEFFICIENTS + 1) * LANES

# The density bounds are one row (steps per kelvin below T_TOP), then two densities for each step:
# one below and one above all that the dome holds there.
BOUND_STEPS = 1024
