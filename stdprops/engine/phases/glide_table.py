"""A blend's state inside its envelope, read from its glide table. This gives no split."""

import math

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, advance, inlined, kernel, scratch, section
from stdprops.engine.layout import LANES, in_fluid, in_glide_table
from stdprops.engine.layout.in_table import COEFFICIENTS
from stdprops.engine.numerics.elementary import exp_lanes
from stdprops.engine.numerics.lanes import Lanes, lane, row, set_row
from stdprops.engine.phases.saturation import polynomial
from stdprops.engine.phases.state import Pair, State, failure

MAX_STEPS = 12
# The error after a secant step of this size is below rounding.
TOLERANCE = 1e-9
# These two are in units of 3R for s, 3RT for h, and 4 for ln p. A root may miss by the first.
MISMATCH = 1e-13
# Nearer to the bubble point, or in a narrower glide, the table's last digits would show in the
# quality, and so in the density.
LEAST_FROM_BUBBLE = 0.005


@inlined
def _place(fluid: Pointer, table: Pointer, pair: Pair) -> float:
    depth = 1.0 - pair.first * fluid[in_fluid.PER_T_TOP]
    if pair.first_kind == codes.PRESSURE:
        depth = math.log(fluid[in_fluid.P_TOP] / pair.first)
    return (math.sqrt(math.sqrt(depth)) - table[0]) * table[1]


@inlined
def _column(table: Pointer, quality: float) -> int:
    column = 0
    while quality > table[LANES + column + 1]:
        column += 1
    return column


@inlined
def _across(table: Pointer, column: int, quality: float) -> float:
    low, high = table[LANES + column], table[LANES + column + 1]
    return 2.0 * (quality - low) / (high - low) - 1.0


@kernel
def _read_cell(table: Pointer, place: float, column: int, powers: Pointer) -> None:
    """`powers` receives the cell's polynomial in quality."""
    number = int(place) * int(table[2]) + column
    cell = advance(table, 2 * LANES + number * in_glide_table.CELL_SIZE)
    along = 2.0 * (place - int(place)) - 1.0
    for power in range(COEFFICIENTS):
        set_row(powers, power, polynomial(advance(cell, power * COEFFICIENTS * LANES), along))


@inlined
def _state(values: Lanes, quality: float) -> State:
    if math.isnan(lane(values, 0)):
        return failure(codes.NOT_CONVERGED)
    raised = exp_lanes(values)
    rho = 1.0 / ((1.0 - quality) / lane(raised, 2) + quality / lane(raised, 3))
    return State(
        codes.OK, lane(values, 0), lane(raised, 1), rho, lane(values, 4), lane(values, 5), quality
    )


@kernel
def read_at_quality(fluid: Pointer, pair: Pair) -> State:
    """For T or p with a quality. NOT_CONVERGED where the table has no exact cell."""
    table, powers = section(fluid, in_fluid.GLIDE_TABLE), scratch(COEFFICIENTS)
    place, column = _place(fluid, table, pair), _column(table, pair.second)
    if not 0.0 <= place < in_glide_table.GLIDE_DEPTHS:
        return failure(codes.NOT_CONVERGED)
    _read_cell(table, place, column, powers)
    return _state(polynomial(powers, _across(table, column, pair.second)), pair.second)


@inlined
def _root(powers: Pointer, index: int, target: float, start: float) -> float:
    """Of one lane's polynomial, by the secant method, or NaN."""
    before, f_before = 0.0, powers[index] - target
    here = start if start else 0.5
    for _ in range(MAX_STEPS):
        f: float = lane(polynomial(powers, here), index) - target
        step = f * (before - here) / (f - f_before)
        before, f_before, here = here, f, here + step
        if abs(step) < TOLERANCE:
            return here
    return math.nan


@kernel
def read_in_glide(fluid: Pointer, pair: Pair, rough: State) -> State:
    """For T and p, or p with s or h, given the lever rule's answer. Otherwise as above."""
    table, powers = section(fluid, in_fluid.GLIDE_TABLE), scratch(COEFFICIENTS)
    place, column = _place(fluid, table, pair), _column(table, rough.quality)
    if not 0.0 <= place < in_glide_table.GLIDE_DEPTHS:
        return failure(codes.NOT_CONVERGED)
    index, target, unit = 5, pair.second, 3.0 * fluid[in_fluid.GAS_CONSTANT]
    if pair.second_kind == codes.ENTHALPY:
        index, unit = 4, unit * fluid[in_fluid.T_REDUCING]
    elif pair.second_kind == codes.PRESSURE:
        index, target, unit = 1, math.log(pair.second), 4.0
    across = _across(table, column, rough.quality)
    for _ in range(2):
        _read_cell(table, place, column, powers)
        across = _root(powers, index, target, across)
        low, high = table[LANES + column], table[LANES + column + 1]
        quality = low + 0.5 * (across + 1.0) * (high - low)
        slope = 2.0 * abs(lane(row(powers, 1), index)) / (high - low)
        if not (0.0 < quality < 1.0 and slope * quality > LEAST_FROM_BUBBLE * unit):
            break
        if abs(across) <= 1.0:
            values = polynomial(powers, across)
            # After a stride far outside the cell, a secant step is short at any distance.
            if not abs(lane(values, index) - target) < MISMATCH * unit:
                break
            return _state(values, quality)
        column = _column(table, quality)
        across = _across(table, column, quality)
    return failure(codes.NOT_CONVERGED)
