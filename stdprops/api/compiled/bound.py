"""`bind`: one call, fixed but for its two numbers."""

import ctypes
import math
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from stdprops._message import Phrase, preface
from stdprops._support.caching import cached_property
from stdprops.api.arrays.broadcast import Broadcast
from stdprops.api.call import Call
from stdprops.api.compiled import pointers
from stdprops.api.portable import PortableRoute
from stdprops.api.warn import issue_warnings
from stdprops.api.working_fluid import parse_call
from stdprops.backends import reference
from stdprops.backends.capabilities import CompiledBackend, offers
from stdprops.backends.compiled import Inputs, KernelCall, with_plan
from stdprops.backends.protocol import Evaluation, Status
from stdprops.backends.reference import Settings
from stdprops.engine.kernels import kernels
from stdprops.errors import InputError, StdpropsError, UnsupportedError

MAX_OUTPUTS = 64

_NUMBERS = frozenset({float, int, np.float64})
_DOUBLES = ctypes.POINTER(ctypes.c_double)
_ONE = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double, ctypes.c_double)
_SEVERAL = ctypes.CFUNCTYPE(None, ctypes.c_double, ctypes.c_double, _DOUBLES)
_INTEGRAND = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_int, _DOUBLES, ctypes.c_void_p)


def _evaluated(call: Call, settings: Settings, first: float, second: float) -> Evaluation:
    inputs = {
        key: np.array([float(value)])
        for key, value in zip(call.inputs, (first, second), strict=True)
    }
    with reference.pinned(settings):
        return call.evaluate(inputs)


def _in_python(
    call: Call, settings: Settings, is_several: bool, first: float, second: float
) -> Any:
    found = _evaluated(call, settings, first, second)
    is_solved = found.status is None or found.status[0] <= Status.EXTRAPOLATED
    values = tuple(float(found.values[key][0]) if is_solved else math.nan for key in call.outputs)
    return values if is_several else values[0]


def _of_arrays(call: Call, settings: Settings, first: Any, second: Any) -> tuple[Any, ...]:
    given = Broadcast(dict(zip(call.inputs, (first, second), strict=True)))
    with reference.pinned(settings):
        found = call.evaluate(given.flat)
    is_solved = np.full(math.prod(given.shape), True)
    if found.status is not None:
        is_solved &= found.status <= Status.EXTRAPOLATED
    return tuple(
        given.result(np.where(is_solved, found.values[key], np.nan), key) for key in call.outputs
    )


def _in_kernel(kernel: Any, count: int, first: float, second: float) -> tuple[float, ...]:
    values = array("d", bytes(8 * count))
    kernel(first, second, values.buffer_info()[0])
    return tuple(values)


def _for_c(
    solve: Callable[[float, float], Any], count: int, first: float, second: float, *out: Any
) -> Any:
    try:
        found = solve(first, second)
    except Exception:  # C would get whatever a register holds
        found = (math.nan,) * count if out else math.nan
    for index in range(count if out else 0):
        out[0][index] = found[index]
    return None if out else found


class Bound:
    """A function of two numbers, from `bind`. It never changes, and threads may share it."""

    def __init__(
        self,
        solve: Callable[[float, float], Any],
        call: Call,
        settings: Settings,
        compiled: KernelCall | None,
        is_several: bool,
    ) -> None:
        """`compiled` is None if some output is worked out in Python."""
        self._solve, self._call, self._settings, self._compiled = solve, call, settings, compiled
        self._count = len(call.outputs) if is_several else None

    def __call__(self, first: Any, second: Any, /) -> Any:
        if type(first) in _NUMBERS and type(second) in _NUMBERS:
            try:
                return self._solve(first, second)
            except OverflowError:
                pass  # An integer is too large for a float, and the arrays' check names it.
        values = _of_arrays(self._call, self._settings, first, second)
        return values if self._count else values[0]

    @cached_property
    def _function(self) -> tuple[int, Any]:
        if code := self._compiled:
            shape, name = ("several_of_2", code.several) if self._count else ("one_of_2", code.one)
            if address := pointers.borrow(self, shape, name, code.plan.ctypes.data):
                return address, None
        solve = partial(_for_c, self._solve, self._count or 1)
        callback = (_SEVERAL if self._count else _ONE)(solve)
        return ctypes.cast(callback, ctypes.c_void_p).value or 0, callback

    @property
    def address(self) -> int:
        """Of ``double f(double, double)``, or for a list ``void f(double, double, double *)``.

        It is valid while this object lives.
        """
        return self._function[0]

    @property
    def ctypes(self) -> Any:
        """The C function as a ctypes one, which keeps this object alive."""
        function: Any = (_SEVERAL if self._count else _ONE)(self.address)
        function.owner = self
        return function

    def low_level_callable(self) -> Any:
        """For ``scipy.integrate.quad`` over the first input, with the second in its `args`."""
        from scipy import LowLevelCallable

        if self._count:
            raise UnsupportedError("SciPy integrates one output, and this gives a tuple")
        function: Any = _INTEGRAND(pointers.integrand())
        function.owner = self
        return LowLevelCallable(function, ctypes.c_void_p(self.address))

    @cached_property
    def _numba_type_(self) -> Any:
        from stdprops.api.compiled.numba_type import BoundType

        return BoundType(self._count)

    def __reduce__(self) -> tuple[Any, ...]:
        route = PortableRoute.capture(self._call.route, self._settings)
        return _rebuild, (route, *self._call[1:], self._count is not None)

    def __repr__(self) -> str:
        outputs = list(self._call.outputs) if self._count else self._call.outputs[0]
        return f"bind{(outputs, *self._call.inputs, self._call.route.fluid)}"


def _bound(call: Call, settings: Settings, is_several: bool) -> Bound:
    backend, fluid, _ = call.route
    if not offers(backend, CompiledBackend):
        raise UnsupportedError(f"{fluid} is answered by {backend.name}, and not by the engine")
    # A state of NaN shows what is refused, and what every value would warn of.
    issue_warnings(_evaluated(call, settings, math.nan, math.nan).warnings)
    compiled = backend.compiled(fluid, settings).kernel_call(call.outputs, Inputs(*call[2:]))
    solve: Callable[[float, float], Any] = partial(_in_python, call, settings, is_several)
    if compiled:
        name = compiled.several if is_several else compiled.one
        kernel = with_plan(getattr(kernels(), name), compiled.plan, compiled)
        solve = partial(_in_kernel, kernel, len(call.outputs)) if is_several else kernel
    return Bound(solve, call, settings, compiled, is_several)


def _rebuild(route: PortableRoute, *fields: Any) -> Bound:
    return _bound(Call(route.found(), *fields[:-1]), route.settings, fields[-1])


def bind(output: str | Sequence[str], name1: str, name2: str, fluid: str, /) -> Bound:
    """A function of two numbers, as ``temperature = bind("T", "P", "H", "R290")``.

    It works in Python, inside ``numba.njit`` code and, by its `address`, from C. A list of outputs
    gives a tuple from one solve. A failed state is NaN, and no state warns. The function keeps the
    model and the reference state that it was made with. From Python it takes arrays too.
    """
    try:
        is_several = isinstance(output, list | tuple)
        outputs = list(output) if is_several else [str(output)]
        if len(outputs) > MAX_OUTPUTS:
            raise InputError(f"a function has at most {MAX_OUTPUTS} outputs")
        call = parse_call([*outputs, "T"] if outputs else [], (name1, name2), fluid)
        return _bound(call._replace(outputs=call.outputs[:-1]), reference.in_force(), is_several)
    except StdpropsError as error:
        preface(
            error,
            Phrase(f"bind({output!r:.80}, {name1!r:.40}, {name2!r:.40}, {fluid!r:.80}): ", ""),
        )
        raise error from None
