"""The phase that a state has, judged by teqp's phase boundary at its temperature."""

from contextlib import suppress
from functools import cache

import numpy as np
from CoolProp.CoolProp import PropsSI as CoolPropsSI
from CoolProp.CoolProp import iP, iT

from compat.campaign.states import States, bare
from compat.library.fluids import melting_pressure_shift
from compat.library.referee import referee
from compat.states import Array, incipient_concentrations
from compat.teqp_models import BLENDS, PURE_FLUIDS, LibraryFluid, TeqpFluid
from stdprops import PropsSI
from stdprops.keys import PHASES

# This close to the boundary, relative to its density, a state may bear the name of either side.
ON_BOUNDARY = 1e-6
# Hotter than this above the critical point, neither air nor a blend has a second phase.
RETROGRADE_KELVIN = 0.1
# The start for teqp is moved off our answer at each quality, so that standing still cannot pass.
_NUDGES = ((0, 1e-5), (1, -1e-5))


def _bits(*names: str) -> int:
    return sum(1 << PHASES.index(name) for name in names)


LIQUID = _bits("liquid", "supercritical_liquid")
VAPOUR = _bits("gas")
TWO_PHASE = _bits("twophase")
SUPERCRITICAL = _bits("supercritical", "supercritical_gas")

STANDARD_FLUIDS = PURE_FLUIDS + BLENDS
AIR = "LIBRARY::Air"
GLIDING = [*BLENDS, AIR]


@cache
def teqp_model(fluid: str) -> TeqpFluid | LibraryFluid:
    return TeqpFluid(fluid) if fluid in STANDARD_FLUIDS else LibraryFluid(bare(fluid))


def boundary(fluid: str, T: float) -> tuple[Array, Array]:
    """The pressures and the densities at the bubble and dew points. Ours are only the start."""
    model = teqp_model(fluid)
    if fluid == AIR:
        # Its edges are published lines, and no equilibrium.
        return tuple(CoolPropsSI(key, "T", T, "Q", [0, 1], "Air") for key in ("P", "Dmolar"))
    starts = [(1 + nudge) * PropsSI("Dmolar", "T", T, "Q", Q, fluid) for Q, nudge in _NUDGES]
    if len(model.components) == 1:
        liquid, vapour = model.residual.pure_VLE_T(T, *starts, 20)
        bubble = dew = vapour * model.R * T * (1 + model.residual.get_Ar01(T, vapour, model.x))
    else:
        (bubble, liquid, _), (dew, vapour, _) = (
            model.saturation(T, start, incipient_concentrations(fluid, T, Q))
            for Q, start in enumerate(starts)
        )
    if not liquid > 1.001 * vapour:
        raise ValueError(f"teqp finds no two phases of {fluid} at {T} K")
    return np.array([bubble, dew]), np.array([liquid, vapour])


def allowed_phases(fluid: str, states: States) -> Array:
    """For each state, a bit for each value of `Phase` that is right.

    From 0.01 K below the critical point to the top of the envelope, teqp is not asked, and a
    state must keep the phase that it was made with.
    """
    T, rho, T_c = states["T"], states["Dmolar"], PropsSI("Tcrit", fluid)
    top = T_c + (RETROGRADE_KELVIN if fluid in GLIDING else 0)
    allowed = np.where(T > top, SUPERCRITICAL, 1 << states["Phase"].astype(int))
    for each in np.unique(T[T <= T_c - 0.01]):
        here = T == each
        to_liquid, to_vapour = (rho[here] / edge - 1 for edge in boundary(fluid, float(each))[1])
        allowed[here] = (
            LIQUID * (to_liquid > -ON_BOUNDARY)
            + VAPOUR * (to_vapour < ON_BOUNDARY)
            + TWO_PHASE * ((to_liquid < ON_BOUNDARY) & (to_vapour > -ON_BOUNDARY))
        )
    return allowed


def is_allowed(phase: Array, allowed: Array) -> Array:
    return (allowed >> np.nan_to_num(phase, nan=PHASES.index("unknown")).astype(int)) & 1 == 1


def is_solid(fluid: str, states: States) -> Array:
    """By CoolProp's melting line, with a margin for a state on it. Only T and P can be."""
    solid = np.zeros(len(states["T"]), bool)
    if fluid in STANDARD_FLUIDS or "P" not in states:
        return solid
    state, shift = referee(bare(fluid)).state, melting_pressure_shift(bare(fluid))
    for i, (T, p) in enumerate(zip(states["T"], states["P"], strict=True)):
        with suppress(ValueError):
            T_melting = state.melting_line(iT, iP, p - shift)
            # Below the triple point's pressure there is vapour, wherever the line may run.
            solid[i] = p > state.p_triple() and T_melting > T * (1 + 1e-6)
    return solid
