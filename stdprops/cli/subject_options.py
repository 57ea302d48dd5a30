"""The options that name a program to certify or to compare."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

if TYPE_CHECKING:
    from stdprops.subjects.opening import Implementation

_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option(
        "--command",
        "commands",
        multiple=True,
        metavar='"PROGRAM ..."',
        help="A program that reads lines like 'P T 273.15 Q 1 R32' and prints a number for each.",
    ),
    click.option(
        "--library",
        "libraries",
        multiple=True,
        metavar="FILE",
        help="A shared library that exports CoolProp's C function PropsSI.",
    ),
    click.option(
        "--function",
        "functions",
        multiple=True,
        metavar="MODULE:NAME",
        help="A Python function that is called like PropsSI.",
    ),
    click.option(
        "--timeout",
        type=float,
        default=60.0,
        show_default=True,
        metavar="SECONDS",
        help="The longest wait for such a program's next answer.",
    ),
)


def subject_options(command: _Command) -> _Command:
    """Adds the options whose values `named_subjects` takes."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def named_subjects(
    backends: tuple[str, ...],
    commands: tuple[str, ...],
    libraries: tuple[str, ...],
    functions: tuple[str, ...],
    timeout: float,
) -> list["Implementation"]:
    from stdprops.subjects.command import Command
    from stdprops.subjects.hosted import Catalogue, Function
    from stdprops.subjects.opening import named_backend

    return [
        *(named_backend(name, timeout) for name in backends),
        *(Command(line, timeout=timeout) for line in commands),
        *(Catalogue(path, timeout=timeout) for path in libraries),
        *(Function(name, timeout=timeout) for name in functions),
    ]
