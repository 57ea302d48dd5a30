"""An xlsx workbook of live formulas, which needs no macro, add-in or recent function."""

import io
import zipfile
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from stdprops.generation.description import (
    Call,
    Chebyshev,
    Function,
    Let,
    Listing,
    Parameter,
    Require,
)
from stdprops.generation.printers.text import Notation

FIRST_ROW = 4
_ROWS = 20
_SOURCE = "Source"
# The earliest that a zip file can hold. With the true time, no two runs would give the same bytes.
_NO_TIME = datetime(1980, 1, 1)


def print_workbook(listing: Listing, name: str) -> dict[str, bytes]:
    from openpyxl import Workbook

    book = Workbook()
    book.active.title = "Properties"
    ranges = _fill_source(book.create_sheet(_SOURCE), listing)
    _fill_properties(book.active, listing, ranges)
    return {name: _without_times(book)}


def _append_text(sheet: Any, texts: Iterable[str], is_bold: bool = False) -> None:
    from openpyxl.styles import Font

    sheet.append(list(texts))
    for cell in sheet[sheet.max_row]:
        if cell.value is not None:
            cell.data_type, cell.font = "s", Font(name="Calibri", size=11, bold=is_bold)


def _fill_source(sheet: Any, listing: Listing) -> dict[Function, tuple[int, int]]:
    """Gives the first and the last row of each function's coefficients."""
    from openpyxl.styles import Alignment

    outside = ("Outside the range", "A formula gives #N/A.")
    for heading, text in (*listing.preamble, outside, *listing.catalogue()):
        _append_text(sheet, (heading, text))
        row = sheet.max_row
        sheet.merge_cells(f"B{row}:E{row}")
        sheet.row_dimensions[row].height = 15 * (1 + len(text) // 95)
        for cell in sheet[row][:2]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    _append_text(
        sheet, ["Coefficients", "A series is the sum of c cos(i arccos x) cos(j arccos y)."], True
    )
    _append_text(sheet, ("Function", "c", "i", "j"), True)
    ranges = {}
    for function in listing.functions:
        for step in function.steps:
            if isinstance(step, Chebyshev):
                first = sheet.max_row + 1
                for j, coefficients in enumerate(step.rows):
                    for i, c in enumerate(coefficients):
                        sheet.append([listing.identifier(function), c, i, j])
                ranges[function] = first, sheet.max_row
    for letter, width in zip("ABCDE", (42, 18, 6, 6, 70), strict=True):
        sheet.column_dimensions[letter].width = width
    return ranges


def _fill_properties(
    sheet: Any, listing: Listing, ranges: Mapping[Function, tuple[int, int]]
) -> None:
    from openpyxl.styles import Alignment, PatternFill
    from openpyxl.utils import get_column_letter

    inputs = list(dict.fromkeys(each for f in listing.functions for each in f.parameters))
    functions = sorted(listing.functions, key=lambda function: not function.is_public)
    columns: list[Parameter | Function] = [*inputs, *functions]
    letters = {each.name: get_column_letter(number) for number, each in enumerate(columns, 1)}
    _append_text(sheet, [f"Properties of {dict(listing.preamble)['Fluid']}"], True)
    guide = "Type into the shaded columns, and fill the others down. #N/A is outside the range."
    _append_text(sheet, [f"{guide} The sheet {_SOURCE} has the ranges, errors and sources."])
    _append_text(sheet, (f"{each.name} [{each.unit.text}]" for each in columns), True)
    for row in range(FIRST_ROW, FIRST_ROW + _ROWS):
        cells = {name: f"${letter}{row}" for name, letter in letters.items()}
        for typed in inputs:
            sheet[f"{letters[typed.name]}{row}"].fill = PatternFill("solid", fgColor="FFF2CC")
        for function in functions:
            cell = sheet[f"{letters[function.name]}{row}"]
            cell.value = _formula(function, cells, ranges.get(function, (0, 0)))
            # The others vary too much in size for a fixed number of places.
            cell.number_format = "0.00" if function.unit.key == "T" else "General"
    for name, value in listing.example.items():
        sheet[f"{letters[name]}{FIRST_ROW}"] = value
    for each, heading in zip(columns, sheet[FIRST_ROW - 1], strict=True):
        heading.alignment = Alignment(wrap_text=True, horizontal="right")
        column = sheet.column_dimensions[letters[each.name]]
        column.width = max(len(each.name), len(each.unit.text) + 2, 10) + 2
        column.hidden = isinstance(each, Function) and not each.is_public
    sheet.row_dimensions[FIRST_ROW - 1].height = 30
    sheet.freeze_panes = f"A{FIRST_ROW}"


def _formula(function: Function, cells: Mapping[str, str], rows: tuple[int, int]) -> str:
    """Each step is written out where it is used, as only the newest spreadsheets can name one."""
    names = {each.name: cells[each.name] for each in function.parameters}
    given, count, conditions = ",".join(names.values()), len(names), []
    functions = {"log": "LN", "exp": "EXP", "sqrt": "SQRT"}
    notation = Notation(lambda value: f"{value:.15G}", names.__getitem__, functions, "")
    c, i, j = (f"{_SOURCE}!${letter}${rows[0]}:${letter}${rows[1]}" for letter in "BCD")
    for step in function.steps:
        match step:
            case Require(name, low, high):
                conditions += [
                    f"{names[name]}>={notation(low)}",
                    f"{names[name]}<={notation(high)}",
                ]
            case Call(name, other, _):
                names[name] = cells[other.name]
            case Let(name, value, _):
                names[name] = f"({notation(value)})"
            case Chebyshev(name, _, x, y):
                across = f",COS({j}*ACOS{names[y]})" if y else ""
                names[name] = f"SUMPRODUCT({c},COS({i}*ACOS{names[x]}){across})"
    result = notation(function.value)
    if conditions:
        result = f"IF(AND({','.join(conditions)}),{result},NA())"
    # An empty cell would count as zero.
    return f'=IF(COUNT({given})={count},{result},IF(COUNTA({given})={count},NA(),""))'


def _without_times(book: Any) -> bytes:
    from openpyxl.writer.excel import ExcelWriter

    book.properties.created = book.properties.modified = _NO_TIME
    book.properties.creator = "stdprops"
    dated, timeless = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(timeless, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return timeless.getvalue()
