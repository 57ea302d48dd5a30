"""``stdprops points``."""

from typing import Any

import click

from stdprops.cli.claim_options import build_claim, claim_options
from stdprops.cli.measure_options import atmosphere_option, say_atmosphere


@click.command()
@click.argument("path", metavar="[FILE]", required=False, type=click.Path(readable=False))
@click.option(
    "--fluid",
    "fluids",
    multiple=True,
    metavar="F",
    help="A refrigerant of the standard; repeat for more.  [default: all 14]",
)
@click.option(
    "--clause", default="A.2", show_default=True, metavar="A.1|A.2", help="The clause to meet."
)
@claim_options
@atmosphere_option
def points(path: str | None, fluids: tuple[str, ...], clause: str, **options: Any) -> None:
    """Write the states for another program to compute.

    FILE ends in .csv, .tsv or .xlsx; without it, CSV is printed. Fill in the empty cells, then
    run 'stdprops certify --table FILE'.

    \b
    Examples:
      stdprops points states.csv --fluid R134a --clause A.1
      stdprops points states.xlsx --fluid R32 --region saturated --t-min -40C --t-max 60C
    """
    from stdprops.conformance.tables.points import points_table, write_points
    from stdprops.sheets.writing import delimited_text

    claim = build_claim(fluids, **options)
    if path is None:
        click.echo(delimited_text(*points_table(claim, clause)), nl=False)
    else:
        click.echo(f"Wrote {write_points(path, claim, clause)} states to {path}")
    say_atmosphere(err=path is None)
