"""T or p with a quality, where no line of that quality can be followed.

The other variable is stepped from the thin gas towards the dense fluid, with a flash by T and p at
each step, and the first passage of the quality is bisected. A jump there is a third phase.
"""

from stdprops.engine import codes
from stdprops.engine.compiler.jit import Pointer, kernel, scratch
from stdprops.engine.eos.mixture import vapour_mass_ratio
from stdprops.engine.flash.mixture_tp import at_temperature_and_pressure
from stdprops.engine.layout import in_fluid
from stdprops.engine.phases.equilibrium import equilibrium
from stdprops.engine.phases.quality_line import unless_two_liquids
from stdprops.engine.phases.splitting import proven
from stdprops.engine.phases.state import Pair, State, failure, is_split

STEPS, HALVINGS = 160, 40
LOWEST_PRESSURE = 1e-9
HOTTEST = 2.0  # in units of the reducing temperature
# A quality that changes by more than this across the closed bracket has jumped.
JUMP = 1e-3


@kernel
def _flashed(fluid: Pointer, pair: Pair, place: float, split: Pointer) -> tuple[State, float]:
    """The state, and its quality: above one for a gas, and below zero for all else."""
    T, p = pair.first, LOWEST_PRESSURE * (fluid[in_fluid.P_MAX] / LOWEST_PRESSURE) ** place
    if pair.first_kind == codes.PRESSURE:
        hottest = HOTTEST * fluid[in_fluid.T_REDUCING]
        T, p = hottest + place * (fluid[in_fluid.T_LIQUID] - hottest), pair.first
    state = unless_two_liquids(fluid, at_temperature_and_pressure(fluid, T, p, split), split)
    if not codes.is_in_range(state.status):
        return state, -1.0
    if not is_split(state):
        return state, 2.0 if state.rho * fluid[in_fluid.V_REDUCING] < 1.0 else -1.0
    by_mass = pair.second_kind == codes.MASS_QUALITY
    return state, state.quality * (vapour_mass_ratio(fluid, split) if by_mass else 1.0)


@kernel
def by_flashes(fluid: Pointer, pair: Pair, split: Pointer) -> State:
    thin = dense = 0.0
    for step in range(STEPS + 1):
        thin, dense = dense, step / STEPS
        if _flashed(fluid, pair, dense, split)[1] <= pair.second:
            break
    for _ in range(HALVINGS):
        middle = 0.5 * (thin + dense)
        if _flashed(fluid, pair, middle, split)[1] <= pair.second:
            dense = middle
        else:
            thin = middle
    for place in (thin, dense):
        quality = _flashed(fluid, pair, place, split)[1]
        if abs(quality - pair.second) < JUMP:
            return proven(fluid, pair, equilibrium(fluid, pair, split), split, scratch(1))
    before, (after, quality) = (
        _flashed(fluid, pair, thin, split)[1],
        _flashed(fluid, pair, dense, split),
    )
    if not codes.is_in_range(after.status):
        return after
    # A line may pass out of the envelope, or never enter it, before it has this quality.
    has_jumped = 0.0 < before < 1.0 - JUMP or JUMP < quality < 1.0
    return failure(codes.TWO_LIQUIDS if has_jumped else codes.NO_SATURATION)
