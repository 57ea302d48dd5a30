"""TESPy, fluprodia and CoolProp's plots, unchanged, under ``stdprops run``."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from compat.clients.launch import launch
from compat.clients.programs import HEAT_PUMP_FLUIDS, LIBRARY_BLENDS, LIBRARY_FLUIDS, PROGRAMS
from stdprops.backends.coolprop import real_coolprop

SAME_EQUATION = 1e-4
# CoolProp has a newer equation for ammonia, and pseudo-pure fits for the blends.
OTHER_EQUATION = 5e-3
# In K. CoolProp's vapour pressure of propane is 1e-7 Pa too low, which matters below this.
COLDEST_TRUE_PROPANE = 100.0


@pytest.fixture(scope="module")
def runs():
    names = [name for name in PROGRAMS if not name.startswith("pyfluids") and ".mix" not in name]
    with ThreadPoolExecutor() as pool:
        ours = pool.submit(launch, names, dropin=True)
        # CoolProp does not know the library's blends by their plain names.
        shared = [n for n in names if "wrapper" not in n and not n.endswith(LIBRARY_BLENDS)]
        theirs = pool.submit(launch, shared, dropin=False)
    return ours.result(), theirs.result()


@pytest.fixture
def ours(runs):
    return runs[0].results


@pytest.fixture
def theirs(runs):
    return runs[1].results


def finite_points(lines):
    return sum(int(np.isfinite(line).all(axis=0).sum()) for line in lines)


@pytest.mark.parametrize("way", ["tespy", "wrapper"])
@pytest.mark.parametrize("fluid", HEAT_PUMP_FLUIDS)
def test_heat_pump_matches_coolprop(ours, theirs, way, fluid):
    expected = dict(theirs[f"tespy-{fluid}"])
    if fluid == "R717":
        # CoolProp's saturated liquid at 0 °C has this enthalpy, and the standard's 200 kJ/kg.
        offset = real_coolprop().PropsSI("H", "T", 273.15, "Q", 0, fluid) - 2e5
        expected["suction enthalpy"] -= offset
    tolerance = SAME_EQUATION if fluid in ("R134a", "R744", "Propane") else OTHER_EQUATION
    assert ours[f"{way}-{fluid}"] == pytest.approx(expected, rel=tolerance)


def test_pinches_in_a_glide_match_coolprop(ours, theirs):
    assert ours["tespy-pinch"] == pytest.approx(theirs["tespy-pinch"], rel=SAME_EQUATION)


@pytest.mark.parametrize("way", ["tespy", "wrapper"])
@pytest.mark.parametrize("fluid", ["R410A", "R407C", *LIBRARY_BLENDS])
def test_heat_pump_of_a_blend_matches_the_true_mixture(ours, way, fluid):
    def mixture(*arguments):
        return real_coolprop().PropsSI(*arguments, f"{fluid}.mix")

    low, high = mixture("P", "T", 273.15, "Q", 1), mixture("P", "T", 318.15, "Q", 0) / 0.98
    suction, entropy = mixture(["H", "S"], "T|gas", 278.15, "P", low)
    work = (mixture("H", "P|gas", high, "S", entropy) - suction) / 0.8
    heat = suction + work - mixture("H", "T", 318.15, "Q", 0)
    found = ours[f"{way}-{fluid}"]
    assert [found["COP"], found["mass flow"], found["suction pressure"]] == pytest.approx(
        [heat / work, 1e6 / heat, low], rel=SAME_EQUATION
    )


@pytest.mark.parametrize("fluid", ["R410A", *LIBRARY_BLENDS])
def test_fluprodia_gets_every_quality_line_of_a_blend(ours, fluid):
    lines = ours[f"fluprodia-{fluid}"]["quality"]
    assert finite_points(lines) == 880
    # Away from the critical point, enthalpy rises with quality at each temperature.
    assert (np.diff(np.array(lines)[:, 1, :-1], axis=0) > 0).all()


def test_fluprodia_gets_as_many_points_above_the_triple_point(ours, theirs):
    own, other = (side["fluprodia-R134a-subcritical"].values() for side in (ours, theirs))
    assert sum(map(finite_points, own)) >= sum(map(finite_points, other)) > 8000


def true_points(lines, fluid="R134a"):
    """Where CoolProp's point is no colder than the triple point, and fits its own equation."""
    p, _, T, v = np.concatenate(lines, axis=1)
    coolprop, true = real_coolprop(), np.isfinite(p + T + v)
    true[true] = T[true] >= coolprop.PropsSI("Ttriple", fluid)
    again = coolprop.PropsSI("P", "T", T[true], "D", 1 / v[true], fluid)
    true[true] = np.isclose(again, p[true], rtol=1e-2)
    return true


@pytest.mark.parametrize("kind", ["quality", "temperature", "entropy", "pressure", "enthalpy"])
def test_fluprodia_gets_each_true_point_that_coolprop_gives(ours, theirs, kind):
    true = true_points(theirs["fluprodia-R134a"][kind])
    assert true.mean() > 0.5
    assert np.isfinite(np.concatenate(ours["fluprodia-R134a"][kind], axis=1)[:, true]).all()


def test_fluprodia_keeps_as_many_true_points_of_its_isochores(ours, theirs):
    # It thins these lines, so their points cannot be paired.
    true = true_points(theirs["fluprodia-R134a"]["volume"])
    assert finite_points(ours["fluprodia-R134a"]["volume"]) >= true.sum() > 0


@pytest.mark.parametrize("kind", ["quality", "temperature", "entropy"])
def test_coolprops_plots_get_as_many_points(ours, theirs, kind):
    assert finite_points(ours["plots-R134a"][kind]) >= finite_points(theirs["plots-R134a"][kind])


@pytest.mark.parametrize("kind", ["quality", "temperature", "entropy"])
@pytest.mark.parametrize("name", ["fluprodia-R134a", "plots-R134a"])
def test_charts_match_coolprop(ours, theirs, name, kind):
    own, other = (np.concatenate(side[name][kind], axis=1) for side in (ours, theirs))
    both = np.isfinite(own) & np.isfinite(other)
    assert both.mean() > 0.5
    np.testing.assert_allclose(own[both], other[both], rtol=SAME_EQUATION)


@pytest.mark.parametrize(
    ("name", "tolerance"), [("plots-R134a", SAME_EQUATION), ("plots-R410A", OTHER_EQUATION)]
)
def test_coolprops_own_cycle(ours, theirs, name, tolerance):
    assert ours[name]["COP"] == pytest.approx(theirs[name]["COP"], rel=tolerance)


@pytest.mark.parametrize("fluid", LIBRARY_FLUIDS)
def test_tespy_on_the_library_matches_coolprop(ours, theirs, fluid):
    assert ours[f"tespy-{fluid}"] == pytest.approx(theirs[f"tespy-{fluid}"], rel=1e-6)


def vapour_pressure_in_vacuum(fluid, T):
    """The fugacity of the liquid at no pressure, by CoolProp's equation."""
    coolprop = real_coolprop()
    liquid = coolprop.AbstractState("HEOS", fluid)
    liquid.specify_phase(coolprop.iphase_liquid)
    liquid.update(coolprop.DmolarT_INPUTS, coolprop.PropsSI("Dmolar", "T", T, "Q", 0, fluid), T)
    exponent = liquid.alphar() + liquid.delta() * liquid.dalphar_dDelta()
    return liquid.rhomolar() * liquid.gas_constant() * T * np.exp(exponent)


def test_the_coldest_vapour_pressure_of_propane_is_right(ours):
    """Before version 8.2, CoolProp's was not."""
    own, _, T, _ = np.array(ours["fluprodia-Propane"]["quality"])[0, :, 0]
    true = vapour_pressure_in_vacuum("Propane", T)
    assert abs(own / true - 1) < 1e-7


def paired_points(ours, theirs, fluid, kind):
    """Rows of p, h, T and v from each side, where CoolProp's are true."""
    own, other = (side[f"fluprodia-{fluid}"][kind] for side in (ours, theirs))
    true = true_points(other, fluid)
    own, other = (np.concatenate(lines, axis=1) for lines in (own, other))
    if fluid == "Propane":
        true &= other[2] > COLDEST_TRUE_PROPANE
    assert true.any()
    return own[:, true], other[:, true]


@pytest.mark.parametrize("kind", ["quality", "temperature", "entropy", "pressure", "enthalpy"])
@pytest.mark.parametrize("fluid", LIBRARY_FLUIDS)
def test_fluprodia_on_the_library_matches_coolprop(ours, theirs, fluid, kind):
    own, other = paired_points(ours, theirs, fluid, kind)
    ordinary = other[2] != real_coolprop().PropsSI("Tcrit", fluid)
    np.testing.assert_allclose(own[:, ordinary], other[:, ordinary], rtol=SAME_EQUATION)


@pytest.mark.parametrize("fluid", ["Air", "Propane", "Water"])
def test_fluprodias_quality_lines_end_as_on_coolprop(ours, theirs, fluid):
    np.testing.assert_allclose(*paired_points(ours, theirs, fluid, "quality"), rtol=SAME_EQUATION)


@pytest.mark.parametrize("fluid", LIBRARY_FLUIDS)
def test_fluprodia_on_the_library_keeps_its_isochores(ours, theirs, fluid):
    own, other = (side[f"fluprodia-{fluid}"]["volume"] for side in (ours, theirs))
    assert finite_points(own) >= true_points(other, fluid).sum() > 0


def test_no_flood_of_warnings(runs):
    assert runs[0].stderr.count("Warning") <= len(runs[0].results), runs[0].stderr
