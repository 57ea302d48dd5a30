"""The boundary of a fluid's two-phase region."""

from dataclasses import dataclass
from numbers import Integral

import numpy as np

from stdprops.api.props import Props1SI
from stdprops.api.state import State, state
from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import offers
from stdprops.backends.protocol import EnvelopeBackend, EnvelopeInputs
from stdprops.errors import InputError, StateError, UnsupportedError

MAX_POINTS = 100_000


@dataclass(frozen=True)
class PhaseEnvelope:
    critical: State
    cricondentherm: State
    """The highest temperature at which there are two phases."""
    cricondenbar: State
    """The highest pressure at which there are two phases."""
    bubble: State
    """From its cold end to the critical point."""
    dew: State
    """From its cold end to the critical point."""


def _of_pure_fluid(fluid: str, points: int) -> EnvelopeInputs:
    T_min, T_critical = Props1SI(fluid, "T_min"), Props1SI(fluid, "T_critical")
    bubble, dew = state(fluid, T=0.5 * (T_min + T_critical), Q=[0, 1]).raise_for_status().P
    if abs(bubble / dew - 1.0) > 1e-9:
        raise UnsupportedError("its bubble and dew points differ")
    # The densities change with the cube root of the distance from the critical point.
    T = T_critical - (T_critical - T_min) * np.linspace(1.0, 0.0, points) ** 3
    T[0] = T_min
    top = {"T": T_critical, "Q": 0.0}
    if not state(fluid, T=[T_critical], Q=0.0).ok.all():
        raise UnsupportedError("its saturation lines end below the critical point")
    return EnvelopeInputs(top, top, top, {"T": T, "Q": 0.0}, {"T": T, "Q": 1.0})


def phase_envelope(fluid: str, points: int = 200) -> PhaseEnvelope:
    """The bubble and dew lines, each of `points` states, and the three points at their top."""
    if not isinstance(points, Integral) or not 2 <= int(points) <= MAX_POINTS:
        raise InputError(
            f"points must be a whole number from 2 to {MAX_POINTS}, not {points!r:.40}"
        )
    backend, name, _ = route(fluid)
    if offers(backend, EnvelopeBackend):
        parts = backend.envelope_inputs(name, points)
    else:
        try:
            parts = _of_pure_fluid(fluid, points)
        except (UnsupportedError, StateError) as error:
            raise UnsupportedError(
                f"{backend.name} gives no phase envelope of {name}: {error}"
            ) from None
    return PhaseEnvelope(
        *(
            state(fluid, phase=None, root=None, basis=None, **inputs).raise_for_status()
            for inputs in parts
        )
    )
