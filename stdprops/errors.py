"""The exceptions and warnings that stdprops raises. Every exception is a ``ValueError``."""

from collections.abc import Iterable


class StdpropsError(ValueError):
    """The base of all our errors."""


class InputError(StdpropsError):
    """The call itself is wrong: a malformed string, a value that is no number, a bad file."""


class UnsupportedError(StdpropsError):
    """The backend does not offer this fluid, output or input pair at any state."""


class UnknownNameError(UnsupportedError):
    """No fluid, key or backend has this name."""


class StateError(StdpropsError):
    """The inputs fix no state that the model can vouch for."""


class RangeError(StateError):
    """The state lies outside the range in which the model may be used."""


class AmbiguousStateError(StateError):
    """More than one state has these inputs."""


class UndefinedPropertyError(StateError):
    """The state exists, but the property has no value there."""


class StdpropsWarning(UserWarning):
    """The base of all our warnings."""


class RangeWarning(StdpropsWarning):
    """A value is extrapolated past the stated range."""


class EstimateWarning(StdpropsWarning):
    """A transport property is an estimate, or comes from a model that stands in for the first."""


class FailedStatesWarning(StdpropsWarning):
    """Some elements of an array have no value."""


class PluginWarning(StdpropsWarning):
    """A plug-in could not be loaded."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> UnknownNameError:
    """An error for a misspelt `name` that suggests the nearest of `known`."""
    from difflib import get_close_matches

    spellings = {candidate.lower(): candidate for candidate in reversed(list(known))}
    nearest = get_close_matches(name[:80].lower(), spellings, n=1, cutoff=0.0)
    advice = f"; the nearest is {spellings[nearest[0]]!r}" if nearest else ""
    return UnknownNameError(f"unknown {kind} {name[:80]!r}{advice}")
