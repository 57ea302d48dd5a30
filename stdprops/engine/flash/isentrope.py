"""Where the search for the state of a given entropy and enthalpy starts.

In the h-s plane the dome is ruled by straight tie lines. The one through the state either holds it,
or ends at a saturated state from which Newton's method reaches it.
"""

import math

from stdprops.engine.compiler.jit import Pointer, inlined
from stdprops.engine.flash import record as at
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.lanes import row
from stdprops.engine.phases.saturation import between, edges_of_temperature
from stdprops.engine.phases.state import Pair

TOLERANCE = 1e-13
# Outside the dome the tie line is only a start, and need not be exact.
ROUGH = 0.01
# In units of the envelope's top temperature.
FIRST_TRY = 0.8
HOTTEST = 0.98
# A liquid's cp over its vapour's, roughly, and how closely its temperature is sought.
LIQUID_CP = 1.6
NEAR_LIQUID = 0.01
# In units of the vapour pressure: so much more is not reached by a little warming.
COMPRESSED = 0.2
# Nearer to an edge than this, `along_isoline` decides on which side a state lies.
CLEAR_SHARE = 1e-5


@inlined
def first_tie_line(fluid: Pointer, record: Pointer) -> None:
    record[at.T] = max(FIRST_TRY * fluid[in_fluid.T_TOP], fluid[in_fluid.T_START])
    record[at.T_BEFORE] = record[at.EXCESS_BEFORE] = math.nan


@inlined
def next_tie_line(fluid: Pointer, pair: Pair, record: Pointer) -> bool:
    """Move the record's T on, given the edges there, and say whether to go on.

    At the end the record holds a state of the dome, or a start for Newton's method.
    """
    s, h, T = pair.first, pair.second, record[at.T]
    dense, light = edges_of_temperature(row(record, at.EDGES), T)
    share = (s - dense.s) / (light.s - dense.s)
    excess = dense.h + share * (light.h - dense.h) - h
    # How far, in ln T, the saturated liquid of this entropy is. Compression hardly warms a liquid.
    to_liquid = (s - dense.s) / (LIQUID_CP * fluid[in_fluid.VAPOUR_CP])
    is_compressed = excess < -COMPRESSED * dense.p / dense.rho
    if (excess < 0.0 and share < 0.0) or (is_compressed and to_liquid < NEAR_LIQUID):
        record[at.RHO], record[at.T_BEFORE] = dense.rho, math.nan
        record[at.T] = max(T / (1.0 - to_liquid), fluid[in_fluid.T_START])
        return to_liquid < -NEAR_LIQUID and record[at.T] < T
    warming = 1.0
    if share > 1.0:
        # In the vapour an isobar bends upwards: T rises as exp(s/cp).
        rise = min((s - light.s) / fluid[in_fluid.VAPOUR_CP], 1.0)
        warming += rise * (1.0 + rise * (0.5 + rise / 6.0))
        excess += fluid[in_fluid.VAPOUR_CP] * T * (warming - 1.0 - rise)
    slope = (excess - record[at.EXCESS_BEFORE]) / (T - record[at.T_BEFORE])
    if not slope > 0.0:
        # Along an isentrope dh = v dp, and Clapeyron's equation gives dp/dT.
        slope = (light.s - dense.s) * (max(share, 0.0) + light.rho / (dense.rho - light.rho))
    following = min(
        max(T - excess / slope, fluid[in_fluid.T_START]), HOTTEST * fluid[in_fluid.T_TOP]
    )
    step = abs(following - T) / T
    is_inside = CLEAR_SHARE < share < 1.0 - CLEAR_SHARE
    if is_inside and abs(excess) < TOLERANCE * T * slope:
        at.store(record, between(dense, light, share))
        return False
    record[at.RHO] = dense.rho if share < 0.5 else light.rho
    if not step > (0.0 if is_inside else ROUGH):
        if share > 1.0:
            # The second virial coefficient fades about as 1/T^3.
            ideal = fluid[in_fluid.GAS_CONSTANT] * T / light.p
            volume = ideal * warming + (1.0 / light.rho - ideal) / (warming * warming * warming)
            record[at.T], record[at.RHO] = T * warming, 1.0 / volume
        return False
    record[at.T_BEFORE], record[at.EXCESS_BEFORE], record[at.T] = T, excess, following
    return True
