"""Files that were misread or refused. Pressures of R134a are from ISO 17584:2005."""

import csv
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from CoolProp.CoolProp import PropsSI
from openpyxl import Workbook, load_workbook

from stdprops.cli import main
from stdprops.conformance.tables import certify_table
from stdprops.errors import InputError

ROWS = [["T [°C]", "p [kPa]"], [0, 292.8], [5, 349.66], [10, 414.61]]
BODY = "0;292.80\n5;349.66\n10;414.61\n"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(text, fluid="R134a", **options):
    Path("in.csv").write_text(text, "utf-8")
    return certify_table("in.csv", fluid, **options)


def workbook(**sheets):
    book = Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save("in.xlsx")
    return certify_table("in.xlsx", "R134a")


def log(text, *options, out="out.csv"):
    Path("in.csv").write_text(text, "utf-8")
    return CliRunner().invoke(main, ["props", "R290", "--table", "in.csv", out, *options])


def densities():
    rows = list(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()))
    at = next(row.index("rho [kg/m3]") for row in rows if "rho [kg/m3]" in row)
    return [float(row[at]) for row in rows if "ok" in row]


def propane(celsius, pascals):
    return pytest.approx(PropsSI("D", "T", celsius + 273.15, "P", pascals, "R290"), rel=1e-5)


def left_out(certificate):
    return [(each.count, each.unit, each.where) for each in certificate.unjudged]


def test_a_sheet_of_water_is_skipped():
    certificate = workbook(Saturated_Water=[ROWS[0], [5, 0.8726]], Saturated_R134a=ROWS)
    assert certificate.conforms
    assert left_out(certificate) == [(1, "sheet", "sheet 'Saturated Water'")]


def test_a_scratch_cell_is_listed():
    certificate = workbook(a=[*ROWS, [15, 488.37, None, None, 1.7]])
    assert certificate.conforms
    assert left_out(certificate) == [(1, "cell", "sheet 'a', row 5, column 5")]


def test_formulas_without_values_ask_for_a_recalculation():
    with pytest.raises(InputError, match="recalculate and save"):
        workbook(a=[ROWS[0], [0, "=1*292.8"], [5, "=1*349.66"]])


def test_the_symbol_of_volume_is_no_mark_of_vapour():
    v = [1 / PropsSI("D", "T", t + 273.15, "P", 1e5, "R134a") for t in (0, 5)]
    assert table(f"Pressure,Temperature,Volume (v)\nkPa,C,m3/kg\n100,0,{v[0]}\n100,5,{v[1]}\n")


@pytest.mark.parametrize("lead", ["", "#;first;T;C\n#;second;P;kPa\n", "a;b\n", "Rig 4\n"])
def test_numbered_columns_suffice(lead):
    certificate = table(lead + BODY, columns=["1=T [°C]", "2=p [kPa]"])
    assert certificate.conforms and certificate.fluids[0].total == 3
    log(lead + "20;5\n", "--column", "1=T [°C]", "--column", "2=p [bar]")
    assert densities() == [propane(20, 5e5)]


def test_units_settle_headings_in_another_language():
    assert table("Temperatur [°C];Druck [kPa]\n" + BODY.replace(".", ","))
    assert not table("Temperatur [°C];Druck [bar]\n" + BODY)


@pytest.mark.parametrize(
    "text", ["T [°C],Pliq,p_vap (MPa)\n0,0.80071,0.79808\n", "T,p dew\n32,115.752\n41,135.346\n"]
)
def test_the_units_that_are_suggested_fit_the_values(text):
    with pytest.raises(InputError) as refusal:
        table(text, "R410A")
    assert table(text, "R410A", columns=shlex.split(str(refusal.value).splitlines()[-1])[1::2])


@pytest.mark.parametrize(
    "text", ['[\n{"T [°C]": 0, "p": 2}\n]', "float p[] = {\n292.8, 349.66\n};", "p = [[0, 2.9]];"]
)
def test_json_and_arrays_are_refused_as_such(text):
    with pytest.raises(InputError, match=r"format is not read.*CSV"):
        table(text)


@pytest.mark.parametrize("options", [[], ["--column", "1=T [°C]", "--column", "2=p [bar]"]])
def test_a_second_header_holds_from_there(options):
    log("T [°C],p [bar]\n20,5\nT [°F],p [psia]\n68,72\n", *options)
    assert densities() == [propane(20, 5e5), propane(20, 72 * 6894.757)]


def test_a_header_below_rows_that_have_none_is_refused():
    options = ["--column", "1=T [°C]", "--column", "2=p [bar]"]
    assert "row 2 is a new header" in log("20,5\nT [°F],p [psia]\n68,72\n", *options).stderr


@pytest.mark.parametrize("title", ["All pressures in barg", "Gauge pressures"])
def test_a_title_makes_pressures_gauge(title):
    log(f"{title}\nT [°C],p [bar]\n20,5\n")
    assert densities() == [propane(20, 601325)]


def test_a_log_of_another_fluid_warns():
    assert "names R32" in log("Rig 4, R32\nT [°C],p [bar]\n20,5\n").stderr
    assert not log("Rig 4, propane\nT [°C],p [bar]\n20,5\n").stderr


def test_a_stray_quotation_mark_is_named():
    result = log('note,T [°C],p [bar]\n"start,20,5\nok,21,5\n1/2" pipe,22,5\nend,23,5\n')
    assert result.exit_code == 2 and "row 2: a quoted cell" in result.stderr


def test_units_above_names_get_options_that_work():
    text = (
        "oil;in bar;in ℃;in bar;in ℃\nrun;P1_mean;T1_mean;P2_mean;T2_mean\na;4,7;10,2;21,3;84,6\n"
    )
    options = re.findall(r'--column "([^"]+)"', log(text).stderr)
    for T, p, density in zip(
        options[:2], options[2:], [(10.2, 4.7e5), (84.6, 21.3e5)], strict=True
    ):
        assert log(text, "--column", T, "--column", p).exit_code == 0
        assert densities() == [propane(*density)]


def test_a_character_that_xml_forbids_leaves_a_sound_workbook():
    log("note,T [°C],p [bar]\na\uffffb,20,5\n", out="out.xlsx")
    assert load_workbook("out.xlsx").active["B2"].value == 20


FAULTS = {
    "full": "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (900, 900))",
    "ended": "import os, signal; os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)",
}


@pytest.mark.parametrize("fault", ["ended"] if sys.platform == "win32" else FAULTS)
def test_a_write_that_is_cut_short_leaves_nothing(fault):
    Path("in.csv").write_text("T [K],p [bar]\n" + "300,5\n" * 500)
    code = f"{FAULTS[fault]}; from stdprops._command import main; main()"
    arguments = ["props", "R290", "--table", "in.csv", "out.xlsx"]
    # Without -B, Python would cache bytecode that the limit has cut short, for all later runs.
    command = [sys.executable, "-B", "-c", code, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode and [path.name for path in Path().iterdir()] == ["in.csv"]
    assert re.fullmatch("Error: cannot write 'out.xlsx'.*\n" * (fault == "full"), done.stderr)


def test_a_pressure_that_is_repeated_in_another_unit_must_agree():
    text = "T [°C],p [kPa],p [psia]\n0,292.80,42.5\n5,349.66,{}\n10,414.61,60.1\n"
    assert table(text.format(50.7)).conforms
    with pytest.raises(InputError, match=r"row 3, column 3.*other values"):
        table(text.format(51.7))
