"""Seeded states away from the printed tables, for comparisons with other programs."""

import warnings
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stdprops import PropsSI
from stdprops.errors import RangeWarning
from stdprops.fluids.catalogue import iso17584_catalogue

Array = NDArray[np.float64]


def _generator(fluid: str) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(fluid.encode()))


def saturation_temperatures(fluid: str, count: int) -> Array:
    """From the lowest temperature to 1 K below the critical point."""
    return _generator(fluid).uniform(PropsSI("Tmin", fluid), PropsSI("Tcrit", fluid) - 1, count)


def single_phase_states(fluid: str, count: int) -> tuple[Array, Array]:
    """Temperatures and pressures: `count` each of vapour, liquid and supercritical fluid."""
    uniform = _generator(fluid).uniform
    cold = saturation_temperatures(fluid, count)
    hot = uniform(PropsSI("Tcrit", fluid) + 1, PropsSI("Tmax", fluid), count)
    bubble, dew = (PropsSI("P", "T", cold, "Q", Q, fluid) for Q in (0, 1))
    highest = PropsSI("pmax", fluid)
    vapour = dew * uniform(0.001, 0.999, count)
    liquid = np.exp(uniform(np.log(1.001 * bubble), np.log(highest)))
    supercritical = np.exp(uniform(np.log(1e5), np.log(highest), count))
    return np.concatenate([cold, cold, hot]), np.concatenate([vapour, liquid, supercritical])


def our_properties(keys: list[str], T: Array, p: Array, fluid: str) -> dict[str, Array]:
    """Our values by key, with the molar density."""
    keys = [*keys, "Dmolar"]
    with warnings.catch_warnings():
        # A cold liquid near the highest pressure can be denser than the stated range.
        warnings.simplefilter("ignore", RangeWarning)
        return dict(zip(keys, np.transpose(PropsSI(keys, "T", T, "P", p, fluid)), strict=True))


def incipient_concentrations(fluid: str, T: float, Q: int) -> Any:
    """The first bubble (Q = 0) or drop (Q = 1), as a start for an independent solver."""
    side = "liquid" if Q else "vapour"
    names = [component.name for component in iso17584_catalogue().fluid(fluid).components]
    outputs = [f"{side}.Dmolar", *(f"{side}.mole_fraction[{name}]" for name in names)]
    values = PropsSI(outputs, "T", T, "Q", Q, fluid)
    return values[0] * values[1:]
