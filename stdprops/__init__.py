"""Refrigerant properties as the standards specify them, through CoolProp's calls."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from stdprops.errors import (
    AmbiguousStateError,
    EstimateWarning,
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

if TYPE_CHECKING:
    from stdprops.backends.protocol import Status
    from stdprops.conformance import certify
    from stdprops.conformance.compare import compare
    from stdprops.dropin import replace_coolprop, restore_coolprop
    from stdprops.interface.envelope import phase_envelope
    from stdprops.interface.loading import load_fluid
    from stdprops.interface.lowlevel.state import AbstractState
    from stdprops.interface.props import PhaseSI, Props1SI, PropsSI
    from stdprops.interface.reference import set_reference_state
    from stdprops.interface.state import State, state
    from stdprops.interface.tolerances import composition_effect
    from stdprops.presentation.cycle import Cycle
    from stdprops.presentation.diagram import draw_diagram

__version__ = "0.1.0"

__all__ = [
    "AbstractState",
    "AmbiguousStateError",
    "Cycle",
    "EstimateWarning",
    "FailedStatesWarning",
    "InputError",
    "PhaseSI",
    "PluginWarning",
    "Props1SI",
    "PropsSI",
    "RangeError",
    "RangeWarning",
    "State",
    "StateError",
    "Status",
    "StdpropsError",
    "StdpropsWarning",
    "UndefinedPropertyError",
    "UnknownNameError",
    "UnsupportedError",
    "certify",
    "compare",
    "composition_effect",
    "draw_diagram",
    "load_fluid",
    "phase_envelope",
    "replace_coolprop",
    "restore_coolprop",
    "set_reference_state",
    "state",
]

# Public names and their modules. No script or command waits for one that it does not use.
_ON_FIRST_USE = {
    "Cycle": "stdprops.presentation.cycle",
    "PhaseSI": "stdprops.interface.props",
    "Props1SI": "stdprops.interface.props",
    "PropsSI": "stdprops.interface.props",
    "State": "stdprops.interface.state",
    "Status": "stdprops.backends.protocol",
    "certify": "stdprops.conformance",
    "compare": "stdprops.conformance.compare",
    "composition_effect": "stdprops.interface.tolerances",
    "draw_diagram": "stdprops.presentation.diagram",
    "load_fluid": "stdprops.interface.loading",
    "phase_envelope": "stdprops.interface.envelope",
    "replace_coolprop": "stdprops.dropin",
    "restore_coolprop": "stdprops.dropin",
    "set_reference_state": "stdprops.interface.reference",
    "state": "stdprops.interface.state",
}
# CoolProp's own functions, for what we do not cover.
_PASSED_ON = ("FluidsList", "HAPropsSI", "HAProps_Aux", "cair_sat", "get_BibTeXKey")


def _find(name: str) -> Any:
    if name in _ON_FIRST_USE:
        return getattr(import_module(_ON_FIRST_USE[name]), name)
    if name in _PASSED_ON:
        return getattr(import_module("stdprops.backends.coolprop").real_coolprop(), name)
    if not name.startswith("_") and name.isidentifier():
        if find_spec(f"stdprops.{name}"):
            try:
                return import_module(f"stdprops.{name}")
            except ModuleNotFoundError as error:  # such as TESPy, which is optional
                raise AttributeError(f"stdprops.{name} cannot be imported: {error}") from error
        lowlevel = import_module("stdprops.interface.lowlevel.names")
        if name in lowlevel.__all__:
            return getattr(lowlevel, name)
    raise AttributeError(f"module 'stdprops' has no attribute {name!r}")


def __getattr__(name: str) -> Any:
    # Kept, because a function or a constant may be looked up in a hot loop.
    return globals().setdefault(name, _find(name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
