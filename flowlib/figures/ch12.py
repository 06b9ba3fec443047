"""Pictures for lesson 12, energy and unsteady flow."""

from typing import Any

import numpy as np
from matplotlib.patches import Circle, Polygon

from flowlib import energy, statics, unsteady
from flowlib.figures._controls import Slider
from flowlib.figures._drawing import arrow, dimension, label, pipe, pump, sketch, tank, valve
from flowlib.figures._explorer import Explorer
from flowlib.figures._picture import Picture
from flowlib.figures._style import BLUE, GREEN, GREY, INK, OIL, ORANGE, PURPLE, RED, WATER, figure, styled

__all__ = ["draining_race", "energy_account", "heat_in_a_pipe", "start_up", "swinging_gauge", "wine_vat"]

_WINE = "#E8BCD3"
_DEPTH, _BORE, _FITTINGS = 3.0, 0.05, 2.0


def _hose_loss(length: float) -> Any:
    return _FITTINGS + energy.conduit_coefficient(fanning=0.005, length=length, hydraulic_radius=_BORE / 4)


def _u_bend(centre: float, bottom: float, radius: float) -> list[tuple[float, float]]:
    angles = np.linspace(np.pi, 2 * np.pi, 30)
    return list(zip(centre + radius * np.cos(angles), bottom + radius * (1 + np.sin(angles)), strict=True))


@styled()
def wine_vat() -> Picture:
    """The vat, its hose, and the gauge on its gas space."""
    fig, ax = figure(size=(8.6, 4.0))
    sketch(ax, (-2.6, 8.6), (-0.9, 4.3))
    tank(ax, (0, 0), 2, 3.5, 3, _WINE, lid=True)
    pipe(ax, [(1.9, 0.1), (7.6, 0.1)], _WINE, 6)
    valve(ax, (2.7, 0.1), 0.2)
    arrow(ax, (7.7, 0.1), (8.5, 0.1), PURPLE, 2.5)
    pipe(ax, [(-1.4, 3.9), (0.5, 3.9), (0.5, 3.5)], "white", 3)
    bend = _u_bend(3.1, 1.7, 0.25)
    pipe(ax, [(2, 3.3), (2.85, 3.3), *bend, (3.35, 3.5)], "white", 5)
    ax.plot(
        *np.transpose([(2.85, 2.6), *bend, (3.35, 2.6)]), color=ORANGE, lw=5, solid_capstyle="butt", zorder=3
    )
    dimension(ax, (-0.3, 0.1), (-0.3, 3), "$Z_0$ = 3 m", "left")
    dimension(ax, (0, -0.25), (2, -0.25), "2 m", "below")
    label(ax, (1, 1.5), "wine")
    label(ax, (1, 2.8), "1", weight="bold")
    label(ax, (7.6, 0.42), "2", weight="bold")
    label(ax, (-1.5, 3.9), "nitrogen", ha="right")
    label(ax, (3.6, 2.7), "oil-filled gauge: the gas is\nkept at the room's pressure", ha="left")
    label(ax, (5.1, 0.5), "25 m of 50 mm hose")
    label(ax, (5.1, -0.35), "entrance, valve and bends: $k$ = 2")
    return Picture(
        fig,
        "An upright vat, 2 m across, holds wine 3 m deep under nitrogen. It drains through a valve and 25 m of level "
        "50 mm hose. A U-tube of oil shows the gas pressure. Plane 1 is the surface and plane 2 the end of the hose.",
    )


@styled()
def energy_account() -> Picture:
    """A control volume with its three kinds of boundary."""
    fig, ax = figure(size=(8.6, 3.3))
    sketch(ax, (-4.4, 10.4), (-1.3, 4.3))
    lower = [(-1, 0.4), (0.4, 0.4), (1, -0.4), (5, -0.4), (5.6, 2.0), (7, 2.0)]
    upper = [(7, 2.8), (5.4, 2.8), (5, 3.2), (1, 3.2), (0.4, 1.4), (-1, 1.4)]
    ax.add_artist(Polygon([*lower, *upper], color=_WINE, lw=0))
    for wall in (lower, upper):
        ax.plot(*np.transpose(wall), color=INK, lw=3)
    for x, low, high, name in ((-1, 0.4, 1.4, "1"), (7, 2.0, 2.8, "2")):
        ax.plot([x, x], [low, high], "--", color=BLUE)
        label(ax, (x, high + 0.35), name, weight="bold")
    arrow(ax, (-2.6, 0.9), (-1.1, 0.9), BLUE, 2.5)
    label(ax, (-2.6, -0.2), "port: energy is\ncarried and pushed in", BLUE)
    arrow(ax, (7.1, 2.4), (8.6, 2.4), BLUE, 2.5)
    label(ax, (8.4, 1.3), "port: energy is\ncarried and pushed out", BLUE)
    pump(ax, (1.8, 1.9), 0.55)
    arrow(ax, (1.8, 3.75), (1.8, 2.5), GREEN, 2.5)
    label(ax, (1.8, 4.05), "moving wall: does work", GREEN)
    label(ax, (3.8, 2.2), "stored:\nmotion, height")
    label(ax, (3.2, 0.45), "dissipated:\nturned into heat", RED, weight="bold")
    label(ax, (3, -0.85), "fixed wall: nothing crosses, and no work is done")
    return Picture(
        fig,
        "A vessel with an inlet port, an outlet port, fixed walls and an impeller. Mechanical energy enters and leaves "
        "at the ports, is added by the impeller, and inside is either stored or turned into heat.",
    )


@styled()
def heat_in_a_pipe() -> Explorer:
    """Where viscosity makes heat, for profiles u ∝ 1 − (r/R)^m that all carry the same flow."""
    fig, (left, right) = figure(1, 2, sharey=True, size=(8.6, 3.5))
    s = np.linspace(-1, 1, 201)
    left.set(xlim=(0, 3.1), ylim=(-1, 1), xlabel="velocity, $u/v$", ylabel="position across the pipe, $r/R$")
    right.set(xlim=(0, 70), xlabel="heat made in each unit of volume, $\\Phi R^2/(\\mu v^2)$")
    left.plot(2 * (1 - s**2), s, "--", color=GREY, lw=1.3)
    right.plot(16 * s**2, s, "--", color=GREY, lw=1.3, label="the parabola")
    right.legend(loc="center right")

    def draw(m: float) -> str:
        velocity, heat = (m + 2) / m * (1 - np.abs(s) ** m), ((m + 2) * np.abs(s) ** (m - 1)) ** 2
        for axes, curve, colour in ((left, velocity, BLUE), (right, heat, RED)):
            axes.fill_betweenx(s, curve, color=colour, alpha=0.2, lw=0)
            axes.plot(curve, s, color=colour)
        alpha = energy.kinetic_factor(lambda s: 1 - s**m)
        return (
            f"This profile carries α = {alpha:.2f} times the kinetic energy of a flat one, "
            f"and makes {(m + 2) ** 2 / (8 * m):.3f} times the heat of the parabola."
        )

    return Explorer(
        fig,
        draw,
        "A velocity profile across a pipe, and beside it the heat made by viscosity, which is zero on the axis and "
        "greatest at the wall. A blunter profile gathers the heat into a thinner layer at the wall.",
        m=Slider("Bluntness (parabola = 2)", "", 1.2, 6, 2, 0.1),
    )


@styled()
def draining_race() -> Explorer:
    """Three tanks that hold the vat's wine, each draining through the vat's hose."""
    fig, (ax, chart) = figure(1, 2, width_ratios=[1.45, 1], size=(8.6, 3.6))
    sketch(ax, (-1.2, 7.9), (-1.5, 3.4))
    chart.set(xlim=(0, 80), ylim=(0, 100), xlabel="time (min)", ylabel="wine left (%)")
    ball, share = (6 * _DEPTH) ** (1 / 3), np.linspace(1, 0, 121)
    tanks = {  # centre, depth, diameter, colour; radius and volume at each share of the depth
        "cylinder": (0.0, _DEPTH, 2.0, BLUE, np.ones_like(share), share),
        "cone": (3.1, _DEPTH, 12**0.5, ORANGE, share, share**3),
        "sphere": (6.3, ball, ball, GREEN, 2 * np.sqrt(share * (1 - share)), share**2 * (3 - 2 * share)),
    }
    for shape, (x, depth, diameter, colour, width, _) in tanks.items():
        radii = width * diameter / 2
        ax.fill(
            np.r_[x - radii, x + radii[::-1]], depth * np.r_[share, share[::-1]], fill=False, ec=INK, lw=2
        )
        label(ax, (x, -0.7), shape, colour, weight="bold", size=12)
        chart.plot([], [], color=colour, label=shape)
    chart.legend()

    def draw(time: float, gas: float) -> str:
        hose = {"outlet_diameter": _BORE, "loss": _hose_loss(25)}
        extra, ends = statics.head(pressure=gas * 1e3, density=990), []
        for shape, (x, depth, diameter, colour, width, volume) in tanks.items():
            levels = depth * share
            seconds = unsteady.drain_time(
                shape=shape, diameter=diameter, level=depth, final_level=levels, extra_head=extra, **hose
            )
            level, left = (np.interp(60 * time, seconds, each) for each in (levels, 100 * volume))
            wet = np.minimum(levels, level)
            radii = np.interp(wet, levels[::-1], width[::-1]) * diameter / 2
            if level > 0:
                ax.fill_betweenx(wet, x - radii, x + radii, facecolor=_WINE, edgecolor=INK, lw=1)
                ax.plot([x, x], [-0.05, -0.4], color=PURPLE, lw=3)
            label(ax, (x, -1.2), f"{left:.0f} % left" if level > 0 else "empty")
            chart.plot(seconds / 60, 100 * volume, color=colour)
            chart.plot(time, left, "o", color=colour, ms=8, clip_on=False)
            ends.append(f"the {shape} in {seconds[-1] / 60:.0f} min")
        return f"Each starts with 9.4 m³. They empty: {', '.join(ends)}."

    return Explorer(
        fig,
        draw,
        "A cylinder, a cone with its point down and a sphere drain the same volume of wine. A chart of wine left "
        "against time shows the cone finishing first and the cylinder last, after a long slow tail.",
        time=Slider("Time", "min", 0, 80, 22, 1),
        gas=Slider("Gas pressure, gauge", "kPa", 0, 30, 0, 1),
    )


@styled()
def start_up() -> Explorer:
    """The first seconds of flow in the vat's hose."""
    fig, (left, right) = figure(1, 2, size=(8.6, 3.4))
    times = np.linspace(0, 20, 201)
    left.set(xlim=(0, 12), ylim=(0, 4), xlabel="time since opening (s)", ylabel="velocity in the hose (m/s)")
    right.set(xlim=(0, 12), ylim=(0, 100), xlabel="time since opening (s)", ylabel="where the head goes (%)")
    right.grid(False)
    uses = {"speeding up": BLUE, "friction": ORANGE, "leaving stream": WATER}
    for name, colour in uses.items():
        right.fill([], [], color=colour, label=name)
    right.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.8, handlelength=1)

    def draw(length: float, level: float) -> str:
        loss = _hose_loss(length)
        *speeds, final = unsteady.startup_velocity(
            time=np.r_[times, 1e3], head=level, length=length, loss=loss
        )
        left.plot([0, 12], [final, final], "--", color=GREY, lw=1.2)
        left.plot(times, speeds, color=BLUE)
        spent = 100 * (np.array(speeds) / final) ** 2
        right.stackplot(
            times, 100 - spent, spent * loss / (1 + loss), spent / (1 + loss), colors=uses.values()
        )
        settled = np.interp(0.99 * final, speeds, times)
        return f"The flow settles at {final:.2f} m/s, and is within 1 % of that after {settled:.1f} s."

    return Explorer(
        fig,
        draw,
        "The velocity in the hose rises from zero and levels off within seconds. A second chart shows the head going "
        "at first wholly into acceleration, and in the end into friction and the leaving stream.",
        length=Slider("Length of hose", "m", 5, 80, 25, 1),
        level=Slider("Level in the vat", "m", 1, 3, 3, 0.1),
    )


@styled()
def swinging_gauge() -> Explorer:
    """A U-tube with a metre of olive oil, released 10 cm from its resting level."""
    fig, (ax, chart) = figure(1, 2, width_ratios=[1, 2], size=(8.6, 3.5))
    sketch(ax, (-26, 26), (-50, 17))
    ax.plot([-20, 20], [0, 0], "--", color=GREY, lw=1, zorder=4)
    chart.set(xlim=(0, 5), ylim=(-10.5, 10.5), xlabel="time (s)", ylabel="height above rest, $y$ (cm)")
    chart.axhspan(-0.5, 0.5, color=GREEN, alpha=0.2, lw=0, label="within 5 mm of rest")
    chart.legend(loc="lower right")
    times, bend = np.linspace(0, 12, 1201), _u_bend(0, -44.3, 10)

    def draw(bore: float, time: float) -> str:
        heights = 100 * unsteady.manometer_swing(
            time=times, start=0.1, length=1, diameter=bore / 1e3, density=910, viscosity=0.084
        )
        now = np.interp(time, times, heights)
        pipe(ax, [(-10, 15), *bend, (10, 15)], "white", bore / 2)
        oil = np.transpose([(-10, -now), *bend, (10, now)])
        ax.plot(*oil, color=OIL, lw=bore / 2, solid_capstyle="butt", zorder=3)
        ax.add_artist(Circle((10, now), 1.2, color=RED, zorder=5))
        chart.plot(times, heights, color=BLUE)
        chart.plot(time, now, "o", color=RED, ms=8, clip_on=False)
        manner = "swings past its resting level" if heights.min() < -0.01 else "creeps to its resting level"
        return (
            f"The oil {manner}, and stays within 5 mm of it after {times[np.abs(heights) > 0.5][-1]:.1f} s."
        )

    return Explorer(
        fig,
        draw,
        "A U-tube of oil with one surface raised, and a chart of that surface against time. In a narrow tube it creeps "
        "back to rest, and in a wide one it swings to and fro.",
        bore=Slider("Bore", "mm", 9, 40, 36, 1),
        time=Slider("Time", "s", 0, 5, 0, 0.05),
    )
