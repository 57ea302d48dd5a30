"""The time per state of each job, ours and CoolProp's in turn."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from time import process_time
from typing import Any

import CoolProp.CoolProp as CoolProp
import numpy as np

import stdprops
from compat.benchmark.states import shuffled_states
from compat.benchmark.work import TRANSPORT_FLOORS, Fluid, Job
from compat.states import Array
from stdprops.api.working_fluid import route
from stdprops.errors import UnsupportedError
from stdprops.fluids.definition import PureFluid
from stdprops.fluids.published import published_library
from stdprops.fluids.substance import published_transport

# Wide enough for CoolProp's other equation for ammonia, too narrow for another state or unit.
_MEDIAN_DIFFERENCE = 0.01


@dataclass(frozen=True)
class Timing:
    """Seconds per state. `ours` is None for a job that we do not offer."""

    ours: float | None
    coolprop: float
    fault: str = ""
    coolprop_failures: int = 0
    coolprop_states: int = 0


def _call(props: Callable[..., Any], job: Job, fluid: str, a: Array, b: Array) -> Callable[[], Any]:
    output, (first, second) = job.output, job.inputs
    if not job.scalar:
        return partial(props, output, first, a, second, b, fluid)
    pairs = list(zip(a.tolist(), b.tolist(), strict=True))
    return lambda: [props(output, first, x, second, y, fluid) for x, y in pairs]


def _reference_offset(key: str, fluid: Fluid) -> float:
    """What to add to CoolProp's input to mean the same state on our reference state."""
    if key not in ("H", "S"):
        return 0.0
    call = (key, "T", max(0.75 * stdprops.PropsSI("Tcrit", fluid.name), fluid.T_range[0]), "Q", 0)
    return float(stdprops.PropsSI(*call, fluid.name) - CoolProp.PropsSI(*call, fluid.coolprop_name))


def _seconds(call: Callable[[], Any]) -> float:
    # Processor time: other work on the machine would stretch the longer call more.
    start = process_time()
    call()
    return process_time() - start


def best_seconds(call: Callable[[], Any], repeats: int) -> float:
    return min(_seconds(call) for _ in range(repeats))


def best_in_turns(calls: Sequence[Callable[[], Any]], repeats: int) -> list[float]:
    """A slow spell of the machine then meets each of them."""
    return np.min([list(map(_seconds, calls)) for _ in range(repeats)], axis=0).tolist()


def find_fault(ours: Array, theirs: Array, is_same_model: bool = True) -> str:
    """Why the two times cannot be compared, or "" if they can."""
    if missing := np.count_nonzero(~np.isfinite(ours)):
        return f"{missing} of our values missing"
    answered = np.flatnonzero(np.isfinite(theirs))
    if not len(answered):
        return "all of CoolProp's values missing"
    if (
        is_same_model
        and np.median(np.abs(ours[answered] / theirs[answered] - 1)) > _MEDIAN_DIFFERENCE
    ):
        return "the values differ"
    return ""


def _coolprop_or_inf(*arguments: Any) -> Any:
    try:
        return CoolProp.PropsSI(*arguments)
    except ValueError:
        return np.full(np.shape(arguments[2]), np.inf)


def _is_same_model(fluid: Fluid, job: Job) -> bool:
    """Where our transport is by entropy scaling, CoolProp's values are another model's."""
    if job.name not in TRANSPORT_FLOORS:
        return True
    if fluid.is_blend:
        return False
    found = published_library().find(fluid.name)
    assert isinstance(found, PureFluid)
    return getattr(published_transport(found), job.name.split()[-1]).residual is not None


def _forget_glide_tables(fluid: str) -> None:
    """An array that takes a table then pays for its fit in every run."""
    backend, name, _ = route(fluid)
    model = backend.helmholtz_model(name)
    if model._glide_tables:
        for cache in (model._glide_tables, model._for_most, model._plans):
            cache.clear()


def time_job(fluid: Fluid, job: Job, repeats: int) -> Timing:
    with warnings.catch_warnings(action="ignore", category=stdprops.EstimateWarning):
        return _time_job(fluid, job, repeats)


def _time_job(fluid: Fluid, job: Job, repeats: int) -> Timing:
    """The best of `repeats` runs on each side, after one run whose values are checked."""
    count = fluid.scalar_calls if job.scalar else fluid.states
    states = shuffled_states(fluid, count, job.share_in_dome)
    our_name, their_name = fluid.name, fluid.coolprop_name
    if job.name in TRANSPORT_FLOORS:
        # A state in a blend's glide has no viscosity or conductivity.
        single_phase = ~((states["Q"] > 0) & (states["Q"] < 1))
        states = {key: values[single_phase] for key, values in states.items()}
    count = len(states["T"])
    sample = min(count, fluid.coolprop_states.get(job.name, count))
    our_inputs, their_inputs = [], []
    for key in job.inputs:
        offset = _reference_offset(key, fluid)
        our_inputs.append(states[key] + (0 if fluid.is_blend else offset))
        their_inputs.append((our_inputs[-1] - offset)[:sample])
    their_props = _coolprop_or_inf if fluid.is_blend else CoolProp.PropsSI
    theirs = _call(their_props, job, their_name, *their_inputs)
    ours = _call(stdprops.PropsSI, job, our_name, *our_inputs)
    try:
        our_values = np.asarray(ours())
    except UnsupportedError:
        return Timing(None, _seconds(theirs) / sample)
    start = process_time()
    their_values = np.asarray(theirs())
    our_seconds, their_seconds = [], [process_time() - start]
    for _ in range(repeats):
        _forget_glide_tables(our_name)
        our_seconds.append(_seconds(ours))
        if job.name not in fluid.coolprop_states:
            their_seconds.append(_seconds(theirs))
    failures = int(np.count_nonzero(~np.isfinite(their_values)))
    fault = find_fault(our_values, their_values, _is_same_model(fluid, job))
    return Timing(min(our_seconds) / count, min(their_seconds) / sample, fault, failures, sample)
