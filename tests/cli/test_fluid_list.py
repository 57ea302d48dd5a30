import pytest
from click.testing import CliRunner

from stdprops import PropsSI, RangeError, plugins
from stdprops.backends.handbook.backend import HandbookBackend
from stdprops.cli import main


@pytest.mark.parametrize("name", ["ISO17584", "GOST", "LIBRARY", "BOYCHUK", "HANDBOOK"])
def test_every_fluid_is_described(name):
    lines = CliRunner().invoke(main, ["fluids", "--backend", name, "--details"]).output.splitlines()
    for label in ("source", "range", "aliases", "viscosity", "conductivity"):
        count = sum(line.startswith(f"    {label} ") for line in lines)
        assert count == len(plugins.get_backend(name).fluids())


def test_the_listed_range_is_the_enforced_one():
    assert "viscosity 232 to 423 K" in plugins.get_backend("BOYCHUK").describe("R32")["range"]
    assert PropsSI("V", "T", 423, "P", 1e5, "BOYCHUK::R32") > 0
    with pytest.raises(RangeError):
        PropsSI("V", "T", 423.1, "P", 1e5, "BOYCHUK::R32")


def test_a_faulty_description_hides_no_other_backend(monkeypatch):
    class Faulty(HandbookBackend):
        def describe(self, fluid):
            raise KeyError(fluid)

    monkeypatch.setattr(plugins, "backends", lambda: [Faulty(), HandbookBackend()])
    run = CliRunner().invoke(main, ["fluids"])
    assert run.exit_code == 2
    assert "cannot be listed: KeyError" in run.output and "ammonia" in run.output


def test_a_long_list_has_one_short_line_a_fluid():
    lines = CliRunner().invoke(main, ["fluids", "--backend", "LIBRARY"]).output.strip().splitlines()
    end = next(number for number, line in enumerate(lines) if line.startswith("  Blends"))
    blends = "".join(lines[end:]).partition(":")[2].replace(",", " ").split()
    listed = [*(line.split()[0] for line in lines[2:end]), *blends]
    assert listed == plugins.get_backend("LIBRARY").fluids() and "R454B" in blends
    assert max(map(len, lines)) <= 100


@pytest.mark.parametrize("search", ["R-290", "hc 290", "74-98-6", "C3H8", "54 (2009) 3141"])
def test_a_search_gives_the_details_of_its_few_fluids(search):
    output = CliRunner().invoke(main, ["fluids", search]).output
    assert "  n-Propane\n" in output and "85.525 to 650 K" in output and "Water" not in output


def test_a_search_without_a_match_says_so():
    run = CliRunner().invoke(main, ["fluids", "unobtainium"])
    assert run.exit_code == 2 and "no fluid has 'unobtainium'" in run.output
