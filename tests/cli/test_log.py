import csv
import json
from datetime import datetime
from pathlib import Path

import pytest
from click.testing import CliRunner
from CoolProp.CoolProp import PropsSI
from openpyxl import Workbook, load_workbook

from stdprops.cli import main

H = PropsSI("H", "P", 301325, "T", 293.15, "R290") / 1e3
SUPERHEAT = 293.15 - PropsSI("T", "P", 301325, "Q", 1, "R290")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def props(*arguments):
    return CliRunner().invoke(main, ["props", "R290", *arguments], catch_exceptions=False)


def fill(text, *options, out="out.csv"):
    with open("in.csv", "w", encoding="utf-8") as file:
        file.write(text)
    return props("--table", "in.csv", out, *options)


def saved(skipped=0):
    with open("out.csv", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file.readlines()[skipped:]))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("t [s],T [°C],P [kW],p [barg]\n1,20,3,2\n", []),
        ("run;T (C);p (bar)\nA;20,0;3,01325\n", []),
        ("temperature_f,pressure_psig\n68,29.00755\n", []),
        ("T\tp\n°C\tkPa\n20\t301.325\n", []),
        ("T [°C],p [kPag]\n20,211.325\n", ["--atmosphere", "90kPa"]),
        ("TT1,PT1\n20,2\n", ["--column", "TT1=T [C]", "--column", "pt1=p [barg]"]),
        ("TT1 [°C],PT1 [barg]\n20,2\n", ["--column", "TT1=T", "--column", "PT1=p"]),
        ("p [barg],operator\n2,A\n", ["T=20C"]),
    ],
)
def test_a_row_gets_the_properties_of_its_state(text, options):
    assert fill(text, *options).exit_code == 0
    row = saved()[-1]
    found = [float(row["h [kJ/kg]"]), float(row["superheat [K]"])]
    assert found == pytest.approx([H, SUPERHEAT], rel=1e-6)
    assert (row["status"], row["subcooling [K]"]) == ("ok", "")


def test_a_bad_row_gets_a_status_and_stops_nothing():
    lines = ["ERR,2", ",2", "20,-5", "20,2,5", '20,"2,000"', "-5.50,2"]
    result = fill("\n".join(["Rig 4", "T [°C],p [barg]", *lines]))
    assert result.exit_code == 0 and "without a state: 5. Row 3" in result.stdout
    *bad, good = saved(skipped=1)
    assert all(row["status"] != "ok" and not row["h [kJ/kg]"] for row in bad)
    assert (good["status"], good["T [°C]"]) == ("ok", "-5.50")


def test_text_stays_text_in_a_workbook():
    fill("id,remark,T [°C],p [barg]\n007,=1+1,-5.5,2\n12,1-2,20,2\n", out="out.xlsx")
    _, first, second = load_workbook("out.xlsx").active.iter_rows(max_col=4)
    assert [cell.value for cell in first] == ["007", "=1+1", -5.5, 2]
    assert (first[1].data_type, second[0].value) == ("s", "12")


def test_a_workbook_keeps_its_dates_and_its_text():
    book, row = Workbook(), (datetime(2024, 2, 1, 8, 30), "42", 20, 2.0)
    book.active.append(["time", "run", "T [°C]", "p [barg]"])
    book.active.append(row)
    book.save("in.xlsx")
    props("--table", "in.xlsx", "out.xlsx", "--property", "h")
    _, values = load_workbook("out.xlsx").active.values
    assert values[:4] == row and values[5] == pytest.approx(H)


def test_doubtful_headings_are_refused_with_the_options_that_settle_them():
    text = "T [°C],Suction line [°C],p\n35,20,2\n"
    result = fill(text)
    assert result.exit_code == 2
    assert '--column "Suction line [°C]=T [°C]"' in result.stderr and '"p=p [' in result.stderr
    fill(text, "--column", "Suction line [°C]=T [°C]", "--column", "p=p [barg]")
    assert float(saved()[0]["h [kJ/kg]"]) == pytest.approx(H)


def test_the_log_is_never_replaced():
    assert fill("T [°C],p [barg]\n20,2\n", out="in.csv").exit_code == 2


def test_gauge_json_has_its_own_format_and_names_the_atmosphere():
    absolute = json.loads(props("P=2barg", "Q=1", "--json").stdout)
    assert (absolute["format"], absolute["properties"]["P"]["value"]) == (1, pytest.approx(301325))
    gauge = json.loads(props("P=3bar", "Q=1", "--json", "--gauge", "--atmosphere", "1bar").stdout)
    p = gauge["properties"]["P"]
    assert (gauge["format"], p["value"], p["atmosphere"]) == (2, pytest.approx(2e5), 1e5)


@pytest.mark.parametrize(
    "text",
    [
        "# T, p, and more, as logged, by rig 4, in May, by Ann\nT [°C],p [barg]\n20,2\n",
        "# T [K],p [Pa]\nT [°C],p [barg]\n# a new run\n20,2\n",
        "# T [°C],p [barg]\n20,2\n",
        "#,T [°C],p [barg]\n#1,20,2\n",
    ],
)
def test_a_remark_is_neither_the_header_nor_a_row(text):
    result = fill(text, "--property", "h")
    assert "Wrote 1 rows" in result.stdout and "without a state" not in result.stdout
    assert f"{H:.6f}"[:-2] in Path("out.csv").read_text("utf-8")


def test_columns_may_be_named_by_number():
    options = ["--column", "1=T [°C]", "--column", "2=p [barg]"]
    fill("# Anlage;Halle;Nord\nTemperatur;Druck\n20,0;2\n", *options)
    assert f"{H:.6f}"[:-2] in Path("out.csv").read_text("utf-8")


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
@pytest.mark.parametrize(
    "options",
    [
        "--kind superheat --pressure 3barg --gauge --atmosphere 84kPa",
        "--t-min -150C --t-max 90C --gauge --atmosphere 84kPa --units ip",
        "--pressure 2bar --pressure 9bar --units si",
    ],
)
def test_a_saved_table_is_a_log(options, name):
    CliRunner().invoke(main, ["table", "R290", name, *options.split(), "--property", "cp"])
    assert props("--table", name, "out.csv", "--property", "T,rho", "--units=si").exit_code == 0
    for row in saved():
        T = float(row.get("T [K] (2)") or row["T [K]"])
        given = {"liquid": ("Q", 0), "superheated": ("P", 384e3)}.get(row["phase"], ("Q", 1))
        assert row["status"] == "ok"
        assert float(row["rho [kg/m3]"]) == pytest.approx(PropsSI("D", "T", T, *given, "R290"))


def test_a_saved_card_is_a_log_of_either_side():
    line = "table R290 in.csv --kind card --t-min 0C --t-max 0C --gauge --atmosphere 84kPa"
    CliRunner().invoke(main, line.split())
    assert "give Q=0 or Q=1" in props("--table", "in.csv", "out.csv").stderr
    props("--table", "in.csv", "out.csv", "Q=1", "--column", "p=p", "--property", "rho")
    density = PropsSI("D", "T", 273.15, "Q", 1, "R290")
    assert float(saved()[0]["rho [kg/m3]"]) == pytest.approx(density)


def test_a_phase_column_does_not_move_a_state_to_the_saturation_line():
    fill("phase,T [°C],p [barg]\nvapour,20,2\n")
    assert float(saved()[0]["h [kJ/kg]"]) == pytest.approx(H)


@pytest.mark.parametrize(
    "heading",
    [
        *(f"{name} [K]" for name in ("superheat", "Subcooling", "glide", "delta T", "dT", "ΔT")),
        *("approach (°F)", "SH_K", "T_diff", "Überhitzung [K]", "deltaT_evap [°C]", "dp [bar]"),
    ],
)
def test_a_difference_is_never_offered_as_an_input(heading):
    refusal = fill(f"p [barg],{heading}\n2,5\n")
    assert refusal.exit_code == 2 and f'--column "{heading}' not in refusal.stderr
    fill(f"p [barg],{heading},T [°C]\n2,5,20\n")
    assert float(saved()[0]["h [kJ/kg]"]) == pytest.approx(H)


def test_the_temperature_of_superheated_vapour_is_offered():
    assert "=T [°C]" in fill("p [barg],superheated gas [°C]\n2,20\n").stderr


@pytest.mark.parametrize("label", ["Total", "mean", "Average:", "Std. dev."])
def test_a_summary_row_gets_no_state(label):
    fill(f"run,T [°C],p [barg]\nA,20,2\nB,20,2\n{label},20,2\n")
    *measured, summary = saved()
    assert [row["status"] for row in measured] == ["ok", "ok"]
    assert "summary" in summary["status"]
    assert not summary["h [kJ/kg]"]


def test_a_log_of_mean_values_is_no_summary():
    fill("kind,T [°C],p [barg]\nmean,20,2\nmean,25,2\n")
    assert [row["status"] for row in saved()] == ["ok", "ok"]
