"""What a definition file says, frozen and in molar SI units."""

from dataclasses import dataclass, field, replace

from stdprops._support.caching import cached_property
from stdprops.engine.layout.in_fluid import SUPERCOOLED
from stdprops.engine.prepare.equation import AssociatingTerm, PressureLine, Solid, TillnerRothFriend
from stdprops.engine.prepare.equation import CriticalTerm as CriticalTerm
from stdprops.engine.prepare.equation import IdealGas as IdealGas
from stdprops.engine.prepare.equation import KunzWagner as KunzWagner
from stdprops.engine.prepare.equation import Limits as Limits
from stdprops.engine.prepare.equation import Term as Term
from stdprops.engine.prepare.transport_models import Transport

GAS_CONSTANT = 8.31446261815324  # CODATA 2018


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
    associating_terms: tuple[AssociatingTerm, ...] = ()
    T_supercooled: float | None = None
    solid: Solid = Solid()  # noqa: RUF009 - it is frozen
    bubble_and_dew: tuple[PressureLine, PressureLine] | None = None
    cas: str | None = None
    other_names: tuple[str, ...] = ()
    """It answers to these too, but does not list them among its aliases."""
    formula: str | None = None
    constants: tuple[tuple[str, float], ...] = ()
    """By CoolProp's key. They come before those that the equation gives."""
    transport: Transport = Transport()  # noqa: RUF009 - it is frozen

    @property
    def names(self) -> tuple[str, ...]:
        return self.name, *self.aliases, *self.other_names, *filter(None, [self.cas])


@dataclass(frozen=True)
class BinaryPair:
    components: tuple[str, ...]
    source: str
    zeta: float
    xi: float
    departure: tuple[Term, ...]
    """Equation (21), with F already in each N."""
    kunz_wagner: KunzWagner | None = None
    """In place of zeta and xi, for the components in this order."""
    is_estimate: bool = False
    # A report's checksum of an equation is that of its repr.
    power_law: TillnerRothFriend | None = field(default=None, repr=False)
    """In place of all the others."""

    def reversed(self) -> "BinaryPair":
        turned = self.kunz_wagner and self.kunz_wagner.reversed()
        rules = self.power_law and self.power_law._replace(place=1 - self.power_law.place)
        return replace(self, components=self.components[::-1], kunz_wagner=turned, power_law=rules)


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
    mole_fractions: tuple[float, ...] | None = None
    """Of a ``.mix``, which has the zero of a mixture string. They come before those by mass."""

    @property
    def names(self) -> tuple[str, ...]:
        return self.name, *self.aliases


Definition = PureFluid | BinaryPair | Blend


@dataclass(frozen=True, eq=False)
class Fluid:
    """A pure fluid or a mixture, with all that its equation needs."""

    name: str
    source: str
    components: tuple[PureFluid, ...]
    mole_fractions: tuple[float, ...]
    pairs: dict[tuple[int, int], BinaryPair]
    """Each has its components in the order of its key."""
    limits: Limits
    reference: tuple[float, float] | None
    """f3 and f4. None puts saturated liquid at 0 degC at 200 kJ/kg and 1 kJ/(kg K)."""
    aliases: tuple[str, ...] = ()
    is_published: bool = False
    """A mixture beyond the standard: it has the CODATA gas constant, and mean limits."""
    component_zeros: tuple[tuple[float, float], ...] | None = None
    """If the default zero follows from the components: what it adds to the h and s of each."""
    nominal_fractions: tuple[float, ...] | None = None
    """Those of the blend of which this is a rounded copy. The two share a reference state."""
    estimated_pairs: tuple[BinaryPair, ...] = ()
    is_library_fluid: bool = False
    """A pure fluid of the library. Its mixtures are `is_published`."""

    @classmethod
    def of_pure(cls, fluid: PureFluid) -> "Fluid":
        return cls(
            fluid.name, fluid.source, (fluid,), (1.0,), {}, fluid.limits, (0.0, 0.0), fluid.aliases
        )

    @property
    def pure(self) -> PureFluid | None:
        return self.components[0] if len(self.components) == 1 else None

    @property
    def power_law(self) -> TillnerRothFriend | None:
        return self.pairs[0, 1].power_law if len(self.components) == 2 else None

    @property
    def has_default_root(self) -> bool:
        """Of several states with one T and h or u, CoolProp's users get one, and keep it."""
        return self.is_library_fluid or self.is_published

    @property
    def T_supercooled(self) -> float:
        if self.is_published:
            return SUPERCOOLED * self.limits.T_min
        return (self.pure and self.pure.T_supercooled) or self.limits.T_min

    @property
    def solid(self) -> Solid:
        return self.pure.solid if self.pure else Solid()

    @property
    def bubble_and_dew(self) -> tuple[PressureLine, PressureLine] | None:
        return self.pure.bubble_and_dew if self.pure else None

    @cached_property
    def constants(self) -> dict[str, float]:
        return dict(self.pure.constants) if self.pure else {}

    def mean(self, values: list[float]) -> float:
        return sum(x * value for x, value in zip(self.mole_fractions, values, strict=True))

    @cached_property
    def molar_mass(self) -> float:
        return self.mean([component.molar_mass for component in self.components])

    @cached_property
    def gas_constant(self) -> float:
        return self.mean(self.gas_constants)

    @property
    def gas_constants(self) -> list[float]:
        shared = self.power_law.gas_constant if self.power_law else GAS_CONSTANT
        return [shared if self.is_published else c.gas_constant for c in self.components]

    @cached_property
    def ideal_gases(self) -> list[IdealGas]:
        pairs = zip(self.components, self.gas_constants, strict=True)
        return [
            c.ideal if c.gas_constant == R else c.ideal.scaled(c.gas_constant / R) for c, R in pairs
        ]

    @property
    def has_mean_limits(self) -> bool:
        return self.is_published
