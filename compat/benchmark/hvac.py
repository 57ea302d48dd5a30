"""The time per state of humid air and of a glycol, ours and CoolProp's in turn."""

from collections.abc import Callable
from functools import partial
from typing import Any

import CoolProp.CoolProp as CoolProp
import numpy as np

import stdprops
from compat.benchmark.report import print_row, verdict
from compat.benchmark.speed import Timing, best_in_turns, find_fault

STATES, COOLPROP_INVERSES, SCALAR_CALLS = 15_000, 150, 3000
# An output and two inputs, by the least ratio on arrays and in a scalar call.
OF_AIR = {(30, 10): ["WTR", "HTW", "VTW", "RTW"], (100, 50): ["BTW", "DTW", "THW", "THR", "WTB"]}
OF_LIQUID = {(10, 8): ["DTP", "TPH"]}
GLYCOL = "INCOMP::MEG-30%"


def _call(
    props: Callable[..., Any], job: str, rows: Any, rest: tuple[Any, ...], scalar: bool
) -> Any:
    output, first, second = job
    if not scalar:
        return partial(props, output, first, rows[0], second, rows[1], *rest)
    pairs, (*middle, last) = rows.T.tolist(), rest
    if middle:
        return lambda: [props(output, first, a, second, b, "P", last) for a, b in pairs]
    return lambda: [props(output, first, a, second, b, last) for a, b in pairs]


def _timing(name: str, job: str, rows: Any, rest: Any, scalar: bool, repeats: int) -> Timing:
    count = SCALAR_CALLS if scalar else STATES
    sample = COOLPROP_INVERSES if job in OF_AIR[100, 50] else count
    calls = [
        _call(getattr(library, name), job, rows[:, :size].copy(), rest, scalar)
        for library, size in ((stdprops, count), (CoolProp, sample))
    ]
    fault = find_fault(*(np.asarray(call()) for call in calls))
    ours, theirs = best_in_turns(calls, repeats)
    return Timing(ours / count, theirs / sample, fault)


def print_air_and_liquid(repeats: int) -> bool:
    random = np.random.default_rng(0)
    T, R, p = random.uniform((265, 0.1, 1e5), (320, 0.95, 1e6), (STATES, 3)).T
    air, glycol = stdprops.humid_air(T=T, R=R, P=101325), stdprops.state(GLYCOL, T=T, P=p)
    print()
    print_row("Processor time per state, µs", "stdprops", "CoolProp", "ratio", "floor")
    passed = True
    for title, name, jobs, states, rest in (
        ("Humid air", "HAPropsSI", OF_AIR, air, ("P", 101325.0)),
        ("Glycol", "PropsSI", OF_LIQUID, glycol, (GLYCOL,)),
    ):
        for floors, job in ((least, job) for least in jobs for job in jobs[least]):
            rows = np.array([states[key] for key in job[1:]])
            for scalar, floor in zip((False, True), floors, strict=True):
                timing = _timing(name, job, rows, rest, scalar, repeats)
                acceptable, note = verdict(timing, floor)
                passed &= acceptable
                assert timing.ours
                print_row(
                    f"{title:<10}{'scalar ' * scalar}{job[0]} from {job[1]}-{job[2]}",
                    *(f"{1e6 * each:.3f}" for each in (timing.ours, timing.coolprop)),
                    f"{timing.coolprop / timing.ours:.1f}x",
                    f"{floor}x",
                    note=note,
                )
    return passed
