"""Text files as rows of cells, whatever their delimiter."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.header import Row, header_score
from stdprops.sheets.matrix import find_matrix
from stdprops.sheets.numbers import is_number

# Latin-1 stands for Windows-1252 where a file has one of the five bytes that it leaves undefined.
_ENCODINGS = ["utf_8", "cp1252", "latin_1"]
_UTF_16 = ["utf_16", "utf_16_le", "utf_16_be"]
_DELIMITERS = "\t;,|"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
# The opening of JSON, XML or HTML, or of an array in a program.
_CODE = re.compile(r"(?:\A|=|\w\()\s*[\[{]\s*(?:[\[{\"']|[-+.\deEf]+ ?,|\w+ ?:|/[/*])|\A\s*<[?!\w]")


def text_rows(content: bytes) -> Iterator[Row]:
    """Every row, numbered as a spreadsheet would show it."""
    from charset_normalizer import from_bytes

    limits.require_few_rows(content.count(b"\n") or content.count(b"\r"))
    # The library judges a sample as prose, and would take a table's sound UTF-8 for Windows-1252.
    # With a sample of one byte, the first encoding that fits wins. UTF-16's byte order needs more.
    encodings, sample = (_UTF_16, 4096) if b"\0" in content else (_ENCODINGS, 1)
    decoded = from_bytes(content, 1, sample, threshold=100, cp_isolation=encodings).best()
    if decoded is None:
        raise InputError("it is neither text nor an xlsx workbook; save it as UTF-8 CSV or xlsx")
    text = str(decoded).lstrip("\N{ZERO WIDTH NO-BREAK SPACE}")
    del content, decoded
    start = list(islice(_lines(text), limits.HEADER_WITHIN_ROWS))
    if _CODE.search("".join(start)) and not text[-100:].rstrip()[-1:].isdigit():
        raise InputError(
            "this format is not read: it looks like JSON, markup or a program's array; "
            "write the values as CSV, under a header such as 'T [°C],p [kPa]'"
        )
    fitness = {mark: _fitness(start, mark) for mark in _DELIMITERS}
    delimiter = max(fitness, key=fitness.__getitem__)
    if headings := _lookup_headings(start):
        yield len(headings) + 1, headings
        lines = islice(enumerate(_lines(text), 1), len(headings) + 1, None)
        yield from ((number, line.split()) for number, line in lines)
    elif _fitness(start, "") > fitness[delimiter] and not any(
        mark in line for line in start[-3:] for mark in _DELIMITERS
    ):
        yield from enumerate(_aligned(_lines(text)), 1)
    else:
        yield from _records(text, delimiter)


def _records(text: str, delimiter: str) -> Iterator[Row]:
    number, reader = 1, csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            for cell in cells if "\n" in (joined := "".join(cells)) or "\r" in joined else ():
                # A quoted cell may have several lines, but not all the fields of a row as well.
                fields = re.split(f"[{delimiter}\r\n]", cell)
                if cell.count(delimiter) >= max(len(cells) - 1, 1) and any(map(is_number, fields)):
                    raise csv.Error("a quoted cell runs on into the rows below")
            yield number, cells
            number += 1
    except csv.Error as error:
        raise InputError(f"row {number}: {error}; close or remove its quotation mark") from error


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > limits.MAX_LINE_CHARACTERS:
            raise InputError(f"a line has more than {limits.MAX_LINE_CHARACTERS} characters")
        yield line[0]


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


def _fitness(lines: list[str], mark: str) -> tuple[int, int]:
    """The best header that a delimiter or else alignment gives, and then the lines it splits."""
    split = (next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in lines)
    rows = list(split if mark else _aligned(lines))
    scores = [header_score(row) for row in rows if len(row) > 1]
    if matrix := find_matrix(list(enumerate(rows, 1))):
        scores.append(3 * (1 + len(matrix.levels)))  # as so many headings with units
    return max(scores, default=0), sum(len(row) > 1 for row in rows)
