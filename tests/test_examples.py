import runpy
from pathlib import Path

import CoolProp.CoolProp as coolprop
import numpy as np
import pytest

from stdprops import state

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture(scope="module")
def screening():
    return runpy.run_path(str(EXAMPLES / "screen_blends.py"))


def test_screening_solves_every_blend_and_draws_them(screening, tmp_path, capsys):
    screening["main"](tmp_path / "chart.png")
    assert capsys.readouterr().out.startswith("10000 blends solved")
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_screening_matches_coolprop(screening):
    blend = coolprop.AbstractState("HEOS", "R32&CO2&R1234yf")
    blend.set_mass_fractions([0.2, 0.05, 0.75])
    blend.update(coolprop.QT_INPUTS, 0, 313.15)
    condensed = blend.hmass()
    blend.update(coolprop.QT_INPUTS, 1, 273.15)
    p = blend.p()
    glide, capacity = screening["screen"]({"R32": 0.2, "CO2": 0.05, "R1234yf": 0.75})
    blend.update(coolprop.PT_INPUTS, p, 273.15 - glide)
    assert blend.hmass() == pytest.approx(condensed, rel=1e-5)
    blend.update(coolprop.PT_INPUTS, p, 278.15)
    assert capacity == pytest.approx(blend.rhomass() * (blend.hmass() - condensed), rel=1e-5)


def test_the_evaporator_is_the_same_in_numba_and_on_coolprop():
    example = runpy.run_path(str(EXAMPLES / "evaporator.py"))
    ours, theirs = (
        example["simulate"](*example[side](), 2, 3.0)[0] for side in ("on_stdprops", "on_coolprop")
    )
    assert ours == pytest.approx(theirs, abs=1e-3)


class CoolPropState:
    """As much of `state` as the cycles of the examples use, on CoolProp alone."""

    def __init__(self, fluid, superheat=0, subcooling=0, **given):
        self.fluid, self.given = fluid, given
        if superheat or subcooling:
            edge = CoolPropState(fluid, Q=int(superheat > 0), **given)
            self.given = given | {"T": edge.T + superheat - subcooling}

    def __getattr__(self, key):
        if key in ("liquid", "vapour"):
            return CoolPropState(self.fluid, P=self.P, Q=int(key == "vapour"))
        first, second = self.given.items()
        return coolprop.PropsSI(key, *first, *second, self.fluid)


@pytest.mark.parametrize(
    ("name", "function", "arguments"),
    [("economiser", "heating_cops", ("R290", 258.15, 328.15)), ("co2_booster", "power", (90e5,))],
)
def test_a_cycle_is_the_same_on_coolprop(name, function, arguments):
    run = runpy.run_path(str(EXAMPLES / f"{name}.py"))[function]
    ours = run(*arguments)
    run.__globals__["state"] = CoolPropState
    assert ours == pytest.approx(run(*arguments), rel=1e-5)


def test_a_leak_takes_the_vapour_that_coolprop_finds():
    recipe, lost = {"R744": 0.03, "R32": 0.215, "R1234yf": 0.755}, 1e-4
    left = runpy.run_path(str(EXAMPLES / "blend_leak.py"))["after_leak"](recipe, lost, steps=2)
    blend = coolprop.AbstractState("HEOS", "CO2&R32&R1234yf")
    blend.set_mass_fractions(list(recipe.values()))
    blend.update(coolprop.QT_INPUTS, state(recipe, basis="mass", T=293.15, D=500).Q, 293.15)
    assert blend.rhomass() == pytest.approx(500, rel=1e-3)
    masses = np.array(blend.mole_fractions_vapor()) * [44.0098, 52.024, 114.042]
    leaked = [(recipe[name] - left[name] * (1 - lost)) / lost for name in recipe]
    assert leaked == pytest.approx(masses / masses.sum(), rel=1e-3)
