"""Time stdprops beside CoolProp on one core. Exit status 1: a floor is missed or a row invalid."""

import argparse
import os
import sys
from importlib.metadata import version
from pathlib import Path

from compat.benchmark.work import FLUIDS, JOBS

SECTIONS = {
    "speed": "time per state, on arrays and in scalar calls",
    "glide": "two-phase states of blends, by the size of the call",
    "check": "the cost of a cross-check",
    "hvac": "humid air and a glycol",
    "limits": "the mean and the slowest single states",
    "reuse": "AbstractState.update and five getters",
    "compositions": "a state of a new composition",
    "compiled": "a bound function in a Numba loop",
    "rivals": "CoolProp's tables, whose building takes a minute, and teqp",
    "scale": "two cores, ten million states and Ctrl-C",
    "assembly": "the instructions of the term loops",
    "start": "a start, and each fluid's first call",
    "memory": "peak memory on a million states",
    "sweep": "memory over a million compositions",
    "tables": "time and memory to certify up to a million CSV rows",
    "clients": "TESPy, fluprodia, CoolProp's plots and PyFluids under the drop-in",
}


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m compat.benchmark",
        description=__doc__,
        epilog="With no section named, all of them run.",
    )
    for section, text in SECTIONS.items():
        parser.add_argument(f"--{section}", action="store_true", help=text)
    parser.add_argument("--fluid", action="append", choices=[fluid.name for fluid in FLUIDS])
    parser.add_argument("--job", action="append", choices=[job.name for job in JOBS])
    parser.add_argument("--repeats", type=int, default=5, help="the best counts (default: 5)")
    parser.add_argument("--avx2", action="store_true", help="take our kernels without AVX-512")
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the ratios of --speed")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be 1 or more")
    return arguments


def main() -> int:
    arguments = _arguments()
    sections = [section for section in SECTIONS if getattr(arguments, section)] or list(SECTIONS)
    # Before the libraries load, so that their threads and our child processes are pinned too.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    from compat.benchmark import (
        assembly,
        clients,
        compositions,
        cross_check,
        glide,
        hvac,
        limits,
        report,
        rivals,
        scale,
        tables,
    )

    if arguments.avx2:
        os.environ.update(assembly.AVX2)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("CoolProp", "numba", "numpy"))
    print(f"One core, best of {arguments.repeats}; {libraries}")
    passed = True
    fluids = [fluid for fluid in FLUIDS if not arguments.fluid or fluid.name in arguments.fluid]
    jobs = [job for job in JOBS if not arguments.job or job.name in arguments.job]
    if "speed" in sections:
        passed &= report.print_speed(fluids, jobs, arguments.repeats, arguments.chart)
    if "glide" in sections:
        passed &= glide.print_glide(fluids, arguments.repeats)
    if "check" in sections:
        passed &= cross_check.print_cross_check(arguments.repeats)
    if "hvac" in sections:
        passed &= hvac.print_air_and_liquid(arguments.repeats)
    if "limits" in sections:
        limits.print_limits(fluids, jobs, arguments.repeats)
    if "reuse" in sections:
        passed &= rivals.print_reused_states(fluids, arguments.repeats)
    if "compositions" in sections:
        passed &= compositions.print_compositions(fluids, arguments.repeats)
    if "compiled" in sections:
        from compat.benchmark.compiled import print_bound_calls

        passed &= print_bound_calls(fluids, arguments.repeats)
    if "rivals" in sections:
        rivals.print_best_paths(arguments.repeats)
        rivals.print_bare_derivatives(arguments.repeats)
    if "scale" in sections:
        passed &= scale.print_scale(cores, arguments.repeats)
    if "assembly" in sections:
        passed &= assembly.print_assembly()
    if "clients" in sections:
        passed &= clients.print_clients(arguments.repeats)
    if "start" in sections:
        passed &= report.print_starts(arguments.repeats)
        report.print_first_calls(fluids, arguments.repeats)
    if "memory" in sections:
        report.print_memory()
    if "sweep" in sections:
        passed &= report.print_sweep()
    if "tables" in sections:
        passed &= tables.print_tables()
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
