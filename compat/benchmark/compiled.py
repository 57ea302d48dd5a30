"""The cost of a bound function in a Numba loop, beside that of an element of an array."""

from functools import partial

import numba
import numpy as np

import stdprops
from compat.benchmark.report import print_goal, print_row
from compat.benchmark.speed import best_in_turns
from compat.benchmark.states import shuffled_states
from compat.benchmark.work import Fluid

MOST_OVER_ARRAY = 1.5


@numba.njit
def _each(function, first, second):
    values = np.empty(len(first))
    for i in range(len(first)):
        values[i] = function(first[i], second[i])
    return values


def print_bound_calls(fluids: list[Fluid], repeats: int) -> bool:
    print()
    print_row("P-H from Numba, over an array's")
    passed = True
    for fluid in fluids:
        states = shuffled_states(fluid, fluid.states, 1 / 3)
        p, h = states["P"], stdprops.PropsSI("H", "P", states["P"], "D", states["D"], fluid.name)
        looped = partial(_each, stdprops.bind("T", "P", "H", fluid.name), p, h)
        whole = partial(stdprops.PropsSI, "T", "P", p, "H", h, fluid.name)
        # A bound function reads a blend's glide from its table, which this array does not repay.
        np.testing.assert_allclose(looped(), whole(), rtol=1e-9 * fluid.is_blend)
        alone, in_array = best_in_turns((looped, whole), repeats)
        title = f"{fluid.name:<10}{1e6 * alone / len(p):.2f} µs"
        passed &= print_goal(title, alone / in_array, "x", most=MOST_OVER_ARRAY)
    return passed
