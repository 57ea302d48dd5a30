"""The parts of the model that are functions of temperature. `data/humid_air` names the sources."""

import json
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from stdprops._support.datafiles import DATA
from stdprops.backends.protocol import FloatArray
from stdprops.engine.layout.in_air import T_TRIPLE

_P_TRIPLE = 611.657
_ATMOSPHERE_IN_BAR = 1.01325


class Condensed(NamedTuple):
    """Per kilogram."""

    v: FloatArray
    h: FloatArray
    s: FloatArray
    compressibility: FloatArray


@cache
def coefficients() -> dict[str, Any]:
    return dict(json.loads((DATA / "humid_air" / "coefficients.json").read_bytes()))


def _powers(x: FloatArray, part: dict[str, Any]) -> FloatArray:
    return np.asarray(x[..., None] ** np.array(part["b"]) @ part["a"])


def cross_virials(T: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """B_aw, C_aaw and C_aww."""
    c = coefficients()
    C_aaw, log_C_aww = (
        polynomial.polyval(1 / T, each) for each in (c["C_aaw"]["c"], c["C_aww"]["d"])
    )
    return 1e-6 * _powers(T / 100, c["B_aw"]), 1e-12 * C_aaw, -1e-6 * np.exp(log_C_aww)


def sublimation_pressure(T: FloatArray) -> FloatArray:
    theta = T / T_TRIPLE
    return np.asarray(_P_TRIPLE * np.exp(_powers(theta, coefficients()["sublimation"]) / theta))


def vapour_pressure(T: FloatArray) -> FloatArray:
    """IAPWS-IF97, Equation (30)."""
    n = coefficients()["if97_saturation"]["n"]
    theta = T + n[8] / (T - n[9])
    A, B, C = (np.polyval(each, theta) for each in ([1.0, *n[:2]], n[2:5], n[5:8]))
    return np.asarray(1e6 * (2 * C / (np.sqrt(B * B - 4 * A * C) - B)) ** 4)


def henry_constant(T: FloatArray) -> FloatArray:
    """The mole fraction of air in water for each pascal of it."""
    part, solubility = coefficients()["henry"], 0.0 * T
    reduced = T / part["Tc_K"]
    for gas in ("N2", "O2", "Ar"):
        A, B, C = part[gas]["ABC"]
        exponent = (A + B * (1 - reduced) ** 0.355) / reduced + C * reduced**-0.41 * np.exp(
            1 - reduced
        )
        solubility += part[gas]["x"] * np.exp(-exponent)
    return solubility / (vapour_pressure(T) * _ATMOSPHERE_IN_BAR)


def ice(T: FloatArray, p: FloatArray) -> Condensed:
    """From the Gibbs energy of IAPWS R10-06, Equation (1)."""
    c = coefficients()["ice"]
    tau, pi = T / c["Tt_K"], (p - c["p0_Pa"]) / c["pt_Pa"]

    def by_pressure(series: Any) -> list[Any]:
        """The value, and its first two derivatives."""
        return [
            polynomial.polyval(pi, polynomial.polyder(series, n, 1 / c["pt_Pa"])) for n in range(3)
        ]

    def shape(t: complex) -> tuple[Any, Any]:
        low, high = np.log(t - tau), np.log(t + tau)
        value = (t - tau) * low + (t + tau) * high - 2 * t * np.log(t) - tau * tau / t
        return c["Tt_K"] * value, high - low - 2 * tau / t

    g0, r1, r2 = (
        by_pressure(c["g0"]),
        complex(*c["r1"]),
        by_pressure([complex(*r) for r in c["r2"]]),
    )
    (first, first_T), (second, second_T) = shape(complex(*c["t1"])), shape(complex(*c["t2"]))
    g = g0[0] - c["s0"] * T + (r1 * first + r2[0] * second).real
    s = c["s0"] - (r1 * first_T + r2[0] * second_T).real
    v, v_p = (g0[n] + (r2[n] * second).real for n in (1, 2))
    return Condensed(v, g + T * s, s, -v_p / v)
