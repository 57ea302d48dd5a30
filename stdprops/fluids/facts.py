"""GWP, ODP, hazard ratings and safety class. What is unknown is refused, and is never zero."""

import csv
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from stdprops._support.datafiles import DATA
from stdprops.errors import UnsupportedError
from stdprops.fluids.definition import Fluid, PureFluid
from stdprops.fluids.substance import in_library

_COLUMNS = {
    "GWP100_AR4": ("gwp100_ar4", "IPCC AR4 (2007), 100 years"),
    "GWP100_AR5": ("gwp100_ar5", "IPCC AR5 (2013), 100 years"),
    "GWP100_AR6": ("gwp100_ar6", "IPCC AR6 (2021), 100 years"),
    "GWP100_EU": ("gwp_eu_2024_573", "Regulation (EU) 2024/573, 100 years"),
    "ODP": ("odp_montreal", "Montreal Protocol"),
}
# Where CoolProp has no GWP100, it is the first of these that is known.
_GWP_BASES = ("GWP100_AR4", "GWP100_AR6", "GWP100_EU")
AVERAGED = (*_COLUMNS, "GWP20", "GWP100", "GWP500")
KEYS = (*AVERAGED, "FH", "HH", "PH")
_COOLPROP = "CoolProp's catalogue"
# A blend's ratings do not follow from its components'. CoolProp has those of four.
_RATED_BLEND = {"FH": 1.0, "HH": 1.0, "PH": 0.0}
_OF_BLENDS = dict.fromkeys(("R404A", "R407C", "R507A"), _RATED_BLEND)
# Its GWP of R410A is sound too: the mass average, as makers round it.
_OF_BLENDS["R410A"] = _RATED_BLEND | {"GWP100": 2088.0}


class Fact(NamedTuple):
    value: float
    source: str


@cache
def _table(name: str, key: str) -> dict[str, dict[str, str]]:
    with (DATA / "refrigerant_facts" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return {row[key]: row for row in csv.DictReader(file)}


def _row(same: PureFluid | None) -> dict[str, str]:
    return _table("pure", "coolprop_name").get(same.name, {}) if same else {}


def of_component(component: PureFluid, key: str) -> Fact | None:
    same, own = in_library(component), dict(component.constants)
    if same is not component and key in own:
        return Fact(own[key], f"the file of {component.name}")
    if key in _COLUMNS and (text := _row(same).get(_COLUMNS[key][0])):
        return Fact(float(text), _COLUMNS[key][1])
    if same and (value := dict(same.constants).get(key)) is not None:
        if key != "GWP100":
            return Fact(value, _COOLPROP)
        ar4 = of_component(component, "GWP100_AR4")
        return ar4 if ar4 and ar4.value == value else Fact(value, f"{_COOLPROP}, of unstated basis")
    others = (of_component(component, each) for each in _GWP_BASES * (key == "GWP100"))
    return next(filter(None, others), None)


def averaged_source(parts: list[Fact]) -> str:
    return "mass average of " + "; ".join(dict.fromkeys(each.source for each in parts))


def fact(fluid: Fluid, key: str) -> Fact:
    """Of a mixture, the GWP and the ODP are the averages by mass."""
    parts = [of_component(each, key) for each in fluid.components]
    if fluid.pure and parts[0]:
        return parts[0]
    if key in (listed := _OF_BLENDS.get(fluid.name.removesuffix(".mix"), {})):
        return Fact(listed[key], _COOLPROP)
    if fluid.pure or key not in AVERAGED:
        raise UnsupportedError(f"no {key} is known for {fluid.name}")
    if lacking := [c.name for c, part in zip(fluid.components, parts, strict=True) if not part]:
        raise UnsupportedError(f"no {key} is known for {' or '.join(lacking)}, in {fluid.name}")
    known = list(filter(None, parts))
    weighted = [c.molar_mass * part.value for c, part in zip(fluid.components, known, strict=True)]
    return Fact(fluid.mean(weighted) / fluid.molar_mass, averaged_source(known))


def safety_class(fluid: Fluid) -> str | None:
    """By ASHRAE 34, at second hand. A blend's comes from tests, and not from its components'."""
    row = _table("blends", "name").get(fluid.name.removesuffix(".mix"), {})
    if fluid.pure:
        row = _row(in_library(fluid.pure))
    return row.get("safety_class") or None


def described(fluid: Fluid) -> dict[str, str]:
    """The lines of ``stdprops fluids``."""
    lines = {}
    for key in ("GWP100", "GWP100_EU", "ODP"):
        with suppress(UnsupportedError):
            value, source = fact(fluid, key)
            lines[key] = f"{value:.{5 if value >= 1e4 else 4}g} ({source})"
    return lines | ({"safety class": name} if (name := safety_class(fluid)) else {})
