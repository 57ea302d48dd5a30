"""Two phases of a mixture from nothing but its equation, and the proof that they are stable.

Successive substitution on the K values gets close, and Newton's method finishes.

    ln K_i = ln phi_i' - ln phi_i'',  sum z_i (K_i - 1) / (1 + Q (K_i - 1)) = 0

Rachford and Rice, J. Pet. Technol. 4 (1952) 19; Michelsen, Fluid Phase Equilib. 9 (1982) 21.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch, section
from stdprops.engine.eos.composition import freezing_point, of_present
from stdprops.engine.eos.mixture import (
    IDEAL_ROWS,
    fractions,
    ideal_components,
    log_fractions,
    normalised,
    of_components,
    overall_fractions,
    phase_at,
)
from stdprops.engine.eos.reducing import power_departure, reducing_state
from stdprops.engine.layout import MAX_COMPONENTS, in_fluid, in_mixture
from stdprops.engine.layout.in_split import LOG_T
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import (
    Lanes,
    clipped,
    filled,
    largest,
    magnitude,
    row,
    set_row,
    total,
    where_positive,
    with_lane,
)
from stdprops.engine.phases.branch import (
    Conditions,
    Root,
    followed,
    is_liquid_like,
    on_branch,
    potentials,
    saturated_liquid_delta,
)
from stdprops.engine.phases.equilibrium import NOISY_LOG_RHO_RATIO, averaged, equilibrium
from stdprops.engine.phases.loops import is_physical, lowest_among_loops
from stdprops.engine.phases.state import Pair, State, failure, with_quality, with_status
from stdprops.engine.phases.tangent_plane import (
    Plane,
    log_vapour_pressures,
    lowest_trials,
    squared_distance,
)

MAX_SUBSTITUTIONS = 60
# Newton's method is tried whenever the change of ln K has fallen by this factor.
PROGRESS = 0.2
FIRST_CHANGE = 0.05
# A quality this far outside 0 to 1 is rounding. So is one this near to either.
QUALITY_SLACK = 1e-9
EDGE_QUALITY = 1e-12
# Squared, in ln c. Phases nearer than the first are one, and beyond the second far from critical.
UNRESOLVED = 1e-5
DISTINCT = 1.0
# In units of RT: how far below the tangent plane the phases' own rounding may put a trial.
SPLIT_NOISE = 1e-8
LARGEST_LOG_K = 200.0
FREEZING = 0.88  # of a component's lowest temperature
ON_FREEZING_LINE = 1e-6  # K, for the rounding of a liquid's composition
INSOLUBLE = 0.25  # likewise: colder than this, no pressure keeps it dissolved
NEARLY_ALONE = 0.9  # a mole fraction
AQUEOUS_PACKING = 1.15  # water shrinks with ammonia, to this much above Rackett's density
FROZEN_DELTA = 2.5  # below the reduced density of any cold liquid


@inlined
def set_split(split: Pointer, liquid: Lanes, vapour: Lanes, T: float, quality: float) -> None:
    set_row(split, 0, with_lane(liquid, LOG_T, math.log(T)))
    set_row(split, 1, with_lane(vapour, LOG_T, quality))


@inlined
def lowest_temperatures(fluid: Pointer) -> Lanes:
    """Of each component's own range."""
    return of_components(fluid, row(section(fluid, in_fluid.MIXTURE), in_mixture.LIMITS))


@kernel
def why_lost(fluid: Pointer, T: float) -> State:
    """Far below a component's triple point, its equation has no liquid that a split could hold."""
    warmest = largest(of_present(fluid, lowest_temperatures(fluid)))
    return failure(codes.FREEZES if T < FREEZING * warmest else codes.NOT_CONVERGED)


@inlined
def may_be_dissolved(fluid: Pointer, state: State) -> bool:
    """Ammonia keeps water liquid where a search from nearly pure water meets only frost."""
    return state.status == codes.FREEZES and power_departure(fluid)[0] != 0.0


@kernel
def has_frost(at: Conditions, potential: Lanes) -> bool:
    """Whether such a component is supersaturated, which no trial phase could show.

    Wilson's estimate is too high in the cold, so this errs on the side of the fluid.
    """
    fluid, RT = at.fluid, at.fluid[in_fluid.GAS_CONSTANT] * at.T
    volumes = row(section(fluid, in_fluid.MIXTURE), in_mixture.V_RULE) * (1.0 / FROZEN_DELTA)
    volumes = where_positive(at.T - INSOLUBLE * lowest_temperatures(fluid), volumes, filled(0.0))
    excess = potential + math.log(RT) - log_vapour_pressures(fluid, at.T) - volumes * (at.p / RT)
    too_cold = of_present(fluid, FREEZING * lowest_temperatures(fluid) - at.T)
    is_above: bool = largest(where_positive(too_cold, excess, filled(0.0))) > 0.0
    return is_above


@inlined
def _is_frozen(fluid: Pointer, x: Lanes, T: float) -> bool:
    """A liquid far below its range. One component that condenses nearly alone freezes sooner."""
    lowest = lowest_temperatures(fluid)
    alone = largest(where_positive(x - NEARLY_ALONE, lowest, filled(0.0)))
    freezes = freezing_point(fluid, x) - ON_FREEZING_LINE if power_departure(fluid)[0] else 0.0
    is_frost = fluid[in_fluid.T_MIN] <= T < max(FREEZING * alone, freezes)
    is_frozen: bool = is_frost or in_fluid.SUPERCOOLED * total(x * lowest) > T
    return is_frozen


@kernel
def _vapour_fraction(fluid: Pointer, log_K: Lanes) -> float:
    """Rachford and Rice's equation, held between 0 and 1."""
    z, excess = overall_fractions(fluid), exp_lanes(log_K) - 1.0
    if total(z * excess) <= 0.0:
        return 0.0
    if total(z * (1.0 - exp_lanes(-1.0 * log_K))) >= 0.0:
        return 1.0
    low, quality, high = 0.0, 0.5, 1.0
    for _ in range(100):
        ratio = excess / (1.0 + quality * excess)
        step = total(z * ratio) / total(z * ratio * ratio)
        if abs(step) < 1e-9 * min(quality, 1.0 - quality):
            break
        low, high = (quality, high) if step > 0.0 else (low, quality)
        quality = quality + step if low < quality + step < high else 0.5 * (low + high)
    return quality


@kernel
def balancing_shift(fluid: Pointer, log_K: Lanes, slopes: Lanes, quality: float) -> float:
    """The multiple of `slopes` that, added to ln K, gives this quality."""
    z, low, shift, high = overall_fractions(fluid), -math.inf, 0.0, math.inf
    for _ in range(40):
        K = exp_lanes(clipped(log_K + shift * slopes, -LARGEST_LOG_K, LARGEST_LOG_K))
        inverse = 1.0 / (1.0 - quality + quality * K)
        x, y = z * inverse, z * inverse * K
        change = slopes * x * K * inverse
        slope = (1.0 - quality) * total(change) / total(y) + quality * total(change) / total(x)
        step: float = math.log(total(x) / total(y)) / max(slope, 1e-3 * total(z * slopes))
        if abs(step) * total(z * slopes) < 1e-3:
            return shift + step
        low, high = (shift, high) if step > 0.0 else (low, shift)
        shift = shift + step if low < shift + step < high else 0.5 * (low + high)
    return shift


@kernel
def _phases(fluid: Pointer, log_K: Lanes, quality: float) -> tuple[Lanes, Lanes]:
    """ln x and ln y."""
    log_x = log_fractions(fluid) - log_lanes(1.0 - quality + quality * exp_lanes(log_K))
    return normalised(fluid, log_x), normalised(fluid, log_x + log_K)


@kernel
def wilson_point(fluid: Pointer, kind: int, value: float, quality: float) -> tuple[float, float]:
    """T and p at a quality and one of them, for an ideal solution and an ideal gas."""
    if kind == codes.TEMPERATURE:
        log_p = total(overall_fractions(fluid) * log_vapour_pressures(fluid, value))
        log_K = of_components(fluid, log_vapour_pressures(fluid, value) - log_p)
        ones = 1.0 + 0.0 * log_K
        return value, math.exp(log_p - balancing_shift(fluid, log_K, ones, quality))
    T = 0.8 * fluid[in_fluid.T_REDUCING]
    log_K = of_components(fluid, log_vapour_pressures(fluid, T) - math.log(value))
    steepnesses = row(section(fluid, in_fluid.MIXTURE), in_mixture.STEEPNESSES)
    return 1.0 / max(1.0 / T - balancing_shift(fluid, log_K, steepnesses, quality), 0.3 / T), value


@kernel
def guess_from_wilson(fluid: Pointer, T: float, p: float, quality: float, split: Pointer) -> None:
    log_K = of_components(fluid, log_vapour_pressures(fluid, T) - math.log(p))
    log_x, log_y = _phases(fluid, log_K, quality)
    T_reducing, volume = reducing_state(fluid, fractions(fluid, log_x)[0])
    packing = AQUEOUS_PACKING if power_departure(fluid)[0] else 1.0
    liquid = max(packing * saturated_liquid_delta(T_reducing / T), 1.3) / volume
    T_reducing, volume = reducing_state(fluid, fractions(fluid, log_y)[0])
    # Z from a second virial coefficient by corresponding states, in its form by density.
    gas, tau = p / (fluid[in_fluid.GAS_CONSTANT] * T), T_reducing / T
    virial = 4.0 * gas * volume * (1.5 * tau * tau * tau - 0.35)
    Z = 0.5 + 0.5 * math.sqrt(max(1.0 - virial, 0.0))
    set_split(split, log_x + math.log(liquid), log_y + math.log(gas / Z), T, quality)


@kernel
def proven(fluid: Pointer, pair: Pair, state: State, split: Pointer, rival: Pointer) -> State:
    """The state if its two phases are physical and stable.

    If a third phase is lower the status is UNSTABLE, and `rival` receives its ln c. That state
    and one of two liquids keep their values, which guide a search past them.
    """
    if not (state.status == codes.OK and state.p > 0.0):
        return failure(codes.NOT_CONVERGED)
    x = fractions(fluid, row(split, 0))[0]
    if squared_distance(x, row(split, 0), row(split, 1)) < NOISY_LOG_RHO_RATIO**2:
        state = averaged(fluid, pair, split)
    if not -QUALITY_SLACK <= state.quality <= 1.0 + QUALITY_SLACK:
        return failure(codes.NOT_CONVERGED)
    quality = (
        state.quality
        if EDGE_QUALITY < state.quality < 1.0 - EDGE_QUALITY
        else float(round(state.quality))
    )
    dense, light = row(split, 0), row(split, 1)
    x, rho = fractions(fluid, dense)
    y, rho_light = fractions(fluid, light)
    if quality == 0.0:
        # In the cold, even the rounding of the quality would move the density.
        state = State(codes.OK, state.T, state.p, rho, state.h, state.s, quality)
    distance = squared_distance(0.5 * (x + y), dense, light)
    if distance < UNRESOLVED:
        return failure(codes.NOT_CONVERGED)
    if _is_frozen(fluid, x if rho > rho_light else y, state.T):
        return failure(codes.FREEZES)
    if distance > DISTINCT and state.T >= fluid[in_fluid.T_IMMISCIBLE]:
        # An ordinary liquid and vapour need no further evaluation.
        T_reducing, volume = reducing_state(fluid, x)
        typical = saturated_liquid_delta(T_reducing / state.T)
        is_liquid = max(0.95 * typical, 1.7) < rho * volume < 1.1 * typical
        Z = state.p / (rho_light * fluid[in_fluid.GAS_CONSTANT] * state.T)
        # A cold alcohol's equation has a second vapour, which is far from ideal though thin.
        least_Z = max(0.5, 0.98 - 100.0 * rho_light / rho)
        is_liquid &= not power_departure(fluid)[0]  # whose spinodal lies in that range
        if is_liquid and least_Z < Z < 1.05 and rho_light < 0.1 * rho:
            return with_quality(state, quality)

    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, state.T, math.log(state.T), gases)
    at = Conditions(fluid, state.T, state.p, gases, hessian)
    liquid = phase_at(fluid, state.T, dense, gases, hessian)
    vapour = phase_at(fluid, state.T, light, gases, hessian)
    if not (is_physical(at, dense, liquid) and is_physical(at, light, vapour)):
        return failure(codes.NOT_CONVERGED)
    if liquid.delta < vapour.delta:
        if codes.is_quality(pair.second_kind):
            return failure(codes.NOT_CONVERGED)
        liquid, vapour, quality = vapour, liquid, 1.0 - quality
        set_split(split, light, dense, state.T, quality)
    for trial in lowest_trials(at, Plane(vapour.potential, row(split, 0), row(split, 1))):
        if trial.distance < -SPLIT_NOISE:
            set_row(rival, 0, trial.log_c)
            return with_status(state, codes.UNSTABLE)
    if lowest_among_loops(at, vapour.potential, Root(liquid, row(split, 0), 0.0))[0] < -SPLIT_NOISE:
        return failure(codes.NOT_CONVERGED)  # substitution could not reach that rival
    if has_frost(at, vapour.potential):
        return failure(codes.FREEZES)
    return (
        with_status(state, codes.TWO_LIQUIDS)
        if is_liquid_like(vapour)
        else with_quality(state, quality)
    )


@kernel
def _nearest_root(at: Conditions, log_x: Lanes, is_dense: bool, rho: float) -> Root:
    """From the last density, or else on this phase's branch, or else on the other."""
    root = followed(at, log_x, is_dense, rho, 1e-3)
    return on_branch(at, log_x, not is_dense, 0.0, 1e-3) if math.isnan(root.step) else root


@kernel
def substitute(
    fluid: Pointer, pair: Pair, p: float, log_K: Lanes, split: Pointer, rival: Pointer
) -> State:
    """The proven split at two of T, p and a quality, from the T and the phases in `split`."""
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    steepnesses = row(section(fluid, in_fluid.MIXTURE), in_mixture.STEEPNESSES)
    T, quality, goal = math.exp(split[LOG_T]), pair.second, FIRST_CHANGE
    rho_liquid, rho_vapour = fractions(fluid, row(split, 0))[1], fractions(fluid, row(split, 1))[1]
    last_step, share = filled(0.0), 1.0
    for turn in range(MAX_SUBSTITUTIONS):
        if not codes.is_quality(pair.second_kind):
            quality = _vapour_fraction(fluid, log_K)
        elif pair.first_kind == codes.TEMPERATURE:
            shift = min(max(balancing_shift(fluid, log_K, 1.0 + 0.0 * log_K, quality), -2.0), 2.0)
            p, rho_vapour, log_K = (
                p * math.exp(-shift),
                rho_vapour * math.exp(-shift),
                log_K + shift,
            )
        else:
            shift = min(max(balancing_shift(fluid, log_K, steepnesses, quality), -0.1 / T), 0.1 / T)
            T, log_K = 1.0 / (1.0 / T - shift), log_K + shift * steepnesses
        ideal_components(fluid, T, math.log(T), gases)
        at = Conditions(fluid, T, p, gases, hessian)
        log_x, log_y = _phases(fluid, log_K, quality)
        liquid = _nearest_root(at, log_x, True, rho_liquid)
        vapour = _nearest_root(at, log_y, False, rho_vapour)
        if math.isnan(liquid.step + vapour.step):
            break
        rho_liquid = liquid.phase.point.rho * (1.0 + liquid.step)
        rho_vapour = vapour.phase.point.rho * (1.0 + vapour.step)
        following = of_components(
            fluid, (potentials(liquid) - log_x) - (potentials(vapour) - log_y)
        )
        step = following - of_components(fluid, log_K)
        # Where the components attract each other, each full step overshoots the one before.
        if total(step * last_step) < -0.5 * total(last_step * last_step):
            share *= 0.5
        change, last_step = largest(magnitude(step)), step
        log_K = clipped(following - (1.0 - share) * step, -LARGEST_LOG_K, LARGEST_LOG_K)
        if change < goal or turn % 10 == 9:
            set_split(split, log_x + math.log(rho_liquid), log_y + math.log(rho_vapour), T, quality)
            if squared_distance(liquid.phase.x, row(split, 0), row(split, 1)) < UNRESOLVED:
                break
            state = proven(fluid, pair, equilibrium(fluid, pair, split), split, rival)
            if state.status != codes.NOT_CONVERGED or change < 1e-10:
                return state
            goal = PROGRESS * min(goal, change)
    return failure(codes.NOT_CONVERGED)


@kernel
def from_phases(
    fluid: Pointer,
    pair: Pair,
    p: float,
    liquid: Lanes,
    vapour: Lanes,
    T: float,
    split: Pointer,
    rival: Pointer,
) -> State:
    """`substitute`, from two rows of ln c."""
    set_split(split, liquid, vapour, T, 0.5)
    return substitute(
        fluid, pair, p, normalised(fluid, vapour) - normalised(fluid, liquid), split, rival
    )
