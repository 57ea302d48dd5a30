"""The figures by which cycles are compared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stdprops.api.arrays.broadcast import Wrapping
from stdprops.api.state import State
from stdprops.cycles.refrigerant import Refrigerant
from stdprops.cycles.solver import Circuit

SIZES = ("cooling_capacity", "heating_capacity", "displacement")
# As pint spells them. What is not here is a pure number.
UNITS = {
    **dict.fromkeys(("evaporating_T", "condensing_T", "outlet_T", "discharge_T"), "K"),
    **dict.fromkeys(
        ("superheat", "subcooling", "evaporator_glide", "condenser_glide"), "delta_degC"
    ),
    **dict.fromkeys(("evaporating_P", "condensing_P"), "Pa"),
    **dict.fromkeys(("cooling_effect", "heating_effect", "work"), "J/kg"),
    **dict.fromkeys(("volumetric_capacity", "volumetric_heating_capacity"), "J/m**3"),
    **dict.fromkeys(("cooling_capacity", "heating_capacity", "power"), "W"),
    **dict.fromkeys(("displacement", "swept_volume"), "m**3/s"),
    "mass_flow": "kg/s",
}


@dataclass(frozen=True, eq=False)
class Performance:
    """What `Cycle.performance` returns, in SI units: numbers, or arrays of the cycle's shape."""

    fluid: str
    points: Mapping[str, State] = field(repr=False)
    """By name, in the order of their numbers on a chart."""
    ok: Any
    """False where the cycle cannot run."""
    evaporating_P: Any
    condensing_P: Any
    pressure_ratio: Any
    evaporator_glide: Any
    """From the evaporator's inlet to the dew point."""
    condenser_glide: Any
    """From the dew point to the bubble point. NaN in a gas cooler."""
    discharge_T: Any
    cooling_effect: Any
    heating_effect: Any
    work: Any
    volumetric_capacity: Any
    """The cooling effect of a cubic metre of suction gas."""
    volumetric_heating_capacity: Any
    cop_cooling: Any
    cop_heating: Any
    cooling_capacity: Any = None
    heating_capacity: Any = None
    mass_flow: Any = None
    swept_volume: Any = None
    """In m3/s, at a volumetric efficiency of 1."""
    power: Any = None


def performance_of(
    fluid: Refrigerant,
    circuit: Circuit,
    has_exchanger: bool,
    size: Mapping[str, Any],
    wrapping: Wrapping,
) -> Performance:
    """`size` has at most one of `SIZES`. `wrapping` gives the results their units, if any."""
    low, high = circuit.low, circuit.high
    places = {
        "suction": (low, circuit.suction),
        "discharge": (high, circuit.discharge),
        "valve inlet": (high, circuit.valve),
        "evaporator inlet": (low, circuit.valve),
    }
    if has_exchanger:
        places["evaporator outlet"] = low, circuit.evaporated
        places["condenser outlet"] = high, circuit.condensed
    points = {name: fluid.state(P=P[()], H=h[()]) for name, (P, h) in places.items()}
    if not low.ndim:
        for point in points.values():
            point.raise_for_status()

    def saturated(P: Any, quality: int) -> Any:
        return fluid.state(P=P, Q=quality).T

    cooling, heating = circuit.evaporated - circuit.valve, circuit.discharge - circuit.condensed
    work, density = circuit.discharge - circuit.suction, points["suction"].Dmass
    boiling_from = np.fmax(points["evaporator inlet"].T, saturated(low, 0))
    figures = {
        "evaporating_P": low,
        "condensing_P": high,
        "pressure_ratio": high / low,
        "evaporator_glide": np.maximum(saturated(low, 1) - boiling_from, 0.0),
        "condenser_glide": np.maximum(saturated(high, 1) - saturated(high, 0), 0.0),
        "discharge_T": points["discharge"].T,
        "cooling_effect": cooling,
        "heating_effect": heating,
        "work": work,
        "volumetric_capacity": cooling * density,
        "volumetric_heating_capacity": heating * density,
        "cop_cooling": cooling / work,
        "cop_heating": heating / work,
    }
    per_mass = dict(zip(SIZES, (cooling, heating, 1.0 / density), strict=True))
    for name, amount in size.items():
        flow = amount / per_mass[name]
        figures |= {
            "cooling_capacity": flow * cooling,
            "heating_capacity": flow * heating,
            "mass_flow": flow,
            "swept_volume": flow / density,
            "power": flow * work,
        }
    ok = np.all([point.ok for point in points.values()], axis=0)
    shaped: dict[str, Any] = {name: np.where(ok, value, np.nan) for name, value in figures.items()}
    if not low.ndim:
        ok, shaped = bool(ok), {name: float(value) for name, value in shaped.items()}
    if wrapping.quantity is not None:
        shaped = {
            name: type(wrapping.quantity)(v, UNITS.get(name, "")) for name, v in shaped.items()
        }
        points = {
            name: fluid.state(P=wrapping.with_unit(P[()], "P"), H=h[()])
            for name, (P, h) in places.items()
        }
    return Performance(str(fluid), points, ok, **shaped)
