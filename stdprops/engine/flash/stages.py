"""The stages of a solve by Newton's method, each for one record. `tile` and `single` run them."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, section
from stdprops.engine.eos.ideal import Ideal, ideal
from stdprops.engine.eos.point import Point, assemble, is_stable
from stdprops.engine.eos.residual import Residual, residual, residual_by_density
from stdprops.engine.flash import record as at
from stdprops.engine.flash.isotherm import step_on_isotherm
from stdprops.engine.flash.newton import MAX_TEMPERATURE_STEP, TOLERANCE, moved, newton_step
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.elementary import log_lanes
from stdprops.engine.numerics.lanes import Lanes, filled, set_row, where_positive
from stdprops.engine.phases.acceptance import accepted
from stdprops.engine.phases.saturation import edge_row_at_temperature, is_clear_of_dome
from stdprops.engine.phases.state import Pair, input_status, stepped

MOST_TIE_LINES = 12

Kinds = tuple[int, int]


@inlined
def has_newton_start(fluid: Pointer, kinds: Kinds) -> bool:
    first_kind, second_kind = kinds
    if not fluid[in_fluid.HAS_TABLES]:
        return False
    if first_kind == codes.TEMPERATURE:
        return codes.is_T_p_or_rho(second_kind) or codes.is_quality(second_kind)
    return first_kind == codes.PRESSURE or kinds == (codes.ENTROPY, codes.ENTHALPY)


@inlined
def is_admitted(fluid: Pointer, pair: Pair) -> bool:
    is_valid = input_status(pair) == codes.OK
    if pair.first_kind == codes.TEMPERATURE:
        is_valid &= fluid[in_fluid.T_START] <= pair.first <= fluid[in_fluid.T_FAR]
    return is_valid


@inlined
def keep_edges(fluid: Pointer, slot: int, record: Pointer) -> None:
    """At the temperature that stands at `slot`."""
    set_row(record, at.EDGES, edge_row_at_temperature(fluid, record[slot]))


@inlined
def start_at_density(fluid: Pointer, pair: Pair, record: Pointer) -> bool:
    record[at.T], record[at.RHO] = pair.first, pair.second
    return is_clear_of_dome(fluid, pair.first, pair.second)


@inlined
def logarithms(x: Lanes) -> Lanes:
    found: Lanes = where_positive(x, log_lanes(x), filled(math.nan))
    return found


@inlined
def keep_residual(
    fluid: Pointer, caloric: bool, tau: float, log_tau: float, log_delta: float, record: Pointer
) -> None:
    part, kept = section(fluid, in_fluid.RESIDUAL_PART), advance(record, at.RESIDUAL)
    delta, record[at.LOG_DELTA] = record[at.RHO] * fluid[in_fluid.V_REDUCING], log_delta
    if caloric:
        phi = residual(part, tau, delta, log_tau, log_delta)
        kept[0], kept[1], kept[2], kept[3], kept[4], kept[5] = phi
    else:
        kept[2], kept[5] = residual_by_density(part, tau, delta, log_tau, log_delta)


@inlined
def keep_ideal(fluid: Pointer, log_tau: float, record: Pointer) -> None:
    log_T = fluid[in_fluid.LOG_T_REDUCING] - log_tau
    gas = ideal(section(fluid, in_fluid.IDEAL_PART), record[at.T], log_T)
    record[at.IDEAL], record[at.IDEAL + 1], record[at.IDEAL + 2] = gas


@inlined
def _point(fluid: Pointer, record: Pointer) -> Point:
    gas, phi = advance(record, at.IDEAL), advance(record, at.RESIDUAL)
    return assemble(
        fluid[in_fluid.GAS_CONSTANT],
        record[at.T],
        record[at.RHO],
        record[at.LOG_DELTA] - fluid[in_fluid.LOG_V_REDUCING],
        Ideal(gas[0], gas[1], gas[2]),
        Residual(phi[0], phi[1], phi[2], phi[3], phi[4], phi[5]),
    )


@inlined
def _mechanical_point(fluid: Pointer, record: Pointer) -> Point:
    """It has a pressure and that one's slope by density, but NaN for h, s and cv."""
    phi = Residual(0.0, 0.0, record[at.RESIDUAL + 2], 0.0, 0.0, record[at.RESIDUAL + 5])
    T, rho, R = record[at.T], record[at.RHO], fluid[in_fluid.GAS_CONSTANT]
    return assemble(R, T, rho, 0.0, Ideal(math.nan, math.nan, math.nan), phi)


@inlined
def _step_in_both(fluid: Pointer, pair: Pair, point: Point, record: Pointer) -> bool:
    step_T, step_rho = newton_step(pair, point)
    size = abs(step_T) + abs(step_rho)
    if not size < TOLERANCE:
        record[at.T], record[at.RHO] = moved(fluid, pair, point, step_T, step_rho)
        # Charts ask for thousands of states that are far too hot, which need a search anyway.
        return size < math.inf and record[at.T] < fluid[in_fluid.T_FAR] * (
            1.0 + MAX_TEMPERATURE_STEP
        )
    if is_stable(point):
        root = stepped(point, step_T, step_rho)
        # The bounds' margin is far wider than this last step.
        is_clear = fluid[in_fluid.T_START] < root.T and is_clear_of_dome(fluid, point.T, point.rho)
        at.store(record, root if is_clear else accepted(fluid, pair, root))
    return False


@inlined
def step(fluid: Pointer, pair: Pair, caloric: bool, record: Pointer) -> bool:
    """As one turn of `newton`, after an evaluation. Says whether another is to follow."""
    if not caloric:
        return step_on_isotherm(pair, _mechanical_point(fluid, record), record)
    if pair.first_kind == codes.TEMPERATURE:
        return step_on_isotherm(pair, _point(fluid, record), record)
    return _step_in_both(fluid, pair, _point(fluid, record), record)
