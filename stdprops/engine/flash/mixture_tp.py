"""The stable state of a mixture at a given temperature and pressure, without tables.

The feed is the root of least Gibbs energy. If a trial phase lies below its tangent plane, that
starts the split: Michelsen, Fluid Phase Equilib. 9 (1982) 1 and 21.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch, section
from stdprops.engine.eos.mixture import (
    IDEAL_ROWS,
    ideal_components,
    log_fractions,
    normalised,
    overall_fractions,
)
from stdprops.engine.eos.point import is_stable, point_at, stiffness
from stdprops.engine.layout import MAX_COMPONENTS, in_fluid, in_mixture
from stdprops.engine.numerics.lanes import largest, magnitude, row, total
from stdprops.engine.phases.branch import (
    Conditions,
    Root,
    gibbs_energy,
    is_liquid_like,
    on_branch,
    potentials,
)
from stdprops.engine.phases.equilibrium import equilibrium
from stdprops.engine.phases.loops import (
    LIQUID,
    MIDDLE,
    VAPOUR,
    lowest_among_loops,
    middle_liquid,
    nearest_phase,
)
from stdprops.engine.phases.quality_line import at_quality, critical_point_for
from stdprops.engine.phases.saturation import EDGE_WIDTH
from stdprops.engine.phases.splitting import (
    from_phases,
    has_frost,
    may_be_dissolved,
    proven,
    set_split,
    substitute,
    why_lost,
    wilson_point,
)
from stdprops.engine.phases.state import (
    Pair,
    State,
    failure,
    is_below,
    is_split,
    stepped,
    with_status,
)
from stdprops.engine.phases.tangent_plane import (
    FAR_SUPERCRITICAL,
    NOISE,
    Plane,
    Trial,
    is_below_plane,
    lowest_trials,
    squared_distance,
)

TOLERANCE = 1e-8
UNRESOLVED_GLIDE = 1e-6  # in units of RT
# A reduced density. With helium, two denser gases may coexist above every critical temperature.
DILUTE = 0.1
# The top of a narrow glide: how near to the reducing temperature, and dp/drho over RT of a phase.
NEAR_REDUCING = 0.04
SOFT = 0.25
# By corresponding states, of rho'/rho_c - 1 over the cube root of 1 - T/T_c.
DOME_WIDTHS = (2.0, 2.6)


@kernel
def homogeneous_roots(at: Conditions) -> tuple[Root, Root]:
    """The liquid and the vapour of the overall composition. They may be one."""
    log_z = log_fractions(at.fluid)
    dense = on_branch(at, log_z, True, 0.0, TOLERANCE)
    middle = middle_liquid(at, log_z, dense)
    liquid = middle if gibbs_energy(middle) < gibbs_energy(dense) else dense
    return liquid, on_branch(at, log_z, False, 0.0, TOLERANCE)


@kernel
def as_state(at: Conditions, root: Root) -> State:
    """From the same terms as every other state of one phase."""
    if math.isnan(root.step):
        return failure(codes.UNSTABLE)
    point = point_at(at.fluid, at.T, root.phase.point.rho * (1.0 + root.step))
    return stepped(point, 0.0, 0.0) if is_stable(point) else failure(codes.UNSTABLE)


@kernel
def _split_with(
    at: Conditions, feed: Root, trial: Trial, is_vapour: bool, split: Pointer, rival: Pointer
) -> State:
    """From the feed and a trial phase. How far that lies below the plane tells how much forms."""
    pair = Pair(codes.TEMPERATURE, at.T, codes.PRESSURE, at.p)
    log_K = normalised(at.fluid, trial.log_c) - trial.distance - log_fractions(at.fluid)
    if is_vapour:
        set_split(split, feed.log_c, trial.log_c, at.T, 0.0)
    else:
        set_split(split, trial.log_c, feed.log_c, at.T, 1.0)
    return substitute(at.fluid, pair, at.p, log_K if is_vapour else -1.0 * log_K, split, rival)


@kernel
def _near_critical(
    at: Conditions, feed: Root, trial: Trial, split: Pointer, rival: Pointer
) -> State:
    """Substitution crawls here. The phases lie nearly in line with the feed and the trial."""
    pair = Pair(codes.TEMPERATURE, at.T, codes.PRESSURE, at.p)
    away = trial.log_c - feed.log_c
    is_denser = total(feed.phase.x * away) > 0.0
    for ahead, behind in ((1.0, 0.5), (1.0, 1.0), (1.0, 0.1), (1.5, 1.5), (0.7, 0.3), (3.0, 3.0)):
        new, rest, share = (
            feed.log_c + ahead * away,
            feed.log_c - behind * away,
            behind / (ahead + behind),
        )
        if is_denser:
            set_split(split, new, rest, at.T, 1.0 - share)
        else:
            set_split(split, rest, new, at.T, share)
        state = proven(at.fluid, pair, equilibrium(at.fluid, pair, split), split, rival)
        if state.status != codes.NOT_CONVERGED:
            break
    return state


@kernel
def _divided(at: Conditions, feed: Root, vapour: Trial, liquid: Trial, split: Pointer) -> State:
    fluid, rival = at.fluid, scratch(1)
    pair = Pair(codes.TEMPERATURE, at.T, codes.PRESSURE, at.p)
    state = failure(codes.NOT_CONVERGED)
    are_two = squared_distance(overall_fractions(fluid), vapour.log_c, liquid.log_c) > 1e-4
    if is_below_plane(vapour) and is_below_plane(liquid) and are_two:
        state = from_phases(fluid, pair, at.p, liquid.log_c, vapour.log_c, at.T, split, rival)
    for is_vapour in (vapour.distance < liquid.distance, vapour.distance >= liquid.distance):
        trial = vapour if is_vapour else liquid
        if state.status == codes.NOT_CONVERGED and is_below_plane(trial):
            state = _split_with(at, feed, trial, is_vapour, split, rival)
    if state.status == codes.NOT_CONVERGED:
        trial = vapour if vapour.distance < liquid.distance else liquid
        state = _near_critical(at, feed, trial, split, rival)
    if state.status == codes.NOT_CONVERGED:
        lost = why_lost(fluid, at.T)
        is_doubtful = fluid[in_fluid.T_IMMISCIBLE] > at.T and lost.status == codes.NOT_CONVERGED
        if is_doubtful and is_below_plane(liquid) and is_liquid_like(feed.phase):
            return with_status(as_state(at, feed), codes.TWO_LIQUIDS)
        return lost
    if state.status != codes.UNSTABLE:
        return state
    # A third phase is lower: it takes the place of one of the two, or else all three are there.
    dense, light, third = row(split, 0), row(split, 1), row(rival, 0)
    for first, second in ((third, light), (dense, third)):
        other = from_phases(fluid, pair, at.p, first, second, at.T, split, rival)
        if other.status == codes.OK:
            return other
    return with_status(state, codes.TWO_LIQUIDS)


@kernel
def _in_narrow_top(fluid: Pointer, T: float, p: float, split: Pointer) -> State:
    """Two phases just below the critical point of a narrow glide, from its line of half vapour.

    A liquid exists there at so few compositions that the trials can miss it, and between two
    loops of the isotherm the whole has no root at all.
    """
    if not abs(T / fluid[in_fluid.T_REDUCING] - 1.0) < NEAR_REDUCING:
        return failure(codes.NOT_CONVERGED)
    T_critical, _, rho = critical_point_for(fluid, math.inf, math.inf)
    if not T < T_critical:
        return failure(codes.NOT_CONVERGED)
    pair, log_z = Pair(codes.TEMPERATURE, T, codes.PRESSURE, p), log_fractions(fluid)
    state = failure(codes.NOT_CONVERGED)
    for factor in DOME_WIDTHS:
        width = factor * math.pow(1.0 - T / T_critical, 1.0 / 3.0)
        dense, light = math.log(rho * (1.0 + width)), math.log(rho * max(1.0 - width, 0.2))
        set_split(split, log_z + dense, log_z + light, T, 0.5)
        half = equilibrium(fluid, Pair(codes.TEMPERATURE, T, codes.QUALITY, 0.5), split)
        if abs(half.p / p - 1.0) > NEAR_REDUCING:
            break
        if half.status == codes.OK:
            state = proven(fluid, pair, equilibrium(fluid, pair, split), split, scratch(1))
        if state.status == codes.OK:
            break
    return state


@kernel
def _among_loops(at: Conditions, feed: Root, trial: Trial, split: Pointer) -> State:
    """By Newton's method alone: substitution would take each phase to an end of its isotherm."""
    fluid, pair = at.fluid, Pair(codes.TEMPERATURE, at.T, codes.PRESSURE, at.p)
    if total(feed.phase.x * (trial.log_c - feed.log_c)) > 0.0:
        set_split(split, trial.log_c, feed.log_c, at.T, 1.0)
    else:
        set_split(split, feed.log_c, trial.log_c, at.T, 0.0)
    state = proven(fluid, pair, equilibrium(fluid, pair, split), split, scratch(1))
    reducing = feed.log_c - math.log(feed.phase.delta)
    for dense, light in ((LIQUID, VAPOUR), (MIDDLE, VAPOUR), (LIQUID, MIDDLE)):
        if state.status == codes.OK:
            break
        liquid = nearest_phase(at, potentials(feed), reducing + math.log(dense))[1]
        vapour = nearest_phase(at, potentials(feed), reducing + math.log(light))[1]
        set_split(split, liquid, vapour, at.T, 0.5)
        half = equilibrium(fluid, Pair(codes.TEMPERATURE, at.T, codes.QUALITY, 0.5), split)
        if half.status == codes.OK:
            state = proven(fluid, pair, equilibrium(fluid, pair, split), split, scratch(1))
    return state


@kernel
def _without_plane(fluid: Pointer, T: float, p: float, split: Pointer, refusal: State) -> State:
    """From lines of one quality. Deep in a wide glide, neither branch of the whole reaches p."""
    pair = Pair(codes.TEMPERATURE, T, codes.PRESSURE, p)
    state = _in_narrow_top(fluid, T, p, split)
    for quality in (0.5, 0.2, 0.8):
        if state.status == codes.OK:
            break
        start = at_quality(fluid, Pair(codes.TEMPERATURE, T, codes.QUALITY, quality), split)
        if start.status == codes.OK:
            state = from_phases(fluid, pair, p, row(split, 0), row(split, 1), T, split, scratch(1))
    return state if state.status == codes.OK else refusal


@inlined
def _coexist(dense: Root, light: Root) -> bool:
    gap = abs(gibbs_energy(dense) - gibbs_energy(light))
    return gap < UNRESOLVED_GLIDE and dense.phase.point.rho > 1.01 * light.phase.point.rho


@kernel
def is_on_saturation_line(fluid: Pointer, T: float, p: float) -> bool:
    """Whether liquid and vapour of the overall composition coexist, as near as T and p can tell."""
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, T, math.log(T), gases)
    dense, light = homogeneous_roots(Conditions(fluid, T, p, gases, hessian))
    gap = total(dense.phase.x * magnitude(potentials(dense) - potentials(light)))
    return gap < UNRESOLVED_GLIDE and dense.phase.point.rho > 1.01 * light.phase.point.rho


@kernel
def at_temperature_and_pressure(fluid: Pointer, T: float, p: float, split: Pointer) -> State:
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, T, math.log(T), gases)
    at = Conditions(fluid, T, p, gases, hessian)
    dense, light = homogeneous_roots(at)
    if is_below(fluid, in_fluid.T_LIQUID, T):
        is_vapour = p <= wilson_point(fluid, codes.TEMPERATURE, T, 1.0)[1]
        state = as_state(at, light)
        is_vapour &= state.status == codes.OK and abs(light.phase.point.phi.d) < 0.5
        return state if is_vapour else failure(codes.TOO_COLD)
    feed = dense if gibbs_energy(dense) < gibbs_energy(light) else light
    if math.isnan(feed.step):
        return _without_plane(fluid, T, p, split, failure(codes.UNSTABLE))
    hottest = largest(row(section(fluid, in_fluid.MIXTURE), in_mixture.T_RULE))
    is_hot = max(FAR_SUPERCRITICAL * hottest, fluid[in_fluid.T_IMMISCIBLE]) < T
    if is_hot and feed.phase.delta < DILUTE:
        return as_state(at, feed)
    vapour, liquid = lowest_trials(at, Plane(potentials(feed), feed.log_c, feed.log_c))
    distance, log_c = lowest_among_loops(at, potentials(feed), feed)
    if distance < -NOISE:
        state = _among_loops(at, feed, Trial(distance, log_c), split)
        if state.status == codes.OK:
            return state
        if not (is_below_plane(vapour) or is_below_plane(liquid)):
            liquid = Trial(distance, log_c)
    if is_below_plane(vapour) or is_below_plane(liquid):
        state = _divided(at, feed, vapour, liquid, split)
        if state.status != codes.NOT_CONVERGED and not may_be_dissolved(fluid, state):
            return state
        return _without_plane(fluid, T, p, split, state)
    if _coexist(dense, light):
        # Beside an azeotrope, much of the glide lies within the rounding of the tangent plane.
        pair = Pair(codes.TEMPERATURE, T, codes.PRESSURE, p)
        state = from_phases(fluid, pair, p, dense.log_c, light.log_c, T, split, scratch(1))
        if state.status == codes.OK and is_split(state):
            return state
        swelling = light.phase.point.phi.d - dense.phase.point.phi.d  # of Z
        if abs(gibbs_energy(dense) - gibbs_energy(light)) < 0.5 * EDGE_WIDTH * swelling:
            return failure(codes.NOT_CONVERGED)
    if stiffness(feed.phase.point) < SOFT:
        state = _in_narrow_top(fluid, T, p, split)
        if state.status == codes.OK and is_split(state):
            return state
    state = failure(codes.FREEZES) if has_frost(at, potentials(feed)) else as_state(at, feed)
    return _without_plane(fluid, T, p, split, state) if may_be_dissolved(fluid, state) else state
