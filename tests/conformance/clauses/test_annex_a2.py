import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stdprops import PropsSI, set_reference_state
from stdprops.backends.protocol import Evaluation, Status
from stdprops.conformance import Claim, Outcome, Verdict, assert_conforms, certify
from stdprops.conformance.clauses.grid import grid
from stdprops.conformance.clauses.values import judge_values
from stdprops.conformance.reports.remarks import remarks
from stdprops.conformance.series import Region, States
from stdprops.errors import UnsupportedError
from stdprops.plugins import Request, get_backend
from stdprops.quantities import JOULE_THOMSON
from tests.fakes import Altered, Plugin

RELATIVE = {"P": 0.002, "Dmass": 0.002} | dict.fromkeys(
    ("Cvmass", "Cpmass", "speed_of_sound", JOULE_THOMSON), 0.01
)
TABLE_A1_R22 = {"Umass": 420.0, "Hmass": 470.0, "Smass": 2.0}
SATURATED = Claim("R22", T_min=243.15, T_max=313.15, regions="saturated")


def r22(alter, claim=None):
    return certify(Altered(alter), "R22", "A.2", claim=claim).fluids[0]


def temperature(request):
    return get_backend("ISO17584").evaluate(Request("R22", ("T",), request.inputs)).values["T"]


def failed(result):
    return {series.output for series in result.series if series.count(Outcome.FAILED)}


def adding(**amounts):
    def alter(request, values):
        for key in values.keys() & amounts.keys():
            values[key] += amounts[key]
        if "Dmass" in values:
            values["Dmass"] *= 1.001

    return alter


@pytest.mark.parametrize("output", [*RELATIVE, *TABLE_A1_R22])
@pytest.mark.parametrize("share", [-1.25, -1.01, -0.99, 0.75, 0.99, 1.01, 1.25])
def test_every_tolerance_from_both_sides(output, share):
    def alter(request, values):
        if output in values and output in RELATIVE:
            values[output] *= 1 + share * RELATIVE[output]
        elif output in values:
            values[output] += share * TABLE_A1_R22[output] * (temperature(request) > 300)

    result = r22(alter)
    assert failed(result) == ({output} if abs(share) > 1 else set())
    assert result.verdict == (Verdict.FAILS if abs(share) > 1 else Verdict.CONFORMS)
    assert result.worst.ratio == pytest.approx(abs(share))


def test_the_engine_meets_the_printed_tables():
    certificate = certify(clause="A.2")
    assert certificate.conforms
    assert all("printed tables" in result.basis for result in certificate.fluids)
    # 1,240 printed states, each with a vapour pressure or temperature and eight other values.
    assert sum(result.total for result in certificate.fluids) == 1240 * 9


def test_the_engine_is_never_its_own_reference_under_any_name(register):
    register(Plugin(Altered(name="Alias")))
    for subject in ("Alias", PropsSI, lambda *call: PropsSI(*call)):
        (result,) = certify(subject, clause="A.2", claim=SATURATED).fluids
        assert "printed tables" in result.basis
        assert result.verdict == Verdict.CONFORMS
        assert 0.01 < result.worst.ratio <= 1


def test_coolprop_fails_for_ammonia_and_plain_r410a():
    results = certify("CoolProp", ["R717", "R410A"], "A.2", claim=Claim(properties="rho")).fluids
    assert [result.verdict for result in results] == [Verdict.FAILS] * 2


def test_either_clause_will_do_and_is_named():
    def alter(request, values):
        for key in values.keys() - {"T"}:
            values[key] *= 1.0001

    (result,) = certify(Altered(alter), "R22").fluids
    assert (result.clause, result.verdict) == ("A.2", Verdict.CONFORMS)
    assert (result.other.clause, result.other.verdict) == ("A.1", Verdict.FAILS)


def test_one_offset_serves_u_and_h_and_is_reported():
    result = r22(adding(Hmass=-45e3, Umass=-45e3, Smass=300.0))
    assert result.verdict == Verdict.CONFORMS
    assert result.offsets == pytest.approx({"Hmass": -45e3, "Umass": -45e3, "Smass": 300})
    assert "in h and u, read at 273.15 K, saturated liquid" in result.notes[0]
    assert failed(r22(adding(Hmass=-45e3, Umass=-44e3))) == {"Umass"}
    assert r22(adding(Hmass=-45e3)).verdict == Verdict.FAILS


def test_an_offset_is_not_fitted():
    def alter(request, values):
        # An offset halfway between the two levels would hide this step.
        if "Smass" in values:
            values["Smass"] += 300 + 3.0 * (temperature(request) > 280)

    result = r22(alter)
    assert failed(result) == {"Smass"}
    assert result.offsets == pytest.approx({"Smass": 300})


def test_a_lone_value_cannot_be_its_own_offset():
    result = judge_values("R22", States.given(T=273.15, Q=0), {"Hmass": np.array([5e3])})
    assert result.verdict == Verdict.FAILS


def test_the_users_reference_state_does_not_move_the_standard():
    set_reference_state("ISO17584::R22", "ASHRAE")
    try:
        iir = judge_values("R22", States.given(T=273.15, Q=0), {"Hmass": np.array([200e3])})
        (engine,) = certify(fluids="R22", clause="A.2").fluids
    finally:
        set_reference_state("ISO17584::R22", "DEF")
    assert iir.worst.ratio < 0.01
    assert engine.verdict == Verdict.CONFORMS
    assert "printed tables" in engine.basis
    # Table 13 has 154.89 kJ/kg for the liquid at -40 °C.
    assert engine.offsets["Hmass"] == pytest.approx(-154.89e3, abs=20)


def test_a_refusal_counts_only_inside_the_claim():
    def alter(request, values):
        hot = request.inputs.get("T", np.zeros(request.size)) > 400
        return Evaluation(values, np.where(hot, Status.REFUSED, Status.OK).astype(np.int8))

    assert r22(alter).verdict == Verdict.INCOMPLETE
    assert r22(alter, Claim(T_max=400)).verdict == Verdict.CONFORMS
    assert "a lower --t-max" in " ".join(remarks(r22(alter, Claim(T_min=390, T_max=400.001))))
    assert "--t-max" not in " ".join(remarks(r22(alter, Claim(T_min=390, T_max=410))))


def test_a_property_that_is_not_offered_counts_only_if_claimed():
    def alter(request, values):
        if "Cvmass" in values:
            raise UnsupportedError("no cv")

    result = r22(alter)
    assert result.verdict == Verdict.CONFORMS
    assert "Cvmass" not in result.claim.properties
    assert "not offered, so not claimed: cv" in result.notes
    assert r22(alter, Claim(properties=["cv", "cp"])).verdict == Verdict.INCOMPLETE


def test_vapour_pressure_claimed_without_saturated_states_is_incomplete():
    claim = Claim(properties=["p", "rho"], regions="superheated")
    assert r22(adding(), claim).verdict == Verdict.INCOMPLETE


def test_a_small_joule_thomson_coefficient_still_fails_and_is_explained():
    result = r22(adding(**{JOULE_THOMSON: 1e-10}))
    assert failed(result) == {JOULE_THOMSON}
    count = len(result.failures)
    assert result.notes[0].startswith(f"{count} of {count} failures lie where the Joule-Thomson")


def antoine(output, first_key, T, second_key, Q, fluid):
    """Through the rows of Table 13 at -10, 0 and 10 °C. It takes no arrays."""
    if (output, first_key, second_key, fluid) != ("P", "T", "Q", "R22"):
        raise ValueError("only the vapour pressure of R22")
    fit = np.polyfit(1 / np.array([263.15, 273.15, 283.15]), np.log([0.3548, 0.4980, 0.6809]), 2)
    return 1e6 * math.exp(np.polyval(fit, 1 / T))


def test_a_scalar_curve_fit_conforms_only_near_its_data():
    certificate = assert_conforms(antoine, claim=Claim(T_min=258.15, T_max=288.15))
    (result,) = certificate.fluids
    assert (result.fluid, result.clause, result.claim.properties) == ("R22", "A.2", ("P",))
    assert certificate.subject.kind == "function"
    with pytest.raises(AssertionError, match=r"Does not conform.*\nR22: \d+ failed \(p \d+\)"):
        assert_conforms(antoine, "R22")


@pytest.mark.parametrize("answer", [lambda: math.nan, lambda: 1 / 0, lambda: "text", list])
def test_a_function_without_numbers_never_conforms(answer):
    assert not certify(lambda *call: answer(), claim=SATURATED)


def test_the_default_grid_has_every_region():
    assert set(grid("R407C").region) == set(Region) - {Region.TWO_PHASE, Region.UNKNOWN}


@given(st.sampled_from(["R744", "R407C"]), st.floats(220, 330), st.floats(0, 100))
def test_the_grid_spans_the_claim_in_steps_of_at_most_5_k(fluid, low, width):
    states = grid(fluid, Claim(T_min=low, T_max=low + width, p_min=1e4, p_max=5e6))
    T = np.unique(states.T)
    assert (T[0], T[-1], states.P.min(), states.P.max()) == (low, low + width, 1e4, 5e6)
    assert (np.diff(T) <= 5 + 1e-5).all()


def test_rounding_is_noted_and_states_outside_the_standard_are_counted():
    states = States.given(T=[273.15, 283.15, 50.0], Q=0)
    result = judge_values("R22", states, {"P": np.array([0.5e6, 0.6e6, 1])}, rounding={"P": 5e4})
    assert [check.within_rounding for check in result.failures] == [True, False]
    assert result.count(Outcome.OUTSIDE) == 1
    assert result.notes[0].startswith("1 of 2 failures are no larger than")
