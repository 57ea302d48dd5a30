"""The ``stdprops`` command. A command's module imports what is heavy only when it runs."""

import warnings
from typing import Any

import click

from stdprops import __version__
from stdprops.cli.certify import certify, report
from stdprops.cli.compare import compare
from stdprops.cli.diagram import diagram
from stdprops.cli.export import export
from stdprops.cli.fluids import fluids
from stdprops.cli.points import points
from stdprops.cli.props import props
from stdprops.cli.run import run
from stdprops.cli.table import table
from stdprops.errors import StdpropsError


class _BadInput(click.ClickException):
    exit_code = 2

    def __init__(self, message: str) -> None:
        super().__init__(" ".join(message.split()))


class _Commands(click.Group):
    """Gives every command's errors and warnings one line each."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.exceptions.NoArgsIsHelpError:
            raise
        except click.UsageError as error:
            raise _BadInput(error.format_message()) from error

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            try:
                return super().invoke(ctx)
            except click.UsageError as error:
                raise _BadInput(error.format_message()) from error
            except StdpropsError as error:
                raise _BadInput(str(error)) from error


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    click.echo(f"Warning: {message}", err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="stdprops")
def main() -> None:
    """Refrigerant properties as the standards specify them, and proof of conformance.

    Exit status: 0 done or conforms, 1 does not conform or incomplete, 2 bad usage or input.

    \b
    Example:
      stdprops certify --fluid R134a
    """


main.add_command(certify)
main.add_command(report)
main.add_command(compare)
main.add_command(points)
main.add_command(fluids)
main.add_command(export)
main.add_command(run)
main.add_command(props)
main.add_command(table)
main.add_command(diagram)
