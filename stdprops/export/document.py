"""The whole of a CoolProp fluid file: names, fixed states, the equation and its ancillaries."""

import json
import re

import numpy as np

from stdprops._support.version import __version__
from stdprops.api.working_fluid import route
from stdprops.backends.capabilities import EquationBackend, offers
from stdprops.backends.coolprop import real_coolprop
from stdprops.backends.helmholtz.model import Model
from stdprops.backends.helmholtz.plan import HOMOGENEOUS
from stdprops.errors import InputError, UnsupportedError
from stdprops.export.ancillaries import ancillaries, saturated
from stdprops.export.melting import melting_line
from stdprops.export.superancillary import superancillary
from stdprops.export.terms import Document, ideal_terms, residual_terms
from stdprops.fluids.definition import PureFluid

FORMAT = 1

# CoolProp's fluid strings give a meaning to [ ] & : | % and to endings such as .mix.
_NAME_CHARACTERS = "A-Za-z0-9_()-"
_LONGEST_NAME = 100
_CAS_NUMBER = re.compile(r"\d{2,7}-\d\d-\d")
_STATE_KEYS = {"p": "P", "rhomolar": "Dmolar", "hmolar": "Hmolar", "smolar": "Smolar"}


def _pure_model(text: str) -> tuple[str, Model]:
    backend, fluid, _ = route(text)
    if not offers(backend, EquationBackend):
        raise UnsupportedError(
            f"{text!r} comes from {backend.name}, and only a fluid with a definition file can be "
            "exported; 'stdprops fluids' lists them"
        )
    components = [component.name for component in backend.helmholtz_model(fluid).fluid.components]
    if len(components) > 1:
        raise UnsupportedError(
            f"{text!r} is a blend, and a CoolProp fluid file holds one pure fluid; "
            f"its components are {', '.join(components)}"
        )
    if backend.helmholtz_model(fluid).fluid.bubble_and_dew:
        raise UnsupportedError(
            f"{text!r} is a pseudo-pure fluid, whose bubble and dew lines do not follow from its "
            "equation, and only a pure fluid can be exported"
        )
    return backend.name, backend.helmholtz_model(fluid)


def _state(model: Model, T: float, rho: float) -> Document:
    values = {k: model.value(v, HOMOGENEOUS, T=T, Dmolar=rho) for k, v in _STATE_KEYS.items()}
    return {"T": T, **values, "rhomolar": rho}


def _coldest_saturated(model: Model, Q: float) -> Document:
    T = model.constant("T_min")
    values = saturated(model, list(_STATE_KEYS.values()), np.array([T]), Q)[:, 0].tolist()
    return {"T": T, **dict(zip(_STATE_KEYS, values, strict=True))}


def _acentric_factor(model: Model) -> float:
    """CoolProp requires one, for first guesses, even if the range ends above 0.7 Tc."""
    Tc, pc = model.constant("T_critical"), model.constant("p_critical")
    T = max(0.7 * Tc, model.constant("T_min"))
    # log p is nearly straight in 1/T.
    return float(-1.0 - np.log10(model.value("P", T=T, Q=0.0) / pc) * (3 / 7) / (Tc / T - 1.0))


def _equation_and_states(model: Model) -> Document:
    (fluid,) = model.fluid.components
    residual = residual_terms(fluid)
    Tc, pc, rhoc = map(model.constant, ("T_critical", "p_critical", "rhomolar_critical"))
    liquid, vapour = _coldest_saturated(model, 0.0), _coldest_saturated(model, 1.0)
    equation = {
        "BibTeX_EOS": fluid.source,
        "BibTeX_CP0": "",
        "pseudo_pure": False,
        "gas_constant": fluid.gas_constant,
        "molar_mass": fluid.molar_mass,
        "acentric": _acentric_factor(model),
        "Ttriple": fluid.limits.T_min,
        "T_max": fluid.limits.T_max,
        "p_max": fluid.limits.p_max,
        "STATES": {
            "reducing": _state(model, fluid.T_reducing, fluid.rho_reducing),
            "hs_anchor": _state(model, 1.1 * Tc, 0.9 * rhoc),
            "sat_min_liquid": liquid,
            "sat_min_vapor": vapour,
        },
        "alpha0": ideal_terms(fluid),
        "alphar": residual,
        "SUPERANCILLARY": superancillary(model),
    }
    critical = {**_state(model, Tc, rhoc), "p": pc}
    return {
        "EOS": [equation],
        "STATES": {"critical": critical, "triple_liquid": liquid, "triple_vapor": vapour},
        "ANCILLARIES": ancillaries(model) | melting_line(fluid),
    }


def _own_identity(name: str) -> Document:
    if not re.fullmatch(f"[{_NAME_CHARACTERS}]{{1,{_LONGEST_NAME}}}", name):
        raise InputError(
            f"the name {name[:_LONGEST_NAME]!r} must be 1 to {_LONGEST_NAME} characters from "
            "A-Z, a-z, 0-9 and _ - ( )"
        )
    # CoolProp takes a second fluid of the same CAS number for a duplicate.
    return {"NAME": name, "CAS": name, "ALIASES": [], "REFPROP_NAME": "N/A"}


def _built_in(fluid: PureFluid) -> Document:
    """CoolProp's own file for the same substance."""
    numbers = [alias for alias in fluid.names if _CAS_NUMBER.fullmatch(alias)]
    coolprop = real_coolprop()
    for name in numbers or (fluid.name, *fluid.aliases):
        try:
            document: Document = json.loads(coolprop.get_fluid_param_string(name, "JSON"))[0]
        except (ValueError, RuntimeError):
            continue
        return document
    raise UnsupportedError(f"CoolProp has no {fluid.name} to replace")


def fluid_document(fluid: str, name: str | None = None, replace: bool = False) -> Document:
    """`fluid` under a name of its own, or with `replace` in the place of CoolProp's."""
    if replace and name is not None:
        raise InputError("a replacement keeps CoolProp's name, so it cannot be given another")
    backend, model = _pure_model(fluid)
    origin = {"format": FORMAT, "version": __version__, "source": model.fluid.source}
    if not replace:
        default = re.sub(f"[^{_NAME_CHARACTERS}]", "_", f"{model.fluid.name}_{backend}")
        identity = _own_identity(default if name is None else name)
        return {"STDPROPS": origin, "INFO": identity, **_equation_and_states(model)}
    # CoolProp finds binary pairs by CAS number, and scales other fluids' transport from R134a's.
    built_in = _built_in(model.fluid.components[0])
    document = {"STDPROPS": origin, "INFO": built_in["INFO"], **_equation_and_states(model)}
    if "TRANSPORT" in built_in:
        document["TRANSPORT"] = built_in["TRANSPORT"]
    if tension := built_in["ANCILLARIES"].get("surface_tension"):
        document["ANCILLARIES"]["surface_tension"] = tension
    return document


def fluid_text(document: Document) -> str:
    """What ``add_fluids_as_JSON`` takes: a list of fluids, here in ASCII."""
    try:
        return json.dumps([document], indent=1, allow_nan=False) + "\n"
    except ValueError:
        name = document["INFO"]["NAME"]
        raise UnsupportedError(f"{name} has no value at a state that CoolProp requires") from None
