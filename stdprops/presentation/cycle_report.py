"""Cycles in words and tables: fluids side by side, and the caption of a chart."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

from stdprops import plugins
from stdprops._support.units import Unit
from stdprops.api.state import State
from stdprops.backends.capabilities import offers
from stdprops.backends.protocol import DescribingBackend
from stdprops.cycles.cycle import Cycle
from stdprops.cycles.performance import Performance
from stdprops.cycles.sizes import BTU, CUBIC_FOOT
from stdprops.presentation.measures import gauge_note, shown_unit
from stdprops.sheets.writing import Cell

KIND, FORMAT = "stdprops cycle", 2
_POUND = 0.45359237
# What is no property of a fluid: its unit and that unit's SI value, in SI, metric and I-P units.
_UNITS = {
    "ratio": (("", 1.0),) * 3,
    "share": (("%", 0.01),) * 3,
    "GWP": (("", 1.0),) * 3,
    "difference": (("K", 1.0), ("K", 1.0), ("°F", 5 / 9)),
    "volumetric": (("J/m3", 1.0), ("kJ/m3", 1e3), ("Btu/ft3", BTU / CUBIC_FOOT)),
    "heat": (("W", 1.0), ("kW", 1e3), ("Btu/h", BTU / 3600)),
    "power": (("W", 1.0), ("kW", 1e3), ("kW", 1e3)),
    "mass flow": (("kg/s", 1.0), ("kg/h", 1 / 3600), ("lb/h", _POUND / 3600)),
    "volume flow": (("m3/s", 1.0), ("m3/h", 1 / 3600), ("ft3/min", CUBIC_FOOT / 60)),
}
_FIGURES = {
    "cop_cooling": ("COP, cooling", "ratio"),
    "cop_heating": ("COP, heating", "ratio"),
    "evaporating_P": ("Low pressure", "P"),
    "condensing_P": ("High pressure", "P"),
    "pressure_ratio": ("Pressure ratio", "ratio"),
    "evaporator_glide": ("Glide, evaporator", "difference"),
    "condenser_glide": ("Glide, condenser", "difference"),
    "discharge_T": ("Discharge temperature", "T"),
    "cooling_effect": ("Cooling effect", "Hmass"),
    "heating_effect": ("Heating effect", "Hmass"),
    "work": ("Work", "Hmass"),
    "volumetric_capacity": ("Volumetric capacity, cooling", "volumetric"),
    "volumetric_heating_capacity": ("Volumetric capacity, heating", "volumetric"),
    "cooling_capacity": ("Cooling capacity", "heat"),
    "heating_capacity": ("Heating capacity", "heat"),
    "mass_flow": ("Mass flow", "mass flow"),
    "swept_volume": ("Swept volume", "volume flow"),
    "power": ("Power", "power"),
}
# With several fluids, these are shown in per cent of the first one's too.
_COMPARED = ("cop_cooling", "cop_heating", "volumetric_capacity", "volumetric_heating_capacity")
_SYMBOLS = {"T": "T", "P": "p", "Hmass": "h", "Smass": "s", "Dmass": "rho", "Qmass": "x"}

Record = dict[str, Any]


class Row(NamedTuple):
    """One quantity, with a value for each fluid, and NaN where it has none."""

    label: str
    unit: Unit
    values: list[float]


def _unit(kind: str, units: str) -> Unit:
    if kind not in _UNITS:
        return shown_unit(kind, units)
    return Unit(kind, *_UNITS[kind][{"si": 0, "ip": 2}.get(units, 1)])


def digits(value: float, unit: Unit) -> str:
    """As many as a design needs."""
    if math.isnan(value):
        return "-"
    if unit.key == "GWP":
        return f"{value:.0f}" if value >= 10 else f"{value:.2g}"
    if unit.key in ("T", "difference", "share"):
        return f"{round(value, 1) + 0.0:.1f}"
    return f"{value:.{min(max(3 - math.floor(math.log10(abs(value) or 1)), 0), 6)}f}"


def conditions(cycle: Cycle, units: str) -> list[str]:
    """The conditions of one cycle, a phrase for each."""

    def amount(value: Any, kind: str) -> str:
        unit = _unit(kind, units)
        return f"{round(float(unit.from_si(value)), 4) + 0.0:.7g} {unit.text}".strip()

    phrases = []
    for side, words in (("evaporating", "low"), ("condensing", "high")):
        T, P = getattr(cycle, f"{side}_T"), getattr(cycle, f"{side}_P")
        if T is not None:
            phrases.append(f"{side} {amount(T, 'T')} ({cycle.saturation})")
        elif isinstance(P, str):
            phrases.append("the best high pressure")
        else:
            phrases.append(f"{words} pressure {amount(P, 'P')}")
    phrases.append(f"superheat {amount(cycle.superheat, 'difference')}")
    if cycle.outlet_T is None:
        phrases.append(f"subcooling {amount(cycle.subcooling, 'difference')}")
    else:
        phrases.append(f"outlet {amount(cycle.outlet_T, 'T')}")
    phrases.append(f"isentropic efficiency {amount(cycle.efficiency, 'ratio')}")
    if cycle.internal_exchanger:
        phrases.append(f"internal exchanger {amount(cycle.internal_exchanger, 'ratio')}")
    return phrases


def _facts(point: State) -> Record:
    backend = plugins.find_backend(point.backend)
    backend = getattr(backend, "unprefixed", backend)
    lines = backend.describe(point.fluid) if offers(backend, DescribingBackend) else {}
    gwp = float(point.GWP100) if "GWP100" in lines else None
    return {
        "GWP100": gwp,
        "GWP100_source": None if gwp is None else point.source("GWP100"),
        "safety_class": lines.get("safety class"),
    }


def with_facts(found: Performance) -> Record:
    return record(found) | _facts(found.points["suction"])


def _relative(records: list[Record]) -> list[Record]:
    return [{name: each[name] / records[0][name] for name in _COMPARED} for each in records]


def record(found: Performance) -> Record:
    """One cycle as plain data in SI units, with None for what it does not have."""

    def plain(value: float | None) -> float | None:
        return None if value is None or math.isnan(value) else float(value)

    points = []
    for name, point in found.points.items():
        values = {key: plain(point[key]) for key in _SYMBOLS}
        is_wet = 0 <= point.Qmass <= 1
        points.append({"name": name, **values, **({} if is_wet else {"Qmass": None})})
    return {
        "fluid": found.fluid,
        "source": found.points["suction"].source("Hmass"),
        **{name: plain(getattr(found, name)) for name in _FIGURES},
        "points": points,
    }


def sections(records: list[Record], units: str) -> dict[str, list[Row]]:
    """The figures, under an empty title, and then each state point."""

    def rows(parts: list[Record], labels: Mapping[str, tuple[str, str]]) -> list[Row]:
        found = []
        for name, (label, kind) in labels.items():
            unit, values = _unit(kind, units), [part[name] for part in parts]
            if any(value is not None for value in values):
                shown = [math.nan if v is None else float(unit.from_si(v)) for v in values]
                found.append(Row(label, unit, shown))
        return found

    found = {"": rows(records, _FIGURES)}
    if len(records) > 1:
        of_first = f"of {records[0]['fluid']}"
        shares = {name: (f"{_FIGURES[name][0]}, {of_first}", "share") for name in _COMPARED}
        found[""] += rows(_relative(records), shares)
    found[""] += rows(records, {"GWP100": ("GWP100", "GWP")})
    for at, point in enumerate(records[0]["points"]):
        found[f"{at + 1} {point['name']}"] = rows(
            [each["points"][at] for each in records],
            {key: (symbol, key) for key, symbol in _SYMBOLS.items()},
        )
    return found


def _aligned(lines: list[list[str]], left: int) -> list[str]:
    """The first `left` columns to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if at < left else cell.rjust(width)
            for at, (cell, width) in enumerate(zip(line, widths, strict=True))
        ).rstrip()
        for line in lines
    ]


def _point_lines(found: Record, units: str, keys: tuple[str, ...], named: bool) -> list[list[str]]:
    shown = [_unit(key, units) for key in keys]
    lines = [["", *(_SYMBOLS[key] for key in keys)], ["", *(unit.text for unit in shown)]]
    for number, point in enumerate(found["points"], 1):
        cells = (
            "-" if point[key] is None else digits(float(unit.from_si(point[key])), unit)
            for key, unit in zip(keys, shown, strict=True)
        )
        lines.append([f"{number} {point['name']}" if named else str(number), *cells])
    return lines


def caption(cycle: Cycle, found: Performance, units: str) -> list[str]:
    """The conditions and a small table of the states, as lines for a fixed-width font."""
    phrases = conditions(cycle, units)
    lines = [", ".join(phrases[at : at + 2]) for at in range(0, len(phrases), 2)]
    table = _point_lines(record(found), units, ("T", "P", "Hmass", "Smass", "Qmass"), named=False)
    note = gauge_note(units).replace("Gauge pressures count from an", "gauge from an").rstrip(".")
    return [*lines, *filter(None, [note]), "", *_aligned(table, 1)]


class Comparison(NamedTuple):
    """One cycle with several fluids."""

    cycle: Cycle
    records: list[Record]
    failures: dict[str, str]
    """Why a fluid cannot run the cycle."""
    reference: str | None

    def _notes(self, units: str) -> list[str]:
        zero = f"the {self.reference}" if self.reference else "each fluid's own"
        return [
            *(f"{each['fluid']}: {each['source']}" for each in self.records),
            *(
                f"{each['fluid']} leaves the compressor wet, and needs more superheat."
                for each in self.records
                if (each["points"][1]["Qmass"] or 1) < 1
            ),
            *(f"{fluid} is left out: {cause}" for fluid, cause in self.failures.items()),
            f"h and s are on {zero} reference state.",
            *filter(None, [gauge_note(units)]),
        ]

    def _classes(self) -> list[list[str]]:
        classes = [each["safety_class"] for each in self.records]
        row = ["Safety class (second-hand)", "", *(each or "-" for each in classes)]
        return [row] if any(classes) else []

    def _heading(self, units: str) -> str:
        return f"Cycle: {', '.join(conditions(self.cycle, units))}"

    def as_text(self, units: str) -> str:
        figures = [["", "", *(each["fluid"] for each in self.records)]]
        for label, unit, values in sections(self.records, units)[""]:
            figures.append([label, unit.text, *(digits(value, unit) for value in values)])
        figures += self._classes()
        blocks = [[self._heading(units)], _aligned(figures, 2)]
        for each in self.records:
            lines = _point_lines(each, units, tuple(_SYMBOLS), named=True)
            lines[0][0] = each["fluid"]
            blocks.append(_aligned(lines, 1))
        return "\n\n".join("\n".join(block) for block in (*blocks, self._notes(units)))

    def as_table(self, units: str) -> tuple[list[str], list[list[Cell]]]:
        header = ["quantity", "unit", *(each["fluid"] for each in self.records)]
        rows: list[list[Cell]] = [
            [f"{title}, {label}" if title else label, unit.text, *(round(v, 9) for v in values)]
            for title, section in sections(self.records, units).items()
            for label, unit, values in section
        ]
        rows += ([*row] for row in self._classes())
        blank = [None] * (len(header) - 1)
        return header, rows + [[n, *blank] for n in (self._heading(units), *self._notes(units))]

    def as_json(self) -> str:
        document = {
            "kind": KIND,
            "format": FORMAT,
            "conditions": asdict(self.cycle),
            "reference_state": self.reference,
            "fluids": [
                each | {"relative_to_first": shares}
                for each, shares in zip(self.records, _relative(self.records), strict=True)
            ],
            "failures": self.failures,
        }
        return json.dumps(document, indent=1, allow_nan=False) + "\n"
