"""Open the linked libraries: the wheel's, or in a checkout those built from its sources."""

import ctypes
import os
from functools import cache
from pathlib import Path
from typing import Any

from stdprops.engine.compiler import target
from stdprops.errors import InputError

SHIPPED = Path(__file__).with_name("shipped")
_METH_FASTCALL = 0x80
_new_function = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p
)(("PyCFunction_NewEx", ctypes.pythonapi))


class _MethodDef(ctypes.Structure):
    """CPython's PyMethodDef."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("code", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


def _open(part: str) -> ctypes.CDLL:
    platform, folder = target.this_platform(), SHIPPED
    if not SHIPPED.is_dir():
        from stdprops.engine.compiler.checkout import built

        folder = built(platform, [part])
    try:
        return ctypes.CDLL(str(folder / target.library_name(platform, part)))
    except OSError as error:
        raise RuntimeError(f"stdprops cannot load its kernels; reinstall it ({error})") from None


def address_of(library: ctypes.CDLL, symbol: str) -> int:
    return ctypes.cast(library[symbol], ctypes.c_void_p).value or 0


@cache
def support_library() -> ctypes.CDLL:
    return _open(target.SUPPORT)


def best_level() -> str:
    """The highest that the processor has, up to the one that STDPROPS_LEVEL names."""
    usable = 1 + support_library().extra_levels()
    levels = target.PLATFORMS[target.this_platform()].levels
    if len(levels) > 1 and (chosen := os.environ.get("STDPROPS_LEVEL")):
        if chosen not in levels:
            raise InputError(f"STDPROPS_LEVEL must be one of {', '.join(levels)}, not {chosen!r}")
        usable = min(usable, 1 + levels.index(chosen))
    return str(levels[usable - 1])


@cache
def kernel_library() -> ctypes.CDLL:
    library = _open(best_level())
    for name in target.PYTHON_CALLS:
        pointer = ctypes.c_void_p.in_dll(library, target.SYMBOL_PREFIX + name)
        pointer.value = address_of(ctypes.pythonapi, name)
    return library


def built_in(kernel: str) -> Any:
    """A kernel as a built-in function of Python."""
    code = address_of(kernel_library(), target.SYMBOL_PREFIX + kernel)
    definition = _MethodDef(kernel.encode(), code, _METH_FASTCALL, None)
    # As the function's self, the definition lives as long as the function does.
    return _new_function(ctypes.addressof(definition), definition, None)
