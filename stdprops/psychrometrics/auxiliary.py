"""CoolProp's two helpers for humid air, which give parts of the model."""

import numpy as np
from numpy.polynomial import polynomial

from stdprops import keys
from stdprops.engine.layout import LANES, in_air
from stdprops.errors import RangeError, unknown_name
from stdprops.psychrometrics import parts
from stdprops.psychrometrics.props import HAPropsSI
from stdprops.psychrometrics.tables import tables

_VIRIALS = ("Baa", "Baw", "Bww", "Caaa", "Caaw", "Caww", "Cwww")


def _groups(T: float) -> np.ndarray[tuple[int, ...], np.dtype[np.float64]]:
    place = (T - in_air.T_TRIPLE) / in_air.PIECE_WIDTH + in_air.ICE_PIECES
    piece = int(np.ceil(place)) - 1
    powers = tables()[0].reshape(in_air.PIECES, in_air.GROUPS, -1, LANES)[piece].swapaxes(0, 1)
    return np.asarray(polynomial.polyval(2 * (place - piece) - 1, powers))


def HAProps_Aux(name: str, T: float, p: float, W: float, /) -> tuple[float, str]:
    """A part of the model with its unit, such as ``Baa``, ``p_ws``, ``f`` or ``h_Ice``."""
    if not in_air.T_MIN <= T <= in_air.T_MAX:
        start = "the temperature is outside the model's range of "
        raise keys.out_of_range(RangeError, "T", T, in_air.T_MIN, in_air.T_MAX, start)
    if name == "f":
        return HAPropsSI("enhancement_factor", "T", T, "P", p, "W", 0.0), "-"
    groups, ice = _groups(T), parts.ice(np.array(T), np.array(p))
    solution, p_s = groups[in_air.SOLUTION], groups[in_air.VIRIALS, -1]
    found = {
        "p_ws": (p_s, "Pa"),
        "vbar_ws": (polynomial.polyval(p - p_s, solution[:2]), "m^3/mol"),
        "beta_H": (solution[2] or np.inf, "1/Pa"),
        "kT": (polynomial.polyval(max(p - p_s, 0.0), solution[4:]), "1/Pa"),
        "hbaro_a": (groups[in_air.IDEAL_GASES, 0], ""),
        "hbaro_w": (groups[in_air.IDEAL_GASES, 1], ""),
        "h_Ice": (ice.h, "J/kg"),
        "s_Ice": (ice.s, "J/kg/K"),
        "g_Ice": (ice.h - T * ice.s, "J/kg"),
        "rho_Ice": (1 / ice.v, "kg/m^3"),
        "psub_Ice": (parts.sublimation_pressure(np.array(T)), "Pa"),
    }
    for lane, virial in enumerate(_VIRIALS):
        unit = "m^3/mol" if virial[0] == "B" else "m^6/mol^2"
        found[virial] = groups[in_air.VIRIALS, lane], unit
        found[f"d{virial}"] = groups[in_air.VIRIAL_SLOPES, lane] / T, unit
    if name not in found:
        raise unknown_name("part of the model", str(name), [*found, "f"])
    return float(found[name][0]), found[name][1]


def cair_sat(T: float, /) -> float:
    """The slope of saturated air's enthalpy at one atmosphere, in kJ/(kg K), from 250 to 300 K."""
    return float(polynomial.polyval(T, parts.coefficients()["cair_sat"]["c"]))
