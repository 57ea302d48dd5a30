"""Where our fluids meet CoolProp's: those that a program has altered there, and their zeros."""

from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from stdprops import plugins
from stdprops.api.warn import issue_warnings
from stdprops.backends import reference
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.backends.coolprop import coolprop_name, real_coolprop
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.protocol import Backend
from stdprops.errors import StdpropsWarning
from stdprops.fluids.composition import component_names, mixture_name

# Of u/RT and s/R. Two equations of one fluid on one reference state agree more closely.
_SAME_ZERO = 0.02
# The standard's blends that CoolProp has as fits of one fluid.
PSEUDO_PURE = ("R404A", "R407C", "R410A", "R507A")


class Alteration(NamedTuple):
    """A change to CoolProp's data, which only CoolProp can honour."""

    cause: str
    members: frozenset[str]
    """A fluid is affected if it has all these: CoolProp's components, or a ``NAME.MIX``."""
    mixtures_only: bool = False
    is_asked_for: bool = False
    """So that it needs no warning."""


_alterations: Mapping[Hashable, Alteration] = {}
_announced: set[Alteration] = set()
stands_in = False
"""Whether a program gets us when it imports CoolProp."""


def record(key: Hashable, alteration: Alteration | None) -> None:
    """Put an alteration in force in place of the one with its key. None withdraws that one."""
    global _alterations
    if _alterations.get(key) != alteration:
        with plugins.changing():
            _announced.intersection_update(a for k, a in _alterations.items() if k != key)
            _alterations = {k: a for k, a in {**_alterations, key: alteration}.items() if a}


def stand_in(is_standing_in: bool, keeps_fits: bool = False) -> None:
    global stands_in
    stands_in = is_standing_in
    for name in PSEUDO_PURE:
        fit = Alteration("pseudo_pure", frozenset([name]), is_asked_for=True)
        record(("pseudo_pure", name), fit if keeps_fits else None)


def coolprop_state(text: str) -> Any:
    """CoolProp's state of a fluid string with mole fractions, or None if it has no such fluid."""
    coolprop = real_coolprop()
    try:
        if "wt%" in text:
            return None
        names, fractions = coolprop.extract_fractions(text)
        state = coolprop.AbstractState("HEOS", "&".join(names))
        if len(names) > 1:
            state.set_mole_fractions(fractions or [1.0 / len(names)] * len(names))
    except (ValueError, RuntimeError):
        return None
    return state


def coolprop_spelling(text: str, backend: Backend, fluid: str) -> str | None:
    """What CoolProp calls the fluid that a caller wrote as `text` and `backend` calls `fluid`."""
    fluid_mix = f"{fluid.removesuffix('.mix')}.mix"
    spellings = [text, fluid_mix if text.lower().endswith(".mix") else coolprop_name(fluid)]
    if offers(backend, EquationBackend):
        found = backend.helmholtz_model(fluid).fluid
        names = [coolprop_name(each.name) for each in found.components]
        if len(names) > 1:
            spellings.append(mixture_name(names, found.mole_fractions))
    return next((each for each in spellings if coolprop_state(each) is not None), None)


def handed_over(text: str, backend: Backend, fluid: str) -> str | None:
    """CoolProp's name for a fluid that `backend` claims, if an alteration affects it."""
    alterations = _alterations
    if not alterations or (spelling := coolprop_spelling(text, backend, fluid)) is None:
        return None
    components = coolprop_state(spelling).fluid_names()
    affecting = [
        each
        for each in alterations.values()
        if each.members <= {*components, spelling.upper()}
        and (len(components) > 1 or not each.mixtures_only)
    ]
    if fresh := [each for each in affecting if not (each in _announced or each.is_asked_for)]:
        causes = " and ".join(dict.fromkeys(each.cause for each in fresh))
        message = (
            f"because of {causes}, CoolProp answers for {text} and any other fluid so affected. "
            "Enthalpy and entropy are then on CoolProp's reference state, and may not match "
            f"earlier values; {backend.name}::{fluid} keeps ours, without the change"
        )
        issue_warnings([StdpropsWarning(message)])
        _announced.update(fresh)
    return spelling if affecting else None


@lru_cache(maxsize=128)
def _has_other_zero(
    model: Model, offsets: tuple[float, float], spelling: str, coolprop_settings: Hashable
) -> bool:
    """Compared in the saturated liquid, where the usual reference states lie."""
    T = max(0.8 * model.constant("T_critical"), model.constant("T_min"))
    rho, u, s = (
        model.plan(offsets, [key], ["T", "Q"]).scalar_call()(T, 0.0)
        for key in ("Dmolar", "Umolar", "Smolar")
    )
    coolprop, state = real_coolprop(), coolprop_state(spelling)
    try:
        state.specify_phase(coolprop.iphase_liquid)
        state.update(coolprop.DmolarT_INPUTS, rho, T)
        gap = max(abs(state.umolar() - u) / T, abs(state.smolar() - s))
    except ValueError:
        return True
    return not gap <= _SAME_ZERO * model.fluid.gas_constant


def warn_of_other_zero(
    user: str, text: str, backend: Backend, fluid: str, settings: reference.Settings | None = None
) -> None:
    """`user` is about to give CoolProp's values for a fluid that `backend` otherwise answers."""
    if not offers(backend, EquationBackend):
        return
    if (spelling := coolprop_spelling(text, backend, fluid)) is None:
        return
    model, in_force = backend.helmholtz_model(fluid), reference.in_force()
    offsets = backend.offsets(model, settings or in_force)
    if _has_other_zero(model, offsets, spelling, tuple(in_force.coolprop.items())):
        names = "&".join(component_names(text))
        message = (
            f"{user} has CoolProp's reference state for {names}, which is not that of PropsSI and "
            "the HEOS backend here: do not pass enthalpy, entropy or energy between them"
        )
        issue_warnings([StdpropsWarning(message)])
