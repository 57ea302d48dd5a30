"""Numbers as people write them, and the digits to which a column is rounded."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.errors import InputError

UNCALCULATED = "=uncalculated"
"""Stands for a formula with which no value was saved."""

_PLAIN = re.compile(r"[0-9eE+\-., \n]*")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:(,)\d{3}(?:,\d{3})*\.|(\.)\d{3}(?:\.\d{3})*,)\d*")
_GROUP_SPACE = re.compile(r"(?<=\d)[\s'\N{RIGHT SINGLE QUOTATION MARK}](?=\d)")
_MINUS = re.compile(r"(?:^|(?<=e))[-\N{MINUS SIGN}\N{EN DASH}] ?")
_NO_VALUE = frozenset(
    {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "nan", "-nan", "inf", "-inf", "infinity"}
    | {"na", "n/a", "null", "none", "#n/a", "#value!", "#num!", "#div/0!"}
)
_EITHER_WAY = {mark: rf"[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}} *$" for mark in ".,"}
_DOUBTFUL = {mark: re.compile(rf"^ *{form}", re.M) for mark, form in _EITHER_WAY.items()}
_DECIMAL = {
    mark: re.compile(rf"^(?! *{form})[^\n{mark}]*[{mark}]", re.M)
    for mark, form in _EITHER_WAY.items()
}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_MOST_DIGITS = 12


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(_normalised(cell)) is not None


def as_text(value: object) -> str:
    """A workbook's cell. The exponent shows that the point in 1.234 is no thousands separator."""
    if isinstance(value, float):
        return repr(value) if "e" in repr(value) else f"{value!r}e0"
    return "" if value is None else str(value)


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark of most of the numbers in which it cannot separate thousands."""
    text = "\n".join(filter(_NUMBER.fullmatch, cells))
    return max(".,", key=lambda mark: len(_DECIMAL[mark].findall(text)))


def fault(cell: str, mark: str) -> str:
    """Why a cell gives no number in a file of this decimal mark. It is empty if it does."""
    other = "." if mark == "," else ","
    if cell == UNCALCULATED:
        return "its formula has no saved value; recalculate and save the workbook"
    if not is_number(cell):
        return f"{cell[:40]!r} is not a number" if cell else "it is empty"
    if _DOUBTFUL[other].match(cell):
        return f"{cell!r} may mean {cell.replace(other, '')} or {cell.replace(other, '.')}"
    return ""


def _normalised(cell: str) -> str:
    text = cell.translate(_FULL_WIDTH).strip().lower()
    text = _MINUS.sub("-", _GROUP_SPACE.sub("", text))
    if grouped := _GROUPED.fullmatch(text):
        return text.replace(grouped[1] or grouped[2], "") + "e0"
    # Fortran marks the exponent with a D.
    return text.replace("d", "e") if text not in _NO_VALUE else text


class NumberReader:
    """Reads the numbers of one sheet, whose other cells show what the comma in 1,234 means."""

    def __init__(self) -> None:
        self._decimal_marks: set[str] = set()
        self._doubts: dict[str, tuple[str, str]] = {}

    def read(self, cells: Sequence[str], place: Callable[[int], str]) -> FloatArray:
        """The values of some cells, with NaN for none. `place` names a cell by its index."""
        text = "\n".join(cells)
        if _PLAIN.fullmatch(text) and text.count("\n") == len(cells) - 1:
            with suppress(ValueError):
                return self._convert(text, place)
        cleaned = [_normalised(cell) for cell in cells]
        for index, cell in enumerate(cleaned):
            if cell in _NO_VALUE:
                cleaned[index] = ""
            elif not _NUMBER.fullmatch(cell):
                cause = f"{place(index)}: {fault(cells[index], '.')}"
                advice = "; write the number alone, or leave the cell empty"
                raise InputError(cause if cells[index] == UNCALCULATED else cause + advice)
        return self._convert("\n".join(cleaned), place)

    def _convert(self, text: str, place: Callable[[int], str]) -> FloatArray:
        cells = text.replace(",", ".").split("\n")
        values = np.array([float(cell) if cell else math.nan for cell in cells])
        for mark in (mark for mark in ".," if mark in text):
            if mark not in self._decimal_marks and _DECIMAL[mark].search(text):
                self._decimal_marks.add(mark)
            if mark not in self._doubts and (found := _DOUBTFUL[mark].search(text)):
                self._doubts[mark] = (place(text.count("\n", 0, found.start())), found[0].strip())
        return np.where(np.isfinite(values), values, np.nan)

    def require_no_doubt(self) -> None:
        """Refuse a 1,234 or 1.234 that the sheet as a whole does not explain."""
        explained = {",": self._decimal_marks == {","}, ".": "," not in self._decimal_marks}
        for mark in (mark for mark in ",." if mark in self._doubts and not explained[mark]):
            place, cell = self._doubts[mark]
            cause = fault(cell, "." if mark == "," else ",")
            raise InputError(f"{place}: {cause}; use one decimal mark and no thousands separator")


def significant_digits(values: FloatArray) -> FloatArray:
    """How many digits each finite value needs, without trailing zeros."""
    mantissas = np.abs(values) / 10.0 ** _exponents(values)
    digits = np.full(len(values), float(_MOST_DIGITS))
    for count in range(_MOST_DIGITS - 1, 0, -1):
        digits[np.abs(np.round(mantissas, count - 1) - mantissas) < 1e-13] = count
    return digits


def last_digit(values: FloatArray) -> FloatArray:
    """One unit of each value's last digit.

    Spreadsheets drop trailing zeros, so 200 is taken to have as many decimals as the values of
    its own power of ten and above.
    """
    is_shown = np.isfinite(values) & (values != 0)
    shown = values[is_shown]
    if not shown.size:
        return np.zeros_like(values)
    digits = significant_digits(shown)
    exponents, decade, counts = np.unique(
        _exponents(shown), return_inverse=True, return_counts=True
    )
    most = np.zeros(len(exponents))
    np.maximum.at(most, decade, digits)
    # One or two values may end in zeros by chance.
    most = np.where(counts > 2, most, np.maximum(most, np.r_[0, most[:-1]]))
    places = np.minimum.accumulate(np.minimum(exponents - most + 1, 0)[::-1])[::-1]
    steps = np.full(len(values), 10.0 ** places[0])
    steps[is_shown] = 10.0 ** places[decade]
    return steps


def _exponents(values: FloatArray) -> FloatArray:
    return np.asarray(np.floor(np.log10(np.clip(np.abs(values), 1e-300, None))))
