"""The few SVG elements that a plot needs."""

import html
import math
import re
from dataclasses import dataclass

import numpy as np

from ._results import Floats

Range = tuple[float, float]


@dataclass(frozen=True)
class Panel:
    """A rectangle of the picture, and the ranges of the data that it shows, with y upwards."""

    left: float
    top: float
    width: float
    height: float
    x: Range
    y: Range

    def pixel(self, x: float, y: float) -> tuple[float, float]:
        return (
            self.left + self.width * (x - self.x[0]) / (self.x[1] - self.x[0]),
            self.top + self.height * (self.y[1] - y) / (self.y[1] - self.y[0]),
        )


def _ticks(lower: float, upper: float) -> list[float]:
    rough = (upper - lower) / 6
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
    return [step * i for i in range(math.ceil(lower / step), math.floor(upper / step) + 1)]


class Svg:
    """Builds a picture. Lines and rectangles are given in a panel's data."""

    def __init__(self, width: int, height: int, title: str) -> None:
        self._parts = [
            f"<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' "
            f"viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='12'>",
            f"<rect width='{width}' height='{height}' fill='#fff'/>",
        ]
        self._text(56, 24, title, "font-size='15' font-weight='bold'")

    def _text(self, x: float, y: float, text: str, style: str = "") -> None:
        # XML has no way to hold these characters.
        legal = re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
        self._parts.append(f"<text x='{x:.1f}' y='{y:.1f}' {style}>{html.escape(legal)}</text>")

    def line(self, panel: Panel, points: Floats, colour: str, width: float) -> None:
        """A single point gives a dot."""
        pixels = [panel.pixel(x, y) for x, y in np.vstack([points, points[-1:]])]
        self._parts.append(
            f"<polyline points='{' '.join(f'{x:.1f},{y:.1f}' for x, y in pixels)}' fill='none' "
            f"stroke='{colour}' stroke-width='{width}' stroke-linecap='round'/>"
        )

    def rectangle(self, panel: Panel, x: Range, y: Range, colour: str) -> None:
        """It is at least a pixel wide."""
        (left, top), (right, bottom) = panel.pixel(x[0], y[1]), panel.pixel(x[1], y[0])
        self._parts.append(
            f"<rect x='{left:.1f}' y='{top:.1f}' width='{max(right - left, 1):.1f}' "
            f"height='{bottom - top:.1f}' fill='{colour}' shape-rendering='crispEdges'/>"
        )

    def frame(self, panel: Panel, title: str, x_name: str, y_name: str) -> None:
        """The panel's border, title and axes."""
        bottom = panel.top + panel.height
        self._parts.append(
            f"<rect x='{panel.left}' y='{panel.top}' width='{panel.width}' "
            f"height='{panel.height}' fill='none' stroke='#444'/>"
        )
        self._text(panel.left, panel.top - 8, title, "font-weight='bold'")
        self._text(panel.left + panel.width / 2, bottom + 32, x_name)
        self._text(panel.left - 14, panel.top - 2, y_name)
        for x in _ticks(*panel.x):
            self._text(panel.pixel(x, 0)[0], bottom + 16, f"{x:.12g}", "text-anchor='middle'")
        for y in _ticks(*panel.y):
            self._text(panel.left - 5, panel.pixel(0, y)[1] + 4, f"{y:.12g}", "text-anchor='end'")

    def finish(self) -> str:
        return "\n".join([*self._parts, "</svg>\n"])
