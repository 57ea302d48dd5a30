"""The tables that stand one under another in a sheet, each with its own header or fluid."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

from stdprops.sheets import limits
from stdprops.sheets.choices import spellings
from stdprops.sheets.header import Row, header_score, trimmed
from stdprops.sheets.isobars import without_temperature
from stdprops.sheets.matrix import matrix_at
from stdprops.sheets.numbers import is_number
from stdprops.sheets.titles import fluids_in_title
from stdprops.sheets.vocabulary import read_heading, told_by_unit, with_unit_signs

# A row of no text at all, or the rule under a header.
_BLANK = re.compile(r"[\s\x1a]*|[\s+|:]*[-=_]{3}[-=_\s+|:]*")
_NUMBER_FIRST = re.compile(r"\s*[-+\N{MINUS SIGN}\N{EN DASH}]?[.,]?\d")


def sections(
    rows: Iterable[Row], chosen: Mapping[str, str], fewest: int = 2
) -> Iterator[Iterator[Row]]:
    """Without their blank rows. A header has at least `fewest` headings, known or `chosen`."""
    named = {name: reading for name, reading in chosen.items() if not name.isdecimal()}

    def is_header(cells: list[str]) -> bool:
        known = (read_heading(c) or told_by_unit(c) or named.keys() & spellings(c) for c in cells)
        return bool(header_score(cells, named)) and sum(map(bool, known)) >= fewest

    def numbered() -> Iterator[tuple[int, Row]]:
        headers, text, known, fluids = 0, list[Row](), list[list[str]](), set[str]()
        for row in (row for row in rows if not _BLANK.fullmatch("".join(row[1]))):
            if len(text) < limits.HEADER_WITHIN_ROWS and not _holds_numbers(row, text):
                text.append((row[0], list(map(with_unit_signs, row[1]))))
                continue
            if text:
                header = [trimmed(map(without_temperature, c)) for _, c in text if is_header(c)]
                own = {name.upper() for _, c in text for name in fluids_in_title(" ".join(c))}
                # A header that is only repeated, as on a new page, starts no table.
                is_new = header and not (all(cells in known for cells in header) and own <= fluids)
                if is_new or any(matrix_at(text, position) for position in range(len(text))):
                    headers, known, fluids = headers + 1, header, own
                yield from ((headers, line) for line in text)
                text = []
            yield headers, row
        yield from ((headers, line) for line in text)

    # Rows before the first header go with it.
    for _, section in groupby(numbered(), lambda each: max(each[0], 1)):
        yield (row for _, row in section)


def _holds_numbers(row: Row, above: list[Row]) -> bool:
    cells = row[1]
    if _NUMBER_FIRST.match(cells[0]):
        return True
    if not any(map(is_number, reversed(cells))):
        return False
    # The bare numbers that head a matrix follow a title, or have a corner such as T / p.
    may_head = above or "\\" in cells[0] or "/" in cells[0]
    return not (may_head and matrix_at([*above[-2:], row], len(above[-2:])))
