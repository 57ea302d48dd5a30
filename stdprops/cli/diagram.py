"""``stdprops diagram``."""

from typing import Any

import click

from stdprops.cli.cycle_options import build_cycle, cycle_options
from stdprops.cli.measure_options import (
    Measure,
    atmosphere_option,
    fluid_name,
    gauge_option,
    reference_option,
    reference_state,
    report_in,
    say,
    say_atmosphere,
    units_option,
)


@click.command()
@click.argument("fluid")
@click.argument("path", metavar="FILE", type=click.Path(readable=False))
@click.option(
    "--kind",
    type=click.Choice(["ph", "ts", "tx", "px", "psychrometric", "hx"], case_sensitive=False),
    default="ph",
    help="Log p-h, T-s, the T-x or p-x chart of a binary, or a chart of HumidAir.  "
    "[default: ph, or psychrometric]",
)
@units_option("eng")
@gauge_option
@atmosphere_option
@reference_option
@click.option("--p-min", type=Measure("P"), metavar="P", help="The lowest pressure, as in 1bar.")
@click.option("--p-max", type=Measure("P"), metavar="P", help="The highest pressure.")
@click.option(
    "--pressure",
    "pressures",
    type=Measure("P"),
    multiple=True,
    metavar="P",
    help="Of humid air, or of a T-x chart; repeat it for more.  [default: 1atm, or 10bar]",
)
@click.option(
    "--temperature",
    "temperatures",
    type=Measure("T"),
    multiple=True,
    metavar="T",
    help="Of a p-x chart; repeat it for more.  [default: 0C]",
)
@click.option(
    "--basis",
    type=click.Choice(["mole", "mass"], case_sensitive=False),
    help="Of the fractions in a T-x or p-x chart.  [default: mole]",
)
@click.option(
    "--point",
    "points",
    multiple=True,
    metavar='"NAME: KEY=VALUE KEY=VALUE"',
    help="A state of humid air to mark; repeat it for more.",
)
@cycle_options
def diagram(
    fluid: str,
    path: str,
    kind: str,
    units: str,
    reference: str | None,
    p_min: float | None,
    p_max: float | None,
    pressures: tuple[float, ...],
    temperatures: tuple[float, ...],
    basis: str | None,
    points: tuple[str, ...],
    **conditions: Any,
) -> None:
    """Draw a log p-h or T-s chart, with a cycle if you give one, or a chart of a binary or of air.

    FLUID is a name, or the .toml file of your own fluid. FILE ends in .png, .svg or .pdf.

    \b
    Examples:
      stdprops diagram R134a chart.pdf --kind ts
      stdprops diagram R407C chart.png --evaporating -5C --condensing 45C --superheat 8K
      stdprops diagram R744 chart.svg --evaporating 30bar --condensing 95bar --outlet 35C
      stdprops diagram 'R32&R134a' chart.png --kind tx --pressure 5bar --pressure 20bar
      stdprops diagram HumidAir chart.pdf --point "room: T=24C RH=50%" --point "coil: T=12C RH=95%"
    """
    from stdprops.presentation.air_readout import named_points
    from stdprops.presentation.diagram import write_diagram

    is_given = any(value is not None for value in conditions.values())
    cycle = build_cycle(conditions) if is_given else None
    if reference and kind in ("tx", "px"):
        raise click.UsageError("--reference is for the kind ph or ts")
    fluid = fluid_name(fluid)
    report_in(units)
    with reference_state(fluid, reference):
        write_diagram(
            path,
            fluid,
            kind,
            cycle=cycle,
            units=units,
            p_min=p_min,
            p_max=p_max,
            pressures=pressures or None,
            temperatures=temperatures or None,
            basis=basis,
            points=named_points(points, pressures[0] if pressures else None),
        )
    say(f"Wrote {path}")
    say_atmosphere(units)
