"""Some components with their pairs: all of a mixture but its composition."""

from dataclasses import dataclass, replace
from operator import mul

from stdprops._support.caching import cached_property
from stdprops.fluids.definition import BinaryPair, Blend, Fluid, Limits, PureFluid


@dataclass(frozen=True, eq=False)
class System:
    """All compositions share `components` and `pairs`, by which the engine knows them again."""

    names: tuple[str, ...]
    components: tuple[PureFluid, ...]
    pairs: dict[tuple[int, int], BinaryPair]
    is_published: bool
    zeros: tuple[tuple[float, float], ...] | None

    @cached_property
    def source(self) -> str:
        return "mixture model of " + "; ".join(dict.fromkeys(p.source for p in self.pairs.values()))

    @cached_property
    def _estimates(self) -> tuple[BinaryPair, ...]:
        return tuple(pair for pair in self.pairs.values() if pair.is_estimate)

    @cached_property
    def _ranges(self) -> tuple[tuple[float, ...], ...]:
        T_min, T_max, p_max, rho_max = zip(*(c.limits for c in self.components), strict=True)
        return T_min, T_max, p_max, rho_max

    def _limits(self, x: tuple[float, ...]) -> Limits:
        T_min, T_max, p_max, rho_max = self._ranges
        densest = 1.0 / sum([x_i / rho for x_i, rho in zip(x, rho_max, strict=True)])
        if not self.is_published:
            return Limits(max(T_min), min(T_max), min(p_max), densest)
        rules = self.pairs[0, 1].power_law
        coldest = rules.freezing_point(x[rules.place]) if rules else sum(map(mul, x, T_min))
        return Limits(coldest, sum(map(mul, x, T_max)), sum(map(mul, x, p_max)), densest)

    def mixture(self, name: str, fractions: tuple[float, ...]) -> Fluid:
        parts = self.components, fractions, self.pairs, self._limits(fractions), None, ()
        return Fluid(
            name, self.source, *parts, self.is_published, self.zeros, None, self._estimates
        )

    def blend(self, blend: Blend, fractions: tuple[float, ...]) -> Fluid:
        """`fractions` are the mole fractions of its recipe by mass."""
        fluid = self.mixture(blend.name, blend.mole_fractions or fractions)
        return replace(
            fluid,
            source=f"{blend.source}; {self.source}" if self.is_published else blend.source,
            limits=blend.limits or fluid.limits,
            reference=blend.reference,
            aliases=blend.aliases,
            component_zeros=self.zeros if blend.mole_fractions else None,
            nominal_fractions=fractions,
        )
