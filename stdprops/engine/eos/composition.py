"""Give a packed mixture another composition, in place."""

import math

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch, section
from stdprops.engine.eos.mixture import log_fractions, overall_fractions
from stdprops.engine.eos.reducing import power_departure, power_law, reducing_state
from stdprops.engine.layout import LANES, in_fluid, in_ideal, in_mixture
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    row,
    set_row,
    total,
    where_positive,
    with_lane,
)

# It stands in for a fraction of zero, which has no logarithm, and changes no digit.
ABSENT = 1e-30


@inlined
def of_present(fluid: Pointer, values: Lanes) -> Lanes:
    """With zero in the spare lanes, and for a component whose fraction is zero."""
    masked: Lanes = where_positive(overall_fractions(fluid) - ABSENT, values, filled(0.0))
    return masked


@kernel
def freezing_point(fluid: Pointer, fractions: Lanes) -> float:
    """Of a liquid of ammonia and water, the one mixture that has a freezing line."""
    own = scratch(1)
    set_row(own, 0, fractions)
    x = own[int(power_departure(fluid)[in_mixture.LANE_OF_X])]
    ends = advance(section(fluid, in_fluid.MIXTURE), in_mixture.FREEZING * LANES)
    piece, T = 0, 0.0
    while piece < in_mixture.FREEZING_PIECES - 1 and x > ends[piece]:
        piece += 1
    for power in range(LANES - 1, -1, -1):
        T = T * x + ends[(1 + piece) * LANES + power]
    return T


@kernel
def _set_limits(fluid: Pointer) -> None:
    mixture = section(fluid, in_fluid.MIXTURE)
    x, limits = row(mixture, in_mixture.FRACTIONS), advance(mixture, in_mixture.LIMITS * LANES)
    T_min, T_max, p_max = (
        total(x * row(limits, 0)),
        total(x * row(limits, 1)),
        total(x * row(limits, 2)),
    )
    if power_departure(fluid)[0]:
        T_min = freezing_point(fluid, x)
    T_liquid = in_fluid.SUPERCOOLED * T_min
    if not fluid[in_fluid.HAS_MEAN_LIMITS]:
        T_min, T_max, p_max = 0.0, math.inf, math.inf
        for i in range(int(fluid[in_fluid.COMPONENTS])):
            if mixture[i] > ABSENT:
                T_min, T_max = max(T_min, limits[i]), min(T_max, limits[LANES + i])
                p_max = min(p_max, limits[2 * LANES + i])
        T_liquid = T_min
    fluid[in_fluid.T_MIN] = fluid[in_fluid.T_START] = fluid[in_fluid.T_CLEAR] = T_min
    fluid[in_fluid.T_LIQUID] = fluid[in_fluid.T_FLOOR] = T_liquid
    fluid[in_fluid.T_COLDEST] = in_fluid.COLDEST * T_liquid
    fluid[in_fluid.T_MAX], fluid[in_fluid.T_FAR] = T_max, in_fluid.FAR * T_max
    fluid[in_fluid.P_MAX], fluid[in_fluid.RHO_MAX] = p_max, 1.0 / total(x * row(limits, 3))


@kernel
def compose(fluid: Pointer, fractions: Pointer) -> float:
    """There is a fraction for each component, and they sum to one. Gives the molar mass."""
    mixture, count = section(fluid, in_fluid.MIXTURE), int(fluid[in_fluid.COMPONENTS])
    for i in range(count):
        mixture[i] = max(fractions[i], ABSENT)
    x = row(mixture, in_mixture.FRACTIONS)
    fluid[in_fluid.MOLAR_MASS] = total(x * row(mixture, in_mixture.MOLAR_MASSES))
    fluid[in_fluid.GAS_CONSTANT] = total(x * row(mixture, in_mixture.GAS_CONSTANTS))
    T, v = reducing_state(fluid, x)
    fluid[in_fluid.T_REDUCING], fluid[in_fluid.LOG_T_REDUCING] = T, math.log(T)
    fluid[in_fluid.V_REDUCING], fluid[in_fluid.LOG_V_REDUCING] = v, math.log(v)
    fluid[in_fluid.RHO_CRITICAL], fluid[in_fluid.FOUND_CRITICAL] = 1.0 / v, 0.0
    _set_limits(fluid)

    gas = section(fluid, in_fluid.IDEAL_PART)
    for slot in range(in_ideal.CONSTANT, in_ideal.LOG_OVER_T + 1):
        gas[slot] = 0.0
        for i in range(count):
            gas[slot] += mixture[i] * fluid[int(mixture[in_mixture.IDEAL_PARTS * LANES + i]) + slot]
    gas[in_ideal.CONSTANT] += total(x * log_fractions(fluid))

    recipe, weights = section(fluid, in_fluid.RECIPE), scratch(1)
    set_row(weights, 0, with_lane(x, in_mixture.UNIT_LANE, 1.0))
    power = power_departure(fluid)
    for k in range(in_mixture.POWER_PARTS if power[0] else 0):
        own = mixture[int(power[in_mixture.LANE_OF_X])]
        weights[in_mixture.POWER_LANES + k] = power_law(own, k, power[in_mixture.GAMMA])[0]
    entries = range(
        LANES, LANES + int(recipe[0]) * in_mixture.RECIPE_ENTRY, in_mixture.RECIPE_ENTRY
    )
    for at in entries:
        fluid[int(recipe[at])] = 0.0
    for at in entries:
        weight = weights[int(recipe[at + 2])] * weights[int(recipe[at + 3])]
        fluid[int(recipe[at])] += weight * recipe[at + 1]
    return fluid[in_fluid.MOLAR_MASS]
