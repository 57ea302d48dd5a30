"""Each difference from CoolProp is listed in the README here, and each listed one exists."""

import math
from types import SimpleNamespace

import pytest

import stdprops
from compat.sweep import questions
from compat.sweep.comparison import differences, sweep
from compat.sweep.listed import entry_of, listed, unlisted

FLUIDS = questions.claimed_fluids()


@pytest.fixture(scope="module")
def found():
    return sweep(FLUIDS)


@pytest.fixture
def everywhere(found):
    return [each for of_fluid in found.values() for each in of_fluid]


@pytest.mark.parametrize("fluid", FLUIDS)
def test_each_difference_is_listed(found, fluid):
    left = unlisted(found[fluid], listed())
    assert not left, "\n".join(f"{each!r:.300}" for each in left)


def test_each_entry_is_needed(everywhere):
    entries = listed()
    assert entries
    needless = [(entry, parts) for entry in entries if (parts := entry.needless(everywhere))]
    assert not needless, "\n".join(map(str, needless))


def test_the_sweep_leaves_nothing_out():
    assert {"R134a", "LIBRARY::R717", "R410A.mix", "R454B.mix", "Acetone"} <= set(FLUIDS)
    answers = questions.answers(questions.CP, "R134a")
    asked = {name for question in answers for name in question[:2]}
    # These two are called for the data that they build.
    asked |= {"build_phase_envelope", "build_spinodal"}
    assert asked >= {*questions.KEYS, *questions.METHODS}
    assert len(questions.KEYS) > 80
    # Were CoolProp to refuse the states, there would be nothing to differ from.
    for fluid in FLUIDS:
        for name, inputs in questions.states_of(fluid).items():
            theirs = fluid.removeprefix("LIBRARY::")
            assert questions.CP.PropsSI("D", "P", *inputs, theirs) > 0, name


class Faulty(stdprops.AbstractState):
    def T_reducing(self):
        raise ValueError("no such constant")

    def speed_sound(self):
        return super().speed_sound() * 1.02

    def hmass(self):
        return super().hmass() * 1.001

    def rhomolar(self):
        return super().rhomolar() * 1.001

    def rhomass(self):
        return math.nan

    def change_EOS(self, *arguments):
        pass


def faulty_props(outputs, *arguments):
    value = stdprops.PropsSI(outputs, *arguments)
    return value * 1.02 if outputs == "molar_mass" else value


@pytest.mark.parametrize("fluid", ["R134a", "LIBRARY::R717", "R410A.mix"])
def test_the_sweep_finds_planted_faults(fluid):
    library = SimpleNamespace(AbstractState=Faulty, PropsSI=faulty_props)
    left = unlisted(differences(library, fluid), listed())
    planted = {"T_reducing", "speed_sound", "rhomass", "molar_mass", "change_EOS"}
    assert {each.asked for each in left} >= planted | {"hmass", "rhomolar"}


@pytest.mark.parametrize(
    ("row", "needless"),
    [
        ("| `R744` | `constant` | `T_max` | Within 50 % | |", []),
        ("| `R744`, `R32` | `constant` | `T_max`, `T_min` | Within 50 % | |", ["R32", "T_min"]),
        ("| `R744` | `constant` | `T_max` | Within 900 % | |", ["a bound of 9 on 0.45"]),
        ("| `R744` | `constant` | `T_max` | Within 5 % | |", ["R744", "constant", "T_max"]),
        ("| `R744` | `constant` | `T_max` | An error | |", ["R744", "constant", "T_max"]),
    ],
)
def test_an_entry_that_matches_nothing_is_found(found, row, needless):
    assert entry_of(row).needless(found["R744"] + found["R32"]) == needless
