"""Large arrays: two cores, ten million states and Ctrl-C. Each runs in a new process."""

import os
import signal
import subprocess
import sys
from time import perf_counter, sleep

from compat.benchmark.report import print_goal, print_row

_STATES = """
import hashlib, os, sys, time
import numpy as np
from stdprops import PropsSI

def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6

uniform = np.random.default_rng(17584).uniform
count, fluid = int(sys.argv[1]), sys.argv[2]
p, h = uniform(0.1e6, 3.5e6, count), uniform(1.8e5, 4.8e5, count)
PropsSI("T", "P", 1e6, "H", 3e5, fluid)
"""
# The two things compared take turns, as a machine's speed drifts by more than the goals allow.
_CORES = """
seconds, busy, digests = {"1": [], "2": []}, {"1": [], "2": []}, set()
for threads in "12" * int(sys.argv[3]):
    os.environ["STDPROPS_THREADS"] = threads
    start, used = time.perf_counter(), time.process_time()
    T = PropsSI("T", "P", p, "H", h, fluid)
    seconds[threads].append(time.perf_counter() - start)
    busy[threads].append((time.process_time() - used) / seconds[threads][-1])
    digests.add(hashlib.sha256(T).digest())
print(min(seconds["1"]), min(seconds["2"]), np.median(busy["2"]), len(digests) - 1)
"""
_COUNT = """
seconds = {1: [], 10: []}
for parts in (1, 10) * 3:
    start = time.perf_counter()
    for p_part, h_part in zip(np.split(p, parts), np.split(h, parts)):
        PropsSI("T", "P", p_part, "H", h_part, fluid)
    seconds[parts].append(time.perf_counter() - start)
print(10 * min(seconds[1]) / min(seconds[10]), peak() - 3 * p.nbytes / 1e6)
"""
_ENDLESS = """
print("solving", flush=True)
try:
    PropsSI("T", "P", p, "H", h, fluid)
except KeyboardInterrupt:
    print("stopped", flush=True)
"""


def _start(script: str, cores: set[int], *arguments: object) -> "subprocess.Popen[str]":
    def prepare() -> None:
        os.sched_setaffinity(0, cores)
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits it as ignored

    command = [sys.executable, "-c", _STATES + script, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=prepare)


def _figures(script: str, cores: set[int], count: int, repeats: int) -> list[float]:
    output = _start(script, cores, count, "R134a", repeats).communicate()[0]
    return [float(word) for word in output.split()]


def _seconds_to_stop(cores: set[int]) -> float:
    process = _start(_ENDLESS, cores, 10**7, "R407C")
    assert process.stdout and process.stdout.readline() == "solving\n"
    sleep(1.0)
    start = perf_counter()
    process.send_signal(signal.SIGINT)
    stopped = process.stdout.readline() == "stopped\n"
    seconds = perf_counter() - start
    process.communicate()
    return seconds if stopped else float("inf")


def print_scale(all_cores: set[int], repeats: int) -> bool:
    """Says whether every goal is met."""
    print()
    print_row("Large P-H arrays, wall time", "measured", "goal")
    one, two = {max(all_cores)}, set(sorted(all_cores)[-2:])
    seconds, parallel, busy, differing = _figures(_CORES, two, 10**6, 4 * repeats)
    growth, extra = _figures(_COUNT, one, 10**7, repeats)
    print_row("A million states, one core", f"{seconds:.2f} s")
    # If both are busy and the gain is small, they share hardware with each other or with others.
    print_row("Cores that two threads keep busy", f"{busy:.2f}")
    return all(
        [
            print_goal(f"{len(two)} cores against one", seconds / parallel, "x", least=1.7),
            print_goal("Results that differ between them", differing, "", most=0),
            print_goal("Ten million against a million", growth, "x", most=12),
            print_goal("Memory beyond inputs and output", extra, " MB", most=200),
            print_goal("From Ctrl-C to the stop", _seconds_to_stop(two), " s", most=1),
        ]
    )
