"""CoolProp's high-level calls."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from stdprops import keys
from stdprops._message import Phrase, preface
from stdprops.api.arrays.broadcast import Broadcast, Wrapping, is_lazy, unwrap
from stdprops.api.columns import columns_of, phase_names
from stdprops.api.working_fluid import in_use, parse_call, route, working_fluid
from stdprops.errors import InputError, StdpropsError

SCALARS = frozenset({float, int, np.float64})
_ABSENT: Any = object()


def _shown(argument: Any) -> str:
    if isinstance(argument, str | int | float):
        return f"{argument.item() if isinstance(argument, np.generic) else argument!r:.80}"
    if isinstance(argument, list | tuple) and len(argument) <= 4:
        return f"[{', '.join(map(_shown, argument))}]"
    return f"<{type(argument).__name__}>"


def naming_call(error: StdpropsError, *arguments: Any, function: str = "PropsSI") -> StdpropsError:
    shown = ", ".join(_shown(argument) for argument in arguments if argument is not _ABSENT)
    preface(error, Phrase(f"{function}({shown}): ", ""))
    return error


def _evaluate(
    output: Any, names: tuple[str, ...], values: Sequence[Any], fluid: str, named: bool = False
) -> Any:
    """`named` turns the numbers of phases into their names."""
    if isinstance(output, np.ndarray):
        output = output.tolist()
    several = isinstance(output, list | tuple)
    call = parse_call(output if several else (output,), names, fluid)
    if call.inputs:
        bare, wrapping = unwrap(dict(zip(call.inputs, values, strict=True)))
    else:
        bare, wrapping = _unwrap_unused(names, values)
    if any(map(is_lazy, bare.values())):
        from stdprops.api.lazy import lazy_props

        array = lazy_props(call, bare, several, named)
        wrapping = wrapping.fitted(array.shape[:-1] if several else array.shape)
        return (wrapping.around_several if several else wrapping.around)(array, output)
    given = Broadcast(bare, wrapping)
    columns = columns_of(call, given)
    if not several:
        return given.result(phase_names(columns[0]) if named else columns[0], output)
    table = given.shaped(np.stack(columns, axis=-1))
    if given.wrapping.labels is not None or given.wrapping.quantity is not None:
        return given.wrapping.around_several(table, output)
    # As in CoolProp, an axis for one state or for one output is left out, and no state is (0,).
    if given.shape == (0,):
        return table.reshape(0)
    states = () if given.shape == (1,) else given.shape
    return table.reshape((states or (1,)) if len(columns) == 1 else (*states, len(columns)))


def _unwrap_unused(
    names: Sequence[Any], values: Sequence[Any]
) -> tuple[Mapping[str, Any], Wrapping]:
    """A constant takes only its shape from the inputs, whose keys may be anything, even empty."""
    try:
        labels = [keys.input_key(name).key for name in names]
    except StdpropsError:
        labels = []
    if len(set(labels)) != 2:
        labels = ["input 1", "input 2"]
    return unwrap(dict(zip(labels, values, strict=False)))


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

    The values are numbers or arrays that broadcast, and the result keeps their labels, mask, units
    and laziness. A failed element is ``inf``, with one warning; if all fail, a `ValueError` says
    why. A constant needs no state: ``PropsSI("Tcrit", "R32")``.
    """
    if type(value1) is float is type(value2) or (
        type(value1) in SCALARS and type(value2) in SCALARS
    ):
        try:
            try:
                call = in_use[fluid].scalar_calls[output][name1][name2]
            except KeyError:
                call = working_fluid(fluid).scalar_call(output, name1, name2)
            value = call(value1, value2)
            if value == value:
                return value
        except Exception:  # the general path below meets the same fault, and words it
            pass
    return general_call(output, name1, value1, name2, value2, fluid)


def general_call(output: Any, name1: str, value1: Any, name2: str, value2: Any, fluid: str) -> Any:
    """`PropsSI` without its short cut, which keeps to the reference states of the process."""
    try:
        if value1 is _ABSENT:
            if _is_fluid_then_output(output, name1):
                return _evaluate(name1, (), (), str(output))
            return _evaluate(output, (), (), name1)
        if fluid is _ABSENT:
            raise InputError("give an output, two keys with their values, and a fluid")
        return _evaluate(output, (name1, name2), (value1, value2), fluid)
    except StdpropsError as error:
        raise naming_call(error, output, name1, value1, name2, value2, fluid) from None


def Props1SI(fluid: str, output: str, /) -> float:
    """A constant of a fluid. The two arguments may come in either order."""
    return float(PropsSI(fluid, output))


def PhaseSI(name1: str, value1: Any, name2: str, value2: Any, fluid: str, /) -> Any:
    """The name of the phase, or an array of names.

    As in CoolProp, a bad call returns ``"unknown: "`` and the cause. A failed element of an array
    is ``"unknown"``.
    """
    try:
        if type(value1) in SCALARS and type(value2) in SCALARS:
            code = PropsSI("Phase", name1, value1, name2, value2, fluid)
            return keys.PHASES[int(code)] if math.isfinite(code) else "unknown"
        try:
            return _evaluate("Phase", (name1, name2), (value1, value2), fluid, named=True)
        except StdpropsError as error:
            raise naming_call(error, "Phase", name1, value1, name2, value2, fluid) from None
    except ValueError as error:
        return f"unknown: {error}"
