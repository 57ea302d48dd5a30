"""The benchmark's states and verdicts. Nothing here depends on a measured time."""

import numpy as np
import pytest

from compat.benchmark.assembly import arithmetic, term_loops
from compat.benchmark.chart import write_chart
from compat.benchmark.report import verdict
from compat.benchmark.speed import Timing, find_fault, time_job
from compat.benchmark.states import P_RANGE, shuffled_states
from compat.benchmark.work import FLUIDS, JOBS, Fluid


@pytest.mark.parametrize("fluid", FLUIDS, ids=lambda fluid: fluid.name)
def test_states_are_in_range_shuffled_and_a_third_in_the_dome(fluid):
    states = shuffled_states(fluid, 300, 1 / 3)
    for key, (lowest, highest) in (("T", fluid.T_range), ("P", P_RANGE)):
        assert lowest <= states[key].min() and states[key].max() <= highest
    in_dome = (states["Q"] > 0) & (states["Q"] < 1)
    # Some of a blend's T-P states fall in its glide too.
    assert in_dome.sum() == 100
    assert np.count_nonzero(np.diff(in_dome)) > 100


def test_every_floor_names_a_job():
    assert {name for fluid in FLUIDS for name in fluid.floors} <= {job.name for job in JOBS}


def test_both_sides_solve_the_same_states_despite_their_reference_states():
    (job,) = (job for job in JOBS if job.name == "P-H")
    timing = time_job(Fluid("R717", "R717", states=60), job, repeats=1)
    assert timing.ours is not None and timing.fault == ""


def test_coolprop_solves_a_sample_of_the_same_states_of_a_blend():
    (job,) = (job for job in JOBS if job.name == "P-S")
    timing = time_job(Fluid("R407C", "R407C.mix", states=60, coolprop_states={"P-S": 6}), job, 1)
    assert (timing.fault, timing.coolprop_states) == ("", 6)


@pytest.mark.parametrize(
    ("ours", "theirs"), [([1, np.inf], [1, 1]), ([1, 1], [np.inf, np.inf]), ([1, 1], [1.1, 1.1])]
)
def test_missing_or_different_values_are_a_fault(ours, theirs):
    assert find_fault(np.array(ours), np.array(theirs))


@pytest.mark.parametrize(
    ("timing", "floor", "acceptable"),
    [
        (Timing(1, 5), 5, True),
        (Timing(1, 4.9), 5, False),
        (Timing(1, 50, "the values differ"), None, False),
        (Timing(None, 5), 5, False),
        (Timing(None, 5), None, True),
    ],
)
def test_verdict(timing, floor, acceptable):
    assert verdict(timing, floor)[0] is acceptable


def test_scalar_arithmetic_in_the_term_loop_is_seen():
    assembly = (
        "_ZN8stdprops7kernels8residual8residualB:\n\tvaddsd\t%xmm1, %xmm2, %xmm3\n.LBB1_2:\n"
        "\tvmulpd\t%zmm1, %zmm2, %zmm3\n\tvfmadd213sd\t(%rax), %xmm1, %xmm2\n\tjg\t.LBB1_2\n\t.size"
    )
    assert arithmetic(term_loops(assembly)) == {"zmm": 1, "scalar": 1}


def test_the_chart_is_a_png(tmp_path):
    write_chart(tmp_path / "speed.png", FLUIDS, {"R32": {"T-D": 9.0, "P-H": 80.0}})
    assert (tmp_path / "speed.png").read_bytes().startswith(b"\x89PNG")
