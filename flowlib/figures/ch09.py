"""Pictures for lesson 09, thick foods in pipes."""

import numpy as np

from flowlib import friction, thick_foods
from flowlib.figures._controls import Slider
from flowlib.figures._drawing import arrow, dimension, gauge, label, pipe, pump, sketch, tank
from flowlib.figures._explorer import Explorer
from flowlib.figures._picture import Picture
from flowlib.figures._profiles import profile, slab
from flowlib.figures._style import BLUE, GREY, INK, KETCHUP, MILK, OIL, ORANGE, RED, figure, styled
from flowlib.reynolds import LAMINAR_LIMIT

__all__ = ["core", "friction_chart", "ketchup_line", "pipe_profile", "pressure_and_flow"]


@styled()
def ketchup_line() -> Picture:
    """The line from the ketchup tank to the fillers."""
    fig, ax = figure(size=(8.6, 3.0))
    sketch(ax, (-0.3, 16), (-1.3, 4.2))
    tank(ax, (0, 0), 2.6, 3.4, 2.7, KETCHUP)
    label(ax, (1.3, 1.5), "ketchup")
    pipe(ax, [(2.5, 0.4), (13.6, 0.4)], KETCHUP, 11)
    pump(ax, (3.8, 0.4), 0.6)
    gauge(ax, (5.2, 0.5), (5.2, 1.7), 0.5, 0.67)
    label(ax, (5.9, 2.0), "277 kPa at 1 L/s", ha="left", weight="bold")
    label(ax, (5.9, 1.4), "the pump's limit is 400 kPa", RED, ha="left")
    dimension(ax, (5.2, -0.3), (13.4, -0.3), "60 m of 50 mm tube, level", "below")
    tank(ax, (13.4, 0), 2.2, 1.6, 0.8, KETCHUP)
    label(ax, (14.5, 2.7), "to one filler today,\nto two next month", ha="center")
    arrow(ax, (10.8, 0.4), (12.2, 0.4))
    return Picture(
        fig,
        "A pump sends ketchup through 60 m of level 50 mm tube to an open hopper. Its gauge reads 277 kPa at "
        "1 litre a second, and its limit is 400 kPa.",
    )


@styled()
def core() -> Picture:
    """The forces on a cylinder of food, and the stress across the pipe."""
    fig, ax = figure(size=(8.6, 2.8))
    sketch(ax, (-0.9, 15.2), (-2.5, 2.9))
    slab(ax, (0, 10), (-2, 2), OIL)
    slab(ax, (0, 10), (2, 2.25))
    slab(ax, (0, 10), (-2.25, -2))
    slab(ax, (2.8, 8), (-1, 1), "white", edgecolor=INK)
    ax.plot([0, 14], [0, 0], "-.", color=GREY, lw=1)
    for side in (-1, 1):
        arrow(ax, (1.9, 0.6 * side), (2.8, 0.6 * side), BLUE)
        arrow(ax, (8.6, 0.6 * side), (8, 0.6 * side), BLUE)
        arrow(ax, (6.4, 1.25 * side), (4.4, 1.25 * side), RED)
        label(ax, (6.7, 1.35 * side), "$\\tau$", RED, size=13)
    label(ax, (1.8, 0.6), "$P + \\Delta P$", BLUE, ha="right")
    label(ax, (8.75, 0.6), "$P$", BLUE, ha="left")
    dimension(ax, (3.6, 0), (3.6, 1), "$r$")
    dimension(ax, (-0.3, 0), (-0.3, 2), "$R$", "left")
    dimension(ax, (2.8, -0.8), (8, -0.8), "$L$", "above")
    ax.fill([11.3, 13.8, 11.3, 13.8, 11.3], [2, 2, 0, -2, -2], facecolor=KETCHUP, edgecolor=RED, lw=1.8)
    label(ax, (14.2, 2), "$\\tau_w$", RED, size=13)
    label(ax, (12.6, 2.6), "stress, for any fluid")
    return Picture(
        fig,
        "A cylinder of radius r inside a pipe is pushed along by the pressure difference and held back by shear "
        "stress on its curved face. The stress rises in a straight line from zero on the axis to its wall value.",
    )


@styled()
def pipe_profile() -> Explorer:
    """Stress and laminar velocity across a pipe, for any flow index and plug."""
    fig, (stress, ax) = figure(1, 2, sharey=True, width_ratios=[1, 2.3], size=(8.6, 4.1))
    across = np.linspace(-1, 1, 161)
    stress.plot(abs(across), across, color=RED)
    stress.set(
        xlim=(0, 1.2),
        xticks=[0, 0.5, 1],
        ylim=(-1.12, 1.12),
        xlabel="stress / wall stress",
        ylabel="position, $r/R$",
    )
    ax.set(xlim=(0, 2.4), xlabel="velocity / mean velocity")
    ax.grid(False)
    slab(ax, (0, 2.4), (-1, 1), MILK)
    slab(ax, (0, 2.4), (1, 1.1))
    slab(ax, (0, 2.4), (-1.1, -1))
    ax.plot([], [], color=BLUE, label="this food")
    ax.plot(2 * (1 - across**2), across, "--", color=GREY, lw=1.5, label="Newtonian, at the same flow")
    slab(ax, (0, 0), (0, 0), ORANGE, alpha=0.35, label="plug: stress below the yield stress")
    fig.legend(loc="outside lower center", ncols=3)

    def draw(flow_index: float, plug: float) -> str:
        # A pipe of radius 1 in which the wall stress is 1.
        u = thick_foods.local_velocity(
            abs(across),
            pressure_drop=2,
            diameter=2,
            length=1,
            consistency=1,
            flow_index=flow_index,
            yield_stress=plug,
        )
        peak = thick_foods.peak_ratio(flow_index=flow_index, plug_fraction=plug)
        if plug:
            for axes in (stress, ax):
                axes.axhspan(-plug, plug, color=ORANGE, alpha=0.35, lw=0)
            stress.axvline(plug, color=INK, lw=1.2, ls=":")
            label(stress, (plug + 0.03, 0), "$\\tau_0$", ha="left", size=13)
        profile(ax, 0, across, peak * u / u.max(), arrows=11)
        carried = f" The plug carries {100 * peak * plug**2:.0f} % of the flow." if plug else ""
        return (
            f"The centre moves at {peak:.2f} times the mean, "
            f"so it gets through in {100 / peak:.0f} % of the mean time.{carried}"
        )

    return Explorer(
        fig,
        draw,
        "Stress and velocity across a pipe. A lower flow index blunts the velocity profile from the Newtonian "
        "parabola, and a yield stress makes a flat plug wherever the stress is below it.",
        flow_index=Slider("Flow index n", "", 0.15, 1.8, 0.5, 0.05),
        plug=Slider("Yield stress / wall stress", "", 0, 0.9, 0, 0.05),
    )


@styled()
def pressure_and_flow() -> Explorer:
    """Pressure drop against flow for foods that all need 277 kPa at 1 L/s in the ketchup line."""
    line = {"diameter": 0.05, "length": 60}
    today, wall_stress = 277e3, 277e3 * 0.05 / (4 * 60)
    fig, ax = figure(size=(8.6, 3.9))
    flows = np.linspace(0, np.sqrt(2.5), 80) ** 2
    ax.plot(flows, 277 * flows, "--", color=GREY, lw=1.5, label="Newtonian")
    ax.plot([], [], color=BLUE, label="this food")
    ax.axhline(400, color=RED, lw=1.5, label="the pump's limit")
    ax.plot(1, 277, "o", color=INK, ms=9, label="today")
    ax.set(xlim=(0, 2.5), ylim=(0, 700), xlabel="flow (L/s)", ylabel="pressure drop (kPa)")
    ax.legend(loc="lower right")

    def draw(flow_index: float, yield_stress: float) -> str:
        food = {"flow_index": flow_index, "yield_stress": yield_stress, **line}
        trial = wall_stress - yield_stress  # a consistency that makes the wall's shear rate 1 s⁻¹
        flow = thick_foods.laminar_flow_rate(pressure_drop=today, consistency=trial, **food)
        consistency = trial * (flow / 1e-3) ** flow_index
        drops = (
            thick_foods.pressure_drop(
                flow_rate=np.append(flows, 2) / 1e3, density=1130, consistency=consistency, **food
            )
            / 1e3
        )
        ax.plot(flows, drops[:-1], color=BLUE, lw=2.6)
        ax.plot([0, 2], drops[[0, -1]], "o", color=BLUE, ms=8, clip_on=False)
        start = (
            f"It does not start until {drops[0]:.0f} kPa."
            if yield_stress
            else "Any pressure at all starts it."
        )
        return (
            f"With K = {consistency:.2g} Pa·sⁿ this food matches today's reading. "
            f"At 2 L/s it needs {drops[-1]:.0f} kPa. {start}"
        )

    return Explorer(
        fig,
        draw,
        "Pressure drop against flow. Every curve passes through 277 kPa at 1 litre a second. The Newtonian one is "
        "straight; a lower flow index or a higher yield stress makes it flatter, and a yield stress lifts its start.",
        flow_index=Slider("Flow index n", "", 0.2, 1.2, 0.8, 0.05),
        yield_stress=Slider("Yield stress τ₀", "Pa", 0, 50, 0, 1),
    )


@styled()
def friction_chart() -> Explorer:
    """Fanning f against the Metzner–Reed number for a power-law fluid in a smooth pipe."""
    fig, ax = figure(size=(8.6, 3.9))
    laminar, turbulent = np.array([300, LAMINAR_LIMIT]), np.geomspace(4000, 1e5, 40)
    ax.loglog(laminar, 16 / laminar, color=INK, label="laminar, every food: 16/Re")
    ax.plot(turbulent, friction.prandtl(turbulent), "--", color=GREY, lw=1.5, label="turbulent, Newtonian")
    ax.plot([], [], color=BLUE, label="turbulent, this food")
    ax.axvspan(LAMINAR_LIMIT, 4000, color=GREY, alpha=0.15, lw=0)
    label(ax, (2900, 0.03), "uncertain", GREY, rotation=90)
    ticks = [0.002, 0.003, 0.005, 0.01, 0.02, 0.05]
    ax.set(xlim=(300, 1e5), ylim=(0.0015, 0.06), yticks=ticks, yticklabels=[f"{tick:g}" for tick in ticks])
    ax.set(xlabel="Metzner–Reed Reynolds number", ylabel="Fanning friction factor $f$")
    ax.grid(which="minor")
    ax.tick_params(which="minor", labelleft=False)
    ax.legend(loc="upper right")

    def draw(flow_index: float, reynolds: float) -> str:
        ax.plot(turbulent, thick_foods.dodge_metzner(turbulent, flow_index), color=BLUE, lw=2.6)
        f, newtonian = thick_foods.dodge_metzner(reynolds, [flow_index, 1])
        ax.plot(reynolds, f, "o", color=BLUE, ms=9, clip_on=False)
        return f"Fanning f = {f:.5f}: {100 * f / newtonian:.0f} % of the Newtonian value at this Reynolds number."

    return Explorer(
        fig,
        draw,
        "Fanning friction factor against the Metzner–Reed number. All foods share one laminar line. In turbulent "
        "flow, the lower the flow index, the further the curve lies below the Newtonian one.",
        flow_index=Slider("Flow index n", "", 0.4, 1, 0.7, 0.05),
        reynolds=Slider("Reynolds number", "", 4100, 1e5, 1e4, log=True),
    )
