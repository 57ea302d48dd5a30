"""The speed ratios as a chart."""

from io import BytesIO
from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from compat.benchmark.work import Fluid
from stdprops._support.files import write_atomically

Ratios = dict[str, dict[str, float]]
"""By fluid, then by job."""

# Okabe and Ito's colours, which stay apart for every kind of colour vision.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
_MARKERS = "osD^v"


def write_chart(path: Path, fluids: list[Fluid], ratios: Ratios) -> None:
    figure = Figure(figsize=(9, 4.2), dpi=110, layout="constrained")
    titles = {False: "Pure fluids", True: "Blends, against .mix"}
    for axes, (is_blend, title) in zip(figure.subplots(1, 2), titles.items(), strict=True):
        group = [fluid for fluid in fluids if fluid.is_blend == is_blend and ratios.get(fluid.name)]
        if not group:
            axes.set_axis_off()
            continue
        jobs = list(ratios[group[0].name])
        for fluid, colour, marker in zip(group, cycle(_COLOURS), cycle(_MARKERS)):
            values = [ratios[fluid.name][job] for job in jobs]
            axes.plot(values, jobs, marker, color=colour, label=fluid.name, alpha=0.85)
        axes.set(xscale="log", title=title, xlabel="times as fast as CoolProp's PropsSI")
        axes.set_xlim(left=1)
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.invert_yaxis()
        axes.grid(color="0.9")
        axes.legend(loc="lower left", fontsize="small")
        axes.spines[["top", "right"]].set_visible(False)
    image = BytesIO()
    figure.savefig(image, format=path.suffix.lstrip(".") or "png")
    write_atomically(path, image.getvalue())
