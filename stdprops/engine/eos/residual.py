"""The residual Helmholtz energy and its derivatives, eight terms at a time."""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, outlined, scratch
from stdprops.engine.layout import LANES, in_residual
from stdprops.engine.layout.in_residual import (
    CRITICAL_ROWS,
    EXPONENTIAL_ROWS,
    GAUSSIAN_ROWS,
    GENERAL_ROWS,
)
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import Lanes, filled, row, set_row, total

# The critical terms have finite limits at delta = 1, which this distance reaches to rounding.
NEAREST_TO_CRITICAL = 1e-15
# exp(-60), times any derivative's factor, is far below the rounding of the other terms.
FADED = 60.0
TERM_ROWS = 2 * in_residual.MOST_FAST_BLOCKS


class Residual(NamedTuple):
    """phi_r, and its derivatives by ln tau (t) and by ln delta (d)."""

    value: float
    t: float
    d: float
    tt: float
    td: float
    dd: float


class _Sums(NamedTuple):
    value: Lanes
    t: Lanes
    d: Lanes
    tt: Lanes
    td: Lanes
    dd: Lanes


@inlined
def _add(sums: _Sums, term: Lanes, t: Lanes, d: Lanes, tt: Lanes, td: Lanes, dd: Lanes) -> _Sums:
    """Add terms of the form exp(E), given the derivatives of E."""
    by_t = term * t
    by_d = term * d
    return _Sums(
        sums.value + term,
        sums.t + by_t,
        sums.d + by_d,
        sums.tt + term * (t * t + tt),
        sums.td + term * (t * d + td),
        sums.dd + term * (d * d + dd),
    )


@inlined
def _add_general(
    sums: _Sums, block: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> _Sums:
    """ISO 17584 Equation (2), with fractional exponents and Gaussian bells."""
    t, d, l, m = row(block, 1), row(block, 2), row(block, 4), row(block, 6)
    decay_d = row(block, 3) * exp_lanes(l * log_delta)
    decay_t = row(block, 5) * exp_lanes(m * log_tau)
    width_d, off_d = row(block, 7), delta - row(block, 8)
    width_t, off_t = row(block, 9), tau - row(block, 10)
    bells = width_d * off_d * off_d + width_t * off_t * off_t
    return _add(
        sums,
        row(block, 0) * exp_lanes(t * log_tau + d * log_delta - bells - decay_d - decay_t),
        t - m * decay_t - 2.0 * tau * width_t * off_t,
        d - l * decay_d - 2.0 * delta * width_d * off_d,
        -2.0 * tau * width_t * (off_t + tau) - m * m * decay_t,
        filled(0.0),
        -2.0 * delta * width_d * (off_d + delta) - l * l * decay_d,
    )


@inlined
def _add_critical(sums: _Sums, block: Pointer, tau: float, delta: float) -> _Sums:
    """ISO 17584 Equations (9) to (12)."""
    a, b, power = row(block, 1), row(block, 2), row(block, 3)
    width_d, width_t = row(block, 6), row(block, 7)
    off_t = tau - 1.0
    off_d = delta - 1.0 if delta != 1.0 else NEAREST_TO_CRITICAL
    log_square = math.log(off_d * off_d)
    bend = row(block, 4) * exp_lanes(power * log_square)
    wall = row(block, 5) * exp_lanes(a * log_square)
    theta = bend - off_t
    distance = theta * theta + wall
    # Derivatives of theta by delta, and of the distance function over the function itself.
    per_off = 2.0 / off_d
    theta_d = per_off * power * bend
    theta_dd = per_off * theta_d * (power - 0.5)
    wall_d = per_off * a * wall
    inverse = 1.0 / distance
    by_t = -2.0 * theta * inverse
    by_d = (2.0 * theta * theta_d + wall_d) * inverse
    by_dd = (2.0 * (theta_d * theta_d + theta * theta_dd) + per_off * wall_d * (a - 0.5)) * inverse
    bells = width_d * (off_d * off_d) + width_t * (off_t * off_t)
    slope_t = tau * (b * by_t - 2.0 * off_t * width_t)
    slope_d = delta * (b * by_d - 2.0 * off_d * width_d)
    return _add(
        sums,
        delta * row(block, 0) * exp_lanes(b * log_lanes(distance) - bells),
        slope_t,
        1.0 + slope_d,
        slope_t + tau * tau * (b * (2.0 * inverse - by_t * by_t) - 2.0 * width_t),
        tau * delta * b * (-2.0 * theta_d * inverse - by_t * by_d),
        slope_d + delta * delta * (b * (by_dd - by_d * by_d) - 2.0 * width_d),
    )


@inlined
def _totals(sums: _Sums) -> Residual:
    return Residual(
        total(sums.value),
        total(sums.t),
        total(sums.d),
        total(sums.tt),
        total(sums.td),
        total(sums.dd),
    )


@inlined
def _add_associating(
    sums: _Sums, block: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> _Sums:
    """Gao et al., J. Phys. Chem. Ref. Data 52 (2023) 013102, Equation (9)."""
    t, d, eta, beta = row(block, 1), row(block, 2), row(block, 3), row(block, 4)
    off_t, off_d = tau - row(block, 5), delta - row(block, 6)
    peak = 1.0 / (beta * off_t * off_t + row(block, 7))
    widening = 2.0 * tau * beta * off_t
    return _add(
        sums,
        row(block, 0) * exp_lanes(t * log_tau + d * log_delta - eta * off_d * off_d + peak),
        t - peak * peak * widening,
        d - 2.0 * delta * eta * off_d,
        peak * peak * (2.0 * peak * widening * widening - 2.0 * tau * beta * (off_t + tau)),
        filled(0.0),
        -2.0 * delta * eta * (off_d + delta),
    )


@outlined
def _rarer_terms(
    part: Pointer, block: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> Residual:
    zero = filled(0.0)
    sums = _Sums(zero, zero, zero, zero, zero, zero)
    for _ in range(int(part[in_residual.GENERAL_BLOCKS])):
        sums = _add_general(sums, block, tau, delta, log_tau, log_delta)
        block = advance(block, GENERAL_ROWS * LANES)
    for _ in range(int(part[in_residual.CRITICAL_BLOCKS])):
        sums = _add_critical(sums, block, tau, delta)
        block = advance(block, CRITICAL_ROWS * LANES)
    for _ in range(int(part[in_residual.ASSOCIATING_BLOCKS])):
        sums = _add_associating(sums, block, tau, delta, log_tau, log_delta)
        block = advance(block, in_residual.ASSOCIATING_ROWS * LANES)
    return _totals(sums)


@inlined
def whole_decay(block: Pointer, delta: float) -> Lanes:
    """alpha delta^l for a whole l, built from the three bits of l."""
    delta2 = delta * delta
    decay: Lanes = (
        (row(block, 4) + row(block, 5) * delta)
        * (row(block, 6) + row(block, 7) * delta2)
        * (row(block, 8) + row(block, 9) * (delta2 * delta2))
    )
    return decay


@inlined
def _exponent(block: Pointer, log_tau: float, log_delta: float, decay: Lanes) -> Lanes:
    """Of the terms of ISO 17584 Equations (2) and (21). `decay` is the rest of it."""
    exponent: Lanes = row(block, 1) * log_tau - decay + row(block, 2) * log_delta
    return exponent


@inlined
def _add_exponential(sums: _Sums, block: Pointer, term: Lanes, decay: Lanes) -> _Sums:
    t, d, l = row(block, 1), row(block, 2), row(block, 3)
    # Adding -0.0 changes nothing, so the compiler drops it.
    return _add(sums, term, t, d - l * decay, filled(-0.0), filled(-0.0), -1.0 * l * l * decay)


@inlined
def _bells(block: Pointer, tau: float, delta: float) -> Lanes:
    off_d, off_t = delta - row(block, 11), tau - row(block, 13)
    bells: Lanes = row(block, 10) * off_d * off_d + row(block, 12) * off_t * off_t
    return bells


@inlined
def _add_gaussian(
    sums: _Sums, block: Pointer, term: Lanes, decay: Lanes, tau: float, delta: float
) -> _Sums:
    t, d, l = row(block, 1), row(block, 2), row(block, 3)
    width_d, off_d = -2.0 * delta * row(block, 10), delta - row(block, 11)
    width_t, off_t = -2.0 * tau * row(block, 12), tau - row(block, 13)
    return _add(
        sums,
        term,
        t + width_t * off_t,
        d - l * decay + width_d * off_d,
        width_t * (off_t + tau),
        filled(-0.0),
        width_d * (off_d + delta) - l * l * decay,
    )


@inlined
def _exponential_and_gaussian(
    part: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> Residual:
    """Exponents, terms and sums each have their loops, whose short turns the processor overlaps.

    One loop for all would also overflow AVX2's registers.
    """
    zero, terms = filled(0.0), scratch(TERM_ROWS)
    sums, blocks = _Sums(zero, zero, zero, zero, zero, zero), advance(part, LANES)
    powers, bells = (
        int(part[in_residual.EXPONENTIAL_BLOCKS]),
        int(part[in_residual.GAUSSIAN_BLOCKS]),
    )
    for i in range(powers):
        block = advance(blocks, i * EXPONENTIAL_ROWS * LANES)
        decay = whole_decay(block, delta)
        set_row(terms, 2 * i, decay)
        set_row(terms, 2 * i + 1, _exponent(block, log_tau, log_delta, decay))
    bell_blocks = advance(blocks, powers * EXPONENTIAL_ROWS * LANES)
    bell_rows = advance(terms, 2 * powers * LANES)
    for i in range(bells):
        block = advance(bell_blocks, i * GAUSSIAN_ROWS * LANES)
        decay = whole_decay(block, delta)
        set_row(bell_rows, 2 * i, decay)
        decay += _bells(block, tau, delta)
        set_row(bell_rows, 2 * i + 1, _exponent(block, log_tau, log_delta, decay))
    block = blocks
    for i in range(powers + bells):
        set_row(terms, 2 * i + 1, row(block, 0) * exp_lanes(row(terms, 2 * i + 1)))
        block = advance(block, (EXPONENTIAL_ROWS if i < powers else GAUSSIAN_ROWS) * LANES)
    for i in range(powers):
        block = advance(blocks, i * EXPONENTIAL_ROWS * LANES)
        sums = _add_exponential(sums, block, row(terms, 2 * i + 1), row(terms, 2 * i))
    for i in range(bells):
        block = advance(bell_blocks, i * GAUSSIAN_ROWS * LANES)
        sums = _add_gaussian(
            sums, block, row(bell_rows, 2 * i + 1), row(bell_rows, 2 * i), tau, delta
        )
    return _totals(sums)


@inlined
def _residual(
    part: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> Residual:
    off_t, off_d = tau - 1.0, delta - 1.0
    if part[in_residual.RARER_BLOCKS] == 0.0 or (
        part[in_residual.FADE_T] * off_t * off_t + part[in_residual.FADE_D] * off_d * off_d > FADED
    ):
        return _exponential_and_gaussian(part, tau, delta, log_tau, log_delta)
    # These come first, so that the other terms overlap their long chain.
    rows = (
        1
        + part[in_residual.EXPONENTIAL_BLOCKS] * EXPONENTIAL_ROWS
        + part[in_residual.GAUSSIAN_BLOCKS] * GAUSSIAN_ROWS
    )
    more = _rarer_terms(part, advance(part, int(rows) * LANES), tau, delta, log_tau, log_delta)
    phi = _exponential_and_gaussian(part, tau, delta, log_tau, log_delta)
    return Residual(
        phi.value + more.value,
        phi.t + more.t,
        phi.d + more.d,
        phi.tt + more.tt,
        phi.td + more.td,
        phi.dd + more.dd,
    )


@kernel
def residual(part: Pointer, tau: float, delta: float, log_tau: float, log_delta: float) -> Residual:
    """The sum of all terms of one residual part."""
    return _residual(part, tau, delta, log_tau, log_delta)


@kernel
def residual_by_density(
    part: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> tuple[float, float]:
    """`d` and `dd`, which give the pressure and its slope. The compiler drops the other sums."""
    phi = _residual(part, tau, delta, log_tau, log_delta)
    return phi.d, phi.dd


@kernel
def residual_entropy(
    part: Pointer, tau: float, delta: float, log_tau: float, log_delta: float
) -> float:
    """-s_r/R."""
    phi = _residual(part, tau, delta, log_tau, log_delta)
    return phi.value - phi.t
