"""Thermal conductivity of any fluid, in W/(m K)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from stdprops.errors import RangeError
from stdprops.handbook._fluid import BAR, Fluid
from stdprops.handbook._ranges import Values, positive, reduced, reduced_density, subcritical
from stdprops.handbook.saturation import filippov_liquid_density
from stdprops.handbook.viscosity import power_law_gas_viscosity

__all__ = ["dense_gas_conductivity", "gas_conductivity", "liquid_conductivity"]


def liquid_conductivity(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """Saturated liquid: equations 2.35 to 2.40, from 0.6 to 0.9 Tc."""
    tau = subcritical("2.35", T, fluid.Tc, 0.6, 0.9, extrapolate)
    a = 2.947 - 3 * fluid.M
    if a <= 1:
        raise RangeError("handbook equation 2.36 holds for M below 0.649 kg/mol")
    z = math.sqrt(1e3 * fluid.M) * fluid.Tc ** (1 / 6) / (fluid.pc / BAR) ** (2 / 3)
    return (a + 1.25 * (1 - a) * tau) / (z * (fluid.Tc / fluid.Tb) ** 4)


def gas_conductivity(
    T: ArrayLike, fluid: Fluid, *, cv0: ArrayLike, linear: bool = False, extrapolate: bool = False
) -> Values:
    """The gas at low pressure: equations 2.41 to 2.44 on 2.31, from 0.7 to 1.2 Tc.

    `cv0` is the ideal-gas cv at T, in J/(kg K). `linear` says that the molecule is.
    """
    x = 0.77 / reduced("2.41", T, fluid.Tc, 0.7, 1.2, extrapolate)
    parker = 1 + math.pi**1.5 * np.sqrt(x) * (0.5 + x) + (math.pi**2 / 4 + 2) * x
    rotation = 0.875 * (1.0 if linear else 1.5) * parker / 25
    heat = 1.328 * positive("cv0", cv0) + (1.758 - rotation) * fluid.gas_constant
    return power_law_gas_viscosity(T, fluid, extrapolate=extrapolate) * heat


def _density_term(w: Values, tau: Values) -> Values:
    s = w * tau**0.05  # equation 2.48
    return np.exp(1.362 * s) - np.exp(-4.188 * s * s)


def dense_gas_conductivity(
    T: ArrayLike,
    rho: ArrayLike,
    fluid: Fluid,
    *,
    cv0: ArrayLike,
    linear: bool = False,
    liquid: tuple[ArrayLike, ArrayLike] | None = None,
    extrapolate: bool = False,
) -> Values:
    """Equation 2.47 on 2.41, from 0.6 to 0.9 Tc and up to the critical density.

    `liquid` is the (density, conductivity) of the saturated liquid at T; equations 2.10 and 2.35
    stand in for it. Extrapolation above 0.9 Tc keeps the constant B near its value there.
    """
    tau = reduced("2.47", T, fluid.Tc, 0.6, 0.9, extrapolate)
    rhoc = fluid.critical_density
    w = reduced_density("2.47", rho, rhoc, 1.0, extrapolate)
    held = tau if liquid is not None else np.minimum(tau, 0.9)
    if liquid is None:
        liquid = (
            filippov_liquid_density(held * fluid.Tc, fluid, extrapolate=True),
            liquid_conductivity(held * fluid.Tc, fluid, extrapolate=True),
        )
    dilute, anchor = (
        gas_conductivity(at * fluid.Tc, fluid, cv0=cv0, linear=linear, extrapolate=True)
        for at in (tau, held)
    )
    excess = positive("the liquid's conductivity", liquid[1]) - anchor
    b = excess / _density_term(positive("the liquid's density", liquid[0]) / rhoc, held)
    return dilute + np.maximum(b, 0.0) * _density_term(w, tau)
