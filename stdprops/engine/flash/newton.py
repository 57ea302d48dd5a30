"""Newton's method in temperature and density, for any two quantities of a single phase.

It solves f(T, rho) = f* and g(T, rho) = g* in ln T and ln rho, with the derivatives of Thorade and
Saadat, Environ. Earth Sci. 70 (2013) 3497.
"""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.eos.point import Point, Slopes, is_stable, point_at, slopes
from stdprops.engine.layout import in_fluid
from stdprops.engine.phases.state import Pair, State, failure, stepped

MAX_STEPS = 40
# The error after a step of this size is about its square.
TOLERANCE = 1e-8
MAX_TEMPERATURE_STEP = 0.3
MAX_LIQUID_STEP = 0.12
MAX_GAS_STEP = 0.8


@inlined
def _mismatch(point: Point, kind: int, target: float) -> Slopes:
    value, by_T, by_rho = slopes(point, kind)
    if kind == codes.PRESSURE:
        # Solve (p - target)/rho = 0, which for an ideal gas is linear in T and the volume.
        by_rho -= value - target
    return Slopes(value - target, by_T, by_rho)


@inlined
def newton_step(pair: Pair, point: Point) -> tuple[float, float]:
    """In ln T and ln rho."""
    f = _mismatch(point, pair.first_kind, pair.first)
    g = _mismatch(point, pair.second_kind, pair.second)
    inverse = 1.0 / (f.by_T * g.by_rho - f.by_rho * g.by_T)
    step_T = (f.by_rho * g.value - g.by_rho * f.value) * inverse
    return step_T, (g.by_T * f.value - f.by_T * g.value) * inverse


@inlined
def moved(
    fluid: Pointer, pair: Pair, point: Point, step_T: float, step_rho: float
) -> tuple[float, float]:
    """The next T and density, after a step that is cut to a safe length."""
    T, rho = point.T, point.rho
    if abs(step_T) + abs(step_rho) > MAX_LIQUID_STEP:
        limit = MAX_LIQUID_STEP if rho > 2.0 * fluid[in_fluid.RHO_CRITICAL] else MAX_GAS_STEP
        if rho * (1.0 + 4.0 * step_rho) > 3.0 * fluid[in_fluid.RHO_CRITICAL]:
            limit = min(limit, 0.25)
        shrink = 1.0 / max(1.0, abs(step_T) / MAX_TEMPERATURE_STEP, abs(step_rho) / limit)
        step_T *= shrink
        step_rho *= shrink
    if pair.first_kind == codes.ENTROPY or pair.second_kind == codes.ENTROPY:
        return T * ((2.0 + step_T) / (2.0 - step_T)), rho * ((2.0 + step_rho) / (2.0 - step_rho))
    return T + T * step_T, rho / (1.0 - step_rho)


@kernel
def newton(fluid: Pointer, pair: Pair, T: float, rho: float) -> State:
    """The locally stable root near a guess. It may be metastable or unphysical."""
    for _ in range(MAX_STEPS):
        point = point_at(fluid, T, rho)
        step_T, step_rho = newton_step(pair, point)
        if abs(step_T) + abs(step_rho) < TOLERANCE:
            if is_stable(point):
                return stepped(point, step_T, step_rho)
            break
        T, rho = moved(fluid, pair, point, step_T, step_rho)
    return failure(codes.NOT_CONVERGED)
