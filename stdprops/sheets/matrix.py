"""A table of one property, with pressures across and temperatures down, or the other way round."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from stdprops.quantities import quantity
from stdprops.sheets import limits
from stdprops.sheets.header import Row, header_score, holds_no_value
from stdprops.sheets.isobars import NUMBER, PRESSURE_UNIT, without_temperature
from stdprops.sheets.numbers import is_number
from stdprops.sheets.titles import stated_units
from stdprops.sheets.vocabulary import LABELS, REMARK, Heading, read_heading

VALUES = "values"
"""The heading by which ``--column`` names the property."""

_UNITS = {"P": PRESSURE_UNIT, "T": r"(?:° ?|deg ?)?[CFK]"}
_LEVEL = {
    key: re.compile(
        rf"(?:(?<![a-z])(?:at|{key}) ?=? ?|@ ?|(?<![^\s_(\[]))({NUMBER}) ?({unit})(?![\w/])", re.I
    )
    for key, unit in _UNITS.items()
}
_CORNER = re.compile(r" ?\\ ?| / |(?<=[)\]])/")
_OTHER = {"T": "P", "P": "T"}


class Matrix(NamedTuple):
    rows: list[Row]
    """Those of its header."""
    headings: list[str]
    """One for each column, with `VALUES` where a column does not name its own property."""
    key: str
    """What is constant in each column of values."""
    levels: list[tuple[str, str]]
    """For each of them, that number and its unit."""
    remarks: dict[int, str]
    """The headings of any columns after the values."""


def _state_heading(text: str) -> Heading | None:
    heading = read_heading(text)
    is_whole_answer = heading and heading.meaning in _OTHER and not (heading.side or heading.fluid)
    return heading if is_whole_answer else None


def _is_property(text: str) -> bool:
    heading = read_heading(text)
    return bool(heading and heading.is_named and heading.meaning not in (*_OTHER, *LABELS))


def matrix_at(rows: Sequence[Row], position: int) -> Matrix | None:
    """If the row at this position gives the levels of one."""
    filled = {i: " ".join(cell.split()) for i, cell in enumerate(rows[position][1]) if cell.strip()}
    if not 3 <= len(filled) <= limits.MAX_COLUMNS or max(filled) - min(filled) >= len(filled):
        return None
    corner = filled.pop(first := min(filled))
    down, *across = _CORNER.split(corner, 1)
    if is_number(corner) or (axis := _state_heading(down)) is None:
        return None
    key = _OTHER[axis.meaning]
    # Bare numbers take their unit from the corner, or from a heading that spans them.
    spanning = [cell for _, cells in rows[max(position - 2, 0) : position] for cell in cells[1:]]
    shared = [h.unit for h in map(_state_heading, across + spanning) if h and h.meaning == key]
    levels, headings, remarks = [], [], {}
    while len(filled) > 2 and not re.search(r"\d", last := filled[max(filled)]):
        if (heading := read_heading(last)) and heading.meaning not in (REMARK, axis.meaning):
            return None
        remarks[filled.popitem()[0]] = last
    for cell in map(without_temperature, filled.values()) if key == "P" else filled.values():
        if is_number(cell) and shared:
            level, rest = (cell, shared[0]), ""
        elif len(cell) < 100 and (found := _LEVEL[key].search(cell)):
            level = found[1], found[2]
            rest = re.sub(r"[(\[] *[)\]]", " ", _LEVEL[key].sub(" ", cell, 1)).strip(" _,")
        else:
            return None
        if rest and not _is_property(rest):
            return None
        levels.append(level)
        headings.append(rest or VALUES)
    header = list(rows[position : position + 1])
    for number, cells in rows[position + 1 : position + 2]:
        if any(map(_is_property, cells)):
            return None
        if holds_no_value(cells):
            header.append((number, cells))
            down = " ".join([down, *cells[first : first + 1]]).strip()
    return Matrix(header, [*[""] * first, down, *headings], key, levels, remarks)


def find_matrix(rows: Sequence[Row]) -> Matrix | None:
    """Unless an ordinary header comes first."""
    for position, (_, cells) in enumerate(rows):
        if matrix := matrix_at(rows, position):
            return matrix
        if header_score(cells) and any(map(_is_property, cells)):
            break
    return None


def property_in(titles: Sequence[str]) -> str | None:
    """The heading of the values, from the nearest title that names a property and its unit."""
    for title in reversed(titles):
        units = stated_units([title]).items()
        if found := [f"{quantity(k).name} [{u}]" for k, u in units if k not in ("T", "P", "gauge")]:
            return found[0] if len(found) == 1 else None
    return None
