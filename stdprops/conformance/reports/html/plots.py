"""A fluid's plots, as PNG data URIs. A raster stays small however many values there are."""

import base64
import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from PIL import Image

from stdprops.backends.protocol import FloatArray
from stdprops.conformance.reports.html.content import property_name
from stdprops.conformance.results import FluidResult
from stdprops.conformance.series import Outcome, Series

_POINTS_PER_SERIES = 4000
_FEW_POINTS = 30
_COLUMNS = 3
# In inches.
_WIDTH, _LEGEND_HEIGHT = 7.2, 0.22
_LARGEST_RATIO = 1e6
STYLE = {"font.size": 7, "axes.titlesize": 7.5, "axes.linewidth": 0.5, "text.parse_math": False}
# Shape as well as colour tells them apart, for a page printed in grey.
_PASSED = {"marker": ".", "markersize": 2.5, "color": "#2166ac", "label": "within tolerance"}
_FAILED = {"marker": "x", "markersize": 2.4, "color": "#c81e1e", "label": "failed"}
_CLOSE = {"marker": "s", "markersize": 2, "color": "#e69f00", "label": "over half the tolerance"}
_MISSING = {"marker": "o", "markersize": 3, "color": "#555555", "mfc": "none", "label": "not given"}
_Marker = dict[str, object]


def deviations(result: FluidResult) -> str | None:
    """Each property's deviation against temperature, over the tolerance band."""
    drawn = _drawable(result)
    if not drawn:
        return None
    with _panels(len(drawn), 1.12, [_PASSED, _FAILED]) as (figure, panels):
        for index, (axes, series) in enumerate(zip(panels, drawn, strict=True)):
            _draw_deviation(axes, series)
            if index % _COLUMNS == 0:
                axes.set_ylabel("ratio")
            if index >= len(drawn) - _COLUMNS:
                axes.set_xlabel("T, K")
        return data_uri(figure)


def maps(result: FluidResult) -> str | None:
    """Outcomes over the p-T plane: for all properties, and for the two that lie farthest out."""
    drawn = _drawable(result)
    if not any((series.states.P[series.at] > 0).any() for series in drawn):
        return None
    worst = sorted(drawn, key=lambda series: -series.worst.ratio if series.worst else 0)
    groups = [(property_name(series.output), [series]) for series in worst[: _COLUMNS - 1]]
    if len(drawn) > 1:
        groups.insert(0, ("All properties", drawn))
    with _panels(len(groups), 1.65, [_PASSED, _CLOSE, _MISSING, _FAILED]) as (figure, panels):
        for axes, (title, group) in zip(panels, groups, strict=True):
            axes.set_title(title, y=1)
            _draw_map(axes, group)
        panels[0].set_ylabel("p, MPa")
        return data_uri(figure)


def _drawable(result: FluidResult) -> list[Series]:
    tried = (Outcome.PASSED, Outcome.FAILED, Outcome.REFUSED)
    # Of what is stored, so that a stored report gives the same page.
    stored = (series.as_stored() for series in result.series if series.has(*tried).any())
    return [series.thinned(_POINTS_PER_SERIES) for series in stored]


@contextmanager
def _panels(
    count: int, row_height: float, legend: Sequence[_Marker]
) -> Iterator[tuple[Figure, list[Axes]]]:
    """Margins are fixed, because an automatic layout doubles the time."""
    rows = math.ceil(count / _COLUMNS)
    height = rows * row_height + _LEGEND_HEIGHT + 0.15
    with style.context(["default", STYLE]):
        figure = Figure((_WIDTH, height), dpi=170)
        margins = {"left": 0.085, "right": 0.985, "top": 1 - 0.42 / height, "bottom": 0.36 / height}
        grid = figure.add_gridspec(rows, _COLUMNS, wspace=0.27, hspace=0.45, **margins)
        handles = [_line([], [], marker) for marker in legend]
        figure.legend(
            handles=handles, loc="upper center", ncols=len(legend), frameon=False, borderaxespad=0
        )
        yield figure, [figure.add_subplot(grid[index]) for index in range(count)]


def _line(x: FloatArray | list[float], y: FloatArray | list[float], marker: _Marker) -> Line2D:
    line = Line2D(x, y, linestyle="none", markeredgewidth=0.5)
    line.update(marker)
    if len(x) < _FEW_POINTS:
        line.set_markersize(1.7 * line.get_markersize())
        line.set_markeredgewidth(0.8)
    return line


def _draw_deviation(axes: Axes, series: Series) -> None:
    T, failed = series.states.T[series.at], series.has(Outcome.FAILED)
    ratio = np.clip(series.signed_ratio, -_LARGEST_RATIO, _LARGEST_RATIO)
    compared = series.has(Outcome.PASSED, Outcome.FAILED)
    reach = float(np.nanmax(np.abs(ratio[compared]), initial=1.0))
    if reach > 5:
        decades = math.ceil(math.log10(reach))
        axes.set_yscale("symlog", linthresh=1, linscale=max(0.6, decades / 3))
        ticks = [1, *(10**power for power in range(decades, 0, -math.ceil(decades / 2)))]
        limit = 1.6 * 10**decades
    else:
        ticks, limit = sorted({1, math.floor(reach)}), 1.25 * reach
    ticks = [0, *ticks, *(-tick for tick in ticks)]
    axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_ylim(-limit, limit)
    axes.axhspan(-1, 1, facecolor="#e8e8e8", edgecolor="#777777", linewidth=0.5)
    # A failure that has no number is drawn at the top.
    ratio[failed & np.isnan(ratio)] = 0.92 * limit
    for which, marker in ((compared & ~failed, _PASSED), (failed, _FAILED)):
        axes.add_line(_line(T[which], ratio[which], marker))
    axes.set_title(property_name(series.output), y=1)
    _finish(axes)


def _draw_map(axes: Axes, group: Sequence[Series]) -> None:
    T = np.concatenate([series.states.T[series.at] for series in group])
    P = np.concatenate([series.states.P[series.at] for series in group])
    levels = np.concatenate([_levels(series) for series in group])
    placed = (P > 0) & np.isfinite(P)
    # Worse outcomes are drawn later, and so lie on top.
    for level, marker in enumerate((_PASSED, _CLOSE, _MISSING, _FAILED)):
        which = placed & (levels == level)
        axes.add_line(_line(T[which], np.log10(P[which] / 1e6), marker))
    _finish(axes)
    low, high = axes.get_ylim()
    low = min(low, math.floor(high) - 1.05)
    axes.set_ylim(low, high + 0.04 * (high - low))  # room for the topmost markers
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(lambda power, _: f"{10.0**power:g}")
    axes.set_xlabel("T, K")


def _levels(series: Series) -> FloatArray:
    close = np.abs(series.signed_ratio) > 0.5
    cases = [series.has(outcome) for outcome in (Outcome.PASSED, Outcome.REFUSED, Outcome.FAILED)]
    return np.select(cases, [close * 1.0, 2.0, 3.0], np.nan)


def _finish(axes: Axes) -> None:
    axes.autoscale_view()
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.tick_params(length=2, width=0.5, pad=1.5)


def data_uri(figure: Figure) -> str:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    file = io.BytesIO()
    image.quantize(64, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
