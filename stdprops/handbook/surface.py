"""Surface tension of any fluid, in N/m."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from stdprops.handbook._fluid import Fluid
from stdprops.handbook._ranges import Values, positive, require, subcritical

__all__ = ["scaled_surface_tension", "surface_tension"]

_SHAPE = (0.0, 1.1239, 9.116, -29.0038, 51.1109, -35.105)
_SCALE = (7.56938, -2.57629, 0.711868, -0.075567)
_EXPONENT = 1.2586


def surface_tension(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """Equations 2.17 to 2.19, from 0.6 to 0.9 Tc, for A up to 4.

    The polynomials turn over outside that range, so extrapolation follows equation 1.11 from the
    nearer end, with A held at 4 at most.
    """
    tau = subcritical("2.17", T, fluid.Tc, 0.6, 0.9, extrapolate)
    if not extrapolate:
        require("2.19", "A", np.asarray(fluid.filippov), 0.0, 4.0, "percent of pc")
    scale = (
        1e-9 * polyval(min(fluid.filippov, 4.0), _SCALE) * np.cbrt(8314 * fluid.Tc * fluid.pc**2)
    )
    gap = 1 - np.clip(tau, 0.6, 0.9)
    return scale * polyval(gap, _SHAPE) * ((1 - tau) / gap) ** _EXPONENT


def scaled_surface_tension(
    T: ArrayLike, fluid: Fluid, *, known: tuple[float, float], extrapolate: bool = False
) -> Values:
    """Equation 1.11 with F = 1, through one measured (T, surface tension); 0.3 to 0.99 Tc."""
    tau = subcritical("1.11", T, fluid.Tc, 0.3, 0.99, extrapolate)
    at = subcritical("1.11", known[0], fluid.Tc, 0.3, 0.99, extrapolate)
    return positive("the known surface tension", known[1]) * ((1 - tau) / (1 - at)) ** _EXPONENT
