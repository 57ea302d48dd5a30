import json
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from stdprops import PropsSI
from stdprops.conformance import Certificate, Outcome, Verdict, certify, load_report
from stdprops.conformance.clauses.values import judge_values
from stdprops.conformance.encoding import SCHEMA
from stdprops.conformance.reports.remarks import conclusion
from stdprops.conformance.results import Gap
from stdprops.conformance.series import STORED_VALUES, States
from stdprops.errors import InputError
from stdprops.subjects.identity import Subject

# CoolProp 8.1.0, the vapour pressure of R410A from 195 to 210 K. Never regenerate it.
STORED = Path(__file__).with_name("report_format_1.json")
VALIDATOR = jsonschema.Draft202012Validator(json.loads(SCHEMA.read_text()))


def holds(newer, older):
    """Whether `newer` has all that `older` has, and only adds keys."""
    if isinstance(older, dict):
        return all(holds(newer[key], value) for key, value in older.items())
    if isinstance(older, list):
        return len(newer) == len(older) and all(map(holds, newer, older))
    return newer == older


def test_a_stored_report_of_format_1_loads():
    VALIDATOR.validate(json.loads(STORED.read_text()))
    certificate = load_report(STORED)
    assert (certificate.subject.name, certificate.claim.T_max) == ("CoolProp", 210.0)
    assert certificate.fluids[0].count(Outcome.REFUSED) == 4
    assert certificate.fluids[0].other.clause == "A.1"
    written = json.loads(certificate.to_json())
    assert (written["format"], written["columns"]) == (3, {})
    assert holds(written | {"format": 1}, json.loads(STORED.read_text()))


def test_a_report_fits_the_schema_and_loses_nothing(tmp_path):
    VALIDATOR.check_schema(VALIDATOR.schema)
    certificate = certify(fluids="R507A")
    certificate.write_json(tmp_path / "report.json")
    report = json.loads(certificate.to_json())
    VALIDATOR.validate(report)
    assert not VALIDATOR.is_valid(report | {"verdict": "fine"})
    (loaded,), (result,) = load_report(tmp_path / "report.json").fluids, certificate.fluids
    assert list(loaded.checks) == list(result.checks)
    assert list(loaded.other.checks) == list(result.other.checks)
    assert len(loaded.other.errata) >= 16


def test_a_large_report_keeps_every_failure_and_thins_the_rest(tmp_path):
    T = np.linspace(300, 400, 30_000)
    density = PropsSI("D", "T", T, "P", 1e5, "R32")
    density[::5] *= 1.01
    states = States.given(T=T, P=1e5, row=np.arange(len(T)) + 2)
    result = replace(judge_values("R32", states, {"Dmass": density}), gaps=(Gap("a gap", 1, 7),))
    subject = Subject("big.csv", "a table", "", "table", "0" * 64)
    Certificate.issue(subject, [result]).write_json(tmp_path / "report.json")
    certificate = load_report(tmp_path / "report.json")
    (loaded,) = certificate.fluids
    assert (certificate.subject, loaded.gaps) == (subject, result.gaps)
    assert [check.row for check in loaded.failures] == list(range(2, 30_002, 5))
    assert (loaded.count(Outcome.PASSED), loaded.verdict) == (24_000, Verdict.FAILS)
    assert len(loaded.checks) <= 6000 + STORED_VALUES


def test_another_standards_tables_declare_no_conformance():
    certificate = replace(load_report(STORED), iso_conformance=False)
    assert conclusion(certificate).endswith("This is not ISO conformance.")


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ('"format": 1', '"format": 4', "has format 4"),
        ("stdprops certificate", "other", "not a report"),
        ('"fluids": [\n', '"fluids": [[\n', "not JSON"),
        ('"basis"', '"base"', "'basis' is missing"),
        ('"verdict": "incomplete"', '"verdict": "conforms"', "verdict"),
        ('"at": [0,', '"at": [999,', "refers to nothing"),
        ('"at": [0,', '"at": [', "elements"),
        ('"name": "CoolProp"', '"name": 1', "in place of a str"),
        ('"offset": 0.0', '"offset": 1e9', "out of tolerance"),
    ],
)
def test_a_damaged_report_is_explained(tmp_path, right, wrong, words):
    assert right in STORED.read_text()
    (tmp_path / "report.json").write_text(STORED.read_text().replace(right, wrong))
    with pytest.raises(InputError, match=words):
        load_report(tmp_path / "report.json")
