"""The exceptions and warnings that stdprops raises. Every exception is a ``ValueError``."""

from collections.abc import Iterable
from enum import StrEnum

from stdprops._message import Limit, Message, message_of

_LEAST_LIKENESS = 0.75
_MOST_LISTED = 12


class Cause(StrEnum):
    """Why there is no value, or a doubtful one."""

    OTHER = "other"
    INVALID_INPUT = "invalid_input"
    UNSUPPORTED = "unsupported"
    UNKNOWN_NAME = "unknown_name"
    OUT_OF_RANGE = "out_of_range"
    BELOW_RANGE = "below_range"
    ABOVE_RANGE = "above_range"
    NO_SATURATION = "no_saturation"
    ON_SATURATION_LINE = "on_saturation_line"
    SEVERAL_STATES = "several_states"
    SOLID = "solid"
    TWO_LIQUIDS = "two_liquids"
    UNSTABLE = "unstable"
    NOT_IN_IMPOSED_PHASE = "not_in_imposed_phase"
    NOT_CONVERGED = "not_converged"
    UNDEFINED = "undefined"
    ESTIMATE = "estimate"


class _Problem(Exception):
    cause: Cause = Cause.OTHER
    quantity: str | None = None
    """The key of the quantity that has passed a limit, such as ``T``."""
    limit: float | None = None
    """That limit, in SI units."""

    def __init__(
        self,
        *args: object,
        cause: Cause | None = None,
        quantity: str | None = None,
        limit: float | None = None,
    ) -> None:
        super().__init__(*args)
        if cause is not None:
            self.cause = cause
        if quantity is None and isinstance(message := message_of(self), Message):
            for each in message.measures():
                if isinstance(each, Limit):
                    quantity, limit = each.key, each.value
                    break
        self.quantity, self.limit = quantity, limit


class StdpropsError(_Problem, ValueError):
    """The base of all our errors."""


class InputError(StdpropsError):
    """The call itself is wrong: a malformed string, a value that is no number, a bad file."""

    cause = Cause.INVALID_INPUT


class UnsupportedError(StdpropsError):
    """The backend does not offer this fluid, output or input pair at any state."""

    cause = Cause.UNSUPPORTED


class UnknownNameError(UnsupportedError):
    """No fluid, key or backend has this name."""

    cause = Cause.UNKNOWN_NAME


class StateError(StdpropsError):
    """The inputs fix no state that the model can vouch for."""


class RangeError(StateError):
    """The state lies outside the range in which the model may be used."""

    cause = Cause.OUT_OF_RANGE


class AmbiguousStateError(StateError):
    """More than one state has these inputs."""

    cause = Cause.SEVERAL_STATES


class UndefinedPropertyError(StateError):
    """The state exists, but the property has no value there."""

    cause = Cause.UNDEFINED


class StdpropsWarning(_Problem, UserWarning):
    """The base of all our warnings."""


class RangeWarning(StdpropsWarning):
    """A value is extrapolated past the stated range."""

    cause = Cause.OUT_OF_RANGE


class AmbiguousStateWarning(StdpropsWarning):
    """Another state has the same inputs, as by T and H, or in water near its density maximum."""

    cause = Cause.SEVERAL_STATES


class EstimateWarning(StdpropsWarning):
    """A value or a binary pair is an estimate, or a transport model stands in for the first."""

    cause = Cause.ESTIMATE


class FailedStatesWarning(StdpropsWarning):
    """Some elements of an array have no value."""


class PluginWarning(StdpropsWarning):
    """A plug-in could not be loaded."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> UnknownNameError:
    """An error for a misspelt `name` that suggests one of `known` that is near, or lists a few."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in reversed(list(known))}
    typed = name[:80].lower()
    longer = [each for each in spellings if len(typed) > 2 and each.startswith(typed)]
    nearest = get_close_matches(typed, spellings, n=1, cutoff=_LEAST_LIKENESS)
    advice = ""
    if nearest := nearest or sorted(longer, key=len):
        advice = f"; the nearest is {spellings[nearest[0]]!r}"
    elif 0 < len(spellings) <= _MOST_LISTED:
        advice = f"; choose from {', '.join(reversed(spellings.values()))}"
    return UnknownNameError(f"unknown {kind} {name[:80]!r}{advice}")
