"""Text files as rows of cells, whatever their encoding and delimiter."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TextIO

from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.columns import Row, header_score
from stdprops.sheets.matrix import find_matrix

_SAMPLE_BYTES = 65536
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp932", "gbk", "cp949", "cp950")
_UNIT_SIGNS = ("°C", "°F", "°R", "°c", "°f", "℃", "m³", "M³", "t³", "g·", "b·")
_DELIMITERS = "\t;,|"


def text_rows(path: Path) -> Iterator[Row]:
    """Every row, numbered as a spreadsheet would show it."""
    with path.open("rb") as raw:
        encoding = _encoding(raw.read(_SAMPLE_BYTES))
        raw.seek(0)
        feeds = returns = 0
        while block := raw.read(1 << 22):
            feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
            limits.require_few_rows(feeds or returns)
    # A character that cannot be decoded is harmless in a title and is reported in a cell.
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        start = list(islice(_lines(file), limits.HEADER_WITHIN_ROWS))
        delimiter = max(_DELIMITERS, key=lambda mark: _fitness(start, mark))
        file.seek(0)
        if headings := _lookup_headings(start):
            yield len(headings) + 1, headings
            lines = islice(enumerate(_lines(file), 1), len(headings) + 1, None)
            yield from ((number, line.split()) for number, line in lines)
            return
        if max(map(header_score, _aligned(start)), default=0) > _fitness(start, delimiter)[0] and (
            not any(mark in line for line in start[-3:] for mark in _DELIMITERS)
        ):
            yield from enumerate(_aligned(_lines(file)), 1)
            return
        number = 0
        reader = csv.reader(_lines(file), delimiter=delimiter, skipinitialspace=True)
        try:
            for number, cells in enumerate(reader, 1):
                yield number, cells
        except csv.Error as error:
            raise InputError(f"row {number + 1}: {error}; close its quotation mark") from error


def _lines(file: TextIO) -> Iterator[str]:
    while line := file.readline(limits.MAX_LINE_CHARACTERS + 1):
        if len(line) > limits.MAX_LINE_CHARACTERS:
            raise InputError(f"a line has more than {limits.MAX_LINE_CHARACTERS} characters")
        yield line


def _lookup_headings(lines: list[str]) -> list[str]:
    """EES saves a table as its size, a line such as ``A3 T [C]`` for each column, and the rows."""
    size = re.fullmatch(r"\s*-?\d+\s+-(\d{1,2})\s*", lines[0]) if lines else None
    count = int(size[1]) if size else 0
    found = [re.fullmatch(r"\s*[A-Z]\d (.+)", line.rstrip()) for line in lines[1 : 1 + count]]
    return [match[1] for match in found if match] if all(found) else []


def _aligned(lines: Iterable[str]) -> Iterator[list[str]]:
    """Columns lined up with spaces. One space parts two numbers, but not two words."""
    for line in map(str.strip, lines):
        if re.fullmatch(r"[^\s\[(]+[\[(]\S+( [^\s\[(]+[\[(]\S+)+", line[:1000]):  # T[C] p[bar]
            yield line.split()
        else:
            yield re.split(r"\s{2,}|(?<=\d) (?=[-\d])", line)


def _fitness(lines: list[str], delimiter: str) -> tuple[int, int]:
    """The best header that a delimiter gives, and then the number of lines that it splits."""
    rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
    scores = [header_score(row) for row in rows if len(row) > 1]
    if matrix := find_matrix(list(enumerate(rows, 1))):
        scores.append(3 * (1 + len(matrix.levels)))  # as so many headings with units
    return max(scores, default=0), sum(len(row) > 1 for row in rows)


def _encoding(sample: bytes) -> str:
    for mark, name in _MARKS:
        if sample.startswith(mark):
            return name
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    if even or odd:
        raise InputError("it is neither text nor an xlsx workbook; save it as CSV or xlsx")
    with suppress(UnicodeDecodeError):
        codecs.getincrementaldecoder("utf-8")().decode(sample)
        return "utf-8"
    if any(sign.encode() in sample for sign in _UNIT_SIGNS):
        return "utf-8"  # with a stray byte
    # Digits and names are the same in all code pages, so only the signs in units tell them apart.
    return max(
        _CODE_PAGES, key=lambda page: sum(map(sample.decode(page, "replace").count, _UNIT_SIGNS))
    )
