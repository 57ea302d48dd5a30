"""Elementary functions of eight lanes at once, to about one unit in the last place."""

import math

from stdprops.engine.compiler.jit import bits_of, inlined, kernel
from stdprops.engine.numerics.lanes import (
    Lanes,
    clipped,
    exponent_as_low_bits,
    filled,
    low_bits_as_exponent,
    magnitude,
    mantissa_near_one,
    where_positive,
)

LOG2_E = 1.4426950408889634
# ln 2 in two parts, the first so short that its product with an exponent is exact.
LN2_HIGH = 0.6931471803691238
LN2_LOW = 1.9082149292705877e-10
# Adding this rounds to an integer, and leaves it in the lowest bits with the exponent's bias.
ROUNDER = 1.5 * 2.0**52 + 1023.0
# Far from overflow, and from the subnormal numbers that are slow to multiply.
EXPONENT_LIMIT = 600.0
# Above a tangent, the angle to turn back by, and its own tangent.
TURNS = tuple(
    (math.tan((k - 0.5) * math.pi / 8), k * math.pi / 8, math.tan(k * math.pi / 8))
    for k in (1, 2, 3, 4)
)


@inlined
def exp_lanes(argument: Lanes) -> Lanes:
    x = clipped(argument, -EXPONENT_LIMIT, EXPONENT_LIMIT)
    rounded = x * LOG2_E + ROUNDER
    k = rounded - ROUNDER
    r = x - k * LN2_HIGH - k * LN2_LOW
    r2 = r * r
    r4 = r2 * r2
    # Taylor's series for |r| < 0.35, grouped to keep the chain of dependent steps short.
    low = (1 / 2 + r * (1 / 6)) + r2 * (1 / 24 + r * (1 / 120))
    middle = (1 / 720 + r * (1 / 5040)) + r2 * (1 / 40320 + r * (1 / 362880))
    high = (1 / 3628800 + r * (1 / 39916800)) + r2 * (1 / 479001600)
    result: Lanes = (1.0 + (r + r2 * (low + r4 * (middle + r4 * high)))) * low_bits_as_exponent(
        rounded
    )
    return result


@inlined
def log_lanes(x: Lanes) -> Lanes:
    """For positive, normal `x`. NaN and infinity give NaN."""
    k = exponent_as_low_bits(x) - (2.0**52 + 1023.0) + 0.0 * x
    mantissa = mantissa_near_one(x)
    # ln m = 2 artanh(s), with |s| < 0.172.
    s = (mantissa - 1.0) / (mantissa + 1.0)
    s2 = s * s
    s4 = s2 * s2
    low = (2 / 3 + s2 * (2 / 5)) + s4 * (2 / 7 + s2 * (2 / 9))
    high = (2 / 11 + s2 * (2 / 13)) + s4 * ((2 / 15 + s2 * (2 / 17)) + s4 * (2 / 19))
    result: Lanes = k * LN2_HIGH + (2.0 * s + (s * s2 * (low + s4 * s4 * high) + k * LN2_LOW))
    return result


@inlined
def least_log_ratio(a: float, b: float) -> float:
    """At most 0.12 below ln(a/b): a double's bits go as its logarithm, to within 0.06."""
    least: float = (bits_of(a) - bits_of(b)) * (2.0**-52 / LOG2_E) - 0.06
    return least


@kernel
def power_lanes(x: Lanes, exponent: float) -> Lanes:
    """For positive `x`."""
    return exp_lanes(exponent * log_lanes(x))


@kernel
def arctan_lanes(argument: Lanes) -> Lanes:
    x, angle, slope = clipped(magnitude(argument), 0.0, 1e100), filled(0.0), filled(0.0)
    # One turn by the addition theorem leaves an angle below pi/16.
    for border, turn, tangent in TURNS:
        angle = where_positive(x - border, filled(turn), angle)
        slope = where_positive(x - border, filled(tangent), slope)
    x = (x - slope) / (1.0 + x * slope)
    x2 = x * x
    x4 = x2 * x2
    x8 = x4 * x4
    low = (1.0 - x2 * (1 / 3)) + x4 * (1 / 5 - x2 * (1 / 7))
    middle = (1 / 9 - x2 * (1 / 11)) + x4 * (1 / 13 - x2 * (1 / 15))
    high = (1 / 17 - x2 * (1 / 19)) + x4 * (1 / 21 - x2 * (1 / 23))
    angle += x * (low + x8 * (middle + x8 * high))
    signed: Lanes = where_positive(argument, angle, -1.0 * angle)
    return signed
