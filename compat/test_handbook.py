"""The handbook against CoolProp, within the deviations found when it was transcribed.

Those figures come from a separate implementation. Each is rounded, so the tolerance is the next
value of its last digit.
"""

from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import AbstractState, PropsSI

from compat import handbook_errors as errors
from stdprops import handbook as hb

# Worst deviation in per cent, and where known the 95th percentile.
SURVEY = {
    "1.1": "3.7",
    "2.8": "7.5",
    "1.2": "17",
    "1.2 known": "1.8",
    "2.10": "5.0",
    "2.14": "11",
    "2.15": "13",
    "2.16": "2.0",
    "2.17": "32 7.6",
    "1.11": "28 6.1",
    "2.22": "61",
    "2.22 known": "22 11",
    "2.22 vapour": "32",
    "2.24": "14",
    "2.31": "17",
    "2.32": "20",
    "2.28": "32",
    "2.29": "54 18",
    "2.35": "23 15",
    "2.41": "30 12",
}
# Worst deviation of each fluid, in the order of `fluids_of`.
TABULATED = {
    "table P": "0.4 0.6 0.4 0.3 3.4 2.6 2.7",
    "table D": "0.9 0.6 0.3 0.8 5.2 3.8 3.0 0.4",
    "1.15 V": "30 12 12 24 7.0 63 11 17",
    "1.16 V": "3.9 23 22 8.0 14 18 12 9.6",
    "1.15 L": "16 7.8 13 1.9 14 5.0 7.1 7.8",
    "1.16 L": "6.9 4.9 2.5 9.3 9.4 7.4 17 4.1",
    "1.18": "3.9 1.7 3.0 12 4.3 8.5 11 2.8",
    "1.19": "5.8 7.4 7.2 10 3.0 8.1 14 1.4",
    "1.20": "15 7.3 11 17 19 15 21 12",
    "1.21 V": "4.8 29 18 15 9.3 6.3 10 10",
}


def limits(text):
    return [float(x) + 10.0 ** Decimal(x).as_tuple().exponent for x in text.split()]


def assert_within(found, text):
    worst, *p95 = limits(text)
    assert found.max() <= worst
    assert np.percentile(found, 95) <= min([worst, *p95])


@pytest.mark.parametrize("label", SURVEY)
def test_general_methods(label):
    assert_within(
        errors.pooled(label, errors.HALOCARBONS if label == "2.35" else None), SURVEY[label]
    )


def test_liquid_conductivity_of_hydrocarbons():
    assert_within(errors.pooled("2.35", errors.HYDROCARBONS), "17")


def test_vapour_conductivity_from_the_true_liquid_and_dilute_gas():
    found = []
    for name in (name for name in errors.SURVEY if len(errors.deviations("2.47", name))):
        fluid = errors.constants(name)
        T = np.linspace(0.6, 0.9, errors.POINTS) * fluid.Tc
        T = T[PropsSI("Tmin", name) < T]
        liquid, vapour = ([PropsSI(key, "T", T, "Q", Q, name) for key in "DL"] for Q in (0, 1))
        # Equation 2.41 is linear in cv0, so some cv0 gives the true dilute gas.
        one, two = (hb.gas_conductivity(T, fluid, cv0=c, extrapolate=True) for c in (1.0, 2.0))
        cv0 = 1 + (PropsSI("L", "T", T, "D", 1e-4, name) - one) / (two - one)
        known = np.isfinite(cv0 + vapour[1])
        value = hb.dense_gas_conductivity(
            T[known], vapour[0][known], fluid, cv0=cv0[known], liquid=[x[known] for x in liquid]
        )
        found.extend(100 * abs(value / vapour[1][known] - 1))
    assert_within(np.array(found), "22 10")


@pytest.mark.parametrize("label", TABULATED)
def test_tabulated_fluids(label):
    for name, worst in zip(errors.fluids_of(label), limits(TABULATED[label]), strict=True):
        assert errors.deviations(label, name).max() <= worst, name


@pytest.mark.parametrize(
    ("function", "stated"),
    [
        ("conductivity", "1.3 0.6 0.8"),
        ("conductivity_at_20c", "0.4 0.2 0.2"),
        ("density", "0.8 0.2 0.4"),
        ("viscosity", "33 14 27"),
    ],
)
def test_brines(function, stated):
    for salt, worst in zip(errors.SALTS, limits(stated), strict=True):
        assert errors.brine_deviations(salt, function).max() <= worst, salt


@pytest.mark.parametrize(
    ("function", "key", "stated"),
    [
        ("liquid_mixture", "L", {"R410A": "6.2", "R407C": "2.9", "R507A": "6.8", "R404A": "9.3"}),
        ("liquid_mixture", "V", {"R410A": "7.9", "R407C": "6.7", "R507A": "17", "R404A": "11"}),
        ("filippov_mixture_conductivity", "L", {"R410A": "6.5", "R507A": "5.1"}),
    ],
)
def test_mixture_rules(function, key, stated):
    for blend, worst in stated.items():
        assert_within(errors.mixture_deviations(blend, function, key), worst)


def test_constants_that_the_handbook_lacks():
    for name in ("R142b", "R143a"):
        ours, theirs = hb.tabulated.constants(name), errors.constants(name)
        assert pytest.approx(theirs.M, rel=1e-5) == ours.M
        assert ours.Tb == pytest.approx(theirs.Tb, abs=0.05)
    r503 = hb.tabulated.constants("R503")
    assert pytest.approx(AbstractState("HEOS", "R503.mix").molar_mass(), rel=1e-4) == r503.M
    assert hb.tabulated.vapour_pressure(r503.Tb, "R503") == pytest.approx(101325, rel=0.003)


def test_the_manual_states_the_measured_errors():
    manual = (Path(__file__).with_name("README.md")).read_text(encoding="utf-8")
    assert errors.table() in manual
