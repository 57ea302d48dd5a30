"""``stdprops props``."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stdprops.cli.measure_options import (
    atmosphere_option,
    fluid_name,
    gauge_option,
    property_option,
    reference_option,
    reference_state,
    report_in,
    say,
    say_atmosphere,
    units_option,
)

if TYPE_CHECKING:
    from stdprops.api.state import State


@click.command()
@click.argument("fluid")
@click.argument("inputs", metavar="KEY=VALUE KEY=VALUE", nargs=-1)
@units_option(None, "eng, or si with --json")
@gauge_option
@atmosphere_option
@property_option("Show this output of PropsSI in place of the usual ones; repeat for more.")
@click.option("--transport", is_flag=True, help="Add viscosity, conductivity and surface tension.")
@click.option("--phase", metavar="NAME", help="Impose a phase, such as liquid or gas.")
@click.option("--root", metavar="NAME", help="Choose among several states, as in lowest_pressure.")
@reference_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every digit.")
@click.option(
    "--table",
    "paths",
    nargs=2,
    type=click.Path(readable=False, path_type=Path),
    metavar="IN OUT",
    help="Add properties to each row of the log IN, and save it as OUT.",
)
@click.option(
    "--column",
    "choices",
    multiple=True,
    metavar='"HEADING=KEY [UNIT]"',
    help="A column of the log that holds an input, by its heading or number; repeat for the other.",
)
@click.option("--sheet", metavar="NAME", help="The log's sheet in a workbook of several.")
def props(
    fluid: str,
    inputs: tuple[str, ...],
    units: str | None,
    outputs: tuple[str, ...],
    transport: bool,
    phase: str | None,
    root: str | None,
    reference: str | None,
    as_json: bool,
    paths: tuple[Path, Path] | None,
    choices: tuple[str, ...],
    sheet: str | None,
) -> None:
    """Print one state with units and sources, or add properties to a log.

    FLUID is a name, or the .toml file of your own fluid. The two inputs are among T, P, Q, Qmass,
    D, H, S and U, in any unit. A bare number is in SI.

    \b
    Examples:
      stdprops props R410A T=5degC Q=1
      stdprops props R134a P=150psia T=140F --units ip --transport
      stdprops props R407C P=5bar H=300kJ/kg --json
      stdprops props R290 --table log.csv out.xlsx --column "PT1=p [barg]" --column "TT1=T [C]"
    """
    from stdprops.presentation.readout import readout, solve

    fluid, units = fluid_name(fluid), units or ("si" if as_json else "eng")
    report_in(units)
    if paths is None and (choices or sheet):
        raise click.UsageError("--column and --sheet go with --table")
    if paths is not None and as_json:
        raise click.UsageError("--json is for one state, not for --table")
    with reference_state(fluid, reference):
        if paths is not None:
            options = {"names": outputs, "transport": transport, "phase": phase, "root": root}
            _fill_log(fluid, *paths, inputs, choices, sheet, units, options)
            say_atmosphere(units)
            return
        st = solve(fluid, inputs, phase, root)
        document = readout(st, units, outputs, transport)
    say(json.dumps(document, indent=2, allow_nan=False) if as_json else _text(st, document))
    say_atmosphere(units, err=as_json)


def _fill_log(
    fluid: str,
    source: Path,
    target: Path,
    inputs: tuple[str, ...],
    choices: tuple[str, ...],
    sheet: str | None,
    units: str,
    options: dict[str, Any],
) -> None:
    from stdprops._support.units import ATMOSPHERE
    from stdprops.errors import InputError
    from stdprops.fluids.designation import known_name
    from stdprops.presentation.log_properties import with_properties
    from stdprops.presentation.readout import read_input
    from stdprops.sheets.choices import column_choices
    from stdprops.sheets.logs import read_log
    from stdprops.sheets.writing import write_table

    if len(inputs) > 1:
        raise click.UsageError("with --table, at most one input is the same for all rows")
    if source.exists() and target.exists() and source.samefile(target):
        raise click.UsageError("--table would replace the log; name another file to write")
    chosen, keys = column_choices(choices), dict(map(read_input, inputs))
    try:
        log = read_log(source, chosen, keys, sheet)
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    own = known_name(fluid.rpartition("::")[2])
    if others := dict.fromkeys(name for name in log.fluids if (known_name(name) or name) != own):
        click.echo(f"Warning: {source} names {', '.join(others)}, but is read as {fluid}", err=True)
    # A gauge pressure that is given apart, or shown, counts from the log's atmosphere too.
    ATMOSPHERE.set(log.atmosphere)
    fixed = dict(map(read_input, inputs))
    filled = with_properties(fluid, log, units, fixed=fixed, **options)
    write_table(target, filled.lines[0], filled.lines[1:])
    say("\n".join([*log.readings, f"Wrote {len(log.rows)} rows to {target} ({filled.source})"]))
    if filled.failed:
        first = filled.failed[0]
        say(f"Rows without a state: {len(filled.failed)}. Row {first}: {filled.statuses[first]}")


def _heading(st: "State") -> str:
    if st.phase == "unknown":
        return st.fluid
    phase = st.phase.replace("_", " ")
    if phase == "twophase":
        phase = {0: "saturated liquid", 1: "saturated vapour"}.get(st.Q, "two-phase")
    return f"{st.fluid}, {phase}"


def _text(st: "State", document: dict[str, Any]) -> str:
    from stdprops.presentation.measures import without_noise

    entries = document["properties"].values()
    sources = list(dict.fromkeys(entry["source"] for entry in entries))
    lines = [_heading(st)]
    width = max(len(entry["name"]) for entry in entries)
    for key, entry in document["properties"].items():
        if entry["value"] is None:
            shown = f"none: {entry['reason']}"
        else:
            number = sources.index(entry["source"]) + 1
            shown = (
                f"{float(without_noise(key, entry['value'])):>12.7g} {entry['unit']:<14}[{number}]"
            )
        lines.append(f"  {entry['name']:<{width}}  {shown}")
    return "\n".join([*lines, *(f"[{n}] {source}" for n, source in enumerate(sources, 1))])
