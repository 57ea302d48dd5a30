"""`AbstractState.update` and its quickest getters, as methods in machine code.

Python's own call of a method costs as much as a solve. These read the object's slots at the offsets
in a table that `api.lowlevel.native` fills, and leave anything unusual to the Python methods.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from stdprops.engine import layout
from stdprops.engine.compiler.binding import (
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

# The method, its arguments, their count with a flag in the top bit, and the names of keywords.
_VECTORCALL = ir.FunctionType(OBJECT, [OBJECT, OBJECT.as_pointer(), INTEGER, OBJECT])


def _hook(builder: Any, hooks: Any, name: str) -> Any:
    return builder.load(builder.gep(hooks, [INTEGER(0), INTEGER(Hooks._fields.index(name))]))


class _Method:
    """A function under construction, which has checked that it got a state and `count` more."""

    def __init__(self, hooks: Any, name: str, count: int) -> None:
        function = ir.Function(hooks.parent, _VECTORCALL, SYMBOL_PREFIX + name)
        builder = self.builder = ir.IRBuilder(function.append_basic_block())
        self._hooks, self.unusual = hooks, function.append_basic_block()
        method, given, flagged_count, keywords = function.args
        with builder.goto_block(self.unusual):
            call(builder, "PyErr_Clear", VOID)
            original = builder.load(self._field(method, "original"))
            passed_on = original, given, flagged_count, keywords
            builder.ret(call(builder, "PyObject_Vectorcall", OBJECT, *passed_on))
        counted = builder.and_(flagged_count, INTEGER(2**63 - 1))
        self.leave_unless(builder.icmp_signed("==", counted, INTEGER(1 + count)))
        self.leave_unless(cgutils.is_null(builder, keywords))
        self.state, *self.arguments = (
            builder.load(builder.gep(given, [INTEGER(place)])) for place in range(1 + count)
        )
        with builder.if_then(builder.not_(self._is_exactly(self.state, "owner")), likely=False):
            kinds = builder.load(self.slot("kind")), self.object("owner")
            is_state = call(builder, "PyType_IsSubtype", ir.IntType(32), *kinds)
            self.leave_unless(cgutils.is_not_null(builder, is_state))

    def _field(self, of: Any, name: str, kind: Any = OBJECT) -> Any:
        address = self.builder.gep(of, [_hook(self.builder, self._hooks, name)])
        return self.builder.bitcast(address, kind.as_pointer())

    def _is_exactly(self, value: Any, kind: str) -> Any:
        own = self.builder.load(self._field(value, "kind"))
        return self.builder.icmp_unsigned("==", own, self.object(kind))

    def kept_state(self) -> Any:
        """The address of its numbers. A state of CoolProp's has none."""
        values = self.present(self.builder.load(self.slot("values")))
        self.leave_unless(self._is_exactly(values, "array_type"))
        return self.builder.load(self._field(values, "array_items", DOUBLE.as_pointer()))

    def number(self, given: Any) -> Any:
        builder, value = self.builder, cgutils.alloca_once(self.builder, DOUBLE)
        with builder.if_else(self._is_exactly(given, "float_type"), likely=True) as (plain, other):
            with plain:
                builder.store(builder.load(self._field(given, "float_value", DOUBLE)), value)
            with other:
                builder.store(unboxed(builder, given, DOUBLE, self.unusual), value)
        return builder.load(value)

    def first_item(self, entry: Any) -> Any:
        return self.builder.load(self._field(entry, "tuple_items"))

    def slot(self, name: str) -> Any:
        return self._field(self.state, name)

    def object(self, name: str) -> Any:
        return self.builder.inttoptr(_hook(self.builder, self._hooks, name), OBJECT)

    def leave_unless(self, condition: Any) -> None:
        with self.builder.if_then(self.builder.not_(condition), likely=False):
            self.builder.branch(self.unusual)

    def present(self, value: Any) -> Any:
        self.leave_unless(cgutils.is_not_null(self.builder, value))
        return value


def _add_getter(hooks: Any, index: int) -> None:
    method = _Method(hooks, f"get_{index}", 0)
    builder = method.builder
    value = builder.load(builder.gep(method.kept_state(), [INTEGER(index)]))
    builder.ret(call(builder, "PyFloat_FromDouble", OBJECT, value))


def _add_update(hooks: Any, solve_kept: Any, on_x86: bool) -> None:
    method = _Method(hooks, "update", 3)
    builder, (pair, first, second) = method.builder, method.arguments
    plans = method.present(builder.load(method.slot("plans")))
    entry = method.present(call(builder, "PyDict_GetItemWithError", OBJECT, plans, pair))
    # A number's own __float__ may do anything, so the entry is held before that runs.
    before = builder.load(method.slot("last"))
    with builder.if_then(builder.icmp_unsigned("!=", before, entry)):
        call(builder, "Py_IncRef", VOID, entry)
        builder.store(entry, method.slot("last"))
        call(builder, "Py_DecRef", VOID, before)
    plan = unboxed(builder, method.first_item(entry), DOUBLE.as_pointer(), method.unusual)
    numbers = [plan, method.number(first), method.number(second), method.kept_state()]
    method.leave_unless(builder.icmp_unsigned("==", builder.load(method.slot("last")), entry))
    status = run_quietly(builder, solve_kept, numbers, on_x86)
    with builder.if_then(builder.icmp_signed("!=", status, INTEGER(0)), likely=False):
        given = cgutils.alloca_once(builder, OBJECT, size=2)
        builder.store(method.state, given)
        # Python keeps the small integers for ever, so this one needs no release.
        number = call(builder, "PyLong_FromLongLong", OBJECT, status)
        builder.store(number, builder.gep(given, [INTEGER(1)]))
        report = method.object("report")
        builder.ret(call(builder, "PyObject_Vectorcall", OBJECT, report, given, INTEGER(2), NULL))
    call(builder, "Py_IncRef", VOID, none := method.object("none"))
    builder.ret(none)


def _add_binder(hooks: Any) -> None:
    """The methods' __get__."""
    kind = ir.FunctionType(OBJECT, [OBJECT, OBJECT, OBJECT])
    function = ir.Function(hooks.parent, kind, SYMBOL_PREFIX + "bind_method")
    builder, (method, state, _) = ir.IRBuilder(function.append_basic_block()), function.args
    with builder.if_then(cgutils.is_null(builder, state)):
        call(builder, "Py_IncRef", VOID, method)
        builder.ret(method)
    builder.ret(call(builder, "PyMethod_New", OBJECT, method, state))


def add_methods(module: Any, solve_kept: Any, on_x86: bool) -> None:
    kind = ir.ArrayType(INTEGER, len(Hooks._fields))
    hooks = ir.GlobalVariable(module, kind, SYMBOL_PREFIX + "hooks")
    hooks.initializer = kind([-1] * kind.count)
    for index in range(layout.KEPT_GETTERS):
        _add_getter(hooks, index)
    _add_update(hooks, solve_kept, on_x86)
    _add_binder(hooks)
