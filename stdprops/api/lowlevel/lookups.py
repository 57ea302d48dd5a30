"""CoolProp's helper functions. Those about our keys and fluids do not import it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from stdprops import keys
from stdprops.api.lowlevel import listings
from stdprops.api.lowlevel.constants import (
    DEFAULT_BACKENDS,
    INPUTS_OF,
    KEY_OF,
    input_pairs,
    key_of,
    parameters,
    phases,
)
from stdprops.api.lowlevel.liquid_state import LiquidState
from stdprops.api.lowlevel.mixture_state import MixtureState, equation_of
from stdprops.api.props import PropsSI
from stdprops.api.routing import TABULAR, without_options
from stdprops.api.working_fluid import WorkingFluid, own_fluid
from stdprops.backends.capabilities import CompiledBackend, EquationBackend, LiquidBackend, offers
from stdprops.backends.coolprop import coolprop_name, real_coolprop
from stdprops.errors import InputError, StateError, unknown_name
from stdprops.fluids.composition import (
    component_names,
    mixture_name,
    parse_recipe,
    with_equal_fractions,
)
from stdprops.fluids.definition import PureFluid
from stdprops.fluids.facts import safety_class
from stdprops.fluids.published import published_library

_NUMBER_OF = {key: number for number, key in KEY_OF.items()}
_PAIR_OF = {
    (_NUMBER_OF[first], _NUMBER_OF[second]): input_pairs(number)
    for number, (first, second) in INPUTS_OF.items()
}


def fluid_of(backend: str, fluid: str) -> WorkingFluid | None:
    """None if it is CoolProp's. A mixture that lacks fractions gets equal ones."""
    if not (isinstance(backend, str) and isinstance(fluid, str)):
        raise InputError("a backend and a fluid are named by text, such as 'HEOS' and 'R134a'")
    fluid = without_options(fluid, backend in TABULAR)
    prefix = "" if backend in DEFAULT_BACKENDS or backend in TABULAR else f"{backend}::"
    working = own_fluid(prefix + with_equal_fractions(fluid))
    # CoolProp may have a name that a plug-in claims for PropsSI alone.
    is_usable = working and (prefix or offers(working.route.backend, CompiledBackend))
    return working if is_usable else None


def generate_update_pair(
    key1: int, value1: float, key2: int, value2: float
) -> tuple[int, float, float]:
    """The input pair of two parameters, and their values in its order."""
    if pair := _PAIR_OF.get((key1, key2)):
        return pair, float(value1), float(value2)
    if pair := _PAIR_OF.get((key2, key1)):
        return pair, float(value2), float(value1)
    return input_pairs.INPUT_PAIR_INVALID, 0.0, 0.0


def get_parameter_index(name: str) -> int:
    key = keys.output_key(name)
    if key not in _NUMBER_OF:
        raise unknown_name("parameter", name, _NUMBER_OF)
    return parameters(_NUMBER_OF[key])  # type: ignore[no-any-return]


def get_parameter_information(parameter: int, info: str) -> str:
    """CoolProp's own words: `info` is ``IO``, ``short``, ``long`` or ``units``."""
    key_of(parameter)
    return str(real_coolprop().get_parameter_information(int(parameter), info))


def get_phase_index(name: str) -> int:
    if f"i{name}" not in phases.__members__:
        raise unknown_name("phase", str(name), (each.name[1:] for each in phases))
    return phases[f"i{name}"]


def extract_backend(text: str) -> tuple[str, str]:
    backend, separator, fluid = text.partition("::")
    return (backend, fluid) if separator else ("?", text)


def extract_fractions(text: str) -> tuple[list[str], list[float]]:
    """The names and the mole fractions in a fluid string."""
    if "wt%" in text and "&" in text and (working := fluid_of("HEOS", text)):
        return list(component_names(text)), MixtureState(
            ("HEOS", text), working
        ).get_mole_fractions()
    if "%" in text or ("[" in text and ("&" not in text or not fluid_of("HEOS", text))):
        names, fractions = real_coolprop().extract_fractions(text)
        return list(names), list(fractions)
    if "[" not in text:
        return text.split("&"), []
    return list(component_names(text)), list(parse_recipe(text).fractions)


def _catalogued(working: WorkingFluid | None) -> PureFluid | None:
    """The library's file of a substance has CoolProp's names for it."""
    found = published_library().find(working.route.fluid) if working else None
    return found if isinstance(found, PureFluid) else None


def _facts(fluid: PureFluid) -> dict[str, str | None]:
    cas = dict.fromkeys(("CAS", "CAS_number"), fluid.cas)
    aliases = ",".join(fluid.aliases)
    return {"name": fluid.name, "formula": fluid.formula or "N/A", "aliases": aliases, **cas}


def get_fluid_param_string(fluid: str, parameter: str) -> str:
    """CoolProp's facts about a fluid, which may have any of our spellings."""
    backend, name = extract_backend(fluid)
    ours = fluid_of(backend, name) if parameter == "ASHRAE34" else None
    if ours and offers(ours.route.backend, EquationBackend):
        return safety_class(equation_of(ours).model.fluid) or "UNKNOWN"
    working = None if "&" in name or name.lower().endswith(".mix") else fluid_of(backend, name)
    if working and offers(working.route.backend, LiquidBackend):
        return LiquidState((backend, name), working).fluid_param_string(parameter)
    if same := _catalogued(working):
        for fact in (_facts(same).get(parameter), listings.fact(same.name, parameter)):
            if fact is not None:
                return fact
    known = coolprop_name(working.route.fluid) if working else fluid.removeprefix("CoolProp::")
    return str(real_coolprop().get_fluid_param_string(known, parameter))


def get_aliases(fluid: str) -> list[str]:
    working = fluid_of("HEOS", fluid)
    if working is None:
        return list(real_coolprop().get_aliases(fluid))
    if same := _catalogued(working):
        return list(same.aliases)
    try:
        return list(real_coolprop().get_aliases(coolprop_name(working.route.fluid)))
    except (ValueError, RuntimeError):
        return list(equation_of(working).model.fluid.aliases)


def get_global_param_string(name: str) -> str:
    return listings.listing(name) or str(real_coolprop().get_global_param_string(name))


def FluidsList() -> list[str]:
    return get_global_param_string("FluidsList").split(listings.delimiter())


def get_BibTeXKey(fluid: str, key: str) -> str:
    return get_fluid_param_string(fluid, f"BibTeX-{key}")


def get_REFPROPname(fluid: str) -> str:
    return get_fluid_param_string(fluid, "REFPROP_name")


def PropsSImulti(
    outputs: Sequence[str],
    name1: str,
    values1: Sequence[float],
    name2: str,
    values2: Sequence[float],
    backend: str,
    fluids: Sequence[str],
    fractions: Sequence[float],
) -> Any:
    """A list of outputs for each state, with ``inf`` where one fails. Fractions are by mole."""
    fluid = "&".join(fluids)
    if len(fluids) > 1 and fluid_of(backend, fluid):
        if len(fractions) != len(fluids):
            raise InputError(f"give one fraction for each of {', '.join(fluids)}")
        fluid = mixture_name(fluids, fractions)
    working = fluid_of(backend, fluid)
    if working and offers(working.route.backend, LiquidBackend) and len(fractions) == 1:
        working = fluid_of(backend, f"{working.route.fluid}[{float(fractions[0])!r}]")
    if working is None:
        backend = "HEOS" if backend.lower() == "coolprop" else backend
        given = outputs, name1, values1, name2, values2, backend, fluids, fractions
        return real_coolprop().PropsSImulti(*given)
    owner, name, is_prefixed = working.route
    fluid = f"{owner.name}::{name}" if is_prefixed else name
    try:
        table = PropsSI(list(outputs), name1, values1, name2, values2, fluid)
    except StateError:
        table = np.full((np.broadcast(values1, values2).size, len(outputs)), math.inf)
    return np.reshape(table, (-1, len(outputs))).tolist()
