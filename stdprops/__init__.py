"""Refrigerant properties as the standards specify them, through CoolProp's calls."""

import sys
from importlib import import_module
from importlib.util import find_spec

from stdprops._moved import MovedModules as _MovedModules
from stdprops._support.version import __version__ as __version__

sys.meta_path.append(_MovedModules())
del sys

# `stdprops run` waits for this module, so not even `typing` is imported.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from stdprops.api.envelope import phase_envelope
    from stdprops.api.loading import load_fluid
    from stdprops.api.lowlevel.state import AbstractState
    from stdprops.api.props import PhaseSI, Props1SI, PropsSI
    from stdprops.api.reference import set_reference_state
    from stdprops.api.state import State, state
    from stdprops.api.tolerances import composition_effect
    from stdprops.backends.protocol import Status
    from stdprops.binding import bind
    from stdprops.comparison.check.running import cross_check
    from stdprops.comparison.compare import compare
    from stdprops.conformance import certify
    from stdprops.cycles.cycle import Cycle
    from stdprops.dropin import replace_coolprop, restore_coolprop
    from stdprops.errors import (
        AmbiguousStateError,
        AmbiguousStateWarning,
        Cause,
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
    from stdprops.presentation.diagram import draw_diagram
    from stdprops.psychrometrics.auxiliary import HAProps_Aux, cair_sat
    from stdprops.psychrometrics.props import HAPropsSI
    from stdprops.psychrometrics.state import HumidAir, humid_air

__all__ = [
    "AbstractState",
    "AmbiguousStateError",
    "AmbiguousStateWarning",
    "Cause",
    "Cycle",
    "EstimateWarning",
    "FailedStatesWarning",
    "HAPropsSI",
    "HAProps_Aux",
    "HumidAir",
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
    "bind",
    "cair_sat",
    "certify",
    "compare",
    "composition_effect",
    "cross_check",
    "draw_diagram",
    "humid_air",
    "load_fluid",
    "phase_envelope",
    "replace_coolprop",
    "restore_coolprop",
    "set_reference_state",
    "state",
]

# The public names that are not in `errors`. No program waits for a module that it does not use.
_ON_FIRST_USE = {
    "AbstractState": "stdprops.api.lowlevel.state",
    "Cycle": "stdprops.cycles.cycle",
    "HAPropsSI": "stdprops.psychrometrics.props",
    "HAProps_Aux": "stdprops.psychrometrics.auxiliary",
    "HumidAir": "stdprops.psychrometrics.state",
    "PhaseSI": "stdprops.api.props",
    "Props1SI": "stdprops.api.props",
    "PropsSI": "stdprops.api.props",
    "State": "stdprops.api.state",
    "Status": "stdprops.backends.protocol",
    "bind": "stdprops.binding",
    "cair_sat": "stdprops.psychrometrics.auxiliary",
    "certify": "stdprops.conformance",
    "compare": "stdprops.comparison.compare",
    "composition_effect": "stdprops.api.tolerances",
    "cross_check": "stdprops.comparison.check.running",
    "draw_diagram": "stdprops.presentation.diagram",
    "humid_air": "stdprops.psychrometrics.state",
    "load_fluid": "stdprops.api.loading",
    "phase_envelope": "stdprops.api.envelope",
    "replace_coolprop": "stdprops.dropin",
    "restore_coolprop": "stdprops.dropin",
    "set_reference_state": "stdprops.api.reference",
    "state": "stdprops.api.state",
}
# CoolProp's own functions, for what we do not cover.
_PASSED_ON = ("PyGuessesStructure",)


def _find(name: str) -> "Any":
    if name in __all__:
        return getattr(import_module(_ON_FIRST_USE.get(name, "stdprops.errors")), name)
    if name in _PASSED_ON:
        return getattr(import_module("stdprops.backends.coolprop").real_coolprop(), name)
    if not name.startswith("_") and name.isidentifier():
        if find_spec(f"stdprops.{name}"):
            try:
                return import_module(f"stdprops.{name}")
            except ModuleNotFoundError as error:  # such as TESPy, which is optional
                raise AttributeError(f"stdprops.{name} cannot be imported: {error}") from error
        lowlevel = import_module("stdprops.api.lowlevel.names")
        if name in lowlevel.__all__:
            return getattr(lowlevel, name)
    raise AttributeError(f"module 'stdprops' has no attribute {name!r}")


def __getattr__(name: str) -> "Any":
    # Kept, because a function or a constant may be looked up in a hot loop.
    return globals().setdefault(name, _find(name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
