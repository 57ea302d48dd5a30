"""The viscosity and conductivity of one component."""

from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, section
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.lanes import Lanes, row, set_row, where_positive
from stdprops.engine.transport import slots
from stdprops.engine.transport.corresponding import corresponding_residual
from stdprops.engine.transport.scaling import enhancement, scaled_residual
from stdprops.engine.transport.states import equation_of, molar_mass_of, read_equation
from stdprops.engine.transport.sums import dilute_gas, doubt, residual_sums


@kernel
def background(record: Pointer, which: int, registers: Pointer, count: int) -> Lanes:
    """Without the enhancement of conductivity. A viscosity stays in the registers."""
    part = section(record, which)
    value = dilute_gas(part, registers)
    if which == slots.VISCOSITY:
        set_row(registers, slots.DILUTE_VISCOSITY, value)
    if part[slots.KIND] == slots.SUMS:
        value += residual_sums(record, part, registers, count)
    elif part[slots.KIND] == slots.CORRESPONDING_STATES:
        value += corresponding_residual(record, which, registers, count)
    else:
        value += scaled_residual(
            which, advance(part, slots.SCALING), molar_mass_of(record), registers
        )
    if which == slots.VISCOSITY:
        set_row(registers, slots.WHOLE_VISCOSITY, value)
    T, ends = row(registers, slots.T), advance(part, slots.DISPUTED)
    if ends[1] or ends[3]:
        excess = row(registers, slots.RHO) * equation_of(record)[in_fluid.V_REDUCING] - 1.0
        liquid, gas = (T - ends[0]) * (ends[1] - T), (T - ends[2]) * (ends[3] - T)
        doubt(registers, where_positive(excess, liquid, gas))
    return value


@inlined
def of_pure_fluid(record: Pointer, which: int, registers: Pointer, count: int) -> Lanes:
    """The conductivity leaves the viscosity and cp in the registers, for the Prandtl number."""
    needs = section(record, which)[slots.NEEDS] if which == slots.VISCOSITY else slots.EVERYTHING
    read_equation(record, needs, registers, count)
    viscosity = background(record, slots.VISCOSITY, registers, count)
    if which == slots.VISCOSITY:
        return viscosity
    # A doubtful viscosity matters only to the Prandtl number.
    doubtful = row(registers, slots.DOUBT)
    set_row(registers, slots.DOUBT, row(registers, slots.ZERO))
    # This comes first, so that the sums overlap its long chain.
    critical = enhancement(advance(record, slots.ENHANCEMENT), registers)
    conductivity = background(record, which, registers, count)
    set_row(registers, slots.VISCOSITY_DOUBT, doubtful)
    return conductivity + critical
