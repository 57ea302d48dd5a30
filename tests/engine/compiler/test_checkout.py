"""When a checkout builds its libraries, and when an install does not.

A real build takes a minute, so these copies get a stand-in for it that copies the real libraries.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import stdprops
from stdprops._support.datafiles import DATA
from stdprops.engine.compiler.library import kernel_library

CALL = """
import sys, stdprops
print(round(stdprops.PropsSI("P", "T", 273.15, "Q", 0, "R134a") / 1e6, 4))
assert not {"numba", "llvmlite"} & set(sys.modules)
"""
STAND_IN = """
import shutil, sys, time
from pathlib import Path
time.sleep(0.3)
shutil.copytree({libraries!r}, Path(sys.argv[1], sys.argv[2]), dirs_exist_ok=True)
with open("builds", "a") as log:
    log.write("built\\n")
"""
PRINTED_PRESSURE = "0.2928"  # ISO 17584, Table 25


@pytest.fixture
def libraries():
    return Path(kernel_library()._name).parent


@pytest.fixture
def checkout(tmp_path, libraries):
    left_out = shutil.ignore_patterns("__pycache__", "_data", "shipped")
    shutil.copytree(Path(stdprops.__file__).parent, tmp_path / "stdprops", ignore=left_out)
    shutil.copytree(DATA, tmp_path / "data")
    (tmp_path / "hatch_build.py").touch()
    (tmp_path / "ziglang.py").touch()
    (tmp_path / "stdprops/engine/__main__.py").write_text(STAND_IN.format(libraries=str(libraries)))
    return tmp_path


def start(checkout, first=""):
    environment = {k: v for k, v in os.environ.items() if k != "STDPROPS_CACHE_DIR"}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command = [sys.executable, "-B", "-c", first + CALL]
    return subprocess.Popen(command, cwd=checkout, env=environment, text=True, **streams)


def output(checkout, first=""):
    return start(checkout, first).communicate(timeout=120)[0].strip()


def builds(checkout):
    return (checkout / "builds").read_text().count("built")


def test_of_two_first_starts_one_builds_and_one_waits(checkout):
    processes = [start(checkout), start(checkout)]
    assert [each.communicate()[0].strip() for each in processes] == [PRINTED_PRESSURE] * 2
    assert builds(checkout) == 1


def test_only_a_changed_kernel_is_built_again(checkout):
    counts = []
    for changed in ("api/props.py", "engine/prepare/parts.py", "engine/numerics/elementary.py"):
        with (checkout / "stdprops" / changed).open("a") as source:
            source.write("# changed\n")
        assert output(checkout) == PRINTED_PRESSURE
        counts.append(builds(checkout))
    assert counts == [1, 1, 2]


def test_without_the_tools_it_says_what_to_install(checkout):
    assert 'pip install -e ".[build]"' in output(
        checkout, "import sys; sys.modules['numba'] = None"
    )


def test_the_compilers_error_is_shown(checkout):
    (checkout / "stdprops/engine/__main__.py").write_text("raise SystemError('a broken kernel')")
    said = output(checkout)
    assert "could not compile" in said and "a broken kernel" in said


def test_an_install_never_builds(checkout, libraries):
    (checkout / "hatch_build.py").unlink()
    assert "lacks its kernels; reinstall it" in output(checkout)
    shipped = shutil.copytree(libraries, checkout / "stdprops/engine/compiler/shipped")
    assert output(checkout) == PRINTED_PRESSURE
    for library in shipped.iterdir():
        library.write_bytes(b"damaged")
    assert "cannot load its kernels; reinstall it" in output(checkout)
    assert not (checkout / "builds").exists()
