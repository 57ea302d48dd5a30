"""The engine's values over a specification's range, with the limit on the error of each.

Each range is widened by the limit of its argument, so that what one generated function gives at the
end of its range, the next one takes.
"""

from typing import NamedTuple

import numpy as np

from stdprops.api.state import State, state
from stdprops.backends.protocol import FloatArray
from stdprops.generation.fitting import Samples, Unmet
from stdprops.generation.specification import Specification


class Side(NamedTuple):
    """One side of the dome, in the words of each function's name."""

    point: str
    quality: float
    depth: str
    region: str
    phase: str
    phase_in_words: str

    @property
    def saturated_region(self) -> str:
        return f"saturated {self.phase_in_words}"


VAPOUR = Side("dew", 1.0, "superheat", "superheated", "gas", "vapour")
LIQUID = Side("bubble", 0.0, "subcooling", "subcooled", "liquid", "liquid")

# States to fit and to check: on a line, and along and across a region.
_ON_LINE, _ALONG, _ACROSS = (200, 2003), (44, 131), (28, 73)


def _spaced(low: float, high: float, count: int) -> FloatArray:
    """Closer towards the ends, as Chebyshev's nodes are."""
    return np.asarray(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, count)) ** 2)


class Sampler:
    def __init__(self, specification: Specification) -> None:
        self._wanted = specification
        self._regions: dict[tuple[Side, bool], State] = {}

    def _state(self, phase: str | None = None, **inputs: FloatArray | float) -> State:
        return state(self._wanted.fluid, phase=phase, root=None, basis=None, **inputs)

    def widened_temperatures(self) -> tuple[float, float]:
        wanted = self._wanted
        return wanted.T_min - wanted.temperature_limit, wanted.T_max + wanted.temperature_limit

    def pressure_range(self, side: Side) -> tuple[float, float]:
        ends = np.array([self._wanted.T_min, self._wanted.T_max])
        if self.widened_temperatures()[1] >= self._wanted.extent.T_critical:
            raise Unmet
        line = self._state(T=ends, Q=side.quality)
        if not line.ok.all():
            raise Unmet(line.message(int(line.ok.argmin())))
        low, high = line.P.tolist()
        return low, high

    def widened_pressures(self, side: Side) -> tuple[float, float]:
        low, high = self.pressure_range(side)
        margins = self._wanted.limits("P", np.array([low, high]))
        return low - margins[0], high + margins[1]

    def _temperatures(self, count: int) -> FloatArray:
        low, high = self.widened_temperatures()
        return np.hstack([low, _spaced(self._wanted.T_min, self._wanted.T_max, count), high])

    def _line_by_pressure(self, side: Side, count: int) -> State:
        low, high = self.widened_pressures(side)
        inside = self._state(T=self._temperatures(count)[1:-1], Q=side.quality).P
        # At the triple point, the way back from a pressure can end a rounding error too cold.
        return self._state(P=np.r_[low, inside * (1 + 1e-10), high], Q=side.quality)

    def _samples(
        self, states: State, output: str, inputs: tuple[str, ...], limits: FloatArray | None = None
    ) -> Samples:
        """The first axis runs along the saturation line, whose ends may pass the equation's."""
        values = states[output]
        limits = self._wanted.limits(output, values) if limits is None else limits
        is_known = np.isfinite(values + limits)
        if not is_known[1:-1].all():
            place = np.argwhere(~is_known[1:-1])[0]
            raise Unmet(states.message((place[0] + 1, *place[1:]), output))
        unit = self._wanted.unit
        arguments = tuple(unit(key).from_si(states[key][is_known]) for key in inputs)
        limits = limits[is_known] / unit(output).scale
        return Samples(arguments, unit(output).from_si(values[is_known]), limits)

    def line_by_temperature(self, side: Side, key: str, to_check: bool) -> Samples:
        states = self._state(T=self._temperatures(_ON_LINE[to_check]), Q=side.quality)
        return self._samples(states, key, ("T",))

    def line_by_pressure(self, side: Side, to_check: bool) -> Samples:
        states = self._line_by_pressure(side, _ON_LINE[to_check])
        # A.2 judges a temperature by its vapour pressure, which is the tighter limit in the cold.
        higher = states.P + self._wanted.limits("P", states.P)
        by_pressure = self._state(P=higher, Q=side.quality).T - states.T
        limits = np.fmin(by_pressure, self._wanted.temperature_limit)
        return self._samples(states, "T", ("P",), limits)

    def _region(self, side: Side, to_check: bool) -> State:
        if (side, to_check) not in self._regions:
            line = self._line_by_pressure(side, _ALONG[to_check])
            depths = _spaced(0.0, self._wanted.depth(side.region), _ACROSS[to_check])
            T = line.T[:, None] + (depths if side is VAPOUR else -depths)
            self._regions[side, to_check] = self._state(side.phase, P=line.P[:, None], T=T)
        return self._regions[side, to_check]

    def region(self, side: Side, output: str, second: str, to_check: bool) -> Samples:
        states, limits = self._region(side, to_check), None
        if output == "T":  # as far out as the limit of its enthalpy moves it
            limits = self._wanted.limits("Hmass", states.Hmass) / states.Cpmass
        return self._samples(states, output, ("P", second), limits)

    def edge(self, key: str, is_highest: bool, to_check: bool) -> Samples:
        """Where the vapour's h or s ends, with room for every value that the other fits give."""
        line = self._line_by_pressure(VAPOUR, _ON_LINE[to_check])
        T = line.T + is_highest * self._wanted.depth(VAPOUR.region)
        arguments, values, limits = self._samples(self._state("gas", P=line.P, T=T), key, ("P",))
        return Samples(arguments, values + (1.25 if is_highest else -1.25) * limits, limits / 4)
