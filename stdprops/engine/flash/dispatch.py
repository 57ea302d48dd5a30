"""From any two inputs to the stable state: which solver is asked, and the checks around it."""

from stdprops.engine import codes, layout
from stdprops.engine.compiler.jit import Pointer, inlined, outlined
from stdprops.engine.eos.point import point_at
from stdprops.engine.flash.density_maximum import beside_density_maximum
from stdprops.engine.flash.isoline import along_isoline
from stdprops.engine.flash.isotherm import at_temperature, beside_cold_bubble_point
from stdprops.engine.flash.metastable import metastable, on_own_branch
from stdprops.engine.flash.scan import scan
from stdprops.engine.flash.without_tables import without_tables
from stdprops.engine.phases.glide import CLEAR_LOG_RHO_RATIO, in_glide, refine, rough_log_rho_ratio
from stdprops.engine.phases.glide_table import read_at_quality, read_in_glide
from stdprops.engine.phases.pseudo_pure import between_lines
from stdprops.engine.phases.quality_line import critical_point_for
from stdprops.engine.phases.saturation import (
    between,
    edges_at_log_rho_ratio,
    edges_at_pressure,
    edges_at_temperature,
)
from stdprops.engine.phases.solid import is_clear_of_solid, is_too_cold
from stdprops.engine.phases.stability import is_on_branch, may_be_off_branch
from stdprops.engine.phases.state import (
    LIMIT_SLACK,
    Pair,
    State,
    failure,
    input_status,
    is_below,
    is_overcompressed,
    is_split,
    stepped,
    temperature_status,
    with_quality,
    with_status,
)

# Inputs this close to the critical values are the critical values.
CRITICAL_WIDTH = 1e-10
# In units of R: more than compression adds to the entropy of a cold liquid.
ANOMALOUS_ENTROPY = 0.3


@inlined
def is_critical(fluid: Pointer, T: float, p: float) -> bool:
    by_T = abs(T - fluid[layout.T_CRITICAL]) < CRITICAL_WIDTH * T
    return by_T and abs(p - fluid[layout.P_CRITICAL]) < CRITICAL_WIDTH * p


@inlined
def _saturated(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """T or p with a quality. NOT_CONVERGED leaves the top of a blend's envelope to `scan`."""
    by_T = pair.first_kind == codes.TEMPERATURE
    top = fluid[layout.T_TOP if by_T else layout.P_TOP]
    critical = fluid[layout.T_CRITICAL if by_T else layout.P_CRITICAL]
    if pair.first > max(top, critical) * (1.0 + CRITICAL_WIDTH):
        return failure(codes.NO_SATURATION)
    if pair.first >= critical and not fluid[layout.GLIDES]:
        # A stated critical point may lie a little below the top of the tables.
        point = point_at(fluid, fluid[layout.T_CRITICAL], fluid[layout.RHO_CRITICAL])
        at = stepped(point, 0.0, 0.0)
        return State(codes.OK, at.T, fluid[layout.P_CRITICAL], at.rho, at.h, at.s, pair.second)
    if pair.first >= top:
        dense, light = edges_at_log_rho_ratio(fluid, 0.0)
    elif by_T:
        if is_below(fluid, layout.T_FLOOR, pair.first):
            return failure(codes.TOO_COLD)
        dense, light = edges_at_temperature(fluid, pair.first)
    elif pair.first < fluid[layout.P_FLOOR]:
        return failure(codes.TOO_COLD)
    else:
        dense, light = edges_at_pressure(fluid, pair.first)
    state = between(dense, light, pair.second)
    if not fluid[layout.GLIDES]:
        return state
    if fluid[layout.COMPONENTS] == 1.0 and is_split(state):
        return failure(codes.NOT_CONVERGED) if by_T else state
    if is_split(state):
        if fluid[layout.GLIDE_TABLE]:
            read = read_at_quality(fluid, pair)
            if read.status == codes.OK:
                return read
        log_rho_ratio = rough_log_rho_ratio(fluid, state)
        if log_rho_ratio > CLEAR_LOG_RHO_RATIO:
            return refine(fluid, pair, log_rho_ratio, pair.second, split)
    elif pair.first < critical:
        return state
    return failure(codes.NOT_CONVERGED)


@inlined
def _is_anomalous(fluid: Pointer, pair: Pair) -> bool:
    """For T and s: whether compression may raise the entropy of a liquid that has these."""
    if not fluid[layout.T_FLOOR] <= pair.first < fluid[layout.T_DENSEST]:
        return False
    liquid = edges_at_temperature(fluid, pair.first)[0]
    return pair.second < liquid.s + ANOMALOUS_ENTROPY * fluid[layout.GAS_CONSTANT]


@inlined
def _without_temperature(fluid: Pointer, pair: Pair, root: int, found: State) -> State:
    by_density = pair.first_kind == codes.PRESSURE and pair.second_kind == codes.DENSITY
    if by_density and fluid[layout.T_DENSEST] > fluid[layout.T_MIN]:
        state = beside_density_maximum(fluid, pair, root)
        if state.status != codes.NOT_CONVERGED:
            return state
    state = found
    if found.status != codes.OK or (
        may_be_off_branch(fluid, found) and not is_on_branch(fluid, found)
    ):
        state = failure(codes.NOT_CONVERGED)
    # Far out of range, Newton's method may have passed a nearer root.
    is_far = fluid[layout.T_FAR] < state.T
    if by_density and state.quality < 0.0 and is_too_cold(fluid, state):
        is_far = True
    return along_isoline(fluid, pair) if is_far or state.status == codes.NOT_CONVERGED else state


@inlined
def _stable(
    fluid: Pointer, pair: Pair, phase: int, root: int, caloric: bool, found: State, split: Pointer
) -> State:
    first_kind, second_kind = pair.first_kind, pair.second_kind
    has_quality, has_T = second_kind >= codes.QUALITY, first_kind == codes.TEMPERATURE
    if has_quality and first_kind <= codes.PRESSURE:
        state = _saturated(fluid, pair, split)
        if state.status != codes.NOT_CONVERGED:
            return state
    is_anomalous = has_T and second_kind == codes.ENTROPY and _is_anomalous(fluid, pair)
    if has_quality or is_anomalous or (has_T and second_kind >= codes.ENTHALPY):
        if root == codes.ONLY_ROOT and (
            is_anomalous or (has_quality and first_kind <= codes.DENSITY)
        ):
            root = codes.USUAL_ROOT if fluid[layout.T_DENSEST] else codes.LOWEST_PRESSURE
        state = scan(fluid, pair, phase, root, True, split)
        if has_quality:
            return state
    elif has_T:
        # A pseudo-pure fluid's stated critical point may lie between its bubble and dew lines.
        is_pseudo_pure = fluid[layout.GLIDES] != 0.0 and fluid[layout.COMPONENTS] == 1.0
        has_p = second_kind == codes.PRESSURE
        if has_p and not is_pseudo_pure and is_critical(fluid, pair.first, pair.second):
            return stepped(point_at(fluid, pair.first, fluid[layout.RHO_CRITICAL]), 0.0, 0.0)
        state = found
        if found.status != codes.OK:
            state = at_temperature(fluid, pair.first, second_kind, pair.second, caloric)
    else:
        state = _without_temperature(fluid, pair, root, found)
    if fluid[layout.GLIDES]:
        if is_split(state):
            if fluid[layout.COMPONENTS] == 1.0:
                solved = between_lines(fluid, pair, state)
            else:
                solved = failure(codes.NOT_CONVERGED)
                if fluid[layout.GLIDE_TABLE]:
                    solved = read_in_glide(fluid, pair, state)
                if solved.status != codes.OK:
                    solved = in_glide(fluid, pair, state, split)
            if solved.status == codes.OK:
                return with_status(solved, min(state.status, codes.OK))  # It may be SEVERAL.
            return failure(codes.TOO_COLD) if state.T <= fluid[layout.T_FLOOR] else solved
        if state.quality >= 0.0:
            # Above the critical temperature both edges are dew points.
            return with_quality(state, 0.0 if state.rho > fluid[layout.RHO_CRITICAL] else 1.0)
    if may_be_off_branch(fluid, state) and not is_on_branch(fluid, state):
        return failure(codes.UNSTABLE)
    return state


@inlined
def _impose(fluid: Pointer, pair: Pair, state: State, phase: int) -> State:
    """Above the critical temperature or pressure there is one phase, and a hint is ignored."""
    if phase == codes.TWO_PHASE and state.quality < 0.0:
        return failure(codes.NOT_IN_IMPOSED_PHASE)
    if (phase != codes.LIQUID and phase != codes.GAS) or pair.second_kind >= codes.QUALITY:
        return state
    if state.status == codes.ON_SATURATION_LINE:
        if phase == codes.LIQUID and fluid[layout.COMPONENTS] == 1.0:
            liquid = beside_cold_bubble_point(fluid, pair.first, pair.second)
            if liquid.status == codes.OK:
                return liquid
        return metastable(fluid, pair, pair.first, phase)
    if state.status > codes.OK:
        return state
    T_critical, p_critical, rho_critical = critical_point_for(fluid, state.T, state.p)
    if not (state.T < T_critical and state.p < p_critical):
        return state
    dense = state.rho > rho_critical
    if state.quality < 0.0 and dense == (phase == codes.LIQUID):
        return state
    return metastable(fluid, pair, state.T, phase)


@inlined
def _needs_no_split(fluid: Pointer, pair: Pair, phase: int) -> bool:
    """A library mixture with one phase imposed, which may lie in any envelope or below a frost."""
    if not (fluid[layout.HAS_MEAN_LIMITS] and fluid[layout.COMPONENTS] > 1.0):
        return False
    last = codes.ENTROPY if pair.first_kind == codes.TEMPERATURE else codes.ENERGY
    is_one_phase = phase in (codes.LIQUID, codes.GAS, codes.SUPERCRITICAL_GAS)
    return is_one_phase and pair.first_kind <= codes.PRESSURE and pair.second_kind <= last


@inlined
def is_final(fluid: Pointer, pair: Pair, phase: int, found: State) -> bool:
    """Whether what `solve_tile` found is all that `flash` would give."""
    if found.status != codes.OK or phase != codes.NOT_IMPOSED:
        return False
    is_at_top = fluid[layout.T_CRITICAL] <= found.T or found.p >= fluid[layout.P_CRITICAL]
    if (found.quality >= 0.0) & (fluid[layout.GLIDES] != 0.0 or is_at_top):
        return False
    if fluid[layout.T_DENSEST] and (pair.first_kind, pair.second_kind) == (
        codes.PRESSURE,
        codes.DENSITY,
    ):
        return False
    if not (is_clear_of_solid(fluid, found.T, found.p) and found.T <= fluid[layout.T_MAX]):
        return False
    return fluid[layout.T_START] <= found.T and not is_overcompressed(fluid, found)


@inlined
def _is_beyond_tables(fluid: Pointer, pair: Pair, state: State) -> bool:
    if state.status == codes.NOT_CONVERGED:
        return True
    if state.status in (codes.UNSTABLE, codes.NO_SOLUTION) and fluid[layout.HAS_MEAN_LIMITS]:
        # Compressed below its own range, a component's equation misleads the tables' searches.
        return True
    if not fluid[layout.T_LIQUID] < fluid[layout.T_FLOOR]:
        return False
    if pair.first_kind == codes.TEMPERATURE:
        return pair.first < fluid[layout.T_FLOOR]
    if state.status == codes.NO_SATURATION:
        return pair.first_kind > codes.PRESSURE or pair.first < fluid[layout.P_CRITICAL]
    return state.status in (codes.TOO_COLD, codes.NO_SOLUTION) or fluid[layout.T_FLOOR] > state.T


@outlined
def flash(
    fluid: Pointer, pair: Pair, phase: int, root: int, caloric: bool, found: State, split: Pointer
) -> State:
    """`found` is from `solve_tile`. `split` receives the phases of a blend that has both.

    Unless `caloric`, the state's h and s may be left as NaN.
    """
    status = input_status(pair)
    if status != codes.OK:
        return failure(status)
    if phase == codes.HOMOGENEOUS:
        return stepped(point_at(fluid, pair.first, pair.second), 0.0, 0.0)
    if pair.first_kind == codes.TEMPERATURE:
        status = temperature_status(fluid, pair.first)
        if status != codes.OK:
            return failure(status)
    state = failure(codes.NOT_CONVERGED)
    if _needs_no_split(fluid, pair, phase):
        state = on_own_branch(fluid, pair, phase == codes.LIQUID)
    if state.status != codes.OK:
        state = failure(codes.NOT_CONVERGED)
        if fluid[layout.HAS_TABLES]:
            state = _stable(fluid, pair, phase, root, caloric, found, split)
        if fluid[layout.COMPONENTS] > 1.0 and _is_beyond_tables(fluid, pair, state):
            state = without_tables(fluid, pair, phase, root, split)
        if phase != codes.NOT_IMPOSED:
            state = _impose(fluid, pair, state, phase)
    if state.status > codes.OK:
        return state
    if is_too_cold(fluid, state):
        is_vapour = state.quality < 0.0 and state.rho < fluid[layout.RHO_CRITICAL]
        if is_below(fluid, layout.T_COLDEST if is_vapour else layout.T_LIQUID, state.T):
            return failure(codes.TOO_COLD)
        return with_status(state, codes.EXTRAPOLATED)
    if is_overcompressed(fluid, state) or fluid[layout.T_MAX] * (1.0 + LIMIT_SLACK) < state.T:
        status = temperature_status(fluid, state.T)
        return with_status(state, codes.EXTRAPOLATED) if status == codes.OK else failure(status)
    return state
