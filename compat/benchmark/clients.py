"""Whole programs of CoolProp's clients, on stdprops and on CoolProp."""

from importlib.util import find_spec

from compat.clients.launch import launch
from compat.clients.programs import PROGRAMS

TURNS = 3


def print_clients(repeats: int) -> bool:
    """Time each program after its imports, and say whether none is slower on stdprops."""
    print(f"\n{'Clients: processor time, ms':<34}{'stdprops':>12}{'CoolProp':>12}{'ratio':>12}")
    names = list(PROGRAMS)
    if find_spec("pyfluids") is None:
        print("PyFluids is left out: pip install --no-deps pyfluids")
        names = [name for name in names if not name.startswith("pyfluids")]
    # The first run of a program pays for the imports.
    options = ("--repeats", str(max(repeats, 2)))
    unwrapped = [name for name in names if not name.startswith("wrapper")]
    # The sides take turns, as a machine's speed drifts by more than they differ.
    ours, theirs = [], []
    for _ in range(TURNS):
        ours.append(launch(names, *options, dropin=True).seconds)
        theirs.append(launch(unwrapped, *options, dropin=False).seconds)
    passed = True
    for name in names:
        own = min(turn[name] for turn in ours)
        other = min(turn[name.replace("wrapper", "tespy")] for turn in theirs)
        passed &= own <= other
        note = "" if own <= other else "  SLOWER"
        print(f"{name:<34}{1e3 * own:>12.1f}{1e3 * other:>12.1f}{other / own:>11.1f}x{note}")
    return passed
