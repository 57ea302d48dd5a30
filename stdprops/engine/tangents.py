"""Derivatives inside the two-phase region, from the Jacobian of the conditions of equilibrium.

The states form a surface, on which the log density ratio and the quality are coordinates that
never fold, not even at the highest temperature or pressure of a blend.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, outlined, scratch
from stdprops.engine.eos.mixture import Phase
from stdprops.engine.eos.partials import ratio
from stdprops.engine.eos.point import Slopes
from stdprops.engine.layout import LANES, in_fluid, in_split
from stdprops.engine.layout.in_split import LOG_T, VAPOUR_FRACTION
from stdprops.engine.numerics.lanes import filled, row, set_row, total, with_lane
from stdprops.engine.numerics.linear import MISMATCH, newton_step
from stdprops.engine.phases.equilibrium import (
    EQUATION_ROWS,
    HESSIAN_ROWS,
    Linear,
    both_phases,
    linear,
    of_whole,
    write_balances,
    write_equation,
)


@outlined
def _along(
    fluid: Pointer, liquid: Phase, vapour: Phase, share: float, kind: int, tangents: Pointer
) -> Slopes:
    """A quantity of the whole, with its derivatives by the two coordinates."""
    value, by_liquid, by_vapour = of_whole(fluid, liquid, vapour, share, kind)
    scale = -1.0 / (value * value) if kind == codes.DENSITY else 1.0
    return Slopes(
        value,
        scale * total(by_liquid * row(tangents, 0) + by_vapour * row(tangents, 1)),
        scale * total(by_liquid * row(tangents, 2) + by_vapour * row(tangents, 3)),
    )


@outlined
def split_derivative(fluid: Pointer, split: Pointer, kinds: Pointer, offset: float) -> float:
    """`kinds` are of, by and held. `offset` is the reference state's, of the entropy."""
    count, T, share = (
        int(fluid[in_fluid.COMPONENTS]),
        math.exp(split[LOG_T]),
        split[VAPOUR_FRACTION],
    )
    equations, hessians, tangents = scratch(EQUATION_ROWS), scratch(HESSIAN_ROWS), scratch(4)
    liquid, vapour = both_phases(fluid, split, hessians)
    zero = filled(0.0)
    for coordinate in range(2):
        write_balances(fluid, liquid, vapour, share, hessians, equations)
        for index in range(2 * count):
            equations[index * in_split.SPLIT_SIZE + MISMATCH] = 0.0
        # A Newton step from a mismatch of one unit in one coordinate is the tangent along it.
        write_equation(
            equations, 2 * count, Linear(coordinate - 1.0, liquid.x, -1.0 * vapour.x), 1.0
        )
        write_equation(
            equations, 2 * count + 1, linear(-1.0 * coordinate, zero, zero, 0.0, 1.0), 1.0
        )
        step_liquid, step_vapour = newton_step(equations, count)
        set_row(tangents, 2 * coordinate, step_liquid)
        set_row(tangents, 2 * coordinate + 1, step_vapour)
    if count == 1:
        # The phases do not depend on the quality, and rounding must not say that they do.
        set_row(tangents, 2, zero)
        set_row(tangents, 3, with_lane(zero, LOG_T, 1.0))

    found = scratch(3)
    for place in range(3):
        kind = int(kinds[place])
        is_free = codes.is_free_energy(kind)
        if is_free:
            kind = codes.ENTHALPY if kind == codes.GIBBS else codes.ENERGY
        _, first, second = _along(fluid, liquid, vapour, share, kind, tangents)
        if is_free:
            s = _along(fluid, liquid, vapour, share, codes.ENTROPY, tangents)
            first -= T * (s.by_T + (s.value + offset) * tangents[LOG_T])
            second -= T * (s.by_rho + (s.value + offset) * tangents[2 * LANES + LOG_T])
        found[2 * place], found[2 * place + 1] = first, second
    of, by = Slopes(0.0, found[0], found[1]), Slopes(0.0, found[2], found[3])
    return ratio(of, by, Slopes(0.0, found[4], found[5]))
