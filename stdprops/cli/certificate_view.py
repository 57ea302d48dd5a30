"""A certificate as text for the terminal."""

import math

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stdprops.conformance import Certificate, Check, Outcome, Verdict
from stdprops.conformance.reports.remarks import (
    claim_words,
    conclusion,
    product_words,
    remarks,
    unjudged_remark,
)
from stdprops.quantities import quantity

_COLOURS = {Verdict.CONFORMS: "green", Verdict.AGREES: "green", Verdict.FAILS: "red"}


def show(certificate: Certificate) -> None:
    """Print a row for each fluid, the notes, and the verdict last."""
    # Names and messages come from plug-ins and files, so none of it is read as markup.
    console = Console(markup=False, highlight=False, emoji=False)

    def say(text: str = "", style: str | None = None) -> None:
        line = "".join(letter if letter.isprintable() else " " for letter in text)
        printable = line.encode(console.encoding, "replace").decode(console.encoding)
        console.print(printable, style=style, soft_wrap=True)

    subject = certificate.subject
    if subject.product or subject.maker:
        say(product_words(certificate), "bold")
    title = f"{subject.kind.capitalize()} {subject.name} {subject.version}".strip()
    say(f"{title}: {subject.description}", "bold")
    console.print(_table(certificate))
    say("Deviations are in tolerances: up to 1 passes.")
    judged = [each for result in certificate.fluids for each in (result, result.other) if each]
    for clause, basis in sorted({(each.clause, each.basis) for each in judged if each.basis}):
        say(f"{clause} compares with {basis}.")
    for place, reading in certificate.columns:
        say(f"{place[:1].upper()}{place[1:]}: {reading}")
    for note in (*certificate.notes, *map(unjudged_remark, certificate.unjudged)):
        say(note)
    for result in certificate.fluids:
        claimed = [f"claims {claim_words(certificate, result)}"] if result.claim else []
        for line in claimed + remarks(result):
            say(f"{result.fluid}: {line}")
    say()
    say(conclusion(certificate), f"bold {_COLOURS.get(certificate.verdict, 'yellow')}")


def _table(certificate: Certificate) -> Table:
    table = Table("Fluid", "Verdict", "By", box=box.SIMPLE_HEAD)
    for heading in ("Passed", "Worst deviation"):
        table.add_column(heading, justify="right")
    has_other = any(result.other for result in certificate.fluids)
    if has_other:
        table.add_column("Other clause")
    for result in certificate.fluids:
        other = f"{result.other.clause} {result.other.verdict}" if result.other else ""
        table.add_row(
            result.fluid,
            Text(result.verdict, _COLOURS.get(result.verdict, "yellow")),
            result.clause,
            f"{result.count(Outcome.PASSED)}/{result.total}",
            _deviation(result.worst),
            *([other] if has_other else []),
        )
    return table


def _deviation(check: Check | None) -> str:
    if check is None:
        return "-"
    size = f"{check.ratio:.2f}" if check.ratio < 1000 else f"{check.ratio:.1e}"
    symbol = quantity(check.output).symbol
    return f"{size if math.isfinite(check.actual) else 'no value'} in {symbol:3}"
