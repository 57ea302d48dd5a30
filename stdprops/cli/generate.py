"""``stdprops generate``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from stdprops.cli.claim_options import product_options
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
    units_option,
)
from stdprops.cli.progress import progress_bar
from stdprops.cli.report_options import html_option, json_option, present, require_distinct

_LANGUAGES = ".c for C, .st for Structured Text or .xlsx for a workbook"


def _share(_: click.Context, __: click.Parameter, text: str) -> float:
    try:
        return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        message = f"give a share of the tolerances of A.2, such as 0.1 or 10%, not {text[:40]!r}"
        raise click.BadParameter(message) from None


@click.command()
@click.argument("fluid")
@click.argument(
    "path", metavar="FILE", type=click.Path(dir_okay=False, readable=False, path_type=Path)
)
@click.option(
    "--t-min",
    "T_min",
    type=Measure("T"),
    metavar="T",
    help="The lowest saturation temperature.  [default: -40C]",
)
@click.option(
    "--t-max",
    "T_max",
    type=Measure("T"),
    metavar="T",
    help="The highest.  [default: 65C, or that at 85 % of the critical pressure]",
)
@property_option("Add rho, h, s, cp, viscosity or conductivity; repeat for more.")
@click.option(
    "--region",
    "regions",
    multiple=True,
    metavar="NAME",
    help="Give them only for saturated, superheated or subcooled states; repeat for more.",
)
@click.option(
    "--superheat-max",
    type=Measure("T", True),
    metavar="DT",
    help="The vapour's range.  [default: 100K]",
)
@click.option(
    "--subcooling-max",
    type=Measure("T", True),
    metavar="DT",
    help="The liquid's range.  [default: 30K]",
)
@units_option("si")
@gauge_option
@atmosphere_option
@reference_option
@click.option(
    "--tolerance",
    "share",
    default="0.5",
    show_default=True,
    metavar="SHARE",
    callback=_share,
    help="The share of the tolerances of A.2 to keep within. All other limits shrink with it.",
)
@click.option("--double", "is_double", is_flag=True, help="Write C in double, not in float.")
@click.option(
    "--name", metavar="TEXT", help="What each function's name begins with.  [default: the fluid]"
)
@product_options
@json_option
@html_option
def generate(
    fluid: str,
    path: Path,
    outputs: tuple[str, ...],
    reference: str | None,
    is_double: bool,
    name: str | None,
    product: str | None,
    maker: str | None,
    json_path: str | None,
    html_path: str | None,
    **asked: Any,
) -> None:
    """Write property code for a controller, a PLC or a spreadsheet, and certify it.

    FILE ends in .c (with a header beside it), .st for IEC 61131-3 Structured Text, or .xlsx.
    It gets the dew and bubble temperatures and pressures, superheat and subcooling.

    \b
    Examples:
      stdprops generate R454B r454b.c --t-min -40C --t-max 65C --html report.html
      stdprops generate R290 r290.st --units eng --gauge
      stdprops generate R32 r32.xlsx --units eng --property h --property s
    """
    from stdprops._support.files import write_together
    from stdprops.conformance import Claim
    from stdprops.generation.listing import make_listing
    from stdprops.generation.printers.c import print_c
    from stdprops.generation.printers.structured_text import print_structured_text
    from stdprops.generation.printers.workbook import print_workbook
    from stdprops.generation.request import specify
    from stdprops.generation.verdict import judge

    printers = {".c": print_c, ".st": print_structured_text, ".xlsx": print_workbook}
    if (suffix := path.suffix.lower()) not in printers:
        raise click.UsageError(f"{path.name!r} names no language; end it in {_LANGUAGES}")
    if is_double and suffix == ".st":
        raise click.UsageError("--double is for C; Structured Text is written in REAL")
    header = str(path.with_suffix(".h")) if suffix == ".c" else None
    require_distinct(str(path), header, json_path, html_path)
    report_in(asked["units"])
    names = Claim(product=product or "", maker=maker or "")
    command = ["stdprops", "generate", fluid, path.name, *["--double"] * is_double]
    command += [f"--reference={reference.upper()}"] if reference else []
    fluid = fluid_name(fluid)
    with reference_state(fluid, reference), progress_bar("Fitting") as progress:
        wanted = specify(
            fluid, properties=outputs, is_double=is_double or suffix == ".xlsx", **asked
        )
        listing = make_listing(wanted, name, command, progress)
    files = printers[suffix](listing, path.name)
    with progress_bar("Certifying"):
        certificate = judge(wanted, listing, files)
    subject = replace(certificate.subject, product=names.product, maker=names.maker)
    certificate = replace(certificate, subject=subject)
    write_together({path.with_name(file): content for file, content in files.items()})
    say(f"Wrote {' and '.join(str(path.with_name(file)) for file in files)}:")
    width = max(len(listing.signature(function)) for function in listing.public)
    for function in listing.public:
        say(f"  {listing.signature(function):{width}}  within {function.worst_error}")
    say("")
    present(certificate, json_path, html_path)
