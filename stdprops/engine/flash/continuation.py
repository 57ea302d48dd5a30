"""T, p or density with a quality, on a line whose density ratio turns back.

Each step fixes whichever quantity changed most in the last one, as in Michelsen's tracing of
envelopes (Fluid Phase Equilib. 4, 1980, 1), and so passes any turning point.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch
from stdprops.engine.eos.mixture import fractions, log_fractions
from stdprops.engine.layout import in_fluid, in_split
from stdprops.engine.numerics.lanes import Lanes, filled, lane, row, set_row, with_lane
from stdprops.engine.phases.equilibrium import equilibrium
from stdprops.engine.phases.quality_line import (
    NEAR_CRITICAL,
    anchor,
    critical_point_for,
    log_rho_ratio_of,
    unless_two_liquids,
)
from stdprops.engine.phases.splitting import proven, set_split
from stdprops.engine.phases.state import Pair, State, failure, is_below
from stdprops.engine.phases.tangent_plane import squared_distance

# The quantities that a step may fix, and how much a change of each one's logarithm counts.
KINDS = (codes.TEMPERATURE, codes.PRESSURE, codes.DENSITY, codes.LOG_RHO_RATIO)
WEIGHTS = (5.0, 0.5, 1.0, 1.0)
FIRST_STRIDE = 1e-3
# In those weighted logarithms. A stride is also less than a share of the phases' distance in ln c,
# so that it never crosses the critical point.
LONGEST_STRIDE = 0.5
SHORTEST_STRIDE = 1e-5
DISTANCE_SHARE = 0.2
NEAREST_PHASES = 0.004
# In strides: how far a step may land from its tangent, and how far it aims past a root.
MOST_BEND = 0.25
OVERSHOOT = 1.2
MOST_STRIDES = 600
HIGHEST_PRESSURE = 2e9


@inlined
def _place(fluid: Pointer, state: State, split: Pointer) -> Lanes:
    """A lane for the logarithm of each of KINDS. The first three are at their codes."""
    place = with_lane(with_lane(filled(0.0), 0, math.log(state.T)), 1, math.log(state.p))
    place = with_lane(place, 2, math.log(state.rho))
    whole: Lanes = with_lane(place, 3, log_rho_ratio_of(fluid, split))
    return whole


@kernel
def _fastest(change: Lanes) -> tuple[int, float]:
    """Which of KINDS changes most, and by how much."""
    fastest, most = 0, 0.0
    for i in range(len(KINDS)):
        if WEIGHTS[i] * abs(lane(change, i)) > most:
            fastest, most = i, WEIGHTS[i] * abs(lane(change, i))
    return fastest, most


@kernel
def _walk(fluid: Pointer, pair: Pair, start: State, sign: float, split: Pointer) -> State:
    """From `start`, at first towards the `sign` of T, to the first stable root."""
    liquid, vapour, here = row(split, 0), row(split, 1), _place(fluid, start, split)
    liquid_slope = vapour_slope = filled(0.0)
    slope, stride = with_lane(filled(0.0), 0, sign / WEIGHTS[0]), FIRST_STRIDE
    goal, rival, status = math.log(pair.first), scratch(1), codes.NO_SATURATION
    for _ in range(MOST_STRIDES):
        distance = math.sqrt(squared_distance(fractions(fluid, liquid)[0], liquid, vapour))
        gap = goal - lane(here, pair.first_kind)
        ahead = gap / lane(slope, pair.first_kind)
        if distance < NEAREST_PHASES:
            return failure(codes.NOT_CONVERGED if 0.0 < ahead < 2.0 * distance else status)
        if ahead > 0.0:
            stride = min(stride, OVERSHOOT * ahead + FIRST_STRIDE)
        stride, fixed = min(stride, DISTANCE_SHARE * distance, LONGEST_STRIDE), _fastest(slope)[0]
        value = lane(here + stride * slope, fixed)
        value = value if KINDS[fixed] == codes.LOG_RHO_RATIO else math.exp(value)
        set_row(split, 0, liquid + stride * liquid_slope)
        set_row(split, 1, vapour + stride * vapour_slope)
        state = equilibrium(fluid, Pair(KINDS[fixed], value, pair.second_kind, pair.second), split)
        change = _place(fluid, state, split) - here if state.p > 0.0 else filled(math.inf)
        length = _fastest(change)[1]
        is_first = lane(liquid_slope, in_split.LOG_T) == 0.0
        miss = _fastest(change - stride * slope)[1]
        if not miss < (DISTANCE_SHARE * distance if is_first else MOST_BEND * stride):
            stride *= 0.3
            if stride < SHORTEST_STRIDE:
                break
            continue
        liquid_step, vapour_step = row(split, 0) - liquid, row(split, 1) - vapour
        share = gap / lane(change, pair.first_kind)
        if 0.0 <= share <= 1.0:
            set_row(split, 0, liquid + share * liquid_step)
            set_row(split, 1, vapour + share * vapour_step)
            root = proven(fluid, pair, equilibrium(fluid, pair, split), split, rival)
            root = unless_two_liquids(fluid, root, split)
            if root.status == codes.OK:
                return (
                    failure(codes.TOO_COLD) if is_below(fluid, in_fluid.T_LIQUID, root.T) else root
                )
            status = codes.TWO_LIQUIDS if root.status == codes.UNSTABLE else root.status
        if is_below(fluid, in_fluid.T_LIQUID, state.T) or state.p > HIGHEST_PRESSURE:
            return failure(status)
        liquid, vapour, here = liquid + liquid_step, vapour + vapour_step, here + change
        liquid_slope, vapour_slope = liquid_step / length, vapour_step / length
        slope, stride = change / length, 2.0 * stride
    return failure(codes.NOT_CONVERGED if status == codes.NO_SATURATION else status)


@kernel
def _both_ways(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """The root nearest to `split`, on the likelier side of it first."""
    T = math.exp(split[in_split.LOG_T])
    start = equilibrium(fluid, Pair(codes.TEMPERATURE, T, pair.second_kind, pair.second), split)
    if not start.p > 0.0:
        return failure(codes.NOT_CONVERGED)
    liquid, vapour = row(split, 0), row(split, 1)
    is_warmer = math.log(pair.first) > lane(_place(fluid, start, split), pair.first_kind)
    is_warmer ^= pair.first_kind == codes.DENSITY and pair.second == 0.0
    first = _walk(fluid, pair, start, 1.0 if is_warmer else -1.0, split)
    if first.status == codes.OK:
        return first
    set_row(split, 0, liquid)
    set_row(split, 1, vapour)
    second = _walk(fluid, pair, start, -1.0 if is_warmer else 1.0, split)
    return second if second.status == codes.OK else first


@kernel
def by_continuation(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """From the line's anchor, and then from its critical end, which a third phase may cut off."""
    state = failure(codes.NOT_CONVERGED)
    if anchor(fluid, pair.second_kind, pair.second, split):
        state = _both_ways(fluid, pair, split)
    if state.status == codes.OK:
        return state
    T, _, rho = critical_point_for(fluid, math.inf, math.inf)
    log_c = log_fractions(fluid) + math.log(rho)
    set_split(split, log_c + 0.5 * NEAR_CRITICAL, log_c - 0.5 * NEAR_CRITICAL, T, pair.second)
    near = Pair(codes.LOG_RHO_RATIO, NEAR_CRITICAL, pair.second_kind, pair.second)
    if equilibrium(fluid, near, split).status != codes.OK:
        return state
    other = _both_ways(fluid, pair, split)
    return other if other.status == codes.OK else state
