"""The ``P = 0.1 MPa`` lines of a superheat table, which give the pressure of the rows below."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops._support.units import Unit, parse_unit
from stdprops.errors import InputError
from stdprops.sheets.atmosphere import without_atmosphere
from stdprops.sheets.columns import Column
from stdprops.sheets.header import Row, trimmed
from stdprops.sheets.numbers import NumberReader, is_number

_PRESSURE = re.compile(
    r"(?<![a-z])(?:p|pressure)\s{0,9}[=:]\s{0,9}(-?[\d.,]{0,20}\d(?:e[-+]?\d+)?)\s{0,9}"
    r"([a-z][\w/.^]{0,20}(?:\s?\([ag]\))?)?",
    re.I,
)
NUMBER = r"-?[\d.,]{0,20}\d(?:e[-+]?\d+)?"
PRESSURE_UNIT = r"(?:[hkM]?Pa|m?bar|psi|atm)[ags]?(?: ?\([ag]\))?"
_TEMPERATURE = re.compile(r"\([^()]{0,20}\d ?(?:° ?[CF]|[CFK])\)")
_ALONE = re.compile(rf"(?:(?:absolute )?pressure|at)? ?({NUMBER} ?{PRESSURE_UNIT})", re.I)
_UNIT_WORD = re.compile(r"/|^\W*(?:deg ?)?[CFKR]\W*$")


def without_temperature(cell: str) -> str:
    """A pressure often has its saturation temperature in brackets."""
    return _TEMPERATURE.sub("", " ".join(cell.split())).strip()


def with_pressures_marked(row: Row, unit: str | None) -> Row:
    """``100 kPa`` as ``P = 100 kPa``, in a row that holds nothing else.

    With the `unit` that a title gives, so are numbers that each stand over several columns.
    """
    number, cells = row
    filled = {i: text for i, cell in enumerate(cells) if (text := without_temperature(cell))}
    is_spanning = all(is_number(cell) and i + 1 not in filled for i, cell in filled.items())
    if unit and is_spanning and 0 not in filled:
        found = {i: f"{cell} {unit}" for i, cell in filled.items()}
    else:
        found = {i: match[1] for i, cell in filled.items() if (match := _ALONE.fullmatch(cell))}
    if not found or len(found) < len(filled):
        return row
    return number, [f"P = {found[i]}" if i in found else "" for i in range(len(cells))]


def pressures_in(cells: Sequence[str]) -> list[re.Match[str]]:
    return list(_PRESSURE.finditer(without_atmosphere(" ".join(cells))))


def without_pressures(row: Row) -> Row | None:
    """What a row may add to the header: of a ``P = ...`` line, only the units beside it."""
    number, cells = row
    if not pressures_in(cells):
        return row
    rest = ["" if pressures_in([cell]) else cell for cell in cells]
    filled = trimmed(rest)
    are_units = not pressures_in(rest) and all(
        _UNIT_WORD.search(cell) and not re.search(r"[=:]|^[-+(]*\d(?!/)", cell) for cell in filled
    )
    return (number, rest) if filled and are_units else None


@dataclass
class Isobars:
    """The lines read so far, by row, each with a pressure in Pa for each isobar side by side."""

    columns: list[Column]
    atmosphere: float
    numbers: NumberReader
    key: str = "P"
    """A matrix may have a temperature over each column instead."""
    lines: dict[int, list[float]] = field(default_factory=dict)
    unit: Unit | None = None

    def take(self, row: Row) -> bool:
        """Read the row if it is such a line."""
        number, cells = row
        found = pressures_in(cells)
        if not found:
            return False
        count = max(column.isobar for column in self.columns) + 1
        ends = np.cumsum([len(cell) + 1 for cell in cells])
        line = [np.nan] * count
        for position, match in enumerate(found):
            if len(found) != count:
                index = np.searchsorted(ends, match.start(), "right")
                position = max((c.isobar for c in self.columns if c.index <= index), default=0)
            if not np.isnan(line[position]):
                raise InputError(f"row {number}: two pressures stand over the same columns")
            line[position] = self.level(number, match[1], match[2])
        self.lines[number] = line
        return True

    def level(self, row: int, value: str, text: str) -> float:
        try:
            if not text:
                raise InputError(f"{value!r} has no unit; add one")
            unit = parse_unit(self.key, text.replace("in.", "in").rstrip("."), self.atmosphere)
        except InputError as error:
            raise InputError(f"row {row}: {error}") from error
        self.unit = self.unit or unit
        return float(unit.to_si(self.numbers.read([value], lambda _: f"row {row}")[0]))

    def at(self, rows: Sequence[int] | np.ndarray) -> tuple[FloatArray, Unit]:
        """For each row, the pressures of the last line above it, and the first line's unit."""
        assert self.unit is not None
        lines = np.insert(list(self.lines.values()), 0, np.nan, axis=0)
        above = np.searchsorted(list(self.lines), rows)
        return np.round(self.unit.from_si(lines), 10)[above], self.unit
