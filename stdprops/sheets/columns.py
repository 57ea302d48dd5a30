"""What each column of a table holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops._support.units import Unit, parse_unit
from stdprops.errors import InputError
from stdprops.fluids.designation import known_name
from stdprops.quantities import quantity
from stdprops.sheets import vocabulary
from stdprops.sheets.choices import Account
from stdprops.sheets.header import Header, column_place
from stdprops.sheets.numbers import NumberReader, is_number
from stdprops.sheets.suggestions import likely_unit
from stdprops.sheets.titles import with_stated_gauge
from stdprops.sheets.vocabulary import (
    CHANGES,
    LIQUID,
    REMARK,
    VAPOUR,
    VOLUME,
    Heading,
    read_heading,
)

MERCURY = re.compile(r"in(ch(es)?)?\.? ?(of )?(hg|mercury)|\" ?hg", re.I)
WITH_UNIT = re.compile(r"([^a-zA-Z°]{0,30}\d) ?(?![deDE][-+]?\d)([a-zA-Z°].{0,30})")
_BORROWED = " (as a title or the cells have it)"


@dataclass(frozen=True)
class Column:
    """`meaning` is one of `LABELS`, or else a quantity's key, which has a unit."""

    index: int
    title: str
    meaning: str
    side: str | None = None
    unit: Unit | None = None
    fluid: str | None = None
    isobar: int = 0
    """Which of several isobars, or panels of one table, side by side it belongs to."""
    repeats: int | None = None
    """The index of the column that it repeats, at the end of a long row or in another unit."""
    remark: str = ""

    @property
    def place(self) -> str:
        return column_place(self.index, self.title)

    @property
    def reading(self) -> str:
        """How it is read, in words."""
        if self.repeats is not None:
            return f"a copy of column {self.repeats + 1}"
        if self.unit is None:
            return f"not judged{self.remark}" if self.meaning == REMARK else f"the {self.meaning}"
        name = quantity(VOLUME if self.unit.reciprocal else self.meaning).name
        side = f" of saturated {self.side}" if self.side and self.meaning not in CHANGES else ""
        words = f"{name}{side}{f', {self.fluid}' if self.fluid else ''}, in {self.unit.text}"
        words += self.remark
        if self.unit.gauge:
            words += f", from an atmosphere of {self.unit.offset / 1e3:.6g} kPa"
        return words


def _key(column: Column) -> str:
    """The quantity whose unit it has."""
    key = CHANGES.get(column.meaning, column.meaning)
    is_density = re.search(r"rho|dens|^d|\u03c1", column.title, re.I)
    return VOLUME if key == "Dmass" and not is_density else key


@dataclass
class ColumnReader:
    """Reads the columns of one header, and puts all that is unclear into the account."""

    header: Header
    where: str
    atmosphere: float
    account: Account
    stated: Mapping[str, str]
    """The units that titles give."""
    below: Sequence[Sequence[str]]
    """The first rows of values."""
    _without_unit: dict[Column, str] = field(default_factory=dict)

    def read(self, has_isobars: bool) -> list[Column]:
        titles, chosen = self.header.titles, self.header.readings
        # Cells without a heading that are to be ignored make no column.
        found = {i: self._heading(i) for i in sorted({*titles, *chosen})}
        found = {i: h for i, h in found.items() if i in titles or (h and h.meaning != REMARK)}
        known = [h.meaning for h in found.values() if h and h.meaning not in vocabulary.LABELS]
        if len(known) < 2 or not {"T", "P"} & set(known):
            found = {i: h or vocabulary.told_by_unit(titles[i]) for i, h in found.items()}
        shared = [h.meaning for h in found.values() if h and not h.fluid]
        is_by_pressure = "P" in shared and "T" not in shared
        columns = [self._column(index, heading, is_by_pressure) for index, heading in found.items()]
        if any((c.meaning, c.side) == ("P", LIQUID) for c in columns):
            dew = [c for c in columns if c.unit and vocabulary.VAPOUR_PRESSURE.search(c.title)]
            columns = [replace(c, side=VAPOUR) if c in dew else c for c in columns]
        has_isobars &= not any(column.meaning == "P" or column.side for column in columns)
        columns = self._without_repeats(columns, has_isobars)
        self._require_sides(columns)
        return columns

    def read_matrix(self) -> list[Column]:
        """The column that runs down, and then one for each level."""
        axis, *others = (self._column(i, self._heading(i), False) for i in self.header.titles)
        return [axis, *(replace(each, isobar=i, side=None) for i, each in enumerate(others))]

    def ask_for_units(self, columns: Sequence[Column], fluid: str | None) -> None:
        """Once the fluid is known, so that the values can show which units fit."""
        named = vocabulary.fluids_named(" ".join(self.below[0])) if self.below else []
        fluid = fluid or known_name("".join(named[:1]))
        for column, problem in self._without_unit.items():
            key, own = _key(column), column.fluid and known_name(column.fluid)
            sample = {
                _key(c) if c is column else c.meaning: (self._values(c.index), c.unit)
                for c in (*reversed(self._without_unit), *reversed(columns), column)
                if c.fluid in (None, column.fluid)
            }
            unit = likely_unit(key, own or fluid, sample, " ".join(self.header.titles.values()))
            words = [quantity(key).symbol, column.side]
            words = [column.fluid, *([column.meaning] if column.meaning in CHANGES else words)]
            self._unclear(column, problem, f"{' '.join(filter(None, words))} [{unit}]")

    def _values(self, index: int) -> FloatArray:
        cells = ["".join(cells[index : index + 1]) for cells in self.below] or [""]
        return NumberReader().read([cell * is_number(cell) for cell in cells], str)

    def _unclear(self, column: Column, problem: str, reading: str) -> None:
        option = self.header.option(column.index, reading)
        self.account.problems.append((f"{self.where}, {column.place}: {problem}", option))

    def _heading(self, index: int) -> Heading | None:
        title = self.header.titles.get(index, "")
        if heading := read_heading(self.header.readings.get(index, "")):
            own = re.search(r"[\[(].*", title)
            return heading._replace(
                unit=heading.unit or vocabulary.bare_unit(own[0] if own else ""),
                fluid=heading.fluid or getattr(read_heading(title), "fluid", None),
            )
        # A card names a fluid that has no R number as the library does.
        card = re.fullmatch(r"(\S+) ([pT] (?:bubble |dew )?\[.*\])", title)
        if card and (fluid := known_name(card[1])) and (heading := read_heading(card[2])):
            return heading._replace(fluid=fluid)
        return Heading(REMARK, None, "") if title[:1] == "#" and index else read_heading(title)

    def _column(self, index: int, heading: Heading | None, is_by_pressure: bool) -> Column:
        title = self.header.titles.get(index, "")
        if heading is None or heading.meaning in vocabulary.LABELS:
            column = Column(index, title, heading.meaning if heading else REMARK)
            if heading is None and not vocabulary.SIDE_WORD.sub("", title).strip():
                side = LIQUID if re.search("liq|bub", title, re.I) else VAPOUR
                likely = Column(index, title, "T" if is_by_pressure else "P", side)
                self._without_unit[likely] = "a phase, but no quantity or unit"
            elif heading is None and not np.isnan(self._values(index)).all():
                where = f"{self.where}, {column.place}"
                reason = "the heading names no property of the standard"
                self.account.leave_out(reason, 1, where, "column")
            return column
        if is_by_pressure and heading.fluid and not (heading.is_named or heading.unit):
            heading = heading._replace(meaning="T")
        key = CHANGES.get(heading.meaning, heading.meaning)
        column = Column(index, title, heading.meaning, heading.side, fluid=heading.fluid)
        text = (heading.unit or self._unit_elsewhere(column)).replace("in.2", "in2")
        if key == "T" and text.upper() in ("C", "F"):
            text = f"°{text.upper()}"
        if key == "P" and (gauge := re.match(r"psig\b", text, re.I)) and MERCURY.search(text):
            text = gauge[0]
        try:
            if not text.strip("-"):
                raise InputError("no unit")
            if index not in self.header.readings:
                text = with_stated_gauge(key, text, self.stated, self.header.titles.values())
            unit = parse_unit(key, text, self.atmosphere)
            if heading.meaning == "vfg" and not unit.reciprocal:
                raise InputError(f"{text!r} is no unit of volume")
        except InputError as error:
            self._without_unit[column] = str(error)
            return replace(column, meaning=REMARK)
        return replace(column, unit=unit, remark="" if heading.unit else _BORROWED)

    def _unit_elsewhere(self, column: Column) -> str:
        cell = "".join(cell for cells in self.below[:1] for cell in cells[column.index :][:1])
        found = WITH_UNIT.fullmatch(vocabulary.with_unit_signs(cell.strip()))
        return found[2] if found and not MERCURY.search(cell) else self.stated.get(_key(column), "")

    def _without_repeats(self, columns: list[Column], has_isobars: bool) -> list[Column]:
        seen: dict[object, Column] = {}
        kept: list[Column] = []
        isobar, measured = 0, [column for column in columns if column.unit]
        has_labels = any(not c.unit and c.meaning != REMARK for c in columns)
        for column in columns:
            role = (column.meaning, column.side, column.fluid)
            first = seen.get(role) if column.meaning != REMARK else None
            if first and first.unit and column.unit:
                if first.unit.reciprocal != column.unit.reciprocal:
                    volume, density = (first, column) if first.unit.reciprocal else (column, first)
                    if seen.setdefault((VOLUME, *role[1:]), volume) is volume:
                        pair = [replace(volume, meaning=VOLUME), density]
                        kept = [c for c in kept if c is not first]
                        kept += [replace(each, isobar=isobar) for each in pair]
                        continue
                is_in_another_unit = first.unit.text != column.unit.text
                if has_isobars:
                    seen, first, isobar = {}, None, isobar + 1
                elif column.meaning in ("T", "P") and is_in_another_unit:
                    kept.append(replace(column, repeats=first.index))
                    continue
                elif first.index == measured[0].index and column.index > measured[1].index:
                    if column is measured[-1]:
                        kept.append(replace(column, repeats=first.index))
                        continue
                    if not has_labels:
                        # The rows run on in another panel.
                        seen, first, isobar = {}, None, isobar + 1
                        measured = [c for c in measured if c.index >= column.index]
            if first:
                problem = f"it holds the same as {first.place}; mark them as liquid and vapour"
                self._unclear(column, f"{problem}, or leave one out", "ignore")
            seen[role] = replace(column, isobar=isobar)
            kept.append(seen[role])
        return sorted(kept, key=lambda column: column.index)

    def _require_sides(self, columns: list[Column]) -> None:
        for column in (c for c in columns if c.unit and not c.side and c.repeats is None):
            own = [c for c in columns if c.unit and c.side and c.fluid == column.fluid]
            own = [c for c in own if c.isobar == column.isobar]
            twins = {c.side for c in own if c.meaning == column.meaning}
            if own and (column.meaning not in ("T", "P") or twins == {c.side for c in own}):
                assert column.unit is not None
                side = VAPOUR if LIQUID in twins else LIQUID
                reading = f"{quantity(column.meaning).symbol} {side} [{column.unit.text}]"
                problem = "other columns are marked as liquid or vapour, but this one is not"
                self._unclear(column, problem, "ignore" if len(twins) == 2 else reading)
