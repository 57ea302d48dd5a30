"""A plan of humid air, and the tables of functions of temperature that it points to."""

from stdprops.engine.layout import LANES
from stdprops.engine.layout.in_table import COEFFICIENTS

# The constants and the range of ASHRAE RP-1485. Its dry air keeps its own equation's gas constant.
R, R_AIR = 8.314472, 8.314510
R_WATER = 8.314371  # that of IAPWS-95, which the entropy of the vapour keeps
M_AIR, M_WATER, MASS_RATIO = 0.028966, 0.018015268, 0.621945
T_MIN, T_MAX, P_MIN, P_MAX, W_MAX = 130.0, 623.15, 10.0, 1e7, 10.0
T_TRIPLE = 273.16  # up to here, and with it, the condensed phase is ice
P_STANDARD = 101325.0

# The quantities. Those up to ENERGY can be inputs, and a pair comes with the lower number first.
TEMPERATURE, HUMIDITY_RATIO, WATER_FRACTION, VAPOUR_PRESSURE, DEW_POINT = range(5)
RELATIVE_HUMIDITY, WET_BULB, ENTHALPY, ENTROPY, VOLUME, ENERGY = range(5, 11)
PRESSURE, CONDENSED, ICE, DENSITY, COMPRESSIBILITY_FACTOR, VISCOSITY, CONDUCTIVITY = range(11, 18)
CP, CV, SOUND_SPEED, ISENTROPIC_EXPONENT, ENHANCEMENT = range(18, 23)

# The plan.
TABLES = 0
AIR_TRANSPORT = 1  # plans for viscosity and conductivity: of air by T and p, of steam by T and rho
STEAM_TRANSPORT = 2
CONDENSES = 3  # whether water beyond saturation is fog, and not supersaturated vapour
WORST_STATUS = 4
PRESSURE_PLACE = 5  # among the caller's three inputs
FIRST = 6  # each of the other two inputs has a quantity, a basis and a place
SECOND = 9
QUANTITY, PER_HUMID_AIR, PLACE = range(3)
OUTPUTS = 12
HEADER = 13  # each output follows, with a quantity and a basis

# The tables are pieces of equal width, and one ends at the triple point. A piece has a row of each
# group for each power. Molar values are in SI units, and the lanes of the groups are:
PIECE_WIDTH = 8.0
ICE_PIECES = 18
PIECES = 62
VIRIALS = 0  # B_aa, B_aw, B_ww, C_aaa, C_aaw, C_aww, C_www, and the saturation pressure
VIRIAL_SLOPES = 1  # T d/dT of these
VIRIAL_BENDS = 2  # T^2 d2/dT2 of these
IDEAL_GASES = 3  # h, s at P_STANDARD, and cp: each of air and of water
# Of water or ice. Each series is a cubic in the pressure's excess over saturation.
SOLUTION = 4  # the volume and its slope by that excess, Henry's constant, a spare; compressibility
CONDENSED_PHASE = 5  # the series of h, and that of s, per kilogram
GROUPS = 6
GROUP_SIZE = COEFFICIENTS * LANES
