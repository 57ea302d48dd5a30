"""The edges of the two-phase region, read from a fluid's tables, and the lever rule between them.

The lever rule is exact for a pure fluid. For a blend it is exact at both edges, so it tells
inside from outside, and inside it is the starting guess of `glide`.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, integer_at, kernel, section
from stdprops.engine.eos.kinds import has_glide
from stdprops.engine.layout import LANES, in_fluid, in_table
from stdprops.engine.layout.in_table import BUCKETS, PIECE_SIZE
from stdprops.engine.numerics.elementary import exp_lanes, least_log_ratio
from stdprops.engine.numerics.lanes import Lanes, lane, row
from stdprops.engine.phases.state import State, value_of

# A state this close to an edge is on it: in units of p, rho, R or RT. The tables are closer still.
EDGE_WIDTH = 1e-10
LIQUID_DENSITY_WIDTH = 1e-12
# In pressure, across a blend's glide or near the critical point, where it moves the density far.
NARROW_EDGE_WIDTH = 1e-12
# In the cold a trace of vapour swells the liquid. It is never dropped if it does so by this much.
SWELLING = 5e-5
# Unless it is within the error of the tables, in R or RT: at a micropascal, that alone would.
TABLE_ERROR = 1e-12
NEAR_CRITICAL_RATIO = 0.6
WIDEST_EDGE = 1e-7


@inlined
def polynomial(powers: Pointer, u: float) -> Lanes:
    """Of twelve rows, by Estrin's scheme."""
    u2 = u * u
    u4 = u2 * u2
    low = (row(powers, 0) + u * row(powers, 1)) + u2 * (row(powers, 2) + u * row(powers, 3))
    middle = (row(powers, 4) + u * row(powers, 5)) + u2 * (row(powers, 6) + u * row(powers, 7))
    high = (row(powers, 8) + u * row(powers, 9)) + u2 * (row(powers, 10) + u * row(powers, 11))
    values: Lanes = low + u4 * (middle + u4 * high)
    return values


@inlined
def _bucket(table: Pointer, least_square: float) -> Pointer:
    place = min(max(int(least_square * table[0]), 0), BUCKETS - 1)
    bucket: Pointer = advance(table, LANES + 2 * place)
    return bucket


@inlined
def piece_of(table: Pointer, square: float, least_square: float) -> Pointer:
    """Buckets go by a lower bound of the square of `x`, which is known long before `x` is."""
    bucket = _bucket(table, least_square)
    # A bucket often spans two pieces, and a branch between them would be mispredicted.
    piece = advance(table, integer_at(bucket, 0) + int(square > bucket[1]) * PIECE_SIZE)
    while square > piece[0]:
        piece = advance(piece, PIECE_SIZE)
    found: Pointer = piece
    return found


@inlined
def _look_up(table: Pointer, x: float, square: float, least_square: float) -> Lanes:
    piece = piece_of(table, square, least_square)
    return polynomial(advance(piece, LANES), (x - piece[1]) * piece[2])


@kernel
def look_up(table: Pointer, x: float) -> Lanes:
    return _look_up(table, x, x * x, x * x)


@inlined
def edge_row_at_temperature(fluid: Pointer, T: float) -> Lanes:
    depth = max((fluid[in_fluid.T_TOP] - T) * fluid[in_fluid.PER_T_TOP], 0.0)
    return _look_up(section(fluid, in_fluid.EDGES_BY_TEMPERATURE), math.sqrt(depth), depth, depth)


@inlined
def edges_of_temperature(at: Lanes, T: float) -> tuple[State, State]:
    return (
        State(codes.OK, T, lane(at, 0), lane(at, 1), lane(at, 2), lane(at, 3), 0.0),
        State(codes.OK, T, lane(at, 4), lane(at, 5), lane(at, 6), lane(at, 7), 1.0),
    )


@inlined
def edges_at_temperature(fluid: Pointer, T: float) -> tuple[State, State]:
    """The dense and the light edge. Below the critical temperature: bubble and dew point."""
    return edges_of_temperature(edge_row_at_temperature(fluid, T), T)


@inlined
def is_clear_of_dome(fluid: Pointer, T: float, rho: float) -> bool:
    """True of most single-phase states, for far less than the edges cost."""
    bounds = section(fluid, in_fluid.DENSITY_BOUNDS)
    step = min(max(int((fluid[in_fluid.T_TOP] - T) * bounds[0]), 0), in_table.BOUND_STEPS - 1)
    return (rho - bounds[LANES + 2 * step]) * (rho - bounds[LANES + 2 * step + 1]) > 0.0


@inlined
def edge_row_at_pressure(fluid: Pointer, p: float, depth: float) -> Lanes:
    """`depth` is ln(p_top/p)."""
    least = least_log_ratio(fluid[in_fluid.P_TOP], p)
    return _look_up(section(fluid, in_fluid.EDGES_BY_PRESSURE), math.sqrt(depth), depth, least)


@inlined
def rough_edge_row(fluid: Pointer, p: float) -> Lanes:
    """The edges at some pressure near `p`, which need no logarithm and no polynomial."""
    table = section(fluid, in_fluid.EDGES_BY_PRESSURE)
    bucket = _bucket(table, least_log_ratio(fluid[in_fluid.P_TOP], p))
    middle: Lanes = row(advance(table, integer_at(bucket, 0)), 1)
    return middle


@inlined
def edges_of_pressure(at: Lanes, p: float) -> tuple[State, State]:
    return (
        State(codes.OK, lane(at, 0), p, lane(at, 1), lane(at, 2), lane(at, 3), 0.0),
        State(codes.OK, lane(at, 4), p, lane(at, 5) * p, lane(at, 6), lane(at, 7), 1.0),
    )


@inlined
def edges_at_pressure(fluid: Pointer, p: float) -> tuple[State, State]:
    depth = max(math.log(fluid[in_fluid.P_TOP] / p), 0.0)
    return edges_of_pressure(edge_row_at_pressure(fluid, p, depth), p)


@kernel
def edges_at_log_rho_ratio(fluid: Pointer, log_rho_ratio: float) -> tuple[State, State]:
    """The bubble and the dew point whose phases have the density ratio exp(log_rho_ratio)."""
    b = look_up(section(fluid, in_fluid.BUBBLE_LINE), log_rho_ratio)
    d = look_up(section(fluid, in_fluid.DEW_LINE), log_rho_ratio)
    exp_b, exp_d = exp_lanes(b), exp_lanes(d)
    return (
        State(codes.OK, lane(b, 0), lane(exp_b, 1), lane(exp_b, 2), lane(b, 3), lane(b, 4), 0.0),
        State(codes.OK, lane(d, 0), lane(exp_d, 1), lane(exp_d, 2), lane(d, 3), lane(d, 4), 1.0),
    )


@inlined
def between(dense: State, light: State, share: float) -> State:
    """The lever rule, with `share` of the light edge."""
    if share == 0.0:
        return dense
    if share == 1.0:
        return light
    return State(
        codes.OK,
        dense.T + share * (light.T - dense.T),
        dense.p + share * (light.p - dense.p),
        dense.rho * light.rho / (light.rho + share * (dense.rho - light.rho)),
        dense.h + share * (light.h - dense.h),
        dense.s + share * (light.s - dense.s),
        share,
    )


@inlined
def share_of(fluid: Pointer, dense: State, light: State, kind: int, target: float) -> float:
    """Where `target` lies between the edges: below 0 on the dense side, above 1 on the light."""
    low, high = value_of(dense, kind), value_of(light, kind)
    near_critical = light.rho > NEAR_CRITICAL_RATIO * dense.rho
    width, liquid_width = EDGE_WIDTH, LIQUID_DENSITY_WIDTH
    if kind == codes.PRESSURE:
        if near_critical or has_glide(fluid):
            width = NARROW_EDGE_WIDTH
        low, high, target = -low, -high, -target
    elif near_critical:
        # Here the last digits of T or p move an edge far.
        gap = (1.0 - light.rho / dense.rho) / (1.0 - NEAR_CRITICAL_RATIO)
        width = liquid_width = min(EDGE_WIDTH / (gap * gap * gap), WIDEST_EDGE)
    if kind == codes.DENSITY:
        if abs(target - low) <= liquid_width * target:
            return 0.0
        if abs(target - high) <= width * target:
            return 1.0
        return high * (low - target) / (target * abs(low - high))
    if kind == codes.PRESSURE:
        width *= -target
    else:
        width *= fluid[in_fluid.GAS_CONSTANT] * (1.0 if kind == codes.ENTROPY else dense.T)
    span = max(abs(high - low), width)
    is_noise = kind != codes.PRESSURE and target - low <= width * (TABLE_ERROR / EDGE_WIDTH)
    is_slight = (target - low) * dense.rho <= SWELLING * light.rho * span
    if abs(target - low) <= width and (is_noise or is_slight):
        return 0.0
    # Beside an azeotrope, the last digits of the pressure span much of the glide.
    if abs(target - high) <= width and high - target <= SWELLING * span:
        return 1.0
    return (target - low) / span
