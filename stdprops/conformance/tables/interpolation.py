"""The error of interpolating between a table's rows, along its saturation lines and isobars.

Every interval is probed at its middle. That and the errors of its two rows give a parabola, by
which the worst intervals are picked, and those are probed throughout.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.reference import extent
from stdprops.conformance.results import Interpolation
from stdprops.conformance.series import PAIRS, Check, Indices, Mask, Outcome, Region, Series, States
from stdprops.conformance.tables.derived import DERIVED, expected_values
from stdprops.errors import InputError
from stdprops.quantities import JOULE_THOMSON

METHODS = LINEAR, LOG = "linear", "log"
_INTERVALS_AT_ONCE = 50_000
_INTERVALS_PROBED = 128
_FRACTIONS = np.linspace(0, 1, 33)
# The step is found from the curvature between probes, which is a little short of the greatest.
_STEP_MARGIN = 0.97
_SATURATED = (Region.SATURATED_LIQUID, Region.SATURATED_VAPOUR)


def method_name(method: str | None) -> str | None:
    name = None if method is None else str(method).strip().lower()
    if name not in (None, *METHODS):
        raise InputError(f"cannot interpolate by {method!r}; choose {' or '.join(METHODS)}")
    return name


@dataclass(frozen=True)
class _Intervals:
    """Neighbouring rows, as indices into `states`, on lines of one kind."""

    states: States
    low: Indices
    high: Indices
    step_key: str
    side: Region | None
    """The saturation line, or None for isobars."""
    is_vapour: bool
    method: str

    def take(self, which: Indices | slice) -> "_Intervals":
        return replace(self, low=self.low[which], high=self.high[which])

    def between(self, fractions: FloatArray) -> FloatArray:
        """For each interval, a row of temperatures or pressures."""
        x = getattr(self.states, self.step_key)
        is_log = self.method == LOG and self.step_key == "P"
        return _blend(x[self.low], x[self.high], fractions, is_log)

    def probes(self, fractions: FloatArray) -> States:
        x = self.between(fractions).ravel()
        if self.side is None:
            return States.given(T=x, P=np.repeat(self.states.P[self.low], len(fractions)))
        Q = float(self.side == Region.SATURATED_VAPOUR)
        return States.given(T=x, Q=Q) if self.step_key == "T" else States.given(P=x, Q=Q)

    def is_log(self, key: str) -> bool:
        is_density = DERIVED.get(key, key) == "Dmass"
        return self.method == LOG and (key == "P" or (is_density and self.is_vapour))


def _blend(low: FloatArray, high: FloatArray, fractions: FloatArray, is_log: bool) -> FloatArray:
    low, high = low[:, None], high[:, None]
    return low * (high / low) ** fractions if is_log else low + (high - low) * fractions


class _Column:
    """One property's values, found by the index of their state."""

    def __init__(self, series: Series) -> None:
        self.series, self.key = series, series.output
        compared = np.flatnonzero(series.has(Outcome.PASSED, Outcome.FAILED))
        compared = compared[np.isfinite(series.actual[compared])]
        self.position = np.full(len(series.states), -1, np.int32)
        self.position[series.at[compared]] = compared
        reciprocal = [self.key in part and part[self.key].reciprocal for part in series.origins]
        # A column of volumes is judged as density, but interpolated as it is written.
        self._powers = np.where(reciprocal, -1.0, 1.0)

    def powers(self, intervals: _Intervals) -> FloatArray:
        return self._powers[intervals.states.part[intervals.low]]

    def interpolated(self, intervals: _Intervals, fractions: FloatArray) -> FloatArray:
        power = self.powers(intervals)
        low, high = (
            self.series.actual[self.position[end]] ** power
            for end in (intervals.low, intervals.high)
        )
        return _blend(low, high, fractions, intervals.is_log(self.key)) ** power[:, None]

    def row_ratio(self, states: Indices) -> FloatArray:
        series, at = self.series, self.position[states]
        return (series.actual[at] - series.offset - series.expected[at]) / series.tolerance[at]

    def severity(
        self, intervals: _Intervals, expected: FloatArray, tolerance: FloatArray
    ) -> FloatArray:
        """The peak of the parabola through the errors at both ends and at the middle."""
        middle = self.interpolated(intervals, np.array([0.5]))[:, 0] - self.series.offset
        low, high = self.row_ratio(intervals.low), self.row_ratio(intervals.high)
        bulge = 4 * ((middle - expected) / tolerance - (low + high) / 2)
        t = np.clip(np.nan_to_num((1 + (high - low) / bulge) / 2), 0, 1)
        peak = np.abs(low + (high - low) * t + bulge * t * (1 - t))
        peak = np.fmax(peak, np.fmax(np.abs(low), np.abs(high)))
        return np.where(self.changes_sign(intervals), math.inf, peak)

    def changes_sign(self, intervals: _Intervals) -> Mask:
        """A relative tolerance vanishes there."""
        if self.key != JOULE_THOMSON:
            return np.zeros(len(intervals.low), np.bool_)
        expected, position = self.series.expected, self.position
        return expected[position[intervals.low]] * expected[position[intervals.high]] < 0


def interpolation_errors(
    fluid: str,
    all_series: Sequence[Series],
    is_critical: Mask,
    ends_isobar: Mask,
    method: str | None,
) -> tuple[Interpolation, ...]:
    """One for each property that has two rows on a line. Without a `method`, none is judged."""
    alike: dict[tuple[bytes, str], list[_Column]] = {}
    for column in map(_Column, all_series):
        step_key = {"T": "P", "P": "T"}.get(column.key, "")
        alike.setdefault(((column.position >= 0).tobytes(), step_key), []).append(column)
    found: dict[str, list[Interpolation]] = {series.output: [] for series in all_series}
    with np.errstate(all="ignore"):
        for (_, step_key), columns in alike.items():
            lines = _lines(fluid, columns[0], is_critical, ends_isobar, step_key, method or LINEAR)
            for intervals in lines:
                for column, worst in _worst_intervals(fluid, intervals, columns):
                    found[column.key] += _probe(fluid, worst, column, is_critical, bool(method))
    return tuple(_worst_of(each) for each in found.values() if each)


def _lines(
    fluid: str, column: _Column, is_critical: Mask, ends_isobar: Mask, step_key: str, method: str
) -> Iterator[_Intervals]:
    states, has_value = column.series.states, column.position >= 0
    region, is_by_pressure = states.region, states.pair == PAIRS.index(("P", "Q"))
    for side in _SATURATED:
        if (on_line := has_value & (region == side) & ~ends_isobar).any():
            key = step_key or ("P" if is_by_pressure[on_line].mean() > 0.5 else "T")
            ends = _neighbours(on_line | (has_value & is_critical), getattr(states, key))
            yield _Intervals(states, *ends, key, side, side == Region.SATURATED_VAPOUR, method)
    if step_key:
        return
    single = has_value & (states.pair == PAIRS.index(("T", "P"))) & (region != Region.TWO_PHASE)
    is_vapour = (region == Region.SUPERHEATED) & (states.P < extent(fluid).p_critical)
    for side, own in zip(_SATURATED, (single & ~is_vapour, single & is_vapour), strict=True):
        # An isobar may end in a saturated row.
        own |= has_value & is_by_pressure & (region == side)
        low, high = _neighbours(own, states.T, states.P)
        yield _Intervals(states, low, high, "T", None, side == Region.SATURATED_VAPOUR, method)


def _neighbours(chosen: Mask, x: FloatArray, *held: FloatArray) -> tuple[Indices, Indices]:
    at = np.flatnonzero(chosen)
    at = at[np.lexsort([each[at] for each in (x, *held)])]
    is_interval = np.all([np.diff(x[at]) > 0, *(np.diff(each[at]) == 0 for each in held)], axis=0)
    return at[:-1][is_interval], at[1:][is_interval]


def _worst_intervals(
    fluid: str, intervals: _Intervals, columns: Sequence[_Column]
) -> Iterator[tuple[_Column, _Intervals]]:
    count = len(intervals.low)
    if count <= _INTERVALS_PROBED:
        yield from ((column, intervals) for column in columns if count)
        return
    severity = np.empty((len(columns), count), np.float32)
    for start in range(0, count, _INTERVALS_AT_ONCE):
        which = slice(start, start + _INTERVALS_AT_ONCE)
        some = intervals.take(which)
        middles = some.probes(np.array([0.5]))
        _, expected, tolerances = expected_values(fluid, middles, [c.key for c in columns])
        for row, column in zip(severity, columns, strict=True):
            row[which] = column.severity(some, expected[column.key], tolerances[column.key])
    for row, column in zip(severity, columns, strict=True):
        yield column, intervals.take(np.argpartition(-row, _INTERVALS_PROBED)[:_INTERVALS_PROBED])


def _probe(
    fluid: str, intervals: _Intervals, column: _Column, is_critical: Mask, is_judged: bool
) -> Iterator[Interpolation]:
    key, offset, inner = column.key, column.series.offset, _FRACTIONS[1:-1]
    states, values, tolerances = expected_values(fluid, intervals.probes(inner), [key])
    actual = column.interpolated(intervals, inner)
    expected, tolerance = (each[key].reshape(actual.shape) for each in (values, tolerances))
    # Just above its critical pressure, an isobar of a blend may still cut through the dome.
    is_probed = ~np.isnan(expected) & (states.region != Region.TWO_PHASE).reshape(actual.shape)
    if not is_probed.any():
        return
    ratio = np.abs(actual - offset - expected) / tolerance
    ratio = np.where(is_probed, np.nan_to_num(ratio, nan=math.inf), -1)
    at = int(ratio.argmax())
    worst = Check(
        key,
        states.inputs(at),
        float(expected.flat[at]),
        float(tolerance.flat[at]),
        float(actual.flat[at]),
        Outcome.PASSED if ratio.flat[at] <= 1 else Outcome.FAILED,
        offset,
        region=Region(int(states.region[at])),
    )
    step = float(np.diff(intervals.between(np.array([0.0, 1.0])))[at // len(inner), 0])
    sufficient: float | None = step
    if len(failed := np.flatnonzero(ratio.max(axis=1) > 1)):
        failing = intervals.take(failed)
        sufficient = _sufficient_step(failing, column, expected[failed], tolerance[failed])
        # Towards the critical point the slope grows without bound.
        if key not in ("T", "P") and is_critical[np.r_[failing.low, failing.high]].any():
            sufficient = None
    line = f"at {states.P[at] / 1e6:.6g} MPa" if intervals.side is None else intervals.side.label
    yield Interpolation(
        intervals.method, worst, line, step, sufficient, intervals.step_key, is_judged
    )


def _sufficient_step(
    intervals: _Intervals, column: _Column, expected: FloatArray, tolerance: FloatArray
) -> float | None:
    """Between rows h apart the error is h² f''/8, and the rows' own errors add to that."""
    room = 1 - np.abs(column.row_ratio(np.r_[intervals.low, intervals.high])).max()
    if not room > 0 or column.changes_sign(intervals).any():
        return None
    power = column.powers(intervals)[:, None]
    before, after = expected[:, :-2] ** power, expected[:, 2:] ** power
    middle = np.sqrt(before * after) if intervals.is_log(column.key) else (before + after) / 2
    ratio = np.abs(middle**power - expected[:, 1:-1]) / tolerance[:, 1:-1]
    x = intervals.between(_FRACTIONS[1:-1])
    steps = (x[:, 2:] - x[:, :-2]) * np.sqrt(room / ratio)
    step = _STEP_MARGIN * float(np.fmin.reduce(steps, axis=None))
    if not 0 < step < math.inf:
        return None
    digit = 10.0 ** (math.floor(math.log10(step)) - 1)
    return float(f"{math.floor(step / digit) * digit:.2g}")


def _worst_of(found: Sequence[Interpolation]) -> Interpolation:
    """The worst line of a property, with the step that would do on the other lines too."""
    worst = max(found, key=lambda each: each.worst.ratio)
    steps = [
        each.sufficient_step
        for each in found
        if each.worst.outcome == Outcome.FAILED and each.step_key == worst.step_key
    ]
    known = [step for step in steps if step is not None]
    if not steps:
        return worst
    return replace(worst, sufficient_step=min(known) if len(known) == len(steps) else None)
