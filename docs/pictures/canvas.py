"""Boxes, wires and labels on a Matplotlib figure whose y axis points down."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

INK, FAINT, ACCENT = "#222222", "#b8b8b8", "#c2410c"
BLUE, GREEN, ORANGE, GREY = "#dbeafe", "#dcfce7", "#ffedd5", "#f3f4f6"
_INCHES_A_UNIT = 0.4

Point = tuple[float, float]


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure((width * _INCHES_A_UNIT, height * _INCHES_A_UNIT))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        self.axes.set_axis_off()

    def text(self, x: float, y: float, text: str, size: float = 10, **style: str) -> None:
        self.axes.text(x, y, text, {"ha": "center", "va": "center", "size": size, **style})

    def box(
        self, centre: Point, size: Point, text: str = "", fill: str = GREY, edge: str = INK
    ) -> None:
        corner = centre[0] - size[0] / 2, centre[1] - size[1] / 2
        self.axes.add_patch(Rectangle(corner, *size, fc=fill, ec=edge, lw=0.8, zorder=2.5))
        self.text(*centre, text)

    def wire(self, *points: Point, colour: str = INK, width: float = 1.3) -> None:
        layer = 1 if colour == FAINT else 2
        self.axes.plot(*zip(*points, strict=True), color=colour, lw=width, zorder=layer)

    def save(self, path: Path) -> None:
        """Text stays text, and the same drawing gives the same file."""
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "nbldpc"}):
            self.figure.savefig(path, metadata={"Date": None, "Creator": None})
