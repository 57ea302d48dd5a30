"""The tabular backends, and the habits of programs that were written for CoolProp."""

import subprocess
import sys

import numpy as np
import pytest

import stdprops
from stdprops import AbstractState, PropsSI


def run(tmp_path, code, *options):
    (script := tmp_path / "program.py").write_text(f"import CoolProp.CoolProp as CP\n{code}")
    command = [sys.executable, "-m", "stdprops", "run", *options, script]
    return subprocess.run(command, capture_output=True, text=True, check=True)


@pytest.mark.parametrize("backend", ["BICUBIC&HEOS", "TTSE&HEOS", "SVDSBTL&HEOS"])
def test_a_table_has_the_values_and_the_zero_of_heos(backend):
    table = AbstractState(backend, 'Ammonia?{"grid": {"NT": 40}}')
    table.update(stdprops.PT_INPUTS, 3e5, 280)
    assert [table.hmass(), table.smass()] == list(PropsSI(["H", "S"], "P", 3e5, "T", 280, "R717"))
    again = AbstractState(table.backend_name(), table.name())
    again.update(stdprops.PSmass_INPUTS, 3e5, table.smass())
    assert again.T() == pytest.approx(280)


def test_where_coolprops_tables_go_wrong():
    r32, r410a = (AbstractState("BICUBIC&HEOS", name) for name in ("R32", "R410A"))
    r32.update(stdprops.PT_INPUTS, 813101, 274.15)
    r410a.update(stdprops.DmassT_INPUTS, 36.472036, 278.68818)
    assert (r32.rhomass(), r410a.p()) == pytest.approx((21.939, 948581), rel=1e-4)


def test_fast_evaluate():
    outputs = np.array([stdprops.iT, stdprops.iCpmass], np.int32)
    h, p = np.array([5.5e5, 3e5, 4e5]), np.array([1e6, 1e6, -1.0])
    out, status = np.empty((3, 2)), np.empty(3, np.int32)
    table = AbstractState("SVDSBTL&HEOS", "R32")
    table.fast_evaluate(stdprops.HmassP_INPUTS, h, p, outputs, out, status)
    assert list(status) == [0, 2, 1]
    assert list(out[0]) == list(PropsSI(["T", "C"], "H", h[0], "P", p[0], "R32"))
    with pytest.raises(stdprops.InputError, match="shape"):
        table.fast_evaluate(stdprops.HmassP_INPUTS, h, p, outputs, out.T, status)


def test_small_habits():
    air = AbstractState("HEOS", "Nitrogen&Oxygen&Argon")
    assert air.keyed_output(stdprops.iPhase) == air.phase() == 7
    with pytest.warns(stdprops.StdpropsWarning, match="sum to 0.99964"):
        air.set_mole_fractions([0.78084, 0.20946, 0.00934])
    air.update_nogil(input_pair=stdprops.PT_INPUTS, value1=1e5, value2=300)
    with pytest.warns(stdprops.StdpropsWarning, match="scaled"):
        rho = PropsSI("D", "P", 1e5, "T", 300, "Nitrogen[0.78084]&Oxygen[0.20946]&Argon[0.00934]")
    assert air.rhomass() == pytest.approx(rho) == pytest.approx(1.1616, rel=1e-3)


def test_a_repeated_refusal_names_its_own_state_and_spares_others():
    state = AbstractState("HEOS", "R32")
    for T in (300, 310):
        state.update(stdprops.PT_INPUTS, 1e5, T)
        with pytest.raises(stdprops.UndefinedPropertyError, match=f"T = {T}: "):
            state.surface_tension()
    state.update(stdprops.QT_INPUTS, 0.5, 280)
    with pytest.raises(stdprops.UndefinedPropertyError):
        state.cpmass()
    state.update(stdprops.QT_INPUTS, 0.0, 280)
    assert state.surface_tension() > 0 and state.cpmass() > 0


def test_a_subclass_may_use_any_names():
    class Own(AbstractState):
        def __init__(self, *made_of):
            self._address = self._values = self._solve = None

    state = Own("HEOS", "R32")
    state.update(stdprops.PT_INPUTS, 1e5, 300)
    assert state.rhomass() == PropsSI("D", "P", 1e5, "T", 300, "R32")


GLIDE = """
state = CP.AbstractState("HEOS", "R410A")
state.update(CP.PQ_INPUTS, 1e6, 0.6)
T = state.T()
for _ in range(2):
    try:
        state.update(CP.PT_INPUTS, 1e6, T)
    except ValueError:
        print("two phases")
print(CP.PropsSI("H", "T", 273.15, "Q", 0, "HEOS::Ammonia?{}"))
"""


def test_a_program_that_needs_the_pseudo_pure_fit_is_told_of_the_option(tmp_path):
    plain, kept = run(tmp_path, GLIDE), run(tmp_path, GLIDE, "--pseudo-pure")
    assert plain.stderr.count("run --pseudo-pure") == 1 and "two phases" not in plain.stdout
    assert kept.stdout.count("two phases") == 2 and not kept.stderr
    assert float(kept.stdout.split()[-1]) == pytest.approx(2e5)


def test_the_two_meanings_of_heos_warn_once():
    code = (
        "import stdprops as s\n"
        "for T in (280, 290):\n"
        "    s.PropsSI('H', 'T', T, 'Q', 0, 'HEOS::Ammonia'), s.AbstractState('HEOS', 'Ammonia')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stderr.count("reference state") == 1
