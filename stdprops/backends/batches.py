"""Running a kernel over arrays, in batches that the cores share."""

from collections.abc import Callable, Sequence
from ctypes import addressof, c_double
from functools import reduce
from operator import or_

import numpy as np

from stdprops._support.threads import run_all
from stdprops.backends.protocol import FloatArray, StatusArray
from stdprops.engine.layout import in_batch
from stdprops.errors import InputError

# Python regains control, and sees Ctrl-C, after this many states.
CHUNK = 8192
Batch = c_double * in_batch.SIZE


def _aligned(given: FloatArray) -> FloatArray:
    array = np.asarray(given, dtype=np.float64)
    return array if array.flags.aligned else array.copy()


def run_batches(
    solve: Callable[[int, int], None], given: Sequence[FloatArray], outputs: int, chunk: int = CHUNK
) -> tuple[FloatArray, StatusArray, int]:
    """A row of values for each output, the statuses, and the flags of doubt.

    `solve` gets the address of a batch, and the index of its first state.
    """
    inputs = list(map(_aligned, given))
    if inputs[0].ndim != 1 or any(each.shape != inputs[0].shape for each in inputs):
        raise InputError("the inputs of a request are one-dimensional and of one length")
    count, doubts = len(inputs[0]), {0}
    values, status = np.empty((outputs, count)), np.empty(count, dtype=np.int8)
    columns = [(each.ctypes.data, each.strides[0]) for each in inputs] + [(0, 0)]
    values_at, status_at = values.ctypes.data, status.ctypes.data

    def solve_from(start: int) -> None:
        places = [n for at, step in columns[:3] for n in (at + start * step, step // 8)]
        size = min(count - start, chunk)
        batch = Batch(size, *places, values_at + 8 * start, count, status_at + start)
        solve(addressof(batch), start)
        doubts.add(int(batch[in_batch.DOUBTS]))

    run_all(solve_from, list(range(0, count, chunk)))
    return values, status, reduce(or_, doubts)
