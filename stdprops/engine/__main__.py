"""Build libraries of the kernels: ``python -m stdprops.engine FOLDER PLATFORM PART ...``.

A part is an instruction level, or the support library. `compiler.checkout` runs this.
"""

import gc
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

from stdprops._support.files import write_atomically
from stdprops.engine.compiler import linking, lowering
from stdprops.engine.compiler.target import SUPPORT, library_name
from stdprops.engine.kernels import C_ENTRY_POINTS, MODULES


def _bitcode(folder: Path) -> bytes:
    """Kept, as it takes the longest and serves every platform."""
    if not (file := folder / "kernels.bc").exists():
        from stdprops.engine.compiler.bitcode import bitcode

        gc.disable()  # Numba makes millions of objects, and this process is short-lived
        write_atomically(file, bitcode(MODULES._asdict(), C_ENTRY_POINTS))
    return file.read_bytes()


def _build(folder: Path, platform: str, parts: list[str]) -> None:
    (folder / platform).mkdir(exist_ok=True)
    levels = [part for part in parts if part != SUPPORT]
    with (
        TemporaryDirectory() as name,
        ProcessPoolExecutor(len(parts), get_context("spawn")) as pool,
    ):
        codes = {
            each: pool.submit(lowering.object_code, _bitcode(folder), platform, each)
            for each in levels
        }
        flags = linking.compile_c(scratch := Path(name), "flags", platform)
        for part in parts:
            if part == SUPPORT:
                linking.compile_c(scratch, SUPPORT, platform)
            else:
                (scratch / f"{part}.o").write_bytes(codes[part].result())
            library = library_name(platform, part)
            linking.link(scratch, [f"{part}.o", flags], library, platform)
            write_atomically(folder / platform / library, (scratch / library).read_bytes())


if __name__ == "__main__":
    _build(Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
