"""Where things lie in the flat arrays of doubles that the kernels read."""

LANES = 8
MAX_COMPONENTS = 6
COLDEST = 0.25  # T_COLDEST over T_LIQUID, at the least
FAR = 1.5  # T_FAR over T_MAX
SUPERCOOLED = 0.8  # T_LIQUID over T_MIN, for a mixture with mean limits

# A fluid begins with its constants ...
GAS_CONSTANT = 0
MOLAR_MASS = 1
T_REDUCING = 2
V_REDUCING = 3
T_MIN = 4
T_MAX = 5
T_LIMIT = 6  # where the ideal gas ceases to be stable
P_MAX = 7
RHO_MAX = 8
COMPONENTS = 9
T_CRITICAL = 10
P_CRITICAL = 11
RHO_CRITICAL = 12
T_TOP = 13  # the highest temperature of the envelope
P_TOP = 14  # and its highest pressure
P_FLOOR = 15  # the lowest pressure of the table by pressure
MAX_LOG_RHO_RATIO = 16
LOG_T_REDUCING = 17
LOG_V_REDUCING = 18
# ... and the offsets of its sections.
RESIDUAL_PART = 19
IDEAL_PART = 20
MIXTURE = 21
BUBBLE_LINE = 22
DEW_LINE = 23
BUBBLE_LOG_K = 24
DEW_LOG_K = 25
EDGES_BY_TEMPERATURE = 26
EDGES_BY_PRESSURE = 27
INITIAL_GUESSES = 28
GUESS_KIND = 29  # the second input of the pair that has initial guesses; zero if there is none
PER_T_TOP = 30
CURVATURE = 31  # blends only
DENSITY_BOUNDS = 32
T_FAR = 33  # above this, the equation may have several branches at any pressure
T_FLOOR = 34  # the cold end of the saturation tables
T_COLDEST = 35  # the cold end of the vapour
SOLID = 36
# A state that is warmer than T_CLEAR + CLEAR_SLOPE p is neither solid nor below the range.
T_CLEAR = 37
CLEAR_SLOPE = 38
T_DENSEST = 39  # where the saturated liquid is densest, if that is above T_FLOOR; otherwise zero
GLIDES = 40  # whether the bubble and dew points differ
VAPOUR_CP = 41  # a typical one, for starting guesses
T_START = 42  # the cold end of the tables or of the range, whichever is warmer
T_LIQUID = 43  # the cold end of the liquid. A mixture's tables may end before it
HAS_TABLES = 44
IS_ASYMMETRIC = 45  # whether a reducing function is
HAS_MEAN_LIMITS = 46  # a mixture's range is the mean of its components', not what they share
T_IMMISCIBLE = 47  # above this, no liquid of these components splits into two
RECIPE = 48
FOUND_CRITICAL = 49  # three, without tables: T, p and rho. T is zero until they have been sought
GLIDE_TABLE = 52  # zero if there is none
FAR_STIFFNESS = 53  # a table by delta for the critical enhancement of transport, or zero
IS_FITTING = 54  # whether its states only become initial guesses, and so need no proof
FLUID_HEADER = 56

# A residual part is one row with the counts of its kinds of block, then the blocks. A block holds
# eight terms, as one row for each parameter.
PLAIN_BLOCKS = 0
BELL_BLOCKS = 1
GENERAL_BLOCKS = 2
CRITICAL_BLOCKS = 3
ASSOCIATING_BLOCKS = 4
RARER_BLOCKS = 5  # the last three kinds together
FADE_D = 6  # if those are all critical terms, their least C
FADE_T = 7  # and their least D
MOST_USUAL_BLOCKS = 32  # plain and bell together; further terms go into general blocks
PLAIN_ROWS = 10  # N, t, d, l, and three (constant, slope) whose product is alpha delta^l
BELL_ROWS = 14  # those, and two bells as (width, centre): delta, tau
GENERAL_ROWS = 11  # N, t, d, alpha, l, beta, m, and two bells
CRITICAL_ROWS = 8  # N, a, b, 1/(2 beta), A, B, C, D
ASSOCIATING_ROWS = 8  # N, t, d, eta, beta, gamma, epsilon, b

# An ideal part is one row, then blocks of (N, t) for N T^t, then blocks of Einstein's (a, b, w).
POWER_BLOCKS = 0
EINSTEIN_BLOCKS = 1
IDEAL_CONSTANT = 2
IDEAL_OVER_T = 3
IDEAL_LOG_T = 4
IDEAL_LOG_OVER_T = 5  # of (1 + ln T)/T, from a heat capacity that goes as 1/T

# The solid section is one row, then the sublimation line if there is one, then the segments of the
# melting line. A line is the fields of a `PressureLine` in one row, then a row each of a and t.
T_TRIPLE = 0
SUBLIMATION_LINES = 1
MELTING_LINES = 2
LINE_ROWS = 3

# The mixture section, in rows with a lane for each component.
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
MIXTURE_ROWS = RESIDUAL_PARTS + MAX_COMPONENTS

# The recipe is one row with a count, then for each coefficient of the whole's residual and ideal
# parts: its place in the fluid, its value, and the two lanes whose fractions weigh it.
RECIPE_ENTRY = 4
UNIT_LANE = LANES - 1  # stands for a fraction of one

# A split into two phases is two rows of ln(concentration), liquid then vapour. Spare lanes hold:
LOG_T = MAX_COMPONENTS
VAPOUR_FRACTION = LANES + MAX_COMPONENTS
SPLIT_SIZE = 2 * LANES

# A table is eight piecewise polynomials: one row (buckets per squared abscissa), each bucket's
# first piece (its offset as int64, and its end squared), and the pieces. A piece is one row (end
# squared, centre, 1/half-width) and a row for each power. The lanes are:
#   a bubble or dew line, by ln(rho'/rho'')    T, ln p, ln rho, h, s
#   its ln K, likewise                         ln(y/x) of each component
#   the curvature in quality, likewise         at half vapour, less the mean of those two lines:
#                                              ln(y/x) of each component, T, ln(liquid density)
#   edges, by sqrt(1 - T/T_top)                p, rho, h, s; dense edge, then light edge
#   edges, by sqrt(ln(p_top/p))                T, rho, h, s; dense edge, then light edge with rho/p
BUCKETS = 256
COEFFICIENTS = 12
PIECE_SIZE = (COEFFICIENTS + 1) * LANES

# The density bounds are one row (steps per kelvin below T_TOP), then two densities for each step:
# one below and one above all that the dome holds there.
BOUND_STEPS = 1024

# The initial guesses are one row of scales, six rows that build powers, and two patches for each
# cell. A patch has a row for each power along, and a lane for each power away.
GAIN_BELOW = 0
GAIN_ABOVE = 1
AWAY_HALF = 2
AWAY_GAIN = 3  # two: dense side, light side
RIDGE = 5  # the value of s, h or u that parts the two sides above the envelope
RIDGE_SLOPE = 6.0  # and the reduced dp/dT of the line that does so for T and p
GUESS_HEADER = 7
ALONG_HALF = 2.0  # cells widen with r, the root of the depth, as they go by r/(r + this)
CELLS_ABOVE = 5
CELLS_BELOW = 14
CELLS_AWAY = 8
PATCH_SIZE = LANES * LANES

# A glide table holds the inside of a blend's envelope, by quality and the fourth root of the depth
# below its top in T or ln p. It is one row (the root's start and cells per unit, the count of cells
# in quality), one with the qualities at their borders, and the cells. A cell has a row for each
# power of the quality and of the root, and begins with NaN if it is not exact. The lanes are T,
# ln p, ln(liquid density), ln(vapour density), h and s.
GLIDE_DEPTHS = 14
GLIDE_CELL_SIZE = COEFFICIENTS * COEFFICIENTS * LANES

# A plan is one parsed call.
FLUID_ADDRESS = 0
FIRST_KIND = 1
SECOND_KIND = 2
FIRST_SCALE = 3  # from the caller's unit to ours
SECOND_SCALE = 4
SWAPPED = 5  # the caller's inputs come in the other order
IMPOSED_PHASE = 6
ROOT = 7
ENTHALPY_OFFSET = 8  # of the caller's reference state
ENTROPY_OFFSET = 9
CALORIC = 10  # zero if T, p and rho are all that goes in and comes out
WORST_STATUS = 11  # at which a single state still gives its value
OUTPUTS = 12
# For a plan whose composition changes:
INPUT_MASS_POWERS = 13  # two: of the molar mass in the inputs' scales
COMPONENT_ENTHALPIES = 15  # the offsets are the means of these
COMPONENT_ENTROPIES = COMPONENT_ENTHALPIES + MAX_COMPONENTS
TRANSPORT_RECORDS = COMPONENT_ENTROPIES + MAX_COMPONENTS  # the address of each component's
DOUBT_FACTOR = TRANSPORT_RECORDS + MAX_COMPONENTS  # marks a value of a continued correlation
PLAN_HEADER = DOUBT_FACTOR + 1
# Each output follows as:
OUTPUT_CODE = 0
OUTPUT_SCALE = 1
OUTPUT_PHASE = 2  # NOT_IMPOSED for the whole, or one side of a split
OUTPUT_MASS_POWER = 3  # of the molar mass in the scale, for a phase that has its own
OUTPUT_ARGUMENTS = 4  # of, by and at constant, then by and at constant again; or indices
OUTPUT_SIZE = 9

# A batch tells `solve` where arrays are. Strides count elements.
COUNT = 0
FIRST_ADDRESS = 1
FIRST_STRIDE = 2
SECOND_ADDRESS = 3
SECOND_STRIDE = 4
VALUES_ADDRESS = 5
VALUES_STRIDE = 6  # from one output to the next
STATUS_ADDRESS = 7

# A kept state is what `AbstractState` holds between calls. It begins with the outputs T, p, Q, then
# rho, h and s by mole and by mass, the phase, and the molar densities of the liquid and the vapour.
KEPT_GETTERS = 9  # so many are read by a method each
KEPT_INPUTS = 12
KEPT_ENTHALPY = 14  # on the equation's own reference state
KEPT_ENTROPY = 15
KEPT_SPLIT = 16
KEPT_WITHOUT_TABLES = KEPT_SPLIT + SPLIT_SIZE  # a count of such solves
KEPT_SIZE = KEPT_WITHOUT_TABLES + 1
# So many solves of one composition take about as long as making its tables.
WORTH_TABLES = 500
