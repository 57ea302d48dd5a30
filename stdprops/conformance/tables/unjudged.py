"""The rows of a table that count neither for nor against it, each under its true reason."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from stdprops.conformance.equations import authority
from stdprops.conformance.reference import extent
from stdprops.conformance.results import Unjudged
from stdprops.conformance.series import Mask, States
from stdprops.sheets.reader import IntArray, list_rows


def _sheets(states: States, prefixes: Sequence[str]) -> IntArray:
    """For each state, the first part that is of the same sheet."""
    return np.array([prefixes.index(prefix) for prefix in prefixes], np.int64)[states.part]


def locate(states: States, chosen: Mask, prefixes: Sequence[str]) -> tuple[int, str]:
    """How many of the table's rows hold the chosen states, and which, by each part's prefix."""
    sheets, rows = _sheets(states, prefixes)[chosen], states.row[chosen].astype(np.int64)
    found = {prefixes[sheet]: np.unique(rows[sheets == sheet]) for sheet in np.unique(sheets)}
    where = "; ".join(prefix + list_rows(own) for prefix, own in found.items())
    return sum(map(len, found.values())), where


def unjudged_rows(
    states: States, left_out: Mask, reasons: Mapping[str, Mask], prefixes: Sequence[str]
) -> Iterator[Unjudged]:
    """Each state that was left out, under the first of the reasons that holds for it."""
    for reason, holds in reasons.items():
        if (chosen := left_out & holds).any():
            count, where = locate(states, chosen, prefixes)
            left_out = left_out & ~chosen
            # A row of a matrix has several states, of which some may have been judged.
            rows = _sheets(states, prefixes) << 32 | states.row
            if np.isin(rows[~chosen], rows[chosen]).any():
                yield Unjudged(reason, int(chosen.sum()), where, "state")
            else:
                yield Unjudged(reason, count, where)


def without_equation(fluid: str, states: States) -> dict[str, Mask]:
    """Why the equation may have no value at a state."""
    limits, T, P = extent(fluid), states.T, states.P
    is_saturated = ~np.isnan(states.Q)
    is_above = (T >= limits.T_critical) | (P >= limits.p_critical)
    is_beyond = (T < limits.T_min) | (T > limits.T_max) | (P > limits.P_max) | (P <= 0)
    # A pressure that has no saturation temperature is near one end of the line or the other.
    is_beyond |= is_saturated & (P < limits.p_critical / 2)
    return {
        "saturated, but above the critical point": is_saturated & is_above,
        f"outside {authority(fluid)}'s range": is_beyond,
        "too dense or solid, or otherwise without a value in the equation": np.ones_like(is_above),
    }
