"""How large a user's table may be. docs/tables.md states the same figures."""

from stdprops.errors import InputError

MAX_FILE_BYTES = 300_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_LINE_CHARACTERS = 100_000
MAX_COLUMNS = 200
MAX_TABLES = 500
HEADER_WITHIN_ROWS = 100


def require_few_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise InputError(f"it has more than {MAX_ROWS} rows; certify it in parts")
