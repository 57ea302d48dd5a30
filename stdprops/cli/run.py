"""``stdprops run``."""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec

import click

from stdprops import _launch


@click.command(context_settings={"allow_interspersed_args": False})
@click.option("-m", "is_module", is_flag=True, help="PROGRAM is a module, as in 'python -m'.")
@click.option(
    "--pseudo-pure", is_flag=True, help="Keep CoolProp's fits for R404A, R407C, R410A and R507A."
)
@click.argument("program")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def run(is_module: bool, pseudo_pure: bool, program: str, arguments: tuple[str, ...]) -> None:
    """Run a Python program whose CoolProp calls give the standards' values.

    The arguments, the output and the exit status are the program's own.

    \b
    Examples:
      stdprops run heat_pump.py --evaporation -5
      stdprops run -m pytest tests
    """
    if not is_module and program != "-" and not os.path.exists(program):
        raise click.UsageError(f"there is no script {program!r}")
    if is_module and _is_absent(program.partition(".")[0]):
        raise click.UsageError(f"there is no module {program!r}")
    if obstacle := _launch.obstacle():
        raise click.UsageError(
            f"CoolProp cannot be replaced from outside, as {obstacle}: "
            "call stdprops.replace_coolprop() at the top of the program instead"
        )
    if pseudo_pure:
        os.environ["STDPROPS_RUN"] = "pseudo-pure"
    _launch.become_python("-m" if is_module else "--", program, *arguments)


def _is_absent(name: str) -> bool:
    """Whether the program's Python surely lacks a top-level module. Nothing is imported."""
    # That Python starts without these flags, and so may search more folders than this one.
    if sys.flags.ignore_environment or sys.flags.no_user_site or sys.flags.no_site:
        return False
    return name not in sys.modules and not (PathFinder.find_spec(name, [""]) or find_spec(name))
