"""Any of CoolProp's backends as a function. Its ``PropsSI`` would refuse the tabular ones."""

import math
from functools import cache
from typing import Any

from stdprops import keys
from stdprops.backends.coolprop import coolprop_name, real_coolprop
from stdprops.errors import InputError
from stdprops.subjects.calls import PropsFunction
from stdprops.subjects.identity import Subject

_NO_SUCH_BACKEND = "Invalid backend name"


def is_backend(name: str) -> bool:
    """Asked without a fluid, so that CoolProp builds no tables."""
    try:
        real_coolprop().AbstractState(name, "no such fluid")
    except Exception as error:
        return _NO_SUCH_BACKEND not in str(error)
    return True


def load_backend(name: str) -> tuple[PropsFunction, Subject]:
    coolprop = real_coolprop()
    version = coolprop.get_global_param_string("version")
    if "REFPROP" in name:
        if (own := coolprop.get_global_param_string("REFPROP_version")) == "n/a":
            raise InputError("CoolProp cannot find REFPROP on this machine")
        version = f"{own}, through CoolProp {version}"
    index = cache(coolprop.get_parameter_index)

    @cache
    def state_of(fluid: str) -> Any:
        """Or the refusal, which may have taken long to find."""
        try:
            names, fractions = coolprop.extract_fractions(fluid)
            state = coolprop.AbstractState(name, "&".join(map(coolprop_name, names)))
            if len(names) > 1:
                state.set_mole_fractions(fractions)
        except (ValueError, RuntimeError) as error:
            return str(error)
        return state

    def props_si(output: str, key1: str, one: float, key2: str, other: float, fluid: str) -> float:
        if isinstance(state := state_of(fluid), str):
            raise ValueError(state)
        try:
            state.update(*coolprop.generate_update_pair(index(key1), one, index(key2), other))
            if derivative := keys.split_derivative(output):
                value: float = state.first_partial_deriv(*map(index, derivative))
            else:
                value = state.keyed_output(index(output))
        except RuntimeError as error:
            raise ValueError(error) from None
        if math.isinf(value):
            raise ValueError(f"CoolProp gives no finite {output} here")
        return value

    return props_si, Subject(name, f"CoolProp's backend {name}", version)
