"""The ``stdprops`` command."""

import sys
import warnings
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from importlib import import_module
from typing import Any

import click

from stdprops._support.version import __version__
from stdprops.cli.measure_options import words_of
from stdprops.errors import StdpropsError

# Each command and its module, which is imported on need: `run` must not delay the user's program.
_NAMES = ("certify", "compare", "diagram", "export", "fluids", "points", "props", "run", "table")
_MODULES = {name: name for name in _NAMES} | {
    "cycle": "cycle",
    "generate": "generate",
    "report": "certify",
}


class _BadInput(click.ClickException):
    exit_code = 2

    def __init__(self, message: str) -> None:
        super().__init__(" ".join(message.split()))


class _Commands(click.Group):
    """Gives every command's errors and warnings one line each."""

    def main(self, *args: Any, **options: Any) -> Any:
        # On Windows, Click expands *, ~ and %NAME%. The arguments of `run` are the program's own.
        command = next((word for word in sys.argv[1:] if not word.startswith("-")), None)
        options.setdefault("windows_expand_args", command != "run")
        return super().main(*args, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # An unknown name loads them all, so that Click can suggest the nearest.
        for name in [cmd_name] if cmd_name in _MODULES else _MODULES:
            self.add_command(getattr(import_module(f"{__name__}.{_MODULES[name]}"), name))
        return self.commands.get(cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.exceptions.NoArgsIsHelpError:
            raise
        except click.UsageError as error:
            raise _BadInput(error.format_message()) from error

    def invoke(self, ctx: click.Context) -> Any:
        # What --gauge and --atmosphere set ends with the command.
        return copy_context().run(self._invoke, ctx)

    def _invoke(self, ctx: click.Context) -> Any:
        if units := sys.modules.get("stdprops._support.units"):
            units.GAUGE_WAS_READ.set(False)  # the calling program may have read one
        with warnings.catch_warnings():
            warnings.showwarning = partial(_show_warning, ctx, set())
            try:
                return super().invoke(ctx)
            except click.UsageError as error:
                raise _BadInput(error.format_message()) from error
            except StdpropsError as error:
                raise _BadInput(words_of(error, ctx)) from error
            except BrokenPipeError:
                raise  # Click ends quietly, as a reader such as `head` expects
            except OSError as error:
                _drop_unwritten_output()
                raise _BadInput(f"input or output failed: {error}") from error


def _drop_unwritten_output() -> None:
    """Python would try it again on leaving, and then change the exit status."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            sys.stdout.close()


def _show_warning(
    context: click.Context, shown: set[str], warning: Warning, *_: object, **__: object
) -> None:
    """Python repeats a warning for each line of code that causes it."""
    if (words := words_of(warning, context)) not in shown:
        shown.add(words)
        click.echo(f"Warning: {words}", err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="stdprops")
def main() -> None:
    """Refrigerant properties as the standards specify them, and proof of conformance.

    Exit status: 0 done or conforms, 1 does not conform or incomplete, 2 bad usage or input.

    \b
    Example:
      stdprops certify --fluid R134a
    """
