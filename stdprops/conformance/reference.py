"""The values to compare with, from our engine, on each fluid's default reference state."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stdprops import keys
from stdprops.backends.protocol import FloatArray, Request, Status
from stdprops.backends.reference import Settings, pinned
from stdprops.conformance.equations import definition, engine, in_standard, own_name
from stdprops.conformance.series import Region, States
from stdprops.errors import UnsupportedError
from stdprops.plugins import on_change

# The standard prints triple points to 0.01 K, which puts some just below T_min.
_PRINTED_TRIPLE_POINT = 0.005
_ON_LIMIT = 1e-9
_ATMOSPHERE = 101325.0


class Extent(NamedTuple):
    """The range of a fluid and the critical point of its equation, in SI units."""

    T_min: float
    T_max: float
    P_max: float
    T_critical: float
    p_critical: float
    molar_mass: float


@cache
def extent(fluid: str) -> Extent:
    with pinned(Settings()):
        values = engine(fluid).evaluate(Request(own_name(fluid), Extent._fields)).values
    return Extent(*(float(values[key][0]) for key in Extent._fields))


def critical_density(fluid: str) -> float:
    """The equation's, in kg/m3."""
    key = "rhomass_critical"
    return float(engine(fluid).evaluate(Request(own_name(fluid), (key,))).values[key][0])


def _within_range(fluid: str, values: Mapping[str, FloatArray]) -> NDArray[np.bool_]:
    """The standard's range, part of which is solid."""
    T_min, *highest = definition(fluid).limits
    inside = values["T"] >= T_min * (1.0 - _ON_LIMIT)
    for key, limit in zip(("T", "P", "Dmolar"), highest, strict=True):
        is_exempt = key != "T" and values["Phase"] == keys.PHASES.index("twophase")
        inside &= is_exempt | (values[key] <= limit * (1.0 + _ON_LIMIT))
    return inside


def standard_values(
    fluid: str, states: States, outputs: Sequence[str]
) -> tuple[States, dict[str, FloatArray]]:
    """The states with T, P and region filled in, and the outputs: NaN outside the range."""
    limits = extent(fluid)
    asked = tuple(dict.fromkeys(("T", "P", "Dmolar", "Phase", *outputs)))
    values = {key: np.full(len(states), np.nan) for key in asked}
    for at, inputs in states.groups():
        if "T" in inputs:
            T = inputs["T"]
            T[(T < limits.T_min) & (T >= limits.T_min - _PRINTED_TRIPLE_POINT)] = limits.T_min
        with pinned(Settings()):
            answer = engine(fluid).evaluate(Request(own_name(fluid), asked, inputs))
        inside = _within_range(fluid, answer.values)
        if not in_standard(fluid) and answer.status is not None:
            inside &= answer.status == Status.OK  # a paper's range ends at the melting line
        for key in asked:
            values[key][at] = np.where(inside, answer.values[key], np.nan)
    T, P = (
        np.where(np.isnan(given), values[key], given)
        for key, given in (("T", states.T), ("P", states.P))
    )
    phase = values["Phase"]
    regions = {
        Region.UNKNOWN: np.isnan(values["T"]),
        Region.SATURATED_LIQUID: states.Q == 0,
        Region.SATURATED_VAPOUR: states.Q == 1,
        Region.TWO_PHASE: phase == keys.PHASES.index("twophase"),
        Region.SUPERCRITICAL: (T >= limits.T_critical) & (P >= limits.p_critical),
        Region.SUBCOOLED: (phase == keys.PHASES.index("liquid")) | (P >= limits.p_critical),
    }
    region = np.select(list(regions.values()), list(regions), Region.SUPERHEATED).astype(np.int8)
    return replace(states, T=T, P=P, region=region), {key: values[key] for key in outputs}


@cache
def vaporisation(fluid: str) -> tuple[float, dict[str, float]]:
    """A pressure, and there the changes of u, h and s from the bubble point to the dew point.

    It is one atmosphere or, as Table A.1 has it for R744, the triple point's if that is higher.
    """
    coldest = standard_values(fluid, States.given(T=[extent(fluid).T_min], Q=[0.0]), [])[0]
    # The margin keeps a rounding error from taking the state below the triple point.
    P = float(np.fmax(_ATMOSPHERE, coldest.P[0] * (1 + 1e-6)))
    ends = States.given(P=[P, P], Q=[0.0, 1.0])
    values = standard_values(fluid, ends, ["Umass", "Hmass", "Smass"])[1]
    changes = {key: float(row[1] - row[0]) for key, row in values.items()}
    if not all(change > 0 for change in changes.values()):
        raise UnsupportedError(
            f"{fluid} has no bubble and dew point at {P / 1e3:.6g} kPa to set the limits on u, h "
            "and s; claim other properties"
        )
    return P, changes


# A user's fluid may be loaded again.
on_change(extent.cache_clear)
on_change(vaporisation.cache_clear)
