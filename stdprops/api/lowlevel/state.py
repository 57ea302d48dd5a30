"""CoolProp's `AbstractState`. Each call goes to a state of ours, or to one of CoolProp's."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, Self, cast

from stdprops import keys
from stdprops.api.lowlevel.constants import DEFAULT_BACKENDS, INPUTS_OF, NUMBERS
from stdprops.api.lowlevel.coolprop_state import CoolPropState
from stdprops.api.lowlevel.equation_state import EquationState
from stdprops.api.lowlevel.liquid_state import LiquidState
from stdprops.api.lowlevel.lookups import fluid_of, get_fluid_param_string
from stdprops.api.portable import PortableRoute
from stdprops.api.routing import TABULAR, note_heos, without_options
from stdprops.api.working_fluid import WorkingFluid, on_route
from stdprops.backends.capabilities import LiquidBackend, offers
from stdprops.backends.compiled import Inputs
from stdprops.backends.helmholtz.derived import HELMHOLTZ_DERIVATIVES
from stdprops.backends.reference import Settings
from stdprops.errors import InputError

# Methods that read one output. Most have its name.
GETTERS = {
    **{key: key for key in ("Qmass", "Prandtl", "PIP", "viscosity", "conductivity")},
    **{key: key for key in ("surface_tension", "alpha0", "alphar", "molar_mass", "gas_constant")},
    **{key: key for key in ("Bvirial", "Cvirial", "dBvirial_dT", "dCvirial_dT", "dipole_moment")},
    **{key: key for key in keys.KEYS if key.endswith(("_critical", "_reducing", "_coefficient"))},
    **{
        key: key for key in ("isothermal_compressibility", "fundamental_derivative_of_gas_dynamics")
    },
    **{key.lower(): key for key in keys.KEYS if key.endswith(("_idealgas", "_residual"))},
    **{
        f"{stem.lower()}{basis}": f"{stem}{basis}"
        for stem in ("U", "Cp", "Cv", "Cp0", "Helmholtz")
        for basis in ("mass", "molar")
    },
    "gibbsmass": "Gmass",
    "gibbsmolar": "Gmolar",
    "gibbsmolar_residual": "Gmolar_residual",
    "speed_sound": "speed_of_sound",
    "compressibility_factor": "Z",
    "tau": "Tau",
    "delta": "Delta",
    "acentric_factor": "acentric",
    "Ttriple": "T_triple",
    "p_triple": "p_triple",
    "Tmin": "T_min",
    "Tmax": "T_max",
    "pmax": "P_max",
}
for _name in ("gmolar_residual", "p_reducing", "isentropic_expansion_coefficient"):
    del GETTERS[_name]  # CoolProp has these as keys only

# What CoolProp answers even for our fluids: from its own data ...
_PASSED_ON = """
    available_in_high_level build_options_json
    get_binary_interaction_double get_binary_interaction_string get_fluid_parameter_double
    ideal_curve saturation_ancillary
"""
# ... or from a state that it solves itself.
_PASSED_ON_WITH_STATE = """
    conductivity_contributions conformal_state tangent_plane_distance viscosity_contributions
"""
# What alters CoolProp's model, and so has no meaning for ours.
_ALTERING = """
    apply_simple_mixing_rule change_EOS set_T set_binary_interaction_string set_cubic_alpha_C
    set_fluid_parameter_double
"""
# Our states have these for the code around them, and not for users.
_INTERNAL = (
    "altered excess history of_one_phase output set_fractions solved_twin twin update_with_root"
)


def _state_of(made_of: tuple[str, str], working: WorkingFluid | None) -> Any:
    if working is None:
        return CoolPropState(made_of)
    kind = LiquidState if offers(working.route.backend, LiquidBackend) else EquationState
    return kind(made_of, working)


class AbstractState:
    """One state of one fluid, as in ``AbstractState("HEOS", "R410A")``.

    Our fluids get our values, and any other is CoolProp's. Give each thread an object of its own.
    """

    # A subclass may use any name of its own.
    __slots__ = ("__dict__", "__state", "__values", "__weakref__")

    def __new__(cls, backend: str = "", fluid: str = "", *more: Any, **options: Any) -> Self:
        # All is done here, as subclasses of CoolProp's class need not call __init__.
        self, working = super().__new__(cls), fluid_of(backend, fluid)
        if working and backend in DEFAULT_BACKENDS and "::" in fluid:
            backend, _, fluid = fluid.partition("::")
        if working:
            fluid = without_options(fluid, backend in TABULAR)
        if working and backend == "HEOS" and "&" not in fluid:
            note_heos(working.route.fluid, is_coolprops=False)
        self.__take(_state_of((backend, fluid), working))
        return self

    def __init__(self, backend: str = "", fluid: str = "") -> None:
        pass

    def __take(self, state: Any) -> None:
        self.__state, self.__values = state, state.values

    def update(self, pair: int, first: float, second: float, /) -> None:
        """Solve the state that two inputs fix, as in ``update(PT_INPUTS, 1e5, 300)``."""
        self.__state.update(pair, first, second)

    def update_nogil(
        self, pair: Any = None, first: Any = None, second: Any = None, **as_in_coolprop: Any
    ) -> None:
        """CoolProp's names for the arguments are `input_pair`, `value1` and `value2`."""
        given = {"input_pair": pair, "value1": first, "value2": second} | as_in_coolprop
        self.update(*given.values())

    def update_QT_pure_superanc(self, Q: float, T: float) -> None:
        self.update(NUMBERS["QT_INPUTS"], Q, T)

    # The slots are those of `STORED`. A brine has NaN for the molar ones, and says why.
    def T(self) -> Any:
        return self.__values[0]

    def p(self) -> Any:
        return self.__values[1]

    def Q(self) -> Any:
        return self.__values[2]

    def rhomolar(self) -> Any:
        rho = self.__values[3]
        return rho if rho == rho else self.__state.output("Dmolar")

    def hmolar(self) -> Any:
        h = self.__values[4]
        return h if h == h else self.__state.output("Hmolar")

    def smolar(self) -> Any:
        s = self.__values[5]
        return s if s == s else self.__state.output("Smolar")

    def rhomass(self) -> Any:
        return self.__values[6]

    def hmass(self) -> Any:
        return self.__values[7]

    def smass(self) -> Any:
        return self.__values[8]

    def keyed_output(self, parameter: int) -> Any:
        return self.__state.keyed_output(parameter)

    def first_partial_deriv(self, of: int, by: int, held: int) -> Any:
        return self.__state.first_partial_deriv(of, by, held)

    def fluid_param_string(self, parameter: str) -> Any:
        if not isinstance(state := self.__state, EquationState):
            return state.fluid_param_string(parameter)
        if parameter == "ASHRAE34":
            return get_fluid_param_string("::".join(state.made_of), parameter)
        if len(names := state.fluid_names()) == 1:
            return get_fluid_param_string(names[0], parameter)
        return state.twin().fluid_param_string(parameter)

    def __set_fractions(self, setter: str, given: Sequence[float]) -> None:
        try:
            fractions = [float(x) for x in given]
        except (TypeError, ValueError):
            raise InputError(f"{setter} takes a list of numbers, not {given!r:.60}") from None
        self.__state.set_fractions(setter, fractions)

    def set_mole_fractions(self, fractions: Sequence[float]) -> None:
        self.__set_fractions("set_mole_fractions", fractions)

    def set_mass_fractions(self, fractions: Sequence[float]) -> None:
        self.__set_fractions("set_mass_fractions", fractions)

    def set_volu_fractions(self, fractions: Sequence[float]) -> None:
        self.__set_fractions("set_volu_fractions", fractions)

    def set_binary_interaction_double(self, i: Any, j: Any, parameter: str, value: float) -> None:
        # CoolProp's plots copy a mixture by setting each parameter to the value that it has.
        if self.get_binary_interaction_double(i, j, parameter) != value:
            self.__take(
                self.__state.altered("set_binary_interaction_double", i, j, parameter, value)
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), *self.__state.history()), self.__getstate__()

    def __getstate__(self) -> object:
        """What a program or a subclass has added, in its attributes or its slots."""
        attributes, slots = cast(tuple[Any, dict[str, Any]], super().__getstate__())
        added = {name: each for name, each in slots.items() if "_AbstractState__" not in name}
        return (attributes, added) if added else attributes

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self.__state.made_of!r}"

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def _getter(name: str, read: str, *what: Any) -> Callable[..., Any]:
    def getter(self: Any) -> Any:
        if type(state := self._AbstractState__state) is CoolPropState:
            return getattr(state, name)()
        return getattr(state, read)(*what)

    return getter


def _of_twin(name: str, twin: str) -> Callable[..., Any]:
    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        if type(state := self._AbstractState__state) is not CoolPropState:
            state = getattr(state, twin)()
        return getattr(state, name)(*arguments, **options)

    return method


def _forwarded(name: str) -> Callable[..., Any]:
    @wraps(getattr(EquationState, name))
    def method(self: Any, *arguments: Any, **options: Any) -> Any:
        return getattr(self._AbstractState__state, name)(*arguments, **options)

    return method


def _altering(name: str) -> Callable[..., Any]:
    def method(self: Any, *arguments: Any) -> None:
        self._AbstractState__take(self._AbstractState__state.altered(name, *arguments))

    return method


for _name, _made in {
    **{name: _forwarded(name) for name in dir(EquationState) if not name.startswith("_")},
    **{name: _getter(name, "output", key) for name, key in GETTERS.items()},
    **{name: _getter(name, "of_one_phase", name) for name in (*HELMHOLTZ_DERIVATIVES, "neff")},
    **{
        f"{of}{by}_excess": _getter(f"{of}{by}_excess", "excess", of, by == "mass")
        for of in ("volume", "h", "s", "u", "gibbs", "helmholtz")
        for by in ("mass", "molar")
    },
    **{name: _of_twin(name, "twin") for name in _PASSED_ON.split()},
    **{name: _of_twin(name, "solved_twin") for name in _PASSED_ON_WITH_STATE.split()},
    **{name: _altering(name) for name in _ALTERING.split()},
}.items():
    if _name not in (*vars(AbstractState), *_INTERNAL.split()):
        _made.__name__, _made.__qualname__ = _name, f"AbstractState.{_name}"
        _made.__module__ = __name__
        setattr(AbstractState, _name, _made)


def _rebuild(
    cls: type[AbstractState],
    made_of: tuple[str, str],
    settings: Settings,
    fractions: tuple[str, list[float]] | None,
    last: tuple[Any, ...] | None,
    imposed: str | None,
    route: PortableRoute | None = None,
) -> AbstractState:
    """A pickle holds names, not numbers, so another version of CoolProp may read it."""
    working = on_route(route.found(), settings) if route else fluid_of(*made_of)
    state = _state_of(made_of, working and on_route(working.route, settings))
    if fractions:
        state.set_fractions(*fractions)
    if last:
        pair, first, second, phase, *root = last
        if working:
            state.update_with_root(Inputs(pair, phase, *root), first, second)
        else:
            if phase:
                state.specify_phase(keys.PHASES.index(phase))
            state.update(next(n for n, each in INPUTS_OF.items() if each == pair), first, second)
    if imposed:
        state.specify_phase(keys.PHASES.index(imposed))
    rebuilt = object.__new__(cls)
    rebuilt._AbstractState__take(state)
    return rebuilt
