"""The boundary of a fluid's two-phase region.

Both lines are followed in density, which falls steadily from the cold liquid through the critical
point to the cold vapour, even where temperature and pressure turn back.
"""

from dataclasses import dataclass
from numbers import Integral

import numpy as np

from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.backends.protocol import FloatArray
from stdprops.errors import InputError, UnsupportedError
from stdprops.interface.routing import route
from stdprops.interface.state import State, state

MAX_POINTS = 100_000
# Rounding must not put the cold end of a line below the lowest temperature.
_INSIDE = 1.0 + 1e-11
_ZOOMS, _ZOOM_POINTS = 4, 40


@dataclass(frozen=True)
class PhaseEnvelope:
    critical: State
    cricondentherm: State
    """The highest temperature at which there are two phases."""
    cricondenbar: State
    """The highest pressure at which there are two phases."""
    bubble: State
    """From the lowest temperature to the critical point."""
    dew: State
    """From the lowest temperature to the critical point."""


def _on_envelope(fluid: str, rho: FloatArray, rho_critical: float) -> State:
    quality = np.where(rho < rho_critical, 1.0, 0.0)
    return state(fluid, Dmolar=rho, Q=quality).raise_for_status()


def _highest(fluid: str, key: str, rho_critical: float) -> State:
    rho = rho_critical * np.linspace(0.5, 1.5, _ZOOM_POINTS)
    for _ in range(_ZOOMS):
        best = rho[np.argmax(_on_envelope(fluid, rho, rho_critical)[key])]
        rho = best + (rho[1] - rho[0]) * np.linspace(-1.0, 1.0, _ZOOM_POINTS)
    return _on_envelope(fluid, best, rho_critical)


def phase_envelope(fluid: str, points: int = 200) -> PhaseEnvelope:
    """The bubble and dew lines, each of `points` states, and the three points at their top."""
    if not isinstance(points, Integral) or not 2 <= int(points) <= MAX_POINTS:
        raise InputError(
            f"points must be a whole number from 2 to {MAX_POINTS}, not {points!r:.40}"
        )
    found = route(fluid)
    if not isinstance(found.backend, HelmholtzBackend):
        raise UnsupportedError(f"{found.backend.name} gives no phase envelope of {found.fluid}")
    model = found.backend.model(found.fluid)
    rho_c = model.constant("rhomolar_critical")
    cold = state(fluid, T=model.constant("T_min") * _INSIDE, Q=[0, 1]).raise_for_status()
    liquid, vapour = cold.Dmolar
    away = np.linspace(1.0, 0.0, points)
    # The vapour's density spans many decades, nearly all of them at the cold end.
    thinning = (vapour / rho_c) ** (0.1 * away + 0.9 * away**3)
    critical = state(fluid, T=model.constant("T_critical"), Dmolar=rho_c).raise_for_status()
    is_pure = len(model.fluid.components) == 1
    return PhaseEnvelope(
        critical=critical,
        cricondentherm=critical if is_pure else _highest(fluid, "T", rho_c),
        cricondenbar=critical if is_pure else _highest(fluid, "P", rho_c),
        bubble=state(fluid, Dmolar=rho_c + (liquid - rho_c) * away, Q=0).raise_for_status(),
        dew=state(fluid, Dmolar=rho_c * thinning, Q=1).raise_for_status(),
    )
