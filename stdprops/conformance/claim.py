"""What an implementation claims under ISO 17584:2005, A.2."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from numbers import Real

from stdprops import keys
from stdprops.backends.protocol import FloatArray
from stdprops.conformance import equations
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.series import Mask, Region
from stdprops.errors import InputError, UnknownNameError
from stdprops.quantities import PROPERTIES, QUANTITIES

REGIONS = tuple(region.label for region in Region if region <= Region.SUPERCRITICAL)
_LONGEST_LABEL = 200
Names = str | Iterable[str] | None


@dataclass(frozen=True, init=False)
class Claim:
    """Fluids, properties, regions and ranges in K and Pa. None claims all that the standard has.

    >>> Claim("r-134a", ["p", "rho"], T_min=233.15, T_max=333.15, regions="saturated").properties
    ('P', 'Dmass')
    """

    fluids: tuple[str, ...] | None
    properties: tuple[str, ...] | None
    T_min: float | None
    T_max: float | None
    p_min: float | None
    p_max: float | None
    regions: tuple[str, ...] | None
    superheat_max: float | None = None
    """With this, `T_min` and `T_max` bound the dew point of a vapour, and not its temperature."""
    subcooling_max: float | None = None
    """Likewise for a liquid and its bubble point."""
    product: str = field(default="", compare=False)
    """With its `maker`, this heads the report. Neither changes what is tested."""
    maker: str = field(default="", compare=False)

    def __init__(
        self,
        fluids: Names = None,
        properties: Names = None,
        *,
        T_min: float | None = None,
        T_max: float | None = None,
        p_min: float | None = None,
        p_max: float | None = None,
        regions: Names = None,
        superheat_max: float | None = None,
        subcooling_max: float | None = None,
        product: str = "",
        maker: str = "",
    ) -> None:
        vars(self).update(
            fluids=_names("fluids", fluids, lambda text: [standard_name(text)]),
            properties=_names("properties", properties, lambda text: [_property_key(text)]),
            regions=_names("regions", regions, _regions),
            **_range("T", "K", T_min, T_max),
            **_range("p", "Pa", p_min, p_max),
            superheat_max=_limit("superheat_max", "K", superheat_max),
            subcooling_max=_limit("subcooling_max", "K", subcooling_max),
            product=_label("product", product),
            maker=_label("maker", maker),
        )

    def covers(self, T: FloatArray, P: FloatArray) -> Mask:
        """Which states lie within the ranges."""
        T_max, p_max = (math.inf if end is None else end for end in (self.T_max, self.p_max))
        return (T >= (self.T_min or 0)) & (T <= T_max) & (P >= (self.p_min or 0)) & (P <= p_max)

    def __str__(self) -> str:
        """All but the fluids, in words."""
        parts = [", ".join(QUANTITIES[key].symbol for key in self.properties or ())]
        for low, high, scale, unit in (
            (self.T_min, self.T_max, 1, "K"),
            (self.p_min, self.p_max, 1e6, "MPa"),
        ):
            ends = [f"from {low / scale:.6g}"] if low else []
            ends += [f"{'to' if low else 'up to'} {high / scale:.6g}"] if high else []
            parts.append(" ".join([*ends, unit]) if ends else "")
        parts.append(", ".join(self.regions or ()))
        for name, most in (("superheat", self.superheat_max), ("subcooling", self.subcooling_max)):
            parts.append("" if most is None else f"up to {most:.6g} K of {name} from that range")
        owner = "standard" if all(map(equations.in_standard, self.fluids or ())) else "equation"
        return "; ".join(filter(None, parts)) or f"all that is offered, over the {owner}'s range"


def _names(kind: str, given: Names, read: Callable[[str], list[str]]) -> tuple[str, ...] | None:
    if given is None:
        return None
    texts = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if not texts:
        raise InputError(f"there are no {kind} to certify")
    for text in texts:
        if not isinstance(text, str):
            raise InputError(f"{kind} are named by text, not by {repr(text)[:80]}")
    return tuple(dict.fromkeys(name for text in texts for name in read(text)))


def _label(kind: str, text: object) -> str:
    if not isinstance(text, str) or len(text) > _LONGEST_LABEL:
        raise InputError(
            f"the {kind} is text of up to {_LONGEST_LABEL} characters, not {repr(text)[:80]}"
        )
    return " ".join(text.split())


def _limit(name: str, unit: str, end: float | None) -> float | None:
    is_number = isinstance(end, Real) and not isinstance(end, bool)
    if end is not None and not (is_number and 0 <= end < math.inf):
        raise InputError(f"{name} must be a number of {unit}, at least 0, not {end!r}")
    return None if end is None else float(end)


def _range(symbol: str, unit: str, low: float | None, high: float | None) -> dict[str, object]:
    low, high = _limit(f"{symbol}_min", unit, low), _limit(f"{symbol}_max", unit, high)
    if low is not None and high is not None and low > high:
        raise InputError(f"{symbol}_min, {low:g} {unit}, is above {symbol}_max, {high:g} {unit}")
    return {f"{symbol}_min": low, f"{symbol}_max": high}


def standard_name(text: str) -> str:
    """The name that reports give to any usual spelling of a fluid."""
    if text in standard_fluids():
        return text
    if (name := equations.known_name(text)) is None:
        raise equations.unknown(text)
    return name


def _property_key(text: str) -> str:
    for key in PROPERTIES:
        symbol, name, _ = QUANTITIES[key]
        if text.strip().lower() in (key.lower(), symbol, name.lower()):
            return key
    if keys.is_output(text) and keys.output_key(text) in PROPERTIES:
        return keys.output_key(text)
    symbols = ", ".join(QUANTITIES[key].symbol for key in PROPERTIES)
    raise UnknownNameError(f"A.2 has no property {text[:80]!r}; choose from {symbols}")


def _regions(text: str) -> list[str]:
    words = text.strip().lower().replace("_", " ").replace("-", " ").replace("vapor", "vapour")
    if found := [region for region in REGIONS if words in (region, region.split()[0])]:
        return found
    raise UnknownNameError(
        f"there is no region {text[:80]!r}; choose from saturated, {', '.join(REGIONS)}"
    )
