"""What one library answers about one fluid. The keys and methods are read from CoolProp itself."""

import math
import warnings
from functools import cache

import numpy as np

from stdprops import PropsSI, plugins
from stdprops.backends.coolprop import real_coolprop

CP = real_coolprop()
# The state of a question that needs none.
NO_STATE = "constant"
# The library's fluids share their code. `compat/library` compares the values of them all.
LIBRARY_SAMPLE = ("Water", "n-Propane", "R1234yf", "Air", "R454B.mix", "LIBRARY::R717")

_NUMBERS = {int(number) for number in CP.parameters.__members__.values()}
KEYS = {
    CP.get_parameter_information(number, "short"): number
    for number in sorted(_NUMBERS - {int(CP.INVALID_PARAMETER), int(CP.iundefined_parameter)})
}
CONSTANTS = {key: number for key, number in KEYS.items() if CP.is_trivial_parameter(number)}
OUTPUTS = {key: number for key, number in KEYS.items() if key not in CONSTANTS}
METHODS = [name for name in dir(CP.AbstractState) if not name.startswith("_")]

_D, _H, _P, _T = CP.iDmass, CP.iHmass, CP.iP, CP.iT
_ARGUMENTS = {
    "chemical_potential": (0,),
    "conformal_state": ("Propane", -1.0, -1.0),
    "first_partial_deriv": (_D, _P, _H),
    "first_saturation_deriv": (_T, _P),
    "first_two_phase_deriv": (_D, _H, _P),
    "first_two_phase_deriv_splined": (_D, _H, _P, 0.5),
    "fluid_param_string": ("CAS",),
    "fugacity": (0,),
    "fugacity_coefficient": (0,),
    "get_binary_interaction_double": (0, 1, "betaT"),
    "get_binary_interaction_string": ("75-10-5", "354-33-6", "name1"),
    "get_fluid_constant": (0, CP.iT_critical),
    "get_fluid_parameter_double": (0, "SUPERANC::pmax"),
    "get_state": ("reducing",),
    "ideal_curve": ("Boyle",),
    "melting_line": (_T, _P, 1e7),
    "saturated_liquid_keyed_output": (_D,),
    "saturated_vapor_keyed_output": (_D,),
    "second_partial_deriv": (_D, _P, _T, _P, _T),
    "second_saturation_deriv": (_T, _P, _P),
    "second_two_phase_deriv": (_D, _H, _P, _P, _H),
}
# These say the same at every state, or are slow: each is asked once.
_ONCE = """
    T_critical T_reducing Tmax Tmin Ttriple acentric_factor all_critical_points
    available_in_high_level backend_name build_options_json dipole_moment fluid_names
    fluid_param_string gas_constant get_binary_interaction_double get_binary_interaction_string
    get_fluid_constant get_fluid_parameter_double get_mass_fractions get_mole_fractions
    get_reducing_state get_state has_melting_line ideal_curve melting_line molar_mass name
    p_critical p_triple pmax rhomass_critical rhomass_reducing rhomolar_critical rhomolar_reducing
    true_critical_point using_mass_fractions using_mole_fractions using_volu_fractions
"""


def claimed_fluids():
    """Ours of which CoolProp has the same equation."""
    backends = [each for each in plugins.backends() if each.name != "LIBRARY"]
    claimants = [b for each in backends if (b := getattr(each, "unprefixed", None))]
    names = [
        name if len(each.components_of(name)) == 1 else f"{name}.mix"
        for each in claimants
        for name in each.fluids()
        if name != "R717"
    ]
    known = (name for name in names if _attempt(CP.AbstractState, "HEOS", name)[1] is None)
    return [*sorted(known, key=lambda name: not is_mixture(name)), *LIBRARY_SAMPLE]


def is_mixture(fluid):
    return fluid.endswith(".mix")


@cache
def states_of(fluid):
    """The pressure, and the temperature or the quality, from CoolProp's constants."""
    fluid = fluid.removeprefix("LIBRARY::")
    state = CP.AbstractState("HEOS", fluid)
    # CoolProp takes seconds over a mixture's critical point, and may find several.
    T_c, p_c = (
        (PropsSI if is_mixture(fluid) else CP.PropsSI)(k, fluid) for k in ("Tcrit", "pcrit")
    )
    T = max(0.75 * T_c, (state.Tmin() + T_c) / 2)
    state.update(CP.QT_INPUTS, 0, T)
    p = state.p()
    return {
        "liquid": (2 * p, "T", T),
        "vapour": (p / 2, "T", T),
        "supercritical": (2 * p_c, "T", 1.1 * T_c),
        "hot": (1e5, "T", 1.4 * state.Tmax()),
        "bubble": (p, "Q", 0.0),
        "dew": (p, "Q", 1.0),
        "wet": (p, "Q", 0.3),
    }


def _place(state, p, key, value):
    state.update(CP.PT_INPUTS if key == "T" else CP.PQ_INPUTS, p, value)


def _attempt(function, *arguments):
    try:
        return function(*arguments), None
    except (ValueError, RuntimeError) as error:
        return None, error


def _plain(value):
    """Text, a number, or a list or dictionary of those."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(each) for each in value]
    return [_plain(getattr(value, field)) for field in ("T", "p", "rhomolar")]


def _answer(function, *arguments):
    value, error = _attempt(function, *arguments)
    # The error itself would keep its frames alive.
    return _plain(value) if error is None else Refusal(error)


class Refusal(str):
    """The text of an error, in the place of an answer."""


def _scripts(fluid):
    """How to see the work of each method that changes an object or takes a state."""
    p, _, T = states_of(fluid)["vapour"]
    p_sat = states_of(fluid)["dew"][0]
    count = len(CP.AbstractState("HEOS", fluid).fluid_names()) if is_mixture(fluid) else 1
    fractions = {1: [1.0], 2: [0.6, 0.4], 3: [0.5, 0.3, 0.2]}[count]

    def density_after(name, *arguments, pressure=p):
        def script(state):
            getattr(state, name)(*arguments)
            state.update(CP.PT_INPUTS, pressure, T)
            return state.rhomolar()

        return name, script

    def read_after(name, getter, *arguments):
        return name, lambda state: (getattr(state, name)(*arguments), getattr(state, getter)())[1]

    def call(name, *arguments):
        return name, lambda state: getattr(state, name)(*arguments)

    def unspecify(state):
        state.specify_phase(CP.iphase_liquid)
        return density_after("unspecify_phase")[1](state)

    def envelope(state):
        # The points differ, so compare the dew line's temperature at one pressure.
        state.build_phase_envelope("")
        data = state.get_phase_envelope_data()
        rising = slice(int(np.argmax(data.p)))
        log_p, inverse_T = np.log(data.p[rising]), 1 / np.array(data.T[rising])
        return 1 / np.interp(math.log(p_sat), log_p, inverse_T)

    def spinodal(state):
        state.build_spinodal()
        return state.get_spinodal_data().tau

    def fast(state):
        out, status = np.zeros((1, 1)), np.zeros(1, np.int32)
        outputs = np.array([_D], np.int32)
        state.fast_evaluate(CP.PT_INPUTS, np.array([p]), np.array([T]), outputs, out, status)
        return out

    guesses = CP.PyGuessesStructure()
    guesses.rhomolar = p / (8.314 * T)
    return dict(
        [
            density_after("apply_simple_mixing_rule", 0, 1, "linear"),
            density_after("change_EOS", 0, "SRK"),
            density_after("set_binary_interaction_double", 0, 1, "betaT", 1.05),
            density_after("set_binary_interaction_string", 0, 1, "function", "R32-R134a"),
            density_after("set_cubic_alpha_C", 0, "TWU", 0.3, 0.9, 2.0),
            density_after("set_fluid_parameter_double", 0, "cm", 1e-6),
            density_after("set_mass_fractions", fractions),
            density_after("set_mole_fractions", fractions),
            density_after("set_volu_fractions", fractions),
            density_after("specify_phase", CP.iphase_gas, pressure=1.01 * p_sat),
            density_after("clear"),
            read_after("set_T", "T", T + 1),
            read_after("update", "rhomolar", CP.QT_INPUTS, 1, T),
            read_after("update_nogil", "rhomolar", CP.QT_INPUTS, 1, T),
            read_after("update_QT_pure_superanc", "rhomolar", 1, T),
            read_after("update_with_guesses", "rhomolar", CP.PT_INPUTS, p, T, guesses),
            call("saturation_ancillary", _P, 0, _T, T),
            call("tangent_plane_distance", T, p, fractions, -1.0),
            ("unspecify_phase", unspecify),
            ("get_phase_envelope_data", envelope),
            ("get_spinodal_data", spinodal),
            ("fast_evaluate", fast),
        ]
    )


# Asked in the course of another question.
_INDIRECT = ("build_phase_envelope", "build_spinodal", "keyed_output", "trivial_keyed_output")
# The getters and `PropsSI` reach the same outputs at every state.
_KEYED_STATES = ("vapour", "wet")


def _of_keys(library, fluid):
    for key in CONSTANTS:
        yield (key, "PropsSI", NO_STATE), _answer(library.PropsSI, key, fluid)
    for second in ("T", "Q"):
        states = {name: each for name, each in states_of(fluid).items() if each[1] == second}
        p, _, values = zip(*states.values(), strict=True)
        inputs = "P", np.array(p), second, np.array(values), fluid
        # One call for all is much the quicker, but one missing output may fail it.
        table = _answer(library.PropsSI, list(OUTPUTS), *inputs)
        for column, key in enumerate(OUTPUTS):
            if isinstance(table, Refusal):
                found = _answer(library.PropsSI, key, *inputs)
            else:
                found = [row[column] for row in table]
            for row, name in enumerate(states):
                yield (key, "PropsSI", name), found if isinstance(found, Refusal) else found[row]


def _of_methods(library, fluid):
    def placed(name):
        state = library.AbstractState("HEOS", fluid)
        _place(state, *states_of(fluid)[name])
        return state

    def ask(state, method):
        return _answer(getattr(state, method), *_ARGUMENTS.get(method, ()))

    scripts, once = _scripts(fluid), _ONCE.split()
    for method, script in scripts.items():
        yield (method, "method", NO_STATE), _answer(script, placed("vapour"))
    for method in once:
        # CoolProp takes seconds over a mixture's ideal curve.
        if not (is_mixture(fluid) and method == "ideal_curve"):
            yield (method, "method", NO_STATE), ask(placed("vapour"), method)
    state = placed("vapour")
    for key, number in CONSTANTS.items():
        yield (key, "trivial_keyed_output", NO_STATE), _answer(state.trivial_keyed_output, number)
    methods = [each for each in METHODS if each not in (*scripts, *once, *_INDIRECT)]
    for name in states_of(fluid):
        state, error = _attempt(placed, name)
        yield ("update", "method", name), Refusal(error) if error else state.T()
        if error:
            continue
        if name in _KEYED_STATES:
            for key, number in OUTPUTS.items():
                yield (key, "keyed_output", name), _answer(state.keyed_output, number)
        for method in methods:
            yield (method, "method", name), ask(state, method)


def answers(library, fluid):
    """By the key or method, the way of asking and the state."""
    fluid = fluid.removeprefix("LIBRARY::") if library is CP else fluid
    with warnings.catch_warnings(action="ignore"):
        return dict(_of_keys(library, fluid)) | dict(_of_methods(library, fluid))
