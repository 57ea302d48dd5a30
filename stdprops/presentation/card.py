"""The pressure-temperature card of one or several fluids: bubble and dew point side by side."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stdprops._support.units import parse_unit
from stdprops.api.state import State, state
from stdprops.backends.protocol import FloatArray
from stdprops.errors import InputError
from stdprops.fluids.names import as_asked
from stdprops.presentation.columns import (
    WITH_REFERENCE_STATE,
    Column,
    named_columns,
    reference_of,
    sources_of,
)
from stdprops.presentation.measures import gauge_note, worded
from stdprops.presentation.tables import Span
from stdprops.sheets.writing import Cell

MAX_FLUIDS = 20
_SIDES = ("bubble", "dew")
# In K: -40 °C to 70 °C, the range of a service gauge.
_LOWEST, _HIGHEST = 233.15, 343.15
STEPS = (2.0, 5.0, 10.0)
"""In degrees: the usual one, and those for a page that it would overfill."""
_DECIMALS = {"psia": 1, "psig": 1, "bar": 2, "barg": 2, "MPa": 3, "MPag": 3, "Pa": 0, "Pag": 0}
_DECIMALS |= {"°C": 1, "°F": 1, "K": 2}
VACUUM_MARK = "*"


class Series(NamedTuple):
    """One column of a card. `side` is empty where bubble and dew point are one."""

    fluid: str
    side: str
    column: Column
    values: list[float]

    @property
    def label(self) -> str:
        return f"{self.column.symbol} {self.side}".strip()


@dataclass(frozen=True)
class Card:
    """The first series is the temperature or pressure by which the card is entered."""

    fluids: list[str]
    series: list[Series]
    remarks: list[str]

    @property
    def title(self) -> str:
        return f"{', '.join(self.fluids)}: pressure-temperature card"

    def saved(self) -> tuple[list[str], list[list[Cell]]]:
        """The header and rows of a file. The remarks stand beside the first row."""
        is_single = len(self.fluids) == 1
        header = [
            f"{'' if is_single else each.fluid} {each.label}".strip()
            + each.column.heading.removeprefix(each.column.symbol)
            for each in self.series
        ]
        columns: list[Sequence[Cell]] = [each.values for each in self.series]
        count = len(columns[0])
        if is_single:
            header, columns = ["fluid", *header], [self.fluids * count, *columns]
        columns.append([" ".join(self.remarks), *[None] * (count - 1)])
        return [*header, "# source"], [list(row) for row in zip(*columns, strict=True)]

    def printed(self) -> tuple[list[list[str]], list[str]]:
        """Each column's cells, rounded as a gauge is read, and the remarks that go under them."""
        cells = [_rounded(each, is_entry=i == 0) for i, each in enumerate(self.series)]
        has_vacuum = any(VACUUM_MARK in cell for column in cells for cell in column)
        return cells, [f"{VACUUM_MARK} Inches of mercury of vacuum."] * has_vacuum + self.remarks


def pt_card(
    fluids: Sequence[str],
    span: Span,
    pressures: Sequence[float],
    units: str,
    names: Sequence[str] = (),
    degrees: float = STEPS[0],
) -> Card:
    """Pressures by temperature, or temperatures by `pressures`, and the properties in `names`."""
    if len(fluids) > MAX_FLUIDS:
        raise InputError(f"a card has at most {MAX_FLUIDS} fluids")
    if pressures and span != Span():
        raise InputError("a card goes by pressure or by temperature, not both")
    entry, *columns = named_columns([*("PT" if pressures else "TP"), *names], units)
    levels = np.array(pressures) if pressures else _temperatures(span, units, degrees)
    series = [Series("", "", entry, entry.shown(levels))]
    lines: list[State] = []
    remarks, shown = [], []
    for fluid in fluids:
        given = {entry.key: np.tile(levels, 2), "Q": np.repeat([0.0, 1.0], len(levels))}
        lines.append(line := state(fluid, phase=None, root=None, basis=None, **given))
        shown.append(name := as_asked(fluid, line.fluid))
        for column in columns:
            series += _sides(name, line, column)
        remarks.append(f"{name}: {sources_of(line, columns)}.")
        if line.ok.any() and any(column.key in WITH_REFERENCE_STATE for column in columns):
            remarks.append(f"{name}, reference state {reference_of(fluid, line)}.")
        if not line.ok.all():
            cause = worded(line.message(int(line.ok.argmin())), units)
            remarks.append(f"{name}, first empty cell: {cause}.")
    if not any(line.ok.any() for line in lines):
        lines[0].raise_for_status()
    if any(each.side and each.column == columns[0] for each in series):
        remarks.insert(0, "Superheat counts from the dew point, subcooling from the bubble point.")
    if note := gauge_note(units):
        remarks.insert(0, note)
    return Card(shown, series, remarks)


def _temperatures(span: Span, units: str, degrees: float) -> FloatArray:
    width = _HIGHEST - _LOWEST
    low = span.T_min
    if low is None:
        low = _LOWEST if span.T_max is None or span.T_max > _LOWEST else span.T_max - width
    high = span.T_max if span.T_max is not None else _HIGHEST if low < _HIGHEST else low + width
    levels = span.grid(low, high, units, degrees)
    if not len(levels):
        raise InputError("no whole step lies between these temperatures; give --t-min")
    return levels


def _sides(name: str, line: State, column: Column) -> list[Series]:
    halves = np.reshape(column.of(line), (2, -1))
    if column.key in ("T", "P") and np.allclose(halves[0], halves[1], 1e-8, 0, equal_nan=True):
        return [Series(name, "", column, halves[0].tolist())]
    return [
        Series(name, side, column, half.tolist()) for side, half in zip(_SIDES, halves, strict=True)
    ]


def _rounded(series: Series, is_entry: bool) -> list[str]:
    unit, finite = series.column.unit, [v for v in series.values if math.isfinite(v)]
    if series.column.key not in ("T", "P"):
        form = "z#.5g"
    elif is_entry:
        exact = (n for n in range(4) if all(abs(round(v, n) - v) < 1e-6 for v in finite))
        form = f"z.{next(exact, 4)}f"
    else:
        decimals = _DECIMALS[unit.text]
        if series.column.key == "P" and not unit.gauge and finite:
            decimals = max(decimals, 1 - math.floor(math.log10(min(finite))))  # two digits at least
        form = f"z.{decimals}f"

    def cell(value: float) -> str:
        if not math.isfinite(value):
            return "-"
        if unit.text == "psig" and value < 0 and not is_entry:
            vacuum = parse_unit("P", "inHg vac", unit.offset).from_si(unit.to_si(value))
            return f"{VACUUM_MARK}{vacuum:.1f}"
        return f"{value:{form}}"

    return [cell(value) for value in series.values]
