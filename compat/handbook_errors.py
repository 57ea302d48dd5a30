"""Deviations of the handbook from CoolProp. ``python -m compat.handbook_errors`` prints them."""

from functools import cache
from typing import NamedTuple

import numpy as np
from CoolProp.CoolProp import PropsSI

from stdprops import handbook as hb

HALOCARBONS = (
    *("R11", "R12", "R13", "R14", "R21", "R22", "R23", "R32", "R41", "R113", "R114", "R115"),
    *("R116", "R123", "R124", "R125", "R134a", "R141b", "R142b", "R143a", "R152a", "R218"),
    *("R227EA", "R236FA", "R245fa", "RC318", "R1233zd(E)", "R1234yf", "R1234ze(E)"),
)
HYDROCARBONS = ("Ethane", "R290", "Propylene", "n-Butane", "R600a", "n-Pentane")
SURVEY = HALOCARBONS + HYDROCARBONS
TABULATED = ("R717", "R11", "R12", "R22", "R142b", "R143a", "R152a", "R290")
SALTS = {"CaCl2": ("MCA", 0.30), "NaCl": ("MNA", 0.23), "MgCl2": ("MMG", 0.21)}
BLENDS = {
    "R410A": {"R32": 0.5, "R125": 0.5},
    "R407C": {"R32": 0.23, "R125": 0.25, "R134a": 0.52},
    "R507A": {"R125": 0.5, "R143a": 0.5},
    "R404A": {"R125": 0.44, "R143a": 0.52, "R134a": 0.04},
}
POINTS = 13


class Method(NamedTuple):
    path: str
    equation: str
    key: str
    """CoolProp's."""
    state: str | tuple[float, ...]
    """Liquid, vapour, gas, or some values of rho/rhoc."""
    low: float
    high: float
    known: bool = False
    """Whether the function is given CoolProp's value at 0.7 Tc."""


_DENSE = (0.2, 0.6, 1.0, 1.4, 1.8)
METHODS = {
    "1.1": Method("vapour_pressure", "1.1", "P", "liquid", 0.55, 0.98),
    "2.8": Method("filippov_vapour_pressure", "2.8", "P", "liquid", 0.55, 0.98),
    "1.2": Method("liquid_density", "1.2", "D", "liquid", 0.55, 0.95),
    "1.2 known": Method("liquid_density", "1.2", "D", "liquid", 0.55, 0.95, True),
    "2.10": Method("filippov_liquid_density", "2.10", "D", "liquid", 0.55, 0.95),
    "2.14": Method("liquid_cp", "2.14", "C", "liquid", 0.5, 0.95),
    "2.15": Method("liquid_cv", "2.15", "O", "liquid", 0.5, 0.7),
    "2.16": Method("ideal_gas_cv", "2.16", "O", "gas", 0.55, 1.2),
    "2.17": Method("surface_tension", "2.17", "I", "liquid", 0.6, 0.9),
    "1.11": Method("scaled_surface_tension", "1.11", "I", "liquid", 0.5, 0.95, True),
    "2.22": Method("liquid_viscosity", "2.22", "V", "liquid", 0.6, 0.9),
    "2.22 known": Method("liquid_viscosity", "2.22", "V", "liquid", 0.6, 0.9, True),
    "2.22 vapour": Method("vapour_viscosity", "2.22", "V", "vapour", 0.6, 0.9),
    "2.24": Method("gas_viscosity", "2.24, 1.19", "V", "gas", 0.7, 1.2),
    "2.31": Method("power_law_gas_viscosity", "2.31", "V", "gas", 0.6, 1.0),
    "2.32": Method("power_law_gas_viscosity", "2.32", "V", "gas", 1.0, 1.5),
    "2.28": Method("dense_gas_viscosity", "2.28, 2.29", "V", "vapour", 0.6, 0.95),
    "2.29": Method("dense_gas_viscosity", "2.29", "V", tuple(np.linspace(0.1, 0.9, 9)), 1.1, 1.1),
    "1.21": Method("supercritical_viscosity", "1.21", "V", _DENSE, 1.1, 1.2),
    "2.35": Method("liquid_conductivity", "2.35", "L", "liquid", 0.6, 0.9),
    "2.41": Method("gas_conductivity", "2.41", "L", "gas", 0.7, 1.2),
    "2.47": Method("dense_gas_conductivity", "2.47", "L", "vapour", 0.6, 0.9),
    "table P": Method("tabulated.vapour_pressure", "1.1", "P", "liquid", 0.5, 0.98),
    "table D": Method("tabulated.liquid_density", "1.2", "D", "liquid", 0.5, 0.98),
    "1.15 V": Method("tabulated.liquid_transport", "1.15", "V", "liquid", 0.6, 0.9),
    "1.15 L": Method("tabulated.liquid_transport", "1.15", "L", "liquid", 0.6, 0.9),
    "1.16 V": Method("tabulated.vapour_transport", "1.16", "V", "vapour", 0.6, 0.9),
    "1.16 L": Method("tabulated.vapour_transport", "1.16", "L", "vapour", 0.6, 0.9),
    "1.19": Method("tabulated.gas_transport", "1.19", "V", "gas", 0.7, 1.2),
    "1.18": Method("tabulated.gas_transport", "1.18", "L", "gas", 0.7, 1.2),
    "1.21 V": Method("tabulated.supercritical_transport", "1.21", "V", _DENSE, 1.1, 1.2),
    "1.20": Method("tabulated.supercritical_transport", "1.20", "L", _DENSE, 1.1, 1.2),
}


@cache
def constants(name):
    Tc, pc, M, rhoc = (PropsSI(k, name) for k in ("Tcrit", "pcrit", "M", "rhocrit"))
    A = 10 ** (0.604 - 1.505 * PropsSI("acentric", name))
    return hb.Fluid(Tc, pc, PropsSI("T", "P", 101325, "Q", 0, name), M, rhoc, A)


def _inputs(name, method, Tc):
    T = np.unique(np.linspace(method.low, method.high, POINTS)) * Tc
    T = T[PropsSI("Tmin", name) < T]
    rhoc = constants(name).rhoc
    if method.state in ("liquid", "vapour"):
        return "T", T, "Q", int(method.state == "vapour"), name
    w = (1e-4,) if method.state == "gas" else method.state
    return "T", np.repeat(T, len(w)), "D", rhoc * np.tile(w, len(T)), name


def _percent(value, true):
    return 100 * abs(value / true - 1)[np.isfinite(true)]


@cache
def deviations(label, name):
    """In per cent; empty if CoolProp lacks the property, or the fluid is outside the method."""
    method, fluid = METHODS[label], constants(name)
    module, _, short = method.path.rpartition(".")
    by_name = bool(module) or short == "ideal_gas_cv"
    at = _inputs(name, method, hb.tabulated.constants(name).Tc if by_name else fluid.Tc)
    try:
        if label == "2.16":
            true = PropsSI("Cp0mass", *at) - fluid.gas_constant
        else:
            true = PropsSI(method.key, *at)
    except ValueError:
        return np.empty(0)
    arguments = [at[1], PropsSI("D", *at)] if short.startswith(("dense", "super")) else [at[1]]
    arguments.append(name if by_name else fluid)
    if "transport" in short:
        arguments.append("viscosity" if method.key == "V" else "conductivity")
    options = {}
    if label in ("2.14", "2.15") and not 10**0.2 <= fluid.A <= 10**0.6:
        return np.empty(0)
    if label in ("2.14", "2.15", "2.41", "2.47"):
        options["cv0"] = PropsSI("Cp0mass", *at) - fluid.gas_constant
    if method.known:
        options["known"] = 0.7 * fluid.Tc, PropsSI(method.key, "T", 0.7 * fluid.Tc, "Q", 0, name)
    function = getattr(hb.tabulated if module else hb, short)
    return _percent(function(*arguments, **options), true)


def fluids_of(label):
    if label == "2.16":
        return TABULATED[:6]
    if label == "table P":
        return tuple(name for name in TABULATED if name != "R143a")
    return TABULATED if "." in METHODS[label].path else SURVEY


def pooled(label, names=None):
    return np.concatenate([deviations(label, name) for name in names or fluids_of(label)])


def brine_deviations(salt, short):
    code, most = SALTS[salt]
    key = {"density": "D", "viscosity": "V"}.get(short, "L")
    errors = []
    for x in np.linspace(0.02, most, 8):
        fluid = f"INCOMP::{code}[{x}]"
        if short == "conductivity_at_20c":
            T, value = np.array([293.15]), hb.brines.conductivity_at_20c(salt, x)
        else:
            T = np.linspace(hb.brines.temperature_range(salt, x)[0] + 0.5, 293.15, POINTS)
            value = getattr(hb.brines, short)(T, salt, x)
        errors.extend(_percent(value, np.atleast_1d(PropsSI(key, "T", T, "P", 1e5, fluid))))
    return np.array(errors)


def mixture_deviations(blend, short, key):
    """Saturated liquid from 230 to 310 K, against CoolProp's correlation for the blend."""
    at, recipe = ("T", np.linspace(230, 310, POINTS), "Q", 0), BLENDS[blend]
    options = {"extrapolate": True} if len(recipe) > 2 else {}
    pure = [PropsSI(key, *at, name) for name in recipe]
    value = getattr(hb, short)(pure, list(recipe.values()), **options)
    return _percent(value, PropsSI(key, *at, blend))


def _rows():
    for label, method in METHODS.items():
        name = f"`{method.path}`" + (", `known`" if method.known else "")
        span = " to ".join(dict.fromkeys(map(str, (method.low, method.high))))
        yield name, method.key, method.equation, span, pooled(label)
    for short, key, equation in (
        ("density", "D", "1.36"),
        ("conductivity", "L", "1.33, 1.34"),
        ("conductivity_at_20c", "L", "1.35"),
        ("viscosity", "V", "1.60, 1.61"),
    ):
        for salt in SALTS:
            yield f"`brines.{short}`", key, equation, salt, brine_deviations(salt, short)
    for key in "LV":
        for blend in BLENDS:
            errors = mixture_deviations(blend, "liquid_mixture", key)
            yield "`liquid_mixture`", key, "1.29", blend, errors
    short = "filippov_mixture_conductivity"
    for blend in ("R410A", "R507A"):
        yield f"`{short}`", "L", "1.28", blend, mixture_deviations(blend, short, "L")


def table():
    return "\n".join(
        f"| {' | '.join(cells)} | {errors.mean():.1f} | {errors.max():.1f} |"
        for *cells, errors in _rows()
    )


if __name__ == "__main__":
    print(table())
