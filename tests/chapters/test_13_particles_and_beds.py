"""Lesson and homework 13 against flowlib, `fluids` and numerical integration."""

import fluids
import sympy as sp
from pytest import approx
from scipy.integrate import quad

from flowlib import particles
from support.course import homework, lesson, number

BED = {"diameter": 0.003, "voidage": 0.38, "density": 1.1, "viscosity": 1.9e-5}
SYMBOLS = {"D": 0.003, "phi": 0.38, "rho": 1.1, "mu": 1.9e-5, "rho_s": 1250, "g": 9.81}


def test_the_loop_for_the_fragment_reaches_the_terminal_velocity():
    expected = fluids.v_terminal(D=1e-3, rhop=1050, rho=1.45, mu=1.57e-5, Method="Clift_Gauvin")
    assert lesson("13").piece_speed.m_as("m/s") == approx(expected, rel=2e-3)


def test_the_wheat_bin():
    seen = lesson("13")
    expected = fluids.packed_bed.Ergun(dp=0.0035, voidage=0.4, vs=0.1, rho=1.2, mu=1.8e-5, L=3)
    assert (seen.viscous_drop + seen.inertial_drop).m_as("Pa") == approx(expected)


def test_the_peas_lift_when_the_air_carries_their_weight():
    seen = lesson("13")
    speed = seen.lift_speed.m_as("m/s")
    gradient = fluids.packed_bed.Ergun(dp=0.008, voidage=0.42, vs=speed, rho=1.45, mu=1.57e-5)
    assert gradient == approx(seen.w.m_as("Pa/m"))


def test_derivation_of_friction_from_a_fall():
    derived = number(lesson("13").from_fall, v_t=9, **SYMBOLS)
    assert derived == approx(
        particles.friction_from_fall(velocity=9, diameter=0.003, particle_density=1250, density=1.1)
    )


def test_derivation_of_stokess_law():
    derived = number(lesson("13").stokes, D=2e-5, rho_s=1500, rho=1000, mu=1e-3, g=9.81)
    assert derived == approx(
        particles.stokes_velocity(diameter=2e-5, particle_density=1500, density=1000, viscosity=1e-3)
    )


def test_derivation_of_erguns_equation():
    assert number(lesson("13").ergun, v=0.4, **SYMBOLS) == approx(
        particles.ergun(velocity=0.4, depth=1, **BED)
    )


def test_derivation_of_minimum_fluidisation():
    seen = lesson("13")
    known = {symbol: SYMBOLS[symbol.name] for symbol in seen.lifting.free_symbols - {seen.v}}
    (root,) = sp.solve(seen.lifting.subs(known), seen.v)
    assert float(root) == approx(particles.minimum_fluidisation(particle_density=1250, **BED))


def test_the_time_in_the_centrifuge_is_the_integral_of_stokess_law():
    cell = {"diameter": 5e-6, "particle_density": 1100, "density": 1010, "viscosity": 2e-3}
    expected, _ = quad(lambda r: 1 / particles.stokes_velocity(acceleration=300**2 * r, **cell), 0.04, 0.12)
    solved = number(
        homework("13").spin_time, mu=2e-3, omega=300, D=5e-6, rho_s=1100, rho=1010, r_1=0.04, r_2=0.12
    )
    assert solved == approx(expected)


def test_the_barley_exercise_follows_erguns_equation():
    solution = lesson("13").barley_bin._model()["fan_pressure"]
    expected = fluids.packed_bed.Ergun(dp=0.004, voidage=0.42, vs=0.04 * 5, rho=1.2, mu=1.8e-5, L=5)
    assert solution(5) == approx(expected)
