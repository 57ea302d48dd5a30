"""True equilibrium inside a blend's envelope, started from its bubble and dew lines."""

import math

from stdprops.kernels import codes, layout
from stdprops.kernels.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.kernels.elementary import exp_lanes, log_lanes
from stdprops.kernels.equilibrium import equilibrium
from stdprops.kernels.jit import Pointer, inlined, kernel, section
from stdprops.kernels.lanes import (
    Lanes,
    filled,
    lane,
    row,
    set_row,
    total,
    where_positive,
    with_lane,
)
from stdprops.kernels.layout import LOG_T
from stdprops.kernels.mixture import vapour_mass_ratio
from stdprops.kernels.saturation import between, edges_at_spread, edges_at_temperature, look_up
from stdprops.kernels.state import Pair, State, failure

# Below this spread, some 1e-5 K from the critical point, rounding spoils Newton's method more than
# interpolation between the bubble and dew lines errs.
UNRESOLVED_SPREAD = 0.004
# Above this one the edges at the state's temperature give a good enough guess.
CLEAR_SPREAD = 0.4
# Below this one, a few hundredths of a kelvin away, rounding alone moves the quality by 1e-7.
NOISY_SPREAD = 0.025
REPEATS = 32
QUALITY_SLACK = 1e-6
SECANT = 1e-3


@kernel
def _interpolated(fluid: Pointer, spread: float, quality: float) -> tuple[float, float, Lanes]:
    """T, ln(liquid density) and the bow, on a parabola through the qualities 0, 1/2 and 1."""
    bubble = look_up(section(fluid, layout.BUBBLE_LINE), spread)
    line = bubble + quality * (look_up(section(fluid, layout.DEW_LINE), spread) - bubble)
    bow = 4.0 * quality * (1.0 - quality) * look_up(section(fluid, layout.BOW), spread)
    T = lane(line, 0) + lane(bow, LOG_T)
    return T, lane(line, 2) + quality * spread + lane(bow, LOG_T + 1), bow


@kernel
def guess_split(fluid: Pointer, spread: float, quality: float, split: Pointer) -> None:
    """Interpolate between the bubble and the dew point of one spread. Exact at both."""
    rest = 1.0 - quality
    T, log_liquid, bow = _interpolated(fluid, spread, quality)
    log_ratios = bow + rest * look_up(section(fluid, layout.BUBBLE_RATIOS), spread)
    log_ratios += quality * look_up(section(fluid, layout.DEW_RATIOS), spread)
    overall = row(section(fluid, layout.MIXTURE), layout.FRACTIONS)
    ratios = exp_lanes(log_ratios)
    x = overall / (rest + quality * ratios)
    log_x = log_lanes(where_positive(overall, x / total(x), filled(1.0)))
    log_y = log_x + log_ratios - math.log(total(x * ratios) / total(x))
    set_row(split, 0, with_lane(log_x + log_liquid, LOG_T, math.log(T)))
    set_row(split, 1, with_lane(log_y + (log_liquid - spread), LOG_T, quality))


@inlined
def _with_quality(state: State, quality: float) -> State:
    return State(state.status, state.T, state.p, state.rho, state.h, state.s, quality)


@kernel
def _averaged(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """The mean of further Newton steps, which rounding scatters around the root."""
    liquid = vapour = filled(0.0)
    T = p = rho = h = s = 0.0
    for _ in range(REPEATS):
        state = equilibrium(fluid, pair, split)
        liquid, vapour = liquid + row(split, 0), vapour + row(split, 1)
        T, p, rho, h, s = T + state.T, p + state.p, rho + state.rho, h + state.h, s + state.s
    each = 1.0 / REPEATS
    set_row(split, 0, each * liquid)
    set_row(split, 1, each * vapour)
    quality = split[layout.VAPOUR_FRACTION] if T > 0.0 else math.nan
    return State(codes.OK, each * T, each * p, each * rho, each * h, each * s, quality)


@kernel
def refine(fluid: Pointer, pair: Pair, spread: float, quality: float, split: Pointer) -> State:
    """The equilibrium that meets `pair`, from a guess of its spread and quality."""
    guess_split(fluid, spread, quality, split)
    state = equilibrium(fluid, pair, split)
    if spread < NOISY_SPREAD and state.status == codes.OK:
        state = _averaged(fluid, pair, split)
    slack = QUALITY_SLACK if spread > NOISY_SPREAD else 1e3 * QUALITY_SLACK
    if not -slack <= state.quality <= 1.0 + slack:
        return failure(codes.NOT_CONVERGED)
    return _with_quality(state, min(max(state.quality, 0.0), 1.0))


@kernel
def at_spread(fluid: Pointer, spread: float, kind: int, quality: float, split: Pointer) -> State:
    """The state of any fluid on a line of constant molar or mass quality."""
    if fluid[layout.COMPONENTS] > 1.0:
        if 0.0 < quality < 1.0 and spread > UNRESOLVED_SPREAD:
            return refine(fluid, Pair(codes.SPREAD, spread, kind, quality), spread, quality, split)
        guess_split(fluid, spread, quality, split)
        if kind == codes.MASS_QUALITY and 0.0 < quality < 1.0:
            quality = min(quality / vapour_mass_ratio(fluid, split), 1.0)
    bubble, dew = edges_at_spread(fluid, spread)
    return between(bubble, dew, quality)


@kernel
def rough_spread(fluid: Pointer, state: State) -> float:
    """The spread of a state that the lever rule gave."""
    dense, light = edges_at_temperature(fluid, state.T)
    p = dense.p + state.quality * (light.p - dense.p)
    spread = math.log(dense.rho * light.p / (light.rho * p))
    if not spread > CLEAR_SPREAD:
        return spread
    # One secant step along the interpolated line of this quality makes it a hundred times closer.
    here = _interpolated(fluid, spread, state.quality)[0]
    further = _interpolated(fluid, spread + SECANT, state.quality)[0]
    return spread + SECANT * (state.T - here) / (further - here)


@kernel
def spread_on_edge(fluid: Pointer, state: State) -> float:
    """The density alone tells the place of a bubble or dew point: it is monotonic along each."""
    dense = state.rho > fluid[layout.RHO_CRITICAL]
    line = section(fluid, layout.BUBBLE_LINE if dense else layout.DEW_LINE)
    goal, end = math.log(state.rho), fluid[layout.SPREAD_MAX]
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
    """The spread and quality at which interpolation gives the temperature and density of `state`.

    This also holds where an isotherm meets the dew line twice.
    """
    bracket = open_bracket(0.0, math.inf, fluid[layout.SPREAD_MAX], -math.inf)
    quality = 0.5
    for _ in range(MAX_STEPS):
        bubble, dew = edges_at_spread(fluid, bracket.trial)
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
    spread = rough_spread(fluid, rough)
    if spread > CLEAR_SPREAD:
        state = refine(fluid, pair, spread, rough.quality, split)
        if state.status == codes.OK:
            return state
    spread, quality = locate(fluid, rough)
    if spread > UNRESOLVED_SPREAD:
        return refine(fluid, pair, spread, quality, split)
    guess_split(fluid, spread, quality, split)
    return _with_quality(rough, quality)
