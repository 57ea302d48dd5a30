import math

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

from stdprops.backends.coolprop import CoolPropBackend
from stdprops.backends.protocol import Request, Status
from stdprops.errors import StateError, UnsupportedError

BACKEND = CoolPropBackend()


def request(fluid, *outputs, phase=None, root=None, **inputs):
    arrays = {key: np.array(values, dtype=float) for key, values in inputs.items()}
    return Request(fluid, outputs, arrays, phase, root)


@pytest.mark.parametrize(
    "fluid", ["Water", "NH3", "INCOMP::MEG-20%", "PR::R32", "R410A.mix", "R32[0.5]&R1234yf[0.5]"]
)
def test_fluid_strings_and_values_pass_unchanged(fluid):
    assert BACKEND.resolve(fluid) == fluid
    outputs = ("Dmass", "Hmass", "Cpmass")
    answer = BACKEND.evaluate(request(fluid, *outputs, T=[300, 320], P=[1e5, 2e5]))
    for output in outputs:
        expected = PropsSI(output, "T", [300, 320], "P", [1e5, 2e5], fluid)
        np.testing.assert_array_equal(answer.values[output], expected)


@pytest.mark.parametrize("fluid", ["", "Watr", "X::Water", "R32[", "Water\0", "\ud800", "W" * 9999])
def test_what_coolprop_rejects_is_not_resolved(fluid):
    assert BACKEND.resolve(fluid) is None


def test_fluids_are_listed():
    assert {"Water", "Ammonia", "R1234yf"} <= set(BACKEND.fluids())


@pytest.mark.parametrize("output", ["Phase", "d(T)/d(P)|Hmass", "Dmolar", "molar_mass"])
def test_an_imposed_phase_reaches_coolprop(output):
    answer = BACKEND.evaluate(request("Water", output, phase="liquid", T=[374], P=[1e5]))
    assert answer.values[output] == [PropsSI(output, "T|liquid", 374, "P", 1e5, "Water")]


def test_constants_need_no_state():
    values = BACKEND.evaluate(request("Water", "T_critical", "molar_mass")).values
    # IAPWS-95
    assert values["T_critical"] == pytest.approx([647.096])
    assert values["molar_mass"] == pytest.approx([0.018015268])


@pytest.mark.parametrize("outputs", [("speed_of_sound",), ("Dmass", "speed_of_sound")])
def test_each_state_has_its_own_status(outputs):
    answer = BACKEND.evaluate(
        request("Water", *outputs, T=[300, 300, 900, math.nan, math.inf], Q=[0, 0.5, 0, 0, 0])
    )
    expected = [Status.OK, Status.OK, Status.REFUSED, Status.NAN_INPUT, Status.REFUSED]
    assert answer.status.tolist() == expected
    assert np.isnan(answer.values["speed_of_sound"]).tolist() == [False, True, True, True, True]
    error = answer.explain(1, "speed_of_sound")
    assert isinstance(error, StateError)
    assert "not defined for two-phase" in str(error)


@pytest.mark.parametrize("size", [0, 1, 3])
def test_a_request_without_one_good_state_is_still_answered(size):
    answer = BACKEND.evaluate(request("Water", "P", "Dmass", T=[900] * size, Q=[0] * size))
    assert answer.status.tolist() == [Status.REFUSED] * size
    assert answer.values["P"].shape == (size,)


@pytest.mark.parametrize(
    "never",
    [
        request("Water", "P", T=[300], Hmass=[1e5]),
        request("Water", "P", Q=[1], Hmass=[1e5]),
        request("Water", "P", "Nonsense", T=[300], Q=[0]),
        request("Water", "P"),
        request("Water", "P", T=[300], Q=[0], root="lowest_pressure"),
        request("R410A.mix", "T", Dmass=[30], Q=[1]),
    ],
)
def test_what_is_never_offered_is_unsupported(never):
    with pytest.raises(UnsupportedError):
        BACKEND.evaluate(never)


@given(st.floats(200, 700) | st.sampled_from([math.nan, math.inf, -1.0]), st.floats(-0.2, 1.2))
def test_the_scalar_call_agrees_with_evaluate(temperature, quality):
    one = request("Water", "Hmass", Q=[quality], T=[temperature])
    value = BACKEND.scalar_call(one)(quality, temperature)
    np.testing.assert_array_equal(BACKEND.evaluate(one).values["Hmass"], [value])
