"""The course's one look. The colours are Okabe and Ito's colour-blind-safe set."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#F0E442",
)
INK, GREY, STEEL = "#22282E", "#6B747C", "#C9CFD4"
WATER, OIL, MILK, MERCURY = "#BFE1F6", "#F6DE9B", "#F7F1E1", "#8A939B"
KETCHUP = "#EE9C84"

DPI = 120
_SETTINGS: Any = {
    "font.size": 11,
    "axes.titlesize": 11.5,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "grid.color": "#E6E9EC",
    "text.color": INK,
    "xtick.color": INK,
    "ytick.color": INK,
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "figure.facecolor": "white",
    "axes.facecolor": "white",
}


@contextmanager
def styled() -> Iterator[None]:
    """Draw in the course's style, leaving the user's own matplotlib settings alone. Also a decorator."""
    with mpl.rc_context(_SETTINGS):
        yield


def figure(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] = (8.6, 4.2), **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes in the course's style; `options` go to `Figure.subplots`."""
    with styled():
        made = Figure(figsize=size, dpi=DPI, layout="constrained")
        FigureCanvasAgg(made)
        return made, made.subplots(rows, columns, **options)
