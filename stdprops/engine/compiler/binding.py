"""The code that makes a kernel a built-in function of Python.

A call through ctypes costs more than most solves. These wrappers use CPython's stable interface.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types

OBJECT = ir.IntType(8).as_pointer()
INTEGER, DOUBLE, VOID = ir.IntType(64), ir.DoubleType(), ir.VoidType()
NULL = OBJECT(None)
# METH_FASTCALL: self, the arguments and their count.
_BUILT_IN = ir.FunctionType(OBJECT, [OBJECT, OBJECT.as_pointer(), INTEGER])


def call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def unboxed(builder: Any, given: Any, kind: Any, failed: Any) -> Any:
    """A float, an integer, or an address that is given as an integer. `failed` is a block."""
    if kind == DOUBLE:
        value = call(builder, "PyFloat_AsDouble", DOUBLE, given)
        may_have_failed = builder.fcmp_ordered("==", value, DOUBLE(-1.0))
    else:
        name = "PyLong_AsLongLong" if kind == INTEGER else "PyLong_AsSsize_t"
        value = call(builder, name, INTEGER, given)
        may_have_failed = builder.icmp_signed("==", value, INTEGER(-1))
    with builder.if_then(may_have_failed, likely=False):
        error = call(builder, "PyErr_Occurred", OBJECT)
        with builder.if_then(cgutils.is_not_null(builder, error)):
            builder.branch(failed)
    return value if kind == value.type else builder.inttoptr(value, kind)


def _boxed(builder: Any, value: Any) -> Any:
    if value.type == DOUBLE:
        return call(builder, "PyFloat_FromDouble", OBJECT, value)
    return call(builder, "PyLong_FromLongLong", OBJECT, value)


def _run(builder: Any, compiled: Any, arguments: Any) -> Any:
    context, signature = compiled.target_context, compiled.signature
    kernel = context.declare_function(builder.module, compiled.fndesc)
    # The status is ignored because no kernel raises.
    return context.call_conv.call_function(
        builder, kernel, signature.return_type, signature.args, arguments
    )[1]


def run_quietly(builder: Any, compiled: Any, arguments: Any, on_x86: bool) -> Any:
    """Solvers meet NaN and infinity on purpose. NumPy would take the flags they set for its own."""
    flags = builder.bitcast(cgutils.alloca_once(builder, ir.IntType(32)), OBJECT)
    if on_x86:
        call(builder, "llvm.x86.sse.stmxcsr", VOID, flags)
    value = _run(builder, compiled, arguments)
    if on_x86:
        call(builder, "llvm.x86.sse.ldmxcsr", VOID, flags)
    return value


def add_c_function(module: Any, symbol: str, compiled: Any) -> None:
    """Define `symbol`, with the arguments and the result of a kernel."""
    result, *arguments = map(
        compiled.target_context.get_value_type,
        (compiled.signature.return_type, *compiled.signature.args),
    )
    wrapper = ir.Function(module, ir.FunctionType(result, arguments), symbol)
    builder = ir.IRBuilder(wrapper.append_basic_block())
    builder.ret(_run(builder, compiled, wrapper.args))


def add_built_in(module: Any, symbol: str, compiled: Any, on_x86: bool) -> None:
    """Define `symbol`, which runs a compiled kernel and returns its number.

    A kernel that returns nothing fills arrays, and runs without the GIL. Releasing it would cost
    the others as much as their work.
    """
    context, signature = compiled.target_context, compiled.signature
    wrapper = ir.Function(module, _BUILT_IN, symbol)
    builder = ir.IRBuilder(wrapper.append_basic_block())
    failed = wrapper.append_basic_block()
    ir.IRBuilder(failed).ret(NULL)
    _, given, count = wrapper.args
    is_miscounted = builder.icmp_signed("!=", count, INTEGER(len(signature.args)))
    with builder.if_then(is_miscounted, likely=False):
        call(builder, "PyErr_BadArgument", ir.IntType(32))
        builder.ret(NULL)
    arguments = [
        unboxed(builder, builder.load(builder.gep(given, [INTEGER(index)])), kind, failed)
        for index, kind in enumerate(map(context.get_value_type, signature.args))
    ]
    is_long = signature.return_type == types.none
    thread = call(builder, "PyEval_SaveThread", OBJECT) if is_long else None
    value = run_quietly(builder, compiled, arguments, on_x86)
    if is_long:
        call(builder, "PyEval_RestoreThread", VOID, thread)
    builder.ret(_boxed(builder, value if value.type in (DOUBLE, INTEGER) else INTEGER(0)))
