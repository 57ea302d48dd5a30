"""The sets of units in which results are shown."""

import math
from contextvars import ContextVar

import numpy as np
from numpy.typing import ArrayLike

from stdprops._message import Measure, for_command
from stdprops._support.units import (
    ATMOSPHERE,
    GAUGE_WAS_READ,
    Unit,
    parse_unit,
    si_unit,
    significant,
)
from stdprops.backends.protocol import FloatArray
from stdprops.errors import InputError, unknown_name
from stdprops.keys import TEMPERATURE_DIFFERENCES

_METRIC = {
    "K": "°C",
    "J/kg": "kJ/kg",
    "J/(kg K)": "kJ/(kg K)",
    "Pa s": "\N{MICRO SIGN}Pa s",
    "W/(m K)": "mW/(m K)",
    "N/m": "mN/m",
}
# What each set writes in place of an SI unit. `iso` is that of the tables of ISO 17584.
SYSTEMS: dict[str, dict[str, str]] = {
    "si": {},
    "eng": _METRIC | {"Pa": "bar", "K/Pa": "K/bar", "1/Pa": "1/bar"},
    "iso": _METRIC | {"Pa": "MPa", "K/Pa": "K/MPa", "1/Pa": "1/MPa"},
    "ip": {
        "K": "°F",
        "Pa": "psia",
        "kg/m3": "lb/ft3",
        "kg/kg": "lb/lb",
        "J/kg": "Btu/lb",
        "J/(kg K)": "Btu/(lb °R)",
        "m/s": "ft/s",
        "K/Pa": "°F/psi",
        "1/Pa": "1/psi",
        "1/K": "1/°R",
        "Pa s": "lb/(ft h)",
        "W/(m K)": "Btu/(h ft °F)",
        "N/m": "lbf/ft",
    },
}
# Those of humid air, in the metric sets and in `ip`.
_OF_AIR = {
    "RH": ("%", "%"),
    "P_w": ("kPa", "psia"),
    **dict.fromkeys(("W", "W_condensed", "W_ice"), ("g/kg", "gr/lb")),
    **dict.fromkeys(("Vda", "Vha"), ("m3/kg", "ft3/lb")),
}
SHOW_GAUGE = ContextVar("show_gauge", default=False)
"""Whether `shown_unit` counts pressures from the atmosphere."""
_GAUGE_UNITS = {"si": "Pag", "eng": "barg", "iso": "MPag", "ip": "psig"}
_WITH_CHOSEN_ZERO = ("T", "T_dew", "T_bubble", "Twb", "Tdp", "Umass", "Hmass", "Smass")
_NOISE = 1e-7


def shown_unit(key: str, system: str) -> Unit:
    """The unit of a canonical key in one of `SYSTEMS`."""
    if system not in SYSTEMS:
        raise unknown_name("set of units", str(system), SYSTEMS)
    try:
        si = si_unit(key)
    except InputError:
        return Unit(key, "(SI)", 1.0)
    if key in _OF_AIR and system != "si":
        return parse_unit(key, _OF_AIR[key][system == "ip"])
    if key in TEMPERATURE_DIFFERENCES:
        return Unit(key, "°F", 5 / 9) if system == "ip" else Unit(key, "K", 1.0)
    is_gauge = SHOW_GAUGE.get() and key in ("P", "liquid.P", "vapour.P")
    text = _GAUGE_UNITS[system] if is_gauge else SYSTEMS[system].get(si)
    return Unit(key, si, 1.0) if text is None else parse_unit(key, text)


def gauge_note(system: str) -> str:
    """The sentence that states the atmosphere; empty if no gauge pressure is read or shown."""
    if not (SHOW_GAUGE.get() or GAUGE_WAS_READ.get()):
        return ""
    text = f"Gauge pressures count from an atmosphere of {ATMOSPHERE.get() / 1e3:.7g} kPa"
    if system == "ip":
        text += f" ({float(parse_unit('P', 'psia').from_si(ATMOSPHERE.get())):.5g} psia)"
    return f"{text}."


def without_noise(key: str, shown: ArrayLike) -> FloatArray:
    """0 °C and the zero of a reference state as 0, not as -6e-14."""
    values = np.asarray(shown, dtype=np.float64)
    return np.where(abs(values) < _NOISE, 0.0, values) if key in _WITH_CHOSEN_ZERO else values


def worded(message: str, system: str) -> str:
    """An error or a warning for the command line, with its quantities in one of `SYSTEMS`."""

    def show(measure: Measure) -> str:
        unit = shown_unit(measure.key, system)
        value = float(without_noise(measure.key, unit.from_si(measure.value)))
        return str(measure._replace(value=value, unit=unit.text))

    return for_command(message, show)


def round_numbers(low: float, high: float, leading: tuple[float, ...] = (1, 2, 5)) -> list[float]:
    """Those of a series such as 1, 2, 5, 10, 20 that lie between two positive numbers."""
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    series = (significant(first * 10.0**decade, 6) for decade in decades for first in leading)
    return [value for value in series if low * (1 - 1e-9) <= value <= high * (1 + 1e-9)]
