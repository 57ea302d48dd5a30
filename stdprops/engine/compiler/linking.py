"""Load an object file into this process, and make its entry points built-in functions."""

import ctypes
import math
import sys
from collections.abc import Callable
from functools import cache
from typing import Any

from stdprops.engine.compiler import elf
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
_new_function = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p
)(("PyCFunction_NewEx", ctypes.pythonapi))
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
# Left to itself, LLVM would take these from the old msvcrt.dll, or find none.
_WINDOWS_CALLS: tuple[str, ...] = ("exp", "log", "pow", "floor", "ceil", "round", "rint")
_WINDOWS_CALLS += ("memcpy", "memmove", "memset", "__chkstk")

# Of a loaded object file: from a symbol to its address, or to 0 or None. It keeps the code alive.
Symbols = Callable[[str], int | None]


@cache
def _library(name: str | None) -> ctypes.CDLL:
    return ctypes.CDLL(name)


def _address_of_call(name: str) -> int:
    library: ctypes.CDLL
    if name in _INTERPRETER_CALLS:
        library = ctypes.pythonapi
    elif sys.platform == "win32":
        # The old msvcrt.dll has less accurate functions of the same names.
        library = _library("ntdll" if name == "__chkstk" else "ucrtbase")
    else:
        library = _library(None)
    return ctypes.cast(library[name], ctypes.c_void_p).value or 0


def new_engine(assembly: str = "") -> Any:
    import llvmlite.binding as llvm

    # llvmlite's memory manager keeps code and constants together, as the small code model needs.
    return llvm.create_mcjit_compiler(
        llvm.parse_assembly(assembly), target_machine(this_machine()), use_lmm=True
    )


def _link_by_llvm(code: bytes) -> Symbols:
    import llvmlite.binding as llvm

    for name in (*_INTERPRETER_CALLS, *(_WINDOWS_CALLS if sys.platform == "win32" else ())):
        llvm.add_symbol(name, _address_of_call(name))
    engine = new_engine()
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    symbols: Symbols = engine.get_global_value_address
    return symbols


def link(code: bytes) -> Symbols:
    addresses = elf.load(code, _address_of_call)
    return _link_by_llvm(code) if addresses is None else addresses.get


def address_of(symbols: Symbols, entry: str) -> int:
    if not (address := symbols(SYMBOL_PREFIX + entry)):
        raise RuntimeError(f"the machine code of stdprops lacks {entry}")
    return address


def built_in(symbols: Symbols, entry: str) -> Any:
    definition = _MethodDef(entry.encode(), address_of(symbols, entry), _METH_FASTCALL, None)
    # As the function's self, these two live as long as it does.
    return _new_function(ctypes.addressof(definition), (definition, symbols), None)


def prove(symbols: Symbols) -> None:
    """Run the code, with its constants and its calls of the C library."""
    if not math.isclose(built_in(symbols, "round_trip")(2.5), 2.5, rel_tol=1e-13):
        raise RuntimeError("the machine code of stdprops computes wrongly on this machine")
