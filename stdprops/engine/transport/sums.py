"""The sums of a correlation, and their continuation past the states where they are sound."""

from stdprops.engine.compiler.jit import (
    Pointer,
    advance,
    inlined,
    integer_at,
    kernel,
    scratch,
    section,
)
from stdprops.engine.numerics.elementary import arctan_lanes, exp_lanes, log_lanes
from stdprops.engine.numerics.lanes import (
    Lanes,
    clipped,
    filled,
    largest,
    magnitude,
    row,
    set_row,
    square_root,
    where_positive,
)
from stdprops.engine.transport import slots
from stdprops.engine.transport.slots import FIRST_FREE, REGISTERS
from stdprops.engine.transport.states import read_equation

# The relative step over which a slope is taken, to continue a correlation with.
SLOPE_STEP = 1e-5
# By Eucken's relation a hot gas's conductivity rises as viscosity times cp: about as this power
# of T at most. A fit that ends steeper eases to it, over the second as a span of ln T.
STEEPEST_GAS, EASING = 1.3, 0.1


@inlined
def _sin(angle: Lanes) -> Lanes:
    """A series for a 243rd of the angle, tripled five times. Good to 1e-9 up to 100 radians."""
    a = angle * (1.0 / 243.0)
    s = a * a
    sine: Lanes = a * (
        1.0 - s * (1 / 6) * (1.0 - s * (1 / 20) * (1.0 - s * (1 / 42) * (1.0 - s * (1 / 72))))
    )
    for _ in range(5):
        sine = sine * (3.0 - 4.0 * sine * sine)
    return sine


@inlined
def _apply(function: int, a: Lanes) -> Lanes:
    if function == slots.EXP:
        return exp_lanes(a)
    if function == slots.LOG:
        return log_lanes(a)
    if function == slots.INVERSE:
        return 1.0 / a
    if function == slots.ARCTAN:
        return arctan_lanes(a)
    if function == slots.SIN:
        return _sin(a)
    if function == slots.ROOT:
        value: Lanes = square_root(a)
    elif function == slots.STEP:
        value = where_positive(a, filled(1.0), filled(0.0))
    else:
        value = where_positive(a - 1e-100, a, filled(1e-100))
    return value


@inlined
def _term(term: Pointer, registers: Pointer) -> Lanes:
    value: Lanes = (
        term[0] * row(registers, integer_at(term, 1)) * row(registers, integer_at(term, 2))
    )
    return value


@kernel
def run(steps: Pointer, registers: Pointer) -> Lanes:
    at = 2
    while at < integer_at(steps, 0):
        function, target = integer_at(steps, at), integer_at(steps, at + 1)
        end = at + slots.STEP_SIZE + integer_at(steps, at + 2) * slots.TERM_SIZE
        value = _term(advance(steps, at + slots.STEP_SIZE), registers)
        at += slots.STEP_SIZE + slots.TERM_SIZE
        while at < end:
            value += _term(advance(steps, at), registers)
            at += slots.TERM_SIZE
        if function == slots.SKIP:
            at += 1 if largest(value) > 0.0 else 1 + integer_at(steps, at)
        elif function != slots.SUM:
            value = _apply(function, value)
        set_row(registers, target, value)
    result: Lanes = row(registers, integer_at(steps, 1))
    return result


@inlined
def doubt(registers: Pointer, test: Lanes) -> None:
    """Mark the states where `test` is positive."""
    set_row(registers, slots.DOUBT, where_positive(test, filled(1.0), row(registers, slots.DOUBT)))


@kernel
def dilute_gas(part: Pointer, registers: Pointer) -> Lanes:
    """Outside its temperatures it goes on as a power of T, with the slope that it had."""
    T, steps = row(registers, slots.T), section(part, slots.DILUTE_STEPS)
    held = clipped(T, part[slots.T_LOW], part[slots.T_HIGH])
    set_row(registers, slots.T, held)
    value = run(steps, registers)
    if largest(magnitude(T - held)) > 0.0:
        set_row(registers, slots.T, held * (1.0 + SLOPE_STEP))
        power = (run(steps, registers) / value - 1.0) * (1.0 / SLOPE_STEP)
        span = log_lanes(T / held)
        hot = clipped(span, 0.0, 1e100)
        eased = hot - EASING * (1.0 - exp_lanes(hot * (-1.0 / EASING)))
        rise = power * span - clipped(power - STEEPEST_GAS, 0.0, 1e100) * eased
        value = where_positive(magnitude(T - held), value * exp_lanes(rise), value)
        doubt(registers, magnitude(T - held))
    set_row(registers, slots.T, T)
    set_row(registers, slots.DILUTE, value)
    return value


@kernel
def _at_density(
    record: Pointer, part: Pointer, registers: Pointer, rho: Lanes, count: int
) -> Lanes:
    moved = scratch(REGISTERS)
    for index in range(FIRST_FREE):
        set_row(moved, index, row(registers, index))
    set_row(moved, slots.RHO, rho)
    read_equation(record, part[slots.NEEDS], moved, count)
    whole: Lanes = row(registers, slots.DILUTE) + run(section(part, slots.RESIDUAL_STEPS), moved)
    return whole


@kernel
def residual_sums(record: Pointer, part: Pointer, registers: Pointer, count: int) -> Lanes:
    """Past the dense limit, the logarithm of the property goes on straight in density."""
    value, rho = run(section(part, slots.RESIDUAL_STEPS), registers), row(registers, slots.RHO)
    excess = rho - part[slots.DENSE_LIMIT] - part[slots.DENSE_LIMIT + 1] * row(registers, slots.T)
    if not largest(excess) > 0.0:
        return value
    limit = where_positive(excess, rho - excess, rho)
    edge = _at_density(record, part, registers, limit, count)
    inside = _at_density(record, part, registers, limit * (1.0 - SLOPE_STEP), count)
    continued = edge * exp_lanes((edge / inside - 1.0) * excess / (SLOPE_STEP * limit))
    doubt(registers, excess)
    joined: Lanes = where_positive(excess, continued - row(registers, slots.DILUTE), value)
    return joined
