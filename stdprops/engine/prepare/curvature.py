"""Fit the section of `in_curvature`. It only improves the start of Newton's method."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from stdprops._support.arrays import FloatArray
from stdprops.engine.layout import LANES
from stdprops.engine.prepare import piecewise
from stdprops.engine.prepare.piecewise import NODES, TO_CHEBYSHEV, Pieces

_LINE, _LOG_RHO = 2 * LANES, 2
_BREAKS = np.array([0.25, 1.0, 2.5, 5.0, 9.0])
# The log density ratio of a typical evaporator, where the K are taken.
_TYPICAL = 4.0
# Of ln K. Beside an azeotrope w then stays near the quality itself.
_LEAST_SPREAD, _MOST_SPREAD = 0.1, 5.0
# A wider spread of ln K needs more powers for the same error.
_LEAST_POWERS, _POWERS_PER_ROOT, _MOST_POWERS = 3, 7.0, 14


def fit_curvature(
    traced: Callable[[float, FloatArray], FloatArray], lines: Pieces, largest: float
) -> FloatArray:
    """`traced` gives a line and its ln K at one quality. `lines` are the bubble and dew lines."""
    breaks = np.array([0.0, *_BREAKS[_BREAKS < 0.9 * largest], largest])
    places = piecewise.nodes_of(breaks[1:-1], breaks[2:]).ravel()
    bubble, dew = np.split(piecewise.values_at(lines, places, [*range(2 * _LINE)]), 2, axis=1)
    log_K = 0.5 * (bubble + dew)[np.argmin(abs(places - _TYPICAL)), LANES:]
    up, down = np.clip([log_K.max(), -log_K.min()], _LEAST_SPREAD, _MOST_SPREAD)
    count = min(_LEAST_POWERS + round(_POWERS_PER_ROOT * np.sqrt(up + down)), _MOST_POWERS)
    across = chebyshev.chebpts2(count + 2)[1:-1]
    light, heavy, w = np.expm1(up), np.expm1(-down), 0.5 * (across + 1.0)
    ratios = np.exp(w * (up + down))
    offsets = []
    for Q in (ratios - 1.0) / (light - heavy * ratios):
        off = traced(Q, places) - bubble - Q * (dew - bubble)
        # From the density of the whole to that of its liquid.
        off[:, _LOG_RHO] += np.log1p(Q * np.expm1(places)) - Q * places
        offsets.append(off.ravel())
    powers = np.linalg.solve((w * (1.0 - w))[:, None] * np.vander(across, increasing=True), offsets)
    tables = []
    for values in powers:
        series = TO_CHEBYSHEV @ values.reshape(-1, len(NODES), _LINE)
        # Next to the critical point there is no curvature to speak of.
        pieces = Pieces(breaks[:-1], breaks[1:], np.concatenate([0.0 * series[:1], series]))
        tables += [piecewise.as_table(pieces, first) for first in (0, LANES)]
    header = np.zeros(LANES)
    header[:5] = light, heavy, 1.0 / (up + down), len(tables[0]), count
    return np.concatenate([header, *tables])
