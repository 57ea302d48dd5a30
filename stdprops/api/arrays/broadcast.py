"""From the caller's numbers and arrays to flat arrays, and back to the caller's kind of array."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from stdprops.api.arrays.labels import Labels, PandasLabels, XarrayLabels, split_labels
from stdprops.api.arrays.quantities import is_instance, is_quantity, pint_unit, strip
from stdprops.backends.protocol import FloatArray
from stdprops.errors import InputError

_BARE = frozenset({float, int, np.float64, np.ndarray})


def is_lazy(value: Any) -> bool:
    return type(value) not in _BARE and is_instance(value, "dask.array", "Array")


def holds_lazy(value: Any) -> bool:
    """Whether a Dask array lies inside the labels and units."""
    if type(value) in _BARE:
        return False
    if is_instance(value, "xarray", "DataArray") or is_instance(value, "xarray", "Variable"):
        return holds_lazy(value.data)  # `chunks` does not see through every pint quantity
    return is_lazy(value.magnitude if is_quantity(value) else value)


def is_unreal(value: Any) -> bool:
    """Whether `float` would make NaN or a wrong number of it, where it should refuse."""
    if is_instance(value, "casadi", "SX") or is_instance(value, "casadi", "MX"):
        return True
    return value is None or getattr(getattr(value, "dtype", None), "kind", "f") in "cmM"


def as_floats(key: str, value: Any) -> FloatArray:
    try:
        if type(value) not in _BARE and is_unreal(value):
            raise TypeError
        if (
            isinstance(value, list | tuple)
            and "casadi" in sys.modules
            and any(map(is_unreal, value))
        ):
            raise TypeError
        array = np.asarray(value)
        if array.dtype.kind in "cmM" or (array.dtype == object and any(map(is_unreal, array.flat))):
            raise TypeError
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{key} must be a real number or an array of them, not {value!r:.60}"
        ) from None


def is_masked(value: Any) -> bool:
    return isinstance(value, np.ndarray) and hasattr(value, "mask")


def mismatch(arrays: Mapping[str, Any]) -> InputError:
    shapes = " and ".join(f"{key} {array.shape}" for key, array in arrays.items())
    return InputError(f"the shapes of {shapes} do not broadcast")


def flat_position(index: int | tuple[int, ...], shape: tuple[int, ...]) -> int:
    """Where an element lies in the flat arrays."""
    place = index if isinstance(index, tuple) else (index,)
    if len(place) != len(shape) or not all(
        isinstance(i, int | np.integer) and -n <= i < n for i, n in zip(place, shape, strict=True)
    ):
        raise InputError(f"{index!r} is not the index of one element in the shape {shape}")
    wrapped = [i % n for i, n in zip(place, shape, strict=True)]
    return int(np.ravel_multi_index(wrapped, shape)) if shape else 0


class Wrapping(NamedTuple):
    """The labels and units around the numbers of a call."""

    labels: Labels | None = None
    quantity: Any = None
    """Any quantity of the caller's registry. Unlike the registry, it pickles."""

    def fitted(self, shape: tuple[int, ...]) -> "Wrapping":
        """For results of this shape, which a bare array may have made larger than the labels."""
        if self.labels is None or self.labels.shape == shape:
            return self
        if isinstance(self.labels, XarrayLabels):
            raise InputError(
                f"the inputs broadcast to {shape}, but the DataArray has the shape "
                f"{self.labels.shape}; give the other input named dimensions too"
            )
        return self._replace(labels=None)

    def with_unit(self, array: Any, output: str | None) -> Any:
        """`output` is the key of the values, or None for names and codes."""
        if self.quantity is None or output is None or output.lower() == "phase":
            return array
        return type(self.quantity)(array, pint_unit(output))

    def around(self, array: Any, output: str | None) -> Any:
        array = self.with_unit(array, output)
        return array if self.labels is None else self.labels.attach(array, output)

    def around_several(self, table: Any, outputs: Sequence[str]) -> Any:
        """The last axis of `table` is that of the outputs."""
        if self.quantity is not None:
            # One array cannot hold several units.
            columns = [table[..., i] if table.ndim > 1 else table[i] for i in range(len(outputs))]
            return tuple(map(self.around, columns, outputs))
        return table if self.labels is None else self.labels.attach_several(table, outputs)


NO_WRAPPING = Wrapping()


def unwrap(inputs: Mapping[str, Any]) -> tuple[Mapping[str, Any], Wrapping]:
    """The inputs in SI units and without labels. Masked and Dask arrays stay what they are."""
    if _BARE.issuperset(map(type, inputs.values())):
        return inputs, NO_WRAPPING
    bare = dict(inputs)
    labels = split_labels(bare)
    seen: list[Any] = []
    for key, value in bare.items():
        if hasattr(value, "to_dask_array"):
            raise InputError(
                f"{key} is a Dask {type(value).__name__}; give a Dask array, such as a column's "
                "to_dask_array(lengths=True)"
            )
        bare[key] = strip(key, value, seen)
    if isinstance(labels, PandasLabels):
        if any(map(is_lazy, bare.values())):
            raise InputError("a pandas result cannot be lazy; use to_xarray() or to_numpy()")
        if seen and (labels.with_units is None or len(labels.axes) > 1):
            raise InputError(
                "this pandas input has no units and its result could hold none; give a Series "
                "with a dtype of pint-pandas, a quantity of its to_numpy(), or SI numbers for both"
            )
    if labels is None and not seen:
        return bare, NO_WRAPPING
    return bare, Wrapping(labels, seen[0] if seen else None)


class Broadcast:
    """The inputs of one call, broadcast by NumPy's rules and flattened."""

    mask: np.ndarray[Any, Any] | None = None

    def __init__(self, inputs: Mapping[str, Any], wrapping: Wrapping | None = None) -> None:
        """With a `wrapping`, the inputs are those that `unwrap` gave."""
        if wrapping is None:
            inputs, wrapping = unwrap(inputs)
        arrays, masks = {}, []
        for key, value in inputs.items():
            arrays[key] = as_floats(key, value)
            if type(value) not in _BARE and is_masked(value):
                masks.append(np.ma.getmaskarray(value))
                # What lies under a mask is no input.
                arrays[key] = np.where(masks[-1], np.nan, arrays[key])
        distinct = {array.shape for array in arrays.values() if array.ndim} or {()}
        try:
            self.shape = distinct.pop() if len(distinct) == 1 else np.broadcast_shapes(*distinct)
        except ValueError:
            raise mismatch(arrays) from None
        self.flat = {key: self._flattened(array) for key, array in arrays.items()}
        self.wrapping = wrapping if wrapping is NO_WRAPPING else wrapping.fitted(self.shape)
        if masks and self.wrapping.labels is None:
            self.mask = np.any([self._flattened(mask) for mask in masks], axis=0)

    def _flattened(self, array: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
        if array.shape == self.shape:
            return array.reshape(-1)
        spread = np.empty(self.shape, array.dtype)
        spread[...] = array
        return spread.reshape(-1)

    def shaped(self, flat: np.ndarray[Any, Any]) -> Any:
        """The states along the first axis of `flat`, in the inputs' shape and with their mask."""
        shape = self.shape + flat.shape[1:]
        if self.mask is None:
            return flat.reshape(shape)
        mask = np.repeat(self.mask, flat.shape[1] if flat.ndim > 1 else 1)
        return np.ma.array(flat.reshape(shape), mask=mask.reshape(shape))

    def result(self, flat: np.ndarray[Any, Any], output: str | None) -> Any:
        """One value for each state, as the inputs' kind of array and in the unit of `output`."""
        if self.shape:
            array = self.shaped(flat)
        else:
            array = np.ma.masked if self.mask is not None and self.mask[0] else flat.item()
        return array if self.wrapping is NO_WRAPPING else self.wrapping.around(array, output)

    def first(self, chosen: np.ndarray[Any, Any]) -> int | None:
        """The position of the first `chosen` state that is not masked."""
        if self.mask is not None:
            chosen = chosen & ~self.mask
        return int(chosen.argmax()) if chosen.any() else None
