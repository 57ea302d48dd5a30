"""Every input pair of humid air, its fog, and what it refuses."""

import pickle
from itertools import combinations

import numpy as np
import pandas as pd
import pint
import pytest
from scipy.integrate import quad

import stdprops
from stdprops import HAPropsSI, PropsSI, Status, bind, humid_air

P = 101325.0
INPUTS = ["T", "W", "D", "R", "B", "H", "Hha", "S", "Sha", "V", "Vha", "U"]
# Their lines cross twice in some of the chart.
MAY_BE_AMBIGUOUS = {"S", "Sha", "U"}


@pytest.fixture(scope="module")
def states():
    random = np.random.default_rng(1)
    T, p = random.uniform(225, 345, 1500), random.uniform(6e4, 5e5, 1500)
    R = np.clip(random.uniform(-0.1, 1.1, 1500), 0, 1)
    table = HAPropsSI(INPUTS[:2] + INPUTS[3:], "T", T, "R", R, "P", p).T
    found = dict(zip(INPUTS[:2] + INPUTS[3:], table, strict=True))
    return found | {"D": humid_air(T=T, R=R, P=p).D, "P": p}


@pytest.mark.parametrize(
    ("a", "b"), [each for each in combinations(INPUTS, 2) if each != ("W", "D")]
)
def test_every_pair_gives_the_state_back_or_calls_it_ambiguous(states, a, b):
    # Dry air has no dew point, and any temperature at a relative humidity of zero.
    kept = states["W"] > 0 if "D" in (a, b) or (a, b) == ("W", "R") else slice(None)
    air = humid_air(**{key: states[key][kept] for key in (a, b, "P")})
    if MAY_BE_AMBIGUOUS.isdisjoint((a, b)) or not {"T", "W", "D", "R"}.isdisjoint((a, b)):
        assert air.ok.all()
    assert set(air.status) <= {Status.OK, Status.AMBIGUOUS}
    np.testing.assert_allclose(air.T[air.ok], states["T"][kept][air.ok], atol=1e-5, rtol=0)
    np.testing.assert_allclose(air.W[air.ok], states["W"][kept][air.ok], atol=1e-8, rtol=1e-6)


def test_saturated_air_has_a_relative_humidity_of_one():
    T = np.arange(213.15, 354)
    W = HAPropsSI("W", "T", T, "R", 1, "P", P)
    np.testing.assert_allclose(HAPropsSI("R", "T", T, "W", W, "P", P), 1, rtol=1e-12)


def test_inverses_that_coolprop_refuses():
    assert HAPropsSI("T", "B", 273.15, "W", 0, "P", P) == pytest.approx(283.827, abs=1e-3)
    assert HAPropsSI("W", "B", 283.6119961, "H", 30267.13025, "P", P) == pytest.approx(4e-3, 1e-3)


def test_of_two_wet_bulbs_that_over_ice_is_given():
    T = HAPropsSI("T", "B", 273.2, "W", 0.001, "P", P)
    assert (over_ice := HAPropsSI("B", "T", T, "W", 0.001, "P", P)) < 273.15
    assert HAPropsSI("T", "B", over_ice, "W", 0.001, "P", P) == pytest.approx(T, abs=1e-7)


def test_fog_is_vapour_with_a_warning_in_hapropssi_and_liquid_in_humid_air():
    with pytest.warns(stdprops.RangeWarning, match="supersaturated"):
        assert HAPropsSI("H", "T", 293.15, "W", 0.02, "P", P) == pytest.approx(70842, abs=1)
    fog, saturated = humid_air(T=293.15, W=0.02, P=P), humid_air(T=293.15, R=1, P=P)
    water = PropsSI("H", "T", 293.15, "P", P, "Water")
    assert fog.is_fog and fog.W_condensed == pytest.approx(0.02 - saturated.W)
    assert pytest.approx(saturated.H + fog.W_condensed * water) == fog.H
    assert pytest.approx(57999, abs=1) == fog.H


@pytest.mark.parametrize("T", [255.0, 273.0, 300.0])
def test_fog_comes_back_from_its_enthalpy(T):
    fog = humid_air(T=T, W=0.03, P=P)
    assert (fog.W_ice > 0) == (T < 273.16)
    assert pytest.approx(T) == humid_air(H=fog.H, W=0.03, P=P).T


def test_steam_has_its_own_temperature_in_the_transport():
    steam, air = (PropsSI("L", "T", 573.15, "P", P, each) for each in ("Water", "Air"))
    assert min(steam, air) < HAPropsSI("K", "T", 573.15, "W", 10, "P", P) < max(steam, air)


def test_cp_is_the_slope_of_the_enthalpy():
    low, high = HAPropsSI("H", "T", [329.99, 330.01], "W", 0.01, "P", 5e5)
    assert HAPropsSI("C", "T", 330, "W", 0.01, "P", 5e5) == pytest.approx((high - low) / 0.02)


def test_arrays_behave_as_in_propssi():
    with pytest.warns(stdprops.FailedStatesWarning, match="1 of 4"):
        W = HAPropsSI("W", "T", [[290, np.nan], [300, 900]], "R", 0.5, "P", P)
    assert W[0, 0] == HAPropsSI("W", "T", 290, "R", 0.5, "P", P)
    assert np.isnan(W[0, 1]) and np.isinf(W[1, 1])
    labelled = HAPropsSI("H", "T", pd.Series([290.0], ["room"]), "R", 0.5, "P", P)
    assert list(labelled.index) == ["room"]
    Q = pint.UnitRegistry().Quantity
    found = humid_air(T=Q(24, "degC"), RH=Q(50, "percent"), P=Q(1, "atm"))
    assert found.H.m_as("J/kg") == pytest.approx(HAPropsSI("H", "T", 297.15, "R", 0.5, "P", P))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (("W", "T", 300, "R", 50, "P", P), "50 % is 0.5"),
        (("W", "T", 24, "R", 0.5, "P", P), "dry bulb is outside"),
        (("T", "W", 0.01, "D", 280, "P", P), "both give the water"),
        (("W", "T", 300, "R", 0.5, "H", 1), "takes P and two other"),
        (("Wet", "T", 300, "R", 0.5, "P", P), "nearest"),
        (("W", "T", 300, "B", 310, "P", P), "no humid air|supersat"),
    ],
)
def test_a_refusal_names_its_cause(call, words):
    with pytest.raises((ValueError, Warning), match=words):
        HAPropsSI(*call)


def test_bind_takes_three_inputs():
    import numba

    W, both = (bind(wanted, "T", "R", "P", "HumidAir") for wanted in ("W", ["W", "H"]))
    expected = tuple(HAPropsSI(["W", "H"], "T", 300.0, "R", 0.5, "P", P))
    assert W(300.0, 0.5, P) == W.ctypes(300.0, 0.5, P) == W([300.0], 0.5, P)[0] == expected[0]
    assert pickle.loads(pickle.dumps(both))(300.0, 0.5, P) == expected
    assert numba.njit(lambda f, T: f(T, 0.5, P))(both, 300.0) == expected
    assert np.isnan(W(300.0, 2.0, P))
    rise = quad(bind("C", "T", "W", "P", "HumidAir").low_level_callable(), 290, 300, (0.005, P))[0]
    assert rise == pytest.approx(np.diff(HAPropsSI("H", "T", [290, 300], "W", 0.005, "P", P))[0])
