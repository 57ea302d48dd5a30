"""The dew and the bubble point at a state's pressure, and the outputs that count from them."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, outlined, scratch
from stdprops.engine.flash.dispatch import flash
from stdprops.engine.layout import in_fluid
from stdprops.engine.phases.state import Pair, State, failure, is_below


@inlined
def _saturated(fluid: Pointer, p: float, quality: float) -> tuple[float, float]:
    """T and h, or NaN. A supercooled liquid has no dew point to count from."""
    pair, none = Pair(codes.PRESSURE, p, codes.QUALITY, quality), failure(codes.NOT_CONVERGED)
    edge = flash(fluid, pair, codes.NOT_IMPOSED, codes.ONLY_ROOT, True, none, scratch(2))
    if not codes.has_values(edge.status) or is_below(fluid, in_fluid.T_MIN, edge.T):
        return math.nan, math.nan
    return edge.T, edge.h


@outlined
def of_saturation(fluid: Pointer, code: int, state: State) -> float:
    if fluid[in_fluid.HAS_TABLES] and state.p > fluid[in_fluid.P_CRITICAL]:
        return math.nan
    quality = 0.0 if code in (codes.BUBBLE_POINT, codes.SUBCOOLING) else 1.0
    is_distance = code in (codes.SUPERHEAT, codes.SUBCOOLING)
    if is_distance and state.quality >= 0.0:
        return 0.0 if state.quality == quality else math.nan
    T, h = _saturated(fluid, state.p, quality)
    if is_distance:
        distance = state.T - T if code == codes.SUPERHEAT else T - state.T
        return max(distance, 0.0) if distance > -codes.ON_SATURATION else math.nan
    if code in (codes.DEW_POINT, codes.BUBBLE_POINT):
        return T
    T_bubble, h_bubble = _saturated(fluid, state.p, 0.0)
    if code == codes.LATENT_HEAT:
        return h - h_bubble
    return 0.0 if T_bubble > T else T - T_bubble  # rounding, at an azeotrope
