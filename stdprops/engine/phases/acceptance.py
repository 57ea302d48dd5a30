"""The check that a single-phase root of the equation is the physical state."""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.eos.kinds import is_mixture
from stdprops.engine.eos.point import is_stable, point_at
from stdprops.engine.layout import in_fluid
from stdprops.engine.phases.saturation import EDGE_WIDTH, edges_at_pressure, edges_at_temperature
from stdprops.engine.phases.solid import is_cold_vapour, is_too_cold
from stdprops.engine.phases.state import (
    Pair,
    State,
    failure,
    is_below,
    is_overcompressed,
    temperature_status,
)

WALK_STEPS = 24
# In units of the critical density: too thin a gas for any loop of the isotherm.
DILUTE = 1e-3
NEAR_EDGE = 1e-5
# The error of the tables, within which a root on an edge must not be turned down.
DENSITY_NOISE = 1e-11
# In density: so near an edge, a first-order step from it is exact to rounding.
FIRST_ORDER = 1e-9
# In RT: how far rounding moves h - Ts of the tables' liquid.
TIE_NOISE = 2e-14
# A mixture's bubble point may also come from its equation, whose terms cancel: R22's the most.
MIXTURE_TIE_NOISE = 2e-11
COLD_DENSITY_RATIO = 1e3


@kernel
def is_connected(fluid: Pointer, T: float, start: float, end: float) -> bool:
    """Whether the fluid is stable all the way between two densities."""
    for step in range(1, WALK_STEPS + 1):
        if not is_stable(point_at(fluid, T, start + (end - start) * step / WALK_STEPS)):
            return False
    return True


@inlined
def may_be_off_branch(fluid: Pointer, state: State) -> bool:
    if is_overcompressed(fluid, state) or fluid[in_fluid.T_FAR] < state.T:
        return True
    is_liquid = state.quality < 0.0 and state.rho > fluid[in_fluid.RHO_CRITICAL]
    return is_liquid and is_too_cold(fluid, state)


@kernel
def is_on_branch(fluid: Pointer, state: State) -> bool:
    """Far past its range an equation turns over, and may then rise again."""
    if fluid[in_fluid.IS_FITTING]:
        return True
    start = fluid[in_fluid.RHO_CRITICAL]
    if fluid[in_fluid.T_FAR] < state.T:
        return state.rho < DILUTE * start or is_connected(fluid, state.T, 0.0, state.rho)
    if state.T < fluid[in_fluid.T_TOP]:
        # Where p_max is below the critical pressure, a vapour too can be past it.
        dense, light = edges_at_temperature(fluid, state.T)
        start = dense.rho if state.rho > start else light.rho
    return is_connected(fluid, state.T, start, state.rho)


@inlined
def _tie_excess(edge: State, h: float, s: float) -> float:
    """Of h over the tie line through a saturated liquid. Below that line a state is wet."""
    return h - edge.h - edge.T * (s - edge.s)


@inlined
def _on_tables(liquid: State, edge: State, given: int) -> State:
    """Beside a cold bubble point, the equation's rounding would make h and s seem wet.

    So the one that is not `given` follows from the tables, by dh = T ds + v dp.
    """
    T, h, s = liquid.T, liquid.h, liquid.s
    excess = _tie_excess(edge, h, s) - (liquid.p - edge.p) / edge.rho
    h, s = (h - excess, s) if given == codes.ENTROPY else (h, s + excess / T)
    return State(liquid.status, T, liquid.p, liquid.rho, h, s, liquid.quality)


@kernel
def _saturated_liquid(fluid: Pointer, pair: Pair, near: State) -> State:
    """The tables tell more finely than the equation whether H-S is on the edge, and where."""
    s, h = pair.first, pair.second
    noise = MIXTURE_TIE_NOISE if is_mixture(fluid) else TIE_NOISE
    noise *= fluid[in_fluid.GAS_CONSTANT] * near.T
    # The table by pressure is another fit, and its liquid is as saturated.
    other = edges_at_pressure(fluid, max(near.p, fluid[in_fluid.P_FLOOR]))[0]
    if _tie_excess(near, h, s) < -noise and abs(_tie_excess(other, h, s)) > noise:
        return failure(codes.NOT_CONVERGED)
    colder = edges_at_temperature(fluid, near.T * (1.0 - 1e-6))[0]
    T = near.T + (s - near.s) * (near.T - colder.T) / (near.s - colder.s)
    return edges_at_temperature(fluid, T)[0]


@kernel
def accepted(fluid: Pointer, pair: Pair, root: State) -> State:
    """A locally stable root if it is in range, outside the dome and on the fluid's own branch.

    A root on an edge of the dome becomes that saturated state. Any other is NOT_CONVERGED.
    """
    if root.status != codes.OK or temperature_status(fluid, root.T) != codes.OK:
        return failure(codes.NOT_CONVERGED)
    if is_below(fluid, in_fluid.T_FLOOR, root.T):
        return root if is_cold_vapour(fluid, root) else failure(codes.NOT_CONVERGED)
    if root.T < fluid[in_fluid.T_TOP]:
        dense, light = edges_at_temperature(fluid, root.T)
        edge = dense if root.rho * root.rho > dense.rho * light.rho else light
        distance = abs(root.rho - edge.rho) / edge.rho
        # The pressure tells best near the critical point, and the density in a cold liquid.
        if distance < NEAR_EDGE and abs(root.p - edge.p) < EDGE_WIDTH * edge.p:
            return edge
        is_cold = distance < FIRST_ORDER and root.rho > COLD_DENSITY_RATIO * light.rho
        if is_cold and pair.first_kind == codes.PRESSURE:
            root = _on_tables(root, edge, pair.second_kind)
        if distance < DENSITY_NOISE:
            if pair.first_kind == codes.PRESSURE:
                return root
            if pair.first_kind == codes.ENTROPY and edge.quality == 0.0:
                return _saturated_liquid(fluid, pair, edge)
            return edge
        if light.rho < root.rho < dense.rho:
            return failure(codes.NOT_CONVERGED)
    if may_be_off_branch(fluid, root) and not is_on_branch(fluid, root):
        return failure(codes.NOT_CONVERGED)
    return root
