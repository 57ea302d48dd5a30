"""The secant method for a rising function between two limits, driven by its caller.

From a fair start it needs fewer values than a bracket does. It bisects where a step would leave
what is known, and an infinite value counts for its sign alone.
"""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import inlined

MAX_STEPS = 100
SEARCHING, FOUND, BELOW, ABOVE, ON_JUMP = range(5)
# A short step may come from a far point. The value must be small too: so many tolerances at most.
NEAR_ROOT = 1e3


class Secant(NamedTuple):
    trial: float
    outcome: int
    least: float
    most: float
    last: float
    f_last: float
    low: float
    high: float


@inlined
def secant_from(start: float, least: float, most: float) -> Secant:
    trial = min(max(start, least), most)
    return Secant(trial, SEARCHING, least, most, math.nan, math.nan, -math.inf, math.inf)


@inlined
def secant_step(search: Secant, f: float, rough_slope: float, tolerance: float) -> Secant:
    """Take in the value `f` at `search.trial`."""
    x, outcome, least, most, last, f_last, low, high = search
    low, high = (low, x) if f > 0.0 else (x, high)
    run = (x - last) / (f - f_last)
    step = -f * (run if 0.0 < run < math.inf else 1.0 / rough_slope)
    trial = x + step
    if abs(step) < tolerance and abs(f) < NEAR_ROOT * tolerance * rough_slope:
        # The rough slope has not earned the trust that a measured one has.
        is_exact = run > 0.0 or abs(step) * NEAR_ROOT < tolerance or not least < trial < most
        outcome = FOUND if is_exact else SEARCHING
    elif high <= least:
        outcome = BELOW
    elif low >= most:
        outcome = ABOVE
    elif high - low < tolerance / NEAR_ROOT:
        outcome, trial = ON_JUMP, x
    elif not low < trial < high:
        trial = 0.5 * (max(low, least) + min(high, most))
        if min(high, most) - max(low, least) < tolerance:
            trial = min(max(0.5 * (low + high), least), most)
    return Secant(min(max(trial, least), most), outcome, least, most, x, f, low, high)
