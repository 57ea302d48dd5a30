"""The sheets of an xlsx workbook as rows of cells."""

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.columns import Row


def workbook_sheets(path: Path) -> Iterator[tuple[str, Iterator[Row]]]:
    """The name and the rows of each sheet. A formula gives the value that was saved with it."""
    for name, rows in workbook_values(path):
        yield name, ((number, list(map(_text, row))) for number, row in enumerate(rows, 1))


def workbook_values(path: Path) -> Iterator[tuple[str, Iterator[Sequence[Any]]]]:
    """The same, with each cell as the number, date or text that it is."""
    from openpyxl import load_workbook

    with _damage_reported(), zipfile.ZipFile(path) as archive:
        # zipfile never unpacks more of a member than its stated size.
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            megabytes = limits.MAX_UNPACKED_BYTES / 1e6
            raise InputError(f"it unpacks to more than {megabytes:g} MB; save it as CSV")
    with path.open("rb") as file:
        with _damage_reported(), warnings.catch_warnings(action="ignore", category=UserWarning):
            book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        for sheet in book.worksheets:
            yield sheet.title, _rows(sheet)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(f"it is no readable workbook ({error}); save it as xlsx or CSV") from error


def _rows(sheet: Any) -> Iterator[Sequence[Any]]:
    # Some programs state a size that is too small, which would hide rows.
    sheet.reset_dimensions()
    with _damage_reported():
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            limits.require_few_rows(number)
            yield values


def _text(value: object) -> str:
    if isinstance(value, float):
        # The exponent shows that the point in 1.234 is no thousands separator.
        return repr(value) if "e" in repr(value) else f"{value!r}e0"
    return "" if value is None else str(value)
