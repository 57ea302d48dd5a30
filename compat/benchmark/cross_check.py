"""What `cross_check` adds to the time of a program's calls of PropsSI."""

import CoolProp.CoolProp as CoolProp
import numpy as np

import stdprops
from compat.benchmark.report import print_goal
from compat.benchmark.speed import best_seconds

CALLS, MOST = 5000, 1.5


def print_cross_check(repeats: int) -> bool:
    random = np.random.default_rng(17584)
    states = random.uniform((1e5, 2e5), (2e6, 4.8e5), (CALLS, 2)).tolist()

    def program() -> None:
        for p, h in states:
            CoolProp.PropsSI("T", "P", p, "H", h, "R134a")

    alone = best_seconds(program, repeats)
    with stdprops.cross_check():
        checked = best_seconds(program, repeats)
    print()
    return print_goal("Cross-checked over CoolProp alone", checked / alone, "x", most=MOST)
