"""A bound function: one call, fixed but for its numbers."""

import ctypes
import math
from array import array
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from stdprops import keys
from stdprops._support.caching import cached_property
from stdprops.api.arrays.broadcast import Broadcast
from stdprops.api.call import Call
from stdprops.api.compiled import pointers
from stdprops.api.portable import PortableRoute
from stdprops.api.warn import issue_warnings
from stdprops.backends import reference
from stdprops.backends.capabilities import CompiledBackend, offers
from stdprops.backends.compiled import Inputs, KernelCall, with_plan
from stdprops.backends.protocol import Evaluation, FloatArray, Status
from stdprops.backends.reference import Settings
from stdprops.engine.kernels import kernels
from stdprops.errors import UnsupportedError

MAX_OUTPUTS = 64

_NUMBERS = frozenset({float, int, np.float64})
_DOUBLES = ctypes.POINTER(ctypes.c_double)
_INTEGRAND = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int, _DOUBLES, ctypes.c_void_p)


class Bindable(Protocol):
    @property
    def outputs(self) -> tuple[str, ...]: ...

    @property
    def inputs(self) -> tuple[str, ...]: ...

    @property
    def fluid(self) -> str: ...

    def evaluate(self, inputs: Mapping[str, FloatArray]) -> Evaluation: ...

    def kernel_call(self) -> KernelCall | None:
        """None if some output is worked out in Python."""

    def reduced(self, is_several: bool) -> tuple[Any, ...]:
        """How a pickle rebuilds the function."""


class FluidCall(NamedTuple):
    call: Call
    settings: Settings

    @property
    def outputs(self) -> tuple[str, ...]:
        return self.call.outputs

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.call.inputs

    @property
    def fluid(self) -> str:
        return self.call.route.fluid

    def evaluate(self, inputs: Mapping[str, FloatArray]) -> Evaluation:
        with reference.pinned(self.settings):
            return self.call.evaluate(inputs)

    def kernel_call(self) -> KernelCall | None:
        backend, fluid, _ = self.call.route
        if not offers(backend, CompiledBackend):
            raise UnsupportedError(f"{fluid} is answered by {backend.name}, and not by the engine")
        # A state of NaN shows what is refused, and what every value would warn of.
        issue_warnings(self.evaluate(dict.fromkeys(self.inputs, np.array([math.nan]))).warnings)
        if keys.DISTANCES.keys() & self.inputs:
            return None
        compiled = backend.compiled(fluid, self.settings)
        return compiled.kernel_call(self.outputs, Inputs(*self.call[2:]))

    def reduced(self, is_several: bool) -> tuple[Any, ...]:
        route = PortableRoute.capture(self.call.route, self.settings)
        return _rebuild, (route, *self.call[1:], is_several)


def _in_python(call: Bindable, is_several: bool, *numbers: float) -> Any:
    found = call.evaluate(dict(zip(call.inputs, np.array([numbers], float).T, strict=True)))
    is_solved = found.status is None or found.status[0] <= Status.EXTRAPOLATED
    values = tuple(float(found.values[key][0]) if is_solved else math.nan for key in call.outputs)
    return values if is_several else values[0]


def _in_kernel(kernel: Any, count: int, *numbers: float) -> tuple[float, ...]:
    values = array("d", bytes(8 * count))
    kernel(*numbers, values.buffer_info()[0])
    return tuple(values)


def _for_c(solve: Callable[..., Any], count: int | None, *arguments: Any) -> Any:
    try:
        found = solve(*arguments[: -1 if count else None])
    except Exception:  # C would get whatever a register holds
        found = (math.nan,) * count if count else math.nan
    for index in range(count or 0):
        arguments[-1][index] = found[index]
    return None if count else found


class Bound:
    """A function of two numbers, from `bind`. It never changes, and threads may share it."""

    def __init__(self, call: Bindable, is_several: bool) -> None:
        self._call, self._count = call, len(call.outputs) if is_several else None
        self._solve: Callable[..., Any] = partial(_in_python, call, is_several)
        self._compiled = code = call.kernel_call()
        if code:
            self._kernel = code.several if is_several else code.one
            kernel = with_plan(getattr(kernels(), self._kernel), code.plan, code)
            self._solve = partial(_in_kernel, kernel, self._count) if self._count else kernel

    def __call__(self, first: Any, second: Any, /) -> Any:
        if type(first) in _NUMBERS and type(second) in _NUMBERS:
            try:
                return self._solve(first, second)
            except OverflowError:
                pass  # An integer is too large for a float, and the arrays' check names it.
        return self._of_arrays(first, second)

    def _of_arrays(self, *arrays: Any) -> Any:
        given = Broadcast(dict(zip(self._call.inputs, arrays, strict=True)))
        found = self._call.evaluate(given.flat)
        is_solved = np.full(math.prod(given.shape), True)
        if found.status is not None:
            is_solved &= found.status <= Status.EXTRAPOLATED
        values = tuple(
            given.result(np.where(is_solved, found.values[key], np.nan), key)
            for key in self._call.outputs
        )
        return values if self._count else values[0]

    @cached_property
    def _prototype(self) -> Any:
        numbers = [ctypes.c_double] * len(self._call.inputs)
        if self._count:
            return ctypes.CFUNCTYPE(None, *numbers, _DOUBLES)
        return ctypes.CFUNCTYPE(ctypes.c_double, *numbers)

    @cached_property
    def _function(self) -> tuple[int, Any]:
        if code := self._compiled:
            shape = f"{'several' if self._count else 'one'}_of_{len(self._call.inputs)}"
            if address := pointers.borrow(self, shape, self._kernel, code.plan.ctypes.data):
                return address, None
        callback = self._prototype(partial(_for_c, self._solve, self._count))
        return ctypes.cast(callback, ctypes.c_void_p).value or 0, callback

    @property
    def address(self) -> int:
        """Of ``double f(double, double)``, or for a list ``void f(double, double, double *)``.

        Humid air has one more number. The address is valid while this object lives.
        """
        return self._function[0]

    @property
    def ctypes(self) -> Any:
        """The C function as a ctypes one, which keeps this object alive."""
        function: Any = self._prototype(self.address)
        function.owner = self
        return function

    def low_level_callable(self) -> Any:
        """For ``scipy.integrate.quad`` over the first input, with the others in its `args`."""
        from scipy import LowLevelCallable

        if self._count:
            raise UnsupportedError("SciPy integrates one output, and this gives a tuple")
        function: Any = _INTEGRAND(pointers.integrand(len(self._call.inputs)))
        function.owner = self
        return LowLevelCallable(function, ctypes.c_void_p(self.address))

    @cached_property
    def _numba_type_(self) -> Any:
        from stdprops.api.compiled.numba_type import BoundType

        return BoundType(len(self._call.inputs), self._count)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call.reduced(self._count is not None)

    def __repr__(self) -> str:
        outputs = list(self._call.outputs) if self._count else self._call.outputs[0]
        return f"bind{(outputs, *self._call.inputs, self._call.fluid)}"


class _BoundOfThree(Bound):
    def __call__(self, first: Any, second: Any, third: Any, /) -> Any:  # type: ignore[override]
        if type(first) in _NUMBERS and type(second) in _NUMBERS and type(third) in _NUMBERS:
            try:
                return self._solve(first, second, third)
            except OverflowError:
                pass
        return self._of_arrays(first, second, third)


def bound(call: Bindable, is_several: bool) -> Bound:
    return (Bound if len(call.inputs) == 2 else _BoundOfThree)(call, is_several)


def _rebuild(route: PortableRoute, *fields: Any) -> Bound:
    return Bound(FluidCall(Call(route.found(), *fields[:-1]), route.settings), fields[-1])
