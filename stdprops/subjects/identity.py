"""Whose values a report is about."""

import hashlib
import inspect
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Subject:
    """The implementation that was judged."""

    name: str
    description: str
    version: str
    kind: str = "backend"
    """``backend``, ``command``, ``library``, ``function`` or ``table``."""
    sha256: str | None = None
    """The checksum of the file that was judged."""
    product: str = ""
    """The name under which it is declared."""
    maker: str = ""


def checksum(path: str | None) -> str | None:
    """The SHA-256 of a file, if there is one that can be read."""
    with suppress(OSError), open(path or "", "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def of_function(function: Callable[..., Any]) -> Subject:
    module, path = str(getattr(function, "__module__", None) or ""), None
    with suppress(TypeError, OSError):
        path = inspect.getfile(sys.modules.get(module, function))
    is_named = module and module != "__main__"
    place = module if is_named else os.path.basename(path or "")
    return Subject(
        str(getattr(function, "__name__", type(function).__name__)),
        f"a Python function in {place}" if place else "a Python function",
        str(getattr(sys.modules.get(module.partition(".")[0]), "__version__", "")),
        "function",
        checksum(path),
    )
