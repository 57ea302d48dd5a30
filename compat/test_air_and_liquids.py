"""Humid air and every liquid against CoolProp, and the files that were read from it."""

import json

import numpy as np
import pytest
from CoolProp import CoolProp

from compat import listings
from stdprops import HAProps_Aux, HAPropsSI, PropsSI
from stdprops.fluids.liquids import liquids

pytestmark = pytest.mark.filterwarnings("ignore::stdprops.StdpropsWarning")
# What a difference counts against where a value passes through zero.
FLOORS = {"H": 1e4, "Hha": 1e4, "U": 1e4, "S": 100, "Sha": 100}


def or_nan(function, *arguments):
    try:
        return function(*arguments)
    except ValueError:
        return np.nan


@pytest.mark.parametrize(
    "key",
    "R W B D H Hha S Sha U V Vha C Cha CV CVha Z Y P_w speed_of_sound isentropic_exponent".split(),  # noqa: SIM905
)
def test_humid_air(key):
    random = np.random.default_rng(2)
    for T, R, p in random.uniform((255, 0.2, 6e4), (345, 1, 3e5), (60, 3)):
        call = key, "T", T, "R", R, "P", p
        if key == "U":
            # It passes through zero in wet air, where the 3e-7 by which W differs outweighs it.
            call = key, "T", T, "W", CoolProp.HAPropsSI("W", *call[1:]), "P", p
        floor = 1e-6 * FLOORS.get(key, 0)
        assert HAPropsSI(*call) == pytest.approx(CoolProp.HAPropsSI(*call), rel=1e-6, abs=floor)


@pytest.mark.parametrize("name", ["Baa", "Baw", "Bww", "Caaw", "Caww", "dBaa", "dBww", "p_ws", "f"])
@pytest.mark.parametrize("T", [250.0, 300.0, 350.0])
def test_the_parts_of_humid_air(name, T):
    ours, theirs = (f(name, T, 101325, 0.01) for f in (HAProps_Aux, CoolProp.HAProps_Aux))
    assert ours[0] == pytest.approx(theirs[0], rel=1e-6, abs=0)


@pytest.mark.parametrize("liquid", liquids().values(), ids=lambda each: each.name)
def test_a_liquid_has_coolprops_values_and_refusals(liquid):
    random = np.random.default_rng(3)
    low, high = zip(liquid.T_range, liquid.x_range, (5e4, 5e6), strict=True)
    for T, x, p in random.uniform(low, high, (8, 3)).tolist():
        fluid = f"INCOMP::{liquid.name}[{x}]" if liquid.basis else f"INCOMP::{liquid.name}"
        outputs = [*"DHSUCOVL", "Prandtl", "T_freeze", "d(D)/d(T)|P", "d(H)/d(P)|T"]
        for call in [*((key, "T", T, "P", p) for key in outputs), ("P", "T", T, "Q", 0)]:
            ours, theirs = (or_nan(f, *call, fluid) for f in (PropsSI, CoolProp.PropsSI))
            floor = 1e-9 * FLOORS.get(call[0], 0)
            assert ours == pytest.approx(theirs, rel=1e-9, abs=floor, nan_ok=True), (call, fluid)


def test_the_listings_are_coolprops():
    assert json.loads(listings.PATH.read_bytes()) == listings.recorded()
