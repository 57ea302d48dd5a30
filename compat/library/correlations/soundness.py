"""How far a correlation behaves as a fluid does. Beyond that, the kernels continue it."""

import math
from contextlib import suppress
from functools import cache

import numpy as np
from CoolProp import CoolProp

from compat.library.correlations.algebra import evaluated

# Sound values of d ln(property)/d ln T in the dilute gas.
_GAS_SLOPES = {"viscosity": (0.05, 3.0), "conductivity": (0.05, 6.0)}
# The share of density kept clear of a pole or a maximum.
_CLEARANCE = 0.02
# Corresponding states ask these for liquid this far below their triple points, in K.
_COLDEST_AS_REFERENCE = {"R134a": 100.0, "n-Propane": 70.0, "Nitrogen": 50.0}
_FROM_EQUATION = {
    "p": lambda state: state.p(),
    "s_residual": lambda state: -state.smolar_residual() / state.gas_constant(),
    "dp_dT": lambda state: state.first_partial_deriv(CoolProp.iP, CoolProp.iT, CoolProp.iDmolar),
    "drho_dp": lambda state: state.first_partial_deriv(CoolProp.iDmolar, CoolProp.iP, CoolProp.iT),
}


def _variables(tables):
    return {name for table in tables for name in table["of"]} - {each["name"] for each in tables}


def dilute_range(key, tables, fluid):
    """None if the gas is sound from far below the fluid's range to far above it."""
    if _variables(tables) != {"T"}:
        return None
    eos, (least, most) = fluid.record["EOS"][0], _GAS_SLOPES[key]
    T = np.geomspace(0.2 * eos["Ttriple"], 5 * eos["T_max"], 2000)
    gas, warmer = (evaluated(tables, {"T": at}.get) for at in (T, 1.0001 * T))
    with np.errstate(invalid="ignore"):
        slope = 1e4 * (warmer / gas - 1)
    unsound = T[~((gas > 0) & (slope > least) & (slope < most))]
    if not len(unsound):
        return None
    low, high = unsound[unsound < fluid.T], unsound[unsound > fluid.T]
    return [math.ceil(low.max(initial=0)), math.floor(high.min(initial=T[-1]))]


@cache
def _liquid_region(name):
    """Temperatures, with the least and the greatest density of the liquid or dense fluid."""
    state, rows = CoolProp.AbstractState("HEOS", name), []
    T_c, rho_c, T_min = state.T_critical(), state.rhomolar_critical(), state.Tmin()
    for T in np.geomspace(T_min, state.Tmax(), 40):
        least, p = 2 * rho_c, state.pmax()
        if T < 0.98 * T_c:
            state.update(CoolProp.QT_INPUTS, 0, T)
            least = max(least, state.rhomolar())
        if state.has_melting_line():
            with suppress(ValueError):
                p = min(p, state.melting_line(CoolProp.iP, CoolProp.iT, T))
        state.specify_phase(CoolProp.iphase_liquid)
        for most in least * 1.005 ** np.arange(200):
            state.update(CoolProp.DmolarT_INPUTS, most, T)
            if state.p() > p:
                break
        state.unspecify_phase()
        rows.append((T, least, most))
    if name in _COLDEST_AS_REFERENCE:
        colder = np.linspace(_COLDEST_AS_REFERENCE[name], T_min, 8, endpoint=False)
        rows = [(T, rows[0][1], 1.2 * rows[0][1]) for T in colder] + rows
    return np.transpose(rows)


def _on_isotherm(table, name, T, rho):
    def given(variable):
        if variable == "dilute":
            low, high = table["dilute_T_K"] or (0, math.inf)
            is_whole_answer = _variables(table["dilute"]) == {"T"}
            return (
                evaluated(table["dilute"], {"T": np.clip(T, low, high)}.get)
                if is_whole_answer
                else 0
            )
        if variable in _FROM_EQUATION:
            state, values = CoolProp.AbstractState("HEOS", name), []
            state.specify_phase(CoolProp.iphase_liquid)
            for each in rho:
                state.update(CoolProp.DmolarT_INPUTS, each, T)
                values.append(_FROM_EQUATION[variable](state))
            return np.array(values)
        return {"T": T, "rho": rho}[variable]

    given = cache(given)
    return given("dilute") + evaluated(table["residual"], given)


def dense_limit(table, fluid):
    """The line below every pole and maximum in the fluid's range that gives up least of it."""
    T, least, most = _liquid_region(fluid.name)
    is_algebraic = not _variables(table["residual"]) & set(_FROM_EQUATION)
    limits = np.full(len(T), math.inf)
    for k in range(len(T)):
        start = 0.8 * least[k] if is_algebraic else least[k]
        rho = np.geomspace(start, 1.1 * most[k], 400 if is_algebraic else 60)
        values = _on_isotherm(table, fluid.name, T[k], rho)
        is_rising = np.diff(values) > 0
        # A fit may dip inside the dome, which no state reaches.
        is_pole = (values[:-1] > 0) & (values[1:] < -values[:-1])
        is_sound = np.where(rho[1:] < least[k], ~is_pole, is_rising & (values[1:] > 0))
        if not is_sound.all():
            limits[k] = (1 - _CLEARANCE) * rho[np.argmin(is_sound)]
    if not (limits < most * (1 + _CLEARANCE)).any():
        return None

    def line(slope):
        return math.floor(np.min(limits - slope * T)), slope

    def loss(candidate):
        at = candidate[0] + candidate[1] * T
        lost = np.maximum(most - at, 0).sum() + 30 * np.maximum(1.02 * least - at, 0).sum()
        return round(lost), abs(candidate[1])

    slopes = [float(f"{k * fluid.rho / fluid.T / 20:.3g}") for k in range(-20, 81)]
    rho, slope = min(map(line, slopes), key=loss)
    return {"rho_mol_l": rho / 1e3, "slope_mol_lK": float(f"{slope / 1e3:.3g}")}
