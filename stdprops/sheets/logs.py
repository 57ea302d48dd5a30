"""Reading a test-rig log: every cell is kept, and some columns are taken as the inputs."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from stdprops._support.units import Unit, parse_unit
from stdprops.errors import InputError
from stdprops.quantities import quantity
from stdprops.sheets import limits, numbers, vocabulary
from stdprops.sheets.air_columns import air_inputs, as_headings
from stdprops.sheets.atmosphere import atmosphere_in_force
from stdprops.sheets.choices import plain
from stdprops.sheets.files import file_sheets
from stdprops.sheets.header import Header, Row, find_header, is_remark, trimmed
from stdprops.sheets.sections import sections
from stdprops.sheets.titles import fluids_in_title, stated_units, with_stated_gauge
from stdprops.sheets.vocabulary import FLUID, PHASE, QUALITY, is_difference, read_heading
from stdprops.sheets.writing import Cell, keep_numbers

_INPUTS = ("T", "P", "Dmass", "Hmass", "Smass", "Umass")
_EXAMPLES = {"T": ("temperature", "T", "°C"), "P": ("pressure", "p", "bar")}
_QUALITIES = {"liquid": 0.0, "vapour": 1.0, "vapor": 1.0}
_SUMMARY = re.compile(r"(totals?|sum|mean|average|avg|median|st(d|andard)?\.? ?dev\w*)\W*", re.I)
_LAST_UNIT = re.compile(r"(?:\[([^\[\]]+)\]|\((.+)\)|(?:^|[\s_])([^\s_]+))$")


@dataclass
class RigLog:
    """The user's cells, and the inputs found among them. Rows go by their numbers."""

    lines: dict[int, list[Cell]]
    """Every line of the file, titles and headings too, all of one length."""
    atmosphere: float
    """The zero of its gauge pressures, in Pa."""
    readings: list[str]
    """How the file was read, in sentences."""
    fluids: list[str]
    """Those that it names."""
    headers: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    """The lines with measurements."""
    inputs: dict[str, list[float]] = field(default_factory=dict)
    """By key, a value in SI for each of `rows`."""
    qualities: list[float] = field(default_factory=list)
    """For each of `rows`, 0 or 1 if a column calls it liquid or vapour, and else NaN."""
    faults: dict[int, str] = field(default_factory=dict)
    """Why a row gives no inputs."""


def read_log(
    path: Path,
    chosen: Mapping[str, str],
    fixed: Collection[str] = (),
    sheet: str | None = None,
    of_air: bool = False,
) -> RigLog:
    """`chosen` is from `column_choices`. `fixed` has the key of an input given apart."""
    name, lines = _sheet(path, sheet)
    texts = [(n, [numbers.as_text(cell).strip() for cell in cells]) for n, cells in lines.items()]
    zero = atmosphere_in_force(cells for _, cells in texts[: limits.HEADER_WITHIN_ROWS])
    readings = [f"Read the sheet {name!r}."] if name else []
    log = RigLog(lines, zero, readings, fluids_in_title(name))
    mark = "." if name else numbers.decimal_mark(cell for _, cells in texts for cell in cells)
    titles: list[str] = []
    first, used = None, set[str]()
    top = (cell for _, cells in texts[: limits.HEADER_WITHIN_ROWS] for cell in cells)
    known = as_headings(top, chosen) if of_air else chosen
    for section in map(list, sections(texts, known, 2 - len(fixed))):
        start = section[: limits.HEADER_WITHIN_ROWS]
        above, main = find_header(start, known, (*_INPUTS, QUALITY)) or ([], 0)
        end, heads = above[-1][0] if above else main, [cells for _, cells in above]
        titles += [", ".join(trimmed(c)) for at, c in start if at <= end and (at, c) not in above]
        rows = [
            (number, cells)
            for number, cells in section
            if number > end and cells not in heads
            if not is_remark(cells) or any(map(numbers.is_number, cells))
        ]
        if rows:
            header = Header(heads, chosen)
            first = first or header
            used |= set(header.choices.values())
            where = f"From row {rows[0][0]}, read" if log.rows else "Read"
            if of_air:
                inputs = air_inputs(header, fixed, log.atmosphere)
            else:
                inputs = _inputs(header, first, fixed, stated_units(titles), log.atmosphere)
            _take(log, header, rows, inputs, mark, is_text=not name)
            log.headers += [main] if above else []
            for index, unit in inputs.items():
                read_as = f"{unit.key}{unit.text and ' in '}{unit.text}"
                readings.append(f"{where} {header.place(index)} as {read_as}.")
    if not log.rows:
        raise InputError("there are no rows of values under a header")
    for unused in chosen.keys() - used:
        raise InputError(f"--column names {unused[:60]!r}, but no column has that")
    if len(log.faults) == len(log.rows):
        raise InputError(f"no row can be read; row {log.rows[0]}: {log.faults[log.rows[0]]}")
    log.fluids += [fluid for title in titles for fluid in fluids_in_title(title)]
    if not name:
        keep_numbers([lines[number] for number in log.rows], mark)
    return log


def _sheet(path: Path, chosen: str | None) -> tuple[str, dict[int, list[Cell]]]:
    filled: dict[str, dict[int, list[Cell]]] = {}
    for name, rows in file_sheets(path, limits.MAX_LOG_BYTES):
        if chosen is None or (name and plain(name) == plain(chosen)):
            lines = dict(islice(rows, limits.MAX_LOG_ROWS + 1))
            limits.require_few_rows(len(lines), limits.MAX_LOG_ROWS)
            filled |= {name: lines} if any(map(any, lines.values())) else {}
    if len(filled) != 1:
        several = f"choose one of the sheets {', '.join(map(repr, filled))} with --sheet"
        raise InputError(several if filled else "it is empty, or has no such sheet")
    ((name, lines),) = filled.items()
    if (width := max(map(len, lines.values()))) > limits.MAX_COLUMNS:
        raise InputError(f"it has more than {limits.MAX_COLUMNS} columns")
    return name, {number: cells + [None] * (width - len(cells)) for number, cells in lines.items()}


def _take(
    log: RigLog, header: Header, rows: list[Row], inputs: dict[int, Unit], mark: str, is_text: bool
) -> None:
    """Add the rows under one header to the log."""
    keys = {unit.key for unit in inputs.values()}
    if log.inputs and log.inputs.keys() != keys:
        raise InputError(
            f"from row {rows[0][0]} the header gives other inputs; split the log there"
        )
    width, titles = len(rows[0][1]), header.titles | header.readings
    labels = {plain(title): index for index, title in titles.items() if index < width}
    if keys == {"T", "P"} and "# source" in labels and PHASE not in labels:
        # Rounding alone would put each row on one side of the line or the other.
        raise InputError("a P-T card does not say liquid or vapour; give Q=0 or Q=1")
    for index in (index for index, unit in inputs.items() if unit.text == "%"):
        for _, cells in rows:
            cells[index : index + 1] = [
                cell.removesuffix("%").strip() for cell in cells[index:][:1]
            ]
    for number, cells in rows:
        # No section starts here if the first rows had no header that we know.
        own = ["".join(cells[index : index + 1]) for index in inputs]
        if not any(map(numbers.is_number, own)) and all(map(vocabulary.told_by_unit, own)):
            raise InputError(f"row {number} is a new header; split the log there")
        label = next(filter(None, cells))
        if _SUMMARY.fullmatch(label) and label not in rows[0][1]:
            log.faults[number] = f"it is a summary of other rows ({label!r}), not a measurement"
        if is_text and header.titles and any(cells[max(titles) + 1 :]):
            log.faults[number] = "it has more cells than the header, so they may have shifted"
        for index, cell in zip(inputs, own, strict=True):
            if fault := numbers.fault(cell, mark):
                log.faults.setdefault(number, f"{header.place(index)}: {fault}")
        phase = plain(cells[labels[PHASE]]) if PHASE in labels else ""
        log.qualities.append(_QUALITIES.get(phase.removeprefix("saturated "), np.nan))
        log.rows.append(number)
    for index, unit in inputs.items():
        column = ["" if number in log.faults else cells[index] for number, cells in rows]
        values = unit.to_si(numbers.NumberReader().read(column, str))
        log.inputs.setdefault(unit.key, []).extend(values.tolist())
    for title, index in labels.items():
        if (heading := read_heading(title)) and heading.meaning == FLUID:
            for word in dict.fromkeys(cells[index] for _, cells in rows):
                log.fluids += fluids_in_title(word)


def _fitting(key: str, text: str) -> str | None:
    with suppress(InputError):
        return text if text and parse_unit(key, text) else None
    return None


def _named(header: Header, index: int, key: str) -> str | None:
    """The unit, if the heading names `key` and no saturated phase. It is empty for none."""
    first, *rest = header.parts.get(index, [""])
    units = [
        heading.unit
        for title in (f"{first} [{' '.join(rest).strip('[]')}]", first)
        if (heading := read_heading(title)) and heading.meaning == key and heading.is_named
        if not heading.side and "sat" not in title.lower()
    ]
    return next((u for u in units if _fitting(key, u)), "" if units and not units[0] else None)


def _unit_in(header: Header, index: int, key: str) -> str | None:
    """The unit that a heading has or ends with, if it is one of `key`."""
    ends = filter(None, map(_LAST_UNIT.search, reversed(header.parts.get(index, []))))
    units = (_fitting(key, end[end.lastindex or 0].strip("[]()")) for end in ends)
    return _named(header, index, key) or next(filter(None, units), None)


def _inputs(
    header: Header, first: Header, fixed: Collection[str], stated: Mapping[str, str], zero: float
) -> dict[int, Unit]:
    """The columns that were chosen, and then those that their headings leave in no doubt."""
    inputs: dict[int, Unit] = {}

    def own_unit(key: str, text: str) -> Unit:
        return parse_unit(key, with_stated_gauge(key, text, stated, header.titles.values()), zero)

    for index, reading in header.readings.items():
        heading = read_heading(reading)
        if heading and heading.meaning == QUALITY:
            key = "Qmass" if re.match("x|qmass", reading, re.I) else "Q"
            text = heading.unit or ("%" if "%" in header.titles.get(index, "") else "")
            text = text or _unit_in(header, index, key) or ""
            inputs[index] = Unit(key, text, 0.01) if text == "%" else parse_unit(key, text)
        elif heading and (key := heading.meaning) not in vocabulary.LABELS:
            if key not in _INPUTS:
                raise InputError(f"{reading!r} is no input; choose T, p, rho, h, s, u, Q or x")
            if not heading.unit and is_difference(header.titles.get(index, "")):
                raise InputError(f"{header.place(index)} is a difference, which is no input")
            own = _unit_in(header, index, key)
            # An option speaks of the first header. Where a later one has another unit, that holds.
            if heading.unit and own in (None, _unit_in(first, index, key)):
                inputs[index] = parse_unit(key, heading.unit, zero)
            elif own:
                inputs[index] = own_unit(key, own)
            else:
                what = f"{header.place(index)} has no unit of {quantity(key).name}"
                raise InputError(f"{what}; say what it holds with --column, as in =p [bar]")
    given = [*fixed, *(unit.key for unit in inputs.values())]
    if len(given) > 2 or len(set(given)) < len(given):
        raise InputError(f"a state needs two different inputs, not {', '.join(given)}")
    doubts: list[str] = []
    for key in _INPUTS:
        if key in given or len(inputs) + len(fixed) == 2 or (doubts and key not in _EXAMPLES):
            continue
        # A heading that only ends in a fitting unit is never taken, but it does raise a doubt.
        rivals = [
            index
            for index, title in header.titles.items()
            if index not in header.readings and not (index and is_remark([title]))
            if _named(header, index, key) is not None
            or (key in _EXAMPLES and _unit_in(header, index, key) and not is_difference(title))
        ]
        if len(rivals) == 1 and (unit := _named(header, rivals[0], key)):
            inputs[rivals[0]] = own_unit(key, unit)
        elif rivals and key in _EXAMPLES:
            name, symbol, usual = _EXAMPLES[key]
            usual = stated.get(key, usual)
            units = (own_unit(key, _unit_in(header, i, key) or usual) for i in rivals)
            options = map(header.option, rivals, (f"{symbol} [{unit.text}]" for unit in units))
            doubts.append(f"for the {name} {' or '.join(options)}")
    if len(inputs) + len(fixed) < 2:
        advice = "; ".join(doubts) or 'each by its heading or number, as in --column "2=p [bar]"'
        for index, title in header.titles.items():
            if is_difference(title) and _unit_in(header, index, "T"):
                advice += f". {title[:40]!r} is a difference, which is no input"
        raise InputError(f"the headings do not settle the two inputs; give {advice}")
    return inputs
