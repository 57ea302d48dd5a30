"""Units as engineers spell them, and conversion between them and SI for a property key."""

import math
import re
import unicodedata
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stdprops import keys
from stdprops._support.arrays import FloatArray
from stdprops.errors import InputError

STANDARD_ATMOSPHERE = 101_325.0
# In Pa: from above the highest summit to the deepest mine. A slip of the unit falls outside.
ATMOSPHERES = (20e3, 200e3)
ATMOSPHERE = ContextVar("atmosphere", default=STANDARD_ATMOSPHERE)
"""The zero of gauge pressures, in Pa."""
GAUGE_WAS_READ = ContextVar("gauge_was_read", default=False)
"""Whether a result rests on `ATMOSPHERE`, and so has to state it."""

MAX_UNIT_LENGTH = 60
_MAX_MEASURE_LENGTH = 80

# Letter case carries no meaning here: nobody gives a refrigerant's pressure in millipascals.
_PINT_NAMES = {
    **{name.lower(): name for name in ("Pa", "hPa", "kPa", "MPa", "GPa", "J", "kJ", "MJ", "N")},
    **{name.lower(): name for name in ("W", "kW", "mW", "mN", "cP", "mmHg", "inHg", "kgf", "lbf")},
    **{name: name for name in ("kg", "g", "mol", "kmol", "m", "dm", "cm", "mm", "ft", "in")},
    **{name: name for name in ("s", "bar", "mbar", "atm", "psi", "torr", "lb")},
    **dict.fromkeys(("k", "kelvin"), "kelvin"),
    **dict.fromkeys(("c", "celsius"), "degC"),
    **dict.fromkeys(("f", "fahrenheit"), "degF"),
    **dict.fromkeys(("r", "rankine"), "degR"),
    **dict.fromkeys(("l", "litre", "liter"), "liter"),
    **dict.fromkeys(("h", "hr"), "hour"),
    **{"psia": "psi", "bara": "bar", "kpaa": "kPa", "mpaa": "MPa", "lbm": "lb", "lbs": "lb"},
    **{"btu": "Btu_it", "kcal": "kilocal_it", "cal": "cal_it", "sec": "s", "upa": "micropascal"},
    **{"ata": "technical_atmosphere", "cuft": "cubic_foot"},
}
_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*)?")
_GAUGE = re.compile(r"[ _(,]*(?:gauge|gage|(?<![hk])g|ü)\)?$", re.IGNORECASE)
_VACUUM = re.compile(r"[ _(,]*(?:(?:of )?vac(?:uum|\.)?|(?<=hg)v)\)?$", re.IGNORECASE)
_MERCURY = re.compile(r'^(?:in(?:ch(?:es)?)?\.?|")[ _]*(?:of )?hg', re.IGNORECASE)
_ABSOLUTE = re.compile(r"\(a\)|(?<![a-z])abs(?:olute)?\b\.?|[ _]a$", re.IGNORECASE)
_DEGREE = re.compile(r"(?:[°˚]|deg(?:rees?)?\.?|\bo(?=[cf]\b))[ _]*", re.IGNORECASE)
_RUN_TOGETHER = re.compile(r"(?<=[/(])(kg|lbm?|k?mol)(?=[kcfr]\b)", re.IGNORECASE)
_FACTOR = re.compile(r"[ ()*.·⋅∙-]*([^\W\d]+)(?:(?:\^|\*\*)?(-?[1-6]))?[ ()]*")


@dataclass(frozen=True)
class Unit:
    """One unit of the property `key`."""

    key: str
    text: str
    scale: float
    offset: float = 0.0
    reciprocal: bool = False
    """A specific volume, standing for a density."""
    gauge: bool = False
    """A pressure counted from the atmosphere, which is `offset`. A vacuum counts downwards."""

    def to_si(self, values: ArrayLike) -> FloatArray:
        scaled = np.asarray(values, dtype=np.float64) * self.scale + self.offset
        with np.errstate(divide="ignore"):
            return 1 / scaled if self.reciprocal else scaled

    def from_si(self, values: ArrayLike) -> FloatArray:
        si = np.asarray(values, dtype=np.float64)
        with np.errstate(divide="ignore"):
            return ((1 / si if self.reciprocal else si) - self.offset) / self.scale


def si_unit(key: str) -> str:
    """The unit in which `PropsSI` gives a canonical key; empty for a pure number."""
    key = keys.split_side(key)[1]
    if parts := keys.split_derivative(key):
        if "/" in (below := si_unit(parts[1])):
            raise InputError(f"{key} is given in SI only")
        above = si_unit(parts[0]) or "1"
        return f"{above}/{below}" if below else above
    return keys.unit_of(key)


def split_measure(text: str) -> tuple[float, str]:
    """``-5 °C`` as its number and its unit, which may be empty."""
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    found = _NUMBER_AND_UNIT.fullmatch(plain) if len(plain) <= _MAX_MEASURE_LENGTH else None
    if found is None or not math.isfinite(float(found[1])):
        shown = text[:_MAX_MEASURE_LENGTH]
        raise InputError(f"cannot read {shown!r}; write it as in -5degC or 2.5bar")
    return float(found[1]), found[2] or ""


def parse_unit(key: str, text: str, atmosphere: float | None = None) -> Unit:
    """The unit `text` of a property. A unit per mole turns a key per mass into its molar twin.

    A gauge pressure or a vacuum counts from `atmosphere` in Pa, by default from `ATMOSPHERE`.

    >>> float(parse_unit("P", "bar").to_si(2))
    200000.0
    >>> float(parse_unit("P", "barg").to_si(2))
    301325.0
    >>> parse_unit("H", "J/mol").key
    'Hmolar'
    """
    key = key if key in keys.HUMID_AIR else keys.output_key(key)
    if key in ("RH", "psi_w") and text.strip().lower() in ("%", "%rh", "% rh", "percent"):
        return Unit(key, "%", 0.01)
    if len(text) > MAX_UNIT_LENGTH:
        raise InputError(f"a unit has at most {MAX_UNIT_LENGTH} characters")
    if si_unit(key) != "Pa":
        return _absolute_unit(key, text)
    plain = _MERCURY.sub("inHg", text.strip())
    for mark, sign in ((_VACUUM, -1), (_GAUGE, 1)):
        if (size := mark.sub("", plain)) not in (plain, ""):
            if _ABSOLUTE.search(size) or size.lower() in ("psia", "bara", "kpaa", "mpaa", "ata"):
                raise InputError(f"{text!r} is marked both as absolute and as gauge")
            scale = sign * _absolute_unit(key, size).scale
            GAUGE_WAS_READ.set(True)
            zero = ATMOSPHERE.get() if atmosphere is None else atmosphere
            return Unit(key, text, scale, zero, gauge=True)
    return replace(_absolute_unit(key, plain), text=text)


def read_measure(key: str, text: str, is_difference: bool = False) -> float:
    """A temperature or pressure in SI. Its unit is required: 5 may be °C, K or °F."""
    number, unit_text = split_measure(text)
    if not unit_text:
        example = "bar" if key == "P" else "K" if is_difference else "degC"
        raise InputError(f"{text!r} needs a unit, as in {number:g}{example}")
    unit = parse_unit(key, unit_text)
    return significant(number * unit.scale if is_difference else float(unit.to_si(number)), 12)


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


@lru_cache(maxsize=256)
def _absolute_unit(key: str, text: str) -> Unit:
    import pint

    try:
        return _fitting_unit(key, text)
    except pint.PintError:  # such as decibels, which are no multiple of anything
        raise _no_unit_of(key, text) from None


def _no_unit_of(key: str, text: str) -> InputError:
    return InputError(f"{text!r} is no unit of {key}; use one such as {si_unit(key) or 'none'}")


def _fitting_unit(key: str, text: str) -> Unit:
    is_temperature = si_unit(key) == "K" and key not in keys.TEMPERATURE_DIFFERENCES
    given = _quantity(text, is_temperature)
    if key == "P" and given.check("[mass] / [area]"):
        given = given * _registry().standard_gravity  # kg/cm2 and lb/in2 mean the weight
    if key in ("Q", "Qmass") and (factors := _factors(text)):
        # kg/kg and mol/mol are both pure numbers, but differ for a blend.
        amount = _quantity(factors[0][0], False)
        key = "Qmass" if amount.check("[mass]") else "Q" if amount.check("[substance]") else key
    twin = key.replace("mass", "molar") if "mass" in key else key.replace("molar", "mass")
    for candidate in (key, twin) if twin in keys.KEYS else (key,):
        si = _quantity(si_unit(candidate), is_temperature)
        if given.dimensionality == si.dimensionality:
            if not is_temperature:
                return Unit(candidate, text, float(given.to(si.units).magnitude))
            zero = float(_registry().Quantity(0.0, given.units).to(si.units).magnitude)
            return Unit(candidate, text, _quantity(text, False).to(si.units).magnitude, zero)
        if candidate in ("Dmass", "Dmolar") and given.dimensionality == (1 / si).dimensionality:
            return Unit(candidate, text, float(given.to(1 / si.units).magnitude), reciprocal=True)
    raise _no_unit_of(key, text)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _quantity(text: str, is_temperature: bool) -> Any:
    """One of the unit. All that follows a stroke divides, as in kJ/kg K."""
    registry = _registry()
    factors = [(_pint_name(word, text), power) for word, power in _factors(text)]
    if is_temperature and len(factors) == 1 and factors[0][1] == 1:
        return registry.Quantity(1.0, factors[0][0])
    product = registry.Quantity(1.0)
    for name, power in factors:
        interval = f"delta_{name}" if name in ("degC", "degF") else name
        product = product * registry.Quantity(1.0, interval) ** power
    return product


def _factors(text: str) -> list[tuple[str, int]]:
    plain = unicodedata.normalize("NFKC", text.replace("\N{RING ABOVE}", "°"))
    plain = plain.replace("\N{MINUS SIGN}", "-").replace("\N{GREEK SMALL LETTER MU}", "u")
    plain = _DEGREE.sub(" ", _ABSOLUTE.sub("", plain)).strip(" _")
    if "/" not in plain:
        plain = plain.replace("_", "/", 1)
    plain = _RUN_TOGETHER.sub(r"\1 ", re.sub(r"\s*/\s*| per ", "/", plain.replace("_", " ")))
    factors = []
    for position, part in enumerate(plain.split("/")):
        if position == 0 and part.strip() in ("", "1", "-"):
            continue
        if not part or _FACTOR.sub("", part):
            raise InputError(f"cannot read the unit {text!r}; write it as in kJ/(kg K) or kg/m3")
        sign = -1 if position else 1
        factors += [(word, sign * int(power or 1)) for word, power in _FACTOR.findall(part)]
    return factors


def _pint_name(word: str, text: str) -> str:
    if word.lower() in _PINT_NAMES:
        return _PINT_NAMES[word.lower()]
    import pint

    try:
        return str(_registry().get_name(word))
    except pint.PintError:
        raise InputError(
            f"unknown unit {word!r} in {text!r}; write it as in °C, bar, kg/m3 or kJ/(kg K)"
        ) from None
