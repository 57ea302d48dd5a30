"""PropsSI against CoolProp where it has the standard's equation, at states that no table prints."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI as CoolPropsSI
from numpy.testing import assert_allclose

from compat.states import our_properties, saturation_temperatures, single_phase_states
from compat.teqp_models import BLENDS, TeqpFluid
from stdprops import PropsSI

# The residual part fixes density and saturation. CoolProp has the standard's very coefficients
# for the first six fluids, and a differently rounded form of them for the other three.
RESIDUAL_TOLERANCE = {
    **dict.fromkeys(["R22", "R32", "R125", "R134a", "R143a", "R744"], 1e-8),
    **dict.fromkeys(["R12", "R123", "R152a"], 2e-5),
}
# Its ideal parts and reference states are rounded differently, as is a blend's gas constant.
CALORIC_TOLERANCE = 5e-5
CALORIC_KEYS = ["Hmolar", "Smolar", "Cvmolar", "Cpmolar", "speed_of_sound"]


def coolprop_properties(keys, T, rho, fluid):
    """An imposed phase makes CoolProp evaluate its equation with no search for a second phase."""
    return np.transpose(CoolPropsSI(keys, "T|gas", T, "Dmolar", rho, fluid))


def assert_same_single_phase(fluid, coolprop_fluid, keys, residual_tolerance):
    T, p = single_phase_states(fluid, 100)
    ours = our_properties(keys, T, p, fluid)
    rho = ours["Dmolar"]
    their_p, slope = coolprop_properties(["P", "d(P)/d(Dmolar)|T"], T, rho, coolprop_fluid)
    assert_allclose(rho, rho + (p - their_p) / slope, residual_tolerance, equal_nan=False)
    for key, theirs in zip(keys, coolprop_properties(keys, T, rho, coolprop_fluid), strict=True):
        # Enthalpy and entropy cross zero.
        floor = CALORIC_TOLERANCE * np.median(theirs) if key in ("Hmolar", "Smolar") else 0
        assert_allclose(ours[key], theirs, CALORIC_TOLERANCE, floor, equal_nan=False, err_msg=key)


@pytest.mark.parametrize("fluid", RESIDUAL_TOLERANCE)
def test_pure_single_phase(fluid):
    assert_same_single_phase(fluid, fluid, CALORIC_KEYS, RESIDUAL_TOLERANCE[fluid])


@pytest.mark.parametrize("fluid", BLENDS)
def test_blend_single_phase(fluid):
    """CoolProp's mixtures have another reference state, so h and s are left out."""
    blend = TeqpFluid(fluid)
    mixture = "&".join(f"{name}[{x}]" for name, x in zip(blend.components, blend.x, strict=True))
    assert_same_single_phase(fluid, mixture, CALORIC_KEYS[2:], 2e-5)


@pytest.mark.parametrize("Q", [0, 0.3, 1])
@pytest.mark.parametrize("fluid", RESIDUAL_TOLERANCE)
def test_saturation(fluid, Q):
    T = saturation_temperatures(fluid, 100)
    # CoolProp's fitted vapour pressure misses its own equation by 5e-8 Pa, which shows below 5 Pa.
    p = coolprop_properties(["P"], T, CoolPropsSI("Dmolar", "T", T, "Q", 1, fluid), fluid)
    theirs = np.transpose([p, CoolPropsSI("Dmolar", "T", T, "Q", Q, fluid)])
    ours = PropsSI(["P", "Dmolar"], "T", T, "Q", Q, fluid)
    assert_allclose(ours, theirs, RESIDUAL_TOLERANCE[fluid], equal_nan=False)


def test_coolprop_has_another_equation_for_ammonia():
    call = ("Cpmolar", "T", saturation_temperatures("R717", 100), "Q", 0, "R717")
    assert 1e-3 < np.median(np.abs(PropsSI(*call) / CoolPropsSI(*call) - 1)) < 5e-2
