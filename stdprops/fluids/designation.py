"""One name for each built-in fluid and blend, however it is spelt."""

import re
from collections.abc import Collection
from contextlib import suppress
from itertools import product

from stdprops.errors import InputError
from stdprops.fluids.catalogue import canonical_name, iso17584_catalogue
from stdprops.fluids.composition import mixture_name, parse_recipe
from stdprops.fluids.names import respelt
from stdprops.fluids.published import published_library

_REFRIGERANT_NUMBER = re.compile(r"R[CE]?\d")
_PARTS = 10**10


def known_name(text: str) -> str | None:
    """The refrigerant number, or else the name, of any spelling of a fluid or a blend."""
    if "&" in text:
        with suppress(InputError):
            return known_mixture(text)
        return None
    plain, library = respelt(text), published_library()
    if name := canonical_name(plain):
        return name
    found = library.find(text) or library.find(plain)
    if found is None or library.resolve(found.name) is None:
        return None
    name = next(filter(_REFRIGERANT_NUMBER.match, (found.name, *found.aliases)), None)
    return found.name if name is None else canonical_name(name) or name.removesuffix(".mix")


def among(text: str, names: Collection[str]) -> str | None:
    """The one of `names` that `text` is a spelling of."""
    if text in names:
        return text
    meant = text and known_name(text)
    return next((name for name in names if meant and known_name(name) == meant), None)


def known_mixture(text: str) -> str | None:
    """By mole, and rounded so that a recipe by mass and its saved table have one name."""
    for library, spelt in product(
        (iso17584_catalogue(), published_library()), (text, respelt(text))
    ):
        if name := library.resolve(spelt):
            if "&" not in name:
                return known_name(name)
            names, fractions, _ = parse_recipe(name)
            parts = [max(round(x * _PARTS), 1) for x in fractions]
            parts[parts.index(max(parts))] += _PARTS - sum(parts)
            return mixture_name(names, [part / _PARTS for part in parts])
    return None
