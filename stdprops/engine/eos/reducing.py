"""The reducing temperature and volume of a mixture.

Each is sum x_i Y_i + sum over pairs of x_i x_j (B + A (x_i + x_j)/(beta^2 x_i + x_j)). With A = 0
that is ISO 17584 Equations (19) and (20), and with B = -(Y_i + Y_j) it is Kunz and Wagner's form
(J. Chem. Eng. Data 57, 2012, 3032). Ammonia with water adds C x (1 - x^e), after Tillner-Roth and
Friend (J. Phys. Chem. Ref. Data 27, 1998, 63).
"""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch, section
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    lane,
    row,
    set_row,
    total,
    where_positive,
    with_lane,
)


class Reducing(NamedTuple):
    value: float
    gradient: Lanes
    """By independent mole fractions."""


@inlined
def power_departure(fluid: Pointer) -> Pointer:
    """Its first number is zero unless the mixture has one."""
    own: Pointer = advance(section(fluid, in_fluid.MIXTURE), in_mixture.POWER_DEPARTURE * LANES)
    return own


@kernel
def power_law(x: float, k: int, exponent: float) -> tuple[float, float, float]:
    """x^(k + 1) (1 - x^exponent), with two derivatives."""
    x = max(x, 1e-100)
    n, plain = k + 1.0, 1.0 if k == 0 else x if k == 1 else x * x
    raised, m = plain * math.exp(exponent * math.log(x)), n + exponent
    return (
        x * (plain - raised),
        n * plain - m * raised,
        (n * k * plain - m * (m - 1.0) * raised) / x,
    )


@inlined
def reducing(fluid: Pointer, rule_row: int, x: Lanes, hessian: Pointer) -> Reducing:
    """`rule_row` is T_RULE or V_RULE. `hessian` receives a row for each component."""
    rule = advance(section(fluid, in_fluid.MIXTURE), rule_row * LANES)
    pairs = filled(0.0)
    for i in range(int(fluid[in_fluid.COMPONENTS])):
        curvature, own = row(rule, in_mixture.SYMMETRIC + i), lane(x, i)
        if fluid[in_fluid.IS_ASYMMETRIC]:
            A, square = row(rule, in_mixture.ASYMMETRIC + i), row(rule, in_mixture.BETA_SQUARED + i)
            inverse = where_positive(square, 1.0 / (square * own + x), filled(0.0))
            g = own * x * (own + x) * inverse
            by_own = (x * (2.0 * own + x) - square * g) * inverse
            by_other = (own * (own + 2.0 * x) - g) * inverse
            mixed = A * (2.0 * (own + x) - square * by_other - by_own) * inverse
            curvature += with_lane(mixed, i, 2.0 * total(A * (x - square * by_own) * inverse))
        set_row(hessian, i, curvature)
        # The sum over pairs is homogeneous of degree two, so its curvature gives all of it.
        pairs += own * curvature
    value, gradient = total(x * (row(rule, 0) + 0.5 * pairs)), row(rule, 0) + pairs
    C = rule[in_mixture.POWER_LAW * LANES]
    if C:
        at = int(power_departure(fluid)[in_mixture.LANE_OF_X])
        term, slope, bend = power_law(lane(x, at), 0, rule[in_mixture.POWER_LAW * LANES + 1])
        value, gradient = value + C * term, gradient + with_lane(filled(0.0), at, C * slope)
        hessian[at * LANES + at] += C * bend
    return Reducing(value, gradient)


@kernel
def reducing_state(fluid: Pointer, x: Lanes) -> tuple[float, float]:
    """The temperature and the molar volume."""
    unused = scratch(MAX_COMPONENTS)
    return (
        reducing(fluid, in_mixture.T_RULE, x, unused).value,
        reducing(fluid, in_mixture.V_RULE, x, unused).value,
    )
