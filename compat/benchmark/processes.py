"""Start-up time and peak memory, each measured in a new Python process."""

import subprocess
import sys
from dataclasses import dataclass
from time import perf_counter

OURS = "stdprops"
COOLPROP = "CoolProp.CoolProp"

FIRST_CALL = 'assert 250 < PropsSI("T", "P", 1e6, "H", 3e5, "R134a") < 400'
CERTIFY = """
from stdprops.cli import main
try:
    main(["certify"])
except SystemExit as end:
    assert not end.code
"""
MILLION_STATES = """
import numpy as np
uniform = np.random.default_rng(17584).uniform
T, p = uniform(345, 400, 10**6), uniform(0.1e6, 2e6, 10**6)
assert np.isfinite(PropsSI("D", "T", T, "P", p, "R134a")).all()
"""

COMPOSITIONS = 1_000_000
STRINGS = 40_000
_SWEEP = f"""
import numpy as np, stdprops
generator = np.random.default_rng(17584)
for _ in range(2):
    x = generator.dirichlet([2, 2, 2], {COMPOSITIONS // 2})
    for rows in np.split(x, 10):
        fractions = dict(zip(["R32", "R1234yf", "R134a"], rows.T))
        assert stdprops.state(fractions, T=280, Q=0).ok.all()
    for a, b, c in x[:{STRINGS // 2}].tolist():
        assert PropsSI("P", "T", 280, "Q", 0, f"R32[{{a}}]&R1234yf[{{b}}]&R134a[{{c}}]") > 1e5
    print(own_peak())
"""

# Not getrusage, whose peak starts from that of the parent process.
_OWN_PEAK = """
def own_peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
_PRINT_PEAK = "\nprint(own_peak())"
_MEGABYTES_PER_KIBIBYTE = 1024 / 1e6


@dataclass(frozen=True)
class Cost:
    """The wall time and the peak resident memory of a whole process."""

    seconds: float
    megabytes: float


def _output(module: str, script: str) -> list[str]:
    command = [sys.executable, "-c", f"from {module} import PropsSI\n{_OWN_PEAK}\n{script}"]
    return subprocess.check_output(command, text=True).split()


def first_calls(fluids: list[str]) -> dict[str, float]:
    """Of all but R22, whose call loads the kernels."""
    fluids = [fluid for fluid in fluids if fluid != "R22"]
    script = f"""
import contextlib, stdprops, time, warnings
warnings.simplefilter("ignore")
PropsSI("T", "P", 1e6, "H", 3e5, "R22")
for fluid in {fluids}:
    start = time.perf_counter()
    with contextlib.suppress(stdprops.RangeError):  # not every fluid has this state
        PropsSI("T", "P", 1e6, "H", 3e5, fluid)
    print(time.perf_counter() - start)
"""
    return dict(zip(fluids, map(float, _output(OURS, script)), strict=True))


def sweep() -> list[float]:
    """The peak memory in MB, halfway and at the end."""
    return [float(peak) * _MEGABYTES_PER_KIBIBYTE for peak in _output(OURS, _SWEEP)]


def run(module: str, script: str, repeats: int = 1) -> Cost:
    """The least cost of importing PropsSI from `module` and running `script`."""
    seconds, kibibytes = [], []
    for _ in range(repeats):
        start = perf_counter()
        output = _output(module, script + _PRINT_PEAK)
        seconds.append(perf_counter() - start)
        kibibytes.append(int(output[-1]))
    return Cost(min(seconds), min(kibibytes) * _MEGABYTES_PER_KIBIBYTE)
