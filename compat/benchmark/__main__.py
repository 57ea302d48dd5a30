"""Time stdprops beside CoolProp on one core. Exit status 1: a floor is missed or a row invalid."""

import argparse
import os
import sys
from importlib.metadata import version
from tempfile import TemporaryDirectory

from compat.benchmark.work import FLUIDS, JOBS

SECTIONS = {
    "speed": "time per state, on arrays and in scalar calls",
    "start": "the first start ever and a later one",
    "memory": "peak memory on a million states",
    "sweep": "time and memory over 2000 compositions",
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
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be 1 or more")
    return arguments


def main() -> int:
    arguments = _arguments()
    sections = [section for section in SECTIONS if getattr(arguments, section)] or list(SECTIONS)
    # Before the libraries load, so that their threads and our child processes are pinned too.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    from compat.benchmark import clients, report, tables

    libraries = ", ".join(f"{name} {version(name)}" for name in ("CoolProp", "numba", "numpy"))
    print(f"One core, best of {arguments.repeats}; {libraries}")
    passed = True
    if "speed" in sections:
        fluids = [fluid for fluid in FLUIDS if not arguments.fluid or fluid.name in arguments.fluid]
        jobs = [job for job in JOBS if not arguments.job or job.name in arguments.job]
        passed = report.print_speed(fluids, jobs, arguments.repeats)
    if "clients" in sections:
        passed &= clients.print_clients(arguments.repeats)
    with TemporaryDirectory() as cache_folder:
        if "start" in sections:
            report.print_starts(cache_folder, arguments.repeats)
        if "memory" in sections:
            report.print_memory(cache_folder)
        if "sweep" in sections:
            passed &= report.print_sweep(cache_folder)
        if "tables" in sections:
            passed &= tables.print_tables(cache_folder)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
