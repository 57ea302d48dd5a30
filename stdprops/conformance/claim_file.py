"""Claims as people write them: a TOML file, and limits with their units."""

import os
from dataclasses import fields

from stdprops._support.toml import parse_toml
from stdprops.conformance.claim import Claim
from stdprops.conformance.documents import read_text
from stdprops.errors import InputError, unknown_name

# Format 2 adds the product, its maker, and limits on superheat and subcooling.
CLAIM_FORMAT = 2
MAX_BYTES = 64 * 1024
LIMITS = {"T_min": "T", "T_max": "T", "p_min": "P", "p_max": "P"}
_DIFFERENCES = {"superheat_max": "T", "subcooling_max": "T"}
LIMITS |= _DIFFERENCES


def read_limit(name: str, text: object) -> float:
    """One of `LIMITS` in its SI unit, from text such as ``-40 °C`` or ``25 bar``."""
    from stdprops._support.units import parse_unit, split_measure

    try:
        number, unit_text = split_measure(text if isinstance(text, str) else "")
    except InputError:
        unit_text = ""
    if not unit_text:
        example = "30 K" if name in _DIFFERENCES else "-40.5 °C" if name[0] == "T" else "2.5 MPa"
        raise InputError(
            f'{name} needs a number and a unit, as in "{example}", not {repr(text)[:80]}'
        )
    try:
        unit = parse_unit(LIMITS[name], unit_text)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from error
    # Twelve digits, so that -40 °C is the grid's own 233.15 K.
    return float(f"{number * unit.scale if name in _DIFFERENCES else unit.to_si(number):.12g}")


def read_claim(path: str | os.PathLike[str]) -> Claim:
    """The claim in a file as docs/certify.md describes it."""
    text = read_text(path, MAX_BYTES)
    try:
        entries = parse_toml("\n".join(text.splitlines()))
        version = entries.pop("format", None)
        if type(version) is not int or not 1 <= version <= CLAIM_FORMAT:
            found = "none" if version is None else repr(version)[:40]
            raise InputError(f"a claim needs the line 'format = {CLAIM_FORMAT}'; found {found}")
        known = [field.name for field in fields(Claim)]
        for key, value in entries.items():
            if key not in known:
                raise unknown_name("key", key, known)
            if isinstance(value, dict):
                raise InputError(f"{key} must be text or a list, not a table")
            if key in LIMITS:
                entries[key] = read_limit(key, value)
        return Claim(**entries)
    except ValueError as error:
        raise InputError(f"claim file {os.fspath(path)!r}: {error}") from error
