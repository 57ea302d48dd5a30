"""Tables that CoolProp or PropsSI computed, certified as a user's would be."""

import csv

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from stdprops import PropsSI
from stdprops.cli import main
from stdprops.conformance import Claim, Verdict
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.tables import certify_table, write_points
from stdprops.sheets.writing import write_table

KEYS = {"p": "P", "rho": "D", "u": "U", "h": "H", "s": "S", "cv": "O", "cp": "C", "w": "A"}
KEYS |= {"jt": "d(T)/d(P)|H"}
MOLAR_KEYS = ["P", "Hmolar", "Smolar", "Cvmolar", "Cpmolar", "A"]
QUALITIES = {"saturated liquid": 0, "saturated vapour": 1}


def fill(path, call):
    if path.suffix == ".xlsx":
        header, *rows = load_workbook(path).active.values
    else:
        header, *rows = csv.reader(path.read_text().splitlines())
    filled = []
    for fluid, second, third, p, *_ in rows:
        if header[1] == "phase":
            given, keys = [fluid, second, float(third)], [KEYS[h.split()[0]] for h in header[3:]]
            other = ("Q", QUALITIES[second]) if second in QUALITIES else ("P", float(p))
            inputs = ("T", float(third), *other)
        else:
            given, keys = [fluid, float(second), float(third)], MOLAR_KEYS
            inputs = ("T", given[1], "Dmolar", given[2])
        values = [call(key, *inputs, fluid) for key in keys]
        filled.append(given + ([float(p), *values[1:]] if p else values))
    write_table(path, header, filled)


@pytest.mark.filterwarnings("ignore::stdprops.errors.RangeWarning")
@pytest.mark.parametrize("name", ["points.csv", "points.xlsx"])
def test_the_points_of_a1_certify_once_filled_in(tmp_path, name):
    path = tmp_path / name
    assert write_points(path, clause="A.1") == 88
    assert certify_table(path).verdict == Verdict.INCOMPLETE
    fill(path, PropsSI)
    certificate = certify_table(path)
    assert certificate.conforms
    assert {result.clause for result in certificate.fluids} == {"A.1"}
    assert sum(result.total for result in certificate.fluids) == 528


@pytest.mark.parametrize("fluid", standard_fluids())
@pytest.mark.filterwarnings("ignore:R744 is solid")  # as part of the standard's range is
def test_the_points_of_a2_leave_no_gap(tmp_path, fluid):
    write_points(path := tmp_path / "points.csv", Claim(fluid, ["p", "rho", "h"]))
    assert certify_table(path).verdict == Verdict.INCOMPLETE
    fill(path, PropsSI)
    (result,) = certify_table(path).fluids
    assert (result.clause, result.gaps, result.verdict) == ("A.2", (), Verdict.CONFORMS)


@pytest.mark.parametrize("clause", ["A.1", "A.2"])
def test_coolprop_conforms_for_r134a_and_fails_for_ammonia(tmp_path, clause):
    path = tmp_path / "points.csv"
    claim = ["--t-min", "-20C", "--t-max", "120C", "--p-max", "5MPa"] if clause == "A.2" else []
    arguments = ["points", str(path), "--fluid", "R134a", "--fluid", "R717", "--clause", clause]
    assert CliRunner().invoke(main, arguments + claim).exit_code == 0
    fill(path, CP.PropsSI)
    found = [(result.clause, result.verdict) for result in certify_table(path).fluids]
    assert found == [(clause, Verdict.CONFORMS), (clause, Verdict.FAILS)]


def judged(folder, header, rows, fluid):
    write_table(folder / "t.csv", header, rows)
    return certify_table(folder / "t.csv", fluid).fluids[0]


@pytest.mark.parametrize(
    ("p_factor", "rho_factor", "failed"),
    [(1.0015, 1.0015, set()), (1.0025, 1, {"P"}), (1.3, 1, {"P"}), (1, 1.0025, {"Dmass"})],
)
def test_a_saturation_table_in_us_units(tmp_path, p_factor, rho_factor, failed):
    rows = []
    for fahrenheit in range(-40, 150, 9):
        for phase, Q in (("liquid", 0), ("vapor", 1)):
            T = (fahrenheit + 459.67) / 1.8
            p, rho, h = (CP.PropsSI(key, "T", T, "Q", Q, "R134a") for key in "PDH")
            # With h counted from the liquid at -40 °F, as ASHRAE does.
            values = [p * p_factor / 6894.757, 16.018463 / rho / rho_factor, (h - 148144) / 2326]
            rows.append([phase, fahrenheit, *values])
    header = ["phase", "T (°F)", "p (psia)", "v (ft3/lb)", "h (Btu/lb)"]
    result = judged(tmp_path, header, rows, "R134a")
    assert {check.output for check in result.failures} == failed
    assert result.offsets["Hmass"] == pytest.approx(-148144, abs=5)
    assert not result.gaps


@pytest.mark.parametrize("by", ["T", "P"])
@pytest.mark.parametrize(("error", "verdict"), [(0, Verdict.CONFORMS), (0.3, Verdict.FAILS)])
def test_the_rounded_column_of_a_blend_causes_no_failure(tmp_path, by, error, verdict):
    rows = []
    for given in np.arange(263.15, 330, 5) if by == "T" else np.arange(3e5, 2e6, 0.25e5):
        for phase, Q in (("liquid", 0), ("vapour", 1)):
            T, p, rho = PropsSI(["T", "P", "D"], by, given, "Q", Q, "R407C")
            rows.append([phase, round(T - 273.15 + error, 1), round(p / 1e5, 2), rho])
    result = judged(tmp_path, ["phase", "T [C]", "p [bar]", "rho [kg/m3]"], rows, "R407C")
    assert result.verdict == verdict


@pytest.mark.parametrize("with_phase", [False, True])
@pytest.mark.parametrize(("step", "verdict"), [(5, Verdict.CONFORMS), (5.1, Verdict.INCOMPLETE)])
def test_single_phase_rows_claim_what_they_cover(tmp_path, with_phase, step, verdict):
    rows = []
    for T in 253.15 + step * np.arange(12):
        for p in (2e5, 5e5):
            rho = CP.PropsSI("D", "T", T, "P", p, "R134a")
            rows.append([T, p / 1e3, rho, "liquid" if rho > 500 else "gas"][: 3 + with_phase])
    header = ["T [K]", "p [kPa]", "density [kg/m3]", "phase"][: 3 + with_phase]
    result = judged(tmp_path, header, rows, "R134a")
    assert (result.verdict, len(result.gaps)) == (verdict, 0 if step == 5 else 11)
    limits = {"T_min": 253.15, "T_max": 253.15 + 11 * step, "p_min": 2e5, "p_max": 5e5}
    assert result.claim == Claim("R134a", "rho", regions=["subcooled", "superheated"], **limits)
