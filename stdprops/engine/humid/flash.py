"""From pressure and any two inputs to the temperature and the water content."""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import inlined, kernel, outlined, scratch
from stdprops.engine.humid import searches
from stdprops.engine.humid.gas import read
from stdprops.engine.humid.mixture import Air, Setting, fraction_of, ratio_of, vapour_in
from stdprops.engine.humid.searches import Line, mismatch, saturated_at, temperature_on, water_on
from stdprops.engine.layout import in_air
from stdprops.engine.layout.in_air import T_MAX, T_MIN, W_MAX
from stdprops.engine.numerics.bracket import MAX_STEPS, narrow, open_bracket

# So much more water than saturation or the range allows is rounding.
SLACK = 1e-9
W_SLACK = 1e-12
# Two lines may cross twice, so they are compared at so many temperatures. They touch within this
# distance in kelvin.
SAMPLES, SAMPLE_ROWS, TOUCH = 24, 4, 1e-9


class Given(NamedTuple):
    quantity: int
    is_per_humid_air: bool
    value: float


@inlined
def failed(status: int) -> Air:
    return Air(status, math.nan, math.nan, 0.0)


@inlined
def _is_water(given: Given) -> bool:
    return in_air.HUMIDITY_RATIO <= given.quantity <= in_air.DEW_POINT


@inlined
def _is_valid(given: Given) -> bool:
    if given.quantity in (in_air.TEMPERATURE, in_air.DEW_POINT, in_air.WET_BULB):
        return T_MIN <= given.value <= T_MAX
    if given.quantity == in_air.RELATIVE_HUMIDITY:
        return 0.0 <= given.value <= 1.0
    return (0.0 if _is_water(given) else -1e100) <= given.value < 1e100


@kernel
def _line(at: Setting, given: Given) -> Line:
    if given.quantity == in_air.WET_BULB:
        return searches.wet_bulb_line(at, given.value)
    return Line(given.quantity, given.value if given.is_per_humid_air else 0.0, given.value)


@inlined
def _water(at: Setting, given: Given) -> float:
    if given.quantity == in_air.HUMIDITY_RATIO:
        return given.value
    if given.quantity == in_air.DEW_POINT:
        return ratio_of(saturated_at(at, given.value))
    return ratio_of(given.value / (at.p if given.quantity == in_air.VAPOUR_PRESSURE else 1.0))


@inlined
def _is_foggy(at: Setting, T: float, W: float) -> bool:
    vapour = vapour_in(at, read(at.tables, in_air.VIRIALS, T), T, W)
    return vapour * (1.0 + SLACK) + W_SLACK < W


@kernel
def _gap(at: Setting, first: Line, second: Line, T: float) -> float:
    """How far the first line's state at T lies off the second, in kelvin."""
    W = min(max(water_on(at, first, T), 0.0), W_MAX)
    here = mismatch(at, second, T, W)
    return here * 1e-3 / (mismatch(at, second, T + 1e-3, W) - here)


@kernel
def _dips_through(at: Setting, first: Line, second: Line, low: float, high: float) -> bool:
    """Whether the gap, of one sign at both ends, reaches zero between them."""
    sign = math.copysign(1.0, _gap(at, first, second, low))
    for _ in range(SAMPLES * 2):
        left, right = (2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0
        at_left, at_right = (
            sign * _gap(at, first, second, left),
            sign * _gap(at, first, second, right),
        )
        if min(at_left, at_right) < TOUCH:
            return True
        low, high = (low, right) if at_left < at_right else (left, high)
    return False


@kernel
def _crossing(at: Setting, first: Line, second: Line) -> Air:
    """Of two lines of different quantities, between saturated and dry air."""
    at = Setting(at.tables, at.p, False)
    wettest, dry = searches.at_relative_humidity(at, first, 1.0), temperature_on(at, first, 0.0)
    if wettest.status != codes.OK and wettest.status != codes.TOO_COLD:
        wettest = temperature_on(at, first, W_MAX)
    low, high, gaps = wettest.T, dry.T, scratch(SAMPLE_ROWS)
    for i in range(SAMPLES + 1):
        gaps[i] = _gap(at, first, second, low + (high - low) * (i / SAMPLES) ** 2)
        gaps[i] = 0.0 if abs(gaps[i]) < TOUCH else gaps[i]
    found, count, nearest = math.nan, 0, 0
    for i in range(SAMPLES + 1):
        T = low + (high - low) * (i / SAMPLES) ** 2
        nearest = i if abs(gaps[i]) < abs(gaps[nearest]) else nearest
        if gaps[i] == 0.0 and (i == 0 or gaps[i - 1] != 0.0):
            found, count = T, count + 1
        elif i and gaps[i - 1] * gaps[i] < 0.0:
            before = low + (high - low) * ((i - 1) / SAMPLES) ** 2
            bracket = open_bracket(before, gaps[i - 1], T, gaps[i])
            for _ in range(MAX_STEPS):
                bracket = narrow(bracket, _gap(at, first, second, bracket.trial), 1e-11)
                if bracket.closed:
                    break
            found, count = bracket.newest, count + 1
    if count == 0:
        start = low + (high - low) * (max(nearest - 1, 0) / SAMPLES) ** 2
        end = low + (high - low) * (min(nearest + 1, SAMPLES) / SAMPLES) ** 2
        count = 2 * _dips_through(at, first, second, start, end)
    if count != 1:
        return failed(codes.AMBIGUOUS if count else codes.NO_SOLUTION)
    return Air(codes.OK, found, water_on(at, first, found), 0.0)


@outlined
def _searched(at: Setting, first: Given, second: Given) -> Air:
    if _is_water(first) and second.quantity == in_air.RELATIVE_HUMIDITY:
        W = _water(at, first)
        if W == 0.0 or second.value == 0.0:
            return failed(codes.AMBIGUOUS if second.value == W else codes.NO_SOLUTION)
        found = searches.dew_point(at, fraction_of(W) / second.value)
        return Air(found.status, found.T, W, 0.0)
    line = _line(at, second)
    if not line.K < math.inf:
        return failed(codes.NO_SATURATION)
    if first.quantity == in_air.TEMPERATURE:
        W = water_on(at, line, first.value)
        if at.condenses and _is_foggy(at, first.value, W):
            W = searches.fog_on(at, line, first.value)
        return Air(codes.OK, first.value, W, 0.0)
    if first.quantity == in_air.RELATIVE_HUMIDITY:
        return searches.at_relative_humidity(at, line, first.value)
    if _is_water(first):
        W = _water(at, first)
    else:
        other = _line(at, first)
        if not other.K < math.inf:
            return failed(codes.NO_SATURATION)
        if other.quantity != line.quantity:
            return _crossing(at, other, line)
        W = (other.K - line.K) / (line.c - other.c)
        W = 0.0 if -SLACK < W < 0.0 else W
    is_in_range = 0.0 <= W <= W_MAX * (1.0 + SLACK)
    return temperature_on(at, line, W) if is_in_range else failed(codes.NO_SOLUTION)


@inlined
def flash(at: Setting, first: Given, second: Given) -> Air:
    """Vapour beyond saturation has the status EXTRAPOLATED."""
    if not (_is_valid(first) and _is_valid(second) and in_air.P_MIN <= at.p <= in_air.P_MAX):
        is_nan = math.isnan(first.value) or math.isnan(second.value) or math.isnan(at.p)
        return failed(codes.NAN_INPUT if is_nan else codes.INVALID_INPUT)
    if first.quantity == in_air.TEMPERATURE and second.quantity == in_air.RELATIVE_HUMIDITY:
        W = ratio_of(second.value * saturated_at(at, first.value))
        return Air(codes.OK, first.value, W, 0.0) if W <= W_MAX else failed(codes.NO_SOLUTION)
    if first.quantity == in_air.TEMPERATURE and _is_water(second):
        air = Air(codes.OK, first.value, _water(at, second), 0.0)
    else:
        air = _searched(at, first, second)
    if air.status != codes.OK or not 0.0 <= air.W <= W_MAX * (1.0 + SLACK):
        return failed(codes.NO_SOLUTION if air.status == codes.OK else air.status)
    if not at.condenses and _is_foggy(at, air.T, air.W):
        return Air(codes.EXTRAPOLATED, air.T, air.W, 0.0)
    return air
