"""States inside a blend's glide: one at a time, a small array, and a large one with its fit."""

from dataclasses import replace

from compat.benchmark.report import print_row, verdict
from compat.benchmark.speed import time_job
from compat.benchmark.work import JOBS, Fluid

BLENDS = ("R407C", "R410A", "R454B", "R455A", "R448A")
SIZES = {"": ((1000, 200), (200_000, None)), "scalar ": ((1000, 300),)}


def print_glide(fluids: list[Fluid], repeats: int) -> bool:
    print()
    print_row("In the glide, µs", "stdprops", "CoolProp", "ratio", "floor")
    passed = True
    for fluid in (each for each in fluids if each.name in BLENDS):
        for job in (each for each in JOBS if each.share_in_dome == 1):
            for count, floor in SIZES["scalar " * job.scalar]:
                timing = time_job(replace(fluid, states=count, scalar_calls=count), job, repeats)
                acceptable, note = verdict(timing, floor)
                passed &= acceptable
                times = (f"{1e6 * seconds:.2f}" for seconds in (timing.ours, timing.coolprop))
                ratio, goal = f"{timing.coolprop / timing.ours:.0f}x", f"{floor}x" if floor else ""
                print_row(f"{fluid.name:<10}{job.name}, {count}", *times, ratio, goal, note=note)
    return passed
