"""What a table claims by the states that it covers, and where its steps are wider than 5 K."""

from collections.abc import Iterator, Mapping

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import REGIONS, Claim
from stdprops.conformance.clauses.grid import STEP
from stdprops.conformance.reference import standard_values
from stdprops.conformance.results import Gap
from stdprops.conformance.series import Mask, Region, States
from stdprops.conformance.tables.derived import DERIVED
from stdprops.quantities import PROPERTIES

# Room for temperatures that were rounded in another unit.
_WIDEST_STEP = STEP + 0.011
# A single-phase table may keep this far from saturation, relative to its pressure.
_OFF_SATURATION = 0.02
_MOST_GAPS_LISTED = 100
_SATURATED = (Region.SATURATED_LIQUID, Region.SATURATED_VAPOUR)
_SINGLE_PHASE = (Region.SUBCOOLED, Region.SUPERHEATED, Region.SUPERCRITICAL)


def claim_of(
    fluid: str, states: States, values: Mapping[str, FloatArray], is_critical: Mask
) -> Claim | None:
    """The properties, regions and ranges of the judged states that lie within the standard."""
    inside = states.region != Region.UNKNOWN
    regions = np.unique(states.region[~is_critical])
    if not inside.any():
        return None
    T, P = states.T[inside], states.P[inside]
    return Claim(
        fluid,
        [key for key in PROPERTIES if key in values or (key == "P" and "T" in values)]
        or [DERIVED[key] for key in values],
        T_min=T.min(),
        T_max=T.max(),
        p_min=P.min(),
        p_max=P.max(),
        regions=[REGIONS[region] for region in regions if region < len(REGIONS)] or None,
    )


def wide_steps(
    fluid: str, states: States, values: Mapping[str, FloatArray], is_critical: Mask
) -> list[Gap]:
    """The gaps along each saturation line and each isobar, for any of the properties."""
    covered = {key: ~np.isnan(row) for key, row in values.items()}
    if "T" in covered:
        covered["P"] = covered.pop("T") | covered.get("P", False)
    # Density fixes the critical row, so it is no value there, but the row has one.
    distinct = {(mask | is_critical).tobytes(): mask | is_critical for mask in covered.values()}
    gaps: dict[Gap, None] = {}
    for mask in distinct.values():
        for gap in _gaps(fluid, states, mask, is_critical):
            if len(gaps) == _MOST_GAPS_LISTED:
                return [*gaps, Gap(f"more steps wider than {STEP:g} K, which are not listed")]
            gaps[gap] = None
    return list(gaps)


def _gaps(fluid: str, states: States, covered: Mask, is_critical: Mask) -> Iterator[Gap]:
    for region in _SATURATED:
        if (on_line := covered & (states.region == region)).any():
            yield from _along(region.label, states.T[on_line | is_critical])
    single = covered & ~is_critical & np.isin(states.region, _SINGLE_PHASE)
    overall = list(_along("single phase", states.T[single]))
    order = np.lexsort((states.T[single], states.P[single]))
    T, P = states.T[single][order], states.P[single][order]
    wide = np.flatnonzero((P[1:] == P[:-1]) & (np.diff(T) > _WIDEST_STEP))
    low, high, P = T[wide], T[wide + 1], P[wide]
    bubble, dew = (
        standard_values(fluid, States.given(P=P * factor, Q=Q), ["T"])[1]["T"]
        for Q, factor in ((0.0, 1 - _OFF_SATURATION), (1.0, 1 + _OFF_SATURATION))
    )
    # No single-phase state lies between the bubble point and the dew point.
    is_bridged = (bubble - low <= _WIDEST_STEP) & (high - dew <= _WIDEST_STEP)
    known = {(gap.T_from, gap.T_to) for gap in overall}
    yield from overall
    for at in np.flatnonzero(~is_bridged):
        if (low[at], high[at]) not in known:
            yield _gap(f"at {P[at] / 1e6:.6g} MPa", low[at], high[at])


def _along(line: str, temperatures: FloatArray) -> Iterator[Gap]:
    T = np.unique(temperatures)
    return (_gap(line, T[at], T[at + 1]) for at in np.flatnonzero(np.diff(T) > _WIDEST_STEP))


def _gap(line: str, low: float, high: float) -> Gap:
    words = f"{line}: a step of {high - low:.4g} K, from {low:.2f} K to {high:.2f} K"
    return Gap(words, float(low), float(high))
