"""A component's transport models, as the engine takes them: in SI units, with molar densities."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from stdprops.engine.transport import slots

VARIABLES = {
    "T": slots.T,
    "rho": slots.RHO,
    "dilute": slots.DILUTE,
    "dilute_viscosity": slots.DILUTE_VISCOSITY,
    "viscosity": slots.WHOLE_VISCOSITY,
    "s_residual": slots.ENTROPY,
    "p": slots.P,
    "cv": slots.CV,
    "cp": slots.CP,
    "cp0": slots.CP0,
    "drho_dp": slots.DRHO_DP,
    "dp_dT": slots.DP_DT,
    "correlation_length": slots.XI,
}
FUNCTIONS = {
    "exp": slots.EXP,
    "log": slots.LOG,
    "arctan": slots.ARCTAN,
    "sin": slots.SIN,
    "step": slots.STEP,
    "positive": slots.POSITIVE,
}


class Sum(NamedTuple):
    """A function of the sum of terms N a^i b^j ..., whose variables may be earlier sums."""

    name: str
    of: tuple[str, ...]
    terms: tuple[tuple[float, ...], ...]
    function: str | None = None


class CorrespondingStates(NamedTuple):
    reference: str
    T_ratio: float
    """The reference's critical temperature over the fluid's."""
    rho_ratio: float
    psi: tuple[float, ...]
    """The factor on the reference's density, by powers of the fluid's."""


class Enhancement(NamedTuple):
    """Of Olchowy and Sengers, in the order of `slots.AMPLITUDE` and what follows it."""

    R_D: float
    xi_0: float
    Gamma: float
    cutoff: float
    T_reference: float
    exponent: float
    """nu over gamma."""
    p_critical: float
    rho_critical: float


@dataclass(frozen=True)
class Property:
    """The dilute gas, and a residual part. Each of those is the last of its sums."""

    source: str
    dilute: tuple[Sum, ...]
    residual: tuple[Sum, ...] | CorrespondingStates | None
    """None leaves it to entropy scaling."""
    scaling: tuple[float, ...] | None
    """The coefficients of entropy scaling, each over its power of xi. Mixtures use them always."""
    dilute_range: tuple[float, float] = (0.0, math.inf)
    dense_limit: tuple[float, float] = (1e100, 0.0)
    """a and b of the density a + b T."""
    # A report's checksum of an equation is that of its repr.
    dispute: str = field(default="", repr=False)
    """What the reference values say against it."""
    disputed: tuple[float, ...] = field(default=(0.0,) * 4, repr=False)
    """The temperatures between which they do so, for the liquid and then for the gas."""


class Tension(NamedTuple):
    source: str
    T_critical: float
    terms: tuple[tuple[float, ...], ...]


class Transport(NamedTuple):
    viscosity: Property | None = None
    conductivity: Property | None = None
    enhancement: Enhancement | None = None
    surface_tension: Tension | None = None
