"""One state from inputs such as ``T=5degC``, with the unit and source of each property."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

from stdprops import keys, plugins
from stdprops._support.units import parse_unit, split_measure
from stdprops.api.state import State, state
from stdprops.api.warn import issue_warnings
from stdprops.backends.capabilities import LiquidBackend, offers
from stdprops.errors import InputError, UnsupportedError
from stdprops.keys import TRANSPORT
from stdprops.presentation.columns import SYMBOLS
from stdprops.presentation.measures import SHOW_GAUGE, shown_unit, worded
from stdprops.quantities import JOULE_THOMSON, QUANTITIES

READOUT_FORMAT = 1
# A reader of format 1 takes every pressure to be absolute.
_GAUGE_FORMAT = 2
_OF_ANY_STATE: tuple[str, ...] = ("T", "P", "Qmass", "Q", "Dmass", "Umass", "Hmass", "Smass")
_OF_ONE_PHASE = ("Cvmass", "Cpmass", "speed_of_sound", JOULE_THOMSON, "Z")
_OF_LIQUID = ("T", "P", "Dmass", "Hmass", "Smass", "Cpmass", "T_freeze")
_QUALITIES = ("Q", "Qmass")
_NAMES = {key: quantity.name for key, quantity in QUANTITIES.items()} | {
    "Q": "quality by mole",
    "Qmass": "quality by mass",
    "T_freeze": "freezing point",
    "T_dew": "dew point",
    "T_bubble": "bubble point",
    keys.TWO_PHASE_SOUND: "equilibrium speed of sound",
    "Z": "compressibility factor",
    "Prandtl": "Prandtl number",
}


def read_input(text: str) -> tuple[str, float]:
    """``T=5degC`` as a canonical key and an SI value. A bare number is in SI already."""
    name, equals, measure = text.partition("=")
    if not equals or "|" in name:
        raise InputError(f"an input is written as in T=5degC or Q=1, not {text[:80]!r}")
    name = name.strip()
    key = keys.input_key("D" if name == "v" else SYMBOLS.get(name, name)).key
    number, unit_text = split_measure(measure)
    if key in _QUALITIES and unit_text == "%":
        return key, number / 100
    if not (unit_text := unit_text or ("m3/kg" if name == "v" else "")):
        return key, number
    unit = parse_unit(key, unit_text)
    # Fourteen digits, so that a limit given in °C is not missed by a rounding error.
    return unit.key, float(f"{unit.to_si(number):.14g}")


def solve(fluid: str, inputs: Sequence[str], phase: str | None, root: str | None) -> State:
    given = dict(map(read_input, inputs))
    if len(inputs) != 2 or len(given) != 2:
        raise InputError("a state needs two different inputs, as in T=5degC Q=1")
    return state(fluid, phase=phase, root=root, basis=None, **given).raise_for_status()


def document_format() -> int:
    return _GAUGE_FORMAT if SHOW_GAUGE.get() else READOUT_FORMAT


def readout(
    st: State, units: str, outputs: Sequence[str] = (), transport: bool = False
) -> dict[str, Any]:
    """The document that docs/cli.md describes. What was asked for by name is never left out."""
    asked = [keys.output_key(SYMBOLS.get(key, key)) for key in outputs]
    # Inside the dome, some backends give unphysical numbers for the properties of one phase.
    is_wet = st.phase == "twophase" and "Q" in st and 0 < st.Q < 1
    usual = _OF_ANY_STATE if is_wet else _OF_ANY_STATE + _OF_ONE_PHASE
    usual += keys.OF_SATURATION
    usual += tuple(key for key in TRANSPORT if key in st.keys())  # noqa: SIM118
    if offers(plugins.find_backend(st.backend), LiquidBackend):
        usual = (*_OF_LIQUID, *TRANSPORT)
    entries = {} if asked else _offered(st, usual, units)
    # The two qualities differ only within a blend's glide.
    if entries.keys() >= set(_QUALITIES) and math.isclose(st.Q, st.Qmass, abs_tol=1e-12):
        del entries["Q"]
    entries |= {key: _entry(st, key, units) for key in asked}
    if transport:
        entries |= _offered(st, TRANSPORT, units)
        if entries.keys().isdisjoint(TRANSPORT):
            entries["viscosity"] = _entry(st, "viscosity", units)
    if not entries:
        entries = _offered(st, tuple(st.keys()), units)
    if not entries:
        raise UnsupportedError(
            f"{st.backend} gives none of the usual properties here: name one with --property"
        )
    return {
        "format": document_format(),
        "fluid": st.fluid,
        "backend": st.backend,
        "phase": str(st.phase),
        "status": st.status.name,
        "properties": entries,
    }


def _offered(st: State, wanted: Sequence[str], units: str) -> dict[str, dict[str, Any]]:
    entries = {}
    for key in wanted:
        with warnings.catch_warnings(record=True, action="always") as doubts:
            try:
                entry = _entry(st, key, units)
            except UnsupportedError:
                continue
        # A value that is left out takes its warnings with it.
        if entry["value"] is not None:
            entries[key] = entry
            issue_warnings([each.message for each in doubts if isinstance(each.message, Warning)])
    return entries


def _entry(st: State, key: str, units: str) -> dict[str, Any]:
    unit = shown_unit(key, units)
    value = float(unit.from_si(st[key]))
    entry = {"name": _NAMES.get(key, key.replace("_", " ")), "value": value, "unit": unit.text}
    if unit.gauge:
        entry["atmosphere"] = unit.offset
    if key in _QUALITIES and not 0 <= value <= 1:
        entry |= {"value": None, "reason": "the state has one phase"}
    elif not math.isfinite(value):
        reason = worded(st.message(key=key), units)
        entry |= {"value": None, "reason": reason or "it is not finite"}
    return entry | {"source": st.source(key)}
