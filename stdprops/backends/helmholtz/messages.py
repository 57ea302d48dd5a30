"""From a kernel's status code to an error that names the cause and the limit."""

import math
from collections.abc import Container, Sequence
from functools import lru_cache

import numpy as np

from stdprops import keys
from stdprops._message import Limit, Message, Part, Phrase
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import IS_SOLID
from stdprops.backends.protocol import Request, Status, StatusArray
from stdprops.backends.saturation import undefined_off_saturation
from stdprops.engine import codes
from stdprops.engine.layout import in_fluid
from stdprops.engine.prepare.solid import melting_temperature
from stdprops.errors import (
    AmbiguousStateError,
    AmbiguousStateWarning,
    Cause,
    EstimateWarning,
    InputError,
    RangeError,
    RangeWarning,
    StateError,
    UndefinedPropertyError,
)
from stdprops.keys import limit, measure

_POSITIVE = ("T", "P", "Dmass", "Dmolar")
_QUALITIES = ("Q", "Qmass")
# The states beyond the range are solved again to word the warnings, but no more than these.
_MOST_EXAMINED = 4096


def _upper_limits(model: Model, inputs: Container[str]) -> tuple[Limit, Limit, Limit]:
    density = limit("Dmass", model[in_fluid.RHO_MAX] * model[in_fluid.MOLAR_MASS], 5)
    if "Dmolar" in inputs:
        density = limit("Dmolar", model[in_fluid.RHO_MAX])
    return limit("T", model[in_fluid.T_MAX]), limit("P", model[in_fluid.P_MAX], 6), density


def _stated_range(model: Model, inputs: Container[str]) -> Message:
    T, p, density = (
        measure(each.key, each.value, each.digits) for each in _upper_limits(model, inputs)
    )
    return Message("up to ", T, ", ", p, " and ", density)


def range_warning(model: Model, inputs: Container[str], T: float, p: float) -> RangeWarning:
    """The text is the same for every state, so that Python shows it once for each caller."""
    T_max, p_max, rho_max = _upper_limits(model, inputs)
    passed = T_max if T_max.value < T else p_max if p_max.value < p else rho_max
    return RangeWarning(
        Message(
            f"{model.fluid.name} is extrapolated beyond its stated range: ",
            _stated_range(model, inputs),
        ),
        cause=Cause.ABOVE_RANGE,
        quantity=passed.key,
        limit=passed.value,
    )


def _below_range_warning(model: Model, T: float, rho: float) -> RangeWarning:
    start = f"{model.fluid.name} is extrapolated below its stated range, which starts at "
    text = Message(start, limit("T", model[in_fluid.T_MIN]))
    line = model.fluid.solid.sublimation
    if line and rho < model[in_fluid.RHO_CRITICAL] and line.T_start <= T <= line.T_end:
        sublimes = measure("P", float(line.pressure(np.array(T))), 6)
        text = Message(text, "; at ", measure("T", T, 6), " it sublimes at ", sublimes)
    return RangeWarning(text, cause=Cause.BELOW_RANGE)


def _solid_warning(model: Model, T: float, p: float, rho: float) -> RangeWarning:
    solid, name = model.fluid.solid, model.fluid.name
    where = Message("its triple point is at ", limit("T", solid.T_triple or math.nan))
    if rho < model[in_fluid.RHO_CRITICAL] and solid.sublimation:
        sublimes = float(solid.sublimation.pressure(np.array(T)))
        where = Message("it sublimes at ", limit("P", sublimes, 4))
    elif (melts := melting_temperature(solid, p)) >= T:
        where = Message("it melts at ", limit("T", melts, 4))
    elif T >= (solid.T_triple or 0.0):
        where = Message("it is beyond the melting line")
    text = Message(f"{name} is solid at this state: ", where, ". The values are the fluid's")
    return RangeWarning(text, cause=Cause.SOLID)


def state_warnings(
    model: Model, offsets: tuple[float, float], request: Request, status: StatusArray
) -> list[Warning]:
    """One of each kind that the statuses call for."""
    found: list[Warning] = []
    if status.min(initial=0) == codes.SEVERAL:
        found.append(several_states_warning(model, list(request.inputs)))
    outside = np.flatnonzero(status == codes.EXTRAPOLATED)
    if len(outside):
        outside = outside[:: -(-len(outside) // _MOST_EXAMINED)]
        outputs, inputs = ["T", "P", "Dmolar", IS_SOLID], list(request.inputs)
        plan = model.plan(offsets, outputs, inputs, request.phase, request.root)
        T, p, rho, solid = plan.run(*(values[outside] for values in request.inputs.values()))[0]
        cold = (solid == 0) & (model[in_fluid.T_MIN] * (1 - 1e-9) > T)
        for i in np.flatnonzero(solid)[:1]:
            found.append(_solid_warning(model, T[i], p[i], rho[i]))
        for i in np.flatnonzero(cold)[:1]:
            found.append(_below_range_warning(model, T[i], rho[i]))
        for i in np.flatnonzero((solid == 0) & ~cold)[:1]:
            found.append(range_warning(model, inputs, T[i], p[i]))
    return found


def several_states_warning(model: Model, inputs: Sequence[str]) -> AmbiguousStateWarning:
    given, other = ("lowest_pressure", "highest_pressure")
    if "P" in inputs:
        given, other = ("highest_temperature", "lowest_temperature")
    how = Phrase(f"'{inputs[0]}|{other}', or root= in state()", f"--root {other}")
    return AmbiguousStateWarning(
        Message(
            f"more than one state of {model.fluid.name} has this {' and '.join(inputs)}. "
            f"This is the {given}; choose with ",
            how,
        )
    )


def doubt_warning(name: str, key: str, dispute: str = "") -> EstimateWarning:
    start = f"the {key.replace('_', ' ')} of {name} is an estimate at some states"
    if dispute:
        return EstimateWarning(f"{start}: {dispute}")
    return EstimateWarning(
        f"{start}, where its correlation turns unphysical and is continued smoothly"
    )


def _invalid(given: dict[str, float]) -> InputError:
    for key, value in given.items():
        if key in _QUALITIES and not 0.0 <= value <= 1.0:
            text = f"{key} = {value!r} must lie between 0 and 1"
            return InputError(text, quantity=key, limit=float(value > 1.0))
        if key in _POSITIVE and value <= 0.0:
            shown = Phrase(repr(value), Message(measure(key, value)))
            return InputError(Message(f"{key} = ", shown, " must be above ", limit(key, 0.0)))
    key = max(given, key=lambda name: abs(given[name]))
    cause = "is not a finite number" if math.isinf(given[key]) else "is out of all range"
    return InputError(f"{key} = {given[key]!r} {cause}", quantity=key)


def _no_saturation(model: Model, given: dict[str, float]) -> Message:
    name = model.fluid.name
    for key, slot, word in (
        ("T", in_fluid.T_CRITICAL, "temperature"),
        ("P", in_fluid.P_CRITICAL, "pressure"),
    ):
        if key in given:
            return Message(
                f"{name} has no saturated state of this quality at ",
                measure(key, given[key], 9),
                f", above its critical {word} of ",
                limit(key, model[slot], 9),
            )
    return Message(
        f"no saturated state of {name} has these values, from ",
        measure("T", model[in_fluid.T_MIN]),
        " to its critical point at ",
        measure("T", model[in_fluid.T_CRITICAL], 6),
    )


# These two are cached, because a chart meets them thousands of times.
@lru_cache(maxsize=16)
def _too_hot(name: str, T_limit: float, T_max: float) -> Message:
    end = f", where the equation of {name} ends; its stated range ends at "
    return Message("the state lies above ", limit("T", T_limit, 6), end, measure("T", T_max))


@lru_cache(maxsize=16)
def _below_lowest(name: str, T_lowest: float, T_min: float, *more: Part) -> Message:
    if T_lowest >= T_min:
        start = f"the state lies below the lowest temperature of {name}, "
        return Message(start, limit("T", T_lowest), *more)
    start = f"the state lies below the lowest temperature to which {name} is extrapolated, "
    return Message(
        start, limit("T", T_lowest), *more, "; its stated range starts at ", measure("T", T_min)
    )


def _too_cold(model: Model, given: dict[str, float]) -> Message:
    T_lowest = model[in_fluid.T_LIQUID]
    limits = model.fluid.name, T_lowest, model[in_fluid.T_MIN]
    quality = {key: value for key, value in given.items() if key in _QUALITIES}
    if not quality:
        return _below_lowest(*limits, ", where there is only vapour")
    if "P" not in given:
        return _below_lowest(*limits)
    p = measure("P", model.value("P", None, T=T_lowest, **quality))
    return _below_lowest(*limits, ", where the pressure is ", p)


def _ambiguous(
    model: Model,
    offsets: tuple[float, float],
    given: dict[str, float],
    phase: str | None,
    asked: str | None,
) -> AmbiguousStateError:
    states: list[Message] = []
    for root in keys.ROOTS:
        plan = model.plan(offsets, ["T", "P"], list(given), phase, root)
        T, p = plan.run(*(np.array([value]) for value in given.values()))[0][:, 0]
        if not math.isnan(T):
            start = f"{'; ' if states else ''}{root} at "
            states.append(Message(start, measure("T", T), " and ", measure("P", p)))
    cause = "more than one state has these inputs"
    if asked:
        cause = f"{len(states)} states have these inputs, and none is the {asked}"
    how = Phrase(
        f"a suffix, as in '{next(iter(given))}|lowest_pressure', or with root= in state()", "--root"
    )
    return AmbiguousStateError(Message(f"{cause}: ", *states, ". Choose with ", how))


def _undefined(output: str) -> UndefinedPropertyError:
    text = "is undefined in the two-phase region (0 < Q < 1); ask at Q = 0 or Q = 1"
    if output in keys.OF_SATURATION:
        return undefined_off_saturation(output)
    if output.endswith("|sigma") or output.startswith(keys.TWO_PHASE):
        text = "is defined only for a saturated or two-phase state"
    elif keys.split_side(output)[0]:
        text = "is defined only for a two-phase state"
    return UndefinedPropertyError(f"{output} {text}", quantity=output)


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
    name = model.fluid.name
    match status:
        case Status.NAN_INPUT:
            return InputError("an input is NaN")
        case Status.INVALID_INPUT:
            return _invalid(given)
        case Status.BELOW_MINIMUM_TEMPERATURE:
            return RangeError(_too_cold(model, given), cause=Cause.BELOW_RANGE)
        case Status.ABOVE_MAXIMUM_TEMPERATURE:
            text = _too_hot(name, model[in_fluid.T_LIMIT], model[in_fluid.T_MAX])
            return RangeError(text, cause=Cause.ABOVE_RANGE)
        case Status.NO_SATURATION:
            return RangeError(_no_saturation(model, given), cause=Cause.NO_SATURATION)
        case Status.ON_SATURATION_LINE:
            how = Phrase(
                "impose a phase as in 'T|liquid' or 'T|gas'", "add --phase liquid or --phase gas"
            )
            text = Message(
                f"T and P lie on the saturation line of {name} and so leave the quality open; "
                "give Q, or ",
                how,
            )
            return AmbiguousStateError(text, cause=Cause.ON_SATURATION_LINE)
        case Status.AMBIGUOUS:
            return _ambiguous(model, offsets, given, phase, root)
        case Status.NO_SOLUTION:
            start = f"no state of {name} has these values; its stated range is from "
            T_min = measure("T", model[in_fluid.T_MIN])
            return RangeError(Message(start, T_min, " ", _stated_range(model, given)))
        case Status.UNSTABLE:
            start = f"the equation of {name} has no physical state here; its stated range is "
            return RangeError(Message(start, _stated_range(model, given)), cause=Cause.UNSTABLE)
        case Status.TWO_LIQUIDS:
            return StateError(
                f"the liquid of {name} splits here; two liquids or three phases are not solved",
                cause=Cause.TWO_LIQUIDS,
            )
        case Status.COMPONENT_FREEZES:
            return RangeError(
                f"a component of {name} would freeze out here",
                cause=Cause.SOLID,
            )
        case Status.NOT_IN_IMPOSED_PHASE:
            return StateError(
                f"no {phase} state of {name} has these values, not even a metastable one",
                cause=Cause.NOT_IN_IMPOSED_PHASE,
            )
    return StateError(f"the solver did not converge for {name}", cause=Cause.NOT_CONVERGED)
