"""``stdprops compare``."""

from typing import TYPE_CHECKING, Any

import click

from stdprops.cli.progress import progress_bar
from stdprops.cli.report_options import html_option, require_distinct
from stdprops.cli.subject_options import named_subjects, subject_options

if TYPE_CHECKING:
    from stdprops.comparison.results import Comparison


@click.command()
@click.argument("first", metavar="[A]", required=False)
@click.argument("second", metavar="[B]", required=False)
@subject_options
@click.option(
    "--fluid",
    "fluids",
    multiple=True,
    metavar="F",
    help="A fluid that both have; repeat for more.  [default: all that both have]",
)
@click.option(
    "--json",
    "json_path",
    type=click.Path(dir_okay=False, readable=False),
    help="Also write the comparison, with every refused state, to this file.",
)
@html_option
def compare(
    first: str | None,
    second: str | None,
    fluids: tuple[str, ...],
    json_path: str | None,
    html_path: str | None,
    **programs: Any,
) -> None:
    """Show how far backend B lies from backend A.

    Each is a registered backend or one of CoolProp's. A command, a library or a function may take
    the place of B, or of both, in that order.
    Gives each property's typical and largest deviation on a grid and near the critical point, the
    states that one side refuses, and the inverse pairs by which a side loses its own states.
    There is no verdict. Exit status: 0 done, 2 bad usage or input.

    \b
    Examples:
      stdprops compare ISO17584 CoolProp --fluid R717 --fluid R410A
      stdprops compare ISO17584 PR --fluid R32
    """
    from stdprops.comparison.compare import compare as run

    require_distinct(json_path, html_path)
    sides = named_subjects(tuple(name for name in (first, second) if name is not None), **programs)
    if len(sides) != 2:
        raise click.UsageError(f"name two backends or programs to compare, not {len(sides)}")
    with progress_bar("Comparing"):
        comparison = run(sides[0], sides[1], fluids or None)
    if json_path is not None:
        comparison.write_json(json_path)
    present_comparison(comparison, html_path)


def present_comparison(comparison: "Comparison", html_path: str | None) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    from stdprops.comparison.remarks import EXPLANATION, HEADINGS, notes, rows

    if html_path is not None:
        from stdprops.comparison.page import write_html

        with progress_bar("Drawing the page"):
            write_html(comparison, html_path)
    # Names and messages come from plug-ins, so none of it is read as markup.
    console = Console(markup=False, highlight=False, emoji=False)

    def say(text: str, style: str | None = None) -> None:
        printable = text.encode(console.encoding, "replace").decode(console.encoding)
        console.print(printable, style=style, soft_wrap=True)

    for letter, subject in (("A", comparison.first), ("B", comparison.second)):
        say(f"{letter}: {subject.name} {subject.version}, {subject.description}")
    say(EXPLANATION)
    for result in comparison.fluids:
        say(f"\n{result.fluid}, {result.states} states", "bold")
        columns = (
            Column(each, justify="right" if at in (1, 2, 5) else "left")
            for at, each in enumerate(HEADINGS)
        )
        table = Table(*columns, box=box.SIMPLE_HEAD, collapse_padding=True, pad_edge=False)
        for row in rows(result):
            table.add_row(*row)
        console.print(table if result.deviations else "No property is given by both at one state.")
        for note in notes(result):
            say(note)
