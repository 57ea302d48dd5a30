"""The cold end: solids, the vapour below the triple point, and supercooled liquid."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stdprops import AbstractState, Cause, PropsSI, RangeError, RangeWarning, Status, iP, iT, state
from stdprops.api.working_fluid import route
from stdprops.engine.prepare.solid import melting_temperature
from tests.twin import BLENDS, PURE_FLUIDS, Twin

PAIRS = ("TD", "TS", "PH", "PS", "PU", "PD", "HS", "DH", "DS", "DU")


def warning_of(*call):
    with pytest.warns(RangeWarning) as caught:
        PropsSI("D", *call)
    (warning,) = caught
    return warning.message


@pytest.mark.parametrize(
    ("fluid", "T", "p", "key", "limit"),
    [
        ("CO2", 216.592, 1e7, "T", 218.6),
        ("CO2", 200, 1.6e5, "P", 155031),
        # IAPWS R14-08, Table 3.
        ("Water", 255, 138.268e6, "T", 260),
        ("Water", 260, 479.640e6, "T", 265),
        ("Water", 230, 9.5, "P", 8.94735),
    ],
)
def test_a_solid_warns_where_it_would_melt_or_sublime(fluid, T, p, key, limit):
    found = warning_of("T", T, "P", p, fluid)
    assert (found.cause, found.quantity) == (Cause.SOLID, key)
    assert found.limit == pytest.approx(limit, rel=5e-6)


@pytest.mark.filterwarnings("ignore::stdprops.RangeWarning")
def test_both_sides_of_a_melting_line():
    assert state("CO2", T=[218.55, 218.65], P=1e7).status.tolist() == [1, 0]
    assert warning_of("T", 260.01, "P", 138.268e6, "Water").cause == Cause.BELOW_RANGE
    assert warning_of("T", 259.99, "P", 138.268e6, "Water").cause == Cause.SOLID


@pytest.mark.parametrize("fluid", ["Deuterium", "OrthoDeuterium", "ParaDeuterium"])
def test_deuterium_melts_on_a_line_through_its_triple_point(fluid):
    assert state(fluid, T=19, Q=0).status == state(fluid, T=19, P=1e5).status == Status.OK
    assert warning_of("T", 95, "P", 1e9, fluid).cause == Cause.SOLID
    low = AbstractState("HEOS", fluid)
    assert low.melting_line(iT, iP, 2e4) == pytest.approx(low.Ttriple(), abs=0.01)


def test_helium_below_its_range_is_no_solid_at_one_bar():
    assert warning_of("T", 2.17, "P", 1e5, "Helium").cause == Cause.BELOW_RANGE


def test_vapour_below_the_triple_point_is_told_where_it_sublimes():
    warning = warning_of("T", 200, "P", 5e4, "CO2")
    assert "at 200 K it sublimes at 155031 Pa" in str(warning)
    assert (warning.quantity, warning.limit) == ("T", 216.592)
    assert "sublimes" not in str(warning_of("T", 260.01, "P", 138.268e6, "Water"))


@pytest.mark.parametrize("fluid", ["ParaHydrogen", "Propylene", "Water", "Nitrogen"])
def test_a_melting_line_has_no_temperature_outside_its_pressures(fluid):
    backend, name, _ = route(fluid)
    solid = backend.helmholtz_model(name).fluid.solid
    first, last = solid.melting[0], solid.melting[-1]
    lowest, highest = first.pressure(np.array(first.T_start)), last.pressure(np.array(last.T_end))
    assert melting_temperature(solid, lowest) == first.T_start
    assert melting_temperature(solid, highest) == pytest.approx(last.T_end, rel=1e-12)
    for p in (0.5 * lowest, -1.0, 1.001 * highest, np.nan):
        assert np.isnan(melting_temperature(solid, p)), p


def test_the_triple_point_is_no_solid():
    assert state("Water", T=273.16, Q=[0, 0.5, 1]).status.tolist() == [Status.OK] * 3


def test_vapour_below_the_triple_point_has_the_twins_values():
    assert warning_of("T", 200, "P", 5e4, "CO2").cause == Cause.BELOW_RANGE
    with pytest.warns(RangeWarning):
        vapour = state("CO2", T=200, P=5e4)
    assert Twin("R744").pressure(200, vapour.Dmolar) == pytest.approx(5e4, rel=1e-12)


@pytest.mark.parametrize("fluid", PURE_FLUIDS + BLENDS)
def test_the_standards_have_no_liquid_below_their_range(fluid):
    T_min = PropsSI("Tmin", fluid)
    for inputs in (("P", 2e6), ("Q", 0), ("Dmolar", PropsSI("Dmolar", "T", T_min, "Q", 0, fluid))):
        with pytest.raises(RangeError) as caught:
            PropsSI("H", "T", T_min - 0.01, *inputs, fluid)
        assert (caught.value.cause, caught.value.limit) == (Cause.BELOW_RANGE, T_min)


@pytest.mark.filterwarnings("ignore::stdprops.RangeWarning")
@given(st.sampled_from([*PURE_FLUIDS, *BLENDS, "Water", "Nitrogen"]), st.integers(0, 2**32))
def test_every_pair_finds_a_cold_vapour_again(fluid, seed):
    generator, T_min = np.random.default_rng(seed), PropsSI("Tmin", fluid)
    p = PropsSI("P", "T", T_min, "Q", 1, fluid) * 10 ** generator.uniform(-7, -4, 20)
    vapour = state(fluid, T=T_min * generator.uniform(0.85, 1, 20), P=p)
    assert (vapour.status == Status.EXTRAPOLATED).all()
    for pair in PAIRS:
        again = state(fluid, **{key: vapour[key] for key in pair})
        np.testing.assert_allclose([again.T, again.D], [vapour.T, vapour.D], rtol=1e-8)


@pytest.mark.filterwarnings("ignore::stdprops.RangeWarning")
@pytest.mark.parametrize("pair", [("D", "H"), ("P", "H"), ("H", "S"), ("T", "D")])
def test_a_blend_is_found_right_up_to_the_edge_of_its_frost(pair):
    T = np.linspace(116, 130, 100)
    wet = state("R513A", T=T, Q=0.5)
    is_fluid = wet.status == Status.EXTRAPOLATED
    assert is_fluid.any() and not is_fluid.all()
    found = state("R513A", **{key: getattr(wet, key)[is_fluid] for key in pair})
    np.testing.assert_allclose(found.T, T[is_fluid], rtol=1e-8)
    np.testing.assert_allclose(found.Q, 0.5, rtol=1e-5)
