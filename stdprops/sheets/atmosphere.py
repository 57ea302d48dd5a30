"""The zero of gauge pressures, as a title or a remark of a file states it."""

import re
from collections.abc import Iterable, Sequence

from stdprops._support.units import ATMOSPHERE, ATMOSPHERES, STANDARD_ATMOSPHERE, parse_unit

_NAME = (
    r"atmosphere|(?:atmospheric|barometric|ambient|atm\.?|baro\.?)[ _]press(?:ure|\.)?"
    r"|barometer|p[ _]?(?:atm|baro?|amb)(?![a-z])"
)
_UNIT = r"[hkM]?Pa|m?bara?|psia?|(?:in|mm)\.? ?Hg|torr|atm"
# A comma may be all that parted the cells of "Atmosphere,84,kPa", or those of 84,5 kPa.
_STATEMENT = re.compile(
    rf"(?<![a-z])(?:{_NAME})(?:[ ,]?[\[(](?P<before>{_UNIT})[\])][ :=,]{{1,9}}|\D{{0,12}})"
    rf"(?P<number>\d{{1,6}}(?:[.,]\d{{1,9}})?)(?(before)|[ ,]{{0,3}}(?P<after>{_UNIT})\b(?! ?\(g))",
    re.I,
)


def atmosphere_in_force(rows: Iterable[Sequence[str]], usual: float = STANDARD_ATMOSPHERE) -> float:
    """In Pa: the user's, or else the first that the rows state and that air can have."""
    low, high = ATMOSPHERES
    for found in (each for cells in rows for each in _STATEMENT.finditer(",".join(cells))):
        unit = parse_unit("P", re.sub(r"[. ]", "", found["before"] or found["after"]))
        number = found["number"].replace(",", ".")
        # Only one reading of 1,013 is a pressure of the air.
        for reading in (number, re.sub(r"\.(?=\d{3}$)", "", number)):
            if low <= (pressure := float(unit.to_si(float(reading)))) <= high:
                return ATMOSPHERE.get(pressure)
    return ATMOSPHERE.get(usual)


def without_atmosphere(text: str) -> str:
    """With blanks for the statement, whose pressure and unit are not the table's."""
    return _STATEMENT.sub(lambda found: " " * len(found[0]), text)


def is_only_atmosphere(cells: Sequence[str]) -> bool:
    text = ",".join(cells)
    return (rest := without_atmosphere(text)) != text and not re.search(r"\w", rest)
