"""``stdprops export``."""

import click

from stdprops.cli.measure_options import fluid_name


@click.command()
@click.argument("fluid")
@click.argument("path", metavar="[FILE]", required=False, type=click.Path(readable=False))
@click.option("--name", metavar="NAME", help="Its name in CoolProp.  [default: as R717_ISO17584]")
@click.option(
    "--replace",
    is_flag=True,
    help="Take the names and transport models of CoolProp's own fluid, to be loaded in its place.",
)
def export(fluid: str, path: str | None, name: str | None, replace: bool) -> None:
    """Write a pure fluid as CoolProp fluid JSON.

    FLUID is a name, or the .toml file of your own fluid. Without FILE, the JSON is printed. Give
    the text to CoolProp's add_fluids_as_JSON("HEOS", text).

    \b
    Examples:
      stdprops export R717 R717.json
      stdprops export R717 R717.json --replace
      stdprops export propane.toml propane.json --name MyPropane
    """
    from stdprops._support.files import write_atomically
    from stdprops.export.document import fluid_document, fluid_text

    if path is not None and path.lower().endswith(".toml"):
        raise click.UsageError(f"FILE is the JSON to write, so it cannot be {path!r}")
    if path is not None and path.lower().endswith((".c", ".h", ".st", ".xlsx")):
        raise click.UsageError(
            f"export writes JSON for CoolProp; for code, run: stdprops generate {fluid} {path}"
        )
    document = fluid_document(fluid_name(fluid), name, replace)
    if path is None or path == "-":
        click.echo(fluid_text(document), nl=False)
    else:
        write_atomically(path, fluid_text(document))
        advice = "; set OVERWRITE_FLUIDS in CoolProp to load it" if replace else ""
        click.echo(f"Wrote {document['INFO']['NAME']} to {path}{advice}")
