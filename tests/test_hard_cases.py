"""Calls that CoolProp 8.1 refuses or gets wrong, and each kind of them on every fluid.

The numbers come from an independent solution of the equations of ISO 17584.
"""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx

import stdprops
from stdprops import PropsSI, RangeError, UndefinedPropertyError
from stdprops.cli import main
from tests.twin import BLENDS, PURE_FLUIDS

FLUIDS = (*PURE_FLUIDS, *BLENDS)
every_fluid = pytest.mark.parametrize("fluid", FLUIDS)
every_blend = pytest.mark.parametrize("fluid", BLENDS)


@pytest.mark.parametrize(
    "call, expected",
    [
        (("P", 2.61e6, "Q", 0, "R410A.mix"), {"T": "316.198", "D": "955.92"}),
        (("T", 343, "Q", 0.5, "R404A.mix"), {"P": "3557059", "D": "431.28"}),
        (("T", 280, "D", 100, "R410A.mix"), {"P": "989468", "Q": "0.35939"}),
        (("P", 1e6, "D", 300, "R410A.mix"), {"T": "280.3244", "Q": "0.09784"}),
        (("T", 285.71, "P", 787580, "R407C"), {"Q": "0.37274", "D": "86.883"}),
        (("T", 264.4, "Q", 0.5, "R407C"), {"P": "379192"}),
        (("T", 457.4466752, "P", 3712385.38, "R123"), {"D": "643.71"}),
        (("P|gas", 7.38e6, "S", 1840.68, "R744"), {"T": "328.579"}),
        (("T", 248.15, "Q", 1, "R717"), {"H": "1430652"}),
        (("T", 273.15, "Q", 0, "R407C.mix"), {"H": "200000", "S": "1000"}),
        (("T", 273.15, "Q", 0, "R32[50wt%]&R125[50wt%]"), {"P": "800703"}),
    ],
)
def test_values_to_their_last_digit(call, expected):
    for key, digits in expected.items():
        half_unit = 0.5 * 10.0 ** Decimal(digits).as_tuple().exponent
        assert PropsSI(key, *call) == approx(float(digits), abs=half_unit)


@every_fluid
@pytest.mark.parametrize("Q", [0, 0.5, 1])
def test_saturation_has_no_holes_up_to_the_critical_point(fluid, Q):
    T_min, T_critical = PropsSI(["Tmin", "Tcrit"], fluid)
    T = T_critical - np.geomspace(T_critical - T_min - 0.01, 0.01, 300)
    P = PropsSI("P", "T", T, "Q", Q, fluid)
    # A blend's line may rise above the critical pressure and fall back to it.
    rising = np.arange(len(P)) < P.argmax()
    falling = np.arange(len(P)) > P.argmax()
    assert (np.diff(P[~falling]) > 0).all()
    assert (P[falling] > PropsSI("pcrit", fluid)).all()
    assert PropsSI("T", "P", P[rising], "Q", Q, fluid) == approx(T[rising], rel=1e-8)
    assert PropsSI("T", "P|highest_pressure", P[falling], "Q", Q, fluid) == approx(T[falling])


@every_fluid
def test_there_is_no_saturation_above_the_envelope(fluid):
    T, P = PropsSI(["Tcrit", "pcrit"], fluid)
    for Q in (0, 0.5, 1):
        with pytest.raises(RangeError, match="critical temperature"):
            PropsSI("P", "T", T + 1, "Q", Q, fluid)
        with pytest.raises(RangeError, match="critical pressure"):
            PropsSI("T", "P", 1.01 * P, "Q", Q, fluid)


def test_above_the_critical_point_of_R404A():
    with pytest.raises(RangeError, match="critical temperature"):
        PropsSI("P", "T", 348, "Q", 0.5, "R404A.mix")


@every_fluid
def test_a_density_inside_the_dome_is_two_phases(fluid):
    Q = np.linspace(0.05, 0.95, 7)
    P, D = PropsSI(["P", "Dmolar"], "T", 280, "Q", Q, fluid).T
    sides = PropsSI(["liquid.Dmolar", "vapour.Dmolar"], "T", 280, "Dmolar", D, fluid).T
    assert (1 - Q) / sides[0] + Q / sides[1] == approx(1 / D, rel=1e-9)
    assert PropsSI("P", "T", 280, "Dmolar", D, fluid) == approx(P, rel=1e-9)
    assert PropsSI("Q", "P", P, "Dmolar", D, fluid) == approx(Q, rel=1e-8)


@every_blend
def test_inside_the_glide(fluid):
    bubble, dew = PropsSI("P", "T", 285.71, "Q", [0, 1], fluid)
    P = np.linspace(bubble, dew, 9)[1:-1]
    Q = PropsSI("Q", "T", 285.71, "P", P, fluid)
    assert (np.diff([0, *Q, 1]) > 0).all()
    assert PropsSI("P", "T", 285.71, "Q", Q, fluid) == approx(P, rel=1e-9)


@every_fluid
def test_no_unphysical_root_above_the_critical_point(fluid):
    T, P, D = PropsSI(["Tcrit", "pcrit", "rhocrit"], fluid)
    T = T + np.array([[0.2], [0.6], [2.0]])
    found = PropsSI("D", "T", T, "P", P * np.linspace(0.95, 1.1, 400), fluid)
    assert (np.diff(found) > 0).all()
    assert found.max() < 2 * D


@every_fluid
def test_exactly_the_critical_pressure(fluid):
    T_critical, P = PropsSI(["Tcrit", "pcrit"], fluid)
    T = np.array([280, T_critical - 1, T_critical + 1, T_critical + 30])
    for key in "SHUD":
        value = PropsSI(key, "T", T, "P", P, fluid)
        assert PropsSI("T", "P", P, key, value, fluid) == approx(T, rel=1e-9)


@every_fluid
@pytest.mark.parametrize("hint", ["gas", "supercritical", "supercritical_gas"])
def test_a_phase_hint_above_the_critical_point(fluid, hint):
    T, P = PropsSI(["Tcrit", "pcrit"], fluid) * (1.08, 1.0005)
    S = PropsSI("S", "T", T, "P", P, fluid)
    assert PropsSI("T", f"P|{hint}", P, "S", S, fluid) == approx(T, rel=1e-9)


@every_fluid
def test_the_printed_reference_state(fluid):
    H, S = PropsSI(["H", "S"], "T", 273.15, "Q", 0, fluid)
    # Half a unit of the last digit in the standard's tables.
    assert (H, S) == (approx(200e3, abs=5), approx(1e3, abs=0.05))


@every_blend
def test_another_reference_state_for_a_blend(fluid):
    stdprops.set_reference_state(f"{fluid}.mix", "ASHRAE")
    try:
        found = [PropsSI(key, "T", 233.15, "Q", 0, f"{fluid}.mix") for key in "HS"]
    finally:
        stdprops.set_reference_state(fluid, "DEF")
    assert found == approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(
    "fluid, recipe",
    [
        ("R404A", "R125[44wt%]&R143a[52wt%]&R134a[4wt%]"),
        ("R407C", "R134a[52wt%]&R32[23wt%]&R125[25wt%]"),
        ("R410A", "R32[50wt%]&R125[50wt%]"),
        ("R507A", "R143a[50wt%]&R125[50wt%]"),
    ],
)
def test_a_recipe_by_mass_is_the_blend(fluid, recipe):
    call = (["P", "D", "H", "S"], "T", 290, "Q", 0.4)
    assert PropsSI(*call, recipe) == approx(PropsSI(*call, fluid), rel=1e-5)


def test_below_the_triple_point_of_ammonia():
    with pytest.raises(RangeError, match=r"195\.495 K"):
        PropsSI("D", "T", 180, "P", 1e5, "R717")


@every_fluid
def test_below_the_lowest_temperature(fluid):
    T = PropsSI("Tmin", fluid)
    H, P = PropsSI(["H", "P"], "T", T, "Q", 0, fluid)
    for inputs in (("T", T - 1e-3, "P", 1e6), ("P", 1e6, "H", H - 1e3), ("P", 0.9 * P, "Q", 0)):
        with pytest.raises(RangeError, match=f"{T:g} K"):
            PropsSI("D", *inputs, fluid)


@every_fluid
@pytest.mark.parametrize("key", ["Cpmass", "Cvmolar", "speed_of_sound"])
def test_heat_capacities_and_sound_in_the_dome(fluid, key):
    with pytest.raises(UndefinedPropertyError, match="two-phase"):
        PropsSI(key, "P", 1.101e6, "Q", 0.4, fluid)
    for Q, step in ((0, -1e-6), (1, 1e-6)):
        T, value = PropsSI(["T", key], "P", 1.101e6, "Q", Q, fluid)
        assert PropsSI(key, "P", 1.101e6, "T", T + step, fluid) == approx(value, rel=1e-6)


@pytest.mark.parametrize("fluid", [*FLUIDS, "Water"])
def test_arrays_keep_shape_nan_and_index(fluid):
    T = np.array([[300, 310, np.nan], [320, 330, 340]])
    D = PropsSI("D", "T", T, "P", 1e5, fluid)
    assert (np.isnan(D) == np.isnan(T)).all()
    assert D[1, 2] == PropsSI("D", "T", 340, "P", 1e5, fluid)
    series = PropsSI("D", "T", pd.Series(T[1], index=list("cab")), "P", 1e5, fluid)
    assert series.equals(pd.Series(D[1], index=list("cab")))


def test_the_viscosity_of_a_mix_is_the_blends():
    call = "V", "T", 280, "Q", 0
    assert PropsSI(*call, "R410A.mix") == approx(PropsSI(*call, "R410A"), rel=1e-5)
    # The fit for R410A alone, which the general model is to follow within 5 %.
    assert PropsSI(*call, "R410A.mix") == approx(1.51e-4, rel=0.05)


def test_a_hole_in_a_transport_model():
    found = PropsSI("L", "T", 233.15, "Q", 1, "R32")
    # A few kelvin higher CoolProp's correlation answers.
    assert found == approx(PropsSI("L", "T", 240, "Q", 1, "CoolProp::R32"), rel=0.25)


def test_a_root_below_the_tables_is_not_missed():
    name = "R744[0.5]&R290[0.5]"
    h = PropsSI("H", "T", 250, "Q", 1, name)
    assert PropsSI("T", "H|lowest_pressure", h, "Q", 1, name) == pytest.approx(250)
    with pytest.raises(stdprops.AmbiguousStateError):
        PropsSI("T", "H", h, "Q", 1, name)


def test_a_line_that_a_third_phase_breaks_says_so():
    with pytest.raises(stdprops.StateError, match="three phases"):
        PropsSI("P", "T", 445.6, "Q", 0.5, "R514A")


def test_a_state_far_too_cold_names_both_limits():
    with pytest.raises(stdprops.RangeError, match=r"extrapolated, 48\.6 K.*starts at 85\.525 K"):
        PropsSI("D", "T", 45, "P", 1e5, "R290")


def test_a_key_of_very_many_dots_is_refused_at_once(tmp_path):
    (path := tmp_path / "dots.toml").write_text("a." * 30_000 + "a = 1")
    for arguments in (["certify", "--claim", str(path)], ["props", str(path), "T=300", "Q=0"]):
        result = CliRunner().invoke(main, arguments)
        assert result.exit_code == 2 and "dots or more" in result.stderr
