"""`HAPropsSI`, as in CoolProp."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from stdprops.api.arrays.broadcast import Broadcast, is_lazy, unwrap
from stdprops.api.columns import marked_columns
from stdprops.api.props import SCALARS, naming_call
from stdprops.api.warn import issue_warnings
from stdprops.errors import InputError, StdpropsError
from stdprops.psychrometrics.air_keys import FLUID, air_key, input_keys
from stdprops.psychrometrics.plan import air_plan

# By the output and the three keys, as the caller spells them.
_scalar_calls: dict[Any, dict[str, dict[str, dict[str, Callable[..., float]]]]] = {}


def _new_scalar_call(output: Any, *names: str) -> Callable[..., float]:
    call = air_plan((air_key(output),), input_keys(names), False).scalar_call()
    by_third = (
        _scalar_calls.setdefault(output, {}).setdefault(names[0], {}).setdefault(names[1], {})
    )
    return by_third.setdefault(names[2], call)


def _table(outputs: tuple[str, ...], given: Broadcast, whole: bool) -> list[Any]:
    evaluation = air_plan(outputs, tuple(given.flat), False).evaluate(list(given.flat.values()))
    issue_warnings(evaluation.warnings)
    return marked_columns(FLUID, outputs, given, evaluation, whole)


def _of_chunk(outputs: tuple[str, ...], names: Sequence[str], several: bool, *chunks: Any) -> Any:
    given = Broadcast(dict(zip(names, chunks, strict=True)))
    columns = _table(outputs, given, whole=False)
    return given.shaped(np.stack(columns, axis=-1) if several else columns[0])


def _general_call(output: Any, names: Sequence[str], values: Sequence[Any]) -> Any:
    several = isinstance(output, list | tuple)
    if not (outputs := tuple(map(air_key, output if several else [output]))):
        raise InputError("no output is asked for")
    bare, wrapping = unwrap(dict(zip(input_keys(names), values, strict=True)))
    if any(map(is_lazy, bare.values())):
        from stdprops.api.lazy import Chunks

        chunks, function = Chunks(bare), partial(_of_chunk, outputs, tuple(bare), several)
        table = chunks.map(function, "HAPropsSI", np.float64, len(outputs) * several)
        wrapping = wrapping.fitted(chunks.shape)
        return (
            wrapping.around_several(table, outputs) if several else wrapping.around(table, *outputs)
        )
    given = Broadcast(bare, wrapping)
    columns = _table(outputs, given, whole=True)
    if several:
        return given.wrapping.around_several(given.shaped(np.stack(columns, axis=-1)), outputs)
    return given.result(columns[0], outputs[0])


def HAPropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: Any,
    name2: str,
    value2: Any,
    name3: str,
    value3: Any,
    /,
) -> Any:
    """A property of humid air in SI units, as ``HAPropsSI("W", "T", 297, "R", 0.5, "P", 1e5)``.

    One input is the pressure. Arrays, labels, units and failures behave as in `PropsSI`. Water
    beyond saturation counts as vapour, with a warning; `humid_air` takes it for fog.
    """
    if type(value1) in SCALARS and type(value2) in SCALARS and type(value3) in SCALARS:
        try:
            try:
                call = _scalar_calls[output][name1][name2][name3]
            except KeyError:
                call = _new_scalar_call(output, name1, name2, name3)
            value = call(value1, value2, value3)
            if value == value:
                return value
        except Exception:  # the general path below meets the same fault, and words it
            pass
    try:
        return _general_call(output, (name1, name2, name3), (value1, value2, value3))
    except StdpropsError as error:
        arguments = output, name1, value1, name2, value2, name3, value3
        raise naming_call(error, *arguments, function="HAPropsSI") from None
