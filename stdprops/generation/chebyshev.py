"""The shortest Chebyshev series, in one variable or two, that keeps within limits.

A least-squares fit of many terms ranks them. Leading terms of that ranking are then fitted for the
least worst error, by Lawson's reweighting (Rice and Usow, Math. Comp. 22 (1968) 118).
"""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from stdprops.backends.protocol import FloatArray

Rows = tuple[tuple[float, ...], ...]

# The most terms: of a line, and along and across a surface.
_LINE, _ALONG, _ACROSS = 20, 16, 12
_REWEIGHTINGS = 25
# Lawson's fit has at least a third of the worst error of least squares.
_MOST_GAIN = 3.0
# Rounding all coefficients to decimals may use up this share of the limit.
_ROUNDING = 0.02


class SeriesFit:
    """Samples to be met within `limits`, at coordinates from -1 to 1."""

    def __init__(
        self, x: FloatArray, y: FloatArray | None, values: FloatArray, limits: FloatArray
    ) -> None:
        along, across = (_LINE, 1) if y is None else (_ALONG, _ACROSS)
        by_x, by_y = chebvander(x, along - 1), chebvander(x if y is None else y, across - 1)
        # In limits, so that an error of 1 is the most that passes.
        basis = (by_y[:, :, None] * (by_x / limits[:, None])[:, None, :]).reshape(len(x), -1)
        self._target, self._least_limit = values / limits, float(limits.min())
        gram = basis.T @ basis
        # A little damping, for corners of the square that hold no sample.
        gram[np.diag_indices_from(gram)] *= 1 + 1e-13
        sizes = np.abs(np.linalg.solve(gram, basis.T @ self._target)).reshape(across, along)
        # A term ranks as high as any of higher degree, so that no row has a hole.
        for axis in (0, 1):
            sizes = np.flip(np.maximum.accumulate(np.flip(sizes, axis), axis), axis)
        order = np.argsort(-sizes.ravel(), kind="stable")
        self._row_of, self._basis = order // along, basis[:, order]
        self._gram = gram[np.ix_(order, order)]

    @cached_property
    def _errors(self) -> FloatArray:
        """The worst error of least squares with one term, with two, and so on."""
        orthonormal = self._basis @ np.linalg.inv(np.linalg.cholesky(self._gram)).T
        sums = np.cumsum(orthonormal * (self._target @ orthonormal), axis=1)
        return np.asarray(np.abs(sums - self._target[:, None]).max(axis=0))

    @property
    def promise(self) -> float:
        """About how many terms it needs. Infinite if no number of them can do."""
        enough = np.flatnonzero(self._errors < _MOST_GAIN / 2)
        return float(enough[0] + self._errors[enough[0]] / 2) if len(enough) else math.inf

    def shortest(self, fewer_than: float = math.inf) -> Rows | None:
        counts = np.flatnonzero(self._errors < _MOST_GAIN) + 1
        counts = counts[counts < fewer_than]
        found, low, high = None, 0, len(counts)
        # Least squares is enough from some count on, which bounds the search.
        if len(sure := np.flatnonzero(self._errors[counts - 1] < 1 - _ROUNDING)):
            high = int(sure[0]) + 1
        while low < high:
            middle = (low + high) // 2
            if (coefficients := self._least_worst(int(counts[middle]))) is None:
                low = middle + 1
            else:
                found, high = coefficients, middle
        return None if found is None else self._rows(found)

    def _least_worst(self, count: int) -> FloatArray | None:
        basis, weights = self._basis[:, :count], np.ones(len(self._target))
        best: FloatArray | None = None
        least = 1 - _ROUNDING
        for _ in range(_REWEIGHTINGS):
            weighted = basis.T * weights
            coefficients = np.linalg.solve(weighted @ basis, weighted @ self._target)
            errors = np.abs(basis @ coefficients - self._target)
            if errors.max() < least:
                best, least = np.asarray(coefficients, float), errors.max()
            weights = weights * errors + 1e-9 * weights.max() * errors.max()
            if not weights.any():
                break
            weights /= weights.max()
        return best

    def _rows(self, coefficients: FloatArray) -> Rows:
        """Few decimals also make the text the same where the last bits of a fit are not."""
        decimals = -math.floor(math.log10(2 * _ROUNDING * self._least_limit / len(coefficients)))
        row_of = self._row_of[: len(coefficients)]
        return tuple(
            tuple(round(c, decimals) + 0.0 for c in coefficients[row_of == row].tolist())
            for row in range(row_of.max() + 1)
        )
