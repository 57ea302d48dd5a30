"""Which solver is asked for a mixture that has no tables, or for a state that they do not reach."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, outlined, scratch
from stdprops.engine.eos.composition import ABSENT
from stdprops.engine.eos.mixture import fractions, overall_fractions
from stdprops.engine.flash.beside_critical import beside_critical_point
from stdprops.engine.flash.by_flashes import by_flashes
from stdprops.engine.flash.continuation import by_continuation
from stdprops.engine.flash.isoline import TRACE
from stdprops.engine.flash.mixture_search import (
    from_coldest_glide,
    from_other_starts,
    with_temperature_or_pressure,
    without_temperature_or_pressure,
)
from stdprops.engine.flash.mixture_tp import at_temperature_and_pressure, is_on_saturation_line
from stdprops.engine.flash.scan import scan
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.numerics.lanes import row, set_row, total
from stdprops.engine.phases.acceptance import MIXTURE_TIE_NOISE
from stdprops.engine.phases.equilibrium import averaged, equilibrium
from stdprops.engine.phases.quality_line import (
    anchor,
    at_quality,
    log_rho_ratio_of,
    unless_two_liquids,
)
from stdprops.engine.phases.saturation import EDGE_WIDTH
from stdprops.engine.phases.splitting import may_be_dissolved
from stdprops.engine.phases.state import (
    Pair,
    State,
    failure,
    is_below,
    is_split,
    value_of,
    with_quality,
)

# With a larger log density ratio, a line of one quality has not yet turned back.
BEFORE_TURNING = 2.0
NARROW_GLIDE = 1e-7
TEMPERATURE_SAMPLES = 32
SAME_LOG_DENSITY = 1e-11


@inlined
def _is_first_root(fluid: Pointer, pair: Pair, split: Pointer) -> bool:
    """Whether T or p still rises towards the critical point here."""
    ratio, beside = log_rho_ratio_of(fluid, split), scratch(2)
    if ratio > BEFORE_TURNING:
        return True
    set_row(beside, 0, row(split, 0))
    set_row(beside, 1, row(split, 1))
    further = Pair(codes.LOG_RHO_RATIO, ratio + 1e-3, pair.second_kind, pair.second)
    return value_of(equilibrium(fluid, further, beside), pair.first_kind) < pair.first


@inlined
def _missed(fluid: Pointer, pair: Pair, scanned: State, split: Pointer) -> State:
    """T or p with a quality, on a line that the scan cannot follow to its end."""
    state = by_continuation(fluid, pair, split)
    if state.status == codes.NOT_CONVERGED:
        state = beside_critical_point(fluid, pair, split)
    is_better = state.status == codes.OK or scanned.status == codes.NOT_CONVERGED
    state = state if is_better else scanned
    return by_flashes(fluid, pair, split) if state.status == codes.NOT_CONVERGED else state


@inlined
def _saturated(fluid: Pointer, pair: Pair, phase: int, root: int, split: Pointer) -> State:
    if pair.first_kind == codes.TEMPERATURE and is_below(fluid, in_fluid.T_LIQUID, pair.first):
        return failure(codes.TOO_COLD)
    state = at_quality(fluid, pair, split)
    if state.status == codes.OK and unless_two_liquids(fluid, state, split).status != codes.OK:
        state = failure(codes.NOT_CONVERGED)
    if is_below(fluid, in_fluid.T_LIQUID, state.T):
        return failure(codes.TOO_COLD)
    wants_first = root == codes.ONLY_ROOT or root == codes.LOWEST_PRESSURE
    if state.status == codes.OK and wants_first and _is_first_root(fluid, pair, split):
        return state
    liquid, vapour = row(split, 0), row(split, 1)
    scanned = scan(fluid, pair, phase, codes.LOWEST_PRESSURE if wants_first else root, False, split)
    if scanned.status in (codes.OK, codes.AMBIGUOUS):
        return scanned
    if state.status == codes.NOT_CONVERGED:
        return _missed(fluid, pair, scanned, split)
    set_row(split, 0, liquid)
    set_row(split, 1, vapour)
    return state


@kernel
def _density_mismatch(fluid: Pointer, pair: Pair, T: float, split: Pointer) -> tuple[State, float]:
    state = at_quality(fluid, Pair(codes.TEMPERATURE, T, pair.second_kind, pair.second), split)
    return state, math.log(state.rho / pair.first) if state.status == codes.OK else math.nan


@kernel
def _by_temperature(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """Density with a quality, on a stretch of the line that is cut off from the rest."""
    T = fluid[in_fluid.T_LIQUID]
    stride = (fluid[in_fluid.T_REDUCING] - T) / TEMPERATURE_SAMPLES
    f = _density_mismatch(fluid, pair, T, split)[1]
    for _ in range(TEMPERATURE_SAMPLES):
        following = _density_mismatch(fluid, pair, T + stride, split)[1]
        if f * following <= 0.0:
            bracket = open_bracket(T, f, T + stride, following)
            for _ in range(MAX_STEPS):
                state, mismatch = _density_mismatch(fluid, pair, bracket.trial, split)
                if abs(mismatch) < SAME_LOG_DENSITY:
                    return state
                bracket = narrow(bracket, mismatch, 1e-15 * T)
                if bracket.closed:
                    break
        T, f = T + stride, following
    return failure(codes.NOT_CONVERGED)


@inlined
def _at_density(fluid: Pointer, pair: Pair, phase: int, root: int, split: Pointer) -> State:
    root = codes.LOWEST_PRESSURE if root == codes.ONLY_ROOT else root
    # Density rises steadily along a dew line, and falls along a bubble line that is rich in gas.
    is_steady = pair.second == 1.0
    if pair.second == 0.0 and anchor(fluid, pair.second_kind, 0.0, split):
        is_steady = log_rho_ratio_of(fluid, split) < BEFORE_TURNING
    is_steady &= root == codes.LOWEST_PRESSURE
    other = by_continuation(fluid, pair, split) if is_steady else failure(codes.NOT_CONVERGED)
    if other.status == codes.OK:
        return other
    state = scan(fluid, pair, phase, root, False, split)
    # Past a third phase, the scan may follow an unstable line beside the stable one.
    is_astray = state.status == codes.TWO_LIQUIDS
    if not is_astray and state.status not in (codes.NO_SATURATION, codes.NOT_CONVERGED):
        return state
    if not is_steady:
        other = by_continuation(fluid, pair, split)
    if other.status == codes.OK:
        return other
    if is_astray:
        return state
    cause = state if other.status == codes.NOT_CONVERGED else other
    other = _by_temperature(fluid, pair, split)
    if other.status != codes.OK:
        other = beside_critical_point(fluid, pair, split)
    return other if other.status == codes.OK else cause


@inlined
def _resolved(fluid: Pointer, pair: Pair, state: State, split: Pointer) -> State:
    """Two phases from T and p. The last digits of p span much of a narrow glide."""
    (x, rho_liquid), (y, rho_vapour) = (
        fractions(fluid, row(split, 0)),
        fractions(fluid, row(split, 1)),
    )
    # In ln p, from the bubble to the dew point.
    width = total((y - x) * (y - x) / (overall_fractions(fluid) + ABSENT))
    width *= (
        fluid[in_fluid.GAS_CONSTANT] * state.T / abs(state.p / rho_vapour - state.p / rho_liquid)
    )
    if state.status != codes.OK or width > NARROW_GLIDE:
        return state
    if width < EDGE_WIDTH:
        return failure(codes.ON_SATURATION_LINE)
    settled = averaged(fluid, pair, split)
    return settled if is_split(settled) else failure(codes.ON_SATURATION_LINE)


@inlined
def _unless_dry(fluid: Pointer, pair: Pair, state: State, split: Pointer) -> State:
    """The bubble point, if only the rounding of h at this s makes the state wet."""
    edge = scratch(2)
    set_row(edge, 0, row(split, 0))
    set_row(edge, 1, row(split, 1))
    bubble = equilibrium(fluid, Pair(codes.ENTROPY, pair.first, codes.QUALITY, 0.0), edge)
    if not abs(bubble.h - pair.second) < MIXTURE_TIE_NOISE * fluid[in_fluid.GAS_CONSTANT] * state.T:
        return state
    set_row(split, 0, row(edge, 0))
    set_row(split, 1, row(edge, 1))
    return with_quality(bubble, 0.0)


@inlined
def _solved(fluid: Pointer, pair: Pair, phase: int, root: int, split: Pointer) -> State:
    first_kind, second_kind = pair.first_kind, pair.second_kind
    solver = codes.solver_of(first_kind, second_kind)
    if solver == codes.SATURATION:
        return _saturated(fluid, pair, phase, root, split)
    if solver == codes.QUALITY_SCAN and first_kind == codes.DENSITY:
        return _at_density(fluid, pair, phase, root, split)
    if solver in (codes.QUALITY_SCAN, codes.ISOTHERM_SCAN):
        return scan(fluid, pair, phase, root, False, split)
    if second_kind == codes.PRESSURE:
        state = at_temperature_and_pressure(fluid, pair.first, pair.second, split)
        is_lost = state.status == codes.NOT_CONVERGED
        if is_lost and is_on_saturation_line(fluid, pair.first, pair.second):
            return failure(codes.ON_SATURATION_LINE)
        return _resolved(fluid, pair, state, split) if is_split(state) else state
    if codes.is_T_or_p(first_kind):
        state = with_temperature_or_pressure(fluid, pair, split)
    else:
        state = without_temperature_or_pressure(fluid, pair, split)
        is_barely_wet = state.status == codes.OK and 0.0 <= state.quality < TRACE
        if first_kind == codes.ENTROPY and is_barely_wet:
            state = _unless_dry(fluid, pair, state, split)
    is_cold = state.status == codes.TOO_COLD or is_below(fluid, in_fluid.T_LIQUID, state.T)
    if is_cold and first_kind != codes.TEMPERATURE:
        other = from_coldest_glide(fluid, pair, split)
        if other.status == codes.OK:
            return other
    if codes.is_lost(state.status) or may_be_dissolved(fluid, state):
        other = from_other_starts(fluid, pair, split)
        if other.status == codes.OK:
            return other
    return state


@outlined
def without_tables(fluid: Pointer, pair: Pair, phase: int, root: int, split: Pointer) -> State:
    return unless_two_liquids(fluid, _solved(fluid, pair, phase, root, split), split)
