"""Physical identities that the solvers must keep, wherever the state lies."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from stdprops import AmbiguousStateError, PropsSI, keys, state
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import Plan
from stdprops.engine import codes
from stdprops.fluids.published import published_library
from stdprops.plugins import get_backend
from tests.twin import BLENDS, PURE_FLUIDS, Twin

FLUIDS = PURE_FLUIDS + BLENDS
PAIRS = [("P", "H"), ("P", "S"), ("P", "U"), ("P", "D"), ("T", "S"), ("T", "D")]
PAIRS += [("H", "S"), ("D", "H"), ("D", "S"), ("D", "U")]
share = st.floats(0, 1)


@pytest.mark.parametrize("fluid", PURE_FLUIDS)
def test_the_critical_point_is_the_flat_inflexion_of_the_twins_isotherm(fluid):
    twin = Twin(fluid)
    T, rho, p = (PropsSI(key, fluid) for key in ("Tcrit", "rhomolar_critical", "pcrit"))
    assert float(twin.pressure(T, rho)) == pytest.approx(p, rel=1e-8)
    rise = [
        float(twin.pressure(T, rho * (1 + step)) - twin.pressure(T, rho)) for step in (-1e-3, 1e-3)
    ]
    # Neither a slope nor a curvature: what is left is of third order in the step.
    assert np.abs(rise).max() < 1e-8 * p


@pytest.mark.parametrize("fluid", PURE_FLUIDS)
def test_the_tables_obey_clausius_clapeyron(fluid):
    T = np.linspace(PropsSI("Tmin", fluid) + 1, PropsSI("Tcrit", fluid) - 1, 200)
    step = 1e-3
    higher, lower = (PropsSI("P", "T", T + sign * step, "Q", 0, fluid) for sign in (1, -1))
    liquid, vapour = (PropsSI(["S", "D"], "T", T, "Q", Q, fluid).T for Q in (0, 1))
    slope = (vapour[0] - liquid[0]) / (1 / vapour[1] - 1 / liquid[1])
    assert_allclose((higher - lower) / (2 * step), slope, rtol=1e-6)


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("Q", [0, 1])
def test_a_saturated_state_comes_back_saturated_from_every_pair(fluid, Q):
    T = np.linspace(PropsSI("Tmin", fluid), PropsSI("Tcrit", fluid) - 0.01, 100)
    state = {key: PropsSI(key, "T", T, "Q", Q, fluid) for key in "TPDHSU"}
    for first, second in PAIRS:
        found = PropsSI(["T", "Q"], first, state[first], second, state[second], fluid).T
        assert_allclose(found[0], T, rtol=1e-9, err_msg=first + second)
        assert_array_equal(found[1], Q, err_msg=first + second)


@given(st.sampled_from(get_backend("ISO17584").fluids()), st.sampled_from(PAIRS), share, share)
def test_any_stable_state_comes_back(fluid, pair, warmth, compression):
    T_min, T_max = PropsSI("Tmin", fluid), PropsSI("Tmax", fluid)
    T = T_min + warmth * (T_max - T_min)
    densest = min(PropsSI("D", "T", T_min, "Q", 0, fluid), 2 * PropsSI("rhocrit", fluid))
    rho = 0.9 * densest * 1e-6 ** (compression**2)
    first, second = (PropsSI(key, "T", T, "D", rho, fluid) for key in pair)
    found = PropsSI(["T", "D"], pair[0], first, pair[1], second, fluid)
    assert_allclose(found, [T, rho], rtol=1e-7)


@pytest.mark.parametrize("fluid", ["R134a", "R744", "R407C"])
def test_no_result_depends_on_its_neighbours_or_on_threads(fluid, monkeypatch):
    random = np.random.default_rng(7)
    p, h = random.uniform(6e5, 8e6, 40_000), random.uniform(2e5, 4.5e5, 40_000)
    order = random.permutation(len(p))
    monkeypatch.setenv("STDPROPS_THREADS", "1")
    serial = PropsSI("T", "P", p, "H", h, fluid)
    monkeypatch.setenv("STDPROPS_THREADS", "2")
    assert_array_equal(PropsSI("T", "P", p[order], "H", h[order], fluid), serial[order])
    assert PropsSI("T", "P", p[5], "H", h[5], fluid) == serial[5]


def test_each_of_four_answers_can_be_chosen():
    h = PropsSI("H", "T", 405.03, "Q", 0.527, "R717")
    T = 405.5 - np.linspace(0.01, 5, 5000) ** 2
    crossings = T[:-1][np.diff(np.sign(PropsSI("H", "T", T, "Q", 0.527, "R717") - h)) != 0]
    roots = [root for root in keys.ROOTS if root != "middle_pressure"]
    found = sorted(PropsSI("T", f"H|{root}", h, "Q", 0.527, "R717") for root in roots)
    assert_allclose(found, np.sort(crossings), atol=0.01)
    with pytest.raises(AmbiguousStateError, match="second_lowest_pressure"):
        PropsSI("T", "H", h, "Q", 0.527, "R717")


@pytest.mark.parametrize("fluid", ["R407C", "R421A", "R32[0.02]&R134a[0.98]"])
@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
def test_the_glide_at_the_lowest_temperature_is_in_range(fluid, pair):
    T, Q = PropsSI("Tmin", fluid), np.linspace(0.02, 0.98, 25)
    first, second = (PropsSI(key, "T", T, "Q", Q, fluid) for key in pair)
    assert_allclose(PropsSI("Q", pair[0], first, pair[1], second, fluid), Q, rtol=1e-7)


@pytest.mark.parametrize("fluid", ["R134a", "R744", "R407C"])
@pytest.mark.parametrize("pair", [("T", "P"), ("P", "H"), ("P", "S"), ("P", "U")], ids="-".join)
def test_an_initial_guess_changes_no_answer(fluid, pair):
    random = np.random.default_rng(3)
    T, p = random.uniform(220, 430, 2000), 10 ** random.uniform(3, 7.3, 2000)
    inputs = [key if key in "TP" else f"{key}molar" for key in pair]
    given = [PropsSI(key, "T", T, "P", p, fluid) for key in inputs]
    model = get_backend("ISO17584").helmholtz_model(fluid)
    without_guesses = Plan(
        model.fluid, model.packed, get_backend("ISO17584").offsets(model), ["T", "Dmolar"], inputs
    )
    fitted = PropsSI(["T", "Dmolar"], inputs[0], given[0], inputs[1], given[1], fluid)
    assert_allclose(fitted.T, without_guesses.run(*given)[0], rtol=1e-11, equal_nan=False)


@pytest.mark.parametrize("fluid", ["Nitrogen", "Hydrogen", "Methanol"])
def test_an_initial_guess_admits_no_root_beyond_a_turn_of_the_isotherm(fluid):
    random, model = np.random.default_rng(3), Model(published_library().fluid(fluid))
    T = random.uniform(model.constant("T_min"), model.constant("T_critical"), 300)
    p = model.constant("P_max") * 10 ** random.uniform(-1, 2, 300)
    fitted, plain = (
        Plan(model.fluid, packed, (0.0, 0.0), ["Dmolar"], ["T", "P"]).run(T, p)[1]
        for packed in (model.packed_for(["T", "P"]), model.packed)
    )
    assert codes.UNSTABLE in plain
    assert_array_equal(fitted, plain)


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize(("Q", "inwards"), [(0, -1e-6), (1, 1e-6)])
def test_a_density_just_inside_the_dome_is_split_at_every_temperature(fluid, Q, inwards):
    T = np.linspace(PropsSI("Tmin", fluid), PropsSI("Tcrit", fluid) - 0.05, 5000)
    edge = PropsSI("D", "T", T, "Q", Q, fluid)
    assert (PropsSI("Q", "T", T, "D", edge * (1 + inwards), fluid) >= 0).all()


@pytest.mark.parametrize("output", ["T", "P", "Dmass", "Smolar", "Hmass", "Umass"])
@pytest.mark.parametrize("fluid", ["R32", "R407C"])
def test_an_output_is_the_same_alone_among_others_and_for_one_state(fluid, output):
    p, h = np.linspace(2e5, 3e6, 30), np.linspace(1.5e5, 5e5, 30)
    alone = PropsSI(output, "H", h, "P", p, fluid)
    assert_array_equal(alone, PropsSI([output, "Q"], "P", p, "H", h, fluid)[:, 0])
    assert_array_equal(
        alone, [PropsSI(output, "H", b, "P", a, fluid) for a, b in zip(p, h, strict=True)]
    )


@pytest.mark.filterwarnings("ignore::stdprops.RangeWarning")
@pytest.mark.parametrize("key", ["Hmolar", "Smolar", "Umolar"])
@pytest.mark.parametrize("fluid", ["R134a", "R744", "Water", "Helium", "Air", "R407C"])
def test_one_state_beside_an_edge_has_the_phase_that_an_array_gives(fluid, key):
    p = PropsSI("pcrit", fluid) * np.array([0.1, 0.5, 0.9, 0.99, 1 - 1e-4, 1 - 1e-6])
    offsets = np.outer([-1, 1], [0, *np.logspace(-12, -1, 12)]).ravel()
    for Q in (0, 1):
        edge, T = PropsSI([key, "T"], "P", p, "Q", Q, fluid).T
        unit = 8.314 * (np.ones_like(T) if key == "Smolar" else T)
        given = np.repeat(p, len(offsets)), (edge[:, None] + np.outer(unit, offsets)).ravel()
        alone = [PropsSI("Q", "P", a, key, b, fluid) for a, b in zip(*given, strict=True)]
        assert_array_equal(alone, PropsSI("Q", "P", given[0], key, given[1], fluid))


def test_a_liquid_that_stands_for_a_trace_of_vapour_has_its_h_and_s():
    T = np.linspace(115.73, 135, 2000)
    h, s = PropsSI(["Hmolar", "Smolar"], "T", T, "Q", 1e-10, "R22").T
    found = PropsSI(["T", "Q"], "Hmolar", h, "Smolar", s, "R22").T
    again = PropsSI(["Hmolar", "Smolar"], "T", found[0], "Q", found[1], "R22").T
    assert np.abs([(again[0] - h) / T, again[1] - s]).max() < 3e-11 * 8.314


@pytest.mark.parametrize("Q", [0.999, 0.9995, 0.9998, 1])
def test_t_and_p_keep_the_last_drops_beside_an_azeotrope(Q):
    p, rho = PropsSI(["P", "D"], "T", 220.0854, "Q", Q, "R507A")
    assert PropsSI("D", "T", 220.0854, "P", p, "R507A") == pytest.approx(rho, rel=1e-4)


@pytest.mark.parametrize(("thinning", "Q"), [(0, 1), (1e-5, -1), (5e-5, -1)])
def test_t_and_h_tell_a_gas_at_micropascals_from_its_dew_point(thinning, Q):
    rho = PropsSI("D", "T", 119.6, "Q", 1, "Isohexane") * (1 - thinning)
    h = PropsSI("H", "T", 119.6, "D", rho, "Isohexane")
    found = state("Isohexane", T=119.6, H=h, root="lowest_pressure")
    assert (found.Q, found.D) == pytest.approx((Q, rho), rel=3e-6, abs=0)
