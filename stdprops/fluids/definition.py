"""What a definition file says, frozen and in molar SI units."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Limits(NamedTuple):
    T_min: float
    T_max: float
    p_max: float
    rho_max: float


class Term(NamedTuple):
    """N tau^t delta^d exp(-alpha (delta - epsilon)^l - beta (tau - gamma)^m): Equation (2)."""

    N: float
    t: float
    d: float
    l: float = 0.0
    alpha: float = 0.0
    m: float = 0.0
    beta: float = 0.0
    gamma: float = 0.0
    epsilon: float = 0.0


class CriticalTerm(NamedTuple):
    """ISO 17584 Equations (9) to (12)."""

    N: float
    a: float
    b: float
    beta: float
    A: float
    B: float
    C: float
    D: float


@dataclass(frozen=True)
class IdealGas:
    """cp/R = c0 + sum c T^t + Einstein terms (a, b); f1 and f2 are the integration constants."""

    f1: float
    f2: float
    c0: float
    power: tuple[tuple[float, ...], ...]
    einstein: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class PureFluid:
    name: str
    aliases: tuple[str, ...]
    source: str
    molar_mass: float
    gas_constant: float
    limits: Limits
    T_reducing: float
    rho_reducing: float
    ideal: IdealGas
    terms: tuple[Term, ...]
    critical_terms: tuple[CriticalTerm, ...]


@dataclass(frozen=True)
class BinaryPair:
    components: tuple[str, ...]
    source: str
    zeta: float
    xi: float
    departure: tuple[Term, ...]
    """Equation (21), with F already in each N."""


@dataclass(frozen=True)
class Blend:
    name: str
    aliases: tuple[str, ...]
    source: str
    components: tuple[str, ...]
    mass_fractions: tuple[float, ...]
    limits: Limits | None
    reference: tuple[float, float] | None
    """f3 and f4 of Equation (17)."""


Definition = PureFluid | BinaryPair | Blend


@dataclass(frozen=True, eq=False)
class Fluid:
    """A pure fluid or a mixture, with all that its equation needs."""

    name: str
    source: str
    components: tuple[PureFluid, ...]
    mole_fractions: tuple[float, ...]
    pairs: dict[tuple[int, int], BinaryPair]
    limits: Limits
    reference: tuple[float, float] | None
    """f3 and f4. None puts saturated liquid at 0 degC at 200 kJ/kg and 1 kJ/(kg K)."""

    def mean(self, values: list[float]) -> float:
        return sum(x * value for x, value in zip(self.mole_fractions, values, strict=True))

    @cached_property
    def molar_mass(self) -> float:
        return self.mean([component.molar_mass for component in self.components])

    @cached_property
    def gas_constant(self) -> float:
        return self.mean([component.gas_constant for component in self.components])
