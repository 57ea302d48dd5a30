import csv
import io
import re

import numpy as np
import pytest
from click.testing import CliRunner

from stdprops.cli import main

PURE = ["R744", "R717", "R12", "R22", "R32", "R123", "R125", "R134a", "R143a", "R152a"]
BLENDS = ["R404A", "R407C", "R410A", "R507A"]


def run(line, *paths):
    result = CliRunner().invoke(main, [*line.split(), *map(str, paths)], catch_exceptions=False)
    assert (result.exit_code, result.stderr) == (0, ""), result.output
    return result.stdout


def rows(line):
    return list(csv.DictReader(io.StringIO(run(f"table {line} --csv"))))


@pytest.mark.parametrize(
    ("options", "name"),
    [
        *((fluid, "table.csv") for fluid in PURE + BLENDS),
        ("R407C --units ip", "table.xlsx"),
        ("R134a --units si", "table.tsv"),
        ("R32 --units ip --reference ASHRAE", "table.csv"),
        ("R744 --kind superheat --pressure 30bar --pressure 100bar", "table.csv"),
    ],
)
def test_the_table_is_certified(options, name, tmp_path):
    run(f"table {options}", tmp_path / name)
    assert "conforms" in run("certify --table", tmp_path / name)


def test_a_superheat_table_passes_but_leaves_gaps_between_its_dew_points(tmp_path):
    run("table R410A --kind superheat --units eng", tmp_path / "table.xlsx")
    report = CliRunner().invoke(main, ["certify", "--table", str(tmp_path / "table.xlsx")]).stdout
    assert re.search(r"incomplete +A.2 +(\d+)/\1 ", report)
    assert set(re.findall(r"gap: ([a-z ]+)", report)) == {"saturated vapour"}


def test_the_terminal_shows_the_printed_row():
    # ISO 17584:2005, Table 4.
    printed = [-55, 0.5540, 14.673, 393.23, 430.99, 2.1300, 0.6336, 0.9184, 222.96, 25.67]
    phase, *shown = run("table R744 --t-min -55C --t-max -55C").splitlines()[-1].split()
    assert phase == "vapour"
    assert list(map(float, shown)) == pytest.approx(printed, rel=2e-4)


def test_the_special_points_are_named():
    table = rows("R134a")
    boiling = next(row for row in table if row["note"] == "normal boiling point")
    assert float(boiling["p [MPa]"]) == pytest.approx(0.101325)
    assert (table[0]["T [°C]"], table[-1]["phase"]) == ("-103.3", "critical")
    assert table[-1]["cp [kJ/(kg K)]"] == ""


def test_a_step_is_a_difference_and_starts_at_the_lowest_temperature():
    table = rows("R32 --t-min 1C --t-max 11C --step 9F")
    assert [float(row["T [°C]"]) for row in table] == [1, 1, 6, 6, 11, 11]


def test_a_blend_by_pressure_shows_its_glide():
    bubble, dew = (float(row["T [°C]"]) for row in rows("R407C --pressure 1atm"))
    assert (bubble, dew) == pytest.approx((-43.63, -36.63), abs=0.01)


def test_an_isobar_starts_at_the_dew_point():
    table = rows("R134a --kind superheat --pressure 1atm --t-max 0C")
    assert [row["phase"] for row in table] == ["saturated vapour", *["superheated"] * 6]
    T = [float(row["T [°C]"]) for row in table]
    assert T == pytest.approx([-26.07, *np.arange(-25, 1, 5)], abs=0.01)


def test_an_isobar_may_start_far_above_its_dew_point():
    table = rows("R134a --kind superheat --pressure 10bar --t-min 150C --step 10K")
    assert [float(row["T [°C]"]) for row in table] == [150, 160, 170, 180]


def test_an_isobar_below_the_triple_point_starts_at_the_lowest_temperature():
    table = rows("R744 --kind superheat --pressure 1bar")
    assert (float(table[0]["T [°C]"]), {row["phase"] for row in table}) == (-55, {"superheated"})


def test_the_terminal_tells_fine_steps_apart():
    lines = run("table R32 --t-min -0.002C --t-max 0.002C --step 0.002K").splitlines()
    assert [line.split()[1] for line in lines[4::2]] == ["-0.0020", "0.0000", "0.0020"]


def test_the_zero_of_a_reference_state_is_written_as_zero():
    liquid, _ = rows("R717 --t-min -40C --t-max -40C --reference ASHRAE --units si")
    assert (liquid["h [J/kg]"], liquid["s [J/(kg K)]"]) == ("0.0", "0.0")


@pytest.mark.parametrize(
    "line",
    [
        "table INCOMP::MEG-30% --kind superheat",
        "cycle INCOMP::MEG-30% --evaporating 0C --condensing 30C",
    ],
)
def test_a_brine_is_refused_as_a_liquid(line):
    result = CliRunner().invoke(main, line.split())
    assert result.exit_code == 2 and "MEG is modelled only as a liquid" in result.stderr
