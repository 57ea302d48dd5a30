"""Fit the patches that `flash.initial_guess` reads, to states solved without them."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from stdprops._support.arrays import FloatArray
from stdprops.engine import codes
from stdprops.engine.layout import LANES, in_fluid, in_guesses
from stdprops.engine.layout.in_guesses import ALONG_HALF, CELLS_ABOVE, CELLS_AWAY, CELLS_BELOW
from stdprops.engine.prepare.packing import with_sections

Solver = Callable[[FloatArray, list[str], dict[str, FloatArray]], FloatArray]

# The input pairs that have initial guesses, by the kinds of their inputs.
PAIRS_WITH_GUESSES = {
    (codes.TEMPERATURE, codes.PRESSURE): ("T", "P"),
    (codes.PRESSURE, codes.ENTROPY): ("P", "Smolar"),
    (codes.PRESSURE, codes.ENTHALPY): ("P", "Hmolar"),
    (codes.PRESSURE, codes.ENERGY): ("P", "Umolar"),
}
# In ln p from the top. Further pressures are too rarely asked for to take cells from the others.
_DEEPEST, _HIGHEST = 11.0, 4.0
_NODES = chebyshev.chebpts1(LANES)
# Rough patches find the cells that leave the fluid's range, and shorten the next pass's solves.
_PASSES = [LANES // 2], [0, LANES // 2, LANES - 1], list(range(LANES))


def _header(packed: FloatArray, kind: int) -> FloatArray:
    rows = np.zeros((in_guesses.HEADER, LANES))
    header = rows[0]
    header[in_guesses.AWAY_GAIN : in_guesses.AWAY_GAIN + 2] = CELLS_AWAY + 1
    if kind == codes.PRESSURE:
        below, above = (
            abs(1.0 - packed[T] / packed[in_fluid.T_TOP])
            for T in (in_fluid.T_START, in_fluid.T_MAX)
        )
        header[in_guesses.AWAY_HALF] = 0.5
        header[in_guesses.AWAY_GAIN + 1] = 1.5 * CELLS_AWAY  # the light side ends at zero pressure
    else:
        below, above = (
            abs(math.log(packed[p] / packed[in_fluid.P_TOP]))
            for p in (in_fluid.P_FLOOR, in_fluid.P_MAX)
        )
        below, above = min(below, _DEEPEST), min(above, _HIGHEST)
        T = 1.0 if kind == codes.ENTROPY else packed[in_fluid.T_TOP]
        header[in_guesses.AWAY_HALF] = 3.0 * packed[in_fluid.GAS_CONSTANT] * T
    header[in_guesses.GAIN_BELOW] = CELLS_BELOW * (1.0 + ALONG_HALF / math.sqrt(below))
    header[in_guesses.GAIN_ABOVE] = -CELLS_ABOVE * (1.0 + ALONG_HALF / math.sqrt(max(above, 0.01)))
    for bit in range(3):
        rows[2 * bit + 2] = np.arange(LANES) >> bit & 1
        rows[2 * bit + 1] = 1.0 - rows[2 * bit + 2]
    return rows.ravel()


def _inputs(
    packed: FloatArray, header: FloatArray, kinds: tuple[int, int], solve: Solver
) -> tuple[FloatArray, FloatArray]:
    """The two inputs by cell along, side, cell away, node along and node away."""
    names = PAIRS_WITH_GUESSES[kinds]
    along = np.arange(-CELLS_ABOVE, CELLS_BELOW)[:, None] + 0.5 * (_NODES + 1.0)
    along = along[:, None, None, :, None]
    gain = np.where(along > 0, header[in_guesses.GAIN_BELOW], header[in_guesses.GAIN_ABOVE])
    depth = np.sign(along) * (ALONG_HALF * along / (gain - along)) ** 2
    away = (np.arange(CELLS_AWAY)[:, None] + 0.5 * (_NODES + 1.0))[:, None, :]
    side = np.array([0.0, 1.0])[:, None, None, None]
    gain = header[in_guesses.AWAY_GAIN + side.astype(int)]
    distance = header[in_guesses.AWAY_HALF] * away / (gain - away)

    by_T = kinds[0] == codes.TEMPERATURE
    first = (
        packed[in_fluid.T_TOP] * (1.0 - depth) if by_T else packed[in_fluid.P_TOP] * np.exp(-depth)
    )
    on_edge, quality = np.broadcast_arrays(first, side)
    edge = solve(packed, [names[1]], {names[0]: on_edge.ravel(), "Q": quality.ravel()})[0]
    edge = edge.reshape(on_edge.shape)
    if by_T:
        p_top = packed[in_fluid.P_TOP]
        edge = np.where(depth > 0, edge, p_top * (1.0 - in_guesses.RIDGE_SLOPE * depth))
        second = edge + distance * np.where(side, -edge, p_top)
    else:
        critical = {"T": packed[[in_fluid.T_CRITICAL]], "Dmolar": packed[[in_fluid.RHO_CRITICAL]]}
        header[in_guesses.RIDGE] = solve(packed, [names[1]], critical)[0, 0]
        second = np.where(depth > 0, edge, header[in_guesses.RIDGE]) + distance * (2.0 * side - 1.0)
    return np.broadcast_to(first, second.shape), second


def with_initial_guesses(packed: FloatArray, kinds: tuple[int, int], solve: Solver) -> FloatArray:
    """A copy of a fluid's array that carries the initial guesses of one input pair."""
    header, names = _header(packed, kinds[1]), PAIRS_WITH_GUESSES[kinds]
    inputs = _inputs(packed, header, kinds, solve)
    cells = np.ones(inputs[0].shape[:3], dtype=bool)
    blank = np.broadcast_to(np.nan, 2 * cells.size * in_guesses.PATCH_SIZE)
    fitted = with_sections(packed, {in_fluid.INITIAL_GUESSES: np.concatenate([header, blank])})
    patches = fitted[-len(blank) :].reshape(*cells.shape, 2, LANES, LANES)
    fitted[in_fluid.IS_FITTING] = True
    for nodes in _PASSES:
        given = (each[cells][:, nodes][:, :, nodes].ravel() for each in inputs)
        solved = solve(fitted, ["Dmolar", "T", "P"], dict(zip(names, given, strict=True)))
        rho, T, p = solved.reshape(3, -1, len(nodes), len(nodes))
        is_light = np.nonzero(cells)[1].astype(bool)[:, None, None]
        scale = p / (packed[in_fluid.GAS_CONSTANT] * T) if kinds[0] == codes.TEMPERATURE else p
        values = np.stack([np.where(is_light, rho / scale, rho), T], axis=1)
        to_powers = np.zeros((LANES, len(nodes)))
        to_powers[: len(nodes)] = np.linalg.inv(np.vander(_NODES[nodes], increasing=True))
        patches[cells] = to_powers @ values @ to_powers.T
        # States that fail, or are far too hot, are slow to solve.
        cells[cells] = (T < packed[in_fluid.T_FAR]).all(axis=(1, 2))
        fitted[in_fluid.GUESS_KIND] = kinds[1]
    fitted[in_fluid.IS_FITTING] = False
    fitted.flags.writeable = False
    return fitted
