"""The entry points of humid air, and its outputs."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import (
    Pointer,
    advance,
    doubles_at,
    inlined,
    kernel,
    outlined,
    scratch,
    store_byte,
)
from stdprops.engine.humid import searches
from stdprops.engine.humid.flash import SLACK, Given, flash
from stdprops.engine.humid.gas import Gas, gas_at, molar_mass, read, responses
from stdprops.engine.humid.mixture import Air, Setting, fraction_of, per_dry_air, vapour_in
from stdprops.engine.humid.saturation import enhancement, saturated_fraction
from stdprops.engine.layout import in_air, in_batch
from stdprops.engine.solve import solve_several

# Steam's correlations are asked at no less than this density, in mol/m3.
THINNEST_STEAM = 1e-9


@kernel
def _transport(plan: Pointer, gas: Gas, which: int) -> float:
    """Wilke's rule, J. Chem. Phys. 18 (1950) 517, with the weights of Mason and Saxena for both.

    The air is at the whole pressure, and the steam at its own density, up to that of saturation.
    """
    air, steam, tables = scratch(1), scratch(1), doubles_at(plan[in_air.TABLES])
    solve_several(doubles_at(plan[in_air.AIR_TRANSPORT]), gas.T, gas.p, air)
    w = min(gas.w, saturated_fraction(tables, gas.virials, gas.T, gas.p))
    rho = max(w * gas.rho, THINNEST_STEAM)
    solve_several(doubles_at(plan[in_air.STEAM_TRANSPORT]), gas.T, rho, steam)
    masses, a = in_air.M_AIR / in_air.M_WATER, 1.0 - gas.w
    ratio = math.sqrt(air[0] / (steam[0] * math.sqrt(masses)))
    of_air = (1.0 + ratio) ** 2 / math.sqrt(8.0 + 8.0 * masses)
    of_steam = (1.0 + 1.0 / ratio) ** 2 / math.sqrt(8.0 + 8.0 / masses)
    mean: float = a * air[which] / (a + gas.w * of_air)
    return mean + gas.w * steam[which] / (gas.w + a * of_steam) if gas.w else mean


@outlined
def _rarer_output(plan: Pointer, at: Setting, air: Air, quantity: int) -> float:
    """Amounts are per kilogram of dry air."""
    _, T, W, melted = air
    if quantity == in_air.DEW_POINT:
        found = searches.dew_point(at, fraction_of(W))
        return found.T if found.status == codes.OK else math.nan
    if quantity == in_air.WET_BULB:
        return searches.wet_bulb(at, per_dry_air(at, in_air.ENTHALPY, T, W, melted), W)
    if quantity == in_air.DENSITY:
        return (1.0 + W) / per_dry_air(at, in_air.VOLUME, T, W, melted)
    virials = read(at.tables, in_air.VIRIALS, T)
    vapour = vapour_in(at, virials, T, W) if at.condenses else W
    vapour = W if vapour * (1.0 + SLACK) >= W else vapour
    if quantity == in_air.RELATIVE_HUMIDITY:
        humidity = fraction_of(vapour) / saturated_fraction(at.tables, virials, T, at.p)
        return humidity if air.status == codes.EXTRAPOLATED else min(humidity, 1.0)
    if quantity == in_air.VAPOUR_PRESSURE:
        return fraction_of(vapour) * at.p
    if quantity == in_air.CONDENSED:
        return W - vapour
    if quantity == in_air.ICE:
        return (W - vapour) * (1.0 - melted) if T <= in_air.T_TRIPLE else 0.0
    if quantity == in_air.ENHANCEMENT:
        return enhancement(at.tables, virials, T, at.p)
    gas = gas_at(virials, T, at.p, fraction_of(vapour))
    if quantity == in_air.COMPRESSIBILITY_FACTOR:
        return gas.Z
    if quantity in (in_air.VISCOSITY, in_air.CONDUCTIVITY):
        return _transport(plan, gas, quantity - in_air.VISCOSITY)
    if vapour < W:
        return math.nan
    (cp, cv, stiffness), M = responses(at.tables, gas), molar_mass(gas.w)
    if quantity == in_air.SOUND_SPEED:
        return math.sqrt(stiffness / M)
    if quantity == in_air.ISENTROPIC_EXPONENT:
        return stiffness * gas.rho / at.p
    return (cp if quantity == in_air.CP else cv) * (1.0 + W) / M


@inlined
def _output(plan: Pointer, at: Setting, air: Air, quantity: int) -> float:
    if in_air.ENTHALPY <= quantity <= in_air.ENERGY:
        return per_dry_air(at, quantity, air.T, air.W, air.melted)
    if quantity == in_air.HUMIDITY_RATIO:
        return air.W
    if quantity == in_air.TEMPERATURE:
        return air.T
    if quantity == in_air.WATER_FRACTION:
        return fraction_of(air.W)
    return at.p if quantity == in_air.PRESSURE else _rarer_output(plan, at, air, quantity)


@inlined
def _given(described: Pointer, inputs: Pointer) -> Given:
    value = inputs[int(described[in_air.PLACE])]
    return Given(int(described[in_air.QUANTITY]), described[in_air.PER_HUMID_AIR] != 0.0, value)


@kernel
def _solve(plan: Pointer, inputs: Pointer, values: Pointer, stride: int) -> int:
    p, condenses = inputs[int(plan[in_air.PRESSURE_PLACE])], plan[in_air.CONDENSES] != 0.0
    at = Setting(doubles_at(plan[in_air.TABLES]), p, condenses)
    first, second = advance(plan, in_air.FIRST), advance(plan, in_air.SECOND)
    air = flash(at, _given(first, inputs), _given(second, inputs))
    for index in range(int(plan[in_air.OUTPUTS])):
        output, value = advance(plan, in_air.HEADER + 2 * index), math.nan
        if codes.has_values(air.status):
            value = _output(plan, at, air, int(output[in_air.QUANTITY]))
        values[index * stride] = value / (1.0 + air.W) if output[in_air.PER_HUMID_AIR] else value
    return air.status


@kernel
def air_several(plan: Pointer, first: float, second: float, third: float, values: Pointer) -> int:
    inputs = scratch(1)
    inputs[0], inputs[1], inputs[2] = first, second, third
    return _solve(plan, inputs, values, 1)


@kernel
def air_one(plan: Pointer, first: float, second: float, third: float) -> float:
    """The one output of `plan`, or NaN if there is anything to report."""
    values = scratch(1)
    status = air_several(plan, first, second, third, values)
    return values[0] if status <= plan[in_air.WORST_STATUS] else math.nan


@kernel
def air_batch(plan: Pointer, batch: Pointer) -> None:
    inputs, values = scratch(1), doubles_at(batch[in_batch.VALUES_ADDRESS])
    for i in range(int(batch[in_batch.COUNT])):
        for place in range(3):
            column = advance(batch, in_batch.FIRST_ADDRESS + 2 * place)
            inputs[place] = doubles_at(column[0])[i * int(column[1])]
        status = _solve(plan, inputs, advance(values, i), int(batch[in_batch.VALUES_STRIDE]))
        store_byte(batch[in_batch.STATUS_ADDRESS], i, status)
