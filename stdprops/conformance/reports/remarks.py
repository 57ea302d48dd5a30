"""What there is to say about a result, in plain lines."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from stdprops.conformance.clauses.annex_a2 import vapour_pressure_deviation
from stdprops.conformance.results import Certificate, FluidResult, Interpolation, Unjudged, Verdict
from stdprops.conformance.series import Check, Outcome, Region
from stdprops.quantities import describe_state, quantity

_LISTED_ERRATA = 4
_LISTED_GAPS = 20
_LISTED_CELLS = 5
_LISTED_REASONS = 6
CONCLUSIONS = {
    Verdict.CONFORMS: "Conforms",
    Verdict.AGREES: "Agrees",
    Verdict.FAILS: "Does not conform",
    Verdict.INCOMPLETE: "Incomplete",
    Verdict.UNSUPPORTED: "Unsupported",
}
_WITH_A_ZERO = ("Umass", "Hmass", "Smass")
_WITHOUT_COMPARISON = {
    Outcome.REFUSED: "refused",
    Outcome.UNSUPPORTED: "unsupported",
    Outcome.OUTSIDE: "outside the range and not judged",
}


def conclusion(certificate: Certificate) -> str:
    """The verdict in words, and how much was not judged."""
    return f"{_verdict(certificate)} {not_judged(certificate)}".strip()


def not_judged(certificate: Certificate) -> str:
    """One sentence that counts what the verdict does not cover, or nothing."""
    counts: Counter[tuple[str, str]] = Counter()
    for listed in (certificate.unjudged, *(result.unjudged for result in certificate.fluids)):
        for each in listed:
            counts[each.unit, each.reason] += each.count
    parts = [f"{_counted(count, unit)} ({reason})" for (unit, reason), count in counts.items()]
    more = ["more, as listed"] if len(parts) > _LISTED_REASONS else []
    return f"Not judged: {'; '.join(parts[:_LISTED_REASONS] + more)}." if parts else ""


def _counted(count: int, unit: str) -> str:
    return f"{count:,} {unit}{'' if count == 1 else 's'}"


def unjudged_remark(part: Unjudged) -> str:
    where = f": {part.where}" if part.where else ""
    return f"{_counted(part.count, part.unit)} not judged ({part.reason}){where}"


def product_words(certificate: Certificate) -> str:
    """What the report is of, and whose it is."""
    subject = certificate.subject
    name = subject.product or f"{subject.name} {subject.version}".strip()
    return f"{name}, by {subject.maker}" if subject.maker else name


def claim_words(certificate: Certificate, result: FluidResult) -> str:
    """What was claimed and judged for one fluid. Empty under A.1."""
    if result.claim is None or certificate.subject.kind != "table":
        return str(result.claim or "")
    judged = next((each.method for each in result.interpolation if each.is_judged), None)
    scope = f"and {judged} interpolation between them" if judged else "and nothing between them"
    return f"the table's rows, {scope}: {result.claim}"


def _verdict(certificate: Certificate) -> str:
    if any(result.equation for result in certificate.fluids):
        findings = " ".join(_agreement(each, certificate.standard) for each in certificate.fluids)
        return f"{findings} This is not ISO conformance."
    passing = [result for result in certificate.fluids if result.verdict == Verdict.CONFORMS]
    share = f"{len(passing)} of {len(certificate.fluids)} fluids"
    if not certificate.iso_conformance:
        return f"{share} match the tables of {certificate.standard}. This is not ISO conformance."
    clauses = " or ".join(sorted({result.clause for result in passing or certificate.fluids}))
    return (
        f"{CONCLUSIONS[certificate.verdict]}: {share} conform to "
        f"{certificate.standard} Annex {clauses}."
    )


def _agreement(result: FluidResult, standard: str) -> str:
    verb = "does not agree" if result.verdict == Verdict.FAILS else "is not shown to agree"
    source = result.equation or f"{standard}, by Annex {result.clause}"
    return f"{result.fluid} {'agrees' if result.verdict.passes else verb} with {source}."


def remarks(result: FluidResult) -> list[str]:
    """Errata, failures, missing values, gaps, interpolation and notes."""
    lines = [*_errata(result), *_shortfalls(result), *map(unjudged_remark, result.unjudged)]
    for series in result.series:
        if series.output == "T" and (worst := series.worst) and worst.reason is None:
            lines.append(
                f"the worst saturation temperature is out by {temperature_deviation(worst)}"
            )
    return [*lines, *_interpolation(result), *result.notes]


def temperature_deviation(check: Check) -> str:
    """In K, and in the vapour pressure by which it is judged."""
    share = vapour_pressure_deviation(check)
    if check.origins and any(math.isclose(check.tolerance, half) for half in (0.05, 0.05 / 1.8)):
        share = math.nan  # its tolerance is the rounding of one decimal, which tells no slope
    in_pressure = f" ({100 * share:+.2g} % in vapour pressure)" if abs(share) < 1 else ""
    return f"{check.deviation:+.3g} K{in_pressure}"


def relative_deviation(check: Check) -> str:
    """In per cent where the tolerance is, and else in the SI unit."""
    if check.output == "T":
        return temperature_deviation(check)
    if check.output in _WITH_A_ZERO or not check.expected:
        return f"{check.deviation:+.3g} {quantity(check.output).unit}"
    return f"{100 * check.deviation / check.expected:+.3g} %"


def step_words(found: Interpolation, step: float | None) -> str:
    if step is None:
        return "none"
    return f"{step:.3g} K" if found.step_key == "T" else f"{step / 1e3:.4g} kPa"


def _interpolation(result: FluidResult) -> Iterator[str]:
    """Each property that is out of tolerance between the rows, or else the worst one."""
    ranked = sorted(result.interpolation, key=lambda found: -found.worst.ratio)
    for found in [each for each in ranked if each.worst.outcome == Outcome.FAILED] or ranked[:1]:
        worst, aside = found.worst, "" if found.is_judged else " (not part of the verdict)"
        if worst.outcome == Outcome.PASSED:
            remedy = "that is the worst, and within the tolerance"
        elif found.sufficient_step is None:
            remedy = "finer steps alone would not meet the tolerance"
        else:
            remedy = f"steps of {step_words(found, found.sufficient_step)} would meet the tolerance"
        yield (
            f"{found.method} interpolation{aside}: "
            f"{quantity(worst.output).symbol} at {describe_state(worst.state)} is out by "
            f"{relative_deviation(worst)}, or {worst.ratio:.2f} tolerances, in a step of "
            f"{step_words(found, found.step)}; {remedy}"
        )


def _errata(result: FluidResult) -> Iterator[str]:
    errata = result.errata
    for check in errata[:_LISTED_ERRATA]:
        if erratum := check.erratum:
            remedy = f"read as {erratum.corrected}" if erratum.corrected else "held to 3 units"
            yield f"{_where(check)} is printed as {erratum.printed}, {remedy}"
    if len(errata) > _LISTED_ERRATA:
        yield f"{len(errata) - _LISTED_ERRATA} more errata are in the JSON report"


def _shortfalls(result: FluidResult) -> Iterator[str]:
    if (failed := result.count(Outcome.FAILED)) and (worst := result.worst):
        cause = worst.reason or (
            f"{worst.actual - worst.offset:.9g} {quantity(worst.output).unit}, "
            f"expected {worst.expected:.9g}"
        )
        shares = ", ".join(
            f"{quantity(series.output).symbol} {count}"
            for series in result.series
            if (count := series.count(Outcome.FAILED))
        )
        if worst.origins:
            yield f"{failed} failed ({shares}); the worst:"
            yield from (f"  {_cell(check)}" for check in worst_failures(result, _LISTED_CELLS))
        else:
            yield f"{failed} failed ({shares}); worst is {_where(worst)}: {cause}"
    for outcome, words in _WITHOUT_COMPARISON.items():
        is_counted_by_row = outcome == Outcome.OUTSIDE and result.unjudged
        if not is_counted_by_row and (checks := result.having(outcome)):
            first = checks[0]
            yield f"{result.count(outcome)} {words}; first is {_where(first)}: {first.reason}"
    if end := _end_refused(result):
        yield f"every refusal is at the claim's {end}"
    yield from (f"gap: {gap.description}" for gap in result.gaps[:_LISTED_GAPS])
    if len(result.gaps) > _LISTED_GAPS:
        yield f"{len(result.gaps) - _LISTED_GAPS} more gaps are in the JSON report"


def _end_refused(result: FluidResult) -> str:
    """Many programs decline the very end of a range, which a narrower claim can leave out."""
    refused = result.having(Outcome.REFUSED)
    if result.claim is None or len(refused) != result.count(Outcome.REFUSED):
        return ""  # a stored report may list only some
    T = {dict(check.state).get("T") for check in refused}
    if T == {result.claim.T_min}:
        return "lowest temperature; a higher --t-min leaves that out"
    if T == {result.claim.T_max}:
        return "highest temperature; a lower --t-max leaves that out"
    return ""


def worst_failures(result: FluidResult, count: int) -> list[Check]:
    """Taken from each property in turn, so that one property cannot fill the list."""
    ranked: list[tuple[int, Check]] = []
    for series in result.series:
        failed = np.flatnonzero(series.has(Outcome.FAILED))
        sizes = np.nan_to_num(np.abs(series.signed_ratio[failed]), nan=math.inf)
        ranked += enumerate(map(series.check, failed[np.argsort(-sizes)[:count]].tolist()))
    ranked.sort(key=lambda entry: (entry[0], -entry[1].ratio))
    # The liquid and the vapour of a row share the cell that holds their pressure.
    cells = {(c.origins.get(c.output) or c, c.row): c for _, c in ranked[:count]}
    return sorted(cells.values(), key=lambda check: -check.ratio)


def as_written(check: Check, key: str, value: float, form: str = ".7g") -> str:
    """An SI value in the unit that the user's table has for `key`."""
    number, unit = check.origins[key].written(value)
    return f"{number:{form}} {unit}"


def table_place(check: Check) -> str:
    """The state in the table's own units, and the cell."""
    parts = [as_written(check, key, value) for key, value in check.state if key != "Q"]
    parts += [check.region.label] if check.region != Region.UNKNOWN else []
    return f"{', '.join(parts)} ({check.origins[check.output].cell(check.row)})"


def _cell(check: Check) -> str:
    given = as_written(check, check.output, check.actual)
    expected = as_written(check, check.output, check.expected + check.offset)
    return f"{_where(check)}: {given}, expected {expected}"


def _where(check: Check) -> str:
    if check.origins:
        return f"{quantity(check.output).symbol} at {table_place(check)}"
    row = f" (row {check.row})" if check.row else ""
    return f"{quantity(check.output).symbol} at {describe_state(check.state)}{row}"
