"""CoolProp's calls that alter its data. Each takes effect there, and routing learns what moved.

What moved is told by comparing CoolProp's answers before and after, so a call that changes
nothing hands over no fluid, and one that undoes a change takes the fluid back.
"""

import json
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from typing import Any

from stdprops import plugins
from stdprops.api import handover
from stdprops.api.handover import Alteration, coolprop_state
from stdprops.api.lowlevel import listings
from stdprops.api.routing import claimed_route
from stdprops.api.warn import issue_warnings
from stdprops.backends import reference
from stdprops.backends.coolprop import coolprop_name, real_coolprop
from stdprops.errors import StdpropsWarning
from stdprops.fluids.mixtures import as_in_coolprop, is_coolprops

__all__ = [
    "add_fluids_as_JSON",
    "apply_simple_mixing_rule",
    "set_config_as_json_string",
    "set_config_bool",
    "set_config_double",
    "set_config_int",
    "set_departure_functions",
    "set_interaction_parameters",
    "set_mixture_binary_pair_data",
    "set_predefined_mixtures",
]

# Settings that change values or which states have one: the default, and if only mixtures feel it.
_MODEL_SETTINGS = {
    "NORMALIZE_GAS_CONSTANTS": (True, True),
    "R_U_CODATA": (8.31446261815324, True),
    "DONT_CHECK_PROPERTY_LIMITS": (False, False),
}
# These steer CoolProp's solvers towards the same equation's answer.
_SOLVER_SETTINGS = """
    ASSUME_CRITICAL_POINT_STABLE CHEBYSHEV_DENSITY_SOLVER CRITICAL_SPLINES_ENABLED
    CRITICAL_WITHIN_1UK ENABLE_MELTING_CALORIC_HS ENABLE_SUPERANCILLARIES
    HENRYS_LAW_TO_GENERATE_VLE_GUESSES HSU_D_TWOPHASE_EOS_POLISH MIXTURE_STABILITY_ALGORITHM
    PHASE_ENVELOPE_STARTING_PRESSURE_PA USE_GUESSES_IN_PROPSSI
"""
_OVERWRITING = ("OVERWRITE_FLUIDS", "OVERWRITE_BINARY_INTERACTION", "OVERWRITE_DEPARTURE_FUNCTION")
# In h/RT and s/R. CoolProp's own IIR fluids meet that reference state only so closely.
_SAME_ZERO = 1e-3
_PROBE_T, _PROBE_DENSITY = 400.0, 1e-3

Probe = Callable[[str], object]
_originals: dict[tuple[Probe, frozenset[str]], object] = {}
_default_zeros: dict[str, tuple[float, float]] = {}


def _gas(state: Any, rho: float, T: float) -> Any:
    coolprop = real_coolprop()
    state.specify_phase(coolprop.iphase_gas)
    state.update(coolprop.DmolarT_INPUTS, rho, T)
    return state


def _of_pair(text: str) -> object:
    # Unequal shares in a fixed order, since equal ones hide the asymmetric parameters.
    if (state := coolprop_state("&".join(sorted(text.split("&"))))) is None:
        return None
    state.set_mole_fractions([0.3, 0.7])
    with suppress(ValueError):
        return _gas(state, 0.5 * state.rhomolar_reducing(), 1.5 * state.T_reducing()).alphar()
    return math.inf


def _of_fluid(name: str) -> object:
    with suppress(ValueError, RuntimeError):
        found = json.loads(real_coolprop().get_fluid_param_string(name, "JSON"))
        return hash(json.dumps(found, sort_keys=True))
    return None


def _of_blend(name: str) -> object:
    state = coolprop_state(name)
    return state and (state.fluid_names(), state.get_mole_fractions())


def _canonical(name: str) -> str:
    if name.endswith(".mix"):
        return name.upper()
    with suppress(ValueError, RuntimeError):
        return str(real_coolprop().get_fluid_param_string(name, "name"))
    return name


@contextmanager
def _watching(cause: str, probe: Probe, subjects: Iterable[str]) -> Iterator[None]:
    before = {subject: probe(subject) for subject in subjects}
    try:
        yield
    finally:  # a call may alter several things and then fail
        for subject, earlier in before.items():
            if (now := probe(subject)) != earlier:
                members = frozenset(map(_canonical, subject.split("&")))
                altered = now != _originals.setdefault((probe, members), earlier)
                handover.record((probe, members), Alteration(cause, members) if altered else None)


def _entries(text: str, name_of: Callable[[Any], str]) -> list[str]:
    """CoolProp words the error for whatever cannot be read here."""
    names = []
    with suppress(ValueError, TypeError, KeyError):
        found = json.loads(text)
        for entry in found if isinstance(found, list) else [found]:
            names.append(name_of(entry))
    return names


def set_mixture_binary_pair_data(first: str, second: str, key: str, value: float, /) -> None:
    with _watching("set_mixture_binary_pair_data", _of_pair, [f"{first}&{second}"]):
        real_coolprop().set_mixture_binary_pair_data(first, second, key, value)


def apply_simple_mixing_rule(first: str, second: str, rule: str, /) -> None:
    with _watching("apply_simple_mixing_rule", _of_pair, [f"{first}&{second}"]):
        real_coolprop().apply_simple_mixing_rule(first, second, rule)


def set_interaction_parameters(text: str, /) -> None:
    pairs = _entries(text, lambda entry: f"{entry['CAS1']}&{entry['CAS2']}")
    with _watching("set_interaction_parameters", _of_pair, pairs):
        real_coolprop().set_interaction_parameters(text)


def _has_departure_function(pair: str) -> bool:
    with suppress(ValueError):
        return bool(real_coolprop().get_mixture_binary_pair_data(*pair.split("&"), "function"))
    return False


def _pairs() -> list[str]:
    """By CAS numbers, in the order that CoolProp's calls want."""
    coolprop = real_coolprop()
    delimiter = coolprop.get_config_string(coolprop.LIST_STRING_DELIMITER)
    return str(coolprop.get_global_param_string("mixture_binary_pairs_list")).split(delimiter)


def set_departure_functions(text: str, /) -> None:
    pairs = _pairs()
    if text.lstrip().startswith("["):  # the other form, an HMX.BNC file, sets pairs too
        pairs = [pair for pair in pairs if _has_departure_function(pair)]
    with _watching("set_departure_functions", _of_pair, pairs):
        real_coolprop().set_departure_functions(text)


def set_predefined_mixtures(text: str, /) -> None:
    listings.outdate()
    blends = _entries(text, lambda entry: f"{entry['name']}.mix")
    with _watching("set_predefined_mixtures", _of_blend, blends):
        real_coolprop().set_predefined_mixtures(text)


def add_fluids_as_JSON(backend: str, text: str, /) -> Any:
    listings.outdate()
    names = _entries(text, lambda entry: str(entry["INFO"]["NAME"])) if backend == "HEOS" else []
    with _watching("add_fluids_as_JSON", _of_fluid, names):
        return real_coolprop().add_fluids_as_JSON(backend, text)


def _settings() -> dict[str, Any]:
    return dict(json.loads(real_coolprop().get_config_as_json_string()))


def _follow_settings(settings: dict[str, Any]) -> None:
    for key, (default, mixtures_only) in _MODEL_SETTINGS.items():
        altered = not math.isclose(settings.get(key, default), default, rel_tol=1e-9)
        alteration = Alteration(f"the setting {key}", frozenset(), mixtures_only)
        handover.record(key, alteration if altered else None)


def _configuring(name: str) -> Callable[..., None]:
    def configure(*arguments: Any) -> None:
        before = _settings()
        try:
            getattr(real_coolprop(), name)(*arguments)
        finally:
            _follow_settings(after := _settings())
        if moved := [key for key in _SOLVER_SETTINGS.split() if before.get(key) != after.get(key)]:
            text = f"{', '.join(moved)} steers CoolProp's solvers, and not those of our fluids"
            issue_warnings([StdpropsWarning(text)])

    configure.__name__ = configure.__qualname__ = name
    return configure


set_config_as_json_string = _configuring("set_config_as_json_string")
set_config_bool = _configuring("set_config_bool")
set_config_double = _configuring("set_config_double")
set_config_int = _configuring("set_config_int")


def _zero(name: str) -> tuple[float, float]:
    state = _gas(coolprop_state(name), _PROBE_DENSITY, _PROBE_T)
    return state.hmolar(), state.smolar()


def _follow_zero(name: str, cause: str, mixtures_only: bool) -> None:
    (h, s), (default_h, default_s) = _zero(name), _default_zeros[name]
    gap = max(abs(h - default_h) / _PROBE_T, abs(s - default_s))
    moved = gap > _SAME_ZERO * coolprop_state(name).gas_constant()
    alteration = Alteration(cause, frozenset([name]), mixtures_only)
    handover.record((_zero, name), alteration if moved else None)


@contextmanager
def moving_zero(name: str) -> Iterator[None]:
    """Around a change to the reference state of a pure fluid, which CoolProp's mixtures follow."""
    name = _canonical(name)
    _default_zeros.setdefault(name, _zero(name))
    yield
    # The library's mixtures follow the library's own fluids by themselves.
    if not ((found := claimed_route(name)) and getattr(found.backend, "yields_names", False)):
        _follow_zero(name, f"the reference state of {name}", mixtures_only=True)


def _follow_earlier_zeros() -> None:
    coolprop = real_coolprop()
    claimants = [each for each in plugins.backends() if getattr(each, "unprefixed", None)]
    ours = {_canonical(coolprop_name(name)) for each in claimants for name in each.fluids()}
    for name in sorted(ours - set(map(_canonical, reference.of_process().coolprop))):
        if name.endswith(".MIX") or coolprop_state(name) is None:
            continue
        # CoolProp shows a fluid's default zero only by going back to it.
        found = _zero(name)
        coolprop.set_reference_state(name, "DEF")
        _default_zeros[name] = _zero(name)
        if found != _default_zeros[name]:
            coolprop.set_reference_state(name, _PROBE_T, _PROBE_DENSITY, *found)
        cause = f"the reference state of {name}, set before replace_coolprop()"
        _follow_zero(name, cause, mixtures_only=False)


def _is_programs_pair(numbers: list[str], names: list[str]) -> bool:
    """Another source is a newer CoolProp's, or else needed an ``OVERWRITE_`` setting."""
    if (published := as_in_coolprop(*names)) is None:
        return not is_coolprops(*names)
    source, parameters = published
    now = partial(real_coolprop().get_mixture_binary_pair_data, *numbers)
    return now("BibTeX") == source and not all(
        math.isclose(float(now(key)), value) for key, value in parameters.items()
    )


def _follow_earlier_pairs() -> None:
    name_of = cache(_canonical)
    for pair in _pairs():
        numbers = pair.split("&")
        names = [name_of(number) for number in numbers]
        members = frozenset(names)
        # CoolProp lists pairs of fluids that it lacks, whose numbers have no name.
        if members.isdisjoint(numbers) and _is_programs_pair(numbers, names):
            cause = f"the pair {'&'.join(names)}, set before replace_coolprop()"
            handover.record(pair, Alteration(cause, members))


def follow_earlier_changes(was_in_use: bool) -> None:
    """Learn what can still be seen of the changes made before the calls were replaced."""
    _follow_settings(settings := _settings())
    if not was_in_use:
        return
    listings.outdate()
    _follow_earlier_zeros()
    _follow_earlier_pairs()
    if allowed := [key for key in _OVERWRITING if settings.get(key)]:
        text = (
            f"{', '.join(allowed)} was set before replace_coolprop(), and our fluids do not follow "
            "what has been overwritten so far: restart Python and call it first"
        )
        issue_warnings([StdpropsWarning(text)])
