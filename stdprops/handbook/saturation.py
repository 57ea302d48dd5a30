"""Vapour pressure, in Pa, and saturated liquid density, in kg/m3, of any fluid."""

import math

import numpy as np
from numpy.typing import ArrayLike

from stdprops.handbook._fluid import P_ALPHA, Fluid, reduced_pressure, s_function
from stdprops.handbook._ranges import Values, positive, subcritical

__all__ = [
    "filippov_liquid_density",
    "filippov_vapour_pressure",
    "liquid_density",
    "vapour_pressure",
]


def vapour_pressure(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """Equations 1.1 and 1.5, from 0.55 to 0.98 Tc."""
    tau = subcritical("1.1", T, fluid.Tc, 0.55, 0.98, extrapolate)
    return fluid.pc * reduced_pressure(tau, fluid.riedel, P_ALPHA)


def liquid_density(
    T: ArrayLike,
    fluid: Fluid,
    *,
    known: tuple[float, float] | None = None,
    extrapolate: bool = False,
) -> Values:
    """Equations 1.2 and 1.8 to 1.10, from 0.55 to 0.95 Tc.

    `known` is one measured (T, density), which fixes the constant L. The equations go with the
    critical density of 1.8, so `fluid.rhoc` is not used.
    """
    rhoc = Fluid(fluid.Tc, fluid.pc, fluid.Tb, fluid.M).critical_density
    group = 1e-3 * fluid.pc / (fluid.gas_constant * fluid.Tc ** (4 / 3))
    a1 = 1.4 + 0.03 * math.log(group) + 0.03 * fluid.riedel + 0.2 * P_ALPHA
    a2 = 0.68 - 0.07 * fluid.riedel - 0.5 * P_ALPHA
    shift = 0.0
    if known is not None:
        at = subcritical("1.2", known[0], fluid.Tc, 0.55, 0.95, extrapolate)
        root, s = np.cbrt(1 - at), s_function(at)
        measured = np.log(positive("the known density", known[1]) / rhoc)
        shift = (measured - a1 * root - a2 * s) / (root + s)
    tau = subcritical("1.2", T, fluid.Tc, 0.55, 0.95, extrapolate)
    return rhoc * np.exp((a1 + shift) * np.cbrt(1 - tau) + (a2 + shift) * s_function(tau))


def filippov_vapour_pressure(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """Equations 2.8 and 2.9, scaled to pass through the critical point; 0.55 to 0.98 Tc."""
    tau = subcritical("2.8", T, fluid.Tc, 0.55, 0.98, extrapolate)
    radicand = positive("1.882 - 1.5815 lg A", 1.882 - 1.5815 * math.log10(fluid.filippov))
    star = 0.03803 + np.sqrt(radicand)

    def lg_pressure(y: Values) -> Values:
        return -3.9726 * np.log10(y) - (y - 1) * (0.3252 + 0.40529 * y)

    return fluid.pc * 10 ** (lg_pressure(star / tau) - lg_pressure(star))


def filippov_liquid_density(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """Equation 2.10, from 0.55 to 0.95 Tc. Without `fluid.rhoc`, equation 2.7 gives it."""
    gap = 1 - subcritical("2.10", T, fluid.Tc, 0.55, 0.95, extrapolate)
    rhoc = fluid.rhoc or fluid.pc / (fluid.critical_compressibility * fluid.gas_constant * fluid.Tc)
    return rhoc * (1 + 0.85 * gap + (2.086 - 0.654 * math.log10(fluid.filippov)) * np.cbrt(gap))
