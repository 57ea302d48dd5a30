"""The mixture section, in rows with a lane for each component."""

from stdprops.engine.layout import LANES, MAX_COMPONENTS

FRACTIONS = 0
MOLAR_MASSES = 1
GAS_CONSTANTS = 2
LOG_PRESSURES = 3  # a and b of a rough vapour pressure, ln p = a - b/T
STEEPNESSES = 4
IDEAL_PARTS = 5
LIMITS = 6  # four: T_min, T_max, p_max and 1/rho_max
T_RULE = 10  # a reducing function: a row of the components' own values, three matrices and a row
SYMMETRIC = 1
ASYMMETRIC = SYMMETRIC + MAX_COMPONENTS
BETA_SQUARED = ASYMMETRIC + MAX_COMPONENTS
POWER_LAW = BETA_SQUARED + MAX_COMPONENTS  # C and e of a term C x (1 - x^e)
RULE_ROWS = POWER_LAW + 1
V_RULE = T_RULE + RULE_ROWS
# Components on the diagonal, and departures above it. Zero stands for none.
RESIDUAL_PARTS = V_RULE + RULE_ROWS
# Of a binary in the form of Tillner-Roth and Friend, and otherwise zero. The row holds the offsets
# of the departure's parts, which go with x (1 - x^gamma) x^k, then gamma and the lane of x.
POWER_DEPARTURE = RESIDUAL_PARTS + MAX_COMPONENTS
POWER_PARTS, GAMMA, LANE_OF_X = 3, 3, 4
# Its freezing point: a row with the x at which each piece ends, and each piece's powers of x.
FREEZING = POWER_DEPARTURE + 1
FREEZING_PIECES = 4
ROWS = FREEZING + 1 + FREEZING_PIECES

# The recipe is one row with a count, then for each coefficient of the whole's residual and ideal
# parts: its place in the fluid, its value, and the two lanes whose fractions weigh it.
RECIPE_ENTRY = 4
UNIT_LANE = LANES - 1  # stands for a fraction of one
POWER_LANES = 2  # from here, for the weights of a binary's power departure
