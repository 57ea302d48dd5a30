"""The properties of a homogeneous fluid at one temperature and density."""

import math
from typing import NamedTuple

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined, kernel, section
from stdprops.engine.eos.ideal import Ideal, ideal
from stdprops.engine.eos.residual import Residual, residual
from stdprops.engine.layout import in_fluid


class Point(NamedTuple):
    T: float
    rho: float
    R: float
    p: float
    h: float
    s: float
    cv: float
    # Kept so that small departures from the ideal gas are never found by subtraction.
    phi: Residual


class Isotherm(NamedTuple):
    """What all points of one temperature share."""

    T: float
    tau: float
    log_tau: float
    ideal: Ideal


class Slopes(NamedTuple):
    """A quantity, and its derivatives by ln T and by ln rho."""

    value: float
    by_T: float
    by_rho: float


@inlined
def assemble(R: float, T: float, rho: float, log_rho: float, gas: Ideal, phi: Residual) -> Point:
    energy = gas.energy + phi.t
    Z = 1.0 + phi.d
    s = R * (energy - gas.value - log_rho - phi.value)
    cv = R * (gas.cv + phi.t - phi.tt)
    return Point(T, rho, R, rho * R * T * Z, R * T * (energy + Z), s, cv, phi)


@inlined
def isotherm_at(fluid: Pointer, T: float, caloric: bool) -> Isotherm:
    """Unless `caloric`, its points have a pressure but NaN for h, s and cv."""
    tau = fluid[in_fluid.T_REDUCING] / T
    log_tau = math.log(tau)
    gas = Ideal(math.nan, math.nan, math.nan)
    if caloric:
        gas = ideal(
            section(fluid, in_fluid.IDEAL_PART), T, fluid[in_fluid.LOG_T_REDUCING] - log_tau
        )
    return Isotherm(T, tau, log_tau, gas)


@inlined
def point_on(fluid: Pointer, line: Isotherm, rho: float) -> Point:
    delta = rho * fluid[in_fluid.V_REDUCING]
    log_delta = math.log(delta)
    phi = residual(section(fluid, in_fluid.RESIDUAL_PART), line.tau, delta, line.log_tau, log_delta)
    log_rho = log_delta - fluid[in_fluid.LOG_V_REDUCING]
    return assemble(fluid[in_fluid.GAS_CONSTANT], line.T, rho, log_rho, line.ideal, phi)


@kernel
def point_at(fluid: Pointer, T: float, rho: float) -> Point:
    return point_on(fluid, isotherm_at(fluid, T, True), rho)


@inlined
def stiffness(point: Point) -> float:
    """(dp/drho) at constant T, over RT."""
    return 1.0 + point.phi.d + point.phi.dd


@inlined
def is_stable(point: Point) -> bool:
    # The slack admits the critical point, which the tables place to about 1e-9 of its temperature.
    return stiffness(point) > -1e-7 and not point.cv <= 0.0


@inlined
def slopes(point: Point, kind: int) -> Slopes:
    """For T, p, rho, s, h or u."""
    T, rho, R, phi = point.T, point.rho, point.R, point.phi
    thermal = R * (1.0 + phi.d - phi.td)  # (dp/dT) at constant rho, over rho
    if kind == codes.PRESSURE:
        return Slopes(point.p, rho * T * thermal, rho * R * T * stiffness(point))
    if kind == codes.ENTHALPY:
        return Slopes(point.h, T * (point.cv + thermal), R * T * (phi.dd + phi.td))
    if kind == codes.ENTROPY:
        return Slopes(point.s, point.cv, -thermal)
    if kind == codes.ENERGY:
        return Slopes(point.h - R * T * (1.0 + phi.d), T * point.cv, R * T * phi.td)
    if kind == codes.DENSITY:
        return Slopes(rho, 0.0, rho)
    return Slopes(T, T, 0.0)
