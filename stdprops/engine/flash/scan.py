"""Every root along a line on which a quantity may turn back: an isotherm, or a line of one quality.

The line is sampled, each turning point is found by golden section, and each monotonic stretch
that crosses the target is bracketed.
The golden section is Kiefer's, Proc. Amer. Math. Soc. 4 (1953) 502.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch
from stdprops.engine.flash.lines import (
    NEAREST_TO_CRITICAL,
    SAMPLES,
    Line,
    lay_nodes,
    probe,
    stable_root,
)
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.phases.state import LIMIT_SLACK, Pair, State, failure, is_split, with_status

NODE_ROWS = 10
MAX_ROOTS = 8
GOLDEN = 0.3819660112501051
GOLDEN_STEPS = 32
# A turning point this close to the target, relative to the quantity's size, is a root.
TOUCH = 1e-12
# The ends of a line of one quality are placed less closely, by these factors.
CRITICAL_TOUCH = 3e4
COLD_TOUCH = 1e3
GAS_TOUCH = 0.03
# And the tables' own dew point comes back within a few last digits.
DEW_TOUCH = 1e-3
DEW_NODE = SAMPLES + 2


@kernel
def _turning_point(
    line: Line, around: Pointer, index: int, f: float, sign: float
) -> tuple[float, float]:
    """The least of `sign` times the mismatch, between the neighbours of node `index`."""
    low, best, high = around[index - 1], around[index], around[index + 1]
    for _ in range(GOLDEN_STEPS):
        if sign * f < 0.0:
            break
        trial = best + GOLDEN * (high - best if high - best > best - low else low - best)
        f_trial = probe(line, trial)[1]
        if sign * f_trial < sign * f:
            best, f, trial = trial, f_trial, best
        if trial < best:
            low = trial
        else:
            high = trial
    return best, f


@inlined
def _is_gas_beside_dew(values: Pointer, touch: float) -> bool:
    """Whether the equation has a root in a gas so thin that the tables take it for their edge."""
    dew, beside, further = values[DEW_NODE], values[DEW_NODE + 1], values[DEW_NODE + 2]
    is_touching = DEW_TOUCH * touch < abs(dew) <= touch and abs(beside) <= GAS_TOUCH * touch
    return is_touching and beside * further < 0.0


@kernel
def _find_roots(line: Line, coldest: float, roots: Pointer) -> int:
    fluid, pair = line.fluid, line.pair
    nodes, values = scratch(NODE_ROWS), scratch(NODE_ROWS)
    count = lay_nodes(line, coldest, nodes)
    if count == 0:
        return -1
    first = 0
    for i in range(count):
        state, values[i] = probe(line, nodes[i])
        if math.isnan(values[i]) and state.status != codes.FREEZES:
            if not codes.is_quality(pair.second_kind):
                first = i + 1  # nothing denser than an unstable state is physical
            elif line.on_tables:
                return -1
    for i in range(first + 1, count - 1):
        sign = math.copysign(1.0, values[i])
        if sign * values[i] < sign * values[i - 1] and sign * values[i] <= sign * values[i + 1]:
            nodes[i], values[i] = _turning_point(line, nodes, i, values[i], sign)
    kind = pair.first_kind if codes.is_quality(pair.second_kind) else pair.second_kind
    touch = TOUCH
    if kind != codes.PRESSURE and kind != codes.DENSITY:
        size = abs(pair.first if codes.is_quality(pair.second_kind) else pair.second)
        T = 1.0 if kind == codes.ENTROPY else fluid[in_fluid.T_REDUCING]
        touch *= max(size, fluid[in_fluid.GAS_CONSTANT] * T)
    if codes.is_quality(pair.second_kind) and not codes.is_T_or_p(kind):
        if abs(values[0]) <= CRITICAL_TOUCH * touch:
            values[0] = 0.0
        if abs(values[count - 1]) <= COLD_TOUCH * touch:
            values[count - 1] = 0.0
    beside = values[DEW_NODE + 1]
    is_beside_dew = not codes.is_quality(pair.second_kind) and _is_gas_beside_dew(values, touch)
    for i in range(first, count):
        # The gas side of an isotherm is nearly flat, and has no kink that noise could miss.
        is_gas = not codes.is_quality(pair.second_kind) and i >= DEW_NODE
        if abs(values[i]) <= (GAS_TOUCH * touch if is_gas else touch):
            values[i] = 0.0
    if is_beside_dew:
        values[DEW_NODE] = values[DEW_NODE + 1] = beside
    found = 0
    for i in range(first, count):
        if found == MAX_ROOTS:
            break
        if values[i] == 0.0:
            if i == first or values[i - 1] != 0.0:
                roots[found], found = nodes[i], found + 1
        elif i > first and values[i - 1] * values[i] < 0.0:
            bracket = open_bracket(nodes[i - 1], values[i - 1], nodes[i], values[i])
            for _ in range(MAX_STEPS):
                f = probe(line, bracket.trial)[1]
                bracket = narrow(bracket, f, 1e-14 * (1.0 + abs(bracket.trial)))
                if bracket.closed:
                    break
            roots[found], found = bracket.newest, found + 1
    if found == 0 and codes.is_quality(pair.second_kind) and not line.on_tables:
        # The root may lie in the last stretch to the critical point, which is not followed.
        for i in range(count - 1):
            if not math.isnan(values[i] + values[i + 1]):
                reach = max(nodes[i], NEAREST_TO_CRITICAL)
                slope = (values[i + 1] - values[i]) / (nodes[i + 1] - reach)
                return -1 if values[i] * (values[i] - 1.2 * reach * slope) < 0.0 else 0
    return found


@inlined
def _has_phase(fluid: Pointer, state: State, phase: int) -> bool:
    if phase == codes.TWO_PHASE:
        return state.quality >= 0.0
    if phase != codes.LIQUID and phase != codes.GAS:
        return True
    dense = state.rho > fluid[in_fluid.RHO_CRITICAL]
    return not is_split(state) and dense == (phase == codes.LIQUID)


@inlined
def _chosen(choice: int, count: int) -> int:
    """The index among `count` roots in order of falling pressure, or -1."""
    if count == 1 or choice == codes.HIGHEST_PRESSURE:
        return 0
    if choice == codes.LOWEST_PRESSURE or choice == codes.DEFAULT_ROOT:
        return count - 1
    if choice == codes.MIDDLE_PRESSURE and count & 1:
        return count >> 1
    if choice in (codes.SECOND_LOWEST_PRESSURE, codes.SECOND_HIGHEST_PRESSURE) and count > 3:
        return count - 2 if choice == codes.SECOND_LOWEST_PRESSURE else 1
    return -1


@kernel
def scan(
    fluid: Pointer, pair: Pair, phase: int, choice: int, on_tables: bool, split: Pointer
) -> State:
    """The root that `phase` and `choice` single out. Those up to p_max come first."""
    line, roots = Line(fluid, pair, on_tables, split), scratch(1)
    start, floor = fluid[in_fluid.T_START], fluid[in_fluid.T_FLOOR]
    if not on_tables:
        start, floor = fluid[in_fluid.T_MIN], fluid[in_fluid.T_LIQUID]
    found = _find_roots(line, start, roots)
    on_isotherm = not codes.is_quality(pair.second_kind)
    if found == 0 and not on_isotherm and floor < start:
        found = _find_roots(line, floor, roots)
    if found < 0:
        return failure(codes.NOT_CONVERGED)
    status, count, in_range = codes.NO_SOLUTION if on_isotherm else codes.NO_SATURATION, 0, False
    for i in range(found):
        state = stable_root(line, roots[i])
        if state.status != codes.OK:
            status = state.status
        elif on_isotherm and not _has_phase(fluid, state, phase):
            status = codes.NOT_IN_IMPOSED_PHASE
        else:
            # A saturated state is in range even where p_max is below the critical pressure.
            is_within = state.quality >= 0.0 or state.p <= fluid[in_fluid.P_MAX] * (
                1.0 + LIMIT_SLACK
            )
            if is_within and not in_range:
                count, in_range = 0, True
            roots[count], count = roots[i], count + 1
    if count == 0:
        return failure(status)
    index = _chosen(choice, count)
    if index < 0:
        return failure(codes.AMBIGUOUS)
    state = stable_root(line, roots[index])
    return (
        with_status(state, codes.SEVERAL) if count > 1 and choice == codes.DEFAULT_ROOT else state
    )
