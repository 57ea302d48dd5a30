"""From the caller's numbers and arrays to flat arrays, and back to the caller's kind of array."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from stdprops.backends.protocol import FloatArray
from stdprops.errors import InputError


def _as_floats(key: str, value: Any) -> FloatArray:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "cmM" or (array.dtype == object and None in array.ravel().tolist()):
            raise TypeError
        floats = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{key} must be a real number or an array of them, not {value!r:.60}"
        ) from None
    if isinstance(value, np.ndarray) and hasattr(value, "mask"):
        # What lies under a mask is no input.
        return np.where(np.ma.getmaskarray(value), np.nan, floats)
    return floats


class Broadcast:
    """The inputs of one call, broadcast by NumPy's rules and flattened."""

    def __init__(self, inputs: Mapping[str, Any]) -> None:
        arrays = {key: _as_floats(key, value) for key, value in inputs.items()}
        distinct = {array.shape for array in arrays.values()}
        try:
            self.shape = distinct.pop() if len(distinct) == 1 else np.broadcast_shapes(*distinct)
        except ValueError:
            shapes = " and ".join(f"{key} {array.shape}" for key, array in arrays.items())
            raise InputError(f"the shapes of {shapes} do not broadcast") from None
        self.flat = {
            key: (
                array if array.shape == self.shape else np.broadcast_to(array, self.shape)
            ).reshape(-1)
            for key, array in arrays.items()
        }
        pandas = sys.modules.get("pandas")
        series = [value for value in inputs.values() if pandas and isinstance(value, pandas.Series)]
        if not all(each.index.equals(series[0].index) for each in series):
            raise InputError("the two Series have different indexes; align them first")
        self._series = next((each for each in series if each.shape == self.shape), None)

    def restore(self, flat: np.ndarray[Any, Any]) -> Any:
        """One result for each state, shaped and labelled like the inputs."""
        if not self.shape:
            return flat.item()
        if self._series is not None:
            return sys.modules["pandas"].Series(flat, index=self._series.index, copy=False)
        return flat.reshape(self.shape)
