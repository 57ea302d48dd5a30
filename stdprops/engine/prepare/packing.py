"""A fluid's equation as the flat array that `engine.layout` describes."""

import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.engine import codes
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import LANES, in_fluid, in_mixture
from stdprops.engine.prepare import solid
from stdprops.engine.prepare.equation import (
    Component,
    Equation,
    IdealGas,
    TillnerRothFriend,
    power_law_terms,
    reducing_terms,
)
from stdprops.engine.prepare.parts import (
    ideal_part,
    merged_ideal_part,
    merged_residual_part,
    residual_part,
)

_HOTTEST = 1e5
# The log density ratios of the two saturated states that a rough vapour pressure goes through.
_ROUGH_POINTS = np.array([2.0, 5.0])


def _end_of_gas(gases: Sequence[tuple[float, IdealGas]], start: float, end: float) -> float:
    """Where, on the way from `start` to `end`, a polynomial heat capacity has fallen to zero."""
    low, high = start, end
    for _ in range(3):
        T = low * (high / low) ** np.linspace(0.0, 1.0, 100)
        unstable = np.flatnonzero(sum(x * gas.cv(T) for x, gas in gases) <= 0.0)
        if not len(unstable):
            return high
        low, high = T[max(unstable[0] - 1, 0)], T[unstable[0]]
    return low


def _aligned(size: int) -> tuple[FloatArray, int]:
    memory = np.empty(size + LANES)
    address = memory.ctypes.data
    start = -(address // memory.itemsize) % LANES
    return memory[start : start + size], address + start * memory.itemsize


def aligned_copy(packed: FloatArray) -> tuple[FloatArray, int]:
    """A copy whose rows each fill a cache line, and its address."""
    copy, address = _aligned(len(packed))
    copy[:] = packed
    return copy, address


def with_sections(packed: FloatArray, sections: dict[int, FloatArray]) -> FloatArray:
    """A copy of `packed` with more sections, each announced at its slot of the header."""
    parts = [packed, *sections.values()]
    joined = np.concatenate(parts, out=_aligned(sum(map(len, parts)))[0])
    offset = len(packed)
    for slot, values in sections.items():
        joined[slot] = offset
        offset += len(values)
    return joined


def _assembled(
    components: Sequence[Component],
    gases: Sequence[IdealGas],
    rows: FloatArray,
    departures: dict[tuple[int, int], FloatArray],
) -> FloatArray:
    """The header, the parts, and the `rows` of the mixture section. The whole is the first part.

    `departures` go by the row and the lane of their offsets.
    """
    header = np.zeros(in_fluid.HEADER)
    parts = [header]

    def append(part: FloatArray) -> int:
        parts.append(part)
        return sum(map(len, parts[:-1]))

    for i, (each, gas) in enumerate(zip(components, gases, strict=True)):
        rows[in_mixture.MOLAR_MASSES, i] = each.molar_mass
        rows[[in_mixture.T_RULE, in_mixture.V_RULE], i] = each.T_reducing, 1.0 / each.rho_reducing
        rows[in_mixture.LIMITS : in_mixture.LIMITS + 4, i] = (
            *each.limits[:3],
            1.0 / each.limits.rho_max,
        )
        rows[in_mixture.IDEAL_PARTS, i] = append(ideal_part(gas))
        own = residual_part(each.terms, each.critical_terms, each.associating_terms)
        rows[in_mixture.RESIDUAL_PARTS + i, i] = append(own)
    for (i, j), departure in departures.items():
        rows[i, j] = append(departure)
    header[in_fluid.COMPONENTS] = len(components)
    header[[in_fluid.IDEAL_PART, in_fluid.RESIDUAL_PART]] = rows[
        [in_mixture.IDEAL_PARTS, in_mixture.RESIDUAL_PARTS], 0
    ]
    return with_sections(np.concatenate(parts), {in_fluid.MIXTURE: rows.ravel()})


def _alone(component: Component, gas_constant: float) -> FloatArray:
    rows = np.zeros((in_mixture.ROWS, LANES))
    rows[in_mixture.FRACTIONS, 0] = 1.0
    packed = _assembled([component], [component.ideal], rows, {})
    T, v = component.T_reducing, 1.0 / component.rho_reducing
    packed[[in_fluid.T_REDUCING, in_fluid.V_REDUCING]] = T, v
    packed[[in_fluid.LOG_T_REDUCING, in_fluid.LOG_V_REDUCING]] = math.log(T), math.log(v)
    packed[[in_fluid.GAS_CONSTANT, in_fluid.MOLAR_MASS]] = gas_constant, component.molar_mass
    return packed


def _rough_vapour_pressure(component: Component, gas_constant: float) -> tuple[float, float]:
    """a and b of ln p = a - b/T."""
    packed, nodes = _alone(component, gas_constant), np.empty((2, 2 * LANES))
    if (
        kernels().trace(
            packed.ctypes.data, 1.0, _ROUGH_POINTS.ctypes.data, 2, 0.0, nodes.ctypes.data
        )
        < 2
    ):
        # By corresponding states.
        T = component.T_reducing
        return math.log(0.27 * component.rho_reducing * gas_constant * T) + 6.5, 6.5 * T
    (T_warm, log_p_warm), (T_cold, log_p_cold) = nodes[:, :2]
    steepness = (log_p_warm - log_p_cold) / (1.0 / T_cold - 1.0 / T_warm)
    return log_p_warm + steepness / T_warm, steepness


@dataclass(frozen=True)
class _System:
    """Mixtures that share their very components and pairs, which would be slow to hash."""

    identities: tuple[int, int, bool]
    example: Equation = field(compare=False)


def _put_power_law(rows: FloatArray, fluid: Equation, rules: TillnerRothFriend) -> None:
    first, second = fluid.components
    both = np.add((in_mixture.T_RULE, in_mixture.V_RULE), in_mixture.POWER_LAW)
    rows[both, :2] = power_law_terms(first, second, rules)
    rows[in_mixture.POWER_DEPARTURE, [in_mixture.GAMMA, in_mixture.LANE_OF_X]] = (
        rules.gamma,
        rules.place,
    )
    for piece, (end, *powers) in enumerate(rules.freezing):
        rows[in_mixture.FREEZING, piece] = end
        rows[in_mixture.FREEZING + 1 + piece, : len(powers)] = powers


@lru_cache(maxsize=64)
def _template(system: _System) -> FloatArray:
    """All of a mixture that `compose` does not fill in."""
    fluid = system.example
    rows = np.zeros((in_mixture.ROWS, LANES))
    for i, (each, R) in enumerate(zip(fluid.components, fluid.gas_constants, strict=True)):
        rows[[in_mixture.FRACTIONS, in_mixture.GAS_CONSTANTS], i] = 1.0 / len(fluid.components), R
        rows[[in_mixture.LOG_PRESSURES, in_mixture.STEEPNESSES], i] = _rough_vapour_pressure(
            each, R
        )
    is_asymmetric = False
    for (i, j), pair in fluid.pairs.items():
        terms = reducing_terms(fluid.components[i], fluid.components[j], pair)
        for rule, (B, A, square) in zip((in_mixture.T_RULE, in_mixture.V_RULE), terms, strict=True):
            matrices = rule + np.array(
                [in_mixture.SYMMETRIC, in_mixture.ASYMMETRIC, in_mixture.BETA_SQUARED]
            )
            rows[matrices + i, j], rows[matrices + j, i] = (
                (B, A, square),
                (B, A / square, 1.0 / square),
            )
            is_asymmetric |= A != 0.0
    departures = {
        (in_mixture.RESIDUAL_PARTS + i, j): residual_part(pair.departure)
        for (i, j), pair in fluid.pairs.items()
        if pair.departure
    }
    for rules in filter(None, (pair.power_law for pair in fluid.pairs.values())):
        _put_power_law(rows, fluid, rules)
        for k, terms_of_power in enumerate(rules.departures):
            departures[in_mixture.POWER_DEPARTURE, k] = residual_part(terms_of_power)
    packed = _assembled(fluid.components, fluid.ideal_gases, rows, departures)
    merged = {
        in_fluid.RESIDUAL_PART: merged_residual_part(fluid),
        in_fluid.IDEAL_PART: merged_ideal_part(fluid),
    }
    packed = with_sections(packed, {slot: part.blank for slot, part in merged.items()})
    entries = np.concatenate(
        [np.add(part.recipe, [packed[slot], 0, 0, 0]) for slot, part in merged.items()]
    )
    recipe = np.concatenate(
        [np.full(LANES, len(entries)), entries.ravel(), np.zeros(-entries.size % LANES)]
    )
    packed = with_sections(
        packed, {in_fluid.RECIPE: recipe, in_fluid.SOLID: solid.packed(fluid.solid)}
    )
    packed[in_fluid.KIND], packed[in_fluid.T_LIMIT] = codes.MIXTURE, _HOTTEST
    packed[[in_fluid.IS_ASYMMETRIC, in_fluid.HAS_MEAN_LIMITS]] = (
        is_asymmetric,
        fluid.has_mean_limits,
    )
    kernels().compose(packed.ctypes.data, packed[int(packed[in_fluid.MIXTURE]) :].ctypes.data)
    packed[in_fluid.T_IMMISCIBLE] = kernels().immiscible_below(packed.ctypes.data)
    return packed


def pack_mixture(fluid: Equation) -> tuple[FloatArray, int]:
    """The quick way to an array and its address, for a mixture whose components give its range."""
    system = _System((id(fluid.components), id(fluid.pairs), fluid.has_mean_limits), fluid)
    packed, address = aligned_copy(_template(system))
    fractions = array("d", fluid.mole_fractions)
    kernels().compose(address, fractions.buffer_info()[0])
    return packed, address


def pack_equation(fluid: Equation) -> FloatArray:
    """All but the saturation tables, which `envelope` derives from this."""
    if len(fluid.components) > 1:
        packed = pack_mixture(fluid)[0]
    else:
        packed = _alone(fluid.components[0], fluid.gas_constant)
        packed = with_sections(packed, {in_fluid.SOLID: solid.packed(fluid.solid)})
        packed[in_fluid.KIND] = codes.PSEUDO_PURE if fluid.bubble_and_dew else codes.PURE
    gases = list(zip(fluid.mole_fractions, fluid.ideal_gases, strict=True))
    T_far, T_liquid = in_fluid.FAR * fluid.limits.T_max, fluid.T_supercooled
    packed[[in_fluid.T_MIN, in_fluid.T_MAX, in_fluid.P_MAX, in_fluid.RHO_MAX]] = fluid.limits
    packed[in_fluid.T_START], packed[in_fluid.T_FAR] = fluid.limits.T_min, T_far
    packed[in_fluid.T_LIMIT] = _end_of_gas(gases, T_far, max(T_far, _HOTTEST))
    packed[[in_fluid.T_FLOOR, in_fluid.T_LIQUID]] = T_liquid
    packed[in_fluid.T_COLDEST] = _end_of_gas(gases, T_liquid, in_fluid.COLDEST * T_liquid)
    packed[[in_fluid.T_CLEAR, in_fluid.CLEAR_SLOPE]] = solid.clear_line(
        fluid.solid, fluid.limits.T_min
    )
    cv = sum(x * gas.cv(packed[[in_fluid.T_REDUCING]])[0] for x, gas in gases)
    packed[in_fluid.VAPOUR_CP] = fluid.gas_constant * (cv + 2.0)
    return packed
