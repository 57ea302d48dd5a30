"""The fast way to the state at a given pressure and a given rho, s, h or u."""

from stdprops.kernels import codes, layout
from stdprops.kernels.jit import Pointer, kernel
from stdprops.kernels.newton import newton
from stdprops.kernels.saturation import between, edges_at_pressure, share_of
from stdprops.kernels.stability import accepted
from stdprops.kernels.state import Pair, State, failure, temperature_status

# Above the envelope, Newton's method starts from the edges at this part of its top pressure.
START_BELOW_TOP = 0.9


@kernel
def at_pressure(fluid: Pointer, pair: Pair) -> State:
    """A state that is checked, or NOT_CONVERGED, which leaves it to `along_isoline`."""
    p = pair.first
    p_edge = max(p, fluid[layout.P_FLOOR])
    if p >= fluid[layout.P_TOP]:
        p_edge = START_BELOW_TOP * fluid[layout.P_TOP]
    dense, light = edges_at_pressure(fluid, p_edge)
    share = share_of(fluid, dense, light, pair.second_kind, pair.second)
    if p_edge == p and 0.0 <= share <= 1.0:
        state = between(dense, light, share)
        # A blend's temperature is not known well enough yet to be judged.
        if fluid[layout.COMPONENTS] > 1.0 or temperature_status(fluid, state.T) == codes.OK:
            return state
        return failure(codes.TOO_COLD)
    start = dense if share < 0.5 else light
    rho = start.rho * p / p_edge if p < p_edge else start.rho
    return accepted(fluid, newton(fluid, pair, start.T, rho), True)
