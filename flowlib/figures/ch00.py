"""Pictures for lesson 00, the way in."""

import numpy as np
from matplotlib.patches import Rectangle

from flowlib.figures._controls import Slider
from flowlib.figures._drawing import arrow, dimension, label, pipe, pump, sketch, tank
from flowlib.figures._explorer import Explorer
from flowlib.figures._picture import Picture
from flowlib.figures._style import BLUE, GREEN, GREY, INK, MILK, RED, STEEL, figure, styled

__all__ = ["filling_tank", "food_plant"]


@styled()
def food_plant() -> Picture:
    """Four things that flow in a food factory."""
    fig, panels = figure(1, 4, size=(8.6, 2.9))
    titles = ("Thin liquids", "Thick liquids", "Gases", "Fluidised solids")
    examples = ("milk, juice, beer", "ketchup, syrup, purée", "drying air, steam", "peas, grain, powder")
    for ax, title, example in zip(panels, titles, examples, strict=True):
        sketch(ax, (0, 10), (-2, 10))
        ax.set_title(title, weight="bold")
        label(ax, (5, -1.2), example)
    thin, thick, gas, bed = panels

    tank(thin, (0.5, 3), 3.5, 6, 4.8, MILK)
    pipe(thin, [(2.2, 3.2), (2.2, 1.2), (8.5, 1.2), (8.5, 7.5)], MILK, 6)
    pump(thin, (5.6, 1.2), 1.0)
    arrow(thin, (8.5, 7.8), (8.5, 9.4), BLUE)

    thick.fill([1.5, 8.5, 5.6, 5.6, 4.4, 4.4], [9, 9, 6, 5, 5, 6], facecolor=RED, edgecolor=INK, lw=2)
    thick.plot([5, 5], [4.8, 1.5], color=RED, lw=7)
    x = np.linspace(2.6, 7.4, 40)
    thick.fill_between(x, 0.3, 1.3 + 1.1 * np.exp(-((x - 5) ** 2) / 1.5), color=RED)
    thick.plot([2.6, 2.6, 7.4, 7.4], [3.8, 0.3, 0.3, 3.8], color=INK)

    gas.plot([0.3, 9.7, np.nan, 0.3, 9.7], [2, 2, np.nan, 8, 8], color=INK)
    gas.fill([1.1, 2.9, 1.1, 2.9], [7.5, 7.5, 2.5, 2.5], facecolor=STEEL, edgecolor=INK)
    for y in (3.3, 5, 6.7):
        arrow(gas, (4, y), (9.3, y), BLUE)

    bed.plot([1.5, 1.5, np.nan, 8.5, 8.5], [0.3, 9.5, np.nan, 0.3, 9.5], color=INK)
    bed.plot([1.5, 8.5], [2.6, 2.6], ":", color=INK)
    across, up = np.meshgrid(np.linspace(2.3, 7.7, 6), 3.3 + np.linspace(0, 1, 6) ** 1.3 * 5.2)
    jitter = np.random.default_rng(1).uniform(-0.28, 0.28, (2, *across.shape))
    bed.plot(across + jitter[0], up + jitter[1], "o", color=GREEN, ms=7)
    for place in (3, 5, 7):
        arrow(bed, (place, 0.3), (place, 2.3), BLUE)
    return Picture(
        fig,
        "Four sketches: milk pumped from a tank, ketchup falling from a hopper into a jar, "
        "a fan blowing air along a duct, and peas held up by air rising through a mesh.",
    )


@styled()
def filling_tank() -> Explorer:
    """Six cubic metres of milk in a round tank of any width."""
    fig, (ax, chart) = figure(1, 2, size=(8.6, 3.8))
    sketch(ax, (-4, 4), (-1.3, 9))
    ax.add_artist(Rectangle((-4, -0.12), 8, 0.12, color=STEEL))
    widths = np.linspace(1, 4, 60)
    chart.plot(widths, 6 / (np.pi * widths**2 / 4), color=GREY)
    chart.set(xlim=(0.8, 4.2), ylim=(0, 8), xlabel="tank diameter (m)", ylabel="depth of milk (m)")

    def draw(diameter: float) -> str:
        depth = 6 / (np.pi * diameter**2 / 4)
        tank(ax, (-diameter / 2, 0), diameter, 8.3, depth, MILK)
        dimension(ax, (-diameter / 2, -0.45), (diameter / 2, -0.45), f"{diameter:.1f} m", "below")
        label(ax, (diameter / 2 + 0.2, depth), f"{depth:.2f} m", BLUE, ha="left", weight="bold")
        chart.plot(diameter, depth, "o", color=BLUE, ms=9)
        return f"In a tank {diameter:.1f} m across, 6000 L of milk stands {depth:.2f} m deep."

    return Explorer(
        fig,
        draw,
        "A round tank holds 6000 litres of milk. Beside it, a curve shows the depth falling as the tank widens.",
        diameter=Slider("Tank diameter", "m", 1, 4, 1, 0.1),
    )
