"""A fluid on a reference state, with all that calls have worked out about it.

What a fluid string means is remembered in `in_use` and nowhere else. A new plug-in, fluid file or
reference state outdates all of that at once, and an object keeps the working fluid that it has.
"""

import math
import warnings
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from stdprops import plugins
from stdprops._message import message_of, preface
from stdprops._support.caching import cached_property
from stdprops._support.locks import ForkSafeLock
from stdprops.api.call import Call, no_short_cut, parse_keys
from stdprops.api.routing import Route, coolprop_route, own_route
from stdprops.api.warn import is_insisted_on, issue_warnings
from stdprops.backends import reference
from stdprops.backends.capabilities import CompiledBackend, ForeignBackend, offers
from stdprops.backends.compiled import CompiledFluid, Inputs, Reader, Update
from stdprops.backends.protocol import ScalarCall
from stdprops.backends.reference import Settings
from stdprops.backends.saturation import cause_of
from stdprops.errors import StdpropsError, UndefinedPropertyError, UnsupportedError

_MOST_FLUIDS, _MOST_OUTPUTS = 256, 256
_LACKS = (UndefinedPropertyError, UnsupportedError)
_cached_keys = lru_cache(maxsize=256)(parse_keys)


class _Readers(dict[str, Reader]):
    def __init__(self, compiled: CompiledFluid) -> None:
        self._compiled = compiled

    def __missing__(self, key: str) -> Reader:
        reader = None
        with suppress(StdpropsError):
            reader = self._compiled.reader(key, self)
        return self.setdefault(key, reader or (lambda _: math.nan))


class WorkingFluid:
    def __init__(self, route: Route, settings: Settings) -> None:
        self.route, self.settings = route, settings
        # Of PropsSI, by output and the two keys. Three look-ups cost less than one of a tuple.
        self.scalar_calls: dict[Any, dict[str, dict[str, ScalarCall]]] = {}
        self._short_cuts: dict[tuple[str, Inputs], ScalarCall] = {}
        self._constants: dict[str, float] = {}
        self._lacks: dict[tuple[str, Hashable], tuple[type[StdpropsError], str]] = {}
        self._filters_when_warned: dict[type[Warning], list[Any]] = {}

    def scalar_call(self, output: Any, name1: str, name2: str) -> ScalarCall:
        with reference.pinned(self.settings):
            call = Call(self.route, *_cached_keys((output,), (name1, name2))).scalar_call()
        if len(self.scalar_calls) >= _MOST_OUTPUTS:
            self.scalar_calls.clear()
        self.scalar_calls.setdefault(output, {}).setdefault(name1, {})[name2] = call
        return call

    @cached_property
    def compiled(self) -> CompiledFluid:
        backend, fluid, _ = self.route
        if not offers(backend, CompiledBackend):
            raise UnsupportedError(f"{backend.name} answers {fluid}, not the engine: use PropsSI")
        return backend.compiled(fluid, self.settings)

    @cached_property
    def readers(self) -> _Readers:
        return _Readers(self.compiled)

    def update(self, inputs: Inputs, solves_so_far: int = 1) -> Update:
        self._warn(self.compiled.standing_warnings())
        return self.compiled.update(inputs, solves_so_far)

    def constant(self, key: str) -> float:
        if key not in self._constants:
            if lack := self._lacks.get((key, None)):
                raise lack[0](lack[1])
            try:
                values = Call(self.route, (key,), ()).evaluate({}).values
            except UnsupportedError as error:
                self._lacks[key, None] = type(error), str(error)
                raise
            self._constants[key] = float(values[key][0])
        return self._constants[key]

    def short_cut(self, key: str, inputs: Inputs) -> ScalarCall:
        """From the two inputs to one output, or to NaN if there is anything to report."""
        if (call := self._short_cuts.get((key, inputs))) is None:
            with suppress(StdpropsError):
                call = self.compiled.scalar_call(key, inputs)
            call = self._short_cuts[key, inputs] = call or no_short_cut
        return call

    def value(self, key: str, inputs: Inputs, first: float, second: float) -> float:
        """One output, or the error that says why there is none."""
        value = self.short_cut(key, inputs)(first, second)
        return value if value == value else self.explained(key, inputs, first, second, set())

    def explained(
        self,
        key: str,
        inputs: Inputs,
        first: float,
        second: float,
        warned: set[type[Warning]],
        region: Hashable = None,
    ) -> float:
        """The slow way to a value, which words its errors and gives the warnings not `warned`.

        What one state of a `region` lacks, such as a gas a surface tension, they all lack.
        """
        if lack := self._lacks.get((key, region)):
            raise lack[0](self._place(inputs, first, second) + lack[1])
        given = dict(zip(inputs.pair, np.array([[first], [second]]), strict=True))
        try:
            with reference.pinned(self.settings):
                evaluation = Call(self.route, (key,), *inputs).evaluate(given)
                if math.isnan(value := float(evaluation.values[key][0])):
                    raise cause_of(evaluation, 0, key)
        except StdpropsError as error:
            if region and type(error) in _LACKS and type(message_of(error)) is str:
                self._lacks[key, region] = type(error), str(error)
            raise self._placed(error, inputs, first, second) from None
        self._warn([each for each in evaluation.warnings if type(each) not in warned])
        warned.update(map(type, evaluation.warnings))
        return value

    def refusal(self, status: int, inputs: Inputs, first: float, second: float) -> Exception:
        """The error for a failed solve. Charts meet thousands, so it does not solve again."""
        error = self.compiled.refusal(status, inputs, first, second)
        return self._placed(error, inputs, first, second)

    def _place(self, inputs: Inputs, first: float, second: float) -> str:
        pair = inputs.pair
        return f"{self.route.fluid} at {pair[0]} = {first:.9g}, {pair[1]} = {second:.9g}: "

    def _placed(self, error: Exception, inputs: Inputs, first: float, second: float) -> Exception:
        preface(error, self._place(inputs, first, second))
        return error

    def owes(self, kind: type[Warning]) -> bool:
        """Whether another object should repeat a warning.

        Python forgets what it has shown whenever a library enters `catch_warnings`, so a program
        with hundreds of objects would be flooded if this were left to it.
        """
        return self._filters_when_warned.get(kind) != warnings.filters or is_insisted_on(kind)

    def _warn(self, found: Sequence[Warning]) -> None:
        issue_warnings([each for each in found if self.owes(type(each))])
        self._filters_when_warned |= {type(each): list(warnings.filters) for each in found}


in_use: dict[Hashable, WorkingFluid] = {}
_lock, _changes = ForkSafeLock(), 0


def outdate() -> None:
    global _changes
    with _lock.current:
        _changes += 1
        in_use.clear()


plugins.on_change(outdate)


def _remembered(key: Hashable, find: Callable[[], Route | None]) -> WorkingFluid | None:
    with suppress(KeyError, TypeError):  # `find` words a key that is no text
        return in_use[key]
    changes, settings = _changes, reference.of_process()
    if (found := find()) is None:
        return None
    working = WorkingFluid(found, settings)
    with _lock.current:
        if changes == _changes:  # or else another thread has outdated it already
            if len(in_use) >= _MOST_FLUIDS:
                del in_use[next(iter(in_use))]
            in_use[key] = working
    return working


def working_fluid(text: str) -> WorkingFluid:
    working = _remembered(text, lambda: own_route(text) or coolprop_route(text))
    assert working is not None
    return working


def own_fluid(text: str) -> WorkingFluid | None:
    """None if it is CoolProp's."""
    working = _remembered(text, lambda: own_route(text))
    return None if working is None or offers(working.route.backend, ForeignBackend) else working


def on_route(found: Route, settings: Settings) -> WorkingFluid:
    shared = _remembered((id(found.backend), found.fluid, found.prefixed), lambda: found)
    return shared if shared and shared.settings == settings else WorkingFluid(found, settings)


def route(text: str) -> Route:
    return working_fluid(text).route


def parse_call(outputs: Sequence[str], inputs: Sequence[str], fluid: str) -> Call:
    try:
        parsed = _cached_keys(tuple(outputs), tuple(inputs))
    except TypeError:  # a key that is no text, which the parser words
        parsed = parse_keys(outputs, inputs)
    return Call(route(fluid), *parsed)
