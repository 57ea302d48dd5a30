"""From object files to a shared library, for any platform, with Zig's compiler and linker."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from stdprops.engine.compiler.target import PLATFORMS

# Windows's old msvcrt.dll has less accurate functions of the same names.
_WINDOWS_IMPORTS = {
    "ucrtbase": "ceil exp floor log memcpy memmove memset pow rint round",
    "ntdll": "__chkstk",
}


def _zig(folder: Path, *arguments: str | Path) -> None:
    caches = dict.fromkeys(("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"), str(folder / "zig"))
    command = [sys.executable, "-m", "ziglang", *arguments]
    subprocess.run(command, cwd=folder, env=os.environ | caches, check=True)


def compile_c(folder: Path, name: str, platform: str) -> str:
    """The name of the object file of one of this package's C files, for the baseline level."""
    options = ["-mcpu=baseline", "-O2", "-g0", "-fPIC", "-ffreestanding", "-fvisibility=hidden"]
    source, target = Path(__file__).with_name(f"{name}.c"), PLATFORMS[platform].zig_target
    _zig(folder, "cc", "-target", target, *options, "-c", source, "-o", f"{name}.o")
    return f"{name}.o"


def link(folder: Path, objects: Sequence[str], name: str, platform: str) -> None:
    if platform.startswith("windows"):
        for dll, symbols in _WINDOWS_IMPORTS.items():
            (folder / f"{dll}.def").write_text(f"LIBRARY {dll}.dll\nEXPORTS {symbols}\n")
            _zig(folder, "dlltool", "-m", "i386:x86-64", "-d", f"{dll}.def", "-l", f"{dll}.lib")
        options = ["/dll", "/noentry", "/nodefaultlib", "/machine:x64", "/Brepro", f"/out:{name}"]
        _zig(folder, "lld-link", *options, *objects, *(f"{dll}.lib" for dll in _WINDOWS_IMPORTS))
        return
    # Zig's runtime would bring an exp and a log of its own, in place of the system's.
    options = ["-dynamic", "-lc", "-fno-compiler-rt", "-fno-ubsan-rt", "-OReleaseFast", "-fstrip"]
    target = PLATFORMS[platform].zig_target
    _zig(folder, "build-lib", "-target", target, *options, *objects, f"-femit-bin={name}")
