"""Refrigerant properties as the standards specify them, through CoolProp's calls."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from stdprops.errors import (
    AmbiguousStateError,
    FailedStatesWarning,
    InputError,
    PluginWarning,
    RangeError,
    RangeWarning,
    StateError,
    StdpropsError,
    StdpropsWarning,
    UndefinedPropertyError,
    UnknownNameError,
    UnsupportedError,
)
from stdprops.interface.props import PhaseSI, Props1SI, PropsSI

if TYPE_CHECKING:
    from stdprops.conformance import certify

__version__ = "0.1.0"

__all__ = [
    "AmbiguousStateError",
    "FailedStatesWarning",
    "InputError",
    "PhaseSI",
    "PluginWarning",
    "Props1SI",
    "PropsSI",
    "RangeError",
    "RangeWarning",
    "StateError",
    "StdpropsError",
    "StdpropsWarning",
    "UndefinedPropertyError",
    "UnknownNameError",
    "UnsupportedError",
    "certify",
]

# Names that a script asking for properties should not wait for, and their modules.
_ON_FIRST_USE = {
    "certify": "stdprops.conformance",
}


def __getattr__(name: str) -> Any:
    if name in _ON_FIRST_USE:
        return getattr(import_module(_ON_FIRST_USE[name]), name)
    raise AttributeError(f"module 'stdprops' has no attribute {name!r}")
