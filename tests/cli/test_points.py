"""Superheat on the command line, and logs with several measuring points."""

import csv
import json

import pytest
from click.testing import CliRunner

from stdprops import PropsSI
from stdprops.cli import main

LOG = "time,PT101 [bar],TT101 [°C],PT102 [bar],TT102 [°C],raw\n0,5,12,18,70,40\n1,5,x,18,71,41\n"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def filled(tmp_path):
    def fill(*options, fluid="R290", log=LOG):
        (tmp_path / "log.csv").write_text(log, "utf-8")
        result = run(
            "props", fluid, "--table", tmp_path / "log.csv", tmp_path / "out.csv", *options
        )
        if result.exit_code:
            return result.output
        return list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))

    return fill


def test_each_point_gets_columns_of_its_name(filled):
    points = "suction=PT101,TT101", "discharge=tt102, pt102", "liquid=PT102,raw", "dew=4,Q=1"
    first, second = filled(*(f"--point={each}" for each in points), "--column", "raw=T [C]")
    dew = PropsSI("T", "P", [5e5, 18e5], "Q", 1, "R290") - 273.15
    assert float(first["suction superheat [K]"]) == pytest.approx(12 - dew[0])
    assert float(second["discharge superheat [K]"]) == pytest.approx(71 - dew[1])
    assert float(second["liquid subcooling [K]"]) == pytest.approx(dew[1] - 41)
    assert float(first["dew T [°C]"]) == pytest.approx(dew[1])
    assert "TT101" in second["suction status"] and second["discharge status"] == "ok"
    assert [title for title in first if title.startswith("# source")] == ["# source"]


def test_points_of_humid_air(filled):
    (row,) = filled(
        "--point", "room=TT1,MT1", fluid="HumidAir", log="TT1 [C],MT1 [%],b\n24,50 %,1\n"
    )
    assert float(row["room W [g/kg]"]) == pytest.approx(9.34, abs=0.01)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--point", "PT101,TT101"], "suction=PT101,TT101"),
        (["--point", "a=PT101,TT101", "--point", "A=PT102,TT102"], "same name"),
        (["--point", "a=PT101,raw"], "has no unit"),
        (["--point", "a=PT101,TT999"], "point a"),
        (["--point", "a=PT101,PT102"], "no unit of temperature"),
        (["--point", "a=PT101,TT101", "--column", "raw=T [C]"], "no --point has it"),
    ],
)
def test_a_point_that_cannot_be_read_says_why(filled, options, cause):
    assert cause in filled(*options)


@pytest.mark.parametrize("superheat", ["5K", "5degC", "9F", "5"])
def test_superheat_is_a_difference_in_any_unit(superheat):
    shown = json.loads(
        run("props", "R407C", "P=5bar", f"superheat={superheat}", "--json", "--units", "ip").output
    )
    values = {key: entry["value"] for key, entry in shown["properties"].items()}
    assert values["superheat"] == pytest.approx(9) == values["T"] - values["T_dew"]
    assert values["glide"] == pytest.approx(values["T_dew"] - values["T_bubble"])
    assert "subcooling" not in values and "latent_heat" in values


def test_export_points_to_generate(tmp_path):
    assert "stdprops generate R32" in run("export", "R32", tmp_path / "r32.c").output
    assert not list(tmp_path.iterdir())
