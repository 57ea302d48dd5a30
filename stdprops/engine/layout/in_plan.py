"""A plan is one parsed call."""

from stdprops.engine.layout import MAX_COMPONENTS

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
GIVES_DOUBTFUL = 12  # whether it gives that of a continued correlation, too
OUTPUTS = 13
# For a plan whose composition changes:
INPUT_MASS_POWERS = 14  # two: of the molar mass in the inputs' scales
COMPONENT_ENTHALPIES = 16  # the offsets are the means of these
COMPONENT_ENTROPIES = COMPONENT_ENTHALPIES + MAX_COMPONENTS
TRANSPORT_RECORDS = COMPONENT_ENTROPIES + MAX_COMPONENTS  # the address of each component's
# A count, then for each pair with a parameter of viscosity: its two lanes, and four coefficients.
VISCOSITY_PAIRS = TRANSPORT_RECORDS + MAX_COMPONENTS
PAIR_SIZE, MOST_PAIRS = 6, 2
HEADER = VISCOSITY_PAIRS + 1 + PAIR_SIZE * MOST_PAIRS
