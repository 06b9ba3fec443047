"""Lesson and homework 06 against the reference values and flowlib."""

from math import pi

from pytest import approx

from flowlib import Q, friction, reynolds
from support.course import assert_reference, homework, lesson, number

PIPE = {"diameter": 0.04, "length": 7, "viscosity": 0.2}
MILK = {"density": "1030 kg/m3", "viscosity": "2.12 mPa s"}


def test_olive_oil_line():
    seen, oil = lesson("06"), {"diameter": "5 cm", "density": 910, "viscosity": "84 mPa s"}
    from_flowlib = reynolds.reynolds_number(velocity=seen.velocity, **oil)
    assert_reference("olive-oil-line", "Reynolds number", seen.oil_re, from_flowlib)
    drop = friction.pressure_drop(flow_rate="0.1 m3/min", length=170, **oil)
    assert_reference("olive-oil-line", "pressure drop", seen.oil_drop, drop)


def test_oil_main():
    seen, oil = lesson("06"), {"diameter": "300 mm", "density": 850, "viscosity": 0.101}
    from_flowlib = reynolds.reynolds_number(velocity=seen.main_velocity, **oil)
    assert_reference("oil-main", "Reynolds number", seen.main_re, from_flowlib)
    head = friction.head_loss(flow_rate="44.4 L/s", length=3000, **oil)
    assert_reference("oil-main", "head loss", seen.main_head, head)


def test_smooth_pipe():
    assert_reference("smooth-pipe", "Fanning f at Re = 1e5, Barenblatt", friction.barenblatt(1e5))
    assert_reference(
        "smooth-pipe", "Fanning f at Re = 1e5, Colebrook", friction.colebrook(1e5), friction.fanning(1e5)
    )


def test_the_rinse_water_by_trial_agrees_with_flowlib():
    seen = lesson("06")
    drop = friction.pressure_drop(
        flow_rate=seen.flow, diameter=0.05, length=170, roughness=5e-5, density=1000, viscosity=1e-3
    )
    assert seen.water_drop.m_as("Pa") == approx(drop.m_as("Pa"), rel=1e-4)


def test_the_pump_copes_with_twice_the_water_but_not_twice_the_oil():
    doubled = lesson("06").drop_when_doubled
    cases = [(1000, 1e-3, 0.05), (910, 0.084, 0.05), (910, 0.084, 0.06), (910, 0.042, 0.05)]
    assert [doubled(*case).m_as("kPa") for case in cases] == approx([110, 310, 150, 155], abs=0.5)


def test_milk_line():
    flow = Q(2.7 * pi * 0.02**2, "m3/s")
    drop = friction.pressure_drop(flow_rate=flow, diameter=0.04, length=130, roughness=5e-5, **MILK)
    power = flow * (drop + Q(1030 * 2.7**2 / 2, "Pa"))
    assert_reference("milk-line", "power", homework("06").line_power, power)


def test_milk_heater():
    solved = homework("06")
    assert_reference("milk-heater", "mean velocity", solved.tube_velocity)
    flow = solved.tube_velocity * pi * Q("5 mm") ** 2
    drop = friction.pressure_drop(flow_rate=flow, diameter=0.01, length=3, **MILK)
    assert_reference("milk-heater", "pressure drop, smooth tube", solved.tube_drop, drop)


def test_the_old_mains_roughness_gives_back_its_gauge_readings():
    water = {"density": 1000, "viscosity": 1e-3, "roughness": homework("06").main_roughness}
    drop = friction.pressure_drop(flow_rate="60 m3/h", diameter=0.1, length=250, **water)
    assert drop.m_as("kPa") == approx(450 - 160 - 9.81 * 8)


def test_derivation_of_the_friction_equation():
    derived = number(lesson("06").pipe_drop, f=friction.fanning(4e4), rho=1000, v=1, L=7, D=0.04)
    water = {"density": 1000, "viscosity": 1e-3}
    assert derived == approx(friction.pressure_drop(flow_rate=pi * 0.02**2, diameter=0.04, length=7, **water))


def test_derivation_of_the_parabolic_profile():
    values = {r"\Delta P": friction.hagen_poiseuille(flow_rate=1e-3, **PIPE), "L": 7, "mu": 0.2, "R": 0.02}
    mean = 1e-3 / (pi * 0.02**2)
    across = [number(lesson("06").profile, r=r, **values) for r in (0, 0.01, 0.02)]
    assert across == approx([2 * mean, 1.5 * mean, 0])


def test_derivation_of_hagen_poiseuille():
    drop = {r"\Delta P": friction.hagen_poiseuille(flow_rate=1e-3, **PIPE)}
    assert number(lesson("06").poiseuille, L=7, mu=0.2, R=0.02, **drop) == approx(1e-3)


def test_derivation_of_the_laminar_friction_factor():
    assert number(lesson("06").laminar_f, Re=730) == approx(friction.fanning(730))
