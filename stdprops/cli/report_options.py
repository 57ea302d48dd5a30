"""Where a certificate goes: the terminal, a JSON file and an HTML page."""

import os
from itertools import combinations
from typing import TYPE_CHECKING

import click

from stdprops.cli.progress import progress_bar

if TYPE_CHECKING:
    from stdprops.conformance import Certificate

_OUTPUT = click.Path(dir_okay=False, readable=False)
json_option = click.option(
    "--json", "json_path", type=_OUTPUT, help="Also write the report as JSON."
)
html_option = click.option(
    "--html", "html_path", type=_OUTPUT, help="Also write the report as one printable page."
)


def require_distinct(*paths: str | None) -> None:
    for first, second in combinations(filter(None, paths), 2):
        both_exist = os.path.exists(first) and os.path.exists(second)
        if os.path.realpath(first) == os.path.realpath(second) or (
            both_exist and os.path.samefile(first, second)
        ):
            raise click.UsageError(f"{second!r} is named twice and would be overwritten")


def present(certificate: "Certificate", json_path: str | None, html_path: str | None) -> None:
    """Ends the command, with the status of the verdict."""
    from stdprops.cli.certificate_view import show

    if json_path is not None:
        certificate.write_json(json_path)
    if html_path is not None:
        from stdprops.conformance.reports.html import write_html

        with progress_bar("Drawing the page"):
            write_html(certificate, html_path)
    show(certificate)
    click.get_current_context().exit(0 if certificate else 1)
