"""The columns of a table of properties, and what a saved table says of their origin."""

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from stdprops import keys
from stdprops._support.units import Unit, parse_unit, significant
from stdprops.api.state import State, state
from stdprops.backends.protocol import FloatArray
from stdprops.backends.reference import CONVENTIONS
from stdprops.errors import RangeWarning, StdpropsError, UnsupportedError
from stdprops.presentation.measures import shown_unit, without_noise, worded
from stdprops.quantities import JOULE_THOMSON, quantity

# The standard's symbols, which `PropsSI` does not take.
SYMBOLS = {"t": "T", "p": "P", "q": "Q", "x": "Qmass", "h": "H", "s": "S", "u": "U"}
SYMBOLS |= {"d": "D", "rho": "D", "cv": "O", "cp": "C", "w": "A", "jt": JOULE_THOMSON}
WITH_REFERENCE_STATE = ("Umass", "Hmass", "Smass", "Umolar", "Hmolar", "Smolar")
# Enough that rounding a row's inputs and values takes no visible share of a tolerance.
_DIGITS = 9
_CONVENTION_WORDS = {
    "IIR": "h = 200 kJ/kg and s = 1 kJ/(kg K) for saturated liquid at 0 °C",
    "ASHRAE": "h = 0 and s = 0 for saturated liquid at -40 °C",
    "NBP": "h = 0 and s = 0 for saturated liquid at 101.325 kPa",
}


class Column(NamedTuple):
    key: str
    symbol: str
    unit: Unit

    @property
    def heading(self) -> str:
        return f"{self.symbol} [{self.unit.text}]" if self.unit.text else self.symbol

    def shown(self, si: FloatArray) -> list[float]:
        values = without_noise(self.key, self.unit.from_si(si))
        if self.key in ("Q", "Qmass"):
            values = np.where((values >= 0) & (values <= 1), values, np.nan)
        return [significant(value, _DIGITS) for value in values]

    def of(self, states: State) -> list[float]:
        """NaN where a state has failed or lacks the property."""
        try:
            return self.shown(np.broadcast_to(states[self.key], states.shape))
        except UnsupportedError:
            return [np.nan] * states.shape[0]

    def why_absent(self, states: State, index: int, units: str) -> str:
        if self.key not in states:
            return f"{states.backend} has no {self.symbol} of {states.fluid}"
        return worded(states.message(index, self.key), units)


def named_columns(names: Iterable[str], units: str) -> list[Column]:
    """A column for each symbol or output of `PropsSI`, once. `v` is the specific volume."""
    columns = []
    for name in names:
        if name == "v":
            volume = parse_unit("Dmass", "ft3/lb" if units == "ip" else "m3/kg")
            columns.append(Column("Dmass", "v", volume))
        else:
            key = keys.output_key(SYMBOLS.get(name, name))
            symbol = "x" if key == "Qmass" else quantity(key).symbol.replace("_", " ")
            columns.append(Column(key, symbol, shown_unit(key, units)))
    return list(dict.fromkeys(columns))


def sources_of(states: State, columns: Sequence[Column]) -> str:
    """The equation of state, and any other model that a column comes from."""
    first = states.source("Hmass" if "Hmass" in states else "P")
    others = {c.symbol: states.source(c.key) for c in columns if c.key in states}
    return "; ".join(
        [first, *(f"{name}: {text}" for name, text in others.items() if text and text != first)]
    )


def reference_of(fluid: str, states: State) -> str:
    """The reference state in force, told from the values; empty for a source without h and s."""
    if "Hmass" not in states or "Smass" not in states:
        return ""
    with warnings.catch_warnings(action="ignore", category=RangeWarning):
        for name, anchor in CONVENTIONS.items():
            with suppress(StdpropsError):
                st = state(fluid, phase=None, root=None, basis=None, **dict(anchor.inputs))
                if abs(st.Hmass - anchor.h) < 1 and abs(st.Smass - anchor.s) < 0.01:
                    return f"{name}: {_CONVENTION_WORDS[name]}"
    # Any one state fixes a zero that has no name.
    at = int(np.argmax(states.ok))
    T, rho, h, s = (states[key][at] for key in ("T", "Dmass", "Hmass", "Smass"))
    return (
        f"the source's own: h = {h / 1e3:.7g} kJ/kg and s = {s / 1e3:.7g} kJ/(kg K) "
        f"at {T:.7g} K and {rho:.7g} kg/m3"
    )
