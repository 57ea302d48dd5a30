"""Placing labels along lines so that none covers another, a heavy line or the frame."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from stdprops.backends.protocol import FloatArray

FONT_SIZE = 6.5
# Lengths are in points. A label is taken for a row of discs of this radius.
_RADIUS = 0.7 * FONT_SIZE
_SPACING = 2.0


def text_width(text: str, size: float, weight: str = "normal") -> float:
    """Of the longest line, in points."""
    font = FontProperties(size=size, weight=weight)
    measure = text_to_path.get_text_width_height_descent
    return max(measure(line, font, ismath=False)[0] for line in text.splitlines())


class Labeller:
    """Knows what is taken on one pair of axes, whose limits and size must be final."""

    def __init__(self, ax: Axes) -> None:
        self._ax, self._scale = ax, 72 / ax.figure.dpi
        self._low, self._high = ax.bbox.get_points() * self._scale
        self._discs = np.empty((0, 3))

    def keep_clear(self, x: FloatArray, y: FloatArray, radius: float = 1.0) -> None:
        """Keep labels off a line, or off a single point."""
        for piece in self._pieces(x, y):
            self._take(piece, radius)

    def place(
        self, text: str, x: FloatArray, y: FloatArray, aim: tuple[int, float], color: str
    ) -> None:
        """Write `text` on the line, if there is room, as near as may be to `aim`.

        `aim` is an axis, 0 or 1, and a fraction of its length.
        """
        text = f" {text} "  # or the line's end reads as a minus sign
        width = text_width(text, FONT_SIZE)
        reach = max(int(width / 2 / _SPACING), 1)
        pieces = [piece for piece in self._pieces(x, y) if len(piece) > 2 * reach]
        if not pieces:
            return
        starts = np.concatenate([piece[: -2 * reach] for piece in pieces])
        centres = np.concatenate([piece[reach:-reach] for piece in pieces])
        ends = np.concatenate([piece[2 * reach :] for piece in pieces])
        is_straight = np.hypot(*((starts + ends) / 2 - centres).T) < 0.8
        axis, fraction = aim
        target = self._low[axis] + fraction * (self._high - self._low)[axis]
        # Along a level line, the middle of the chart decides.
        off_middle = np.abs(centres - (self._low + self._high) / 2)[:, 1 - axis]
        order = np.argsort(np.abs(centres[:, axis] - target) + 0.01 * off_middle)
        offsets = np.linspace(-1, 1, 2 * reach + 1)[:, None] * width / 2
        for index in order[is_straight[order]]:
            chord = ends[index] - starts[index]
            discs = centres[index] + offsets * chord / np.hypot(*chord)
            if self._is_free(discs):
                self._take(discs, _RADIUS)
                self._write(text, centres[index], chord, color)
                return

    def _pieces(self, x: FloatArray, y: FloatArray) -> list[FloatArray]:
        """The visible stretches of a line, as evenly spaced points."""
        points = self._ax.transData.transform(np.column_stack([x, y])) * self._scale
        pieces = []
        for run in _runs(points, np.isfinite(points).all(axis=1)):
            length = np.r_[0, np.cumsum(np.hypot(*np.diff(run, axis=0).T))]
            even = np.arange(0, length[-1] + 1e-9, _SPACING)
            spaced = np.column_stack([np.interp(even, length, values) for values in run.T])
            pieces += _runs(spaced, ((spaced >= self._low) & (spaced <= self._high)).all(axis=1))
        return pieces

    def _is_free(self, discs: FloatArray) -> bool:
        if (discs < self._low + _RADIUS + 2).any() or (discs > self._high - _RADIUS - 2).any():
            return False
        offsets = discs[:, None] - self._discs[:, :2]
        return bool((np.hypot(*offsets.T).T > self._discs[:, 2] + _RADIUS).all())

    def _take(self, points: FloatArray, radius: float) -> None:
        self._discs = np.r_[self._discs, np.c_[points, np.full(len(points), radius)]]

    def _write(self, text: str, centre: FloatArray, chord: FloatArray, color: str) -> None:
        x, y = self._ax.transData.inverted().transform(centre / self._scale)
        # Upright, and read upwards where the line is nearly vertical.
        angle = (np.degrees(np.arctan2(chord[1], chord[0])) + 80) % 180 - 80
        box: dict[str, Any] = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
        self._ax.text(
            x,
            y,
            text,
            color=color,
            fontsize=FONT_SIZE,
            rotation=angle,
            rotation_mode="anchor",
            ha="center",
            va="center",
            bbox=box,
            zorder=3,
            clip_on=True,
            gid="isoline-label",
        )


def _runs(points: FloatArray, kept: Any) -> list[FloatArray]:
    edges = np.flatnonzero(np.diff(np.r_[False, kept, False]))
    return [points[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
