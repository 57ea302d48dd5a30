"""Failures that the rounding of a row's own temperature or pressure may explain."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.results import FluidResult
from stdprops.conformance.series import Mask, Outcome, Series
from stdprops.conformance.tables.derived import expected_values


def with_state_rounding(
    result: FluidResult, of_values: Mapping[str, FloatArray], of_states: Mapping[str, FloatArray]
) -> FluidResult:
    """Mark those failures as within the rounding, and say so. They remain failures."""
    explained = [
        _explained(result.fluid, series, of_values[series.output], of_states)
        for series in result.series
    ]
    if not (count := sum(int(mask.sum()) for mask in explained)):
        return result
    note = (
        f"{count} of {result.count(Outcome.FAILED)} failures are no larger than the rounding of "
        "the temperature or pressure that fixes the row; more digits there may cure them"
    )
    series = tuple(
        replace(each, within_rounding=each.within_rounding | mask)
        for each, mask in zip(result.series, explained, strict=True)
    )
    return replace(result, series=series, notes=(*result.notes, note))


def _explained(
    fluid: str, series: Series, of_value: FloatArray, of_states: Mapping[str, FloatArray]
) -> Mask:
    explained = np.zeros(len(series), np.bool_)
    failed = np.flatnonzero(series.has(Outcome.FAILED) & ~series.within_rounding)
    if not len(failed):
        return explained
    at, key, expected = series.at[failed], series.output, series.expected[failed]
    states, room = series.states.take(at), series.tolerance[failed] + of_value[at]
    for name, rounding in of_states.items():
        if rounding[at].any():
            ends = (getattr(states, name) + sign * rounding[at] for sign in (-1, 1))
            moved = (expected_values(fluid, replace(states, **{name: end}), [key]) for end in ends)
            # The lesser change, since the other may be a jump across the saturation line.
            room += np.nan_to_num(np.fmin(*(np.abs(each[1][key] - expected) for each in moved)))
    explained[failed] = np.abs(series.actual[failed] - series.offset - expected) <= room
    return explained
