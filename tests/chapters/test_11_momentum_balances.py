"""Lesson 11 against the reference values and flowlib."""

import numpy as np
from pytest import approx

from flowlib import momentum
from flowlib.figures import ch11
from support.course import assert_reference, homework, lesson, number


def test_jet_and_disc():
    height = momentum.disc_height(mass="5.5 kg", velocity=6, diameter=0.05, density=1000, gravity=9.807)
    assert_reference("jet-and-disc", "height, jet of constant radius", lesson("11").disc_height, height)


def test_reducing_bend():
    seen = lesson("11")
    fluid, net = (
        momentum.bend_force(
            flow_rate="2 ft3/s", density=962, inlet_pressure=p1, outlet_pressure=p2, **seen.bend
        )
        for p1, p2 in ((seen.P1, seen.P2), (seen.gauge1, seen.gauge2))
    )
    assert_reference("reducing-bend", "force of the fluid, x", seen.Fx, fluid.x)
    assert_reference("reducing-bend", "force of the fluid, y", seen.Fy, fluid.y)
    assert_reference("reducing-bend", "force of the fluid", seen.fluid_force, fluid.size)
    assert_reference(
        "reducing-bend", "angle from the vertical", seen.from_vertical, np.arctan(fluid.x / -fluid.y)
    )
    assert_reference("reducing-bend", "net load with the atmosphere outside", seen.net_load, net.size)


def test_the_explorer_shows_the_worked_example():
    readout = ch11.bend_load().frame(flow=56.634, pressure=lesson("11").gauge1.m_as("kPa"))[1]
    assert "Outlet at 10 kPa" in readout
    assert f"{lesson('11').net_load.m_as('kN'):.2f} kN" in readout


def test_the_nozzle_of_the_homework_is_a_bend_that_does_not_turn():
    seen = homework("11")
    ends = {"inlet_diameter": seen.nozzle.bore, "outlet_diameter": seen.nozzle.tip, "outlet_pressure": 0}
    load = momentum.bend_force(
        flow_rate=seen.nozzle.flow, density=1000, inlet_pressure=seen.base_pressure, angle=0, **ends
    )
    assert seen.bolt_force.m_as("N") == approx(load.x.m_as("N"))


def test_the_arm_of_the_homework_just_overcomes_its_bearing():
    seen = homework("11")
    arm = {"flow_rate": seen.washer.flow, "radius": seen.washer.radius, "jet_velocity": seen.backward_speed}
    torque = momentum.spray_arm_torque(density=1000, rotation=seen.arm_speed, **arm)
    assert torque.m_as("N*m") == approx(seen.washer.drag.m_as("N*m"))


def test_derivation_of_the_momentum_factor():
    assert float(lesson("11").laminar_factor) == approx(momentum.momentum_factor("laminar"))


def test_derivation_of_the_enlargement_rise():
    derived = number(lesson("11").enlargement_rise, rho=1030, v_1=2 / 0.4, v_2=2)
    assert derived == approx(
        momentum.enlargement(inlet_velocity=5, area_ratio=0.4, density=1030).pressure_rise
    )
    assert derived == approx(1030 * 2**2 * (1 / 0.4 - 1))


def test_derivation_of_the_enlargement_loss():
    derived = number(lesson("11").enlargement_loss, v_1=2 / 0.4, v_2=2)
    assert derived == approx(momentum.enlargement(inlet_velocity=5, area_ratio=0.4, density=1030).loss)
    assert derived == approx(2**2 * (1 / 0.4 - 1) ** 2 / 2)


def test_derivation_of_the_ejector():
    seen = lesson("11")
    derived = [seen.ejector[unknown] for unknown in (seen.v_2, seen.rise, seen.E_f)]
    assert derived == [2 * seen.v_0 / 3, seen.rho * seen.v_0**2 / 18, 5 * seen.v_0**2 / 144]
    mixed = momentum.ejector(jet_velocity=7, side_velocity=3.5, area_ratio=1 / 3, density=1100)
    assert [number(each, v_0=7, rho=1100) for each in derived] == approx(list(mixed))
