"""The kernels as functions that Python can call. They release the GIL.

Machine code comes from the disk cache, or is built on first use. Only a build imports Numba.
"""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any, NamedTuple

from stdprops.kernels import cache
from stdprops.locks import ForkSafeLock

SYMBOL_PREFIX = "stdprops_"


class Kernels(NamedTuple):
    """The entry points of `solve` and `trace`. Pointers are passed as addresses."""

    solve_one: Any
    solve_kept: Any
    solve_batch: Any
    trace: Any
    invert: Any


class _MethodDef(ctypes.Structure):
    """CPython's PyMethodDef."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("code", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


_METH_FASTCALL = 0x80
# What `binding` calls. An interpreter need not show these names to a linker.
_INTERPRETER_CALLS = (
    "PyErr_BadArgument",
    "PyErr_Occurred",
    "PyEval_RestoreThread",
    "PyEval_SaveThread",
    "PyFloat_AsDouble",
    "PyFloat_FromDouble",
    "PyLong_AsLongLong",
    "PyLong_FromLongLong",
)

_loaded: Kernels | None = None
_lock = ForkSafeLock()


def _processor() -> tuple[str, str]:
    """The name and features to compile for: this machine's, or those of Numba's own settings."""
    import llvmlite.binding as llvm

    if name := os.environ.get("NUMBA_CPU_NAME"):
        return name, os.environ.get("NUMBA_CPU_FEATURES", "")
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return llvm.get_host_cpu_name(), os.environ.get("NUMBA_CPU_FEATURES", features)


def target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    options = {"reloc": "static"} if target.name.startswith("x86") else {}
    if options and sys.platform == "linux":
        # Instructions then read their constants in place, which leaves the registers to the terms.
        options = {"reloc": "pic", "codemodel": "small"}
    return target.create_target_machine(cpu=name, features=features, opt=2, jit=True, **options)


def _build() -> bytes:
    import subprocess

    if sys.stderr is not None and sys.stderr.isatty():
        print("stdprops: compiling for this machine, once (about 15 s) ...", file=sys.stderr)
    # An application that embeds Python names itself as the executable.
    if Path(sys.executable or "").name.lower().startswith("python"):
        settings = {"NUMBA_OPT": "0", "NUMBA_DISABLE_JIT": "0", "NUMBA_BOUNDSCHECK": "0"}
        path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
        child = subprocess.run(
            [sys.executable, "-P", "-m", "stdprops.kernels"],
            env=os.environ | settings | {"PYTHONPATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
        if child.returncode == 0 and child.stdout.startswith((b"\x7fELF", b"\xcf\xfa\xed\xfe")):
            return child.stdout
    from stdprops.kernels.build import object_code

    return object_code()


def cache_name() -> str:
    import llvmlite
    import llvmlite.binding as llvm

    return cache.file_name(llvmlite.__version__, llvm.get_process_triple(), *_processor())


def _built_in(engine: Any, entry: str) -> Any:
    code = engine.get_function_address(SYMBOL_PREFIX + entry)
    definition = _MethodDef(entry.encode(), code, _METH_FASTCALL, None)
    kind = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
    new_function = kind(("PyCFunction_NewEx", ctypes.pythonapi))
    # As the function's self, these two live as long as it does.
    return new_function(ctypes.addressof(definition), (definition, engine), None)


def _load() -> Kernels:
    import llvmlite.binding as llvm

    name = cache_name()
    code = cache.read(name)
    if code is None:
        code = _build()
        cache.write(name, code)
    for call in _INTERPRETER_CALLS:
        llvm.add_symbol(call, ctypes.cast(ctypes.pythonapi[call], ctypes.c_void_p).value)
    # llvmlite's memory manager keeps code and constants together, as the small code model needs.
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(), use_lmm=True)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return Kernels(*(_built_in(engine, entry) for entry in Kernels._fields))


def kernels() -> Kernels:
    global _loaded
    if _loaded is None:
        with _lock.current:
            _loaded = _loaded or _load()
    return _loaded
