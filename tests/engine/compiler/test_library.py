"""The linked libraries: which one is opened, and what threads and processes do with it."""

import multiprocessing
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy._core._multiarray_umath import __cpu_features__ as FEATURES

from stdprops import InputError, PropsSI, bind
from stdprops.api.compiled import pointers
from stdprops.engine.compiler import library, target

DAEMON = """
import threading
import numpy as np
from stdprops import PropsSI
running = threading.Event()
def solve():
    while True:
        PropsSI("T", "P", np.linspace(1e5, 3e6, 5000), "H", 4e5, "R134a")
        running.set()
threading.Thread(target=solve, daemon=True).start()
running.wait()
"""


def test_the_level_is_the_best_that_numpy_finds(monkeypatch):
    monkeypatch.delenv("STDPROPS_LEVEL", raising=False)
    levels = target.PLATFORMS[target.this_platform()].levels
    extra = (FEATURES["AVX2"] and FEATURES["FMA3"]) + FEATURES["AVX512_SKX"]
    assert library.best_level() == levels[extra]


def test_an_unknown_level_is_refused(monkeypatch):
    library.support_library()
    monkeypatch.setenv("STDPROPS_LEVEL", "avx2")
    monkeypatch.setattr(target, "this_platform", lambda: "linux-x86_64")
    with pytest.raises(InputError, match="x86-64, x86-64-v3, x86-64-v4, not 'avx2'"):
        library.best_level()


def test_windows_is_known_whichever_compiler_built_python(monkeypatch):
    monkeypatch.setattr(target.sysconfig, "get_platform", lambda: "win-amd64")
    monkeypatch.setattr(target.sys, "platform", "win32")
    assert target.this_platform() == "windows-x86_64"


def test_no_floating_point_flag_leaks():
    mixture, T = "R32[0.3]&R290[0.7]", [280.0, 300.0]
    with warnings.catch_warnings(action="error"):
        h = np.vectorize(PropsSI)("H", "T", T, "P", 1e5, mixture)
        assert np.vectorize(bind("H", "T", "P", mixture).ctypes)(T, 1e5) == pytest.approx(h)


def test_there_are_c_functions_past_the_ready_made_ones():
    outputs, spare = ["P", "T"] * (pointers.SLOTS // 2 + 2), len(pointers._free)
    functions = [bind(output, "T", "Q", "R134a").ctypes for output in outputs]
    expected = [PropsSI(output, "T", 280, "Q", 0, "R134a") for output in outputs]
    assert [function(280, 0) for function in functions] == expected
    assert not pointers._free
    del functions
    assert len(pointers._free) >= spare


def test_python_exits_cleanly_while_a_thread_is_in_the_kernels():
    ended = subprocess.run([sys.executable, "-c", DAEMON], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")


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
