"""A user's file as columns of numbers and labels, with an account of every row left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.tables import headers, limits
from stdprops.conformance.tables.delimited import text_rows
from stdprops.conformance.tables.headers import Column, Row
from stdprops.conformance.tables.numbers import NumberReader, is_number
from stdprops.conformance.tables.workbooks import workbook_sheets
from stdprops.errors import InputError

IntArray = NDArray[np.int64]

_CHUNK_ROWS = 2000
_MOST_HEADER_ROWS = 3
_MOST_RUNS_LISTED = 8


@dataclass(frozen=True)
class Labels:
    """A column of words, as each row's index into the distinct ones."""

    column: Column
    words: list[str]
    codes: IntArray


@dataclass(frozen=True)
class Sheet:
    """The rows under one header. Numbers are in their columns' units."""

    prefix: str
    """What precedes "row 3" in a message: empty, or the sheet's name in a workbook."""
    rows: IntArray
    numbers: dict[Column, FloatArray]
    labels: dict[str, Labels]


def list_rows(numbers: Sequence[int] | IntArray) -> str:
    """As in "rows 3-5, 9", cut short if there are many."""
    rows = np.unique(numbers)
    breaks = np.flatnonzero(np.diff(rows) > 1)
    runs = zip(rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]], strict=True)
    shown = [f"{a}" if a == b else f"{a}-{b}" for a, b in islice(runs, _MOST_RUNS_LISTED)]
    more = f" and more, {len(rows)} in all" if len(breaks) >= _MOST_RUNS_LISTED else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(shown)}{more}"


def read_sheets(path: Path) -> tuple[list[Sheet], list[str]]:
    """The tables in a file, and notes on what in it is no part of them."""
    if not path.is_file():
        raise InputError("it is not a file" if path.exists() else "there is no such file")
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise InputError(f"it is over {limits.MAX_FILE_BYTES / 1e6:g} MB; certify it in parts")
    with path.open("rb") as file:
        is_workbook = file.read(4) == b"PK\x03\x04"
    sheets: list[Sheet] = []
    notes: list[str] = []
    for name, rows in workbook_sheets(path) if is_workbook else [("", text_rows(path))]:
        prefix = f"sheet {name!r}, " if name else ""
        try:
            sheet = _SheetReader(prefix, notes).read(rows)
        except InputError as error:
            raise InputError(f"{prefix}{error}") from error
        sheets += [sheet] if sheet else []
        limits.require_few_rows(sum(len(sheet.rows) for sheet in sheets))
    if not sheets:
        raise InputError(
            f"there is no header in the first {limits.HEADER_WITHIN_ROWS} rows; start with one "
            "such as 'fluid, phase, T [°C], p [MPa], rho [kg/m3], h [kJ/kg]'"
        )
    return sheets, notes


class _SheetReader:
    def __init__(self, prefix: str, notes: list[str]) -> None:
        self._prefix, self._notes = prefix, notes
        self._number_reader = NumberReader()
        self._header: list[list[str]] = []
        self._text_rows: list[int] = []

    def read(self, rows: Iterator[Row]) -> Sheet | None:
        filled = (row for row in rows if "".join(row[1]).strip(" \t\r\n\xa0\x1a"))
        start = list(islice(filled, limits.HEADER_WITHIN_ROWS))
        scores = [headers.header_score(cells) for _, cells in start]
        if not any(scores):
            if start:
                self._notes.append(f"Not read: {self._prefix}which has no header with T or p.")
            return None
        first = scores.index(max(scores))
        end = first + 1
        while end < min(len(start), first + _MOST_HEADER_ROWS) and _is_subheading(start[end][1]):
            end += 1
        for number, cells in start[:first]:
            if sum(map(is_number, cells)) > 2:
                raise InputError(f"row {number}: values stand above the header; move them below")
            self._text_rows.append(number)
        self._header = [_trimmed(cells) for _, cells in start[first:end]]
        sheet = self._body(headers.read_columns(start[first:end]), chain(start[end:], filled))
        if self._text_rows:
            where = f"{self._prefix}{list_rows(self._text_rows)}"
            self._notes.append(f"Read as a title or a remark, not as values: {where}.")
        return sheet

    def _body(self, columns: list[Column], rows: Iterator[Row]) -> Sheet:
        numeric = [column for column in columns if column.unit]
        worded = [c for c in columns if not c.unit and c.meaning != headers.REMARK]
        numbers: dict[Column, list[FloatArray]] = {column: [] for column in numeric}
        words: dict[Column, dict[str, int]] = {column: {} for column in worded}
        codes: dict[Column, list[int]] = {column: [] for column in worded}
        row_numbers: list[IntArray] = []
        width = columns[-1].index + 1
        # A first column without a heading numbers the rows, as pandas and R write it.
        unnamed = sorted(set(range(1, width)) - {column.index for column in columns})
        values = (row for row in rows if self._holds_values(row, numeric))
        while chunk := list(islice(values, _CHUNK_ROWS)):
            at = np.array([number for number, _ in chunk])
            cells = list(zip(*(_fitted(row, width, unnamed) for row in chunk), strict=True))
            row_numbers.append(at)
            for column in numeric:
                numbers[column].append(self._read_numbers(cells[column.index], at, column))
            for column, known in words.items():
                codes[column] += [known.setdefault(w, len(known)) for w in cells[column.index]]
        if not row_numbers:
            raise InputError("there are no rows of values under the header")
        self._number_reader.require_no_doubt()
        if remarks := [column.place for column in columns if column.meaning == headers.REMARK]:
            self._notes.append(f"Not judged: {self._prefix}{', '.join(remarks)}.")
        return Sheet(
            self._prefix,
            np.concatenate(row_numbers),
            {column: np.concatenate(numbers.pop(column)) for column in numeric},
            {c.meaning: Labels(c, list(words[c]), np.array(codes[c])) for c in worded},
        )

    def _read_numbers(self, cells: Sequence[str], rows: IntArray, column: Column) -> FloatArray:
        return self._number_reader.read(cells, lambda i: f"row {rows[i]}, {column.place}")

    def _holds_values(self, row: Row, numeric: list[Column]) -> bool:
        number, cells = row
        last = numeric[-1].index
        if last < len(cells) and cells[last][-1:].isdigit() and cells[0][:1] != "#":
            return True
        shown = _trimmed(cells)
        is_lone_text = len(shown) == 1 and not any(map(is_number, shown[0].split()[:1]))
        if is_lone_text or shown in self._header or cells[0].startswith("#"):
            self._text_rows.append(number)
            return False
        return True


def _is_subheading(cells: list[str]) -> bool:
    return headers.continues_header(cells) and any(cell.strip() for cell in cells[1:])


def _trimmed(cells: list[str]) -> list[str]:
    return [cell.strip() for cell in cells if cell.strip()]


def _fitted(row: Row, width: int, unnamed: list[int]) -> list[str]:
    number, cells = row
    if len(cells) == width and not unnamed:
        return cells
    for index in (*unnamed, *range(width, len(cells))):
        if index < len(cells) and cells[index].strip():
            raise InputError(
                f"row {number}, {headers.column_place(index)}: {cells[index][:40]!r} has no "
                "heading; add one, or, if a comma has split a number, write it with a point"
            )
    return (cells + [""] * width)[:width]
