"""What the lines above a table say of its columns, as in "enthalpy in kJ/kg"."""

import re
from collections.abc import Iterable
from contextlib import suppress

from stdprops._support.units import parse_unit
from stdprops.errors import InputError
from stdprops.sheets.atmosphere import without_atmosphere

_KEYS = {
    "temperature": "T",
    "pressure": "P",
    "density": "Dmass",
    "volume": "Dmass",
    "internal energy": "Umass",
    "enthalpy": "Hmass",
    "entropy": "Smass",
    "speed of sound": "speed_of_sound",
    "cp": "Cpmass",
    "cv": "Cvmass",
}
_SYMBOLS = {"rho": "density", "v": "volume", "u": "internal energy", "h": "enthalpy"}
_SYMBOLS |= {"s": "entropy", "\N{GREEK SMALL LETTER RHO}": "density"}
_NAME = re.compile(
    rf"(?<![\w/])(?:({'|'.join(_KEYS)})s?\b|({'|'.join(_SYMBOLS)})(?= ?[\[(]))", re.I
)
_UNIT = re.compile(
    r"\[([^\]]+)\]|\(((?:[^()]|\([^()]*\))+)\)|(?:\bin|,) +([^\s,;]+(?: [KRF]\b\)?)?)"
)
_LONGEST_TITLE = 500


def stated_units(lines: Iterable[str]) -> dict[str, str]:
    """By the name of each quantity, the unit that follows it. A later line overrules an earlier."""
    units = {}
    for line in (without_atmosphere(line[:_LONGEST_TITLE]) for line in lines):
        names = list(_NAME.finditer(line))
        for name, following in zip(names, [*names[1:], None], strict=False):
            word = name[1].lower() if name[1] else _SYMBOLS[name[2].casefold()]
            for found in _UNIT.finditer(line[name.end() : following and following.start()]):
                text = found[found.lastindex or 0].rstrip(".")
                with suppress(InputError):
                    if parse_unit(_KEYS[word], text).reciprocal == (word == "volume"):
                        units[word] = text
                        break
    return units
