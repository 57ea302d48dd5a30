"""The compiled code survives what installations and processes do to it.

A real build takes many seconds, so these processes get a stand-in that returns the real code and
counts its calls. Everything else, from the file's name to loading it, is the product's.
"""

import multiprocessing
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from filelock import FileLock

import stdprops
from stdprops import PropsSI
from stdprops._support.datafiles import DATA
from stdprops.engine.compiler import cache, loader
from stdprops.engine.compiler.target import this_platform, usable_levels
from stdprops.engine.kernels import kernels

START = """
import sys, time
from pathlib import Path
from stdprops.engine.compiler import loader

def build(entry_points):
    print("built")
    time.sleep(float(sys.argv[2]))
    return Path(sys.argv[1]).read_bytes()

loader._build = build
from stdprops import PropsSI
print(round(PropsSI("P", "T", 273.15, "Q", 0, "R134a") / 1e6, 4))
assert "numba" not in sys.modules
"""
PRINTED_PRESSURE = "0.2928"  # ISO 17584, Table 25


class Install:
    """A copy of the package, and a home folder for its cache."""

    def __init__(self, folder, code):
        self.package, self.home = folder / "site" / "stdprops", folder / "home"
        source = Path(stdprops.__file__).parent
        shutil.copytree(
            source, self.package, ignore=shutil.ignore_patterns("__pycache__", "_data", "shipped")
        )
        shutil.copytree(DATA, self.package / "_data")
        self.home.mkdir()
        self.code = folder / "code"
        self.code.write_bytes(code)

    def launch(self, pause=0.0):
        environment = {k: v for k, v in os.environ.items() if k != "STDPROPS_CACHE_DIR"}
        environment |= dict.fromkeys(["HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"], str(self.home))
        command = [sys.executable, "-B", "-c", START, self.code, str(pause)]
        return subprocess.Popen(
            command, cwd=self.package.parent, env=environment, stdout=subprocess.PIPE, text=True
        )

    def builds(self, process=None):
        """Whether a start had to build. It must give the right value either way."""
        lines = (process or self.launch()).communicate(timeout=120)[0].split()
        assert lines[-1:] == [PRINTED_PRESSURE]
        return "built" in lines

    def cached(self):
        return sorted(self.home.parent.rglob("kernels-*"))


@pytest.fixture
def install(tmp_path):
    kernels()
    return Install(tmp_path, cache.read(loader.cache_name()))


def block(folder):
    """A file in a folder's place stops even the superuser from writing there."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.write_text("")


def test_a_read_only_install_caches_in_the_home_folder(install):
    block(install.package / "engine/compiler/__pycache__")
    assert [install.builds(), install.builds()] == [True, False]
    assert install.home in install.cached()[0].parents


def test_without_a_home_the_cache_lies_beside_the_sources(install):
    block(install.home)
    assert [install.builds(), install.builds()] == [True, False]


def test_with_nowhere_to_write_every_start_still_works(install):
    block(install.home)
    block(install.package / "engine/compiler/__pycache__")
    assert [install.builds(), install.builds()] == [True, True]


def test_of_two_first_starts_at_once_one_builds_and_one_waits(install):
    processes = [install.launch(pause=0.5) for _ in range(2)]
    assert sorted(install.builds(process) for process in processes) == [False, True]
    assert len(install.cached()) == 1
    assert not install.builds()


@pytest.mark.parametrize(
    "damage",
    [lambda old: b"", lambda old: old[:-100], lambda old: old[:9000] + b"\0" * 64 + old[9064:]],
    ids=["emptied", "cut short", "overwritten"],
)
def test_a_damaged_file_is_built_again(install, damage):
    install.builds()
    (file,) = install.cached()
    file.write_bytes(damage(file.read_bytes()))
    assert [install.builds(), install.builds()] == [True, False]


def test_an_upgrade_of_any_kernel_is_built_again(install):
    install.builds()
    with (install.package / "engine/numerics/elementary.py").open("a") as source:
        source.write("# changed\n")
    assert [install.builds(), install.builds()] == [True, False]


def test_shipped_code_needs_no_build_and_no_folder_to_write_to(install):
    block(install.home)
    name = cache.shipped_name(this_platform(), usable_levels()[-1])
    (folder := install.package / "engine/compiler/shipped").mkdir()
    (folder / name).write_bytes(cache.sealed(name, install.code.read_bytes()))
    assert not install.builds()
    (folder / name).write_bytes(b"damaged")
    assert install.builds()


def test_code_that_does_not_load_is_not_cached(install):
    install.code.write_bytes(b"\x7fELF, and no more")
    process = install.launch()
    assert PRINTED_PRESSURE not in process.communicate(timeout=120)[0]
    assert process.returncode != 0 and install.cached() == []


def test_the_compilers_error_is_shown(install):
    (install.package / "engine/eos/ideal.py").write_text("raise SystemError('a broken kernel')")
    call = "import stdprops; stdprops.PropsSI('P', 'T', 273.15, 'Q', 0, 'R134a')"
    environment = os.environ | {"STDPROPS_CACHE_DIR": str(install.home)}
    ended = subprocess.run(
        [sys.executable, "-B", "-c", call],
        cwd=install.package.parent,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert "could not compile" in ended.stderr and "a broken kernel" in ended.stderr
    assert install.cached() == []


ENDLESS_KERNEL = """
import filelock, pathlib, time
with filelock.FileLock("running.lock"):
    pathlib.Path("started").touch()
    time.sleep(60)
"""


def test_the_compiler_ends_with_a_killed_parent(install):
    (install.package / "engine/eos/ideal.py").write_text(ENDLESS_KERNEL)
    call, folder = "from stdprops.engine.kernels import kernels; kernels()", install.package.parent
    environment = os.environ | dict.fromkeys(["STDPROPS_CACHE_DIR", "TMPDIR"], str(install.home))
    with subprocess.Popen(
        [sys.executable, "-B", "-c", call], cwd=folder, env=environment
    ) as parent:
        while parent.poll() is None and not (folder / "started").exists():
            time.sleep(0.05)
        parent.kill()
    assert (folder / "started").exists()
    with FileLock(folder / "running.lock", timeout=20):  # free once the compiler has ended
        assert install.cached() == []


IN_AN_APPLICATION = """
import sys
{setting}
from stdprops.engine.compiler import linking, loader
import llvmlite.binding as llvm
# llvmlite's memory manager has no room for the call stubs of code without data, as this one is.
create = llvm.create_mcjit_compiler
llvm.create_mcjit_compiler = lambda module, machine, **_: create(module, machine)
code = loader._build(["stdprops.engine.numerics.elementary.round_trip"])
print(linking.built_in(linking.link(code), "round_trip")(2.5))
print(sys.modules["numba"].config.DISABLE_JIT)
"""


@pytest.mark.parametrize(
    "setting", ["sys.executable = 'host'", "sys.executable, sys.frozen = 'python-tool', True"]
)
def test_an_application_compiles_in_its_own_process_with_the_jit_disabled(setting):
    command = [sys.executable, "-c", IN_AN_APPLICATION.format(setting=setting)]
    said = subprocess.check_output(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, text=True)
    assert [float(word) for word in said.split()] == pytest.approx([2.5, 1])


def test_a_notebook_is_told_why_it_waits_and_a_pipe_is_not(monkeypatch, capsys):
    monkeypatch.setattr(sys, "executable", "python")
    monkeypatch.setattr(loader, "_build_in_child", bytes)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    loader._build([])
    assert capsys.readouterr().err == ""
    monkeypatch.setitem(sys.modules, "ipykernel", sys)
    loader._build([])
    assert "compiling once" in capsys.readouterr().err


def test_a_source_in_any_folder_names_the_build(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_SOURCES", tmp_path)
    source = tmp_path / "eos" / "terms" / "gaussian.py"
    source.parent.mkdir(parents=True)
    names = [cache.file_name()]
    for text in ("WIDTH = 1", "WIDTH = 2"):
        source.write_text(text)
        names.append(cache.file_name())
    source.rename(tmp_path / "eos" / source.name)
    assert len({*names, cache.file_name()}) == 4


def test_another_processor_has_its_own_file(monkeypatch):
    here = loader.cache_name()
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    assert loader.cache_name() != here


def temperatures(fluid, size=50_000):
    return PropsSI("T", "P", np.linspace(6e5, 3e6, size), "H", 3e5, fluid)


def test_threads_get_what_one_thread_gets():
    fluids = [f"R32[{x}]&R125[{1 - x}]" for x in (0.125, 0.375)] + ["R152a", "R407F"]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(temperatures, fluids * 2))
    np.testing.assert_array_equal(together, [temperatures(fluid) for fluid in fluids * 2])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_child_process_works_after_its_parent_has_used_threads(method):
    call = ("T", "P", np.linspace(6e5, 3e6, 50_000), "H", 3e5, "R134a")
    expected = PropsSI(*call)
    with multiprocessing.get_context(method).Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply_async(PropsSI, call).get(timeout=120), expected)
