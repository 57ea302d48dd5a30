import dataclasses
import functools
import json
import math
import pickle
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stdprops import conformance
from stdprops._support.datafiles import DATA
from stdprops.backends.iso17584 import Iso17584Backend
from stdprops.backends.protocol import Evaluation, Status
from stdprops.conformance import Outcome, Verdict
from stdprops.errors import InputError, StateError, UnknownNameError, UnsupportedError
from stdprops.fluids.catalogue import Catalogue
from tests.fakes import Altered

certify = functools.partial(conformance.certify, clause="A.1")

# The last row of Table D.8 in SI units, each value with one unit of its last digit.
LAST_STATE = (("T", 440.0), ("Dmolar", 11200.0))
LAST_ROW = {
    "P": (68.57259e6, 10.0),
    "Hmolar": (45217.73, 0.01),
    "Smolar": (156.2666, 1e-4),
    "Cvmolar": (110.0553, 1e-4),
    "Cpmolar": (141.2536, 1e-4),
    "speed_of_sound": (634.8233, 1e-4),
}


def r134a(alter):
    return certify(Altered(alter), "R134a").fluids[0]


def with_value(output, value, row=-1):
    def alter(request, values):
        if output in values:
            values[output][row] = value

    return alter


def test_our_engine_conforms_for_all_fluids_with_no_offset():
    certificate = certify()
    assert certificate.conforms
    assert len(certificate.fluids) == 14
    assert sum(result.count(Outcome.PASSED) for result in certificate.fluids) == 528
    assert not any(result.offsets for result in certificate.fluids)
    errata = {result.fluid: len(result.errata) for result in certificate.fluids if result.errata}
    assert errata == {"R717": 1, "R123": 4, "R404A": 1}


def test_coolprop_conforms_for_r134a_but_not_for_ammonia():
    certificate = certify("CoolProp", ["R134a", "R717"])
    assert [result.verdict for result in certificate.fluids] == [Verdict.CONFORMS, Verdict.FAILS]
    assert not certificate


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("4.978830171", "4.978831171"), ("0.37701808", "0.37701888"), ("8.314471", "8.314462")],
)
def test_wrong_last_digits_in_one_coefficient_fail(tmp_path, right, wrong):
    folder = shutil.copytree(DATA / "iso17584", tmp_path / "iso17584")
    file = folder / "fluids" / "R134a.toml"
    text = file.read_text(encoding="utf-8")
    assert text.count(right) == 1
    file.write_text(text.replace(right, wrong), encoding="utf-8")
    results = certify(Iso17584Backend(Catalogue([folder])), ["R134a", "R32"]).fluids
    assert [result.verdict for result in results] == [Verdict.FAILS, Verdict.CONFORMS]


@pytest.mark.parametrize("output", LAST_ROW)
@pytest.mark.parametrize("units", [-1.01, -0.99, 0.99, 1.01])
def test_the_limit_is_one_unit_of_the_last_digit(output, units):
    value, unit = LAST_ROW[output]
    result = r134a(with_value(output, value + units * unit))
    failures = [(check.output, check.state) for check in result.failures]
    assert failures == ([(output, LAST_STATE)] if abs(units) > 1 else [])


@given(
    st.sampled_from(list(LAST_ROW)),
    st.integers(0, 5),
    st.sampled_from([math.nan, math.inf, -math.inf, 0.0, 1e308]),
)
def test_one_bad_value_anywhere_fails_and_is_the_worst(output, row, value):
    certificate = certify(Altered(with_value(output, value, row)), "R134a")
    (result,) = certificate.fluids
    assert certificate.verdict == Verdict.FAILS
    (failure,) = result.failures
    assert (failure.output, failure.state) == (output, result.worst.state)
    assert result.worst.output == output
    report = json.loads(certificate.to_json(), parse_constant=pytest.fail)
    assert report["fluids"][0]["counts"]["failed"] == 1


def shift(request, values):
    for output, offset in (("Hmolar", -15000.0), ("Smolar", 42.0)):
        if output in values:
            values[output] += offset


def test_another_reference_state_conforms_and_is_reported():
    for result in certify(Altered(shift)).fluids:
        assert result.verdict == Verdict.CONFORMS, result.failures
        assert result.offsets["Hmolar"] == pytest.approx(-15000, abs=0.01)
        assert result.offsets["Smolar"] == pytest.approx(42, abs=1e-4)


def test_an_offset_hides_no_error():
    def alter(request, values):
        shift(request, values)
        if "Hmolar" in values:
            values["Hmolar"][-1] += 0.03
        if "Cpmolar" in values:
            values["Cpmolar"] += 0.001

    assert [check.output for check in r134a(alter).failures] == ["Hmolar"] + ["Cpmolar"] * 6


def refuses_by_status(request, values):
    status = np.where(request.inputs["T"] > 400, Status.REFUSED, Status.OK).astype(np.int8)
    return Evaluation(values, status, explain=lambda index, output: StateError("too hot"))


def refuses_by_raising(request, values):
    if (request.inputs["T"] > 400).any():
        raise ValueError("too hot")


@pytest.mark.parametrize("alter", [refuses_by_status, refuses_by_raising])
def test_a_refused_state_is_incomplete(alter):
    result = r134a(alter)
    assert result.verdict == Verdict.INCOMPLETE
    assert (result.count(Outcome.PASSED), result.count(Outcome.REFUSED)) == (24, 12)
    assert "too hot" in result.checks[-1].reason


def test_unsupported_is_neither_failed_nor_passed():
    def alter(request, values):
        if "speed_of_sound" in values:
            raise UnsupportedError("no acoustics")

    certificate = certify(Altered(alter, only=["R134a"]), ["R134a", "R22"])
    partial, absent = certificate.fluids
    assert (partial.verdict, partial.count(Outcome.UNSUPPORTED)) == (Verdict.INCOMPLETE, 6)
    assert (absent.verdict, absent.worst) == (Verdict.UNSUPPORTED, None)
    assert certificate.verdict == Verdict.INCOMPLETE


@pytest.mark.parametrize(
    "alter",
    [
        lambda request, values: 1 / 0,
        lambda request, values: values,
        lambda request, values: Evaluation({}),
        lambda request, values: Evaluation({key: row[:1] for key, row in values.items()}),
        lambda request, values: Evaluation({key: row + 1j for key, row in values.items()}),
    ],
)
def test_a_crash_or_a_malformed_answer_fails(alter):
    assert len(r134a(alter).failures) == 36


def test_fluids_are_taken_as_users_spell_them():
    certificate = certify("iso17584", ["r-134a", "NH3", "R134a"])
    assert [result.fluid for result in certificate.fluids] == ["R134a", "R717"]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"fluids": "R134"}, UnknownNameError, "nearest is 'R134a'"),
        ({"fluids": []}, InputError, "no fluids"),
        ({"fluids": 717}, InputError, "named by text"),
        ({"clause": "A.3"}, InputError, "choose A.1"),
        ({"backend": Altered}, InputError, "expected a backend"),
        ({"backend": None}, InputError, "expected a backend"),
    ],
)
def test_bad_arguments_are_explained(arguments, error, words):
    with pytest.raises(error, match=words):
        certify(**arguments)


def test_a_certificate_is_frozen_and_pickles():
    certificate = certify(fluids="R123")
    assert pickle.loads(pickle.dumps(certificate)).to_json() == certificate.to_json()
    with pytest.raises(dataclasses.FrozenInstanceError):
        certificate.fluids = ()
