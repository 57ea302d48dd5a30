"""The methods of `AbstractState` that give a fluid's fixed states and lines."""

import math

import numpy as np

from stdprops import keys
from stdprops.api.lowlevel.constants import key_of
from stdprops.api.lowlevel.mixture_state import MixtureState
from stdprops.api.lowlevel.records import SimpleState, SpinodalData, spinodal_of
from stdprops.api.warn import issue_warnings
from stdprops.backends.compiled import Inputs
from stdprops.backends.helmholtz.spinodal import criticality
from stdprops.engine.layout import in_fluid
from stdprops.engine.prepare.equation import Solid
from stdprops.engine.prepare.solid import melting_pressure, melting_temperature
from stdprops.errors import (
    InputError,
    RangeError,
    RangeWarning,
    UndefinedPropertyError,
    UnsupportedError,
)


def _melting_temperature(solid: Solid, p: float) -> float:
    """As in CoolProp, Simon's equation goes on below its start."""
    first, on_line = solid.melting[0], melting_temperature(solid, p)
    if not math.isnan(on_line) or p > first.pressure(np.array(first.T_start)):
        return on_line
    if len(first.terms) > 1 or first.is_logarithmic or first.shift or not p >= 0.0:
        return math.nan
    ((a, t),) = first.terms
    if (power := (p / first.p_0 - first.constant) / a) <= 0.0:
        return math.nan
    text = f"the melting line is extrapolated below its start at {first.T_start:g} K"
    issue_warnings([RangeWarning(text)])
    return float(first.T_0 * power ** (1.0 / t))


class FixedPoints(MixtureState):
    def has_melting_line(self) -> bool:
        return self._working is not None and bool(self._model().fluid.solid.melting)

    def melting_line(self, parameter: int, given: int, value: float) -> float:
        """P from T or T from P. `iT_min`, `iP_max` and the like ask for its two ends."""
        fluid, key = self._model().fluid, key_of(parameter)
        if not (lines := fluid.solid.melting):
            raise UnsupportedError(f"{fluid.name} has no melting line")
        ends = {"T_min": lines[0].T_start, "T_max": lines[-1].T_end}
        ends["P_min"] = float(lines[0].pressure(np.array(ends["T_min"])))
        ends["P_max"] = float(lines[-1].pressure(np.array(ends["T_max"])))
        if key in ends:
            return float(ends[key])
        known = key_of(given)
        if {key, known} != {"T", "P"}:
            raise InputError(f"a melting line gives P from T or T from P, not {key} from {known}")
        found = (melting_pressure if key == "P" else _melting_temperature)(fluid.solid, value)
        if math.isnan(found):
            low = min(min(line[:2]) for line in lines) if known == "T" else ends["P_min"]
            start = f"the melting line of {fluid.name} runs from "
            raise keys.out_of_range(RangeError, known, value, low, ends[f"{known}_max"], start)
        return found

    def _stated(self, name: str) -> SimpleState:
        constant = self._own().constant
        return SimpleState(*(constant(f"{key}_{name}") for key in ("T", "p", "rhomolar")))

    def _fixed_state(self, name: str) -> SimpleState | None:
        working = self._own()
        if name in ("reducing", "critical"):
            return self._stated(name)
        if name in ("triple_liquid", "triple_vapor"):
            T, Q = working.constant("T_triple"), float(name == "triple_vapor")
            p, rho = (working.value(key, Inputs(("T", "Q")), T, Q) for key in ("P", "Dmolar"))
            return SimpleState(T, p, rho)
        return None

    def get_reducing_state(self) -> SimpleState:
        return self._stated("reducing")

    def true_critical_point(self) -> tuple[float, float]:
        """The temperature and the molar density that follow from the equation."""
        model = self._model()
        if model.fluid.bubble_and_dew:
            raise UnsupportedError(
                f"{model.fluid.name} is pseudo-pure: its critical point is stated"
            )
        return model[in_fluid.T_CRITICAL], model[in_fluid.RHO_CRITICAL]

    def criticality_contour_values(self) -> tuple[float, float]:
        """The determinants L1 and M1 of this state, which are both zero at a critical point."""
        self._given()
        T, _, Q, rho = self.values[:4]
        if 0.0 < Q < 1.0:
            raise UndefinedPropertyError("the criticality conditions are those of a single phase")
        L, M = criticality(self._model(), np.array([T]), np.array([rho]))
        return float(L[0]), float(M[0])

    def build_spinodal(self) -> None:
        spinodal_of(self._model())

    def get_spinodal_data(self) -> SpinodalData:
        return spinodal_of(self._model())
