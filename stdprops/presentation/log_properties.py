"""Adding properties to each row of a test-rig log."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stdprops.api.state import State, state
from stdprops.backends.protocol import Status
from stdprops.errors import RangeWarning, UnsupportedError
from stdprops.keys import DISTANCES, TRANSPORT
from stdprops.presentation.columns import Column, named_columns, reference_of, sources_of
from stdprops.presentation.measures import gauge_note, worded
from stdprops.sheets.logs import RigLog
from stdprops.sheets.writing import Cell

OK = "ok"
_USUAL = ("T", "P", "rho", "h", "s", "cp", "x", "superheat", "subcooling")
# What the nine digits of a saved table leave of a vapour pressure: a share, and an amount in Pa.
_ON_LINE, _ROUNDED_GAUGE = 1e-5, 1e-3


class FilledLog(NamedTuple):
    """What is added to a log for one measuring point."""

    columns: dict[str, list[Cell]]
    origin: Mapping[str, str]
    """It stands once, beside the first row."""
    statuses: dict[int, str]
    """By row number, for each row of measurements."""
    failed: list[int]
    source: str


def with_properties(
    fluid: str,
    log: RigLog,
    units: str,
    *,
    fixed: Mapping[str, float],
    names: Sequence[str] = (),
    transport: bool = False,
    phase: str | None = None,
    root: str | None = None,
) -> FilledLog:
    """`fixed` holds an input that no column has."""
    wanted = [*(names or (n for n in _USUAL if n not in log.inputs)), *(TRANSPORT[:3] * transport)]
    columns = named_columns(sorted(wanted, key=lambda name: name in DISTANCES), units)
    parts = _solved(fluid, log, fixed, phase, root)
    states = next((part for _, part in parts if part.ok.any()), parts[0][1])
    for column in columns:
        if names and column.key not in DISTANCES and column.key not in states:
            raise UnsupportedError(column.why_absent(states, 0, units))
    added: dict[str, list[Cell]] = {}
    is_ok = np.zeros(len(log.rows), bool)
    for at, part in parts:
        is_ok[at] = part.ok
        for title, own in _cells(part, columns, units).items():
            whole = added.setdefault(title, [None] * len(log.rows))
            for index, cell in zip(at, own, strict=True):
                whole[index] = cell
    source = sources_of(states, columns)
    origin = {"# source": f"{states.fluid}: {source}", "# atmosphere": gauge_note(units)}
    origin["# reference state"] = reference_of(fluid, states) if states.ok.any() else ""
    return filled_log(log, added, origin, is_ok, source)


def filled_log(
    log: RigLog,
    added: dict[str, list[Cell]],
    origin: Mapping[str, str],
    is_ok: Iterable[bool],
    source: str,
) -> FilledLog:
    """`added` has the new columns, with a status."""
    statuses = {
        line: log.faults.get(line) or str(status)
        for line, status in zip(log.rows, added["status"], strict=True)
    }
    failed = [number for number, ok in zip(log.rows, is_ok, strict=True) if not ok]
    return FilledLog(added | {"status": [*statuses.values()]}, origin, statuses, failed, source)


def lines_with(log: RigLog, points: Mapping[str, FilledLog]) -> list[list[Cell]]:
    """The log with each point's columns at its right, under the point's name."""
    added = {
        f"{name} {title}".strip(): cells
        for name, point in points.items()
        for title, cells in point.columns.items()
    }
    for point in points.values():
        for title, text in point.origin.items():
            if text:
                added.setdefault(title, [text, *[None] * (len(log.rows) - 1)])
    lines = {number: list(line) for number, line in log.lines.items()}
    headers = [lines[number] for number in log.headers] or [[None] * len(lines[log.rows[0]])]
    for line in headers:
        for title in added:
            line.append(_unused(title, line))
    for number, *cells in zip(log.rows, *added.values(), strict=True):
        lines[number] += cells
    written = list(lines.values())
    if not log.headers:
        written.insert(list(lines).index(log.rows[0]), headers[0])
    return written


def _solved(
    fluid: str, log: RigLog, fixed: Mapping[str, float], phase: str | None, root: str | None
) -> list[tuple[NDArray[np.intp], State]]:
    """Groups of rows, with their states. On a saturation line, T and p need the row's phase."""
    inputs = {key: np.array(column) for key, column in log.inputs.items()}
    qualities = np.array(log.qualities)
    is_saturated = np.zeros(len(log.rows), bool)
    if inputs.keys() == {"T", "P"} and phase is None and not np.isnan(qualities).all():
        with (
            suppress(UnsupportedError),
            warnings.catch_warnings(action="ignore", category=RangeWarning),
        ):
            line = state(fluid, T=inputs["T"], Q=qualities).P
            is_saturated = np.isclose(inputs["P"], line, _ON_LINE, _ROUNDED_GAUGE)
    parts = []
    if len(at := np.flatnonzero(~is_saturated)):
        given = {key: column[at] for key, column in inputs.items()}
        parts.append((at, state(fluid, phase=phase, root=root, basis=None, **given, **fixed)))
    if len(at := np.flatnonzero(is_saturated)):
        parts.append((at, state(fluid, T=inputs["T"][at], Q=qualities[at])))
    return parts


def _cells(states: State, columns: Sequence[Column], units: str) -> dict[str, Sequence[Cell]]:
    phases = [str(name) if ok else None for name, ok in zip(states.phase, states.ok, strict=True)]
    cells: dict[str, Sequence[Cell]] = {"phase": phases}
    cells |= {column.heading: column.of(states) for column in columns}
    cells["status"] = [_status(states, i, code, units) for i, code in enumerate(states.status)]
    return cells


def _status(states: State, index: int, code: int, units: str) -> str:
    if code == Status.OK:
        return OK
    cause = worded(states.message(index), units)
    return f"extrapolated: {cause}" if code == Status.EXTRAPOLATED else cause


def _unused(title: str, taken: Sequence[Cell]) -> str:
    """A heading that is not the user's too."""
    name, number = title, 1
    while name in taken:
        number += 1
        name = f"{title} ({number})"
    return name
