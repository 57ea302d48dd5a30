"""The names of CoolProp's that the low-level interface replaces, listed in `__all__`."""

from stdprops.api.lowlevel.constants import NUMBERS, input_pairs, parameters, phases
from stdprops.api.lowlevel.lookups import (
    FluidsList,
    PropsSImulti,
    extract_backend,
    extract_fractions,
    generate_update_pair,
    get_aliases,
    get_BibTeXKey,
    get_fluid_param_string,
    get_global_param_string,
    get_parameter_index,
    get_parameter_information,
    get_phase_index,
    get_REFPROPname,
)
from stdprops.api.lowlevel.records import PyCriticalState
from stdprops.api.lowlevel.state import AbstractState

__all__ = [
    "AbstractState",
    "FluidsList",
    "PropsSImulti",
    "PyCriticalState",
    "extract_backend",
    "extract_fractions",
    "generate_update_pair",
    "get_BibTeXKey",
    "get_REFPROPname",
    "get_aliases",
    "get_fluid_param_string",
    "get_global_param_string",
    "get_parameter_index",
    "get_parameter_information",
    "get_phase_index",
    "input_pairs",
    "parameters",
    "phases",
]
__all__ += list(NUMBERS)
globals().update(NUMBERS)
