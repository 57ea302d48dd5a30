"""Why humid air has no state or no value."""

import math

from stdprops import keys
from stdprops._message import Message, Phrase
from stdprops.engine import codes
from stdprops.engine.layout import in_air
from stdprops.errors import (
    AmbiguousStateError,
    Cause,
    InputError,
    RangeError,
    RangeWarning,
    UndefinedPropertyError,
)
from stdprops.keys import limit, measure
from stdprops.psychrometrics.air_keys import KEYS

_RANGES = {
    **dict.fromkeys(("T", "Twb", "Tdp"), (in_air.T_MIN, in_air.T_MAX)),
    "P": (in_air.P_MIN, in_air.P_MAX),
    "RH": (0.0, 1.0),
    "W": (0.0, in_air.W_MAX),
    "psi_w": (0.0, in_air.W_MAX / (in_air.MASS_RATIO + in_air.W_MAX)),
}


def supersaturated() -> RangeWarning:
    text = "the air holds more water than saturation allows. The values are those of supersaturated"
    return RangeWarning(f"{text} vapour; humid_air() gives those of fog", quantity="RH", limit=1.0)


def _undefined(output: str, condenses: bool) -> Exception:
    if output in ("Tdp", "Twb"):
        start = f"the {KEYS[output].words} of this air lies below "
        return RangeError(Message(start, limit("T", in_air.T_MIN)), cause=Cause.BELOW_RANGE)
    if condenses and KEYS[output].quantity >= in_air.CP:
        return UndefinedPropertyError(f"{output} is undefined in fog", quantity=output)
    return RangeError(
        "the model has no gas that is so cold and so dense or wet", cause=Cause.UNSTABLE
    )


def explain(status: int, given: dict[str, float], output: str, condenses: bool) -> Exception:
    if codes.has_values(status):
        return _undefined(output, condenses)
    if status == codes.NAN_INPUT:
        return InputError("an input is NaN")
    for key, value in given.items():
        low, high = _RANGES.get(key, (0.0 if key == "P_w" else -1e100, 1e100))
        if key == "RH" and value > 1.0:
            advice = Phrase("; 50 % is 0.5", "; write 50% or 0.5")
            text = Message("RH is above 100 %. It is a fraction from 0 to 1", advice)
            return InputError(text, quantity=key, limit=1.0)
        if key in _RANGES and not low <= value <= high:
            start = f"the {KEYS[key].words} is outside the model's range of "
            return keys.out_of_range(RangeError, key, value, low, high, start)
        if not low <= value < high and key not in _RANGES:
            cause = (
                "is negative" if math.isfinite(value) and key == "P_w" else "is out of all range"
            )
            return InputError(f"{key} = {value!r} {cause}", quantity=key)
    if status in (codes.TOO_COLD, codes.TOO_HOT):
        is_cold = status == codes.TOO_COLD
        side, T = ("below", in_air.T_MIN) if is_cold else ("above", in_air.T_MAX)
        text = Message(f"the dry bulb lies {side} the model's range, which ends at ", limit("T", T))
        return RangeError(text, cause=Cause.BELOW_RANGE if is_cold else Cause.ABOVE_RANGE)
    if status == codes.NO_SATURATION:
        return RangeError("the wet bulb is not below the boiling point", cause=Cause.NO_SATURATION)
    if status == codes.AMBIGUOUS:
        return AmbiguousStateError(
            "more than one state has these inputs; give T or W as one of them"
        )
    if given.get("Twb", -math.inf) > given.get("T", math.inf):
        return RangeError("the wet bulb is above the dry bulb")
    start = "no humid air has these values, with a humidity ratio from 0 to "
    return RangeError(Message(start, measure("W", in_air.W_MAX)))
