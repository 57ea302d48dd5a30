"""Air that is saturated over water or ice: w = f p_s / p.

The enhancement factor f is that of Hyland and Wexler, ASHRAE Trans. 89 (1983) 520. It holds the
compression of the condensed phase, the air dissolved in it, and the virial terms of the gas.
"""

import math

from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.humid.gas import read, saturation_pressure
from stdprops.engine.layout import in_air
from stdprops.engine.layout.in_air import R
from stdprops.engine.numerics.lanes import Lanes, lane

MAX_STEPS = 30
# Of the product of the last two steps in f. The error is some 1e-5 times that.
TOLERANCE = 1e-7


@inlined
def _cubic(series: Lanes, start: int, x: float) -> float:
    high = lane(series, start + 2) + x * lane(series, start + 3)
    value: float = lane(series, start) + x * (lane(series, start + 1) + x * high)
    return value


@inlined
def _virial_terms(virials: Lanes, w: float, P: float, S: float) -> float:
    """P and S are the ideal gas's densities at the pressure and at the saturation pressure."""
    B_aa, B_aw, B_ww = lane(virials, 0), lane(virials, 1), lane(virials, 2)
    C_aaa, C_aaw, C_aww = lane(virials, 3), lane(virials, 4), lane(virials, 5)
    a = 1.0 - w
    third = a * C_aaa + 1.5 * (1.0 - 2.0 * a) * C_aaw - 3.0 * w * C_aww
    products = w * (6.0 * w * B_ww * B_aw - (3.0 * w - 2.0) * (B_aa * B_ww + 2.0 * B_aw * B_aw))
    products -= a * B_aa * (2.0 * (3.0 * w - 1.0) * B_aw + 1.5 * a * B_aa)
    steam = (S * S - (3.0 - 2.0 * w) * w * w * P * P) * lane(virials, 6)
    steam -= (S * S - (4.0 - 3.0 * w) * w * w * w * P * P) * B_ww * B_ww
    with_air = a * a * P * (B_aa - 2.0 * B_aw + B_ww + P * (third + products))
    terms: float = with_air - (P - S) * B_ww + 0.5 * steam
    return terms


@kernel
def enhancement(tables: Pointer, virials: Lanes, T: float, p: float) -> float:
    """One where water boils at this pressure, and NaN where the iteration finds none."""
    p_s, per_RT = saturation_pressure(virials), 1.0 / (R * T)
    if p_s >= p:
        return 1.0
    solution, excess, share = read(tables, in_air.SOLUTION, T), p - p_s, p_s / p
    volume = lane(solution, 0) + excess * lane(solution, 1)
    compression = volume * excess * (1.0 - 0.5 * _cubic(solution, 4, excess) * excess) * per_RT
    f, last, miss_last = 1.0, 0.0, 0.0
    for turn in range(MAX_STEPS):
        x = lane(solution, 2) * p * (1.0 - f * share)  # the dissolved air, below 0.01
        dilution = x * (1.0 + x * (1 / 2 + x * (1 / 3 + x * (1 / 4 + x * (1 / 5)))))
        gas = _virial_terms(virials, f * share, p * per_RT, p_s * per_RT)
        miss = math.exp(compression - dilution + gas) - f
        step = miss * (f - last) / (miss_last - miss) if turn and miss != miss_last else miss
        if turn and abs(step * (f - last)) < TOLERANCE:
            return max(f + step, 1.0)
        last, miss_last, f = f, miss, f + step
    return math.nan


@inlined
def saturated_fraction(tables: Pointer, virials: Lanes, T: float, p: float) -> float:
    """The mole fraction of water. Above the boiling point it goes on past one."""
    return enhancement(tables, virials, T, p) * saturation_pressure(virials) / p


@kernel
def condensed(tables: Pointer, virials: Lanes, T: float, p: float) -> tuple[float, float, float]:
    """h, s and v of a kilogram of water or ice."""
    series, solution = read(tables, in_air.CONDENSED_PHASE, T), read(tables, in_air.SOLUTION, T)
    excess = p - saturation_pressure(virials)
    volume = lane(solution, 0) * (1.0 - _cubic(solution, 4, excess) * excess) / in_air.M_WATER
    return _cubic(series, 0, excess), _cubic(series, 4, excess), volume
