"""From a kernel's status code to an error that names the cause and the limit."""

import math
from collections.abc import Container

import numpy as np

from stdprops import keys
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Request, Status
from stdprops.errors import (
    AmbiguousStateError,
    InputError,
    RangeError,
    RangeWarning,
    StateError,
    UndefinedPropertyError,
)
from stdprops.kernels import layout

_POSITIVE = ("T", "P", "Dmass", "Dmolar")
_QUALITIES = ("Q", "Qmass")


def _stated_range(model: Model, inputs: Container[str]) -> str:
    density = f"{model[layout.RHO_MAX] * model[layout.MOLAR_MASS]:.5g} kg/m3"
    if "Dmolar" in inputs:
        density = f"{model[layout.RHO_MAX]:g} mol/m3"
    return f"up to {model[layout.T_MAX]:g} K, {model[layout.P_MAX]:g} Pa and {density}"


def range_warning(model: Model, request: Request) -> RangeWarning:
    """The text is the same for every state, so that Python shows it once for each caller."""
    return RangeWarning(
        f"{model.fluid.name} is extrapolated beyond its stated range: "
        f"{_stated_range(model, request.inputs)}"
    )


def _invalid(given: dict[str, float]) -> InputError:
    for key, value in given.items():
        if key in _QUALITIES and not 0.0 <= value <= 1.0:
            return InputError(f"{key} = {value!r} must lie between 0 and 1")
        if key in _POSITIVE and value <= 0.0:
            return InputError(f"{key} = {value!r} must be above 0 {keys.KEYS[key].unit}")
    key = max(given, key=lambda name: abs(given[name]))
    cause = "is not a finite number" if math.isinf(given[key]) else "is out of all range"
    return InputError(f"{key} = {given[key]!r} {cause}")


def _no_saturation(model: Model, given: dict[str, float]) -> RangeError:
    name = model.fluid.name
    for key, slot, unit in (("T", layout.T_CRITICAL, "K"), ("P", layout.P_CRITICAL, "Pa")):
        if key in given:
            word = "temperature" if key == "T" else "pressure"
            return RangeError(
                f"{name} has no saturated state of this quality at {given[key]:.9g} {unit}, "
                f"above its critical {word} of {model[slot]:.9g} {unit}"
            )
    return RangeError(
        f"no saturated state of {name} has these values, from {model[layout.T_MIN]:g} K "
        f"to its critical point at {model[layout.T_CRITICAL]:.6g} K"
    )


def _too_cold(model: Model, given: dict[str, float]) -> RangeError:
    T_min = model[layout.T_MIN]
    text = f"the state lies below the lowest temperature of {model.fluid.name}, {T_min:g} K"
    quality = {key: value for key, value in given.items() if key in _QUALITIES}
    if "P" in given and quality:
        text += f", where the pressure is {model.value('P', None, T=T_min, **quality):.7g} Pa"
    return RangeError(text)


def _ambiguous(
    model: Model,
    offsets: tuple[float, float],
    given: dict[str, float],
    phase: str | None,
    asked: str | None,
) -> AmbiguousStateError:
    states = []
    for root in keys.ROOTS:
        plan = model.plan(offsets, ["T", "P"], list(given), phase, root)
        T, p = plan.run(*(np.array([value]) for value in given.values()))[0][:, 0]
        if not math.isnan(T):
            states.append(f"{root} at {T:.7g} K and {p:.7g} Pa")
    cause = "more than one state has these inputs"
    if asked:
        cause = f"{len(states)} states have these inputs, and none is the {asked}"
    return AmbiguousStateError(
        f"{cause}: {'; '.join(states)}. Choose with a suffix, as in "
        f"'{next(iter(given))}|lowest_pressure', or with root= in state()"
    )


def _undefined(output: str) -> UndefinedPropertyError:
    if output.endswith("|sigma"):
        return UndefinedPropertyError(f"{output} is defined only for a saturated liquid or vapour")
    if keys.split_side(output)[0]:
        return UndefinedPropertyError(f"{output} is defined only for a two-phase state")
    return UndefinedPropertyError(
        f"{output} is undefined in the two-phase region (0 < Q < 1); ask at Q = 0 or Q = 1"
    )


def explain(
    model: Model,
    offsets: tuple[float, float],
    request: Request,
    status: int,
    index: int,
    output: str,
) -> Exception:
    """Why one state of a request has no value of `output`."""
    if status <= Status.EXTRAPOLATED:
        return _undefined(output)
    given = {key: float(values[index]) for key, values in request.inputs.items()}
    return refusal(model, offsets, status, given, request.phase, request.root)


def refusal(
    model: Model,
    offsets: tuple[float, float],
    status: int,
    given: dict[str, float],
    phase: str | None,
    root: str | None = None,
) -> Exception:
    """Why some inputs fix no state."""
    name, T_limit = model.fluid.name, model[layout.T_LIMIT]
    match status:
        case Status.NAN_INPUT:
            return InputError("an input is NaN")
        case Status.INVALID_INPUT:
            return _invalid(given)
        case Status.BELOW_MINIMUM_TEMPERATURE:
            return _too_cold(model, given)
        case Status.ABOVE_MAXIMUM_TEMPERATURE:
            return RangeError(
                f"the state lies above {T_limit:g} K, which is 1.5 times the highest "
                f"temperature of {name}, {model[layout.T_MAX]:g} K"
            )
        case Status.NO_SATURATION:
            return _no_saturation(model, given)
        case Status.ON_SATURATION_LINE:
            return AmbiguousStateError(
                f"T and P lie on the saturation line of {name} and so leave the quality open; "
                "give Q, or impose a phase as in 'T|liquid' or 'T|gas'"
            )
        case Status.AMBIGUOUS:
            return _ambiguous(model, offsets, given, phase, root)
        case Status.NO_SOLUTION:
            return RangeError(
                f"no state of {name} has these values, from {model[layout.T_MIN]:g} K to "
                f"{T_limit:g} K (its stated range ends at {model[layout.P_MAX]:g} Pa)"
            )
        case Status.UNSTABLE:
            return RangeError(
                f"the equation of {name} has no physical state here; its stated range is "
                f"{_stated_range(model, given)}"
            )
        case Status.NOT_IN_IMPOSED_PHASE:
            return StateError(
                f"no {phase} state of {name} has these values, not even a metastable one"
            )
    return StateError(f"the solver did not converge for {name}")
