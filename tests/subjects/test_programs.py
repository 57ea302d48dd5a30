"""Commands and functions are judged without glue, and no breakdown of theirs becomes ours."""

import hashlib
import json
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from stdprops import FailedStatesWarning, PropsSI, UnknownNameError, compare
from stdprops.cli import main
from stdprops.conformance import Claim, Command, Function, Outcome, certify, load_report
from stdprops.conformance.reports.html import render_html
from stdprops.conformance.reports.remarks import remarks

CLAIM = Claim("R32", T_min=233.15, T_max=333.15)
# A fit of its own, so that the child imports nothing. FAULT runs at 0 °C.
FIT = """
import math, os, sys, time

def props(output, first, T, second, Q, fluid):
    if (output, first, second, fluid) != ("P", "T", "Q", "R32"):
        raise ValueError("not offered")
    if T == 273.15:
        FAULT
    t = 1 - T / 351.255
    total = -7.44573 * t + 1.67071 * t**1.5 - 1.86059 * t**2.5 - 2.9778 * t**5
    return 5.782e6 * math.exp(total * 351.255 / T)

if __name__ == "__main__":
    for line in sys.stdin:
        output, first, x, second, y, fluid = line.split()
        try:
            print(props(output, first, float(x), second, float(y), fluid), end="\\r\\n")
        except ValueError:
            print("none")
"""


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def script(fault="pass"):
    Path("fit.py").write_text(textwrap.dedent(FIT).replace("FAULT", fault))
    return [sys.executable, "-S", "fit.py"]


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.mark.parametrize("kind", ["command", "function"])
def test_a_program_is_judged_on_what_it_offers_and_its_file_is_recorded(kind):
    line = f'"{script()[0]}" -S fit.py' if kind == "command" else script() and "fit:props"
    options = ("--t-min", "-40C", "--t-max", "60C", "--json", "r.json")
    result = run("certify", f"--{kind}", line, "--fluid", "R32", *options)
    assert result.exit_code == 0, result.output
    assert "offered only by temperature" in result.output
    subject = load_report("r.json").subject
    assert subject.kind == kind
    assert subject.sha256 == hashlib.sha256(Path("fit.py").read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("os.abort()", "crashed with"),
        ("os._exit(0)", "ended without an answer"),
        ("1 / 0", "ZeroDivisionError"),
        ("time.sleep(60)", "no answer within the timeout of 0.5 s"),
        ("print('debug')", "more lines than it was sent"),
        ("while True: print(1)", "more lines than it was sent"),
        ("while True: print(end='1')", "a line without an end"),
        ("return 'error'", "expected a number, nan or none"),
        ("return '813100,5'", "decimal point"),
        ("return 'inf'", "expected a number"),
    ],
)
def test_a_breakdown_of_a_command_fails_and_names_the_state(fault, words):
    command = Command(script(fault), timeout=0.5 if "sleep" in fault else 30)
    claim = Claim("R32", "p", T_min=272.15, T_max=274.15)
    (result,) = certify(command, clause="A.2", claim=claim).fluids
    assert result.verdict == "fails"
    assert {dict(check.state)["T"] for check in result.failures} == {273.15}
    assert words in result.worst.reason


@pytest.mark.parametrize("fault", ["return 'nan'", "return 'none'"])
def test_declining_one_state_never_conforms(fault):
    assert certify(Command(script(fault)), claim=CLAIM).verdict == "incomplete"


@pytest.mark.parametrize("fault", ["os.abort()", "sys.exit(0)", "return math.nan", "return [1, 2]"])
def test_a_breakdown_of_a_named_function_fails_and_names_the_state(fault):
    script(f"print('debug'); {fault}")
    (result,) = certify(Function("fit.py:props"), claim=CLAIM).fluids
    assert (result.verdict, dict(result.worst.state)["T"]) == ("fails", 273.15)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--command", "no-such-program"), "there is no such program"),
        (("--command", "'unclosed"), "cannot read the command"),
        (("--library", "fit.py"), "cannot load the library"),
        (("--function", "fit"), "module:name"),
        (("--function", "fit:other"), "has no attribute 'other'"),
        (("--function", "fit:props", "--timeout", "0"), "a timeout is"),
        (("--function", "fit:props", "--backend", "PR"), "only one of"),
    ],
)
def test_what_cannot_be_started_is_bad_input(arguments, words):
    script()
    result = run("certify", *arguments)
    assert result.exit_code == 2
    assert words in result.output


def test_arrays_of_one_element_are_values():
    def like_pyromat(*call):
        return np.array([PropsSI(*call) * (1 + 1e-5)])

    certificate = certify(like_pyromat, claim=Claim("R32", "rho", T_min=270, T_max=280))
    assert certificate.conforms
    assert certificate.subject.description.startswith("a Python function")


def test_a_function_that_knows_only_the_short_keys_by_mass_is_judged_by_a1():
    def by_mass(output, first, x, second, y, fluid):
        if not {output, first, second} <= set("PTQDUHSOCA"):
            raise KeyError(output)
        return PropsSI(output, first, x, second, y, fluid)

    (result,) = certify(by_mass, "R134a", "A.1").fluids
    assert (result.verdict, result.total) == ("conforms", 36)


def test_a_librarys_own_exception_says_how_to_refuse_and_claims_nothing():
    class LibraryError(RuntimeError):
        pass

    def like_cantera(output, first, x, second, y, fluid):
        if (first, x) == ("T", 136.34):
            raise LibraryError("at the triple point")
        if output != "P":
            raise KeyError(output)
        return PropsSI(output, first, x, second, y, fluid)

    certificate = certify(like_cantera, clause="A.2", claim=Claim("R32", T_max=150))
    (result,) = certificate.fluids
    assert (result.verdict, result.claim.properties) == ("fails", ("P",))
    assert result.count(Outcome.FAILED) == 2
    assert "catch it and raise ValueError" in " ".join(remarks(result))
    assert "__main__" not in render_html(certificate)


def test_one_of_coolprops_backends_gets_coolprops_own_values():
    claim = Claim("R32", "rho", T_min=273.15, T_max=283.15, regions="saturated liquid")
    (result,) = certify("PR", clause="A.2", claim=claim).fluids
    assert result.verdict == "fails"
    assert result.checks[0].actual == PropsSI("D", "T", 273.15, "Q", 0, "PR::R32")
    with pytest.raises(UnknownNameError, match="backend"):
        certify("NO-SUCH")


def test_compare_takes_the_same_subjects():
    line = f'"{script()[0]}" -S fit.py'
    result = run("compare", "ISO17584", "--command", line, "--fluid", "R32", "--json", "c.json")
    assert result.exit_code == 0, result.output
    stored = json.loads(Path("c.json").read_text())
    assert stored["second"].keys() == {"name", "description", "version", "kind", "sha256"}
    assert 0 < stored["fluids"][0]["deviations"]["P"]["typical"] < 1e-3
    with pytest.warns(FailedStatesWarning, match="P T 273.15 Q 0 R32"):
        compare(Command(script("os.abort()")), "ISO17584", "R32")
    assert run("compare", "ISO17584").exit_code == 2
