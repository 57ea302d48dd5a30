"""`certify`: settle what is claimed, run the clauses and record the circumstances."""

import os
from collections.abc import Callable
from dataclasses import replace

from stdprops.backends.protocol import Backend
from stdprops.conformance.claim import Claim, Names
from stdprops.conformance.clauses import annex_a1, annex_a2
from stdprops.conformance.clauses.sampling import sample
from stdprops.conformance.clauses.values import clause_name, either
from stdprops.conformance.equations import in_standard
from stdprops.conformance.examination import examine
from stdprops.conformance.printed import standard_fluids
from stdprops.conformance.results import Certificate, FluidResult, Verdict
from stdprops.conformance.sources import SOURCES
from stdprops.errors import InputError
from stdprops.subjects.opening import Implementation, opened, subject_of


def certify(
    backend: Implementation = "ISO17584",
    fluids: Names = None,
    clause: str | None = None,
    *,
    claim: Claim | str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    product: str = "",
    maker: str = "",
) -> Certificate:
    """Judge an implementation by Annex A of ISO 17584:2005.

    `backend` is the name of a registered backend or of one of CoolProp's, a backend object, a
    function called like ``PropsSI``, a `Command`, a `Library` or a `Function`.
    `claim` is a `Claim` or the path of a claim file, and `fluids` replaces its fluids. The default
    is all that the backend offers. Without a `clause`, either will do. `progress` is told how
    many fluids of how many are done. A backend that does not conform is a result, not an error.
    A fluid outside the standard, such as R290, can only agree with its published equation.
    `product` and `maker` head the report, in place of the claim's.

    >>> certify("CoolProp", ["R134a", "NH3"], "A.1")
    <Certificate of CoolProp, ISO 17584:2005: R134a conforms, R717 fails>
    """
    clause = clause_name(clause)
    claim = _settled(claim, fluids)
    claim = replace(claim, product=product or claim.product, maker=maker or claim.maker)
    if clause == annex_a1.CLAUSE and claim != Claim(claim.fluids):
        raise InputError("A.1 is judged at the states of Annex D; only A.2 takes a narrower claim")
    if isinstance(backend, str) and backend.upper() in SOURCES:
        raise InputError(
            f"{backend} gives no property of ISO 17584; "
            f"certify_source({backend!r}) checks it against its own printed tables"
        )
    names = claim.fluids or standard_fluids()
    if clause == annex_a1.CLAUSE:
        for fluid in names:
            annex_a1.require_table(fluid)
    results = []
    with opened(backend) as judged:
        for done, fluid in enumerate(names):
            if progress:
                progress(done, len(names))
            results.append(_by_clause(judged, fluid, clause, claim))
    if progress:
        progress(len(names), len(names))
    notes = []
    absent = [result.fluid for result in results if result.verdict == Verdict.UNSUPPORTED]
    if claim.fluids is None and 0 < len(absent) < len(results):
        results = [result for result in results if result.fluid not in absent]
        notes.append(f"Not offered, so not claimed: {', '.join(absent)}")
    subject = replace(subject_of(judged), product=claim.product, maker=claim.maker)
    return Certificate.issue(subject, results, claim, notes)


def _settled(claim: Claim | str | os.PathLike[str] | None, fluids: Names) -> Claim:
    if isinstance(claim, str | os.PathLike):
        from stdprops.conformance.claim_file import read_claim

        claim = read_claim(claim)
    elif claim is None:
        claim = Claim()
    elif not isinstance(claim, Claim):
        raise InputError(f"expected a Claim or the path of a claim file, not {claim!r}")
    return claim if fluids is None else replace(claim, fluids=Claim(fluids).fluids)


def _by_clause(backend: Backend, fluid: str, clause: str | None, claim: Claim) -> FluidResult:
    if clause == annex_a2.CLAUSE or not in_standard(fluid):
        return examine(backend, fluid, claim)
    states = annex_a1.points(fluid)
    by_a1 = annex_a1.judge(fluid, states, sample(backend, fluid, states, annex_a1.OUTPUTS))
    return by_a1 if clause else either(by_a1, examine(backend, fluid, claim))
