"""The flat results of `PropsSI` and `PhaseSI`, for a whole call or for one chunk of it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from stdprops import keys
from stdprops._message import Message, message_of, preface
from stdprops.api.arrays.broadcast import Broadcast
from stdprops.api.call import Call
from stdprops.api.warn import issue_warnings
from stdprops.backends.protocol import Evaluation, FloatArray
from stdprops.backends.saturation import cause_of
from stdprops.errors import FailedStatesWarning

_PHASE_NAMES = np.array(keys.PHASES)


def marked_columns(
    fluid: str, outputs: Sequence[str], given: Broadcast, evaluation: Evaluation, whole: bool
) -> list[FloatArray]:
    """The outputs with inf where a state failed. Warns of those, or raises if all did."""
    columns = [evaluation.values[output] for output in outputs]
    if not any(np.isnan(column).any() for column in columns):
        return columns
    asked = ~np.isnan(list(given.flat.values())).any(axis=0)
    failed = np.array([np.isnan(column) & asked for column in columns])
    states = failed.any(axis=0)
    if not states.any():
        return columns
    index = int(states.argmax())
    cause = cause_of(evaluation, index, outputs[int(failed[:, index].argmax())])
    if whole and not given.shape and failed.all():
        raise cause
    state = ", ".join(f"{key} = {values[index]:.9g}" for key, values in given.flat.items())
    if whole and failed.all():
        preface(cause, f"every state failed; the first, {state}: ")
        raise cause
    place = ", ".join(str(int(i)) for i in np.unravel_index(index, given.shape or (1,)))
    text = (
        f"{np.count_nonzero(states)} of {states.size} states of {fluid} failed"
        f"{'' if whole else ' in one chunk'}; the first, at index {place} ({state}): "
    )
    fields = {name: getattr(cause, name, None) for name in ("cause", "quantity", "limit")}
    issue_warnings([FailedStatesWarning(Message(text, message_of(cause)), **fields)])
    columns = [np.require(column, requirements="W") for column in columns]
    for column, where in zip(columns, failed, strict=True):
        column[where] = np.inf
    return columns


def columns_of(call: Call, given: Broadcast, whole: bool = True) -> list[FloatArray]:
    """A column for each output. Only a `whole` call raises when every state fails."""
    if not call.inputs:
        constants = call.evaluate({}).values
        return [np.full(math.prod(given.shape), constants[key][0]) for key in call.outputs]
    evaluation = call.evaluate(given.flat)
    issue_warnings(evaluation.warnings)
    return marked_columns(call.route.fluid, call.outputs, given, evaluation, whole)


def phase_names(codes: FloatArray) -> np.ndarray[Any, Any]:
    known = np.where(np.isfinite(codes), codes, keys.PHASES.index("unknown"))
    return np.take(_PHASE_NAMES, known.astype(int))
