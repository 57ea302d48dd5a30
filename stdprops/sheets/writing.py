"""Writing CSV, TSV and xlsx files, wholly or not at all, in which text never becomes a formula."""

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path

import numpy as np

from stdprops._support.files import write_atomically
from stdprops.errors import InputError

Cell = str | float | None
"""None, NaN and infinity leave the cell empty."""

MAX_SHEET_ROWS = 1_048_576
_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")


class Numeral(str):
    """A number with the digits that its author wrote: a number in a workbook, unchanged in CSV."""


def keep_numbers(rows: Sequence[list[Cell]], mark: str) -> None:
    """Make numerals of the text in those columns that mostly hold numbers of this decimal mark."""
    # No leading zero, and few enough digits for a float: others are names, such as 007.
    form = re.compile(rf"-?(?:0|[1-9]\d{{0,14}})(?:[{mark}]\d+(?:[eE][-+]?\d{{1,2}})?)?", re.ASCII)
    for index in range(len(rows[0])):
        cells = [(row, text) for row in rows if (text := str(row[index] or "").strip())]
        numbers = [(row, text) for row, text in cells if form.fullmatch(text)]
        is_name = any(text[0] == "0" and text[1:].isdigit() for _, text in cells)
        for row, text in numbers if 2 * len(numbers) >= len(cells) and not is_name else ():
            row[index] = Numeral(text.replace(",", "."))


def write_table(
    path: str | os.PathLike[str], header: Sequence[Cell], rows: Iterable[Sequence[Cell]]
) -> None:
    """Write one table in the format that the end of `path` names."""
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        try:
            content = _workbook(header, rows)
        except Exception as error:  # openpyxl's temporary file fails with lxml's errors too
            raise InputError(f"cannot write {os.fspath(path)!r}: {error}") from error
        write_atomically(path, content)
    elif suffix in _DELIMITERS:
        text = delimited_text(header, rows, _DELIMITERS[suffix])
        # Without the mark, Excel reads UTF-8 as the local code page.
        write_atomically(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))
    else:
        raise InputError(f"cannot write {os.fspath(path)!r}: end the name in .csv, .tsv or .xlsx")


def delimited_text(
    header: Sequence[Cell], rows: Iterable[Sequence[Cell]], delimiter: str = ","
) -> str:
    """The table as CSV. Text that a spreadsheet would run gets a leading apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows(map(_in_csv, row) for row in chain([header], rows))
    return text.getvalue()


def _in_csv(cell: Cell) -> Cell:
    would_run = isinstance(cell, str) and _FORMULA_START.match(cell)
    return f"'{cell}" if would_run and not isinstance(cell, Numeral) else _finite(cell)


def _finite(cell: Cell) -> Cell:
    return None if isinstance(cell, float | np.floating) and not math.isfinite(cell) else cell


def _workbook(header: Sequence[Cell], rows: Iterable[Sequence[Cell]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    lines = [header, *rows]
    if len(lines) > MAX_SHEET_ROWS:
        raise InputError(f"a worksheet holds at most {MAX_SHEET_ROWS} rows; write CSV instead")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("table")
    sheet.freeze_panes = "A2"
    for number, title in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(number)].width = min(
            40, max(14, len(str(title)) + 2)
        )

    def as_text(text: str) -> object:
        if isinstance(text, Numeral) or not text:
            return float(text) if text else None
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text))
        cell.data_type = "s"
        return cell

    try:
        for row in lines:
            sheet.append([as_text(c) if isinstance(c, str) else _finite(c) for c in row])
    finally:
        # Left open after a failure, it would print a traceback when Python ends.
        with suppress(Exception):
            sheet.close()
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
