"""The viscosity and conductivity of a phase of any composition.

It is the mixture form of residual entropy scaling, with Wilke's rule (J. Chem. Phys. 18, 1950, 517)
for the dilute gas. We multiply that by the geometric mean, over the components, of each one's own
model over its entropy scaling at the mixture's reduced state, so the pure limits are exact.
"""

import math

from stdprops.engine.compiler.jit import (
    Pointer,
    advance,
    doubles_at,
    inlined,
    kernel,
    scratch,
    section,
)
from stdprops.engine.eos.mixture import IDEAL_ROWS, ideal_components, phase_at
from stdprops.engine.eos.point import stiffness
from stdprops.engine.eos.reducing import reducing_state
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture, in_plan
from stdprops.engine.numerics.elementary import exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import (
    Lanes,
    clipped,
    filled,
    lane,
    row,
    set_row,
    square_root,
    total,
    where_positive,
)
from stdprops.engine.transport import slots
from stdprops.engine.transport.pure import background
from stdprops.engine.transport.scaling import enhancement, scaled_residual
from stdprops.engine.transport.slots import REGISTERS
from stdprops.engine.transport.states import (
    begin,
    equation_of,
    keep_point,
    molar_mass_of,
    read_entropy,
    read_equation,
    read_fluid,
    set_length,
)
from stdprops.engine.transport.sums import dilute_gas, doubt

DILUTE_DENSITY = 1e-9
# Far outside a component's range, its two models may part by any factor.
LARGEST_LOG_RATIO = 4.0
# Below a component's range its correlation may have poles, so the ratio levels off within this
# share of its lowest temperature. A liquid's ln(rho) falls by about the second for each T/Tc.
COLD_MARGIN, LIQUID_EXPANSION = 0.02, 0.6
NEGLIGIBLE = 1e-20
# Rows: the components' dilute viscosities, then their dilute conductivities.
DILUTE_ROWS = 2 * MAX_COMPONENTS


@inlined
def _record(records: Pointer, index: int) -> Pointer:
    record: Pointer = doubles_at(records[index])
    return record


@kernel
def _read_phase(fluid: Pointer, x: Lanes, constants: Pointer, registers: Pointer) -> None:
    """Of one state, whose composition is not that of the whole."""
    T, gases, hessian = registers[slots.T * LANES], scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    log_c = log_lanes(where_positive(x, x * registers[slots.RHO * LANES], filled(1.0)))
    ideal_components(fluid, T, math.log(T), gases)
    far = 0.0
    if constants[slots.AMPLITUDE] > 0.0:
        far = stiffness(phase_at(fluid, constants[slots.T_REFERENCE], log_c, gases, hessian).point)
    keep_point(registers, 0, phase_at(fluid, T, log_c, gases, hessian).point, far)
    if far > 0.0:
        set_length(constants, registers)


@kernel
def _wilke(fluid: Pointer, x: Lanes, viscosities: Pointer, dilute: Pointer) -> Lanes:
    """The viscosities weigh conductivities too: Mason and Saxena, Phys. Fluids 1 (1958) 361."""
    masses = row(section(fluid, in_fluid.MIXTURE), in_mixture.MOLAR_MASSES)
    mean: Lanes = filled(0.0)
    count, roots = int(fluid[in_fluid.COMPONENTS]), scratch(MAX_COMPONENTS)
    for i in range(count):
        set_row(roots, i, square_root(row(viscosities, i) * (1.0 / math.sqrt(lane(masses, i)))))
    for i in range(count):
        weight = filled(0.0)
        for j in range(count):
            pair = 1.0 + row(roots, i) / row(roots, j)
            weight += (
                lane(x, j) / math.sqrt(8.0 + 8.0 * lane(masses, i) / lane(masses, j)) * pair * pair
            )
        mean += lane(x, i) * row(dilute, i) / weight
    return mean


@kernel
def _dilute_gases(
    records: Pointer, components: int, last: int, T: Lanes, count: int, dilute: Pointer
) -> None:
    own = scratch(REGISTERS)
    for i in range(components):
        record = _record(records, i)
        begin(own, T, filled(DILUTE_DENSITY))
        read_equation(record, section(record, last)[slots.DILUTE_NEEDS], own, count)
        set_row(dilute, i, dilute_gas(section(record, slots.VISCOSITY), own))
        if last == slots.CONDUCTIVITY:
            set_row(own, slots.DILUTE_VISCOSITY, row(dilute, i))
            set_row(dilute, MAX_COMPONENTS + i, dilute_gas(section(record, last), own))


@kernel
def _log_ratios(
    record: Pointer, last: int, T: Lanes, rho: Lanes, count: int
) -> tuple[Lanes, Lanes, Lanes]:
    """Of a component's own viscosity and conductivity over their scaling, and its doubt."""
    own, logs = scratch(REGISTERS), scratch(2)
    lowest, T_reducing = (
        equation_of(record)[in_fluid.T_MIN],
        equation_of(record)[in_fluid.T_REDUCING],
    )
    below, margin = clipped(lowest - T, 0.0, lowest), COLD_MARGIN * lowest
    warming = below - margin * (1.0 - exp_lanes(below * (-1.0 / margin)))
    begin(own, T + warming, rho * (1.0 - LIQUID_EXPANSION / T_reducing * warming))
    needs = max(section(record, slots.VISCOSITY)[slots.NEEDS], section(record, last)[slots.NEEDS])
    read_equation(record, max(needs, slots.ENTROPY_ALONE), own, count)
    for which in range(slots.VISCOSITY, last + 1):
        value, part = background(record, which, own, count), section(record, which)
        scaled = scaled_residual(which, advance(part, slots.SCALING), molar_mass_of(record), own)
        ratio = value / (row(own, slots.DILUTE) + scaled)
        log = clipped(log_lanes(ratio), -LARGEST_LOG_RATIO, LARGEST_LOG_RATIO)
        set_row(
            logs, which - slots.VISCOSITY, where_positive(ratio, log, filled(-LARGEST_LOG_RATIO))
        )
    return row(logs, 0), row(logs, last - slots.VISCOSITY), row(own, slots.DOUBT)


@kernel
def _mean_constants(records: Pointer, components: int, x: Lanes, constants: Pointer) -> None:
    """Of the critical enhancement. A component without one only lowers its amplitude."""
    mean, weight = filled(0.0), 0.0
    for i in range(components):
        own = advance(_record(records, i), slots.ENHANCEMENT)
        if own[slots.AMPLITUDE] > 0.0:
            for slot in range(LANES):
                constants[slot] = own[slot]
            mean, weight = mean + lane(x, i) * row(constants, 0), weight + lane(x, i)
    set_row(constants, 0, mean * (1.0 / max(weight, 1e-100)))
    constants[slots.AMPLITUDE] *= weight


@inlined
def _add_pairs(pairs: Pointer, x: Lanes, n: Pointer) -> None:
    """The scaling's coefficients gain x_i x_j times a pair's. The dilute gas keeps its value."""
    for index in range(int(pairs[0])):
        pair = advance(pairs, 1 + index * in_plan.PAIR_SIZE)
        for k in range(4):
            n[k] += lane(x, int(pair[0])) * lane(x, int(pair[1])) * pair[2 + k]


@kernel
def of_mixture(
    fluid: Pointer,
    records: Pointer,
    x: Lanes,
    is_whole: bool,
    last: int,
    registers: Pointer,
    count: int,
) -> Lanes:
    """As `of_pure_fluid`. Unless `x` `is_whole`, there is one state."""
    components, constants, dilute = (
        int(fluid[in_fluid.COMPONENTS]),
        scratch(1),
        scratch(DILUTE_ROWS),
    )
    T, rho = row(registers, slots.T), row(registers, slots.RHO)
    _mean_constants(records, components if last == slots.CONDUCTIVITY else 0, x, constants)
    if not is_whole:
        _read_phase(fluid, x, constants, registers)
    elif last == slots.VISCOSITY:
        read_entropy(fluid, registers, count)
    else:
        read_fluid(fluid, constants, registers, count)
    _dilute_gases(records, components, last, T, count, dilute)

    T_reducing, volume = reducing_state(fluid, x)
    log_viscosity = log_conductivity = doubtful = filled(0.0)
    for i in range(components):
        record, x_i = _record(records, i), lane(x, i)
        kinds = section(record, slots.VISCOSITY)[slots.KIND], section(record, last)[slots.KIND]
        if x_i > NEGLIGIBLE and min(kinds) != slots.ENTROPY_SCALING:
            own = equation_of(record)
            own_T, own_rho = (
                T * (own[in_fluid.T_REDUCING] / T_reducing),
                rho * (volume / own[in_fluid.V_REDUCING]),
            )
            first, second, marks = _log_ratios(record, last, own_T, own_rho, count)
            log_viscosity, log_conductivity = (
                log_viscosity + x_i * first,
                log_conductivity + x_i * second,
            )
            doubtful += x_i * marks
    doubt(registers, doubtful - 0.5)

    masses = row(section(fluid, in_fluid.MIXTURE), in_mixture.MOLAR_MASSES)
    n, mass = scratch(1), total(x * masses)
    value: Lanes = filled(0.0)
    for which in range(slots.VISCOSITY, last + 1):
        set_row(n, 0, filled(0.0))
        for i in range(components):
            for k in range(4):
                n[k] += lane(x, i) * section(_record(records, i), which)[slots.SCALING + k]
        if which == slots.VISCOSITY:
            _add_pairs(advance(records, in_plan.VISCOSITY_PAIRS - in_plan.TRANSPORT_RECORDS), x, n)
            value = _wilke(fluid, x, dilute, dilute) + scaled_residual(which, n, mass, registers)
            value *= exp_lanes(log_viscosity)
            set_row(registers, slots.WHOLE_VISCOSITY, value)
        else:
            root = total(x * masses * square_root(masses)) / mass
            value = _wilke(fluid, x, dilute, advance(dilute, MAX_COMPONENTS * LANES))
            value += scaled_residual(which, n, root * root, registers)
            value = value * exp_lanes(log_conductivity) + enhancement(constants, registers)
    return value
