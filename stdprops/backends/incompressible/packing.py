"""A liquid's fits as `engine.layout.in_liquid` holds them: polynomials in one variable u."""

from functools import cache, partial
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, polynomial, polyutils

from stdprops.backends.protocol import FloatArray
from stdprops.engine.layout import LANES, in_liquid
from stdprops.fluids.liquids import Liquid

# Half a range of T over its middle. Below it, a series for c/T is exact to rounding.
_NARROW = 0.2
_FORMS = {
    None: in_liquid.ABSENT,
    "polynomial": in_liquid.POLYNOMIAL,
    "exppolynomial": in_liquid.EXPONENTIAL_POLYNOMIAL,
    "exponential": in_liquid.EXPONENTIAL,
    "logexponential": in_liquid.LOG_EXPONENTIAL,
}


def _in_u(liquid: Liquid, name: str) -> FloatArray:
    """By the powers of u and of the concentration. Zero for a fit of another form, or none."""
    fit, (low, high) = liquid.fits.get(name, {"type": None}), liquid.T_range
    if fit["type"] not in ("chebyshev", "polynomial", "exppolynomial"):
        return np.zeros((1, 1))
    u = chebyshev.chebpts1(len(fit["coeffs"]))
    T = low + (high - low) * (u + 1) / 2
    if fit["type"] == "chebyshev":
        values = chebyshev.chebval(polyutils.mapdomain(T, fit["Trange"], (-1, 1)), fit["coeffs"])
    else:
        values = polynomial.polyval(T - liquid.fits["Tbase"], fit["coeffs"])
    return _through(u, values)


def _through(u: FloatArray, values: Any) -> FloatArray:
    return np.asarray(np.linalg.solve(polynomial.polyvander(u, len(u) - 1), values.T), float)


def _over_T(c: FloatArray, middle: float, half: float) -> tuple[FloatArray, FloatArray]:
    """c/T as a polynomial, and a remainder over T."""
    if half < _NARROW * middle:
        # As for an ice slurry, the quotient and the remainder would cancel.
        u = chebyshev.chebpts1(in_liquid.POWERS - 1)
        return _through(u, polynomial.polyval(u, c) / (middle + half * u)), 0.0 * c[-1]
    quotient, remainder = np.zeros_like(c), c[-1]
    for power in range(len(c) - 2, -1, -1):
        quotient[power] = remainder / half
        remainder = c[power] - middle * quotient[power]
    return quotient, remainder


def _put(columns: Any, series: Any) -> None:
    columns[: series.shape[1], : len(series)] = series.T


@cache
def packed(liquid: Liquid) -> FloatArray:
    """All of a plan but its inputs, its concentration and its outputs."""
    (low, high), fits = liquid.T_range, liquid.fits
    middle, half = (low + high) / 2, (high - low) / 2
    # Where the data do not reach the usual zero of h and s, it lies at their nearer end.
    T_zero = min(max(in_liquid.T_REFERENCE, low), high)
    integral = partial(polynomial.polyint, lbnd=(T_zero - middle) / half, scl=half)
    plan = np.zeros(in_liquid.OUTPUTS)
    blocks = plan[in_liquid.BLOCK :].reshape(1 + in_liquid.X_POWERS, -1)[1:]
    rows = blocks.reshape(in_liquid.X_POWERS, -1, LANES)[:, : in_liquid.POWERS]
    density, c = _in_u(liquid, "density_cheb"), _in_u(liquid, "specific_heat_cheb")
    for order in range(3):
        _put(rows[..., in_liquid.DENSITY + order], polynomial.polyder(density, order, 1 / half))
    quotient, remainder = _over_T(c, middle, half)
    entropy = integral(quotient)
    entropy[0] -= remainder * np.log(T_zero / in_liquid.T_REFERENCE)
    blocks[: len(remainder), in_liquid.BY_LOG_T] = remainder
    _put(rows[..., in_liquid.HEAT_CAPACITY], c)
    _put(rows[..., in_liquid.ENTHALPY], integral(c))
    _put(rows[..., in_liquid.ENTROPY], entropy)
    _put(rows[..., in_liquid.CONDUCTIVITY], _in_u(liquid, "conductivity"))
    _put(rows[..., in_liquid.VISCOSITY], _in_u(liquid, "viscosity"))
    _put(blocks[:, in_liquid.VAPOUR_PRESSURE :], _in_u(liquid, "saturation_pressure"))
    for name, form, start in (
        ("viscosity", in_liquid.VISCOSITY_FORM, in_liquid.OTHER_VISCOSITY),
        ("saturation_pressure", in_liquid.VAPOUR_FORM, in_liquid.VAPOUR_PRESSURE),
        ("T_freeze", in_liquid.FREEZING_FORM, None),
    ):
        plan[form] = _FORMS[fits.get(name, {}).get("type")]
        if start and plan[form] >= in_liquid.EXPONENTIAL:
            blocks[0, start : start + 3] = fits[name]["coeffs"]
    if "T_freeze" in fits:
        _put(blocks[:, in_liquid.FREEZING :], np.array(fits["T_freeze"]["coeffs"]))
    plan[in_liquid.T_MIN : in_liquid.DEGREE] = low, high, middle, 1 / half
    plan[in_liquid.DEGREE] = np.flatnonzero(rows.any(axis=(0, 2)))[-1]
    plan[in_liquid.X_MIN : in_liquid.X_BASE + 1] = *liquid.x_range, fits["xbase"]
    plan[in_liquid.T_MIN_VAPOUR] = fits["TminPsat"]
    plan.flags.writeable = False
    return plan
