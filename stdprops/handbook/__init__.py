"""Corresponding-states estimates of the ITMO handbook, in SI units. See docs/handbook.md.

Outside its range a function raises `RangeError`, unless it is called with ``extrapolate=True``.
"""

from stdprops.handbook import brines, tabulated
from stdprops.handbook._fluid import Fluid
from stdprops.handbook.conductivity import (
    dense_gas_conductivity,
    gas_conductivity,
    liquid_conductivity,
)
from stdprops.handbook.heat_capacity import ideal_gas_cv, liquid_cp, liquid_cv
from stdprops.handbook.mixtures import (
    filippov_mixture_conductivity,
    liquid_mixture,
    r14_r22_conductivity,
)
from stdprops.handbook.saturation import (
    filippov_liquid_density,
    filippov_vapour_pressure,
    liquid_density,
    vapour_pressure,
)
from stdprops.handbook.surface import scaled_surface_tension, surface_tension
from stdprops.handbook.viscosity import (
    dense_gas_viscosity,
    gas_viscosity,
    liquid_viscosity,
    power_law_gas_viscosity,
    supercritical_viscosity,
    vapour_viscosity,
)

__all__ = [
    "Fluid",
    "brines",
    "dense_gas_conductivity",
    "dense_gas_viscosity",
    "filippov_liquid_density",
    "filippov_mixture_conductivity",
    "filippov_vapour_pressure",
    "gas_conductivity",
    "gas_viscosity",
    "ideal_gas_cv",
    "liquid_conductivity",
    "liquid_cp",
    "liquid_cv",
    "liquid_density",
    "liquid_mixture",
    "liquid_viscosity",
    "power_law_gas_viscosity",
    "r14_r22_conductivity",
    "scaled_surface_tension",
    "supercritical_viscosity",
    "surface_tension",
    "tabulated",
    "vapour_pressure",
    "vapour_viscosity",
]
