"""Choosing between the clauses, and judging values that were computed elsewhere."""

from collections.abc import Mapping
from dataclasses import replace

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import Claim
from stdprops.conformance.clauses import annex_a1, annex_a2
from stdprops.conformance.clauses.judging import Answers
from stdprops.conformance.results import FluidResult, Verdict
from stdprops.conformance.series import Outcome, States
from stdprops.errors import InputError

CLAUSES = (annex_a1.CLAUSE, annex_a2.CLAUSE)


def clause_name(clause: str | None) -> str | None:
    """``A.1`` or ``A.2``, or None for either."""
    if clause is None:
        return None
    for name in CLAUSES:
        if str(clause).strip().upper() in (name, name.replace(".", "")):
            return name
    raise InputError(f"cannot judge by clause {clause!r}; choose {' or '.join(CLAUSES)}")


def either(by_a1: FluidResult, by_a2: FluidResult) -> FluidResult:
    """The result that decides where either clause will do, with the other attached.

    A.1 is for the standard's own equations. What is seen to give wrong values is not those, however
    well it has the few states of Annex D.
    """
    is_wrong = by_a2.count(Outcome.FAILED) > annex_a2.slight_failures(by_a2.series)
    if by_a1.verdict == Verdict.CONFORMS and is_wrong:
        note = "the values of Annex D are right, which is all that --clause A.1 asks"
        return replace(by_a2, other=by_a1, notes=(*by_a2.notes, note))
    if by_a1.verdict == Verdict.CONFORMS or by_a2.verdict == Verdict.UNSUPPORTED:
        return replace(by_a1, other=by_a2)
    return replace(by_a2, other=by_a1)


def judge_values(
    fluid: str,
    states: States,
    values: Mapping[str, FloatArray],
    clause: str = annex_a2.CLAUSE,
    rounding: Mapping[str, FloatArray | float] | None = None,
    claim: Claim | None = None,
) -> FluidResult:
    """Judge SI `values`, one for each state and NaN where none is given.

    `rounding` is how far rounding may have moved each value. It changes no verdict.
    """
    answers = {key: Answers.of(row, (rounding or {}).get(key, 0.0)) for key, row in values.items()}
    if clause_name(clause) == annex_a1.CLAUSE:
        return annex_a1.judge(fluid, states, answers)
    return annex_a2.judge(fluid, states, answers, claim)
