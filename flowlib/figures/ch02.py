"""Pictures for lesson 02, continuity."""

from typing import Any

import numpy as np
from matplotlib.patches import Circle, Polygon, Rectangle

from flowlib import continuity
from flowlib.figures._controls import Clock, Slider
from flowlib.figures._drawing import Point, arrow, dimension, label, pipe, sketch
from flowlib.figures._explorer import Explorer
from flowlib.figures._picture import Picture
from flowlib.figures._style import BLUE, GREEN, GREY, INK, MILK, OIL, RED, SKY, STEEL, WATER, figure, styled

__all__ = ["dairy", "reducer", "return_valve", "separator", "swept_volume"]

_FEED = 10_000.0  # kg/h
_SKIM_FAT = 0.05  # %


def _split(milk_fat: float, cream_fat: float) -> tuple[float, float]:
    """Cream and skim in kg/h, from fat contents in per cent."""
    shares = continuity.split_by_fraction(
        feed=1, feed_fraction=milk_fat / 100, cream_fraction=cream_fat / 100, skim_fraction=_SKIM_FAT / 100
    )
    return _FEED * shares.cream, _FEED * shares.skim


def _stream(ax: Any, path: list[Point], flow: float, fluid: str) -> None:
    """A pipe whose drawn width is in proportion to its flow in kg/h."""
    if flow > 0.5:
        pipe(ax, path, fluid, 30 * flow / _FEED + 0.5)


def _bowl(ax: Any, x: float) -> None:
    """A disc separator, fed at height 0, with skim leaving at 0 and cream from the top."""
    outline = np.array([(-0.9, -0.9), (0.9, -0.9), (1.1, 0.5), (0.3, 1.4), (-0.3, 1.4), (-1.1, 0.5)])
    ax.add_artist(Polygon(outline + (x, 0), facecolor=STEEL, edgecolor=INK, lw=2, zorder=4))
    for y in (-0.6, -0.3, 0, 0.3):
        ax.plot([x - 0.7, x, x + 0.7], [y, y + 0.65, y], color=GREY, lw=1.3, zorder=4.1)
    label(ax, (x, -1.25), "separator")


def _three_way_valve(ax: Any, place: Point) -> None:
    ax.add_artist(Circle(place, 0.27, facecolor=STEEL, edgecolor=INK, lw=1.5, zorder=5))


@styled()
def dairy() -> Picture:
    """The standardising line of the opening question."""
    fig, ax = figure(size=(8.6, 3.3))
    sketch(ax, (-0.3, 14.3), (-1.7, 3.6))
    pipe(ax, [(0, 0), (4, 0)], MILK, 16)
    pipe(ax, [(4, 1), (4, 2.4), (13.2, 2.4)], OIL, 7)
    pipe(ax, [(9, 2.4), (9, 0)], OIL, 7)
    pipe(ax, [(4, 0), (9, 0)], WATER, 14)
    pipe(ax, [(8.9, 0), (13.2, 0)], MILK, 14)
    _bowl(ax, 4)
    _three_way_valve(ax, (9, 2.4))
    label(ax, (9, 3.0), "valve")
    for start, end in (((0.6, 0), (1.8, 0)), ((6.2, 0), (7.4, 0)), ((13.3, 0), (14.1, 0))):
        arrow(ax, start, end, BLUE)
    arrow(ax, (13.3, 2.4), (14.1, 2.4), BLUE)
    arrow(ax, (8.6, 1.8), (8.6, 0.7), BLUE)
    label(ax, (1.3, 1.1), "raw milk\n10 000 kg/h\n4.2 % fat")
    label(ax, (6.4, 2.9), "cream, 40 % fat")
    label(ax, (6.9, -0.6), "skim, 0.05 % fat")
    label(ax, (9.35, 1.2), "put back: ?", RED, ha="left", weight="bold")
    label(ax, (12.2, 2.9), "for sale: ?", RED, weight="bold")
    label(ax, (11.6, -0.85), "semi-skimmed milk\n1.7 % fat")
    return Picture(
        fig,
        "A separator divides 10 000 kg/h of raw milk at 4.2 % fat into cream at 40 % and skim at 0.05 %. Some of "
        "the cream is put back into the skim to make milk of 1.7 % fat, and the rest is sold.",
    )


@styled()
def swept_volume() -> Picture:
    """What passes a section in a short time, and the real profile that the mean velocity stands for."""
    fig, (left, right) = figure(1, 2, size=(8.6, 2.7))
    for ax, title in ((left, "What passes in a time $dt$"), (right, "Local and mean velocity")):
        sketch(ax, (-0.2, 6.6), (-1.9, 1.7))
        ax.fill_between([0, 6], -1, 1, color=WATER, lw=0)
        ax.plot([0, 6], [[-1, 1], [-1, 1]], color=INK)
        ax.set_title(title)
    left.add_artist(Rectangle((2.4, -1), 2, 2, facecolor=SKY, lw=0))
    left.plot([2.4, 2.4], [-1, 1], "--", color=INK, lw=1.3)
    label(left, (2.4, 1.3), "area $A$")
    label(left, (3.4, 0), "volume\n$A\\,v\\,dt$")
    arrow(left, (0.5, 0), (1.8, 0), BLUE)
    label(left, (1.1, 0.3), "$v$", BLUE)
    dimension(left, (2.4, -1.25), (4.4, -1.25), "$v\\,dt$", "below")
    r = np.linspace(-1, 1, 41)
    right.plot(0.8 + 3.4 * (1 - r**2), r, [0.8, 0.8], [-1, 1], color=BLUE, lw=1.5)
    for y in np.linspace(-0.75, 0.75, 5):
        arrow(right, (0.8, y), (0.8 + 3.4 * (1 - y**2), y), BLUE, 1.1)
    right.plot([2.5, 2.5], [-1.2, 1], "--", color=RED, lw=1.6)
    label(right, (2.5, -1.5), "mean, $v$", RED)
    label(right, (4.3, 0), "$u_\\mathrm{max}$", BLUE, ha="left")
    label(right, (3.9, 0.72), "$u(r)$", BLUE)
    dimension(right, (5.6, 0), (5.6, 1), "$R$")
    return Picture(
        fig,
        "Left: in a time dt, a plug of liquid of length v dt passes a section of area A. Right: the local velocity "
        "is zero at the wall and greatest on the axis, and the mean velocity lies between the two.",
    )


@styled()
def reducer() -> Explorer:
    """Equal volumes of liquid, marked with tracers, passing through a change of bore."""
    fig, (ax, chart) = figure(2, 1, sharex=True, height_ratios=[1.15, 1], size=(8.6, 4.4))
    sketch(ax, (0, 40), (-4.2, 5.2), to_scale=False)
    chart.set(ylim=(0, 9), xlabel="distance along the pipe (cm)", ylabel="mean velocity (m/s)")
    x = np.linspace(0, 40, 321)
    taper = (1 - np.cos(np.pi * np.clip((x - 13) / 7, 0, 1))) / 2
    lanes = np.linspace(-0.75, 0.75, 5)
    label(ax, (6, 4.5), "section 1: bore 5.0 cm")

    def draw(bore: float, flow: float, frame: int) -> str:
        radius = (5 + (bore - 5) * taper) / 2
        speed = continuity.mean_velocity(flow_rate=flow / 3600, diameter=radius / 50)
        slugs = np.cumsum(radius**2) * x[1] / (2.5**2 * 2)  # volume so far, in slugs 2 cm long at the inlet
        moved = frame * flow / 120 % 2
        ax.fill_between(x, -radius, radius, color=WATER, lw=0)
        ax.fill_between(x, -radius, radius, where=(slugs - moved) % 2 < 1, color=SKY, lw=0)
        places = np.interp(np.arange(moved - 1.5, slugs[-1]), slugs, x, left=np.nan)
        heights = np.outer(np.interp(places, x, radius), lanes)
        ax.plot(np.repeat(places, len(lanes)), heights.ravel(), "o", color=INK, ms=3.5)
        ax.plot(x, radius, x, -radius, color=INK, lw=2.5)
        label(ax, (30, 4.5), f"section 2: bore {bore:.1f} cm")
        chart.plot(x, speed, color=BLUE)
        for index in (48, 240):
            label(chart, (x[index], speed[index] + 0.2), f"{speed[index]:.2f} m/s", BLUE, va="bottom")
        return (
            f"The bore is multiplied by {bore / 5:.2f}, the area by {(bore / 5) ** 2:.2f} and the velocity by "
            f"{speed[-1] / speed[0]:.2f}. The same {flow:.0f} m³/h passes both sections."
        )

    return Explorer(
        fig,
        draw,
        "Stripes of equal volume, each with a row of tracer particles, move along a pipe. Where it narrows they "
        "stretch out and speed up. A chart below shows the mean velocity along the pipe.",
        bore=Slider("Outlet bore", "cm", 2.5, 7, 3.5, 0.1),
        flow=Slider("Volume flow", "m³/h", 4, 14, 10, 1),
        frame=Clock(240),
    )


@styled()
def separator() -> Explorer:
    """The two streams from a separator, and the see-saw that their fat contents balance on."""
    fig, (ax, chart) = figure(1, 2, width_ratios=[1.2, 1], size=(8.6, 3.7))
    sketch(ax, (-0.2, 8.4), (-2.2, 4.2))
    _stream(ax, [(0, 0), (3.8, 0)], _FEED, MILK)
    chart.set(xlim=(-5, 56), ylim=(-2100, 11000), yticks=range(0, 10001, 2500))
    chart.set(xlabel="fat content (%)", ylabel="mass flow (kg/h)")

    def draw(cream_fat: float, milk_fat: float) -> str:
        cream, skim = _split(milk_fat, cream_fat)
        _stream(ax, [(3.8, 1), (3.8, 2.4), (8.2, 2.4)], cream, OIL)
        _stream(ax, [(3.8, 0), (8.2, 0)], skim, WATER)
        _bowl(ax, 3.8)
        label(ax, (1.3, -1.3), f"milk, {milk_fat:.1f} %\n10 000 kg/h")
        label(ax, (6.7, 3.4), f"cream, {cream_fat:.0f} %\n{cream:.0f} kg/h")
        label(ax, (6.7, -1.3), f"skim, 0.05 %\n{skim:.0f} kg/h")
        for fat, flow, fluid, name in ((_SKIM_FAT, skim, WATER, "skim"), (cream_fat, cream, OIL, "cream")):
            chart.add_artist(Rectangle((fat - 2, 0), 4, flow, facecolor=fluid, edgecolor=INK))
            label(chart, (fat, flow + 500), name)
        chart.plot([_SKIM_FAT - 2, cream_fat + 2], [0, 0], color=INK, lw=3)
        chart.fill(milk_fat + np.array([0, -2, 2]), [0, -1200, -1200], color=RED)
        label(chart, (milk_fat + 3, -950), "pivot: the milk", RED, ha="left")
        return (
            f"Cream is {cream / _FEED:.1%} of the flow and carries {cream * cream_fat / 100:.0f} of the "
            f"{_FEED * milk_fat / 100:.0f} kg of fat that arrive each hour."
        ).replace("%", " %")

    return Explorer(
        fig,
        draw,
        "A separator with streams drawn as wide as their flows. Beside it, the skim and cream flows stand like "
        "weights on a see-saw along a scale of fat content, and balance about the fat content of the milk.",
        cream_fat=Slider("Fat in the cream", "%", 12, 50, 40, 1),
        milk_fat=Slider("Fat in the milk", "%", 3, 6, 4.2, 0.1),
    )


@styled()
def return_valve() -> Explorer:
    """Set the share of cream that is put back, to hit a target fat content."""
    fig, (ax, chart) = figure(1, 2, width_ratios=[1.9, 1], size=(8.6, 3.5))
    sketch(ax, (-0.2, 11.2), (-2.2, 4.2))
    _stream(ax, [(0, 0), (3.4, 0)], _FEED, MILK)
    chart.set(xlim=(0, 100), ylim=(0, 5.5), xlabel="cream put back (%)", ylabel="fat in the product (%)")
    chart.axhspan(1.65, 1.75, color=GREEN, alpha=0.45, lw=0)
    label(chart, (98, 1.4), "target", GREEN, ha="right")
    shares = np.linspace(0, 100, 101)

    def draw(share: float, milk_fat: float) -> str:
        cream, skim = _split(milk_fat, 40)
        curve = (skim * _SKIM_FAT + shares / 100 * cream * 40) / (skim + shares / 100 * cream)
        back, fat = cream * share / 100, float(np.interp(share, shares, curve))
        _stream(ax, [(3.4, 1), (3.4, 2.4), (7, 2.4)], cream, OIL)
        _stream(ax, [(7, 2.4), (11, 2.4)], cream - back, OIL)
        _stream(ax, [(7, 2.4), (7, 0)], back, OIL)
        _stream(ax, [(3.4, 0), (7.1, 0)], skim, WATER)
        _stream(ax, [(7, 0), (11, 0)], skim + back, MILK)
        _bowl(ax, 3.4)
        _three_way_valve(ax, (7, 2.4))
        label(ax, (1.1, 1.2), f"milk, {milk_fat:.1f} %\n10 000 kg/h")
        label(ax, (5.75, 0), "skim")
        label(ax, (5, 3.2), f"cream\n{cream:.0f} kg/h")
        label(ax, (9.3, 3.2), f"for sale\n{cream - back:.0f} kg/h")
        label(ax, (7.3, 1.35), f"put back\n{back:.0f} kg/h", ha="left")
        label(ax, (9, -1.2), f"product, {fat:.2f} %\n{skim + back:.0f} kg/h", BLUE, weight="bold")
        chart.plot(shares, curve, color=GREY)
        chart.plot(share, fat, "o", color=BLUE, ms=9, clip_on=False)
        verdict = "on target" if abs(fat - 1.7) <= 0.05 else "too rich" if fat > 1.7 else "too lean"
        return f"With {share:.0f} % of the cream put back, the product holds {fat:.2f} % fat: {verdict}."

    return Explorer(
        fig,
        draw,
        "The standardising line, with the flow in each pipe. A chart shows the fat content of the product rising "
        "with the share of cream that is put back, and a target band at 1.7 %.",
        share=Slider("Cream put back", "%", 0, 100, 70, 1),
        milk_fat=Slider("Fat in the raw milk", "%", 3.2, 5.2, 4.2, 0.1),
    )
