"""T, p or density with a quality, so near a mixture's critical point that Newton's method fails.

A line of quality Q runs smoothly on into that of 1 - Q, at a negative log density ratio and with
the phases exchanged. A polynomial through three states of each bridges the gap.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch
from stdprops.engine.eos.mixture import fractions
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.numerics.lanes import Lanes, filled, lane, row, set_row
from stdprops.engine.phases.branch import is_liquid_at
from stdprops.engine.phases.quality_line import anchor, follow, log_rho_ratio_of
from stdprops.engine.phases.splitting import proven, set_split
from stdprops.engine.phases.state import Pair, State, failure
from stdprops.engine.phases.tangent_plane import squared_distance

# In log density ratio. The nodes lie at up to three times this, on either side.
SPACING = 0.025
FARTHEST_PHASES = 0.025  # in ln c, at the inner nodes
PLACES = (3.0, 2.0, 1.0, -3.0, -2.0, -1.0)
NODE_ROWS = 18
STEPS = 16
# In ln rho: how well the critical density itself is known.
CRITICAL_SLACK = 1e-6
# In ln rho and ln p: nodes with a larger third difference lie on two unconnected lines.
ROUGHNESS = 5e-3
LIQUID, VAPOUR, WHOLE = range(3)
T, P, LOG_RHO, H, S, QUALITY = range(6)


@kernel
def _between(nodes: Pointer, part: int, place: float) -> Lanes:
    value: Lanes = filled(0.0)
    for i in range(len(PLACES)):
        weight = 1.0
        for j in range(len(PLACES)):
            if j != i:
                weight *= (place - PLACES[j]) / (PLACES[i] - PLACES[j])
        value = value + weight * row(nodes, 3 * i + part)
    return value


@inlined
def _is_one_line(fluid: Pointer, nodes: Pointer) -> bool:
    """And whether its phases meet, as they do not where only their densities are equal.

    `nodes` begin at the second place.
    """
    x = fractions(fluid, row(nodes, LIQUID))[0]
    outer = squared_distance(x, row(nodes, LIQUID), row(nodes, VAPOUR))
    if not outer > 3.0 * squared_distance(x, row(nodes, 3 + LIQUID), row(nodes, 3 + VAPOUR)):
        return False
    far, near = row(nodes, WHOLE) - row(nodes, 9 + WHOLE), row(nodes, 3 + WHOLE)
    third = far - 2.0 * (near - row(nodes, 12 + WHOLE))
    roughness: float = max(abs(lane(third, LOG_RHO)), abs(lane(third, P)) / lane(near, P))
    return roughness < ROUGHNESS


@kernel
def _root(nodes: Pointer, pair: Pair) -> float:
    """The place farthest from the critical point, or NaN. T, P and LOG_RHO are at their codes."""
    kind = pair.first_kind
    goal = math.log(pair.first) if kind == codes.DENSITY else pair.first
    outer, f_outer = 1.0, lane(_between(nodes, WHOLE, 1.0), kind) - goal
    for step in range(1, STEPS + 1):
        inner = 1.0 - step / STEPS
        f_inner = lane(_between(nodes, WHOLE, inner), kind) - goal
        if f_inner * f_outer < 0.0:
            bracket = open_bracket(inner, f_inner, outer, f_outer)
            for _ in range(MAX_STEPS):
                f = lane(_between(nodes, WHOLE, bracket.trial), kind) - goal
                bracket = narrow(bracket, f, 1e-13)
                if bracket.closed:
                    break
            return bracket.newest
        outer, f_outer = inner, f_inner
    return 0.0 if kind == codes.DENSITY and abs(f_outer) <= CRITICAL_SLACK else math.nan


@inlined
def _is_stable(fluid: Pointer, state: State, split: Pointer) -> bool:
    """A third phase may hide the whole critical region."""
    copy = scratch(2)
    set_row(copy, 0, row(split, 0))
    set_row(copy, 1, row(split, 1))
    pair = Pair(codes.LOG_RHO_RATIO, log_rho_ratio_of(fluid, split), codes.QUALITY, state.quality)
    return proven(fluid, pair, state, copy, scratch(1)).status == codes.OK


@inlined
def _spacing(fluid: Pointer, pair: Pair, split: Pointer) -> float:
    """Less where the phases differ more in composition than in density."""
    if not anchor(fluid, pair.second_kind, pair.second, split):
        return SPACING
    if follow(fluid, SPACING, pair.second_kind, pair.second, split).status != codes.OK:
        return SPACING
    x = fractions(fluid, row(split, 0))[0]
    distance = math.sqrt(squared_distance(x, row(split, 0), row(split, 1)))
    return SPACING * min(FARTHEST_PHASES / distance, 1.0)


@kernel
def beside_critical_point(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    nodes, spacing = scratch(NODE_ROWS), _spacing(fluid, pair, split)
    for i in range(len(PLACES)):
        is_mirrored = PLACES[i] < 0.0
        quality = 1.0 - pair.second if is_mirrored else pair.second
        if i % 3 == 0 and not anchor(fluid, pair.second_kind, quality, split):
            return failure(codes.NOT_CONVERGED)
        state = follow(fluid, spacing * abs(PLACES[i]), pair.second_kind, quality, split)
        if state.status != codes.OK:
            return state
        if (
            i == 1
            and fluid[in_fluid.T_IMMISCIBLE] > state.T
            and not _is_stable(fluid, state, split)
        ):
            return failure(codes.TWO_LIQUIDS)
        set_row(nodes, 3 * i + LIQUID, row(split, int(is_mirrored)))
        set_row(nodes, 3 * i + VAPOUR, row(split, 1 - int(is_mirrored)))
        set_row(nodes, 3 * i + WHOLE, filled(0.0))
        whole = advance(nodes, (3 * i + WHOLE) * LANES)
        whole[T], whole[P], whole[H], whole[S] = state.T, state.p, state.h, state.s
        whole[LOG_RHO] = math.log(state.rho)
        whole[QUALITY] = 1.0 - state.quality if is_mirrored else state.quality
    if not _is_one_line(fluid, advance(nodes, 3 * LANES)):
        return failure(codes.NOT_CONVERGED)
    place = _root(nodes, pair)
    if math.isnan(place):
        return failure(codes.NOT_CONVERGED)
    found = _between(nodes, WHOLE, place)
    quality = pair.second
    if pair.second_kind != codes.QUALITY and 0.0 < quality < 1.0:
        quality = lane(found, QUALITY)
    liquid, vapour = _between(nodes, LIQUID, place), _between(nodes, VAPOUR, place)
    y, rho_vapour = fractions(fluid, vapour)
    T_reducing, volume = reducing_state(fluid, y)
    if is_liquid_at(T_reducing / lane(found, T), rho_vapour * volume):
        return failure(codes.TWO_LIQUIDS)
    set_split(split, liquid, vapour, lane(found, T), quality)
    h, s = lane(found, H), lane(found, S)
    rho = pair.first if pair.first_kind == codes.DENSITY else math.exp(lane(found, LOG_RHO))
    return State(codes.OK, lane(found, T), lane(found, P), rho, h, s, quality)
