"""Which roots of an isotherm are phases, where it has more than one loop."""

import math

from stdprops.engine.compiler.jit import inlined, kernel, scratch
from stdprops.engine.eos.mixture import Phase, of_components, phase_at
from stdprops.engine.eos.point import stiffness
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    lane,
    magnitude,
    row,
    set_row,
    total,
    with_lane,
)
from stdprops.engine.numerics.linear import solve_if_convex
from stdprops.engine.phases.branch import (
    LIQUID_LIKE,
    MAX_STEPS,
    STIFFEST_GAS,
    Conditions,
    Root,
    on_branch,
    saturated_liquid_delta,
)

# Just below its critical point an isotherm may have two loops, as R514A's has. The liquid between
# them lies near the reducing density, and the lighter loop near this share of it.
TWO_LOOPS_TAU = 1.03
LIGHTER_LOOP = 0.78
# Other equations grow a false loop there on cooling. None is the lowest in Gibbs energy until its
# dp/drho passes 0.06 RT, and R514A's liquid stays below 0.04 RT.
STIFFEST_MIDDLE = 0.045
MIDDLE_TOLERANCE = 1e-8
# The reduced densities of the vapour and the two liquids, and the last that a false loop reaches.
VAPOUR, MIDDLE, LIQUID, BEYOND_FALSE_LOOP = 0.65, 1.0, 1.35, 1.25
SETTLED, LONGEST_STEP = 1e-6, 0.15  # summed over ln c
DAMPINGS = (0.0, 0.01, 0.04, 0.2, 1.0)


@kernel
def middle_liquid(at: Conditions, log_x: Lanes, like: Root) -> Root:
    """The root between two loops of the isotherm, given a phase of that composition."""
    rho, lost = like.phase.point.rho / like.phase.delta, Root(like.phase, like.log_c, math.nan)
    if not 1.0 < like.phase.tau < TWO_LOOPS_TAU:
        return lost
    for share, least, most in ((1.0, 0.0, STIFFEST_MIDDLE), (LIGHTER_LOOP, -math.inf, 0.0)):
        phase = phase_at(at.fluid, at.T, log_x + math.log(share * rho), at.gases, at.hessian)
        if not least < stiffness(phase.point) < most:
            return lost
    root = on_branch(at, log_x, True, rho, MIDDLE_TOLERANCE)
    return root if root.phase.delta > LIGHTER_LOOP else lost


@kernel
def is_middle_liquid(at: Conditions, log_c: Lanes, phase: Phase) -> bool:
    log_rho = math.log(phase.point.rho)
    root = middle_liquid(at, log_c - log_rho, Root(phase, log_c, 0.0))
    return abs(math.log(root.phase.point.rho) + root.step - log_rho) < 1e-3


@kernel
def _downhill(at: Conditions, excess: Lanes) -> Lanes:
    """Newton's step in ln c, damped until the Helmholtz energy is convex. NaN if it never is."""
    count, rows = int(at.fluid[in_fluid.COMPONENTS]), scratch(MAX_COMPONENTS)
    for damping in DAMPINGS:
        for i in range(count):
            equation = row(at.hessian, i) + with_lane(filled(0.0), i, 1.0 + damping)
            set_row(rows, i, with_lane(equation, LANES - 1, -lane(excess, i)))
        step, is_convex = solve_if_convex(rows, count)
        if is_convex:
            return step
    lost: Lanes = filled(math.nan)
    return lost


@inlined
def _is_false_loop(phase: Phase) -> bool:
    is_between = LIGHTER_LOOP < phase.delta < BEYOND_FALSE_LOOP
    return is_between and stiffness(phase.point) > STIFFEST_MIDDLE


@kernel
def nearest_phase(at: Conditions, plane: Lanes, log_c: Lanes) -> tuple[float, Lanes]:
    """Downhill to a minimum of the distance from the tangent plane: that distance, and ln c."""
    for _ in range(MAX_STEPS):
        phase = phase_at(at.fluid, at.T, log_c, at.gases, at.hessian)
        if _is_false_loop(phase) or not phase.tau < TWO_LOOPS_TAU:
            break
        excess, point = of_components(at.fluid, phase.potential - plane), phase.point
        step = _downhill(at, excess)
        size = total(magnitude(step))
        if size < SETTLED:
            return total(phase.x * excess) + (at.p - point.p) / (point.rho * point.R * at.T), log_c
        log_c += step * (LONGEST_STEP / max(size, LONGEST_STEP))
    return math.inf, log_c


@kernel
def lowest_among_loops(at: Conditions, plane: Lanes, like: Root) -> tuple[float, Lanes]:
    """The least distance from the tangent plane that any of the three phases has, and its ln c.

    Each has the given pressure at few compositions, so the search is in all concentrations, as by
    Nagarajan, Cullick and Griewank, Fluid Phase Equilib. 62 (1991) 191.
    """
    least, lowest = math.inf, like.log_c
    if not abs(like.phase.tau - 1.0) < TWO_LOOPS_TAU - 1.0:
        return least, lowest
    reducing = like.log_c - math.log(like.phase.delta)
    if _is_false_loop(phase_at(at.fluid, at.T, reducing, at.gases, at.hessian)):
        return least, lowest
    for delta in (VAPOUR, MIDDLE, LIQUID):
        distance, log_c = nearest_phase(at, plane, reducing + math.log(delta))
        if distance < least:
            least, lowest = distance, log_c
    return least, lowest


@kernel
def is_physical(at: Conditions, log_c: Lanes, phase: Phase) -> bool:
    """Whether a phase at the conditions lies on a liquid or the vapour branch of its isotherm."""
    stiff = stiffness(phase.point)
    if not stiff > 0.0:
        return False
    if phase.delta > max(0.95 * saturated_liquid_delta(phase.tau), LIQUID_LIKE):
        return True
    if phase.delta < 0.25 and stiff < STIFFEST_GAS and phase.point.phi.d > -0.6:
        return True
    log_rho = math.log(phase.point.rho)
    for is_dense in (phase.delta > 1.0, phase.delta <= 1.0):
        root = on_branch(at, log_c - log_rho, is_dense, 0.0, 1e-4)
        if abs(math.log(root.phase.point.rho) + root.step - log_rho) < 1e-3:
            return True
    return is_middle_liquid(at, log_c, phase)
