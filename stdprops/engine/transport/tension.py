"""Surface tension."""

import math

from stdprops.engine.compiler.jit import Pointer, doubles_at, inlined, kernel
from stdprops.engine.eos.mixture import fractions
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket
from stdprops.engine.numerics.elementary import exp_lanes
from stdprops.engine.numerics.lanes import lane, row, total
from stdprops.engine.phases.saturation import edges_at_temperature
from stdprops.engine.transport import slots
from stdprops.engine.transport.states import equation_of

# A correlation that ends below the critical point is bent up to it, from this many gaps away.
GAPS = 5.0


@kernel
def pure_tension(record: Pointer, T: float, T_critical: float) -> tuple[float, bool]:
    """The sum of sigma_i (1 - T/T_c)^n_i, and whether it had to be continued."""
    own = record[slots.TENSION_T_CRITICAL]
    gap, depth, is_continued = T_critical - own, own - T, False
    if T_critical - T < GAPS * gap:
        share = max(T_critical - T, 0.0) / (GAPS * gap)
        depth, is_continued = (GAPS - 1.0) * gap * math.pow(share, GAPS / (GAPS - 1.0)), True
    if not depth > 0.0:
        return 0.0, False
    held = max(depth / own, record[slots.TENSION_TAIL])
    powers = exp_lanes(row(record, slots.TENSION_ROWS + 1) * math.log(held))
    tension: float = total(row(record, slots.TENSION_ROWS) * powers)
    if held > depth / own:
        tension *= math.pow(depth / own / held, record[slots.TENSION_TAIL + 1])
    return (tension, is_continued or held > depth / own) if tension > 0.0 else (math.nan, False)


@inlined
def _difference(fluid: Pointer, T: float) -> float:
    dense, light = edges_at_temperature(fluid, T)
    return (dense.rho - light.rho) * fluid[in_fluid.V_REDUCING]


@kernel
def _temperature_at(fluid: Pointer, difference: float) -> float:
    """Where a pure fluid's phases differ so much in reduced density. Below its range, by a line."""
    top, floor = fluid[in_fluid.T_TOP], fluid[in_fluid.T_FLOOR]
    largest = _difference(fluid, floor)
    if difference >= largest:
        slope = 0.01 * floor / (largest - _difference(fluid, 1.01 * floor))
        return max(floor - slope * (difference - largest), 0.0)
    bracket = open_bracket(0.0, -difference, math.sqrt(top - floor), largest - difference)
    for _ in range(MAX_STEPS):
        bracket = narrow(bracket, _difference(fluid, top - bracket.trial**2) - difference, 1e-12)
        if bracket.closed:
            break
    return top - bracket.newest**2


@kernel
def mixture_tension(fluid: Pointer, records: Pointer, T: float, split: Pointer) -> float:
    """The mean over the liquid, of each component's at the same reduced density difference.

    As in the parachor of Macleod and Sugden, that difference decides the tension.
    """
    x, liquid = fractions(fluid, row(split, 0))
    T_reducing, volume = reducing_state(fluid, x)
    difference, mean = max(liquid - fractions(fluid, row(split, 1))[1], 0.0) * volume, 0.0
    for i in range(int(fluid[in_fluid.COMPONENTS])):
        record = doubles_at(records[i])
        own = equation_of(record)
        # Near a density maximum the difference tells no temperature.
        own_T = (
            T * own[in_fluid.T_REDUCING] / T_reducing
            if own[in_fluid.T_DENSEST]
            else _temperature_at(own, difference)
        )
        mean += lane(x, i) * pure_tension(record, own_T, own[in_fluid.T_CRITICAL])[0]
    return mean
