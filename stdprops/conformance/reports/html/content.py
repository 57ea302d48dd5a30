"""The words and figures that the template takes from a result. It escapes them all."""

import math
from collections import Counter

import numpy as np

from stdprops.conformance.reports.remarks import (
    CONCLUSIONS,
    as_written,
    claim_words,
    conclusion,
    not_judged,
    product_words,
    relative_deviation,
    step_words,
    table_place,
    temperature_deviation,
    unjudged_remark,
    worst_failures,
)
from stdprops.conformance.results import FluidResult, Verdict
from stdprops.conformance.series import Check, Outcome, Region, Series
from stdprops.quantities import quantity

# The most lines in one list on the page.
LISTED = 12

_COMPARISON_HEADLINES = CONCLUSIONS | {Verdict.CONFORMS: "Agrees", Verdict.FAILS: "Does not agree"}
# For an SI unit: the one that the standard prints, and its value in SI.
_PRINTED_UNITS = {
    "Pa": ("MPa", 1e6),
    "kg/m3": ("kg/m³", 1.0),
    "mol/m3": ("mol/l", 1e3),
    "J/kg": ("kJ/kg", 1e3),
    "J/(kg K)": ("kJ/(kg K)", 1e3),
    "K/Pa": ("K/MPa", 1e-6),
}


def property_name(key: str) -> str:
    # No other temperature is ever a value to judge.
    name = "saturation temperature" if key == "T" else quantity(key).name
    return name[:1].upper() + name[1:]


def _printed_unit(key: str) -> tuple[str, float]:
    unit = quantity(key).unit
    return _PRINTED_UNITS.get(unit, (unit, 1.0))


def _amount(value: float, key: str, form: str = ".7g") -> str:
    unit, scale = _printed_unit(key)
    return f"{value / scale:{form}} {unit}".strip() if math.isfinite(value) else "no value"


def _ratio(check: Check) -> str:
    if math.isnan(check.deviation):
        return "no value"
    # A failure must not read as 1.00.
    ratio = max(check.ratio, 1.01) if check.outcome == Outcome.FAILED else check.ratio
    return f"{ratio:.2f}" if ratio < 1000 else f"{ratio:.2g}"


def _where(check: Check) -> str:
    if check.origins:
        return table_place(check)
    parts = [_amount(value, key, ".6g") for key, value in check.state if key != "Q"]
    quality = dict(check.state).get("Q")
    if quality is not None:
        parts.append({0.0: "sat. liquid", 1.0: "sat. vapour"}.get(quality, f"Q = {quality:g}"))
    elif check.region != Region.UNKNOWN:
        parts.append(check.region.label)
    return ", ".join(parts) + (f" (row {check.row})" if check.row else "")


def _missing(values: FluidResult | Series) -> int:
    return values.count(Outcome.REFUSED) + values.count(Outcome.UNSUPPORTED)


def _value(check: Check, value: float) -> str:
    """In a table's own unit and on its own reference state, so that the cell can be found."""
    if check.origins:
        return as_written(check, check.output, value + check.offset, ".8g")
    return _amount(value, check.output, ".8g")


def _deviation(check: Check) -> str:
    if check.output == "T" and math.isfinite(check.deviation):
        return temperature_deviation(check)
    if not check.origins:
        return _amount(check.deviation, check.output, "+.3g")
    origin = check.origins[check.output]
    given, unit = origin.written(check.actual)
    expected, expected_unit = origin.written(check.expected + check.offset)
    if unit != expected_unit:
        return f"{check.deviation / origin.scale:+.3g} {origin.unit}"
    return f"{given - expected:+.3g} {unit}"


def _absences(result: FluidResult) -> list[Check]:
    """The first value that is missing for each reason, the most common reason first."""
    counts: Counter[str | None] = Counter()
    examples: dict[str | None, Check] = {}
    for series in map(Series.as_stored, result.series):
        absent = np.flatnonzero(series.has(Outcome.REFUSED, Outcome.UNSUPPORTED))
        _, firsts, sizes = np.unique(series.reason[absent], return_index=True, return_counts=True)
        for index in np.argsort(-sizes, kind="stable")[:LISTED]:
            check = series.check(int(absent[firsts[index]]))
            examples.setdefault(check.reason, check)
            counts[check.reason] += int(sizes[index])
    return [examples[reason] for reason, _ in counts.most_common(LISTED // 2)]


FILTERS = {
    "absences": _absences,
    "amount": _amount,
    "claim_words": claim_words,
    "conclusion": conclusion,
    "not_judged": not_judged,
    "product_words": product_words,
    "relative_deviation": relative_deviation,
    "step_words": step_words,
    "unjudged_remark": unjudged_remark,
    "grouped": "{:,}".format,
    "missing": _missing,
    "property": property_name,
    "ratio": _ratio,
    "where": _where,
    "value": _value,
    "deviation": _deviation,
    "worst_failures": lambda result: worst_failures(result, LISTED),
}
NAMES = {
    "COMPARISON_HEADLINES": _COMPARISON_HEADLINES,
    "HEADLINES": CONCLUSIONS,
    "LISTED": LISTED,
    "Outcome": Outcome,
}
