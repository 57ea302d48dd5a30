"""The keys of humid air, in CoolProp's spellings."""

from collections.abc import Sequence
from typing import NamedTuple

from stdprops.engine.layout import in_air
from stdprops.errors import InputError, UnknownNameError, UnsupportedError, unknown_name

FLUID = "HumidAir"
SOURCE = "ASHRAE RP-1485: Herrmann, Kretzschmar and Gatley, HVAC&R Research 15 (2009) 961"


class AirKey(NamedTuple):
    quantity: int
    words: str
    aliases: str = ""
    is_per_humid_air: bool = False


KEYS = {
    "T": AirKey(in_air.TEMPERATURE, "dry bulb", "Tdb T_db"),
    "Twb": AirKey(in_air.WET_BULB, "wet bulb", "B T_wb WetBulb"),
    "Tdp": AirKey(in_air.DEW_POINT, "dew point", "D T_dp DewPoint"),
    "P": AirKey(in_air.PRESSURE, "pressure"),
    "RH": AirKey(in_air.RELATIVE_HUMIDITY, "relative humidity", "R RelHum"),
    "W": AirKey(in_air.HUMIDITY_RATIO, "humidity ratio", "Omega HumRat"),
    "W_condensed": AirKey(in_air.CONDENSED, "of which is fog"),
    "W_ice": AirKey(in_air.ICE, "of which is ice"),
    "psi_w": AirKey(in_air.WATER_FRACTION, "mole fraction of water", "Y"),
    "P_w": AirKey(in_air.VAPOUR_PRESSURE, "vapour pressure"),
    "Hda": AirKey(in_air.ENTHALPY, "enthalpy, per dry air", "H Enthalpy"),
    "Hha": AirKey(in_air.ENTHALPY, "enthalpy, per humid air", "", True),
    "Sda": AirKey(in_air.ENTROPY, "entropy, per dry air", "S Entropy"),
    "Sha": AirKey(in_air.ENTROPY, "entropy, per humid air", "", True),
    "Vda": AirKey(in_air.VOLUME, "volume, per dry air", "V"),
    "Vha": AirKey(in_air.VOLUME, "volume, per humid air", "", True),
    "Uda": AirKey(in_air.ENERGY, "internal energy, per dry air", "U InternalEnergy"),
    "Uha": AirKey(in_air.ENERGY, "internal energy, per humid air", "", True),
    "Dmass": AirKey(in_air.DENSITY, "density", "rho density"),
    "cp": AirKey(in_air.CP, "cp, per dry air", "C"),
    "cp_ha": AirKey(in_air.CP, "cp, per humid air", "Cha", True),
    "CV": AirKey(in_air.CV, "cv, per dry air"),
    "CVha": AirKey(in_air.CV, "cv, per humid air", "cv_ha", True),
    "Z": AirKey(in_air.COMPRESSIBILITY_FACTOR, "compressibility factor"),
    "speed_of_sound": AirKey(in_air.SOUND_SPEED, "speed of sound"),
    "isentropic_exponent": AirKey(in_air.ISENTROPIC_EXPONENT, "isentropic exponent"),
    "enhancement_factor": AirKey(in_air.ENHANCEMENT, "enhancement factor"),
    "viscosity": AirKey(in_air.VISCOSITY, "viscosity", "M Visc mu"),
    "conductivity": AirKey(in_air.CONDUCTIVITY, "conductivity", "K k Conductivity"),
}
_SPELLINGS = {each: key for key, found in KEYS.items() for each in (key, *found.aliases.split())}
_WATER = {"W", "psi_w", "P_w", "Tdp"}


def is_humid_air(fluid: object) -> bool:
    return isinstance(fluid, str) and "".join(filter(str.isalpha, fluid)).lower() == FLUID.lower()


def air_key(text: object) -> str:
    """The canonical spelling."""
    if not isinstance(text, str):
        raise InputError(f"a key is text, such as 'T', not {type(text).__name__}")
    if text not in _SPELLINGS:
        raise unknown_name("key of humid air", text, _SPELLINGS)
    return _SPELLINGS[text]


def typed_key(text: str) -> str:
    """On the command line, letter case counts only where it must."""
    alike = (each for each in _SPELLINGS if each.lower() == text.lower())
    return air_key(text if text in _SPELLINGS else next(alike, text))


def input_keys(texts: Sequence[object]) -> tuple[str, ...]:
    names = tuple(map(air_key, texts))
    if len(set(names)) != 3 or len(names) != 3 or "P" not in names:
        given = ", ".join(names) or "none"
        raise InputError(f"humid air takes P and two other inputs, such as T and RH, not {given}")
    for name in names:
        if KEYS[name].quantity > in_air.PRESSURE:
            raise UnknownNameError(f"{name!r} is an output only")
    if len(water := [name for name in names if name in _WATER]) > 1:
        raise UnsupportedError(f"{' and '.join(water)} both give the water, and so no temperature")
    return names
