"""Judging many calls of one line at once."""

import warnings
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from stdprops import keys
from stdprops._message import message_of
from stdprops.backends.protocol import FloatArray, Status
from stdprops.backends.saturation import cause_of
from stdprops.comparison.check import diagnosis
from stdprops.comparison.check.pairing import Pairing, is_caloric
from stdprops.comparison.check.report import PHASE, THEY_REFUSE, VALUE, WE_REFUSE, Finding

# Each takes a solve by CoolProp. The milder calls of a batch share the last one's cause.
_MOST_DIAGNOSED = 64
_DISTINCT_PHASES = [keys.PHASES.index(name) for name in ("liquid", "gas", "twophase")]


class Site(NamedTuple):
    """All of a call but its numbers."""

    file: str
    line: int
    pairing: Pairing
    output: str
    inputs: tuple[str, ...]
    phase: str | None
    form: str
    """The call as text, with a ``{}`` for each input."""
    role: str = "call"
    """``update`` asks only for the state, and a ``getter`` only for a value of a solved one."""


def _slack(
    site: Site, output: str, given: Mapping[str, FloatArray], ours: FloatArray, phase: str | None
) -> FloatArray:
    """How far our value moves when an input moves by its own tolerance."""
    pairing, slack = site.pairing, np.zeros(len(ours))
    for key, row in given.items():
        is_vapour_pressure = key == "P" and pairing.is_equation and "T" not in given
        if is_caloric(key) or key in ("Dmass", "Dmolar") or is_vapour_pressure:
            moved = (row + sign * pairing.tolerance(key, row) for sign in (-1, 1))
            found = [
                pairing.evaluate([output], {**given, key: each}, phase).values[output]
                for each in moved
            ]
            slack += np.nan_to_num(
                np.fmin(*np.abs(found - ours)) if key == "P" else np.fmax(*np.abs(found - ours))
            )
    return slack


def _ratios(
    site: Site,
    output: str,
    given: Mapping[str, FloatArray],
    theirs: FloatArray,
    ours: FloatArray,
    phase: str | None,
) -> FloatArray:
    """Each deviation over its tolerance, and zero where a side has no value."""
    if output == "Phase":
        differs = (
            np.isin(theirs, _DISTINCT_PHASES) & np.isin(ours, _DISTINCT_PHASES) & (theirs != ours)
        )
        return np.where(differs, np.inf, 0.0)
    gap, allowed = np.abs(theirs - ours), site.pairing.tolerance(output, ours)
    if output[0] == "Q":
        gap[((theirs < 0) | (theirs > 1)) & (ours < 0)] = 0.0
    if (over := gap > allowed).any():
        allowed[over] += _slack(
            site, output, {k: row[over] for k, row in given.items()}, ours[over], phase
        )
    return np.asarray(np.nan_to_num(gap / allowed))


def judge(site: Site, rows: FloatArray) -> Iterator[Finding]:
    """A row has the inputs and CoolProp's value, or NaN. Raises `ValueError` if we offer none."""
    pairing, (*columns, theirs) = site.pairing, np.ascontiguousarray(rows.T)
    output, given = (
        pairing.key(site.output),
        dict(zip(map(pairing.key, site.inputs), columns, strict=True)),
    )
    imposed = [keys.input_key(each).phase for each in site.inputs if "|" in each]
    phase = site.phase or next(filter(None, imposed), None)
    if not pairing.can_judge(output):
        raise ValueError(f"{output} has no tolerance")
    found = pairing.evaluate([output], given, phase)
    assert found.status is not None
    ours, has_theirs = found.values[output], np.isfinite(theirs)

    def finding(kind: str, at: int, count: int, ratio: float, cause: str, words: str) -> Finding:
        values = (float(each[at]) if np.isfinite(each[at]) else None for each in (theirs, ours))
        call = site.form.format(*map(repr, rows[at, :-1].tolist()))
        sources = diagnosis.coolprop_source(pairing, output), found.sources[output]
        return Finding._make(
            (
                site.file,
                site.line,
                kind,
                pairing.name,
                output,
                count,
                min(ratio, 1e300),
                call,
                *values,
                cause,
                words,
                *sources,
            )
        )

    if len(refused := np.flatnonzero(~has_theirs & ~np.isnan(ours) & (found.status == Status.OK))):
        yield finding(THEY_REFUSE, refused[0], len(refused), 0.0, diagnosis.UNKNOWN, "")
    has_state = found.status <= Status.EXTRAPOLATED
    is_ours_to_refuse = has_state if site.role == "getter" else found.status != Status.NAN_INPUT
    if len(refused := np.flatnonzero(has_theirs & np.isnan(ours) & is_ours_to_refuse)):
        words = str(message_of(cause_of(found, refused[0], output)))
        yield finding(WE_REFUSE, refused[0], len(refused), 0.0, diagnosis.UNKNOWN, words)
    ratios = _ratios(site, output, given, np.where(has_theirs, theirs, np.nan), ours, phase)
    beyond = np.argsort(-ratios)[: np.count_nonzero(ratios > 1)]
    for done, at in enumerate(beyond, 1):
        state = {key: float(row[at]) for key, row in given.items()}
        cause, words, is_other_phase = diagnosis.diagnose(pairing, state, phase, output, theirs[at])
        is_other_phase |= output == "Phase"
        is_last = done == _MOST_DIAGNOSED or not (is_other_phase or cause == diagnosis.SOLVER)
        if is_other_phase or site.role != "update":
            count = len(beyond) - done + 1 if is_last else 1
            yield finding(
                PHASE if is_other_phase else VALUE, at, count, float(ratios[at]), cause, words
            )
        if is_last:
            return


def findings_of(site: Site, rows: FloatArray) -> list[Finding] | None:
    """None if these calls cannot be checked. The program sees none of our warnings."""
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            return list(judge(site, rows))
    except ValueError:
        return None
