"""Humid air and brines on the command line."""

import csv
import json

import numpy as np
import pytest
from click.testing import CliRunner

from stdprops import HAPropsSI, PropsSI, draw_diagram, humid_air
from stdprops.cli import main


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_a_state_is_at_one_atmosphere_unless_told():
    for more, p in (([], 101325), (["p=0.8bar"], 8e4), (["--atmosphere", "90kPa"], 9e4)):
        found = json.loads(run("props", "HumidAir", "T=24C", "rh=50%", "--json", *more).stdout)
        expected = HAPropsSI("W", "T", 297.15, "R", 0.5, "P", p)
        assert found["properties"]["W"]["value"] == pytest.approx(expected)
    assert "gr/lb" in run("props", "HumidAir", "T=75F", "Twb=62F", "--units", "ip").stdout
    assert "with fog" in run("props", "HumidAir", "T=20C", "W=20g/kg").stdout


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("T [°C],RH [%]\n24,50\n", []),
        ("AHU 3\n\nTime;Dry bulb (°F);Rel. Humidity (%);Dew Point (°F)\n1;75,2;50;55,3\n", []),
        ("Tdb\t%RH\n°C\t\n24\t50\n", []),
        ("TT1,MT1\n24,50\n", ["--column", "TT1=T [C]", "--column", "2=RH [%]"]),
        ("n,Temp C\n1,24\n", ["RH=50%"]),
    ],
)
def test_a_log(tmp_path, text, options):
    (log := tmp_path / "log.csv").write_text(text, encoding="utf-8")
    result = run("props", "HumidAir", "--table", log, tmp_path / "out.csv", *options)
    assert result.exit_code == 0, result.output
    lines = list(csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    column = next(line.index("h [kJ/kg]") for line in lines if "h [kJ/kg]" in line)
    expected = HAPropsSI("H", "T", 297.15, "R", 0.5, "P", 101325) / 1e3
    assert float(lines[-1][column]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "words"),
    [("T [°C],RH\n24,50\n", "RH [%]"), ("T [°C],Temp [°C],RH [%]\n24,25,50\n", "several columns")],
)
def test_a_doubtful_log_is_a_question(tmp_path, text, words):
    (log := tmp_path / "log.csv").write_text(text, encoding="utf-8")
    result = run("props", "HumidAir", "--table", log, tmp_path / "out.csv")
    assert result.exit_code == 2 and words in result.output


@pytest.mark.parametrize("kind", ["psychrometric", "hx"])
def test_a_chart_is_written(tmp_path, kind):
    options = "--kind", kind, "--pressure", "80kPa", "--point", "$dryer$: T=90C, Tdp=40C"
    assert run("diagram", "HumidAir", tmp_path / "air.svg", *options).exit_code == 0
    assert "$dryer$" in (tmp_path / "air.svg").read_text("utf-8")


def test_the_lines_of_a_chart_have_their_values():
    from matplotlib.figure import Figure

    points = {"room": humid_air(T=297.15, R=0.5, P=9e4)}
    ax = draw_diagram("HumidAir", ax=Figure().add_subplot(), points=points)
    lines = {line.get_gid(): line.get_xydata().T for line in ax.lines}
    for name, key, value in (("Hda=50", "H", 5e4), ("Twb=15", "B", 288.15), ("points", "R", 0.5)):
        t, W = lines[name]
        np.testing.assert_allclose(humid_air(T=t + 273.15, W=W / 1e3, P=9e4)[key], value)


def test_a_brine_says_its_basis_and_starts_at_its_freezing_point():
    assert "MEG[30wt%]" in run("props", "INCOMP::MEG-30%", "T=0C", "P=2bar").stdout
    assert "10 to 60 % by volume" in run("fluids", "AEG", "--backend", "INCOMP").stdout
    first = next(csv.DictReader(run("table", "INCOMP::APG-30%", "--csv").stdout.splitlines()))
    assert (first["fluid"], first["note"]) == ("APG[30vol%]", "freezing point")
    assert float(first["T [°C]"]) + 273.15 == pytest.approx(PropsSI("T_freeze", "INCOMP::APG-30%"))
