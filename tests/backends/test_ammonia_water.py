"""Ammonia with water. The bubble points were solved on teqp 0.23.2's model of the same paper."""

import csv
from pathlib import Path

import numpy as np
import pytest

import stdprops
from stdprops import AbstractState, PropsSI, state

with Path(__file__).with_name("ammonia_water_bubble_points.csv").open(encoding="utf-8") as file:
    T, X, *EXPECTED = np.array(list(csv.reader(file))[1:], float).T


def test_bubble_points_as_an_array_of_compositions():
    st = state({"Water": 1 - X, "NH3": X}, T=T, Q=0)
    found = st.P, st.vapour.mole_fractions["Ammonia"], st.liquid.Dmolar, st.vapour.Dmolar
    np.testing.assert_allclose(found, EXPECTED, rtol=5e-7)  # they have seven digits


def test_a_compressed_liquid():
    rho = PropsSI("D", "T", 326.97, "P", 5335360, "Ammonia[0.4101]&Water[0.5899]")
    assert rho == pytest.approx(836.4255, abs=1e-4)


@pytest.mark.parametrize("pair", ["PH", "PS", "TD", "HS", "DU", "PD", "PQ", "TP"])
@pytest.mark.parametrize("x", [0.1, 0.45, 0.995])
def test_every_pair_gives_the_state_back(x, pair):
    name = f"Ammonia[{x}]&Water[{1 - x:.3g}]"
    st = state(name, T=np.repeat([290.0, 350.0, 390.0], 3), Q=np.tile([0.05, 0.5, 0.9], 3))
    again = state(name, **{key: st[key] for key in pair})
    np.testing.assert_allclose([again.T, again.Q], [st.T, st.Q], atol=1e-6)


@pytest.mark.parametrize("trace", [1e-10, 0.0])
@pytest.mark.parametrize("given", [{"T": 300, "P": 2e6}, {"T": 420, "P": 1e5}])
def test_it_ends_at_the_standards_ammonia_and_at_water(trace, given):
    for name, x in (("Ammonia", 1 - trace), ("Water", trace)):
        text = f"Ammonia[{x!r}]&Water[{1 - x!r}]"
        for st in (state(text, **given), state({"Ammonia": x, "Water": 1 - x}, **given)):
            pure = state(name, **given)
            # The mixture's gas constant is 1.2e-5 above that of IAPWS-95, and so are the residual
            # parts of h and s, which are up to 2,500 kJ/kg and 6 kJ/(kg K) in the liquid.
            assert pytest.approx(pure.D, rel=2e-5) == st.D
            assert pytest.approx(pure.H, abs=1.2e-5 * 2.5e6) == st.H
            assert pytest.approx(pure.S, abs=1.2e-5 * 6e3) == st.S


def test_its_chemical_potentials_add_up_to_its_gibbs_energy():
    mixture = AbstractState("HEOS", "Ammonia&Water")
    mixture.set_mole_fractions([0.4, 0.6])
    mixture.update(stdprops.PT_INPUTS, 2e6, 330)
    assert np.dot([0.4, 0.6], mixture.chemical_potentials()) == pytest.approx(mixture.gibbsmolar())


def test_its_range_ends_where_it_freezes_and_it_has_no_transport():
    assert PropsSI("Tmin", "Ammonia[0.5]&Water[0.5]") == pytest.approx(193.549)
    with pytest.raises(stdprops.UnsupportedError, match="no transport"):
        PropsSI("V", "T", 300, "P", 1e6, "Ammonia[0.5]&Water[0.5]")


def test_two_phases_end_where_their_liquid_freezes():
    st = state("Ammonia[0.998]&Water[0.002]", T=np.linspace(200, 230, 61), Q=1)
    assert 10 < st.ok.sum() < 50
    x = st.liquid.mole_fractions["Ammonia"][st.ok]
    freezes = [PropsSI("Tmin", f"Ammonia[{each!r}]&Water[{1 - each!r}]") for each in x.tolist()]
    margins = st.T[st.ok] - freezes
    assert 0 <= margins.min() < 2 and "freeze" in st.message(0)


@pytest.mark.parametrize(
    ("x", "T", "Q"), [(0.3, 249, 0.06), (0.45, 225.3, 0.18), (0.98, 197.4, 0.94), (0.6, 217.7, 0.3)]
)
@pytest.mark.parametrize("pair", ["TP", "TD", "TS", "PQ", "PH"])
def test_a_state_beside_the_frozen_region_comes_back(x, T, Q, pair):
    name = f"Ammonia[{x}]&Water[{1 - x:.3g}]"
    st = state(name, T=T, Q=Q)
    again = state(name, **{key: st[key] for key in pair})
    assert pytest.approx([T, Q], abs=1e-6) == [again.T, again.Q]


def test_a_frozen_stretch_of_an_isotherm_does_not_hide_its_liquid():
    name = "Ammonia[0.6]&Water[0.4]"
    h = PropsSI("H", "T", 217.7, "P", 4e6, name)
    assert PropsSI("P", "T", 217.7, "H|highest_pressure", h, name) == pytest.approx(4e6)
