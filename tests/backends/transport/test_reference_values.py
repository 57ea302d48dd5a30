"""The models against REFPROP's values, measurements and the papers' check values."""

import numpy as np
import pytest
from pytest import approx

from compat import transport as reference
from compat.library.scaling import gas_polynomial, parameters
from stdprops import EstimateWarning, PropsSI, state
from stdprops.fluids.published import published_library
from stdprops.fluids.substance import published_transport

pytestmark = pytest.mark.filterwarnings("ignore::stdprops.RangeWarning")


@pytest.mark.filterwarnings("error::stdprops.EstimateWarning")
@pytest.mark.parametrize("fluid", reference.REFRIGERANTS)
def test_a_refrigerant_follows_refprop_without_a_warning(fluid):
    """Regression values for the liquid viscosity of R22 and R143a and conductivity of R32."""
    for quantity in reference.PROPERTIES:
        sizes = np.abs(reference.pure_deviations(fluid, quantity))
        assert len(sizes) >= 4
        if quantity == "surface_tension":
            assert sizes.mean() < 8
        else:
            assert sizes.mean() < 4 and sizes.max() < 10, quantity


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
@pytest.mark.parametrize("quantity", ["viscosity_liquid", "conductivity_liquid"])
def test_a_refrigerants_liquid_stays_sound_down_to_half_its_critical_temperature(quantity):
    for fluid in reference.REFRIGERANTS:
        assert np.abs(reference.pure_deviations(fluid, quantity, coldest=0.5)).max() < 12, fluid


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
@pytest.mark.parametrize(("key", "output"), [("viscosity", "V"), ("conductivity", "L")])
def test_a_refrigerants_discharge_gas_follows_the_published_dilute_gas(key, output):
    """REFPROP's values end at 0.9 Tc, well below a compressor's discharge."""
    T = np.array([350, 400, 450])
    for fluid in reference.REFRIGERANTS:
        published = gas_polynomial(published_library().find(fluid).name, key)(T)
        assert PropsSI(output, "T", T, "Dmolar", 1e-3, fluid) == approx(published, rel=0.08), fluid


def test_r410a_and_r407c_follow_refprop_in_each_phase():
    """The liquids' viscosities are regression values: two pairs' parameters are fitted to them."""
    found = {key: np.abs(each) for key, each in reference.blend_deviations().items()}
    assert len(found) == 8 and found.pop(("R410A", "viscosity", "gas")).mean() < 5
    assert all(each.mean() < 2 for each in found.values())
    assert all(found[name, "viscosity", "liquid"].max() < 2 for name in ("R410A", "R407C"))


def test_blends_follow_the_measurements():
    for found in reference.measured_gas_deviations().values():
        assert np.abs(found).mean() < 5
    assert np.abs(reference.measured_tension_deviations()["all blends"]).mean() < 3


def _check_values():
    """Of the fluids that have the paper's own parameters as their model."""
    for row in reference.rows_of("res_check_values"):
        key, name = row["property"].partition("_")[0], row["fluids"]
        if row["in_coolprop"] == "1" and "&" not in name:
            model = getattr(published_transport(published_library().find(name)), key)
            if model and model.residual is None and parameters(name, key)[2] is None:
                yield key, name, row, model.dilute_range


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
def test_the_check_values_of_entropy_scaling():
    missed, count = {}, 0
    for key, name, row, (T_low, T_high) in _check_values():
        T, rho = float(row["T_K"]), float(row["rho_kg_m3"])
        reduced = rho / PropsSI("rhomass_critical", name)
        phase = "liquid" if reduced > 1 else "gas"
        value, s = PropsSI([key, "Smolar_residual"], f"T|{phase}", T, "D", rho, name)
        # The authors had another equation of state for a few, and use a gas's fit past its range.
        is_same = s == approx(float(row["s_residual_J_molK"]), rel=2e-4, abs=1e-3)
        if is_same and T_low <= T <= T_high:
            count += 1
            # Li et al. drop the enhancement at twice the critical density. We keep it: no step.
            enhancement = 0.02 if key == "conductivity" and reduced >= 2 else 0.0
            if not -2e-3 < (deviation := value / float(row["RES"]) - 1) < 2e-3 + enhancement:
                missed[name, key] = deviation
    assert count > 70
    assert missed == {("Deuterium", "viscosity"): approx(0.01, abs=0.002)}  # the cause is unknown


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "fluid, T, key, expected, tolerance",
    [
        # Regression values: these two models were fitted to them.
        ("R22", 273.15, "V", 2.159e-4, 0.002),
        ("R32", 273.15, "L", 0.1453, 0.01),
        # Regression values: our own output.
        ("R454B", 280, "V", 1.5e-4, 0.1),
        ("R454B", 273.15, "L", 0.116, 0.05),
        # From the papers of these models.
        ("R1233zd(E)", 277.4, "I", 0.01734, 0.002),
        ("R1336mzz(Z)", 400, "V", 1.126e-4, 0.002),
        ("R1336mzz(Z)", 400, "L", 0.0520, 0.002),
        ("R1336mzz(Z)", 400, "I", 0.00362, 0.002),
    ],
)
def test_saturated_liquids_that_coolprop_misses_or_refuses(fluid, T, key, expected, tolerance):
    assert PropsSI(key, "T", T, "Q", 0, fluid) == approx(expected, rel=tolerance)


@pytest.mark.parametrize(
    "fluid, T, rho, printed, tolerance",
    [
        # NISTIR 8209, Table 7, in uPa s and mW/(m K).
        ("R1336mzz(Z)", 400, 6422, (121.0337, 53.5265), 1e-4),
        # The report had an earlier equation of state, with a lower ideal-gas heat capacity.
        ("R1224yd(Z)", 385.8, 7275, (113.9877, 53.9324), 0.01),
    ],
)
def test_hubers_check_values(fluid, T, rho, printed, tolerance):
    found = PropsSI(["V", "L"], "T", T, "Dmolar", rho, fluid) * [1e6, 1e3]
    assert found == approx(printed, rel=tolerance)


@pytest.mark.filterwarnings("ignore::stdprops.EstimateWarning")
def test_martineks_check_value_for_a_pair_without_correlations():
    fluid = "Acetone[0.951341]&SulfurDioxide[0.048659]"
    assert PropsSI("V", "T|liquid", 298.136, "D", 806.363, fluid) == approx(3.24385e-4, rel=2e-3)


def test_r12_has_no_spike():
    below, middle, above = PropsSI("V", "T", [272, 273, 274], "P", 1e5, "R12")
    assert middle == approx((below + above) / 2, rel=1e-5)


@pytest.mark.parametrize(
    "fluid, key, author",
    [
        ("R134a", "V", "Huber"),
        ("R32", "L", "Li, Duan and Yang"),
        ("Acetone", "V", "Martinek"),
        ("R1233zd(E)", "I", "Kondou"),
        ("R454B", "V", "Martinek"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_source_names_the_paper(fluid, key, author):
    liquid = state(fluid, T=280, Q=0)
    assert liquid[key] > 0 and author in liquid.source(key)


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (("T", 150, "P", 101325, "n-Pentane"), 2.68e-3),
        (("T", 298.15, "Q", 0, "Cyclopentane"), 4.18e-4),
    ],
)
def test_liquids_whose_correlation_in_coolprop_fails(call, expected):
    """REFPROP and Perry's handbook agree on these."""
    assert PropsSI("V", *call) == pytest.approx(expected, rel=0.05)


@pytest.mark.filterwarnings("ignore::stdprops.StdpropsWarning")
def test_no_liquid_thins_as_it_cools():
    # Helium really does, towards its lambda point.
    for name in set(published_library().names()) - {"Helium"}:
        T_min, T_critical = PropsSI(["Tmin", "Tcrit"], name)
        viscosity = PropsSI("V", "T", np.linspace(T_min, 0.9 * T_critical, 200), "Q", 0, name)
        assert (np.diff(viscosity) < 0).all(), name


def test_a_disputed_model_warns_only_where_it_is_disputed():
    with pytest.warns(EstimateWarning, match="42 % below REFPROP's .* references disagree"):
        PropsSI("V", "T", 160, "Q", 0, "R41")
    assert "references disagree" in state("R41", T=250, P=1e5).source("V")
