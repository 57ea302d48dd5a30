"""The mixture section, in rows with a lane for each component."""

from stdprops.engine.layout import LANES, MAX_COMPONENTS

FRACTIONS = 0
MOLAR_MASSES = 1
GAS_CONSTANTS = 2
LOG_PRESSURES = 3  # a and b of a rough vapour pressure, ln p = a - b/T
STEEPNESSES = 4
IDEAL_PARTS = 5
LIMITS = 6  # four: T_min, T_max, p_max and 1/rho_max
T_RULE = 10  # a reducing function: a row of the components' own values, then three matrices
SYMMETRIC = 1
ASYMMETRIC = SYMMETRIC + MAX_COMPONENTS
BETA_SQUARED = ASYMMETRIC + MAX_COMPONENTS
RULE_ROWS = BETA_SQUARED + MAX_COMPONENTS
V_RULE = T_RULE + RULE_ROWS
# Components on the diagonal, and departures above it. Zero stands for none.
RESIDUAL_PARTS = V_RULE + RULE_ROWS
ROWS = RESIDUAL_PARTS + MAX_COMPONENTS

# The recipe is one row with a count, then for each coefficient of the whole's residual and ideal
# parts: its place in the fluid, its value, and the two lanes whose fractions weigh it.
RECIPE_ENTRY = 4
UNIT_LANE = LANES - 1  # stands for a fraction of one
