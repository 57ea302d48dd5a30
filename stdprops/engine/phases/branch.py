"""A phase of any composition at a given temperature and pressure.

Inside the dome an equation has stable loops that belong to no phase. A liquid or a vapour is
therefore followed in short steps from its own end of the isotherm, and not across a spinodal.
"""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.eos.mixture import Phase, fractions, phase_at
from stdprops.engine.eos.point import stiffness
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.lanes import Lanes, total

MAX_STEPS = 80
LIQUID_STEP = 0.1
GAS_STEP = 0.1  # in reduced density
# A start for the liquid is this much denser than a typical saturated one.
DENSER = 1.1
LEAST_LIQUID_START = 1.9
# A reduced density between those of all saturated liquids and all dense gases.
LIQUID_LIKE = 1.7
# Denser than this, even a supercritical phase counts as a liquid.
DENSEST_GAS = 3.0
# Below this reduced density a warm isotherm has no loop.
THIN_GAS = 0.5
# Colder than this tau, a gas is never stiffer than an ideal one by this factor.
COLD_GAS_TAU = 1.2
STIFFEST_GAS = 1.1


class Conditions(NamedTuple):
    """T and p, the components' ideal parts at T, and room for the hessian of a phase."""

    fluid: Pointer
    T: float
    p: float
    gases: Pointer
    hessian: Pointer


class Root(NamedTuple):
    """A phase near the conditions' pressure. `step` in ln rho reaches it, or is NaN if lost."""

    phase: Phase
    log_c: Lanes
    step: float


@inlined
def saturated_liquid_delta(tau: float) -> float:
    """Rackett's equation (J. Chem. Eng. Data 15, 1970, 514), with a critical Z of 0.27."""
    return math.exp(1.31 * math.pow(max(1.0 - 1.0 / tau, 0.0), 2.0 / 7.0))


@inlined
def _is_false_gas(phase: Phase) -> bool:
    """A cold gas ends at so low a density that its first guess may lie on a loop beyond."""
    return phase.tau > COLD_GAS_TAU and stiffness(phase.point) > STIFFEST_GAS


@kernel
def on_branch(at: Conditions, log_x: Lanes, is_dense: bool, rho: float, tolerance: float) -> Root:
    """From the density `rho`, or if that is zero from the isotherm's dense or dilute end."""
    is_first = is_from_end = rho == 0.0
    if is_first:
        T_reducing, volume = reducing_state(at.fluid, fractions(at.fluid, log_x)[0])
        rho = min(at.p / (at.fluid[in_fluid.GAS_CONSTANT] * at.T), GAS_STEP / volume)
        if is_dense:
            rho = (
                max(DENSER * saturated_liquid_delta(T_reducing / at.T), LEAST_LIQUID_START) / volume
            )
    low, high = 0.0, math.inf
    for _ in range(MAX_STEPS):
        log_c = log_x + math.log(rho)
        phase = phase_at(at.fluid, at.T, log_c, at.gases, at.hessian)
        slope = total(phase.p_c)
        if is_from_end and not is_dense and _is_false_gas(phase):
            break
        if not slope > 0.0:
            if not (is_first and is_dense and phase.tau > 1.0):
                break
            is_first = phase.delta < 4.0
            # Below its range an equation may turn over just past the saturated liquid.
            rho *= DENSER if is_first else saturated_liquid_delta(phase.tau) / phase.delta
            continue
        is_first = False
        step = (at.p - phase.point.p) / slope
        if abs(step) < tolerance or high - low < 1e-14 * rho:
            return Root(phase, log_c, step if abs(step) < tolerance else 0.0)
        low, high = (rho, high) if step > 0.0 else (low, rho)
        reach = LIQUID_STEP if phase.delta > 1.0 or phase.tau > 1.0 else 0.5
        rise = min(max(LIQUID_STEP, GAS_STEP / phase.delta), 1.0)
        # A gas that expands meets no spinodal.
        fall = 0.9 if phase.delta < GAS_STEP or phase.tau < 0.9 > phase.delta else reach
        rho += rho * min(max(step, -fall), rise)
        if not low < rho < high:
            rho = 0.5 * (low + high)
    return Root(phase, log_c, math.nan)


@kernel
def followed(at: Conditions, log_x: Lanes, is_dense: bool, rho: float, tolerance: float) -> Root:
    """From the density of a nearby composition, unless that may have led onto a loop."""
    root = on_branch(at, log_x, is_dense, rho, tolerance)
    is_in_dome = root.phase.tau > 1.0 and THIN_GAS < root.phase.delta < LIQUID_LIKE
    if rho == 0.0 or not (math.isnan(root.step) or is_in_dome):
        return root
    other = on_branch(at, log_x, is_dense, 0.0, tolerance)
    # Where the two are one root, the first is the closer to it.
    gap = math.log(root.phase.point.rho / other.phase.point.rho) + root.step - other.step
    return root if abs(gap) < tolerance else other


@inlined
def partial_volumes(root: Root) -> Lanes:
    """The change of each potential with ln rho, which is the volume that it adds to the phase."""
    point = root.phase.point
    volumes: Lanes = root.phase.p_c / (root.phase.x * (point.rho * point.R * point.T) + 1e-300)
    return volumes


@inlined
def potentials(root: Root) -> Lanes:
    """At the conditions' pressure."""
    corrected: Lanes = root.phase.potential + root.step * partial_volumes(root)
    return corrected


@inlined
def gibbs_energy(root: Root) -> float:
    """Over RT, and infinite for a root that does not exist."""
    energy: float = total(root.phase.x * potentials(root))
    return math.inf if math.isnan(energy) else energy


@inlined
def is_liquid_at(tau: float, delta: float) -> bool:
    return delta > (LIQUID_LIKE if tau > 1.0 else DENSEST_GAS)


@inlined
def is_liquid_like(phase: Phase) -> bool:
    return is_liquid_at(phase.tau, phase.delta)
