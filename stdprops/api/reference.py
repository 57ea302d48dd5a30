"""Choosing the zero of enthalpy and entropy."""

import math
from numbers import Real

import numpy as np

from stdprops._message import Phrase, preface
from stdprops.api.warn import issue_warnings
from stdprops.api.working_fluid import outdate, route
from stdprops.backends import reference
from stdprops.backends.capabilities import EquationBackend, ReferenceBackend, offers
from stdprops.backends.protocol import Request
from stdprops.backends.reference import COMPONENTS, CONVENTIONS, Anchor
from stdprops.errors import InputError, StdpropsError, UnsupportedError, unknown_name

_NAMES = (*CONVENTIONS, "COMPONENTS", "DEF", "RESET")


def _anchor(arguments: tuple[str | float, ...]) -> Anchor | None:
    if len(arguments) == 1 and isinstance(name := arguments[0], str):
        if name not in _NAMES:
            raise unknown_name("reference state", name, _NAMES)
        return COMPONENTS if name == "COMPONENTS" else CONVENTIONS.get(name)
    if len(arguments) != 4 or not all(isinstance(a, Real) and math.isfinite(a) for a in arguments):
        raise InputError(
            f"give one of {', '.join(_NAMES)}, or four finite numbers: T, rhomolar, hmolar, smolar"
        )
    T, rho, h, s = map(float, arguments)
    return Anchor((("T", T), ("Dmolar", rho)), h, s, by_mass=False)


def _set(text: str, arguments: tuple[str | float, ...]) -> None:
    anchor, (backend, fluid, _) = _anchor(arguments), route(text)
    if not offers(backend, ReferenceBackend):
        raise UnsupportedError(f"{backend.name} offers no other reference state for {fluid}")
    change = backend.with_reference_state
    if anchor == COMPONENTS and not offers(backend, EquationBackend):
        raise UnsupportedError(f"{backend.name} does not offer COMPONENTS for {fluid}")
    if anchor and anchor.inputs and offers(backend, EquationBackend):
        # First, since a filter may turn a warning into an error.
        inputs = {key: np.array([value]) for key, value in anchor.inputs}
        issue_warnings(backend.evaluate(Request(fluid, ("Hmolar",), inputs)).warnings)
    given = tuple(each if isinstance(each, str) else float(each) for each in arguments)
    reference.change(lambda settings: change(settings, fluid, anchor, given))


def set_reference_state(fluid: str, /, *arguments: str | float) -> None:
    """Fix the enthalpy and entropy of one fluid, for all later calls in this process.

    ``set_reference_state("R407C", "ASHRAE")`` takes IIR, ASHRAE, NBP, or DEF or RESET for the
    default. ``set_reference_state(fluid, T, rhomolar, hmolar, smolar)`` takes any state.
    COMPONENTS gives each component of a mixture the zero that it has alone.
    """
    try:
        _set(fluid, arguments)
    except StdpropsError as error:
        shown = ", ".join(f"{argument!r:.80}" for argument in (fluid, *arguments[:5]))
        preface(error, Phrase(f"set_reference_state({shown}): ", ""))
        raise error from None
    outdate()
