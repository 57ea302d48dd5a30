"""A plan of a liquid, which holds the liquid too. Its values are per kilogram."""

from stdprops.engine.layout import LANES

P_REFERENCE, T_REFERENCE = 101325.0, 293.15  # where h and s are zero

FIRST_KIND = 0
SECOND_KIND = 1
SWAPPED = 2
WORST_STATUS = 3
OUTPUT_COUNT = 4
T_MIN = 5
T_MAX = 6
T_MIDDLE = 7  # the polynomials are in u = (T - T_MIDDLE) PER_HALF_RANGE
PER_HALF_RANGE = 8
DEGREE = 9
X_MIN = 10  # of the concentration
X_MAX = 11
X_BASE = 12
T_MIN_VAPOUR = 13  # the vapour pressure holds above this
VISCOSITY_FORM = 14
VAPOUR_FORM = 15
FREEZING_FORM = 16
# What follows from the concentration:
T_FREEZE = 17
T_LOW = 18  # the cold end of the liquid, or NaN if the concentration is out of range
P_HIGHEST_VAPOUR = 19
ABSENT, POLYNOMIAL, EXPONENTIAL_POLYNOMIAL, EXPONENTIAL, LOG_EXPONENTIAL = range(5)

# A block has a row for each power of u, with these lanes ...
DENSITY, DENSITY_SLOPE, DENSITY_BEND, HEAT_CAPACITY = range(4)
ENTHALPY, ENTROPY, CONDUCTIVITY, VISCOSITY = range(4, 8)
POWERS = 16
# ... then a row with the coefficients of the vapour pressure, of ln T in the entropy and of the
# freezing point, and a row with those of a viscosity that is no polynomial.
VAPOUR_PRESSURE = POWERS * LANES
BY_LOG_T = VAPOUR_PRESSURE + 4
FREEZING = VAPOUR_PRESSURE + 5
OTHER_VISCOSITY = (POWERS + 1) * LANES
BLOCK_ROWS = POWERS + 2
# The block at this concentration, then one for each power of its distance from X_BASE.
BLOCK = 3 * LANES
X_POWERS = 6
# Each output follows, as a code and the three quantities of a derivative.
OUTPUTS = BLOCK + (1 + X_POWERS) * BLOCK_ROWS * LANES
OUTPUT_SIZE = 4
NO_OUTPUT = -1  # a code that gives NaN
