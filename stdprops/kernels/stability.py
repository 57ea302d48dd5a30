"""The check that a single-phase root of the equation is the physical state."""

from stdprops.kernels import codes, layout
from stdprops.kernels.jit import Pointer, kernel
from stdprops.kernels.point import is_stable, point_at
from stdprops.kernels.saturation import edges_at_temperature
from stdprops.kernels.state import State, is_overcompressed, temperature_status

WALK_STEPS = 24
# Wider than the error of the tables, so that a root on an edge is not turned down.
EDGE_SLACK = 1e-9


@kernel
def is_connected(fluid: Pointer, T: float, start: float, end: float) -> bool:
    """Whether the fluid is stable all the way between two densities."""
    for step in range(1, WALK_STEPS + 1):
        if not is_stable(point_at(fluid, T, start + (end - start) * step / WALK_STEPS)):
            return False
    return True


@kernel
def is_physical(fluid: Pointer, state: State) -> bool:
    """Whether a locally stable root is in range, outside the dome and on the fluid's own branch."""
    if temperature_status(fluid, state.T) != codes.OK:
        return False
    start = fluid[layout.RHO_CRITICAL]
    if fluid[layout.T_TOP] > state.T:
        dense, light = edges_at_temperature(fluid, state.T)
        if light.rho * (1.0 + EDGE_SLACK) < state.rho < dense.rho * (1.0 - EDGE_SLACK):
            return False
        start = dense.rho
    # Far past its range an equation turns over, and may then rise again.
    return not is_overcompressed(fluid, state) or is_connected(fluid, state.T, start, state.rho)
