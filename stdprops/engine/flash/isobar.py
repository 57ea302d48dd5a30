"""Where Newton's method starts at a given pressure and a given rho, s, h or u."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, section
from stdprops.engine.flash import record as at
from stdprops.engine.flash.initial_guess import guess
from stdprops.engine.layout import LANES, in_fluid, in_guesses
from stdprops.engine.numerics.lanes import Lanes, row, set_row
from stdprops.engine.phases.saturation import (
    WIDEST_EDGE,
    between,
    edge_row_at_pressure,
    edges_of_pressure,
    rough_edge_row,
    share_of,
)
from stdprops.engine.phases.state import Pair, State, value_of

# Above the envelope, Newton's method starts from the edges at this part of its top pressure.
START_BELOW_TOP = 0.9


@inlined
def locate_isobar(fluid: Pointer, p: float, record: Pointer) -> None:
    """Keep this pressure, or the nearest at which the dome has edges."""
    top = fluid[in_fluid.P_TOP]
    record[at.P] = max(p, fluid[in_fluid.P_FLOOR]) if p < top else START_BELOW_TOP * top
    record[at.DEPTH] = math.log(top / record[at.P])


@inlined
def keep_edges_of_isobar(fluid: Pointer, record: Pointer) -> None:
    set_row(record, at.EDGES, edge_row_at_pressure(fluid, record[at.P], record[at.DEPTH]))


@inlined
def is_in_dome(fluid: Pointer, pair: Pair, record: Pointer) -> bool:
    """Keeps the state's share of the way between the edges."""
    share = pair.second
    if not codes.is_quality(pair.second_kind):
        dense, light = edges_of_pressure(row(record, at.EDGES), record[at.P])
        share = share_of(fluid, dense, light, pair.second_kind, pair.second)
    record[at.QUALITY] = share
    return (record[at.P] == pair.first) & (share >= 0.0) & (share <= 1.0)


@inlined
def _edge_values(edges: Lanes, p: float, kind: int) -> tuple[float, float]:
    dense, light = edges_of_pressure(edges, p)
    return value_of(dense, kind), value_of(light, kind)


@inlined
def is_clearly_outside(fluid: Pointer, pair: Pair, record: Pointer) -> bool:
    """True of nearly every s, h or u that `is_in_dome` rejects, and of none that it accepts."""
    kind, target, p = pair.second_kind, pair.second, record[at.P]
    if not codes.is_s_h_or_u(kind):
        return False
    # The branch that is hard to predict goes by rough edges, so a wrong prediction ends early.
    low, high = _edge_values(rough_edge_row(fluid, p), p, kind)
    if (target - low) * (target - high) < 0.0:
        return False
    low, high = _edge_values(row(record, at.EDGES), p, kind)
    width = WIDEST_EDGE * fluid[in_fluid.GAS_CONSTANT]
    if kind != codes.ENTROPY:
        width *= fluid[in_fluid.T_TOP]
    return (max(low - target, target - high) > 2.0 * width) & (low < high)


@inlined
def store_in_dome(record: Pointer) -> None:
    dense, light = edges_of_pressure(row(record, at.EDGES), record[at.P])
    at.store(record, between(dense, light, record[at.QUALITY]))


@inlined
def _nearer_edge(pair: Pair, record: Pointer) -> State:
    """Chosen by its address: a branch here would often be mispredicted."""
    kind, p = pair.second_kind, record[at.P]
    if kind == codes.DENSITY:
        side = int(not record[at.QUALITY] < 0.5)
    else:
        # The same, without the share, which a state that is clearly outside does not have.
        low, high = _edge_values(row(record, at.EDGES), p, kind)
        side = int(2.0 * pair.second - low >= high)
    edge = advance(record, at.EDGES * LANES + side * (LANES // 2))
    rho = edge[1] * (p * side + (1 - side))
    return State(codes.OK, edge[0], p, rho, edge[2], edge[3], float(side))


@inlined
def start_on_isobar(fluid: Pointer, pair: Pair, record: Pointer) -> None:
    """For a state outside the dome."""
    p, depth, target = pair.first, record[at.DEPTH], pair.second
    if fluid[in_fluid.GUESS_KIND] == pair.second_kind:
        low, high = _edge_values(row(record, at.EDGES), record[at.P], pair.second_kind)
        if record[at.P] != p:
            depth = math.log(fluid[in_fluid.P_TOP] / p)
        if depth <= 0.0:
            low = high = section(fluid, in_fluid.INITIAL_GUESSES)[in_guesses.RIDGE]
        is_light = target > high
        rho, T = guess(fluid, depth, is_light, max(low - target, target - high))
        if rho > 0.0 and T > 0.0:
            record[at.T], record[at.RHO] = T, rho * p if is_light else rho
            return
    start = _nearer_edge(pair, record)
    record[at.T], record[at.RHO] = start.T, start.rho * min(p / start.p, 1.0)
