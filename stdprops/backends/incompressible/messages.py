"""Why a liquid has no state, or a doubtful value."""

import math
from collections.abc import Collection, Mapping

from stdprops._message import Message
from stdprops.engine import codes
from stdprops.errors import (
    AmbiguousStateWarning,
    Cause,
    EstimateWarning,
    InputError,
    RangeError,
    StateError,
)
from stdprops.fluids.liquids import Doubt, Liquid
from stdprops.keys import limit, measure

_NAMES = {"Dmass": "density", "P": "vapour pressure"}


def outside_concentrations(liquid: Liquid, x: float | None) -> Exception:
    if x is None:
        example = f"{liquid.name}-{50 * sum(liquid.x_range):.0f}%"
        return InputError(f"{liquid.name} needs a concentration, {liquid.shares}, as in {example}")
    if math.isnan(x):
        return InputError("the concentration is NaN")
    low, high = liquid.x_range
    return RangeError(
        f"the data of {liquid.name} are for {liquid.shares}, not {100 * x:.6g} %",
        cause=Cause.BELOW_RANGE if x < low else Cause.ABOVE_RANGE,
        quantity="fraction",
        limit=low if x < low else high,
    )


def _invalid(given: Mapping[str, float]) -> Exception:
    for key, value in given.items():
        if key[0] == "Q" and value != 0.0:
            return InputError(f"it is modelled only as a liquid, so {key} is 0", quantity=key)
        if math.isinf(value) or (value <= 0.0 and key in ("T", "P", "Dmass")):
            return InputError(f"{key} must be positive and finite, not {value!r}", quantity=key)
    return InputError("an input is NaN")


def refusal(liquid: Liquid, x: float, status: int, given: Mapping[str, float]) -> Exception:
    if not liquid.holds(x):
        return outside_concentrations(liquid, x)
    name = f"{liquid.name} at {liquid.share(x)}" if liquid.basis else liquid.name
    low, high = liquid.T_range
    if status == codes.FREEZES:
        T = float(liquid.freezing_point(x))
        return RangeError(Message(f"{name} freezes at ", limit("T", T, 5)), cause=Cause.SOLID)
    if status == codes.TOO_COLD:
        text = Message(f"the data of {name} start at ", limit("T", low))
        return RangeError(text, cause=Cause.BELOW_RANGE)
    if status == codes.TOO_HOT:
        text = Message(f"the data of {name} end at ", limit("T", high))
        return RangeError(text, cause=Cause.ABOVE_RANGE)
    if status == codes.UNSTABLE:
        text = Message(f"{name} boils: its vapour pressure is above ", measure("P", given["P"]))
        return RangeError(text, cause=Cause.UNSTABLE)
    if status == codes.NO_SATURATION or (
        "P" in given and 0.0 in (given.get("Q"), given.get("Qmass"))
    ):
        start = max(low, liquid.fits["TminPsat"])
        text = Message(f"{name} has a vapour pressure only from ", measure("T", start))
        return RangeError(Message(text, " to ", measure("T", high)), cause=Cause.NO_SATURATION)
    if status in (codes.NAN_INPUT, codes.INVALID_INPUT):
        return _invalid(given)
    if status == codes.NO_SOLUTION:
        return RangeError(f"{name} does not have this density at any temperature of its data")
    return StateError(f"the temperature of {name} did not converge", cause=Cause.NOT_CONVERGED)


def second_temperature(liquid: Liquid) -> Warning:
    text = f"{liquid.name} has this density at a lower temperature too; this is the warmer state"
    return AmbiguousStateWarning(text)


def affects(doubt: Doubt, outputs: Collection[str], inputs: Collection[str]) -> bool:
    if doubt.output == "P":
        return "Q" in inputs or "Qmass" in inputs
    if doubt.output == "Dmass":
        return any("Dmass" in key or "expansion" in key for key in (*outputs, *inputs))
    return doubt.output in outputs or "Prandtl" in outputs


def doubt_warning(liquid: Liquid, doubt: Doubt) -> Warning:
    low, high = max(doubt.T[0], liquid.T_range[0]), min(doubt.T[1], liquid.T_range[1])
    start = f"the fit for the {_NAMES.get(doubt.output, doubt.output)} of {liquid.name} is "
    span = Message("unphysical between ", measure("T", low, 5), " and ", measure("T", high, 5))
    return EstimateWarning(Message(start, span, f": its value {doubt.fault}"))
