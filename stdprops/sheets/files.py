"""Any CSV, TSV or xlsx file as sheets of cells."""

from collections.abc import Iterator
from pathlib import Path

from stdprops.errors import InputError
from stdprops.sheets import limits
from stdprops.sheets.columns import Row
from stdprops.sheets.delimited import text_rows
from stdprops.sheets.workbooks import workbook_sheets


def file_sheets(path: Path) -> Iterator[tuple[str, Iterator[Row]]]:
    """The name and the rows of each sheet. A text file is one sheet without a name."""
    if not path.is_file():
        raise InputError("it is not a file" if path.exists() else "there is no such file")
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise InputError(f"it is over {limits.MAX_FILE_BYTES / 1e6:g} MB; certify it in parts")
    with path.open("rb") as file:
        is_workbook = file.read(4) == b"PK\x03\x04"
    return workbook_sheets(path) if is_workbook else iter([("", text_rows(path))])
