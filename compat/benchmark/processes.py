"""Start-up time and peak memory, each measured in a new Python process."""

import os
import subprocess
import sys
from dataclasses import dataclass
from time import perf_counter

OURS = "stdprops"
COOLPROP = "CoolProp.CoolProp"

FIRST_CALL = 'assert 250 < PropsSI("T", "P", 1e6, "H", 3e5, "R134a") < 400'
MILLION_STATES = """
import numpy as np
uniform = np.random.default_rng(17584).uniform
T, p = uniform(345, 400, 10**6), uniform(0.1e6, 2e6, 10**6)
assert np.isfinite(PropsSI("D", "T", T, "P", p, "R134a")).all()
"""

# Not getrusage, whose peak starts from that of the parent process.
_PRINT_PEAK = 'print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])'


@dataclass(frozen=True)
class Cost:
    """The wall time and the peak resident memory of a whole process."""

    seconds: float
    megabytes: float


def run(module: str, script: str, cache_folder: str, repeats: int = 1) -> Cost:
    """The least cost of importing PropsSI from `module` and running `script`."""
    command = [sys.executable, "-c", f"from {module} import PropsSI\n{script}\n{_PRINT_PEAK}"]
    environment = os.environ | {"STDPROPS_CACHE_DIR": cache_folder}
    seconds, kibibytes = [], []
    for _ in range(repeats):
        start = perf_counter()
        output = subprocess.check_output(command, env=environment, text=True)
        seconds.append(perf_counter() - start)
        kibibytes.append(int(output.split()[-1]))
    return Cost(min(seconds), min(kibibytes) * 1024 / 1e6)
