"""Lesson and homework 08 against the reference values, flowlib and numerical integration."""

import numpy as np
from pytest import approx
from scipy.integrate import solve_bvp

from flowlib import Q, friction, slit
from flowlib.exercises._lessons import exercises_of
from support.course import assert_reference, homework, lesson, number

SYMBOLS = {r"\Delta P": 900, "delta": 0.004, "L": 1.5, "mu": 0.3}
CHANNEL = {"pressure_drop": 900, "gap": 0.008, "length": 1.5, "viscosity": 0.3}


def test_juice_between_plates():
    seen = lesson("08")
    drop = slit.pressure_drop(
        velocity=seen.juice_velocity, gap="10 mm", length="3 m", density=1060, viscosity="1 mPa s"
    )
    assert_reference("juice-plates", "mean velocity", seen.juice_velocity)
    assert_reference("juice-plates", "pressure drop", seen.juice_drop, drop)


def test_the_cooler_clean_fouled_and_as_a_tube():
    seen = lesson("08")
    assert (seen.clean_drop.m_as("kPa"), seen.fouled_drop.m_as("kPa")) == approx((32, 108))
    tube = friction.pressure_drop(
        flow_rate=seen.flow, diameter=seen.bore, length=seen.tube_length, density=1320, viscosity=0.2
    )
    assert seen.tube_drop.m_as("Pa") == approx(tube.m_as("Pa"))


def test_derivation_of_the_stress():
    rate = slit.wall_shear_rate(velocity=slit.mean_velocity(**CHANNEL), gap=0.008)
    assert number(lesson("08").stress, y=0.004, **SYMBOLS) == approx(0.3 * rate)


def test_derivation_of_the_profile():
    for y in (-0.003, 0, 0.001):
        assert number(lesson("08").profile, y=y, **SYMBOLS) == approx(slit.local_velocity(y, **CHANNEL))


def test_derivation_of_the_mean_velocity():
    assert number(lesson("08").mean, **SYMBOLS) == approx(slit.mean_velocity(**CHANNEL))


def test_derivation_of_the_friction_factor():
    assert float(lesson("08").f_times_re) == approx(500 * slit.fanning(500))


def test_derivation_of_the_film():
    flow = number(lesson("08").film_flow, delta=0.002, W=0.7, rho=1200, g=9.81, mu=0.3)
    assert slit.film_thickness(flow_rate=flow, width=0.7, density=1200, viscosity=0.3) == approx(0.002)


def test_a_blocked_extruder_has_no_net_flow():
    rise = exercises_of("08")["drag-pump"]._variant("")._model()["blocked_rise"]
    back = slit.mean_velocity(**{**CHANNEL, "pressure_drop": rise(mu=0.3, U=0.2, L=1.5, delta=0.004)})
    assert back == approx(0.2 / 2)


def test_homework_oil_cooler_is_laminar_for_flowlib_too():
    solved = homework("08")
    drop = slit.pressure_drop(
        velocity=solved.oil_velocity, gap="3.5 mm", length="1.4 m", density=910, viscosity="42 mPa s"
    )
    assert solved.oil_drop.m_as("Pa") == approx(drop.m_as("Pa"))


def test_homework_leak_is_the_limit_of_the_exact_annulus():
    solved = homework("08")
    gap = solved.clearance.m_as("m")
    area = np.pi * gap * (0.06 + gap)
    mean = 250e3 * (2 * gap) ** 2 / (2 * slit.annulus_constant(0.06 / (0.06 + 2 * gap)) * 0.35 * 0.045)
    assert Q(mean * area, "m3/s").m_as("mL/min") == approx(3, rel=5e-3)


def test_homework_annulus_against_a_numerical_shell_balance():
    gradient = homework("08").annulus_drop(Q("12 mm")).m_as("Pa") / 4

    def slopes(r, state):
        velocity, r_times_stress, _ = state
        return np.array([-r_times_stress / (2.5 * r), gradient * r, 2 * np.pi * r * velocity])

    def ends(core, wall):
        return np.array([core[0], wall[0], core[2]])

    solution = solve_bvp(slopes, ends, np.linspace(0.006, 0.03, 60), np.zeros((3, 60)))
    assert solution.y[2, -1] == approx(6e-3 / 60, rel=1e-4)
