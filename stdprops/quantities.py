"""The quantities that reports speak of, by CoolProp's key."""

from typing import NamedTuple

JOULE_THOMSON = "d(T)/d(P)|Hmass"


class Quantity(NamedTuple):
    symbol: str
    name: str
    unit: str


QUANTITIES = {
    "T": Quantity("T", "temperature", "K"),
    "P": Quantity("p", "pressure", "Pa"),
    "Q": Quantity("Q", "quality", ""),
    "Dmass": Quantity("rho", "density", "kg/m3"),
    "Umass": Quantity("u", "internal energy", "J/kg"),
    "Hmass": Quantity("h", "enthalpy", "J/kg"),
    "Smass": Quantity("s", "entropy", "J/(kg K)"),
    "Cvmass": Quantity("cv", "isochoric heat capacity", "J/(kg K)"),
    "Cpmass": Quantity("cp", "isobaric heat capacity", "J/(kg K)"),
    "speed_of_sound": Quantity("w", "speed of sound", "m/s"),
    JOULE_THOMSON: Quantity("jt", "Joule-Thomson coefficient", "K/Pa"),
    "volume": Quantity("v", "specific volume", "m3/kg"),
    "vfg": Quantity("vfg", "volume of vaporisation", "m3/kg"),
    "ufg": Quantity("ufg", "internal energy of vaporisation", "J/kg"),
    "hfg": Quantity("hfg", "enthalpy of vaporisation", "J/kg"),
    "sfg": Quantity("sfg", "entropy of vaporisation", "J/(kg K)"),
    "Dmolar": Quantity("rho", "density", "mol/m3"),
    "Hmolar": Quantity("h", "enthalpy", "J/mol"),
    "Smolar": Quantity("s", "entropy", "J/(mol K)"),
    "Cvmolar": Quantity("cv", "isochoric heat capacity", "J/(mol K)"),
    "Cpmolar": Quantity("cp", "isobaric heat capacity", "J/(mol K)"),
}
# What Annex A.2 gives a tolerance for. P is the vapour pressure.
PROPERTIES = (
    "P",
    "Dmass",
    "Umass",
    "Hmass",
    "Smass",
    "Cvmass",
    "Cpmass",
    "speed_of_sound",
    JOULE_THOMSON,
)


def quantity(key: str) -> Quantity:
    """Any other key stands for itself."""
    return QUANTITIES.get(key) or Quantity(key, key, "")


def describe_state(state: tuple[tuple[str, float], ...]) -> str:
    """Two inputs in words, as in ``273.15 K, saturated liquid``."""
    sides = {("Q", 0.0): "saturated liquid", ("Q", 1.0): "saturated vapour"}
    return ", ".join(
        sides.get((key, value)) or f"{value:.9g} {quantity(key).unit or key}"
        for key, value in state
    )
