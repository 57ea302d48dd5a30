"""The psychrometric chart of humid air, and Mollier's h-x chart."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import AutoMinorLocator, MaxNLocator
from numpy.typing import ArrayLike

from stdprops._support.units import STANDARD_ATMOSPHERE
from stdprops.backends.protocol import FloatArray
from stdprops.errors import InputError
from stdprops.presentation import frame
from stdprops.presentation.air_readout import ZERO
from stdprops.presentation.caption import add_caption
from stdprops.presentation.labels import Labeller
from stdprops.presentation.measures import shown_unit
from stdprops.psychrometrics.air_keys import KEYS, SOURCE
from stdprops.psychrometrics.state import HumidAir, humid_air

KINDS = {"psychrometric": "psychrometric chart", "hx": "Mollier h-x chart"}
MAX_POINTS = 20
# What a chart shows at one atmosphere, unless a point lies beyond: in K, and in kg/kg.
_T_LOW, _T_HIGH, _W_HIGH = 263.15, 323.15, 0.03
# Mollier's shear, which lays the isotherm of 0 °C level: water's latent heat there, in J/kg.
_SHEAR = 2.5009e6
_HUMIDITIES = np.linspace(0.0, 1.0, 150) ** 2
_LISTED = ("T", "RH", "W", "Hda", "Twb", "Tdp")


class _Family(NamedTuple):
    key: str
    symbol: str
    color: str
    dashes: Any
    most: int


_FAMILIES = (
    _Family("RH", "RH", frame.GREY, "-", 10),
    _Family("Hda", "h", frame.BLUE, (0, (6, 2)), 17),
    _Family("Twb", "Twb", frame.RED, (0, (1, 1.5)), 10),
    _Family("Vda", "v", frame.GREEN, (0, (6, 2, 1, 2)), 15),
)


@dataclass(frozen=True)
class _Chart:
    ax: Axes
    is_mollier: bool
    units: str
    p: float
    T_range: tuple[float, float]
    W_high: float

    def air(self, **given: Any) -> HumidAir:
        return humid_air(P=self.p, **given)

    def shown(self, key: str, values: Any) -> FloatArray:
        return shown_unit(key, self.units).from_si(values)

    def unit(self, key: str) -> str:
        return shown_unit(key, self.units).text.replace("3", "³")

    def xy(self, air: HumidAir) -> tuple[FloatArray, FloatArray]:
        if self.is_mollier:
            return self.shown("W", air.W), np.asarray(air.Hda - _SHEAR * air.W)
        return self.shown("T", air.T), self.shown("W", air.W)

    def levels(self, key: str, low: float, high: float, most: int) -> FloatArray:
        """Round values in the chart's unit."""
        low, high = self.shown(key, [low, high])
        ticks = np.array(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high))
        return np.asarray(ticks[(ticks >= low - 1e-9) & (ticks <= high + 1e-9)])


def _pressure(pressures: ArrayLike | None, points: Mapping[str, HumidAir]) -> float:
    given = [*np.ravel([] if pressures is None else pressures), *(air.P for air in points.values())]
    if not np.allclose(given, given[:1], rtol=1e-6):
        raise InputError("a chart of humid air has one pressure, which its points share")
    return float(given[0]) if given else STANDARD_ATMOSPHERE


def _extent(p: float, points: Mapping[str, HumidAir]) -> tuple[tuple[float, float], float]:
    humid_air(T=_T_HIGH, W=0.0, P=p).raise_for_status()
    T = [_T_LOW + 1, _T_HIGH - 1, *(air.T for air in points.values())]
    low, high = (273.15 + 5 * n for n in ((min(T) - 274.15) // 5, math.ceil((max(T) - 272.15) / 5)))
    W = [min(_W_HIGH * STANDARD_ATMOSPHERE / p, 5.0), *(1.15 * air.W for air in points.values())]
    return (max(low, 133.15), min(high, 623.15)), min(max(W), 10.0)


def _scale_axes(chart: _Chart) -> None:
    ax, wet = chart.ax, float(chart.shown("W", chart.W_high))
    of_T, of_W = (ax.yaxis, ax.xaxis) if chart.is_mollier else (ax.xaxis, ax.yaxis)
    of_T.set_label_text(f"Dry bulb [{chart.unit('T')}]")
    of_W.set_label_text(f"Humidity ratio, per dry air [{chart.unit('W')}]")
    of_W.set_major_locator(MaxNLocator(16, steps=[1, 2, 5, 10]))
    of_W.set_minor_locator(AutoMinorLocator())
    ticks = chart.levels("T", *chart.T_range, 14)
    if chart.is_mollier:
        # The scale is that of dry air, from which the isotherms fan out.
        T = shown_unit("T", chart.units).to_si(ticks)
        ax.set_yticks(chart.air(T=T, W=0.0).Hda, [frame.signed(each) for each in ticks])
        ax.set(xlim=(0, wet), ylim=tuple(chart.air(T=chart.T_range, W=0.0).Hda))
        ax.grid(False, axis="y")
    else:
        ax.set(xticks=ticks, xlim=tuple(chart.shown("T", chart.T_range)), ylim=(0, wet))
        of_T.set_minor_locator(AutoMinorLocator())


def _draw_family(chart: _Chart, family: _Family, labeller: Labeller) -> None:
    key, (low, high) = family.key, chart.T_range
    if key == "RH":
        levels = chart.levels(key, 0.1, 0.9, family.most)
    else:
        corners = chart.air(T=[low, high], W=[0.0, chart.W_high])[key]
        first, last = np.where(np.isnan(corners), low, corners)
        levels = chart.levels(key, first, last, family.most)
    unit = shown_unit(key, chart.units)
    legend = f"{family.symbol}: {KEYS[key].words} [{chart.unit(key) or '-'}]"
    for position, value in enumerate(levels):
        along = {"T": np.linspace(low, high, 300)} if key == "RH" else {"RH": _HUMIDITIES}
        x, y = chart.xy(chart.air(**along, **{key: float(unit.to_si(value))}))
        style = {"color": family.color, "linestyle": family.dashes, "linewidth": 0.6}
        chart.ax.plot(x, y, label=None if position else legend, gid=f"{key}={value:g}", **style)
        # The axis of W is 0 in Mollier's chart, and 1 in the other.
        aim = {"RH": 0.62, "Hda": 1.0, "Twb": 0.4, "Vda": 0.05}.get(key)
        if aim is not None:
            text = f"{family.symbol} = {frame.signed(value)}{' %' * (unit.text == '%')}"
            labeller.place(text, x, y, (int(not chart.is_mollier), aim), family.color)


def _draw_points(chart: _Chart, points: Mapping[str, HumidAir], labeller: Labeller) -> None:
    places = np.array([chart.xy(air) for air in points.values()])
    chart.ax.plot(*places.T, "o", color=frame.ORANGE, markersize=5, zorder=5, gid="points")
    for number, (x, y) in enumerate(places, 1):
        frame.number_point(chart.ax, number, (x, y), (9, 9))
        labeller.keep_clear(np.array([x]), np.array([y]), radius=20)
    rows = [["", *(key.removesuffix("da").lower() if key == "Hda" else key for key in _LISTED)]]
    rows.append(["", *map(chart.unit, _LISTED)])
    for number, (name, air) in enumerate(points.items(), 1):
        values = (
            f"{float(chart.shown(key, air[key])):z.4g}".replace("nan", "-") for key in _LISTED
        )
        rows.append([f"{number} {str(name)[:24]}", *values])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([name.ljust(widths[0]), *map(str.rjust, values, widths[1:])])
        for name, *values in rows
    ]
    # The side of the fog is empty.
    everywhere = chart.air(T=np.linspace(*chart.T_range, 30)[:, None], RH=np.linspace(0, 1, 30))
    add_caption(
        chart.ax, lines, np.r_[places, np.reshape(chart.xy(everywhere), (2, -1)).T], labeller
    )


def draw_air(
    kind: str,
    pressures: ArrayLike | None,
    points: Mapping[str, HumidAir],
    units: str,
    ax: Axes | None,
) -> Axes:
    if not isinstance(points, Mapping) or len(points) > MAX_POINTS:
        raise InputError(f"the points are at most {MAX_POINTS} results of humid_air, by name")
    for name, air in points.items():
        if not isinstance(air, HumidAir) or air.shape:
            raise InputError(f"the point {name!r:.40} must be one state from humid_air")
        air.raise_for_status()
    p = _pressure(pressures, points)
    extent = _extent(p, points)
    chart = _Chart(frame.prepared(ax), kind == "hx", units, p, *extent)
    _scale_axes(chart)
    pressure = f"{float(chart.shown('P', p)):.6g} {chart.unit('P')}"
    frame.add_heading(
        chart.ax, f"Humid air at {pressure}, {KINDS[kind]}", f"{SOURCE}\n{ZERO}", units
    )
    labeller = Labeller(chart.ax)
    saturation = chart.xy(chart.air(T=np.linspace(*chart.T_range, 300), RH=1.0))
    chart.ax.plot(*saturation, color="black", linewidth=1.4, zorder=4, gid="saturation")
    labeller.keep_clear(*saturation)
    if points:
        _draw_points(chart, points, labeller)
    isotherms = (_Family("T", "T", frame.RED, "-", 14),) * chart.is_mollier
    for family in (*isotherms, *_FAMILIES):
        if not (chart.is_mollier and family.key == "Twb"):
            _draw_family(chart, family, labeller)
    frame.add_legend(chart.ax)
    return chart.ax
