"""Entropy scaling: for mixtures, for a fluid without a correlation, and in place of a wrong one."""

import csv
import math
from functools import cache
from pathlib import Path

import numpy as np
from CoolProp import CoolProp
from scipy.optimize import brentq, least_squares

from stdprops.engine.transport.scaling import AVOGADRO, BOLTZMANN
from stdprops.engine.transport.slots import CONDUCTIVITY_POWERS, VISCOSITY_POWERS

SOURCES = Path(__file__).parent / "sources"
REFERENCE = Path(__file__).parents[1] / "transport_reference" / "pure_saturated.csv"
PAPERS = {
    "viscosity": "Martinek, Bell, Herzog, Richter and Yang, J. Chem. Eng. Data 70 (2025) 727",
    "conductivity": "Li, Duan and Yang, Ind. Eng. Chem. Res. 63 (2024) 18160",
}
_FILES = {"viscosity": "martinek2025_viscosity.csv", "conductivity": "li2024_conductivity.csv"}
_POWERS = {"viscosity": VISCOSITY_POWERS[:3], "conductivity": CONDUCTIVITY_POWERS}
_GROUP_3 = {
    "viscosity": [0.392983, -0.167528, 0.037984],
    "conductivity": [3.629822, -5.329442, 4.534105, -0.643282],
}
# The worst deviation of CoolProp's correlation from the reference values, from 0.5 to 0.9 Tc.
REPLACED = {
    ("R11", "viscosity"): "+10 % in the liquid",
    ("R143a", "viscosity"): "-48 % in the liquid",
    ("R236FA", "viscosity"): "+19 % in the liquid",
    ("R1233zd(E)", "viscosity"): "+22 % in the liquid and +8 % in the gas",
    ("n-Pentane", "viscosity"): "-37 % in the liquid",
    ("Isopentane", "viscosity"): "-22 % in the liquid",
    ("Cyclopentane", "viscosity"): "-33 % in the liquid",
    ("R32", "conductivity"): "+7 % in the liquid and +9 % in the gas",
    ("R116", "conductivity"): "+73 % in the gas",
    ("R236FA", "conductivity"): "+6 % in the liquid",
}
# xi for group 3, and how far the fluid's own fit is from the reference liquid at 0.5 Tc.
_FAIL_WHEN_COLD = {
    "R32": (1.1102, -57),
    "R143a": (1.0306, -51),
    "R1336mzz(Z)": (1.1513, -64),
    "R14": (1.0194, 549),
}
# The paper's parameters miss the reference liquid by 25 % or more throughout.
FITTED = {
    ("Oxygen", "viscosity"),
    ("NitrousOxide", "viscosity"),
    ("R116", "viscosity"),
    ("R116", "conductivity"),
    ("Neopentane", "conductivity"),
}
# REFPROP and the handbooks agree that the paper's liquid is over 10 % off.
REFITTED = {(name, "viscosity") for name in ("R21", "Chlorine", "Dichloroethane")}
REFITTED |= {
    (name, "conductivity") for name in ("CycloPropane", "Fluorine", "Isohexane", "Propyne")
}
# How firmly a refit keeps the paper's dense gas, for which there are no reference values.
_GAS_ENTROPIES, _GAS_WEIGHT = np.array([0.3, 0.8]), 0.3
_RESCALED = {("R32", "conductivity"): "+1.5 %"}
# Entropy scaling fails for the first, and Li's file lacks the gas of the second.
_NO_MODEL = ("Helium", "OrthoHydrogen")
# Li's file repeats R236ea's value. This is 1.5 Tc, as for the other fluids.
_T_REFERENCE = {"R23": 448.94}
# A gas's viscosity and conductivity rise as a power of T between these.
_SOUND_POWERS = (0.3, 3.5)


@cache
def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _row(name, key):
    return next((row for row in rows_of(SOURCES / _FILES[key]) if row["fluid"] == name), None)


def gas_polynomial(name, key):
    return np.polynomial.Polynomial([float(_row(name, key)[f"dilute_T{k}"]) for k in range(5)])


def _series(key, n, s):
    return sum(a * s**power for a, power in zip(n, _POWERS[key], strict=True))


def _liquid(name, T):
    """-s_residual/R, and molecules per cubic metre."""
    s, rho = (
        CoolProp.PropsSI(each, "T", T, "Q", 0, name) for each in ("Smolar_residual", "Dmolar")
    )
    return -s / (AVOGADRO * BOLTZMANN), AVOGADRO * rho


def _group_3(key, s, series):
    """With the xi that gives the series this value."""
    xi = brentq(lambda xi: _series(key, _GROUP_3[key], s / xi) - series, 0.4, 3.0)
    return round(xi, 4), _GROUP_3[key]


def liquid_rows(name, key):
    """The temperatures and values of the reference liquid."""
    rows = [r for r in rows_of(REFERENCE) if (r["fluid"], r["property"]) == (name, f"{key}_liquid")]
    return [(float(row["T_K"]), float(row["value"])) for row in rows]


def _series_for(name, key, T, value):
    """-s_residual/R of the liquid, and the sum of the series that gives it this value."""
    mass = CoolProp.PropsSI("M", name) / AVOGADRO
    s, number = _liquid(name, T)
    flux = (number / s) ** (2 / 3) * math.sqrt(BOLTZMANN * T / mass)
    residual = (value - gas_polynomial(name, key)(T)) / flux
    return s, math.log1p(residual / mass) if key == "viscosity" else residual / BOLTZMANN


def _fitted(name, key):
    rows = liquid_rows(name, key)
    return _group_3(key, *_series_for(name, key, *rows[len(rows) // 2]))


def _rescaled(name, key, n):
    """The last row is left out, for the critical enhancement is over 1 % of it."""
    s, series = np.transpose([_series_for(name, key, *row) for row in liquid_rows(name, key)[:-1]])
    return round(float(least_squares(lambda xi: _series(key, n, s / xi) / series - 1, 1).x[0]), 4)


def _refitted(name, key, n, xi):
    s, series = np.transpose([_series_for(name, key, *row) for row in liquid_rows(name, key)[:-1]])
    # The viscosity's series is a logarithm.
    size = np.ones_like(series) if key == "viscosity" else series
    weights = np.append(1 / size, np.full(len(_GAS_ENTROPIES), _GAS_WEIGHT))
    terms = (np.append(s, _GAS_ENTROPIES)[:, None] / xi) ** np.array(_POWERS[key])
    targets = np.append(series, _series(key, n, _GAS_ENTROPIES / xi))
    own = np.linalg.lstsq(weights[:, None] * terms, weights * targets)[0]
    return [float(f"{each:.6g}") for each in own]


def parameters(name, key):
    """xi, n, and why they are not the paper's own for this fluid, if they are not."""
    row = _row(name, key)
    xi, n = float(row["xi"]), [float(row[f"n{k + 1}"]) for k in range(len(_POWERS[key]))]
    if (name, key) in FITTED:
        why = "The paper's parameters miss REFPROP's liquid by 25 % or more. Its group 3 stands in,"
        return *_fitted(
            name, key
        ), f"{why} with xi fitted to those values: they do not validate it."
    if (name, key) in REFITTED:
        why = "REFPROP and the handbooks agree that the paper's liquid is over 10 % off, so n is"
        return (
            xi,
            _refitted(name, key, n, xi),
            f"{why} fitted to REFPROP's: it does not validate it.",
        )
    if miss := _RESCALED.get((name, key)):
        why = f"The paper's own fit is up to {miss} from REFPROP's liquid, so xi is fitted to"
        return _rescaled(name, key, n), n, f"{why} those values: they do not validate it."
    if key == "viscosity" and name in _FAIL_WHEN_COLD:
        xi, miss = _FAIL_WHEN_COLD[name]
        why = f"The paper's own fit is {miss:+} % from REFPROP's liquid at 0.5 Tc."
        why += " Its group 3 stands in, with a xi chosen against those values:"
        return xi, _GROUP_3[key], f"{why} they do not validate it."
    T_min, T_critical = (CoolProp.PropsSI(each, name) for each in ("Tmin", "Tcrit"))
    coldest = _liquid(name, T_min)[0] / xi
    if key == "viscosity" and _series(key, n, 1.05 * coldest) < _series(key, n, coldest):
        s = _liquid(name, max(0.7 * T_critical, T_min))[0]
        why = "By the paper's own fit the liquid would thin as it cools. Its group 3 stands in,"
        return *_group_3(key, s, _series(key, n, s / xi)), f"{why} matched to that fit at 0.7 Tc."
    return xi, n, None


def _dilute_range(name, key):
    """Li's, and down to 0.5 Tc where the reference values check it, as far as it is sound."""
    row, gas = _row(name, "conductivity"), gas_polynomial(name, key)
    T_critical = CoolProp.PropsSI("Tcrit", name)
    low = math.floor(min(float(row["dilute_Tmin_K"]), 0.5 * T_critical))
    T = np.arange(low, math.ceil(max(float(row["dilute_Tmax_K"]), T_critical)) + 1.0)
    power = T * gas.deriv()(T) / gas(T)
    unsound = T[(gas(T) <= 0) | (power < _SOUND_POWERS[0]) | (power > _SOUND_POWERS[1])]
    middle = min(0.9 * T_critical, T[-2])
    return [
        float(max(unsound[unsound < middle], default=low - 1) + 1),
        float(min(unsound[unsound > middle], default=T[-1] + 1) - 1),
    ]


def _critical(name):
    row = _row(name, "conductivity")
    if not float(row["xi0_m"]) > 0 or not float(row["Tref_K"]) > 0:
        return None
    return {
        "R_D": 1.02,
        "xi_0_m": float(row["xi0_m"]),
        "Gamma": float(row["Gamma"]),
        "cutoff_m": float(row["qDinv_m"]),
        "T_reference_K": _T_REFERENCE.get(name, float(row["Tref_K"])),
        "nu": 0.63,
        "gamma": float(row["gamma"]),
        "p_MPa": float(f"{CoolProp.PropsSI('pcrit', name) / 1e6:.6g}"),
        "rho_mol_l": float(f"{CoolProp.PropsSI('rhomolar_critical', name) / 1e3:.6g}"),
    }


def with_scaling(name, key, correlation):
    """The table of a property, given that of its correlation or None."""
    if _row(name, key) is None or (name in _NO_MODEL and not correlation):
        return correlation
    xi, n, why = parameters(name, key)
    scaling = {"source": PAPERS[key], "xi": xi, "n": n}
    if correlation and (name, key) not in REPLACED:
        choices = [correlation.get("choice"), why and f"Entropy scaling serves mixtures. {why}"]
        choice = " ".join(filter(None, choices)) or None
        return correlation | {"choice": choice, "entropy_scaling": scaling}
    miss = REPLACED.get((name, key))
    replaced = miss and f"CoolProp's correlation misses REFPROP's values by up to {miss}."
    terms = [[float(a), k] for k, a in enumerate(gas_polynomial(name, key).coef) if a]
    return {
        "source": f"entropy scaling of {PAPERS[key]}",
        "choice": " ".join(filter(None, [replaced, why])) or None,
        "dilute_T_K": _dilute_range(name, key),
        "dilute": [{"name": "gas", "of": ["T"], "terms": terms}],
        "entropy_scaling": scaling,
        "critical": _critical(name) if key == "conductivity" else None,
    }
