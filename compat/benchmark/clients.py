"""Whole programs of CoolProp's clients, from start to exit, on stdprops and on CoolProp."""

import resource
from importlib.util import find_spec

from compat.benchmark.report import print_row
from compat.clients.launch import launch

# Each program, and the least ratio of speeds. TESPy's own solver takes most of its time.
FLOORS = {
    "tespy-R134a": 1,
    "tespy-Propane": 1,
    "tespy-Water": 1,
    "tespy-R454B.mix": 1,
    "tespy-R454B.mix-sweep": 1,
    "tespy-R454B.mix-pinch": 1,
    "fluprodia-R134a": 3,
    "fluprodia-Propane": 3,
    "plots-R134a": 1,
    "pyfluids-R134a": 3,
    "pyfluids-R410A": 3,
    "pyfluids-every-fluid": 1,
}


def _process_seconds(name: str, dropin: bool) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    launch([name], dropin=dropin)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def print_clients(repeats: int) -> bool:
    """Says whether every floor is met. The share is that of our run, in or below our calls."""
    print()
    names = list(FLOORS)
    if find_spec("pyfluids") is None:
        print("PyFluids is left out: pip install --no-deps pyfluids")
        names = [name for name in names if not name.startswith("pyfluids")]
    print_row("Clients, start to exit, s", "stdprops", "CoolProp", "ratio", "floor", "share")
    passed = True
    for name in names:
        turns = [[_process_seconds(name, side) for side in (True, False)] for _ in range(repeats)]
        ours, theirs = map(min, zip(*turns, strict=True))
        share = launch([name, "--share"], dropin=True).results[name]
        passed &= (met := theirs / ours >= FLOORS[name])
        cells = f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.1f}x", f"{FLOORS[name]}x"
        print_row(name, *cells, f"{share:.0%}", note="met" if met else "MISSED")
    return passed
