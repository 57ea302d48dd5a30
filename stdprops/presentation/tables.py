"""Saturation and superheat tables, with the columns of those in ISO 17584, and liquids' tables."""

import math
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stdprops._message import Message
from stdprops._support.units import STANDARD_ATMOSPHERE
from stdprops.api.props import Props1SI
from stdprops.api.state import State, state
from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import LiquidBackend, offers
from stdprops.backends.protocol import FloatArray
from stdprops.errors import Cause, InputError, RangeWarning, UnsupportedError
from stdprops.fluids.names import as_asked
from stdprops.keys import TRANSPORT, limit, measure, out_of_range
from stdprops.presentation.columns import Column, named_columns, reference_of, sources_of
from stdprops.presentation.measures import gauge_note, round_numbers, shown_unit, worded
from stdprops.quantities import PROPERTIES
from stdprops.sheets.writing import Cell

MAX_ROWS = 100_000
_DEFAULT_STEP = 5.0
# Critical temperatures in K, and the finer steps of the cryogens below them.
_FINER_STEPS = ((10.0, 0.2), (60.0, 1.0), (160.0, 2.0))
_STEPS_OF_SUPERHEAT = 20
_LOWEST_DEFAULT_ISOBAR = 5e4
_SAME_T = 1e-6
_OF_LIQUID = ("Dmass", "Hmass", "Smass", "Cpmass", *TRANSPORT)
_ABOVE_ANY_VAPOUR = 1e8
_UNBOUNDED_AT_CRITICAL = ("Cvmass", "Cpmass", "speed_of_sound", *TRANSPORT)


@dataclass(frozen=True)
class Table:
    """A row is the fluid, the phase, the values of the columns and a note."""

    title: str
    source: str
    reference: str
    atmosphere: str
    columns: list[Column]
    rows: list[list[Cell]]

    def saved(self) -> tuple[list[str], list[list[Cell]]]:
        """The header and rows of a file.

        The origin stands beside the first row, so that the header stays in the first line. The
        mark # tells `certify` that these columns hold no values.
        """
        origin = {"# source": self.source, "# reference state": self.reference}
        origin |= {"# atmosphere": self.atmosphere} if self.atmosphere else {}
        header = ["fluid", "phase", *(column.heading for column in self.columns), "note", *origin]
        first, *others = self.rows
        blank: list[Cell] = [None] * len(origin)
        return header, [[*first, *origin.values()], *(row + blank for row in others)]


@dataclass(frozen=True)
class Span:
    """The temperatures of a table, in K."""

    T_min: float | None = None
    T_max: float | None = None
    step: float | None = None

    def __post_init__(self) -> None:
        if self.step is not None and not self.step > 0:
            raise InputError("the step must be greater than zero")
        if self.T_min is not None and self.T_max is not None and self.T_min > self.T_max:
            raise InputError("the lowest temperature is above the highest")

    def grid(
        self, low: float, high: float, units: str, degrees: float = _DEFAULT_STEP
    ) -> FloatArray:
        """Whole steps from `T_min`, or from the scale's zero, that lie between two limits.

        Without a step, it is so many `degrees` of the table's scale.
        """
        unit = shown_unit("T", units)
        step = self.step or degrees * unit.scale
        if step < _SAME_T:
            raise InputError(f"the step must be at least {_SAME_T:g} kelvin")
        _check_size((high - low) / step)
        origin = unit.offset if self.T_min is None else self.T_min
        first, last = math.ceil((low - origin) / step - 1e-9), (high - origin) / step + 1e-9
        return np.clip(origin + step * np.arange(first, math.floor(last) + 1), low, high)


def saturation_table(
    fluid: str,
    span: Span,
    pressures: Sequence[float],
    units: str,
    names: Sequence[str] = PROPERTIES,
) -> Table:
    """A liquid and a vapour row at each temperature, or at each of `pressures` if there are any."""
    table = _Rows(fluid, units, names)
    if pressures:
        if span != Span():
            raise InputError("a saturation table goes by pressure or by temperature, not both")
        table.add_pairs("P", pressures)
        return table.finished("saturation")
    T_lowest, T_critical = _limits(fluid, span)[0], Props1SI(fluid, "T_critical")
    low = T_lowest if span.T_min is None else span.T_min
    high = T_critical if span.T_max is None else min(span.T_max, T_critical)
    if low >= T_critical:
        text = Message(
            f"{fluid} is saturated only below ", limit("T", T_critical, 5), ", its critical point"
        )
        raise InputError(text, cause=Cause.NO_SATURATION)
    notes = {low: "lowest temperature"} if span.T_min is None else {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # outside the range it gets no row
        liquid, vapour = state(fluid, P=STANDARD_ATMOSPHERE, Q=[0, 1]).T
    if abs(vapour - liquid) < _SAME_T and low < liquid < high:
        notes[liquid] = "normal boiling point"
    steps = span.grid(low, high, units, _default_step(T_critical))
    grid = [T for T in steps if T < T_critical - _SAME_T]
    T = sorted([*notes, *(T for T in grid if all(abs(T - t) > _SAME_T for t in notes))])
    _check_size(2 * len(T))
    if span.T_min is None:
        # A cold mixture may split into two liquids, or freeze.
        T = T[int(state(fluid, T=np.c_[T], Q=[0, 1]).ok.all(axis=1).argmax()) :]
    table.add_pairs("T", T)
    for position, temperature in enumerate(T):
        row = table.rows[2 * position]
        row[-1] = row[-1] or notes.get(temperature)
    if high == T_critical:
        with suppress(UnsupportedError):
            given = {"T": [T_critical], "Dmolar": [Props1SI(fluid, "rhomolar_critical")]}
            table.add(given, ["critical"], _UNBOUNDED_AT_CRITICAL)
    return table.finished("saturation")


def superheat_table(
    fluid: str,
    span: Span,
    pressures: Sequence[float],
    units: str,
    names: Sequence[str] = PROPERTIES,
) -> Table:
    """For each pressure, the saturated vapour and then the vapour at each higher temperature."""
    table = _Rows(fluid, units, names)
    T_lowest, T_highest = _limits(fluid, span)
    p_lowest = state(fluid, T=T_lowest, Q=1).P
    T_critical, p_critical = Props1SI(fluid, "T_critical"), Props1SI(fluid, "p_critical")
    degrees = _default_step(T_critical)
    for p in pressures or _default_isobars(fluid, p_lowest, p_critical, units):
        start, phase = T_critical, "supercritical"
        if p < p_lowest:
            start, phase = T_lowest, "superheated"
        elif p < p_critical:
            dew = state(fluid, P=p, Q=1)
            # Without a dew point, only what lies above the critical temperature is surely vapour.
            start, phase = float(dew.T) if dew.ok else T_critical, "superheated"
            if not dew.ok or (span.T_min or start) <= start <= (span.T_max or start):
                table.add({"P": [p], "Q": [1]}, ["saturated vapour"])
        low = max(start + 1e-3, span.T_min or 0.0)
        high = span.T_max or min(low + _STEPS_OF_SUPERHEAT * degrees, T_highest)
        T = span.grid(low, high, units, degrees)
        _check_size(len(table.rows) + len(T))
        table.add({"P": np.full(len(T), p), "T": T}, [phase] * len(T))
    if not table.rows:
        raise InputError(f"{fluid} is not superheated at these temperatures and pressures")
    return table.finished("superheated vapour")


def is_liquid(fluid: str) -> bool:
    return offers(route(fluid).backend, LiquidBackend)


def liquid_table(
    fluid: str, span: Span, pressures: Sequence[float], units: str, names: Sequence[str] = ()
) -> Table:
    """A brine or an oil from its freezing point, by default at a pressure that keeps it liquid."""
    low, high = _limits(fluid, span)
    hottest = state(fluid, T=high, P=_ABOVE_ANY_VAPOUR)
    usual = [key for key in _OF_LIQUID if key in hottest]
    table = _Rows(fluid, units, names or usual)
    freezes = hottest.T_freeze if "T_freeze" in hottest else 0.0
    T = span.grid(span.T_min or max(low, freezes), span.T_max or high, units)
    starts_frozen = span.T_min is None and low < freezes <= (span.T_max or high)
    T = np.r_[[freezes] * starts_frozen, T]
    boils = 0.0
    with suppress(UnsupportedError):
        boils = np.nan_to_num(state(fluid, T=T, Q=0).P).max(initial=0.0)
    enough = round_numbers(boils, 10 * boils)[0] if boils > STANDARD_ATMOSPHERE else None
    for p in pressures or [enough or STANDARD_ATMOSPHERE]:
        _check_size((first := len(table.rows)) + len(T))
        table.add({"P": np.full(len(T), p), "T": T}, ["liquid"] * len(T))
        if starts_frozen:
            table.rows[first][-1] = table.rows[first][-1] or "freezing point"
    return table.finished("liquid")


def _limits(fluid: str, span: Span) -> tuple[float, float]:
    """The fluid's range of temperature, once `span` is known to lie within it."""
    low, high = Props1SI(fluid, "T_min"), Props1SI(fluid, "T_max")
    for T in (span.T_min, span.T_max):
        if T is not None and not low <= T <= high:
            raise out_of_range(
                InputError,
                "T",
                T,
                low,
                high,
                measure("T", T),
                f" is outside the range of {fluid}, ",
            )
    return low, high


def _default_step(T_critical: float) -> float:
    return next((step for below, step in _FINER_STEPS if T_critical < below), _DEFAULT_STEP)


def _default_isobars(fluid: str, p_lowest: float, p_critical: float, units: str) -> list[float]:
    unit = shown_unit("P", units)
    low = max(_LOWEST_DEFAULT_ISOBAR, p_lowest)
    # In gauge units the round numbers start as far above the atmosphere.
    start, end = low / unit.scale, float(unit.from_si(p_critical))
    isobars = [float(unit.to_si(p)) for p in round_numbers(start, end)] if start < end else []
    # Where a mixture's vapour freezes before it condenses, it has no dew point.
    return [p for p in isobars if state(fluid, P=p, Q=1).ok] or isobars


def _check_size(rows: float) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"a table has at most {MAX_ROWS} rows; choose a wider step")


class _Rows:
    """A table in the making. A state that fails keeps its row, with its inputs and the cause."""

    def __init__(self, fluid: str, units: str, names: Sequence[str]) -> None:
        self._fluid, self._units = fluid, units
        self._columns = named_columns(["T", "P", *names], units)
        self._solved: list[State] = []
        self.rows: list[list[Cell]] = []

    def add_pairs(self, key: str, levels: Sequence[float]) -> None:
        given = {key: np.repeat(levels, 2), "Q": np.tile([0, 1], len(levels))}
        self.add(given, ["liquid", "vapour"] * len(levels))

    def add(
        self, given: Mapping[str, ArrayLike], phases: Sequence[str], omitted: Sequence[str] = ()
    ) -> None:
        if not phases:
            return
        states = state(self._fluid, phase=None, root=None, basis=None, **given)
        self._solved.append(states)
        values = [
            [math.nan] * len(phases)
            if column.key in omitted
            else column.shown(np.asarray(given[column.key], dtype=np.float64))
            if column.key in given
            else column.of(states)
            for column in self._columns
        ]
        for i, (phase, ok, *row) in enumerate(zip(phases, states.ok, *values, strict=True)):
            causes = [
                column.why_absent(states, i, self._units)
                for column, value in zip(self._columns, row, strict=True)
                if ok and math.isnan(value) and column.key not in (*PROPERTIES, *omitted)
            ]
            note = (
                next(filter(None, causes), None) if ok else worded(states.message(i), self._units)
            )
            self.rows.append([states.fluid, phase, *row, note])

    def finished(self, kind: str) -> Table:
        if not self._solved:
            raise InputError("no whole step lies between these temperatures; give --t-min")
        states = next((each for each in self._solved if each.ok.any()), None)
        if states is None:
            states = self._solved[0].raise_for_status()
        return Table(
            f"{as_asked(self._fluid, states.fluid)}, {kind}",
            sources_of(states, self._columns),
            reference_of(self._fluid, states),
            gauge_note(self._units),
            self._columns,
            self.rows,
        )
