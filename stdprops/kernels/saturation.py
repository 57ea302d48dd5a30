"""The edges of the two-phase region, read from a fluid's tables, and the lever rule between them.

The lever rule is exact for a pure fluid. For a blend it is exact at both edges, so it tells
inside from outside, and inside it is the starting guess of `glide`.
"""

import math

from stdprops.kernels import codes, layout
from stdprops.kernels.elementary import exp_lanes
from stdprops.kernels.jit import Pointer, advance, inlined, kernel, section
from stdprops.kernels.lanes import Lanes, lane, row
from stdprops.kernels.layout import BUCKETS, COEFFICIENTS, LANES, PIECE_SIZE
from stdprops.kernels.state import State, value_of

# A state this close to an edge is on it: in units of p, rho, R or RT. The tables are closer still.
EDGE_WIDTH = 1e-10
LIQUID_DENSITY_WIDTH = 1e-12
# In pressure, across a blend's glide or near the critical point, where it moves the density far.
NARROW_EDGE_WIDTH = 1e-12
# In the cold a trace of vapour swells the liquid. It is never dropped if it does so by this much.
SWELLING = 5e-5
NEAR_CRITICAL_RATIO = 0.6
WIDEST_EDGE = 1e-7


@kernel
def look_up(table: Pointer, x: float) -> Lanes:
    bucket = min(max(int(x * table[0]), 0), BUCKETS - 1)
    piece = advance(table, int(table[LANES + bucket]))
    while x > piece[0]:
        piece = advance(piece, PIECE_SIZE)
    u = (x - piece[1]) * piece[2]
    u2 = u * u
    even, odd = row(piece, COEFFICIENTS - 1), row(piece, COEFFICIENTS)
    for power in range(COEFFICIENTS - 4, -1, -2):
        even = even * u2 + row(piece, power + 1)
        odd = odd * u2 + row(piece, power + 2)
    values: Lanes = even + odd * u
    return values


@inlined
def edges_at_temperature(fluid: Pointer, T: float) -> tuple[State, State]:
    """The dense and the light edge. Below the critical temperature: bubble and dew point."""
    x = math.sqrt(max(1.0 - T / fluid[layout.T_TOP], 0.0))
    at = look_up(section(fluid, layout.EDGES_BY_TEMPERATURE), x)
    power = exp_lanes(at)
    return (
        State(codes.OK, T, lane(power, 0), lane(power, 1), lane(at, 2), lane(at, 3), 0.0),
        State(codes.OK, T, lane(power, 4), lane(power, 5), lane(at, 6), lane(at, 7), 1.0),
    )


@inlined
def edges_at_pressure(fluid: Pointer, p: float) -> tuple[State, State]:
    x = math.sqrt(max(math.log(fluid[layout.P_TOP] / p), 0.0))
    at = look_up(section(fluid, layout.EDGES_BY_PRESSURE), x)
    power = exp_lanes(at)
    return (
        State(codes.OK, lane(at, 0), p, lane(power, 1), lane(at, 2), lane(at, 3), 0.0),
        State(codes.OK, lane(at, 4), p, lane(power, 5), lane(at, 6), lane(at, 7), 1.0),
    )


@kernel
def edges_at_spread(fluid: Pointer, spread: float) -> tuple[State, State]:
    """The bubble and the dew point whose phases have the density ratio exp(spread)."""
    b = look_up(section(fluid, layout.BUBBLE_LINE), spread)
    d = look_up(section(fluid, layout.DEW_LINE), spread)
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
        if near_critical or fluid[layout.COMPONENTS] > 1.0:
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
        width *= fluid[layout.GAS_CONSTANT] * (1.0 if kind == codes.ENTROPY else dense.T)
    span = max(abs(high - low), width)
    if abs(target - low) <= width and (target - low) * dense.rho <= SWELLING * light.rho * span:
        return 0.0
    if abs(target - high) <= width:
        return 1.0
    return (target - low) / span
