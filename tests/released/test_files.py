"""Files that the release read or wrote open whole, and give the values that it gave."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import stdprops
from stdprops.cli import main
from stdprops.conformance import Outcome, load_report
from stdprops.conformance.tables import certify_table
from tests.released import reading

HERE = Path(__file__).parent
TRANSPORT = ("viscosity", "conductivity", "surface_tension", "Prandtl")
VALUES, REPORTS, PROPS, CYCLES = (
    reading.of_each_release(HERE, name) for name in ("values", "reports", "props", "cycles")
)
IN_OWN_PROCESS = {
    f"{title.partition(':')[0]}:{name}": values
    for title, section in VALUES.items()
    for name, values in section.items()
}
CERTIFICATES = [name for name, report in REPORTS.items() if "content" in report]
each_release = pytest.mark.parametrize("release", reading.RELEASES)


def report_path(name):
    release, _, stem = name.partition(":")
    return HERE / release / "reports" / f"{stem}.json"


def stored_report(name):
    return json.loads(report_path(name).read_text(encoding="utf-8"))


def differences(old, new, free=(), path=()):
    """Where `new` lacks something of `old`. Below a key in `free`, only fields and types count."""
    if isinstance(old, dict) and isinstance(new, dict):
        found = [f"{(*path, key)} is gone" for key in old if key not in new]
        pairs = [(key, old[key], new[key]) for key in old if key in new]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        found, pairs = [], zip(range(len(old)), old, new, strict=True)
    else:
        if set(path) & set(free):
            is_same = type(old) is type(new)
        elif isinstance(old, float) and isinstance(new, int | float):
            is_same = math.isclose(old, new, rel_tol=1e-8)
        else:
            is_same = old == new
        return [] if is_same else [f"{path}: {old!r} became {new!r}"]
    return found + [text for key, a, b in pairs for text in differences(a, b, free, (*path, key))]


def run(*arguments):
    return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


@pytest.fixture(scope="module")
def read_in_own_process():
    environment = os.environ | {"PYTHONPATH": str(Path(stdprops.__file__).parents[1])}
    found = {}
    for release in reading.RELEASES:
        command = [sys.executable, reading.__file__, HERE / release]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        found |= {f"{release}:{name}": each for name, each in json.loads(done.stdout).items()}
    return found


@pytest.mark.parametrize("name", IN_OWN_PROCESS)
def test_fluid_files_and_pickles_give_the_stored_values(read_in_own_process, name):
    found = read_in_own_process[name]
    assert "error" not in found, found["error"]
    assert differences(IN_OWN_PROCESS[name], found) == []


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_certificate_opens_whole_and_can_be_stored_again(name, tmp_path):
    certificate = load_report(report_path(name))
    certificate.write_json(tmp_path / "again.json")
    for each in (certificate, load_report(tmp_path / "again.json")):
        assert differences(REPORTS[name]["content"], reading.read_certificate(each)) == []


@pytest.mark.parametrize("name", CERTIFICATES)
def test_the_report_command_shows_a_certificate(name):
    result = run("report", report_path(name))
    assert result.exit_code == REPORTS[name]["exit"]
    for fluid in REPORTS[name]["content"]["fluids"]:
        assert fluid["heading"][0] in result.stdout


@each_release
def test_the_report_command_shows_every_group_of_a_source_report(release):
    name = f"{release}:source"
    result = run("report", report_path(name))
    assert result.exit_code == REPORTS[name]["exit"]
    rows = [line.split() for line in result.stdout.splitlines()]
    for group in stored_report(name)["groups"]:
        cells = {group["fluid"], group["output"], f"{group['passed']}/{group['total']}"}
        assert any(cells <= set(row) for row in rows)


@pytest.fixture
def write_again(tmp_path, monkeypatch):
    def write(name):
        monkeypatch.chdir(report_path(name).parents[1])
        path = tmp_path / "again.json"
        result = run(*REPORTS[name]["command"].split(), "--json", path)
        assert result.exit_code == REPORTS[name]["exit"], result.output
        return path

    return write


@each_release
@pytest.mark.parametrize("stem", ["backend_a2", "table"])
def test_a_claim_file_and_a_table_mean_the_same(release, stem, write_again):
    name = f"{release}:{stem}"
    old = REPORTS[name]["content"]
    new = reading.read_certificate(load_report(write_again(name)))
    assert differences(old["claim"], new["claim"]) == []
    for before, after in zip(old["fluids"], new["fluids"], strict=True):
        # The last of the heading counts the values, and a program may be asked more.
        kept = 4 if stem == "table" else 3
        assert before["heading"][:kept] == after["heading"][:kept]
        assert differences(before["claim"], after["claim"]) == []


@each_release
def test_a_comparison_keeps_its_fields_and_values(release, write_again):
    name = f"{release}:comparison"
    old, new = stored_report(name), json.loads(write_again(name).read_text())
    ammonia = old["fluids"][0]
    for key in TRANSPORT:
        ammonia["deviations"].pop(key, None)
    free = ("format", "created", "version", "description", "reason", "only_first", "only_second")
    assert differences(old, new, free) == []


@pytest.mark.parametrize("line", PROPS)
def test_props_prints_the_stored_json(line):
    result = run("props", *line.partition(":")[2].split(), "--json")
    assert result.exit_code == 0, result.output
    old, new = PROPS[line], json.loads(result.stdout)
    free = ["name", "source", "reason", *TRANSPORT, *(["backend"] if "Water" in line else [])]
    assert differences(old, new, free) == []
    for key, entry in old["properties"].items():
        assert new["properties"][key]["unit"] == entry["unit"]


@pytest.mark.parametrize("line", CYCLES)
def test_cycle_writes_the_stored_json(line, tmp_path):
    run("cycle", *line.partition(":")[2].split(), "--output", tmp_path / "cycle.json")
    new = json.loads((tmp_path / "cycle.json").read_text(encoding="utf-8"))
    # Format 2 only adds to format 1.
    assert differences(CYCLES[line] | {"format": 2}, new, ["source", "failures"]) == []


@pytest.mark.parametrize("path", sorted(HERE.glob("*/tables/*")), ids=lambda path: path.name)
def test_every_value_of_a_saved_table_passes(path):
    (result,) = certify_table(path).fluids
    assert result.count(Outcome.PASSED) == result.total > 100


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        ({"h": [1.000000001, None], "text": "other words", "added": 1}, False),
        ({"h": [1.0000001, None], "text": "words"}, True),
        ({"h": [1.0, 2.0], "text": "words"}, True),
        ({"h": [None, None], "text": "words"}, True),
        ({"h": [1.0], "text": "words"}, True),
        ({"h": [1.0, None], "text": None}, True),
        ({"h": [1.0, None]}, True),
    ],
)
def test_growth_of_a_file_passes_and_a_change_fails(new, is_broken):
    assert bool(differences({"h": [1.0, None], "text": "words"}, new, ["text"])) == is_broken
