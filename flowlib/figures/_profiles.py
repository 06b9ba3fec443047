"""Velocity profiles and channel walls, for the lessons on laminar flow."""

from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from flowlib.figures._style import BLUE, INK, STEEL


def slab(
    axes: Any, x: tuple[float, float], y: tuple[float, float], colour: str = STEEL, **options: Any
) -> None:
    """A rectangle between these limits: a steel wall, unless it is given a fluid's colour."""
    look = {"facecolor": colour, "edgecolor": INK if colour == STEEL else "none", "lw": 1.2, **options}
    axes.add_artist(Rectangle((x[0], y[0]), x[1] - x[0], y[1] - y[0], **look))


def profile(axes: Any, start: float, y: Any, length: Any, colour: str = BLUE, arrows: int = 9) -> None:
    """A velocity profile that reaches `length` to the right of the line x = `start`, with arrows under it."""
    axes.plot([start, start], [y[0], y[-1]], color=colour, lw=1, zorder=4)
    axes.plot(start + length, y, color=colour, lw=2.4, zorder=4)
    levels = np.linspace(y[0], y[-1], arrows + 2)[1:-1]
    look = {
        "angles": "xy",
        "scale_units": "xy",
        "scale": 1,
        "units": "inches",
        "width": 0.016,
        "headwidth": 4.5,
    }
    axes.quiver(
        np.full(arrows, start),
        levels,
        np.interp(levels, y, length),
        0 * levels,
        color=colour,
        zorder=4,
        **look,
    )
