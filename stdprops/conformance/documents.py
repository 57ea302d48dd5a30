"""Reading a user's claim or report, whichever Unicode form an editor saved it in."""

import json
import os
from pathlib import Path

from stdprops.errors import InputError


def read_text(path: str | os.PathLike[str], limit: int) -> str:
    """The text of a file of at most `limit` bytes."""
    name = os.fspath(path)
    try:
        with Path(path).open("rb") as file:
            data = None if os.fstat(file.fileno()).st_size > limit else file.read(limit + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read {name!r}: {cause}") from error
    if data is None or len(data) > limit:
        raise InputError(f"{name!r} is larger than the limit of {limit:,} bytes")
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name!r}, line {line}: not Unicode text; save it as UTF-8") from error
