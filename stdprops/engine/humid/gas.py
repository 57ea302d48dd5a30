"""The gas, as a virial mixture of dry air (a) and water (w).

Z = 1 + B rho + C rho^2
B = a^2 B_aa + 2 a w B_aw + w^2 B_ww
C = a^3 C_aaa + 3 a^2 w C_aaw + 3 a w^2 C_aww + w^3 C_www
"""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel
from stdprops.engine.layout import in_air
from stdprops.engine.layout.in_air import R_AIR, R_WATER, R
from stdprops.engine.numerics.lanes import Lanes, lane
from stdprops.engine.phases.saturation import polynomial

MAX_STEPS = 20
TOLERANCE = 1e-8  # of Newton's step in Z, whose square is left
LEAST_Z = 0.5  # below it the series describes no gas


class Gas(NamedTuple):
    T: float
    p: float
    w: float
    """The mole fraction of water."""
    Z: float
    rho: float
    virials: Lanes


@inlined
def read(tables: Pointer, group: int, T: float) -> Lanes:
    """Eight functions of a temperature within the range."""
    place = (T - in_air.T_TRIPLE) * (1.0 / in_air.PIECE_WIDTH)
    below = int(in_air.PIECES - place)  # counted downwards, so that a piece has its upper end
    piece = min(max(in_air.ICE_PIECES + in_air.PIECES - 1 - below, 0), in_air.PIECES - 1)
    start = (piece * in_air.GROUPS + group) * in_air.GROUP_SIZE
    return polynomial(advance(tables, start), 2.0 * (place + (in_air.ICE_PIECES - piece)) - 1.0)


@inlined
def saturation_pressure(virials: Lanes) -> float:
    pressure: float = lane(virials, 7)
    return pressure


@inlined
def _mixed(virials: Lanes, w: float) -> tuple[float, float]:
    a = 1.0 - w
    B = a * (a * lane(virials, 0) + 2.0 * w * lane(virials, 1)) + w * w * lane(virials, 2)
    C = a * a * (a * lane(virials, 3) + 3.0 * w * lane(virials, 4))
    return B, C + w * w * (3.0 * a * lane(virials, 5) + w * lane(virials, 6))


@inlined
def _compressibility_factor(B: float, C: float, ideal_density: float) -> float:
    """NaN if there is no gas."""
    b, c = B * ideal_density, C * ideal_density * ideal_density
    Z = 1.0 + b + (c - b * b)
    for _ in range(MAX_STEPS):
        slope = Z * (3.0 * Z - 2.0) - b
        step = (Z * (Z * (Z - 1.0) - b) - c) / slope
        Z -= step
        if abs(step) < TOLERANCE:
            return Z if Z > LEAST_Z and slope > 0.0 else math.nan
    return math.nan


@inlined
def gas_at(virials: Lanes, T: float, p: float, w: float) -> Gas:
    (B, C), ideal_density = _mixed(virials, w), p / (R * T)
    Z = _compressibility_factor(B, C, ideal_density)
    return Gas(T, p, w, Z, ideal_density / Z, virials)


@inlined
def molar_mass(w: float) -> float:
    return w * in_air.M_WATER + (1.0 - w) * in_air.M_AIR


@inlined
def enthalpy(tables: Pointer, gas: Gas) -> float:
    """h = a h_air + w h_water + RT ((B - TB') rho + (C - TC'/2) rho^2)."""
    ideal, (B, C) = read(tables, in_air.IDEAL_GASES, gas.T), _mixed(gas.virials, gas.w)
    B_T, C_T = _mixed(read(tables, in_air.VIRIAL_SLOPES, gas.T), gas.w)
    h: float = (1.0 - gas.w) * lane(ideal, 0) + gas.w * lane(ideal, 1)
    return h + R * gas.T * gas.rho * (B - B_T + gas.rho * (C - 0.5 * C_T))


@kernel
def entropy(tables: Pointer, gas: Gas) -> float:
    """As in the tables of 2009 and in CoolProp, the term R ln Z is that of the dry air alone."""
    T, p, w, _, rho, virials = gas
    ideal, (B, C) = read(tables, in_air.IDEAL_GASES, T), _mixed(virials, w)
    B_T, C_T = _mixed(read(tables, in_air.VIRIAL_SLOPES, T), w)
    Z_air = _compressibility_factor(lane(virials, 0), lane(virials, 3), p / (R_AIR * T))
    a, expansion = 1.0 - w, in_air.P_STANDARD / p
    s: float = a * (lane(ideal, 2) + R_AIR * math.log(Z_air * expansion) - R * math.log(a))
    if w > 0.0:
        s += w * (lane(ideal, 3) + R_WATER * math.log(expansion) - R * math.log(w))
    return s - R * rho * (B + B_T + 0.5 * rho * (C + C_T))


@kernel
def responses(tables: Pointer, gas: Gas) -> tuple[float, float, float]:
    """cp, cv, and (dp/drho) at constant s."""
    T, _, w, _, rho, virials = gas
    ideal, (B, C) = read(tables, in_air.IDEAL_GASES, T), _mixed(virials, w)
    B_T, C_T = _mixed(read(tables, in_air.VIRIAL_SLOPES, T), w)
    B_TT, C_TT = _mixed(read(tables, in_air.VIRIAL_BENDS, T), w)
    cv = (1.0 - w) * lane(ideal, 4) + w * lane(ideal, 5) - R
    cv -= R * rho * (2.0 * B_T + B_TT + rho * (C_T + 0.5 * C_TT))
    thermal = 1.0 + rho * (B + B_T + rho * (C + C_T))
    stiffness = 1.0 + rho * (2.0 * B + 3.0 * rho * C)
    cp = cv + R * thermal * thermal / stiffness
    return cp, cv, R * T * stiffness * cp / cv
