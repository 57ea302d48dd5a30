"""Partial derivatives of a homogeneous fluid's properties, from those by ln T and ln rho."""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, outlined
from stdprops.engine.eos.point import Point, Slopes, slopes, stiffness
from stdprops.engine.eos.third import ideal_cv_slope, residual_third


class _Responses(NamedTuple):
    """The three quantities from which all first derivatives are made."""

    cv: Slopes
    thermal: Slopes  # (dp/dT) at constant rho, over rho
    stiff: Slopes  # (dp/drho) at constant T, over T


class _Curvatures(NamedTuple):
    TT: float
    T_rho: float
    rho_rho: float


@outlined
def slopes_of(point: Point, kind: int, entropy_offset: float) -> Slopes:
    """As `slopes`, and for the two free energies, whose values it does not give."""
    if not codes.is_free_energy(kind):
        return slopes(point, kind)
    energy = slopes(point, codes.ENTHALPY if kind == codes.GIBBS else codes.ENERGY)
    s = slopes(point, codes.ENTROPY)
    by_T = energy.by_T - point.T * (s.value + entropy_offset + s.by_T)
    return Slopes(math.nan, by_T, energy.by_rho - point.T * s.by_rho)


@inlined
def _cross(first: Slopes, second: Slopes) -> float:
    return first.by_T * second.by_rho - first.by_rho * second.by_T


@inlined
def ratio(of: Slopes, by: Slopes, held: Slopes) -> float:
    """The derivative of one quantity by another, with a third held."""
    return _cross(of, held) / _cross(by, held)


@outlined
def _curvatures(point: Point, responses: _Responses, kind: int, offset: float) -> _Curvatures:
    T, rho, (cv, thermal, stiff) = point.T, point.rho, responses
    if kind == codes.TEMPERATURE:
        return _Curvatures(T, 0.0, 0.0)
    if kind == codes.DENSITY:
        return _Curvatures(0.0, 0.0, rho)
    if kind == codes.ENTROPY:
        return _Curvatures(cv.by_T, cv.by_rho, -thermal.by_rho)
    if kind == codes.PRESSURE:
        return _Curvatures(
            rho * T * (thermal.value + thermal.by_T),
            rho * T * (thermal.value + thermal.by_rho),
            rho * T * (stiff.value + stiff.by_rho),
        )
    # Over T: those of u, and then what pv and -Ts add.
    TT, T_rho, rho_rho = cv.value + cv.by_T, cv.by_rho, point.R * point.phi.dd - thermal.by_rho
    if kind in (codes.ENTHALPY, codes.GIBBS):
        TT, T_rho = TT + thermal.value + thermal.by_T, T_rho + thermal.by_rho
        rho_rho = stiff.by_rho - thermal.by_rho
    if codes.is_free_energy(kind):
        TT -= point.s + offset + 2.0 * cv.value + cv.by_T
        T_rho, rho_rho = T_rho + thermal.value - cv.by_rho, rho_rho + thermal.by_rho
    return _Curvatures(T * TT, T * T_rho, T * rho_rho)


@outlined
def _gradient(point: Point, responses: _Responses, kind: int, offset: float) -> Slopes:
    """As `slopes_of`, and for cv, cp and the speed of sound."""
    if not codes.needs_one_phase(kind):
        return slopes_of(point, kind, offset)
    cv, thermal, stiff = responses
    if kind == codes.CV:
        return cv
    # cp = cv + thermal^2/stiff, and M w^2/T = stiff + thermal^2/cv.
    base, divisor = (cv, stiff) if kind == codes.CP else (stiff, cv)
    share = thermal.value / divisor.value
    value = base.value + share * thermal.value
    by_T = base.by_T + share * (2.0 * thermal.by_T - share * divisor.by_T)
    by_rho = base.by_rho + share * (2.0 * thermal.by_rho - share * divisor.by_rho)
    if kind == codes.CP:
        return Slopes(value, by_T, by_rho)
    speed = math.sqrt(point.T * value)
    return Slopes(speed, 0.5 * speed * (1.0 + by_T / value), 0.5 * speed * by_rho / value)


@kernel
def _cross_slopes(f: Slopes, ff: _Curvatures, g: Slopes, gg: _Curvatures) -> Slopes:
    return Slopes(
        _cross(f, g),
        ff.TT * g.by_rho + f.by_T * gg.T_rho - ff.T_rho * g.by_T - f.by_rho * gg.TT,
        ff.T_rho * g.by_rho + f.by_T * gg.rho_rho - ff.rho_rho * g.by_T - f.by_rho * gg.T_rho,
    )


@outlined
def third_order_property(
    fluid: Pointer, point: Point, code: int, arguments: Pointer, offset: float
) -> float:
    """An output that needs third derivatives. `offset` is the reference state's, of the entropy."""
    third, R, phi = residual_third(fluid, point.T, point.rho), point.R, point.phi
    if code == codes.THIRD_RESIDUAL:
        return third[int(arguments[0])]
    cv_by_T, cv_by_rho = ideal_cv_slope(fluid, point.T) - phi.tt + third.ttt, phi.td - third.ttd
    responses = _Responses(
        Slopes(point.cv, R * cv_by_T, R * cv_by_rho),
        Slopes(R * (1.0 + phi.d - phi.td), -R * cv_by_rho, R * (phi.dd - third.tdd)),
        Slopes(R * stiffness(point), -R * (phi.td + third.tdd), R * (phi.dd + third.ddd)),
    )
    if code == codes.PHASE_IDENTIFICATION:
        # Venkatarathnam and Oellrich, Fluid Phase Equilib. 301 (2011) 225.
        _, thermal, stiff = responses
        return 1.0 - thermal.by_rho / thermal.value + stiff.by_rho / stiff.value
    kinds = int(arguments[0]), int(arguments[1]), int(arguments[2])
    of = _gradient(point, responses, kinds[0], offset)
    by = _gradient(point, responses, kinds[1], offset)
    held = _gradient(point, responses, kinds[2], offset)
    first = ratio(of, by, held)
    if code == codes.FUNDAMENTAL_DERIVATIVE:
        return 1.0 + point.rho * first / of.value
    if code == codes.RESPONSE_DERIVATIVE:
        return first
    bent = _curvatures(point, responses, kinds[2], offset)
    above = _cross_slopes(of, _curvatures(point, responses, kinds[0], offset), held, bent)
    below = _cross_slopes(by, _curvatures(point, responses, kinds[1], offset), held, bent)
    change = Slopes(first, above.by_T - first * below.by_T, above.by_rho - first * below.by_rho)
    by = _gradient(point, responses, int(arguments[3]), offset)
    return ratio(change, by, _gradient(point, responses, int(arguments[4]), offset)) / below.value
