"""The states that Newton's method reaches, solved a tile at a time.

One solve is a long chain of dependent steps, and leaves most of the processor idle. Here each short
stage runs over all states of the tile before the next begins, so that their chains overlap.
"""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch
from stdprops.engine.flash import isobar, stages
from stdprops.engine.flash import record as at
from stdprops.engine.flash.isentrope import first_tie_line, next_tie_line
from stdprops.engine.flash.isotherm import start_on_isotherm
from stdprops.engine.flash.newton import MAX_STEPS
from stdprops.engine.flash.stages import MOST_TIE_LINES, Kinds
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.numerics.lanes import filled, row, set_row

TILE = 32
TILE_ROWS = TILE * at.ROWS
QUEUE_ROWS = TILE // LANES


@inlined
def _queued(records: Pointer, queue: Pointer, place: int) -> Pointer:
    """A queue holds the offsets of the records that are still being solved."""
    record: Pointer = advance(records, int(queue[place]))
    return record


@inlined
def _shortened(queue: Pointer, remaining: int, place: int, goes_on: bool) -> int:
    """Shorten the queue in place. A branch here would often be mispredicted."""
    queue[remaining] = queue[place]
    return remaining + int(goes_on)


@inlined
def _evaluate(fluid: Pointer, caloric: bool, records: Pointer, queue: Pointer, count: int) -> None:
    """tau and the two logarithms are found for eight states at once."""
    tau, log_tau, log_delta = scratch(QUEUE_ROWS), scratch(QUEUE_ROWS), scratch(QUEUE_ROWS)
    rows = (count + LANES - 1) // LANES
    set_row(tau, rows - 1, filled(1.0))
    set_row(log_delta, rows - 1, filled(1.0))
    for place in range(count):
        record = _queued(records, queue, place)
        tau[place], log_delta[place] = record[at.T], record[at.RHO]
    for i in range(rows):
        set_row(tau, i, fluid[in_fluid.T_REDUCING] / row(tau, i))
        set_row(log_tau, i, stages.logarithms(row(tau, i)))
        set_row(log_delta, i, stages.logarithms(row(log_delta, i) * fluid[in_fluid.V_REDUCING]))
    for place in range(count):
        record = _queued(records, queue, place)
        stages.keep_residual(fluid, caloric, tau[place], log_tau[place], log_delta[place], record)
    for place in range(count if caloric else 0):
        stages.keep_ideal(fluid, log_tau[place], _queued(records, queue, place))


@inlined
def _keep_edges(fluid: Pointer, slot: int, records: Pointer, queue: Pointer, count: int) -> None:
    for place in range(count):
        stages.keep_edges(fluid, slot, _queued(records, queue, place))


@inlined
def _start_by_entropy(
    fluid: Pointer, kinds: Kinds, records: Pointer, queue: Pointer, count: int
) -> None:
    searching = scratch(QUEUE_ROWS)
    for place in range(count):
        searching[place] = queue[place]
        first_tie_line(fluid, _queued(records, queue, place))
    for _ in range(MOST_TIE_LINES):
        _keep_edges(fluid, at.T, records, searching, count)
        remaining = 0
        for place in range(count):
            record = _queued(records, searching, place)
            goes_on = next_tie_line(fluid, at.pair_of(record, kinds), record)
            remaining = _shortened(searching, remaining, place, goes_on)
        count = remaining


@inlined
def _start_by_pressure(
    fluid: Pointer, kinds: Kinds, records: Pointer, queue: Pointer, count: int
) -> int:
    for place in range(count):
        record = _queued(records, queue, place)
        isobar.locate_isobar(fluid, record[at.FIRST], record)
    for place in range(count):
        isobar.keep_edges_of_isobar(fluid, _queued(records, queue, place))
    dome, inside, outside = scratch(QUEUE_ROWS), 0, 0
    for place in range(count):
        record, dome[inside] = _queued(records, queue, place), queue[place]
        is_inside = isobar.is_in_dome(fluid, at.pair_of(record, kinds), record)
        inside, outside = inside + int(is_inside), _shortened(queue, outside, place, not is_inside)
    for place in range(inside):
        isobar.store_in_dome(_queued(records, dome, place))
    if codes.is_quality(kinds[1]):
        return 0
    for place in range(outside):
        record = _queued(records, queue, place)
        isobar.start_on_isobar(fluid, at.pair_of(record, kinds), record)
    return outside


@inlined
def _start(fluid: Pointer, kinds: Kinds, records: Pointer, queue: Pointer, count: int) -> int:
    """Leave in the queue the records that hold a start for Newton's method."""
    first_kind, second_kind = kinds
    if first_kind == codes.PRESSURE:
        return _start_by_pressure(fluid, kinds, records, queue, count)
    if first_kind == codes.ENTROPY:
        _start_by_entropy(fluid, kinds, records, queue, count)
    elif second_kind != codes.DENSITY:
        _keep_edges(fluid, at.FIRST, records, queue, count)
    remaining = 0
    for place in range(count):
        record = _queued(records, queue, place)
        pair = at.pair_of(record, kinds)
        if first_kind == codes.ENTROPY:
            goes_on = record[at.STATUS] != codes.OK
        elif second_kind != codes.DENSITY:
            goes_on = start_on_isotherm(fluid, pair, record)
        else:
            goes_on = stages.start_at_density(fluid, pair, record)
        remaining = _shortened(queue, remaining, place, goes_on)
    return remaining


@kernel
def solve_tile(fluid: Pointer, kinds: Kinds, caloric: bool, records: Pointer, size: int) -> None:
    """Store a locally stable state outside the dome, or the lever rule's, where that is easy."""
    queue, count = scratch(QUEUE_ROWS), 0
    for index in range(size):
        record = advance(records, index * at.SIZE)
        record[at.STATUS], queue[count] = codes.NOT_CONVERGED, index * at.SIZE
        count += int(stages.is_admitted(fluid, at.pair_of(record, kinds)))
    if not stages.has_newton_start(fluid, kinds):
        return
    count = _start(fluid, kinds, records, queue, count)
    caloric = caloric or kinds[0] != codes.TEMPERATURE
    for _ in range(MAX_STEPS):
        if count == 0:
            break
        _evaluate(fluid, caloric, records, queue, count)
        remaining = 0
        for place in range(count):
            record = _queued(records, queue, place)
            goes_on = stages.step(fluid, at.pair_of(record, kinds), caloric, record)
            remaining = _shortened(queue, remaining, place, goes_on)
        count = remaining
