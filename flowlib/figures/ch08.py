"""Pictures for lesson 08, flow in slits."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from flowlib import slit
from flowlib.figures._controls import Slider
from flowlib.figures._drawing import arrow, dimension, label, sketch
from flowlib.figures._explorer import Explorer
from flowlib.figures._picture import Picture
from flowlib.figures._profiles import profile, slab
from flowlib.figures._style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MILK,
    OIL,
    ORANGE,
    RED,
    STEEL,
    WATER,
    YELLOW,
    figure,
    styled,
)
from flowlib.reynolds import LAMINAR_LIMIT

__all__ = ["annulus", "falling_film", "homogeniser", "plate_cooler", "shell", "slit_and_pipe"]


@styled()
def plate_cooler() -> Picture:
    """A pack of plates, and one of its channels when clean and when coated."""
    fig, (pack, close) = figure(1, 2, width_ratios=[1.25, 1], size=(8.6, 3.7))
    sketch(pack, (-2.4, 10.6), (-1.9, 8.9), to_scale=False)
    for index in range(9):
        syrup = index % 2 == 0
        slab(pack, (index, index + 1), (0, 7), OIL if syrup else WATER)
        start, end = (2.4, 4.6) if syrup else (4.6, 2.4)
        arrow(pack, (index + 0.5, start), (index + 0.5, end), INK if syrup else BLUE)
        if syrup:
            slab(pack, (index + 0.3, index + 0.7), (-0.6, 7.6), OIL)
    for x in range(10):
        slab(pack, (x - 0.08, x + 0.08), (0, 7), zorder=3)
    slab(pack, (-2, 8.7), (-1.4, -0.5), OIL)
    slab(pack, (0.3, 10.5), (7.5, 8.4), OIL)
    label(pack, (3.5, -0.95), "warm syrup in  →")
    label(pack, (5.5, 7.95), "cool syrup out  →")
    dimension(pack, (-0.5, 0), (-0.5, 7), "1.2 m", "left")
    label(pack, (9.7, 3.5), "cooling water between", BLUE, rotation=90)
    pack.set_title("Part of the pack, seen edge on")

    sketch(close, (-1.2, 10.2), (-1.9, 8.9), to_scale=False)
    for x, deposit, name in ((0, 0, "clean"), (6, 0.5, "0.5 mm on\neach plate")):
        slab(close, (x, x + 3), (0, 7), ORANGE)
        slab(close, (x + deposit, x + 3 - deposit), (0, 7), OIL)
        slab(close, (x - 0.5, x), (0, 7))
        slab(close, (x + 3, x + 3.5), (0, 7))
        dimension(close, (x + deposit, 4.8), (x + 3 - deposit, 4.8), f"{3 - 2 * deposit:g} mm", "above", INK)
        arrow(close, (x + 1.5, 1), (x + 1.5, 3.2))
        label(close, (x + 1.5, -0.3), name, va="top")
        label(
            close,
            (x + 1.5, 7.7),
            "?" if deposit else "32 kPa",
            RED if deposit else INK,
            weight="bold",
            size=13,
        )
    close.set_title("Friction loss in one channel")
    return Picture(
        fig,
        "A pack of upright plates, with syrup rising and water falling in alternate channels. A clean 3 mm channel "
        "loses 32 kPa. With 0.5 mm of deposit on each plate the gap is 2 mm, and the loss is marked unknown.",
    )


@styled()
def shell() -> Picture:
    """The forces on a thin sheet of liquid between two plates."""
    fig, ax = figure(size=(8.6, 3.2))
    sketch(ax, (-1.3, 14.6), (-3.0, 2.7))
    slab(ax, (0, 13), (-2, 2), WATER)
    slab(ax, (0, 13), (2, 2.3))
    slab(ax, (0, 13), (-2.3, -2))
    ax.plot([0, 13], [0, 0], "-.", color=GREY, lw=1)
    dimension(ax, (-0.35, -2), (-0.35, 2), "$2\\delta$", "left")
    arrow(ax, (13.4, 0), (13.4, 1.4), width=1.2)
    label(ax, (13.8, 1.2), "$y$")
    label(ax, (13.2, -0.3), "$y = 0$", ha="left")
    y = np.linspace(-2, 2, 40)
    profile(ax, 0.3, y, 2 * (1 - y**2 / 4), arrows=7)
    slab(ax, (5.5, 10.5), (0.75, 1.15), "white", edgecolor=INK)
    arrow(ax, (4.4, 0.95), (5.5, 0.95), BLUE)
    label(ax, (4.3, 0.95), "$P + \\Delta P$", BLUE, ha="right")
    arrow(ax, (11.3, 0.95), (10.5, 0.95), BLUE)
    label(ax, (11.45, 0.95), "$P$", BLUE, ha="left")
    arrow(ax, (8.2, 1.35), (6.4, 1.35), RED)
    label(ax, (8.35, 1.55), "$\\tau + d\\tau$", RED, ha="left")
    arrow(ax, (6.8, 0.55), (8.2, 0.55), RED)
    label(ax, (8.35, 0.42), "$\\tau$", RED, ha="left")
    dimension(ax, (5.5, -0.6), (10.5, -0.6), "$L$", "below")
    label(
        ax,
        (6.5, -2.7),
        "the plates and the sheet reach a width $W$ into the page; the sheet is $dy$ thick",
        GREY,
    )
    return Picture(
        fig,
        "Liquid flows between plates 2δ apart. A thin sheet of it, of length L, is pushed forwards by pressure, "
        "pulled forwards by the faster liquid on its inner face and held back by the slower liquid on its outer face.",
    )


@styled()
def slit_and_pipe() -> Explorer:
    """Velocity and stress across a slit, beside a pipe of the same hydraulic diameter at the same Reynolds number."""
    density, viscosity = 1060, 1e-3
    fig, (ax, speed, stress) = figure(1, 3, sharey=True, width_ratios=[1.3, 1, 1], size=(8.6, 4.1))
    ax.set(ylim=(-14, 14), xticks=[], ylabel="distance from the centre (mm)", title="End view")
    ax.grid(False)
    ax.spines["bottom"].set_visible(False)
    speed.set(xlim=(0, 24), xlabel="velocity (cm/s)", title="Velocity")
    stress.set(xlim=(0, 85), xlabel="size of the shear stress (mPa)", title="Stress")
    for colour, name in ((BLUE, "slit"), (ORANGE, "pipe of the same hydraulic diameter")):
        speed.plot([], [], color=colour, label=name)
    speed.plot([], [], "--", color=INK, lw=1.2, label="mean velocity of both")
    fig.legend(loc="outside lower center", ncols=3)
    fig.draw_without_rendering()  # the height is shared, so the width must be chosen to keep the pipe round
    half_width = 14 * ax.bbox.width / ax.bbox.height
    ax.set_xlim(-half_width, half_width)
    across = np.linspace(-1, 1, 61)

    def draw(reynolds: float, gap: float) -> str:
        bore = 2 * gap / 1e3
        mean = reynolds * viscosity / (density * bore)
        ax.add_artist(Circle((0, 0), gap, facecolor=OIL, edgecolor=ORANGE, lw=2.4))
        ax.axhspan(-gap / 2, gap / 2, color=WATER, alpha=0.75, lw=0)
        for side in (-gap / 2, gap / 2):
            ax.axhline(side, color=BLUE, lw=2.4)
        losses = []
        for half, peak, product, colour in ((gap, 2, 16, ORANGE), (gap / 2, 1.5, 24, BLUE)):
            wall = product / reynolds * density * mean**2 / 2
            for axes, values in (
                (speed, 100 * peak * mean * (1 - across**2)),
                (stress, 1e3 * wall * abs(across)),
            ):
                axes.fill_betweenx(half * across, values, color=colour, alpha=0.15, lw=0)
                axes.plot(values, half * across, color=colour, lw=2.4)
            losses.append(4 * wall / bore)
        speed.plot([100 * mean] * 2, [-gap, gap], "--", color=INK, lw=1.2)
        return (
            f"Juice at {100 * mean:.1f} cm/s. Slit: peak {150 * mean:.1f} cm/s, loss {losses[1]:.2f} Pa a metre. "
            f"Pipe: peak {200 * mean:.1f} cm/s, loss {losses[0]:.2f} Pa a metre."
        )

    return Explorer(
        fig,
        draw,
        "A slit and a pipe twice as wide as its gap, with their velocity and stress profiles. Both velocities are "
        "parabolas. The slit has the lower peak velocity and the higher stress at the wall.",
        reynolds=Slider("Reynolds number", "", 200, 2000, 1200, 50),
        gap=Slider("Gap 2δ", "mm", 8.5, 13, 10, 0.5),
    )


@styled()
def falling_film() -> Picture:
    """A slit, and the film that is half of it."""
    fig, ax = figure(size=(8.6, 2.9))
    sketch(ax, (-1, 15), (-0.8, 4.7))
    for x, width, title in ((0, 4, "Slit, driven by pressure"), (9, 2, "Film, driven by its weight")):
        slab(ax, (x, x + width), (0, 4), OIL)
        slab(ax, (x - 0.35, x), (0, 4))
        y = np.linspace(0, width, 41)
        fall = 2.6 * (1 - (1 - y / 2) ** 2)
        ax.plot([x, x + width], [3.4, 3.4], color=BLUE, lw=1)
        ax.plot(x + y, 3.4 - fall, color=BLUE, lw=2.4)
        for place in np.arange(0.5, min(width + 0.1, 3.9), 0.5):
            arrow(ax, (x + place, 3.4), (x + place, 3.4 - np.interp(place, y, fall)), BLUE, 1)
        ax.plot([x + 2] * 2, [0, 4], "--", color=RED, lw=1.5, zorder=8)
        dimension(ax, (x, -0.2), (x + 2, -0.2), "$\\delta$", "below")
        label(ax, (x + 2, 4.45), title, weight="bold")
    slab(ax, (4, 4.35), (0, 4))
    label(ax, (4.6, 2), "no stress on\nthe mid-plane", RED, ha="left")
    label(ax, (11.3, 2), "no stress on\nthe free surface", RED, ha="left")
    return Picture(
        fig,
        "Left: a parabolic velocity profile in an upright slit. Right: a film running down one wall has exactly "
        "half of that profile, with its free surface where the mid-plane was.",
    )


@styled()
def annulus() -> Explorer:
    """The profile and f·Re of an annulus as its core grows."""
    fig, (ax, shape, chart) = figure(1, 3, size=(8.6, 3.3))
    sketch(ax, (-1.05, 1.25), (-1.1, 1.1))
    ax.add_artist(Circle((0, 0), 1, facecolor=WATER, edgecolor=INK, lw=2))
    across = np.linspace(0, 1, 200)
    shape.plot(across, 6 * across * (1 - across), "--", color=GREY, lw=1.5, label="slit")
    shape.set(
        xlim=(0, 1), ylim=(0, 2), xticks=[0, 1], xticklabels=["core", "outer wall"], ylabel="velocity / mean"
    )
    shape.set_yticks([0, 0.5, 1, 1.5, 2])
    shape.legend(loc="upper right")
    ratios = np.linspace(0, 1, 200) ** 4
    chart.plot(ratios, slit.annulus_constant(ratios), color=GREY)
    chart.set(xlim=(-0.04, 1), ylim=(15, 25), yticks=[16, 20, 24], yticklabels=["pipe 16", "20", "slit 24"])
    chart.set(xlabel="core / outer diameter", ylabel="Fanning $f$ × Re")

    def draw(ratio: float) -> str:
        ax.add_artist(Circle((0, 0), ratio, facecolor=STEEL, edgecolor=INK, lw=1.5))
        r = ratio + (1 - ratio) * across
        u = 1 - r**2 - (1 - ratio**2) * np.log(r) / np.log(ratio)
        shape.plot(across, u / np.average(u, weights=r), color=BLUE, lw=2.4)
        product = slit.annulus_constant(ratio)
        chart.plot(ratio, product, "o", color=BLUE, ms=9)
        excess = 100 * (24 / product - 1)
        return f"f × Re = {product:.1f}. Using the slit's 24 would overstate the loss by {excess:.1f} %."

    return Explorer(
        fig,
        draw,
        "An annulus in end view, its velocity profile beside a slit's, and a chart of friction factor times "
        "Reynolds number, which climbs quickly from 16 towards 24 as the core grows.",
        ratio=Slider("Core / outer diameter", "", 0.01, 0.95, 0.1, 0.01),
    )


def _globule(ax: Axes, x: float, size: float, torn: bool | None) -> None:
    """A globule on the mid-plane: whole, in fragments, or only an outline where its fate is not known."""
    look = {"facecolor": YELLOW, "edgecolor": INK, "lw": 1, "zorder": 5}
    if torn is not False:
        ax.add_artist(Circle((x, 0), size / 2, fill=False, edgecolor=INK, ls=":", lw=1, zorder=5))
    if torn:
        for spot in (0, *(0.33 * size * np.exp(1j * np.pi / 3 * np.arange(6)))):
            ax.add_artist(Circle((x + spot.real, spot.imag), size / 8, **{**look, "lw": 0.5}))
    elif torn is not None:
        ax.add_artist(Circle((x, 0), size / 2, **look))


@styled()
def homogeniser() -> Explorer:
    """Fat globules in the gap of a homogeniser valve, and the range in which the flow there is laminar."""
    density, viscosity, tension = 1020, 1e-3, 0.01
    fig, (ax, chart) = figure(1, 2, width_ratios=[1.35, 1], size=(8.6, 3.9))
    sketch(ax, (0, 260), (-100, 85))
    ax.set_title("The gap and the globules, to one scale")
    gaps = np.linspace(25, 125, 60)
    limit = LAMINAR_LIMIT * viscosity / (density * 2e-6 * gaps)
    chart.fill_between(gaps, limit, color=GREEN, alpha=0.2, lw=0)
    chart.plot(gaps, limit, color=GREEN)
    tearing = 4 * tension / (2e-6 * viscosity) * 1e-6 * gaps / 6  # where the wall stress, 3μv/δ, reaches 4σ/d
    chart.fill_between(gaps, tearing, tearing.max(), color=ORANGE, alpha=0.2, lw=0)
    chart.plot(gaps, tearing, "--", color=ORANGE)
    chart.annotate(
        "3$\\mu v/\\delta$ would tear\na 2 µm globule", (33, 140), (58, 118), arrowprops={"arrowstyle": "->"}
    )
    chart.set_title("Where the model holds")
    label(chart, (35, 7), "laminar", ha="left")
    chart.set(xlim=(25, 125), ylim=(0, 160), xlabel="gap (µm)", ylabel="mean velocity (m/s)")
    globules = {2: 150, 5: 170, 10: 193, 30: 233}  # diameter: position, in µm
    for size, x in globules.items():
        label(ax, (x, -90), f"{size} µm" if size == 30 else f"{size}")
    label(ax, (138, -90), "fat globules of", ha="right")

    def draw(gap: float, velocity: float) -> str:
        slab(ax, (0, 260), (-gap / 2, gap / 2), MILK)
        for sign, name in ((1, "valve"), (-1, "seat")):
            slab(ax, (0, 260), (sign * gap / 2, sign * 80))
            label(ax, (130, sign * 70), name)
        flow = {"velocity": velocity, "gap": gap * 1e-6}
        reynolds = slit.reynolds_number(density=density, viscosity=viscosity, **flow)
        across = np.linspace(-1, 1, 81)
        laminar = reynolds < LAMINAR_LIMIT
        shape = 1.5 * (1 - across**2) if laminar else 1.1 * (1 - across**2) ** (1 / 7)
        profile(ax, 10, across * gap / 2, 8 * np.sqrt(velocity) * shape, BLUE if laminar else RED, 5)
        chart.plot(gap, velocity, "o", color=BLUE if laminar else RED, ms=10)
        rate = slit.wall_shear_rate(**flow)
        smallest = 4e6 * tension / (viscosity * rate)  # in µm
        for size, x in globules.items():
            _globule(ax, x, size, torn=size > smallest if laminar else None)
        if not laminar:
            return (
                f"Re = {reynolds:.0f}, so the laminar model does not hold and cannot say which globules tear. "
                "The profile is only a sketch."
            )
        effect = "too little to tear any of these"
        if smallest < max(globules):
            effect = f"enough to tear globules above about {smallest:.0f} µm"
        return (
            f"Re = {reynolds:.0f}: laminar. At the wall the shear rate is {rate / 1e6:.1f} million s⁻¹ and the stress "
            f"{viscosity * rate / 1e3:.1f} kPa, {effect}."
        )

    return Explorer(
        fig,
        draw,
        "The gap of a homogeniser valve with fat globules of 2 to 30 µm drawn to scale, whole or torn. On a chart of "
        "velocity against gap, the laminar strip lies far below the corner where a 2 µm globule would tear.",
        gap=Slider("Gap 2δ", "µm", 30, 120, 40, 5),
        velocity=Slider("Mean velocity", "m/s", 5, 150, 20, 1),
    )
