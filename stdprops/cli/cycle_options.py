"""The options that state a cycle."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from stdprops.cli.measure_options import Measure

if TYPE_CHECKING:
    from stdprops.cycles.cycle import Cycle

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _share(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    try:
        number = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        raise click.BadParameter(f"write it as in 0.7 or 70%, not {text[:40]!r}") from None
    return number / 100 if "%" in text else number


_OPTIONS = (
    click.option("--evaporating", metavar="T|P", help="A cycle's low pressure, or its dew point."),
    click.option(
        "--condensing",
        metavar="T|P|best",
        help="A cycle's high pressure, its dew point, or the best pressure for --outlet.",
    ),
    click.option(
        "--saturation",
        type=click.Choice(["dew", "mean"], case_sensitive=False),
        help="Whether those temperatures are dew points or means of the glide.  [default: dew]",
    ),
    click.option("--superheat", type=Measure("T", True), metavar="DT", help="Above the dew point."),
    click.option(
        "--subcooling", type=Measure("T", True), metavar="DT", help="Below the bubble point."
    ),
    click.option(
        "--outlet",
        "outlet_T",
        type=Measure("T"),
        metavar="T",
        help="The temperature after the gas cooler or condenser, in place of --subcooling.",
    ),
    click.option(
        "--efficiency",
        callback=_share,
        metavar="E",
        help="Isentropic, as in 0.7 or 70%.  [default: 1]",
    ),
    click.option(
        "--internal-exchanger",
        callback=_share,
        metavar="E",
        help="The effectiveness of a liquid-to-suction heat exchanger, as in 0.5.",
    ),
)


def cycle_options(command: _Command) -> _Command:
    """Adds the options whose values `build_cycle` takes."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def build_cycle(conditions: dict[str, Any]) -> "Cycle":
    from stdprops.cycles.cycle import BEST, Cycle, read_level

    given = {name: value for name, value in conditions.items() if value is not None}
    for side in ("evaporating", "condensing"):
        if side not in given:
            advice = "; --condensing best finds a gas cooler's pressure" * ("outlet_T" in given)
            raise click.UsageError(f"a cycle needs both --evaporating and --condensing{advice}")
        text = given.pop(side)
        is_best = side == "condensing" and text.lower() == BEST
        key, value = ("P", BEST) if is_best else read_level(text)
        given[f"{side}_{key}"] = value
    return Cycle(**given)
