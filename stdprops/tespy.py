"""A fluid property engine for TESPy. Importing this module needs TESPy."""

from typing import Any

from tespy.tools.fluid_properties.wrappers import FluidPropertyWrapper, wrapper_registry

from stdprops import keys
from stdprops.errors import UnsupportedError
from stdprops.interface.props import PropsSI

__all__ = ["StdpropsWrapper"]

# TESPy brackets its searches by _T_max, and lets them go this far on CoolProp's equations too.
_T_MAX_FACTOR = 1.45
_PHASES = {
    "liquid": "l",
    "supercritical_liquid": "l",
    "gas": "g",
    "supercritical_gas": "g",
    "twophase": "tp",
}


@wrapper_registry
class StdpropsWrapper(FluidPropertyWrapper):
    """Give it to a connection as ``fluid_engines={"R410A": StdpropsWrapper}``.

    Qualities are by mass. `back_end` is the prefix of the fluid's name, such as ``ISO17584``.
    """

    def __init__(self, fluid: str, back_end: str | None = None, **kwargs: Any) -> None:
        super().__init__(fluid, back_end)
        self._identify_mixture()
        prefix = "" if back_end in (None, "HEOS") else f"{back_end}::"
        self._name = prefix + self._composition()
        self._T_min = PropsSI("Tmin", self._name)
        self._T_max = PropsSI("Tmax", self._name) * _T_MAX_FACTOR
        self._p_min = PropsSI("pmin", self._name)
        self._p_max = PropsSI("pmax", self._name)
        self._T_crit = PropsSI("Tcrit", self._name)
        self._p_crit = PropsSI("pcrit", self._name)
        self._molar_mass = PropsSI("M", self._name)

    def _composition(self) -> str:
        if self.mixture_type is None:
            return str(self.fluid)
        if self.mixture_type == "volume":
            raise UnsupportedError(f"give the fractions of {self.fluid} by mass or by mole")
        scale, unit = (100, "wt%") if self.mixture_type == "mass" else (1, "")
        parts = zip(self.fluid.split("&"), self.fractions, strict=True)
        return "&".join(f"{name}[{fraction * scale:.15g}{unit}]" for name, fraction in parts)

    def _value(self, output: str, key1: str, value1: float, key2: str, value2: float) -> float:
        return float(PropsSI(output, key1, value1, key2, value2, self._name))

    def _is_below_T_critical(self, T: float) -> bool:
        return bool(T < self._T_crit)

    def get_T_max(self, p: float) -> float:
        return float(self._T_max)

    def isentropic(self, p_1: float, h_1: float, p_2: float) -> float:
        return self.h_ps(p_2, self.s_ph(p_1, h_1))

    def phase_ph(self, p: float, h: float) -> str:
        return _PHASES.get(keys.PHASES[int(self._value("Phase", "P", p, "H", h))], "sc")

    def Q_ph(self, p: float, h: float) -> float:
        """0 for a liquid, 1 for a vapour and -1 above the critical pressure."""
        phase = self.phase_ph(p, h)
        if phase == "tp":
            return self._value("Qmass", "P", p, "H", h)
        return -1.0 if p >= self._p_crit else float(phase != "l")

    def T_sat(self, p: float) -> float:
        return self.T_bubble(p)

    def T_bubble(self, p: float) -> float:
        return self._value("T", "P", p, "Q", 0.0)

    def T_dew(self, p: float) -> float:
        return self._value("T", "P", p, "Q", 1.0)

    def p_sat(self, T: float) -> float:
        return self.p_sat_TQ(T, 0.5)

    def p_bubble(self, T: float) -> float:
        return self.p_sat_TQ(T, 0.0)

    def p_dew(self, T: float) -> float:
        return self.p_sat_TQ(T, 1.0)

    def p_sat_TQ(self, T: float, Q: float) -> float:
        return self._value("P", "T", T, "Qmass", Q)

    def T_ph(self, p: float, h: float) -> float:
        return self._value("T", "P", p, "H", h)

    def T_ps(self, p: float, s: float) -> float:
        return self._value("T", "P", p, "S", s)

    def h_pT(self, p: float, T: float) -> float:
        return self._value("H", "P", p, "T", T)

    def h_ps(self, p: float, s: float) -> float:
        return self._value("H", "P", p, "S", s)

    def h_pQ(self, p: float, Q: float) -> float:
        return self._value("H", "P", p, "Qmass", Q)

    def h_QT(self, Q: float, T: float) -> float:
        return self._value("H", "Qmass", Q, "T", T)

    def s_ph(self, p: float, h: float) -> float:
        return self._value("S", "P", p, "H", h)

    def s_pT(self, p: float, T: float) -> float:
        return self._value("S", "P", p, "T", T)

    def s_QT(self, Q: float, T: float) -> float:
        return self._value("S", "Qmass", Q, "T", T)

    def d_ph(self, p: float, h: float) -> float:
        return self._value("D", "P", p, "H", h)

    def d_pT(self, p: float, T: float) -> float:
        return self._value("D", "P", p, "T", T)

    def d_QT(self, Q: float, T: float) -> float:
        return self._value("D", "Qmass", Q, "T", T)

    def viscosity_ph(self, p: float, h: float) -> float:
        return self._value("V", "P", p, "H", h)

    def viscosity_pT(self, p: float, T: float) -> float:
        return self._value("V", "P", p, "T", T)

    def viscosity_pQ(self, p: float, Q: float) -> float:
        return self._value("V", "P", p, "Qmass", Q)

    def conductivity_ph(self, p: float, h: float) -> float:
        return self._value("L", "P", p, "H", h)

    def conductivity_pT(self, p: float, T: float) -> float:
        return self._value("L", "P", p, "T", T)
