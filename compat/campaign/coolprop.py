"""CoolProp's round trips on a sample of ours.

It makes each state itself, from our T and P or T and Q, and is compared with its own values. Its
reference states and its equation for ammonia therefore count for nothing against it.
"""

import multiprocessing
from collections import Counter

import numpy as np
from CoolProp.CoolProp import PropsSI

from compat.campaign.phases import TWO_PHASE
from compat.campaign.trips import Trip, same_state

SECONDS_PER_TRIP = 0.5
UNMADE = "not made"
TIMED_OUT = "timed out"


def _solve(keys: list[str], inputs: dict[str, float], fluid: str) -> dict[str, float] | None:
    (first, a), (second, b) = inputs.items()
    try:
        values = np.ravel(PropsSI(keys, first, a, second, b, fluid))
    except ValueError:
        return None
    return dict(zip(keys, values, strict=True)) if np.isfinite(values).all() else None


def outcome(fluid: str, trip: Trip) -> str:
    keys = list({"T", "Dmolar", "Q", *trip.keys})
    saturated = trip.state["Q"] >= 0
    origin = _solve(keys, {key: trip.state[key] for key in ("T", "Q" if saturated else "P")}, fluid)
    if origin is None or (0 <= origin["Q"] <= 1) != saturated:
        return UNMADE
    answer = _solve(keys, {key: origin[key] for key in trip.keys}, fluid)
    if answer is None:
        return "refused"
    on_boundary = trip.allowed & TWO_PHASE and trip.allowed != TWO_PHASE
    if not on_boundary and (0 <= answer["Q"] <= 1) != saturated:
        return "wrong phase"
    return "right" if same_state(answer, origin) else "wrong value"


def run_sample(fluid: str, trips: list[Trip], size: int, seed: int) -> Counter[str]:
    """The outcomes of `size` of the trips. A child process solves, so that it can be stopped."""
    chosen = np.random.default_rng(seed).permutation(len(trips))[:size]
    waiting = [trips[index] for index in chosen]
    counts = Counter(trips=len(waiting))
    # Loads the fluid before the fork, outside any trip's time.
    PropsSI("Dmolar", "T", 280, "Q", 0, fluid)
    while waiting:
        with multiprocessing.get_context("fork").Pool(1) as pool:
            try:
                while waiting:
                    pending = pool.apply_async(outcome, (fluid, waiting.pop()))
                    counts[pending.get(SECONDS_PER_TRIP)] += 1
            except multiprocessing.TimeoutError:
                counts[TIMED_OUT] += 1
    return counts
