"""Which rows of a table or a log are its header, and which heading each column has."""

import re
import shlex
from collections.abc import Collection, Iterable, Mapping, Sequence

from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.atmosphere import is_only_atmosphere
from stdprops.sheets.choices import plain, spellings
from stdprops.sheets.numbers import UNCALCULATED
from stdprops.sheets.vocabulary import LABELS, fluids_named, is_side, read_heading, told_by_unit

Row = tuple[int, list[str]]
"""A row's number and its cells."""

_VALUE = re.compile(
    r"\s*[-+\N{MINUS SIGN}\N{EN DASH}]? ?[.,]?\d(?!/[A-Za-z]|0\^?-?[3³] ?m)|\s*\([\d.,]+\)\s*$|"
    + UNCALCULATED
)
_REMARK = re.compile(r"#(?!$|[A-Z/0]+[!?]$|N/A$)")
_LONE_UNIT = re.compile(r"\W*((deg ?)?[CFKR]|(psi|m?bar|[hkM]?Pa)[ag]?|\S+/k?g)\W*")
_MOST_ROWS = 4


def column_place(index: int, title: str = "") -> str:
    return f"column {index + 1} ({title[:40]!r})" if title else f"column {index + 1}"


def trimmed(cells: Iterable[str]) -> list[str]:
    return [cell.strip() for cell in cells if cell.strip()]


def is_remark(cells: Sequence[str]) -> bool:
    """Not so the heading ``#`` of numbered rows, or a spreadsheet's ``#N/A``."""
    return bool(cells and _REMARK.match(cells[0].strip()))


def holds_no_value(cells: Sequence[str]) -> bool:
    return not any(map(_VALUE.match, cells))


def header_score(
    cells: Sequence[str],
    chosen: Mapping[str, str] | None = None,
    keys: Collection[str] = ("T", "P"),
) -> int:
    """How much a row looks like a header: 0 unless it names one of `keys`."""
    chosen, found = chosen or {}, []
    for number, cell in enumerate(cells[: limits.MAX_COLUMNS], 1):
        if re.search(r"[^\W\deE]", cell):
            text = next((chosen[n] for n in (str(number), *spellings(cell)) if n in chosen), cell)
            if heading := read_heading(text) or told_by_unit(text):
                found.append(heading)
    if not any(h.meaning in keys and (h.is_named or h.unit) for h in found):
        return 0
    return sum(1 + heading.is_named * (1 + bool(heading.unit)) for heading in found)


def find_header(
    rows: Sequence[Row], chosen: Mapping[str, str], keys: Collection[str] = ("T", "P")
) -> tuple[list[Row], int] | None:
    """The header's rows, and the number of its main one.

    Columns that are `chosen` by number need none. Then the number is that of the row above them.
    """
    rows = [row for row in rows if not is_only_atmosphere(row[1])]
    named = {name: reading for name, reading in chosen.items() if not name.isdecimal()}
    start = _first_values(rows, chosen)
    width = max((_width(cells) for _, cells in rows[start or 0 :]), default=0)
    is_all_numbered = start is not None and all(str(i + 1) in chosen for i in range(width))
    scores = []
    for position, (_, cells) in enumerate(rows):
        # A number fits a cell of any row, so it says nothing of values or of a remark.
        may_head = (start is None or position < start) and holds_no_value(cells)
        score = header_score(cells, chosen if may_head and not is_remark(cells) else named, keys)
        # A lone first cell, such as "Pressure in psig", is more likely a title.
        score = score if trimmed(cells[1:]) else min(score, 1)
        scores.append(0 if is_all_numbered and not (may_head and _width(cells) == width) else score)
    # NumPy writes its headings as a remark, which yields to a header that is none.
    if any(s > 2 and not is_remark(cells) for s, (_, cells) in zip(scores, rows, strict=True)):
        scores = [s * (not is_remark(cells)) for s, (_, cells) in zip(scores, rows, strict=True)]
    if not any(scores):
        return None if start is None else ([], rows[start][0] - 1)
    best = first = scores.index(max(scores))
    while first > max(best - 2, 0) and _stands_over_headings(rows[first - 1][1]):
        first -= 1
    end, main = best + 1, rows[best][1]
    while end < min(len(rows), first + _MOST_ROWS) and _stands_under(rows[end][1], main):
        end += 1
    return list(rows[first:end]), rows[best][0]


def _width(cells: Sequence[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)


def _first_values(rows: Sequence[Row], chosen: Mapping[str, str]) -> int | None:
    """The first row with a value in each column that is `chosen` by number for a quantity."""
    read = {int(name): read_heading(text) for name, text in chosen.items() if name.isdecimal()}
    numbers = [n for n, heading in read.items() if heading and heading.meaning not in LABELS]
    for position, (_, cells) in enumerate(rows if numbers else ()):
        filled = trimmed([cells[n - 1] for n in numbers if 0 < n <= len(cells)])
        if len(filled) >= min(len(numbers), 2) and _VALUE.match(filled[0]) and not is_remark(cells):
            return position
    return None


def _stands_over_headings(cells: Sequence[str]) -> bool:
    """Whether a row holds phases, fluids or quantities for the headings under it."""
    filled = trimmed(cells)
    known = sum(bool(is_side(cell) or read_heading(cell)) for cell in filled[: limits.MAX_COLUMNS])
    is_title = cells[0].startswith("#") or (len(filled) == 1 and cells[0].strip())
    return not is_title and holds_no_value(cells) and 2 * known > len(filled)


def _stands_under(cells: list[str], main: list[str]) -> bool:
    """Whether a row holds units or phases for the headings above it."""
    is_title = not (trimmed(cells[1:]) or _LONE_UNIT.fullmatch(cells[0]))
    is_aside = is_remark(cells) and not is_remark(main)
    return holds_no_value(cells) and cells != main and not (is_title or is_aside)


class Header:
    """By the index of each column: its cells, its title, and what ``--column`` says of it."""

    def __init__(self, rows: Sequence[Sequence[str]], chosen: Mapping[str, str]) -> None:
        if (width := max(map(_width, rows), default=0)) > limits.MAX_COLUMNS:
            raise InputError(f"it has more than {limits.MAX_COLUMNS} columns")
        self.parts: dict[int, list[str]] = {}
        left = [""] * len(rows)
        for index in range(width):
            parts = [" ".join("".join(cells[index : index + 1]).split()) for cells in rows]
            is_sided = any(is_side(p) or ((h := read_heading(p)) and h.side) for p in parts)
            is_next_fluid = all(fluids_named(" ".join(each)) for each in (parts, left))
            if not parts[0] and (is_sided or is_next_fluid):
                # One heading spans a liquid and a vapour column, or those of several fluids.
                parts = [p or ("" if is_side(q) else q) for p, q in zip(parts, left, strict=True)]
            left = parts
            if parts := [part for part in parts if part not in ("", "-", "[-]")]:
                self.parts[index] = parts
        self.titles = {index: " ".join(parts) for index, parts in self.parts.items()}
        self.choices = {
            i: name for name in sorted(chosen, key=str.isdecimal) for i in self._at(name)
        }
        """The name by which ``--column`` calls it. A number overrules a heading."""
        self.readings = {index: chosen[name] for index, name in self.choices.items()}

    def _at(self, name: str) -> list[int]:
        if name.isdecimal() and 0 < int(name) <= limits.MAX_COLUMNS:
            return [int(name) - 1]
        return [i for i, title in self.titles.items() if plain(title) == name] or [
            index
            for index, (first, *rest) in self.parts.items()
            if name in (*spellings(self.titles[index]), *map(plain, rest))
            or name in (plain(first), plain(f"{first} [{' '.join(rest).strip('[]')}]"))
        ]

    def place(self, index: int) -> str:
        return column_place(index, self.titles.get(index, ""))

    def option(self, index: int, reading: str) -> str:
        """By its heading, if that can be typed and means no other column."""
        title = self.titles.get(index, "")
        is_typable = title.isprintable() and len(title) <= 60 and self._at(plain(title)) == [index]
        text = f"{title if is_typable else index + 1}={reading}"
        quoted = shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
        return f"--column {quoted}"
