"""The code that makes a kernel a built-in function of Python.

A call through ctypes costs more than most solves. These wrappers use CPython's stable interface.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types

from stdprops.engine.compiler.target import PYTHON_CALLS, SYMBOL_PREFIX

OBJECT = ir.IntType(8).as_pointer()
INTEGER, DOUBLE, VOID = ir.IntType(64), ir.DoubleType(), ir.VoidType()
NULL = OBJECT(None)
# METH_FASTCALL: self, the arguments and their count.
_BUILT_IN = ir.FunctionType(OBJECT, [OBJECT, OBJECT.as_pointer(), INTEGER])


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    module, kind = builder.module, ir.FunctionType(result, [each.type for each in arguments])
    if name not in PYTHON_CALLS:
        return builder.call(cgutils.get_or_insert_function(module, kind, name), arguments)
    if (pointer := module.globals.get(SYMBOL_PREFIX + name)) is None:
        pointer = ir.GlobalVariable(module, kind.as_pointer(), SYMBOL_PREFIX + name)
        pointer.initializer = kind.as_pointer()(None)
    return builder.call(builder.load(pointer), arguments)


def _unboxed(builder: Any, given: Any, kind: Any, failed: Any) -> Any:
    """A float, an integer, or an address that is given as an integer. `failed` is a block."""
    if kind == DOUBLE:
        value = _call(builder, "PyFloat_AsDouble", DOUBLE, given)
        may_have_failed = builder.fcmp_ordered("==", value, DOUBLE(-1.0))
    else:
        value = _call(builder, "PyLong_AsLongLong", INTEGER, given)
        may_have_failed = builder.icmp_signed("==", value, INTEGER(-1))
    with builder.if_then(may_have_failed, likely=False):
        error = _call(builder, "PyErr_Occurred", OBJECT)
        with builder.if_then(cgutils.is_not_null(builder, error)):
            builder.branch(failed)
    return value if kind == value.type else builder.inttoptr(value, kind)


def _boxed(builder: Any, value: Any) -> Any:
    if value.type == DOUBLE:
        return _call(builder, "PyFloat_FromDouble", OBJECT, value)
    return _call(builder, "PyLong_FromLongLong", OBJECT, value)


def _run(builder: Any, compiled: Any, arguments: Any) -> Any:
    """The caller gets its floating-point flags back, through `flags.c`."""
    context, signature = compiled.target_context, compiled.signature
    kernel = context.declare_function(builder.module, compiled.fndesc)
    flags = _call(builder, "read_flags", ir.IntType(32))
    # The status is ignored because no kernel raises.
    _, value = context.call_conv.call_function(
        builder, kernel, signature.return_type, signature.args, arguments
    )
    _call(builder, "write_flags", VOID, flags)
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


def add_built_in(module: Any, symbol: str, compiled: Any) -> None:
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
        _call(builder, "PyErr_BadArgument", ir.IntType(32))
        builder.ret(NULL)
    arguments = [
        _unboxed(builder, builder.load(builder.gep(given, [INTEGER(index)])), kind, failed)
        for index, kind in enumerate(map(context.get_value_type, signature.args))
    ]
    is_long = signature.return_type == types.none
    thread = _call(builder, "PyEval_SaveThread", OBJECT) if is_long else None
    value = _run(builder, compiled, arguments)
    if is_long:
        _call(builder, "PyEval_RestoreThread", VOID, thread)
    builder.ret(_boxed(builder, value if value.type in (DOUBLE, INTEGER) else INTEGER(0)))
