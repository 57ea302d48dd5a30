"""Faults of 1.5 tolerances at seeded places never pass, and right programs of six digits do."""

import numpy as np
import pytest

import stdprops
from stdprops import PropsSI
from stdprops.conformance import Claim, Outcome, certify
from stdprops.conformance.clauses.annex_a2 import tolerance
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.reports.html import render_html
from stdprops.conformance.reports.remarks import remarks
from stdprops.conformance.tables.points import points_table
from stdprops.plugins import Evaluation, Request, get_backend

ENGINE = get_backend("ISO17584")
SIZE = 1.5
SEEDS = range(6)
PROPERTIES = ("P", "Dmass", "Umass", "Hmass", "Smass", "Cvmass", "Cpmass", "speed_of_sound")


def exact(fluid, output, inputs):
    return ENGINE.evaluate(Request(fluid, (output,), inputs)).values[output]


def six_digits(values):
    with np.errstate(all="ignore"):
        unit = 10.0 ** (np.floor(np.log10(np.abs(values))) - 5)
        return np.where(values == 0, 0.0, np.round(values / unit) * unit)


class Program:
    """The engine to six digits, after `fault(fluid, output, inputs, values)` has had its way."""

    name, description, version = "Program", "A program under test", "1"

    def __init__(self, fault=lambda *arguments: arguments[-1]):
        self.fault, self.asked = fault, []

    def fluids(self):
        return standard_fluids()

    def resolve(self, fluid):
        return fluid

    def evaluate(self, request):
        (output,), inputs = request.outputs, request.inputs
        self.asked.append((output, {key: row.tolist() for key, row in inputs.items()}))
        values = self.fault(request.fluid, output, inputs, exact(request.fluid, output, inputs))
        return Evaluation({output: six_digits(values)})


def in_tolerances(wanted, shape, where=lambda fluid, inputs: True):
    """A fault in one output of `shape(T, p)` tolerances."""

    def fault(fluid, output, inputs, values):
        if output != wanted:
            return values
        size = shape(exact(fluid, "T", inputs), exact(fluid, "P", inputs)) * where(fluid, inputs)
        if output != "T":
            return values + size * tolerance(fluid, output, values)
        return exact(fluid, "T", inputs | {"P": inputs["P"] * (1 + 0.002 * size)})

    return fault


def bump(centre, width=1.0):
    return lambda T, P: SIZE * np.maximum(1 - np.abs(T - centre) / (width / 2), 0)


def judged(fault, fluid, properties="p", **claimed):
    claim = Claim(fluid, properties, **{"T_min": 233.15, "T_max": 293.15} | claimed)
    return certify(Program(fault), claim=claim, clause="A.2").fluids[0]


def drawn(seed):
    random = np.random.default_rng(seed)
    return random, str(random.choice(standard_fluids())), random.uniform(234, 292)


@pytest.mark.parametrize("fluid", standard_fluids())
def test_a_right_program_of_six_digits_conforms_over_the_whole_range(fluid):
    (result,) = certify(Program(), fluid, "A.2").fluids
    assert result.verdict == "conforms"
    assert result.basis == "the equations of Clause 5"
    assert result.worst.ratio < 0.1  # 0.5 mK is 0.06 of the tolerance of the coldest R12 and R22


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("way", ["T", "P"])
@pytest.mark.parametrize("Q", [0, 1])
def test_a_bump_on_one_saturation_line_and_one_way_is_found(seed, way, Q):
    random, fluid, centre = drawn([seed, Q, ord(way)])
    key = str(random.choice(PROPERTIES))
    output = "T" if (key, way) == ("P", "P") else key

    def where(fluid, inputs):
        return (inputs["Q"] == Q) if inputs.keys() == {way, "Q"} else 0.0

    result = judged(in_tolerances(output, bump(centre), where), fluid, key, regions="saturated")
    assert result.verdict == "fails"
    assert result.worst.ratio == pytest.approx(SIZE, abs=0.06)
    assert dict(result.worst.state).keys() == {way, "Q"}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("phase", ["liquid", "vapour"])
def test_a_bump_in_one_single_phase_region_is_found_in_the_default_claim(seed, phase):
    random, fluid, centre = drawn([seed, len(phase)])
    key = str(random.choice(PROPERTIES[1:]))

    def where(fluid, inputs):
        is_liquid = exact(fluid, "Dmass", inputs) > 300
        return ("Q" not in inputs) * (is_liquid == (phase == "liquid"))

    fault = in_tolerances(key, bump(centre), where)
    result = judged(fault, fluid, key, T_min=None, T_max=None)
    assert result.verdict == "fails"
    assert dict(result.worst.state)["T"] == pytest.approx(centre, abs=0.17)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_fault_between_the_isobars_is_found(seed):
    random, fluid, _ = drawn(seed)
    centre = random.uniform(5.5e6, 9e6)
    fault = in_tolerances("Dmass", lambda T, P: bump(np.log(centre), 0.1)(np.log(P), T))
    result = judged(fault, fluid, "rho", p_max=2e7)
    assert result.verdict == "fails"
    assert dict(result.worst.state)["P"] == pytest.approx(centre, rel=0.02)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_bump_is_found_beside_errors_that_are_within_the_tolerance(seed):
    _, fluid, centre = drawn(seed)

    def shape(T, P):
        return np.maximum(bump(centre)(T, P), 0.9 * np.sin(T))

    assert judged(in_tolerances("P", shape), fluid).verdict == "fails"
    assert judged(in_tolerances("P", lambda T, P: 0.9 * np.sin(T)), fluid).verdict == "conforms"


def from_table(step, between):
    """The vapour pressure from a table of `step` K that starts at 0 °C."""

    def fault(fluid, output, inputs, values):
        if output != "P" or "Q" not in inputs:
            return values
        rows, share = np.divmod(np.round((inputs["T"] - 273.15) / step, 9), 1)
        low, high = (exact(fluid, "P", inputs | {"T": 273.15 + step * (rows + k)}) for k in (0, 1))
        return between(low, high, share)

    return fault


def staircase(low, high, share):
    return low


def linear(low, high, share):
    return low + share * (high - low)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("between", "order"), [(staircase, 1), (linear, 2)])
def test_steps_and_coarse_interpolation_fail_and_fine_ones_pass(seed, between, order):
    fluid = drawn(seed)[1]
    inputs = {"T": np.linspace(233.15, 293.15, 20001), "Q": np.zeros(20001)}
    true, step = exact(fluid, "P", inputs), 1.0
    for _ in range(3):
        error = np.abs(from_table(step, between)(fluid, "P", inputs, true) / true - 1).max()
        step *= (SIZE * 0.002 / error) ** (1 / order)
    assert judged(from_table(step, between), fluid).verdict == "fails"
    assert judged(from_table(step / 2, between), fluid).verdict == "conforms"


def test_a_staircase_of_5_K_fails_though_it_has_the_values_of_annex_d():
    class Exact(Program):
        def evaluate(self, request):
            return super().evaluate(request) if "Q" in request.inputs else ENGINE.evaluate(request)

    program, claim = Exact(from_table(5, staircase)), Claim("R32", "p", T_min=233.15, T_max=333.15)
    (result,) = certify(program, claim=claim).fluids
    assert (result.verdict, result.other.verdict) == ("fails", "conforms")
    assert dict(result.worst.state)["T"] == pytest.approx(238.15, abs=0.02)
    assert result.worst.deviation / result.worst.expected == pytest.approx(-0.2, abs=0.01)
    assert certify(program, "R32", "A.1").conforms


def test_the_worst_place_of_a_linear_interpolation_is_named():
    worst = judged(from_table(5, linear), "R32", T_min=243.15).worst
    assert dict(worst.state)["T"] - 273.15 == pytest.approx(-27.6, abs=0.1)
    assert worst.deviation / worst.expected == pytest.approx(0.004, abs=0.0005)


@pytest.mark.parametrize("fluid", ["R410A", "R404A", "R407C"])
@pytest.mark.parametrize("output", ["P", "T"])
def test_a_swapped_bubble_and_dew_fail(fluid, output):
    """R410A's two pressures differ by 1.5 tolerances."""

    def fault(fluid, asked, inputs, values):
        return exact(fluid, asked, inputs | {"Q": 1 - inputs["Q"]}) if asked == output else values

    result = judged(fault, fluid)
    assert {check.output for check in result.failures} == {output}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sign", [-1, 1])
def test_a_wrong_inverse_is_judged_by_its_vapour_pressure(seed, sign):
    fluid = drawn(seed)[1]
    result = judged(in_tolerances("T", lambda T, P: sign * SIZE), fluid)
    assert (result.verdict, result.worst.output) == ("fails", "T")
    assert f"K ({sign * 0.3:+} % in vapour pressure)" in " ".join(remarks(result))
    assert judged(in_tolerances("T", lambda T, P: sign * 0.9), fluid).verdict == "conforms"


@pytest.mark.parametrize(("output", "way"), [("T", "pressure"), ("P", "temperature")])
@pytest.mark.parametrize(
    ("error", "verdict"), [(1e-5, "conforms"), (0.02, "fails"), (0, "conforms")]
)
def test_a_function_of_one_way_is_judged_on_that(output, way, error, verdict):
    def controller(asked, first, x, second, y, fluid):
        if asked != output or second != "Q":
            raise ValueError("not offered")
        return stdprops.PropsSI(asked, first, x, second, y, fluid) * (1 + error)

    certificate = certify(controller, claim=Claim("R32", T_min=263.15, T_max=283.15))
    (result,) = certificate.fluids
    assert result.verdict == verdict
    assert result.count(Outcome.PASSED if error < 0.01 else Outcome.FAILED) == result.total
    # Our own engine is held to the printed tables where it offers their rows.
    assert result.total > 400 or "printed tables" in result.basis
    assert f"saturation is offered only by {way}, and is judged so: p" in result.notes
    assert result.claim.properties == ("P",)
    assert result.claim.regions == ("saturated liquid", "saturated vapour")
    assert result.claim.p_max == pytest.approx(1.1069e6, rel=0.003)  # Clause 5, at 10 °C
    assert "70 MPa" not in render_html(certificate)


def test_the_same_claim_asks_the_same_states():
    first, second = (Program(in_tolerances("Dmass", bump(260))) for _ in range(2))
    for program in (first, second):
        certify(program, claim=Claim("R407C", "rho", T_min=250, T_max=270), clause="A.2")
    assert first.asked == second.asked
    assert len(first.asked) > 3  # the search has asked too


def test_points_has_the_nodes_and_states_between_them():
    rows = points_table(Claim("R32", T_min=233.15, T_max=333.15))[1]
    for region in ("saturated liquid", "saturated vapour", "superheated", "subcooled"):
        T = np.unique([row[2] for row in rows if row[1] == region])
        assert set(np.round(np.arange(233.15, 334, 5), 2)) <= set(T)
        assert np.diff(T).max() < 2
    assert len({row[3] for row in rows}) > 150


@pytest.mark.parametrize(
    ("limits", "is_in_fault"),
    [
        ({"p_min": 101325.3, "p_max": 101325.3, "T_max": 333.15}, lambda T, p: 319 < T < 320),
        ({"T_max": 273.15, "p_max": 4e5}, lambda T, p: 2.6e5 < p < 2.9e5),
    ],
    ids=["one isobar", "one isotherm"],
)
def test_a_claim_without_width_is_still_tested_between_its_nodes(limits, is_in_fault):
    def density(output, first, T, second, p, fluid):
        right = PropsSI(output, first, T, second, p, fluid)
        return right * (1.003 if second == "P" and is_in_fault(T, p) else 1.0001)

    claim = Claim("R717", "rho", T_min=273.15, regions="superheated", **limits)
    assert certify(density, clause="A.2", claim=claim).fluids[0].verdict == "fails"
