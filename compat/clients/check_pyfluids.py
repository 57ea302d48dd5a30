"""PyFluids under ``stdprops run``. It pins an older CoolProp, so no extra can install it.

Run by name, after ``pip install --no-deps pyfluids``.
"""

import pytest

from compat.clients.launch import launch
from stdprops.backends.coolprop import real_coolprop

NAMES = ["pyfluids-R134a", "pyfluids-Ammonia", "pyfluids-R410A"]


@pytest.fixture(scope="module")
def ours():
    return launch(NAMES, dropin=True)


@pytest.fixture(scope="module")
def theirs():
    return launch(NAMES, dropin=False)


def test_the_same_equation_gives_the_same_values(ours, theirs):
    for key, expected in theirs.results["pyfluids-R134a"].items():
        assert ours.results["pyfluids-R134a"][key] == pytest.approx(expected, rel=1e-4), key


@pytest.mark.parametrize("name", NAMES[1:])
@pytest.mark.parametrize("key", ["pressure", "density", "discharge temperature"])
def test_another_equation_gives_close_values(ours, theirs, name, key):
    assert ours.results[name][key] == pytest.approx(theirs.results[name][key], rel=5e-3)


def test_quality_of_ammonia(ours, theirs):
    own, other = (run.results["pyfluids-Ammonia"]["quality"] for run in (ours, theirs))
    assert own == pytest.approx(other, rel=5e-3)


def test_quality_of_a_blend_is_that_of_the_true_mixture(ours):
    # The vapour is richer in R32, which a pseudo-pure fit cannot show.
    props, found = real_coolprop().PropsSI, ours.results["pyfluids-R410A"]
    liquid = props("H", "T", 318.15, "Q", 0, "R410A.mix")
    for pressure, quality in zip(found["pressure"], found["quality"], strict=True):
        enthalpy = props("H", "P", pressure, "Qmass", quality / 100, "R410A.mix")
        assert enthalpy == pytest.approx(liquid, rel=1e-4)


def test_ammonia_has_the_standards_reference_state(ours, theirs):
    own, other = (run.results["pyfluids-Ammonia"]["enthalpy"][0] for run in (ours, theirs))
    assert other - own == pytest.approx(145_675, abs=1000)


def test_no_warnings(ours):
    assert ours.stderr == ""
