"""Replace the busiest methods of `AbstractState` by those of `engine.compiler.methods`.

They are objects of a type of our own. Bound to a state, one is an ordinary method of Python, which
`deepcopy` moves to the state's copy. A built-in method would stay with the original.
"""

import ctypes
from collections.abc import Callable, Sequence
from ctypes import c_char_p, c_int, c_ssize_t, c_uint, c_void_p, py_object, sizeof
from typing import Any

from stdprops.engine.compiler.linking import address_of
from stdprops.engine.compiler.target import Hooks
from stdprops.engine.kernels import loaded_engine

# Where a method keeps its code, its Python original, its attributes and its weak references.
_CODE, _ORIGINAL, _ATTRIBUTES, _WEAK_REFERENCES, _SIZE = (
    object.__basicsize__ + place * sizeof(c_void_p) for place in range(5)
)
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


def _method_type(engine: Any) -> Any:
    members = (_MemberDef * 5)(
        _MemberDef(b"__vectorcalloffset__", _SIZE_T, _CODE, _READ_ONLY),
        _MemberDef(b"__wrapped__", _OBJECT, _ORIGINAL, _READ_ONLY),
        _MemberDef(b"__dictoffset__", _SIZE_T, _ATTRIBUTES, _READ_ONLY),
        _MemberDef(b"__weaklistoffset__", _SIZE_T, _WEAK_REFERENCES, _READ_ONLY),
    )
    slots = (_TypeSlot * 4)(
        _TypeSlot(_TP_CALL, ctypes.cast(ctypes.pythonapi["PyVectorcall_Call"], c_void_p)),
        _TypeSlot(_TP_DESCR_GET, address_of(engine, "bind_method")),
        _TypeSlot(_TP_MEMBERS, ctypes.addressof(members)),
    )
    # With these, Python calls a method without making a bound one.
    flags = _IMMUTABLE | _HAS_VECTORCALL | _METHOD_DESCRIPTOR
    spec = _TypeSpec(b"stdprops.compiled_method", _SIZE, 0, flags, ctypes.addressof(slots))
    _everlasting((engine, members, slots, spec))
    new_type = ctypes.PYFUNCTYPE(py_object, c_void_p)(("PyType_FromSpec", ctypes.pythonapi))
    return new_type(ctypes.addressof(spec))


def _method(kind: Any, code: int, owner: type, original: Callable[..., Any]) -> Any:
    at = _everlasting(method := kind())
    c_void_p.from_address(at + _CODE).value = code
    c_void_p.from_address(at + _ORIGINAL).value = _everlasting(original)
    method.__name__, method.__doc__ = original.__name__, original.__doc__
    method.__module__, method.__qualname__ = owner.__module__, f"{owner.__name__}.{method.__name__}"
    method.__reduce_ex__ = lambda _: method.__qualname__  # as a function is pickled
    return method


def _offset(value: Any, held: Any) -> int:
    """Where an object's memory points to another."""
    words = (c_void_p * (type(value).__basicsize__ // sizeof(c_void_p))).from_address(id(value))
    return list(words).index(id(held)) * sizeof(c_void_p)


def install(cls: Any, update: Callable[..., Any], getters: Sequence[Any]) -> None:
    """`getters` are in the order of a kept state. A method that a program has replaced stays."""
    engine, probe = loaded_engine(), object.__new__(cls)
    markers = {slot: object() for slot in ("_values", "_address", "_plans", "_last")}
    for slot, marker in markers.items():
        setattr(probe, slot, marker)
    offsets = (_offset(probe, held) for held in (cls, *markers.values()))
    hooks = Hooks(_ORIGINAL, *offsets, *map(_everlasting, (cls, cls._report, None)))
    (ctypes.c_int64 * len(hooks)).from_address(address_of(engine, "hooks"))[:] = list(hooks)
    kind = _method_type(engine)
    entries = {"update": update} | {f"get_{i}": each for i, each in enumerate(getters)}
    for entry, original in entries.items():
        if getattr(cls, original.__name__) is original:
            setattr(cls, original.__name__, _method(kind, address_of(engine, entry), cls, original))
