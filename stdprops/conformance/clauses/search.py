"""The search for the worst deviation, around the largest that the grid and the cells have shown.

Each round asks a ring of states about the worst one so far, and then draws the ring closer.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import Claim
from stdprops.conformance.clauses import annex_a2
from stdprops.conformance.clauses.between import CELL, by_pressure, rounded
from stdprops.conformance.clauses.grid import admitted
from stdprops.conformance.clauses.judging import Answers
from stdprops.conformance.results import FluidResult
from stdprops.conformance.series import PAIRS, Indices, Mask, Outcome, Series, States

Ask = Callable[[States, Mapping[str, Mask]], dict[str, Answers]]

_ROUNDS = 3
_SHRINKING = 3.0
# For each property, region and input pair: so many starts, so many kelvins apart.
_STARTS, _APART = 3, 2.0
# In tolerances. A smaller deviation is rounding, which has no slope to follow.
_WORTH_A_SEARCH = 0.01
# The first ring's reach, in K along a saturation line, and in K and ln p off it.
_ALONG_LINE, _REACH_T, _REACH_LOG_P = 2 * CELL, 2.0, 0.3
_LINE_RING = np.array([-1, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1]) * _ALONG_LINE
_RING_T = np.array([-1, 1, -0.15, 0.15, 0, 0, 0, 0]) * _REACH_T
_RING_LOG_P = np.array([0, 0, 0, 0, -1, 1, -0.3, 0.3]) * _REACH_LOG_P
_BY_PRESSURE = PAIRS.index(("P", "Q"))


@dataclass
class _Climb:
    """The worst states so far of one property."""

    offset: float
    states: States
    ratio: FloatArray


def search(result: FluidResult, claim: Claim, ask: Ask) -> list[tuple[States, dict[str, Answers]]]:
    """The states and answers of each round. A property that has crashed is not asked again."""
    climbs = {
        series.output: _Climb(series.offset, series.states.take(series.at[at]), sizes)
        for series in result.series
        for at, sizes in [_starts(series)]
        if len(at)
    }
    rounds = []
    for number in range(_ROUNDS if climbs else 0):
        rings = {
            key: _ring(result.fluid, claim, climb.states, _SHRINKING**-number)
            for key, climb in climbs.items()
        }
        states = States.joined([ring for ring, _ in rings.values()])
        owner = np.repeat(list(rings), [len(ring) for ring, _ in rings.values()])
        answers = ask(states, {key: owner == key for key in rings})
        rounds.append((states, answers))
        for key, (ring, centres) in rings.items():
            values = answers[key].values[owner == key] - climbs[key].offset
            _advance(climbs[key], ring, centres, annex_a2.ratios(result.fluid, ring, key, values))
    return rounds


def _starts(series: Series) -> tuple[Indices, FloatArray]:
    """Positions in the series, and the size of the deviation there."""
    size = np.abs(series.signed_ratio)
    if (series.has(Outcome.FAILED) & np.isnan(size)).any():
        return np.empty(0, np.intp), np.empty(0)
    T = series.states.T[series.at]
    kinds = series.states.region[series.at] * len(PAIRS) + series.states.pair[series.at]
    is_open, starts = np.isfinite(size) & (size > _WORTH_A_SEARCH), []
    for kind in np.unique(kinds[is_open]):
        left = is_open & (kinds == kind)
        for _ in range(_STARTS):
            if left.any():
                starts.append(worst := int(np.where(left, size, 0).argmax()))
                left &= np.abs(T - T[worst]) > _APART
    return np.array(starts, np.intp), size[starts]


def _ring(fluid: str, claim: Claim, centres: States, scale: float) -> tuple[States, Indices]:
    """The states about each centre that the claim holds, and the centre of each."""
    centre = np.repeat(np.arange(len(centres)), len(_LINE_RING))
    is_saturated = ~np.isnan(centres.Q)[:, None]
    T = centres.T[:, None] + scale * np.where(is_saturated, _LINE_RING, _RING_T)
    P = centres.P[:, None] * np.exp(scale * np.where(is_saturated, np.nan, _RING_LOG_P))
    ring = States.given(*rounded(T.ravel(), P.ravel()), Q=centres.Q[centre])
    ring, is_admitted = admitted(fluid, claim, ring)
    centre = centre[is_admitted]
    turns = centres.pair[centre] == _BY_PRESSURE
    turned, is_admitted = by_pressure(fluid, claim, ring.take(turns))
    return States.joined([ring.take(~turns), turned]), np.append(
        centre[~turns], centre[turns][is_admitted]
    )


def _advance(climb: _Climb, ring: States, centres: Indices, ratio: FloatArray) -> None:
    best, sizes = np.arange(len(climb.states)), np.nan_to_num(np.abs(ratio))
    for position, (centre, size) in enumerate(zip(centres.tolist(), sizes.tolist(), strict=True)):
        if size > climb.ratio[centre]:
            best[centre], climb.ratio[centre] = len(climb.states) + position, size
    climb.states = States.joined([climb.states, ring]).take(best)
