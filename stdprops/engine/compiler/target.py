"""The platforms and processors that machine code is made for."""

import os
import platform
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple

from stdprops.errors import InputError

SYMBOL_PREFIX = "stdprops_"
# These can be called from C too.
C_ENTRY_POINTS = ("solve_one", "solve_several")
C_PREFIX = "c_"


class Hooks(NamedTuple):
    """What the methods in machine code need: offsets of fields, then addresses of objects."""

    original: int
    kind: int
    values: int
    plans: int
    last: int
    array_items: int
    float_value: int
    tuple_items: int
    owner: int
    array_type: int
    float_type: int
    report: int
    none: int


class Platform(NamedTuple):
    triple: str
    wheel_tag: str


PLATFORMS = {
    "linux-x86_64": Platform("x86_64-unknown-linux-gnu", "manylinux2014_x86_64"),
    "linux-arm64": Platform("aarch64-unknown-linux-gnu", "manylinux2014_aarch64"),
    "windows-x86_64": Platform("x86_64-pc-windows-msvc-elf", "win_amd64"),
    "macos-x86_64": Platform("x86_64-apple-darwin", "macosx_10_15_x86_64"),
    "macos-arm64": Platform("arm64-apple-darwin", "macosx_11_0_arm64"),
}

_AVX2 = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse4.1 sse4.2 ssse3 xsave"
# LLVM's names of the instruction levels, best first, with the features that each needs.
_X86_LEVELS = {
    "x86-64-v4": f"{_AVX2} avx512bw avx512cd avx512dq avx512f avx512vl",
    "x86-64-v3": _AVX2,
    "x86-64": "",
}


class Target(NamedTuple):
    triple: str
    processor: str
    features: str = ""


def this_platform() -> str:
    """A key of PLATFORMS, if it is one of them."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    # On Windows, platform.machine() starts a process, and names the machine under an emulator.
    machine = (
        ("x86_64" if "AMD64" in sys.version else "other")
        if system == "windows"
        else platform.machine()
    )
    return f"{system}-{'arm64' if machine == 'aarch64' else machine}" + (
        "" if sys.maxsize > 2**32 else "-32"
    )


def levels_of(name: str) -> list[str]:
    return list(_X86_LEVELS) if name.endswith("x86_64") else ["generic"]


def _host_features() -> Any:
    import llvmlite.binding as llvm

    try:
        return llvm.get_host_cpu_features()
    except RuntimeError:
        return llvm.FeatureMap()


def _found_by_numpy() -> dict[str, bool]:
    """From version 2.4 it tests for whole levels, which spares a start the import of llvmlite."""
    with suppress(ImportError, AttributeError):
        return dict(import_module("numpy._core._multiarray_umath").__cpu_features__)
    return {}


def _is_usable(level: str) -> bool:
    needed = _X86_LEVELS.get(level, "").split()
    if not needed:
        return True
    found = _found_by_numpy().get(level.replace("x86-64-v", "X86_V"))
    return all(map(_host_features().get, needed)) if found is None else found


def usable_levels() -> list[str]:
    """Best first. STDPROPS_LEVEL rules out those that are better than the one it names."""
    levels = levels_of(this_platform())
    if len(levels) > 1 and (chosen := os.environ.get("STDPROPS_LEVEL")):
        if chosen not in levels:
            raise InputError(f"STDPROPS_LEVEL must be one of {', '.join(levels)}, not {chosen!r}")
        levels = levels[levels.index(chosen) :]
    return list(filter(_is_usable, levels))


def this_machine() -> Target:
    """Its own processor, or the level that STDPROPS_LEVEL names."""
    import llvmlite.binding as llvm

    known = PLATFORMS.get(this_platform())
    triple = known.triple if known else llvm.get_process_triple()
    if os.environ.get("STDPROPS_LEVEL"):
        return Target(triple, usable_levels()[0])
    if name := os.environ.get("NUMBA_CPU_NAME"):
        return Target(triple, name, os.environ.get("NUMBA_CPU_FEATURES", ""))
    features = os.environ.get("NUMBA_CPU_FEATURES", _host_features().flatten())
    return Target(triple, llvm.get_host_cpu_name(), features)


def target_machine(target: Target) -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    options = {}
    if target.triple.startswith("x86_64"):
        # Instructions then read their constants in place, which leaves the registers to the terms.
        options = {"reloc": "pic", "codemodel": "small"}
    return llvm.Target.from_triple(target.triple).create_target_machine(
        cpu=target.processor, features=target.features, opt=2, jit=True, **options
    )
