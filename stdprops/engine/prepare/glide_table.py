"""Fit the glide table, which spares large arrays of a blend the solve of each equilibrium."""

import math

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.engine import codes
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.layout.in_glide_table import GLIDE_DEPTHS
from stdprops.engine.prepare.initial_guess import Solver
from stdprops.engine.prepare.piecewise import TO_CHEBYSHEV, TO_POWERS, nodes_of

# The input pairs that read a glide table, by the kinds of their inputs, and its abscissa.
PAIRS_WITH_GLIDE_TABLE = {
    (codes.TEMPERATURE, codes.PRESSURE): "T",
    (codes.TEMPERATURE, codes.QUALITY): "T",
    (codes.PRESSURE, codes.ENTROPY): "P",
    (codes.PRESSURE, codes.ENTHALPY): "P",
    (codes.PRESSURE, codes.QUALITY): "P",
}
OUTPUTS = ["T", "P", "liquid.Dmolar", "vapour.Dmolar", "Hmolar", "Smolar"]
# Of the last terms of a cell's series. The solves themselves scatter by nearly as much.
TOLERANCE = 1e-11
# In 1 - T/T_top. Nearer to the top, the lines of one quality turn back.
_LEAST_DEPTH = 2e-3
_MOST_DEPTH = 0.5
_LOG_P_PER_DEPTH = 7.0
_MOST_LOG_P_DEPTH = 8.0
_QUALITY_CELLS = (2, 4, 7)


def _series(
    packed: FloatArray, key: str, roots: FloatArray, borders: FloatArray, solve: Solver
) -> FloatArray:
    """By the cell's root and quality, the degrees in quality and root, and the lane."""
    depth, quality = np.broadcast_arrays(
        nodes_of(roots[:-1], roots[1:])[:, None, None, :] ** 4,
        nodes_of(borders[:-1], borders[1:])[None, :, :, None],
    )
    given = (
        packed[in_fluid.T_TOP] * (1.0 - depth)
        if key == "T"
        else packed[in_fluid.P_TOP] * np.exp(-depth)
    )
    values = np.zeros((LANES, depth.size))
    values[: len(OUTPUTS)] = solve(packed, OUTPUTS, {key: given.ravel(), "Q": quality.ravel()})
    values[1:4] = np.log(values[1:4])
    return _transformed(TO_CHEBYSHEV, values.T.reshape(*depth.shape, LANES))


def _transformed(matrix: FloatArray, cells: FloatArray) -> FloatArray:
    return (matrix @ (matrix @ cells).swapaxes(2, 3)).swapaxes(2, 3)


def _is_exact(packed: FloatArray, series: FloatArray) -> FloatArray:
    R, T = packed[in_fluid.GAS_CONSTANT], packed[in_fluid.T_REDUCING]
    sizes = np.abs(series) / [T, 1.0, 1.0, 1.0, 3.0 * R * T, 3.0 * R, 1.0, 1.0]
    error = np.maximum(sizes[:, :, -1].max(axis=(2, 3)), sizes[:, :, :, -1].max(axis=(2, 3)))
    return np.asarray(error < TOLERANCE)


def glide_table(packed: FloatArray, key: str, solve: Solver) -> FloatArray:
    """`key` is T or P. `solve` gives outputs at inputs, without this table."""
    least, most = (
        _LEAST_DEPTH,
        min(1.0 - packed[in_fluid.T_START] / packed[in_fluid.T_TOP], _MOST_DEPTH),
    )
    if key == "P":
        least *= _LOG_P_PER_DEPTH
        most = min(math.log(packed[in_fluid.P_TOP] / packed[in_fluid.P_FLOOR]), _MOST_LOG_P_DEPTH)
    roots = np.linspace(least**0.25, most**0.25, GLIDE_DEPTHS + 1)
    # The coldest cells bend most in quality, and so tell how many it needs.
    for count in _QUALITY_CELLS:
        borders = np.sin(np.linspace(0.0, 0.5 * math.pi, count + 1)) ** 2
        if _is_exact(packed, _series(packed, key, roots[-3:-1], borders, solve)).all():
            break
    series = _series(packed, key, roots, borders, solve)
    cells = _transformed(TO_POWERS, series)
    cells[~_is_exact(packed, series).astype(bool)] = np.nan
    header = np.zeros((2, LANES))
    header[0, :3], header[1, : count + 1] = (roots[0], 1.0 / (roots[1] - roots[0]), count), borders
    return np.concatenate([header.ravel(), cells.ravel()])
