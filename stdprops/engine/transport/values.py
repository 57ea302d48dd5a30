"""Transport outputs of a plan. A value is doubtful if its correlation had to be continued."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import (
    Pointer,
    advance,
    doubles_at,
    kernel,
    outlined,
    scratch,
    section,
)
from stdprops.engine.eos.kinds import is_mixture
from stdprops.engine.layout import in_fluid, in_mixture, in_plan
from stdprops.engine.numerics.lanes import Lanes, filled, row, total, where_positive
from stdprops.engine.transport import slots
from stdprops.engine.transport.mixture import of_mixture
from stdprops.engine.transport.pure import of_pure_fluid
from stdprops.engine.transport.slots import REGISTERS
from stdprops.engine.transport.states import begin
from stdprops.engine.transport.tension import mixture_tension, pure_tension


@outlined
def of_phase(
    plan: Pointer, code: int, x: Lanes, is_whole: bool, T: Lanes, rho: Lanes, count: int
) -> tuple[Lanes, Lanes]:
    """Viscosity, conductivity or Prandtl number in `count` lanes, and above zero their doubts."""
    fluid, records = (
        doubles_at(plan[in_plan.FLUID_ADDRESS]),
        advance(plan, in_plan.TRANSPORT_RECORDS),
    )
    registers = scratch(REGISTERS)
    which = slots.VISCOSITY if code == codes.VISCOSITY else slots.CONDUCTIVITY
    begin(registers, T, rho)
    if not is_mixture(fluid):
        value = of_pure_fluid(doubles_at(records[0]), which, registers, count)
    else:
        value = of_mixture(fluid, records, x, is_whole, which, registers, count)
    value = where_positive(value * (1e100 - value), value, filled(math.nan))
    doubtful = row(registers, slots.DOUBT)
    if code == codes.PRANDTL:
        mass = total(x * row(section(fluid, in_fluid.MIXTURE), in_mixture.MOLAR_MASSES))
        value = row(registers, slots.CP) * row(registers, slots.WHOLE_VISCOSITY) / (mass * value)
        value = where_positive(value, value, filled(math.nan))
        doubtful += row(registers, slots.VISCOSITY_DOUBT)
    return value, where_positive(value, doubtful, filled(0.0))


@kernel
def surface_tension(plan: Pointer, T: float, split: Pointer) -> tuple[float, bool]:
    fluid, records = (
        doubles_at(plan[in_plan.FLUID_ADDRESS]),
        advance(plan, in_plan.TRANSPORT_RECORDS),
    )
    if is_mixture(fluid):
        return mixture_tension(fluid, records, T, split), False
    return pure_tension(doubles_at(records[0]), T, fluid[in_fluid.T_CRITICAL])
