import json
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

import stdprops
from stdprops.cli import main
from stdprops.errors import StateError
from tests.fakes import Altered, Plugin


def run(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments)], catch_exceptions=False)


def test_the_default_certifies_all_fourteen():
    result = run("certify")
    assert (result.exit_code, result.stderr) == (0, "")
    assert len(re.findall(r"R\w+ +conforms +(\d+)/\1 +[01]\.\d\d in", result.stdout)) == 14
    assert "is printed as 0.365313e-3, read as 0.3658313e-3" in result.stdout
    assert result.stdout.endswith("14 of 14 fluids conform to ISO 17584:2005 Annex A.1.\n")


def test_a_failure_exits_with_1_and_is_in_the_report(tmp_path):
    path = tmp_path / "report.json"
    fluids = ("--fluid", "r-134a", "--fluid", "NH3")
    result = run("certify", "--backend", "coolprop", *fluids, "--clause", "A.1", "--json", path)
    assert result.exit_code == 1
    assert re.search(r"R134a +conforms.*\n +R717 +fails", result.stdout)
    report = json.loads(path.read_text())
    assert (report["format"], report["standard"]) == (1, "ISO 17584:2005")
    assert (report["subject"]["name"], report["verdict"]) == ("CoolProp", "fails")
    first = report["fluids"][0]["checks"][0]
    assert (first["output"], first["state"]) == ("P", {"T": 200.0, "Dmolar": 0.1})
    assert (first["expected"], first["tolerance"]) == pytest.approx((166.2625, 1e-4))


def test_an_incomplete_result_exits_with_1_and_prints_messages_as_they_are(register):
    def refuse(request, values):
        raise StateError("[/bold] :smile: out of range")

    register(Plugin(Altered(refuse, only=["R22"])))
    result = run("certify", "--backend", "Altered", "--fluid", "R22", "--fluid", "R32")
    assert result.exit_code == 1
    assert re.search(r"R22 +incomplete +0/36.*\n +R32 +unsupported", result.stdout)
    assert "[/bold] :smile: out of range" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--backend", "CoolPorp"], "nearest is 'CoolProp'"),
        (["--fluid", "R410"], "nearest is 'R410A'"),
        (["--fluid", "Water"], "covers R744"),
        (["--fluid", ""], "unknown fluid"),
        (["--clause", "B"], "choose A.1"),
        (["--fluids", "R22"], "--fluid"),
        (["--json", "."], "directory"),
        (["--fluid", "R22", "--json", "no/such/folder.json"], "cannot write"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, words):
    result = run("certify", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    (line,) = result.stderr.splitlines()
    assert words in line


def test_help_has_an_example():
    assert "stdprops certify --backend CoolProp" in run("certify", "--help").stdout


def test_the_package_runs_as_a_module():
    command = [sys.executable, "-m", "stdprops", "--version"]
    assert stdprops.__version__ in subprocess.check_output(command, text=True)
