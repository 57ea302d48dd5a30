"""A glide table holds the inside of a blend's envelope, by quality and the fourth root of the depth
below its top in T or ln p. It is one row (the root's start and cells per unit, the count of cells
in quality), one with the qualities at their borders, and the cells. A cell has a row for each
power of the quality and of the root, and begins with NaN if it is not exact. The lanes are T,
ln p, ln(liquid density), ln(vapour density), h and s.
"""

from stdprops.engine.layout import LANES
from stdprops.engine.layout.in_table import COEFFICIENTS

GLIDE_DEPTHS = 14
CELL_SIZE = COEFFICIENTS * COEFFICIENTS * LANES
