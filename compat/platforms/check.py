"""Everyday use of an installed stdprops: ``python check.py CHECK ...``.

It needs only the package's own dependencies, so any platform's Python can run it.
"""

import ctypes
import json
import re
import subprocess
import sys
import time
import warnings
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import stdprops

README = Path(__file__).absolute().parents[2] / "README.md"
RUN = [sys.executable, "-m", "stdprops", "run", "program.py"]
# At 0 °C. ISO 17584 prints the first in Table 25, and fixes the second by its reference state.
R134A_MPA, AMMONIA_KJ_KG = 0.2928, 200.0

REPORTS = """
import json, sys
from CoolProp.CoolProp import PropsSI
print(json.dumps([round(PropsSI("H", "T", 273.15, "Q", 0, "Ammonia") / 1e3, 2), *sys.argv[1:]]))
sys.exit(7)
"""
HARDENED = """
import ctypes, mmap, os, sys
assert ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) == 0, "PR_SET_MDWE needs Linux 6.3"
try:
    mmap.mmap(-1, 4096, prot=mmap.PROT_WRITE | mmap.PROT_EXEC)
except PermissionError:
    os.execv(sys.executable, [sys.executable, *sys.argv[1:]])
sys.exit("executable memory was not refused")
"""
INTERRUPTED = """
import ctypes, sys, time
try:
    ctypes.windll.kernel32.GenerateConsoleCtrlEvent(0, 0)
    for _ in range(200):
        time.sleep(0.1)
except KeyboardInterrupt:
    time.sleep(1)
    sys.exit(7)
"""


def command(line):
    from stdprops.cli import main

    try:
        main(line.split())
    except SystemExit as ended:
        assert not ended.code, f"{line}: status {ended.code}"


def run_program(text, *arguments, **options):
    Path("program.py").write_text(text)
    return subprocess.run(
        [*RUN, *arguments], stdin=subprocess.DEVNULL, capture_output=True, text=True, **options
    )


def calls():
    assert round(stdprops.PropsSI("P", "T", 273.15, "Q", 0, "R134a") / 1e6, 4) == R134A_MPA
    for fluid in ("R134a", "R407C", "R290"):
        given = stdprops.state(fluid, P=5e5, Q=[0.0, 0.4, 1.0])
        assert abs(stdprops.PropsSI("T", "P", 5e5, "H", given.H, fluid) - given.T).max() < 1e-6
    # IAPWS R12-08, Table 4
    assert round(stdprops.PropsSI("V", "T", 298.15, "D", 998, "Water") * 1e6, 4) == 889.7351
    state = stdprops.AbstractState("HEOS", "R134a")
    state.update(stdprops.QT_INPUTS, 0, 273.15)
    assert round(state.p() / 1e6, 4) == R134A_MPA
    pressure = stdprops.bind("P", "T", "Q", "R134a")
    in_c = ctypes.CFUNCTYPE(*[ctypes.c_double] * 3)(pressure.address)
    assert round(in_c(273.15, 0) / 1e6, 4) == R134A_MPA


def flags():
    """NumPy would take the floating-point flags that a solver leaves for its own."""
    mixture = "R32[0.3]&R290[0.7]"
    in_c = stdprops.bind("H", "T", "P", mixture).ctypes
    with warnings.catch_warnings(action="error"):
        h = np.vectorize(stdprops.PropsSI)("H", "T", [280.0, 300.0], "P", 1e5, mixture)
        assert np.allclose(np.vectorize(in_c)([280.0, 300.0], 1e5), h, rtol=1e-12)


def hardened():
    """For Linux: the calls where memory cannot be made executable, as under systemd's MDWE."""
    subprocess.run([sys.executable, "-c", HARDENED, __file__, "calls", "flags"], check=True)


def readme():
    blocks = re.findall(r"```python\n(.*?)```", README.read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def certify():
    command("certify")


def certify_one():
    command("certify --fluid R134a")


def chart():
    cycle = "--evaporating -5C --condensing 45C --superheat 8K --subcooling 5K --efficiency 0.7"
    for name, start in {"a.png": b"\x89PNG", "a.svg": b"<?xml", "a.pdf": b"%PDF"}.items():
        command(f"diagram R407C {name} {cycle}")
        assert Path(name).read_bytes().startswith(start)


def files():
    command("props R410A T=5degC Q=1")
    command("table R134a table.xlsx")
    command("certify --fluid R134a --html report.html --json report.json")
    assert Path("table.xlsx").read_bytes().startswith(b"PK")
    assert "R134a" in Path("report.html").read_text(encoding="utf-8")


def replace():
    stdprops.replace_coolprop()
    from CoolProp.CoolProp import PropsSI

    assert round(PropsSI("H", "T", 273.15, "Q", 0, "Ammonia") / 1e3, 2) == AMMONIA_KJ_KG
    assert PropsSI("H", "T", 273.15, "Q", 0, "CoolProp::Ammonia") > 3e5
    stdprops.restore_coolprop()


def run():
    arguments = ["*.py", "~", "%OS%", "$PATH", "two words", 'a"b', "", "--help", "-5"]
    done = run_program(REPORTS, *arguments)
    assert done.returncode == 7, done
    assert json.loads(done.stdout) == [AMMONIA_KJ_KG, *arguments], done
    subprocess.run([sys.executable, __file__, "replace"], check=True)


def refusal():
    """For a Python with a ._pth file."""
    done = run_program(REPORTS)
    assert (done.returncode, done.stdout) == (2, "") and "._pth" in done.stderr, done


def console():
    """For Windows. The program has a console of its own, so that its Ctrl-C does not reach us."""
    done = run_program(INTERRUPTED, creationflags=subprocess.CREATE_NO_WINDOW)
    assert done.returncode == 7, done
    done = run_program("raise KeyboardInterrupt")
    assert done.returncode == 0xC000013A, done  # STATUS_CONTROL_C_EXIT


def ucrt():
    """For Windows, whose old msvcrt.dll has less accurate functions of the same names."""
    from stdprops.engine.compiler.library import kernel_library

    code = Path(kernel_library()._name).read_bytes()
    assert b"ucrtbase.dll" in code and b"msvcrt.dll" not in code


def unwinding():
    """For Windows, which needs an unwind table for each function that calls another."""
    from stdprops.engine.compiler.library import address_of, kernel_library
    from stdprops.engine.kernels import Kernels

    look_up, base = ctypes.WinDLL("ntdll").RtlLookupFunctionEntry, ctypes.c_uint64()
    look_up.restype = ctypes.c_void_p
    for name in Kernels._fields:
        address = ctypes.c_uint64(address_of(kernel_library(), f"stdprops_{name}"))
        assert look_up(address, ctypes.byref(base), None), name


def numba():
    # By name, so that a frozen program is without it.
    njit = __import__("numba").njit
    pressure = stdprops.bind("P", "T", "Q", "R134a")
    both = stdprops.bind(["P", "T"], "T", "Q", "R134a")
    assert round(njit(lambda T: pressure(T, 0.0))(273.15) / 1e6, 4) == R134A_MPA
    assert round(njit(lambda f, T: f(T, 0.0)[0])(both, 273.15) / 1e6, 4) == R134A_MPA


if __name__ == "__main__":
    with TemporaryDirectory() as folder, chdir(folder):
        for name in sys.argv[1:]:
            started = time.perf_counter()
            globals()[name]()
            print(f"{name}: passed in {time.perf_counter() - started:.1f} s", flush=True)
