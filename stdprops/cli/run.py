"""``stdprops run``."""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec
from typing import TYPE_CHECKING

import click

from stdprops import _launch
from stdprops.cli.report_options import html_option, json_option, require_distinct

if TYPE_CHECKING:
    from stdprops.comparison.check.report import Check


@click.command(context_settings={"allow_interspersed_args": False})
@click.option("-m", "is_module", is_flag=True, help="PROGRAM is a module, as in 'python -m'.")
@click.option(
    "--pseudo-pure", is_flag=True, help="Keep CoolProp's fits for R404A, R407C, R410A and R507A."
)
@click.option(
    "--check", is_flag=True, help="Keep CoolProp's values, and list where ours would differ."
)
@click.option("--strict", is_flag=True, help="With --check, exit with 1 after a finding.")
@json_option
@html_option
@click.argument("program")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(
    is_module: bool,
    pseudo_pure: bool,
    check: bool,
    strict: bool,
    json_path: str | None,
    html_path: str | None,
    program: str,
    arguments: tuple[str, ...],
) -> None:
    """Run a Python program whose CoolProp calls give the standards' values.

    The arguments, the output and the exit status are the program's own.

    \b
    Examples:
      stdprops run heat_pump.py --evaporation -5
      stdprops run -m pytest tests
      stdprops run --check --html check.html heat_pump.py
    """
    if not check and (strict or json_path or html_path):
        raise click.UsageError("--strict, --json and --html go with --check")
    if check and pseudo_pure:
        raise click.UsageError("--check keeps all of CoolProp's values, and so its fits")
    require_distinct(None if is_module else program, json_path, html_path)
    for path in filter(None, (json_path, html_path)):
        if not os.path.isdir(os.path.dirname(path) or "."):
            raise click.UsageError(f"the folder of {path!r} does not exist")
    if not is_module and program != "-" and not os.path.exists(program):
        raise click.UsageError(f"there is no script {program!r}")
    if is_module and _is_absent(program.partition(".")[0]):
        raise click.UsageError(f"there is no module {program!r}")
    if obstacle := _launch.obstacle():
        raise click.UsageError(
            f"CoolProp cannot be replaced from outside, as {obstacle}: "
            "call stdprops.replace_coolprop() at the top of the program instead"
        )
    if check:
        found, status = _checked("-m" if is_module else "--", program, *arguments)
        present_check(found, json_path, html_path, is_aside=True)
        click.get_current_context().exit(status or int(strict and bool(found.findings)))
    if pseudo_pure:
        os.environ["STDPROPS_RUN"] = "pseudo-pure"
    _launch.become_python("-m" if is_module else "--", program, *arguments)


def _checked(*arguments: str) -> tuple["Check", int]:
    """The findings of the program and of the Pythons that it starts, and its exit status."""
    from pathlib import Path
    from tempfile import TemporaryDirectory

    from stdprops.comparison.check.report import Check, load_check

    whole = Check()
    with TemporaryDirectory() as folder:
        status = _launch.wait_for_python(*arguments, STDPROPS_CHECK=folder)
        for part in filter(None, (load_check(str(path)) for path in Path(folder).glob("*.json"))):
            whole.merge(part)
    return whole, status


def present_check(
    check: "Check", json_path: str | None, html_path: str | None, is_aside: bool
) -> None:
    """`is_aside` leaves the standard output to the program."""
    click.echo(repr(check), err=is_aside)
    if json_path is not None:
        check.write_json(json_path)
    if html_path is not None:
        check.write_html(html_path)


def _is_absent(name: str) -> bool:
    """Whether the program's Python surely lacks a top-level module. Nothing is imported."""
    # That Python starts without these flags, and so may search more folders than this one.
    if sys.flags.ignore_environment or sys.flags.no_user_site or sys.flags.no_site:
        return False
    return name not in sys.modules and not (PathFinder.find_spec(name, [""]) or find_spec(name))
