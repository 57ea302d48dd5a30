"""A fluid property engine for TESPy. Importing this module needs TESPy."""

from typing import Any

from tespy.tools.fluid_properties.wrappers import FluidPropertyWrapper, wrapper_registry

from stdprops.api.lowlevel.names import AbstractState, generate_update_pair
from stdprops.api.lowlevel.names import parameters as key
from stdprops.errors import UnsupportedError
from stdprops.keys import PHASES

__all__ = ["StdpropsWrapper"]

# TESPy brackets its searches by _T_max, and lets them go this far on CoolProp's equations too.
_T_MAX_FACTOR = 1.45
_TESPY_PHASES = {
    "liquid": "l",
    "supercritical_liquid": "l",
    "gas": "g",
    "supercritical_gas": "g",
    "twophase": "tp",
}


@wrapper_registry
class StdpropsWrapper(FluidPropertyWrapper):
    """Give it to a connection as ``fluid_engines={"R410A": StdpropsWrapper}``.

    Qualities are by mass. `back_end` is that of `AbstractState`, such as ``ISO17584``.
    """

    def __init__(self, fluid: str, back_end: str | None = None, **kwargs: Any) -> None:
        super().__init__(fluid, back_end)
        self._identify_mixture()
        self._state = state = AbstractState(back_end or "HEOS", self.fluid)
        if self.mixture_type == "volume":
            raise UnsupportedError(f"give the fractions of {self.fluid} by mass or by mole")
        if self.mixture_type == "mass":
            state.set_mass_fractions(self.fractions)
        elif self.mixture_type == "molar":
            state.set_mole_fractions(self.fractions)
        self._T_min = state.keyed_output(key.iT_min)
        self._T_max = state.keyed_output(key.iT_max) * _T_MAX_FACTOR
        self._p_min = state.keyed_output(key.iP_min)
        self._p_max = state.keyed_output(key.iP_max)
        self._T_crit = state.keyed_output(key.iT_critical)
        self._p_crit = state.keyed_output(key.iP_critical)
        self._molar_mass = state.keyed_output(key.imolar_mass)

    def _value(self, output: int, key1: int, value1: float, key2: int, value2: float) -> float:
        self._state.update(*generate_update_pair(key1, value1, key2, value2))
        return float(self._state.keyed_output(output))

    def _is_below_T_critical(self, T: float) -> bool:
        return bool(T < self._T_crit)

    def get_T_max(self, p: float) -> float:
        return float(self._T_max)

    def isentropic(self, p_1: float, h_1: float, p_2: float) -> float:
        return self.h_ps(p_2, self.s_ph(p_1, h_1))

    def phase_ph(self, p: float, h: float) -> str:
        return _TESPY_PHASES.get(
            PHASES[int(self._value(key.iPhase, key.iP, p, key.iHmass, h))], "sc"
        )

    def Q_ph(self, p: float, h: float) -> float:
        """0 for a liquid, 1 for a vapour and -1 above the critical pressure."""
        phase = self.phase_ph(p, h)
        if phase == "tp":
            return self._value(key.iQmass, key.iP, p, key.iHmass, h)
        return -1.0 if p >= self._p_crit else float(phase != "l")

    def T_sat(self, p: float) -> float:
        return self.T_bubble(p)

    def T_bubble(self, p: float) -> float:
        return self._value(key.iT, key.iP, p, key.iQ, 0.0)

    def T_dew(self, p: float) -> float:
        return self._value(key.iT, key.iP, p, key.iQ, 1.0)

    def p_sat(self, T: float) -> float:
        return self.p_sat_TQ(T, 0.5)

    def p_bubble(self, T: float) -> float:
        return self.p_sat_TQ(T, 0.0)

    def p_dew(self, T: float) -> float:
        return self.p_sat_TQ(T, 1.0)

    def p_sat_TQ(self, T: float, Q: float) -> float:
        return self._value(key.iP, key.iT, T, key.iQmass, Q)

    def T_ph(self, p: float, h: float) -> float:
        return self._value(key.iT, key.iP, p, key.iHmass, h)

    def T_ps(self, p: float, s: float) -> float:
        return self._value(key.iT, key.iP, p, key.iSmass, s)

    def h_pT(self, p: float, T: float) -> float:
        return self._value(key.iHmass, key.iP, p, key.iT, T)

    def h_ps(self, p: float, s: float) -> float:
        return self._value(key.iHmass, key.iP, p, key.iSmass, s)

    def h_pQ(self, p: float, Q: float) -> float:
        return self._value(key.iHmass, key.iP, p, key.iQmass, Q)

    def h_QT(self, Q: float, T: float) -> float:
        return self._value(key.iHmass, key.iQmass, Q, key.iT, T)

    def s_ph(self, p: float, h: float) -> float:
        return self._value(key.iSmass, key.iP, p, key.iHmass, h)

    def s_pT(self, p: float, T: float) -> float:
        return self._value(key.iSmass, key.iP, p, key.iT, T)

    def s_QT(self, Q: float, T: float) -> float:
        return self._value(key.iSmass, key.iQmass, Q, key.iT, T)

    def d_ph(self, p: float, h: float) -> float:
        return self._value(key.iDmass, key.iP, p, key.iHmass, h)

    def d_pT(self, p: float, T: float) -> float:
        return self._value(key.iDmass, key.iP, p, key.iT, T)

    def d_QT(self, Q: float, T: float) -> float:
        return self._value(key.iDmass, key.iQmass, Q, key.iT, T)

    def viscosity_ph(self, p: float, h: float) -> float:
        return self._value(key.iviscosity, key.iP, p, key.iHmass, h)

    def viscosity_pT(self, p: float, T: float) -> float:
        return self._value(key.iviscosity, key.iP, p, key.iT, T)

    def viscosity_pQ(self, p: float, Q: float) -> float:
        return self._value(key.iviscosity, key.iP, p, key.iQmass, Q)

    def conductivity_ph(self, p: float, h: float) -> float:
        return self._value(key.iconductivity, key.iP, p, key.iHmass, h)

    def conductivity_pT(self, p: float, T: float) -> float:
        return self._value(key.iconductivity, key.iP, p, key.iT, T)
