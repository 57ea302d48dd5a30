"""``stdprops certify`` and ``stdprops report``."""

from typing import TYPE_CHECKING, Any

import click

from stdprops.cli.claim_options import build_claim, claim_options, product_options
from stdprops.cli.measure_options import atmosphere_option
from stdprops.cli.progress import progress_bar
from stdprops.cli.report_options import html_option, json_option, present, require_distinct
from stdprops.cli.subject_options import named_subjects, subject_options

if TYPE_CHECKING:
    from stdprops.conformance import Certificate
    from stdprops.conformance.reports.source_report import SourceReport


@click.command()
@click.option(
    "--backend",
    metavar="NAME",
    help="The backend to judge: ISO17584, CoolProp, one of CoolProp's such as PR, or a "
    "plug-in's.  [default: built in]",
)
@subject_options
@click.option("--table", metavar="FILE", help="Judge a CSV, TSV or xlsx table instead.")
@click.option(
    "--fluid",
    "fluids",
    multiple=True,
    metavar="F",
    help="A fluid, blend or mixture; repeat for more.  [default: the standard's, where offered]",
)
@click.option("--clause", metavar="A.1|A.2", help="The clause to judge by.  [default: either]")
@click.option(
    "--sheet", "sheets", multiple=True, metavar="NAME", help="Read this sheet; repeat for more."
)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar='"HEADING=key [unit]"',
    help="How to read a column, named by heading or number; the key 'ignore' leaves it out.",
)
@click.option(
    "--interpolation",
    type=click.Choice(["linear", "log"], case_sensitive=False),
    help="Also judge the values interpolated between a table's rows.",
)
@atmosphere_option
@claim_options
@product_options
@json_option
@html_option
def certify(
    backend: str | None,
    commands: tuple[str, ...],
    libraries: tuple[str, ...],
    functions: tuple[str, ...],
    timeout: float,
    table: str | None,
    fluids: tuple[str, ...],
    clause: str | None,
    sheets: tuple[str, ...],
    columns: tuple[str, ...],
    interpolation: str | None,
    json_path: str | None,
    html_path: str | None,
    **claimed: Any,
) -> None:
    """Check a program or a table against ISO 17584:2005, Annex A.

    A.1 asks for the values of Annex D to one unit of the last digit. A.2 asks for values within
    its tolerances over the whole of a claim, which is by default all that is offered.
    GOST and BOYCHUK are checked against their own printed tables, which is not ISO conformance.
    A fluid outside the standard, such as R290, can only agree with its published equation.
    Exit status: 0 conforms or agrees, 1 fails or incomplete, 2 bad usage or input.

    \b
    Examples:
      stdprops certify
      stdprops certify --backend CoolProp --fluid R134a --json report.json
      stdprops certify --backend CoolProp --clause A.2 --property rho --t-min -40C --t-max 60C
      stdprops certify --table controller.csv --fluid R32 --html report.html
    """
    from stdprops import conformance

    require_distinct(table, *libraries, claimed["claim_path"], json_path, html_path)
    if sum(name is not None for name in (backend, table, *commands, *libraries, *functions)) > 1:
        raise click.UsageError(
            "give only one of --backend, --command, --library, --function and --table"
        )
    if table is None and interpolation:
        raise click.UsageError("--interpolation goes with --table")
    if table is None and (sheets or columns):
        raise click.UsageError("--sheet and --column go with --table")
    from stdprops.conformance.sources import SOURCES

    if backend is not None and backend.upper() in SOURCES:
        if any(value not in (None, ()) for value in (fluids, clause, *claimed.values())):
            raise click.UsageError(
                f"{backend} is checked against all of its own tables, not ISO 17584; "
                "only --json and --html apply"
            )
        _check_source(backend, json_path, html_path)
    with progress_bar("Certifying") as progress:
        if table is not None:
            claim = build_claim(fluids, **claimed)
            certificate = _certify_table(
                table,
                clause=clause,
                claim=claim,
                sheets=sheets,
                columns=columns,
                interpolation=interpolation,
            )
        else:
            from stdprops.conformance.equations import BuiltIn, in_standard

            claim = build_claim(fluids, **claimed)
            is_standard = all(map(in_standard, claim.fluids or ()))
            backends = () if backend is None else (backend,)
            named = named_subjects(backends, commands, libraries, functions, timeout)
            certificate = conformance.certify(
                named[0] if named else "ISO17584" if is_standard else BuiltIn(),
                clause=clause,
                claim=claim,
                progress=progress,
            )
    present(certificate, json_path, html_path)


@click.command()
@click.argument("path", metavar="FILE.json")
@html_option
def report(path: str, html_path: str | None) -> None:
    """Show a stored report, comparison or check again. The exit status follows any verdict.

    \b
    Example:
      stdprops report report.json --html report.html
    """
    from stdprops.cli.compare import present_comparison
    from stdprops.cli.run import present_check
    from stdprops.comparison.check.report import load_check
    from stdprops.comparison.stored import load_comparison
    from stdprops.conformance import load_report
    from stdprops.conformance.reports.source_report import load_source_report

    require_distinct(path, html_path)
    if (stored := load_source_report(path)) is not None:
        _present_source(stored, html_path)
    if (comparison := load_comparison(path)) is not None:
        return present_comparison(comparison, html_path)
    if (check := load_check(path)) is not None:
        return present_check(check, None, html_path, is_aside=False)
    return present(load_report(path), None, html_path)


class _Problems(click.ClickException):
    """Each problem keeps its line, and so do the options to copy."""

    exit_code = 2


def _certify_table(path: str, **options: Any) -> "Certificate":
    from stdprops.conformance.tables import certify_table
    from stdprops.errors import InputError

    try:
        return certify_table(path, **options)
    except InputError as error:
        if "\n" not in str(error):
            raise
        raise _Problems(str(error)) from error


def _check_source(name: str, json_path: str | None, html_path: str | None) -> None:
    from stdprops._support.files import write_atomically
    from stdprops.conformance.sources import certify_source

    result = certify_source(name)
    if json_path is not None:
        write_atomically(json_path, result.as_json())
    _present_source(result, html_path)


def _present_source(result: "SourceReport", html_path: str | None) -> None:
    from stdprops._support.files import write_atomically

    if html_path is not None:
        write_atomically(html_path, result.as_html())
    click.echo(result.as_text())
    click.get_current_context().exit(0 if result.reproduces else 1)
