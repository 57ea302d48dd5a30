"""`compare`: two backends side by side on a grid, through the backend protocol alone."""

import warnings
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime

import numpy as np

from stdprops.backends.protocol import Backend, FloatArray
from stdprops.comparison.grid import ANCHOR, Answers, Side, States, critical_region, survey
from stdprops.comparison.results import (
    PROPERTIES,
    Comparison,
    Deviation,
    FluidComparison,
    Offset,
    Refusal,
)
from stdprops.comparison.round_trips import round_trips
from stdprops.errors import FailedStatesWarning, InputError, UnknownNameError, UnsupportedError
from stdprops.fluids.names import respelt
from stdprops.subjects.opening import Implementation, opened, subject_of
from stdprops.subjects.program import Program

# The output whose offset each of these takes. One constant serves both u and h.
_OFFSET_FROM = {"Hmass": "Hmass", "Umass": "Hmass", "Smass": "Smass"}
_SATURATED = ("P", "surface_tension")

Columns = dict[str, FloatArray]


def compare(
    first: Implementation, second: Implementation, fluids: str | Iterable[str] | None = None
) -> Comparison:
    """How far `second` lies from `first`, each anything that `certify` takes as a backend.

    `fluids` defaults to all that both have. No tolerance is applied: `certify` gives verdicts.

    >>> ammonia = compare("ISO17584", "CoolProp", "R717").fluids[0]
    >>> ammonia.deviations["Dmass"].largest
    """
    with opened(first) as one, opened(second) as other:
        results = tuple(_compare_fluid(name, one, other) for name in _fluids(fluids, one, other))
    for program in (one, other):
        if isinstance(program, Program):
            for fault in program.first_faults.values():
                warnings.warn(f"{program.name} went wrong at {fault}", FailedStatesWarning, 2)
    return Comparison(
        first=subject_of(one),
        second=subject_of(other),
        fluids=results,
        created=datetime.now(UTC).isoformat(timespec="seconds"),
    )


def _fluids(fluids: str | Iterable[str] | None, first: Backend, second: Backend) -> list[str]:
    if fluids is None:
        if common := _common_fluids(first, second):
            return common
        raise UnsupportedError(f"{first.name} and {second.name} have no fluid in common")
    names = [fluids] if isinstance(fluids, str) or not isinstance(fluids, Iterable) else [*fluids]
    if not names:
        raise InputError("there are no fluids to compare")
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"a fluid is named by text, not by {name!r}")
        _own_names(name, first, second)
    return list(dict.fromkeys(names))


def _own_names(name: str, *backends: Backend) -> list[str]:
    """A side that does not know a spelling, such as R-290, may know the other side's name."""
    found = [backend.resolve(name) or backend.resolve(respelt(name)) for backend in backends]
    known = next(filter(None, found), None)
    names = []
    for backend, own in zip(backends, found, strict=True):
        # CoolProp has most blends only as mixtures.
        others = (backend.resolve(each) for each in (known, f"{known}.mix") if each and known)
        if not (own := own or next(filter(None, others), None)):
            raise UnknownNameError(f"{backend.name} has no fluid {name[:80]!r}")
        names.append(own)
    return names


def _common_fluids(first: Backend, second: Backend) -> list[str]:
    """Both lists are tried, as one side may know the other's names but not the reverse."""
    names: list[str] = []
    taken: set[tuple[int, str | None]] = set()
    for name in (*first.fluids(), *second.fluids()):
        if (own := first.resolve(name)) is None or (0, own) in taken:
            continue
        if (other := second.resolve(name)) is not None and (1, other) not in taken:
            taken |= {(0, own), (1, other)}
            names.append(name)
    return names


def _compare_fluid(fluid: str, *backends: Backend) -> FluidComparison:
    sides = list(map(Side, backends, _own_names(fluid, *backends)))
    states, first, second = survey(*sides)
    shared = [key for key in PROPERTIES if key in first.values and key in second.values]
    gaps = {key: second.values[key] - first.values[key] for key in shared}
    offsets = {
        key: offset
        for key in _OFFSET_FROM
        if key in gaps and (offset := _offset(states, gaps.get(_OFFSET_FROM[key], gaps[key])))
    }
    near = critical_region(sides)
    inside = [side.table([key for key in shared if key not in _SATURATED], near) for side in sides]
    far_gaps, near_gaps = (
        _gaps(first.values, second.values, offsets),
        _gaps(inside[0], inside[1], offsets),
    )
    vapour_pressure = first.values.get("P", second.values.get("P", np.full(len(states), np.nan)))
    maps = {"T": [state["T"] for state in states + near]}
    maps["pressure"] = [s.get("P", p) for s, p in zip(states, vapour_pressure, strict=True)] + [
        s["P"] for s in near
    ]
    maps |= {
        key: [*gap, *near_gaps.get(key, [np.nan] * len(near))] for key, gap in far_gaps.items()
    }
    return FluidComparison(
        fluid=fluid,
        states=len(states),
        deviations=_deviations(states, first.values, second.values, far_gaps),
        offsets=offsets,
        refusals=(
            *_refusals("first", first, second, states, shared),
            *_refusals("second", second, first, states, shared),
        ),
        only_first=tuple(key for key in first.values if key not in shared),
        only_second=tuple(key for key in second.values if key not in shared),
        critical=_deviations(near, inside[0], inside[1], near_gaps),
        round_trips=tuple(
            each
            for name, side in zip(("first", "second"), sides, strict=True)
            for each in round_trips(name, side, states, near)
        ),
        maps={
            key: [float(f"{x:.6g}") if np.isfinite(x) else None for x in row]
            for key, row in maps.items()
        },
    )


def _gaps(first: Columns, second: Columns, offsets: dict[str, Offset]) -> Columns:
    gaps = {}
    for key in (key for key in PROPERTIES if key in first and key in second):
        gap = second[key] - first[key] - (offsets[key].value if key in offsets else 0.0)
        with np.errstate(divide="ignore", invalid="ignore"):
            relative = np.where(gap == 0, 0.0, gap / np.abs(first[key]))
        gaps[key] = relative if PROPERTIES[key].relative else gap
    return gaps


def _deviations(
    states: States, first: Columns, second: Columns, gaps: Columns
) -> dict[str, Deviation]:
    deviations = {}
    for key, gap in gaps.items():
        if count := int(np.count_nonzero(~np.isnan(gap))):
            at = int(np.nanargmax(np.abs(gap)))
            deviations[key] = Deviation(
                relative=PROPERTIES[key].relative,
                count=count,
                typical=float(np.nanmedian(np.abs(gap))),
                largest=float(gap[at]),
                state=states[at],
                values=(float(first[key][at]), float(second[key][at])),
            )
    return deviations


def _offset(states: list[dict[str, float]], gap: FloatArray) -> Offset | None:
    """The difference at one state, never a fit: at `ANCHOR`, else the first that both give."""
    known = np.flatnonzero(~np.isnan(gap)).tolist()
    if not known:
        return None
    at = next((index for index in known if states[index] == ANCHOR), known[0])
    return Offset(float(gap[at]), states[at])


def _refusals(
    side: str, own: Answers, other: Answers, states: list[dict[str, float]], shared: list[str]
) -> Iterator[Refusal]:
    for index, state in enumerate(states):
        missing = tuple(
            key
            for key in shared
            if np.isnan(own.values[key][index]) and not np.isnan(other.values[key][index])
        )
        if missing:
            yield Refusal(side, state, missing, own.reason(index, missing[0]))
