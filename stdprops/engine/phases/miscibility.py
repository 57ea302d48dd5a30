"""The temperature above which no liquid of some components splits into two.

A liquid is doubtful where its Gibbs energy is nearly not convex in composition: d2g/dx2 <= 0.
"""

import math

from stdprops.engine.compiler.jit import Pointer, kernel, scratch, section
from stdprops.engine.eos.mixture import IDEAL_ROWS, fractions, ideal_components
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture
from stdprops.engine.numerics.lanes import Lanes, filled, with_lane
from stdprops.engine.phases.branch import Conditions, is_liquid_like, on_branch
from stdprops.engine.phases.tangent_plane import MISCIBLE_UP_TO, composition_step

SHARES = (0.04, 0.12, 0.25, 0.4, 0.55, 0.7, 0.85, 0.96)
COOLING = 0.94
# A binary counts as doubtful when it would split with this much more of its non-ideality.
MARGIN = 0.25
PRESSURE = 6e6
LOG_ABSENT = -60.0


@kernel
def _warmest_doubt(fluid: Pointer, log_x: Lanes, p: float, coldest: float) -> float:
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    T, rho = 1.02 * reducing_state(fluid, fractions(fluid, log_x)[0])[0], 0.0
    while T > coldest:
        T *= COOLING
        ideal_components(fluid, T, math.log(T), gases)
        at = Conditions(fluid, T, p, gases, hessian)
        root = on_branch(at, log_x, True, rho, 0.02)
        rho = 0.0 if math.isnan(root.step) else 1.04 * root.phase.point.rho
        if (
            rho
            and is_liquid_like(root.phase)
            and not composition_step(at, root, filled(0.0), -MARGIN)[1]
        ):
            return T / COOLING
    return 0.0


@kernel
def immiscible_below(fluid: Pointer) -> float:
    """Found from each pair alone, at a moderate and at the highest pressure. Zero for none."""
    count, warmest = int(fluid[in_fluid.COMPONENTS]), 0.0
    limits = section(fluid, in_fluid.MIXTURE)
    T_mins, p_maxes = in_mixture.LIMITS * LANES, (in_mixture.LIMITS + 2) * LANES
    for i in range(count):
        for j in range(i):
            floor = in_fluid.SUPERCOOLED * min(limits[T_mins + i], limits[T_mins + j])
            if not fluid[in_fluid.HAS_MEAN_LIMITS]:
                floor = max(limits[T_mins + i], limits[T_mins + j])
            for share in SHARES:
                log_x = with_lane(filled(LOG_ABSENT), i, math.log(share))
                log_x = with_lane(log_x, j, math.log(1.0 - share))
                for p in (PRESSURE, min(limits[p_maxes + i], limits[p_maxes + j], MISCIBLE_UP_TO)):
                    warmest = max(warmest, _warmest_doubt(fluid, log_x, p, max(warmest, floor)))
    return warmest
