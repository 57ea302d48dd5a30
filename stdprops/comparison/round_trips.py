"""Whether a side finds its own states again from the inverse pairs. No zero of h or s matters."""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from stdprops.comparison.grid import Side, States
from stdprops.comparison.results import RoundTrips

PAIRS = (("P", "Hmass"), ("P", "Smass"), ("Hmass", "Smass"), ("P", "Dmass"), ("T", "Dmass"))
_KEYS = ("T", "P", "Dmass", "Hmass", "Smass")
_MOST_STATES = 48
# Some solvers take seconds for a state of a mixture, so a pair gets no more states after this.
_SECONDS = 2.0
# Of T and the density. A.2 allows as much in the density.
_SAME = {"T": 1e-4, "Dmass": 2e-3}


def _origins(side: Side, groups: list[States]) -> States:
    """The whole of each state that the side can give."""
    origins = []
    for states in filter(None, groups):
        found = side.table([key for key in _KEYS if key not in states[0]], states)
        for index, state in enumerate(states):
            whole = {key: float(column[index]) for key, column in found.items()} | state
            if all(np.isfinite(whole.get(key, np.nan)) for key in _KEYS):
                origins.append(whole)
    order = np.random.default_rng(0).permutation(len(origins))
    return [origins[index] for index in order[:_MOST_STATES]]


def _of_pair(name: str, side: Side, pair: tuple[str, str], origins: States) -> RoundTrips:
    checked = "P" if pair == ("T", "Dmass") else "T"
    outputs = [checked, *(["Dmass"] if "Dmass" not in pair else [])]
    refused: States = []
    wrong: States = []
    tried, end = 0, monotonic() + _SECONDS
    while tried < len(origins) and monotonic() < end:
        wanted = origins[tried : 3 * tried + 2]
        given = [{key: origin[key] for key in pair} for origin in wanted]
        found = side.table(outputs, given)
        for index, (origin, state) in enumerate(zip(wanted, given, strict=True)):
            misses = [
                abs(found[key][index] / origin[key] - 1) / _SAME.get(key, 2e-3) for key in found
            ]
            if not misses or np.isnan(misses).any():
                refused.append(state)
            elif max(misses) > 1:
                wrong.append(state)
        tried += len(wanted)
    return RoundTrips(
        name, pair, tried, len(refused), len(wrong), next(iter(wrong + refused), None)
    )


def round_trips(name: str, side: Side, grid: States, critical: States) -> Iterator[RoundTrips]:
    """For each pair that the side solves at all, also in two phases and near critical."""
    saturated = [state for state in grid if state.get("Q") == 0.0][1::2]
    wet = [state | {"Q": (0.1, 0.5, 0.9)[index % 3]} for index, state in enumerate(saturated)]
    single = [state for state in grid if "P" in state]
    origins = _origins(side, [wet, single[:: len(single) // 20 + 1], critical])
    for pair in PAIRS:
        if (found := _of_pair(name, side, pair, origins)).refused < found.tried:
            yield found
