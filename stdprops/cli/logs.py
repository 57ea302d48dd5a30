"""``stdprops props --table``: reading a log, and writing it with properties."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from stdprops.cli.measure_options import say
from stdprops.errors import InputError

if TYPE_CHECKING:
    from stdprops.presentation.log_properties import FilledLog
    from stdprops.sheets.logs import RigLog

ReadInputs = Callable[[Sequence[str]], Mapping[str, float]]


class LogJob(NamedTuple):
    source: Path
    target: Path
    inputs: tuple[str, ...]
    """Those that are the same for all rows, as typed."""
    choices: tuple[str, ...]
    points: tuple[str, ...]
    sheet: str | None
    units: str
    outputs: tuple[str, ...]
    transport: bool


class _Reading(NamedTuple):
    log: "RigLog"
    fixed: Mapping[str, float]


def _read(
    job: LogJob, chosen: Mapping[str, str], given: Sequence[str], read: ReadInputs, of_air: bool
) -> _Reading:
    from stdprops._support.units import ATMOSPHERE
    from stdprops.sheets.logs import read_log

    fixed = read(given)
    if len({*fixed} - ({"P"} if of_air else set())) > 1 or len(given) > len(fixed):
        raise click.UsageError("with --table, at most one input is the same for all rows")
    log = read_log(job.source, chosen, fixed, job.sheet, of_air)
    # A gauge pressure that is given apart, or shown, counts from the log's atmosphere too.
    ATMOSPHERE.set(log.atmosphere)
    return _Reading(log, read(given))


def _read_points(
    job: LogJob, chosen: Mapping[str, str], read: ReadInputs, of_air: bool = False
) -> dict[str, _Reading]:
    """By name. A log without named points has one, whose name is empty."""
    from stdprops.sheets.points import named_points

    if job.source.exists() and job.target.exists() and job.source.samefile(job.target):
        raise click.UsageError("--table would replace the log; name another file to write")
    readings = {}
    for point in named_points(job.points, chosen, ("T", "RH") if of_air else ("p", "T")):
        errors = []
        for choice in point.choices:
            try:
                readings[point.name] = _read(job, choice, job.inputs + point.fixed, read, of_air)
                break
            except InputError as error:
                errors.append(error)
        else:
            where = f", point {point.name}" if point.name else ""
            raise InputError(f"{job.source}{where}: {errors[0]}") from errors[0]
    if len({tuple(each.log.rows) for each in readings.values()}) > 1:
        raise InputError(f"{job.source}: the points do not stand under one header; split the log")
    return readings


def _write(job: LogJob, readings: dict[str, _Reading], points: dict[str, "FilledLog"]) -> None:
    from stdprops.presentation.log_properties import lines_with
    from stdprops.sheets.writing import write_table

    log, source = next(iter(readings.values())).log, next(iter(points.values())).source
    header, *rows = lines_with(log, points)
    write_table(job.target, header, rows)
    starts = {name: f"{name}: " if name else "" for name in points}
    said = [starts[name] + line for name in points for line in readings[name].log.readings]
    said.append(f"Wrote {len(log.rows)} rows to {job.target} ({source})")
    for name, (_, _, statuses, failed, _) in points.items():
        if failed:
            first = f"Row {failed[0]}: {statuses[failed[0]]}"
            said.append(f"{starts[name]}Rows without a state: {len(failed)}. {first}")
    say("\n".join(said))


def fill_log(job: LogJob, fluid: str, phase: str | None, root: str | None) -> None:
    from stdprops.fluids.designation import known_name
    from stdprops.presentation.log_properties import with_properties
    from stdprops.presentation.readout import read_input
    from stdprops.sheets.choices import column_choices

    chosen = column_choices(job.choices)
    readings = _read_points(job, chosen, lambda given: dict(map(read_input, given)))
    own, named = known_name(fluid.rpartition("::")[2]), next(iter(readings.values())).log.fluids
    if others := dict.fromkeys(name for name in named if (known_name(name) or name) != own):
        names = ", ".join(others)
        click.echo(f"Warning: {job.source} names {names}, but is read as {fluid}", err=True)
    points = {
        name: with_properties(
            fluid,
            log,
            job.units,
            fixed=fixed,
            names=job.outputs,
            transport=job.transport,
            phase=phase,
            root=root,
        )
        for name, (log, fixed) in readings.items()
    }
    _write(job, readings, points)


def fill_air_log(job: LogJob) -> None:
    from stdprops.presentation.air_readout import read_inputs, with_properties
    from stdprops.sheets.air_columns import read_air_heading
    from stdprops.sheets.choices import column_choices

    chosen = column_choices(job.choices, read_air_heading, "T, RH, Twb, Tdp, W, h, p")
    readings = _read_points(job, chosen, read_inputs, of_air=True)
    points = {
        name: with_properties(log, job.units, fixed, job.outputs, job.transport)
        for name, (log, fixed) in readings.items()
    }
    _write(job, readings, points)
