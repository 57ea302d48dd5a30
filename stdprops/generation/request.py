"""From what the user asks to a specification: names, defaults and the equation's own limits."""

import math
import warnings
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from stdprops import keys
from stdprops.api.state import state
from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.conformance.claim import REGIONS, Claim, standard_name
from stdprops.conformance.clauses.annex_a2 import ZERO_CELSIUS
from stdprops.conformance.reference import extent
from stdprops.errors import (
    InputError,
    StdpropsError,
    StdpropsWarning,
    UnknownNameError,
    UnsupportedError,
)
from stdprops.generation.specification import (
    PROPERTIES,
    USUAL_SHARE,
    Specification,
    temperature_words,
)

# In K.
_USUAL_RANGE, _USUAL_SUPERHEAT, _USUAL_SUBCOOLING = (233.15, 338.15), 100.0, 30.0
_LEAST_RANGE, _LEAST_USUAL_RANGE = 0.1, 30.0
# The default range ends at this share of the critical pressure. For a fluid that has little of
# the usual range, it starts at this pressure in Pa.
_OF_CRITICAL, _LOW_PRESSURE = 0.85, 20e3
_LEAST_SHARE = 1e-4
_OPTIONAL = tuple(key for key in PROPERTIES if key not in ("T", "P"))
_REGIONS = tuple(region for region in REGIONS if region != "supercritical")
_SYMBOLS = {"mu": "viscosity", "eta": "viscosity", "k": "conductivity", "lambda": "conductivity"}


def specify(
    fluid: str,
    *,
    T_min: float | None = None,
    T_max: float | None = None,
    superheat_max: float | None = None,
    subcooling_max: float | None = None,
    properties: Iterable[str] = (),
    regions: Iterable[str] = (),
    units: str = "si",
    share: float = USUAL_SHARE,
    is_double: bool = False,
) -> Specification:
    """A property without a region is given in all, and a region without a property gets all."""
    backend, own_name, _ = route(fluid)
    if not offers(backend, EquationBackend):
        raise UnsupportedError(
            f"{fluid} is answered by {backend.name}; code is generated only for the fluids of "
            "our own engine, which 'stdprops fluids' lists"
        )
    if not _LEAST_SHARE <= share <= USUAL_SHARE:
        raise InputError(
            f"--tolerance is a share of the tolerances of A.2, from {_LEAST_SHARE:g} to "
            f"{USUAL_SHARE:g}, not {share:g}"
        )
    judged_as = standard_name(f"{backend.name}::{own_name}")
    named, claimed = {_property_key(name) for name in properties}, _regions(tuple(regions))
    chosen = tuple(key for key in _OPTIONAL if key in named or (claimed and not named))
    claimed = (claimed or _REGIONS) if chosen else ()
    T_min, T_max = _temperatures(fluid, judged_as, T_min, T_max, units)
    limits = extent(judged_as)
    for name, depth, region in (
        ("superheat", superheat_max, "superheated"),
        ("subcooling", subcooling_max, "subcooled"),
    ):
        if depth is not None and region not in claimed:
            raise InputError(f"--{name}-max bounds {region} properties; ask for one by --property")
    superheat = subcooling = 0.0
    if "superheated" in claimed:
        room = limits.T_max - T_max
        superheat = _depth("superheat", superheat_max, _USUAL_SUPERHEAT, room, "--t-max")
    if "subcooled" in claimed:
        room = T_min - limits.T_min
        subcooling = _depth("subcooling", subcooling_max, _USUAL_SUBCOOLING, room, "--t-min")
    return Specification(
        fluid,
        judged_as,
        T_min,
        T_max,
        superheat,
        subcooling,
        chosen,
        claimed,
        units,
        share,
        is_double,
    )


def _property_key(text: str) -> str:
    word = text.strip().lower()
    for key, (symbol, name) in PROPERTIES.items():
        if word in (key.lower(), symbol, name):
            return key
    key = _SYMBOLS.get(word) or (keys.output_key(text) if keys.is_output(text) else "")
    if key not in PROPERTIES:
        symbols = ", ".join(PROPERTIES[key].symbol for key in _OPTIONAL)
        raise UnknownNameError(f"no function is generated for {text[:80]!r}; choose from {symbols}")
    return key


def _regions(names: tuple[str, ...]) -> tuple[str, ...]:
    named = Claim(regions=names or None).regions or ()
    if "supercritical" in named:
        raise InputError(
            "no function is generated for supercritical states; choose from saturated, "
            "superheated and subcooled"
        )
    return tuple(region for region in _REGIONS if region in named)


def _whole_celsius(T: float, upwards: bool) -> float:
    degrees = round(T - ZERO_CELSIUS, 6)
    return round((math.ceil if upwards else math.floor)(degrees) + ZERO_CELSIUS, 6)


def _usual_range(fluid: str, judged_as: str) -> tuple[float, float]:
    limits = extent(judged_as)
    coldest, warmest = limits.T_min, min(limits.T_max, 0.97 * limits.T_critical)
    with suppress(StdpropsError):
        near_critical = state(fluid, P=_OF_CRITICAL * limits.p_critical, Q=0).T
        warmest = min(limits.T_max, near_critical) if near_critical > coldest else warmest
    low, high = max(coldest, _USUAL_RANGE[0]), min(warmest, _USUAL_RANGE[1])
    if high - low < _LEAST_USUAL_RANGE:
        boiling = state(fluid, P=_LOW_PRESSURE, Q=0).T
        low, high = boiling if boiling > coldest else coldest, warmest
    if high - low < _LEAST_USUAL_RANGE:
        return math.ceil(10 * low) / 10, math.floor(10 * high) / 10
    degrees = np.round(np.arange(_whole_celsius(low, True), _whole_celsius(high, False) + 0.5), 6)
    # The liquid of some blends splits in two when it is cold.
    unsolved = np.flatnonzero(~state(fluid, T=degrees[: len(degrees) // 2], Q=0).ok)
    return float(degrees[unsolved.max(initial=-1) + 1]), float(degrees[-1])


def _temperatures(
    fluid: str, judged_as: str, T_min: float | None, T_max: float | None, units: str
) -> tuple[float, float]:
    by_default = " by default" if T_max is None else ""
    if T_min is None or T_max is None:
        with warnings.catch_warnings(action="ignore", category=StdpropsWarning):
            low, high = _usual_range(fluid, judged_as)
        T_min, T_max = low if T_min is None else T_min, high if T_max is None else T_max
    limits = extent(judged_as)
    coldest, critical = limits.T_min, limits.T_critical
    if not coldest <= T_min < critical - _LEAST_RANGE:
        raise InputError(
            f"{judged_as} is saturated from {temperature_words(coldest, units)} to its critical "
            f"point at {temperature_words(critical, units)}, so --t-min cannot be "
            f"{temperature_words(T_min, units)}"
        )
    if T_max - T_min < _LEAST_RANGE:
        raise InputError(
            f"--t-max, {temperature_words(T_max, units)}{by_default}, must lie at least "
            f"{_LEAST_RANGE:g} K above --t-min, {temperature_words(T_min, units)}"
        )
    return T_min, T_max


def _depth(name: str, asked: float | None, usual: float, room: float, end: str) -> float:
    """The usual superheat or subcooling gives way to the range of the equation."""
    most = math.floor(room + 1e-9)
    if asked is not None and asked < 1:
        raise InputError(f"--{name}-max is at least 1 K, not {asked:g} K")
    if (asked or 1) > room + 1e-9:
        raise InputError(
            f"the equation ends at {max(most, 0)} K of {name} from {end}; move {end}, "
            + (f"or give --{name}-max {most}K" if most >= 1 else "or leave that --region out")
        )
    return asked or min(usual, most)
