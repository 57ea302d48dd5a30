"""One state of a tile, as the stages of `tile` hand it on."""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, inlined
from stdprops.engine.phases.state import Pair, State

FIRST = 0
SECOND = 1
STATUS = 2  # NOT_CONVERGED until a stage has stored the state
T = 3
P = 4
RHO = 5
H = 6
S = 7
QUALITY = 8
# Between the stages that find a start:
LOW = 9  # the least density on the state's side of the dome
HIGH = 10
DEPTH = 11  # the place among the initial guesses
T_BEFORE = 13
EXCESS_BEFORE = 14
# Between those of one evaluation:
LOG_DELTA = 17
IDEAL = 18  # three
RESIDUAL = 21  # six
EDGES = 3  # this row, before any evaluation
ROWS = 4
SIZE = 32


@inlined
def pair_of(record: Pointer, kinds: tuple[int, int]) -> Pair:
    return Pair(kinds[0], record[FIRST], kinds[1], record[SECOND])


@inlined
def store(record: Pointer, state: State) -> None:
    record[STATUS], record[T], record[P], record[RHO] = state.status, state.T, state.p, state.rho
    record[H], record[S], record[QUALITY] = state.h, state.s, state.quality


@inlined
def state_of(record: Pointer) -> State:
    """Its values mean nothing unless its status is OK."""
    status = codes.OK if record[STATUS] == codes.OK else codes.NOT_CONVERGED
    return State(status, record[T], record[P], record[RHO], record[H], record[S], record[QUALITY])
