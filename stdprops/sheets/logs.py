"""Reading a test-rig log: every cell is kept, and some columns are taken as the inputs."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from stdprops import keys
from stdprops._support.arrays import FloatArray
from stdprops._support.units import Unit, parse_unit
from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.atmosphere import (
    atmosphere_in_force,
    is_only_atmosphere,
    stated_atmosphere,
)
from stdprops.sheets.choices import plain, spellings
from stdprops.sheets.columns import column_place, continues_header, is_remark
from stdprops.sheets.delimited import text_rows
from stdprops.sheets.headings import PHASE, is_difference, read_heading
from stdprops.sheets.numbers import NumberReader, is_number
from stdprops.sheets.rig_log import RigLog
from stdprops.sheets.workbooks import workbook_values
from stdprops.sheets.writing import Cell, Numeral

MAX_BYTES = 50_000_000
MAX_ROWS = 500_000
_INPUTS = ("T", "P", "Dmass", "Hmass", "Smass", "Umass")
_SYMBOLS = {"t": "T", "p": "P", "x": "Qmass", "q": "Q", "rho": "D", "v": "D", "d": "D"}
_SYMBOLS |= {"h": "H", "s": "S", "u": "U"}
_EXAMPLES = {"T": "T [°C]", "P": "p [bar]"}
_QUALITIES = {"liquid": 0.0, "vapour": 1.0, "vapor": 1.0}
_CHOICE = re.compile(r"(.+)=\s*(\w+)\s*(?:\[(.*)\])?\s*", re.DOTALL)
_LAST_UNIT = re.compile(r"(?:\[([^\[\]]+)\]|\((.+)\)|[\s_]([^\s_]+))$")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
# No leading zero, and few enough digits for a float: others are names, such as 007.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:[.,]\d+(?:[eE][-+]?\d{1,2})?)?", re.ASCII)


class _Input(NamedTuple):
    position: int
    unit: Unit


def read_log(
    path: Path, choices: Sequence[str], fixed: Collection[str] = (), sheet: str | None = None
) -> RigLog:
    """`choices` are as in ``HEADING=p [barg]``. `fixed` has the key of an input given apart."""
    try:
        return _read(path, dict(map(_choice, choices)), fixed, sheet)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _read(
    path: Path, chosen: Mapping[str, tuple[str, str]], fixed: Collection[str], sheet: str | None
) -> RigLog:
    values, readings, is_text = _values(path, sheet)
    texts = [["" if cell is None else str(cell).strip() for cell in row] for row in values]
    header = _header(chosen, texts[: limits.HEADER_WITHIN_ROWS])
    width = max(map(len, values))
    if width > limits.MAX_COLUMNS:
        raise InputError(f"it has more than {limits.MAX_COLUMNS} columns")
    texts = [row + [""] * (width - len(row)) for row in texts]
    rows = [i for i in range(header + 1, len(texts)) if any(texts[i]) and texts[i] != texts[header]]
    rows = [i for i in rows if not is_remark(texts[i]) or any(map(is_number, texts[i]))]
    names = titles = texts[header]
    if rows and continues_header(texts[rows[0]]) and any(map(_is_unit, texts[rows[0]])):
        units = (unit.strip("[]") for unit in texts[rows.pop(0)])
        titles = [f"{n} [{unit}]" if unit else n for n, unit in zip(names, units, strict=True)]
    if not rows:
        raise InputError("there are no rows of values under the header")

    mark = _decimal_mark([texts[row] for row in rows]) if is_text else "."
    last = max(index for index, title in enumerate(titles) if title)
    shifted = "it has more cells than the header, so they may have shifted"
    faults = {row: shifted for row in rows if is_text and any(texts[row][last + 1 :])}
    atmosphere = atmosphere_in_force(stated_atmosphere(texts[: limits.HEADER_WITHIN_ROWS]))
    inputs = {}
    for index, unit in _inputs(names, titles, chosen, fixed):
        place = column_place(index, titles[index])
        for row in rows:
            if fault := _fault(texts[row][index], mark):
                faults.setdefault(row, f"{place} {fault}")
        cells = ["" if row in faults else texts[row][index] for row in rows]
        counted = replace(unit, offset=atmosphere) if unit.gauge else unit
        inputs[unit.key] = counted.to_si(NumberReader().read(cells, str))
        readings.append(f"Read {place} as {unit.key}{unit.text and ' in '}{unit.text}.")
    if inputs.keys() == {"T", "P"} and "# source" in titles and PHASE not in titles:
        # Rounding alone would put each row on one side of the line or the other.
        raise InputError("a P-T card does not say liquid or vapour; give Q=0 or Q=1")
    if len(faults) == len(rows):
        raise InputError(f"no row can be read; row {rows[0] + 1}: {faults[rows[0]]}")
    is_faulty = np.isin(rows, list(faults))
    lines: list[list[Cell]] = [row + [None] * (width - len(row)) for row in values]
    if is_text:
        _mark_numbers(lines, rows, mark)
    inputs = {key: np.where(is_faulty, np.nan, column) for key, column in inputs.items()}
    qualities = _qualities(titles, [texts[row] for row in rows])
    return RigLog(lines, header, rows, inputs, faults, readings, atmosphere, qualities)


def _values(path: Path, sheet: str | None) -> tuple[list[list[Any]], list[str], bool]:
    """The cells, what there is to say of their sheet, and whether they come from a text file."""
    if not path.is_file():
        raise InputError("it is not a file" if path.exists() else "there is no such file")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"it is over {MAX_BYTES / 1e6:g} MB; split it")
    with path.open("rb") as file:
        is_text = file.read(4) != b"PK\x03\x04"
    if is_text:
        if sheet is not None:
            raise InputError("--sheet is for an xlsx workbook")
        return _few(cells for _, cells in text_rows(path)), [], True
    sheets = {name: _few(rows) for name, rows in workbook_values(path) if sheet in (None, name)}
    filled = [name for name, rows in sheets.items() if any(map(any, rows))]
    if len(filled) != 1:
        several = f"choose one of the sheets {', '.join(map(repr, filled))} with --sheet"
        raise InputError(several if filled else "there is no such sheet, or it is empty")
    return sheets[filled[0]], [f"Read the sheet {filled[0]!r}."], False


def _few(rows: Iterable[Sequence[Any]]) -> list[list[Any]]:
    kept = []
    for row in rows:
        kept.append(list(row))
        if len(kept) > MAX_ROWS:
            raise InputError(f"it has more than {MAX_ROWS} rows; split it")
    return kept


def _choice(text: str) -> tuple[str, tuple[str, str]]:
    if not (found := _CHOICE.fullmatch(text)):
        raise InputError(f'write --column as in "PT101=p [barg]", not {text[:80]!r}')
    key = keys.input_key(_SYMBOLS.get(found[2], found[2])).key
    return plain(found[1]), (key, found[3] or "")


def _name_and_unit(title: str) -> tuple[str | None, str]:
    """The key that a heading names, unless it is that of a saturated phase, and its unit."""
    heading = read_heading(title)
    if heading is None:
        return None, ""
    is_plain = heading.is_named and not heading.side and "sat" not in title.lower()
    return heading.meaning if is_plain else None, heading.unit


def _header(chosen: Collection[str], lines: Sequence[list[str]]) -> int:
    filled = [(index, cells) for index, cells in enumerate(lines) if any(cells)]
    scores = {}
    for (index, cells), (_, below) in pairwise([*filled, (0, [])]):
        # NumPy writes its headings as a remark: one for each value, just above the values.
        heads_values = len(cells) == len(below) and any(map(is_number, below))
        if heads_values or not is_remark(cells):
            scores[index] = _header_score(chosen, cells)
    if not any(scores.values()):
        raise InputError(f"there is no header in the first {limits.HEADER_WITHIN_ROWS} rows")
    return max(scores, key=scores.__getitem__)


def _header_score(chosen: Collection[str], cells: Sequence[str]) -> int:
    """Headings that were chosen count most, then those of T and p, then any words."""
    words = [cell for cell in cells[: limits.MAX_COLUMNS] if cell.strip() and not is_number(cell)]
    if len(words) < sum(map(is_number, cells[: limits.MAX_COLUMNS])) or is_only_atmosphere(cells):
        return 0
    known = sum(_name_and_unit(word)[0] in _EXAMPLES for word in words)
    named = sum(any(name in chosen for name in spellings(word)) for word in words)
    return 1000 * named + 2 * known + len(words)


def _fitting(key: str, text: str) -> Unit | None:
    with suppress(InputError):
        return parse_unit(key, text) if text or key in ("Q", "Qmass") else None
    return None


def _is_unit(text: str) -> bool:
    return any(_fitting(key, text.strip("[]()")) for key in _INPUTS)


def _unit_in(title: str, key: str) -> Unit | None:
    """The unit with which a heading ends, if it is one of `key`."""
    found = _LAST_UNIT.search(title)
    last = _fitting(key, found[found.lastindex or 0].strip("[]()")) if found else None
    return _fitting(key, _name_and_unit(title)[1]) or last


def _inputs(
    names: list[str],
    titles: list[str],
    chosen: Mapping[str, tuple[str, str]],
    fixed: Collection[str],
) -> list[_Input]:
    """The columns that were chosen, and then those that their headings leave in no doubt."""
    inputs = []
    for heading, (key, text) in chosen.items():
        at = [
            i
            for i in range(len(titles))
            if heading in (plain(names[i]), plain(titles[i]), str(i + 1))
        ]
        at = at or [i for i, title in enumerate(titles) if heading in spellings(title)]
        if len(at) != 1:
            raise InputError(
                f"{len(at) or 'no'} columns are headed {heading!r}; the headings are "
                + ", ".join(repr(title[:40]) for title in titles if title)
            )
        unit = Unit(key, text, 0.01) if (key[0], text) == ("Q", "%") else None
        unit = unit or (parse_unit(key, text) if text else _unit_in(titles[at[0]], key))
        if unit is None:
            raise InputError(f"{heading!r} has no unit of {key}; add it, as in =p [bar]")
        inputs.append(_Input(at[0], unit))
    given = [*fixed, *(each.unit.key for each in inputs)]
    if len(given) > 2 or len(set(given)) < len(given):
        raise InputError(f"a state needs two different inputs, not {', '.join(given)}")
    doubts: list[str] = []
    for key in _INPUTS:
        if key in given or len(inputs) + len(fixed) == 2 or (doubts and key not in _EXAMPLES):
            continue
        # A heading that only ends in a fitting unit is never taken, but it does raise a doubt.
        rivals = [
            (index, title)
            for index, title in enumerate(titles)
            if index not in [each.position for each in inputs]
            and _may_hold(title, key)
            and not (index and is_remark([title]))
        ]
        meaning, text = _name_and_unit(rivals[0][1]) if len(rivals) == 1 else (None, "")
        if meaning == key and (unit := _fitting(key, text)):
            inputs.append(_Input(rivals[0][0], unit))
        elif rivals and key in _EXAMPLES:
            options = " or ".join(_option(title, key) for _, title in rivals)
            doubts.append(f"for {'the temperature' if key == 'T' else 'the pressure'} {options}")
    if len(inputs) + len(fixed) < 2:
        advice = "; ".join(doubts) or 'each as in --column "HEADING=p [bar]"'
        if differences := [t for t in titles if is_difference(t) and _unit_in(t, "T")]:
            advice += f". {differences[0][:40]!r} is a difference, which is no input"
        raise InputError(f"the headings do not settle the two inputs; give {advice}")
    return inputs


def _may_hold(title: str, key: str) -> bool:
    """Not so the time ``t [s]`` a temperature, or the power ``P [kW]`` a pressure."""
    if key in _EXAMPLES and is_difference(title):
        return False
    meaning, text = _name_and_unit(title)
    if meaning == key and not text:
        return True
    return (meaning == key or key in _EXAMPLES) and _unit_in(title, key) is not None


def _option(title: str, key: str) -> str:
    unit = _unit_in(title, key)
    return f'--column "{title}={_EXAMPLES[key][0]} [{unit.text if unit else "UNIT"}]"'


def _qualities(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> FloatArray:
    at = next((i for i, title in enumerate(titles) if plain(title) == PHASE), None)
    words = ("" if at is None else plain(row[at]).removeprefix("saturated ") for row in rows)
    return np.array([_QUALITIES.get(word, np.nan) for word in words])


def _decimal_mark(rows: Sequence[Sequence[str]]) -> str:
    """The mark of most of the numbers in which it cannot separate thousands."""
    cells = (cell for row in rows for cell in row if _PLAIN_NUMBER.fullmatch(cell))
    counts = Counter(m for c in cells if not _EITHER_WAY.fullmatch(c) for m in ".," if m in c)
    return "," if counts[","] > counts["."] else "."


def _fault(cell: str, mark: str) -> str:
    if not cell:
        return "is empty"
    if not is_number(cell):
        return f"holds {cell[:40]!r}, which is no number"
    if _EITHER_WAY.fullmatch(cell) and mark not in cell:
        return f"holds {cell!r}, whose mark may separate thousands or decimals"
    return ""


def _mark_numbers(lines: list[list[Cell]], rows: Sequence[int], mark: str) -> None:
    """Let a workbook have as numbers the cells of those columns that mostly hold numbers."""
    other = "." if mark == "," else ","
    for index in range(len(lines[0])):
        cells = {row: str(lines[row][index] or "").strip() for row in rows}
        numbers = [r for r, c in cells.items() if _PLAIN_NUMBER.fullmatch(c) and other not in c]
        is_name = any(c[:1] == "0" and c[1:].isdigit() for c in cells.values())
        if not is_name and 2 * len(numbers) >= sum(map(bool, cells.values())):
            for row in numbers:
                lines[row][index] = Numeral(cells[row].replace(",", "."))
