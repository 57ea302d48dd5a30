"""The state at a given temperature and a given density, pressure or entropy.

It solves p(T, rho) = p* or s(T, rho) = s* by Newton's method in ln rho, within the densities of
the state's side of the dome: Span, Multiparameter Equations of State (2000), section 3.3.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, outlined
from stdprops.engine.eos.point import (
    Isotherm,
    Point,
    is_stable,
    isotherm_at,
    point_at,
    point_on,
    slopes,
    stiffness,
)
from stdprops.engine.flash import record as at
from stdprops.engine.flash.initial_guess import guess
from stdprops.engine.layout import in_fluid, in_guesses
from stdprops.engine.numerics.lanes import row
from stdprops.engine.phases.acceptance import COLD_DENSITY_RATIO
from stdprops.engine.phases.saturation import (
    EDGE_WIDTH,
    between,
    edges_at_temperature,
    edges_of_temperature,
    is_clear_of_dome,
    share_of,
)
from stdprops.engine.phases.solid import is_cold_vapour, most_vapour_pressure
from stdprops.engine.phases.state import SINGLE_PHASE, Pair, State, failure, is_below, stepped

MAX_STEPS = 200
TOLERANCE = 1e-8
# Small enough never to step over the place where an equation turns over.
MAX_COMPRESSION = 0.12
# In units of the critical density.
DENSE = 1.5
THIN = 0.05
LEAST_DENSITY = 1e-280
EDGE_SLACK = 1e-9
# In pressure: wider than an edge, and than the critical point.
CLEAR_OF_EDGE = 1e-8
# In v dp/RT. Nearer to a cold bubble point, the equation's rounding would make h and s seem wet.
CLEAR_OF_ROUNDING = 1e-10


@kernel
def _find_density(
    fluid: Pointer, line: Isotherm, kind: int, target: float, rho: float, low: float, high: float
) -> State:
    """Newton's method from `rho`, kept between `low` and `high` by bisection."""
    dense = DENSE * fluid[in_fluid.RHO_CRITICAL]
    # A very hot isotherm can turn over at any density, and has no flat part to cross.
    turning = 0.0 if fluid[in_fluid.T_FAR] < line.T else dense
    for _ in range(MAX_STEPS):
        point = point_on(fluid, line, rho)
        value, _, by_rho = slopes(point, kind)
        excess = value - target
        if kind == codes.ENTROPY:
            excess, by_rho = -excess, -by_rho
        step = -excess / by_rho
        sound = by_rho > 0.0 and is_stable(point)
        if sound and abs(step) < TOLERANCE:
            return stepped(point, 0.0, step)
        if excess > 0.0 or (not sound and rho > turning):
            high = rho
        else:
            low = rho
        if high - low < 1e-12 * rho:
            # A flat critical isotherm ends here, and so does one that turns over too soon.
            return stepped(point, 0.0, 0.0) if rho < turning else failure(codes.UNSTABLE)
        trial = rho + rho * step
        if kind == codes.ENTROPY:
            trial = max(rho * math.exp(min(step, 100.0)), LEAST_DENSITY)
        ceiling = max(rho + rho * MAX_COMPRESSION, min(4.0 * rho, dense), 0.3 * dense)
        trial = min(trial, ceiling)
        rho = trial if sound and low < trial < high else min(0.5 * (low + high), ceiling)
        if rho <= LEAST_DENSITY:
            return failure(codes.NO_SOLUTION)
    return failure(codes.NOT_CONVERGED)


@inlined
def _gas_guess(p_dew: float, rho_dew: float, p: float, RT: float) -> float:
    """From a second virial coefficient that meets the saturated vapour."""
    ratio = p / p_dew
    return p / (RT + (p_dew / rho_dew - RT) * ratio * (0.7 + 0.3 * ratio))


@inlined
def start_on_isotherm(fluid: Pointer, pair: Pair, record: Pointer) -> bool:
    """For T with p or a quality, given the edges at T. Says whether Newton's method follows."""
    T, p = pair.first, pair.second
    dense, light = edges_of_temperature(row(record, at.EDGES), T)
    is_subcritical = T < fluid[in_fluid.T_TOP]
    if codes.is_quality(pair.second_kind):
        if is_subcritical:
            at.store(record, between(dense, light, pair.second))
        return False
    top, RT = fluid[in_fluid.P_TOP], fluid[in_fluid.GAS_CONSTANT] * T
    p_edge = top * (1.0 + in_guesses.RIDGE_SLOPE * (T * fluid[in_fluid.PER_T_TOP] - 1.0))
    is_light = p < (light.p if is_subcritical else p_edge)
    low, high = 0.0, math.inf
    if is_subcritical:
        p_edge = light.p if is_light else dense.p
        low, high = (0.0, light.rho) if is_light else (dense.rho, math.inf)
    rho = 0.0
    if fluid[in_fluid.GUESS_KIND] == codes.PRESSURE:
        distance = abs(p - p_edge) / (p_edge if is_light else top)
        rho = guess(fluid, 1.0 - T * fluid[in_fluid.PER_T_TOP], is_light, distance)[0]
        rho *= p / RT if is_light else 1.0
    if not low < rho < high:
        rho = min(DENSE * fluid[in_fluid.RHO_CRITICAL], p / RT)
        if is_subcritical:
            rho = min(_gas_guess(p_edge, high, p, RT), high) if is_light else low
    record[at.T], record[at.RHO], record[at.LOW], record[at.HIGH] = T, rho, low, high
    least = max(CLEAR_OF_EDGE * p, CLEAR_OF_ROUNDING * low * RT)
    return (p_edge - p if is_light else p - p_edge) > least


@inlined
def step_on_isotherm(pair: Pair, point: Point, record: Pointer) -> bool:
    """Store the state, or the next density and say so. `at_temperature` takes the hard ones."""
    step = 0.0
    if pair.second_kind == codes.PRESSURE:
        step = (pair.second - point.p) / slopes(point, codes.PRESSURE).by_rho
    if not (stiffness(point) > 0.0 and is_stable(point)):
        return False
    if abs(step) < TOLERANCE:
        at.store(record, stepped(point, 0.0, step))
        return False
    record[at.RHO] = point.rho + point.rho * step
    return abs(step) < MAX_COMPRESSION and record[at.LOW] < record[at.RHO] < record[at.HIGH]


@outlined
def beside_cold_bubble_point(fluid: Pointer, T: float, p: float) -> State:
    """The liquid by a first-order step from the tables. NOT_CONVERGED if it is not that near."""
    dense, light = edges_at_temperature(fluid, T)
    is_near = abs(p - dense.p) <= CLEAR_OF_ROUNDING * dense.rho * fluid[in_fluid.GAS_CONSTANT] * T
    if not (is_near and dense.rho > COLD_DENSITY_RATIO * light.rho):
        return failure(codes.NOT_CONVERGED)
    point = point_at(fluid, T, dense.rho)
    step = (p - dense.p) / slopes(point, codes.PRESSURE).by_rho
    h = dense.h + step * slopes(point, codes.ENTHALPY).by_rho
    s = dense.s + step * slopes(point, codes.ENTROPY).by_rho
    return State(codes.OK, T, p, dense.rho + dense.rho * step, h, s, SINGLE_PHASE)


@outlined
def _cold_vapour(fluid: Pointer, T: float, kind: int, target: float) -> State:
    line, RT = isotherm_at(fluid, T, True), fluid[in_fluid.GAS_CONSTANT] * T
    ideal = most_vapour_pressure(fluid, T) / RT
    state = failure(codes.TOO_COLD)
    if kind != codes.DENSITY:
        start = min(target / RT, ideal) if kind == codes.PRESSURE else ideal
        state = _find_density(fluid, line, kind, target, start, 0.0, 2.1 * ideal)
    else:
        point = point_on(fluid, line, target)
        if is_stable(point):
            state = stepped(point, 0.0, 0.0)
    is_sound = state.status == codes.OK and is_cold_vapour(fluid, state)
    return state if is_sound else failure(codes.TOO_COLD)


@kernel
def at_temperature(fluid: Pointer, T: float, kind: int, target: float, caloric: bool) -> State:
    """Locally stable and outside the dome, or by the lever rule inside it."""
    if is_below(fluid, in_fluid.T_FLOOR, T):
        return _cold_vapour(fluid, T, kind, target)
    is_far = fluid[in_fluid.T_FAR] < T
    line = isotherm_at(fluid, T, caloric or is_far)
    RT = fluid[in_fluid.GAS_CONSTANT] * T
    low, high, p_edge = 0.0, math.inf, math.nan
    rho = fluid[in_fluid.RHO_CRITICAL] * (0.5 if kind == codes.ENTROPY else DENSE)
    is_clear = kind == codes.DENSITY and is_clear_of_dome(fluid, T, target)
    if not is_clear and T < fluid[in_fluid.T_TOP]:
        dense, light = edges_at_temperature(fluid, T)
        share = share_of(fluid, dense, light, kind, target)
        if 0.0 <= share <= 1.0:
            if kind == codes.PRESSURE and dense.p - light.p < EDGE_WIDTH * target:
                return failure(codes.ON_SATURATION_LINE)
            return between(dense, light, share)
        if share < 0.0:
            if kind == codes.PRESSURE:
                liquid = beside_cold_bubble_point(fluid, T, target)
                if liquid.status == codes.OK:
                    return liquid
            rho, low, p_edge = dense.rho, dense.rho * (1.0 - EDGE_SLACK), dense.p
        else:
            rho, high, p_edge = light.rho, light.rho * (1.0 + EDGE_SLACK), light.p
    if kind == codes.DENSITY:
        point = point_on(fluid, line, target)
        return stepped(point, 0.0, 0.0) if is_stable(point) else failure(codes.UNSTABLE)
    if kind == codes.PRESSURE:
        if high < math.inf:
            rho = min(_gas_guess(p_edge, rho, target, RT), rho)
        elif low == 0.0:
            rho = min(rho, target / RT)
    if is_far:
        rho = min(rho, THIN * fluid[in_fluid.RHO_CRITICAL])
    return _find_density(fluid, line, kind, target, rho, low, high)
