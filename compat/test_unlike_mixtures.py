"""Mixtures far from an ideal solution, whose second phase is hard to find."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI as CoolPropsSI

from compat.campaign.mixtures import Mixture, Tally, one
from compat.campaign.pairs import QUALITIES, published_binaries, run_binary
from stdprops import Status

HUMID_AIR = "Nitrogen[0.71]&Oxygen[0.19]&Water[0.1]"


def solved(mixture, **given):
    return one(mixture.solve({key: np.array([float(value)]) for key, value in given.items()}), 0)


@pytest.mark.parametrize(
    ("name", "T", "Q"),
    [
        ("Helium[0.1]&Nitrogen[0.9]", 110, 0.46),
        ("Helium[0.1]&CO2[0.9]", 280, 0.6),
        ("Hydrogen[0.2]&Argon[0.8]", 148.0856, 0.9),
        ("Nitrogen[0.1]&CO2[0.9]", 277, 0.366),
        ("Nitrogen[0.1]&CO2[0.9]", 223, 0.035),
        ("HydrogenChloride[0.9]&Methanol[0.1]", 381.1202, 0.9),
        ("R1234yf[0.7]&Ammonia[0.3]", 355.2213, 0.99),
        ("n-Nonane[0.03]&Water[0.97]", 642.7844, 0.9),
        ("n-Hexane[0.7]&Helium[0.3]", 643.6, 0.5),
        ("n-Decane[0.7]&Helium[0.3]", 785.4, 0.99),
        (HUMID_AIR, 290, 0.92),
        ("DimethylEther[0.97]&Methanol[0.03]", 188.51071, 0.01),
        ("HydrogenChloride[0.7]&Methanol[0.3]", 383.8753, 0.99),
        ("HydrogenChloride[0.97]&Methanol[0.03]", 174.2811, 0.99),
        ("HydrogenChloride[0.3]&Methanol[0.7]", 298.1362, 0.1),
        ("HydrogenChloride[0.5]&Methanol[0.5]", 253.14, 0.1),
        ("Hydrogen[0.3]&Water[0.7]", 762.0726, 0.99),
        ("R123[0.3]&R22[0.7]", 171.096528, 0.99),
        # Isotherms with two loops, and one with a false loop.
        ("R1336mzz(Z)[0.7]&R1130(E)[0.3]", 444.9612, 0.99),
        ("R1336mzz(Z)[0.7]&R1130(E)[0.3]", 443.465, 0.9),
        ("R1336mzz(Z)[0.5]&R1130(E)[0.5]", 454.563, 0.6),
        ("R1336mzz(Z)[0.55]&R1130(E)[0.45]", 451.785, 0.9),
        ("R23[0.03]&SulfurHexafluoride[0.97]", 307.9366, 0.1),
    ],
)
def test_an_equilibrium_that_teqp_confirms_is_found_from_other_inputs(name, T, Q):
    mixture = Mixture(name)
    origin = solved(mixture, T=T, Q=Q)
    assert mixture.flaw(origin) is None
    for key in ("T", "Hmolar"):
        found = solved(mixture, P=origin["P"], **{key: origin[key]})
        assert (found["T"], found["Q"]) == pytest.approx((T, Q), 1e-7)


@pytest.mark.parametrize(
    ("name", "T", "p", "phase"),
    [
        ("Nitrogen[0.02]&CO2[0.98]", 285, 8e6, "liquid"),
        ("CO2[0.97]&Nitrogen[0.03]", 231, 5.5e6, "liquid"),
        (f"CO2[0.9]&R32[{1 - 0.9}]", 295, 1.75e6, "gas"),
    ],
)
def test_a_false_loop_does_not_refuse_a_stable_phase(name, T, p, phase):
    mixture = Mixture(name)
    state = solved(mixture, T=T, P=p)
    assert mixture.flaw(state) is None
    expected = CoolPropsSI("Dmolar", "T", T, f"P|{phase}", p, name)
    assert state["Dmolar"] == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize(
    ("name", "T", "p"),
    [
        ("n-Decane[0.9]&Argon[0.1]", 438.1, 6.6e8),
        ("n-Nonane[0.9]&Oxygen[0.1]", 423.6, 5.7e8),
        ("Propane[0.1]&n-Pentane[0.9]", 268.1, 5.54e8),
        ("R113[0.03]&R23[0.97]", 140.2, 1.46e7),
    ],
)
def test_a_second_dense_phase_under_great_pressure(name, T, p):
    mixture = Mixture(name)
    whole = mixture.teqp.density(T, p, mixture.z, True) * mixture.z
    assert mixture.teqp.scanned_distance(T, p, mixture.teqp.log_fugacities(T, whole), 40) < -1e-4
    assert solved(mixture, T=T, P=p)["status"] in (Status.TWO_LIQUIDS, Status.COMPONENT_FREEZES)


def test_a_critical_region_that_liquid_water_hides():
    assert solved(Mixture("Propane[0.7]&Water[0.3]"), T=345.9495, Q=0.5)["status"] > Status.OK


def test_beside_the_critical_point_of_unlike_components():
    mixture = Mixture("Ethylene[0.9]&n-Nonane[0.1]")
    assert mixture.flaw(solved(mixture, T=384.7236646423068, Q=0.01)) is None


@pytest.mark.parametrize(
    ("name", "T"),
    [("n-Pentane[0.3]&R141b[0.7]", 456.382094), ("m-Xylene[0.97]&n-Nonane[0.03]", 409.318563)],
)
def test_t_and_p_beside_an_azeotrope_give_the_state_or_say_that_they_cannot(name, T):
    mixture = Mixture(name)
    p = solved(mixture, T=T, Q=0.01)["P"]
    found = solved(mixture, T=T, P=p)
    assert found["status"] == Status.ON_SATURATION_LINE or abs(found["Q"] - 0.01) < 1e-4


@pytest.mark.parametrize(
    ("name", "middle"),
    [
        ("n-Pentane[0.3]&R141b[0.7]", 456.38),
        ("m-Xylene[0.97]&n-Nonane[0.03]", 409.32),
        ("n-Butane[0.91]&R1233zd(E)[0.09]", 417.79),
        ("n-Butane[0.9]&R1233zd(E)[0.1]", 423.2),
        ("Ethylene[0.5]&Xenon[0.5]", 281.45),
        ("CycloHexane[0.03]&Ethanol[0.97]", 512.1),
    ],
)
def test_t_and_p_beside_an_azeotrope_give_the_state_unless_the_glide_is_too_narrow(name, middle):
    mixture, generator = Mixture(name), np.random.default_rng(17584)
    T, Q = middle + generator.uniform(-0.1, 0.1, 200), generator.choice(QUALITIES, 200)
    p, bubble, dew = (mixture.solve({"T": T, "Q": each})["P"] for each in (Q, 0 * Q, 0 * Q + 1))
    found = mixture.solve({"T": T, "P": p})
    is_refused = found["status"] == Status.ON_SATURATION_LINE
    assert (bubble / dew - 1 < 1.1e-10)[is_refused].all()
    # Rounding moves p by 1e-13, which is so much of the narrowest glide.
    assert (abs(found["Q"] - Q) < 1e-13 / (bubble / dew - 1) + 1e-6)[~is_refused].all()


@pytest.mark.parametrize(
    ("name", "T", "p"),
    [
        (HUMID_AIR, 200, 1e5),
        ("Helium[0.97]&Argon[0.03]", 6.5, 7.26e8),
        ("CO2[0.99]&Water[0.01]", 222.28, 94252),
        ("R123[0.03]&R32[0.97]", 142.998, 3.45735),
    ],
)
def test_a_humid_gas_far_below_freezing_is_refused(name, T, p):
    assert solved(Mixture(name), T=T, P=p)["status"] == Status.COMPONENT_FREEZES


def test_a_sample_of_the_published_pairs():
    tally = Tally()
    for name in list(published_binaries(17584))[::20]:
        run_binary(name, 2, 17584, tally)
    assert tally.counts["round trips"] > 250
    assert not tally.wrong
    assert not tally.refused
