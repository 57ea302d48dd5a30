"""The critical region, the round trips, and a comparison's stored forms."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from stdprops import PropsSI, compare
from stdprops.cli import main


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning", "ignore::stdprops.RangeWarning")
def test_a_planted_fault_in_one_inverse_and_one_near_the_critical_point_are_found():
    def faulty(output, name1, value1, name2, value2, fluid):
        value = PropsSI(output, name1, value1, name2, value2, fluid)
        if {name1[0], name2[0]} == {"P", "S"} and output == "T":
            return value + 0.5
        is_near = (name1, name2) == ("T", "P") and 351.3 < value1 < 353 and 5e6 < value2 < 8e6
        return value * (1.03 if is_near and output[:2] in ("C", "Cp") else 1)

    (found,) = compare("ISO17584", faulty, "R32").fluids
    lost = {(each.side, each.inputs) for each in found.round_trips if each.example}
    assert lost == {("second", ("P", "Smass"))}
    assert found.critical["Cpmass"].largest == pytest.approx(0.03)
    assert found.deviations["Cpmass"].largest == pytest.approx(0, abs=1e-9)


def test_a_stored_comparison_is_shown_again_with_its_maps(tmp_path):
    stored, page, again = (tmp_path / name for name in ("c.json", "c.html", "again.html"))
    first = run(
        "compare", "ISO17584", "LIBRARY", "--fluid", "R717", "--json", stored, "--html", page
    )
    assert run("report", stored, "--html", again).stdout == first.stdout
    assert page.read_bytes() == again.read_bytes() and b"data:image/png" in page.read_bytes()
    damaged = json.loads(stored.read_text())
    damaged["fluids"][0]["deviations"]["Dmass"]["typical"] = "much"
    stored.write_text(json.dumps(damaged))
    assert "damaged comparison" in run("report", stored).stderr


def test_each_release_s_comparison_opens(tmp_path):
    paths = list((Path(__file__).parents[1] / "released").rglob("comparison.json"))
    assert len(paths) == 2
    for path in paths:
        result = run("report", path, "--html", tmp_path / "old.html")
        assert result.exit_code == 0 and "vapour pressure" in result.stdout
