import csv
import json

import openpyxl
import pytest
from click.testing import CliRunner

from stdprops.cli import main


def test_files_hold_the_same_cycle_and_a_fluid_that_fails_loses_no_other(tmp_path):
    line = "cycle R134a R744 --evaporating 0C --condensing 40C --capacity 1TR --units ip --gauge"
    outputs = [f"--output={tmp_path / name}" for name in ("a.json", "a.csv", "a.xlsx")]
    result = CliRunner().invoke(main, [*line.split(), *outputs], catch_exceptions=False)
    assert result.exit_code == 1
    assert "R744 is left out" in result.stdout
    assert "101.325 kPa" in result.stdout
    document = json.loads((tmp_path / "a.json").read_text())
    assert (document["format"], list(document["failures"])) == (2, ["R744"])
    # From the saturation table of ISO 17584:2005, at 0 °C and 40 °C.
    flow = 3516.85 / (398.60e3 - 256.41e3)
    assert document["fluids"][0]["mass_flow"] == pytest.approx(flow, rel=1e-4)
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        printed = list(csv.reader(file))
    for rows in (printed, openpyxl.load_workbook(tmp_path / "a.xlsx").active.values):
        found = {(label, unit): value for label, unit, value in rows}
        for place, expected in {
            ("Low pressure", "psig"): (292.80 - 101.325) / 6.894757,
            ("Cooling capacity", "Btu/h"): 12000,
            ("Mass flow", "lb/h"): flow * 7936.64,
            ("Swept volume", "ft3/min"): flow / 14.428 * 2118.88,
        }.items():
            assert float(found[place]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.filterwarnings("always")
def test_a_warning_is_shown_once():
    line = "cycle R438A --evaporating -7C --condensing 45C --saturation mean --reference ASHRAE"
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.stderr.count("no published parameters") == 1


def test_a_wet_discharge_is_pointed_out():
    # Isobutane's dew line leans over, so an isentrope from it runs into the dome.
    line = "cycle R600a R717 --evaporating -25C --condensing 55C --efficiency 99%"
    said = CliRunner().invoke(main, line.split(), catch_exceptions=False).stdout
    assert "isentropic efficiency 0.99" in said
    assert "R600a leaves the compressor wet" in said and "R717 leaves" not in said


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ("R744 --condensing 25C --outlet 26C", "R744 does not condense: the outlet, at 26 °C"),
        # ISO 17584:2005 has R407C's glide at about 5 K there.
        ("R407C --condensing 40C --outlet 38C", "R407C condenses only in part"),
        ("R407C --condensing 40C --outlet 33C", ""),
        ("R744 --condensing 25C --outlet 24C", ""),
        ("R744 --condensing 90bar --outlet 35C", ""),
        ("R744 --condensing best --outlet 20C", ""),
    ],
)
def test_an_outlet_above_the_bubble_point_is_warned_of(options, warning):
    result = CliRunner().invoke(main, f"cycle --evaporating -10C {options}".split())
    assert result.exit_code == 0
    assert warning in result.stderr if warning else not result.stderr


def capacity_of(text, path):
    line = f"cycle R134a --evaporating 0C --condensing 40C --output {path}"
    result = CliRunner().invoke(main, [*line.split(), "--capacity", text])
    return (
        None if result.exit_code else json.loads(path.read_text())["fluids"][0]["cooling_capacity"]
    )


@pytest.mark.parametrize(
    "text",
    [
        *("36000BTU/hr", "36,000 Btu per hour", "36000 BTUH", "36000btu", "36MBH", "36 kBtu/h"),
        *("3tons", "3 ton", "3RT", "3 tons of refrigeration", "10550.6 watts", "9071.85kcal/h"),
    ],
)
def test_the_usual_spellings_of_a_capacity(text, tmp_path):
    # NIST SP 811: a ton of refrigeration is 3516.853 W.
    assert capacity_of(text, tmp_path / "a.json") == pytest.approx(3 * 3516.853, rel=1e-5)


@pytest.mark.parametrize("text", ["3,500kW", "36MBtu/h", "10mW", "10kWh", "3 tonnes", "3hp"])
def test_a_doubtful_capacity_is_refused(text, tmp_path):
    assert capacity_of(text, tmp_path / "a.json") is None
