"""A function's value in the target's arithmetic, operation for operation as it is printed."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stdprops.generation.description import (
    Arithmetic,
    Call,
    Chebyshev,
    Elementary,
    Function,
    Let,
    Name,
    Step,
    Term,
)

Numbers = NDArray[Any]
Precision = type[np.float32] | type[np.float64]

_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}


def value_of(term: Term, names: Mapping[str, Numbers], precision: Precision = np.float64) -> Any:
    match term:
        case Name(text):
            return names[text]
        case Arithmetic(operator, left, right):
            return _OPERATORS[operator](
                *(value_of(each, names, precision) for each in (left, right))
            )
        case Elementary(function, argument):
            # Correctly rounded. NumPy's own 32-bit functions differ from one processor to the next.
            exact = getattr(np, function)(np.float64(value_of(argument, names, precision)))
            return precision(exact)
    return precision(term)  # type: ignore[arg-type]


def _clenshaw(coefficients: Sequence[Any], x: Numbers) -> Numbers:
    """Clenshaw, Math. Comp. 9 (1955) 118."""
    b1 = b2 = np.zeros_like(x)
    for c in coefficients[:0:-1]:
        b1, b2 = c + ((x + x) * b1 - b2), b1
    return np.asarray(coefficients[0] + (x * b1 - b2))


def run_steps(
    steps: Sequence[Step], given: Mapping[str, ArrayLike], precision: Precision
) -> tuple[dict[str, Numbers], NDArray[np.bool_]]:
    """The value of each name, and where the steps have found the arguments to be in range."""
    with np.errstate(all="ignore"):
        arguments = np.broadcast_arrays(*(np.asarray(row, precision) for row in given.values()))
        names = dict(zip(given, arguments, strict=True))
        is_in_range = np.ones(arguments[0].shape, np.bool_)
        for step in steps:
            if isinstance(step, Let):
                names[step.name] = value_of(step.value, names, precision)
            elif isinstance(step, Call):
                names[step.name] = evaluate(step.function, [names[step.parameter]], precision)
                is_in_range &= ~np.isnan(names[step.name])
            elif isinstance(step, Chebyshev):
                rows = [_clenshaw(list(np.array(r, precision)), names[step.x]) for r in step.rows]
                names[step.name] = _clenshaw(rows, names[step.y]) if step.y else rows[0]
            else:
                value = names[step.name]
                is_in_range &= (value >= precision(step.low)) & (value <= precision(step.high))
    return names, is_in_range


def evaluate(function: Function, arguments: Sequence[ArrayLike], precision: Precision) -> Numbers:
    """In the function's own units, with NaN outside its range."""
    given = dict(zip((each.name for each in function.parameters), arguments, strict=True))
    names, is_in_range = run_steps(function.steps, given, precision)
    with np.errstate(all="ignore"):
        return np.where(is_in_range, value_of(function.value, names, precision), precision("nan"))
