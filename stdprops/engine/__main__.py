"""Compile the kernels in their own process: ``here FILE``, or ``PLATFORM FOLDER`` for a wheel."""

import os
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from itertools import repeat
from multiprocessing import get_context
from pathlib import Path

from stdprops.engine.compiler import cache, linking, lowering
from stdprops.engine.compiler.target import PLATFORMS, Target, levels_of, this_machine
from stdprops.engine.kernels import ENTRY_POINTS


def _bitcode(for_x86: bool) -> bytes:
    from stdprops.engine.compiler import shortcuts

    shortcuts.take()
    from stdprops.engine.compiler.build import bitcode

    return bitcode(ENTRY_POINTS, for_x86)


def _end_with_parent() -> None:
    """The parent holds the other end of the standard output, and a write fails without it."""
    with suppress(OSError):
        while os.write(1, b"."):
            time.sleep(0.2)
    os._exit(1)


def _for_this_machine(file: Path) -> None:
    target = this_machine()
    code = lowering.object_code(_bitcode(target.triple.startswith("x86")), target)
    linking.prove(linking.link(code))  # a crash ends this process, and not the user's
    file.write_bytes(code)


def _for_wheel(platform: str, folder: Path) -> None:
    levels, bitcode = levels_of(platform), _bitcode(platform.endswith("x86_64"))
    targets = [Target(PLATFORMS[platform].triple, level) for level in levels]
    with ProcessPoolExecutor(len(levels), get_context("spawn")) as pool:
        for level, code in zip(
            levels, pool.map(lowering.object_code, repeat(bitcode), targets), strict=True
        ):
            name = cache.shipped_name(platform, level)
            (folder / name).write_bytes(cache.sealed(name, code))


if __name__ == "__main__":
    if sys.argv[1] == "here":
        threading.Thread(target=_end_with_parent, daemon=True).start()
        _for_this_machine(Path(sys.argv[2]))
    else:
        _for_wheel(sys.argv[1], Path(sys.argv[2]))
    os._exit(0)  # tearing down Numba's objects takes a second
