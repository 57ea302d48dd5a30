"""The parts of an equation of state, as the engine takes them: molar, and in SI units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from stdprops._support.arrays import FloatArray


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


class AssociatingTerm(NamedTuple):
    """N tau^t delta^d exp(-eta (delta - epsilon)^2 + 1/(beta (tau - gamma)^2 + b)).

    Gao, Wu, Bell, Harvey and Lemmon, J. Phys. Chem. Ref. Data 52 (2023) 013102.
    """

    N: float
    t: float
    d: float
    eta: float
    beta: float
    gamma: float
    epsilon: float
    b: float


class PressureLine(NamedTuple):
    """A melting, sublimation, bubble or dew line between two temperatures.

    With x = shift + sign T/T_0 and S = constant + sum a x^t, the pressure is p_0 S, or
    p_0 exp(S T_0/T) if the line `is_logarithmic`.
    """

    T_start: float
    """The end with the lower pressure, which for ice Ih is the warmer one."""
    T_end: float
    T_0: float
    p_0: float
    shift: float
    sign: float
    constant: float
    is_logarithmic: bool
    terms: tuple[tuple[float, ...], ...]

    def pressure(self, T: FloatArray) -> FloatArray:
        x = np.maximum(self.shift + self.sign * T / self.T_0, 0.0)
        total = self.constant + sum(a * x**t for a, t in self.terms)
        return np.asarray(
            self.p_0 * (np.exp(total * self.T_0 / T) if self.is_logarithmic else total)
        )


@dataclass(frozen=True)
class Solid:
    """Where a fluid freezes, as far as that is known."""

    T_triple: float | None = None
    melting: tuple[PressureLine, ...] = ()
    """In order of rising pressure."""
    sublimation: PressureLine | None = None


@dataclass(frozen=True)
class IdealGas:
    """cp/R = c0 + sum c T^t + Einstein terms (a, b); f1 and f2 are the integration constants."""

    f1: float
    f2: float
    c0: float
    power: tuple[tuple[float, ...], ...]
    einstein: tuple[tuple[float, ...], ...]
    weighted_einstein: tuple[tuple[float, ...], ...] = ()
    """(a, b, w) for a ln(1 - w exp(-b/T)) in the Helmholtz energy. A cosh term has w = -1."""

    @property
    def oscillators(self) -> list[tuple[float, ...]]:
        return [*((a, b, 1.0) for a, b in self.einstein), *self.weighted_einstein]

    def scaled(self, factor: float) -> "IdealGas":
        """The same energy and cv, in units of a gas constant that is smaller by `factor`."""
        rows = (self.power, self.einstein, self.weighted_einstein)
        power, einstein, weighted = (tuple((factor * a, *b) for a, *b in each) for each in rows)
        c0 = 1.0 + factor * (self.c0 - 1.0)
        return IdealGas(factor * self.f1, factor * self.f2, c0, power, einstein, weighted)

    def cv(self, T: FloatArray) -> FloatArray:
        """In units of R."""
        total = np.full_like(T, self.c0 - 1.0)
        for c, t in self.power:
            total += c * T**t
        for a, b, weight in self.oscillators:
            excited = weight * np.exp(-b / T)
            total += a * excited * (b / T / (1.0 - excited)) ** 2
        return total


class KunzWagner(NamedTuple):
    """The reducing parameters of a pair (Kunz and Wagner, J. Chem. Eng. Data 57, 2012, 3032)."""

    beta_T: float
    gamma_T: float
    beta_v: float
    gamma_v: float

    def reversed(self) -> "KunzWagner":
        return self._replace(beta_T=1.0 / self.beta_T, beta_v=1.0 / self.beta_v)


class TillnerRothFriend(NamedTuple):
    """The mixing rules of ammonia with water (J. Phys. Chem. Ref. Data 27, 1998, 63).

    They go by the mole fraction x of one component, and hold for a binary alone.
    """

    place: int
    """Of that component."""
    gas_constant: float
    k_T: float
    alpha: float
    k_v: float
    beta: float
    gamma: float
    departures: tuple[tuple[Term, ...], ...]
    """Those that go with x (1 - x^gamma) x^k, for k = 0, 1 and 2."""
    freezing: tuple[tuple[float, ...], ...]
    """For each piece of the freezing curve, the x at which it ends and its powers of x."""

    def freezing_point(self, x: float) -> float:
        piece = next((each for each in self.freezing if x <= each[0]), self.freezing[-1])
        return sum(a * x**power for power, a in enumerate(piece[1:]))


class Component(Protocol):
    @property
    def limits(self) -> Limits: ...
    @property
    def molar_mass(self) -> float: ...
    @property
    def T_reducing(self) -> float: ...
    @property
    def rho_reducing(self) -> float: ...
    @property
    def ideal(self) -> IdealGas: ...
    @property
    def terms(self) -> tuple[Term, ...]: ...
    @property
    def critical_terms(self) -> tuple[CriticalTerm, ...]: ...
    @property
    def associating_terms(self) -> tuple[AssociatingTerm, ...]: ...


class Interaction(Protocol):
    @property
    def zeta(self) -> float: ...
    @property
    def xi(self) -> float: ...
    @property
    def kunz_wagner(self) -> KunzWagner | None:
        """In place of zeta and xi."""

    @property
    def departure(self) -> tuple[Term, ...]: ...
    @property
    def power_law(self) -> TillnerRothFriend | None:
        """In place of all the others."""


class Equation(Protocol):
    """Of a pure fluid, or of a mixture at one composition."""

    @property
    def name(self) -> str: ...
    @property
    def components(self) -> Sequence[Component]: ...
    @property
    def mole_fractions(self) -> Sequence[float]: ...
    @property
    def pairs(self) -> Mapping[tuple[int, int], Interaction]: ...
    @property
    def limits(self) -> Limits: ...
    @property
    def molar_mass(self) -> float: ...
    @property
    def gas_constant(self) -> float: ...
    @property
    def gas_constants(self) -> Sequence[float]:
        """Of each component. The mixture's is their mean."""

    @property
    def ideal_gases(self) -> Sequence[IdealGas]:
        """Of each component, in units of its place in `gas_constants`."""

    @property
    def has_mean_limits(self) -> bool:
        """Whether a mixture's range is the mean of its components', and not what they share."""

    @property
    def T_supercooled(self) -> float:
        """How far down the liquid is extrapolated. It is T_min for none."""

    @property
    def solid(self) -> Solid: ...
    @property
    def bubble_and_dew(self) -> tuple[PressureLine, PressureLine] | None:
        """Of a pseudo-pure fluid, whose equation does not give them."""

    @property
    def constants(self) -> Mapping[str, float]:
        """Those that are stated, by CoolProp's key."""


def _sums(first: Component, second: Component) -> tuple[float, float]:
    return first.T_reducing + second.T_reducing, 1 / first.rho_reducing + 1 / second.rho_reducing


def power_law_terms(
    first: Component, second: Component, rules: TillnerRothFriend
) -> list[tuple[float, float]]:
    """C and e of `eos.reducing`, for the temperature and for the volume."""
    T, v = _sums(first, second)
    return [(rules.k_T * T, rules.alpha), (rules.k_v * v, rules.beta)]


def reducing_terms(
    first: Component, second: Component, pair: Interaction
) -> list[tuple[float, float, float]]:
    """B, A and beta^2 of `eos.reducing`, for the temperature and for the volume."""
    if pair.power_law:
        return [(-total, 0.0, 1.0) for total in _sums(first, second)]
    if pair.kunz_wagner is None:
        return [(pair.zeta, 0.0, 1.0), (pair.xi, 0.0, 1.0)]
    beta_T, gamma_T, beta_v, gamma_v = pair.kunz_wagner
    T_1, T_2 = first.T_reducing, second.T_reducing
    v_1, v_2 = 1.0 / first.rho_reducing, 1.0 / second.rho_reducing
    T, v = (T_1 * T_2) ** 0.5, (v_1 ** (1 / 3) + v_2 ** (1 / 3)) ** 3 / 8.0
    terms = [
        (-T_1 - T_2, 2.0 * beta_T * gamma_T * T, beta_T**2),
        (-v_1 - v_2, 2.0 * beta_v * gamma_v * v, beta_v**2),
    ]
    return [(B + A, 0.0, 1.0) if square == 1.0 else (B, A, square) for B, A, square in terms]
