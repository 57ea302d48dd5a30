"""``stdprops certify``."""

import click


@click.command()
@click.option(
    "--backend",
    default="ISO17584",
    show_default=True,
    metavar="NAME",
    help="The backend to judge: ISO17584, CoolProp or a plug-in's.",
)
@click.option(
    "--fluid",
    "fluids",
    multiple=True,
    metavar="F",
    help="A refrigerant of the standard; repeat for more.  [default: all 14]",
)
@click.option("--clause", metavar="A.1", help="The clause of Annex A to judge by.")
@click.option(
    "--json",
    "json_path",
    type=click.Path(dir_okay=False, readable=False),
    help="Also write the report, with every value, to this file.",
)
def certify(
    backend: str, fluids: tuple[str, ...], clause: str | None, json_path: str | None
) -> None:
    """Check a backend against ISO 17584:2005, Annex A.

    Clause A.1 asks for each verification value of Annex D to within one unit of its last digit.
    Exit status: 0 conforms, 1 does not conform or incomplete, 2 bad usage or input.

    \b
    Examples:
      stdprops certify
      stdprops certify --backend CoolProp --fluid R134a --json report.json
    """
    from stdprops import conformance
    from stdprops.cli.certificate_view import show

    certificate = conformance.certify(backend, fluids or None, clause)
    if json_path is not None:
        certificate.write_json(json_path)
    show(certificate)
    click.get_current_context().exit(0 if certificate.conforms else 1)
