"""pint quantities, of the caller's own registry, to SI numbers and back."""

import re
import sys
from typing import Any

import numpy as np

from stdprops import keys
from stdprops.errors import InputError, UnknownNameError


def is_instance(value: Any, module: str, name: str) -> bool:
    """`isinstance` without an import: nobody holds an object of a library that is not loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_quantity(value: Any) -> bool:
    return is_instance(value, "pint.facets.plain", "PlainQuantity")


def pint_unit(key: str) -> str:
    """The SI unit of a key, as pint spells it."""
    if "_fraction[" in key:
        return "dimensionless"
    key = key if key in keys.HUMID_AIR else keys.split_side(keys.output_key(key))[1]
    if parts := keys.split_derivative(key):
        return f"({pint_unit(parts[0])})/({pint_unit(parts[1])})"
    unit = "delta_degC" if key in keys.TEMPERATURE_DIFFERENCES else keys.unit_of(key)
    return re.sub(r"(?<=[a-z])(\d)", r"**\1", unit).replace(" ", "*") or "dimensionless"


def _wrong_dimension(key: str, quantity: Any) -> InputError:
    if key in keys.TEMPERATURE_DIFFERENCES:
        return InputError(
            f"{key} is given in {quantity.units}, which does not convert to a difference of "
            "temperatures; use K, delta_degC or delta_degF"
        )
    twin = key.replace("mass", "molar") if "mass" in key else key.replace("molar", "mass")
    fits = twin in keys.KEYS and quantity.is_compatible_with(pint_unit(twin))
    return InputError(
        f"{key} is given in {quantity.units}, which does not convert to {pint_unit(key)}"
        + (f"; that is a unit of {twin}" if fits else "")
    )


def to_si(key: str, quantity: Any) -> Any:
    """The magnitude in SI units. A masked or Dask array stays one."""
    try:
        key = key if "_fraction[" in key or key in keys.HUMID_AIR else keys.output_key(key)
    except UnknownNameError:
        raise InputError(f"{key} is a quantity, so both inputs need their keys") from None
    if key in ("T", "Twb", "Tdp") and "delta_" in f"{quantity.units:D}":
        raise InputError(
            f"{key} is given in {quantity.units}, which is a difference of temperatures"
        )
    magnitude = quantity.magnitude
    if getattr(getattr(magnitude, "dtype", None), "kind", "O") in "iuf":
        # Single precision would otherwise round the conversion too.
        quantity = type(quantity)(magnitude.astype(np.float64), quantity.units)
    try:
        return quantity.m_as(pint_unit(key))
    except sys.modules["pint"].DimensionalityError:
        raise _wrong_dimension(key, quantity) from None
    except (TypeError, AttributeError) as error:
        raise InputError(f"{key} does not convert to {pint_unit(key)}: {error}") from None


def strip(key: str, value: Any, seen: list[Any]) -> Any:
    """`value` with its quantities as SI numbers. `seen` gains a number of each one's registry."""
    if is_quantity(value):
        seen.append(type(value)(1))
        return to_si(key, value)
    if isinstance(value, list | tuple):
        if "pint" in sys.modules and not {float, int, np.float64}.issuperset(map(type, value)):
            return [strip(key, each, seen) for each in value]
    elif any(hasattr(getattr(value, "_meta", value), name) for name in ("units", "unit")):
        raise InputError(
            f"{key} is a {type(value).__name__} with units that cannot be converted; "
            "give a pint quantity around the whole array, or SI numbers"
        )
    return value
