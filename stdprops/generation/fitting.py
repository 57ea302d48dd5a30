"""From samples and a choice of variables to the function that has the fewest coefficients."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebval

from stdprops._support.units import significant
from stdprops.backends.protocol import FloatArray
from stdprops.generation.arithmetic import Precision, evaluate, run_steps, value_of
from stdprops.generation.chebyshev import Rows, SeriesFit
from stdprops.generation.description import Chebyshev, Expression, Function, Let, Name, Step

# Shares of the limit that a fit aims at, in turn. The rest is for the states between the samples,
# and for another C library's logarithm.
_AIMS, _ACCEPTED = (0.9, 0.6, 0.3), 0.97
# So many of the most promising choices of variables are fitted in full.
_FINALISTS = 4
# Adding and subtracting this rounds x to 32 units of its last place. Each step of x then moves the
# series by more than its own rounding, if its slope is at least this share of its coefficients.
_COARSENING, _LEAST_SLOPE = 48.0, 1 / 16


class Unmet(Exception):
    """No series of a reasonable length will do. Its text is the engine's cause, if it has one."""


class Samples(NamedTuple):
    """In the units of the function."""

    arguments: tuple[FloatArray, ...]
    values: FloatArray
    limits: FloatArray


class Variable(NamedTuple):
    """What a series may run in: a monotonic expression of one name, and the ends of its values."""

    expression: Expression
    ends: tuple[float, float]

    @classmethod
    def over(cls, expression: Expression, name: str, low: float, high: float) -> "Variable":
        with np.errstate(all="ignore"):
            first, last = value_of(expression, {name: np.array([low, high])})
        return cls(expression, (float(first), float(last)))

    def reduced(self) -> Expression:
        """From -1 to 1, with a little room for rounding."""
        first, last = sorted(self.ends)
        scale = significant(1.9998 / (last - first), 6)
        return self.expression * scale + round(-scale * (first + last) / 2, 6)


class Scale(NamedTuple):
    """What a series may stand for, such as the logarithm of the value."""

    to_value: Callable[[Expression], Expression]
    to_series: Callable[[FloatArray, Mapping[str, FloatArray]], FloatArray]
    """Of the values, and of the names that the function has so far."""


@dataclass(frozen=True)
class Problem:
    outline: Function
    """With the steps that come before the series. Its value and its error are yet to be found."""
    along: Sequence[Variable]
    across: Sequence[Variable]
    """The likeliest first. Empty for a function of one argument."""
    scales: Sequence[Scale]
    fitted: Samples
    checked: Samples
    """More and other states than `fitted`."""
    is_monotonic: bool = False


class _Choice(NamedTuple):
    x: Expression
    y: Expression | None
    scale: Scale
    fit: SeriesFit


def solve(problem: Problem, precision: Precision) -> tuple[Function, FloatArray]:
    """The function, and its errors at the checked states in the target's arithmetic."""
    arguments, values, limits = problem.checked
    for aim in _AIMS:
        function = _shortest(problem, aim)
        errors = np.abs(evaluate(function, arguments, precision) - values)
        if (errors <= _ACCEPTED * limits).all():
            return function, errors
    raise Unmet


def _choices(problem: Problem, aim: float) -> list[_Choice]:
    arguments, values, limits = problem.fitted
    given = dict(zip((each.name for each in problem.outline.parameters), arguments, strict=True))
    names = run_steps(problem.outline.steps, given, np.float64)[0]
    along, across = (
        [each.reduced() for each in variables if np.isfinite(each.ends).all()]
        for variables in (problem.along, problem.across)
    )

    def ranked(options: Iterable[tuple[Expression, Expression | None, Scale]]) -> list[_Choice]:
        found = []
        for x, y, scale in options:
            with np.errstate(all="ignore"):
                low, series, high = (
                    scale.to_series(values + k * limits, names) for k in (-aim, 0, aim)
                )
                room = np.minimum(np.abs(series - low), np.abs(high - series))
                at = value_of(x, names), None if y is None else value_of(y, names)
            if (room > 0).all() and all(np.isfinite(r).all() for r in (room, *at) if r is not None):
                found.append(_Choice(x, y, scale, SeriesFit(*at, series, room)))
        return sorted(found, key=lambda choice: choice.fit.promise)

    # The best variable along a region hardly depends on the one across it.
    first = ranked(product(along, [next(iter(across), None)], problem.scales))
    others = ranked((each.x, y, each.scale) for each in first[:2] for y in across[1:])
    return sorted(first + others, key=lambda choice: choice.fit.promise)


def _shortest(problem: Problem, aim: float) -> Function:
    best, count = None, math.inf
    for rank, choice in enumerate(_choices(problem, aim)):
        if best and rank >= _FINALISTS:
            break
        rows = choice.fit.shortest(fewer_than=count)
        if rows and (not problem.is_monotonic or _is_steep(rows)):
            best = _completed(problem, choice, rows)
            count = best.coefficients
    if best is None:
        raise Unmet
    return best


def _is_steep(rows: Rows) -> bool:
    slopes = chebval(np.linspace(-1, 1, 401), chebder(rows[0]))
    return bool((slopes * np.sign(slopes[0])).min() > _LEAST_SLOPE * np.abs(rows[0][1:]).sum())


def _completed(problem: Problem, choice: _Choice, rows: Rows) -> Function:
    steps: list[Step] = [Let("x", choice.x)]
    if problem.is_monotonic:
        remark = "Rounds x, so that the result is monotonic to its last bit"
        steps = [Let("x", choice.x + _COARSENING - _COARSENING, remark)]
    if choice.y is not None and len(rows) > 1:
        steps += [Let("y", choice.y), Chebyshev("series", rows, "x", "y")]
    else:
        steps += [Chebyshev("series", rows, "x")]
    value = choice.scale.to_value(Name("series"))
    return replace(problem.outline, steps=(*problem.outline.steps, *steps), value=value)
