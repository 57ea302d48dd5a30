"""What `compare` found. Keys are CoolProp's and numbers are SI."""

import json
import math
import os
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from stdprops._support.files import write_atomically
from stdprops.subjects.identity import Subject

# Format 2 adds the critical region, the round trips and the maps.
KIND, COMPARISON_FORMAT = "stdprops comparison", 2


class Property(NamedTuple):
    """How a property is compared and shown. `unit` is worth `scale` in SI."""

    name: str
    unit: str = "%"
    scale: float = 0.01

    @property
    def relative(self) -> bool:
        return self.unit == "%"


# A property that can pass through zero is compared by its difference.
PROPERTIES = {
    "P": Property("vapour pressure"),
    "Dmass": Property("density"),
    "Umass": Property("internal energy", "kJ/kg", 1e3),
    "Hmass": Property("enthalpy", "kJ/kg", 1e3),
    "Smass": Property("entropy", "J/(kg K)", 1.0),
    "Cvmass": Property("cv"),
    "Cpmass": Property("cp"),
    "speed_of_sound": Property("speed of sound"),
    "d(T)/d(P)|Hmass": Property("Joule-Thomson", "K/MPa", 1e-6),
    "viscosity": Property("viscosity"),
    "conductivity": Property("conductivity"),
    "surface_tension": Property("surface tension"),
}


@dataclass(frozen=True)
class Deviation:
    """One property: the second backend less the first, less any reference-state offset."""

    relative: bool
    """Whether the deviations are fractions of the first backend's value."""
    count: int
    """The number of states at which both gave a value."""
    typical: float
    """The median size."""
    largest: float
    """With its sign."""
    state: dict[str, float]
    """Where the largest lies."""
    values: tuple[float, float]
    """What each backend gave there."""


@dataclass(frozen=True)
class Offset:
    """The constant that is put down to another reference state, and where it was read."""

    value: float
    state: dict[str, float]


@dataclass(frozen=True)
class Refusal:
    """A state at which one side lacks values that the other gives."""

    side: str
    """``first`` or ``second``."""
    state: dict[str, float]
    outputs: tuple[str, ...]
    reason: str


@dataclass(frozen=True)
class RoundTrips:
    """How well one side finds its own states again from another input pair."""

    side: str
    inputs: tuple[str, ...]
    tried: int
    refused: int
    wrong: int
    """The number that came back at another temperature or density."""
    example: dict[str, float] | None
    """The inputs of a wrong one, or else of a refused one."""


@dataclass(frozen=True, repr=False)
class FluidComparison:
    """One fluid in both backends."""

    fluid: str
    states: int
    deviations: dict[str, Deviation]
    offsets: dict[str, Offset]
    refusals: tuple[Refusal, ...]
    only_first: tuple[str, ...]
    """The properties that the second backend gives at no state."""
    only_second: tuple[str, ...]
    critical: dict[str, Deviation] = field(default_factory=dict)
    """Those of the critical region, which `deviations` leaves out."""
    round_trips: tuple[RoundTrips, ...] = ()
    maps: dict[str, list[float | None]] = field(default_factory=dict)
    """For every state: its ``T`` and ``pressure``, and by key each deviation or None."""

    def __repr__(self) -> str:
        found = f"{len(self.deviations)} properties, {len(self.refusals)} refusals"
        return f"<FluidComparison {self.fluid}: {self.states} states, {found}>"


@dataclass(frozen=True, repr=False)
class Comparison:
    """The result of `compare`."""

    first: Subject
    second: Subject
    fluids: tuple[FluidComparison, ...]
    created: str
    """The time in UTC, as ISO 8601."""

    def __repr__(self) -> str:
        names = ", ".join(result.fluid for result in self.fluids)
        return f"<Comparison of {self.second.name} with {self.first.name}: {names}>"

    def to_json(self) -> str:
        """The report that docs/compare.md describes."""
        fields = asdict(self, dict_factory=_without_infinity)
        for side in ("first", "second"):
            del fields[side]["product"], fields[side]["maker"]  # only a certificate names these
        report = {"kind": KIND, "format": COMPARISON_FORMAT, **fields}
        return json.dumps(report, indent=2, allow_nan=False) + "\n"

    def write_json(self, path: str | os.PathLike[str]) -> None:
        """Store the report. If that fails, a file already at `path` is left as it was."""
        write_atomically(path, self.to_json())


def _without_infinity(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {key: None if isinstance(x, float) and math.isinf(x) else x for key, x in fields}


def describe_state(state: dict[str, float]) -> str:
    """A state of the grid in words."""
    if "Q" in state:
        return f"{state['T']:.5g} K, sat. {'vapour' if state['Q'] else 'liquid'}"
    if state.keys() != {"T", "P"}:
        return ", ".join(f"{key} = {value!r}" for key, value in state.items())
    return f"{state['T']:.5g} K, {state['P'] / 1e6:.4g} MPa"
