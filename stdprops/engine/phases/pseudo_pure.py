"""A mixture that one equation describes as if it were pure, between given bubble and dew lines.

The states of its two-phase region lie on the straight lines between the edges of one pressure.
The equations and lines are those of Lemmon, Int. J. Thermophys. 24 (2003) 991, and the like.
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, kernel
from stdprops.engine.eos.point import point_at, slopes
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.phases.saturation import between, edges_at_pressure, edges_at_temperature
from stdprops.engine.phases.state import Pair, State, failure, value_of

# In units of the reducing density: denser than any saturated liquid.
DENSE_START = 3.6
TOLERANCE = 1e-14
QUALITY_SLACK = 1e-6
# At the top pressure itself the two edges are one, and fix no line.
BELOW_TOP = 1.0 - 1e-12
WIDENINGS = 12


@kernel
def fill_line(fluid: Pointer, quality: float, count: int, nodes: Pointer) -> None:
    """Each node is a row with T and ln p, and receives ln rho, h and s."""
    for index in range(count):
        node = advance(nodes, index * LANES)
        T, p = node[0], math.exp(node[1])
        low, high = 0.0, DENSE_START / fluid[in_fluid.V_REDUCING]
        # From these ends an isotherm bends so that Newton's method stays in its phase.
        rho = p / (fluid[in_fluid.GAS_CONSTANT] * T) if quality else high
        for _ in range(MAX_STEPS):
            point = point_at(fluid, T, rho)
            node[2], node[3], node[4] = math.log(rho), point.h, point.s
            step = (p - point.p) / slopes(point, codes.PRESSURE).by_rho
            low, high = (rho, high) if point.p < p else (low, rho)
            if abs(step) < TOLERANCE or high - low < TOLERANCE * rho:
                break
            rho += rho * step
            rho = rho if low < rho < high else 0.5 * (low + high)


@kernel
def _probe(fluid: Pointer, pair: Pair, p: float) -> tuple[State, float]:
    """The state at `p` that has the first input, even past an edge, and its error in the second."""
    dense, light = edges_at_pressure(fluid, p)
    low, high = value_of(dense, pair.first_kind), value_of(light, pair.first_kind)
    share = (pair.first - low) / (high - low)
    if pair.first_kind == codes.DENSITY:
        share *= high / pair.first
    state = between(dense, light, share)
    if pair.second_kind == codes.DENSITY:
        return state, pair.second / state.rho - 1.0
    return state, value_of(state, pair.second_kind) - pair.second


@kernel
def between_lines(fluid: Pointer, pair: Pair, rough: State) -> State:
    """The state that meets `pair`, given the lever rule's answer at one temperature."""
    if pair.first_kind == codes.PRESSURE:
        return rough
    if pair.second_kind == codes.PRESSURE:
        state = _probe(fluid, pair, pair.second)[0]
    else:
        dense, light = edges_at_temperature(fluid, rough.T)
        top = BELOW_TOP * fluid[in_fluid.P_TOP]
        low, high = light.p, min(dense.p, top)
        for _ in range(WIDENINGS):
            f_low, f_high = _probe(fluid, pair, low)[1], _probe(fluid, pair, high)[1]
            if f_low * f_high <= 0.0:
                break
            wider = (high / low) ** 0.25
            low, high = max(low / wider, fluid[in_fluid.P_FLOOR]), min(high * wider, top)
        else:
            return failure(codes.NOT_CONVERGED)
        bracket = open_bracket(low, f_low, high, f_high)
        for _ in range(MAX_STEPS):
            state, f = _probe(fluid, pair, bracket.trial)
            bracket = narrow(bracket, f, 0.1 * TOLERANCE * high)
            if bracket.closed:
                break
    if not -QUALITY_SLACK <= state.quality <= 1.0 + QUALITY_SLACK:
        return failure(codes.NOT_CONVERGED)
    dense, light = edges_at_pressure(fluid, state.p)
    return between(dense, light, min(max(state.quality, 0.0), 1.0))
