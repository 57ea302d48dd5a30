"""Whose values a report is about."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Subject:
    """The implementation that was judged."""

    name: str
    description: str
    version: str
    kind: str = "backend"
    """``backend``, ``function`` or ``table``."""
    sha256: str | None = None
    """The checksum of a user's table."""
    product: str = ""
    """The name under which it is declared."""
    maker: str = ""
