import pytest

from stdprops import PropsSI
from stdprops import handbook as hb
from stdprops.errors import RangeError

R11 = hb.Fluid(473.0, 44.1e5, 296.8, 0.13737, rhoc=562.0, A=2.14)


@pytest.mark.parametrize(
    ("function", "options", "printed"),
    [
        (hb.filippov_liquid_density, {}, 1348),
        (hb.surface_tension, {}, 11.09e-3),
        (hb.liquid_viscosity, {}, 222.8e-6),
        (hb.vapour_viscosity, {}, 13.66e-6),
        (hb.power_law_gas_viscosity, {}, 13.8e-6),
        (hb.liquid_conductivity, {}, 0.065),
        (hb.gas_conductivity, {"cv0": 549.3}, 0.0109),
        (hb.liquid_cp, {"cv0": 549.3}, 549.3 + (8.314 + 45.92) / 0.13737),
    ],
)
def test_worked_example_and_range(function, options, printed):
    assert function(353.15, R11, **options) == pytest.approx(printed, rel=0.005)
    with pytest.raises(RangeError, match="equation"):
        function(200.0, R11, **options)
    assert function(200.0, R11, **options, extrapolate=True) > 0


def test_backend():
    r22 = PropsSI(["T", "D", "V"], "P", 4.9755e5, "Q", 0, "HANDBOOK::R22")
    assert r22 == pytest.approx([273.15, 1280.2, 209.8e-6], rel=5e-4)
    brine = PropsSI(["L", "D", "V"], "T", 263.15, "P", 1e5, "HANDBOOK::CaCl2-20%")
    assert brine == pytest.approx([0.5252, 1189.96, 4.913e-3], rel=2e-4)
    with pytest.raises(RangeError):
        PropsSI("D", "T", 250, "P", 1e5, "HANDBOOK::NaCl-5%")


def test_ideal_gas_cv_of_the_worked_example():
    assert hb.ideal_gas_cv(353.15, "R11") == pytest.approx(549.3, rel=0.005)


def test_mixture_rules_give_the_pure_liquid_and_ignore_order():
    for rule in (hb.liquid_mixture, hb.filippov_mixture_conductivity, hb.r14_r22_conductivity):
        assert rule([0.1, 0.06], [1, 0]) == pytest.approx(0.1)
        assert rule([0.1, 0.06], [0.3, 0.7]) == pytest.approx(rule([0.06, 0.1], [0.7, 0.3]))


def test_one_measured_value_is_reproduced():
    for function in (hb.liquid_density, hb.liquid_viscosity, hb.scaled_surface_tension):
        assert function(330, R11, known=(330, 1.5)) == pytest.approx(1.5)
