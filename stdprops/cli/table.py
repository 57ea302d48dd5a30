"""``stdprops table``."""

import math
import re
from contextlib import ExitStack
from typing import TYPE_CHECKING

import click

from stdprops.cli.measure_options import (
    Measure,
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
    from stdprops.presentation.card import Card
    from stdprops.presentation.tables import Table
    from stdprops.sheets.writing import Cell

_DIGITS_SHOWN = 5
_FILE_NAME = re.compile(r"\.(?!(?:toml|mix|ppf)$)[a-z]+$", re.IGNORECASE)


@click.command()
@click.argument("fluid")
@click.argument("path", metavar="[FLUID]...", required=False, type=click.Path(readable=False))
@click.argument("further", metavar="[FILE]", nargs=-1)
@click.option(
    "--kind",
    type=click.Choice(["saturation", "superheat", "card"], case_sensitive=False),
    default="saturation",
    show_default=True,
    help="Both saturated phases, vapour along isobars, or a P-T card.",
)
@click.option("--t-min", "T_min", type=Measure("T"), metavar="T", help="The start, as in -40C.")
@click.option("--t-max", "T_max", type=Measure("T"), metavar="T", help="The end, as in 60C.")
@click.option(
    "--step",
    type=Measure("T", True),
    metavar="DT",
    help="As in 2K.  [default: 5°, or 2° on a card]",
)
@click.option(
    "--pressure",
    "pressures",
    type=Measure("P"),
    multiple=True,
    metavar="P",
    help="An isobar, or a saturation pressure, as in 10bar; repeat for more.",
)
@property_option("The columns beside T and p, as in h,s,v,viscosity.  [default: the standard's]")
@click.option("--transport", is_flag=True, help="Add viscosity, conductivity and the like.")
@units_option("iso", "iso, or eng for a card")
@gauge_option
@atmosphere_option
@reference_option
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with all the digits of a file.")
def table(
    fluid: str,
    path: str | None,
    further: tuple[str, ...],
    kind: str,
    T_min: float | None,
    T_max: float | None,
    step: float | None,
    pressures: tuple[float, ...],
    outputs: tuple[str, ...],
    transport: bool,
    units: str,
    reference: str | None,
    as_csv: bool,
) -> None:
    """Write a saturation or superheat table, a brine's table, or a P-T card.

    FLUID is a name, or the .toml file of your own fluid; a card takes several. FILE ends in .csv,
    .tsv or .xlsx, or for a card in .pdf; without it, the table is printed.

    \b
    Examples:
      stdprops table R134a --t-min -40C --t-max 60C
      stdprops table R407C saturation.xlsx --property rho,h --transport
      stdprops table R717 --kind superheat --pressure 30psia --pressure 200psia --units ip
      stdprops table INCOMP::MPG-30% --t-max 60C
      stdprops table R454B R32 R410A card.pdf --kind card --units ip --gauge
    """
    from stdprops.keys import TRANSPORT
    from stdprops.presentation.card import STEPS, pt_card
    from stdprops.presentation.tables import (
        Span,
        is_liquid,
        liquid_table,
        saturation_table,
        superheat_table,
    )
    from stdprops.quantities import PROPERTIES
    from stdprops.sheets.writing import delimited_text, write_table

    others = [] if path is None else [path, *further]
    names, path = [fluid, *others], None
    if others and (kind != "card" or _FILE_NAME.search(others[-1])):
        path = names.pop()
    if len(names) > 1 and kind != "card":
        raise click.UsageError("only --kind card takes several fluids")
    if as_csv and path is not None:
        raise click.UsageError("--csv prints the table, so it takes no FILE")
    fluids = list(dict.fromkeys(map(fluid_name, names)))
    source = click.get_current_context().get_parameter_source("units")
    if kind == "card" and source is click.core.ParameterSource.DEFAULT:
        units = "eng"
    report_in(units)
    of_liquid = kind == "saturation" and is_liquid(fluids[0])
    if not outputs and kind != "card" and not of_liquid:
        outputs = PROPERTIES
    if transport and (outputs or not of_liquid):
        outputs += tuple(k for k in TRANSPORT if (kind, k) != ("superheat", "surface_tension"))
    span = Span(T_min, T_max, step)
    with ExitStack() as stack:
        for each in fluids:
            stack.enter_context(reference_state(each, reference))
        if kind == "card":
            card = pt_card(fluids, span, pressures, units, outputs)
            if path is not None and path.lower().endswith(".pdf"):
                from stdprops.presentation.card_page import is_legible

                for degrees in STEPS[1:]:
                    if not is_legible(card):
                        card = pt_card(fluids, span, pressures, units, outputs, degrees)
            _put_card(card, path, as_csv)
            if path is not None:
                say_atmosphere(units)
            return
        build = saturation_table if kind == "saturation" else superheat_table
        result = (liquid_table if of_liquid else build)(fluids[0], span, pressures, units, outputs)
    if as_csv:
        say(delimited_text(*result.saved()).rstrip())
        return
    if path is None:
        say(_text(result, step))
    else:
        write_table(path, *result.saved())
        say(f"Wrote {len(result.rows)} rows to {path} ({result.source})")
    say_atmosphere(units)


def _put_card(card: "Card", path: str | None, as_csv: bool) -> None:
    from stdprops.sheets.writing import delimited_text, write_table

    if path is None:
        say(delimited_text(*card.saved()).rstrip() if as_csv else _card_text(card))
        return
    if path.lower().endswith(".pdf"):
        from stdprops.presentation.card_page import write_card_page

        write_card_page(path, card)
    elif path.lower().endswith((".csv", ".tsv", ".xlsx")):
        write_table(path, *card.saved())
    else:
        raise click.UsageError(f"cannot write {path!r}: end the name in .pdf, .csv, .tsv or .xlsx")
    say(f"Wrote {len(card.series[0].values)} rows to {path}")


def _card_text(card: "Card") -> str:
    cells, remarks = card.printed()
    columns = [
        [each.fluid, each.label, each.column.unit.text, *column]
        for each, column in zip(card.series, cells, strict=True)
    ]
    widths = [max(map(len, column)) for column in columns]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in zip(*columns, strict=True)]
    return "\n".join([card.title, "", *lines, "", *remarks])


def _cell(cell: "Cell") -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if not math.isfinite(cell):
        return "-"
    if abs(cell) >= 10**_DIGITS_SHOWN:
        return f"{cell:.0f}"
    return f"{cell:#.{_DIGITS_SHOWN}g}".rstrip(".")


def _text(table: "Table", step: float | None) -> str:
    decimals = max(2, 1 - math.floor(math.log10(step or 1)))
    lines = [["", *(column.symbol for column in table.columns), ""]]
    lines.append(["", *(column.unit.text for column in table.columns), ""])
    for _, phase, T, *values in table.rows:
        lines.append([str(phase), f"{T:z.{decimals}f}".replace("nan", "-"), *map(_cell, values)])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligned = [
        "  ".join([phase.ljust(widths[0]), *map(str.rjust, values, widths[1:]), note]).rstrip()
        for phase, *values, note in lines
    ]
    return "\n".join([f"{table.title} ({table.source})", "", *aligned])
