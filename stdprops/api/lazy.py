"""`PropsSI`, `PhaseSI` and `state` of Dask arrays. Only a caller who has one imports this."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import partial
from typing import Any

import dask.array as da
import numpy as np
from dask.base import compute
from dask.delayed import delayed

from stdprops import keys
from stdprops.api.arrays.broadcast import (
    Broadcast,
    as_floats,
    flat_position,
    is_lazy,
    is_masked,
    mismatch,
    unwrap,
)
from stdprops.api.call import Call
from stdprops.api.columns import columns_of, phase_names
from stdprops.api.mixture import Mixture
from stdprops.api.portable import PortableRoute
from stdprops.api.solution import Solution
from stdprops.api.warn import issue_warnings
from stdprops.backends import reference
from stdprops.backends.protocol import Evaluation, Status
from stdprops.errors import InputError

Reader = Callable[[Solution], np.ndarray[Any, Any]]


def _as_dask(key: str, value: Any) -> Any:
    if is_lazy(value):
        if value.dtype.kind in "cmM":
            raise InputError(f"{key} must hold real numbers, not {value.dtype}")
        return value
    floats = as_floats(key, value).copy()
    if is_masked(value):
        floats = np.ma.array(floats, mask=np.ma.getmaskarray(value).copy())
    return da.from_array(floats, chunks=-1, asarray=False)


class Chunks:
    """The inputs, as Dask arrays that broadcast."""

    def __init__(self, inputs: Mapping[str, Any]) -> None:
        self.arrays = {key: _as_dask(key, value) for key, value in inputs.items()}
        try:
            self.shape = da.core.broadcast_shapes(*(each.shape for each in self.arrays.values()))
        except ValueError:
            raise mismatch(self.arrays) from None
        self._masked = any(is_masked(each._meta) for each in self.arrays.values())

    def meta(self, dtype: Any, extra_axes: int = 0) -> Any:
        empty = np.empty((0,) * (len(self.shape) + extra_axes), dtype)
        return np.ma.array(empty) if self._masked else empty

    def map(self, function: Callable[..., Any], name: str, dtype: Any, width: int = 0) -> Any:
        """`function` of each set of chunks. It adds a last axis if there is a `width`."""
        axes = tuple(range(len(self.shape)))
        operands = [x for a in self.arrays.values() for x in (a, axes[len(axes) - a.ndim :])]
        added = {len(axes): width} if width else {}
        meta = self.meta(dtype, len(added))
        return da.blockwise(
            function, (*axes, *added), *operands, new_axes=added, token=name, meta=meta
        )


def _props_of_chunk(
    route: PortableRoute, parsed: tuple[Any, ...], several: bool, named: bool, *chunks: Any
) -> Any:
    with route.opened() as found:
        call = Call(found, *parsed)
        given = Broadcast(dict(zip(call.inputs or ("input 1", "input 2"), chunks, strict=True)))
        columns = columns_of(call, given, whole=False)
    if several:
        return given.shaped(np.stack(columns, axis=-1))
    return given.shaped(phase_names(columns[0]) if named else columns[0])


def lazy_props(call: Call, inputs: Mapping[str, Any], several: bool, named: bool) -> Any:
    chunks = Chunks(inputs)
    # An output or a pair that is never offered is refused now, not in every task.
    call.evaluate(dict.fromkeys(call.inputs, np.array([np.nan])))
    function = partial(
        _props_of_chunk,
        PortableRoute.capture(call.route, reference.in_force()),
        call[1:],
        several,
        named,
    )
    if named:
        return chunks.map(function, "PhaseSI", np.array(keys.PHASES).dtype)
    return chunks.map(function, "PropsSI", np.float64, len(call.outputs) if several else 0)


class _PortableSolution(Solution):
    """It keeps to the fluid and the reference state of its making, wherever it is."""

    def _evaluate(self, outputs: Sequence[str], where: slice = slice(None)) -> Evaluation:
        with self._portable().opened() as found:
            return self._call(found, outputs, where)

    def solved_at(self, *values: Any) -> "_PortableSolution":
        other = copy(self)
        other.given = Broadcast(dict(zip(self.given.flat, values, strict=True)))
        other.values, other.sources = {}, {}
        evaluation = other._evaluate(self.first_keys)
        other._keep(evaluation, self.first_keys)
        other.status = other._status(evaluation)
        issue_warnings(evaluation.warnings)
        return other

    def __sizeof__(self) -> int:
        """What a worker counts towards its limit of memory."""
        return sum(row.nbytes for row in (*self.values.values(), *self.given.flat.values()))


def _read_chunk(read: Reader, solution: Solution) -> Any:
    return solution.given.shaped(read(solution).copy())


def _source_of_chunk(key: str, solution: Solution) -> list[str]:
    solution.rows(key)
    return [name for name in dict.fromkeys(solution.models(key)) if name]


def _failure_of_chunk(solution: _PortableSolution) -> list[float] | None:
    if (position := solution.given.first(solution.status > Status.EXTRAPOLATED)) is None:
        return None
    return [float(row[position]) for row in solution.given.flat.values()]


class LazySolutions:
    """A `Solution` for each chunk, which all outputs that are computed together share."""

    def __init__(
        self, fluid: str | Mixture, inputs: Mapping[str, Any], phase: str | None, root: str | None
    ) -> None:
        self.blank = _PortableSolution(fluid, dict.fromkeys(inputs, np.nan), phase, root)
        bare, wrapping = unwrap(dict(zip(self.blank.given.flat, inputs.values(), strict=True)))
        self._chunks = Chunks(bare)
        self.shape: tuple[int, ...] = self._chunks.shape
        self.wrapping = wrapping.fitted(self.shape)
        # `blank` learns outputs as they are asked for, and a graph must not change.
        self._fixed = self.blank.solved_at(*[np.nan] * len(inputs))
        self._solutions = self._chunks.map(self._fixed.solved_at, "state", object)

    def result(self, read: Reader, output: str | None) -> Any:
        meta = self._chunks.meta(read(self.blank).dtype)
        array = self._solutions.map_blocks(partial(_read_chunk, read), token="read", meta=meta)
        return self.wrapping.around(array, output)

    def _of_each_chunk(self, function: Callable[[Any], Any]) -> tuple[Any, ...]:
        solutions = self._solutions.to_delayed().ravel()
        return tuple(compute(*map(delayed(function), solutions)))

    def source(self, key: str) -> str:
        found = self._of_each_chunk(partial(_source_of_chunk, key))
        distinct = dict.fromkeys(name for names in found for name in names)
        return "; ".join(distinct) or self.blank.sources[key]

    def first_failure(self) -> Solution | None:
        """The first failed state of the first chunk that has one."""
        values = next(filter(None, self._of_each_chunk(_failure_of_chunk)), None)
        return self._fixed.solved_at(*values) if values else None

    def element(self, index: int | tuple[int, ...]) -> Solution:
        place = np.unravel_index(flat_position(index, self.shape), self.shape) if self.shape else ()
        arrays = [da.broadcast_to(each, self.shape) for each in self._chunks.arrays.values()]
        return self._fixed.solved_at(*compute(*(each[place] for each in arrays)))
