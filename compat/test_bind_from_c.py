"""A C program calls the pointers that `bind` gives."""

import ctypes
import gc
import subprocess

import pytest

from stdprops import PropsSI, bind

P = 1e6
C_PROGRAM = """
double superheat(double (*temperature)(double, double), void (*dew)(double, double, double *),
                 double p, double h) {
    double saturated[2];
    dew(p, 1.0, saturated);
    return temperature(p, h) - saturated[1];
}
"""


def test_a_c_program_calls_it(tmp_path):
    (tmp_path / "model.c").write_text(C_PROGRAM)
    subprocess.run(
        ["cc", "-shared", "-fPIC", "model.c", "-o", "model.so"], cwd=tmp_path, check=True
    )
    superheat = ctypes.CDLL(str(tmp_path / "model.so")).superheat
    superheat.restype = ctypes.c_double
    functions = bind("T", "P", "H", "R454B").ctypes, bind(["D", "T"], "P", "Q", "R454B").ctypes
    gc.collect()
    h = PropsSI("H", "P", P, "T", PropsSI("T", "P", P, "Q", 1, "R454B") + 7, "R454B")
    assert superheat(*functions, ctypes.c_double(P), ctypes.c_double(h)) == pytest.approx(7)
