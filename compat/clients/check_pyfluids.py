"""PyFluids under ``stdprops run``. It pins an older CoolProp, so no extra can install it.

Run by name, after ``pip install --no-deps pyfluids``.
"""

import pytest

from compat.clients.launch import launch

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
@pytest.mark.parametrize("key", ["pressure", "density", "discharge temperature", "quality"])
def test_another_equation_gives_close_values(ours, theirs, name, key):
    assert ours.results[name][key] == pytest.approx(theirs.results[name][key], rel=5e-3)


def test_ammonia_has_the_standards_reference_state(ours, theirs):
    own, other = (run.results["pyfluids-Ammonia"]["enthalpy"][0] for run in (ours, theirs))
    assert other - own == pytest.approx(145_675, abs=1000)


def test_no_warnings(ours):
    assert ours.stderr == ""
