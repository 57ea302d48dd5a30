"""A liquid's fits as `engine.layout.in_liquid` holds them: polynomials in one variable u."""

from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev

from stdprops.backends.protocol import FloatArray
from stdprops.engine.layout import LANES, in_liquid
from stdprops.fluids.liquids import Liquid

_MOST_CANCELLED = 1e8  # J/(kg K)
_FORMS = {
    None: in_liquid.ABSENT,
    "polynomial": in_liquid.POLYNOMIAL,
    "exppolynomial": in_liquid.EXPONENTIAL_POLYNOMIAL,
    "exponential": in_liquid.EXPONENTIAL,
    "logexponential": in_liquid.LOG_EXPONENTIAL,
}


def _in_u(liquid: Liquid, name: str, T: Polynomial) -> list[Polynomial]:
    """One for each power of the concentration; none if the fit is absent or has another form."""
    fit = liquid.fits.get(name, {"type": None})
    if fit["type"] == "chebyshev":
        return [Chebyshev(each, fit["Trange"])(T) for each in np.transpose(fit["coeffs"])]
    if fit["type"] in ("polynomial", "exppolynomial"):
        return [Polynomial(each)(T - liquid.fits["Tbase"]) for each in np.transpose(fit["coeffs"])]
    return []


def _over(c: Polynomial, T: Polynomial) -> tuple[Polynomial, float]:
    """c/T as a polynomial, and a remainder over T."""
    quotient, remainder = divmod(c, T)
    if abs(remainder.coef[0]) < _MOST_CANCELLED:
        return quotient, remainder.coef[0]
    # Over a narrow range, as of an ice slurry, the two would cancel, and a series converges fast.
    series = Chebyshev.interpolate(lambda u: c(u) / T(u), in_liquid.POWERS - 2)
    return Polynomial(chebyshev.cheb2poly(series.coef)), 0.0


def _put(column: Any, series: Polynomial) -> None:
    column[: len(series.coef)] = series.coef


@cache
def packed(liquid: Liquid) -> FloatArray:
    """All of a plan but its inputs, its concentration and its outputs."""
    (low, high), fits = liquid.T_range, liquid.fits
    middle, half = (low + high) / 2, (high - low) / 2
    # Where the data do not reach the usual zero of h and s, it lies at their nearer end.
    T_zero = min(max(in_liquid.T_REFERENCE, low), high)
    T, u_zero = Polynomial([middle, half]), (T_zero - middle) / half
    plan = np.zeros(in_liquid.OUTPUTS)
    blocks = plan[in_liquid.BLOCK :].reshape(1 + in_liquid.X_POWERS, -1)[1:]
    rows = blocks.reshape(in_liquid.X_POWERS, -1, LANES)[:, : in_liquid.POWERS]
    for power, density in enumerate(_in_u(liquid, "density_cheb", T)):
        for order in range(3):
            _put(rows[power, :, in_liquid.DENSITY + order], density.deriv(order) / half**order)
    for power, c in enumerate(_in_u(liquid, "specific_heat_cheb", T)):
        quotient, remainder = _over(c, T)
        _put(rows[power, :, in_liquid.HEAT_CAPACITY], c)
        _put(rows[power, :, in_liquid.ENTHALPY], c.integ(lbnd=u_zero) * half)
        at_zero = remainder * np.log(T_zero / in_liquid.T_REFERENCE)
        _put(rows[power, :, in_liquid.ENTROPY], quotient.integ(lbnd=u_zero) * half - at_zero)
        blocks[power, in_liquid.BY_LOG_T] = remainder
    for name, columns in (
        ("conductivity", rows[..., in_liquid.CONDUCTIVITY]),
        ("viscosity", rows[..., in_liquid.VISCOSITY]),
        ("saturation_pressure", blocks[:, in_liquid.VAPOUR_PRESSURE :]),
    ):
        for column, series in zip(columns, _in_u(liquid, name, T), strict=False):
            _put(column, series)
    for name, form, start in (
        ("viscosity", in_liquid.VISCOSITY_FORM, in_liquid.OTHER_VISCOSITY),
        ("saturation_pressure", in_liquid.VAPOUR_FORM, in_liquid.VAPOUR_PRESSURE),
        ("T_freeze", in_liquid.FREEZING_FORM, None),
    ):
        plan[form] = _FORMS[fits.get(name, {}).get("type")]
        if start and plan[form] >= in_liquid.EXPONENTIAL:
            blocks[0, start : start + 3] = fits[name]["coeffs"]
    if "T_freeze" in fits:
        _put(blocks[:, in_liquid.FREEZING], Polynomial(fits["T_freeze"]["coeffs"][0]))
    plan[in_liquid.T_MIN : in_liquid.DEGREE] = low, high, middle, 1 / half
    plan[in_liquid.DEGREE] = np.flatnonzero(rows.any(axis=(0, 2)))[-1]
    plan[in_liquid.X_MIN : in_liquid.X_BASE + 1] = *liquid.x_range, fits["xbase"]
    plan[in_liquid.T_MIN_VAPOUR] = fits["TminPsat"]
    plan.flags.writeable = False
    return plan
