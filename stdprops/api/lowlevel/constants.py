"""CoolProp's constants. Their numbers change between its versions, so ours are the installed one's.

A name that the installed version lacks gets a number that CoolProp does not use.
"""

import sys
from contextlib import suppress
from enum import IntEnum
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from typing import Any

from stdprops import keys
from stdprops.api.routing import TABULAR
from stdprops.backends.coolprop import real_coolprop
from stdprops.errors import UnknownNameError, UnsupportedError

_FIRST_SPARE_NUMBER = 1000

_IRREGULAR = {
    "acentric": "iacentric_factor",
    "p_critical": "iP_critical",
    "p_reducing": "iP_reducing",
    "p_triple": "iP_triple",
    "HFORMATION": "iHmolar_formation",
    "speed_of_sound": "ispeed_sound",
}
_PARAMETERS = {
    _IRREGULAR.get(key, f"i{key}"): key for key in keys.KEYS if key not in keys.NOT_IN_COOLPROP
}

_WITH_QUALITY = ("Q T", "P Q", "Q S*", "H* Q", "D* Q")
_WITHOUT = ("P T", "D* T", "H* T", "S* T", "T U*", "D* P", "H* P", "P S*", "P U*")
_WITHOUT_T_OR_P = ("H* S*", "S* U*", "D* H*", "D* S*", "D* U*")
_PAIRS = {
    f"{first}{second}_INPUTS": (first, second)
    for pattern in (*_WITH_QUALITY, *_WITHOUT, *_WITHOUT_T_OR_P)
    for basis in ("mass", "molar")
    for quality in ("Q", "Qmass")
    for first, second in [pattern.replace("*", basis).replace("Q", quality).split()]
}


def _installed_numbers() -> object:
    """CoolProp takes seconds to import, but its module of constants loads alone."""
    name = "CoolProp._constants"
    if name in sys.modules:
        return sys.modules[name]
    package = PathFinder.find_spec("CoolProp")
    spec = PathFinder.find_spec(name, package.submodule_search_locations) if package else None
    if spec and spec.loader:
        with suppress(ImportError):
            module = module_from_spec(spec)
            spec.loader.exec_module(module)
            return module
    with suppress(UnsupportedError):
        return real_coolprop()
    return None


def _enum(title: str, invalid: str, names: list[str], installed: object) -> Any:
    numbered = enumerate(names, _FIRST_SPARE_NUMBER)
    members = {name: int(getattr(installed, name, spare)) for spare, name in numbered}
    return IntEnum(title, {invalid: 0} | members, module=__name__)


_installed = _installed_numbers()
parameters = _enum("parameters", "INVALID_PARAMETER", list(_PARAMETERS), _installed)
input_pairs = _enum("input_pairs", "INPUT_PAIR_INVALID", list(_PAIRS), _installed)
phases: Any = IntEnum(  # type: ignore[misc]
    "phases", {f"iphase_{name}": code for code, name in enumerate(keys.PHASES)}, module=__name__
)

KEY_OF: dict[int, str] = {int(parameters[name]): key for name, key in _PARAMETERS.items()}
INPUTS_OF: dict[int, tuple[str, str]] = {int(input_pairs[n]): pair for n, pair in _PAIRS.items()}
_PHASE_OF: dict[int, str] = dict(enumerate(keys.PHASES))

NUMBERS: dict[str, int] = {
    name: int(member)
    for enum in (parameters, input_pairs, phases)
    for name, member in enum.__members__.items()
}
DEFAULT_BACKENDS: tuple[str, ...] = (
    "HEOS",
    "HelmholtzEOSBackend",
    "HelmholtzEOSMixtureBackend",
    "?",
    "",
)
DEFAULT_BACKENDS += tuple(TABULAR.values())


def key_of(parameter: int) -> str:
    try:
        return KEY_OF[parameter]
    except (KeyError, TypeError):
        raise UnknownNameError(f"{parameter!r:.40} is no parameter, such as iT") from None


def slope_key(of: int, by: int, held: int) -> str:
    return f"d({key_of(of)})/d({key_of(by)})|{key_of(held)}"


def imposed_phase(phase: int) -> str | None:
    if phase not in _PHASE_OF:
        raise UnknownNameError(f"{phase!r:.40} is no phase, such as iphase_liquid")
    return None if _PHASE_OF[phase] in ("not_imposed", "unknown") else _PHASE_OF[phase]
