"""Lesson and homework 02 against the reference values and flowlib."""

from math import pi

import numpy as np
from pytest import approx

from flowlib import Q, continuity
from flowlib.figures import ch02
from support import ROOT
from support.audit import _verdict
from support.course import assert_reference, homework, lesson, number, run


def test_separator():
    seen = lesson("02")
    cream, skim = (
        continuity.mean_velocity(flow_rate=flow / Q(density, "kg/m3"), diameter="2 cm")
        for flow, density in zip(seen.split, (1010, 1040), strict=True)
    )
    assert_reference("separator", "cream velocity", seen.cream_speed, cream)
    assert_reference("separator", "skim velocity", seen.skim_speed, skim)


def test_the_valve_explorer_agrees_with_the_answer_to_the_opening_question():
    seen = lesson("02")
    share = 100 * (seen.put_back / seen.all_cream).m_as("")
    assert round(share) == 37
    assert "1.70 % fat: on target" in ch02.return_valve()._render({"share": share})


def test_derivation_of_the_mean_of_a_parabola():
    edges = np.linspace(0, 0.02, 2001)
    middles = (edges[1:] + edges[:-1]) / 2
    flow = np.sum(3 * (1 - (middles / 0.02) ** 2) * np.pi * np.diff(edges**2))
    assert number(lesson("02").mean, u_max=3) == approx(
        continuity.mean_velocity(flow_rate=flow, diameter=0.04)
    )


def test_derivation_of_the_continuity_equation():
    derived = number(lesson("02").downstream, rho_1=1.2, rho_2=0.9, D_1=0.3, D_2=0.4, v_1=7)
    assert derived == approx(
        continuity.velocity_after(velocity=7, diameter=0.3, new_diameter=0.4, density_ratio=0.75)
    )


def test_derivation_of_the_split_by_density():
    derived = number(lesson("02").cream_volume, Q=0.002, rho=1030, rho_c=990, rho_s=1036)
    split = continuity.split_by_density(feed=2.06, feed_density=1030, cream_density=990, skim_density=1036)
    assert derived == approx(split.cream / 990)


def test_derivation_of_the_lever_rule():
    derived = number(lesson("02").lever, x=0.04, x_c=0.35, x_s=0.001, **{r"\dot{m}": 3})
    split = continuity.split_by_fraction(feed=3, feed_fraction=0.04, cream_fraction=0.35, skim_fraction=0.001)
    assert derived == approx(split.cream)


def test_the_salt_tracer_recovers_the_flow_that_was_blended():
    parts = continuity.split_by_fraction(
        feed=10, feed_fraction=0.004, cream_fraction=0.2, skim_fraction=0.001
    )
    assert number(homework("02").drain_flow, m_b=parts.cream, x_b=0.2, x_1=0.001, x_2=0.004) == approx(
        parts.skim
    )


def test_three_figure_constants_pass_even_where_the_buffer_tank_is_nearly_steady():
    def rounded(quantity, unit):
        return Q(float(f"{quantity.m_as(unit):.3g}"), unit)

    for index in range(60):
        tank = run(ROOT / "source/hw02_continuity/hw02_continuity.ipynb", f"student{index}")[0].buffer
        inflow = rounded(tank.inflow / tank.density, "L/s")
        outlet, floor = (rounded(pi * width**2 / 4, "m2") for width in (tank.bore, tank.diameter))

        def level_rate(speed, inflow=inflow, outlet=outlet, floor=floor):
            return (inflow - speed * outlet) / floor

        assert _verdict(tank, "level_rate", level_rate).status == "right"
