"""Choosing the zero of enthalpy and entropy."""

import math
from dataclasses import replace
from numbers import Real

import numpy as np

from stdprops.backends.coolprop import CoolPropBackend, real_coolprop
from stdprops.backends.helmholtz import reference
from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.backends.helmholtz.reference import CONVENTIONS, Anchor, Settings
from stdprops.backends.protocol import Request
from stdprops.errors import InputError, StateError, StdpropsError, UnsupportedError, unknown_name
from stdprops.interface.call import cause_of, issue_warnings
from stdprops.interface.props import forget_calls
from stdprops.interface.routing import route

_NAMES = (*CONVENTIONS, "DEF", "RESET")


def _anchor(arguments: tuple[str | float, ...]) -> Anchor | None:
    if len(arguments) == 1 and isinstance(name := arguments[0], str):
        if name not in _NAMES:
            raise unknown_name("reference state", name, _NAMES)
        return CONVENTIONS.get(name)
    if len(arguments) != 4 or not all(isinstance(a, Real) and math.isfinite(a) for a in arguments):
        raise InputError(
            f"give one of {', '.join(_NAMES)}, or four finite numbers: T, rhomolar, hmolar, smolar"
        )
    T, rho, h, s = map(float, arguments)
    return Anchor((("T", T), ("Dmolar", rho)), h, s, by_mass=False)


def _require_state(backend: HelmholtzBackend, fluid: str, anchor: Anchor) -> None:
    inputs = {key: np.array([value]) for key, value in anchor.inputs}
    evaluation = backend.evaluate(Request(fluid, ("Hmolar",), inputs))
    if np.isnan(evaluation.values["Hmolar"][0]):
        cause = cause_of(evaluation, 0, "Hmolar")
        place = " and ".join(f"{key} = {value:g}" for key, value in anchor.inputs)
        cause.args = (f"this reference state needs {place}, but {cause}",)
        raise cause
    issue_warnings(evaluation.warnings)


def _pass_on(settings: Settings, fluid: str, arguments: tuple[str | float, ...]) -> Settings:
    try:
        real_coolprop().set_reference_state(fluid, *arguments)
    except (ValueError, RuntimeError) as error:
        raise StateError(f"CoolProp: {error}") from None
    earlier = {name: given for name, given in settings.coolprop.items() if name != fluid}
    return replace(settings, coolprop={**earlier, fluid: arguments})


def _set(text: str, arguments: tuple[str | float, ...]) -> None:
    anchor, found = _anchor(arguments), route(text)
    backend, fluid = found.backend, found.fluid
    if isinstance(backend, HelmholtzBackend):
        if anchor:
            _require_state(backend, fluid, anchor)
        composition = backend.model(fluid).composition
        reference.change(lambda settings: settings.with_anchor(backend.name, composition, anchor))
    # With a prefix of its own, such as INCOMP, CoolProp would accept the call and do nothing.
    elif isinstance(backend, CoolPropBackend) and "::" not in fluid:
        given = tuple(each if isinstance(each, str) else float(each) for each in arguments)
        reference.change(lambda settings: _pass_on(settings, fluid, given))
    else:
        raise UnsupportedError(f"{backend.name} offers no other reference state for {fluid}")


def set_reference_state(fluid: str, /, *arguments: str | float) -> None:
    """Fix the enthalpy and entropy of one fluid, for all later calls in this process.

    ``set_reference_state("R407C", "ASHRAE")`` takes IIR, ASHRAE, NBP, or DEF or RESET for the
    default. ``set_reference_state(fluid, T, rhomolar, hmolar, smolar)`` takes any state.
    """
    try:
        _set(fluid, arguments)
    except StdpropsError as error:
        shown = ", ".join(f"{argument!r:.80}" for argument in (fluid, *arguments[:5]))
        error.args = (f"set_reference_state({shown}): {error}",)
        raise error from None
    forget_calls()


def restore(snapshot: Settings) -> None:
    """Give this process the settings that `reference.in_force` captured, perhaps in another."""

    def adopt(settings: Settings) -> Settings:
        if list(settings.coolprop.items()) != list(snapshot.coolprop.items()):
            for fluid in settings.coolprop:
                _pass_on(settings, fluid, ("DEF",))
            for fluid, arguments in snapshot.coolprop.items():
                _pass_on(settings, fluid, arguments)
        return snapshot

    reference.change(adopt)
    forget_calls()
