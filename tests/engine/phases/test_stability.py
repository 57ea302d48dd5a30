"""Roots of an equation that are no states of the fluid. The twin says which those are."""

import numpy as np
import pytest

from stdprops import PropsSI
from stdprops.backends.protocol import Request, Status
from stdprops.plugins import get_backend
from tests.twin import Twin

# Fluid, T and density of stable roots that an unstable stretch of the isotherm cuts off.
HOT_ISLANDS = [("R32", 15977.0, 16070.0), ("R744", 25665.0, 37170.0), ("R410A", 18139.0, 13530.0)]
ISLANDS = [("R507A", 190.5, 38060.0), *HOT_ISLANDS]


def solve(fluid, phase=None, **inputs):
    arrays = {key: np.array([float(value)]) for key, value in inputs.items()}
    answer = get_backend("ISO17584").evaluate(Request(fluid, ("T", "Dmolar"), arrays, phase))
    return Status(answer.status[0]), [answer.values[key][0] for key in ("T", "Dmolar")]


def is_stable(twin, T, rho):
    state = twin.properties(T, rho)
    return state["Cvmolar"] > 0 and state.partial("P", "Dmolar", "T") > 0


@pytest.mark.parametrize(("fluid", "T", "rho"), ISLANDS)
def test_a_density_past_the_turn_of_the_isotherm_is_refused(fluid, T, rho):
    twin = Twin(fluid)
    shore = PropsSI("Dmolar", "T", T, "Q", 0, fluid) if T < PropsSI("Tcrit", fluid) else 1.0
    assert is_stable(twin, T, rho)
    assert not all(is_stable(twin, T, each) for each in np.linspace(rho, shore, 25))
    assert solve(fluid, T=T, Dmolar=rho)[0] == Status.UNSTABLE


@pytest.mark.parametrize(("fluid", "T", "rho"), HOT_ISLANDS)
def test_an_island_does_not_end_the_search_of_the_fluids_own_branch(fluid, T, rho):
    # Newton's method lands there. UNSTABLE would mean that its root was taken for the answer.
    assert solve(fluid, P=Twin(fluid).pressure(T, rho), Dmolar=rho)[0] == Status.NO_SOLUTION


@pytest.mark.parametrize("key", ["Smolar", "Umolar"])
def test_a_dense_isochore_is_searched_only_where_it_is_stable(key):
    twin, T, rho = Twin("R12"), 507.0, 19410.0
    _, found = solve("R12", Dmolar=rho, **{key: twin.properties(T, rho)[key]})
    assert found == pytest.approx([T, rho], rel=1e-9)


@pytest.mark.parametrize(
    ("fluid", "T", "p", "phase"),
    [
        ("R12", 270.6, 2.033e6, "gas"),
        ("R123", 277.8, 3.174e6, "gas"),
        ("R12", 384.9, 2.453e6, "liquid"),
    ],
)
def test_an_imposed_phase_ends_at_its_spinodal(fluid, T, p, phase):
    twin, sign = Twin(fluid), 1 if phase == "gas" else -1
    rho = PropsSI("Dmolar", "T", T, "Q", int(phase == "gas"), fluid)
    reached = twin.pressure(T, rho)
    while sign * ((following := twin.pressure(T, rho := rho * 1.03**sign)) - reached) > 0:
        reached = following
    assert sign * (p / reached - 1) > 0.1
    assert solve(fluid, phase, T=T, P=p)[0] == Status.NOT_IN_IMPOSED_PHASE


@pytest.mark.parametrize("key", ["Smolar", "Umolar"])
def test_an_unstable_root_is_no_imposed_phase_rather_than_a_cold_one(key):
    twin, T, rho = Twin("R125"), 150.0, 300.0
    assert not is_stable(twin, T, rho)
    inputs = {"Dmolar": rho, key: twin.properties(T, rho)[key]}
    assert solve("R125", "gas", **inputs)[0] == Status.NOT_IN_IMPOSED_PHASE


@pytest.mark.parametrize(("fluid", "coldest"), [("R32", 137.0), ("R12", 140.0), ("R152a", 165.0)])
def test_h_and_s_tell_a_trace_of_vapour_from_a_liquid(fluid, coldest):
    T = np.linspace(coldest, coldest + 30, 500)
    p, rho = PropsSI(["P", "D"], "T", T, "Q", 0, fluid).T
    liquids = ("P", p * (1 + 1e-9), rho), ("P", p * (1 + 1e-7), rho), ("P|liquid", p, rho)
    for key, given, wanted in (("D", 0.997 * rho, 0.997 * rho), *liquids):
        h, s = PropsSI(["H", "S"], "T", T, key, given, fluid).T
        assert PropsSI("D", "H", h, "S", s, fluid) == pytest.approx(wanted, rel=1e-4)


@pytest.mark.parametrize(
    ("fluid", "T", "Q"),
    [
        ("R22", 152.1177, 7e-8),
        ("R22", 164.63, 8e-9),
        ("Cyclopentane", 179.7, 2.1e-9),
        ("R1336mzz(Z)", 182.65, 1.2e-9),
        ("R161", 130, 2.1e-9),
    ],
)
def test_h_and_s_keep_a_trace_of_vapour_just_beyond_the_equations_rounding(fluid, T, Q):
    h, s, rho = PropsSI(["H", "S", "D"], "T", T, "Q", Q, fluid)
    swelling = PropsSI("D", "T", T, "Q", 0, fluid) - rho
    # Each last digit of h is worth some 3 % of this vapour.
    assert PropsSI("D", "H", h, "S", s, fluid) == pytest.approx(rho, abs=0.2 * swelling)


@pytest.mark.parametrize(("fluid", "coldest"), [("R12", 120.0), ("R152a", 156.0), ("R22", 140.0)])
@pytest.mark.parametrize(("key", "unit"), [("Hmolar", 1e3), ("Smolar", 8.0)])
def test_a_saturated_or_barely_subcooled_liquid_stays_one_by_h_and_s(fluid, coldest, key, unit):
    T = np.linspace(coldest, coldest + 30, 2000)
    p, given, rho = PropsSI(["P", key, "D"], "T", T, "Q", 0, fluid).T
    given[::2] -= unit * 10 ** np.random.default_rng(22).uniform(-10, -4, len(T) // 2)
    h, s = PropsSI(["H", "S"], "P", p, key, given, fluid).T
    assert PropsSI("D", "H", h, "S", s, fluid) == pytest.approx(rho, rel=1e-4)
