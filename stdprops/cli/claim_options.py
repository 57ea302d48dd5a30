"""The options that state a claim."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from stdprops.cli.measure_options import fluid_name

if TYPE_CHECKING:
    from stdprops.conformance import Claim

_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option("--claim", "claim_path", metavar="FILE", help="A claim file; flags override it."),
    click.option(
        "--property",
        "properties",
        multiple=True,
        metavar="NAME",
        help="Claim p, rho, u, h, s, cv, cp, w or jt; repeat for more.",
    ),
    click.option(
        "--region",
        "regions",
        multiple=True,
        metavar="NAME",
        help="Claim saturated, subcooled, superheated or supercritical states; repeat for more.",
    ),
    click.option("--t-min", "T_min", metavar="T", help="The lowest temperature, as in -40C."),
    click.option("--t-max", "T_max", metavar="T", help="The highest temperature, as in 350K."),
    click.option("--p-min", "p_min", metavar="P", help="The lowest pressure, as in 50kPa."),
    click.option("--p-max", "p_max", metavar="P", help="The highest pressure, as in 30bar."),
    click.option(
        "--superheat-max",
        metavar="DT",
        help="Claim vapour up to this superheat, as in 30K. The limits on T bound its dew point.",
    ),
    click.option(
        "--subcooling-max", metavar="DT", help="Likewise for liquid and its bubble point."
    ),
)


def claim_options(command: _Command) -> _Command:
    """Adds the options whose values `build_claim` takes."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def product_options(command: _Command) -> _Command:
    """Adds the options that head a report. `build_claim` takes their values too."""
    maker = click.option("--maker", metavar="TEXT", help="Who makes the product.")
    product = click.option("--product", metavar="TEXT", help="The product that the report is of.")
    return product(maker(command))


def build_claim(fluids: tuple[str, ...], claim_path: str | None, **flags: Any) -> "Claim":
    from dataclasses import replace

    from stdprops.conformance.claim import Claim
    from stdprops.conformance.claim_file import LIMITS, read_claim, read_limit

    fluids = tuple(f"USER::{fluid_name(f)}" if f.lower().endswith(".toml") else f for f in fluids)
    given: dict[str, Any] = {
        name: read_limit(name, value) if name in LIMITS else value
        for name, value in {"fluids": fluids, **flags}.items()
        if value not in (None, ())
    }
    return replace(Claim() if claim_path is None else read_claim(claim_path), **given)
