"""Log p-h and T-s charts, and the way in to every kind of chart."""

import io
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoMinorLocator, MaxNLocator
from numpy.typing import ArrayLike

from stdprops._support.files import write_atomically
from stdprops.api.envelope import phase_envelope
from stdprops.api.state import State, state
from stdprops.backends.protocol import FloatArray
from stdprops.cycles.cycle import Cycle, cycle_path, without_units
from stdprops.cycles.performance import Performance
from stdprops.errors import InputError, RangeWarning
from stdprops.fluids.names import as_asked
from stdprops.presentation import air_chart, frame
from stdprops.presentation.binary import draw_binary
from stdprops.presentation.caption import add_caption
from stdprops.presentation.cycle_report import caption
from stdprops.presentation.isolines import Curve, Region, chart_region, curve, isolines
from stdprops.presentation.labels import Labeller
from stdprops.presentation.measures import shown_unit
from stdprops.psychrometrics.air_keys import is_humid_air
from stdprops.psychrometrics.state import HumidAir

_FORMATS = ("png", "svg", "pdf")


class _Family(NamedTuple):
    """One set of isolines. `aim` says where their labels go, as in `Labeller.place`."""

    key: str
    symbol: str
    color: str
    dashes: Any
    aim: tuple[int, float]


class _Kind(NamedTuple):
    title: str
    x: str
    y: str
    families: tuple[_Family, ...]
    corner_offsets: tuple[tuple[int, int], ...]
    """From each corner of a cycle to its number, in points."""


# What each chart of a binary holds constant.
_BINARY_KINDS = {"tx": "P", "px": "T"}
_KINDS = {
    "ph": _Kind(
        "log p-h",
        "Hmass",
        "P",
        (
            _Family("Qmass", "x", frame.GREY, (0, (1, 1.5)), (1, 0.03)),
            _Family("T", "T", frame.RED, "-", (1, 0.03)),
            _Family("Smass", "s", frame.BLUE, (0, (6, 2)), (1, 0.62)),
            _Family(
                "Dmass", "\N{GREEK SMALL LETTER RHO}", frame.GREEN, (0, (6, 2, 1, 2)), (0, 0.97)
            ),
        ),
        ((9, -9), (9, 9), (-9, 9), (-9, -9), (-7, -10), (7, 10)),
    ),
    "ts": _Kind(
        "T-s",
        "Smass",
        "T",
        (
            _Family("Qmass", "x", frame.GREY, (0, (1, 1.5)), (1, 0.13)),
            _Family("P", "p", frame.RED, "-", (1, 0.97)),
            _Family("Hmass", "h", frame.BLUE, (0, (6, 2)), (0, 0.96)),
        ),
        ((9, -7), (-8, 9), (-9, 8), (-8, -9), (-7, -10), (-2, 12)),
    ),
}


@dataclass(frozen=True)
class _Chart:
    ax: Axes
    kind: _Kind
    units: str

    def shown(self, key: str, values: Any) -> FloatArray:
        return shown_unit(key, self.units).from_si(values)

    def xy(self, line: Curve | State) -> tuple[FloatArray, FloatArray]:
        x, y = self.kind.x, self.kind.y
        return self.shown(x, line[x]), self.shown(y, line[y])

    def unit(self, key: str) -> str:
        return shown_unit(key, self.units).text.replace("3", "³")


def draw_diagram(
    fluid: str,
    kind: str = "ph",
    *,
    ax: Axes | None = None,
    cycle: Cycle | None = None,
    units: str = "eng",
    p_min: float | None = None,
    p_max: float | None = None,
    pressures: ArrayLike | None = None,
    temperatures: ArrayLike | None = None,
    basis: str | None = None,
    points: Mapping[str, HumidAir] | None = None,
) -> Axes:
    """Draw a log p-h (``"ph"``) or T-s (``"ts"``) chart on `ax`, or on a new pyplot figure.

    The axes are in `units`: ``si``, ``eng``, ``iso`` or ``ip``. `p_min` and `p_max` are in Pa.

    A binary such as ``"R32&R1234yf"`` has a T-x chart (``"tx"``) at some `pressures` in Pa, and a
    p-x chart (``"px"``) at some `temperatures` in K. Their `basis` is ``"mole"`` or ``"mass"``.

    ``"HumidAir"`` gets a ``"psychrometric"`` chart, or else Mollier's (``"hx"``), at the one
    pressure in `pressures`. Its `points` are results of `humid_air`, by name.
    """
    if is_humid_air(fluid):
        kind = "psychrometric" if kind == "ph" else str(kind).lower()
        if kind not in air_chart.KINDS or cycle or p_min or p_max or temperatures or basis:
            raise InputError(
                "humid air has the kinds 'psychrometric' and 'hx', and takes a pressure and points"
            )
        return air_chart.draw_air(kind, pressures, points or {}, units, ax)
    if points or kind in tuple(air_chart.KINDS):
        raise InputError("points, and the kinds 'psychrometric' and 'hx', are for HumidAir")
    if not isinstance(kind, str) or kind.lower() not in (*_KINDS, *_BINARY_KINDS):
        raise InputError(f"the kind of diagram is 'ph' or 'ts', or 'tx' or 'px', not {kind!r:.40}")
    for name, value, kinds in (
        ("a cycle", cycle, _KINDS),
        ("a lowest pressure", p_min, _KINDS),
        ("a highest pressure", p_max, _KINDS),
        ("a list of pressures", pressures, ["tx"]),
        ("a list of temperatures", temperatures, ["px"]),
        ("a basis", basis, _BINARY_KINDS),
    ):
        if value is not None and kind.lower() not in kinds:
            raise InputError(f"{name} is for the kind {' or '.join(kinds)}, not {kind}")
    if held := _BINARY_KINDS.get(kind.lower()):
        levels = pressures if held == "P" else temperatures
        return draw_binary(fluid, held, levels, "mole" if basis is None else basis, units, ax)
    if not isinstance(cycle, Cycle | None):
        raise InputError(f"cycle must be a stdprops.Cycle, not {type(cycle).__name__}")
    if cycle and cycle.shape:
        raise InputError("a chart shows one cycle, and this one holds arrays")
    cycle = cycle and without_units(cycle)
    performance = cycle.performance(fluid) if cycle else None
    words = caption(cycle, performance, units) if cycle and performance else []
    return _draw(fluid, _KINDS[kind.lower()], ax, units, p_min, p_max, cycle, performance, words)


def _draw(
    fluid: str,
    layout: _Kind,
    ax: Axes | None,
    units: str,
    p_min: float | None,
    p_max: float | None,
    cycle: Cycle | None,
    performance: Performance | None,
    words: list[str],
) -> Axes:
    envelope = phase_envelope(fluid)
    corners = cycle.states(fluid) if cycle else None
    region = chart_region(fluid, envelope, corners, p_min, p_max)
    with warnings.catch_warnings():
        # Isolines are cut off at the limits of the range, so no extrapolated value is drawn.
        warnings.simplefilter("ignore", RangeWarning)
        lines = {family: isolines(region, family.key, units) for family in layout.families}
        path = cycle_path(fluid, corners, cycle.efficiency) if cycle and corners else None
    ax = frame.prepared(ax)
    chart = _Chart(ax, layout, units)
    _scale_axes(chart, region, corners)
    _add_titles(chart, region)
    labeller = Labeller(ax)
    _draw_dome(chart, region, labeller)
    if performance and path:
        _draw_cycle(chart, performance, path, labeller)
        add_caption(ax, words, np.column_stack(chart.xy(path)), labeller)
    for family, curves in lines.items():
        _draw_family(chart, region, family, curves, labeller)
    frame.add_legend(ax)
    return ax


def write_diagram(path: str | os.PathLike[str], fluid: str, kind: str, **options: Any) -> None:
    """Write an A4 chart in the format that the end of `path` names."""
    file_format = Path(path).suffix.lower().removeprefix(".")
    if file_format not in _FORMATS:
        raise InputError(f"cannot write {os.fspath(path)!r}: end the name in .png, .svg or .pdf")
    content = io.BytesIO()
    with style.context(["default", {"pdf.fonttype": 42}]):
        figure = Figure(figsize=frame.A4_LANDSCAPE)
        draw_diagram(fluid, kind, ax=figure.add_axes(frame.MARGINS), **options)
        figure.savefig(content, format=file_format, dpi=200)
    write_atomically(path, content.getvalue())


def _scale_axes(chart: _Chart, region: Region, corners: State | None) -> None:
    ax, kind = chart.ax, chart.kind
    reached = [region.cold[kind.x], region.hot[kind.x], *(corners[kind.x] if corners else ())]
    left, right = chart.shown(kind.x, [min(reached), max(reached)])
    ax.set_xlim(left - 0.02 * (right - left), right + 0.02 * (right - left))
    width = frame.inches(ax)[0]
    digits = max(4, *(len(f"{end:.0f}") for end in (left, right)))
    ax.xaxis.set_major_locator(MaxNLocator(int(10 * width / digits) + 1, steps=[1, 2, 5, 10]))
    ax.ticklabel_format(axis="x", style="plain", useOffset=False)
    ax.xaxis.set_minor_locator(AutoMinorLocator())
    if kind.y == "P":
        frame.log_pressure_axis(ax, region.p_min, region.p_max, shown_unit("P", chart.units))
    else:
        low, high = chart.shown("T", [region.cold.T, region.T_max])
        ax.set_ylim(low, high)
        ax.yaxis.set_major_locator(MaxNLocator(14, steps=[1, 2, 5, 10]))
        ax.yaxis.set_minor_locator(AutoMinorLocator())
    ax.set_xlabel(f"{frame.TITLES[kind.x]} [{chart.unit(kind.x)}]")
    ax.set_ylabel(f"{frame.TITLES[kind.y]} [{chart.unit(kind.y)}]")


def _add_titles(chart: _Chart, region: Region) -> None:
    # A mixture's own name has its mole fractions in full, whatever the caller gave.
    name = region.fluid if "&" in region.cold.fluid else as_asked(region.fluid, region.cold.fluid)
    frame.add_heading(
        chart.ax, f"{name}, {chart.kind.title}", _provenance(chart, region), chart.units
    )


def _provenance(chart: _Chart, region: Region) -> str:
    """The source, and the reference state, without which two charts cannot be compared."""
    source = frame.short_source(region.cold.source("Hmass"))
    T = 233.15 if chart.units == "ip" else 273.15
    if not region.envelope.bubble.T[0] <= T < region.envelope.critical.T:
        return source
    liquid = state(region.fluid, T=T, Q=0)
    T_text, h, s = (
        f"{round(float(chart.shown(key, liquid[key])), decimals) + 0.0:g} {chart.unit(key)}"
        for key, decimals in (("T", 2), ("Hmass", 2), ("Smass", 4))
    )
    return f"{source}\nh = {h}, s = {s} for saturated liquid at {T_text}"


def _draw_dome(chart: _Chart, region: Region, labeller: Labeller) -> None:
    envelope = region.envelope
    for name, line in (("bubble", envelope.bubble), ("dew", envelope.dew)):
        chart.ax.plot(*chart.xy(curve(line)), color="black", linewidth=1.4, zorder=4, gid=name)
        labeller.keep_clear(*chart.xy(curve(line)))
    chart.ax.plot(*chart.xy(envelope.critical), "o", color="black", markersize=3.5, zorder=4)


def _draw_cycle(chart: _Chart, found: Performance, path: State, labeller: Labeller) -> None:
    label = f"cycle: COP {found.cop_cooling:.2f} cooling, {found.cop_heating:.2f} heating"
    corners = np.array([chart.xy(point) for point in found.points.values()]).T
    ax = chart.ax
    ax.plot(*chart.xy(path), color=frame.ORANGE, linewidth=2, zorder=5, label=label, gid="cycle")
    ax.plot(*corners, "o", color=frame.ORANGE, markersize=5, zorder=5)
    labeller.keep_clear(*chart.xy(path), radius=1.5)
    points = zip(*corners, chart.kind.corner_offsets, strict=False)
    for number, (x, y, offset) in enumerate(points, 1):
        frame.number_point(ax, number, (x, y), offset)
        labeller.keep_clear(np.array([x]), np.array([y]), radius=20)


def _draw_family(
    chart: _Chart, region: Region, family: _Family, curves: dict[float, Curve], labeller: Labeller
) -> None:
    unit = "" if family.key == "Qmass" else chart.unit(family.key)
    legend = f"{family.symbol} [{unit}]" if unit else "vapour mass fraction x"
    for position, (value, line) in enumerate(curves.items()):
        x, y = chart.xy(line)
        chart.ax.plot(
            x,
            y,
            color=family.color,
            linestyle=family.dashes,
            linewidth=0.6,
            label=None if position else legend,
            gid=f"{family.key}={value:g}",
        )
        number = frame.signed(value)
        if family.key not in ("T", "P"):
            labeller.place(f"{family.symbol} = {number}", x, y, family.aim, family.color)
            continue
        # These lines cross the chart, so each stretch gets a label.
        critical, inside = region.envelope.critical, line["Qmass"] >= 0
        is_dense = ~inside & (line["Dmass"] > critical.Dmass)
        stretches = [(inside, _dome_aim(chart, region)), (~inside & ~is_dense, family.aim)]
        if family.key == "T":
            stretches.append((is_dense, (1, 0.96)))
        elif not inside.any():
            stretches = [(~inside, family.aim)]
        # A minus sign at the start of a label would pass for a piece of its line.
        text = f"{family.symbol} = {number} {unit}" if value < 0 else f"{number} {unit}"
        for part, aim in stretches:
            labeller.place(text, np.where(part, x, np.nan), y, aim, family.color)


def _dome_aim(chart: _Chart, region: Region) -> tuple[int, float]:
    """Below the critical point."""
    left, right = chart.ax.get_xlim()
    return 0, (float(chart.xy(region.envelope.critical)[0]) - left) / (right - left) - 0.04
