"""CoolProp's property keys: their spellings and units, and the suffixes that inputs take."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from stdprops._message import Limit, Measure, Message, Part
from stdprops.errors import Cause, InputError, StdpropsError, UnknownNameError, unknown_name

MAX_KEY_LENGTH = 200


class Key(NamedTuple):
    name: str
    unit: str = ""
    aliases: tuple[str, ...] = ()


_GWP_BASES = ("GWP100_AR4", "GWP100_AR5", "GWP100_AR6", "GWP100_EU")
CONSTANTS = (
    Key("gas_constant", "J/(mol K)"),
    Key("molar_mass", "kg/mol", ("M", "molarmass", "molemass")),
    Key("acentric"),
    Key("rhomolar_reducing", "mol/m3"),
    Key("rhomolar_critical", "mol/m3"),
    Key("T_reducing", "K"),
    Key("T_critical", "K", ("Tcrit",)),
    Key("rhomass_reducing", "kg/m3"),
    Key("rhomass_critical", "kg/m3", ("rhocrit",)),
    Key("p_critical", "Pa", ("pcrit", "Pcrit")),
    Key("p_reducing", "Pa"),
    Key("T_triple", "K", ("Ttriple",)),
    Key("p_triple", "Pa", ("ptriple",)),
    Key("T_min", "K", ("Tmin",)),
    Key("T_max", "K", ("Tmax",)),
    Key("P_max", "Pa", ("pmax",)),
    Key("P_min", "Pa", ("pmin",)),
    Key("dipole_moment", "C m"),
    Key("HFORMATION", "J/mol"),
    Key("T_freeze", "K"),
    *map(Key, ("fraction_min", "fraction_max", "GWP20", "GWP100", "GWP500")),
    *map(Key, ("FH", "HH", "PH", "ODP")),
    *map(Key, _GWP_BASES),
)

INPUTS = (
    Key("T", "K"),
    Key("P", "Pa"),
    Key("Q", "mol/mol"),
    Key("Qmass", "kg/kg"),
    Key("Dmass", "kg/m3", ("D",)),
    Key("Hmass", "J/kg", ("H",)),
    Key("Smass", "J/(kg K)", ("S",)),
    Key("Umass", "J/kg", ("U",)),
    Key("Dmolar", "mol/m3"),
    Key("Hmolar", "J/mol"),
    Key("Smolar", "J/(mol K)"),
    Key("Umolar", "J/mol"),
)

OTHER_OUTPUTS = (
    Key("Gmass", "J/kg", ("G",)),
    Key("Cpmass", "J/(kg K)", ("C",)),
    Key("Cvmass", "J/(kg K)", ("O",)),
    *(Key(name, "J/kg") for name in ("Helmholtzmass", "Hmass_idealgas", "Umass_idealgas")),
    *(Key(name, "J/(kg K)") for name in ("Cp0mass", "Smass_idealgas")),
    *(Key(name, "J/mol") for name in ("Gmolar", "Helmholtzmolar", "Gmolar_residual")),
    *(Key(name, "J/mol") for name in ("Hmolar_residual", "Hmolar_idealgas", "Umolar_idealgas")),
    *(Key(name, "J/(mol K)") for name in ("Cpmolar", "Cp0molar", "Cvmolar")),
    *(Key(name, "J/(mol K)") for name in ("Smolar_residual", "Smolar_idealgas")),
    Key("speed_of_sound", "m/s", ("A",)),
    Key("isothermal_compressibility", "1/Pa"),
    Key("isobaric_expansion_coefficient", "1/K"),
    Key("viscosity", "Pa s", ("V",)),
    Key("conductivity", "W/(m K)", ("L",)),
    Key("surface_tension", "N/m", ("I",)),
    *map(Key, ("Prandtl", "Z", "Phase", "Tau", "Delta", "PIP")),
    *map(Key, ("isentropic_expansion_coefficient", "fundamental_derivative_of_gas_dynamics")),
    *map(Key, ("alphar", "dalphar_dtau_constdelta", "dalphar_ddelta_consttau")),
    *map(Key, ("alpha0", "dalpha0_dtau_constdelta", "dalpha0_ddelta_consttau")),
    *map(Key, ("d2alpha0_ddelta2_consttau", "d3alpha0_ddelta3_consttau")),
    Key("Bvirial", "m3/mol"),
    Key("Cvirial", "m6/mol2"),
    Key("dBvirial_dT", "m3/(mol K)"),
    Key("dCvirial_dT", "m6/(mol2 K)"),
)

# Of the dew and the bubble point at the state's pressure.
OF_SATURATION = ("superheat", "subcooling", "T_dew", "T_bubble", "glide", "latent_heat")
TEMPERATURE_DIFFERENCES = ("superheat", "subcooling", "glide")
# These serve as inputs too. Each has the quality that it counts from, and its sign.
DISTANCES = {"superheat": (1.0, 1.0), "subcooling": (0.0, -1.0)}
# Before a derivative or the speed of sound, this asks for that of two phases in equilibrium.
TWO_PHASE = "two_phase."
TWO_PHASE_SOUND = f"{TWO_PHASE}speed_of_sound"
_OWN_OUTPUTS = (
    *(Key(name, "J/kg" if name == "latent_heat" else "K") for name in OF_SATURATION),
    Key(TWO_PHASE_SOUND, "m/s", (f"{TWO_PHASE}A",)),
)
NOT_IN_COOLPROP = frozenset({*_GWP_BASES, *(key.name for key in _OWN_OUTPUTS)})

KEYS = {key.name: key for key in (*INPUTS, *OTHER_OUTPUTS, *_OWN_OUTPUTS, *CONSTANTS)}
# The units of what only humid air has. Its amounts are per kilogram of dry air, or of humid air.
HUMID_AIR = {
    **dict.fromkeys(("Twb", "Tdp"), "K"),
    **dict.fromkeys(("RH", "psi_w", "isentropic_exponent", "enhancement_factor"), ""),
    **dict.fromkeys(("W", "W_condensed", "W_ice"), "kg/kg"),
    **dict.fromkeys(("Hda", "Hha", "Uda", "Uha"), "J/kg"),
    **dict.fromkeys(("Sda", "Sha", "cp", "cp_ha", "CV", "CVha"), "J/(kg K)"),
    **dict.fromkeys(("Vda", "Vha"), "m3/kg"),
    "P_w": "Pa",
}
CONSTANT_NAMES = frozenset(key.name for key in CONSTANTS)
TRANSPORT = ("viscosity", "conductivity", "Prandtl", "surface_tension")

# In the order of CoolProp's numbers, which the output `Phase` gives.
PHASES = (
    "liquid",
    "supercritical",
    "supercritical_gas",
    "supercritical_liquid",
    "critical_point",
    "gas",
    "twophase",
    "unknown",
    "not_imposed",
)
ROOTS: tuple[str, ...] = ("lowest_pressure", "middle_pressure", "highest_pressure")
# Near the critical point a line of about half vapour can wind through four or five answers.
ROOTS += ("second_lowest_pressure", "second_highest_pressure")
# For the two states of cold water that share a pressure and a density.
TEMPERATURE_ROOTS = ("lowest_temperature", "highest_temperature")
ALL_ROOTS = ROOTS + TEMPERATURE_ROOTS

# What people write for a name that looks nothing like it. These are suggested, never accepted.
_USUAL_WORDS = {
    **dict.fromkeys(("temperature", "temp"), "T"),
    "pressure": "P",
    **dict.fromkeys(("rho", "density"), "Dmass"),
    **dict.fromkeys(("x", "quality"), "Q"),
    "enthalpy": "Hmass",
    "entropy": "Smass",
    "internal_energy": "Umass",
    "cp": "Cpmass",
    "cv": "Cvmass",
    "w": "speed_of_sound",
    "mu": "viscosity",
    "k": "conductivity",
    "sigma": "surface_tension",
    "pr": "Prandtl",
    **dict.fromkeys(("hfg", "heat_of_vaporisation", "heat_of_vaporization"), "latent_heat"),
    "tc": "Tcrit",
    "pc": "pcrit",
    **dict.fromkeys(("vapor", "vapour"), "gas"),
}

_DERIVATIVE = re.compile(r"(?:two_phase\.)?d\((.+)\)/d\((\w+)\)\|(\w+)")
_SIDE = re.compile(r"(liquid|vapour)\.(.+)")
_FRACTION = re.compile(r"mole_fraction\[([^\]]+)\]")


def _spellings(keys: tuple[Key, ...]) -> dict[str, str]:
    exact = {spelling: key.name for key in keys for spelling in (key.name, *key.aliases)}
    return exact | {spelling.upper(): name for spelling, name in exact.items()}


_OUTPUT_SPELLINGS = _spellings(tuple(KEYS.values()))
_INPUT_SPELLINGS = _spellings((*INPUTS, *(KEYS[name] for name in DISTANCES)))


class Input(NamedTuple):
    key: str
    phase: str | None = None
    root: str | None = None


def unit_of(key: str) -> str:
    """The SI unit of a canonical key."""
    return KEYS[key].unit if key in KEYS else HUMID_AIR.get(key, "")


def measure(key: str, value: float, digits: int = 7) -> Measure:
    """A value of a canonical key, for a `Message`."""
    return Measure(key, float(value), unit_of(key), digits)


def limit(key: str, value: float, digits: int = 7) -> Limit:
    """The first in a message becomes the `quantity` and `limit` of its error."""
    return Limit(*measure(key, value, digits))


def split_derivative(key: str) -> tuple[str, str, str] | None:
    """What is differentiated, by what, and what is held, if `key` is a derivative."""
    match = _DERIVATIVE.fullmatch(key)
    return (match[1], match[2], match[3]) if match else None


def split_side(key: str) -> tuple[str | None, str]:
    """``liquid.Dmass`` is the density of the liquid in a two-phase state."""
    match = _SIDE.fullmatch(key)
    return (match[1], match[2]) if match else (None, key)


def fraction_component(key: str) -> str | None:
    """The component of ``mole_fraction[R32]``."""
    match = _FRACTION.fullmatch(key)
    return match[1] if match else None


def is_output(text: str) -> bool:
    return text in _OUTPUT_SPELLINGS


def _require_text(text: object) -> None:
    if not isinstance(text, str):
        raise InputError(f"a key is text, such as 'T', not {type(text).__name__}")
    if len(text) > MAX_KEY_LENGTH:
        raise InputError(f"a key has at most {MAX_KEY_LENGTH} characters")


def _unknown(kind: str, text: str, known: Collection[str]) -> UnknownNameError:
    from difflib import get_close_matches

    word = next(iter(get_close_matches(text.lower(), _USUAL_WORDS, n=1, cutoff=0.85)), "")
    if (meant := _USUAL_WORDS.get(word)) and meant in known:
        return UnknownNameError(f"unknown {kind} {text!r}; the nearest is {meant!r}")
    return unknown_name(kind, text, known)


def output_key(text: str) -> str:
    """The canonical spelling of an output."""
    _require_text(text)
    if text in _OUTPUT_SPELLINGS:
        return _OUTPUT_SPELLINGS[text]
    side, key = split_side(text)
    if side:
        return text if fraction_component(key) else f"{side}.{output_key(key)}"
    if parts := split_derivative(text):
        of, by, held = parts
        held = "sigma" if held.lower() == "sigma" else output_key(held)
        prefix = TWO_PHASE if text.startswith(TWO_PHASE) and held != "sigma" else ""
        return f"{prefix}d({output_key(of)})/d({output_key(by)})|{held}"
    if f"{text}.".startswith(TWO_PHASE):
        raise UnknownNameError(
            f"unknown output {text!r}; write the whole key, as in ['{TWO_PHASE_SOUND}'] or "
            f"['{TWO_PHASE}d(D)/d(P)|H']"
        )
    if "&" in text:
        raise InputError(f"several outputs are given as a list, as in {text.split('&')}")
    if "." in text:
        key = text.partition(".")[2]
        raise unknown_name("output", text, [f"liquid.{key}", f"vapour.{key}"])
    if text.startswith("d("):
        raise InputError(f"{text!r} is no derivative: one is written as in 'd(H)/d(T)|P'")
    raise _unknown("output", text, _OUTPUT_SPELLINGS)


def phase_name(text: str) -> str | None:
    """The phase that `text` imposes, if any."""
    name = text.removeprefix("i").removeprefix("phase_") if "phase_" in text else text
    if name not in PHASES or name == "unknown":
        raise _unknown("phase", text, [*PHASES[:-2], *ALL_ROOTS])
    return None if name == "not_imposed" else name


def input_key(text: str) -> Input:
    """An input, with the phase or the root that follows a bar."""
    _require_text(text)
    name, bar, suffix = text.partition("|")
    if name not in _INPUT_SPELLINGS:
        if name in _OUTPUT_SPELLINGS:
            inputs = ", ".join((*(key.name for key in INPUTS), *DISTANCES))
            raise UnknownNameError(f"{name!r} is an output only; the inputs are {inputs}")
        raise _unknown("input", name, _INPUT_SPELLINGS)
    if suffix in ALL_ROOTS:
        return Input(_INPUT_SPELLINGS[name], root=suffix)
    return Input(_INPUT_SPELLINGS[name], phase=phase_name(suffix) if bar else None)


def place(inputs: Mapping[str, float]) -> Message:
    """The two inputs of a state, as ``T = 300 K and Q = 1``."""
    first, second = (
        Message(f"{key} = ", f"{value:.9g}" if key[0] == "Q" else measure(key, value, 9))
        for key, value in inputs.items()
    )
    return Message(first, " and ", second)


def out_of_range(
    kind: type[StdpropsError], key: str, value: float, low: float, high: float, *start: Part
) -> StdpropsError:
    """An error whose words are `start` and then the range that `value` lies outside."""
    return kind(
        Message(*start, measure(key, low, 6), " to ", measure(key, high, 6)),
        cause=Cause.BELOW_RANGE if value < low else Cause.ABOVE_RANGE,
        quantity=key,
        limit=float(low if value < low else high),
    )
