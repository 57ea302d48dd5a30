"""Cross-checking a running program."""

import json
import subprocess
import sys

import CoolProp
import numpy as np
import pytest
from click.testing import CliRunner
from CoolProp.CoolProp import HAPropsSI, PhaseSI, PropsSI

from stdprops import cross_check
from stdprops.backends.coolprop import real_coolprop
from stdprops.cli import main
from stdprops.comparison.check import ledger


def here():
    return sys._getframe(1).f_lineno


def test_a_sound_program_keeps_its_results_and_gets_one_line():
    calls = [
        lambda: PropsSI("H", "T", [250.0, 300.0], "P", 1e5, "R134a").tolist(),
        lambda: PropsSI(["T", "D"], "P", 1e6, "H", 3e5, "HEOS::R32").tolist(),
        lambda: PropsSI("S", "T", 280, "P", 2e5, "INCOMP::MEG-30%"),
        lambda: PropsSI("T", "P", 1e6, "Q", 0.3, "R32[0.7]&R125[0.3]"),
        lambda: HAPropsSI("B", "T", 300, "R", 0.5, "P", 1e5),
        lambda: PhaseSI("T", 300, "P", 1e5, "Water"),
        lambda: PropsSI("D", "T", 300, "P", 1e5, "PR::R32"),
    ]
    with cross_check() as report:
        inside = [call() for call in calls]
    assert inside == [call() for call in calls] and PropsSI is real_coolprop().PropsSI
    assert (report.checked, report.unchecked, report.findings) == (8, 1, [])
    assert "nothing found" in repr(report) and "\n" not in repr(report)


def test_another_zero_is_no_difference_in_inputs_or_outputs():
    try:
        with cross_check() as report:
            for name in ("Ammonia", "R410A.mix", "R22", "R22"):
                h, s = PropsSI(["H", "S"], "T", 280, "P", 3e5, name)
                PropsSI("T", "P", 3e5, "H", h, name), PropsSI("H", "P", 1e6, "S", s, name)
                CoolProp.CoolProp.set_reference_state("R22", "NBP")
    finally:
        real_coolprop().set_reference_state("R22", "DEF")
    assert (report.checked, report.findings) == (16, [])


def test_each_kind_of_finding_has_its_line_its_count_and_a_call_to_paste():
    with cross_check() as report:
        PropsSI("V", "T", np.linspace(150, 200, 5), "P", 1e5, "n-Pentane")
        PropsSI("C", "P", 1e6, "Q", 0.5, "R32")
        with pytest.raises(ValueError):
            PropsSI("H", "T", 280, "Q", 0.5, "R407C")
        PropsSI("C", "T", 405, "P", 11.3e6, "Ammonia")
    first = here() - 5
    found = {each.line - first: each for each in report.findings}
    assert {line: (each.kind, each.calls) for line, each in found.items()} == {
        0: ("value", 5),
        1: ("refused_by_stdprops", 1),
        3: ("refused_by_coolprop", 1),
        4: ("value", 1),
    }
    assert (found[0].cause, found[4].cause) == ("transport model", "equation")
    assert "Gao" in found[4].coolprop_source and "ISO 17584" in found[4].stdprops_source
    assert eval(found[0].call) == found[0].coolprop and "150.0" in found[0].call
    assert report.findings[0].ratio == max(each.ratio for each in report.findings)


def test_a_faulty_solver_is_told_from_another_equation():
    with cross_check() as report:
        table = CoolProp.AbstractState("BICUBIC&HEOS", "R32")
        table.update(CoolProp.PT_INPUTS, 813101, 274.15)
    (found,) = report.findings
    assert (found.kind, found.cause, found.line) == ("phase", "solver", here() - 2)
    assert found.stdprops == pytest.approx(21.939, abs=1e-3)
    names = {"CoolProp": CoolProp}
    exec(found.call, names)
    assert names["s"].rhomass() == found.coolprop == table.rhomass()


def test_a_state_object_is_followed_through_its_settings():
    with cross_check() as report:
        blend = CoolProp.AbstractState("HEOS", "R32&R125")
        for share in (0.3, 0.6):
            blend.set_mass_fractions([share, 1 - share])
            blend.update(CoolProp.QT_INPUTS, 0.0, 280)
            blend.hmass(), blend.keyed_output(CoolProp.iP)
        metastable = CoolProp.AbstractState("HEOS", "R32")
        metastable.specify_phase(CoolProp.iphase_gas)
        metastable.update(CoolProp.PT_INPUTS, 1.05e6, 280)
        metastable.first_partial_deriv(CoolProp.iHmass, CoolProp.iT, CoolProp.iP)
        brine = CoolProp.AbstractState("INCOMP", "AEG")
        brine.set_volu_fractions([0.3])
        brine.update(CoolProp.PT_INPUTS, 1e5, 280)
        brine.smass()
    assert (report.checked, report.unchecked, report.findings) == (10, 0, [])


def test_calls_do_not_pile_up(monkeypatch):
    monkeypatch.setattr(ledger, "_MOST_CALLS", 50)
    with cross_check() as report:
        for T in np.linspace(280, 300, 175):
            PropsSI("D", "T", T, "P", 1e5, "INCOMP::MEG-30%")
        assert report.checked == 150
    assert report.checked == 175


PROGRAM = """import sys
from CoolProp.CoolProp import PropsSI
print(PropsSI("V", "T", 150, "P", 1e5, "n-Pentane"))
sys.exit(int(sys.argv[1]))
"""


@pytest.mark.parametrize(
    ("options", "own", "status"), [([], 0, 0), (["--strict"], 0, 1), (["--strict"], 7, 7)]
)
def test_the_command_keeps_the_programs_output_and_status(tmp_path, options, own, status):
    (tmp_path / "&b;.py").write_text(PROGRAM)
    files = "--json", "found.json", "--html", "found.html"
    command = [
        sys.executable,
        "-m",
        "stdprops",
        "run",
        "--check",
        *options,
        *files,
        "&b;.py",
        str(own),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == status and "&b;.py, line 3" in done.stderr
    assert float(done.stdout) == PropsSI("V", "T", 150, "P", 1e5, "n-Pentane")
    assert json.loads((tmp_path / "found.json").read_text())["findings"][0]["line"] == 3
    assert "&amp;b;.py, line 3" in (tmp_path / "found.html").read_text("utf-8")
    assert CliRunner().invoke(main, ["report", str(tmp_path / "found.json")]).stdout == done.stderr
