"""Our own loader of object files, against LLVM's, which serves the other platforms."""

import ctypes
import math
import struct
import subprocess
import sys
from functools import partial

import llvmlite.binding as llvm
import pytest

from stdprops import InputError
from stdprops.engine.compiler import elf, linking, lowering, target
from stdprops.engine.compiler.target import Target, usable_levels

SOLVE = """
import sys
import numpy as np
from stdprops.engine.compiler import elf
if sys.argv[1] == "llvm":
    elf.load = lambda *_: None
import stdprops
p = np.geomspace(1e5, 6e6, 200)
for fluid in ("R744", "Water", "R454B", "R32[0.3]&R290[0.7]"):
    print(stdprops.PropsSI(["D", "H", "V"], "P", p, "T", 390, fluid).tolist())
    state = stdprops.AbstractState("HEOS", fluid)
    for quality in (0.2, 0.7):
        state.update(stdprops.PQ_INPUTS, 1e6, quality)
        print(state.T(), stdprops.bind("T", "P", "H", fluid)(1e6, state.hmass()))
"""
# A call of the C library, a constant, and data that starts as zero or holds an address.
COUNTER = """
@calls = global double 0.0
@factor = internal constant double 2.5
@where = global double* @factor
declare double @exp(double)
define double @counted(double %x) {
  %before = load double, double* @calls
  %count = fadd double %before, 1.0
  store double %count, double* @calls
  %at = load double*, double** @where
  %factor = load double, double* %at
  %raised = call double @exp(double %x)
  %product = fmul double %raised, %factor
  %sum = fadd double %product, %count
  ret double %sum
}
"""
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


def compiled(assembly, triple):
    return lowering.object_code(llvm.parse_assembly(assembly).as_bitcode(), Target(triple, ""))


def test_both_loaders_give_the_same_digits():
    ours, theirs = (
        subprocess.check_output([sys.executable, "-c", SOLVE, loader], text=True)
        for loader in ("own", "llvm")
    )
    assert ours == theirs and len(ours.splitlines()) == 12 and "nan" not in ours


def test_each_load_has_its_own_data_and_reaches_the_c_library():
    code = compiled(COUNTER, target.this_machine().triple)
    kind = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)
    first, second = linking.link(code), linking.link(code)
    found = [kind(symbols("counted"))(1.0) for symbols in (first, first, second)]
    assert found == pytest.approx([2.5 * math.e + count for count in (1, 2, 1)], rel=1e-15)


@pytest.mark.parametrize("platform", ["linux-arm64", "macos-x86_64", "macos-arm64"])
def test_another_kind_of_file_is_left_to_llvm(platform):
    assert elf.load(compiled(COUNTER, target.PLATFORMS[platform].triple), id) is None


def test_an_unknown_relocation_is_left_to_llvm():
    code = bytearray(compiled(COUNTER, target.PLATFORMS["linux-x86_64"].triple))
    assert elf.load(bytes(code), id)
    # A call's record ends with R_X86_64_PLT32, its symbol and the addend -4.
    places = (
        at for at in range(len(code) - 15) if struct.unpack_from("<I4xq", code, at) == (4, -4)
    )
    code[next(places)] = 23  # R_X86_64_TPOFF32
    assert elf.load(bytes(code), id) is None


def test_python_exits_cleanly_while_a_thread_is_in_the_kernels():
    ended = subprocess.run([sys.executable, "-c", DAEMON], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")


def test_numpy_and_llvm_find_the_same_levels(monkeypatch):
    by_numpy = usable_levels()
    monkeypatch.setattr(target, "_found_by_numpy", dict)
    assert usable_levels() == by_numpy


def test_a_level_that_numpy_misses_is_not_used(monkeypatch):
    monkeypatch.delenv("STDPROPS_LEVEL", raising=False)
    monkeypatch.setattr(target, "this_platform", lambda: "linux-x86_64")
    monkeypatch.setattr(target, "_found_by_numpy", lambda: {"X86_V3": True, "X86_V4": False})
    assert usable_levels() == ["x86-64-v3", "x86-64"]


def test_an_unknown_level_is_refused(monkeypatch):
    monkeypatch.setenv("STDPROPS_LEVEL", "avx2")
    monkeypatch.setattr(target, "this_platform", lambda: "linux-x86_64")
    with pytest.raises(InputError, match="x86-64-v3, x86-64, not 'avx2'"):
        usable_levels()


def test_a_level_needs_all_its_features(monkeypatch):
    monkeypatch.setattr(target, "this_platform", lambda: "windows-x86_64")
    monkeypatch.setattr(target, "_found_by_numpy", dict)
    haswell = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse4.1 sse4.2 ssse3 xsave"
    for features, best in (
        ("avx sse4.2", "x86-64"),
        (haswell, "x86-64-v3"),
        (f"{haswell} avx512f", "x86-64-v3"),
    ):
        monkeypatch.setattr(
            target, "_host_features", partial(dict.fromkeys, features.split(), True)
        )
        assert usable_levels()[0] == best
