"""``stdprops compare``."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from stdprops.cli.progress import progress_bar
from stdprops.cli.subject_options import named_subjects, subject_options

if TYPE_CHECKING:
    from stdprops.comparison.results import Comparison, FluidComparison

_REFUSALS_SHOWN = 3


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
def compare(
    first: str | None,
    second: str | None,
    fluids: tuple[str, ...],
    json_path: str | None,
    **programs: Any,
) -> None:
    """Show how far backend B lies from backend A.

    Each is a registered backend or one of CoolProp's. A command, a library or a function may take
    the place of B, or of both, in that order.
    Gives each property's typical and largest deviation on a grid, and the states that one side
    refuses. There is no verdict. Exit status: 0 done, 2 bad usage or input.

    \b
    Examples:
      stdprops compare ISO17584 CoolProp --fluid R717 --fluid R410A
      stdprops compare ISO17584 PR --fluid R32
    """
    from stdprops.comparison.compare import compare as run

    sides = named_subjects(tuple(name for name in (first, second) if name is not None), **programs)
    if len(sides) != 2:
        raise click.UsageError(f"name two backends or programs to compare, not {len(sides)}")
    with progress_bar("Comparing"):
        comparison = run(sides[0], sides[1], fluids or None)
    if json_path is not None:
        comparison.write_json(json_path)
    _show(comparison)


def _show(comparison: "Comparison") -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    from stdprops.comparison.results import PROPERTIES, describe_state

    # Names and messages come from plug-ins, so none of it is read as markup.
    console = Console(markup=False, highlight=False, emoji=False)

    def say(text: str, style: str | None = None) -> None:
        printable = text.encode(console.encoding, "replace").decode(console.encoding)
        console.print(printable, style=style, soft_wrap=True)

    for letter, subject in (("A", comparison.first), ("B", comparison.second)):
        say(f"{letter}: {subject.name} {subject.version}, {subject.description}")
    say("Deviations are B less A, without reference-state offsets. Typical is the median size.")
    for result in comparison.fluids:
        say(f"\n{result.fluid}, {result.states} states", "bold")
        sizes = (Column(heading, justify="right") for heading in ("Typical", "Largest"))
        table = Table("Property", *sizes, "Unit", "Largest at", box=box.SIMPLE_HEAD)
        for key, found in result.deviations.items():
            name, unit, scale = PROPERTIES[key]
            typical, largest = f"{found.typical / scale:.2g}", f"{found.largest / scale:+.3g}"
            table.add_row(name, typical, largest, unit, describe_state(found.state))
        console.print(table if result.deviations else "No property is given by both at one state.")
        for note in _notes(result):
            say(note)


def _notes(result: "FluidComparison") -> Iterator[str]:
    from stdprops.comparison.results import PROPERTIES, describe_state

    for key, offset in result.offsets.items():
        name, unit, scale = PROPERTIES[key]
        if size := round(offset.value / scale, 4):
            where = describe_state(offset.state)
            yield f"Reference-state offset in {name}: {size:+.7g} {unit}, read at {where}"
    for letter, side, alone in (
        ("A", "first", result.only_first),
        ("B", "second", result.only_second),
    ):
        if alone:
            yield f"Only {letter} gives {', '.join(PROPERTIES[key].name for key in alone)}."
        if refusals := [refusal for refusal in result.refusals if refusal.side == side]:
            yield f"{letter} refuses {len(refusals)} of the states that the other gives:"
            for refusal in refusals[:_REFUSALS_SHOWN]:
                yield f"  {describe_state(refusal.state)}: {refusal.reason}"
            if len(refusals) > _REFUSALS_SHOWN:
                yield f"  and {len(refusals) - _REFUSALS_SHOWN} more, which --json lists"
