"""What the lines above a table say of its columns, as in "enthalpy in kJ/kg"."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

from stdprops._support.units import parse_unit
from stdprops.errors import InputError
from stdprops.fluids.designation import known_name
from stdprops.sheets.atmosphere import without_atmosphere
from stdprops.sheets.vocabulary import MEANINGS, VOLUME, fluids_named

_NAME = re.compile(
    r"(?<![\w/])(?:(temperature|pressure|density|volume|internal energy|enthalpy|entropy"
    r"|speed of sound|cp|cv)s?\b|(rho|[vuhs\u03c1])(?= ?[\[(]))",
    re.I,
)
_UNIT = re.compile(
    r"\[([^\]]+)\]|\(((?:[^()]|\([^()]*\))+)\)|(?:\bin|,) +([^\s,;]+(?: [KRF]\b\)?)?)"
)
_GAUGE = re.compile(
    r"ga(?:ug|g)e pressures?\b(?! ?=)|pressures? (?:(?:are|is|in|as) |\()?ga(?:ug|g)e", re.I
)
_ABSOLUTE = re.compile(r"abs|\(a\)|(?:psi|bar|pa)[ _]?a\b|ata", re.I)
# Not the water or the air of "water-cooled" and "air conditioning".
_SUBSTANCE = re.compile(
    r"(?:^|(?<=saturated )|(?<=superheated )|(?<=compressed )|(?<=\bof )|(?<=\bfor )|(?<=[:.,\d] ))"
    r"\W*(air|h2o|[a-z][\w-]{3,30})\b(?<!-cooled)(?![ -](?:cool|cond|source|chill|heat|to\b))",
    re.I,
)
_LONGEST_TITLE = 500


def stated_units(lines: Iterable[str]) -> dict[str, str]:
    """By the key of each quantity, the unit that follows it. A later line overrules an earlier.

    The key "gauge" is there if a line says that the pressures are gauge pressures.
    """
    units = {}
    for line in (without_atmosphere(line[:_LONGEST_TITLE]) for line in lines):
        names = list(_NAME.finditer(line))
        for name, following in zip(names, [*names[1:], None], strict=False):
            word = (name[1] or name[2]).casefold().replace(" ", "")
            key = VOLUME if word in ("v", "volume") else MEANINGS[word]
            for found in _UNIT.finditer(line[name.end() : following and following.start()]):
                text = found[found.lastindex or 0].rstrip(".")
                with suppress(InputError):
                    unit = parse_unit("Dmass" if key == VOLUME else key, text)
                    if unit.reciprocal == (key == VOLUME):
                        units[key] = text
                        units |= {"gauge": text} if unit.gauge else {}
                        break
        units |= {"gauge": line} if _GAUGE.search(line) and "abs" not in line.lower() else {}
    return units


def with_stated_gauge(key: str, unit: str, stated: Mapping[str, str], titles: Iterable[str]) -> str:
    """``bar`` as ``barg`` under "All pressures in barg", unless a heading says which are gauge."""
    if key != "P" or "gauge" not in stated or _ABSOLUTE.search(unit):
        return unit
    is_marked = re.search(r"(psi|bar|pa)[ _(]?g\b|ga(ug|g)e", " ".join([unit, *titles]), re.I)
    return unit if is_marked else f"{unit}g"


def fluids_in_title(text: str) -> list[str]:
    """The refrigerants in a title or a sheet's name, or else any fluid of the library."""
    words = _SUBSTANCE.findall(text[:_LONGEST_TITLE].replace("_", " "))
    names = (known_name("water" if word.lower() == "steam" else word) for word in words)
    return fluids_named(text) or list(dict.fromkeys(filter(None, names)))
