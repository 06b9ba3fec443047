"""Lesson and homework 03 against the reference values and flowlib."""

import pytest
import sympy as sp
from pytest import approx

from flowlib import Q, bernoulli, continuity
from flowlib.figures import ch03
from support.course import assert_reference, homework, lesson, number


def test_reducer():
    seen = lesson("03")
    pressure = bernoulli.downstream_pressure(
        pressure="70 kPa", velocity=seen.wide_speed, new_velocity=seen.narrow_speed, density=1000
    )
    assert_reference("reducer", "downstream pressure", seen.narrow_pressure, pressure)


def test_oil_constriction():
    seen = lesson("03")
    flow = bernoulli.meter_flow(pressure_drop=seen.oil_drop, diameter="2 cm", throat="1.2 cm", density=920)
    assert_reference("oil-constriction", "pipe velocity", seen.oil_speed)
    assert_reference("oil-constriction", "flow rate", seen.oil_flow, flow)


def test_tank_outlet():
    seen = lesson("03")
    speed = bernoulli.jet_velocity("4.7 m")
    assert_reference("tank-outlet", "jet velocity", seen.jet_speed, speed)
    assert_reference(
        "tank-outlet",
        "mass flow",
        seen.jet_flow,
        continuity.mass_flow(velocity=speed, diameter=0.012, density=1000),
    )


def test_reservoir_pump():
    seen = lesson("03")
    power = bernoulli.shaft_power(work=seen.work_per_kg, mass_flow=Q("1600 kg/min"))
    assert_reference("reservoir-pump", "power", seen.ideal_power, power)


@pytest.mark.parametrize(
    ("bore", "quoted"), [(7.5, "23.0 m. The shaft needs 20.9 kW"), (10, "14.3 kW"), (12.5, "12.9 kW")]
)
def test_the_power_explorer_gives_the_figures_in_the_prose(bore, quoted):
    assert quoted in ch03.power_bill()._render({"bore": bore})


def test_brine_pump():
    solved = homework("03")
    assert_reference("brine-pump", "velocity head", solved.velocity_head)
    assert_reference("brine-pump", "shaft power", solved.shaft_power)


def test_the_highest_crest_of_the_siphon_is_at_the_vapour_pressure():
    crest = number(homework("03").highest_crest, P_a=101325, P_v=2339, rho=998, g=9.81, Z=2)
    pressure = bernoulli.downstream_pressure(
        pressure=101325, velocity=0, new_velocity=bernoulli.jet_velocity(2), density=998, rise=crest
    )
    assert pressure == approx(2339)


def test_derivation_of_the_energy_balance():
    seen = lesson("03")
    (work,) = sp.solve(seen.balance, seen.E_p)
    derived = number(work, P_1=2e4, P_2=9e4, v_1=1, v_2=3, z_1=2, z_2=7, E_f=11, rho=1100, g=9.81)
    assert derived == approx(
        bernoulli.pump_work(density=1100, rise=5, pressure_rise=7e4, velocity=1, new_velocity=3, loss=11)
    )


def test_derivation_of_the_constriction():
    derived = number(lesson("03").constriction, rho=920, v_1=1.3, A_1=25, A_2=9)
    assert derived == approx(
        bernoulli.constriction_drop(velocity=1.3, diameter=0.05, throat=0.03, density=920)
    )


def test_derivation_of_torricellis_law():
    assert number(lesson("03").torricelli, Z=2.6, g=9.81) == approx(bernoulli.jet_velocity(2.6))
