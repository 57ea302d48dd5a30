"""Replace the busiest methods of `AbstractState` by those of `engine.compiler.methods`.

They are objects of a type of our own. Bound to a state, one is an ordinary method of Python, which
`deepcopy` moves to the state's copy. A built-in method would stay with the original. To `inspect`
and `mock` they are the functions that they replace.
"""

import ctypes
import math
import sys
from array import array
from collections.abc import Callable, Sequence
from ctypes import c_char_p, c_int, c_ssize_t, c_uint, c_void_p, py_object, sizeof
from typing import Any

from stdprops.engine.compiler.linking import Symbols, address_of
from stdprops.engine.compiler.target import Hooks
from stdprops.engine.kernels import loaded_symbols

# Where a method keeps its code, its Python original and that one's class, and Python's own fields.
_CODE, _ORIGINAL, _CLASS, _ATTRIBUTES, _WEAK_REFERENCES, _SIZE = (
    object.__basicsize__ + place * sizeof(c_void_p) for place in range(6)
)
_OF_A_FUNCTION = "name doc code defaults kwdefaults annotations globals closure"
# The numbers of CPython's stable interface.
_TP_CALL, _TP_DESCR_GET, _TP_MEMBERS = 50, 54, 72
_IMMUTABLE, _HAS_VECTORCALL, _METHOD_DESCRIPTOR = 1 << 8, 1 << 11, 1 << 17
_OBJECT, _SIZE_T, _READ_ONLY = 6, 19, 1


class _MemberDef(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("type", c_int),
        ("offset", c_ssize_t),
        ("flags", c_int),
        ("doc", c_char_p),
    )


class _TypeSlot(ctypes.Structure):
    _fields_ = (("slot", c_int), ("value", c_void_p))


class _TypeSpec(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("size", c_int),
        ("item_size", c_int),
        ("flags", c_uint),
        ("slots", c_void_p),
    )


def _everlasting(value: Any) -> int:
    """The address of an object, which then outlives even the modules when Python shuts down."""
    ctypes.PYFUNCTYPE(None, py_object)(("Py_IncRef", ctypes.pythonapi))(value)
    return id(value)


def _method_type(symbols: Symbols) -> Any:
    members = (_MemberDef * 6)(
        _MemberDef(b"__vectorcalloffset__", _SIZE_T, _CODE, _READ_ONLY),
        _MemberDef(b"__wrapped__", _OBJECT, _ORIGINAL, _READ_ONLY),
        _MemberDef(b"__class__", _OBJECT, _CLASS, _READ_ONLY),
        _MemberDef(b"__dictoffset__", _SIZE_T, _ATTRIBUTES, _READ_ONLY),
        _MemberDef(b"__weaklistoffset__", _SIZE_T, _WEAK_REFERENCES, _READ_ONLY),
    )
    slots = (_TypeSlot * 4)(
        _TypeSlot(_TP_CALL, ctypes.cast(ctypes.pythonapi["PyVectorcall_Call"], c_void_p)),
        _TypeSlot(_TP_DESCR_GET, address_of(symbols, "bind_method")),
        _TypeSlot(_TP_MEMBERS, ctypes.addressof(members)),
    )
    # With these, Python calls a method without making a bound one.
    flags = _IMMUTABLE | _HAS_VECTORCALL | _METHOD_DESCRIPTOR
    spec = _TypeSpec(b"stdprops.compiled_method", _SIZE, 0, flags, ctypes.addressof(slots))
    _everlasting((symbols, members, slots, spec))
    new_type = ctypes.PYFUNCTYPE(py_object, c_void_p)(("PyType_FromSpec", ctypes.pythonapi))
    return new_type(ctypes.addressof(spec))


def _method(kind: Any, code: int, owner: type, original: Callable[..., Any]) -> Any:
    at = _everlasting(method := kind())
    c_void_p.from_address(at + _CODE).value = code
    c_void_p.from_address(at + _ORIGINAL).value = _everlasting(original)
    c_void_p.from_address(at + _CLASS).value = _everlasting(type(original))
    for name in _OF_A_FUNCTION.split():
        setattr(method, f"__{name}__", getattr(original, f"__{name}__"))
    method.__module__, method.__qualname__ = owner.__module__, f"{owner.__name__}.{method.__name__}"
    method.__reduce_ex__ = lambda _: method.__qualname__  # as a function is pickled
    return method


def _offset(value: Any, word: int) -> int:
    """Where an object's memory holds this word. Python promises no layout, so each is looked up."""
    words = (c_void_p * (object.__sizeof__(value) // sizeof(c_void_p))).from_address(id(value))
    return list(words).index(word) * sizeof(c_void_p)


def _hooks(cls: Any) -> Hooks:
    state, numbers = object.__new__(cls), array("d", [math.pi])
    state._values, state._plans, state._last = numbers, {}, object()
    return Hooks(
        original=_ORIGINAL,
        kind=_offset(state, id(cls)),
        values=_offset(state, id(state._values)),
        plans=_offset(state, id(state._plans)),
        last=_offset(state, id(state._last)),
        array_items=_offset(numbers, numbers.buffer_info()[0]),
        float_value=_offset(math.pi, int.from_bytes(numbers, sys.byteorder)),
        tuple_items=_offset((state,), id(state)),
        owner=_everlasting(cls),
        array_type=_everlasting(array),
        float_type=_everlasting(float),
        report=_everlasting(cls._report),
        none=_everlasting(None),
    )


def install(cls: Any, update: Callable[..., Any], getters: Sequence[Any]) -> None:
    """`getters` are in the order of a kept state. A method that a program has replaced stays."""
    symbols, hooks = loaded_symbols(), _hooks(cls)
    (ctypes.c_int64 * len(hooks)).from_address(address_of(symbols, "hooks"))[:] = list(hooks)
    kind = _method_type(symbols)
    entries = {"update": update} | {f"get_{i}": each for i, each in enumerate(getters)}
    for entry, original in entries.items():
        if getattr(cls, original.__name__) is original:
            setattr(
                cls, original.__name__, _method(kind, address_of(symbols, entry), cls, original)
            )
