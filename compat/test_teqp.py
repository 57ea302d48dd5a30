"""PropsSI against teqp, given our coefficients, at states that no table prints."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat.states import (
    incipient_concentrations,
    our_properties,
    saturation_temperatures,
    single_phase_states,
)
from compat.teqp_models import BLENDS, PURE_FLUIDS, TeqpFluid, residual_model
from stdprops import PropsSI
from stdprops.conformance.printed import read_table

TOLERANCE = 1e-9
KEYS = ["Umolar", "Hmolar", "Smolar", "Cvmolar", "Cpmolar", "speed_of_sound"]


def test_teqp_reduces_a_mixture_as_the_standard_does():
    model, x = residual_model("R32", "R125"), np.array([0.3, 0.7])
    assert model.get_Tr(x) == pytest.approx(0.3 * 351.255 + 0.7 * 339.173 + 0.21 * 28.95, 1e-14)
    volume = 0.3 / 8.1500846 + 0.7 / 4.779 - 0.21 * 0.006008
    assert model.get_rhor(x) == pytest.approx(1000 / volume, 1e-14)


@pytest.mark.parametrize("fluid", PURE_FLUIDS + BLENDS)
def test_single_phase(fluid):
    model = TeqpFluid(fluid)
    T, p = single_phase_states(fluid, 100)
    ours = our_properties(KEYS, T, p, fluid)
    theirs = [model.properties(*state) for state in zip(T, ours["Dmolar"], strict=True)]
    # A liquid's pressure is a small difference of terms of the size rho R T.
    ideal_pressure = ours["Dmolar"] * model.R * T
    residue = (np.array([state["P"] for state in theirs]) - p) / ideal_pressure
    assert_allclose(residue, 0, atol=TOLERANCE)
    for key in KEYS:
        expected = np.array([state[key] for state in theirs])
        # Energies and entropy cross zero.
        floor = TOLERANCE * np.median(expected) if key in KEYS[:3] else 0
        assert_allclose(ours[key], expected, TOLERANCE, floor, equal_nan=False, err_msg=key)


@pytest.mark.parametrize("fluid", PURE_FLUIDS)
def test_saturation(fluid):
    model = TeqpFluid(fluid)
    for T in saturation_temperatures(fluid, 30):
        ours = [PropsSI("Dmolar", "T", T, "Q", Q, fluid) for Q in (0, 1)]
        # Started away from our answer, so that a solver that stood still would fail.
        theirs = model.residual.pure_VLE_T(T, 1.001 * ours[0], 0.99 * ours[1], 30)
        assert_allclose(ours, theirs, TOLERANCE, err_msg=f"{T} K")
        p = model.properties(T, theirs[1])["P"]
        assert_allclose(PropsSI("P", "T", T, "Q", 1, fluid), p, TOLERANCE, err_msg=f"{T} K")


@pytest.mark.parametrize("Q", [0, 1])
@pytest.mark.parametrize("fluid", BLENDS)
def test_bubble_and_dew_points(fluid, Q):
    model = TeqpFluid(fluid)
    for T in saturation_temperatures(fluid, 10):
        p, rho = PropsSI(["P", "Dmolar"], "T", T, "Q", Q, fluid)
        other = 1.001 * incipient_concentrations(fluid, T, Q)
        their_p, bulk, incipient = model.saturation(T, 1.001 * rho, other)
        assert (incipient / bulk if Q else bulk / incipient) > 1.1
        assert_allclose([p, rho], [their_p, bulk], TOLERANCE, err_msg=f"{T} K")


def test_the_misprinted_pressure_of_table_d2_is_corrected_to_teqps_value():
    (erratum,) = (r for r in read_table("errata") if r["printed"] == "0.9845764e2")
    theirs = TeqpFluid("R717").properties(405.4, 32600.0)["P"]
    assert float(erratum["corrected"]) == round(theirs / 1e6, 5)
