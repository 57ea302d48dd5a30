"""The platforms and instruction levels that libraries are linked for, and the names in them."""

import platform
import sys
import sysconfig
from typing import NamedTuple

SYMBOL_PREFIX = "stdprops_"
C_PREFIX = "stdprops_c_"
SUPPORT = "support"
# All of CPython that the kernels call. A library holds a pointer to each, which is set when it is
# opened, so that it is linked to no one Python.
PYTHON_CALLS = (
    "PyErr_BadArgument",
    "PyErr_Occurred",
    "PyEval_RestoreThread",
    "PyEval_SaveThread",
    "PyFloat_AsDouble",
    "PyFloat_FromDouble",
    "PyLong_AsLongLong",
    "PyLong_FromLongLong",
)


class Platform(NamedTuple):
    llvm_triple: str
    zig_target: str
    wheel_tag: str
    suffix: str
    levels: tuple[str, ...]
    """LLVM's names of the instruction levels, from the baseline up."""


_X86, _ARM = ("x86-64", "x86-64-v3", "x86-64-v4"), ("generic",)
PLATFORMS = {
    "linux-x86_64": Platform(
        "x86_64-unknown-linux-gnu", "x86_64-linux-gnu.2.17", "manylinux2014_x86_64", ".so", _X86
    ),
    "linux-arm64": Platform(
        "aarch64-unknown-linux-gnu", "aarch64-linux-gnu.2.17", "manylinux2014_aarch64", ".so", _ARM
    ),
    "windows-x86_64": Platform(
        "x86_64-pc-windows-msvc", "x86_64-windows-gnu", "win_amd64", ".dll", _X86
    ),
    "macos-x86_64": Platform(
        "x86_64-apple-macosx11.0", "x86_64-macos.11.0", "macosx_11_0_x86_64", ".dylib", _X86
    ),
    "macos-arm64": Platform(
        "arm64-apple-macosx11.0", "aarch64-macos.11.0", "macosx_11_0_arm64", ".dylib", _ARM
    ),
}


def this_platform() -> str:
    """A key of PLATFORMS, if it is one of them."""
    if sys.platform == "win32":
        # platform.machine() would start a process, and name the machine under an emulator.
        return sysconfig.get_platform().replace("win-amd64", "windows-x86_64")
    system, machine = sys.platform.replace("darwin", "macos"), platform.machine()
    return f"{system}-{machine.replace('aarch64', 'arm64')}{'' if sys.maxsize > 2**32 else '-32'}"


def library_name(platform: str, part: str) -> str:
    """`part` is SUPPORT or a level."""
    return f"stdprops-{part}{PLATFORMS[platform].suffix}"
