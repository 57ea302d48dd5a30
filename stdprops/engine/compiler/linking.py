"""Load an object file into this process, and make its entry points built-in functions."""

import ctypes
import math
import sys
from functools import cache
from typing import Any

from stdprops.engine.compiler.target import SYMBOL_PREFIX, target_machine, this_machine


class _MethodDef(ctypes.Structure):
    """CPython's PyMethodDef."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("code", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


_METH_FASTCALL = 0x80
# What `binding` and `methods` call. An interpreter need not show these names to a linker.
_INTERPRETER_CALLS = (
    "PyDict_GetItemWithError",
    "PyErr_BadArgument",
    "PyErr_Clear",
    "PyErr_Occurred",
    "PyEval_RestoreThread",
    "PyEval_SaveThread",
    "PyFloat_AsDouble",
    "PyFloat_FromDouble",
    "PyLong_AsLongLong",
    "PyLong_AsSsize_t",
    "PyLong_FromLongLong",
    "PyMethod_New",
    "PyObject_Vectorcall",
    "PyType_IsSubtype",
    "Py_DecRef",
    "Py_IncRef",
)
# Left to itself, the linker would take these from the old msvcrt.dll, or find none.
_WINDOWS_CALLS = {
    "ucrtbase": (
        "exp",
        "log",
        "pow",
        "floor",
        "ceil",
        "round",
        "rint",
        "memcpy",
        "memmove",
        "memset",
    ),
    "ntdll": ("__chkstk",),
}


@cache
def _name_the_calls() -> None:
    import llvmlite.binding as llvm

    calls = {name: ctypes.pythonapi[name] for name in _INTERPRETER_CALLS}
    if sys.platform == "win32":
        calls |= {
            name: ctypes.CDLL(dll)[name] for dll, names in _WINDOWS_CALLS.items() for name in names
        }
    for name, function in calls.items():
        llvm.add_symbol(name, ctypes.cast(function, ctypes.c_void_p).value)


def new_engine(assembly: str = "") -> Any:
    import llvmlite.binding as llvm

    # llvmlite's memory manager keeps code and constants together, as the small code model needs.
    return llvm.create_mcjit_compiler(
        llvm.parse_assembly(assembly), target_machine(this_machine()), use_lmm=True
    )


def link(code: bytes) -> Any:
    """The engine that holds the code."""
    import llvmlite.binding as llvm

    _name_the_calls()
    engine = new_engine()
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def address_of(engine: Any, entry: str) -> int:
    if not (address := engine.get_global_value_address(SYMBOL_PREFIX + entry)):
        raise RuntimeError(f"the machine code of stdprops lacks {entry}")
    return int(address)


def built_in(engine: Any, entry: str) -> Any:
    definition = _MethodDef(entry.encode(), address_of(engine, entry), _METH_FASTCALL, None)
    kind = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
    new_function = kind(("PyCFunction_NewEx", ctypes.pythonapi))
    # As the function's self, these two live as long as it does.
    return new_function(ctypes.addressof(definition), (definition, engine), None)


def prove(engine: Any) -> None:
    """Run the code, with its constants and its calls of the C library."""
    if not math.isclose(built_in(engine, "round_trip")(2.5), 2.5, rel_tol=1e-13):
        raise RuntimeError("the machine code of stdprops computes wrongly on this machine")
