"""The stable state of a fluid that has saturation tables.

The input pair names a solver, by `codes.solver_of`. Inside the dome that gives the lever rule's
answer. It is exact for a pure fluid, and the start of a second solve for the other kinds.
"""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined
from stdprops.engine.eos.kinds import has_glide, is_pseudo_pure
from stdprops.engine.eos.point import point_at
from stdprops.engine.flash.density_maximum import beside_density_maximum
from stdprops.engine.flash.isoline import along_isoline
from stdprops.engine.flash.isotherm import at_temperature
from stdprops.engine.flash.scan import scan
from stdprops.engine.layout import in_fluid
from stdprops.engine.phases import saturation
from stdprops.engine.phases.acceptance import is_on_branch, may_be_off_branch
from stdprops.engine.phases.glide import in_glide, settle
from stdprops.engine.phases.glide_start import CLEAR_LOG_RHO_RATIO, start_in_glide
from stdprops.engine.phases.glide_table import read_at_quality, read_in_glide
from stdprops.engine.phases.pseudo_pure import between_lines
from stdprops.engine.phases.solid import is_too_cold
from stdprops.engine.phases.state import (
    Pair,
    State,
    failure,
    is_below,
    is_split,
    stepped,
    with_quality,
    with_status,
)

# Inputs this close to the critical values are the critical values.
CRITICAL_WIDTH = 1e-10
# In units of R: more than compression adds to the entropy of a cold liquid.
ANOMALOUS_ENTROPY = 0.3


@inlined
def is_critical(fluid: Pointer, T: float, p: float) -> bool:
    by_T = abs(T - fluid[in_fluid.T_CRITICAL]) < CRITICAL_WIDTH * T
    return by_T and abs(p - fluid[in_fluid.P_CRITICAL]) < CRITICAL_WIDTH * p


@inlined
def _blend_at_quality(fluid: Pointer, pair: Pair, rough: State, split: Pointer) -> State:
    if fluid[in_fluid.GLIDE_TABLE]:
        read = read_at_quality(fluid, pair)
        if read.status == codes.OK:
            return read
    log_rho_ratio = start_in_glide(fluid, pair, rough, split)
    if log_rho_ratio > CLEAR_LOG_RHO_RATIO:
        return settle(fluid, pair, log_rho_ratio, split)
    return failure(codes.NOT_CONVERGED)


@inlined
def _saturated(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """T or p with a quality. NOT_CONVERGED leaves the top of a blend's envelope to `scan`."""
    by_T = pair.first_kind == codes.TEMPERATURE
    top = fluid[in_fluid.T_TOP if by_T else in_fluid.P_TOP]
    critical = fluid[in_fluid.T_CRITICAL if by_T else in_fluid.P_CRITICAL]
    if pair.first > max(top, critical) * (1.0 + CRITICAL_WIDTH):
        return failure(codes.NO_SATURATION)
    if pair.first >= critical and not has_glide(fluid):
        # A stated critical point may lie a little below the top of the tables.
        point = point_at(fluid, fluid[in_fluid.T_CRITICAL], fluid[in_fluid.RHO_CRITICAL])
        at = stepped(point, 0.0, 0.0)
        return State(codes.OK, at.T, fluid[in_fluid.P_CRITICAL], at.rho, at.h, at.s, pair.second)
    if pair.first >= top:
        dense, light = saturation.edges_at_log_rho_ratio(fluid, 0.0)
    elif by_T:
        if is_below(fluid, in_fluid.T_FLOOR, pair.first):
            return failure(codes.TOO_COLD)
        dense, light = saturation.edges_at_temperature(fluid, pair.first)
    elif pair.first < fluid[in_fluid.P_FLOOR]:
        return failure(codes.TOO_COLD)
    else:
        dense, light = saturation.edges_at_pressure(fluid, pair.first)
    state = saturation.between(dense, light, pair.second)
    if not has_glide(fluid):
        return state
    if not is_split(state):
        return state if pair.first < critical else failure(codes.NOT_CONVERGED)
    if is_pseudo_pure(fluid):
        return failure(codes.NOT_CONVERGED) if by_T else state
    return _blend_at_quality(fluid, pair, state, split)


@inlined
def _is_anomalous(fluid: Pointer, pair: Pair) -> bool:
    """For T and s: whether compression may raise the entropy of a liquid that has these."""
    if not fluid[in_fluid.T_FLOOR] <= pair.first < fluid[in_fluid.T_DENSEST]:
        return False
    liquid = saturation.edges_at_temperature(fluid, pair.first)[0]
    return pair.second < liquid.s + ANOMALOUS_ENTROPY * fluid[in_fluid.GAS_CONSTANT]


@inlined
def _without_temperature(fluid: Pointer, pair: Pair, root: int, found: State) -> State:
    by_density = pair.first_kind == codes.PRESSURE and pair.second_kind == codes.DENSITY
    if by_density and fluid[in_fluid.T_DENSEST] > fluid[in_fluid.T_MIN]:
        state = beside_density_maximum(fluid, pair, root)
        if state.status != codes.NOT_CONVERGED:
            return state
    state = found
    if found.status != codes.OK or (
        may_be_off_branch(fluid, found) and not is_on_branch(fluid, found)
    ):
        state = failure(codes.NOT_CONVERGED)
    # Far out of range, Newton's method may have passed a nearer root.
    is_far = fluid[in_fluid.T_FAR] < state.T
    if by_density and state.quality < 0.0 and is_too_cold(fluid, state):
        is_far = True
    return along_isoline(fluid, pair) if is_far or state.status == codes.NOT_CONVERGED else state


@inlined
def _in_two_phases(fluid: Pointer, pair: Pair, rough: State, split: Pointer) -> State:
    """Of a fluid with a glide, from the lever rule's answer."""
    solved = failure(codes.NOT_CONVERGED)
    if is_pseudo_pure(fluid):
        solved = between_lines(fluid, pair, rough)
    else:
        if fluid[in_fluid.GLIDE_TABLE]:
            solved = read_in_glide(fluid, pair, rough)
        if solved.status != codes.OK:
            solved = in_glide(fluid, pair, rough, split)
    if solved.status == codes.OK:
        return with_status(solved, min(rough.status, codes.OK))  # It may be SEVERAL.
    return failure(codes.TOO_COLD) if rough.T <= fluid[in_fluid.T_FLOOR] else solved


@inlined
def with_tables(
    fluid: Pointer, pair: Pair, phase: int, root: int, caloric: bool, found: State, split: Pointer
) -> State:
    solver, default_root = codes.solver_of(pair.first_kind, pair.second_kind), root
    if root == codes.ONLY_ROOT:
        default_root = codes.DEFAULT_ROOT if fluid[in_fluid.T_DENSEST] else codes.LOWEST_PRESSURE
    if solver == codes.SATURATION:
        state = _saturated(fluid, pair, split)
        if state.status != codes.NOT_CONVERGED:
            return state
    if solver in (codes.SATURATION, codes.QUALITY_SCAN):
        root = default_root if codes.is_T_p_or_rho(pair.first_kind) else root
        return scan(fluid, pair, phase, root, True, split)
    if solver == codes.ISOLINE:
        state = _without_temperature(fluid, pair, root, found)
    elif solver == codes.ISOTHERM_SCAN:
        state = scan(fluid, pair, phase, root, True, split)
    elif pair.second_kind == codes.ENTROPY and _is_anomalous(fluid, pair):
        state = scan(fluid, pair, phase, default_root, True, split)
    else:
        # A pseudo-pure fluid's stated critical point may lie between its bubble and dew lines.
        has_p = pair.second_kind == codes.PRESSURE
        if has_p and not is_pseudo_pure(fluid) and is_critical(fluid, pair.first, pair.second):
            return stepped(point_at(fluid, pair.first, fluid[in_fluid.RHO_CRITICAL]), 0.0, 0.0)
        state = found
        if found.status != codes.OK:
            state = at_temperature(fluid, pair.first, pair.second_kind, pair.second, caloric)
    if has_glide(fluid) and is_split(state):
        return _in_two_phases(fluid, pair, state, split)
    if has_glide(fluid) and state.quality >= 0.0:
        # Above the critical temperature both edges are dew points.
        return with_quality(state, 0.0 if state.rho > fluid[in_fluid.RHO_CRITICAL] else 1.0)
    if may_be_off_branch(fluid, state) and not is_on_branch(fluid, state):
        return failure(codes.UNSTABLE)
    return state
