"""What every chart has: its page, grid, heading and legend."""

from textwrap import shorten

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter, NullLocator

from stdprops._support.units import Unit
from stdprops.presentation.isolines import pressure_levels
from stdprops.presentation.labels import text_width
from stdprops.presentation.measures import SHOW_GAUGE, gauge_note

A4_LANDSCAPE = (11.69, 8.27)
MARGINS = (0.085, 0.115, 0.89, 0.825)
RED, BLUE, GREEN, GREY = "#c0392b", "#1f5fa8", "#2e7d4f", "#555555"
ORANGE = "#e07b00"
TITLES = {"T": "Temperature", "P": "Pressure", "Hmass": "Enthalpy", "Smass": "Entropy"}
# In inches: from the axes down to the legend, and the width that a legend of one row needs.
_LEGEND_DROP, _LEGEND_WIDTH = 0.45, 7.5
_LONGEST_SOURCE = 130


def prepared(ax: Axes | None) -> Axes:
    """The axes, or those of a new pyplot figure, with a grid and with room for the legend."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=A4_LANDSCAPE).add_axes(MARGINS)
    _make_room_for_legend(ax)
    ax.grid(which="major", color="#d4d4d4", linewidth=0.5)
    ax.grid(which="minor", color="#eeeeee", linewidth=0.4)
    ax.set_axisbelow(True)
    ax.tick_params(labelsize=8)
    return ax


def log_pressure_axis(ax: Axes, low: float, high: float, unit: Unit) -> None:
    """From `low` to `high` in Pa. The scale is that of absolute pressure, also in a gauge unit."""
    if unit.gauge:
        ax.set_yscale(
            "function",
            functions=(
                lambda shown: np.log(np.maximum(unit.to_si(shown), 1e-300)),
                lambda height: unit.from_si(np.exp(height)),
            ),
        )
        ax.yaxis.set_minor_locator(NullLocator())
    else:
        ax.set_yscale("log")
    ax.set_ylim(*unit.from_si([low, high]))
    ax.set_yticks(pressure_levels(low, high, unit, int(3.3 * inches(ax)[1])))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value, 6)))
    ax.yaxis.set_minor_formatter(NullFormatter())


def add_heading(ax: Axes, title: str, provenance: str, units: str) -> None:
    if SHOW_GAUGE.get():
        provenance += f"\n{gauge_note(units)}"
    room = 72 * inches(ax)[0] - text_width(provenance, 7) - 12
    size = float(np.clip(12 * room / text_width(title, 12, "bold"), 7, 12))
    ax.set_title(title, loc="left", fontsize=size, fontweight="bold", parse_math=False)
    ax.set_title(provenance, loc="right", fontsize=7, parse_math=False)


def short_source(source: str) -> str:
    """A mixture may cite a paper for each of fifteen pairs."""
    return shorten(source, _LONGEST_SOURCE, placeholder=" ...")


def _make_room_for_legend(ax: Axes) -> None:
    """Raise the foot of the axes if the legend would fall off the figure."""
    width, height = inches(ax)
    lacking = _LEGEND_DROP + (0.3 if width > _LEGEND_WIDTH else 0.65) - ax.bbox.y0 / ax.figure.dpi
    if 0 < lacking < height / 2 and ax.figure.figure.get_layout_engine() is None:
        x, y, wide, high = ax.get_position().bounds
        cut = high * lacking / height
        ax.set_position((x, y + cut, wide, high - cut))
        ax.set_in_layout(True)


def add_legend(ax: Axes) -> None:
    width, height = inches(ax)
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, -_LEGEND_DROP / height),
        ncols=5 if width > _LEGEND_WIDTH else 2,
        frameon=False,
        fontsize=8,
        handlelength=3,
    )


def number_point(ax: Axes, count: int, place: tuple[float, float], offset: tuple[int, int]) -> None:
    """`offset` leads from the point to its number, in points."""
    ax.annotate(
        str(count),
        place,
        offset,
        textcoords="offset points",
        ha="center",
        va="center",
        fontsize=8,
        fontweight="bold",
        zorder=6,
        bbox={"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": ORANGE},
    )


def inches(ax: Axes) -> tuple[float, float]:
    return ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi


def number(value: float, digits: int) -> str:
    return np.format_float_positional(value, digits, fractional=False, trim="-")


def signed(value: float) -> str:
    return number(value + 0.0, 9).replace("-", "\N{MINUS SIGN}")
