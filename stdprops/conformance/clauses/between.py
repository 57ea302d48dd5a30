"""Seeded states between the nodes of the 5 °C grid.

A.2 asks for its tolerances over the whole claim, and a table or a fit is at its best on round
numbers. So each range of temperature is cut into cells, and each cell gets a state of each region.
"""

import math

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import Claim
from stdprops.conformance.clauses.grid import (
    LOWEST_ISOBAR,
    OFF_SATURATION,
    admitted,
    saturation_pressures,
    temperature_range,
    within_standard,
)
from stdprops.conformance.reference import extent, standard_values
from stdprops.conformance.series import Mask, States

# In K. No two states of a region are then half a kelvin apart, so none of 1 K is passed over.
CELL = 0.25
_SEED = 17584
_LEAST_CELLS = 200
# Cold liquid is solid above some pressure, and a state drawn there is drawn again, lower.
_DRAWS = 4
# A program that is within the tolerance may put the end of its range this far from ours.
_INSIDE_THE_ENDS = 0.002


def rounded(T: FloatArray, P: FloatArray) -> tuple[FloatArray, FloatArray]:
    """To 1 mK and six digits, so that a state can be typed as the report shows it."""
    return np.round(T, 3), np.array([float(f"{p:.6g}") for p in P.tolist()])


def between_nodes(
    fluid: str, claim: Claim, cell: float = CELL, least_cells: int = _LEAST_CELLS
) -> States:
    """Saturated states by T and Q, then others by T and P. One claim always gives the same."""
    claim = within_standard(fluid, claim)
    # NumPy keeps this generator's stream the same in every version.
    random = np.random.RandomState(_SEED)

    def in_cells(low: float, high: float) -> FloatArray:
        count = max(math.ceil((high - low) / cell), least_cells) if high >= low else 0
        places = (np.arange(count) + random.random_sample(count)) / max(count, 1)
        return np.clip(np.round(low + (high - low) * places, 3), low, high)

    lines = [
        States.given(T=np.unique(in_cells(*_line_range(fluid, claim, Q))), Q=Q) for Q in (0.0, 1.0)
    ]
    saturated = [admitted(fluid, claim, line)[0] for line in lines]
    single = _single_phase(fluid, claim, in_cells(*temperature_range(fluid, claim)), random)
    return States.joined([*saturated, single])


def _line_range(fluid: str, claim: Claim, Q: float) -> tuple[float, float]:
    """The temperatures between which the claim holds a saturation line."""
    assert claim.T_min and claim.T_max and claim.p_max
    ends = States.given(P=[claim.p_min or 0.0, claim.p_max], Q=Q)
    T_low, T_high = standard_values(fluid, ends, [])[0].T
    return np.fmax(claim.T_min, T_low), np.fmin(min(claim.T_max, extent(fluid).T_critical), T_high)


def _single_phase(fluid: str, claim: Claim, T: FloatArray, random: np.random.RandomState) -> States:
    """At each temperature, one state on the vapour's side and one on the liquid's."""
    assert claim.p_max
    bubble, dew = saturation_pressures(fluid, T)
    critical = extent(fluid).p_critical
    vapour_top = np.minimum(
        np.nan_to_num(dew * (1 - OFF_SATURATION / 2), nan=critical), claim.p_max
    )
    vapour_foot = np.full(len(T), claim.p_min or np.minimum(LOWEST_ISOBAR, vapour_top / 2))
    liquid_foot = np.nan_to_num(bubble * (1 + OFF_SATURATION / 2), nan=critical)
    low = np.append(vapour_foot, np.maximum(liquid_foot, claim.p_min or 0.0))
    high = np.append(vapour_top, np.full(len(T), claim.p_max))
    lowest, highest = _saturation_bounds(fluid, claim, T)
    low, high = np.fmax(low, lowest), np.fmin(high, highest)
    T, lacks = np.tile(T, 2), low <= high
    # Even in p and even in ln p by turns, as the one neglects low pressures and the other high.
    is_linear = np.arange(len(T)) % 2 == 0
    found = []
    for _ in range(_DRAWS):
        share = random.random_sample(len(T))
        P = np.where(is_linear, low + (high - low) * share, low * (high / low) ** share)
        at = np.flatnonzero(lacks)
        drawn = States.given(T[at], np.clip(rounded(T[at], P[at])[1], claim.p_min, claim.p_max))
        states, is_admitted = admitted(fluid, claim, drawn)
        found.append(states)
        lacks[at[is_admitted]] = False
        high, is_linear = P, np.zeros(len(T), np.bool_)
    states = States.joined(found)
    # Two rows of a table that shared a pressure by chance would read as an isobar with a gap.
    # In a claim of one isobar, or nearly, most rows do share one.
    if 2 * len(distinct := np.unique(states.P, return_index=True)[1]) > len(states):
        states = states.take(distinct)
    return states.take(np.argsort(states.T, kind="stable"))


def _saturation_bounds(fluid: str, claim: Claim, T: FloatArray) -> FloatArray:
    """The least and the most pressure that limits on superheat, then on subcooling, leave."""
    bounds = np.full((2, 2, len(T)), np.nan)
    for side, (Q, most) in enumerate(((1, claim.superheat_max), (0, claim.subcooling_max))):
        if most is not None:
            for end, saturated in enumerate((T - most, T) if Q else (T, T + most)):
                within = np.clip(saturated, claim.T_min, claim.T_max)
                bounds[end, side] = saturation_pressures(fluid, within)[Q]
    return bounds.reshape(2, -1)


def by_pressure(fluid: str, claim: Claim, saturated: States) -> tuple[States, Mask]:
    """Saturated states again, by P and Q, and which of them the claim holds."""
    claim = within_standard(fluid, claim)
    bubble, dew = saturation_pressures(fluid, np.array([claim.T_min, claim.T_max]))
    lowest, highest = np.where(saturated.Q == 0, bubble[:, None], dew[:, None])
    P = np.fmax(saturated.P, lowest * (1 + _INSIDE_THE_ENDS))
    P = np.fmin(P, highest * (1 - _INSIDE_THE_ENDS))
    return admitted(fluid, claim, States.given(P=rounded(saturated.T, P)[1], Q=saturated.Q))
