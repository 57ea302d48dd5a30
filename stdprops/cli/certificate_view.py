"""A certificate as text for the terminal."""

import math
from collections.abc import Iterator

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stdprops.conformance import Certificate, Check, FluidResult, Outcome, Verdict

_COLOURS = {Verdict.CONFORMS: "green", Verdict.FAILS: "red"}
_CONCLUSIONS = {
    Verdict.CONFORMS: "Conforms",
    Verdict.FAILS: "Does not conform",
    Verdict.INCOMPLETE: "Incomplete",
    Verdict.UNSUPPORTED: "Unsupported",
}
_SYMBOLS_AND_UNITS = {
    "T": ("T", "K"),
    "Dmolar": ("rho", "mol/m3"),
    "P": ("p", "Pa"),
    "Hmolar": ("h", "J/mol"),
    "Smolar": ("s", "J/(mol K)"),
    "Cvmolar": ("cv", "J/(mol K)"),
    "Cpmolar": ("cp", "J/(mol K)"),
    "speed_of_sound": ("w", "m/s"),
}


def show(certificate: Certificate) -> None:
    """Print a row for each fluid, the notes, and the verdict last."""
    # Names and messages come from plug-ins, so none of it is read as markup.
    console = Console(markup=False, highlight=False, emoji=False)

    def say(text: str, style: str | None = None) -> None:
        printable = text.encode(console.encoding, "replace").decode(console.encoding)
        console.print(printable, style=style, soft_wrap=True)

    subject = certificate.subject
    clauses = ", ".join(dict.fromkeys(result.clause for result in certificate.fluids))
    say(f"Backend {subject.name} {subject.version}: {subject.description}", "bold")
    console.print(_table(certificate))
    say("Deviations are in tolerances: up to 1 passes.")
    for result in certificate.fluids:
        for note in _notes(result):
            say(f"{result.fluid}: {note}")
    conforming = sum(result.verdict == Verdict.CONFORMS for result in certificate.fluids)
    say(
        f"\n{_CONCLUSIONS[certificate.verdict]}: {conforming} of {len(certificate.fluids)} fluids "
        f"conform to {certificate.standard} Annex {clauses}.",
        f"bold {_COLOURS.get(certificate.verdict, 'yellow')}",
    )


def _table(certificate: Certificate) -> Table:
    table = Table("Fluid", "Verdict", box=box.SIMPLE_HEAD)
    for heading in ("Passed", "Worst deviation"):
        table.add_column(heading, justify="right")
    table.add_column("Errata applied")
    for result in certificate.fluids:
        kinds = [check.erratum.kind for check in result.errata if check.erratum]
        table.add_row(
            result.fluid,
            Text(result.verdict, _COLOURS.get(result.verdict, "yellow")),
            f"{result.count(Outcome.PASSED)}/{len(result.checks)}",
            _deviation(result.worst),
            ", ".join(f"{kinds.count(kind)} {kind}" for kind in dict.fromkeys(kinds)) or "none",
        )
    return table


def _deviation(check: Check | None) -> str:
    if check is None:
        return "-"
    size = f"{check.ratio:.2f}" if check.ratio < 1000 else f"{check.ratio:.1e}"
    symbol = _SYMBOLS_AND_UNITS[check.output][0]
    return f"{size if math.isfinite(check.actual) else 'no value'} in {symbol:2}"


def _notes(result: FluidResult) -> Iterator[str]:
    for check in result.errata:
        if erratum := check.erratum:
            remedy = f"read as {erratum.corrected}" if erratum.corrected else "held to 3 units"
            yield f"{_where(check)} is printed as {erratum.printed}, {remedy}"
    if result.offsets:
        offsets = (
            f"{_SYMBOLS_AND_UNITS[key][0]} {offset:+.7g} {_SYMBOLS_AND_UNITS[key][1]}"
            for key, offset in result.offsets.items()
        )
        yield f"allowed for another reference state: {', '.join(offsets)}"
    if result.failures and (worst := result.worst):
        unit = _SYMBOLS_AND_UNITS[worst.output][1]
        cause = worst.reason or (
            f"{worst.actual - worst.offset:.9g} {unit}, expected {worst.expected:.9g}"
        )
        yield f"{len(result.failures)} failed; worst is {_where(worst)}: {cause}"
    for outcome in (Outcome.REFUSED, Outcome.UNSUPPORTED):
        if missing := [check for check in result.checks if check.outcome == outcome]:
            yield f"{len(missing)} {outcome}; first is {_where(missing[0])}: {missing[0].reason}"


def _where(check: Check) -> str:
    state = ", ".join(f"{value:.9g} {_SYMBOLS_AND_UNITS[key][1]}" for key, value in check.state)
    return f"{_SYMBOLS_AND_UNITS[check.output][0]} at {state}"
