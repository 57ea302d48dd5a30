"""What PropsSI makes of pairs, phases and the edges of the range."""

import warnings
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from stdprops import (
    AmbiguousStateError,
    InputError,
    PhaseSI,
    PropsSI,
    RangeError,
    RangeWarning,
    StateError,
    StdpropsWarning,
    keys,
)
from tests.twin import BLENDS, PURE_FLUIDS

FLUIDS = (*PURE_FLUIDS, *BLENDS)
every_fluid = pytest.mark.parametrize("fluid", FLUIDS)
UNIQUE_PAIRS = ["TD", "TS", "PH", "PS", "PU", "PD", "HS", "DH", "DS", "DU"]


def spellings(letter):
    if letter == "Q":
        return ["Q", "Qmass"]
    return [letter] if letter in "TP" else [f"{letter}mass", f"{letter}molar"]


def assert_comes_back(fluid, inputs, pairs, density_tolerance=1e-7):
    names = [key.name for key in keys.INPUTS]
    state = dict(zip(names, PropsSI(names, *inputs, fluid), strict=True))
    for first, second in pairs:
        for a in spellings(first):
            for b in spellings(second):
                for x, y in ((a, b), (b, a)):
                    T, D = PropsSI(["T", "D"], x, state[x], y, state[y], fluid)
                    assert approx(state["T"], rel=1e-8) == T, (x, y)
                    assert approx(state["Dmass"], rel=density_tolerance, abs=0) == D, (x, y)


@every_fluid
def test_every_pair_in_either_order_by_mass_and_by_mole(fluid):
    T, P = PropsSI(["Tcrit", "pcrit"], fluid)
    for inputs in (("T", 270, "P", 6e6), ("T", 300, "P", 1e4), ("T", T + 10, "P", 1.2 * P)):
        assert_comes_back(fluid, inputs, [*UNIQUE_PAIRS, "TP"])
    for Q in (0, 0.3, 1):
        assert_comes_back(fluid, ("T", 260, "Q", Q), [*UNIQUE_PAIRS, "TQ", "PQ", "DQ"])


@every_fluid
def test_the_triple_point_and_a_near_vacuum(fluid):
    T = PropsSI("Tmin", fluid)
    for Q in (0.5, 1):
        assert_comes_back(fluid, ("T", T, "Q", Q), [*UNIQUE_PAIRS, "TQ", "PQ"], 1e-6)
    assert_comes_back(fluid, ("T", 300, "D", 1e-100), [*UNIQUE_PAIRS, "TP"])
    assert PropsSI("Z", "T", 300, "P", 1e-9, fluid) == approx(1, abs=1e-12)


@every_fluid
def test_the_critical_point_comes_back_from_every_pair(fluid):
    T, P, D = PropsSI(["Tcrit", "pcrit", "rhocrit"], fluid)
    assert PhaseSI("T", T, "P", P, fluid) == "critical_point"
    assert_comes_back(fluid, ("T", T, "D", D), [*UNIQUE_PAIRS, "TP"], 1e-4)


def test_airs_stated_critical_point_lies_between_its_lines():
    T, p = PropsSI("Tcrit", "Air"), PropsSI("pcrit", "Air")
    density = PropsSI("D", "T", T, "P", p, "Air")
    assert density == approx(PropsSI("rhocrit", "CoolProp::Air"), rel=1e-3)
    assert PropsSI("P", "T", T, "D", density, "Air") == approx(p, rel=1e-8)


@pytest.mark.parametrize("fluid", PURE_FLUIDS)
def test_the_critical_point_ends_the_saturation_lines(fluid):
    T = PropsSI("Tcrit", fluid)
    for Q in (0, 1):
        for key in "DHSU":
            value = PropsSI(key, "T", T, "Q", Q, fluid)
            found = PropsSI("T", f"{key}|highest_pressure", value, "Q", Q, fluid)
            assert found == approx(T, rel=1e-6), (key, Q)


@pytest.mark.parametrize("fluid", BLENDS)
def test_the_two_qualities_of_a_blend(fluid):
    outputs = ["Qmass", "vapour.Dmass", "vapour.Dmolar", "M"]
    by_mass, D, D_molar, M = PropsSI(outputs, "P", 5e5, "Q", 0.5, fluid)
    assert by_mass == approx(0.5 * D / D_molar / M, rel=1e-10)


@pytest.mark.parametrize(
    "inputs", [("T", 300, "H", 2.4e5), ("H", 4.2e5, "Q", 1), ("Q", 1, "Hmolar", 42850)]
)
def test_two_answers_are_listed_and_can_be_chosen(inputs):
    name1, value1, name2, value2 = inputs
    with pytest.raises(AmbiguousStateError, match=r"lowest_pressure at .* highest_pressure at"):
        PropsSI("P", *inputs, "R134a")
    with pytest.raises(AmbiguousStateError, match="none is the middle_pressure"):
        PropsSI("P", f"{name1}|middle_pressure", *inputs[1:], "R134a")
    pressures = []
    for root in ("lowest_pressure", "highest_pressure"):
        T, D, P = PropsSI(["T", "D", "P"], name1, value1, f"{name2}|{root}", value2, "R134a")
        assert PropsSI([name1, name2], "T", T, "D", D, "R134a") == approx([value1, value2])
        pressures.append(P)
    assert pressures[0] < 0.5 * pressures[1]


@pytest.mark.parametrize("fluid", PURE_FLUIDS)
def test_the_saturation_line_needs_a_phase(fluid):
    P = PropsSI("P", "T", 280, "Q", 0, fluid)
    with pytest.raises(AmbiguousStateError, match="saturation line"):
        PropsSI("D", "T", 280, "P", P, fluid)
    for Q, phase, factor in ((0, "liquid", 1 + 1e-8), (1, "gas", 1 - 1e-8)):
        D = PropsSI("D", "T", 280, "Q", Q, fluid)
        assert PropsSI("D", f"T|{phase}", 280, "P", P, fluid) == approx(D, rel=1e-8)
        assert PropsSI("D", "T", 280, "P", P * factor, fluid) == approx(D, rel=1e-6)


@every_fluid
@pytest.mark.parametrize("Q, phase, factor", [(0, "liquid", 0.99), (1, "gas", 1.01)])
def test_a_metastable_state_continues_its_phase(fluid, Q, phase, factor):
    P, D, slope = PropsSI(["P", "D", "d(D)/d(P)|T"], "T", 280, "Q", Q, fluid)
    found = PropsSI("D", f"T|{phase}", 280, "P", factor * P, fluid)
    assert found - D == approx(slope * (factor - 1) * P, rel=0.03)
    assert PhaseSI("T", 280, f"P|{phase}", factor * P, fluid) == phase


@pytest.mark.parametrize("phase, P", [("gas", 3e6), ("twophase", 1e5)])
def test_an_impossible_phase_is_refused(phase, P):
    with pytest.raises(StateError, match=f"no {phase} state"):
        PropsSI("D", f"T|{phase}", 300, "P", P, "R134a")


@every_fluid
def test_phase_names(fluid):
    T, P = PropsSI(["Tcrit", "pcrit"], fluid)
    names = PhaseSI("T", [[270], [T + 5]], "P", [1e3, 0.99 * P, 1.2 * P], fluid)
    assert names.tolist() == [
        ["gas", "liquid", "supercritical_liquid"],
        ["supercritical_gas", "supercritical_gas", "supercritical"],
    ]
    assert PhaseSI("T", 270, "Q", [0, 0.5, 1], fluid).tolist() == ["twophase"] * 3


@every_fluid
def test_the_limits_are_inside_the_range(fluid):
    T, P = PropsSI(["Tmax", "pmax"], fluid).tolist()
    assert PropsSI("D", "T", T, "P", P, fluid) > 0
    for beyond in (("T", T + 0.01, "P", P), ("T", T, "P", 1.001 * P), ("T", 1.5 * T, "P", 1e5)):
        with pytest.warns(RangeWarning, match=f"{T:g} K") as caught:
            assert PropsSI("D", *beyond, fluid) > 0
        assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(RangeError, match=f"equation of {fluid} ends"):
        PropsSI("D", "T", 1e5 + 1, "P", 1e5, fluid)


@pytest.mark.parametrize(
    "inputs, cause",
    [
        (("T", -5, "P", 1e5), "above 0 K"),
        (("T", 300, "P", 0), "above 0 Pa"),
        (("T", 300, "Dmolar", -1), "above 0 mol/m3"),
        (("T", 300, "Q", 1 + 1e-12), "between 0 and 1"),
        (("Qmass", -1e-12, "T", 300), "between 0 and 1"),
        (("P", 1e5, "H", -np.inf), "not a finite number"),
    ],
)
def test_impossible_inputs(inputs, cause):
    with pytest.raises(InputError, match=cause):
        PropsSI(inputs[0], *inputs, "R32")


@pytest.mark.parametrize("fluid", ["R744", "R123", "R407C"])
def test_wild_inputs_are_refused_or_met(fluid):
    sizes = [0, 5e-324, 1e-300, 1e-30, 1e-3, 1, 300, 2e3, 4e5, 1e8, 1e10, 1e30, 1e308, np.inf]
    wild = np.array([*sizes, *(-size for size in sizes)])
    first, second = (grid.ravel() for grid in np.meshgrid(wild, wild))
    names = list("TPDHSU")
    for x, y in combinations(names, 2):
        if {x, y} in ({"H", "U"}, {"S", "U"}):
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", StdpropsWarning)
            # One NaN keeps the call from raising when every other state fails.
            table = PropsSI(names, x, [*first, np.nan], y, [*second, 1], fluid)[:-1]
            solved = np.isfinite(table[:, 0])
            assert np.isfinite(table[solved]).all(), (x, y)
            for key, given in ((x, first), (y, second)):
                again = PropsSI(key, "T", table[solved, 0], "D", table[solved, 2], fluid)
                assert again == approx(given[solved], rel=1e-6, abs=1e-3), (x, y)
