"""Superheated liquid and supercooled vapour, for an imposed phase.

The phase's branch of the equation is followed by Newton's method while (dp/drho)_T > 0 and cv > 0.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch
from stdprops.engine.eos.kinds import is_mixture
from stdprops.engine.eos.mixture import IDEAL_ROWS, ideal_components, log_fractions
from stdprops.engine.flash.isotherm import beside_cold_bubble_point
from stdprops.engine.flash.mixture_tp import TOLERANCE, as_state
from stdprops.engine.flash.newton import newton
from stdprops.engine.layout import MAX_COMPONENTS, in_fluid
from stdprops.engine.phases.acceptance import is_connected
from stdprops.engine.phases.branch import Conditions, on_branch
from stdprops.engine.phases.quality_line import at_quality, critical_point_for
from stdprops.engine.phases.saturation import edges_at_pressure, edges_at_temperature
from stdprops.engine.phases.state import Pair, State, failure, is_below, value_of

STAGES = 8
SAME_DENSITY = 1e-6


@kernel
def _homogeneous(fluid: Pointer, T: float, p: float, is_dense: bool) -> State:
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, T, math.log(T), gases)
    at = Conditions(fluid, T, p, gases, hessian)
    return as_state(at, on_branch(at, log_fractions(fluid), is_dense, 0.0, TOLERANCE))


@kernel
def on_own_branch(fluid: Pointer, pair: Pair, is_dense: bool) -> State:
    """A mixture's liquid or gas at T or p, with no need of a saturated state to start from."""
    if pair.second_kind == codes.PRESSURE:
        return _homogeneous(fluid, pair.first, pair.second, is_dense)
    T, p = (0.7 if is_dense else 1.5) * fluid[in_fluid.T_REDUCING], pair.first
    if pair.first_kind == codes.TEMPERATURE:
        T, p = pair.first, 1e7 if is_dense else 1.0
    state = _homogeneous(fluid, T, p, is_dense)
    if state.status == codes.OK:
        state = newton(fluid, pair, T, state.rho)
    is_in_reach = state.p > 0.0 and fluid[in_fluid.T_COLDEST] <= state.T <= fluid[in_fluid.T_FAR]
    if state.status == codes.OK and is_in_reach:
        again = _homogeneous(fluid, state.T, state.p, is_dense)
        if abs(again.rho / state.rho - 1.0) < SAME_DENSITY:
            return state
    return failure(codes.NOT_IN_IMPOSED_PHASE)


@kernel
def _edge(fluid: Pointer, kind: int, value: float, side: int) -> State:
    if fluid[in_fluid.HAS_TABLES]:
        if kind == codes.PRESSURE and value >= fluid[in_fluid.P_FLOOR]:
            return edges_at_pressure(fluid, value)[side]
        if kind == codes.TEMPERATURE and not is_below(fluid, in_fluid.T_FLOOR, value):
            return edges_at_temperature(fluid, value)[side]
    if not is_mixture(fluid):
        return failure(codes.TOO_COLD)
    return at_quality(fluid, Pair(kind, value, codes.QUALITY, 1.0 * side), scratch(2))


@kernel
def _metastable(fluid: Pointer, pair: Pair, T_stable: float, phase: int) -> State:
    """Follow one phase from its saturated state to `pair`, short of the spinodal."""
    side = 0 if phase == codes.LIQUID else 1
    edge = failure(codes.NO_SATURATION)
    if pair.first_kind == codes.PRESSURE:
        edge = _edge(fluid, codes.PRESSURE, pair.first, side)
    if not fluid[in_fluid.T_LIQUID] * 0.9 < edge.T:
        edge = _edge(fluid, codes.TEMPERATURE, max(T_stable, fluid[in_fluid.T_LIQUID]), side)
    first, second = value_of(edge, pair.first_kind), value_of(edge, pair.second_kind)
    state = edge
    for remaining in range(STAGES - 1, -1, -1):
        stage = Pair(
            pair.first_kind,
            pair.first + (first - pair.first) * remaining / STAGES,
            pair.second_kind,
            pair.second + (second - pair.second) * remaining / STAGES,
        )
        state = newton(fluid, stage, state.T, state.rho)
        if state.status != codes.OK:
            return failure(codes.NOT_IN_IMPOSED_PHASE)
    if is_below(fluid, in_fluid.T_LIQUID, state.T):
        return failure(codes.TOO_COLD)
    # Inside the dome an equation has stable loops that belong to neither phase.
    start = _edge(fluid, codes.TEMPERATURE, state.T, side).rho
    if is_connected(fluid, state.T, start if start > 0.0 else edge.rho, state.rho):
        return state
    return failure(codes.NOT_IN_IMPOSED_PHASE)


@inlined
def imposed(fluid: Pointer, pair: Pair, state: State, phase: int) -> State:
    """Above the critical temperature or pressure there is one phase, and a hint is ignored."""
    if phase == codes.TWO_PHASE and state.quality < 0.0:
        return failure(codes.NOT_IN_IMPOSED_PHASE)
    if (phase != codes.LIQUID and phase != codes.GAS) or codes.is_quality(pair.second_kind):
        return state
    if state.status == codes.ON_SATURATION_LINE:
        if phase == codes.LIQUID and not is_mixture(fluid):
            liquid = beside_cold_bubble_point(fluid, pair.first, pair.second)
            if liquid.status == codes.OK:
                return liquid
        return _metastable(fluid, pair, pair.first, phase)
    if not codes.is_in_range(state.status):
        return state
    T_critical, p_critical, rho_critical = critical_point_for(fluid, state.T, state.p)
    if not (state.T < T_critical and state.p < p_critical):
        return state
    dense = state.rho > rho_critical
    if state.quality < 0.0 and dense == (phase == codes.LIQUID):
        return state
    return _metastable(fluid, pair, state.T, phase)
