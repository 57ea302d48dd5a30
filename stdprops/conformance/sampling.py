"""Asking a backend that cannot be trusted for values, and recording why any are missing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from stdprops.backends.protocol import Backend, Evaluation, FloatArray, Request, Status
from stdprops.conformance.results import Outcome
from stdprops.errors import UnsupportedError


@dataclass(frozen=True)
class Sample:
    """A finite value, or else the outcome and the reason that stand in for one."""

    value: float = math.nan
    outcome: Outcome | None = None
    reason: str | None = None


def sample(
    backend: Backend, fluid: str, output: str, inputs: Mapping[str, FloatArray]
) -> list[Sample]:
    """One output at each state. A `ValueError` is a refusal; any other exception is a failure."""
    size = len(next(iter(inputs.values())))
    try:
        own_name = backend.resolve(fluid)
        if own_name is None:
            raise UnsupportedError(f"{backend.name} has no {fluid}")
        # Copies, so that a backend which converts units in place spoils nothing.
        request = Request(own_name, (output,), {key: row.copy() for key, row in inputs.items()})
        evaluation = backend.evaluate(request)
    except UnsupportedError as error:
        return [Sample(outcome=Outcome.UNSUPPORTED, reason=str(error))] * size
    except Exception as error:
        if size == 1:
            outcome = Outcome.REFUSED if isinstance(error, ValueError) else Outcome.FAILED
            return [Sample(outcome=outcome, reason=f"{type(error).__name__}: {error}")]
        # One bad state must not hide the others.
        states = ({key: row[i : i + 1] for key, row in inputs.items()} for i in range(size))
        return [sample(backend, fluid, output, state)[0] for state in states]
    try:
        return _unpack(evaluation, output, size)
    except Exception as error:
        reason = f"malformed answer: {type(error).__name__}: {error}"
        return [Sample(outcome=Outcome.FAILED, reason=reason)] * size


def _unpack(evaluation: Evaluation, output: str, size: int) -> list[Sample]:
    values = np.asarray(evaluation.values[output]).astype(np.float64, casting="same_kind")
    statuses = np.zeros(size, np.int8) if evaluation.status is None else evaluation.status
    if values.shape != (size,) or np.shape(statuses) != (size,):
        raise ValueError(f"{size} states need {size} values and statuses")
    samples = []
    for index, value in enumerate(values.tolist()):
        if statuses[index] > Status.EXTRAPOLATED:
            explain = evaluation.explain
            reason = str(explain(index, output)) if explain else "the backend gave no reason"
            samples.append(Sample(outcome=Outcome.REFUSED, reason=reason))
        elif math.isfinite(value):
            samples.append(Sample(value))
        else:
            samples.append(Sample(outcome=Outcome.FAILED, reason=f"the value is {value}"))
    return samples
