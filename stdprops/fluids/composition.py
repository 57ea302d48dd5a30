"""Mixture strings: ``R32[0.7]&R125[0.3]`` by mole, ``R32[50wt%]&R125[50wt%]`` by mass."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from stdprops.errors import InputError, StdpropsWarning
from stdprops.fluids.definition import Fluid

# Eight printed digits of each fraction pass; a mistyped one does not.
SUM_TOLERANCE = 1e-6
# Air is often given without its traces. Such fractions are scaled, with a warning.
_ROUNDED_SUM = 0.01

_PART = re.compile(r"([^\[\]]+)\[([^\[\]]*?)(wt%)?\s*\]\s*")
_FORMS = "write R32[0.7]&R125[0.3] by mole, or R32[50wt%]&R125[50wt%] by mass"


class Recipe(NamedTuple):
    names: tuple[str, ...]
    fractions: tuple[float, ...]
    by_mass: bool


# One call reads its string several times.
@lru_cache(maxsize=16)
def component_names(text: str) -> tuple[str, ...]:
    return tuple([part.partition("[")[0].strip() for part in text.split("&")])


@lru_cache(maxsize=16)
def parse_recipe(text: str) -> Recipe:
    """The fractions that `text` gives, scaled to sum to exactly one."""
    parts = [match for part in text.split("&") if (match := _PART.fullmatch(part))]
    if len(parts) != text.count("&") + 1:
        raise InputError(f"each component of {text!r} needs a fraction: {_FORMS}")
    by_mass = bool(parts[0][3])
    if any(bool(part[3]) != by_mass for part in parts):
        raise InputError(f"{text!r} mixes mole and mass fractions: {_FORMS}")
    whole, unit = (100.0, "wt%") if by_mass else (1.0, "")
    try:
        amounts = [float(part[2]) for part in parts]
    except ValueError:
        raise InputError(f"a fraction of {text!r} is not a number: {_FORMS}") from None
    if not all(0.0 <= amount <= whole for amount in amounts):
        raise InputError(f"each fraction of {text!r} must lie between 0 and {whole:g}{unit}")
    total = math.fsum(amounts)
    if abs(total - whole) > SUM_TOLERANCE * whole:
        raise InputError(f"the fractions of {text!r} sum to {total:.9g}{unit}, not {whole:g}{unit}")
    return Recipe(component_names(text), tuple([a / total for a in amounts]), by_mass)


def with_whole_sum(text: str) -> tuple[str, list[Warning]]:
    """Fractions whose sum is near one, scaled to it. All else is left to `parse_recipe`."""
    parts = [_PART.fullmatch(part) for part in text.split("&")] if "&" in text else []
    if not parts or len({part and part[3] == "wt%" for part in parts} - {None}) != 1:
        return text, []
    try:
        amounts = [float(part[2] if part else "") for part in parts]
    except ValueError:
        return text, []
    total, by_mass = sum(amounts), "wt%" in text
    whole = 100.0 if by_mass else 1.0
    if not SUM_TOLERANCE < abs(total / whole - 1.0) < _ROUNDED_SUM:
        return text, []
    scaled = mixture_name(component_names(text), [each / total for each in amounts], by_mass)
    words = f"the fractions of {text!r} sum to {total:.9g}, and are scaled to {whole:g}"
    return scaled, [StdpropsWarning(words)]


def mole_fractions(by_mass: Sequence[float], molar_masses: Sequence[float]) -> tuple[float, ...]:
    moles = [mass / molar_mass for mass, molar_mass in zip(by_mass, molar_masses, strict=True)]
    return tuple(amount / math.fsum(moles) for amount in moles)


def mixture_name(names: Sequence[str], fractions: Sequence[float], by_mass: bool = False) -> str:
    """A string that `parse_recipe` reads back, with fractions to 14 digits."""
    scale, unit = (100.0, "wt%") if by_mass else (1.0, "")
    return "&".join(f"{n}[{scale * x:.14g}{unit}]" for n, x in zip(names, fractions, strict=True))


def in_components(text: str, parts: Sequence[Fluid]) -> str:
    """A mixture of `parts`, some of them blends, as one of pure fluids on the same basis."""
    _, fractions, by_mass = parse_recipe(text)
    names, shares = dict[str, str](), dict[str, float]()
    for part, fraction in zip(parts, fractions, strict=True):
        for pure, x in zip(part.components, part.mole_fractions, strict=True):
            # The standard and the library have other names for some substances.
            name = names.setdefault(pure.cas or pure.name, pure.name)
            share = x * pure.molar_mass / part.molar_mass if by_mass else x
            shares[name] = shares.get(name, 0.0) + fraction * share
    return mixture_name(list(shares), [round(share, 8) for share in shares.values()], by_mass)


def lacks_fractions(text: str) -> bool:
    return "&" in text and "[" not in text


def with_equal_fractions(text: str) -> str:
    """For a mixture that lacks them, as that of an `AbstractState` does at first."""
    names = text.split("&")
    return mixture_name(names, [1.0 / len(names)] * len(names)) if lacks_fractions(text) else text
