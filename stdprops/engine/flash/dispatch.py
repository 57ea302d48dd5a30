"""From any two inputs to the stable state: with tables or without, and the checks around that."""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, outlined, scratch
from stdprops.engine.eos.kinds import has_glide, is_mixture
from stdprops.engine.eos.point import point_at
from stdprops.engine.flash.metastable import imposed, on_own_branch
from stdprops.engine.flash.scan import scan
from stdprops.engine.flash.with_tables import with_tables
from stdprops.engine.flash.without_tables import without_tables
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.lanes import row, set_row
from stdprops.engine.phases.solid import is_clear_of_solid, is_too_cold
from stdprops.engine.phases.state import (
    LIMIT_SLACK,
    Pair,
    State,
    failure,
    input_status,
    is_below,
    is_overcompressed,
    stepped,
    temperature_status,
    with_status,
)


@inlined
def _needs_no_split(fluid: Pointer, pair: Pair, phase: int) -> bool:
    """A library mixture with one phase imposed, which may lie in any envelope or below a frost."""
    if not (fluid[in_fluid.HAS_MEAN_LIMITS] and is_mixture(fluid)):
        return False
    solver = codes.solver_of(pair.first_kind, pair.second_kind)
    is_one_phase = phase in (codes.LIQUID, codes.GAS, codes.SUPERCRITICAL_GAS)
    is_on_isobar = solver == codes.ISOLINE and pair.first_kind == codes.PRESSURE
    return is_one_phase and (solver == codes.ISOTHERM or is_on_isobar)


@inlined
def is_final(fluid: Pointer, pair: Pair, phase: int, found: State) -> bool:
    """Whether what `solve_tile` found is all that `flash` would give."""
    if found.status != codes.OK or phase != codes.NOT_IMPOSED:
        return False
    is_at_top = fluid[in_fluid.T_CRITICAL] <= found.T or found.p >= fluid[in_fluid.P_CRITICAL]
    if (found.quality >= 0.0) & (has_glide(fluid) or is_at_top):
        return False
    by_density = pair.first_kind == codes.PRESSURE and pair.second_kind == codes.DENSITY
    if fluid[in_fluid.T_DENSEST] and by_density:
        return False
    if not (is_clear_of_solid(fluid, found.T, found.p) and found.T <= fluid[in_fluid.T_MAX]):
        return False
    return fluid[in_fluid.T_START] <= found.T and not is_overcompressed(fluid, found)


@inlined
def _is_beyond_tables(fluid: Pointer, pair: Pair, state: State) -> bool:
    if state.status == codes.NOT_CONVERGED:
        return True
    if state.status in (codes.UNSTABLE, codes.NO_SOLUTION) and fluid[in_fluid.HAS_MEAN_LIMITS]:
        # Compressed below its own range, a component's equation misleads the tables' searches.
        return True
    if not fluid[in_fluid.T_LIQUID] < fluid[in_fluid.T_FLOOR]:
        return False
    if pair.first_kind == codes.TEMPERATURE:
        return pair.first < fluid[in_fluid.T_FLOOR]
    if state.status == codes.NO_SATURATION:
        return pair.first_kind != codes.PRESSURE or pair.first < fluid[in_fluid.P_CRITICAL]
    return state.status in (codes.TOO_COLD, codes.NO_SOLUTION) or fluid[in_fluid.T_FLOOR] > state.T


@outlined
def _with_colder_root(fluid: Pointer, pair: Pair, root: int, warm: State, split: Pointer) -> State:
    """By h or s and a quality, a line may have one more root below the start of the tables."""
    own = scratch(2)
    cold = scan(fluid, pair, codes.NOT_IMPOSED, codes.LOWEST_PRESSURE, False, own)
    if not (cold.status == codes.OK and fluid[in_fluid.T_START] > cold.T):
        return warm
    if root != codes.LOWEST_PRESSURE:
        return warm if root == codes.HIGHEST_PRESSURE else failure(codes.AMBIGUOUS)
    set_row(split, 0, row(own, 0))
    set_row(split, 1, row(own, 1))
    return cold


@inlined
def _may_have_colder_root(fluid: Pointer, pair: Pair, state: State) -> bool:
    if not (codes.is_s_h_or_u(pair.first_kind) and codes.is_quality(pair.second_kind)):
        return False
    return state.status == codes.OK and fluid[in_fluid.T_START] > fluid[in_fluid.T_MIN]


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
        if fluid[in_fluid.HAS_TABLES]:
            state = with_tables(fluid, pair, phase, root, caloric, found, split)
        if is_mixture(fluid) and _is_beyond_tables(fluid, pair, state):
            state = without_tables(fluid, pair, phase, root, split)
        elif _may_have_colder_root(fluid, pair, state):
            state = _with_colder_root(fluid, pair, root, state, split)
        if phase != codes.NOT_IMPOSED:
            state = imposed(fluid, pair, state, phase)
    if not codes.is_in_range(state.status):
        return state
    if is_too_cold(fluid, state):
        is_vapour = state.quality < 0.0 and state.rho < fluid[in_fluid.RHO_CRITICAL]
        if is_below(fluid, in_fluid.T_COLDEST if is_vapour else in_fluid.T_LIQUID, state.T):
            return failure(codes.TOO_COLD)
        return with_status(state, codes.EXTRAPOLATED)
    if is_overcompressed(fluid, state) or fluid[in_fluid.T_MAX] * (1.0 + LIMIT_SLACK) < state.T:
        status = temperature_status(fluid, state.T)
        return with_status(state, codes.EXTRAPOLATED) if status == codes.OK else failure(status)
    return state
