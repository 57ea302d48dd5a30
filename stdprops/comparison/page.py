"""A comparison as one page, with a map of each deviation over the p-T plane."""

import math
import os

import numpy as np
from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from stdprops._support.files import write_atomically
from stdprops.comparison import remarks
from stdprops.comparison.results import PROPERTIES, Comparison, FluidComparison
from stdprops.conformance.reports.html import page
from stdprops.conformance.reports.html.plots import STYLE, data_uri

_COLUMNS, _WIDTH, _ROW_HEIGHT = 3, 7.2, 1.6  # in inches
# In a property's unit. Smaller deviations are rounding, and stay pale.
_LEAST_SCALE = 1e-3


def _maps(result: FluidComparison) -> str | None:
    columns = {key: np.array(row, float) for key, row in result.maps.items()}
    if not (keys := [key for key in result.deviations if key in columns]):
        return None
    rows, T, p = math.ceil(len(keys) / _COLUMNS), columns["T"], columns["pressure"] / 1e6
    height = rows * _ROW_HEIGHT + 0.2
    with style.context(["default", STYLE]):
        figure = Figure((_WIDTH, height), dpi=150)
        margins = {"left": 0.07, "right": 0.96, "top": 1 - 0.2 / height, "bottom": 0.35 / height}
        grid = figure.add_gridspec(rows, _COLUMNS, wspace=0.42, hspace=0.42, **margins)
        for place, key in enumerate(keys):
            name, unit, scale = PROPERTIES[key]
            axes, gap = figure.add_subplot(grid[place], yscale="log"), columns[key] / scale
            order = [i for i in np.argsort(abs(gap)) if p[i] > 0 and np.isfinite(gap[i])]
            # A few states near the critical point would leave all the others white.
            reach = max(np.percentile(abs(gap[order]), 95) if order else 0.0, _LEAST_SCALE)
            colours = {"c": gap[order], "cmap": "RdBu_r", "vmin": -reach, "vmax": reach}
            dots = axes.scatter(
                T[order], p[order], 9, edgecolors="#999999", linewidths=0.2, **colours
            )
            figure.colorbar(dots, ax=axes, extend="both", pad=0.03, format="%.2g").ax.tick_params(
                length=2, pad=1
            )
            axes.set_title(f"{name}, {unit}", y=1)
            axes.set(
                xlabel="T, K" * (place >= len(keys) - _COLUMNS),
                ylabel="p, MPa" * (place % _COLUMNS == 0),
            )
            axes.xaxis.set_major_locator(MaxNLocator(4))
            axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
            axes.minorticks_off()
            axes.tick_params(length=2, width=0.5, pad=1.5)
        return data_uri(figure)


def write_html(comparison: Comparison, path: str | os.PathLike[str]) -> None:
    """Store the page. If that fails, a file already at `path` is left as it was."""
    names = {"comparison": comparison, "remarks": remarks, "maps": _maps}
    write_atomically(path, page("stdprops.comparison", "comparison.html.jinja", {}, **names))
