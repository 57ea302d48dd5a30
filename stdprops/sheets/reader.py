"""One sheet as columns of numbers and labels, with an account of all that is left out."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from stdprops._support.arrays import FloatArray
from stdprops._support.units import STANDARD_ATMOSPHERE, parse_unit
from stdprops.errors import InputError
from stdprops.sheets import isobars, limits
from stdprops.sheets.atmosphere import atmosphere_in_force, is_only_atmosphere
from stdprops.sheets.choices import Account, Choices
from stdprops.sheets.columns import MERCURY, WITH_UNIT, Column, ColumnReader
from stdprops.sheets.header import Header, Row, column_place, find_header, trimmed
from stdprops.sheets.isobars import Isobars, without_temperature
from stdprops.sheets.matrix import VALUES, Matrix, find_matrix, property_in
from stdprops.sheets.numbers import UNCALCULATED, NumberReader, is_number, last_digit
from stdprops.sheets.titles import stated_units
from stdprops.sheets.vocabulary import REMARK, read_heading, with_unit_signs

IntArray = NDArray[np.int64]
_NUMERALS = "0123456789+-."
_CHUNK_ROWS = 2000
_MOST_WORDS_LISTED, _MOST_RUNS_LISTED = 20, 8
_SATURATED = re.compile(r"\s*sat[a-z.' ]*", re.I)
_VACUUM = re.compile(
    rf"\(([\d.,]+)\)|\*([\d.,]+)|-?([\d.,]+) ?(?:\*|\"|(?:{MERCURY.pattern})(?: vac\w*)?|vac\w*)",
    re.I,
)


def sheet_prefix(sheet: str) -> str:
    """What precedes "row 3" in a message."""
    return f"sheet {sheet!r}, " if sheet else ""


def list_rows(numbers: Sequence[int] | IntArray) -> str:
    """As in "rows 3-5, 9", cut short if there are many."""
    rows = np.unique(numbers)
    breaks = np.flatnonzero(np.diff(rows) > 1)
    runs = zip(rows[np.r_[0, breaks + 1]], rows[np.r_[breaks, -1]], strict=True)
    shown = [f"{a}" if a == b else f"{a}-{b}" for a, b in islice(runs, _MOST_RUNS_LISTED)]
    more = f" and more, {len(rows)} in all" if len(breaks) >= _MOST_RUNS_LISTED else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(shown)}{more}"


class Sheet:
    """The rows under one header. That is read first, as it may name a fluid that is not wanted."""

    def __init__(self, name: str, choices: Choices, above: "Sheet | None") -> None:
        """What the titles of the table `above` say holds on, unless this one's say otherwise."""
        self.name, self.prefix, self.account = name, sheet_prefix(name), Account()
        self.named: list[str] = []
        """The fluids that the sheet's name or a title gives, if the columns name none."""
        self.fluid: str | None = None
        """None if a column or the headings name it."""
        self.titles: list[str] = []
        self.header = Header([], {})
        self.columns: list[Column] = []
        self.rows: IntArray = np.array([], np.int64)
        self.numbers: dict[Column, FloatArray] = {}
        """In their columns' units."""
        self.labels: dict[str, list[str]] = {}
        """The columns of words, by their meaning."""
        self.vacuum: set[Column] = set()
        """The gauge pressures whose negative numbers are inches of mercury."""
        self.saturated: dict[Column, list[int]] = {}
        """The rows that have "Sat." in place of a temperature."""
        self.isobars: Isobars | None = None
        self._choices, self._number_reader = choices, NumberReader()
        self._earlier: list[str] = [*above._earlier[-20:], *above.titles] if above else []
        self._speaks_of_mercury: bool = above is not None and above._speaks_of_mercury
        self._atmosphere: float = above._atmosphere if above else STANDARD_ATMOSPHERE
        self._stated: dict[str, str] = {}
        self._strays: dict[int, list[int]] = {}
        self._text_rows: list[int] = []
        self._words: dict[tuple[Column, str], list[int]] = {}

    def leave_out(self, reason: str, rows: Sequence[int] | IntArray) -> None:
        if len(rows):
            self.account.leave_out(reason, len(rows), self.prefix + list_rows(rows))

    def read_header(self, rows: Iterator[Row]) -> bool:
        """False if the sheet has none."""
        start = list(islice(rows, limits.HEADER_WITHIN_ROWS))
        own = atmosphere_in_force((cells for _, cells in start), self._atmosphere)
        self._atmosphere = own if self._choices.atmosphere is None else self._choices.atmosphere
        if matrix := find_matrix(start):
            self._read_matrix(matrix, start)
            return True
        lone = (words[0] for _, cells in start if len(words := trimmed(cells)) == 1)
        self._stated = stated_units([*self._earlier, *lone])
        start = [isobars.with_pressures_marked(row, self._stated.get("P")) for row in start]
        has_isobars = any(isobars.pressures_in(cells) for _, cells in start)
        lines = [line for row in start if (line := isobars.without_pressures(row))]
        if (found := find_header(lines, self._choices.columns)) is None:
            where = self.prefix + list_rows([number for number, _ in chain(start, rows)])
            self.account.leave_out("no header names T or p", 1, where, "table")
            return False
        header, main = found
        if any(at == main and sum(map(is_number, cells)) > 2 for at, cells in header) and any(
            at > main and read_heading(cells[0]) and any(map(is_number, cells))
            for at, cells in lines
        ):
            raise InputError(f"row {main}: the quantities run across; transpose the table")
        self._part(header, main, start)
        plain = [list(map(without_temperature, c)) if has_isobars else c for _, c in header]
        self.columns = self._read_columns(plain, main).read(has_isobars)
        if not any(column.meaning == "P" or column.side for column in self.columns):
            self.isobars = Isobars(self.columns, self._atmosphere, self._number_reader)
        return True

    def _part(self, header: list[Row], main: int, start: list[Row]) -> None:
        """Part the rows at the header."""
        end = header[-1][0] if header else main
        # A new page repeats these.
        lead = (cells for at, cells in start if at <= end and not any(map(is_number, cells)))
        self._page_head = [trimmed(map(without_temperature, cells)) for cells in lead]
        self._speaks_of_mercury |= any(MERCURY.search(" ".join(cells)) for _, cells in header)
        self._above = [row for row in start if row[0] <= end and row not in header]
        self._below = [row for row in start if row[0] > end]
        self.titles = [" ".join(cells) for _, cells in self._above]

    def _read_columns(self, header: list[list[str]], main: int) -> ColumnReader:
        self.header = Header(header, self._choices.columns)
        self.column_reader = ColumnReader(
            self.header,
            f"{self.prefix}row {main or 1}",
            self._atmosphere,
            self.account,
            self._stated | stated_units(", ".join(cells) for _, cells in self._above),
            [cells for _, cells in self._below],
        )
        return self.column_reader

    def _read_matrix(self, matrix: Matrix, start: list[Row]) -> None:
        number = matrix.rows[0][0]
        self._part(matrix.rows, number, start)
        titles = [self.name, *self._earlier, *(", ".join(cells) for _, cells in self._above)]
        shared = VALUES if VALUES in self._choices.columns else property_in(titles)
        if shared is None and VALUES in matrix.headings:
            problem = f"{self.prefix}row {number}: no title gives the values' property and unit"
            self.account.problems.append((problem, f'--column "{VALUES}=h [kJ/kg]"'))
        cells = [shared if shared and cell == VALUES else cell for cell in matrix.headings]
        self.columns = self._read_columns([cells], number).read_matrix()
        self.columns += [Column(*each, REMARK) for each in sorted(matrix.remarks.items())]
        self.isobars = Isobars(self.columns, self._atmosphere, self._number_reader, matrix.key)
        self.isobars.lines[number] = [self.isobars.level(number, *each) for each in matrix.levels]

    def read_body(self, rest: Iterator[Row]) -> None:
        if not (numeric := [column for column in self.columns if column.unit]):
            raise InputError("no column holds a quantity; name them with --column")
        for number, cells in self._above:
            if self.isobars and self.isobars.take((number, cells)):
                continue
            # EES numbers its columns.
            counts = trimmed(cells) == [str(n + 1) for n in range(len(trimmed(cells)))]
            if sum(map(is_number, cells)) > 2 and not counts:
                raise InputError(f"row {number}: values stand above the header; move them below")
            self._set_aside(number, cells)
        numbers: dict[Column, list[FloatArray]] = {column: [] for column in numeric}
        row_numbers: list[IntArray] = []
        width = self.columns[-1].index + 1
        # A first column without a heading numbers the rows, as pandas and R write it.
        unnamed = sorted(set(range(1, width)) - {column.index for column in self.columns})
        values = (row for row in chain(self._below, rest) if self._holds_values(row, numeric))
        while chunk := list(islice(values, _CHUNK_ROWS)):
            at = np.array([number for number, _ in chunk])
            table = list(zip(*(self._fitted(row, width, unnamed) for row in chunk), strict=True))
            row_numbers.append(at)
            for column in numeric:
                numbers[column].append(self._read_numbers(table[column.index], at, column))
            for column in (c for c in self.columns if not c.unit and c.meaning != REMARK):
                words = map(sys.intern, map(str.strip, table[column.index]))
                self.labels.setdefault(column.meaning, []).extend(words)
        if not row_numbers:
            raise InputError("there are no rows of values under the header")
        self._number_reader.require_no_doubt()
        self.rows = np.concatenate(row_numbers)
        self.numbers = joined = {column: np.concatenate(numbers.pop(column)) for column in numeric}
        if self._speaks_of_mercury and not self.vacuum:
            psig = (c for c in joined if c.unit and c.unit.gauge and "psi" in c.unit.text.lower())
            self.vacuum = {column for column in psig if (joined[column] < 0).any()}
        for copy in [column for column in joined if column.repeats is not None]:
            original = next(column for column in joined if column.index == copy.repeats)
            if (differs := self._disagree(original, copy)).any():
                raise InputError(
                    f"{list_rows(self.rows[differs])}, {copy.place}: it holds the quantity of an "
                    "earlier column, but other values; correct them, mark the two as liquid and "
                    f'vapour, or leave one out with --column "{copy.index + 1}=ignore"'
                )
            del joined[copy]
        self._give_account()

    def _disagree(self, first: Column, second: Column) -> NDArray[np.bool_]:
        """In two units they may differ by their rounding, and by that of a conversion."""
        a, b = self.numbers[first], self.numbers[second]
        assert first.unit and second.unit
        if first.unit.text == second.unit.text:
            return abs(a - b) > 0
        a_si, b_si = first.unit.to_si(a), second.unit.to_si(b)
        slack = last_digit(a) * abs(first.unit.scale) + last_digit(b) * abs(second.unit.scale)
        slack = slack / 2 + (1e-3 if first.meaning == "P" else 1e-4) * abs(a_si)
        in_mercury = ((a < 0) & (first in self.vacuum)) | ((b < 0) & (second in self.vacuum))
        return np.asarray((abs(a_si - b_si) > slack) & ~in_mercury)

    def _give_account(self) -> None:
        notes, prefix = self.account.notes, self.prefix
        for column in self.columns:
            vacuum = "; vacuum in inHg" if column in self.vacuum else ""
            self.account.columns.append((prefix + column.place, column.reading + vacuum))
        if self.isobars and (unit := self.isobars.unit):
            where = prefix + list_rows(list(self.isobars.lines))
            held = "pressure" if self.isobars.key == "P" else "temperature"
            self.account.columns.append((where, f"the {held} of the rows below, in {unit.text}"))
        titles = {at for at, cells in self._above if not any(map(is_number, cells))}
        if rows := [at for at in self._text_rows if at in titles]:
            notes.append(f"Read as a title or a remark, not as values: {prefix}{list_rows(rows)}.")
        rows = [at for at in self._text_rows if at not in titles]
        self.leave_out("read as a remark or a heading, not as values", rows)
        for index, rows in self._strays.items():
            where = f"{prefix}{list_rows(rows)}, {column_place(index)}"
            self.account.leave_out("no heading", len(rows), where, "cell")
            # In a workbook no delimiter can have shifted the cells.
            if not self.name and index not in self.header.readings:
                problem = "no heading; add one or, if a comma has split a number, write a point"
                option = f'--column "{index + 1}=ignore"'
                self.account.problems.append((f"{where}: there is {problem}", option))
        for (column, word), rows in islice(self._words.items(), _MOST_WORDS_LISTED):
            notes.append(f"No value, but {word!r}: {prefix}{list_rows(rows)}, {column.place}.")
        if len(self._words) > _MOST_WORDS_LISTED:
            notes.append(f"{len(self._words) - _MOST_WORDS_LISTED} more words stand for values.")

    def _read_numbers(self, cells: Sequence[str], rows: IntArray, column: Column) -> FloatArray:
        if re.search(r"[^\d\s.,eE+-]", "".join(cells)):
            cells = [self._number(c, int(r), column) for c, r in zip(cells, rows, strict=True)]
        return self._number_reader.read(cells, lambda i: f"row {rows[i]}, {column.place}")

    def _number(self, cell: str, row: int, column: Column) -> str:
        """The cell without a mark of vacuum, or nothing if it is a word."""
        text = with_unit_signs(cell.strip())
        assert column.unit is not None
        if column.unit.gauge and column.unit.scale > 0 and (marked := _VACUUM.fullmatch(text)):
            self.vacuum.add(column)
            return f"-{marked[1] or marked[2] or marked[3]}"
        if found := WITH_UNIT.fullmatch(text):
            if column.meaning in ("T", "P") and found[2] in "abcd":
                return found[1]  # a footnote's mark, as at a boiling point
            with suppress(InputError):
                unit = parse_unit(column.unit.key, found[2], column.unit.offset)
                if replace(unit, text=column.unit.text) == column.unit:
                    return found[1]
        if text in ("", UNCALCULATED) or (re.search(r"\d", text) and not text.startswith("#")):
            return cell
        if column.meaning == "T" and self.isobars and _SATURATED.fullmatch(text):
            self.saturated.setdefault(column, []).append(row)
        else:
            self._words.setdefault((column, text[:40]), []).append(row)
        return ""

    def _holds_values(self, row: Row, numeric: list[Column]) -> bool:
        number, cells = row
        if self.isobars and self.isobars.key == "P" and not is_number(cells[0]):
            line = isobars.with_pressures_marked(row, self._stated.get("P"))
            if self.isobars.take(line):
                return False
        last = numeric[-1].index
        if last < len(cells) and cells[last].replace(".", "").isdigit() and cells[0][:1] != "#":
            return True
        shown = trimmed(cells)
        is_lone_text = len(shown) == 1 and not any(map(is_number, shown[0].split()[:1]))
        # A footnote that has a comma in it.
        is_prose = bool(shown) and all(" " in cell and cell[0] not in _NUMERALS for cell in shown)
        # Makers put an isobar's saturated values in brackets, with no temperature beside them.
        is_aside = self.isobars and all(cell[0] + cell[-1] == "()" for cell in shown)
        is_header = trimmed(map(without_temperature, shown)) in self._page_head
        is_remark = cells[0].startswith("#") or is_only_atmosphere(cells)
        if is_text := is_lone_text or is_prose or is_aside or is_header or is_remark:
            self._set_aside(number, cells)
        return not is_text

    def _set_aside(self, number: int, cells: list[str]) -> None:
        self._text_rows.append(number)
        self._speaks_of_mercury |= bool(MERCURY.search(" ".join(cells)))

    def _fitted(self, row: Row, width: int, unnamed: list[int]) -> list[str]:
        number, cells = row
        for index in (*unnamed, *range(width, len(cells))):
            if index < len(cells) and cells[index].strip():
                self._strays.setdefault(index, []).append(number)
        return cells if len(cells) == width else (cells + [""] * width)[:width]
