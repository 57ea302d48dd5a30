"""The nodes at which a claim is tested under ISO 17584:2005, A.2."""

import math
from dataclasses import replace

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import REGIONS, Claim
from stdprops.conformance.clauses.annex_a2 import ZERO_CELSIUS
from stdprops.conformance.equations import authority
from stdprops.conformance.reference import extent, standard_values
from stdprops.conformance.series import Mask, Region, States
from stdprops.errors import InputError

STEP = 5.0
LOWEST_ISOBAR = 1e3
_ISOBARS = LOWEST_ISOBAR * np.outer(10.0 ** np.arange(7), [1, 2, 5]).ravel()
_TIMES_CRITICAL_PRESSURE = np.array([0.9, 1.1, 1.5])
_LEAST_ISOBARS = 5
# Single-phase states are tested this far from saturation, relative to its pressure, and no nearer
# than half of it: a method that is within 0.2 % must not be caught on the wrong side of the line.
OFF_SATURATION = 0.02


def within_standard(fluid: str, claim: Claim) -> Claim:
    """The claim for one fluid, with its ranges filled in and cut to the standard's."""
    limits = extent(fluid)
    T_min = max(claim.T_min or 0.0, limits.T_min)
    T_max = limits.T_max if claim.T_max is None else min(claim.T_max, limits.T_max)
    p_min = claim.p_min or 0.0
    p_max = limits.P_max if claim.p_max is None else min(claim.p_max, limits.P_max)
    if T_min > T_max or p_min > p_max or not p_max:
        raise InputError(
            f"the claim ({claim}) lies outside {authority(fluid)}'s range for {fluid}: "
            f"{limits.T_min:g} to {limits.T_max:g} K, up to {limits.P_max / 1e6:g} MPa"
        )
    return replace(claim, fluids=(fluid,), T_min=T_min, T_max=T_max, p_min=p_min, p_max=p_max)


def _temperatures(low: float, high: float) -> FloatArray:
    first, last = (math.ceil((end - ZERO_CELSIUS) / STEP) for end in (low, high))
    steps = np.round(ZERO_CELSIUS + STEP * np.arange(first, last), 6)
    return np.unique([low, *steps[(steps > low + 1e-6) & (steps < high - 1e-6)], high])


def _pressures(fluid: str, low: float, high: float) -> FloatArray:
    isobars = np.append(_ISOBARS, np.round(_TIMES_CRITICAL_PRESSURE * extent(fluid).p_critical, -4))
    inside = isobars[(isobars > low) & (isobars < high)]
    if len(inside) < _LEAST_ISOBARS:
        inside = np.append(inside, np.linspace(low, high, _LEAST_ISOBARS)[1:-1])
    return np.unique([low or high, *inside, high])


def saturation_pressures(fluid: str, T: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Of the bubble point and the dew point, or NaN where there is none."""
    bubble, dew = (standard_values(fluid, States.given(T=T, Q=Q), [])[0].P for Q in (0.0, 1.0))
    return bubble, dew


def holds(fluid: str, claim: Claim, states: States, margin: float = 0.0) -> Mask:
    """Which states, with their T, P and region, lie in the claim or within a relative `margin`."""
    is_held = np.isin(states.region, [REGIONS.index(name) for name in claim.regions or REGIONS])
    T = states.T.copy()
    for region, Q, most in (
        (Region.SUPERHEATED, 1.0, claim.superheat_max),
        (Region.SUBCOOLED, 0.0, claim.subcooling_max),
    ):
        if most is not None and (at := states.region == region).any():
            T[at] = standard_values(fluid, States.given(P=states.P[at], Q=Q), [])[0].T
            is_held[at] &= np.abs(states.T[at] - T[at]) <= most + margin * T[at]
    factors = {1 - margin, 1, 1 + margin}
    return np.asarray(is_held & np.any([claim.covers(T * k, states.P * k) for k in factors], 0))


def temperature_range(fluid: str, claim: Claim) -> tuple[float, float]:
    """Of all states of a claim whose ranges are filled in."""
    assert claim.T_min and claim.T_max
    low = max(claim.T_min - (claim.subcooling_max or 0), extent(fluid).T_min)
    return low, min(claim.T_max + (claim.superheat_max or 0), extent(fluid).T_max)


def admitted(fluid: str, claim: Claim, states: States) -> tuple[States, Mask]:
    """Those of `states` at which a claim is tested, with T, P and region, and which they are."""
    states = standard_values(fluid, states, [])[0]
    is_admitted = holds(fluid, claim, states)
    single = np.flatnonzero(is_admitted & np.isnan(states.Q))
    T, place = np.unique(states.T[single], return_inverse=True)
    bubble, dew = (line[place] for line in saturation_pressures(fluid, T))
    P = states.P[single]
    is_near = (P > dew * (1 - OFF_SATURATION / 2)) & (P < bubble * (1 + OFF_SATURATION / 2))
    is_admitted[single[is_near]] = False
    return states.take(is_admitted), is_admitted


def grid(fluid: str, claim: Claim | None = None) -> States:
    """Every 5 °C and the ends of the claim: saturated states by T and Q, then others by T and P."""
    claim = within_standard(fluid, claim or Claim())
    assert claim.T_min and claim.T_max and claim.p_max
    T = np.union1d(_temperatures(*temperature_range(fluid, claim)), [claim.T_min, claim.T_max])
    bubble, dew = (line[:, None] for line in saturation_pressures(fluid, T))
    isobars = np.tile(_pressures(fluid, claim.p_min or 0.0, claim.p_max), (len(T), 1))
    P = np.sort(np.hstack([isobars, bubble * (1 + OFF_SATURATION), dew * (1 - OFF_SATURATION)]))
    saturated = States.given(T=np.repeat(T, 2), Q=np.tile([0.0, 1.0], len(T)))
    single = States.given(T=np.broadcast_to(T[:, None], P.shape)[~np.isnan(P)], P=P[~np.isnan(P)])
    states = admitted(fluid, claim, States.joined([saturated, single]))[0]
    if not len(states):
        raise InputError(f"{fluid} has no state within the claim ({claim})")
    return states
