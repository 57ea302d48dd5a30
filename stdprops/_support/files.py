"""Writing files so that a failure never costs the user what was there."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from stdprops.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file at `path` with `content` (text as UTF-8), wholly or not at all."""
    data = content.encode() if isinstance(content, str) else content
    try:
        target = Path(path)
        if target.exists() and not target.is_file():
            # A pipe or a device must be written to, not replaced; a folder fails here.
            target.write_bytes(data)
        elif target.exists() and not os.access(target, os.W_OK):
            # Replacing asks only the folder's permission.
            raise PermissionError("the file is read-only")
        else:
            _replace(Path(os.path.realpath(target)), data)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {os.fspath(path)!r}: {cause}") from error


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".stdprops-{os.urandom(16).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
