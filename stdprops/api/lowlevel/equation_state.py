"""All that can be read from a solved state of a Helmholtz equation."""

from functools import lru_cache
from typing import Any

from stdprops import keys
from stdprops.api.lowlevel.components import Components
from stdprops.api.lowlevel.constants import NUMBERS, key_of, slope_key
from stdprops.api.lowlevel.coolprop_state import CoolPropState, real_state
from stdprops.api.lowlevel.derivatives import TwoPhaseDerivatives
from stdprops.api.lowlevel.fixed_points import FixedPoints
from stdprops.api.lowlevel.guesses import Guessing
from stdprops.api.lowlevel.mixture_state import equation_of
from stdprops.api.lowlevel.records import PhaseEnvelopeData, PyCriticalState, envelope_of
from stdprops.api.lowlevel.stored import SLOTS
from stdprops.api.warn import issue_warnings
from stdprops.api.working_fluid import WorkingFluid
from stdprops.backends.compiled import Inputs
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.backends.protocol import ScalarCall
from stdprops.errors import StdpropsWarning, UndefinedPropertyError

_DMOLAR = NUMBERS["iDmolar"]
_LIQUID_DMOLAR, _VAPOUR_DMOLAR = SLOTS["liquid.Dmolar"], SLOTS["vapour.Dmolar"]


@lru_cache(maxsize=256)
def _slope_call(working: WorkingFluid, of: int, by: int, held: int) -> ScalarCall:
    """From the temperature and molar density of a single phase, which need no solve."""
    return working.short_cut(slope_key(of, by, held), Inputs(("T", "Dmolar"), HOMOGENEOUS))


class EquationState(Components, FixedPoints, Guessing, TwoPhaseDerivatives):
    _twin: Any = None
    _twin_at: tuple[float, float] | None = None

    def _recompose(self, setter: str, fractions: list[float]) -> None:
        super()._recompose(setter, fractions)
        self._twin = self._twin_at = None

    # Clients call these three in the loops of their own solvers, so each has a short way.
    def first_partial_deriv(self, of: int, by: int, held: int) -> float:
        values = self.values
        if self._last is not None and not 0.0 < values[2] < 1.0:
            value = _slope_call(self._working or self._own(), of, by, held)(values[0], values[3])
            if value == value:
                return value
        return self.output(slope_key(of, by, held))

    def saturated_liquid_keyed_output(self, parameter: int) -> float:
        if parameter == _DMOLAR and (rho := self.values[_LIQUID_DMOLAR]) > 0.0:
            return rho
        return self._of_phase("liquid", key_of(parameter))

    def saturated_vapor_keyed_output(self, parameter: int) -> float:
        if parameter == _DMOLAR and (rho := self.values[_VAPOUR_DMOLAR]) > 0.0:
            return rho
        return self._of_phase("vapour", key_of(parameter))

    def second_partial_deriv(self, of: int, by: int, held: int, by2: int, held2: int) -> float:
        first = slope_key(of, by, held)
        return self.output(f"d({first})/d({key_of(by2)})|{key_of(held2)}")

    def of_one_phase(self, name: str) -> float:
        """An output that has a method but no key."""
        self._given()
        value = self._own().readers[name](self._address)
        if value != value:
            raise UndefinedPropertyError(f"{name} is defined only for a single phase")
        return value

    def _of_phase(self, side: str, key: str) -> float:
        if key == "molar_mass":
            return self.output(f"{side}.Dmass") / self.output(f"{side}.Dmolar")
        return self.output(f"{side}.{key}")

    def _phase_fractions(self, side: str) -> list[float]:
        components = self._model().fluid.components
        wanted = (f"{side}.mole_fraction[{each.name}]" for each in components)
        return self._by_component([self.output(key) for key in wanted])

    def mole_fractions_liquid(self) -> list[float]:
        return self._phase_fractions("liquid")

    def mole_fractions_vapor(self) -> list[float]:
        return self._phase_fractions("vapour")

    mole_fractions_liquid_double = mole_fractions_liquid
    mole_fractions_vapor_double = mole_fractions_vapor

    def get_state(self, name: str) -> Any:
        return self._fixed_state(name) or self.twin().get_state(name)

    def all_critical_points(self) -> list[PyCriticalState]:
        working = self._own()
        T, p, rho = map(working.constant, ("T_critical", "p_critical", "rhomolar_critical"))
        h, s = (working.value(key, Inputs(("T", "Dmolar")), T, rho) for key in ("Hmolar", "Smolar"))
        return [PyCriticalState(T, p, rho, h, s, stable=True)]

    def build_phase_envelope(self, level: str = "") -> None:
        """Nothing is left to build: a fluid comes with its envelope."""
        self._own()

    def get_phase_envelope_data(self) -> PhaseEnvelopeData:
        return envelope_of(self._model(), equation_of(self._own()).offsets)

    def twin(self) -> Any:
        """CoolProp's state of the same fluid."""
        if self._twin is None:
            twin = real_state("HEOS", self.name())
            if len(fractions := self.get_mole_fractions()) > 1:
                twin.set_mole_fractions(fractions)
            self._twin = twin
        return self._twin

    def solved_twin(self) -> Any:
        """It finds its own density, from inputs that need no reference state."""
        twin, (T, p, Q, rho) = self.twin(), self.values[:4]
        if self._last is not None and self._twin_at != (T, rho):
            twin.unspecify_phase()
            self._twin_at = None
            if 0.0 <= Q <= 1.0:
                twin.update(NUMBERS["PQ_INPUTS"], p, Q)
            else:
                twin.specify_phase(int(self.values[SLOTS["Phase"]]))
                twin.update(NUMBERS["PT_INPUTS"], p, T)
                twin.unspecify_phase()
            self._twin_at = T, rho
        return twin

    def altered(self, method: str, *arguments: Any) -> CoolPropState:
        successor = CoolPropState(self.made_of, self.solved_twin()).altered(method, *arguments)
        if self._imposed:
            successor.specify_phase(keys.PHASES.index(self._imposed))
        text = f"{method} alters CoolProp's model, so this state now has CoolProp's values"
        issue_warnings([StdpropsWarning(f"{text} and its reference state")])
        return successor
