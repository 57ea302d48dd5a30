"""The benchmark's tables, printed a row at a time."""

import math
from pathlib import Path
from statistics import median

from compat.benchmark import processes
from compat.benchmark.speed import Timing, time_job
from compat.benchmark.work import TRANSPORT_FLOORS, Fluid, Job
from stdprops.fluids.mixtures import blend_names
from stdprops.fluids.published import published_library

# Keeping every model would add 200 MB in the second half of the sweep.
MOST_SWEEP_GROWTH_MB = 10


def verdict(timing: Timing, floor: float | None) -> tuple[bool, str]:
    """Whether a row is acceptable, and the words for it."""
    if timing.ours is None:
        return floor is None, "not offered"
    if timing.fault:
        return False, f"INVALID: {timing.fault}"
    if floor is None:
        return True, ""
    met = timing.coolprop / timing.ours >= floor
    return met, "met" if met else "MISSED"


def print_row(title: str, *cells: str, note: str = "") -> None:
    print(f"{title:<34}{''.join(f'{cell:>12}' for cell in cells)}  {note}".rstrip(), flush=True)


def print_goal(
    title: str, value: float, unit: str, least: float = -math.inf, most: float = math.inf
) -> bool:
    met = least <= value <= most
    goal = f">= {least:g}" if least > -math.inf else f"<= {most:g}"
    print_row(title, f"{value:.3g}{unit}", goal + unit, note="met" if met else "MISSED")
    return met


def print_speed(fluids: list[Fluid], jobs: list[Job], repeats: int, chart: Path | None) -> bool:
    """Time every job, and say whether all rows are acceptable."""
    ratios: dict[str, dict[str, float]] = {fluid.name: {} for fluid in fluids}
    print()
    print_row("Processor time per state, µs", "stdprops", "CoolProp", "ratio", "floor")
    passed = True
    for fluid in fluids:
        for job in jobs:
            timing, floor = time_job(fluid, job, repeats), fluid.floors.get(job.name)
            acceptable, note = verdict(timing, floor)
            passed &= acceptable
            if timing.ours and job.name not in TRANSPORT_FLOORS and not job.scalar:
                ratios[fluid.name][job.name] = timing.coolprop / timing.ours
            if timing.coolprop_failures:
                failed = f"{timing.coolprop_failures} of {timing.coolprop_states} states"
                note = f"{note} (CoolProp fails {failed})".lstrip()
            print_row(
                f"{fluid.name:<10}{job.name}",
                f"{1e6 * timing.ours:.3f}" if timing.ours else "-",
                f"{1e6 * timing.coolprop:.3f}",
                f"{timing.coolprop / timing.ours:.1f}x" if timing.ours else "-",
                f"{floor:g}x" if floor else "",
                note=note,
            )
    if chart:
        from compat.benchmark.chart import write_chart

        write_chart(chart, fluids, ratios)
    return passed


def _print_costs(title: str, ours: processes.Cost, theirs: processes.Cost) -> None:
    seconds = (f"{cost.seconds:.2f} s" for cost in (ours, theirs))
    megabytes = (f"{cost.megabytes:.0f} MB" for cost in (ours, theirs))
    print_row(title, *seconds, *megabytes)


def print_starts(repeats: int) -> bool:
    """Import and one P-H call, and a whole certification."""
    print()
    print_row("Start: wall time, peak memory", *["stdprops", "CoolProp"] * 2)
    theirs = processes.run(processes.COOLPROP, processes.FIRST_CALL, repeats)
    goals = []
    for title, script, runs, most in (
        ("One call", processes.FIRST_CALL, repeats, 0.5),
        ("certify, both clauses, 14 fluids", processes.CERTIFY, repeats, 2),
    ):
        ours = processes.run(processes.OURS, script, runs)
        _print_costs(title, ours, theirs)
        goals.append(
            print_goal("  over CoolProp's start", ours.seconds / theirs.seconds, "x", most=most)
        )
    return all(goals)


def print_first_calls(fluids: list[Fluid], repeats: int) -> None:
    """A P-H call of each fluid in a process that has loaded the kernels. Its best run counts."""
    print("\nA fluid's first call")
    for name, seconds in processes.first_calls([fluid.name for fluid in fluids]).items():
        print_row(name, f"{1e3 * seconds:.3g} ms")
    for kind, names in (("fluids", published_library().names()), ("blends", blend_names())):
        runs = [processes.first_calls(names) for _ in range(repeats)]
        best = {name: 1e3 * min(run[name] for run in runs) for name in runs[0]}
        slowest = max(best, key=best.__getitem__)
        print_row(f"The library's {len(best)} {kind}, median", f"{median(best.values()):.3g} ms")
        print_row(f"  the slowest, {slowest}", f"{best[slowest]:.3g} ms")


def print_sweep() -> bool:
    """A bubble point at each of many compositions, and whether our memory stays bounded."""
    print()
    print_row(f"{processes.COMPOSITIONS} compositions, and {processes.STRINGS} strings")
    halfway, final = processes.sweep()
    print_row("Peak memory halfway, and at the end", f"{halfway:.0f} MB", f"{final:.0f} MB")
    return print_goal("  growth", final - halfway, " MB", most=MOST_SWEEP_GROWTH_MB)


def print_memory() -> None:
    """A whole process that solves a large array."""
    print()
    print_row("Array: wall time, peak memory", *["stdprops", "CoolProp"] * 2)
    ours = processes.run(processes.OURS, processes.MILLION_STATES)
    theirs = processes.run(processes.COOLPROP, processes.MILLION_STATES)
    _print_costs("A million T-P states of R134a", ours, theirs)
