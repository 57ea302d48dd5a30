"""Superheat, the glide and the equilibrium derivatives as plain keys."""

import pickle

import CoolProp.CoolProp as coolprop
import numpy as np
import pandas as pd
import pint
import pytest

import stdprops
from stdprops import AbstractState, PropsSI, bind, keys, state

FLUIDS = ["R32", "R407C", "R455A", "R32[0.3]&R1234yf[0.7]", "CoolProp::R134a"]


def test_the_outputs_are_coolprops_saturated_states():
    T, h = (coolprop.PropsSI(key, "P", 8e5, "Q", [0, 1], "R454B.mix") for key in "TH")
    st = state("R454B", P=8e5, T=[250, 300])
    expected = T[0], T[1], T[1] - T[0], T[0] - 250, 300 - T[1]
    found = st.T_bubble[1], st.T_dew[0], st.glide[0], st.subcooling[0], st.superheat[1]
    assert found == pytest.approx(expected, abs=2e-3)
    assert st.latent_heat == pytest.approx(h[1] - h[0], rel=1e-4)


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize(
    ("key", "other", "Q"), [("superheat", "subcooling", 1), ("subcooling", "superheat", 0)]
)
def test_a_distance_as_an_input_comes_back_as_an_output(fluid, key, other, Q):
    random = np.random.default_rng(1)
    P, distance = random.uniform(2e5, 3e6, 20), np.array([0, *random.uniform(0.01, 40, 19)])
    st = state(fluid, P=P, **{key: distance})
    np.testing.assert_allclose(st[key], distance, atol=1e-6)
    np.testing.assert_allclose(st.T, state(fluid, P=P, Q=Q).T + (2 * Q - 1) * distance, atol=1e-6)
    assert st.Q[0] == Q and np.isnan(st[other]).all()
    assert PropsSI(key, "P", P[1], "H", st.H[1], fluid) == pytest.approx(distance[1], abs=1e-5)
    assert PropsSI("H", "P", P[1], key, distance[1], fluid) == pytest.approx(st.H[1])


@pytest.mark.parametrize("fluid", FLUIDS)
def test_where_there_is_none_the_error_says_why(fluid):
    with pytest.raises(ValueError, match="at or above its dew point"):
        PropsSI("superheat", "P", 1e6, "Q", 0.5, fluid)
    with pytest.raises(ValueError, match="critical pressure"):
        PropsSI("T_dew", "P", 9e6, "T", 400, fluid)
    with pytest.raises(ValueError, match="must be 0 or more"):
        state(fluid, P=1e6, superheat=-1).raise_for_status()
    with pytest.raises(ValueError, match="go with a pressure"):
        state(fluid, T=300, superheat=1)
    assert not state(fluid, P=9e6, superheat=1).ok


@pytest.mark.parametrize(
    "key", [*keys.OF_SATURATION, keys.TWO_PHASE_SOUND, "two_phase.d(D)/d(P)|H"]
)
def test_every_call_gives_the_same_digits(key):
    Q = 0.0 if key == "subcooling" else 1.0
    value = PropsSI(key, "P", 1e6, "Q", Q, "R407C")
    assert value == bind(key, "P", "Q", "R407C")(1e6, Q) == state("R407C", P=[1e6], Q=Q)[key][0]


def test_compositions_labels_units_and_pickles():
    x = np.array([0.0, 0.3, 1.0])
    st = state({"R32": x, "R1234yf": 1 - x}, P=8e5, superheat=5)
    assert st.glide[1] > 3 and st.glide[0] == st.glide[2] == 0
    np.testing.assert_allclose(pickle.loads(pickle.dumps(st)).superheat, 5)
    assert list(state("R32", P=pd.Series([8e5], ["a"]), subcooling=2).T_dew.index) == ["a"]
    units = pint.UnitRegistry()
    st = state("R32", P=8 * units.bar, superheat=9 * units.delta_degF)
    assert st.superheat.m_as("K") == (st.T - st.T_dew).m_as("K") == pytest.approx(5)
    with pytest.raises(ValueError, match="does not convert"):
        state("R32", P=8e5, superheat=units.Quantity(5, "degC"))
    assert bind("T", "P", "superheat", "R32")(8e5, 5.0) == pytest.approx(st.T.m)


@pytest.mark.parametrize("fluid", ["R744", "R407C", "R455A", "Air"])
def test_the_equilibrium_speed_of_sound_follows_the_isentrope(fluid):
    st = state(fluid, P=2e6, Q=[0.1, 0.5, 0.9])
    low, high = (state(fluid, P=2e6 + step, S=st.S).D for step in (-50, 50))
    np.testing.assert_allclose(st["two_phase.speed_of_sound"], np.sqrt(100 / (high - low)), 1e-6)
    np.testing.assert_allclose(st["two_phase.d(D)/d(P)|S"], (high - low) / 100, 1e-6)
    with pytest.raises(ValueError, match="only for a saturated or two-phase"):
        PropsSI("two_phase.A", "P", 1e5, "T", 350, fluid)


@pytest.mark.parametrize("fluid", ["R134a", "R410A"])
def test_second_derivatives_on_arrays_are_those_of_one_state(fluid):
    one = AbstractState("HEOS", fluid)
    one.update(stdprops.PQ_INPUTS, 1e6, 0.4)
    rho, h, p = stdprops.iDmass, stdprops.iHmass, stdprops.iP
    found = state(fluid, P=1e6, H=[one.hmass(), 5e5])["two_phase.d(d(D)/d(H)|P)/d(P)|H"]
    assert found[0] == pytest.approx(one.second_two_phase_deriv(rho, h, p, p, h))
    assert np.isnan(found[1])


def test_a_component_takes_any_spelling():
    vapour = state("R455A", T=280, Q=0).vapour
    fractions = vapour.mass_fractions
    assert fractions["R744"] == fractions.get("co2") == fractions["CarbonDioxide"] > 0.03
    assert "R-32" in fractions and "R290" not in fractions
    assert vapour["mole_fraction[R744]"] == vapour.mole_fractions["CO2"]


@pytest.mark.parametrize(
    "value", [np.complex128(300), np.datetime64(300, "s"), np.timedelta64(300, "ns")]
)
def test_what_is_no_real_number_is_refused(value):
    calls = (
        lambda: PropsSI("D", "T", value, "P", 1e5, "R32"),
        lambda: PropsSI("D", "T", np.array([value, 1.0], object), "P", 1e5, "R32"),
        lambda: state("R32", T=value, P=1e5),
        lambda: bind("D", "T", "P", "R32")(value, 1e5),
        lambda: stdprops.HAPropsSI("W", "T", value, "R", 0.5, "P", 1e5),
        lambda: AbstractState("HEOS", "R32").update(stdprops.PT_INPUTS, 1e5, value),
    )
    for call in calls:
        with pytest.raises((ValueError, TypeError), match="real number"):
            call()


@pytest.mark.parametrize("fluid", ["R744", "LIBRARY::R744"])
def test_below_the_triple_pressure_there_is_no_dew_point(fluid):
    assert np.isnan(state(fluid, P=1e5, T=300).superheat)
    with pytest.raises(stdprops.RangeError, match="no dew point to count the superheat from"):
        PropsSI("T", "P", 1e5, "superheat", 100, fluid)


def test_a_superheated_liquid_is_refused():
    with pytest.raises(ValueError, match="cannot be in the phase liquid"):
        PropsSI("T", "P|liquid", 4e5, "superheat", 5, "R134a")
