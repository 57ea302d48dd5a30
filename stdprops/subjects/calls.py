"""One call of ``PropsSI``, and what may come back."""

import math
from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple

PropsFunction = Callable[[str, str, float, str, float, str], Any]

# How a function says no. Any other exception is a fault in it.
_REFUSALS = (ValueError, LookupError, NotImplementedError)
_HOW_TO_REFUSE = "if this only declines the state, catch it and raise ValueError instead"
_LONGEST_QUOTATION = 300


class Call(NamedTuple):
    """The arguments of ``PropsSI``."""

    output: str
    first_key: str
    first: float
    second_key: str
    second: float
    fluid: str

    def __str__(self) -> str:
        """The line that a command reads, as in ``P T 273.15 Q 1 R32``."""
        first, second = (repr(value).removesuffix(".0") for value in (self.first, self.second))
        return f"{self.output} {self.first_key} {first} {self.second_key} {second} {self.fluid}"


class Why(StrEnum):
    NOT_OFFERED = "not offered"
    REFUSED = "refused"
    FAULT = "fault"
    """An exception, or an answer that is no finite number. The other answers stand."""
    BREAKDOWN = "breakdown"
    """A crash, a hang, or answers that cannot be matched with the calls."""
    NOT_ASKED = "not asked"
    """The call came after a breakdown."""


class NoValue(NamedTuple):
    why: Why
    reason: str


Reply = float | NoValue


def quoted(text: object) -> str:
    """A program's own words as one short line."""
    line = " ".join(str(text).split())
    return line if len(line) <= _LONGEST_QUOTATION else f"{line[:_LONGEST_QUOTATION]}..."


def named(error: BaseException) -> str:
    return f"{type(error).__name__}: {quoted(error)}"


def finite(value: float) -> Reply:
    return value if math.isfinite(value) else NoValue(Why.FAULT, f"the value is {value}")


def reply_of(function: PropsFunction, call: Call) -> Reply:
    try:
        value = function(*call)
    except _REFUSALS as error:
        return NoValue(Why.REFUSED, named(error))
    except (Exception, SystemExit) as error:
        return NoValue(Why.FAULT, f"{named(error)}; {_HOW_TO_REFUSE}")
    if value is None:
        return NoValue(Why.REFUSED, "the function returned None")
    try:
        return finite(float(value) if isinstance(value, float) else _only_number(value))
    except Exception:
        return NoValue(Why.FAULT, f"the function returned {quoted(repr(value))}, not one number")


def _only_number(value: Any) -> float:
    """Some libraries answer one state with an array of one element."""
    import numpy as np

    (number,) = np.ma.ravel(value).tolist()
    return float(number)
