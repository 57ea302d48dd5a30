"""A fluid known by a few constants, and the similarity parameters that follow from them."""

import math
from dataclasses import dataclass, fields
from numbers import Real

import numpy as np

from stdprops._support.caching import cached_property
from stdprops.errors import InputError
from stdprops.handbook._ranges import Values

R = 8.314  # J/(mol K), as the handbook rounds it
BAR = 1e5
ATMOSPHERE = 101325.0
# The handbook's default seems to read +0.1. This sign is that of table 1.1, and halves the error.
P_ALPHA = -0.1


def s_function(tau: Values) -> Values:
    """Equations 1.4 and 1.7."""
    return (tau - 1) * (0.2 * (tau + 1) ** 2 + 0.5)


def psi_function(tau: Values) -> Values:
    """Equations 1.3 and 1.6."""
    return 4 * (tau - 1) / tau + s_function(tau) - 5.3 * np.log(tau)


def reduced_pressure(tau: Values, riedel: float, p_alpha: float) -> Values:
    """Equation 1.1."""
    return np.exp(riedel * np.log(tau) + (riedel - 4 + p_alpha) * psi_function(tau))


@dataclass(frozen=True)
class Fluid:
    """Tc and the normal boiling point Tb in K, pc in Pa, and M in kg/mol.

    The critical density `rhoc`, in kg/m3, and Filippov's criterion `A` are estimated if not given.
    """

    Tc: float
    pc: float
    Tb: float
    M: float
    rhoc: float | None = None
    A: float | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is None and field.default is None:
                continue
            if not isinstance(value, Real) or not 0 < float(value) < math.inf:
                raise InputError(f"{field.name} must be a positive number, not {value!r:.60}")
        if not 0.3 * self.Tc < self.Tb < 0.95 * self.Tc:
            raise InputError(f"Tb must lie between 0.3 Tc and 0.95 Tc, in K, not at {self.Tb:g}")
        if not ATMOSPHERE < self.pc < 1e9:
            raise InputError(f"pc is in Pa, between 1 atm and 1 GPa, so it cannot be {self.pc:g}")
        if not 1e-3 < self.M < 1.5:
            raise InputError(f"M is in kg/mol, as 0.102 for R134a, so it cannot be {self.M:g}")

    @property
    def gas_constant(self) -> float:
        """In J/(kg K)."""
        return R / self.M

    @cached_property
    def riedel(self) -> float:
        """Riedel's criterion, equation 1.5."""
        tau = self.Tb / self.Tc
        psi = float(psi_function(tau))
        return (0.01316 - math.log(self.pc / BAR) + (4 - P_ALPHA) * psi) / (math.log(tau) + psi)

    @cached_property
    def filippov(self) -> float:
        """`A`, or else 100 p/pc at 0.625 Tc from equation 1.1."""
        return self.A or 100 * float(reduced_pressure(0.625, self.riedel, P_ALPHA))

    @cached_property
    def critical_density(self) -> float:
        """`rhoc`, or else equation 1.8, in kg/m3."""
        ideal = self.pc / (self.gas_constant * self.Tc)
        return self.rhoc or ideal * math.exp(0.728 + 0.088 * (self.riedel - P_ALPHA))

    @property
    def critical_compressibility(self) -> float:
        """Equation 2.7."""
        return 0.2563 + 0.0535 * math.log10(self.filippov)
