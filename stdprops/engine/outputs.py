"""The outputs of a solved state."""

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
    section,
)
from stdprops.engine.eos.kinds import has_glide, is_mixture
from stdprops.engine.eos.mixture import (
    IDEAL_ROWS,
    fractions,
    ideal_components,
    overall_fractions,
    phase_at,
    vapour_mass_ratio,
)
from stdprops.engine.eos.partials import ratio, slopes_of, third_order_property
from stdprops.engine.eos.point import Point, isotherm_at, point_at, stiffness
from stdprops.engine.eos.third import ideal_cv_slope
from stdprops.engine.flash.off_saturation import of_saturation
from stdprops.engine.flash.with_tables import is_critical
from stdprops.engine.layout import LANES, MAX_COMPONENTS, in_fluid, in_mixture, in_output, in_plan
from stdprops.engine.layout.in_split import LOG_T
from stdprops.engine.numerics.elementary import log_lanes
from stdprops.engine.numerics.lanes import (
    filled,
    lane,
    row,
    set_row,
    total,
    where_positive,
    with_lane,
)
from stdprops.engine.phases.glide import log_rho_ratio_on_edge
from stdprops.engine.phases.glide_start import guess_split
from stdprops.engine.phases.quality_line import critical_point_for
from stdprops.engine.phases.saturation import edges_at_pressure, edges_at_temperature
from stdprops.engine.phases.solid import is_solid
from stdprops.engine.phases.state import State, is_split, stepped, value_of
from stdprops.engine.tangents import split_derivative
from stdprops.engine.transport.values import of_phase, surface_tension


@inlined
def phase_of(fluid: Pointer, state: State) -> int:
    if is_critical(fluid, state.T, state.p):
        return codes.CRITICAL_POINT
    if state.quality >= 0.0:
        return codes.TWO_PHASE
    T_critical, p_critical, rho_critical = critical_point_for(fluid, state.T, state.p)
    compressed = state.p >= p_critical
    if T_critical <= state.T:
        return codes.SUPERCRITICAL if compressed else codes.SUPERCRITICAL_GAS
    if compressed:
        return codes.SUPERCRITICAL_LIQUID
    return codes.LIQUID if state.rho > rho_critical else codes.GAS


@inlined
def offset_of(plan: Pointer, kind: int) -> float:
    """What the caller's reference state adds to s, h or u."""
    if kind == codes.ENTROPY:
        return plan[in_plan.ENTROPY_OFFSET]
    return plan[in_plan.ENTHALPY_OFFSET] if kind in (codes.ENTHALPY, codes.ENERGY) else 0.0


@kernel
def homogeneous_property(plan: Pointer, output: Pointer, point: Point) -> float:
    code, argument = int(output[in_output.CODE]), int(output[in_output.ARGUMENTS])
    if code == codes.CV:
        return point.cv
    if code == codes.RESIDUAL:
        return point.phi[argument]
    arguments, offset = advance(output, in_output.ARGUMENTS), plan[in_plan.ENTROPY_OFFSET]
    if code == codes.DERIVATIVE:
        of, by = slopes_of(point, argument, offset), slopes_of(point, int(arguments[1]), offset)
        return ratio(of, by, slopes_of(point, int(arguments[2]), offset))
    if codes.needs_third_derivatives(code):
        fluid = doubles_at(plan[in_plan.FLUID_ADDRESS])
        return third_order_property(fluid, point, code, arguments, offset)
    thermal = 1.0 + point.phi.d - point.phi.td
    # At the critical point rounding could otherwise make these negative.
    stiff = max(stiffness(point), 1e-16)
    if code == codes.CP:
        return point.cv + point.R * thermal * thermal / stiff
    if code == codes.SOUND_SPEED:
        # The output's scale divides by the root of the molar mass.
        return math.sqrt(point.R * point.T * (stiff + point.R * thermal * thermal / point.cv))
    if code == codes.COMPRESSIBILITY:
        return 1.0 / (point.rho * point.R * point.T * stiff)
    return thermal / (point.T * stiff)


@inlined
def pure_edges(fluid: Pointer, state: State) -> tuple[State, State]:
    """The liquid and the vapour of a two-phase state of a pure or pseudo-pure fluid."""
    if has_glide(fluid):
        return edges_at_pressure(fluid, max(state.p, fluid[in_fluid.P_FLOOR]))
    return edges_at_temperature(fluid, state.T)


@kernel
def _complete_split(fluid: Pointer, state: State, split: Pointer) -> None:
    """A bubble or dew point of a blend comes from the tables, without its incipient phase."""
    is_beyond = fluid[in_fluid.T_LIQUID] < fluid[in_fluid.T_FLOOR] > state.T
    if fluid[in_fluid.HAS_TABLES] and not (is_split(state) or is_beyond):
        log_rho_ratio = log_rho_ratio_on_edge(fluid, state)
        guess_split(
            fluid, log_rho_ratio, 0.0 if state.rho > fluid[in_fluid.RHO_CRITICAL] else 1.0, split
        )


@outlined
def _two_phase_derivative(
    fluid: Pointer, state: State, split: Pointer, kinds: Pointer, offset: float
) -> float:
    if state.quality < 0.0:
        return math.nan
    if not is_mixture(fluid):
        dense, light = pure_edges(fluid, state)
        set_row(split, 0, with_lane(filled(math.log(dense.rho)), LOG_T, math.log(state.T)))
        set_row(split, 1, with_lane(filled(math.log(light.rho)), LOG_T, state.quality))
    else:
        _complete_split(fluid, state, split)
    return split_derivative(fluid, split, kinds, offset)


@outlined
def _of_component(
    fluid: Pointer, plan: Pointer, output: Pointer, T: float, rho: float, vapour: Pointer
) -> float:
    """Of the whole at `rho`, or if that is zero, of the phase whose ln c are at `vapour`."""
    code, index = int(output[in_output.CODE]), int(output[in_output.ARGUMENTS])
    x = row(section(fluid, in_fluid.MIXTURE), in_mixture.FRACTIONS)
    log_c = log_lanes(where_positive(x, x * rho, filled(1.0))) if rho else row(vapour, 0)
    gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
    ideal_components(fluid, T, math.log(T), gases)
    phase = phase_at(fluid, T, log_c, gases, hessian)
    potential: float = lane(phase.potential, index)
    if code == codes.FUGACITY:
        return phase.point.R * T * math.exp(potential)
    if code == codes.CHEMICAL_POTENTIAL:
        offset = plan[in_plan.ENTHALPY_OFFSET] - T * plan[in_plan.ENTROPY_OFFSET]
        return phase.point.R * T * (potential + gases[index] + 1.0) + offset
    other = int(output[in_output.ARGUMENTS + 1])
    return hessian[index * LANES + other] + (1.0 if index == other else 0.0)


@outlined
def _component_property(
    fluid: Pointer, plan: Pointer, output: Pointer, state: State, split: Pointer
) -> float:
    if not is_split(state):
        return _of_component(fluid, plan, output, state.T, state.rho, split)
    if is_mixture(fluid):
        return _of_component(fluid, plan, output, state.T, 0.0, advance(split, LANES))
    # The two phases agree, unless the fluid is pseudo-pure.
    dense, light = pure_edges(fluid, state)
    low = _of_component(fluid, plan, output, dense.T, dense.rho, split)
    return low + state.quality * (
        _of_component(fluid, plan, output, light.T, light.rho, split) - low
    )


@kernel
def bulk_property(
    fluid: Pointer, plan: Pointer, output: Pointer, state: State, split: Pointer
) -> float:
    """An output that a two-phase state has too."""
    code = int(output[in_output.CODE])
    R, T = fluid[in_fluid.GAS_CONSTANT], state.T
    if codes.is_state_variable(code):
        return value_of(state, code) + offset_of(plan, code)
    if codes.is_quality(code):
        if code == codes.QUALITY or not is_mixture(fluid) or not is_split(state):
            return state.quality
        return state.quality * vapour_mass_ratio(fluid, split)
    if codes.is_free_energy(code):
        energy = value_of(state, codes.ENTHALPY if code == codes.GIBBS else codes.ENERGY)
        return energy + plan[in_plan.ENTHALPY_OFFSET] - T * (state.s + plan[in_plan.ENTROPY_OFFSET])
    if code == codes.COMPRESSIBILITY_FACTOR:
        return state.p / (state.rho * R * T)
    if code == codes.PHASE:
        return float(phase_of(fluid, state))
    if code == codes.IS_SOLID:
        return 1.0 if is_solid(fluid, state) else 0.0
    if code == codes.IDEAL_CV_SLOPE:
        return ideal_cv_slope(fluid, T)
    if code in (codes.SPLIT_DERIVATIVE, codes.SPLIT_SOUND_SPEED):
        kinds = advance(output, in_output.ARGUMENTS)
        slope = _two_phase_derivative(fluid, state, split, kinds, plan[in_plan.ENTROPY_OFFSET])
        return slope if code == codes.SPLIT_DERIVATIVE else math.sqrt(slope)
    if codes.is_of_saturation(code):
        return of_saturation(fluid, code, state)
    if codes.is_of_component(code):
        return _component_property(fluid, plan, output, state, split)
    gas = isotherm_at(fluid, T, True).ideal
    if code == codes.IDEAL_CP:
        return R * (gas.cv + 1.0)
    if code == codes.IDEAL_ENTHALPY:
        return R * T * (gas.energy + 1.0) + plan[in_plan.ENTHALPY_OFFSET]
    return R * (gas.energy - gas.value - math.log(state.rho)) + plan[in_plan.ENTROPY_OFFSET]


@inlined
def phase_densities(fluid: Pointer, state: State, split: Pointer) -> tuple[float, float]:
    if not is_mixture(fluid):
        dense, light = pure_edges(fluid, state)
        return dense.rho, light.rho
    _complete_split(fluid, state, split)
    return fractions(fluid, row(split, 0))[1], fractions(fluid, row(split, 1))[1]


@kernel
def saturated_phase_property(
    fluid: Pointer, plan: Pointer, output: Pointer, state: State, split: Pointer
) -> float:
    """An output of the liquid or the vapour of a two-phase state."""
    if state.quality < 0.0:
        return math.nan
    code = int(output[in_output.CODE])
    side = 0 if output[in_output.PHASE] == codes.LIQUID else 1
    scale = 1.0
    if not is_mixture(fluid):
        if code == codes.MOLE_FRACTION:
            return 1.0
        edge = pure_edges(fluid, state)[side]
        if code == codes.DENSITY:
            return edge.rho
        point = point_at(fluid, edge.T, edge.rho)
    else:
        _complete_split(fluid, state, split)
        if code == codes.DENSITY and output[in_output.MASS_POWER] == 0.0:
            return fractions(fluid, row(split, side))[1]
        gases, hessian = scratch(IDEAL_ROWS), scratch(MAX_COMPONENTS)
        ideal_components(fluid, state.T, math.log(state.T), gases)
        phase = phase_at(fluid, state.T, row(split, side), gases, hessian)
        if code == codes.MOLE_FRACTION:
            fraction: float = lane(phase.x, int(output[in_output.ARGUMENTS]))
            return fraction
        point = phase.point
        mass = total(phase.x * row(section(fluid, in_fluid.MIXTURE), in_mixture.MOLAR_MASSES))
        scale = (mass / fluid[in_fluid.MOLAR_MASS]) ** output[in_output.MASS_POWER]
    if codes.needs_one_phase(code):
        return scale * homogeneous_property(plan, output, point)
    own = stepped(point, 0.0, 0.0)
    whole = State(codes.OK, own.T, state.p, own.rho, own.h, own.s, float(side))
    return scale * bulk_property(fluid, plan, output, whole, split)


@outlined
def transport_property(
    fluid: Pointer, plan: Pointer, output: Pointer, state: State, split: Pointer
) -> tuple[float, bool]:
    """The value, and whether it is doubtful."""
    code, side = int(output[in_output.CODE]), int(output[in_output.PHASE] == codes.GAS)
    x, T, rho, is_whole = overall_fractions(fluid), state.T, state.rho, True
    if output[in_output.PHASE] != codes.NOT_IMPOSED or code == codes.SURFACE_TENSION:
        if state.quality < 0.0:
            return math.nan, False
        if is_mixture(fluid):
            _complete_split(fluid, state, split)
            (x, rho), is_whole = fractions(fluid, row(split, side)), False
        elif code != codes.SURFACE_TENSION:
            edge = pure_edges(fluid, state)[side]
            T, rho = edge.T, edge.rho
    elif is_split(state):
        return math.nan, False
    if code == codes.SURFACE_TENSION:
        return surface_tension(plan, T, split)
    values, doubts = of_phase(plan, code, x, is_whole, filled(T), filled(rho), 1)
    return lane(values, 0), lane(doubts, 0) > 0.0
