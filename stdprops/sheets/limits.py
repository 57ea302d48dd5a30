"""How large a user's table or log may be. The manual states the same figures."""

from stdprops.errors import InputError

MAX_FILE_BYTES = 300_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 2_000_000
MAX_LINE_CHARACTERS = 100_000
MAX_COLUMNS = 200
MAX_TABLES = 500
HEADER_WITHIN_ROWS = 100
MAX_LOG_BYTES = 50_000_000
MAX_LOG_ROWS = 500_000


def require_few_rows(count: int, most: int | None = None) -> None:
    if count > (most := most or MAX_ROWS):
        raise InputError(f"it has more than {most} rows; split it")
