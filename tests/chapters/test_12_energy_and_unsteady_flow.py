"""Lesson and homework 12 against the reference values, flowlib and numerical solutions."""

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import quad, solve_ivp

from flowlib import energy, friction, unsteady
from support.course import assert_reference, homework, lesson, number


def test_jet_and_disc():
    height = energy.disc_height(mass="5.5 kg", velocity=6, diameter=0.05, density=1000, gravity=9.807)
    assert_reference("jet-and-disc", "height, jet slowing as it rises", lesson("12").disc_height, height)


def test_the_vat_by_hand_by_flowlib_and_by_the_solver():
    seen = lesson("12")
    assert seen.empty_time.m_as("s") == approx(unsteady.drain_time(**seen.vat).m_as("s"))
    assert seen.half_time.m_as("s") == approx(unsteady.drain_time(final_level=1.5, **seen.vat).m_as("s"))
    assert seen.velocities[0].m_as("m/s") == approx(seen.early.m_as("m/s"), rel=1e-3)
    assert unsteady.drain_time(final_level=seen.levels[1], **seen.vat).m_as("s") == approx(3600, abs=5)


def test_the_trough_of_the_homework_by_integration():
    def seconds_per_metre(level):
        return 4 * 1.2 * level / 0.8 / (np.pi * 0.02**2 * np.sqrt(2 * 9.81 * level / 1.8))

    assert homework("12").half_depth_time.m_as("s") == approx(quad(seconds_per_metre, 0.4, 0.8)[0])


def test_derivation_of_the_kinetic_factor():
    assert float(lesson("12").laminar_alpha) == approx(energy.kinetic_factor("laminar"))


def test_derivation_of_the_dissipation():
    seen = lesson("12")
    assert seen.heat == seen.pushing_power
    derived = number(seen.heat, mu=0.2, L=7, v=0.6)
    assert derived == approx(energy.laminar_dissipation(velocity=0.6, length=7, viscosity=0.2))
    flow = 0.6 * np.pi * 0.02**2
    assert derived == approx(
        flow * friction.hagen_poiseuille(flow_rate=flow, diameter=0.04, length=7, viscosity=0.2)
    )


def test_derivation_of_the_isothermal_work():
    derived = number(lesson("12").gas_work, P_1=1e5, P_2=4e5, rho_1=1.2)
    assert derived == approx(
        energy.isothermal_work(inlet_pressure=1e5, outlet_pressure=4e5, inlet_density=1.2)
    )


def test_derivation_of_the_draining_time():
    derived = number(lesson("12").emptying, A=np.pi, a=np.pi * 0.02**2, Z_0=2.5, k=4, g=9.81)
    assert derived == approx(unsteady.drain_time(diameter=2, level=2.5, outlet_diameter=0.04, loss=4))


@pytest.mark.parametrize(
    ("index", "shape", "volume"), [(0, "cone", 2 * np.pi / 3), (1, "sphere", 4 * np.pi / 3)]
)
def test_derivation_for_other_shapes(index, shape, volume):
    first_flow = np.pi * 0.02**2 * np.sqrt(2 * 9.81 * 2)
    time = unsteady.drain_time(shape=shape, diameter=2, level=2, outlet_diameter=0.04)
    assert float(lesson("12").shapes[index]) * volume / first_flow == approx(time)


def test_derivation_of_the_start_up():
    seen = lesson("12")
    assert seen.left_over == 0
    derived = number(seen.trial, t=1.5, L=40, Z=2, k=9, g=9.81)
    assert derived == approx(unsteady.startup_velocity(time=1.5, head=2, length=40, loss=9))


def test_derivation_of_the_swing():
    seen = lesson("12")
    height, speed = sp.symbols("height speed")
    plain = seen.swing.rhs.subs(seen.moving, speed).subs(seen.y, height)
    tube = {seen.R: 0.015, seen.L: 0.8, seen.mu: 0.08, seen.rho: 900, seen.gravity: 9.81}
    acceleration = sp.lambdify((height, speed), plain.subs(tube), "math")
    times = np.linspace(0, 3, 10)
    solved = solve_ivp(
        lambda t, s: (s[1], acceleration(*s)), (0, 3), [0.1, 0], t_eval=times, rtol=1e-8, atol=1e-10
    )
    closed = unsteady.manometer_swing(
        time=times, start=0.1, length=0.8, diameter=0.03, density=900, viscosity=0.08
    )
    assert solved.y[0] == approx(closed, abs=1e-7)
