"""A program under A.2: what it is asked, what that shows it to offer, and so what is judged."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from stdprops.backends.protocol import Backend
from stdprops.conformance.claim import REGIONS, Claim
from stdprops.conformance.clauses import annex_a2
from stdprops.conformance.clauses.between import between_nodes, by_pressure
from stdprops.conformance.clauses.grid import grid, within_standard
from stdprops.conformance.clauses.judging import ABSENT, Answers
from stdprops.conformance.clauses.sampling import sample
from stdprops.conformance.clauses.search import search
from stdprops.conformance.equations import authority, in_standard
from stdprops.conformance.results import FluidResult, Gap
from stdprops.conformance.series import PAIRS, Mask, Outcome, States
from stdprops.quantities import PROPERTIES, quantity

# In tolerances. Whatever follows our engine this closely everywhere is taken to be our engine.
_SAME_ENGINE = 1e-6
_WAYS = {"temperature": PAIRS.index(("T", "Q")), "pressure": PAIRS.index(("P", "Q"))}


def examine(backend: Backend, fluid: str, claim: Claim) -> FluidResult:
    """Judge `backend` on the grid, between its nodes, and where a search finds it worst."""
    own, notes = within_standard(fluid, claim), []
    if any(
        getattr(claim, end) not in (None, getattr(own, end)) for end in ("T_min", "T_max", "p_max")
    ):
        notes.append(f"the claim reaches past {authority(fluid)}'s range, and was cut to it")
    states = _states(fluid, own)
    answers = sample(backend, fluid, states, _outputs(claim.properties or PROPERTIES))
    answers = {key: found for key, found in answers.items() if (found.outcome != ABSENT).any()}
    untested = [key for key in claim.properties or () if key not in answers]
    notes += _keep_offered_ways(states, answers)
    offered = {key: found for key, found in answers.items() if _offered(found).any()}
    if claim.properties is None and offered:
        lacking = dict.fromkeys(_property(key) for key in answers if key not in offered)
        if absent := [
            quantity(key).symbol for key in lacking if key not in map(_property, offered)
        ]:
            notes.append(f"not offered, so not claimed: {', '.join(absent)}")
        answers = offered
    result = annex_a2.judge(fluid, states, answers)

    def ask(more: States, only: Mapping[str, Mask]) -> dict[str, Answers]:
        return sample(backend, fluid, more, list(only), only)

    if rounds := search(result, own, ask):
        parts = [(states, answers), *rounds]
        states = States.joined([part for part, _ in parts])
        answers = {
            key: Answers.joined(
                [given.get(key) or Answers.absent(len(part)) for part, given in parts]
            )
            for key in answers
        }
        result = annex_a2.judge(fluid, states, answers)
    result = replace(result, claim=_judged_claim(claim, own, result))
    if result.verdict.passes and result.worst and result.worst.ratio < _SAME_ENGINE:
        result = _as_our_engine(backend, result)
    gaps = tuple(Gap("vapour pressure is claimed, but no saturated state is") for _ in untested)
    return replace(result, gaps=gaps, notes=(*notes, *result.notes))


def _states(fluid: str, claim: Claim) -> States:
    states = States.joined([grid(fluid, claim), between_nodes(fluid, claim)])
    return States.joined([states, by_pressure(fluid, claim, states.take(~np.isnan(states.Q)))[0]])


def _outputs(properties: tuple[str, ...]) -> list[str]:
    """By pressure, the vapour pressure is asked as a saturation temperature."""
    return [output for key in properties for output in (("P", "T") if key == "P" else (key,))]


def _property(output: str) -> str:
    return "P" if output == "T" else output


def _offered(answers: Answers) -> Mask:
    return np.asarray((answers.outcome != ABSENT) & (answers.outcome != Outcome.UNSUPPORTED.code))


def _keep_offered_ways(states: States, answers: dict[str, Answers]) -> Iterator[str]:
    """Where a saturated property is offered only one way, forget that the other was asked."""
    one_way: dict[str, list[str]] = {way: [] for way in _WAYS}
    for key in dict.fromkeys(map(_property, answers)):
        group = [found for output, found in answers.items() if _property(output) == key]
        is_offered = np.any([_offered(found) for found in group], axis=0)
        ways = [way for way, pair in _WAYS.items() if is_offered[states.pair == pair].any()]
        if len(ways) == 1 and np.isin(list(_WAYS.values()), states.pair).all():
            one_way[ways[0]].append(quantity(key).symbol)
            for found in group:
                found.outcome[~np.isnan(states.Q) & (states.pair != _WAYS[ways[0]])] = ABSENT
    for way, symbols in one_way.items():
        if symbols:
            yield f"saturation is offered only by {way}, and is judged so: {', '.join(symbols)}"


def _judged_claim(claim: Claim, own: Claim, result: FluidResult) -> Claim:
    """What the claim leaves open is filled in with what was judged, and with no more."""
    if not result.series:
        return own
    states = result.series[0].states.take(np.concatenate([each.at for each in result.series]))
    judged = {
        "p_min": states.P.min(),
        "p_max": states.P.max(),
        "properties": [_property(series.output) for series in result.series],
    }
    if claim.superheat_max is None and claim.subcooling_max is None:
        judged |= {"T_min": states.T.min(), "T_max": states.T.max()}
    if len(regions := np.unique(states.region)) < len(REGIONS):
        judged["regions"] = [REGIONS[region] for region in regions]
    return replace(own, **{name: it for name, it in judged.items() if getattr(claim, name) is None})


def _as_our_engine(backend: Backend, result: FluidResult) -> FluidResult:
    """The engine cannot be judged by itself, so it is held to the printed tables if it can be."""
    assert result.claim
    if in_standard(result.fluid):
        table = annex_a2.PrintedTable(result.fluid, result.claim)
        outputs = _outputs(result.claim.properties or PROPERTIES)
        by_table = table.judge(sample(backend, result.fluid, table.states, outputs))
        if not by_table.having(Outcome.REFUSED, Outcome.UNSUPPORTED):
            return by_table
    owner = "the built-in engine's" if in_standard(result.fluid) else "the library's"
    note = (
        f"these are {owner} own values, to a millionth of the tolerance; if they come from "
        "stdprops, this is no independent check"
    )
    return replace(result, notes=(note, *result.notes))
