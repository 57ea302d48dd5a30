"""The start of Newton's method inside a blend's envelope, so close that one step mostly ends it.

ln K_i, T and ln rho' are interpolated in Q between the bubble and the dew point of one log density
ratio, with the fitted curvature of `in_curvature`. Then x_i = z_i / (1 - Q + Q K_i).
"""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch, section
from stdprops.engine.layout import LANES, in_curvature, in_fluid, in_mixture
from stdprops.engine.layout.in_split import LOG_T
from stdprops.engine.layout.in_table import COEFFICIENTS
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import (
    Lanes,
    filled,
    lane,
    row,
    set_row,
    total,
    where_positive,
    with_lane,
)
from stdprops.engine.phases.saturation import edges_at_temperature, look_up, piece_of, polynomial
from stdprops.engine.phases.state import Pair, State

# Above this log density ratio the edges at the state's temperature give a good enough guess.
CLEAR_LOG_RHO_RATIO = 0.4
# The secant method's first stride, and its last. The error after that is below 1e-8.
FIRST_STRIDE, LAST_STRIDE = 1e-3, 1e-5
MOST_STRIDES = 5
_T, _LOG_P, _LOG_LIQUID, _H, _S = range(5)
_OF_LINE, _OF_LOG_K = range(2)
_PIECE_ROWS = COEFFICIENTS + 1


@kernel
def _curvature(
    fluid: Pointer, which: int, log_rho_ratio: float, quality: float, piece: Pointer
) -> None:
    """`piece` receives that of one quality, as a polynomial in the log density ratio."""
    header = section(fluid, in_fluid.CURVATURE)
    size, square = int(header[in_curvature.TABLE_SIZE]), log_rho_ratio * log_rho_ratio
    lowest = piece_of(advance(header, LANES + which * size), square, square)
    light, heavy = header[in_curvature.LIGHTEST], header[in_curvature.HEAVIEST]
    w = math.log((1.0 + light * quality) / (1.0 + heavy * quality)) * header[in_curvature.SCALE]
    set_row(piece, 0, row(lowest, 0))
    weight = w * (1.0 - w)
    for index in range(1, _PIECE_ROWS):
        set_row(piece, index, weight * row(lowest, index))
    for power in range(1, int(header[in_curvature.POWERS])):
        weight *= 2.0 * w - 1.0
        for index in range(1, _PIECE_ROWS):
            term = weight * row(advance(lowest, 2 * power * size), index)
            set_row(piece, index, row(piece, index) + term)


@inlined
def _value(piece: Pointer, log_rho_ratio: float) -> Lanes:
    return polynomial(advance(piece, LANES), (log_rho_ratio - piece[1]) * piece[2])


@inlined
def _between(fluid: Pointer, bubble: int, dew: int, log_rho_ratio: float, quality: float) -> Lanes:
    low = look_up(section(fluid, bubble), log_rho_ratio)
    values: Lanes = low + quality * (look_up(section(fluid, dew), log_rho_ratio) - low)
    return values


@inlined
def _line(fluid: Pointer, log_rho_ratio: float, quality: float) -> Lanes:
    return _between(fluid, in_fluid.BUBBLE_LINE, in_fluid.DEW_LINE, log_rho_ratio, quality)


@kernel
def _write_split(
    fluid: Pointer, log_rho_ratio: float, quality: float, line: Lanes, split: Pointer
) -> None:
    log_K = _between(fluid, in_fluid.BUBBLE_LOG_K, in_fluid.DEW_LOG_K, log_rho_ratio, quality)
    if 0.0 < quality < 1.0:
        piece = scratch(_PIECE_ROWS)
        _curvature(fluid, _OF_LOG_K, log_rho_ratio, quality, piece)
        log_K += _value(piece, log_rho_ratio)
    log_liquid = lane(line, _LOG_LIQUID) + quality * log_rho_ratio
    overall = row(section(fluid, in_fluid.MIXTURE), in_mixture.FRACTIONS)
    ratios = exp_lanes(log_K)
    x = overall / (1.0 - quality + quality * ratios)
    log_x = log_lanes(where_positive(overall, x / total(x), filled(1.0)))
    log_y = log_x + log_K - math.log(total(x * ratios) / total(x))
    set_row(split, 0, with_lane(log_x + log_liquid, LOG_T, math.log(lane(line, _T))))
    set_row(split, 1, with_lane(log_y + (log_liquid - log_rho_ratio), LOG_T, quality))


@kernel
def guess_split(fluid: Pointer, log_rho_ratio: float, quality: float, split: Pointer) -> None:
    """It is exact at a bubble and at a dew point."""
    line = _line(fluid, log_rho_ratio, quality)
    if 0.0 < quality < 1.0:
        piece = scratch(_PIECE_ROWS)
        _curvature(fluid, _OF_LINE, log_rho_ratio, quality, piece)
        line += _value(piece, log_rho_ratio)
    _write_split(fluid, log_rho_ratio, quality, line, split)


@kernel
def _along_quality(
    fluid: Pointer, index: int, target: float, quality: float, start: float
) -> tuple[float, Lanes]:
    """Where one lane of a line of constant quality meets `target`, and the line there."""
    piece = scratch(_PIECE_ROWS)
    _curvature(fluid, _OF_LINE, start, quality, piece)
    here, stride = start, FIRST_STRIDE
    line = _line(fluid, here, quality) + _value(piece, here)
    for _ in range(MOST_STRIDES):
        here += stride
        before, line = line, _line(fluid, here, quality) + _value(piece, here)
        share = (target - lane(line, index)) / lane(line - before, index)
        stride *= share
        if not abs(stride) > LAST_STRIDE:
            return here + stride, line + share * (line - before)
    return here, line


@kernel
def start_in_glide(fluid: Pointer, pair: Pair, rough: State, split: Pointer) -> float:
    """From the lever rule's answer, the log density ratio. If that is clear, `split` too."""
    dense, light = edges_at_temperature(fluid, rough.T)
    quality = rough.quality
    p = dense.p + quality * (light.p - dense.p)
    log_rho_ratio = math.log(dense.rho * light.p / (light.rho * p))
    if not log_rho_ratio > CLEAR_LOG_RHO_RATIO:
        return log_rho_ratio
    index, target = _T, rough.T
    if pair.first_kind == codes.PRESSURE:
        index, target = _LOG_P, math.log(pair.first)
    log_rho_ratio, line = _along_quality(fluid, index, target, quality, log_rho_ratio)
    is_caloric = index == _LOG_P and pair.second_kind in (codes.ENTHALPY, codes.ENTROPY)
    # Along an isobar, h and s are nearly linear in the quality.
    given, slope = (_H, light.h - dense.h)
    if pair.second_kind == codes.ENTROPY:
        given, slope = _S, light.s - dense.s
    for _ in range(MOST_STRIDES if is_caloric else 0):
        before = lane(line, given)
        stride = min(max((pair.second - before) / slope, -quality), 1.0 - quality)
        if not abs(stride) > LAST_STRIDE * FIRST_STRIDE:
            break
        quality += stride
        log_rho_ratio, line = _along_quality(fluid, index, target, quality, log_rho_ratio)
        slope = (lane(line, given) - before) / stride
    _write_split(fluid, log_rho_ratio, quality, line, split)
    return log_rho_ratio
