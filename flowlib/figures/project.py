"""The drawing for the design project."""

from matplotlib.patches import Rectangle

from flowlib.figures._drawing import arrow, dimension, gauge, label, pipe, pump, sketch, tank, valve
from flowlib.figures._picture import Picture
from flowlib.figures._style import BLUE, GREY, INK, KETCHUP, OIL, RED, STEEL, WATER, figure, styled

__all__ = ["pasteuriser"]


@styled()
def pasteuriser() -> Picture:
    """The line from the balance tank to the silo, with the parts that the student chooses named in blue."""
    fig, ax = figure(size=(9.2, 5.2))
    sketch(ax, (-2.1, 23.4), (-3.3, 10.7))
    tank(ax, (0, -0.4), 2.4, 2.9, 2.1, OIL)
    tank(ax, (18.3, 5.6), 2.8, 4.6, 3.9, WATER)
    pipe(ax, [(2.3, 0), (16, 0)], OIL, 7)
    coil = [(16, 0), (22.4, 0), (22.4, 0.8), (18.4, 0.8), (18.4, 1.6), (22.4, 1.6), (22.4, 2.4), (9, 2.4)]
    pipe(ax, coil, KETCHUP, 7)
    pipe(ax, [(9, 2.4), (4.6, 2.4), (4.6, 6), (18.4, 6)], WATER, 7)
    for corner, width, height in (((7, -0.8), 4, 4), ((14.9, -0.8), 2.2, 1.6)):
        ax.add_artist(Rectangle(corner, width, height, facecolor=STEEL, edgecolor=INK, lw=1.8, zorder=4))
    ax.plot([7, 11], [1.2, 1.2], color=INK, lw=3, zorder=5)
    pump(ax, (12.9, 0), 0.7)
    valve(ax, (14.6, 6), 0.5)
    for name, pipe_y, dial_y in (("A", 0, 1.1), ("B", 2.4, 3.5)):
        gauge(ax, (6.3, pipe_y), (6.3, dial_y), 0.42, 0.25 if name == "A" else 0.7)
        label(ax, (5.5, dial_y), name, weight="bold")
    for start, end in (((3.2, 0.6), (4.6, 0.6)), ((14.2, 3), (12.6, 3)), ((8.4, 5.4), (10, 5.4))):
        arrow(ax, start, end)
    chosen = {
        "suction tube": (4.6, -1),
        "regenerator": (9, -1.4),
        "pump": (12.9, -1.4),
        "holding tube": (20.4, -1),
        "delivery tube": (9.2, 6.8),
        "back-pressure\nvalve": (14.6, 7.4),
    }
    for name, at in chosen.items():
        label(ax, at, name, BLUE, weight="bold")
    fixed = {
        "balance\ntank": (1.2, 0.6),
        "silo": (19.7, 7.6),
        "heater": (16, 0),
        "raw side": (9, 0.2),
        "pasteurised\nside": (9, 2.2),
    }
    for name, at in fixed.items():
        label(ax, at, name)
    for text, at in (
        ("4 °C", (1.2, -1)),
        ("65 °C", (12.6, 1.2)),
        ("73 °C", (20.4, 3.1)),
        ("12 °C", (3.5, 4.6)),
    ):
        label(ax, at, text, RED)
    dimension(ax, (-0.35, 0), (-0.35, 1.7), "tank\nlevel", "left")
    dimension(ax, (21.5, 6), (21.5, 9.5), "silo\nlevel")
    label(ax, (-1.7, 9.9), "You choose what is named in blue.", BLUE, ha="left")
    label(ax, (23, -2.8), "Not to scale. All the pipework is level with the pump.", GREY, ha="right", size=9)
    return Picture(
        fig,
        "Raw milk leaves a balance tank by the suction tube, and passes gauge A, the raw side of the regenerator, the "
        "pump, the heater and the holding tube. It returns through the pasteurised side of the regenerator, passes "
        "gauge B, and goes by the delivery tube and a back-pressure valve into the bottom of a silo.",
    )
