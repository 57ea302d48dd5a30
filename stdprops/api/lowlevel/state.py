"""CoolProp's `AbstractState`: all that can be read from a solved state."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from stdprops import keys
from stdprops.api.lowlevel import native
from stdprops.api.lowlevel.components import Components
from stdprops.api.lowlevel.constants import KEY_OF, NUMBERS, phases
from stdprops.api.lowlevel.core import GETTERS_AT_ONCE, SLOTS, Core, key_of, or_real
from stdprops.api.lowlevel.derivatives import TwoPhaseDerivatives
from stdprops.api.lowlevel.guesses import update_nearest
from stdprops.api.lowlevel.landmarks import Landmarks
from stdprops.api.lowlevel.naming import DEFAULT_BACKENDS, real_state
from stdprops.api.lowlevel.records import PhaseEnvelopeData, PyCriticalState, envelope_of
from stdprops.api.lowlevel.subject import Subject
from stdprops.api.routing import Route
from stdprops.api.warn import issue_warnings
from stdprops.backends.coolprop import coolprop_name
from stdprops.backends.helmholtz.derived import HELMHOLTZ_DERIVATIVES
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.backends.helmholtz.reference import Settings
from stdprops.backends.protocol import ScalarCall
from stdprops.errors import InputError, StdpropsWarning, UndefinedPropertyError, UnsupportedError

_DMOLAR = NUMBERS["iDmolar"]
_LIQUID_DMOLAR, _VAPOUR_DMOLAR = SLOTS["liquid.Dmolar"], SLOTS["vapour.Dmolar"]
_SLOT_OF = {number: SLOTS[key] for number, key in KEY_OF.items() if key in SLOTS}
_PHASES = tuple(phases)

# Methods that read one output. Most have its name.
_GETTERS = {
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
    del _GETTERS[_name]  # CoolProp has these as keys only

# What CoolProp answers even for our fluids: from its own data ...
_PASSED_ON = """
    available_in_high_level build_options_json fast_evaluate fluid_param_string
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


def _slope_key(of: int, by: int, held: int) -> str:
    return f"d({key_of(of)})/d({key_of(by)})|{key_of(held)}"


@lru_cache(maxsize=256)
def _slope_call(subject: Subject, of: int, by: int, held: int) -> ScalarCall:
    """From the temperature and molar density of a single phase, which need no solve."""
    return subject.call(_slope_key(of, by, held), ("T", "Dmolar"), HOMOGENEOUS)


class AbstractState(Components, Landmarks, TwoPhaseDerivatives):
    """One state of one fluid, as in ``AbstractState("HEOS", "R410A")``.

    Our fluids get our values, and any other is CoolProp's. Give each thread an object of its own.
    """

    __slots__ = ()

    def _build(self, backend: str, fluid: str, settings: Settings, route: Route | None) -> None:
        super()._build(backend, fluid, settings, route)
        if route is not None:
            _go_native()

    def phase(self) -> Any:
        if self._real is not None:
            return _PHASES[self._real.phase()]
        if self._last is None:
            return phases["iphase_unknown"]
        return _PHASES[int(self._values[SLOTS["Phase"]])]

    def keyed_output(self, parameter: int) -> float:
        if self._real is not None:
            return float(self._real.keyed_output(parameter))
        slot = _SLOT_OF.get(parameter)
        return self._output(key_of(parameter)) if slot is None else self._values[slot]

    @or_real
    def trivial_keyed_output(self, parameter: int) -> float:
        key = key_of(parameter)
        if key not in keys.CONSTANT_NAMES:
            raise InputError(f"{key} depends on the state: use keyed_output")
        return self._output(key)

    @or_real
    def update_with_guesses(self, pair: int, first: float, second: float, guesses: Any) -> None:
        """Like `update`, but of several states it takes the one nearest to the guesses."""
        update_nearest(self, pair, first, second, guesses)

    def update_nogil(self, pair: int, first: float, second: float) -> None:
        self.update(pair, first, second)

    def update_QT_pure_superanc(self, Q: float, T: float) -> None:
        self.update(NUMBERS["QT_INPUTS"], Q, T)

    @or_real
    def clear(self) -> bool:
        self._forget()
        return True

    # Clients call these three in the loops of their own solvers, so each has a short way.
    def first_partial_deriv(self, of: int, by: int, held: int) -> float:
        if self._real is not None:
            return float(self._real.first_partial_deriv(of, by, held))
        values = self._values
        if self._last is not None and not 0.0 < values[2] < 1.0:
            value = _slope_call(self._subject or self._own(), of, by, held)(values[0], values[3])
            if value == value:
                return value
        return self._output(_slope_key(of, by, held))

    def saturated_liquid_keyed_output(self, parameter: int) -> float:
        if self._real is not None:
            return float(self._real.saturated_liquid_keyed_output(parameter))
        if parameter == _DMOLAR and (rho := self._values[_LIQUID_DMOLAR]) > 0.0:
            return rho  # type: ignore[no-any-return]
        return self._of_phase("liquid", key_of(parameter))

    def saturated_vapor_keyed_output(self, parameter: int) -> float:
        if self._real is not None:
            return float(self._real.saturated_vapor_keyed_output(parameter))
        if parameter == _DMOLAR and (rho := self._values[_VAPOUR_DMOLAR]) > 0.0:
            return rho  # type: ignore[no-any-return]
        return self._of_phase("vapour", key_of(parameter))

    @or_real
    def second_partial_deriv(self, of: int, by: int, held: int, by2: int, held2: int) -> float:
        first = _slope_key(of, by, held)
        return self._output(f"d({first})/d({key_of(by2)})|{key_of(held2)}")

    def _of_one_phase(self, name: str) -> float:
        """An output that has a method but no key."""
        self._given()
        value = self._own().readers[name](self._address)
        if value != value:
            raise UndefinedPropertyError(f"{name} is defined only for a single phase")
        return value

    def _of_phase(self, side: str, key: str) -> float:
        if key == "molar_mass":
            return self._output(f"{side}.Dmass") / self._output(f"{side}.Dmolar")
        return self._output(f"{side}.{key}")

    def _by_component(self, values: list[float]) -> list[float]:
        """From the components that are present to those that are named."""
        names = self._names()
        present = (each.name for each in self._own().model.fluid.components)
        shares = dict(zip(present, values, strict=True))
        return [shares.get(name, 0.0) for name in names] if len(names) > 1 else [1.0]

    def _phase_fractions(self, side: str) -> list[float]:
        components = self._own().model.fluid.components
        wanted = (f"{side}.mole_fraction[{each.name}]" for each in components)
        return self._by_component([self._output(key) for key in wanted])

    @or_real
    def mole_fractions_liquid(self) -> list[float]:
        return self._phase_fractions("liquid")

    @or_real
    def mole_fractions_vapor(self) -> list[float]:
        return self._phase_fractions("vapour")

    mole_fractions_liquid_double = mole_fractions_liquid
    mole_fractions_vapor_double = mole_fractions_vapor

    @or_real
    def get_mole_fractions(self) -> list[float]:
        if self._subject is None and self._fractions is None:
            return []
        return self._by_component(list(self._own().model.fluid.mole_fractions))

    @or_real
    def get_mass_fractions(self) -> list[float]:
        if self._subject is None and self._fractions is None:
            return []
        fluid = self._own().model.fluid
        parts = zip(fluid.components, fluid.mole_fractions, strict=True)
        return self._by_component([x * each.molar_mass / fluid.molar_mass for each, x in parts])

    @or_real
    def fluid_names(self) -> list[str]:
        return [coolprop_name(name) for name in self._names()]

    @or_real
    def name(self) -> str:
        return "&".join(self.fluid_names())

    def backend_name(self) -> str:
        """A name that builds the same kind of state again."""
        backend = self._made_of[0]
        if self._real is not None:
            return backend if backend.lower() == "coolprop" else str(self._real.backend_name())
        if backend not in DEFAULT_BACKENDS:
            return backend
        return "HelmholtzEOSMixtureBackend" if "&" in self._made_of[1] else "HelmholtzEOSBackend"

    @or_real
    def using_mole_fractions(self) -> bool:
        """Those that are given by mass become molar at once."""
        return True

    @or_real
    def using_mass_fractions(self) -> bool:
        return False

    @or_real
    def using_volu_fractions(self) -> bool:
        return False

    @or_real
    def get_state(self, name: str) -> Any:
        return self._fixed_state(name) or self._coolprop().get_state(name)

    @or_real
    def all_critical_points(self) -> list[PyCriticalState]:
        subject = self._own()
        T, p, rho = map(subject.constant, ("T_critical", "p_critical", "rhomolar_critical"))
        h, s = (subject.value(key, ("T", "Dmolar"), T, rho) for key in ("Hmolar", "Smolar"))
        return [PyCriticalState(T, p, rho, h, s, stable=True)]

    @or_real
    def build_phase_envelope(self, level: str = "") -> None:
        """Nothing is left to build: a fluid comes with its envelope."""
        self._own()

    @or_real
    def get_phase_envelope_data(self) -> PhaseEnvelopeData:
        return envelope_of(self._own())

    def _coolprop(self) -> Any:
        """CoolProp's state of the same fluid."""
        if self._real is not None:
            return self._real
        if self._twin is None:
            twin = real_state("HEOS", "&".join(map(coolprop_name, self._names())))
            if len(fractions := AbstractState.get_mole_fractions(self)) > 1:
                twin.set_mole_fractions(fractions)
            self._twin = [twin, None]
        return self._twin[0]

    def _placed_coolprop(self) -> Any:
        """It finds its own density, from inputs that need no reference state."""
        twin = self._coolprop()
        if self._real is not None or self._last is None:
            return twin
        T, p, Q, rho = self._values[:4]
        if self._twin[1] != (T, rho):
            twin.unspecify_phase()
            self._twin[1] = None
            if 0.0 <= Q <= 1.0:
                twin.update(NUMBERS["PQ_INPUTS"], p, Q)
            else:
                twin.specify_phase(int(self._values[SLOTS["Phase"]]))
                twin.update(NUMBERS["PT_INPUTS"], p, T)
                twin.unspecify_phase()
            self._twin[1] = T, rho
        return twin

    def _altered(self, method: str, *arguments: Any) -> None:
        real = self._placed_coolprop()
        getattr(real, method)(*arguments)
        if self._real is None:
            if self._imposed:
                real.specify_phase(keys.PHASES.index(self._imposed))
            self._hand_over(real)
            text = f"{method} alters CoolProp's model, so this state now has CoolProp's values"
            text += " and its reference state"
            issue_warnings([StdpropsWarning(text)])
        self._twin = method

    def set_binary_interaction_double(self, i: Any, j: Any, parameter: str, value: float) -> None:
        # CoolProp's plots copy a mixture by setting each parameter to the value that it has.
        if self._coolprop().get_binary_interaction_double(i, j, parameter) != value:
            self._altered("set_binary_interaction_double", i, j, parameter, value)

    def __reduce__(self) -> tuple[Any, ...]:
        if isinstance(self._twin, str):
            raise UnsupportedError(f"a state cannot be copied or pickled after {self._twin}")
        return super().__reduce__()


_IN_PYTHON = Core.update, [getattr(AbstractState, name) for name in GETTERS_AT_ONCE]


@cache
def _go_native() -> None:
    """Not on import, which loads no machine code."""
    native.install(AbstractState, *_IN_PYTHON)


def _getter(name: str, key: str) -> Callable[..., Any]:
    return lambda self: self._output(key) if self._real is None else getattr(self._real, name)()


def _keyless(name: str) -> Callable[..., Any]:
    return lambda self: (
        self._of_one_phase(name) if self._real is None else getattr(self._real, name)()
    )


def _excess(quantity: str, basis: str) -> Callable[..., Any]:
    def method(self: AbstractState) -> Any:
        if self._real is not None:
            return getattr(self._real, f"{quantity}{basis}_excess")()
        return self._excess(quantity, by_mass=basis == "mass")

    return method


def _passed_on(name: str, twin_of: Callable[[AbstractState], Any]) -> Callable[..., Any]:
    return lambda self, *given, **options: getattr(twin_of(self), name)(*given, **options)


def _altering(name: str) -> Callable[..., Any]:
    return lambda self, *arguments: self._altered(name, *arguments)


for _name, _method in {
    **{name: _getter(name, key) for name, key in _GETTERS.items()},
    **{name: _keyless(name) for name in (*HELMHOLTZ_DERIVATIVES, "neff")},
    **{
        f"{quantity}{basis}_excess": _excess(quantity, basis)
        for quantity in ("volume", "h", "s", "u", "gibbs", "helmholtz")
        for basis in ("mass", "molar")
    },
    **{name: _passed_on(name, AbstractState._coolprop) for name in _PASSED_ON.split()},
    **{
        name: _passed_on(name, AbstractState._placed_coolprop)
        for name in _PASSED_ON_WITH_STATE.split()
    },
    **{name: _altering(name) for name in _ALTERING.split()},
}.items():
    _method.__name__, _method.__qualname__ = _name, f"AbstractState.{_name}"
    setattr(AbstractState, _name, _method)
