"""A wet coil, a glycol loop and a cycle on two backends, unchanged, under ``stdprops run``."""

import pytest

from compat.clients.launch import launch_both


@pytest.fixture(scope="module")
def runs():
    return launch_both("hvac.py")


# CoolProp has a newer equation for ammonia.
@pytest.mark.parametrize(
    ("name", "tolerance"), [("wet_coil", 1e-6), ("glycol_loop", 1e-6), ("two_backends", 5e-3)]
)
def test_each_agrees_with_its_run_on_coolprop(runs, name, tolerance):
    ours, theirs = (run.results[name] for run in runs)
    assert ours == pytest.approx(theirs, rel=tolerance)


def test_the_calls_at_a_start_have_coolprops_answers(runs):
    assert runs[0].results["at_start"] == runs[1].results["at_start"]


def test_none_loads_coolprops_fluids(runs):
    ours, theirs = (run.results["loading_takes_memory"] for run in runs)
    assert ours > 1e7 > theirs
    assert runs[0].stderr == ""
