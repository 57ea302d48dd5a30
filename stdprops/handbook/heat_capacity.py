"""Heat capacities, in J/(kg K)."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from stdprops.handbook._fluid import Fluid
from stdprops.handbook._ranges import Values, positive, reduced, require, subcritical
from stdprops.handbook._tables import row

__all__ = ["ideal_gas_cv", "liquid_cp", "liquid_cv"]


def _complexity(equation: str, fluid: Fluid, extrapolate: bool) -> float:
    if not extrapolate:
        require(equation, "A", np.asarray(fluid.filippov), 10**0.2, 10**0.6, "percent of pc")
    return math.log10(4 / fluid.filippov)


def liquid_cp(T: ArrayLike, fluid: Fluid, *, cv0: ArrayLike, extrapolate: bool = False) -> Values:
    """Saturated liquid: equations 2.12 and 2.14, from 0.5 to 0.95 Tc and for lg A of 0.2 to 0.6.

    `cv0` is the ideal-gas cv at T.
    """
    tau = subcritical("2.14", T, fluid.Tc, 0.5, 0.95, extrapolate)
    weight = (74 - 24.4 / tau + 12.5 / tau**2) * _complexity("2.14", fluid, extrapolate)
    excess = 20 + 3.9 * tau**2 / (1 - tau) + weight
    return positive("cv0", cv0) + fluid.gas_constant + excess / fluid.M


def liquid_cv(T: ArrayLike, fluid: Fluid, *, cv0: ArrayLike, extrapolate: bool = False) -> Values:
    """Saturated liquid: equations 2.13 and 2.15, from 0.5 to 0.7 Tc and for lg A of 0.2 to 0.6."""
    tau = subcritical("2.15", T, fluid.Tc, 0.5, 0.7, extrapolate)
    excess = 25 * (1 - tau) + 20 * _complexity("2.15", fluid, extrapolate)
    return positive("cv0", cv0) + excess / fluid.M


def ideal_gas_cv(T: ArrayLike, name: str, *, extrapolate: bool = False) -> Values:
    """A fluid of table 2.6: equation 2.16, from 0.55 to 1.2 Tc."""
    entry = row("ideal_gas", name)
    return polyval(reduced("2.16", T, entry["Tc"], 0.55, 1.2, extrapolate), entry["cv"])
