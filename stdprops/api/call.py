"""One parsed call, and its evaluation by a backend."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from stdprops import keys
from stdprops.api.routing import Route
from stdprops.api.warn import issue_warnings
from stdprops.backends.capabilities import CompiledBackend, offers
from stdprops.backends.protocol import Evaluation, FloatArray, Request, ScalarBackend, ScalarCall
from stdprops.backends.saturation import Evaluate, with_saturation_inputs, with_saturation_outputs
from stdprops.errors import InputError

Keys = tuple[tuple[str, ...], tuple[str, ...], str | None, str | None]
_OF_SATURATION = frozenset(keys.OF_SATURATION)


def no_short_cut(first: float, second: float) -> float:
    """NaN sends the caller of a scalar call to the general path."""
    return math.nan


class Call(NamedTuple):
    route: Route
    outputs: tuple[str, ...]
    inputs: tuple[str, ...]
    """Empty when every output is a constant."""
    phase: str | None = None
    root: str | None = None

    def _request(self, inputs: Mapping[str, FloatArray]) -> Request:
        outputs = tuple(dict.fromkeys(self.outputs))
        return Request(self.route.fluid, outputs, inputs, self.phase, self.root)

    def evaluate(self, inputs: Mapping[str, FloatArray]) -> Evaluation:
        backend, request = self.route.backend, self._request(inputs)
        evaluate: Evaluate = backend.evaluate
        if _OF_SATURATION.isdisjoint((*self.outputs, *self.inputs)):
            return evaluate(request)
        if not offers(backend, CompiledBackend):
            evaluate = partial(with_saturation_outputs, evaluate)
        return with_saturation_inputs(evaluate, request)

    def scalar_call(self) -> ScalarCall:
        backend = self.route.backend
        if not self.inputs or not offers(backend, ScalarBackend):
            return no_short_cut
        in_python = self.inputs if offers(backend, CompiledBackend) else self.inputs + self.outputs
        if not _OF_SATURATION.isdisjoint(in_python):
            return no_short_cut
        request = self._request(dict.fromkeys(self.inputs, np.empty(0)))
        call = backend.scalar_call(request)
        if call and (standing := standing_warnings(self.route)):
            return partial(_with_warnings, call, standing)
        return call or no_short_cut


def standing_warnings(route: Route) -> list[Warning]:
    backend = route.backend
    return backend.standing_warnings(route.fluid) if offers(backend, CompiledBackend) else []


def _with_warnings(call: ScalarCall, found: list[Warning], first: float, second: float) -> float:
    if (value := call(first, second)) == value:
        issue_warnings([type(each)(*each.args) for each in found])
    return value


def _one_of(kind: str, choices: Sequence[str | None]) -> str | None:
    chosen = {choice for choice in choices if choice}
    if len(chosen) > 1:
        raise InputError(f"the inputs ask for two {kind}s: {' and '.join(sorted(chosen))}")
    return next(iter(chosen), None)


def parse_keys(outputs: Sequence[str], inputs: Sequence[str]) -> Keys:
    """The fields of a `Call` after its route."""
    wanted = tuple(keys.output_key(output) for output in outputs)
    if not wanted:
        raise InputError("no output is asked for")
    if keys.CONSTANT_NAMES.issuperset(wanted):
        return wanted, (), None, None
    names, phases, roots = zip(*map(keys.input_key, inputs), strict=True) if inputs else ((),) * 3
    if len(set(names)) != 2 or len(names) != 2:
        given = " and ".join(names) or "none"
        raise InputError(f"a state takes two different inputs, such as T and P, not {given}")
    if not _OF_SATURATION.isdisjoint(names) and "P" not in names:
        raise InputError(f"superheat and subcooling go with a pressure, not {' with '.join(names)}")
    return wanted, names, _one_of("phase", phases), _one_of("root", roots)
