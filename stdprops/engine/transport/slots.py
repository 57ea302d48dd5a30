"""Where things lie in a component's transport record, and in the registers of its sums."""

# A record begins with:
EQUATION = 0  # the address of the packed fluid, which has tables if surface tension needs them
VISCOSITY = 1  # these two are offsets of parts
CONDUCTIVITY = 2
ENHANCEMENT = 3  # the fields of `Enhancement`, with an amplitude of zero for none
TENSION_T_CRITICAL = 11
TENSION_TAIL = 12  # two: below this 1 - T/T_c, the tension goes on as that power of it
TENSION_ROWS = 2  # this row holds sigma_i, and the next n_i
RECORD_HEADER = 32

AMPLITUDE, LENGTH, SUSCEPTIBILITY, CUTOFF, T_REFERENCE, EXPONENT, P_CRITICAL, RHO_CRITICAL = range(
    8
)

FAR_TABLE_END = 3.5  # a reduced density

# A part is one property. Its offsets count from its own start.
KIND = 0
NEEDS = 1  # of the equation of state
DILUTE_NEEDS = 2
T_LOW = 3  # outside these two, the dilute gas is continued
T_HIGH = 4
DENSE_LIMIT = 5  # two: above a + b T, the density is continued
DILUTE_STEPS = 7
RESIDUAL_STEPS = 8
SCALING = 9  # four coefficients of entropy scaling
REFERENCE = 13  # for corresponding states: the address of the reference fluid's record
SHAPE = 14  # two: T and rho of the reference over ours, before the shape factors
PSI = 16  # four: the correction of the density, a polynomial in it
DISPUTED = 20  # four: the temperatures between which the liquid is, and then the gas
PART_HEADER = 24

SUMS, CORRESPONDING_STATES, ENTROPY_SCALING = range(3)
NOTHING, ENTROPY_ALONE, EVERYTHING = range(3)
# The powers of the residual entropy: of Martinek et al. for viscosity, and of Li et al.
VISCOSITY_POWERS = (1.8, 2.4, 2.8, 1.0)
CONDUCTIVITY_POWERS = (1.0, 1.5, 2.0, 2.5)

# Sums are turned into steps. They begin with their length and the register of the result. A step is
# its function, its target and its count of terms, then for each term N a b: N and two registers.
# All but N are int64. A SKIP ends with a length: if its sum is zero in every lane, its target is
# zero and so much is passed over.
STEP_SIZE = 3
TERM_SIZE = 3
SUM, INVERSE, EXP, LOG, ARCTAN, STEP, POSITIVE, SIN, ROOT, SKIP = range(10)

# The registers, each a row. Those from ENTROPY to XI come from the equation of state.
ZERO, ONE, T, RHO, DILUTE, DILUTE_VISCOSITY, WHOLE_VISCOSITY, DOUBT = range(8)
ENTROPY, P, CV, CP, CP0, DRHO_DP, DP_DT, XI = range(8, 16)
VISCOSITY_DOUBT = 16  # once DOUBT has gone on to the conductivity
FIRST_FREE = 17
REGISTERS = 256
