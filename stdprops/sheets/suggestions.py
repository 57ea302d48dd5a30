"""The unit to suggest for a column that has none. Values may suggest one, but never decide."""

import re
import warnings
from collections.abc import Mapping
from itertools import product

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops._support.units import Unit, parse_unit
from stdprops.api.state import state
from stdprops.quantities import JOULE_THOMSON
from stdprops.sheets.vocabulary import VOLUME

# The usual metric unit, the usual inch-pound unit, and any others to try.
_UNITS = {
    "T": ("°C", "°F", "K"),
    "P": ("kPa", "psia", "bar", "MPa", "Pa", "psig", "barg", "kPag"),
    "Dmass": ("kg/m3", "lb/ft3"),
    VOLUME: ("m3/kg", "ft3/lb"),
    **dict.fromkeys(("Umass", "Hmass"), ("kJ/kg", "Btu/lb")),
    **dict.fromkeys(("Smass", "Cpmass", "Cvmass"), ("kJ/(kg K)", "Btu/(lb R)")),
    "speed_of_sound": ("m/s", "ft/s"),
    JOULE_THOMSON: ("K/MPa", "°F/psi"),
}
_MOST_KILOJOULES = {"kJ/kg": 5000, "kJ/(kg K)": 100}
_CLOSE = 0.1
_Sample = Mapping[str, tuple[FloatArray, Unit | None]]


def likely_unit(key: str, fluid: str | None, sample: _Sample, titles: str) -> str:
    """`sample` has, by key, some values of the table and their unit if it is known."""
    usual = _UNITS[key][bool(re.search(r"psi|btu|°F|_f\b", titles, re.I))]
    if key in ("T", "P") and fluid and sample.keys() >= {"T", "P"}:
        known = {k: sample[k][1] for k in "TP"}
        units = [[known[k]] if known[k] else [parse_unit(k, u) for u in _UNITS[k]] for k in "TP"]
        misfits = {(T, p): _misfit(fluid, sample, T, p) for T, p in product(*units) if T and p}
        if misfits[best := min(misfits, key=misfits.__getitem__)] < _CLOSE:
            return best[key == "P"].text
    is_large = (np.abs(sample[key][0]) > _MOST_KILOJOULES.get(usual, np.inf)).any()
    return usual.removeprefix("k") if is_large else usual


def _misfit(fluid: str, sample: _Sample, T_unit: Unit, p_unit: Unit) -> float:
    """How far the rows are from a saturation line or, if it is nearer, from their density."""
    T, p = T_unit.to_si(sample["T"][0]), p_unit.to_si(sample["P"][0])
    with warnings.catch_warnings(action="ignore"):
        ratios = [state(fluid, T=T, Q=quality).P / p for quality in (0, 1)]
        if (density := sample.get("Dmass")) and density[1]:
            ratios.append(state(fluid, T=T, P=p).D / density[1].to_si(density[0]))
        errors = np.nan_to_num(np.abs(np.log(ratios)), nan=np.inf)[:, ~np.isnan(T + p)]
        return float(np.nan_to_num(np.median(errors, axis=1).min(), nan=np.inf))
