"""`AbstractState.update` and its quickest getters, as methods in machine code.

Python's own call of a method costs as much as a solve. These read the object's slots at the offsets
in a table that `api.lowlevel.native` fills, and leave anything unusual to the Python methods.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from stdprops.engine import layout
from stdprops.engine.compiler.binding import (
    BUILT_IN,
    DOUBLE,
    INTEGER,
    NULL,
    OBJECT,
    VOID,
    call,
    run_quietly,
    unboxed,
)
from stdprops.engine.compiler.target import SYMBOL_PREFIX, Hooks


class _Method:
    """A function under construction, whose first argument is an `AbstractState`."""

    def __init__(self, hooks: Any, name: str, kind: Any) -> None:
        function = ir.Function(hooks.parent, kind, SYMBOL_PREFIX + name)
        self.builder = ir.IRBuilder(function.append_basic_block())
        self.state, *self.arguments = function.args
        self._hooks = hooks

    def _hook(self, name: str) -> Any:
        place = [INTEGER(0), INTEGER(Hooks._fields.index(name))]
        return self.builder.load(self.builder.gep(self._hooks, place))

    def slot(self, name: str) -> Any:
        address = self.builder.gep(self.state, [self._hook(name)])
        return self.builder.bitcast(address, OBJECT.as_pointer())

    def return_from_python(self, name: str, *arguments: Any) -> None:
        builder, count = self.builder, INTEGER(1 + len(arguments))
        given = cgutils.alloca_once(builder, OBJECT, size=1 + len(arguments))
        for place, argument in enumerate((self.state, *arguments)):
            builder.store(argument, builder.gep(given, [INTEGER(place)]))
        function = builder.inttoptr(self._hook(name), OBJECT)
        builder.ret(call(builder, "PyObject_Vectorcall", OBJECT, function, given, count, NULL))

    def none(self) -> Any:
        none = self.builder.inttoptr(self._hook("none"), OBJECT)
        call(self.builder, "Py_IncRef", VOID, none)
        return none


def _add_getter(hooks: Any, index: int) -> None:
    method = _Method(hooks, f"get_{index}", ir.FunctionType(OBJECT, [OBJECT, OBJECT]))
    builder = method.builder
    # Given NULL, the empty slot of an object that was never built, this raises.
    values = builder.load(method.slot("values"))
    builder.ret(call(builder, "PySequence_GetItem", OBJECT, values, INTEGER(index)))


def _add_update(hooks: Any, solve_kept: Any, on_x86: bool) -> None:
    method = _Method(hooks, "update", BUILT_IN)
    builder, (given, count) = method.builder, method.arguments
    unusual = builder.append_basic_block()

    def leave_unless(condition: Any) -> None:
        with builder.if_then(builder.not_(condition), likely=False):
            builder.branch(unusual)

    def argument(place: int) -> Any:
        return builder.load(builder.gep(given, [INTEGER(place)]))

    plans = builder.load(method.slot("plans"))
    leave_unless(builder.icmp_signed("==", count, INTEGER(3)))
    leave_unless(cgutils.is_not_null(builder, plans))
    entry = call(builder, "PyDict_GetItemWithError", OBJECT, plans, argument(0))
    leave_unless(cgutils.is_not_null(builder, entry))
    # A number's own __float__ may do anything, so the entry is held before that runs.
    call(builder, "Py_IncRef", VOID, entry)
    before = builder.load(method.slot("last"))
    builder.store(entry, method.slot("last"))
    call(builder, "Py_DecRef", VOID, before)
    plan = call(builder, "PyTuple_GetItem", OBJECT, entry, INTEGER(0))
    kinds = DOUBLE.as_pointer(), DOUBLE, DOUBLE, DOUBLE.as_pointer()
    objects = plan, argument(1), argument(2), builder.load(method.slot("address"))
    numbers = [unboxed(builder, *each, unusual) for each in zip(objects, kinds, strict=True)]
    leave_unless(builder.icmp_unsigned("==", builder.load(method.slot("last")), entry))
    status = run_quietly(builder, solve_kept, numbers, on_x86)
    with builder.if_then(builder.icmp_signed("!=", status, INTEGER(0)), likely=False):
        # Python keeps the small integers for ever, so this one needs no release.
        method.return_from_python("report", call(builder, "PyLong_FromLongLong", OBJECT, status))
    builder.ret(method.none())

    builder.position_at_end(unusual)
    call(builder, "PyErr_Clear", VOID)
    for each in range(4):
        with builder.if_then(builder.icmp_signed("==", count, INTEGER(each))):
            method.return_from_python("update", *map(argument, range(each)))
    method.return_from_python("update", *map(argument, range(4)))  # which says "too many"


def add_methods(module: Any, solve_kept: Any, on_x86: bool) -> None:
    kind = ir.ArrayType(INTEGER, len(Hooks._fields))
    hooks = ir.GlobalVariable(module, kind, SYMBOL_PREFIX + "hooks")
    hooks.initializer = kind([-1] * kind.count)
    for index in range(layout.KEPT_GETTERS):
        _add_getter(hooks, index)
    _add_update(hooks, solve_kept, on_x86)
