"""Compared values, kept as columns so that a million of them cost little."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum, StrEnum
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stdprops._support.caching import cached_property
from stdprops.backends.protocol import FloatArray
from stdprops.conformance.origins import Origin
from stdprops.conformance.printed import Erratum
from stdprops.errors import InputError

Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

PAIRS = (("T", "Q"), ("P", "Q"), ("T", "P"), ("T", "Dmolar"))


class Outcome(StrEnum):
    """What became of one value."""

    PASSED = "passed"
    FAILED = "failed"
    REFUSED = "refused"
    """The implementation gave no value at this state."""
    UNSUPPORTED = "unsupported"
    """The backend never offers this fluid, property or input pair."""
    OUTSIDE = "outside"
    """The standard has no value here, so this one counts neither for nor against."""

    @property
    def code(self) -> int:
        """How `Series.outcome` stores it."""
        return OUTCOMES.index(self)


OUTCOMES = tuple(Outcome)


class Region(IntEnum):
    """Where a state lies, by the standard's equations."""

    SATURATED_LIQUID = 0
    SATURATED_VAPOUR = 1
    SUBCOOLED = 2
    SUPERHEATED = 3
    SUPERCRITICAL = 4
    TWO_PHASE = 5
    UNKNOWN = 6

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True, eq=False)
class States:
    """States in SI units. Two columns fix each one; judging fills in T, P and the region."""

    pair: NDArray[np.int8]
    """The two given columns, as an index into `PAIRS`."""
    T: FloatArray
    P: FloatArray
    Q: FloatArray
    Dmolar: FloatArray
    region: NDArray[np.int8]
    row: NDArray[np.int32]
    """The row of the user's table, or 0."""
    part: NDArray[np.int32]
    """Which columns of the table the state was read from, as an index into `Series.origins`."""

    @classmethod
    def given(
        cls,
        T: ArrayLike = math.nan,
        P: ArrayLike = math.nan,
        Q: ArrayLike = math.nan,
        Dmolar: ArrayLike = math.nan,
        row: ArrayLike = 0,
        part: ArrayLike = 0,
    ) -> "States":
        """Each state takes the first of `PAIRS` for which it has no NaN. Arguments broadcast."""
        *inputs, rows, parts = np.broadcast_arrays(
            *map(np.atleast_1d, (T, P, Q, Dmolar, row, part))
        )
        columns = {
            key: np.array(column, np.float64)
            for key, column in zip(("T", "P", "Q", "Dmolar"), inputs, strict=True)
        }
        fixed = [~np.isnan(columns[first]) & ~np.isnan(columns[second]) for first, second in PAIRS]
        pair = np.select(fixed, range(len(PAIRS)), -1).astype(np.int8)
        if (pair < 0).any():
            raise InputError("a state needs T and Q, P and Q, T and P, or T and Dmolar")
        region = np.full(len(pair), Region.UNKNOWN, np.int8)
        return cls(
            pair=pair,
            region=region,
            row=rows.astype(np.int32),
            part=parts.astype(np.int32),
            **columns,
        )

    @classmethod
    def joined(cls, parts: Sequence["States"]) -> "States":
        return cls(*(np.concatenate([getattr(p, c.name) for p in parts]) for c in fields(cls)))

    def __len__(self) -> int:
        return len(self.pair)

    def take(self, which: Indices | Mask) -> "States":
        return States(*(getattr(self, column.name)[which] for column in fields(self)))

    def inputs(self, index: int) -> tuple[tuple[str, float], ...]:
        return tuple((key, float(getattr(self, key)[index])) for key in PAIRS[self.pair[index]])

    def groups(self) -> Iterator[tuple[Indices, dict[str, FloatArray]]]:
        """For each input pair in use, the indices of its states and their inputs."""
        for code, pair in enumerate(PAIRS):
            at = np.flatnonzero(self.pair == code)
            if len(at):
                yield at, {key: getattr(self, key)[at] for key in pair}


@dataclass(frozen=True)
class Check:
    """One value beside the standard's. Keys are CoolProp's and numbers are SI."""

    output: str
    state: tuple[tuple[str, float], ...]
    """The two inputs, each as a key and a value."""
    expected: float
    tolerance: float
    actual: float
    """As the implementation gave it, or NaN."""
    outcome: Outcome
    offset: float = 0.0
    """The part of `actual` that is due to another reference state."""
    erratum: Erratum | None = None
    reason: str | None = None
    """Why there is no value."""
    region: Region = Region.UNKNOWN
    row: int = 0
    """The row of the user's table, or 0."""
    within_rounding: bool = False
    """It failed by no more than the table's own rounding."""
    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False, repr=False)
    """By key, the columns of the user's table that hold the value and its state."""

    @property
    def deviation(self) -> float:
        """The signed distance from the standard's value."""
        return self.actual - self.offset - self.expected

    @property
    def ratio(self) -> float:
        """The size of the deviation in tolerances: 1 at most passes. Infinite without a value."""
        if math.isnan(self.deviation) or not self.tolerance:
            return 0.0 if self.deviation == 0 else math.inf
        return abs(self.deviation) / self.tolerance


STORED_VALUES = 4000
COLUMNS = ("at", "expected", "tolerance", "actual", "outcome", "reason", "within_rounding")


@dataclass(frozen=True, eq=False)
class Series:
    """One property of one fluid. Each of `COLUMNS` has an element for each value."""

    output: str
    states: States
    at: Indices
    """Indices into `states`, which the series of a fluid share."""
    expected: FloatArray
    tolerance: FloatArray
    actual: FloatArray
    outcome: NDArray[np.int8]
    """`Outcome.code`."""
    reason: NDArray[np.int32]
    """An index into `reasons`, or -1."""
    within_rounding: Mask
    reasons: tuple[str, ...] = ()
    offset: float = 0.0
    errata: Mapping[int, Erratum] = field(default_factory=dict)
    """By position in the columns."""
    omitted: Mapping[Outcome, int] = field(default_factory=dict)
    """How many values thinning took out of the columns. `count` includes them."""
    origins: tuple[Mapping[str, Origin], ...] = ()
    """For each part of the user's table, its columns by key."""

    def __len__(self) -> int:
        return len(self.at)

    def has(self, *outcomes: Outcome) -> Mask:
        return np.isin(self.outcome, [outcome.code for outcome in outcomes])

    def count(self, outcome: Outcome) -> int:
        return int(np.count_nonzero(self.outcome == outcome.code)) + self.omitted.get(outcome, 0)

    @property
    def signed_ratio(self) -> FloatArray:
        """Deviation over tolerance, which passes from -1 to 1. NaN without a value."""
        with np.errstate(all="ignore"):
            deviation = self.actual - self.offset - self.expected
            return np.where(deviation == 0, 0.0, deviation / self.tolerance)

    def _severity(self) -> FloatArray:
        size = np.abs(self.signed_ratio)
        size[np.isnan(size)] = math.inf
        return np.where(self.has(Outcome.PASSED, Outcome.FAILED), size, -1.0)

    @cached_property
    def worst(self) -> Check | None:
        """The compared value that lies farthest out, relative to its tolerance."""
        severity = self._severity()
        return self.check(int(severity.argmax())) if (severity >= 0).any() else None

    def check(self, position: int) -> Check:
        state, reason = int(self.at[position]), self.reason[position]
        return Check(
            self.output,
            self.states.inputs(state),
            float(self.expected[position]),
            float(self.tolerance[position]),
            float(self.actual[position]),
            OUTCOMES[self.outcome[position]],
            self.offset,
            self.errata.get(position),
            self.reasons[reason] if reason >= 0 else None,
            Region(int(self.states.region[state])),
            int(self.states.row[state]),
            bool(self.within_rounding[position]),
            self.origins[self.states.part[state]] if self.origins else {},
        )

    def as_stored(self) -> "Series":
        """What a report keeps: every failure, and about `STORED_VALUES` other values."""
        is_stored = any(self.omitted.values())
        return self if is_stored else self.thinned(STORED_VALUES, keep=(Outcome.FAILED,))

    def thinned(self, limit: int, keep: tuple[Outcome, ...] = ()) -> "Series":
        """About `limit` values, the worst and an even spread, and all with an outcome in `keep`."""
        if len(self) <= limit:
            return self
        kept = self.has(*keep)
        kept[np.argpartition(-self._severity(), limit // 4)[: limit // 4 + 1]] = True
        # Golden-ratio steps, since a fixed stride would fall in step with the rows of a grid.
        spread = np.arange(limit * 3 // 4) * (math.sqrt(5) - 1) / 2 % 1
        kept[(spread * len(self)).astype(np.intp)] = True
        kept[np.unique(self.outcome, return_index=True)[1]] = True
        kept[list(self.errata)] = True
        positions = np.flatnonzero(kept)
        columns = {name: getattr(self, name)[positions] for name in COLUMNS}
        left = np.bincount(columns["outcome"], minlength=len(OUTCOMES))
        return replace(
            self,
            errata={int(np.searchsorted(positions, k)): e for k, e in self.errata.items()},
            omitted={outcome: self.count(outcome) - int(left[outcome.code]) for outcome in Outcome},
            **columns,
        )


class Checks(Sequence[Check]):
    """Some values of several series, each made into a `Check` only when it is read."""

    def __init__(self, series: Sequence[Series], outcomes: tuple[Outcome, ...]) -> None:
        self._parts = [(each, np.flatnonzero(each.has(*outcomes))) for each in series]

    def __len__(self) -> int:
        return sum(len(positions) for _, positions in self._parts)

    def __repr__(self) -> str:
        return f"<{len(self)} checks>"

    @overload
    def __getitem__(self, index: int) -> Check: ...
    @overload
    def __getitem__(self, index: slice) -> list[Check]: ...
    def __getitem__(self, index: int | slice) -> Check | list[Check]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        index = range(len(self))[index]
        for series, positions in self._parts:
            if index < len(positions):
                return series.check(int(positions[index]))
            index -= len(positions)
        raise IndexError(index)
