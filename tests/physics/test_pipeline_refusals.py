"""An impossible line, or a mistyped one, gets an explanation."""

from dataclasses import replace

import pytest

from flowlib import InputError, RangeWarning
from flowlib.figures import grade_lines
from flowlib.pipeline import (
    BoreChange,
    Channels,
    Fitting,
    Line,
    Liquid,
    Parallel,
    Pipe,
    Pump,
    Tank,
    next_size,
    sizes,
)
from flowlib.pumps import Centrifugal, Displacement

COLD = Liquid(density=1000, viscosity=1e-3)
HOT = Liquid(density=965, viscosity=3e-4, vapour_pressure=70e3)
PASTE = Liquid(density=1100, consistency=5, flow_index=0.5, yield_stress=50)
RUN = Pipe(length=20, diameter=0.05)
OPEN = Pipe(length=20)
UP, DOWN = replace(RUN, rise=12, name="riser"), replace(RUN, rise=-20)
IMPELLER = Centrifugal(flow_rates=[0, 0.005], heads=[10, 6], npsh_required=4)
LOBE = Displacement(swept_flow=0.002, slip=1e-5, at_pressure=5e5, max_pressure=1e5)

REFUSALS = {
    "driven by 98.1 kPa from the pumps.*117.7 kPa from the lift": lambda: Line(
        COLD, IMPELLER, UP
    ).solve_flow(),
    "80 kPa from the yield stress.*over 30 kPa": lambda: Line(PASTE, RUN).solve_flow(inlet_pressure=5e4),
    "driven by nothing": lambda: Line(COLD, RUN).solve_flow(outlet_pressure=1e4),
    "boil at the outlet of 'riser'.*perfect vacuum": lambda: Line(COLD, Tank(), UP, DOWN).solve_flow(),
    "boil.*vapour pressure of 70.0": lambda: Line(HOT, Tank(), replace(RUN, rise=4), Pump()).solve_pump(
        0.002
    ),
    "No bore is wide enough.*49.05 kPa": lambda: Line(COLD, Tank(), replace(OPEN, rise=5)).solve_diameter(
        0.002
    ),
    "Even the finest bore": lambda: Line(COLD, Tank(9), OPEN).solve_diameter(1e-15),
    "No pump is needed": lambda: Line(COLD, Tank(9), RUN, Pump()).solve_pump(0.001),
    "past the end of the curve": lambda: Line(COLD, IMPELLER, RUN).solve_pressure(0.01),
    "its limit is 100 kPa": lambda: Line(PASTE, LOBE, RUN).solve_flow(),
    "forced through": lambda: Line(COLD, LOBE, RUN).solve_flow(inlet_pressure=1e5),
    "Nothing in this line limits": lambda: Line(
        COLD, Fitting(k=0, diameter=0.02), Fitting(k=0, diameter=0.03)
    ).solve_flow(inlet_pressure=1e3),
    "same height.*12 m, 0 m": lambda: Line(COLD, Parallel(UP, RUN)).solve_pressure(0.001),
    "no diameter": lambda: Line(COLD, OPEN).solve_flow(inlet_pressure=1e4),
    "Every pipe has a diameter": lambda: Line(COLD, RUN).solve_diameter(0.001),
    "Pump with no curve": lambda: Line(COLD, Pump(), RUN).solve_flow(),
    "needs one Pump": lambda: Line(COLD, IMPELLER, RUN).solve_pump(0.001),
    "one end only": lambda: Line(COLD, RUN).solve_pressure(0.001, inlet_pressure=0, outlet_pressure=0),
    "no pipe to take its bore from": lambda: Line(COLD, Tank(1), Fitting("gate valve")).solve_flow(),
    "needs a pipe beside it": lambda: Line(COLD, Tank(1), BoreChange(k=1), Tank()).solve_flow(),
    "only at the start or the end": lambda: Line(COLD, RUN, Tank(), RUN),
    "A branch cannot hold": lambda: Line(COLD, Parallel([HOT, RUN], RUN)),
    "is empty": lambda: Line(COLD),
    "cannot hold 'elbow'": lambda: Line(COLD, RUN, "elbow"),
    "starts with its Liquid": lambda: Line(RUN, RUN),
    "Did you mean 'globe valve'.*give its k": lambda: Fitting("glob valve"),
    "whole number": lambda: Channels(count=2.5, gap=0.003, width=0.2, length=1),
    "copies must be": lambda: Parallel(RUN, copies=0),
    "Pipe diameter must be positive": lambda: Pipe(length=1, diameter=-0.05),
    "Pipe length must be a length": lambda: Pipe(length="3 kg"),
    "finite": lambda: Tank(float("nan")),
    "one value": lambda: Line(COLD, RUN).solve_pressure([0.001, 0.002]),
    "must be a volume flow rate": lambda: Line(COLD, RUN).solve_pressure("5 t/h"),
    "cannot differ in height": lambda: Pipe(length=2, rise=3),
    "fill its bore": lambda: Pipe(length=2, diameter=0.05, roughness=0.05),
    "either a viscosity": lambda: Liquid(density=1000),
    "give a consistency": lambda: Liquid(density=1000, viscosity=1, flow_index=0.5),
    "Several items": lambda: Line(COLD, RUN, RUN).solve_pressure(0.001)["pipe"],
    "has 0 pumps": lambda: Line(COLD, RUN).solve_pressure(0.001).pump,
    "the largest is 6 in": lambda: next_size("1 m"),
    "no pipe series": lambda: sizes("copper"),
    "needs a solved line": lambda: grade_lines(Line(COLD, RUN)),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_it_says_why(message):
    with pytest.raises(InputError, match=message):
        REFUSALS[message]()


def test_a_pump_short_of_npsh_warns_and_gives_the_margin():
    with pytest.warns(RangeWarning, match="would cavitate"):
        duty = Line(HOT, Tank(), IMPELLER, replace(RUN, rise=5)).solve_flow().pump
    assert duty.npsh_margin == pytest.approx(31325 / (965 * 9.81) - 4)


def test_a_centrifugal_pump_on_a_thick_food_warns():
    with pytest.warns(RangeWarning, match="as viscous as water"):
        Line(PASTE, IMPELLER, RUN).solve_flow()
