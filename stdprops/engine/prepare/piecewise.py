"""Piecewise Chebyshev interpolation of several functions, refined until only noise is left."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from stdprops._support.arrays import FloatArray
from stdprops.engine.layout import LANES
from stdprops.engine.layout.in_table import BUCKETS, COEFFICIENTS, PIECE_SIZE

NODES: FloatArray = chebyshev.chebpts1(COEFFICIENTS)
TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(NODES, COEFFICIENTS - 1)).astype(np.float64)
TO_POWERS = np.array(
    [np.pad(chebyshev.cheb2poly([0] * k + [1]), (0, COEFFICIENTS - 1 - k)) for k in range(12)]
).T

TOLERANCE = 1e-12
# Halving a piece shrinks its error a thousandfold. If it does not, the rest is rounding noise.
LEAST_GAIN = 8.0
LOUDEST_NOISE = 1e3  # times the goal
MAX_HALVINGS = 14
MAX_PIECES = 2000


class Pieces(NamedTuple):
    starts: FloatArray
    ends: FloatArray
    series: FloatArray
    """Chebyshev coefficients by piece, degree and function."""


def nodes_of(starts: FloatArray, ends: FloatArray) -> FloatArray:
    return (0.5 * (starts + ends))[:, None] + (0.5 * (ends - starts))[:, None] * NODES


def truncation_error(series: FloatArray, scales: FloatArray) -> FloatArray:
    """A scale of NaN stands for the function's own size on the piece."""
    scales = np.where(np.isnan(scales), np.abs(series[..., :1, :]), scales)
    error: FloatArray = (np.abs(series[..., -2:, :]) / scales).max(axis=(-1, -2))
    return error


def fit(
    sample: Callable[[FloatArray], FloatArray],
    breaks: FloatArray,
    scales: FloatArray,
    noise: Callable[[FloatArray], FloatArray],
) -> Pieces:
    """Interpolate `sample`, which gives a row of values for each abscissa.

    Errors are measured in `scales`. `noise` is the rounding error to expect at an abscissa.
    """
    starts, ends = breaks[:-1], breaks[1:]
    before = np.full(len(starts), np.inf)
    done = []
    for halvings in range(MAX_HALVINGS + 1):
        nodes = nodes_of(starts, ends)
        series = TO_CHEBYSHEV @ sample(nodes.ravel()).reshape(len(starts), COEFFICIENTS, -1)
        error = truncation_error(series, scales)
        goal = TOLERANCE + noise(nodes[:, 0])
        good = (error < goal) | ((error < LOUDEST_NOISE * goal) & (error * LEAST_GAIN > before))
        good |= halvings == MAX_HALVINGS or len(starts) > MAX_PIECES
        done.append(Pieces(starts[good], ends[good], series[good]))
        if good.all():
            break
        starts, ends, before = starts[~good], ends[~good], np.tile(error[~good], 2)
        middles = 0.5 * (starts + ends)
        starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
    return joined(done)


def joined(groups: list[Pieces]) -> Pieces:
    starts, ends, series = (np.concatenate(field) for field in zip(*groups, strict=True))
    order = np.argsort(starts)
    return Pieces(starts[order], ends[order], series[order])


def values_at(pieces: Pieces, abscissae: FloatArray, functions: list[int]) -> FloatArray:
    """A row for each abscissa, and a column for each of some functions."""
    starts, ends, series = pieces
    piece = np.searchsorted(ends[:-1], abscissae)
    u = (2.0 * abscissae - (starts + ends)[piece]) / (ends - starts)[piece]
    basis = chebyshev.chebvander(u, COEFFICIENTS - 1)
    values: FloatArray = np.einsum("nk,nkf->nf", basis, series[:, :, functions][piece])
    return values


def as_table(pieces: Pieces, first_function: int = 0) -> FloatArray:
    """Eight of the functions, in the layout that `phases.saturation.look_up` reads."""
    starts, ends, series = pieces
    rows = np.zeros((len(starts), COEFFICIENTS + 1, LANES))
    rows[:, 0, :3] = np.transpose([ends**2, 0.5 * (starts + ends), 2.0 / (ends - starts)])
    rows[-1, 0, 0] = np.inf
    rows[:, 1:] = TO_POWERS @ series[:, :, first_function : first_function + LANES]
    header = np.zeros(LANES)
    header[0] = BUCKETS / ends[-1] ** 2
    first_pieces = np.searchsorted(ends**2, np.arange(BUCKETS) / header[0])
    offsets = (LANES + 2 * BUCKETS + PIECE_SIZE * first_pieces).astype(np.int64)
    buckets = np.column_stack([offsets.view(np.float64), rows[first_pieces, 0, 0]])
    return np.concatenate([header, buckets.ravel(), rows.ravel()])
