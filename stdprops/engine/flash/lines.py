"""The lines that `scan` searches: the state at a place on one, and where to sample it."""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch
from stdprops.engine.flash.isotherm import at_temperature
from stdprops.engine.flash.mixture_search import with_temperature_or_pressure
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.phases.glide import at_log_rho_ratio
from stdprops.engine.phases.quality_line import (
    anchor,
    at_quality,
    follow,
    log_rho_ratio_of,
    unless_two_liquids,
)
from stdprops.engine.phases.saturation import edges_at_temperature
from stdprops.engine.phases.solid import most_vapour_pressure
from stdprops.engine.phases.splitting import proven
from stdprops.engine.phases.state import Pair, State, failure, is_below, value_of

SAMPLES = 32
GAS_SAMPLES = 16
# Near an inversion temperature, the line turns in the dilute gas.
DILUTE_SAMPLES = 8
TURNING_SAMPLES = 77
# A node this close to an end shows which way the line leaves it.
BESIDE = 1e-6
# In units of the critical density and of rho_max.
LEAST_DENSITY = 1e-16
MOST_DENSITY = 1.3
# Without tables, a line of one quality is followed to this log density ratio.
NEAREST_TO_CRITICAL = 0.002
COLD_STRIDES = 100
# A root misses its target by less than this, relative to T, p, rho, or this many J/(mol K).
JUMP = 1e-6
SIZE_OF_ENTROPY = 30.0


class Line(NamedTuple):
    fluid: Pointer
    pair: Pair
    on_tables: bool
    split: Pointer
    """Without tables it stays on a line of one quality, and each probe starts from it."""


@kernel
def probe(line: Line, place: float) -> tuple[State, float]:
    """`place` is the log density ratio on a line of one quality, and -ln rho on an isotherm."""
    fluid, pair, on_tables, split = line
    if not codes.is_quality(pair.second_kind):
        if on_tables:
            state = at_temperature(fluid, pair.first, codes.DENSITY, math.exp(-place), True)
        else:
            given = Pair(codes.TEMPERATURE, pair.first, codes.DENSITY, math.exp(-place))
            state = with_temperature_or_pressure(fluid, given, split)
        return state, value_of(state, pair.second_kind) - pair.second
    if on_tables:
        state = at_log_rho_ratio(fluid, place, pair.second_kind, pair.second, split)
    else:
        state = follow(fluid, max(place, NEAREST_TO_CRITICAL), pair.second_kind, pair.second, split)
    value = value_of(state, pair.first_kind)
    if pair.first_kind == codes.PRESSURE or pair.first_kind == codes.DENSITY:
        return state, math.log(value / pair.first)
    return state, value - pair.first


@kernel
def stable_root(line: Line, place: float) -> State:
    state, mismatch = probe(line, place)
    if line.on_tables or state.status != codes.OK:
        return state
    # Where a third phase breaks the line, a bracket closes on the jump.
    is_isotherm = not codes.is_quality(line.pair.second_kind)
    kind = line.pair.second_kind if is_isotherm else line.pair.first_kind
    size = 1.0 if kind in (codes.PRESSURE, codes.DENSITY, codes.ENTROPY) else state.T
    if abs(mismatch) > JUMP * size * (1.0 if codes.is_T_p_or_rho(kind) else SIZE_OF_ENTROPY):
        return failure(codes.NOT_CONVERGED)
    if is_isotherm:
        return state
    here = Pair(
        codes.LOG_RHO_RATIO,
        max(place, NEAREST_TO_CRITICAL),
        line.pair.second_kind,
        line.pair.second,
    )
    state = proven(line.fluid, here, state, line.split, scratch(1))
    state = unless_two_liquids(line.fluid, state, line.split)
    return failure(codes.TWO_LIQUIDS) if state.status == codes.UNSTABLE else state


@inlined
def _coldest_log_rho_ratio(line: Line, coldest: float) -> float:
    """NaN if the line is not found."""
    fluid, pair, on_tables, split = line
    if on_tables:
        bracket = open_bracket(0.0, math.inf, fluid[in_fluid.MAX_LOG_RHO_RATIO], -math.inf)
    else:
        if not anchor(fluid, pair.second_kind, pair.second, split):
            return math.nan
        end, T = log_rho_ratio_of(fluid, split), math.inf
        for _ in range(COLD_STRIDES):
            T = probe(line, 1.1 * end)[0].T
            end = log_rho_ratio_of(fluid, split)
            if not coldest < T:
                break
        if not coldest >= T:
            return end
        bracket = open_bracket(end / 1.1, math.inf, end, T - coldest)
    for _ in range(MAX_STEPS):
        bracket = narrow(bracket, probe(line, bracket.trial)[0].T - coldest, 1e-13)
        if bracket.closed:
            break
    return bracket.newest


@inlined
def _edge_densities(line: Line) -> tuple[float, float]:
    fluid, T = line.fluid, line.pair.first
    liquid = gas = fluid[in_fluid.RHO_CRITICAL]
    if not line.on_tables:
        bubble = at_quality(fluid, Pair(codes.TEMPERATURE, T, codes.QUALITY, 0.0), line.split).rho
        dew = at_quality(fluid, Pair(codes.TEMPERATURE, T, codes.QUALITY, 1.0), line.split).rho
        return bubble if bubble > liquid else liquid, dew if dew < gas else gas
    if is_below(fluid, in_fluid.T_FLOOR, T):
        gas = 1.2 * most_vapour_pressure(fluid, T) / (fluid[in_fluid.GAS_CONSTANT] * T)
    elif T < fluid[in_fluid.T_TOP]:
        dense, light = edges_at_temperature(fluid, T)
        liquid, gas = dense.rho, light.rho
    return liquid, gas


@kernel
def lay_nodes(line: Line, coldest: float, nodes: Pointer) -> int:
    """Places in order of falling pressure, crowded where the line bends most."""
    fluid, pair = line.fluid, line.pair
    if codes.is_quality(pair.second_kind):
        samples = SAMPLES if codes.is_T_or_p(pair.first_kind) else TURNING_SAMPLES
        end = _coldest_log_rho_ratio(line, coldest)
        if math.isnan(end):
            return 0
        for i in range(samples + 1):
            along = i / samples
            nodes[i + 1] = along * (1.0 + (end - 1.0) * along * along * along)
        nodes[0], nodes[1] = 0.0, BESIDE if line.on_tables else 5.0 * NEAREST_TO_CRITICAL
        nodes[samples + 1], nodes[samples + 2] = end - BESIDE, end
        return samples + 3
    critical = fluid[in_fluid.RHO_CRITICAL]
    liquid, gas = _edge_densities(line)
    most = MOST_DENSITY * fluid[in_fluid.RHO_MAX]
    for i in range(SAMPLES):
        nodes[i] = -math.log(most + (liquid - most) * i / SAMPLES)
    nodes[SAMPLES], nodes[SAMPLES + 1] = -math.log(liquid) - BESIDE, -math.log(liquid)
    count = SAMPLES + 2
    if gas < liquid:
        nodes[count], count = -math.log(gas), count + 1
    for i in range(GAS_SAMPLES):
        nodes[count + i] = BESIDE - math.log(gas * (1.0 - i / GAS_SAMPLES) ** 2)
    count += GAS_SAMPLES
    for i in range(DILUTE_SAMPLES):
        nodes[count + i] = nodes[count + i - 1] + 1.0
    nodes[count + DILUTE_SAMPLES] = max(
        -math.log(LEAST_DENSITY * critical), nodes[count + DILUTE_SAMPLES - 1] + 1.0
    )
    return count + DILUTE_SAMPLES + 1
