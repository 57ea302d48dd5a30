"""A fluid's melting and sublimation lines, as the kernels read them and as functions."""

import math

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.engine.layout import LANES, in_solid
from stdprops.engine.prepare.equation import PressureLine, Solid

_SAMPLES = 64
# Covers the curve between the samples.
_MARGIN = 1.01
# Of the highest pressure of a segment, whose rounding reaches its lowest pressure too.
_ROUNDING = 1e-14


def _rows(line: PressureLine) -> FloatArray:
    rows = np.zeros((in_solid.LINE_ROWS, LANES))
    rows[0] = line[:LANES]
    rows[1:, : len(line.terms)] = np.transpose(line.terms)
    return rows.ravel()


def packed(solid: Solid) -> FloatArray:
    sublimation = [solid.sublimation] if solid.sublimation else []
    header = np.zeros(LANES)
    header[in_solid.T_TRIPLE] = solid.T_triple or 0.0
    header[in_solid.SUBLIMATION_LINES] = len(sublimation)
    header[in_solid.MELTING_LINES] = len(solid.melting)
    return np.concatenate([header, *map(_rows, (*sublimation, *solid.melting))])


def clear_line(solid: Solid, T_min: float) -> tuple[float, float]:
    """The T at no pressure and the slope of a straight line that is warmer than any solid."""
    start, slope = max(T_min, solid.T_triple or 0.0), 0.0
    if not solid.melting:
        return start, slope
    T = np.array([np.linspace(line.T_start, line.T_end, _SAMPLES) for line in solid.melting])
    p = np.array([line.pressure(row) for line, row in zip(solid.melting, T, strict=True)])
    start = _MARGIN * max(start, T[0, 1], *T[p <= 0.0])
    return start, max(_MARGIN * float(((T - start)[p > 0.0] / p[p > 0.0]).max()), 0.0)


def melting_pressure(solid: Solid, T: float) -> float:
    """The lowest pressure on the melting line at `T`, or NaN."""
    for line in solid.melting:
        if min(line.T_start, line.T_end) <= T <= max(line.T_start, line.T_end):
            return float(line.pressure(np.array(T)))
    return math.nan


def melting_temperature(solid: Solid, p: float) -> float:
    """NaN outside the line's range, to which both ends belong."""
    for line in solid.melting:
        ends = np.array([line.T_start, line.T_end])
        low, high = line.pressure(ends)
        slack = _ROUNDING * high
        if line is solid.melting[0] and p <= low + slack:
            return float(line.T_start) if p >= low - slack else math.nan
        # In a gap between two segments, this finds the start of the later one.
        if p <= high + slack:
            while abs(ends[1] - ends[0]) > 1e-14 * ends[0]:
                T = np.linspace(ends[0], ends[1], _SAMPLES)
                above = min(max(int(np.searchsorted(line.pressure(T), p)), 1), _SAMPLES - 1)
                ends = T[above - 1 : above + 1]
            return float(ends.mean())
    return math.nan
