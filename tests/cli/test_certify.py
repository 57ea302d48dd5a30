import json
import re
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

import stdprops
from stdprops.cli import main, progress
from stdprops.errors import StateError
from tests.fakes import Altered, Plugin


def run(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments)], catch_exceptions=False)


def test_the_default_certifies_all_fourteen():
    result = run("certify")
    assert (result.exit_code, result.stderr) == (0, "")
    assert (
        len(re.findall(r"conforms +A.1 +(\d+)/\1 +[01]\.\d\d in.*A.2 conforms", result.stdout))
        == 14
    )
    assert "is printed as 0.365313e-3, read as 0.3658313e-3" in result.stdout
    assert result.stdout.endswith("14 of 14 fluids conform to ISO 17584:2005 Annex A.1.\n")


def test_a_failure_exits_with_1_and_is_in_the_report(tmp_path):
    path = tmp_path / "report.json"
    fluids = ("--fluid", "r-134a", "--fluid", "NH3")
    result = run("certify", "--backend", "coolprop", *fluids, "--clause", "A.1", "--json", path)
    assert result.exit_code == 1
    assert re.search(r"R134a +conforms.*\n +R717 +fails", result.stdout)
    report = json.loads(path.read_text())
    assert (report["format"], report["standard"]) == (3, "ISO 17584:2005")
    assert (report["subject"]["name"], report["verdict"]) == ("CoolProp", "fails")
    states, first = report["fluids"][0]["states"], report["fluids"][0]["series"][0]
    assert (first["output"], states["T"][0], states["Dmolar"][0]) == ("P", 200.0, 0.1)
    assert (first["expected"][0], first["tolerance"][0]) == pytest.approx((166.2625, 1e-4))
    again = run("report", path)
    assert (again.exit_code, again.stdout) == (1, result.stdout)


def test_an_incomplete_result_exits_with_1_and_prints_messages_as_they_are(register):
    def refuse(request, values):
        raise StateError("[/bold] :smile: out of range")

    register(Plugin(Altered(refuse, only=["R22"])))
    fluids = ("--fluid", "R22", "--fluid", "R32")
    result = run("certify", "--backend", "Altered", *fluids, "--clause", "A.1")
    assert result.exit_code == 1
    assert re.search(r"R22 +incomplete +A.1 +0/36.*\n +R32 +unsupported", result.stdout)
    assert "[/bold] :smile: out of range" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--backend", "CoolPorp"], "nearest is 'CoolProp'"),
        (["--fluid", "R410"], "nearest is 'R410A'"),
        (["--fluid", "Water", "--clause", "A.1"], "Annex D has no values"),
        (["--fluid", ""], "unknown fluid"),
        (["--clause", "B"], "choose A.1"),
        (["--t-min", "250"], "a number and a unit"),
        (["--t-min", "60C", "--t-max", "300K"], "is above T_max"),
        (["--p-max", "10psiag"], "gauge"),
        (["--fluid", "R22", "--t-min", "900K"], "outside the standard's range"),
        (["--property", "viscosity"], "choose from p, rho"),
        (["--clause", "A.1", "--property", "rho"], "only A.2"),
        (["--claim", "no-such.toml"], "cannot read"),
        (["--table", "a.csv", "--backend", "CoolProp"], "only one of"),
        (["--sheet", "R22"], "go with --table"),
        (["--table", "a.csv", "--json", "./a.csv"], "overwritten"),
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


def test_flags_override_a_claim_file(tmp_path):
    claim, path = tmp_path / "claim.toml", tmp_path / "report.json"
    claim.write_text('format = 1\nfluids = ["R32"]\nT_min = "-40 F"\nT_max = "400 K"\n')
    flags = ("--t-max", "20C", "--property", "h", "--p-max", "30bar", "--clause", "a.2")
    assert run("certify", "--claim", claim, *flags, "--json", path).exit_code == 0
    assert json.loads(path.read_text())["claim"] == {
        "fluids": ["R32"],
        "properties": ["Hmass"],
        "T_min": 233.15,
        "T_max": 293.15,
        "p_min": None,
        "p_max": 3e6,
        "regions": None,
        "superheat_max": None,
        "subcooling_max": None,
        "product": "",
        "maker": "",
    }


def test_the_product_and_its_maker_head_the_report(tmp_path):
    claim, path, page = (tmp_path / name for name in ("claim.toml", "report.json", "report.html"))
    claim.write_text(
        'format = 2\nfluids = ["R32"]\nproduct = "Old"\nmaker = "Kälte & Co"\n', "utf-8"
    )
    flags = ("--claim", claim, "--clause", "A.1", "--product", "EEV <2>")
    assert run("certify", *flags, "--json", path).output.startswith("EEV <2>, by Kälte & Co\n")
    assert run("report", path, "--html", page).exit_code == 0
    text = page.read_text(encoding="utf-8")
    assert "<title>Conforms: EEV &lt;2&gt;, ISO" in text
    assert "What is declared for EEV &lt;2&gt;, by Kälte &amp; Co" in text


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_progress_bar_shows_only_on_a_terminal(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setenv("TERM", "xterm")
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: is_terminal)
    with progress.progress_bar("Certifying") as advance:
        advance(1, 2)
        time.sleep(0.2)
    assert ("50%" in capsys.readouterr().err) == is_terminal


def test_certifying_the_engine_imports_nothing_heavy():
    script = (
        "import sys, stdprops.cli, stdprops; stdprops.certify(fluids='R32');"
        "print({'CoolProp', 'pint', 'matplotlib', 'pytest'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_help_has_an_example():
    assert "stdprops certify --backend CoolProp" in run("certify", "--help").stdout


def test_the_package_runs_as_a_module():
    command = [sys.executable, "-m", "stdprops", "--version"]
    assert stdprops.__version__ in subprocess.check_output(command, text=True)
