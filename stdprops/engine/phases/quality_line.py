"""A line of constant quality of a mixture without tables, and the critical point at its end.

It is followed in ln(rho'/rho'') from Wilson's ln K_i = ln(p_sat,i / p), with a secant predictor.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch
from stdprops.engine.eos.mixture import (
    IDEAL_ROWS,
    fractions,
    ideal_components,
    log_fractions,
    of_components,
    phase_at,
)
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import MAX_COMPONENTS, in_fluid
from stdprops.engine.layout.in_split import LOG_T
from stdprops.engine.numerics.lanes import filled, lane, row, set_row
from stdprops.engine.phases.branch import Conditions
from stdprops.engine.phases.equilibrium import equilibrium
from stdprops.engine.phases.loops import LIGHTER_LOOP, is_middle_liquid
from stdprops.engine.phases.splitting import (
    from_phases,
    guess_from_wilson,
    proven,
    set_split,
    substitute,
    why_lost,
    wilson_point,
)
from stdprops.engine.phases.state import Pair, State, failure
from stdprops.engine.phases.tangent_plane import log_vapour_pressures

# In units of the reducing temperature: where a line is first looked for.
ANCHORS = (0.85, 0.7, 0.95, 0.55)
# A gas with a heavy component condenses far above it.
WARM_ANCHORS = (1.15, 1.4)
STRIDE = 0.3
SHORTEST_STRIDE = 2e-3
LONGEST_STRIDE = 1.0
MOST_STRIDES = 400
# The log density ratio from which, with its half and its quarter, the critical point is reached.
NEAR_CRITICAL = 0.16


@inlined
def log_rho_ratio_of(fluid: Pointer, split: Pointer) -> float:
    return math.log(fractions(fluid, row(split, 0))[1] / fractions(fluid, row(split, 1))[1])


@kernel
def unless_two_liquids(fluid: Pointer, state: State, split: Pointer) -> State:
    """A proven state, unless its lighter phase is the liquid between two loops of an isotherm."""
    if not (codes.is_in_range(state.status) and state.quality >= 0.0):
        return state
    light = row(split, 1)
    y, rho = fractions(fluid, light)
    if rho * reducing_state(fluid, y)[1] < LIGHTER_LOOP:
        return state
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, state.T, math.log(state.T), gases)
    at = Conditions(fluid, state.T, state.p, gases, hessian)
    is_liquid = is_middle_liquid(at, light, phase_at(fluid, state.T, light, gases, hessian))
    return failure(codes.TWO_LIQUIDS) if is_liquid else state


@kernel
def at_quality(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    """T or p with a quality, from Wilson's estimate. It finds one root, if that is easy."""
    rival = scratch(1)
    T, p = wilson_point(fluid, pair.first_kind, pair.first, pair.second)
    guess_from_wilson(fluid, T, p, pair.second, split)
    state = proven(fluid, pair, equilibrium(fluid, pair, split), split, rival)
    if state.status == codes.NOT_CONVERGED:
        guess_from_wilson(fluid, T, p, pair.second, split)
        log_K = of_components(fluid, log_vapour_pressures(fluid, T) - math.log(p))
        state = substitute(fluid, pair, p, log_K, split, rival)
    if state.status == codes.UNSTABLE:
        # The vapour may be in equilibrium with the other liquid instead.
        vapour, T = row(split, 1), math.exp(split[LOG_T])
        if pair.first_kind == codes.TEMPERATURE:
            p = fractions(fluid, vapour)[1] * fluid[in_fluid.GAS_CONSTANT] * T
        if pair.second > 0.0:
            state = from_phases(fluid, pair, p, row(rival, 0), vapour, T, split, rival)
        return state if state.status == codes.OK else failure(codes.TWO_LIQUIDS)
    return why_lost(fluid, T) if state.status == codes.NOT_CONVERGED else state


@kernel
def follow(fluid: Pointer, goal: float, kind: int, quality: float, split: Pointer) -> State:
    """Move `split` along its line to a log density ratio. If that fails it stays on the line."""
    here, share = log_rho_ratio_of(fluid, split), STRIDE
    liquid, vapour = row(split, 0), row(split, 1)
    liquid_slope = vapour_slope = filled(0.0)
    for _ in range(MOST_STRIDES):
        reach = min(share * abs(here), LONGEST_STRIDE)
        ratio = min(max(goal, here - reach), here + reach)
        set_row(split, 0, liquid + (ratio - here) * liquid_slope)
        set_row(split, 1, vapour + (ratio - here) * vapour_slope)
        state = equilibrium(fluid, Pair(codes.LOG_RHO_RATIO, ratio, kind, quality), split)
        is_near = abs(split[LOG_T] - lane(liquid, LOG_T)) < 0.15 and state.p > 0.0
        if state.status == codes.OK and is_near:
            if ratio == goal:
                return state
            liquid_slope = (row(split, 0) - liquid) * (1.0 / (ratio - here))
            vapour_slope = (row(split, 1) - vapour) * (1.0 / (ratio - here))
            here, liquid, vapour, share = (
                ratio,
                row(split, 0),
                row(split, 1),
                min(2.0 * share, STRIDE),
            )
        else:
            share = 0.3 * min(share, abs(ratio / here - 1.0))
            if share < SHORTEST_STRIDE:
                break
    set_row(split, 0, liquid)
    set_row(split, 1, vapour)
    return failure(codes.NOT_CONVERGED)


@kernel
def anchor(fluid: Pointer, kind: int, quality: float, split: Pointer) -> bool:
    """Put `split` anywhere on the line."""
    for reduced in ANCHORS:
        pair = Pair(codes.TEMPERATURE, reduced * fluid[in_fluid.T_REDUCING], kind, quality)
        if at_quality(fluid, pair, split).status == codes.OK:
            return True
    # By corresponding states, a density ratio of e lies near these reduced values.
    log_c = log_fractions(fluid) + math.log(1.48 / fluid[in_fluid.V_REDUCING])
    set_split(split, log_c, log_c - 1.0, 0.98 * fluid[in_fluid.T_REDUCING], quality)
    if equilibrium(fluid, Pair(codes.LOG_RHO_RATIO, 1.0, kind, quality), split).status == codes.OK:
        return True
    for reduced in WARM_ANCHORS:
        pair = Pair(codes.TEMPERATURE, reduced * fluid[in_fluid.T_REDUCING], kind, quality)
        if at_quality(fluid, pair, split).status == codes.OK:
            return True
    return False


@kernel
def find_critical_point(fluid: Pointer) -> float:
    """Fill FOUND_CRITICAL, with NaN if there is none, and give its temperature.

    Along the line of half vapour all is even in the log density ratio, which Richardson's
    extrapolation takes to zero.
    """
    T = p = rho = math.nan
    split = scratch(2)
    if anchor(fluid, codes.QUALITY, 0.5, split):
        T = p = rho = 0.0
        for share, weight in ((1.0, 1.0 / 45.0), (0.5, -20.0 / 45.0), (0.25, 64.0 / 45.0)):
            state = follow(fluid, share * NEAR_CRITICAL, codes.QUALITY, 0.5, split)
            T, p, rho = T + weight * state.T, p + weight * state.p, rho + weight * state.rho
    fluid[in_fluid.FOUND_CRITICAL + 1], fluid[in_fluid.FOUND_CRITICAL + 2] = p, rho
    fluid[in_fluid.FOUND_CRITICAL] = T  # last, as another thread may be reading
    return T


@kernel
def critical_point_for(fluid: Pointer, T: float, p: float) -> tuple[float, float, float]:
    """T, p and rho of the critical point, or stand-ins that name the phase of this state alike."""
    if fluid[in_fluid.HAS_TABLES]:
        return fluid[in_fluid.T_CRITICAL], fluid[in_fluid.P_CRITICAL], fluid[in_fluid.RHO_CRITICAL]
    T_reducing, rho = fluid[in_fluid.T_REDUCING], 1.0 / fluid[in_fluid.V_REDUCING]
    p_reducing = 0.27 * rho * fluid[in_fluid.GAS_CONSTANT] * T_reducing
    if T > 0.85 * T_reducing or p > 0.6 * p_reducing:
        if fluid[in_fluid.FOUND_CRITICAL] == 0.0:
            find_critical_point(fluid)
        found = advance(fluid, in_fluid.FOUND_CRITICAL)
        if found[0] > 0.0:
            return found[0], found[1], found[2]
    return T_reducing, p_reducing, rho
