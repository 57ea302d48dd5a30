"""Third derivatives of the Helmholtz energy at a fixed composition. No flash needs them."""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, advance, kernel, outlined, scratch, section
from stdprops.engine.eos.residual import NEAREST_TO_CRITICAL, whole_decay
from stdprops.engine.layout import LANES, in_fluid, in_ideal, in_residual
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import Lanes, filled, row, set_row, total


class Third(NamedTuple):
    """Of phi_r, by ln tau (t) and by ln delta (d)."""

    ttt: float
    ttd: float
    tdd: float
    ddd: float


class _Curve(NamedTuple):
    """A function of tau or of delta, and its derivatives by the logarithm of that."""

    value: Lanes
    first: Lanes
    second: Lanes
    third: Lanes


@kernel
def _exponent(
    x: float, power: Lanes, decay: Lanes, l: Lanes, width: Lanes, centre: Lanes
) -> _Curve:
    """power ln x - decay - width (x - centre)^2, where `decay` goes as x^l."""
    off, bell, once = x - centre, -2.0 * x * width, l * decay
    return _Curve(
        power * math.log(x) - decay - width * off * off,
        power - once + bell * off,
        bell * (off + x) - l * once,
        bell * (off + 3.0 * x) - l * l * once,
    )


@outlined
def _add(sums: Pointer, N: Lanes, t: _Curve, d: _Curve, td: Lanes, ttd: Lanes, tdd: Lanes) -> None:
    """Add terms N exp(E), given the derivatives of E."""
    term = N * exp_lanes(t.value + d.value)
    tt, dd = t.first * t.first + t.second, d.first * d.first + d.second
    set_row(sums, 0, row(sums, 0) + term * (t.first * (tt + 2.0 * t.second) + t.third))
    set_row(sums, 1, row(sums, 1) + term * (d.first * tt + 2.0 * t.first * td + ttd))
    set_row(sums, 2, row(sums, 2) + term * (t.first * dd + 2.0 * d.first * td + tdd))
    set_row(sums, 3, row(sums, 3) + term * (d.first * (dd + 2.0 * d.second) + d.third))


@kernel
def _power_of_gap(factor: Lanes, n: Lanes, delta: float) -> _Curve:
    """factor |delta - 1|^n."""
    gap = delta - 1.0 if delta != 1.0 else NEAREST_TO_CRITICAL
    value, ratio = factor * exp_lanes(n * math.log(abs(gap))), delta / gap
    first = value * n * ratio
    second = first * (n - 1.0) * ratio
    return _Curve(value, first, first + second, first + second * (3.0 + (n - 2.0) * ratio))


@kernel
def _chained(own: _Curve, outer: _Curve, inner: _Curve) -> _Curve:
    """own + outer(inner), where `outer` has its derivatives by `inner`."""
    a, b = inner.first, inner.second
    return _Curve(
        own.value + outer.value,
        own.first + outer.first * a,
        own.second + outer.first * b + outer.second * a * a,
        own.third + outer.first * inner.third + a * (3.0 * outer.second * b + outer.third * a * a),
    )


@kernel
def _add_critical(sums: Pointer, block: Pointer, tau: float, delta: float) -> None:
    """ISO 17584 Equations (9) to (12)."""
    zero, one, b = filled(0.0), filled(1.0), row(block, 2)
    bend = _power_of_gap(row(block, 4), 2.0 * row(block, 3), delta)
    wall = _power_of_gap(row(block, 5), 2.0 * row(block, 1), delta)
    theta, falling = bend.value - (tau - 1.0), filled(-tau)
    square = _Curve(theta * theta, 2.0 * theta, filled(2.0), zero)
    # The distance function along each variable, and b times its logarithm.
    by_t = _chained(_Curve(zero, zero, zero, zero), square, _Curve(zero, falling, falling, falling))
    by_d = _chained(wall, square, bend)
    inverse = 1.0 / by_d.value
    first = b * inverse
    second = -1.0 * first * inverse
    log = _Curve(0.5 * b * log_lanes(by_d.value), first, second, -2.0 * second * inverse)
    t, d, td = by_t.first, by_d.first, -2.0 * tau * bend.first
    _add(
        sums,
        row(block, 0),
        _chained(_exponent(tau, zero, zero, zero, row(block, 7), one), log, by_t),
        _chained(_exponent(delta, one, zero, zero, row(block, 6), one), log, by_d),
        first * td + second * t * d,
        first * td + second * (by_t.second * d + 2.0 * t * td) + log.third * t * t * d,
        second * (by_d.second * t + 2.0 * d * td)
        + (log.third * t * d * d - 2.0 * tau * first * bend.second),
    )


@outlined
def residual_third(fluid: Pointer, T: float, rho: float) -> Third:
    part = section(fluid, in_fluid.RESIDUAL_PART)
    tau, delta = fluid[in_fluid.T_REDUCING] / T, rho * fluid[in_fluid.V_REDUCING]
    zero, sums, block = filled(0.0), scratch(4), advance(part, LANES)
    for field in range(4):
        set_row(sums, field, zero)
    for kind in range(in_residual.RARER_BLOCKS):
        for _ in range(int(part[kind])):
            if kind == in_residual.CRITICAL_BLOCKS:
                _add_critical(sums, block, tau, delta)
                block = advance(block, in_residual.CRITICAL_ROWS * LANES)
                continue
            l = m = decay_d = decay_t = width_d = centre_d = width_t = centre_t = zero
            if kind == in_residual.ASSOCIATING_BLOCKS:
                width_d, centre_d, rows = row(block, 3), row(block, 6), in_residual.ASSOCIATING_ROWS
            elif kind == in_residual.GENERAL_BLOCKS:
                l, m, rows = row(block, 4), row(block, 6), in_residual.GENERAL_ROWS
                decay_d = row(block, 3) * exp_lanes(l * math.log(delta))
                decay_t = row(block, 5) * exp_lanes(m * math.log(tau))
            else:
                l, decay_d = row(block, 3), whole_decay(block, delta)
                rows = (
                    in_residual.EXPONENTIAL_ROWS
                    if kind == in_residual.EXPONENTIAL_BLOCKS
                    else in_residual.GAUSSIAN_ROWS
                )
            if in_residual.GAUSSIAN_BLOCKS <= kind <= in_residual.GENERAL_BLOCKS:
                # Both kinds end in their two bells.
                width_d, centre_d = row(block, rows - 4), row(block, rows - 3)
                width_t, centre_t = row(block, rows - 2), row(block, rows - 1)
            t = _exponent(tau, row(block, 1), decay_t, m, width_t, centre_t)
            d = _exponent(delta, row(block, 2), decay_d, l, width_d, centre_d)
            if kind == in_residual.ASSOCIATING_BLOCKS:
                well = _exponent(tau, zero, zero, zero, -1.0 * row(block, 4), row(block, 5))
                peak = 1.0 / (well.value + row(block, 7))
                square = peak * peak
                inverse = _Curve(peak, -1.0 * square, 2.0 * square * peak, -6.0 * square * square)
                t = _chained(t, inverse, well)
            _add(sums, row(block, 0), t, d, zero, zero, zero)
            block = advance(block, rows * LANES)
    return Third(total(row(sums, 0)), total(row(sums, 1)), total(row(sums, 2)), total(row(sums, 3)))


@outlined
def ideal_cv_slope(fluid: Pointer, T: float) -> float:
    """The derivative of the ideal gas's cv/R by ln T."""
    part, slope = section(fluid, in_fluid.IDEAL_PART), filled(0.0)
    block = advance(part, LANES)
    for _ in range(int(part[in_ideal.POWER_BLOCKS])):
        t = row(block, 1)
        slope -= row(block, 0) * exp_lanes(t * math.log(T)) * t * t * (t + 1.0)
        block = advance(block, 2 * LANES)
    for _ in range(int(part[in_ideal.EINSTEIN_BLOCKS])):
        u = row(block, 1) / T
        boltzmann = row(block, 2) * exp_lanes(-1.0 * u)
        ratio = u / (1.0 - boltzmann)
        slope += row(block, 0) * boltzmann * ratio * ratio * (ratio * (1.0 + boltzmann) - 2.0)
        block = advance(block, 3 * LANES)
    result: float = total(slope) - part[in_ideal.LOG_OVER_T] / T
    return result
