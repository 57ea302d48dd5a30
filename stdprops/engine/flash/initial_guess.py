"""A starting guess that is usually within Newton's tolerance, so that one evaluation confirms it.

Polynomial patches cover one input pair, on each side of the dome. `along` measures the first input
from the top of the envelope, and `away` the second from the edge of the dome.
"""

import math

from stdprops.engine.compiler.jit import Pointer, advance, inlined, section
from stdprops.engine.layout import LANES, in_fluid, in_guesses
from stdprops.engine.layout.in_guesses import CELLS_ABOVE, CELLS_AWAY, CELLS_BELOW, PATCH_SIZE
from stdprops.engine.numerics.lanes import Lanes, row, total


@inlined
def _value(patch: Pointer, u: float, powers: Lanes) -> float:
    u2 = u * u
    low = (row(patch, 0) + u * row(patch, 1)) + u2 * (row(patch, 2) + u * row(patch, 3))
    high = (row(patch, 4) + u * row(patch, 5)) + u2 * (row(patch, 6) + u * row(patch, 7))
    value: float = total((low + (u2 * u2) * high) * powers)
    return value


@inlined
def guess(fluid: Pointer, depth: float, is_light: bool, distance: float) -> tuple[float, float]:
    """The density and T, or NaN where there is no patch.

    On the light side the density is over p, or over the ideal gas's if T is given.
    `depth` is the square of the edge table's abscissa, and negative above the envelope.
    """
    guesses = section(fluid, in_fluid.INITIAL_GUESSES)
    side = int(is_light)
    scale = guesses[in_guesses.GAIN_BELOW] if depth > 0.0 else guesses[in_guesses.GAIN_ABOVE]
    root = math.sqrt(abs(depth))
    along = CELLS_ABOVE + scale * root / (root + in_guesses.ALONG_HALF)
    away = (
        guesses[in_guesses.AWAY_GAIN + side] * distance / (distance + guesses[in_guesses.AWAY_HALF])
    )
    if not (0.0 <= along < CELLS_ABOVE + CELLS_BELOW and 0.0 <= away < CELLS_AWAY):
        return math.nan, math.nan
    i, j = int(along), int(away)
    u, v = 2.0 * (along - i) - 1.0, 2.0 * (away - j) - 1.0
    # v^k in lane k, from the three bits of k.
    v2 = v * v
    powers = (row(guesses, 1) + v * row(guesses, 2)) * (row(guesses, 3) + v2 * row(guesses, 4))
    powers *= row(guesses, 5) + (v2 * v2) * row(guesses, 6)
    cell = (2 * i + side) * CELLS_AWAY + j
    patch = advance(guesses, in_guesses.HEADER * LANES + 2 * cell * PATCH_SIZE)
    return _value(patch, u, powers), _value(advance(patch, PATCH_SIZE), u, powers)
