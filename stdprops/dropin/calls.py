"""CoolProp's high-level calls as its clients make them: ``HEOS::`` means the default backend."""

from contextlib import suppress
from typing import Any

from stdprops.api import props, reference
from stdprops.api.handover import coolprop_spelling, coolprop_state
from stdprops.api.routing import TABULAR, claimed_route, without_options
from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.dropin.alterations import moving_zero
from stdprops.errors import StateError
from stdprops.psychrometrics.auxiliary import HAProps_Aux, cair_sat
from stdprops.psychrometrics.props import HAPropsSI

__all__ = [
    "HAPropsSI",
    "HAProps_Aux",
    "PhaseSI",
    "Props1SI",
    "PropsSI",
    "cair_sat",
    "set_reference_state",
    "set_reference_stateD",
    "set_reference_stateS",
]


_DEFAULT_PREFIXES = tuple(f"{each}::" for each in ("HEOS", "HelmholtzEOSBackend", *TABULAR))


def _unprefixed(fluid: Any) -> Any:
    if isinstance(fluid, str) and fluid.startswith(_DEFAULT_PREFIXES):
        prefix, _, name = fluid.partition("::")
        return without_options(name, prefix in TABULAR)
    return fluid


def PropsSI(*arguments: Any) -> Any:
    """`stdprops.PropsSI`."""
    if len(arguments) == 6:
        output, name1, value1, name2, value2, fluid = arguments
        return props.PropsSI(output, name1, value1, name2, value2, _unprefixed(fluid))
    return props.PropsSI(*map(_unprefixed, arguments))


def Props1SI(fluid: str, output: str, /) -> float:
    """`stdprops.Props1SI`."""
    return props.Props1SI(_unprefixed(fluid), _unprefixed(output))


def PhaseSI(name1: str, value1: Any, name2: str, value2: Any, fluid: str, /) -> Any:
    """`stdprops.PhaseSI`."""
    return props.PhaseSI(name1, value1, name2, value2, _unprefixed(fluid))


def set_reference_state(fluid: str, /, *arguments: str | float) -> None:
    """`stdprops.set_reference_state`, and CoolProp's too: its tables and mixtures follow that."""
    name = _unprefixed(fluid)
    ours = claimed_route(name) if isinstance(name, str) and "::" not in name else None
    if ours is None:
        reference.set_reference_state(name, *arguments)
        return
    reference.set_reference_state(f"{ours.backend.name}::{ours.fluid}", *arguments)
    theirs = coolprop_spelling(name, ours.backend, ours.fluid)
    if theirs and len(coolprop_state(theirs).fluid_names()) == 1:
        # Should CoolProp refuse, whatever uses its zero still warns of the difference.
        with moving_zero(theirs), suppress(StateError):
            given = ("DEF",) if arguments == ("RESET",) else arguments
            reference.set_reference_state(f"CoolProp::{theirs}", *given)
    elif not offers(route(name).backend, EquationBackend):
        reference.set_reference_state(name, *arguments)  # CoolProp has the mixture, and refuses


def set_reference_stateS(fluid: str, name: str, /) -> None:
    """A reference state by its name."""
    set_reference_state(fluid, name)


def set_reference_stateD(fluid: str, T: float, rho: float, h: float, s: float, /) -> None:
    """A reference state by its molar values."""
    set_reference_state(fluid, T, rho, h, s)
