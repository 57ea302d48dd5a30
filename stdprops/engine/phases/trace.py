"""The nodes from which a fluid's saturation tables are fitted.

Bubble and dew lines are followed in the log density ratio, ln(rho'/rho''). Fixing it rules out the
trivial solution, and both lines are smooth in it right through the critical point.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, kernel, scratch, section
from stdprops.engine.eos.mixture import fractions
from stdprops.engine.layout import LANES, in_fluid, in_mixture
from stdprops.engine.layout.in_split import LOG_T
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.numerics.elementary import log_lanes
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    lane,
    row,
    set_row,
    where_positive,
    with_lane,
)
from stdprops.engine.phases.equilibrium import equilibrium
from stdprops.engine.phases.saturation import look_up
from stdprops.engine.phases.state import Pair

# By corresponding states, a log density ratio of one lies near these reduced values.
START_T = 0.98
# A wide glide's critical point lies well off its reducing state.
OTHER_START_T = (1.0, 1.02, 0.96, 1.05)
START_LIQUID = 1.48
LONGEST_STRIDE = 0.25
SHORTEST_STRIDE = 0.01


@kernel
def trace(
    fluid: Pointer,
    quality: float,
    log_rho_ratios: Pointer,
    count: int,
    T_stop: float,
    nodes: Pointer,
) -> int:
    """Walk from a ratio of e through `log_rho_ratios`, until a node is colder than `T_stop`.

    Each node receives a row of its line and a row of its ln K. Returns how many were found.
    """
    overall = row(section(fluid, in_fluid.MIXTURE), in_mixture.FRACTIONS)
    zero = filled(0.0)
    c = overall * (START_LIQUID / fluid[in_fluid.V_REDUCING])
    log_c = log_lanes(where_positive(overall, c, filled(1.0)))
    liquid = with_lane(log_c, LOG_T, math.log(START_T * fluid[in_fluid.T_REDUCING]))
    vapour = with_lane(log_c - 1.0, LOG_T, quality)
    liquid_slope = vapour_slope = zero
    split = scratch(2)
    log_rho_ratio, stride, found, started = 1.0, 0.0, 0, False
    restarts = 0
    while found < count:
        set_row(split, 0, liquid + stride * liquid_slope)
        set_row(split, 1, vapour + stride * vapour_slope)
        state = equilibrium(
            fluid, Pair(codes.LOG_RHO_RATIO, log_rho_ratio, codes.QUALITY, quality), split
        )
        if state.status != codes.OK:
            if not started and restarts < len(OTHER_START_T):
                T = OTHER_START_T[restarts] * fluid[in_fluid.T_REDUCING]
                liquid, restarts = with_lane(liquid, LOG_T, math.log(T)), restarts + 1
            elif abs(stride) > SHORTEST_STRIDE:
                stride *= 0.5
                log_rho_ratio -= stride
            else:
                break
            continue
        if started and abs(stride) > 1e-6:
            liquid_slope = (row(split, 0) - liquid) / stride
            vapour_slope = (row(split, 1) - vapour) / stride
        liquid, vapour, started = row(split, 0), row(split, 1), True
        if log_rho_ratio == log_rho_ratios[found]:
            node = advance(nodes, 2 * LANES * found)
            set_row(node, 0, zero)
            node[0], node[1], node[2] = state.T, math.log(state.p), math.log(state.rho)
            node[3], node[4] = state.h, state.s
            ratios = fractions(fluid, vapour)[0] / fractions(fluid, liquid)[0]
            set_row(node, 1, log_lanes(where_positive(overall, ratios, filled(1.0))))
            found += 1
            if state.T < T_stop or found == count:
                break
        reach = LONGEST_STRIDE * min(log_rho_ratio, 1.0)
        following = min(max(log_rho_ratios[found], log_rho_ratio - reach), log_rho_ratio + reach)
        log_rho_ratio, stride = following, following - log_rho_ratio
    return found


@kernel
def _envelope(fluid: Pointer, position: float) -> Lanes:
    """The bubble line at a positive log density ratio, and the dew line at a negative one."""
    line = in_fluid.BUBBLE_LINE if position >= 0.0 else in_fluid.DEW_LINE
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
