"""Any CSV, TSV or xlsx file as sheets of cells."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.delimited import text_rows
from stdprops.sheets.numbers import UNCALCULATED

Rows = Iterator[tuple[int, list[Any]]]


def file_sheets(path: Path, most_bytes: int) -> Iterator[tuple[str, Rows]]:
    """The name and the rows of each sheet. A text file is one sheet without a name.

    A workbook's cell keeps its type, and a formula gives the value saved with it.
    """
    if not path.is_file():
        raise InputError("it is not a file" if path.exists() else "there is no such file")
    if path.stat().st_size > most_bytes:
        raise InputError(f"it is over {most_bytes / 1e6:g} MB; split it")
    with path.open("rb") as file:
        if file.read(4) != b"PK\x03\x04":
            yield "", text_rows(path.read_bytes())
            return
        from openpyxl import load_workbook

        with _damage_reported(), warnings.catch_warnings(action="ignore", category=UserWarning):
            # zipfile never unpacks more of a member than its stated size.
            size = sum(member.file_size for member in zipfile.ZipFile(file).infolist())
            if size > (most := limits.MAX_UNPACKED_BYTES):
                raise InputError(f"it unpacks to more than {most / 1e6:g} MB; save it as CSV")
            saved, written = (
                load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
                for data_only in (True, False)
            )
        for sheet in saved.worksheets:
            yield sheet.title, _rows(sheet, written[sheet.title])


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(f"it is no readable workbook ({error}); save it as xlsx or CSV") from error


def _rows(saved: Any, written: Any) -> Rows:
    # Some programs state a size that is too small, which would hide rows.
    saved.reset_dimensions()
    written.reset_dimensions()
    with _damage_reported():
        formulas = enumerate(written.iter_rows(), 1)
        for number, cells in enumerate(saved.iter_rows(), 1):
            limits.require_few_rows(number)
            values = [cell.value for cell in cells]
            if None in values:
                for index, cell in enumerate(next(row for at, row in formulas if at == number)):
                    # A formula that gave empty text has the type of text.
                    if (cell.data_type, cells[index].data_type, values[index]) == ("f", "n", None):
                        values[index] = UNCALCULATED
            yield number, values
