"""Which rows of a sheet are its header, and what each column under it holds."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from stdprops._support.quantities import JOULE_THOMSON, quantity
from stdprops._support.units import Unit, parse_unit
from stdprops.errors import InputError
from stdprops.fluids.designation import known_name
from stdprops.sheets import limits
from stdprops.sheets.choices import Account, plain, spellings
from stdprops.sheets.headings import (
    CHANGE_WORD,
    CHANGES,
    LABELS,
    LIQUID,
    REMARK,
    SIDE_WORD,
    VAPOUR,
    VAPOUR_PRESSURE,
    VOLUME,
    Heading,
    bare_unit,
    fluids_named,
    read_heading,
)

Row = tuple[int, list[str]]
"""A row's number and its cells."""

MERCURY = re.compile(r"in(ch(es)?)?\.? ?(of )?(hg|mercury)|\" ?hg", re.I)
WITH_UNIT = re.compile(r"([^a-zA-Z°]{0,30}\d) ?(?![deDE][-+]?\d)([a-zA-Z°].{0,30})")
_VALUE = re.compile(
    r"\s*[-+\N{MINUS SIGN}\N{EN DASH}]? ?[.,]?\d(?!/[A-Za-z]|0\^?-?[3³] ?m)|\s*\([\d.,]+\)\s*$"
)
_REMARK = re.compile(r"#(?!$|[A-Z/0]+[!?]$|N/A$)")
_BORROWED = " (as a title or the cells have it)"
_NAMES = {"T": "temperature", "P": "pressure", "Umass": "internal energy", "Hmass": "enthalpy"}
_NAMES |= {"Smass": "entropy", "Cpmass": "cp", "Cvmass": "cv"}
_USUAL_UNITS = {"T": "°C", "P": "kPa", "Dmass": "kg/m3", "Umass": "kJ/kg", "Hmass": "kJ/kg"}
_USUAL_UNITS |= {"speed_of_sound": "m/s", JOULE_THOMSON: "K/MPa", VOLUME: "m3/kg"}
_USUAL_INCH_POUND = {"T": "°F", "P": "psia", "Dmass": "lb/ft3", "Umass": "Btu/lb"}
_USUAL_INCH_POUND |= {"Hmass": "Btu/lb", "speed_of_sound": "ft/s", VOLUME: "ft3/lb"}
_USUAL_INCH_POUND |= {JOULE_THOMSON: "°F/psi"}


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
    """The index of the column of which it is a copy, for the eye at the end of a long row."""
    remark: str = ""

    @property
    def place(self) -> str:
        return column_place(self.index, self.title)

    @property
    def is_gauge(self) -> bool:
        return self.unit is not None and self.unit.gauge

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
        if self.is_gauge:
            words += f", from an atmosphere of {self.unit.offset / 1e3:.6g} kPa"
        return words


def column_place(index: int, title: str = "") -> str:
    return f"column {index + 1} ({title[:40]!r})" if title else f"column {index + 1}"


def header_score(cells: Sequence[str], chosen: Mapping[str, str] | None = None) -> int:
    """How much a row looks like the header: 0 unless it names a temperature or a pressure."""
    chosen, found = chosen or {}, []
    for number, cell in enumerate(cells[: limits.MAX_COLUMNS], 1):
        if re.search(r"[^\W\deE]", cell):
            names = list(spellings(cell))
            # A number fits a cell of any row, so it says nothing of values or of a remark.
            if str(number) in chosen and continues_header(cells) and not is_remark(cells):
                names.insert(0, str(number))
            if heading := read_heading(next((chosen[n] for n in names if n in chosen), cell)):
                found.append(heading)
    if len(found) < 2 and not any(heading.is_named for heading in found):
        return 0
    if not any(h.meaning in ("T", "P") and (h.is_named or h.unit) for h in found):
        return 0
    return sum(1 + heading.is_named * (1 + bool(heading.unit)) for heading in found)


def is_remark(cells: Sequence[str]) -> bool:
    """Not so the heading ``#`` of numbered rows, or a spreadsheet's ``#N/A``."""
    return bool(cells and _REMARK.match(cells[0].strip()))


def continues_header(cells: Sequence[str]) -> bool:
    """Whether a row holds units or phases for the headings above it, not values."""
    return not any(map(_VALUE.match, cells))


def precedes_header(cells: Sequence[str]) -> bool:
    """Whether a row holds phases, fluids or quantities for the headings under it."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    known = sum(bool(_is_side(cell) or read_heading(cell)) for cell in filled[: limits.MAX_COLUMNS])
    is_title = cells[0].startswith("#") or (len(filled) == 1 and cells[0].strip())
    return not is_title and continues_header(cells) and 2 * known > len(filled)


def _is_side(text: str) -> bool:
    return len(text) < 30 and bool(SIDE_WORD.search(text) or CHANGE_WORD.search(text))


def _is_volume(column: Column) -> bool:
    is_density = re.search(r"rho|dens|^d|\u03c1", column.title, re.I)
    return CHANGES.get(column.meaning, column.meaning) == "Dmass" and not is_density


def _titles(rows: Sequence[Row]) -> dict[int, str]:
    width = max((i + 1 for _, cells in rows for i, c in enumerate(cells) if c.strip()), default=0)
    if width > limits.MAX_COLUMNS:
        raise InputError(f"it has more than {limits.MAX_COLUMNS} columns")
    titles, left = {}, [""] * len(rows)
    for index in range(width):
        parts = [cells[index].strip() if index < len(cells) else "" for _, cells in rows]
        is_sided = any(_is_side(p) or ((h := read_heading(p)) and h.side) for p in parts)
        is_next_fluid = all(fluids_named(" ".join(each)) for each in (parts, left))
        if not parts[0] and (is_sided or is_next_fluid):
            # One heading spans a liquid and a vapour column, or those of several fluids.
            parts = [p or ("" if _is_side(q) else q) for p, q in zip(parts, left, strict=True)]
        left = parts
        if title := " ".join(" ".join(p for p in parts if p not in ("-", "[-]")).split()):
            titles[index] = title
    return titles


class ColumnReader:
    """Reads the columns of one header, and puts all that is unclear into the account."""

    def __init__(
        self,
        where: str,
        chosen: Mapping[str, str],
        atmosphere: float,
        account: Account,
        stated: Mapping[str, str],
        first_row: Sequence[str],
    ) -> None:
        """A heading without a unit takes that of its first cell, or one that titles `stated`."""
        self._where, self._chosen, self._stated, self._first_row = where, chosen, stated, first_row
        self._is_by_pressure = False
        self._atmosphere, self._account = atmosphere, account
        self._is_inch_pound = False

    def read(self, rows: Sequence[Row], has_isobars: bool) -> list[Column]:
        titles = _titles(rows)
        self._is_inch_pound = bool(re.search(r"psi|btu|°F|_f\b", " ".join(titles.values()), re.I))
        shared = [h.meaning for h in map(read_heading, titles.values()) if h and not h.fluid]
        self._is_by_pressure = "P" in shared and "T" not in shared
        columns = [self._column(index, title, rows) for index, title in titles.items()]
        if any((c.meaning, c.side) == ("P", LIQUID) for c in columns):
            columns = [
                replace(c, side=VAPOUR) if VAPOUR_PRESSURE.search(c.title) and c.unit else c
                for c in columns
            ]
        has_isobars &= not any(column.meaning == "P" or column.side for column in columns)
        columns = self._without_repeats(columns, has_isobars)
        self._require_sides(columns)
        return columns

    def read_matrix(self, titles: Mapping[int, str]) -> list[Column]:
        """The column that runs down, and then one for each level."""
        axis, *others = (self._column(index, title, []) for index, title in titles.items())
        return [axis, *(replace(each, isobar=i, side=None) for i, each in enumerate(others))]

    def _unit_elsewhere(self, column: Column) -> str:
        cell = "".join(self._first_row[column.index : column.index + 1])
        if (found := WITH_UNIT.fullmatch(cell.strip())) and not MERCURY.search(cell):
            return found[2]
        key = CHANGES.get(column.meaning, column.meaning)
        name = "volume" if _is_volume(column) else "density" if key == "Dmass" else _NAMES.get(key)
        return self._stated.get(name or "", "")

    def _unclear(self, column: Column, problem: str, reading: str, by_number: bool = False) -> None:
        is_typable = not by_number and column.title.isprintable() and len(column.title) <= 60
        text = f"{column.title if is_typable else column.index + 1}={reading}"
        quoted = shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
        self._account.problems.append(
            (f"{self._where}, {column.place}: {problem}", f"--column {quoted}")
        )

    def _heading(self, index: int, title: str, rows: Sequence[Row]) -> Heading | None:
        parts = (plain(cells[index]) for _, cells in rows if index < len(cells))
        for name in (str(index + 1), *spellings(title), *parts):
            if name in self._chosen and (heading := read_heading(self._chosen[name])):
                self._account.choices_used.add(name)
                own = re.search(r"[\[(].*", title)
                return heading._replace(
                    unit=heading.unit or bare_unit(own[0] if own else ""),
                    fluid=heading.fluid or getattr(read_heading(title), "fluid", None),
                )
        # A card names a fluid that has no R number as the library does.
        card = re.fullmatch(r"(\S+) ([pT] (?:bubble |dew )?\[.*\])", title)
        if card and (fluid := known_name(card[1])) and (heading := read_heading(card[2])):
            return heading._replace(fluid=fluid)
        return None if title.startswith("#") and index else read_heading(title)

    def _column(self, index: int, title: str, rows: Sequence[Row]) -> Column:
        heading = self._heading(index, title, rows)
        if heading is None or heading.meaning in LABELS:
            column = Column(index, title, heading.meaning if heading else REMARK)
            if heading is None and _is_side(title) and not SIDE_WORD.sub("", title).strip():
                self._unclear(column, "a phase, but no quantity or unit", f"p {title} [psig]")
            return column
        if self._is_by_pressure and heading.fluid and not (heading.is_named or heading.unit):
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
            unit = parse_unit(key, text, self._atmosphere)
            if heading.meaning == "vfg" and not unit.reciprocal:
                raise InputError(f"{text!r} is no unit of volume")
        except InputError as error:
            self._unclear(column, str(error), self._usual_reading(column))
            return replace(column, meaning=REMARK)
        return replace(column, unit=unit, remark="" if heading.unit else _BORROWED)

    def _usual_reading(self, column: Column) -> str:
        key = CHANGES.get(column.meaning, column.meaning)
        key = VOLUME if _is_volume(column) else key
        if self._is_inch_pound and key == "P" and column.fluid:
            unit = "psig"  # as on a service card
        elif self._is_inch_pound:
            unit = _USUAL_INCH_POUND.get(key, "Btu/(lb R)")
        else:
            unit = _USUAL_UNITS.get(key, "kJ/(kg K)")
        words = (
            [column.meaning] if column.meaning in CHANGES else [quantity(key).symbol, column.side]
        )
        return f"{' '.join(filter(None, [column.fluid, *words]))} [{unit}]"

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
                    remark = f", as it repeats column {first.index + 1} in another unit"
                    kept.append(Column(column.index, column.title, REMARK, remark=remark))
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
                self._unclear(column, f"{problem}, or leave one out", "ignore", by_number=True)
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
