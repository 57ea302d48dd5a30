"""What the commands that show properties share: fluids, units, reference states and printing."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from stdprops._message import Message, message_of
from stdprops.errors import InputError, StdpropsError

UNITS = "stdprops.units"


class Measure(click.ParamType):  # type: ignore[type-arg, unused-ignore]  # generic in newer Click
    """A temperature or pressure with its unit, converted to SI."""

    name = "measure"

    def __init__(self, key: str, is_difference: bool = False) -> None:
        self.key, self.is_difference = key, is_difference

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        from stdprops._support.units import read_measure

        try:
            return read_measure(self.key, value, self.is_difference)
        except StdpropsError as error:
            self.fail(str(error), param, ctx)


def fluid_name(text: str) -> str:
    """A fluid string as it is, or the name of the fluid in a .toml file, which is loaded."""
    if not text.lower().endswith(".toml"):
        return text
    from stdprops.api.loading import load_fluid

    names = load_fluid(text)
    if len(names) != 1:
        raise InputError(f"{text} must define one fluid")
    return names[0]


def units_option(default: str | None, shown: str | None = None) -> Callable[[Any], Any]:
    return click.option(
        "--units",
        type=click.Choice(["si", "eng", "iso", "ip"], case_sensitive=False),
        default=default,
        help="K, Pa, J/kg; °C, bar, kJ/kg; °C, MPa, kJ/kg; or °F, psia, Btu/lb.  "
        f"[default: {shown or default}]",
    )


def _set_atmosphere(_: click.Context, __: click.Parameter, text: str | None) -> None:
    if text is None:
        return
    from stdprops._support.units import (
        ATMOSPHERE,
        ATMOSPHERES,
        parse_unit,
        read_measure,
        split_measure,
    )

    try:
        pressure = read_measure("P", text)
    except StdpropsError as error:
        raise click.BadParameter(str(error)) from error
    low, high = ATMOSPHERES
    if parse_unit("P", split_measure(text)[1]).gauge or not low <= pressure <= high:
        raise click.BadParameter(
            f"give an absolute pressure from {low / 1e3:g} to {high / 1e3:g} kPa, as in 12.1psia"
        )
    ATMOSPHERE.set(pressure)


def _set_gauge(_: click.Context, __: click.Parameter, is_gauge: bool) -> None:
    if is_gauge:
        from stdprops.presentation.measures import SHOW_GAUGE

        SHOW_GAUGE.set(True)


# Neither passes an argument: `parse_unit`, `shown_unit` and `gauge_note` follow them.
atmosphere_option = click.option(
    "--atmosphere",
    metavar="P",
    is_eager=True,  # other options are read against it
    expose_value=False,
    callback=_set_atmosphere,
    help="The zero of gauge pressures such as psig and barg.  [default: 101.325kPa]",
)
gauge_option = click.option(
    "--gauge",
    is_flag=True,
    expose_value=False,
    callback=_set_gauge,
    help="Show gauge pressures, as in barg or psig.",
)


def say_atmosphere(units: str = "si", err: bool = False) -> None:
    """State the atmosphere, if a gauge pressure was read or shown."""
    from stdprops.presentation.measures import gauge_note

    if note := gauge_note(units):
        click.echo(note, err=err)


def _split_names(_: click.Context, __: click.Parameter, lists: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name.strip() for names in lists for name in names.split(",") if name.strip())


def property_option(text: str) -> Callable[[Any], Any]:
    return click.option(
        "--property", "outputs", multiple=True, metavar="KEY", callback=_split_names, help=text
    )


reference_option = click.option(
    "--reference", metavar="IIR|ASHRAE|NBP", help="The zero of h and s.  [default: the fluid's own]"
)


@contextmanager
def reference_state(fluid: str, name: str | None) -> Iterator[None]:
    if name is None:
        yield
        return
    from stdprops.api.reference import set_reference_state

    set_reference_state(fluid, name.upper())
    try:
        yield
    finally:
        set_reference_state(fluid, "DEF")


def report_in(units: str) -> None:
    """Word this command's errors and warnings in `units`."""
    click.get_current_context().meta[UNITS] = units


def words_of(problem: BaseException, context: click.Context) -> str:
    if isinstance(message := message_of(problem), Message):
        from stdprops.presentation.measures import worded

        return worded(message, context.meta.get(UNITS, "si"))
    return message


def say(text: str) -> None:
    """Print, even where the terminal's encoding lacks a sign such as °."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding))
