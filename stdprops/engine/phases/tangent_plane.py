"""Michelsen's test of stability (Fluid Phase Equilib. 9, 1982, 1).

A phase is stable if no other composition has a Gibbs energy below its tangent plane. The lowest
distances are sought by descent from a vapour, from a liquid and from each component's liquid.

    distance(x) = sum x_i (mu_i(T, p, x) - mu_i of the state) / RT
"""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, inlined, kernel, scratch, section
from stdprops.engine.eos.composition import ABSENT, of_present
from stdprops.engine.eos.mixture import fractions, normalised, of_components
from stdprops.engine.eos.point import stiffness
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture
from stdprops.engine.numerics.elementary import log_lanes
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    lane,
    largest,
    magnitude,
    row,
    set_row,
    total,
    with_lane,
)
from stdprops.engine.numerics.linear import solve_if_convex
from stdprops.engine.phases.branch import (
    LIQUID_LIKE,
    THIN_GAS,
    Conditions,
    Root,
    followed,
    on_branch,
    partial_volumes,
    potentials,
)

MAX_STEPS = 150
# In units of RT. Rounding alone can make a distance this negative.
NOISE = 2e-11
# Squared, in ln c: nearer than this, a trial is a known phase.
SAME_PHASE = 1e-6
DENSITY_TOLERANCE = 5e-3
# With larger errors in the potentials, successive substitution beats Newton's method.
NEWTON_RANGE = 0.6
# A step that leaves less than this share of the density may have passed over a liquid's minimum.
LEAP = 0.6
# In ln x: a trial that starts from one component has so little of the others.
NEARLY_PURE = 6.0
# Summed over the mole fractions: nearer phases leave no room for a liquid between them.
FAR_APART = 0.2
# Likewise: a longer step of a liquid could pass over a minimum that is shallow or narrow.
LIQUID_STRIDE = 0.25
NEAR_CRITICAL_TAU = 1.1
# Near a critical point the other phase lies close by, on one side or the other, and exists at few
# compositions. These are the distances to start from, in units of Wilson's ln K.
NEARBY_STARTS = (0.3, 1.2)
# Of a component's critical temperature.
FAR_SUPERCRITICAL = 1.2
# A step is downhill unless the distance rises by so many doubts, and such a share of itself.
DOUBTS_OF_RISE, SHARE_OF_RISE = 30.0, 1e-3
MOST_RETREATS_FROM_LEAP, MOST_RETREATS = 4, 6
# Where G is not convex, Newton's matrix moves by these shares towards an ideal solution's.
IDEALITIES = (0.0, 0.02, 0.1, 0.3, 1.0)
# The sign of a minimum is known once the step in ln x is below the first, and the minimum is the
# second times what may still change. Below the third, with so little doubt, so is its value.
SETTLED_STEP, SETTLED_RATIO, CONVERGED_STEP, CONVERGED_DOUBT = 0.1, 20.0, 1e-5, 0.01 * NOISE
LEAST_SWELLING, MOST_SWELLING = 0.7, 1.4
FRESH_START = 0.3  # after so long a step of the mole fractions, the last density is no guide
MISCIBLE_UP_TO = 2e8  # Pa: T_IMMISCIBLE says nothing of higher pressures


class Trial(NamedTuple):
    distance: float
    """From the tangent plane, over RT."""
    log_c: Lanes


class Plane(NamedTuple):
    """The potentials that a stable state has, and ln c of the one or two phases that have them."""

    potential: Lanes
    first: Lanes
    second: Lanes


@inlined
def log_vapour_pressures(fluid: Pointer, T: float) -> Lanes:
    """Wilson's estimate, of each component."""
    mixture = section(fluid, in_fluid.MIXTURE)
    logs: Lanes = row(mixture, in_mixture.LOG_PRESSURES) - row(mixture, in_mixture.STEEPNESSES) * (
        1.0 / T
    )
    return logs


@kernel
def composition_step(
    at: Conditions, root: Root, excess: Lanes, ideality: float
) -> tuple[Lanes, bool]:
    """The change of ln x that cancels `excess` at constant pressure, and whether G is convex.

    With an `ideality` of one the solution is taken as ideal, and with zero as it is.
    """
    count, rows = int(at.fluid[in_fluid.COMPONENTS]), scratch(MAX_COMPONENTS)
    volumes, by_pressure = partial_volumes(root), root.phase.p_c * (1.0 / total(root.phase.p_c))
    for i in range(count):
        real = row(at.hessian, i) - lane(volumes, i) * by_pressure + root.phase.x
        equation = (1.0 - ideality) * real + with_lane(filled(0.0), i, 1.0)
        set_row(rows, i, with_lane(equation, LANES - 1, -lane(excess, i)))
    return solve_if_convex(rows, count)


@inlined
def squared_distance(x: Lanes, first: Lanes, second: Lanes) -> float:
    distance: float = total(x * (first - second) * (first - second))
    return distance


@kernel
def _descend(at: Conditions, plane: Plane, log_x: Lanes, is_dense: bool) -> Trial:
    fluid, rho, retreats = at.fluid, 0.0, 0
    best, best_x, best_delta = Trial(math.inf, log_x), log_x, 0.0
    for _ in range(MAX_STEPS):
        root = followed(at, log_x, is_dense, rho, DENSITY_TOLERANCE)
        if math.isnan(root.step) and root.phase.tau < NEAR_CRITICAL_TAU:
            is_dense = not is_dense
            root = on_branch(at, log_x, is_dense, 0.0, DENSITY_TOLERANCE)
        x, gap = root.phase.x, potentials(root) - plane.potential
        distance = total(x * gap)
        doubt = stiffness(root.phase.point) * root.step * root.step
        ceiling = best.distance + DOUBTS_OF_RISE * doubt + SHARE_OF_RISE * abs(best.distance)
        has_leapt = root.phase.delta < LEAP * best_delta and distance > -NOISE
        if (has_leapt and retreats < MOST_RETREATS_FROM_LEAP) or not distance < ceiling + NOISE:
            retreats += 1
            if best.distance == math.inf or retreats > MOST_RETREATS:
                break
            log_x, rho = normalised(fluid, 0.5 * (log_x + best_x)), 0.0
            continue
        log_c = root.log_c + root.step
        best, best_x, best_delta = Trial(distance, log_c), log_x, root.phase.delta
        nearest = min(
            squared_distance(x, log_c, plane.first), squared_distance(x, log_c, plane.second)
        )
        if nearest < SAME_PHASE:
            return Trial(0.0, log_c)

        excess = of_components(fluid, gap - distance)
        step, is_convex = -1.0 * excess, False
        if total(x * magnitude(excess)) < NEWTON_RANGE:
            for ideality in IDEALITIES:
                step, is_convex = composition_step(at, root, excess, ideality)
                if is_convex:
                    is_convex = ideality == 0.0
                    break
            step *= 1.0 / max(1.0, 2.0 * total(x * magnitude(step)))
        if is_convex:
            fall, size = -0.5 * total(x * excess * step), largest(magnitude(step))
            least = distance - fall
            is_settled = size < SETTLED_STEP and abs(least) > SETTLED_RATIO * (fall + doubt)
            if is_settled or (size < CONVERGED_STEP and doubt < CONVERGED_DOUBT):
                return Trial(least, log_c)
        log_x = normalised(fluid, log_x + step)
        moved, volumes = fractions(fluid, log_x)[0], partial_volumes(root)
        if root.phase.delta > LIQUID_LIKE:
            share = LIQUID_STRIDE / total(magnitude(moved - x))
            if share < 1.0:
                moved = x + share * (moved - x)
                log_x = normalised(fluid, log_lanes(moved + ABSENT))
        swelling = min(
            max(total(moved * volumes) / total(x * volumes), LEAST_SWELLING), MOST_SWELLING
        )
        rho = root.phase.point.rho * (1.0 + root.step) / swelling
        if total(magnitude(moved - x)) > FRESH_START:
            rho = 0.0
    return best


@inlined
def _lower(first: Trial, second: Trial) -> Trial:
    return second if second.distance < first.distance else first


@inlined
def _is_near_critical(at: Conditions, log_c: Lanes) -> bool:
    x, rho = fractions(at.fluid, log_c)
    T_reducing, volume = reducing_state(at.fluid, x)
    is_warm = T_reducing < at.T * NEAR_CRITICAL_TAU
    return 0.3 < rho * volume < 2.2 or (is_warm and rho * volume > 0.1)


@kernel
def _lowest_other_liquid(at: Conditions, plane: Plane, ideal_solution: Lanes) -> Trial:
    """From the starts that only a mixture far from an ideal solution needs."""
    fluid, lowest = at.fluid, Trial(math.inf, plane.first)
    T_own = of_present(fluid, row(section(fluid, in_fluid.MIXTURE), in_mixture.T_RULE))
    may_split = at.T < fluid[in_fluid.T_IMMISCIBLE] or (
        at.T < FAR_SUPERCRITICAL * fluid[in_fluid.T_IMMISCIBLE]
        and _is_near_critical(at, plane.first)
    )
    # Wilson's estimate dissolves so much of a supercritical gas that no liquid may exist there.
    has_gas = largest(of_present(fluid, at.T - FAR_SUPERCRITICAL * T_own)) > 0.0
    # With such a gas, a dense phase may split at any temperature.
    may_split |= (
        has_gas and fractions(fluid, plane.first)[1] * fluid[in_fluid.V_REDUCING] > THIN_GAS
    )
    may_split |= at.p > MISCIBLE_UP_TO
    for i in range(int(fluid[in_fluid.COMPONENTS])):
        is_solvent = has_gas and at.T < NEAR_CRITICAL_TAU * lane(T_own, i)
        if (may_split or is_solvent) and lane(T_own, i) > 0.0:
            start = with_lane(normalised(fluid, ideal_solution) - NEARLY_PURE, i, 0.0)
            lowest = _lower(lowest, _descend(at, plane, normalised(fluid, start), True))
    # A supercritical component has no liquid to start from. One rich in it lies between the
    # two phases.
    x, y = fractions(fluid, plane.first)[0], fractions(fluid, plane.second)[0]
    if may_split and total(magnitude(x - y)) > FAR_APART:
        start = normalised(fluid, log_lanes(0.5 * (x + y) + ABSENT))
        lowest = _lower(lowest, _descend(at, plane, start, True))
    # Components that attract each other condense together, where none would alone. And one that
    # is far below its range has a liquid only when it is diluted.
    equal = of_present(fluid, filled(1.0))
    if may_split or reducing_state(fluid, equal * (1.0 / total(equal)))[0] > largest(T_own):
        start = normalised(fluid, log_lanes(equal + ABSENT))
        lowest = _lower(lowest, _descend(at, plane, start, True))
    return lowest


@kernel
def lowest_trials(at: Conditions, plane: Plane) -> tuple[Trial, Trial]:
    """The lowest distance that a vapour reaches, and the lowest that a liquid reaches."""
    fluid = at.fluid
    vapour = _descend(at, plane, normalised(fluid, plane.potential), False)
    ideal_solution = plane.potential - log_vapour_pressures(fluid, at.T)
    liquid = _descend(at, plane, normalised(fluid, ideal_solution), True)
    for reach in NEARBY_STARTS:
        if min(vapour.distance, liquid.distance) < -NOISE or not _is_near_critical(at, plane.first):
            break
        shift = reach * log_vapour_pressures(fluid, at.T)
        shift -= total(fractions(fluid, plane.first)[0] * shift)
        vapour = _descend(at, plane, normalised(fluid, plane.first + shift), False)
        liquid = _descend(at, plane, normalised(fluid, plane.first - shift), True)
    return vapour, _lower(liquid, _lowest_other_liquid(at, plane, ideal_solution))


@inlined
def is_below_plane(trial: Trial) -> bool:
    return trial.distance < -NOISE
