"""The fits of a liquid, and what follows from them with v = 1/rho(T) and the fitted c(T).

    h = integral of c dT + (p - p_0) (v - T v')
    s = integral of c/T dT - (p - p_0) v'

So cp = c - (p - p_0) T v'', and h and s obey Maxwell's relation.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel
from stdprops.engine.eos.point import Slopes
from stdprops.engine.layout import in_liquid
from stdprops.engine.numerics.lanes import Lanes, lane, row, set_row

# The concentration's limits are inside its range, also after a conversion.
X_SLACK = 1e-12


@inlined
def _reduced(plan: Pointer, T: float) -> float:
    return (T - plan[in_liquid.T_MIDDLE]) * plan[in_liquid.PER_HALF_RANGE]


@inlined
def fits_at(plan: Pointer, T: float) -> Lanes:
    block, u, degree = (
        advance(plan, in_liquid.BLOCK),
        _reduced(plan, T),
        int(plan[in_liquid.DEGREE]),
    )
    values: Lanes = row(block, degree)
    for power in range(degree - 1, -1, -1):
        values = values * u + row(block, power)
    return values


@kernel
def in_form(form: float, polynomial: float, c: Pointer, T: float) -> float:
    if form == in_liquid.POLYNOMIAL:
        return polynomial
    if form == in_liquid.EXPONENTIAL_POLYNOMIAL:
        return math.exp(polynomial)
    if form == in_liquid.EXPONENTIAL:
        return math.exp(c[0] / (T + c[1]) - c[2])
    y = 1.0 / (T + c[0])
    return math.exp(c[1] * math.log(y + y * y) + c[2]) if form != in_liquid.ABSENT else math.nan


@kernel
def vapour_pressure(plan: Pointer, T: float) -> float:
    c, u = advance(plan, in_liquid.BLOCK + in_liquid.VAPOUR_PRESSURE), _reduced(plan, T)
    return in_form(plan[in_liquid.VAPOUR_FORM], c[0] + u * (c[1] + u * (c[2] + u * c[3])), c, T)


@kernel
def set_concentration(plan: Pointer, x: float) -> float:
    """Gives the freezing point, or NaN if there is none."""
    block, distance = advance(plan, in_liquid.BLOCK), x - plan[in_liquid.X_BASE]
    for index in range(in_liquid.BLOCK_ROWS):
        values = row(block, in_liquid.X_POWERS * in_liquid.BLOCK_ROWS + index)
        for power in range(in_liquid.X_POWERS - 1, 0, -1):
            values = values * distance + row(block, power * in_liquid.BLOCK_ROWS + index)
        set_row(block, index, values)
    freezes = in_form(plan[in_liquid.FREEZING_FORM], block[in_liquid.FREEZING], block, 0.0)
    lowest = freezes if freezes > plan[in_liquid.T_MIN] else plan[in_liquid.T_MIN]
    if not plan[in_liquid.X_MIN] - X_SLACK <= x <= plan[in_liquid.X_MAX] + X_SLACK:
        freezes = lowest = math.nan
    plan[in_liquid.T_FREEZE], plan[in_liquid.T_LOW] = freezes, lowest
    plan[in_liquid.P_HIGHEST_VAPOUR] = vapour_pressure(plan, plan[in_liquid.T_MAX])
    return freezes


@inlined
def slopes(plan: Pointer, fits: Lanes, T: float, p: float, kind: int) -> Slopes:
    """T, p, rho, s, h, u or g, with its derivatives by T and by p."""
    if kind == codes.TEMPERATURE:
        return Slopes(T, 1.0, 0.0)
    if kind == codes.PRESSURE:
        return Slopes(p, 0.0, 1.0)
    rho, rho_T = lane(fits, in_liquid.DENSITY), lane(fits, in_liquid.DENSITY_SLOPE)
    if kind == codes.DENSITY:
        return Slopes(rho, rho_T, 0.0)
    v, excess = 1.0 / rho, p - in_liquid.P_REFERENCE
    v_T, v_TT = (
        -rho_T * v * v,
        (2.0 * rho_T * rho_T * v - lane(fits, in_liquid.DENSITY_BEND)) * v * v,
    )
    cp = lane(fits, in_liquid.HEAT_CAPACITY) - excess * T * v_TT
    h = lane(fits, in_liquid.ENTHALPY) + excess * (v - T * v_T)
    if kind == codes.ENTHALPY:
        return Slopes(h, cp, v - T * v_T)
    if kind == codes.ENERGY:
        return Slopes(h - p * v, cp - p * v_T, -T * v_T)
    by_log_T = plan[in_liquid.BLOCK + in_liquid.BY_LOG_T] * math.log(T / in_liquid.T_REFERENCE)
    s = lane(fits, in_liquid.ENTROPY) + by_log_T - excess * v_T
    return Slopes(s, cp / T, -v_T) if kind == codes.ENTROPY else Slopes(h - T * s, -s, v)
