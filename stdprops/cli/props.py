"""``stdprops props``."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stdprops.cli.logs import LogJob, fill_air_log, fill_log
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
@click.option(
    "--point",
    "points",
    multiple=True,
    metavar='"NAME=COLUMN,COLUMN"',
    help="A measuring point of the log, by its pressure and temperature; repeat for more.",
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
    points: tuple[str, ...],
    sheet: str | None,
) -> None:
    """Print one state with units and sources, or add properties to a log.

    FLUID is a name, or the .toml file of your own fluid. The two inputs are among T, P, Q, Qmass,
    D, H, S and U, in any unit, or P with superheat or subcooling. A bare number is in SI. HumidAir
    takes two of T, RH, Twb, Tdp, W and H, and is at one atmosphere unless P is given.

    \b
    Examples:
      stdprops props R410A T=5degC Q=1
      stdprops props R134a P=150psia T=140F --units ip --transport
      stdprops props R407C P=5bar H=300kJ/kg --json
      stdprops props R454B P=8bar superheat=5K
      stdprops props HumidAir T=24C RH=50%
      stdprops props INCOMP::MEG-30% T=-5C P=2bar
      stdprops props R290 --table log.csv out.xlsx --column "PT1=p [barg]" --column "TT1=T [C]"
      stdprops props R290 --table log.csv out.csv --point "suction=PT1,TT1" --point "liquid=PT3,TT3"
    """
    from stdprops.psychrometrics.air_keys import is_humid_air

    fluid, units = fluid_name(fluid), units or ("si" if as_json else "eng")
    report_in(units)
    if paths is None and (choices or points or sheet):
        raise click.UsageError("--column, --point and --sheet go with --table")
    if paths is not None and str(paths[1]).startswith("--"):
        raise click.UsageError("--table takes two files: the log, and the one to write")
    if paths is not None and as_json:
        raise click.UsageError("--json is for one state, not for --table")
    if (of_air := is_humid_air(fluid)) and (phase or root or reference):
        raise click.UsageError("--phase, --root and --reference are not for humid air")
    with reference_state(fluid, reference):
        if paths is not None:
            job = LogJob(*paths, inputs, choices, points, sheet, units, outputs, transport)
            if of_air:
                fill_air_log(job)
            else:
                fill_log(job, fluid, phase, root)
            say_atmosphere(units)
            return
        if of_air:
            from stdprops.presentation import air_readout

            air = air_readout.solve(inputs)
            document = air_readout.readout(air, units, outputs, transport)
            heading = "Humid air, with fog" if air.is_fog else "Humid air"
        else:
            from stdprops.presentation.readout import readout, solve

            st = solve(fluid, inputs, phase, root)
            document, heading = readout(st, units, outputs, transport), _heading(st)
    say(json.dumps(document, indent=2, allow_nan=False) if as_json else _text(heading, document))
    say_atmosphere(units, err=as_json)


def _heading(st: "State") -> str:
    if st.phase == "unknown":
        return st.fluid
    phase = st.phase.replace("_", " ")
    if phase == "twophase":
        phase = {0: "saturated liquid", 1: "saturated vapour"}.get(st.Q, "two-phase")
    return f"{st.fluid}, {phase}"


def _text(heading: str, document: dict[str, Any]) -> str:
    from stdprops.presentation.measures import without_noise

    entries = document["properties"].values()
    sources = list(dict.fromkeys(entry["source"] for entry in entries))
    lines = [heading]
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
