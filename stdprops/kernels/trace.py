"""The nodes from which a fluid's saturation tables are fitted.

Bubble and dew lines are followed in the spread, ln(rho'/rho''). A given spread rules out the
trivial solution, and both lines are smooth in it right through the critical point.
"""

import math

from stdprops.kernels import codes, layout
from stdprops.kernels.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.kernels.elementary import log_lanes
from stdprops.kernels.equilibrium import equilibrium
from stdprops.kernels.jit import Pointer, advance, kernel, scratch, section
from stdprops.kernels.lanes import Lanes, filled, lane, row, set_row, where_positive, with_lane
from stdprops.kernels.layout import LANES, LOG_T
from stdprops.kernels.mixture import fractions
from stdprops.kernels.saturation import look_up
from stdprops.kernels.state import Pair

# By corresponding states, a spread of one lies near these reduced values.
START_T = 0.98
START_LIQUID = 1.48
LONGEST_STRIDE = 0.25


@kernel
def trace(
    fluid: Pointer, quality: float, spreads: Pointer, count: int, T_stop: float, nodes: Pointer
) -> int:
    """Walk from a spread of one through `spreads`, until a node is colder than `T_stop`.

    Each node receives a row of its line and a row of its ratios. Returns how many were found.
    """
    overall = row(section(fluid, layout.MIXTURE), layout.FRACTIONS)
    zero = filled(0.0)
    c = overall * (START_LIQUID / fluid[layout.V_REDUCING])
    log_c = log_lanes(where_positive(overall, c, filled(1.0)))
    liquid = with_lane(log_c, LOG_T, math.log(START_T * fluid[layout.T_REDUCING]))
    vapour = with_lane(log_c - 1.0, LOG_T, quality)
    liquid_slope = vapour_slope = zero
    split = scratch(2)
    spread, stride, found, started = 1.0, 0.0, 0, False
    while found < count:
        set_row(split, 0, liquid + stride * liquid_slope)
        set_row(split, 1, vapour + stride * vapour_slope)
        state = equilibrium(fluid, Pair(codes.SPREAD, spread, codes.QUALITY, quality), split)
        if state.status != codes.OK:
            break
        if started and abs(stride) > 1e-6:
            liquid_slope = (row(split, 0) - liquid) / stride
            vapour_slope = (row(split, 1) - vapour) / stride
        liquid, vapour, started = row(split, 0), row(split, 1), True
        if spread == spreads[found]:
            node = advance(nodes, 2 * LANES * found)
            set_row(node, 0, zero)
            node[0], node[1], node[2] = state.T, math.log(state.p), math.log(state.rho)
            node[3], node[4] = state.h, state.s
            ratios = fractions(fluid, vapour)[0] / fractions(fluid, liquid)[0]
            set_row(node, 1, log_lanes(where_positive(overall, ratios, filled(1.0))))
            found += 1
            if state.T < T_stop or found == count:
                break
        reach = LONGEST_STRIDE * min(spread, 1.0)
        following = min(max(spreads[found], spread - reach), spread + reach)
        spread, stride = following, following - spread
    return found


@kernel
def _envelope(fluid: Pointer, position: float) -> Lanes:
    """The bubble line at a positive spread, continued as the dew line at a negative one."""
    line = layout.BUBBLE_LINE if position >= 0.0 else layout.DEW_LINE
    return look_up(section(fluid, line), abs(position))


@kernel
def invert(
    fluid: Pointer, column: int, top: float, end: float, depths: Pointer, count: int, nodes: Pointer
) -> None:
    """Find where one column of the envelope lies `depths` below its value at `top`.

    The search runs from `top` to `end`, and the square root of the depth is nearly linear there.
    """
    peak = lane(_envelope(fluid, top), column)
    deepest = math.sqrt(peak - lane(_envelope(fluid, end), column))
    for index in range(count):
        goal = math.sqrt(depths[index])
        bracket = open_bracket(top, -goal, end, deepest - goal)
        for _ in range(MAX_STEPS):
            values = _envelope(fluid, bracket.trial)
            set_row(nodes, index, values)
            f = math.sqrt(max(peak - lane(values, column), 0.0)) - goal
            bracket = narrow(bracket, f, 1e-15 * (1.0 + abs(bracket.trial)))
            if bracket.closed:
                break
