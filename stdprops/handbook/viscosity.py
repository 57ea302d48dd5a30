"""Viscosity of any fluid, in Pa s."""

import math

import numpy as np
from numpy.typing import ArrayLike

from stdprops.handbook import _similarity as similarity
from stdprops.handbook._fluid import ATMOSPHERE, BAR, Fluid
from stdprops.handbook._ranges import Values, positive, reduced, reduced_density, subcritical

__all__ = [
    "dense_gas_viscosity",
    "gas_viscosity",
    "liquid_viscosity",
    "power_law_gas_viscosity",
    "supercritical_viscosity",
    "vapour_viscosity",
]


def _dilute_critical(fluid: Fluid) -> float:
    """Equation 2.24."""
    group = (fluid.pc / BAR) ** (2 / 3) / math.sqrt(1e-3 * fluid.gas_constant) / fluid.Tc ** (1 / 6)
    return float(math.exp(-13.87) * group)


def _unit(fluid: Fluid) -> float:
    """1/xi of equation 1.50, in Pa s."""
    group = math.sqrt(1e3 * fluid.M) * (fluid.pc / ATMOSPHERE) ** (2 / 3) / fluid.Tc ** (1 / 6)
    return float(1e-7 * group)


def _liquid(tau: Values, fluid: Fluid, d: float) -> Values:
    critical = _dilute_critical(fluid) * math.exp(0.9 + d)  # equation 2.23
    return critical * similarity.saturated_ratio(tau, -1.8, -1.7 - d / 0.53)


def _fitted(fluid: Fluid, known: tuple[float, float] | None, extrapolate: bool) -> float:
    if known is None:
        return 0.0
    tau = subcritical("2.22", known[0], fluid.Tc, 0.6, 0.9, extrapolate)
    # The logarithm of the viscosity is linear in d.
    zero, one = _liquid(tau, fluid, 0.0), _liquid(tau, fluid, 1.0)
    return float(np.log(positive("the known viscosity", known[1]) / zero) / np.log(one / zero))


def gas_viscosity(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """The gas at low pressure: equations 2.24 and 1.19, from 0.7 to 1.2 Tc."""
    tau = reduced("1.19", T, fluid.Tc, 0.7, 1.2, extrapolate)
    return _dilute_critical(fluid) * similarity.dilute_ratio(tau, 0.9)


def power_law_gas_viscosity(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """The gas at low pressure: equations 2.31 and 2.32, from 0.6 to 1.5 Tc."""
    tau = reduced("2.31", T, fluid.Tc, 0.6, 1.5, extrapolate)
    return 3.51 * _unit(fluid) * tau ** np.where(tau < 1, 0.965, 0.71 + 0.29 / tau)


def dense_gas_viscosity(
    T: ArrayLike, rho: ArrayLike, fluid: Fluid, *, extrapolate: bool = False
) -> Values:
    """Equations 2.28 and 2.29 on 2.31 and 2.32, from 0.6 to 1.5 Tc and up to 0.9 rhoc."""
    w = reduced_density("2.29", rho, fluid.critical_density, 0.9, extrapolate)
    excess = np.where(w <= 0.1, 1.656 * w**1.111, 0.0607 * (9.045 * w + 0.63) ** 1.739)
    return power_law_gas_viscosity(T, fluid, extrapolate=extrapolate) + excess * _unit(fluid)


def supercritical_viscosity(
    T: ArrayLike, rho: ArrayLike, fluid: Fluid, *, extrapolate: bool = False
) -> Values:
    """Equation 1.21 on 2.23 and 2.24, from 1.1 to 1.2 Tc and up to 2 rhoc."""
    reduced("1.21", T, fluid.Tc, 1.1, 1.2, extrapolate)
    w = reduced_density("1.21", rho, fluid.critical_density, 2.0, extrapolate)
    critical_excess = _dilute_critical(fluid) * math.expm1(0.9)
    ratio = similarity.excess_ratio(w, similarity.VISCOSITY_BRANCHES)
    return gas_viscosity(T, fluid, extrapolate=extrapolate) + critical_excess * ratio


def liquid_viscosity(
    T: ArrayLike,
    fluid: Fluid,
    *,
    known: tuple[float, float] | None = None,
    extrapolate: bool = False,
) -> Values:
    """Saturated liquid: equation 2.22, from 0.6 to 0.9 Tc.

    It is rough without `known`, one measured (T, viscosity) of the liquid, which fixes d.
    """
    tau = subcritical("2.22", T, fluid.Tc, 0.6, 0.9, extrapolate)
    return _liquid(tau, fluid, _fitted(fluid, known, extrapolate))


def vapour_viscosity(T: ArrayLike, fluid: Fluid, *, extrapolate: bool = False) -> Values:
    """Saturated vapour: equation 2.22 with d = 0, from 0.6 to 0.9 Tc."""
    tau = subcritical("2.22", T, fluid.Tc, 0.6, 0.9, extrapolate)
    return _dilute_critical(fluid) * math.exp(0.9) * similarity.saturated_ratio(tau, 0.0, 1.7)
