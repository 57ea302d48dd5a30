"""Gauss-Jordan elimination, for the small systems of phase equilibrium."""

from stdprops.engine.compiler.jit import Pointer, inlined, kernel
from stdprops.engine.layout import LANES, MAX_COMPONENTS
from stdprops.engine.layout.in_split import SPLIT_SIZE
from stdprops.engine.numerics.lanes import Lanes, filled, row, set_row, with_lane

# An equation is laid out like a split, with its mismatch in the last lane.
MISMATCH = SPLIT_SIZE - 1


@inlined
def _column(unknown: int, count: int) -> int:
    """Each half holds `count` concentrations and one more unknown."""
    place = unknown >> 1
    return (unknown & 1) * LANES + (place if place < count else MAX_COMPONENTS)


@kernel
def newton_step(equations: Pointer, count: int) -> tuple[Lanes, Lanes]:
    """The change of a split that cancels the mismatch of 2 `count` + 2 equations."""
    size = 2 * count + 2
    for k in range(size):
        column = _column(k, count)
        best, pivot = k, equations[k * SPLIT_SIZE + column]
        for other in range(k + 1, size):
            candidate = equations[other * SPLIT_SIZE + column]
            if abs(candidate) > abs(pivot):
                best, pivot = other, candidate
        inverse = 1.0 / pivot
        left, right = row(equations, 2 * best) * inverse, row(equations, 2 * best + 1) * inverse
        set_row(equations, 2 * best, row(equations, 2 * k))
        set_row(equations, 2 * best + 1, row(equations, 2 * k + 1))
        for other in range(size):
            factor = equations[other * SPLIT_SIZE + column]
            set_row(equations, 2 * other, row(equations, 2 * other) - factor * left)
            set_row(equations, 2 * other + 1, row(equations, 2 * other + 1) - factor * right)
        set_row(equations, 2 * k, left)
        set_row(equations, 2 * k + 1, right)
    left = right = filled(0.0)
    for k in range(0, size, 2):
        place = _column(k, count)
        left = with_lane(left, place, -equations[k * SPLIT_SIZE + MISMATCH])
        right = with_lane(right, place, -equations[(k + 1) * SPLIT_SIZE + MISMATCH])
    return left, right


@kernel
def solve_if_convex(rows: Pointer, count: int) -> tuple[Lanes, bool]:
    """The solution of `count` equations, each a row with its right side in the last lane.

    The matrix is similar to a symmetric one, so its pivots tell whether it is positive definite.
    """
    for k in range(count):
        pivot = rows[k * LANES + k]
        if not pivot > 0.0:
            return filled(0.0), False
        scaled = row(rows, k) * (1.0 / pivot)
        for other in range(count):
            set_row(rows, other, row(rows, other) - rows[other * LANES + k] * scaled)
        set_row(rows, k, scaled)
    solution = filled(0.0)
    for k in range(count):
        solution = with_lane(solution, k, rows[k * LANES + LANES - 1])
    return solution, True
