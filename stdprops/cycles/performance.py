"""The figures by which cycles are compared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stdprops.api.state import State, state
from stdprops.cycles.solver import Circuit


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
    fluid: str, circuit: Circuit, has_exchanger: bool, cooling_W: Any, heating_W: Any
) -> Performance:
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
    points = {name: state(fluid, P=P[()], H=h[()]) for name, (P, h) in places.items()}
    if not low.ndim:
        for point in points.values():
            point.raise_for_status()

    def saturated(P: Any, quality: int) -> Any:
        return state(fluid, P=P, Q=quality).T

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
    if cooling_W is not None or heating_W is not None:
        flow = heating_W / heating if cooling_W is None else cooling_W / cooling
        figures |= {
            "cooling_capacity": flow * cooling,
            "heating_capacity": flow * heating,
            "mass_flow": flow,
            "swept_volume": flow / density,
            "power": flow * work,
        }
    ok = np.all([point.ok for point in points.values()], axis=0)
    shaped = {name: np.where(ok, value, np.nan) for name, value in figures.items()}
    if low.ndim:
        return Performance(fluid, points, ok, **shaped)
    return Performance(fluid, points, bool(ok), **{name: float(v) for name, v in shaped.items()})
