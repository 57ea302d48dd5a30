"""Writing files so that a failure never costs the user what was there."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from stdprops.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file at `path` with `content` (text as UTF-8), wholly or not at all."""
    with _replacing(path, content):
        pass


def write_together(files: Mapping[Path, str | bytes]) -> None:
    """Replace files that belong together, such as a source and its header, only if all can be."""
    with ExitStack() as drafts:
        for path, content in files.items():
            drafts.enter_context(_replacing(path, content))


@contextmanager
def _replacing(path: str | os.PathLike[str], content: str | bytes) -> Iterator[None]:
    """Write a draft on entry, and put it in the file's place on a clean exit."""
    data = content.encode() if isinstance(content, str) else content
    try:
        target = Path(path)
        if target.exists() and not target.is_file():
            # A pipe or a device must be written to, not replaced; a folder fails here.
            target.write_bytes(data)
            yield
            return
        if target.exists() and not os.access(target, os.W_OK):
            # Replacing asks only the folder's permission.
            raise PermissionError("the file is read-only")
        target = Path(os.path.realpath(target))
        draft = target.with_name(f".stdprops-{os.urandom(16).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                shutil.copymode(target, draft)
            yield
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {os.fspath(path)!r}: {cause}") from error
