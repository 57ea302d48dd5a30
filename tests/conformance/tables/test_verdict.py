"""No wrong cell may be dropped or excused. Right values are CoolProp's, to six digits."""

import random
import re

import numpy as np
import pytest

from stdprops.conformance import Claim, Outcome
from stdprops.conformance.reports.remarks import remarks
from stdprops.errors import InputError
from tests.conformance.tables.other_layouts import lines, saturated, value
from tests.conformance.tables.test_layouts import CASES, certified


def judged(folder, text, fluid="R134a", **options):
    return certified(folder, text, fluid, **options).fluids[0]


def card(celsius, *more):
    return lines(["T [C]", "p [Pa]"], *([t, saturated("P", t, 0, "R134a")] for t in celsius), *more)


@pytest.mark.parametrize(("layout", "source", "fluid", "other"), CASES)
def test_one_wrong_cell_fails_in_any_layout(tmp_path, layout, source, fluid, other):
    text, chance, planted = layout(source, 1), random.Random(17584), 0
    for series in judged(tmp_path, text, fluid).series:
        for position in {0, len(series) - 1, chance.randrange(len(series))}:
            check, rows = series.check(position), text.split("\n")
            origin = check.origins[check.output]
            wrong = check.expected + check.offset + chance.choice((-1.5, 1.5)) * check.tolerance
            old, new = (origin.written(si)[0] for si in (check.actual, wrong))
            numbers = re.finditer(r"-?\d[\d.]*(e[-+]?\d+)?", rows[check.row - 1])
            cells = [n for n in numbers if np.isclose(abs(float(n[0])), abs(old), 1e-7, 0)]
            if not cells:
                continue  # The column is scaled in its heading.
            # Cards of two fluids repeat the number, and ours is the last.
            cell, row = cells[-1], rows[check.row - 1]
            rows[check.row - 1] = (
                f"{row[: cell.start()]}{new / old * float(cell[0]):.7g}{row[cell.end() :]}"
            )
            assert judged(tmp_path, "\n".join(rows), fluid).verdict == "fails", check
            planted += 1
    assert planted >= 2


@pytest.mark.parametrize(("factor", "rows"), [(1, []), (2, [2, 3])])
def test_liquid_above_the_critical_pressure_is_judged(tmp_path, factor, rows):
    cells = [[T, 7.5, value("D", "T", T, "P", 7.5e6, "CO2")] for T in (302, 304, 306, 308)]
    cells = [
        [T, p, D * factor, "liquid"] if T < 305 else [T, p, D, "supercritical"] for T, p, D in cells
    ]
    result = judged(tmp_path, lines(["T [K]", "p [MPa]", "rho [kg/m3]", "phase"], *cells), "R744")
    assert ([check.row for check in result.failures], result.total) == (rows, 4)


def test_a_wrong_vapour_pressure_is_no_subcooled_liquid(tmp_path):
    rows = [[t, *(saturated(key, t, 0, "R134a") for key in "PD"), "liquid"] for t in (0, 5, 10, 15)]
    rows[2][1] *= 1.3
    result = judged(tmp_path, lines(["T [C]", "p [Pa]", "rho [kg/m3]", "phase"], *rows))
    assert [(check.output, check.row) for check in result.failures] == [("P", 4)]


def test_a_mistyped_temperature_is_not_outside_the_range(tmp_path):
    text = card(range(0, 35, 5), [350, saturated("P", 35, 0, "R134a")])
    assert [check.row for check in judged(tmp_path, text).failures] == [9]


def test_a_rounded_dew_row_is_vapour(tmp_path):
    text = """p [kPa],T [°C],v [m3/kg],h [kJ/kg]
200,-10.08,0.0998766,244.47
200,-10,0.0999147,244.54
300,0.67,0.067704,250.85
300,5,0.0692203,254.73
200,-5,0.102387,248.80
200,0,0.104811,253.05
"""
    result = judged(tmp_path, text)
    assert (result.verdict, result.claim.regions) == ("conforms", ("superheated",))
    assert result.offsets["Hmass"] == pytest.approx(-148150, abs=10)
    assert judged(tmp_path, text.replace("0.067704", "0.0679")).verdict == "fails"


def test_a_failure_that_the_rounded_state_explains_says_so(tmp_path):
    rows = (
        [
            f"{value('T', 'P', p, 'Q', 0, 'CO2'):.2f}",
            f"{p / 1e6:.4f}",
            value("d(T)/d(P)|H", "P", p, "Q", 0, "CO2") * 1e6,
        ]
        for p in 1.43702e6 + 1381 * np.arange(14)
    )
    result = judged(tmp_path, lines(["T [K]", "p [MPa]", "jt liquid [K/MPa]"], *rows), "R744")
    assert result.failures
    assert all(check.within_rounding and check.state[0][0] == "P" for check in result.failures)
    assert "that fixes the row" in result.notes[-1]


def test_a_cell_is_quoted_as_written(tmp_path):
    result = judged(tmp_path, "p [bar],T [°C]\n8,-0.5\n9,3.2\n10,5.8\n11,9.8\n12,12.7\n", "R32")
    assert len(result.failures) == 1
    assert ": 5.8 °C, expected 6.62" in " ".join(remarks(result))


def test_rows_that_are_not_judged_have_their_true_reason(tmp_path):
    text = card(range(0, 35, 5), [-120, 10], [110, 5e6])
    result = judged(tmp_path, text, claim=Claim(T_max=293.15))
    assert {part.reason: part.where for part in result.unjudged} == {
        "outside the claim": "rows 7-8",
        "outside the standard's range": "row 9",
        "saturated, but above the critical point": "row 10",
    }


def test_interpolation_is_reported_and_judged_on_request(tmp_path):
    step = 2.9
    text = card(-40 + step * np.arange(12))
    ends = (saturated("P", t, 0, "R134a") for t in (-40, -40 + step))
    ratio = (sum(ends) / 2 / saturated("P", -40 + step / 2, 0, "R134a") - 1) / 0.002
    result = judged(tmp_path, text)
    (found,) = result.interpolation
    assert 1.05 < ratio < 1.5 and found.worst.ratio == pytest.approx(ratio, rel=0.01)
    assert (result.verdict, found.worst.outcome) == ("conforms", Outcome.FAILED)
    assert judged(tmp_path, text, interpolation="linear").verdict == "fails"
    assert judged(tmp_path, text, interpolation="log").verdict == "conforms"
    assert found.sufficient_step > 0.85 * step / ratio**0.5
    finer = card(-40 + found.sufficient_step * np.arange(12))
    assert judged(tmp_path, finer, interpolation="linear").verdict == "conforms"
    assert judged(tmp_path, card([0]), interpolation="log").verdict == "incomplete"
    with pytest.raises(InputError, match="linear or log"):
        judged(tmp_path, text, interpolation="cubic")


def test_one_wide_step_among_many_fails(tmp_path):
    text = card([-40, *np.arange(-36.7, 20, 0.1)])
    result = judged(tmp_path, text, interpolation="linear")
    assert (result.verdict, result.interpolation[0].step) == ("fails", pytest.approx(3.3))


def test_an_isobar_is_not_interpolated_across_the_dome(tmp_path):
    rows = ([T, 3, value("H", "T", T, "P", 3e5, "R134a")] for T in range(262, 290, 2))
    result = judged(tmp_path, lines(["T [K]", "p [bar]", "h [J/kg]"], *rows), interpolation="log")
    assert (result.verdict, result.interpolation[0].line) == ("conforms", "at 0.3 MPa")
