"""The numbers by which Python and the kernels name things, and the questions asked of them."""

# Statuses, which `backends.protocol.Status` names for users.
WANTS_TABLES = -2  # as OK, from a stored state that has been solved often without them
SEVERAL = -1  # as OK, but another state has the same inputs
OK = 0
EXTRAPOLATED = 1
NAN_INPUT = 2
REFUSED = 3  # by a backend, never by a kernel
INVALID_INPUT = 4
TOO_COLD = 5
TOO_HOT = 6
NO_SATURATION = 7
ON_SATURATION_LINE = 8
AMBIGUOUS = 9
NO_SOLUTION = 10
UNSTABLE = 11
NOT_IN_IMPOSED_PHASE = 12
NOT_CONVERGED = 13
TWO_LIQUIDS = 14
FREEZES = 15

# Quantities that can be inputs. A pair is passed with the lower number first.
TEMPERATURE = 0
PRESSURE = 1
DENSITY = 2
ENTROPY = 3
ENTHALPY = 4
ENERGY = 5
LOG_RHO_RATIO = 6  # ln(liquid density / vapour density), which is zero at the critical point
QUALITY = 7
MASS_QUALITY = 8

# Further outputs that every state has.
GIBBS = 9
HELMHOLTZ = 10
COMPRESSIBILITY_FACTOR = 11
PHASE = 12
MOLE_FRACTION = 13
IDEAL_CP = 14
IDEAL_ENTHALPY = 15
IDEAL_ENTROPY = 16
IS_SOLID = 17
IDEAL_CV_SLOPE = 18  # of cv/R by ln T
SPLIT_DERIVATIVE = 19  # inside the two-phase region, or on its edge
FUGACITY = 20  # these two of one component
CHEMICAL_POTENTIAL = 21
POTENTIAL_SLOPE = 22  # of one component's mu/RT, by the ln concentration of another
SPLIT_SOUND_SPEED = 23  # takes the arguments of dp/drho at constant s

# Of the saturated states at the state's pressure.
DEW_POINT = 24
SUPERHEAT = 25
BUBBLE_POINT = 26
SUBCOOLING = 27
GLIDE = 28
LATENT_HEAT = 29
ON_SATURATION = 1e-6  # in K: less superheat or subcooling than this is none

# Outputs that only a homogeneous state has.
CV = 30
CP = 31
SOUND_SPEED = 32
COMPRESSIBILITY = 33
EXPANSIVITY = 34
DERIVATIVE = 35
RESIDUAL = 36  # one field of `residual.Residual`
# Those of them that need third derivatives.
THIRD_RESIDUAL = 37  # one field of `third.Third`
RESPONSE_DERIVATIVE = 38  # a first derivative with cv, cp or the speed of sound in it
SECOND_DERIVATIVE = 39
FUNDAMENTAL_DERIVATIVE = 40  # takes the arguments of dw/drho at constant s
PHASE_IDENTIFICATION = 41

# Of a liquid that has no equation of state.
FREEZING_POINT = -2

# Transport. The last is of two phases, and the others of one.
VISCOSITY = 42
CONDUCTIVITY = 43
PRANDTL = 44
SURFACE_TENSION = 45

# Phases, numbered as in CoolProp.
LIQUID = 0
SUPERCRITICAL = 1
SUPERCRITICAL_GAS = 2
SUPERCRITICAL_LIQUID = 3
CRITICAL_POINT = 4
GAS = 5
TWO_PHASE = 6
NOT_IMPOSED = 8
HOMOGENEOUS = 9  # the bare equation at T and density, stable or not

# Which of several answers.
ONLY_ROOT = 0
LOWEST_PRESSURE = 1
MIDDLE_PRESSURE = 2
HIGHEST_PRESSURE = 3
SECOND_LOWEST_PRESSURE = 4  # these two only among four answers or more
SECOND_HIGHEST_PRESSURE = 5
DEFAULT_ROOT = 6  # the lowest pressure, with the status SEVERAL if there are others

# Kinds of fluid. A pseudo-pure one is a mixture that one equation describes as if it were pure.
PURE, PSEUDO_PURE, MIXTURE = range(3)

# Solvers, and the input pairs that each takes. A scan finds every one of several answers.
NO_SOLVER, SATURATION, ISOTHERM, ISOLINE, ISOTHERM_SCAN, QUALITY_SCAN = range(6)
_QUALITIES = (QUALITY, MASS_QUALITY)
_PAIRS = (
    (SATURATION, (TEMPERATURE, PRESSURE), _QUALITIES),
    (ISOTHERM, (TEMPERATURE,), (PRESSURE, DENSITY, ENTROPY)),
    (ISOTHERM_SCAN, (TEMPERATURE,), (ENTHALPY, ENERGY)),
    (ISOLINE, (PRESSURE,), (DENSITY, ENTROPY, ENTHALPY, ENERGY)),
    (ISOLINE, (DENSITY,), (ENTROPY, ENTHALPY, ENERGY)),
    (ISOLINE, (ENTROPY,), (ENTHALPY,)),
    (QUALITY_SCAN, (DENSITY, ENTROPY, ENTHALPY, ENERGY), _QUALITIES),
)
_INPUTS = MASS_QUALITY + 1
_SOLVERS = tuple(
    next((solver for solver, firsts, seconds in _PAIRS if a in firsts and b in seconds), NO_SOLVER)
    for a in range(_INPUTS)
    for b in range(_INPUTS)
)


# `compiler.jit` compiles each function of this module for the kernels too.
def solver_of(first_kind: int, second_kind: int) -> int:
    return _SOLVERS[first_kind * _INPUTS + second_kind]


def has_values(status: int) -> bool:
    return status <= EXTRAPOLATED


def is_in_range(status: int) -> bool:
    return status <= OK


def is_lost(status: int) -> bool:
    """Whether a search ended without a state, where another start may still find one."""
    return status >= NO_SOLUTION


def is_T_or_p(kind: int) -> bool:
    return kind <= PRESSURE


def is_T_p_or_rho(kind: int) -> bool:
    return kind <= DENSITY


def is_s_h_or_u(kind: int) -> bool:
    return ENTROPY <= kind <= ENERGY


def is_state_variable(kind: int) -> bool:
    return TEMPERATURE <= kind <= ENERGY


def is_quality(kind: int) -> bool:
    return QUALITY <= kind <= MASS_QUALITY


def is_free_energy(kind: int) -> bool:
    return GIBBS <= kind <= HELMHOLTZ


def is_of_component(code: int) -> bool:
    return FUGACITY <= code <= POTENTIAL_SLOPE


def is_of_saturation(code: int) -> bool:
    return DEW_POINT <= code <= LATENT_HEAT


def needs_one_phase(code: int) -> bool:
    return CV <= code <= PHASE_IDENTIFICATION


def needs_third_derivatives(code: int) -> bool:
    return THIRD_RESIDUAL <= code <= PHASE_IDENTIFICATION


def is_transport(code: int) -> bool:
    return code >= VISCOSITY


def doubt_flag(code: int) -> int:
    """Says that some value of a transport property comes from a continued correlation."""
    return 1 << (code - VISCOSITY)
