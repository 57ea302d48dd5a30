"""A starting guess that is usually within Newton's tolerance, so that one evaluation confirms it.

A guide covers one input pair with polynomial patches, on each side of the dome. `along` measures
the first input from the top of the envelope, and `away` the second from the edge of the dome.
"""

import math

from stdprops.kernels import layout
from stdprops.kernels.jit import Pointer, advance, inlined, section
from stdprops.kernels.lanes import Lanes, row, total
from stdprops.kernels.layout import CELLS_ABOVE, CELLS_AWAY, CELLS_BELOW, LANES, PATCH_SIZE


@inlined
def _value(patch: Pointer, u: float, powers: Lanes) -> float:
    u2 = u * u
    low = (row(patch, 0) + u * row(patch, 1)) + u2 * (row(patch, 2) + u * row(patch, 3))
    high = (row(patch, 4) + u * row(patch, 5)) + u2 * (row(patch, 6) + u * row(patch, 7))
    value: float = total((low + (u2 * u2) * high) * powers)
    return value


@inlined
def guess(fluid: Pointer, depth: float, is_light: bool, distance: float) -> tuple[float, float]:
    """The density (over p on the light side) and T, or NaN where the guide has no patch.

    `depth` is the square of the edge table's abscissa, and negative above the envelope.
    """
    guide = section(fluid, layout.GUIDE)
    side = int(is_light)
    scale = guide[layout.PER_ROOT_BELOW] if depth > 0.0 else guide[layout.PER_ROOT_ABOVE]
    along = CELLS_ABOVE + scale * math.sqrt(abs(depth))
    away = guide[layout.AWAY_GAIN + side] * distance / (distance + guide[layout.AWAY_HALF])
    if not (0.0 <= along < CELLS_ABOVE + CELLS_BELOW and 0.0 <= away < CELLS_AWAY):
        return math.nan, math.nan
    i, j = int(along), int(away)
    u, v = 2.0 * (along - i) - 1.0, 2.0 * (away - j) - 1.0
    # v^k in lane k, from the three bits of k.
    v2 = v * v
    powers = (row(guide, 1) + v * row(guide, 2)) * (row(guide, 3) + v2 * row(guide, 4))
    powers *= row(guide, 5) + (v2 * v2) * row(guide, 6)
    cell = (2 * i + side) * CELLS_AWAY + j
    patch = advance(guide, layout.GUIDE_HEADER * LANES + 2 * cell * PATCH_SIZE)
    return _value(patch, u, powers), _value(advance(patch, PATCH_SIZE), u, powers)
