"""A kilogram of dry air with its water. Beyond saturation that is fog, or else still vapour."""

import math
from typing import NamedTuple

from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.humid.gas import (
    enthalpy,
    entropy,
    gas_at,
    molar_mass,
    read,
    saturation_pressure,
)
from stdprops.engine.humid.saturation import condensed, saturated_fraction
from stdprops.engine.layout import in_air
from stdprops.engine.numerics.lanes import Lanes

# The first temperature at which the condensed phase is liquid.
T_MELTED = in_air.T_TRIPLE + 1e-12


class Air(NamedTuple):
    status: int
    T: float
    W: float
    """All the water, per kilogram of dry air."""
    melted: float
    """At the triple point, the share of the fog that is liquid."""


class Setting(NamedTuple):
    tables: Pointer
    p: float
    condenses: bool


@inlined
def fraction_of(W: float) -> float:
    return W / (in_air.MASS_RATIO + W)


@inlined
def ratio_of(w: float) -> float:
    return in_air.MASS_RATIO * w / (1.0 - w) if not w >= 1.0 else math.inf


@inlined
def vapour_in(at: Setting, virials: Lanes, T: float, W: float) -> float:
    """As much of the water as saturation allows."""
    if fraction_of(W) * at.p <= saturation_pressure(virials):
        return W
    return min(W, ratio_of(saturated_fraction(at.tables, virials, T, at.p)))


@inlined
def of_gas(at: Setting, virials: Lanes, quantity: int, T: float, W: float) -> float:
    """h, s, v or u."""
    gas = gas_at(virials, T, at.p, fraction_of(W))
    if quantity == in_air.VOLUME:
        molar = 1.0 / gas.rho
    elif quantity == in_air.ENTROPY:
        molar = entropy(at.tables, gas)
    else:
        molar = enthalpy(at.tables, gas) - (at.p / gas.rho if quantity == in_air.ENERGY else 0.0)
    return molar * ((1.0 + W) / molar_mass(gas.w))


@kernel
def of_condensed(at: Setting, quantity: int, T: float) -> float:
    h, s, v = condensed(at.tables, read(at.tables, in_air.VIRIALS, T), T, at.p)
    if quantity == in_air.ENTROPY:
        return s
    if quantity == in_air.VOLUME:
        return v
    return h - at.p * v if quantity == in_air.ENERGY else h


@kernel
def per_dry_air(at: Setting, quantity: int, T: float, W: float, melted: float) -> float:
    virials = read(at.tables, in_air.VIRIALS, T)
    vapour = vapour_in(at, virials, T, W) if at.condenses else W
    value = of_gas(at, virials, quantity, T, vapour)
    if vapour < W:
        fog = of_condensed(at, quantity, T)
        if melted:
            fog += melted * (of_condensed(at, quantity, T_MELTED) - fog)
        value += (W - vapour) * fog
    return value
