"""The entry point: run a plan on one state or on a batch."""

import math
from typing import NamedTuple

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
    store_byte,
)
from stdprops.engine.eos.composition import compose
from stdprops.engine.eos.mixture import overall_fractions
from stdprops.engine.eos.point import Point, point_at
from stdprops.engine.eos.residual import Residual
from stdprops.engine.flash import record as at
from stdprops.engine.flash.dispatch import flash, is_final
from stdprops.engine.flash.record import ROWS as RECORD_ROWS
from stdprops.engine.flash.single import solve_single
from stdprops.engine.flash.stages import Kinds
from stdprops.engine.flash.tile import TILE, TILE_ROWS, solve_tile
from stdprops.engine.layout import LANES, in_batch, in_fluid, in_output, in_plan, in_stored
from stdprops.engine.numerics.lanes import filled, lane, row, set_row
from stdprops.engine.outputs import (
    bulk_property,
    homogeneous_property,
    offset_of,
    phase_densities,
    phase_of,
    saturated_phase_property,
    transport_property,
)
from stdprops.engine.phases.state import Pair, State, is_split, value_of
from stdprops.engine.transport.values import of_phase


class _Task(NamedTuple):
    """What every state needs of a plan, read once for a batch."""

    plan: Pointer
    fluid: Pointer
    phase: int
    root: int
    caloric: bool
    only: int
    """The code of the only output if that is one of the whole state, and otherwise -1."""


@inlined
def _task_of(plan: Pointer) -> _Task:
    output = advance(plan, in_plan.HEADER)
    only = -1
    if plan[in_plan.OUTPUTS] == 1.0 and output[in_output.PHASE] == codes.NOT_IMPOSED:
        only = int(output[in_output.CODE])
    return _Task(
        plan,
        doubles_at(plan[in_plan.FLUID_ADDRESS]),
        int(plan[in_plan.IMPOSED_PHASE]),
        int(plan[in_plan.ROOT]),
        plan[in_plan.CALORIC] != 0.0,
        only,
    )


@inlined
def _as_given(state: State, pair: Pair) -> State:
    """The state with its inputs restored, which the solvers meet only to rounding."""
    T, p, rho, quality = state.T, state.p, state.rho, state.quality
    for kind, value in ((pair.first_kind, pair.first), (pair.second_kind, pair.second)):
        T = value if kind == codes.TEMPERATURE else T
        p = value if kind == codes.PRESSURE else p
        rho = value if kind == codes.DENSITY else rho
        quality = value if kind == codes.QUALITY else quality
    return State(state.status, T, p, rho, state.h, state.s, quality)


@outlined
def _write_outputs(
    plan: Pointer, state: State, split: Pointer, values: Pointer, stride: int
) -> int:
    """Gives the flags of the doubtful outputs, as the next two do."""
    fluid, doubts = doubles_at(plan[in_plan.FLUID_ADDRESS]), 0
    point = Point(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, Residual(0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
    for index in range(int(plan[in_plan.OUTPUTS])):
        output = advance(plan, in_plan.HEADER + index * in_output.SIZE)
        code = int(output[in_output.CODE])
        if not codes.has_values(state.status):
            value = math.nan
        elif codes.is_transport(code):
            value, is_doubtful = transport_property(fluid, plan, output, state, split)
            doubts |= codes.doubt_flag(code) if is_doubtful else 0
        elif output[in_output.PHASE] != codes.NOT_IMPOSED:
            value = saturated_phase_property(fluid, plan, output, state, split)
        elif codes.is_state_variable(code):
            value = value_of(state, code) + offset_of(plan, code)
        elif not codes.needs_one_phase(code):
            value = bulk_property(fluid, plan, output, state, split)
        elif is_split(state):
            value = math.nan
        else:
            if point.T == 0.0:
                point = point_at(fluid, state.T, state.rho)
            value = homogeneous_property(plan, output, point)
        values[index * stride] = value * output[in_output.SCALE]
    return doubts


@inlined
def _load(plan: Pointer, kinds: Kinds, first: float, second: float, record: Pointer) -> None:
    """The inputs come in the order of `kinds`."""
    record[at.FIRST] = first * plan[in_plan.FIRST_SCALE] - offset_of(plan, kinds[0])
    record[at.SECOND] = second * plan[in_plan.SECOND_SCALE] - offset_of(plan, kinds[1])


@inlined
def _finished(task: _Task, kinds: Kinds, record: Pointer, split: Pointer) -> State:
    pair, state = at.pair_of(record, kinds), at.state_of(record)
    if not is_final(task.fluid, pair, task.phase, state):
        state = flash(task.fluid, pair, task.phase, task.root, task.caloric, state, split)
    return _as_given(state, pair)


@inlined
def _write(task: _Task, state: State, split: Pointer, values: Pointer, stride: int) -> int:
    if codes.is_state_variable(task.only) and codes.has_values(state.status):
        value = value_of(state, task.only) + offset_of(task.plan, task.only)
        values[0] = value * task.plan[in_plan.HEADER + in_output.SCALE]
        return 0
    return _write_outputs(task.plan, state, split, values, stride)


@inlined
def _kinds(plan: Pointer) -> Kinds:
    return int(plan[in_plan.FIRST_KIND]), int(plan[in_plan.SECOND_KIND])


@inlined
def _solve_pair(plan: Pointer, kinds: Kinds, first: float, second: float, split: Pointer) -> State:
    task, record = _task_of(plan), scratch(RECORD_ROWS)
    _load(plan, kinds, first, second, record)
    solve_single(task.fluid, kinds, task.caloric, record)
    return _finished(task, kinds, record, split)


@outlined
def _solve_alone(plan: Pointer, first: float, second: float, split: Pointer) -> State:
    if plan[in_plan.SWAPPED] != 0.0:
        first, second = second, first
    kinds = _kinds(plan)
    # The commonest pairs get copies of their own, from which the compiler drops the others' tests.
    if kinds == (codes.PRESSURE, codes.ENTHALPY):
        return _solve_pair(plan, (codes.PRESSURE, codes.ENTHALPY), first, second, split)
    if kinds == (codes.TEMPERATURE, codes.PRESSURE):
        return _solve_pair(plan, (codes.TEMPERATURE, codes.PRESSURE), first, second, split)
    if kinds == (codes.TEMPERATURE, codes.DENSITY):
        return _solve_pair(plan, (codes.TEMPERATURE, codes.DENSITY), first, second, split)
    return _solve_pair(plan, kinds, first, second, split)


@kernel
def solve_one(plan: Pointer, first: float, second: float) -> float:
    """The one output of `plan`, or NaN if there is anything to report."""
    values, split = scratch(1), scratch(2)
    state = _solve_alone(plan, first, second, split)
    if _write(_task_of(plan), state, split, values, 1) and not plan[in_plan.GIVES_DOUBTFUL]:
        return math.nan
    return values[0] if abs(state.status) <= plan[in_plan.WORST_STATUS] else math.nan


@kernel
def solve_several(plan: Pointer, first: float, second: float, values: Pointer) -> int:
    """The status of one state, whose outputs `values` receives."""
    split = scratch(2)
    state = _solve_alone(plan, first, second, split)
    _write_outputs(plan, state, split, values, 1)
    return state.status


@kernel
def solve_stored(plan: Pointer, first: float, second: float, stored: Pointer) -> int:
    """The status of one state, which `stored` receives."""
    fluid, split = doubles_at(plan[in_plan.FLUID_ADDRESS]), advance(stored, in_stored.SPLIT)
    stored[in_stored.INPUTS], stored[in_stored.INPUTS + 1] = first, second
    state = _solve_alone(plan, first, second, split)
    stored[in_stored.ENTHALPY], stored[in_stored.ENTROPY] = state.h, state.s
    h, s = state.h + plan[in_plan.ENTHALPY_OFFSET], state.s + plan[in_plan.ENTROPY_OFFSET]
    M = fluid[in_fluid.MOLAR_MASS]
    stored[0], stored[1], stored[2] = state.T, state.p, state.quality
    stored[3], stored[4], stored[5] = state.rho, h, s
    stored[6], stored[7], stored[8] = state.rho * M, h * (1.0 / M), s * (1.0 / M)
    if not codes.has_values(state.status):
        return state.status
    stored[9], stored[10], stored[11] = phase_of(fluid, state), math.nan, math.nan
    if state.quality >= 0.0:
        stored[10], stored[11] = phase_densities(fluid, state, split)
    if state.status == codes.OK and not fluid[in_fluid.HAS_TABLES]:
        stored[in_stored.WITHOUT_TABLES] += 1.0
        if stored[in_stored.WITHOUT_TABLES] == in_stored.WORTH_TABLES:
            return codes.WANTS_TABLES
    return state.status


@kernel
def read_stored(plan: Pointer, stored: Pointer) -> float:
    """The one output of `plan` at a state that `solve_stored` gave, or NaN."""
    h, s = stored[in_stored.ENTHALPY], stored[in_stored.ENTROPY]
    state, values = State(codes.OK, stored[0], stored[1], stored[3], h, s, stored[2]), scratch(1)
    doubts = _write_outputs(plan, state, advance(stored, in_stored.SPLIT), values, 1)
    return math.nan if doubts else values[0]


@outlined
def _write_transport(
    plan: Pointer, records: Pointer, size: int, values: Pointer, statuses: float
) -> int:
    """The one output of a tile, eight states at a time."""
    task, kinds, split = _task_of(plan), _kinds(plan), scratch(2)
    x, given = overall_fractions(task.fluid), scratch(3)
    count = flags = 0
    for i in range(size):
        state = _finished(task, kinds, advance(records, i * at.SIZE), split)
        store_byte(statuses, i, state.status)
        values[i] = math.nan
        if codes.has_values(state.status) and not is_split(state):
            if count == 0:
                set_row(given, 0, filled(state.T))
                set_row(given, 1, filled(state.rho))
            given[count], given[LANES + count], given[2 * LANES + count] = state.T, state.rho, i
            count += 1
        if count == LANES or (count and i == size - 1):
            found, doubts = of_phase(plan, task.only, x, True, row(given, 0), row(given, 1), count)
            for place in range(count):
                values[int(given[2 * LANES + place])] = lane(found, place)
                flags |= codes.doubt_flag(task.only) if lane(doubts, place) > 0.0 else 0
            count = 0
    return flags


@kernel
def solve_batch(plan: Pointer, batch: Pointer) -> None:
    first, first_stride = (
        doubles_at(batch[in_batch.FIRST_ADDRESS]),
        int(batch[in_batch.FIRST_STRIDE]),
    )
    second = doubles_at(batch[in_batch.SECOND_ADDRESS])
    second_stride, stride = int(batch[in_batch.SECOND_STRIDE]), int(batch[in_batch.VALUES_STRIDE])
    values, statuses = doubles_at(batch[in_batch.VALUES_ADDRESS]), batch[in_batch.STATUS_ADDRESS]
    if plan[in_plan.SWAPPED] != 0.0:
        first, first_stride, second, second_stride = second, second_stride, first, first_stride
    task, kinds, count = _task_of(plan), _kinds(plan), int(batch[in_batch.COUNT])
    records, split, doubts = scratch(TILE_ROWS), scratch(2), 0
    for start in range(0, count, TILE):
        size = min(TILE, count - start)
        for i in range(start, start + size):
            record = advance(records, (i - start) * at.SIZE)
            _load(plan, kinds, first[i * first_stride], second[i * second_stride], record)
        solve_tile(task.fluid, kinds, task.caloric, records, size)
        if codes.is_transport(task.only) and task.only != codes.SURFACE_TENSION:
            doubts |= _write_transport(
                plan, records, size, advance(values, start), statuses + start
            )
            continue
        for i in range(start, start + size):
            state = _finished(task, kinds, advance(records, (i - start) * at.SIZE), split)
            doubts |= _write(task, state, split, advance(values, i), stride)
            store_byte(statuses, i, state.status)
    batch[in_batch.DOUBTS] = doubts


@inlined
def _raised(M: float, power: float) -> float:
    """The commonest powers need no call."""
    if abs(power) == 1.0:
        return M if power > 0.0 else 1.0 / M
    return math.pow(M, power) if power else 1.0


@kernel
def follow_composition(plan: Pointer) -> float:
    """Bring a plan's scales and offsets into line with its fluid. Gives the molar mass."""
    fluid = doubles_at(plan[in_plan.FLUID_ADDRESS])
    x = section(fluid, in_fluid.MIXTURE)
    M: float = fluid[in_fluid.MOLAR_MASS]
    for place in range(2):
        plan[in_plan.FIRST_SCALE + place] = _raised(M, -plan[in_plan.INPUT_MASS_POWERS + place])
    for index in range(int(plan[in_plan.OUTPUTS])):
        output = advance(plan, in_plan.HEADER + index * in_output.SIZE)
        output[in_output.SCALE] = _raised(M, output[in_output.MASS_POWER])
    plan[in_plan.ENTHALPY_OFFSET] = plan[in_plan.ENTROPY_OFFSET] = 0.0
    for i in range(int(fluid[in_fluid.COMPONENTS])):
        plan[in_plan.ENTHALPY_OFFSET] += x[i] * plan[in_plan.COMPONENT_ENTHALPIES + i]
        plan[in_plan.ENTROPY_OFFSET] += x[i] * plan[in_plan.COMPONENT_ENTROPIES + i]
    return M


@kernel
def solve_compositions(plan: Pointer, batch: Pointer, fractions: Pointer) -> None:
    """As `solve_batch`, with a composition for each state. It changes the plan and its fluid."""
    first, first_stride = (
        doubles_at(batch[in_batch.FIRST_ADDRESS]),
        int(batch[in_batch.FIRST_STRIDE]),
    )
    second, stride = doubles_at(batch[in_batch.SECOND_ADDRESS]), int(batch[in_batch.VALUES_STRIDE])
    values, fluid = (
        doubles_at(batch[in_batch.VALUES_ADDRESS]),
        doubles_at(plan[in_plan.FLUID_ADDRESS]),
    )
    count, split, doubts = int(fluid[in_fluid.COMPONENTS]), scratch(2), 0
    for i in range(int(batch[in_batch.COUNT])):
        is_new = i == 0
        for j in range(i * count, (i + 1) * count):
            is_new = is_new or fractions[j] != fractions[j - count]
        if is_new:
            compose(fluid, advance(fractions, i * count))
            follow_composition(plan)
        given = first[i * first_stride], second[i * int(batch[in_batch.SECOND_STRIDE])]
        state = _solve_alone(plan, given[0], given[1], split)
        doubts |= _write_outputs(plan, state, split, advance(values, i), stride)
        store_byte(batch[in_batch.STATUS_ADDRESS], i, state.status)
    batch[in_batch.DOUBTS] = doubts
