"""The one place for compile options, and the raw memory that kernels work on.

Kernels take pointers, not arrays: nothing is reference-counted or allocated, so their machine
code runs without Numba. Floating point is strict.
"""

from collections.abc import Callable
from inspect import getmembers, isfunction
from typing import Any, Protocol, TypeVar, get_args, get_origin

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.codegen import AOTCPUCodegen
from numba.core.compiler import Flags, compile_extra
from numba.core.errors import RequireLiteralValue
from numba.core.registry import cpu_target
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import intrinsic, lower_builtin

from stdprops.engine import codes
from stdprops.engine.layout import LANES

Function = TypeVar("Function", bound=Callable[..., Any])


class Pointer(Protocol):
    """The address of some doubles."""

    def __getitem__(self, index: int) -> float: ...
    def __setitem__(self, index: int, value: float) -> None: ...


POINTER = types.CPointer(types.float64)
NUMBA_TYPES: dict[Any, Any] = {
    float: types.float64,
    int: types.int64,
    bool: types.boolean,
    None: types.none,
    Pointer: POINTER,
}
# As in Numba's own ahead-of-time compiler, all kernels go into one library. Its JIT would link and
# assemble each of them again inside every caller.
LIBRARY = AOTCPUCodegen("kernels").create_library("kernels")
COMPILED: dict[Any, Any] = {}
OUTLINED: list[Any] = []


def _numba_type(annotation: Any) -> Any:
    if annotation in NUMBA_TYPES:
        return NUMBA_TYPES[annotation]
    if get_origin(annotation) is tuple:
        return types.BaseTuple.from_types([_numba_type(part) for part in get_args(annotation)])
    fields = [_numba_type(part) for part in annotation.__annotations__.values()]
    return types.BaseTuple.from_types(fields, annotation)


def _compile(function: Function, is_inlined: bool) -> Function:
    *arguments, result = map(_numba_type, function.__annotations__.values())
    flags = Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.error_model, flags.forceinline = "numpy", is_inlined
    contexts = cpu_target.typing_context, cpu_target.target_context
    compiled = compile_extra(*contexts, function, tuple(arguments), result, flags, {}, LIBRARY)

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.call_internal(builder, compiled.fndesc, signature, values)

    template = type("Kernel", (ConcreteTemplate,), {"key": function, "cases": [compiled.signature]})
    infer_global(function, types.Function(template))
    lower_builtin(function, *arguments)(call)
    COMPILED[function] = compiled
    return function


def kernel(function: Function) -> Function:
    """Compile `function` for the one signature that its annotations give, for other kernels."""
    return _compile(function, is_inlined=False)


def inlined(function: Function) -> Function:
    """A kernel that is small and hot enough to be copied into its callers."""
    return _compile(function, is_inlined=True)


def outlined(function: Function) -> Function:
    """A kernel that is kept out of its callers, whose usual path its registers would slow."""
    OUTLINED.append(function)
    return kernel(function)


def primitive(result: Any, *arguments: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make an operation for kernels from a function `(builder, *values)` that emits LLVM code."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            value = emit(builder, *values)
            return context.get_dummy_value() if result is types.none else value

        typed = (result(*arguments), generate)
        # Numba reads the number of arguments from the parameters.
        typers = (lambda _, a: typed, lambda _, a, b: typed, lambda _, a, b, c: typed)
        return intrinsic(typers[len(arguments) - 1])

    return define


@primitive(POINTER, POINTER, types.int64)
def advance(builder: Any, pointer: Any, count: Any) -> Any:
    """The address `count` doubles further on."""
    return builder.gep(pointer, [count])


@primitive(POINTER, types.float64)
def doubles_at(builder: Any, address: Any) -> Any:
    """An address that was stored in a double, which holds it exactly."""
    return builder.inttoptr(builder.fptoui(address, ir.IntType(64)), ir.DoubleType().as_pointer())


@primitive(types.none, types.float64, types.int64, types.int64)
def store_byte(builder: Any, address: Any, index: Any, value: Any) -> None:
    """Write one element of an array of int8."""
    start = builder.inttoptr(builder.fptoui(address, ir.IntType(64)), ir.IntType(8).as_pointer())
    builder.store(builder.trunc(value, ir.IntType(8)), builder.gep(start, [index]))


@primitive(types.int64, POINTER, types.int64)
def integer_at(builder: Any, pointer: Any, index: Any) -> Any:
    """Read an int64 that lies among the doubles, which spares a hot loop the conversion."""
    return builder.load(builder.bitcast(builder.gep(pointer, [index]), ir.IntType(64).as_pointer()))


@primitive(types.int64, types.float64)
def bits_of(builder: Any, value: Any) -> Any:
    return builder.bitcast(value, ir.IntType(64))


def _scratch(_: Any, rows: Any) -> Any:
    if not isinstance(rows, types.IntegerLiteral):
        raise RequireLiteralValue("the size of scratch memory is a constant")

    def generate(context: Any, builder: Any, *_: Any) -> Any:
        row = ir.VectorType(ir.DoubleType(), LANES)
        memory = cgutils.alloca_once(builder, row, size=rows.literal_value)
        return builder.bitcast(memory, ir.DoubleType().as_pointer())

    return POINTER(rows), generate


scratch: Callable[[int], Pointer] = intrinsic(prefer_literal=True)(_scratch)
"""A constant number of rows on the caller's stack, not initialised."""


@inlined
def section(fluid: Pointer, slot: int) -> Pointer:
    """The part of a fluid whose offset stands at `slot`."""
    part: Pointer = advance(fluid, int(fluid[slot]))
    return part


for _, _predicate in getmembers(codes, isfunction):
    inlined(_predicate)
