"""CoolProp's high-level calls."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from stdprops import keys, plugins
from stdprops.backends.protocol import Evaluation, FloatArray, ScalarCall
from stdprops.errors import FailedStatesWarning, InputError, StdpropsError
from stdprops.interface.arrays import Broadcast
from stdprops.interface.call import Call, cause_of, issue_warnings, parse_call
from stdprops.interface.routing import route

_PLAIN_NUMBERS = frozenset({float, int, np.float64})
_ABSENT: Any = object()


def _no_short_cut(first: float, second: float) -> float:
    return math.nan


@lru_cache(maxsize=256)
def _scalar_call(output: str, name1: str, name2: str, fluid: str) -> ScalarCall:
    return parse_call([output], (name1, name2), fluid).scalar_call() or _no_short_cut


def forget_calls() -> None:
    """Drop the parsed calls, after a change that may give them another meaning."""
    _scalar_call.cache_clear()


plugins.on_change(forget_calls)


def _shown(argument: Any) -> str:
    if isinstance(argument, str | int | float):
        return f"{argument.item() if isinstance(argument, np.generic) else argument!r:.80}"
    if isinstance(argument, list | tuple) and len(argument) <= 4:
        return f"[{', '.join(map(_shown, argument))}]"
    return f"<{type(argument).__name__}>"


def _naming_call(error: StdpropsError, *arguments: Any) -> StdpropsError:
    shown = ", ".join(_shown(argument) for argument in arguments if argument is not _ABSENT)
    error.args = (f"PropsSI({shown}): {error}",)
    return error


def _mark_failures(call: Call, given: Broadcast, evaluation: Evaluation) -> list[FloatArray]:
    """The outputs with inf where a state failed. Warns of those, or raises if all did."""
    columns = [evaluation.values[output] for output in call.outputs]
    if not any(np.isnan(column).any() for column in columns):
        return columns
    first, second = given.flat.values()
    asked = ~(np.isnan(first) | np.isnan(second))
    failed = np.array([np.isnan(column) & asked for column in columns])
    states = failed.any(axis=0)
    if not states.any():
        return columns
    index = int(states.argmax())
    cause = cause_of(evaluation, index, call.outputs[int(failed[:, index].argmax())])
    if not given.shape and failed.all():
        raise cause
    state = ", ".join(f"{key} = {values[index]:.9g}" for key, values in given.flat.items())
    if np.count_nonzero(failed) == np.count_nonzero(asked) * len(columns) and asked.all():
        cause.args = (f"every state failed; the first, {state}: {cause}",)
        raise cause
    place = ", ".join(str(int(i)) for i in np.unravel_index(index, given.shape or (1,)))
    text = (
        f"{np.count_nonzero(states)} of {states.size} states of {call.route.fluid} failed; "
        f"the first, at index {place} ({state}): {cause}"
    )
    issue_warnings([FailedStatesWarning(text)])
    columns = [np.require(column, requirements="W") for column in columns]
    for column, where in zip(columns, failed, strict=True):
        column[where] = np.inf
    return columns


def _evaluate(output: Any, names: Sequence[str], values: Sequence[Any], fluid: str) -> Any:
    if isinstance(output, np.ndarray):
        output = output.tolist()
    several = isinstance(output, list | tuple)
    call = parse_call(list(output) if several else [output], names, fluid)
    given = Broadcast(dict(zip(call.inputs or ("input 1", "input 2"), values, strict=False)))
    if call.inputs:
        evaluation = call.evaluate(given.flat)
        issue_warnings(evaluation.warnings)
        columns = _mark_failures(call, given, evaluation)
    else:
        constants = call.evaluate({}).values
        columns = [np.full(math.prod(given.shape), constants[key][0]) for key in call.outputs]
    if not several:
        return given.restore(columns[0])
    # As in CoolProp, an axis for one state or for one output is left out.
    states = () if given.shape == (1,) else given.shape
    if len(columns) == 1:
        return columns[0].reshape(states or (1,))
    return np.stack(columns, axis=-1).reshape(*states, len(columns))


def _is_fluid_then_output(first: Any, second: Any) -> bool:
    """The order of the two-argument form, told so that an error blames the misspelt one."""
    if not isinstance(first, str) or keys.is_output(first):
        return False
    if not isinstance(second, str) or keys.is_output(second):
        return True
    try:
        route(first)
    except StdpropsError:
        return False
    return True


def PropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: Any = _ABSENT,
    name2: str = _ABSENT,
    value2: Any = _ABSENT,
    fluid: str = _ABSENT,
    /,
) -> Any:
    """A property in SI units, as ``PropsSI("H", "P", 1e6, "Q", 0.3, "R407C")``.

    The values are numbers or arrays that broadcast. A failed element is ``inf``, with one warning;
    if all fail, a `ValueError` says why. A constant needs no state: ``PropsSI("Tcrit", "R32")``.
    """
    if type(value1) in _PLAIN_NUMBERS and type(value2) in _PLAIN_NUMBERS:
        try:
            value = _scalar_call(output, name1, name2, fluid)(value1, value2)
            if value == value:
                return value
        except Exception:  # the general path below meets the same fault, and words it
            pass
    try:
        if value1 is _ABSENT:
            if _is_fluid_then_output(output, name1):
                return _evaluate(name1, (), (), str(output))
            return _evaluate(output, (), (), name1)
        if fluid is _ABSENT:
            raise InputError("give an output, two keys with their values, and a fluid")
        return _evaluate(output, (name1, name2), (value1, value2), fluid)
    except StdpropsError as error:
        raise _naming_call(error, output, name1, value1, name2, value2, fluid) from None


def Props1SI(fluid: str, output: str, /) -> float:
    """A constant of a fluid. The two arguments may come in either order."""
    return float(PropsSI(fluid, output))


def PhaseSI(name1: str, value1: Any, name2: str, value2: Any, fluid: str, /) -> Any:
    """The name of the phase, or an array of names.

    As in CoolProp, a bad call returns ``"unknown: "`` and the cause. A failed element of an array
    is ``"unknown"``.
    """
    try:
        codes = PropsSI("Phase", name1, value1, name2, value2, fluid)
    except ValueError as error:
        return f"unknown: {error}"
    given = Broadcast({"Phase": codes})
    flat = given.flat["Phase"]
    known = np.where(np.isfinite(flat), flat, keys.PHASES.index("unknown"))
    return given.restore(np.array(keys.PHASES)[known.astype(int)])
