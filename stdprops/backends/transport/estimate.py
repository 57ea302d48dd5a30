"""The handbook's estimates, joined so that they cover every state of a pure fluid."""

import numpy as np

from stdprops import handbook
from stdprops._support.caching import cached_property
from stdprops.backends.protocol import FloatArray
from stdprops.backends.transport.equation import Equation
from stdprops.backends.transport.sources import SURFACE_TENSION, VISCOSITY

_ATMOSPHERE = 101325.0
# The liquid's equations are stated up to this reduced temperature.
_WARMEST_LIQUID = 0.9
_SUPERCOOLED = 0.8
# Equation 1.21 steps by 1 % at 0.3 of the critical density, so a line bridges these two.
_AROUND_JOINT = (0.25, 0.35)


def _constants(equation: Equation) -> handbook.Fluid:
    """Tb follows from ln p linear in 1/T, as some fluids have no liquid at one atmosphere."""
    Tc, pc, M = equation.T_critical, equation.p_critical, equation.fluid.molar_mass
    Tb = equation.model.value("T", P=_ATMOSPHERE, Q=0.0)
    if np.isnan(Tb):
        T = max(0.7 * Tc, equation.T_min)
        slope = np.log(pc / equation.model.value("P", T=T, Q=0.0)) / (Tc / T - 1)
        Tb = float(Tc / (1 + np.log(pc / _ATMOSPHERE) / slope))
    return handbook.Fluid(Tc, pc, Tb, M, rhoc=M * equation.rho_critical)


class Estimate:
    """A compressed liquid takes the value of the saturated liquid that is as dense."""

    def __init__(self, equation: Equation, key: str) -> None:
        self._equation, self._key = equation, key

    @cached_property
    def _fluid(self) -> handbook.Fluid:
        return _constants(self._equation)

    @cached_property
    def _liquid_line(self) -> tuple[FloatArray, FloatArray]:
        """Rising densities, and their temperatures."""
        equation = self._equation
        warmest = max(_WARMEST_LIQUID * equation.T_critical, equation.T_min)
        T = np.linspace(warmest, equation.T_min, 200)
        densities = np.maximum.accumulate(equation.saturated_density(T, 0.0))
        if warmest == equation.T_min:
            return densities, T
        # A cold, compressed liquid is denser than any saturated one, so the line goes on straight.
        beyond = _SUPERCOOLED * equation.T_min
        slope = (densities[-1] - densities[-20]) / (T[-1] - T[-20])
        return np.append(densities, densities[-1] + slope * (beyond - T[-1])), np.append(T, beyond)

    def _gas(self, T: FloatArray, rho: FloatArray) -> FloatArray:
        fluid, density = self._fluid, rho * self._equation.fluid.molar_mass
        if self._key == VISCOSITY:
            low, high = (share * fluid.critical_density for share in _AROUND_JOINT)
            thin, dense = (
                handbook.supercritical_viscosity(T, each, fluid, extrapolate=True)
                for each in (np.minimum(density, low), np.maximum(density, high))
            )
            return np.asarray(thin + (dense - thin) * np.interp(density, [low, high], [0.0, 1.0]))
        # The ideal gas may be wanted below the equation's range, for a component of a mixture.
        within = np.clip(T, self._equation.T_min, self._equation.fluid.limits.T_max)
        cp0 = self._equation.solve("Cp0molar", "homogeneous", T=within, Dmolar=np.ones(len(T)))
        cv0 = (cp0 - self._equation.fluid.gas_constant) / self._equation.fluid.molar_mass
        return np.asarray(
            handbook.dense_gas_conductivity(T, density, fluid, cv0=cv0, extrapolate=True)
        )

    def __call__(self, T: FloatArray, rho: FloatArray) -> FloatArray:
        if self._key == SURFACE_TENSION:
            return np.asarray(handbook.surface_tension(T, self._fluid, extrapolate=True))
        densities, temperatures = self._liquid_line
        of_liquid = (
            handbook.liquid_viscosity if self._key == VISCOSITY else handbook.liquid_conductivity
        )
        liquid = of_liquid(np.interp(rho, densities, temperatures), self._fluid, extrapolate=True)
        gas = self._gas(T, np.minimum(rho, densities[0]))
        share = np.interp(rho, [self._equation.rho_critical, densities[0]], [0.0, 1.0])
        return np.asarray(liquid**share * gas ** (1 - share))
