"""``stdprops props --table``: reading a log, and writing it with properties."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from stdprops.cli.measure_options import say
from stdprops.errors import InputError

if TYPE_CHECKING:
    from stdprops.presentation.log_properties import FilledLog
    from stdprops.sheets.logs import RigLog


class LogJob(NamedTuple):
    source: Path
    target: Path
    inputs: tuple[str, ...]
    """Those that are the same for all rows, as typed."""
    choices: tuple[str, ...]
    sheet: str | None
    units: str
    outputs: tuple[str, ...]
    transport: bool


def _read(
    job: LogJob, chosen: Mapping[str, str], fixed: Collection[str], of_air: bool = False
) -> "RigLog":
    from stdprops._support.units import ATMOSPHERE
    from stdprops.sheets.logs import read_log

    if len({*fixed} - ({"P"} if of_air else set())) > 1 or len(job.inputs) > len(fixed):
        raise click.UsageError("with --table, at most one input is the same for all rows")
    if job.source.exists() and job.target.exists() and job.source.samefile(job.target):
        raise click.UsageError("--table would replace the log; name another file to write")
    try:
        log = read_log(job.source, chosen, fixed, job.sheet, of_air)
    except InputError as error:
        raise InputError(f"{job.source}: {error}") from error
    # A gauge pressure that is given apart, or shown, counts from the log's atmosphere too.
    ATMOSPHERE.set(log.atmosphere)
    return log


def _write(job: LogJob, log: "RigLog", filled: "FilledLog") -> None:
    from stdprops.sheets.writing import write_table

    write_table(job.target, filled.lines[0], filled.lines[1:])
    wrote = f"Wrote {len(log.rows)} rows to {job.target} ({filled.source})"
    say("\n".join([*log.readings, wrote]))
    if filled.failed:
        first = filled.failed[0]
        say(f"Rows without a state: {len(filled.failed)}. Row {first}: {filled.statuses[first]}")


def fill_log(job: LogJob, fluid: str, phase: str | None, root: str | None) -> None:
    from stdprops.fluids.designation import known_name
    from stdprops.presentation.log_properties import with_properties
    from stdprops.presentation.readout import read_input
    from stdprops.sheets.choices import column_choices

    log = _read(job, column_choices(job.choices), dict(map(read_input, job.inputs)))
    own = known_name(fluid.rpartition("::")[2])
    if others := dict.fromkeys(name for name in log.fluids if (known_name(name) or name) != own):
        names = ", ".join(others)
        click.echo(f"Warning: {job.source} names {names}, but is read as {fluid}", err=True)
    filled = with_properties(
        fluid,
        log,
        job.units,
        fixed=dict(map(read_input, job.inputs)),
        names=job.outputs,
        transport=job.transport,
        phase=phase,
        root=root,
    )
    _write(job, log, filled)


def fill_air_log(job: LogJob) -> None:
    from stdprops.presentation.air_readout import read_inputs, with_properties
    from stdprops.sheets.air_columns import read_air_heading
    from stdprops.sheets.choices import column_choices

    chosen = column_choices(job.choices, read_air_heading, "T, RH, Twb, Tdp, W, h, p")
    log = _read(job, chosen, read_inputs(job.inputs), of_air=True)
    fixed = read_inputs(job.inputs)
    _write(job, log, with_properties(log, job.units, fixed, job.outputs, job.transport))
