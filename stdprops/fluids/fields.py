"""The fields of a definition file, each checked as it is taken."""

import codecs
from collections.abc import Callable
from pathlib import Path
from typing import Any

from stdprops._support.toml import parse_toml
from stdprops.errors import InputError

MAX_BYTES = 256 * 1024
MAX_ROWS = 256
MAX_TEXT = 500
# Far past any published coefficient, and far enough from overflow.
LARGEST = 1e30

Rows = tuple[tuple[float, ...], ...]


class Fields:
    """One TOML table. Every error names the file and the field."""

    def __init__(
        self, path: Path, table: dict[str, Any], prefix: str = "", version: int = 1
    ) -> None:
        self._path, self._table, self._prefix = path, table, prefix
        self.version = version

    def __contains__(self, field: str) -> bool:
        return field in self._table

    def error(self, field: str, cause: str) -> InputError:
        return InputError(f"{self._path}: {self._prefix}{field}: {cause}")

    def allow(self, names: str, in_format_2: str = "") -> "Fields":
        known = [*names.split(), *in_format_2.split()]
        for field in self._table:
            if self.version < 2 and field in in_format_2.split():
                raise self.error(field, "needs format = 2")
            if field not in known:
                from difflib import get_close_matches

                near = get_close_matches(field[:80], known, n=1)
                advice = f"the nearest is {near[0]}" if near else f"known: {', '.join(known)}"
                raise self.error(repr(field[:80])[1:-1], f"unknown field; {advice}")
        return self

    def raw(self, field: str) -> Any:
        if field not in self._table:
            raise self.error(field, "is missing")
        return self._table[field]

    def table(self, field: str, names: str, in_format_2: str = "") -> "Fields":
        if not isinstance(value := self.raw(field), dict):
            raise self.error(field, f"must be a table, written [{field}]")
        prefix = f"{self._prefix}{field}."
        return Fields(self._path, value, prefix, self.version).allow(names, in_format_2)

    def tables(self, field: str, names: str, most: int) -> list["Fields"]:
        """Tables written [[field]], which may be left out."""
        found = self._table.get(field, [])
        if not (isinstance(found, list) and all(isinstance(each, dict) for each in found)):
            raise self.error(field, f"must be tables, each written [[{field}]]")
        if len(found) > most:
            raise self.error(field, f"has more than {most} tables")
        return [
            Fields(self._path, each, f"{self._prefix}{field} {number}.", self.version).allow(names)
            for number, each in enumerate(found, 1)
        ]

    def _number(self, place: str, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise self.error(place, f"must be a number, not {value!r:.60}")
        if not abs(value) <= LARGEST:
            raise self.error(place, f"must be finite and at most {LARGEST:g} in size")
        return float(value)

    def _text(self, place: str, value: object) -> str:
        if not isinstance(value, str):
            raise self.error(place, "must be text in quotes")
        text = " ".join(value.split())
        if not (0 < len(text) <= MAX_TEXT and text.isprintable()):
            raise self.error(place, f"must have 1 to {MAX_TEXT} printable characters")
        return text

    def _items(self, place: str, value: object) -> list[Any]:
        if not isinstance(value, list):
            raise self.error(place, "must be a list in square brackets")
        if len(value) > MAX_ROWS:
            raise self.error(place, f"has more than {MAX_ROWS} entries")
        return value

    def number(self, field: str) -> float:
        return self._number(field, self.raw(field))

    def positive(self, field: str) -> float:
        if (value := self.number(field)) < 1 / LARGEST:
            raise self.error(field, f"must be positive, not {value:g}")
        return value

    def text(self, field: str) -> str:
        return self._text(field, self.raw(field))

    def texts(self, field: str) -> tuple[str, ...]:
        return tuple(self._text(field, item) for item in self._items(field, self.raw(field)))

    def numbers(self, field: str) -> tuple[float, ...]:
        return tuple(self._number(field, item) for item in self._items(field, self.raw(field)))

    def rows(self, field: str, columns: str) -> Rows:
        """A list of rows, which may be left out."""
        names, rows = columns.split(), []
        for index, row in enumerate(self._items(field, self._table.get(field, [])), 1):
            place = f"{field}, row {index}"
            if len(self._items(place, row)) != len(names):
                cause = f"needs {len(names)} numbers ({', '.join(names)}), not {len(row)}"
                raise self.error(place, cause)
            cells = zip(names, row, strict=True)
            rows.append(tuple(self._number(f"{place}, {name}", cell) for name, cell in cells))
        return tuple(rows)

    def require(self, field: str, verdicts: list[bool], cause: str) -> None:
        """Refuse the first row whose verdict is false."""
        if not all(verdicts):
            raise self.error(f"{field}, row {verdicts.index(False) + 1}", cause)


def read_fields(path: Path, part: Callable[[str], str] = str) -> Fields:
    """`part` picks what to parse from the file's text."""
    try:
        if not path.is_file():
            raise InputError(f"{path}: no such file")
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: is larger than {MAX_BYTES // 1024} KiB")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
        return Fields(path, parse_toml(part(text.replace("\r\n", "\n").replace("\r", "\n"))))
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: byte {error.start} is not UTF-8; save it as UTF-8") from None
    except ValueError as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from None
