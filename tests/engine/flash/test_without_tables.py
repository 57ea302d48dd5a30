"""Mixtures with and without tables give the same states."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stdprops import PropsSI, Status, state
from stdprops.backends.helmholtz.plan import Plan
from stdprops.engine import codes
from stdprops.engine.layout import in_fluid
from stdprops.engine.prepare.packing import pack_equation
from stdprops.plugins import get_backend

OUTPUTS = ["T", "P", "Dmolar", "Hmolar", "Smolar"]


def solve(model, packed, **inputs):
    arrays = [np.array(each, float) for each in np.broadcast_arrays(*inputs.values())]
    return Plan(model.fluid, packed, (0.0, 0.0), OUTPUTS, list(inputs)).run(*arrays)[:2]


@pytest.mark.parametrize("blend", ["R438A", "R444B", "R453A", "R481A", "R417A", "R422D", "R439A"])
def test_a_blends_tables_reach_down_to_its_own_second_liquid(blend):
    model = get_backend("LIBRARY").helmholtz_model(blend)
    assert model[in_fluid.HAS_TABLES]
    assert model[in_fluid.T_FLOOR] < 210
    random, bare = np.random.default_rng(1), pack_equation(model.fluid)
    T = model[in_fluid.T_MIN] + 120 * random.uniform(0, 1, 200) ** 2
    for second in ({"Q": random.uniform(0, 1, 200) ** 4}, {"P": 10 ** random.uniform(3, 7.6, 200)}):
        values, status = solve(model, model.packed, T=T, **second)
        expected, expected_status = solve(model, bare, T=T, **second)
        assert (status == expected_status).all()
        assert_allclose(values, expected, rtol=1e-7)


@pytest.mark.parametrize("blend", ["R444B", "R454C", "R448A"])
@pytest.mark.parametrize(("Q", "side"), [(0, 1), (0.2, 1), (1, -1)])
def test_density_and_quality_beside_the_critical_point(blend, Q, side):
    model = get_backend("LIBRARY").helmholtz_model(blend)
    rho = model[in_fluid.RHO_CRITICAL] * (1 + side * np.array([1e-5, 1e-4, 5e-4, 1e-3, 3e-3]))
    values, status = solve(model, pack_equation(model.fluid), Dmolar=rho, Q=Q)
    assert (status == codes.OK).all()
    assert_allclose(values, solve(model, model.packed, Dmolar=rho, Q=Q)[0], rtol=1e-6)


@pytest.mark.parametrize("T", [202, 210, 225, 260])
def test_density_on_the_bubble_line_of_an_open_envelope(T):
    mixture = "CO2[0.9]&nitrogen[0.1]"
    rho = PropsSI("Dmolar", "T", T, "Q", 0, mixture)
    assert PropsSI("T", "Dmolar", rho, "Q", 0, mixture) == pytest.approx(T, rel=1e-8)


def test_t_and_p_with_quality_beside_the_critical_point_of_a_wide_glide():
    mixture = "Ethane[0.08]&n-Pentane[0.215]&R22[0.15]&CO2[0.555]"
    model = get_backend("LIBRARY").helmholtz_model(mixture)
    T = model[in_fluid.T_CRITICAL] - np.array([0.05, 0.01, 0.002])
    expected = solve(model, model.packed, T=T, Q=0)[0]
    for given in ({"T": T}, {"P": expected[1]}):
        values = solve(model, pack_equation(model.fluid), **given, Q=0)[0]
        assert_allclose(values[:3], expected[:3], rtol=1e-4 if "P" in given else 1e-6)


@pytest.mark.parametrize(
    ("fluid", "rho", "found"),
    [
        # A third phase takes the bubble line from 5,200 to 3,700 mol/m3.
        ("R514A", [5400, 5250, 4950, 4500, 3650, 3300], [1, 1, 0, 0, 1, 1]),
        # Here the two phases become liquids, and further on equally dense.
        ("CO2[0.6]&Nitrogen[0.4]", [17000, 24000, 26000, 27200], [1, 1, 0, 0]),
    ],
)
def test_a_broken_bubble_line_gives_its_own_states_or_none(fluid, rho, found):
    bubble = state(fluid, Dmolar=rho, Q=0)
    assert bubble.ok.tolist() == found
    again = state(fluid, T=bubble.T[bubble.ok], Q=0)
    assert_allclose(again.liquid.Dmolar, np.array(rho)[bubble.ok], rtol=1e-7)


def test_a_density_with_a_quality_is_found_below_a_second_liquid():
    T, Q = [442.7365880075614, 443.69636797253304, 444.98046367593196], [0.672, 0.721, 0.848]
    wet = state("R514A", T=T, Q=Q)
    assert_allclose(state("R514A", D=wet.D, Q=Q).T, T, rtol=1e-8)


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
def test_a_liquid_rich_in_a_supercritical_component_is_not_overlooked():
    T, Q = np.meshgrid([218.5, 219.0, 228.9, 232.0], [0.4, 0.5, 0.55])
    wet = state("R14[0.6]&R134a[0.4]", T=T, Q=Q)
    assert wet.ok[-1].all()
    again = state("R14[0.6]&R134a[0.4]", T=T[wet.ok], P=wet.P[wet.ok])
    assert_allclose(again.Q, Q[wet.ok], rtol=1e-6)


def test_every_pair_agrees_on_which_liquid_is_stable_where_an_isotherm_has_two_loops():
    T, Q = np.meshgrid([445.7, 446.15, 446.45, 446.8, 447.2, 447.6], [0.1, 0.6, 0.95])
    wet = state("R514A", T=T, Q=Q)
    for pair in ("TP", "TD", "PH", "PQ"):
        again = state("R514A", **{key: wet[key] for key in pair})
        assert_allclose([again.T, again.D], [T, wet.D], rtol=1e-6, equal_nan=False)
    # Above the bubble line, the two liquids meet each other.
    assert state("R514A", T=446.44143, P=3225498).status == Status.TWO_LIQUIDS


@pytest.mark.parametrize(
    "mixture",
    ["CO2[0.999]&Ethane[0.001]", "CO2[0.95]&R32[0.05]", "Ethylene[0.99]&Ethane[0.01]", "R473A"],
)
def test_the_false_loop_of_an_ordinary_equation_is_no_liquid(mixture):
    model = get_backend("LIBRARY").helmholtz_model(mixture)
    T = np.minimum(
        model[in_fluid.T_REDUCING] / np.linspace(1.005, 1.035, 31), model[in_fluid.T_TOP] - 1
    )
    expected, bare = solve(model, model.packed, T=T, Q=0.5)[0], pack_equation(model.fluid)
    for second in ({"Q": 0.5}, {"P": expected[1]}, {"Dmolar": expected[2]}):
        assert_allclose(solve(model, bare, T=T, **second)[0], expected, rtol=1e-6)


@pytest.mark.parametrize("blend", ["R403A", "R413A", "R452A", "R502"])
def test_t_and_p_in_the_top_of_a_narrow_glide(blend):
    model = get_backend("LIBRARY").helmholtz_model(blend)
    below, Q = np.meshgrid([0.36, 1.3, 1.5, 2.1, 2.3, 2.56], np.linspace(0.05, 0.95, 10))
    T = model[in_fluid.T_CRITICAL] - below.ravel()
    expected = solve(model, model.packed, T=T, Q=Q.ravel())[0]
    values = solve(model, pack_equation(model.fluid), T=T, P=expected[1])[0]
    assert_allclose(values, expected, rtol=1e-6, equal_nan=False)


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
def test_a_false_gas_does_not_unsettle_a_cold_liquid():
    liquid = state("R414B", T=[[150], [162], [174]], P=[1e4, 4e5, 1e7])
    assert (liquid.status == Status.OK).all()
    assert (np.diff(liquid.D) > 0).all()


def test_a_line_that_lies_above_the_reducing_temperature():
    mixture = "Nitrogen[0.68]&n-Butane[0.03]&n-Pentane[0.19]&CO2[0.1]"
    p = PropsSI("P", "T", 229.3, "Q", 0.555, mixture)
    assert PropsSI("T", "P", p, "Q", 0.555, mixture) == pytest.approx(229.3, rel=1e-7)


def test_a_cold_bubble_point_stays_dry_by_h_and_s():
    model = get_backend("LIBRARY").helmholtz_model("R22[0.4]&R152A[0.6]")
    bare = pack_equation(model.fluid)
    expected = solve(model, bare, T=np.linspace(145, 165, 30), Q=0)[0]
    for packed in (bare, model.packed):
        values = solve(model, packed, Hmolar=expected[3], Smolar=expected[4])[0]
        assert_allclose(values, expected, rtol=1e-6, equal_nan=False)
