"""Pump curves and the closed forms of lesson 10, against numerical solutions."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from flowlib import InputError, Q, RangeWarning, pumps
from flowlib.pipeline import Equipment, Line, Liquid, Pump, Tank

CURVE = pumps.Centrifugal(
    flow_rates=Q([0, 10, 20, 30], "m3/h"),
    heads=["40 m", "39 m", "33 m", "20 m"],
    efficiency=[0, 0.5, 0.7, 0.6],
    npsh_required=Q([1, 1.5, 2.5, 5], "m"),
)
WATER = Liquid(density=1000, viscosity=1e-3, vapour_pressure=2e4)


def test_the_curve_passes_through_its_points_and_falls_between_them():
    assert CURVE.head(CURVE.flow_rates).m_as("m") == approx([40, 39, 33, 20])
    assert (np.diff(CURVE.head(Q(np.linspace(0, 30, 50), "m3/h")).m) < 0).all()
    with pytest.warns(RangeWarning, match="from 0 to 30"):
        CURVE.head("31 m3/h")


def test_on_a_line_with_no_lift_the_operating_point_obeys_the_affinity_laws():
    cooler = Equipment(pressure_drop="2 bar", at_flow="15 m3/h")
    full, slow = (Line(WATER, CURVE.at_speed(ratio), cooler).solve_flow().pump for ratio in (1, 0.6))
    for name, power in {"flow_rate": 1, "head": 2, "npsh_required": 2, "shaft_power": 3}.items():
        assert getattr(slow, name).m == approx(getattr(full, name).m * 0.6**power)


def test_the_operating_point_is_where_the_curves_cross():
    flow = brentq(lambda flow: (35 - 7 * (flow / 0.004) ** 2) - (-3 + 12 * (flow / 0.004) ** 2), 0, 1)
    point = pumps.operating_point(
        shut_off_head=35, pump_head=28, static_head=-3, friction_head=12, at_flow=0.004
    )
    assert point == approx((flow, 35 - 7 * (flow / 0.004) ** 2))


def test_npsh_agrees_with_a_walk_along_the_line():
    strainer = Equipment(pressure_drop=9810 * 0.8, at_flow=0.002)
    duty = Line(WATER, Tank(3), strainer, Pump(), Tank()).solve_pump(0.002, inlet_pressure=-6e4).pump
    by_formula = pumps.npsh_available(
        level=3, friction_head=0.8, density=1000, vapour_pressure=2e4, surface_pressure=41325
    )
    assert by_formula == approx(duty.npsh_available)


@pytest.mark.parametrize("exponent", [2.2, 4, 5])
def test_the_economic_diameter_has_the_least_cost(exponent):
    best = minimize_scalar(
        lambda ratio: 300 * ratio + 900 * ratio**-exponent, bounds=(0.2, 5), options={"xatol": 1e-9}
    )
    found = pumps.economic_diameter(trial_diameter=0.04, pipe_cost=300, pumping_cost=900, exponent=exponent)
    assert found == approx(0.04 * best.x)


@pytest.mark.parametrize(
    ("message", "changes"),
    [
        ("at least two points", {"flow_rates": 0.01, "heads": 20}),
        ("same length", {"heads": [30, 20, 10]}),
        ("hump", {"heads": [20, 21]}),
        ("one for each", {"efficiency": [0.5, 0.6, 0.7]}),
        ("from 0 to 1", {"efficiency": 65}),
    ],
)
def test_a_bad_curve_is_refused(message, changes):
    with pytest.raises(InputError, match=message):
        pumps.Centrifugal(**{"flow_rates": [0, 0.01], "heads": [30, 20], **changes})


def test_a_pump_that_cannot_lift_is_refused():
    with pytest.raises(InputError, match="delivers nothing"):
        pumps.operating_point(shut_off_head=10, pump_head=8, static_head=12, friction_head=1, at_flow=0.001)
