"""True equilibrium inside the envelope of a blend, from the start that `glide_start` gives."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, kernel, section
from stdprops.engine.eos.kinds import is_mixture, is_pseudo_pure
from stdprops.engine.eos.mixture import vapour_mass_ratio
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.numerics.lanes import (
    lane,
)
from stdprops.engine.phases.equilibrium import NOISY_LOG_RHO_RATIO, averaged, equilibrium
from stdprops.engine.phases.glide_start import CLEAR_LOG_RHO_RATIO, guess_split, start_in_glide
from stdprops.engine.phases.saturation import (
    between,
    edges_at_log_rho_ratio,
    edges_at_pressure,
    look_up,
)
from stdprops.engine.phases.state import Pair, State, failure, with_quality

# Below this log density ratio, some 1e-5 K from the critical point, rounding spoils Newton's method
# more than interpolation between the bubble and dew lines errs.
UNRESOLVED_LOG_RHO_RATIO = 0.004
QUALITY_SLACK = 1e-6


@kernel
def settle(fluid: Pointer, pair: Pair, log_rho_ratio: float, split: Pointer) -> State:
    """The equilibrium that meets `pair`, from the guess in `split`."""
    state = equilibrium(fluid, pair, split)
    if log_rho_ratio < NOISY_LOG_RHO_RATIO and state.status == codes.OK:
        state = averaged(fluid, pair, split)
    slack = QUALITY_SLACK if log_rho_ratio > NOISY_LOG_RHO_RATIO else 1e3 * QUALITY_SLACK
    if not -slack <= state.quality <= 1.0 + slack:
        return failure(codes.NOT_CONVERGED)
    return with_quality(state, min(max(state.quality, 0.0), 1.0))


@kernel
def refine(
    fluid: Pointer, pair: Pair, log_rho_ratio: float, quality: float, split: Pointer
) -> State:
    """The equilibrium that meets `pair`, from a guess of its log density ratio and quality."""
    guess_split(fluid, log_rho_ratio, quality, split)
    return settle(fluid, pair, log_rho_ratio, split)


@kernel
def at_log_rho_ratio(
    fluid: Pointer, log_rho_ratio: float, kind: int, quality: float, split: Pointer
) -> State:
    """The state of any fluid on a line of constant molar or mass quality."""
    if is_mixture(fluid):
        if 0.0 < quality < 1.0 and log_rho_ratio > UNRESOLVED_LOG_RHO_RATIO:
            return refine(
                fluid,
                Pair(codes.LOG_RHO_RATIO, log_rho_ratio, kind, quality),
                log_rho_ratio,
                quality,
                split,
            )
        guess_split(fluid, log_rho_ratio, quality, split)
        if kind == codes.MASS_QUALITY and 0.0 < quality < 1.0:
            quality = min(quality / vapour_mass_ratio(fluid, split), 1.0)
    if is_pseudo_pure(fluid) and 0.0 < quality < 1.0:
        # A pseudo-pure fluid's line goes by pressure, which peaks off the end of its edges.
        top, along = fluid[in_fluid.P_TOP], log_rho_ratio / fluid[in_fluid.MAX_LOG_RHO_RATIO]
        p = top * math.exp(along * along * math.log(fluid[in_fluid.P_FLOOR] / top))
        bubble, dew = edges_at_pressure(fluid, p)
    else:
        bubble, dew = edges_at_log_rho_ratio(fluid, log_rho_ratio)
    return between(bubble, dew, quality)


@kernel
def log_rho_ratio_on_edge(fluid: Pointer, state: State) -> float:
    """The density alone tells the place of a bubble or dew point: it is monotonic along each."""
    dense = state.rho > fluid[in_fluid.RHO_CRITICAL]
    line = section(fluid, in_fluid.BUBBLE_LINE if dense else in_fluid.DEW_LINE)
    goal, end = math.log(state.rho), fluid[in_fluid.MAX_LOG_RHO_RATIO]
    f_critical, f_end = lane(look_up(line, 0.0), 2) - goal, lane(look_up(line, end), 2) - goal
    if (f_critical > 0.0) == (f_end > 0.0):
        return 0.0
    bracket = open_bracket(0.0, f_critical, end, f_end)
    for _ in range(MAX_STEPS):
        bracket = narrow(bracket, lane(look_up(line, bracket.trial), 2) - goal, 1e-13)
        if bracket.closed:
            break
    return bracket.newest


@kernel
def locate(fluid: Pointer, state: State) -> tuple[float, float]:
    """The log density ratio and quality at which interpolation gives T and rho of `state`.

    This also holds where an isotherm meets the dew line twice.
    """
    bracket = open_bracket(0.0, math.inf, fluid[in_fluid.MAX_LOG_RHO_RATIO], -math.inf)
    quality = 0.5
    for _ in range(MAX_STEPS):
        bubble, dew = edges_at_log_rho_ratio(fluid, bracket.trial)
        share = dew.rho * (bubble.rho - state.rho) / (state.rho * (bubble.rho - dew.rho))
        quality = min(max(share, 0.0), 1.0)
        f = bubble.T + share * (dew.T - bubble.T) - state.T if share == quality else math.inf
        bracket = narrow(bracket, f, 1e-13)
        if bracket.closed:
            break
    return bracket.newest, quality


@kernel
def in_glide(fluid: Pointer, pair: Pair, rough: State, split: Pointer) -> State:
    """The equilibrium that meets `pair`, given the lever rule's answer."""
    log_rho_ratio = start_in_glide(fluid, pair, rough, split)
    if log_rho_ratio > CLEAR_LOG_RHO_RATIO:
        state = settle(fluid, pair, log_rho_ratio, split)
        if state.status == codes.OK:
            return state
    log_rho_ratio, quality = locate(fluid, rough)
    if log_rho_ratio > UNRESOLVED_LOG_RHO_RATIO:
        return refine(fluid, pair, log_rho_ratio, quality, split)
    guess_split(fluid, log_rho_ratio, quality, split)
    return with_quality(rough, quality)
