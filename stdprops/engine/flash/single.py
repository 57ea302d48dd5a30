"""One state by Newton's method: the stages of `tile`, and so its digits, without its queues."""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined
from stdprops.engine.flash import isobar, stages
from stdprops.engine.flash import record as at
from stdprops.engine.flash.isentrope import first_tie_line, next_tie_line
from stdprops.engine.flash.isotherm import start_on_isotherm
from stdprops.engine.flash.newton import MAX_STEPS
from stdprops.engine.flash.stages import MOST_TIE_LINES, Kinds
from stdprops.engine.layout import in_fluid
from stdprops.engine.numerics.lanes import filled, lane, with_lane
from stdprops.engine.phases.state import Pair


@inlined
def _start(fluid: Pointer, pair: Pair, record: Pointer) -> bool:
    """Says whether the record holds a start for Newton's method."""
    if pair.first_kind == codes.PRESSURE:
        isobar.locate_isobar(fluid, pair.first, record)
        isobar.keep_edges_of_isobar(fluid, record)
        is_outside = isobar.is_clearly_outside(fluid, pair, record)
        if not is_outside and isobar.is_in_dome(fluid, pair, record):
            isobar.store_in_dome(record)
        elif not codes.is_quality(pair.second_kind):
            isobar.start_on_isobar(fluid, pair, record)
            return True
        return False
    if pair.first_kind == codes.ENTROPY:
        first_tie_line(fluid, record)
        for _ in range(MOST_TIE_LINES):
            stages.keep_edges(fluid, at.T, record)
            if not next_tie_line(fluid, pair, record):
                break
        return record[at.STATUS] != codes.OK
    if pair.second_kind == codes.DENSITY:
        return stages.start_at_density(fluid, pair, record)
    stages.keep_edges(fluid, at.FIRST, record)
    return start_on_isotherm(fluid, pair, record)


@inlined
def solve_single(fluid: Pointer, kinds: Kinds, caloric: bool, record: Pointer) -> None:
    pair, record[at.STATUS] = at.pair_of(record, kinds), codes.NOT_CONVERGED
    goes_on = stages.has_newton_start(fluid, kinds) and stages.is_admitted(fluid, pair)
    if not (goes_on and _start(fluid, pair, record)):
        return
    caloric = caloric or kinds[0] != codes.TEMPERATURE
    for _ in range(MAX_STEPS):
        tau = fluid[in_fluid.T_REDUCING] / record[at.T]
        delta = record[at.RHO] * fluid[in_fluid.V_REDUCING]
        logs = stages.logarithms(with_lane(filled(tau), 1, delta))
        log_tau, log_delta = lane(logs, 0), lane(logs, 1)
        if caloric:
            stages.keep_ideal(fluid, log_tau, record)
        stages.keep_residual(fluid, caloric, tau, log_tau, log_delta, record)
        if not stages.step(fluid, pair, caloric, record):
            return
