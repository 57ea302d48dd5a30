"""Machine code for this process: the wheel's, the disk cache's, or built now.

Only a build imports Numba.
"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from stdprops.engine.compiler import cache, linking
from stdprops.engine.compiler.target import this_machine, this_platform, usable_levels

# Numba's own optimiser would only slow the build.
NUMBA_SETTINGS = {"NUMBA_OPT": "0", "NUMBA_DISABLE_JIT": "0", "NUMBA_BOUNDSCHECK": "0"}
_ERROR_LINES = 25


def _tell(text: str) -> None:
    """Only a person: a program's standard error may be part of its output."""
    if sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules):
        print(f"stdprops: {text} ...", file=sys.stderr, flush=True)


def _build_in_child() -> bytes:
    import subprocess
    from tempfile import TemporaryDirectory

    path = os.pathsep.join([str(Path(__file__).parents[3]), *filter(None, sys.path)])
    with TemporaryDirectory() as folder:
        file = Path(folder, "kernels.o")
        # Not by PYTHONPATH, which a Python with a ._pth file ignores.
        start = f"import os, runpy, sys; sys.path[:0] = {path!r}.split(os.pathsep); "
        start += "runpy.run_module('stdprops.engine', run_name='__main__')"
        child = subprocess.run(
            [sys.executable, "-P", "-c", start, "here", file],
            env=os.environ | NUMBA_SETTINGS,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
        if child.returncode == 0 and file.exists():
            return file.read_bytes()
    said = "\n".join(child.stderr.decode(errors="replace").splitlines()[-_ERROR_LINES:])
    raise RuntimeError(
        f"stdprops could not compile its kernels (status {child.returncode}):\n{said}"
    )


def _build(entry_points: Sequence[str]) -> bytes:
    # An application that embeds or freezes Python names itself as the executable.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    has_child = is_python and not hasattr(sys, "frozen")
    wait = "30 s" if has_child else "2 minutes"
    _tell(f"this install has no machine code for this processor; compiling once, about {wait}")
    if has_child:
        return _build_in_child()
    import numba

    was_disabled, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, False
    try:
        from stdprops.engine.compiler import build, lowering

        target = this_machine()
        return lowering.object_code(
            build.bitcode(entry_points, target.triple.startswith("x86")), target
        )
    finally:
        numba.config.DISABLE_JIT = was_disabled


def cache_name() -> str:
    import llvmlite

    return cache.file_name(llvmlite.__version__, *this_machine())


def _shipped() -> bytes | None:
    names = (cache.shipped_name(this_platform(), level) for level in usable_levels())
    return next(filter(None, map(cache.read_shipped, names)), None)


def load(entry_points: Sequence[str]) -> linking.Symbols:
    """The kernels are named with their modules."""
    if code := _shipped() or cache.read(name := cache_name()):
        return linking.link(code)
    with cache.alone(name, lambda: _tell("waiting for another process, which is compiling")):
        if code := cache.read(name):
            return linking.link(code)
        code = _build(entry_points)
        linking.prove(symbols := linking.link(code))
        cache.write(name, code)
        return symbols
