"""The time of each state alone, and of the slowest."""

from time import perf_counter_ns

import numpy as np

import stdprops
from compat.benchmark.report import print_row
from compat.benchmark.states import shuffled_states
from compat.benchmark.work import TRANSPORT_FLOORS, Fluid, Job
from compat.states import Array
from stdprops import keys
from stdprops.api.working_fluid import parse_call

STATES = 3000


def _inputs(fluid: Fluid, job: Job, count: int) -> dict[str, Array]:
    """The benchmark's states, with h and s on our own reference state."""
    states = shuffled_states(fluid, count, job.share_in_dome)
    for key in {"H", "S"} & set(job.inputs):
        states[key] = stdprops.PropsSI(key, "P", states["P"], "D", states["D"], fluid.name)
    return {keys.output_key(key): states[key] for key in job.inputs}


def nanoseconds_by_state(fluid: Fluid, job: Job, repeats: int) -> Array:
    """Each state alone, less the cost of the call, which a NaN input measures."""
    inputs = _inputs(fluid, job, STATES)
    solve = parse_call([job.output], list(inputs), fluid.name).scalar_call()
    pairs = [*np.transpose(list(inputs.values())).tolist(), *[[np.nan, np.nan]] * 100]
    best = np.full(len(pairs), np.inf)
    for _ in range(max(repeats, 3)):
        times = []
        for first, second in pairs:
            start = perf_counter_ns()
            solve(first, second)
            times.append(perf_counter_ns() - start)
        best = np.minimum(best, times)
    return np.maximum(best[:-100] - np.median(best[-100:]), 0.0)


def print_limits(fluids: list[Fluid], jobs: list[Job], repeats: int) -> None:
    print()
    print_row("One state at a time, µs", "mean", "slowest 1 %")
    for fluid in fluids:
        for job in (job for job in jobs if not job.scalar and job.name not in TRANSPORT_FLOORS):
            times = np.sort(nanoseconds_by_state(fluid, job, repeats)) / 1e3
            print_row(
                f"{fluid.name:<10}{job.name}",
                f"{times.mean():.2f}",
                f"{times[-len(times) // 100 :].mean():.2f}",
            )
