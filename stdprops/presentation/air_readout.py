"""Humid air from inputs such as ``T=24C RH=50%``: one state, or each row of a log."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from stdprops._support.units import ATMOSPHERE, parse_unit, significant, split_measure
from stdprops.errors import InputError
from stdprops.presentation.columns import Column
from stdprops.presentation.log_properties import OK, FilledLog, filled_log
from stdprops.presentation.measures import shown_unit, worded
from stdprops.presentation.readout import document_format
from stdprops.psychrometrics.air_keys import FLUID, KEYS, SOURCE, typed_key
from stdprops.psychrometrics.state import HumidAir, humid_air
from stdprops.sheets.logs import RigLog
from stdprops.sheets.writing import Cell

_USUAL = ("T", "Twb", "Tdp", "P", "RH", "W", "P_w", "Hda", "Sda", "Vda", "Dmass", "cp")
_OF_FOG = ("W_condensed", "W_ice")
_OF_LOG = ("T", "Twb", "Tdp", "RH", "W", "Hda", "Vda", "Dmass")
_TRANSPORT = ("viscosity", "conductivity")
_SYMBOLS = {"P": "p", "Hda": "h", "Sda": "s", "Vda": "v", "Dmass": "rho"}
ZERO = "h = 0 for dry air at 0 °C, and for liquid water at 0.01 °C"


def read_inputs(texts: Sequence[str]) -> dict[str, float]:
    """By canonical key, in SI. A bare number is in SI already."""
    given = {}
    for text in texts:
        name, equals, measure = text.partition("=")
        if not equals:
            raise InputError(f"an input is written as in T=24C or RH=50%, not {text[:80]!r}")
        if (key := typed_key(name.strip())) in given:
            raise InputError(f"{key} is given twice")
        number, unit = split_measure(measure)
        given[key] = significant(float(parse_unit(key, unit).to_si(number)), 14) if unit else number
    return given


def solve(texts: Sequence[str], p: float | None = None) -> HumidAir:
    given = {"P": p or ATMOSPHERE.get()} | read_inputs(texts)
    if len(given) != 3:
        raise InputError("humid air needs two inputs beside its pressure, as in T=24C RH=50%")
    return humid_air(**given).raise_for_status()


def named_points(texts: Sequence[str], p: float | None) -> dict[str, HumidAir]:
    """From texts such as ``room: T=24C RH=50%``. A point needs no name."""
    points = {}
    for text in texts:
        name, _, inputs = text.rpartition(":")
        if (name := name.strip() or inputs.strip()) in points:
            raise InputError(f"two points are named {name[:40]!r}")
        points[name] = solve(re.split(r"[\s,;]+(?=\w+\s*=)", inputs.strip()), p)
    return points


def _wanted(names: Sequence[str], usual: Sequence[str], transport: bool) -> list[str]:
    return list(
        dict.fromkeys([*(map(typed_key, names) if names else usual), *_TRANSPORT * transport])
    )


def readout(air: HumidAir, units: str, names: Sequence[str], transport: bool) -> dict[str, Any]:
    """A document like that of a fluid."""
    entries = {}
    for key in _wanted(names, _USUAL + _OF_FOG * air.is_fog, transport):
        unit = shown_unit(key, units)
        entry: dict[str, Any] = {"name": KEYS[key].words, "value": float(unit.from_si(air[key]))}
        entry |= {"unit": unit.text} | ({"atmosphere": unit.offset} if unit.gauge else {})
        if math.isnan(air[key]):
            entry |= {"value": None, "reason": worded(air.message(key=key), units)}
        entries[key] = entry | {"source": air.source(key)}
    return {
        "format": document_format(),
        "fluid": FLUID,
        "backend": FLUID,
        "phase": "fog" if air.is_fog else "gas",
        "status": air.status.name,
        "properties": entries,
    }


def with_properties(
    log: RigLog, units: str, fixed: Mapping[str, float], names: Sequence[str], transport: bool
) -> FilledLog:
    columns: dict[str, Any] = {key: np.array(column) for key, column in log.inputs.items()}
    air = humid_air(**{"P": log.atmosphere} | dict(fixed) | columns)
    added: dict[str, list[Cell]] = {}
    for key in _wanted(names, [key for key in _OF_LOG if key not in log.inputs], transport):
        column = Column(key, _SYMBOLS.get(key, key), shown_unit(key, units))
        added[column.heading] = [*column.shown(air[key])]
    added["status"] = [
        ("fog" if is_fog else OK) if ok else worded(air.message(index), units)
        for index, (ok, is_fog) in enumerate(zip(air.ok, air.is_fog, strict=True))
    ]
    origin = {"# source": f"{FLUID}: {SOURCE}", "# reference state": ZERO}
    if "P" not in log.inputs:
        origin["# pressure"] = f"{fixed.get('P', log.atmosphere) / 1e3:.7g} kPa"
    return filled_log(log, added, origin, air.ok, SOURCE)
