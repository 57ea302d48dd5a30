"""Residual and ideal parts as the blocks that `engine.layout` describes."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.engine.layout import LANES, in_ideal, in_mixture, in_residual
from stdprops.engine.layout.in_mixture import UNIT_LANE
from stdprops.engine.prepare.equation import AssociatingTerm, CriticalTerm, Equation, IdealGas, Term

_LOG_LITRE = math.log(1e-3)  # the standard's ln rho is of mol/l
_LARGEST_WHOLE_L = 7

Rows = Sequence[Sequence[float]]


def _row(values: Sequence[float]) -> FloatArray:
    return np.array([*values, *[0.0] * (LANES - len(values))])


def _blocks(rows: Sequence[Sequence[float]]) -> FloatArray:
    """Eight terms to a block. Spare lanes repeat the last term with a coefficient of zero."""
    if not rows:
        return np.empty(0)
    padded = [*rows, *[(0.0, *rows[-1][1:])] * (-len(rows) % LANES)]
    return np.array(padded).reshape(-1, LANES, len(rows[0])).transpose(0, 2, 1).ravel()


def _block_count(rows: Sequence[object]) -> int:
    return -(-len(rows) // LANES)


def _is_exponential(term: Term) -> bool:
    whole = term.l == int(term.l) and 0 <= term.l <= _LARGEST_WHOLE_L
    return whole and term.beta == 0.0 and term.epsilon == 0.0


def _is_gaussian(term: Term) -> bool:
    return not _is_exponential(term) and term.l == 2 and (term.m == 2 or term.beta == 0.0)


def _exponential_row(term: Term) -> tuple[float, ...]:
    ones, twos, fours = (int(term.l) >> bit & 1 for bit in range(3))
    return (*term[:4], term.alpha * (1 - ones), term.alpha * ones, 1 - twos, twos, 1 - fours, fours)


def _general_row(term: Term) -> tuple[float, ...]:
    """A centre other than zero makes a bell, whose exponent is two."""
    alpha, width_d = (0.0, term.alpha) if term.epsilon else (term.alpha, 0.0)
    beta, width_t = (0.0, term.beta) if term.gamma else (term.beta, 0.0)
    return (*term[:3], alpha, term.l, beta, term.m, width_d, term.epsilon, width_t, term.gamma)


def _gaussian_row(term: Term) -> tuple[float, ...]:
    if _is_exponential(term):
        return (*_exponential_row(term), 0.0, 0.0, 0.0, 0.0)
    return (*_exponential_row(Term(*term[:3])), term.alpha, term.epsilon, term.beta, term.gamma)


def _fill_spare_lanes(simpler: list[Term], richer: list[Term]) -> None:
    """Spare lanes of the richer blocks may save a whole simpler one."""
    overhang = len(simpler) % LANES
    if 0 < overhang <= -len(richer) % LANES:
        richer += simpler[-overhang:]
        del simpler[-overhang:]


def _residual_part(
    terms: Sequence[Term],
    critical_terms: Sequence[CriticalTerm] = (),
    associating_terms: Sequence[AssociatingTerm] = (),
) -> FloatArray:
    exponential = [term for term in terms if _is_exponential(term)]
    gaussians = [term for term in terms if _is_gaussian(term)]
    general = [term for term in terms if not (_is_exponential(term) or _is_gaussian(term))]
    for group in (gaussians, exponential):
        while (
            group
            and _block_count(exponential) + _block_count(gaussians) > in_residual.MOST_FAST_BLOCKS
        ):
            general.append(group.pop())
    for simpler, richer in ((gaussians, general), (exponential, general), (exponential, gaussians)):
        _fill_spare_lanes(simpler, richer)
    groups: tuple[Sequence[tuple[float, ...]], ...] = (
        [_exponential_row(term) for term in exponential],
        [_gaussian_row(term) for term in gaussians],
        [_general_row(term) for term in general],
        [(*term[:3], 0.5 / term.beta, *term[4:]) for term in critical_terms],
        associating_terms,
    )
    header = _row([_block_count(rows) for rows in groups])
    header[in_residual.RARER_BLOCKS] = header[
        in_residual.GENERAL_BLOCKS : in_residual.RARER_BLOCKS
    ].sum()
    if critical_terms and not (general or associating_terms):
        header[in_residual.FADE_D] = min(term.C for term in critical_terms)
        header[in_residual.FADE_T] = min(term.D for term in critical_terms)
    return np.concatenate([header, *map(_blocks, groups)])


residual_part = lru_cache(maxsize=256)(_residual_part)


def _ideal_rows(gas: IdealGas) -> tuple[Rows, Rows]:
    return [(-c / (t * (t + 1.0)), t) for c, t in gas.power if t != -1], gas.oscillators


def _ideal_blocks(power: Rows, einstein: Rows) -> FloatArray:
    header = _row([_block_count(power), _block_count(einstein)])
    return np.concatenate([header, _blocks(power), _blocks(einstein)])


def ideal_part(gas: IdealGas) -> FloatArray:
    """Equation (17) without f3 and f4, which belong to the reference state."""
    part = _ideal_blocks(*_ideal_rows(gas))
    part[in_ideal.CONSTANT] = _LOG_LITRE + gas.f1
    part[in_ideal.OVER_T], part[in_ideal.BY_LOG_T] = gas.f2, 1.0 - gas.c0
    part[in_ideal.LOG_OVER_T] = sum(c for c, t in gas.power if t == -1)
    return part


class Merged(NamedTuple):
    """A part of a whole mixture, which at one composition is like a pure fluid's."""

    blank: FloatArray
    recipe: FloatArray
    """A row for each of its entries. The places count from the start of the part."""


def _merged(
    build: Callable[..., FloatArray], sources: Sequence[tuple[int, int, Sequence[Rows]]]
) -> Merged:
    """A source is two lanes, and its terms of each kind. Terms of one shape become one."""
    shares: defaultdict[tuple[int, tuple[float, ...]], list[tuple[float, int, int]]] = defaultdict(
        list
    )
    for i, j, kinds in sources:
        for kind, terms in enumerate(kinds):
            for N, *shape in terms:
                shares[kind, tuple(shape)].append((N, i, j))

    def numbered(step: float) -> FloatArray:
        rows: list[list[tuple[float, ...]]] = [[] for _ in sources[0][2]]
        for number, (kind, shape) in enumerate(shares, 1):
            rows[kind].append((step * number, *shape))
        return build(*rows)

    # With their numbers for coefficients, the terms show where they have been put.
    blank, marked = numbered(0.0), numbered(1.0)
    places, entries = np.flatnonzero(blank != marked), list(shares.values())
    recipe = [(at, *share) for at in places for share in entries[int(marked[at]) - 1]]
    return Merged(blank, np.array(recipe).reshape(-1, in_mixture.RECIPE_ENTRY))


def merged_residual_part(fluid: Equation) -> Merged:
    """Equation (18)."""

    def build(terms: Rows, critical: Rows, associating: Rows) -> FloatArray:
        return _residual_part(
            [Term(*row) for row in terms],
            [CriticalTerm(*row) for row in critical],
            [AssociatingTerm(*row) for row in associating],
        )

    own = [
        (i, UNIT_LANE, (each.terms, each.critical_terms, each.associating_terms))
        for i, each in enumerate(fluid.components)
    ]
    departures = [(i, j, (pair.departure, (), ())) for (i, j), pair in fluid.pairs.items()]
    for rules in filter(None, (pair.power_law for pair in fluid.pairs.values())):
        for lane, terms in enumerate(rules.departures, in_mixture.POWER_LANES):
            departures.append((lane, UNIT_LANE, (terms, (), ())))
    return _merged(build, [*own, *departures])


def merged_ideal_part(fluid: Equation) -> Merged:
    gases = enumerate(fluid.ideal_gases)
    return _merged(_ideal_blocks, [(i, UNIT_LANE, _ideal_rows(gas)) for i, gas in gases])
