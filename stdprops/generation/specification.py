"""What is to be generated: the fluid, the range, the properties, the units and the limits."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stdprops._support.units import Unit
from stdprops.backends.protocol import FloatArray
from stdprops.conformance.clauses import annex_a2
from stdprops.conformance.reference import Extent, extent
from stdprops.generation.arithmetic import Precision
from stdprops.presentation.measures import shown_unit


class Property(NamedTuple):
    symbol: str
    name: str


PROPERTIES = {
    "T": Property("T", "temperature"),
    "P": Property("p", "pressure"),
    "Dmass": Property("rho", "density"),
    "Hmass": Property("h", "enthalpy"),
    "Smass": Property("s", "entropy"),
    "Cpmass": Property("cp", "isobaric heat capacity"),
    "viscosity": Property("viscosity", "viscosity"),
    "conductivity": Property("conductivity", "thermal conductivity"),
}
TRANSPORT = ("viscosity", "conductivity")
USUAL_SHARE = 0.5
# At that share: in K for a saturation temperature, and relative for viscosity and conductivity.
_TEMPERATURE_LIMIT, _TRANSPORT_LIMIT = 0.01, 0.005


@dataclass(frozen=True)
class Specification:
    """In K."""

    fluid: str
    """As ``PropsSI`` takes it."""
    judged_as: str
    """As the harness knows it."""
    T_min: float
    T_max: float
    superheat_max: float
    subcooling_max: float
    properties: tuple[str, ...]
    """Besides the saturation temperatures and pressures."""
    regions: tuple[str, ...]
    units: str
    share: float
    """Of the tolerances of A.2."""
    is_double: bool

    @property
    def extent(self) -> Extent:
        return extent(self.judged_as)

    @property
    def precision(self) -> Precision:
        return np.float64 if self.is_double else np.float32

    @property
    def temperature_limit(self) -> float:
        return _TEMPERATURE_LIMIT * self.share / USUAL_SHARE

    def unit(self, key: str) -> Unit:
        return shown_unit(key, self.units)

    def depth(self, region: str) -> float:
        return self.superheat_max if region == "superheated" else self.subcooling_max

    def limits(self, key: str, values: FloatArray) -> FloatArray:
        """How far a generated function may lie from each of the engine's values, in SI units."""
        if key in TRANSPORT:
            return _TRANSPORT_LIMIT * self.share / USUAL_SHARE * values
        return self.share * annex_a2.tolerance(self.judged_as, key, values)


def temperature_words(T: float, units: str) -> str:
    """In °F among inch-pound units and else in °C, as an option takes it."""
    unit = shown_unit("T", "ip" if units == "ip" else "eng")
    return f"{round(float(unit.from_si(T)), 8) + 0.0:.11g}{unit.text[-1]}"
