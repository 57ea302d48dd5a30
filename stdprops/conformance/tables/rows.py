"""The rows of one fluid, judged by the tolerances of A.2."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from stdprops._support.units import STANDARD_ATMOSPHERE
from stdprops.backends.protocol import FloatArray
from stdprops.conformance.claim import Claim
from stdprops.conformance.clauses import annex_a2
from stdprops.conformance.clauses.grid import holds
from stdprops.conformance.clauses.judging import Answers
from stdprops.conformance.equations import authority
from stdprops.conformance.reference import standard_values
from stdprops.conformance.results import FluidResult, Gap, Unjudged
from stdprops.conformance.series import Mask, Outcome, Region, Series, States
from stdprops.conformance.tables import coverage
from stdprops.conformance.tables.derived import DERIVED, judge_derived
from stdprops.conformance.tables.interpolation import interpolation_errors
from stdprops.conformance.tables.layouts import Block
from stdprops.conformance.tables.parts import joined, origins_of, part_numbers
from stdprops.conformance.tables.placing import Placed, least_T_tolerance, place
from stdprops.conformance.tables.rounding import with_state_rounding
from stdprops.conformance.tables.unjudged import locate, unjudged_rows, without_equation
from stdprops.errors import InputError
from stdprops.quantities import quantity
from stdprops.sheets.reader import list_rows


def judge_rows(
    fluid: str, blocks: list[Block], claim: Claim, interpolation: str | None
) -> FluidResult:
    """Empties `blocks`, so that a large table is not held twice."""
    sizes, origins = [len(block.rows) for block in blocks], origins_of(blocks)
    prefixes = [block.prefix for block in blocks]
    placed = [place(blocks.pop(0)) for _ in sizes]
    values = joined([part.values for part in placed], sizes)
    rounding = joined([part.rounding for part in placed], sizes)
    state_rounding = joined([part.state_rounding for part in placed], sizes)
    states = States.given(**joined([p.inputs for p in placed], sizes), part=part_numbers(sizes))
    is_critical = np.concatenate([part.is_critical for part in placed])
    ends_isobar = np.concatenate([part.ends_isobar for part in placed])
    claimed, unjudged = _claimed_rows(fluid, states, ends_isobar, claim, prefixes)
    gaps = list(_empty_cells(placed, prefixes, claimed, claim))
    if (is_impossible := (states.T <= 0) | (states.P < 0)).any():
        where = locate(states, is_impossible, prefixes)[1]
        gaps.append(Gap(f"an absolute temperature or pressure below zero in {where}"))
    if count := sum(part.at_critical for part in placed):
        reason = "of cv, cp or w at the critical point, where A.2 sets no limit"
        unjudged.append(Unjudged(reason, count, locate(states, is_critical, prefixes)[1], "value"))
    del placed
    values = {key: row for key, row in values.items() if _is_claimed(key, claim)}
    if not claimed.all():
        states = states.take(claimed)
        is_critical, ends_isobar = is_critical[claimed], ends_isobar[claimed]
        values = {k: row[claimed] for k, row in values.items() if not np.isnan(row[claimed]).all()}
        rounding = {key: row[claimed] for key, row in rounding.items()}
        state_rounding = {key: row[claimed] for key, row in state_rounding.items()}
    if not values and claim != Claim():
        raise InputError(f"no value of {fluid} lies within the claim: {claim}")
    # The temperature at the end of an isobar claims no vapour pressure.
    listed = dict(values)
    if "T" in values and np.isnan(values["T"][~ends_isobar]).all() and len(values) > 1:
        del listed["T"]
    for key in claim.properties or ():
        if not any(_is_claimed(own, Claim(properties=key)) for own in listed):
            gaps.append(Gap(f"no {quantity(key).name}, which is claimed"))
    result = _judge_cells(fluid, states, values, rounding)
    if not result.series:
        return replace(result, gaps=(Gap("the table has states but no values; fill them in"),))
    result = with_state_rounding(result, rounding, state_rounding)
    del rounding, state_rounding
    series = tuple(replace(each, origins=origins) for each in result.series)
    states = _as_listed(series[0].states, ends_isobar)
    unjudged += _without_value(fluid, states, series, prefixes)
    if not result.total and result.count(Outcome.OUTSIDE):
        gaps.append(
            Gap(f"no value lies within {authority(fluid)}'s range; check the units and the fluid")
        )
    gaps += coverage.wide_steps(fluid, states, listed, is_critical & ~np.isnan(states.T))
    lined = [each for each in series if each.output in listed]
    errors = interpolation_errors(fluid, lined, is_critical, ends_isobar, interpolation)
    if interpolation:
        gaps += [
            Gap(f"no two rows of {quantity(key).name} on a saturation line or an isobar")
            for key in listed
            if key not in {each.worst.output for each in errors}
        ]
    return replace(
        result,
        series=series,
        claim=coverage.claim_of(fluid, states, listed, is_critical),
        gaps=tuple(dict.fromkeys(gaps)),
        notes=tuple(dict.fromkeys((*result.notes, *_gauge_notes(series)))),
        unjudged=tuple(unjudged),
        interpolation=errors,
    )


def _judge_cells(
    fluid: str, states: States, values: Mapping[str, FloatArray], rounding: Mapping[str, FloatArray]
) -> FluidResult:
    answers = {key: Answers.of(row, rounding[key]) for key, row in values.items()}
    notes = []
    if "T" in answers and (least := least_T_tolerance(rounding["T"])).any():
        answers["T"].least_tolerance = least
        ratios = np.abs(annex_a2.ratios(fluid, states, "T", values["T"]))[least > 0]
        notes.append(
            "the saturated rows go by pressure, and a temperature with one decimal passes if it "
            "is rounded rightly, even where the tolerance is finer; the worst is out by "
            f"{0.2 * np.nanmax(ratios, initial=0):.2g} % in vapour pressure"
        )
    derived = {key: answers.pop(key) for key in values if key in DERIVED}
    result = annex_a2.judge(fluid, states, answers)
    series = result.series + (judge_derived(fluid, states, derived) if derived else ())
    return replace(result, series=series, notes=(*result.notes, *notes))


def _as_listed(states: States, ends_isobar: Mask) -> States:
    """The saturated end of an isobar is in the region of that isobar."""
    beside = np.where(states.Q == 1, Region.SUPERHEATED, Region.SUBCOOLED)
    return replace(states, region=np.where(ends_isobar, beside, states.region).astype(np.int8))


def _claimed_rows(
    fluid: str, states: States, ends_isobar: Mask, claim: Claim, prefixes: Sequence[str]
) -> tuple[Mask, list[Unjudged]]:
    if replace(claim, properties=None) == Claim():
        return np.ones(len(states), bool), []
    states = _as_listed(standard_values(fluid, states, [])[0], ends_isobar)
    # A limit that is a row of the table must hold that row, whatever its unit.
    claimed = holds(fluid, claim, states, margin=1e-12)
    is_unknown = states.region == Region.UNKNOWN
    reasons = {"outside the claim": ~is_unknown} | without_equation(fluid, states)
    return claimed, list(unjudged_rows(states, ~claimed, reasons, prefixes))


def _empty_cells(
    placed: Sequence[Placed], prefixes: Sequence[str], claimed: Mask, claim: Claim
) -> Iterator[Gap]:
    ends = np.cumsum([len(part.is_critical) for part in placed])[:-1]
    for part, prefix, own in zip(placed, prefixes, np.split(claimed, ends), strict=True):
        for key, empty in part.empty.items():
            if _is_claimed(key, claim) and (lacks := empty & own).any():
                rows = list_rows(part.inputs["row"][lacks].astype(int))
                yield Gap(f"no {quantity(key).name} in {prefix}{rows}")


def _without_value(
    fluid: str, states: States, all_series: Iterable[Series], prefixes: Sequence[str]
) -> Iterator[Unjudged]:
    is_unknown = states.region == Region.UNKNOWN
    yield from unjudged_rows(states, is_unknown, without_equation(fluid, states), prefixes)
    counts = np.zeros(len(states), np.int8)
    for series in all_series:
        counts[series.at[series.has(Outcome.OUTSIDE)]] += 1
    is_wet = states.region == Region.TWO_PHASE
    for reason, applies in (
        ("that a two-phase state does not have", is_wet),
        ("that the equation does not give at that state", ~is_wet & ~is_unknown),
    ):
        if (chosen := applies & (counts > 0)).any():
            where = locate(states, chosen, prefixes)[1]
            yield Unjudged(reason, int(counts[chosen].sum()), where, "value")


def _is_claimed(key: str, claim: Claim) -> bool:
    """A saturation temperature stands for the vapour pressure."""
    own = "P" if key == "T" else DERIVED.get(key, key)
    return claim.properties is None or own in claim.properties


def _gauge_notes(all_series: Iterable[Series]) -> Iterator[str]:
    """The commonest cause of a failed card."""
    for series in all_series:
        if series.output == "P" and series.count(Outcome.FAILED) > len(series) / 2:
            error = (series.actual - series.expected)[series.has(Outcome.FAILED)]
            if abs(abs(median := np.median(error)) / STANDARD_ATMOSPHERE - 1) < 0.1:
                way, kind, unit = (
                    ("low", "gauge", "psig") if median < 0 else ("high", "absolute", "psia")
                )
                yield (
                    f"the pressures are about one atmosphere too {way}; if they are {kind} "
                    f'pressures, say so as in --column "HEADING=p [{unit}]"'
                )
