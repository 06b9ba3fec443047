"""Pieces that apparatus drawings share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Circle, FancyArrowPatch, Polygon

from flowlib.figures._style import GREY, INK, STEEL, WATER

Point = tuple[float, float]


def sketch(axes: Any, x: Point, y: Point, *, to_scale: bool = True) -> None:
    """Turn `axes` into blank paper with these limits."""
    axes.set(xlim=x, ylim=y)
    axes.set_axis_off()
    if to_scale:
        axes.set_aspect("equal")


def label(axes: Any, at: Point, text: str, colour: str = INK, **options: Any) -> None:
    """Text, centred on `at` unless `ha` or `va` say otherwise."""
    axes.text(*at, text, **{"color": colour, "ha": "center", "va": "center", "zorder": 8, **options})


def arrow(
    axes: Any, start: Point, end: Point, colour: str = INK, width: float = 1.8, style: str = "-|>"
) -> None:
    """A flow, a force or a pointer."""
    look: dict[str, Any] = {"mutation_scale": 9 + 2.5 * width, "shrinkA": 0, "shrinkB": 0, "zorder": 7}
    axes.add_artist(FancyArrowPatch(start, end, arrowstyle=style, color=colour, linewidth=width, **look))


def dimension(
    axes: Any, start: Point, end: Point, text: str, side: str = "right", colour: str = GREY
) -> None:
    """A double arrow, with its text to the "left", "right", "above" or "below"."""
    arrow(axes, start, end, colour, 1.0, "<|-|>")
    shift, across, up = {
        "left": ((-5, 0), "right", "center"),
        "right": ((5, 0), "left", "center"),
        "above": ((0, 4), "center", "bottom"),
        "below": ((0, -5), "center", "top"),
    }[side]
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    axes.annotate(text, middle, shift, textcoords="offset points", ha=across, va=up, zorder=8)


def pipe(axes: Any, path: Sequence[Point], fluid: str = WATER, width: float = 9) -> None:
    """A pipe along `path`, `width` points across, full of `fluid`."""
    x, y = np.transpose(path)
    for colour, size, order in ((INK, width + 3, 2.0), (fluid, width, 2.1)):
        axes.plot(x, y, color=colour, lw=size, zorder=order, solid_capstyle="butt", solid_joinstyle="round")


def tank(
    axes: Any, corner: Point, width: float, height: float, level: float, fluid: str = WATER, lid: bool = False
) -> None:
    """A vessel with its lower left at `corner`, filled to `level` above its floor."""
    x, y = corner
    axes.fill([x, x + width, x + width, x], [y, y, y + level, y + level], color=fluid, lw=0, zorder=3)
    axes.plot([x, x + width], [y + level] * 2, color=GREY, lw=1, zorder=3.1)
    wall = [(x, y + height), (x, y), (x + width, y), (x + width, y + height)]
    axes.add_artist(Polygon(wall, closed=lid, fill=False, edgecolor=INK, lw=2, zorder=3.2))


def pump(axes: Any, centre: Point, radius: float) -> None:
    """A pump that delivers to the right."""
    axes.add_artist(Circle(centre, radius, facecolor=STEEL, edgecolor=INK, lw=1.8, zorder=5))
    corners = np.array(centre) + radius * np.array([(-0.45, 0.6), (-0.45, -0.6), (0.75, 0)])
    axes.add_artist(Polygon(corners, facecolor="white", edgecolor=INK, lw=1.3, zorder=5.1))


def valve(axes: Any, centre: Point, size: float) -> None:
    """A valve in a horizontal pipe."""
    corners = np.array(centre) + size * np.array([(-1, 0.7), (-1, -0.7), (1, 0.7), (1, -0.7)])
    axes.add_artist(Polygon(corners, facecolor=STEEL, edgecolor=INK, lw=1.5, zorder=5))


def gauge(axes: Any, tap: Point, centre: Point, radius: float, fraction: float = 0.6) -> None:
    """A dial at `centre`, piped to `tap`, with its needle `fraction` of the way round."""
    axes.plot(*zip(tap, centre, strict=True), color=INK, lw=2, zorder=4)
    axes.add_artist(Circle(centre, radius, facecolor="white", edgecolor=INK, lw=1.8, zorder=5))
    angle = np.radians(225 - 270 * fraction)
    tip = centre[0] + 0.8 * radius * np.cos(angle), centre[1] + 0.8 * radius * np.sin(angle)
    axes.plot(*zip(centre, tip, strict=True), color=INK, lw=1.5, zorder=5.1)
