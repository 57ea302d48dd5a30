"""The benchmark's tables, printed a row at a time."""

from compat.benchmark import processes
from compat.benchmark.speed import Timing, time_job
from compat.benchmark.work import Fluid, Job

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


def _print_row(title: str, *cells: str, note: str = "") -> None:
    print(f"{title:<34}{''.join(f'{cell:>12}' for cell in cells)}  {note}".rstrip(), flush=True)


def print_speed(fluids: list[Fluid], jobs: list[Job], repeats: int) -> bool:
    """Time every job, and say whether all rows are acceptable."""
    print()
    _print_row("Processor time per state, µs", "stdprops", "CoolProp", "ratio", "floor")
    passed = True
    for fluid in fluids:
        for job in jobs:
            timing, floor = time_job(fluid, job, repeats), fluid.floors.get(job.name)
            acceptable, note = verdict(timing, floor)
            passed &= acceptable
            if timing.coolprop_failures:
                failed = f"{timing.coolprop_failures} of {timing.coolprop_states} states"
                note = f"{note} (CoolProp fails {failed})".lstrip()
            _print_row(
                f"{fluid.name:<7}{job.name}",
                f"{1e6 * timing.ours:.3f}" if timing.ours else "-",
                f"{1e6 * timing.coolprop:.3f}",
                f"{timing.coolprop / timing.ours:.1f}x" if timing.ours else "-",
                f"{floor:g}x" if floor else "",
                note=note,
            )
    return passed


def _print_costs(title: str, ours: processes.Cost, theirs: processes.Cost) -> None:
    seconds = (f"{cost.seconds:.2f} s" for cost in (ours, theirs))
    megabytes = (f"{cost.megabytes:.0f} MB" for cost in (ours, theirs))
    _print_row(title, *seconds, *megabytes)


def print_starts(cache_folder: str, repeats: int) -> None:
    """Import and one P-H call, first with `cache_folder` empty and then with it filled."""
    print()
    _print_row("Start: wall time, peak memory", *["stdprops", "CoolProp"] * 2)
    theirs = processes.run(processes.COOLPROP, processes.FIRST_CALL, cache_folder, repeats)
    for title, runs in (("First ever, with compiling", 1), ("Later", repeats)):
        ours = processes.run(processes.OURS, processes.FIRST_CALL, cache_folder, runs)
        _print_costs(title, ours, theirs)


def print_sweep(cache_folder: str) -> bool:
    """A bubble point at each of many compositions, and whether our memory stays bounded."""
    print()
    _print_row("New compositions of R32/R125/R134a", "stdprops", "CoolProp")
    processes.run(processes.OURS, processes.FIRST_CALL, cache_folder)
    ours, theirs = (
        processes.sweep(module, cache_folder) for module in (processes.OURS, processes.COOLPROP)
    )
    _print_row("Processor time for each", *(f"{1e3 * s.seconds:.2f} ms" for s in (ours, theirs)))
    half = processes.COMPOSITIONS // 2
    _print_row(f"Peak memory after {half}", *(f"{s.halfway_mb:.0f} MB" for s in (ours, theirs)))
    bounded = ours.final_mb - ours.halfway_mb <= MOST_SWEEP_GROWTH_MB
    _print_row(
        f"Peak memory after {processes.COMPOSITIONS}",
        *(f"{s.final_mb:.0f} MB" for s in (ours, theirs)),
        note="bounded" if bounded else "GROWING",
    )
    return bounded


def print_memory(cache_folder: str) -> None:
    """A whole process that solves a large array, with the kernels already compiled."""
    print()
    _print_row("Array: wall time, peak memory", *["stdprops", "CoolProp"] * 2)
    # Our first run may have to compile, so the lesser of two counts.
    ours = processes.run(processes.OURS, processes.MILLION_STATES, cache_folder, 2)
    theirs = processes.run(processes.COOLPROP, processes.MILLION_STATES, cache_folder)
    _print_costs("A million T-P states of R134a", ours, theirs)
