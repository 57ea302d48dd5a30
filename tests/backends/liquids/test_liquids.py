"""Brines and heat-transfer liquids, in every call."""

import csv
import pickle
from pathlib import Path

import numpy as np
import pytest

import stdprops
from stdprops import AbstractState, Cause, PropsSI, bind, state
from stdprops.fluids.liquids import liquids

P, MEG = 2e5, "INCOMP::MEG-30%"


def rows(name):
    with open(Path(__file__).with_name(f"{name}.csv"), encoding="utf-8") as file:
        return [list(row.values()) for row in csv.DictReader(file)]


def test_melinders_polynomials_by_another_transcription():
    for name, x, t, *expected, freezes in rows("melinder_second_transcription"):
        st = state(f"INCOMP::{name}[{x}]", T=float(t) + 273.15, P=101325)
        assert [st.D, st.C, st.L, st.V] == pytest.approx(list(map(float, expected)), rel=1e-6)
        assert st.T_freeze - 273.15 == pytest.approx(float(freezes), abs=0.007)


def test_regression_values_of_the_glycols_by_volume():
    for glycol, percent, t, *expected in rows("ashrae_glycols"):
        st = state(f"INCOMP::A{glycol[0].upper()}G-{percent}%", T=float(t) + 273.15, P=101325)
        assert [st.D, st.C, st.L] == pytest.approx(list(map(float, expected[:3])), rel=3e-3)
        # The published fit misses this one row, at the cold end of its range, by more.
        miss = -0.097 if (glycol[0].upper(), float(percent), float(t)) == ("E", 50, -35) else 0.0
        assert st.V * 1e3 / float(expected[3]) - 1 == pytest.approx(
            miss, abs=1e-3 if miss else 0.08
        )


@pytest.mark.filterwarnings("ignore::stdprops.StdpropsWarning")
@pytest.mark.parametrize("liquid", liquids().values(), ids=lambda each: each.name)
def test_inverses_and_identities(liquid):
    name, p = (
        f"INCOMP::{liquid.at(np.mean(liquid.x_range))}",
        101325 if liquid.name == "Air" else 5e6,
    )
    st = state(name, T=np.linspace(*liquid.T_range, 23), P=p)
    T = st.T[st.ok]
    assert len(T) > 5
    for key in ("H", "S", "U"):
        np.testing.assert_allclose(PropsSI("T", "P", p, key, st[key][st.ok], name), T, atol=1e-7)
    np.testing.assert_allclose(state(name, P=p, D=st.D[st.ok]).D, st.D[st.ok], rtol=1e-12)
    middle = T[len(T) // 2]
    near = state(name, T=middle + np.array([-1e-2, 0, 1e-2]), P=p)
    slopes = [(near[key][2] - near[key][0]) / 2e-2 for key in ("H", "S")]
    assert slopes == pytest.approx([near.C[1], near.C[1] / middle], rel=1e-5)


def test_the_spellings_of_a_concentration():
    spellings = ["MEG-30%", "MEG[0.3]", "MEG[30wt%]", "meg[30%]"]
    assert {state(f"INCOMP::{each}", T=300, P=P).fluid for each in spellings} == {"MEG[30wt%]"}
    assert state("INCOMP::AEG-30%", T=300, P=P).fluid == "AEG[30vol%]"
    # Melinder's fit is by mass, and independent.
    assert PropsSI("T_freeze", "INCOMP::AEG[30wt%]") == pytest.approx(
        PropsSI("T_freeze", MEG), abs=0.7
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (("D", "T", 250, "P", P, MEG), "30 % by mass freezes at 258.57 K"),
        (("D", "T", 400, "P", P, MEG), "end at 373.15 K"),
        (("D", "T", 300, "P", P, "INCOMP::MEG-70%"), "0 to 60 % by mass, not 70"),
        (("D", "T", 300, "P", P, "INCOMP::MEG"), "needs a concentration"),
        (("D", "T", 300, "P", P, "INCOMP::MEG[30]"), "as in MEG-30%"),
        (("D", "T", 300, "P", P, "INCOMP::MEG[30vol%]"), "is by mass"),
        (("D", "T", 450, "P", 1e3, "INCOMP::LiBr[0.3]"), "boils"),
        (("Dmolar", "T", 300, "P", P, MEG), "no molar mass"),
        (("P", "T", 300, "Q", 0, MEG), "no vapour pressure"),
        (("P", "T", 300, "Q", 0.5, "INCOMP::LiBr[0.3]"), "Q is 0"),
        (("V", "T", 300, "P", P, "INCOMP::FoodAsh"), "no viscosity"),
    ],
)
def test_a_refusal_names_its_cause(call, words):
    with pytest.raises(ValueError, match=words):
        PropsSI(*call)


def test_a_frozen_state_carries_its_freezing_point():
    with pytest.raises(stdprops.RangeError) as caught:
        PropsSI("T", "H", -3e5, "P", P, MEG)
    assert (caught.value.cause, caught.value.limit) == (Cause.SOLID, PropsSI("T_freeze", MEG))


def test_what_coolprop_refuses():
    T = PropsSI("T", "P", 1002800, "Q", 0, "INCOMP::LiBr[0.3787]")
    assert pytest.approx(474.082, abs=1e-3) == T
    expansion = PropsSI("isobaric_expansion_coefficient", "T", 298.15, "P", P, "INCOMP::MEG-50%")
    assert expansion == pytest.approx(5.2176e-4, rel=1e-4)


def test_an_unphysical_fit_warns_of_that_property_alone():
    with pytest.warns(stdprops.EstimateWarning, match="conductivity of HFE is unphysical"):
        PropsSI("L", "T", 298.15, "P", P, "INCOMP::HFE")
    assert PropsSI("D", "T", 298.15, "P", P, "INCOMP::HFE") > 1000


def test_a_concentration_can_be_an_array():
    x = [0.1, 0.3, 0.7]
    st = state({"INCOMP::MEG": x}, T=265, P=P)
    assert list(st.ok) == [False, True, False]
    assert st.V[1] == pytest.approx(PropsSI("V", "T", 265, "P", P, MEG), rel=1e-13)
    assert st.T_freeze[0] == pytest.approx(PropsSI("T_freeze", "INCOMP::MEG-10%"))
    assert "freezes" in st.message(0) and "not 70 %" in st.message(2)
    by_mass = state({"INCOMP::AEG": x[:2]}, T=300, P=P, basis="mass").D[1]
    assert by_mass == pytest.approx(PropsSI("D", "T", 300, "P", P, "INCOMP::AEG[30wt%]"))
    with pytest.raises(stdprops.InputError, match="is by mass"):
        state({"INCOMP::MEG": x}, T=300, P=P, basis="mole")


def test_abstract_state_and_bind():
    brine = AbstractState("INCOMP", "AEG")
    brine.set_mass_fractions([0.3])
    brine.update(stdprops.PT_INPUTS, P, 280)
    expected = PropsSI(["H", "C", "V"], "T", 280, "P", P, "INCOMP::AEG[30wt%]").tolist()
    for each in (brine, pickle.loads(pickle.dumps(brine))):
        assert [each.hmass(), each.cpmass(), each.viscosity()] == pytest.approx(expected)
    assert bind(["H", "C", "V"], "T", "P", "INCOMP::AEG[30wt%]")(280.0, P) == tuple(expected)
    assert brine.using_volu_fractions() and brine.backend_name() == "IncompressibleBackend"
    for absent in (
        brine.rhomolar,
        brine.speed_sound,
        brine.T_critical,
        brine.mole_fractions_liquid,
    ):
        with pytest.raises(stdprops.UnsupportedError):
            absent()
