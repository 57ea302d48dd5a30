"""The tables that stand one under another in a sheet, each with its own header or fluid."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import groupby
from operator import itemgetter

from stdprops.sheets import limits
from stdprops.sheets.choices import spellings
from stdprops.sheets.header import Row, header_score
from stdprops.sheets.headings import read_heading, told_by_unit, with_unit_signs
from stdprops.sheets.isobars import without_temperature
from stdprops.sheets.matrix import matrix_at
from stdprops.sheets.numbers import is_number
from stdprops.sheets.titles import fluids_in_title

# A row of no text at all, or the rule under a header.
_BLANK = re.compile(r"[\s\x1a]*|[\s+|:]*[-=_]{3}[-=_\s+|:]*")
_NUMBER_FIRST = re.compile(r"\s*[-+\N{MINUS SIGN}\N{EN DASH}]?[.,]?\d")
_RowTest = Callable[[list[str]], bool]


def sections(
    rows: Iterable[Row], chosen: Mapping[str, str], fewest: int = 2
) -> Iterator[Iterator[Row]]:
    """Without their blank rows. A header has at least `fewest` headings, known or `chosen`."""
    named = {name: reading for name, reading in chosen.items() if not name.isdecimal()}

    def is_header(cells: list[str]) -> bool:
        known = (read_heading(c) or told_by_unit(c) or named.keys() & spellings(c) for c in cells)
        return bool(header_score(cells, named)) and sum(map(bool, known)) >= fewest

    filled = (row for row in rows if not _BLANK.fullmatch("".join(row[1])))
    for _, section in groupby(_numbered(filled, is_header), itemgetter(0)):
        yield map(itemgetter(1), section)


def _numbered(rows: Iterable[Row], is_header: _RowTest) -> Iterator[tuple[int, Row]]:
    section, lead, text = 0, None, list[Row]()
    for row in rows:
        if len(text) < limits.HEADER_WITHIN_ROWS and not _holds_numbers(row, text):
            text.append((row[0], list(map(with_unit_signs, row[1]))))
            continue
        if text:
            if lead is None or not _header_rows(lead, is_header):
                lead = text
            elif _starts_table(text, lead, is_header):
                section, lead = section + 1, text
            yield from ((section, line) for line in text)
            text = []
        yield section, row
    yield from ((section, line) for line in text)


def _holds_numbers(row: Row, above: list[Row]) -> bool:
    cells = row[1]
    if _NUMBER_FIRST.match(cells[0]):
        return True
    if not any(map(is_number, reversed(cells))):
        return False
    # The bare numbers that head a matrix follow a title, or have a corner such as T / p.
    may_head = above or "\\" in cells[0] or "/" in cells[0]
    return not (may_head and matrix_at([*above[-2:], row], len(above[-2:])))


def _header_rows(text: list[Row], is_header: _RowTest) -> list[list[str]]:
    return [
        list(filter(None, map(without_temperature, cells)))
        for position, (_, cells) in enumerate(text)
        if matrix_at(text, position) or is_header(cells)
    ]


def _fluids(text: list[Row]) -> set[str]:
    return {name.upper() for _, cells in text for name in fluids_in_title(" ".join(cells))}


def _starts_table(text: list[Row], lead: list[Row], is_header: _RowTest) -> bool:
    """Not so a header that is only repeated, as on a new page."""
    if not (header := _header_rows(text, is_header)):
        return False
    known = _header_rows(lead, is_header)
    return (
        any(cells not in known for cells in header)
        or not _fluids(text) <= _fluids(lead)
        or any(matrix_at(text, position) for position in range(len(text)))
    )
