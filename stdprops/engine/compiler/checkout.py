"""The libraries of a checkout, which a wheel copies. They are rebuilt when a kernel has changed."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from stdprops.engine.compiler.target import PLATFORMS, library_name

_ENGINE = Path(__file__).parents[1]
_ROOT = _ENGINE.parents[1]
# Numba's own optimiser would only slow the build.
_NUMBA_SETTINGS = {"NUMBA_OPT": "0", "NUMBA_DISABLE_JIT": "0", "NUMBA_BOUNDSCHECK": "0"}
_TOOLS = ("filelock", "numba", "ziglang")
_KEPT_BUILDS, _ERROR_LINES = 8, 25


@cache
def _digest_of_sources() -> str:
    digest = hashlib.sha256()
    sources = (path.relative_to(_ENGINE) for path in _ENGINE.rglob("*.*"))
    # No kernel may import from prepare/: the layers in pyproject.toml forbid it.
    for path in sorted(p for p in sources if p.suffix in (".py", ".c") and p.parts[0] != "prepare"):
        digest.update(path.as_posix().encode() + b"\0" + (_ENGINE / path).read_bytes())
    return digest.hexdigest()[:32]


def _build(folder: Path, platform: str, parts: Sequence[str]) -> None:
    """In a process of its own, which spares the program Numba and its settings."""
    if sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules):
        print(f"stdprops: building {', '.join(parts)} from this checkout ...", file=sys.stderr)
    child = subprocess.run(
        [sys.executable, "-B", "-m", "stdprops.engine", folder.absolute(), platform, *parts],
        cwd=_ROOT,
        env=os.environ | _NUMBA_SETTINGS,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,
    )
    if child.returncode:
        said = "\n".join(child.stderr.decode(errors="replace").splitlines()[-_ERROR_LINES:])
        raise RuntimeError(f"stdprops could not compile its kernels:\n{said}")
    for stale in sorted(folder.parent.glob("kernels-*/"), key=os.path.getmtime)[:-_KEPT_BUILDS]:
        shutil.rmtree(stale, ignore_errors=True)


def is_checkout() -> bool:
    return (_ROOT / "hatch_build.py").exists()


def built(platform: str, parts: Sequence[str]) -> Path:
    """The folder that holds these libraries. One process builds them, while any others wait."""
    if not is_checkout():
        raise RuntimeError("this install of stdprops lacks its kernels; reinstall it")
    if platform not in PLATFORMS:
        raise RuntimeError(f"stdprops is built for {', '.join(PLATFORMS)}, and not for {platform}")
    builds = Path(os.environ.get("STDPROPS_CACHE_DIR") or _ROOT / "build")
    folder = builds / f"kernels-{_digest_of_sources()}"

    def missing() -> list[str]:
        return [p for p in parts if not (folder / platform / library_name(platform, p)).exists()]

    if missing():
        if not all(map(find_spec, _TOOLS)):
            raise RuntimeError(
                f"the kernels in {_ROOT} have changed or were never built. To build them, run "
                'pip install -e ".[build]" in that folder'
            )
        from filelock import FileLock

        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / "building.lock"):
            if missing():
                _build(folder, platform, missing())
    return folder / platform
