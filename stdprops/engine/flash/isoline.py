"""The bracketed search in temperature along an isobar, an isochore or an isentrope.

On an isobar s, h and u rise with T and the density falls; on an isochore p, s, h and u rise; on an
isentrope h rises. That holds through the dome too, so this solver needs no guess.
Its bracket is Chandrupatla's, Adv. Eng. Softw. 28 (1997) 145.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.eos.kinds import is_mixture
from stdprops.engine.eos.point import point_at
from stdprops.engine.flash.isotherm import at_temperature
from stdprops.engine.flash.newton import newton
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.phases.acceptance import accepted
from stdprops.engine.phases.saturation import between, edges_at_temperature, share_of
from stdprops.engine.phases.state import LIMIT_SLACK, Pair, State, failure, is_split, value_of

TOLERANCE = 1e-14
# Newton's method takes over from a single-phase state once the next step is this small.
HANDOVER = 0.02
# Far above the range a line may turn back, so it is followed in steps of this ratio.
HOT_STRIDE = 1.4
# And likewise into the solid.
COLD_STRIDE = 1.05
# So little vapour changes h at a given s by no more than rounding: it may be the saturated liquid.
TRACE = 1e-6


@kernel
def _probe(fluid: Pointer, pair: Pair, T: float) -> tuple[State, float]:
    """The line's state at `T`, and a mismatch that is positive if `T` is too high."""
    state = at_temperature(fluid, T, pair.first_kind, pair.first, True)
    if state.status == codes.ON_SATURATION_LINE:
        dense, light = edges_at_temperature(fluid, T)
        share = share_of(fluid, dense, light, pair.second_kind, pair.second)
        state = between(dense, light, min(max(share, 0.0), 1.0))
        if 0.0 <= share <= 1.0:
            return state, 0.0
    if state.status == codes.NO_SOLUTION or state.status == codes.TOO_COLD:
        return state, -math.inf
    if state.status != codes.OK:
        # The line has left the equation's reach, at its hot or its cold end.
        hot = pair.first_kind == codes.ENTROPY or T > max(
            fluid[in_fluid.T_CRITICAL], fluid[in_fluid.T_MAX]
        )
        if pair.first_kind == codes.DENSITY:
            hot = hot or abs(point_at(fluid, T, pair.first).p) > fluid[in_fluid.P_MAX]
        return state, math.inf if hot else -math.inf
    excess = value_of(state, pair.second_kind) - pair.second
    return state, -excess if pair.second_kind == codes.DENSITY else excess


@inlined
def _colder(fluid: Pointer, pair: Pair, T: float, state: State) -> float:
    """The next place to look below the line's state at `T`, or `T` itself at the line's end."""
    inside = 1.0 - 0.9 * LIMIT_SLACK
    T_min, floor = inside * fluid[in_fluid.T_START], inside * fluid[in_fluid.T_FLOOR]
    if T_min < T:
        if pair.first_kind != codes.PRESSURE or fluid[in_fluid.CLEAR_SLOPE] == 0.0:
            return T_min
        clear = fluid[in_fluid.T_CLEAR] + fluid[in_fluid.CLEAR_SLOPE] * pair.first
        return max(min(T / COLD_STRIDE, clear), T_min)
    if floor < T:
        return max(T / COLD_STRIDE, floor)
    is_vapour = state.quality < 0.0 and state.rho < fluid[in_fluid.RHO_CRITICAL]
    return inside * fluid[in_fluid.T_COLDEST] if is_vapour else T


@kernel
def along_isoline(fluid: Pointer, pair: Pair) -> State:
    """The first quantity of `pair` names the line. Of several roots, one in range comes first."""
    far = fluid[in_fluid.T_FAR] * (1.0 + 0.9 * LIMIT_SLACK)
    hot = fluid[in_fluid.T_LIMIT] * (1.0 + 0.9 * LIMIT_SLACK)
    # Starting in the middle spares most states the hot end, where isentropes are costly.
    end = fluid[in_fluid.T_TOP]
    if pair.first_kind == codes.PRESSURE:
        clear = fluid[in_fluid.T_CLEAR] + fluid[in_fluid.CLEAR_SLOPE] * pair.first
        end = max(end, min(clear, fluid[in_fluid.T_MAX]))
    state, f_end = _probe(fluid, pair, end)
    middle, f_middle = end, f_end
    while (f_end > 0.0) == (f_middle > 0.0):
        following = max(min(end * HOT_STRIDE, hot), far)
        if f_end > 0.0:
            following = _colder(fluid, pair, end, state)
        if following == end:
            break
        middle, f_middle, end = end, f_end, following
        state, f_end = _probe(fluid, pair, end)
    if (f_end > 0.0) == (f_middle > 0.0):
        if state.status != codes.OK:
            return failure(codes.NO_SOLUTION)
        if f_end > 0.0 and is_split(state) and is_mixture(fluid):
            return state  # the lever rule is too rough to judge
        return failure(codes.TOO_COLD if f_end > 0.0 else codes.TOO_HOT)
    bracket = open_bracket(middle, f_middle, end, f_end)
    handover = HANDOVER
    for _ in range(MAX_STEPS):
        T = bracket.trial
        state, f = _probe(fluid, pair, T)
        bracket = narrow(bracket, f, TOLERANCE * T)
        if state.quality < 0.0 and (bracket.closed or abs(bracket.trial - T) < handover * T):
            root = newton(fluid, pair, T, state.rho)
            root = accepted(fluid, pair, root)
            if root.status == codes.OK:
                return root
            handover *= 1e-3
        if bracket.closed and pair.first_kind == codes.ENTROPY and 0.0 < state.quality < TRACE:
            root = newton(fluid, pair, T, edges_at_temperature(fluid, T)[0].rho)
            root = accepted(fluid, pair, root)
            if root.status == codes.OK:
                return root
        if bracket.closed:
            # A bracket that closes on the end of the equation's reach holds no root.
            if state.quality >= 0.0 or f == 0.0 or abs(f - bracket.f_opposite) < math.inf:
                return state
            return failure(codes.TOO_COLD if T < fluid[in_fluid.T_START] else codes.NO_SOLUTION)
    return failure(codes.NOT_CONVERGED)
