"""What the clauses share: setting values against expected ones, and the reference offset."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.printed import Erratum
from stdprops.conformance.series import Outcome, Series, States
from stdprops.quantities import describe_state, quantity

ABSENT = -1
_PASSED, _FAILED = Outcome.PASSED.code, Outcome.FAILED.code
# A change of reference state adds one constant to u and h alike, and another to s.
_SHARING_AN_OFFSET = (("Hmass", "Umass"), ("Smass",), ("Hmolar",), ("Smolar",))


@dataclass
class Answers:
    """What an implementation gave for one output, with an element for each state."""

    values: FloatArray
    outcome: NDArray[np.int8]
    """Passed for a value yet to be judged, `ABSENT` if none was asked for, or why there is none."""
    reason: NDArray[np.int32]
    reasons: dict[str, int]
    rounding: FloatArray | float = 0.0
    """How far rounding may have moved each value."""
    least_tolerance: FloatArray | None = None
    """A finer tolerance is widened to this."""

    @classmethod
    def of(cls, values: FloatArray, rounding: FloatArray | float = 0.0) -> "Answers":
        """Values as a table has them, with NaN for an empty cell."""
        values = np.asarray(values, np.float64)
        outcome = np.where(np.isnan(values), ABSENT, _PASSED).astype(np.int8)
        return cls(values, outcome, np.full(len(values), -1, np.int32), {}, rounding)

    @classmethod
    def absent(cls, size: int) -> "Answers":
        return cls.of(np.full(size, np.nan))

    @classmethod
    def joined(cls, parts: Sequence["Answers"]) -> "Answers":
        """A program's answers to several lists of states, end to end."""
        reasons = dict.fromkeys(reason for part in parts for reason in part.reasons)
        numbers = {reason: number for number, reason in enumerate(reasons)}
        renumbered = [
            np.array([*map(numbers.get, p.reasons), -1], np.int32)[p.reason] for p in parts
        ]
        return cls(
            np.concatenate([part.values for part in parts]),
            np.concatenate([part.outcome for part in parts]),
            np.concatenate(renumbered),
            numbers,
        )

    def mark(self, where: object, outcome: Outcome, reason: str) -> None:
        """Record why the states that `where` indexes have no value to judge."""
        index = np.asarray(where)
        self.outcome[index] = outcome.code
        self.reason[index] = self.reasons.setdefault(reason, len(self.reasons))


def compare(
    states: States,
    answers: Mapping[str, Answers],
    expected: Mapping[str, FloatArray],
    tolerances: Mapping[str, FloatArray],
    distance: FloatArray,
    errata: Mapping[str, Mapping[int, Erratum]] | None = None,
) -> tuple[tuple[Series, ...], list[str]]:
    """A series for each output, and notes. An offset is read where `distance` is least."""
    series, rounding = {}, {}
    for key, given in answers.items():
        outside = np.isnan(expected[key]) & (given.outcome != ABSENT)
        if outside.any():
            given.mark(outside, Outcome.OUTSIDE, "the equation has no value at this state")
        at = np.flatnonzero(given.outcome != ABSENT).astype(np.int32)
        if not len(at):
            continue
        # A slice copies nothing, which counts in a table of a million rows.
        rows = slice(None) if len(at) == len(states) else at
        rounding[key] = np.broadcast_to(given.rounding, len(states))[rows]
        known = (errata or {}).get(key, {})
        tolerance = tolerances[key][rows]
        if given.least_tolerance is not None:
            tolerance = np.maximum(tolerance, given.least_tolerance[rows])
        unjudged = Series(
            key,
            states,
            at,
            expected[key][rows],
            tolerance,
            given.values[rows],
            given.outcome[rows],
            given.reason[rows],
            np.zeros(len(at), np.bool_),
            tuple(given.reasons),
            errata={int(np.searchsorted(at, i)): e for i, e in known.items() if i in at},
        )
        series[key] = _judged(unjudged, 0.0, rounding[key])
    notes = []
    for sharing in _SHARING_AN_OFFSET:
        group = [series[key] for key in sharing if key in series]
        if _failures(group) and (found := _offset(group, distance)):
            offset, state, offset_rounding = found[0], found[1], rounding[found[2]][found[3]]
            shifted = [_judged(s, offset, rounding[s.output] + offset_rounding) for s in group]
            if _failures(shifted) < _failures(group):
                series |= {each.output: each for each in shifted}
                symbols = " and ".join(quantity(each.output).symbol for each in group)
                notes.append(
                    f"allowed for another reference state: {offset:+.7g} "
                    f"{quantity(sharing[0]).unit} in {symbols}, "
                    f"read at {describe_state(states.inputs(state))}"
                )
    if rounded := sum(int(each.within_rounding.sum()) for each in series.values()):
        notes.append(
            f"{rounded} of {_failures(list(series.values()))} failures are no larger than the "
            "table's own rounding; more digits may cure them"
        )
    return tuple(series.values()), notes


def _failures(group: Sequence[Series]) -> int:
    return sum(series.count(Outcome.FAILED) for series in group)


def _judged(series: Series, offset: float, rounding: FloatArray) -> Series:
    with np.errstate(all="ignore"):
        excess = np.abs(series.actual - offset - series.expected) - series.tolerance
    has_value = series.reason < 0
    outcome = np.where(has_value, np.where(excess <= 0, _PASSED, _FAILED), series.outcome)
    return replace(
        series,
        offset=offset,
        outcome=outcome.astype(np.int8),
        within_rounding=has_value & (excess > 0) & (excess <= rounding),
    )


def _offset(group: Sequence[Series], distance: FloatArray) -> tuple[float, int, str, int] | None:
    """Clause 4.2: the deviation at one state, which is chosen without a look at the values.

    With it come that state, and the output and position of the value.
    """
    for series in group:
        usable = np.flatnonzero((series.reason < 0) & np.isfinite(series.actual))
        # The value at that state tests nothing, so there must be another that does.
        if len(usable) and np.ptp(series.expected[usable]) > 0:
            position = int(usable[distance[series.at[usable]].argmin()])
            # A deviation within the tolerance is an ordinary error, not another reference state.
            if series.outcome[position] == _PASSED:
                return None
            offset = float(series.actual[position] - series.expected[position])
            return offset, int(series.at[position]), series.output, position
    return None
