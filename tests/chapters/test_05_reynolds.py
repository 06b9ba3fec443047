"""Lesson and homework 05 against the reference values and flowlib."""

from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from flowlib import Q, friction, properties, reynolds
from flowlib.exercises._lessons import exercises_of
from flowlib.figures import ch05
from support.course import assert_reference, homework, lesson, number

OIL = {"rho": 910, "v": 1.3, "D": 0.05, "mu": 0.084}
OIL_RE = reynolds.reynolds_number(velocity=1.3, diameter=0.05, density=910, viscosity=0.084)


def pipe_re(flow, bore, density, viscosity):
    velocity = flow / (pi * bore**2 / 4)
    return reynolds.reynolds_number(velocity=velocity, diameter=bore, density=density, viscosity=viscosity)


def cooler_re(tubes, viscosity=2.12e-3):
    return pipe_re(10000 / 3600 / 1030 / tubes, 0.04, 1030, viscosity)


def test_milk_regime():
    from_flowlib = pipe_re(0.12 / 60, 0.025, 1029, 0.0021)
    assert_reference("milk-regime", "Reynolds number", lesson("05").milk_re, from_flowlib)


def test_milk_cooler():
    solved = homework("05")
    assert_reference("milk-cooler", "tubes for Re = 4000", solved.exact_tubes, cooler_re(1) / 4000)
    assert cooler_re(solved.tubes) >= 4000 > cooler_re(solved.tubes + 1)


def test_the_cold_end_of_the_cooler_follows_the_milk_correlation():
    solved = homework("05")
    warm, cold = properties.milk([293.15, 276.15]).viscosity
    viscosity = 2.12e-3 * cold / warm
    assert solved.cold_re == approx(cooler_re(solved.tubes, viscosity), rel=1e-3)
    assert cooler_re(solved.cold_tubes, viscosity) >= 4000 > cooler_re(solved.cold_tubes + 1, viscosity)


def test_no_count_of_tubes_turns_on_rounding():
    solved = homework("05")
    exact = np.array(solved.throughputs) / solved.tube_flow.m_as("kg/h")
    for counts in (exact, exact / solved.thickening):
        assert (np.floor(0.985 * counts) == np.floor(1.015 * counts)).all()


def test_taking_the_inlet_at_exactly_4000_shows_for_every_throughput():
    solved = homework("05")
    exact = np.array(solved.throughputs) / solved.tube_flow.m_as("kg/h")
    assert (exact / np.floor(exact) > 1.04).all()


def test_below_the_least_flow_no_bore_obeys_both_rules():
    least = homework("05").least_flow(Q("20 mPa s")).m_as("m3/s")
    bores = np.geomspace(0.005, 0.2, 4000)

    def possible(flow):
        return ((pipe_re(flow, bores, 1180, 0.02) >= 4000) & (flow / (pi * bores**2 / 4) <= 2.5)).any()

    assert possible(1.01 * least)
    assert not possible(0.99 * least)


def test_the_bench_model_predicts_the_syrup_line():
    seen = lesson("05")
    bench_flow = seen.model_velocity * pi * Q("5 mm") ** 2
    bench = friction.pressure_drop(
        flow_rate=bench_flow, diameter=0.01, length=1, density=1000, viscosity=1e-3
    )
    plant = friction.pressure_drop(flow_rate=0.002, diameter=0.025, length=1, density=1300, viscosity=0.15)
    assert round(bench.m_as("Pa")) == 28
    assert seen.plant_gradient.m_as("Pa/m") == approx(plant, rel=0.015)


def test_the_double_pipe():
    velocity = 1.5 / 3600 / (pi * (0.025**2 - 0.019**2))
    expected = reynolds.reynolds_number(velocity=velocity, diameter=0.012, density=1029, viscosity=0.0021)
    assert float(lesson("05").ring_re) == approx(expected)


def test_the_plume_has_the_size_of_a_rankine_half_body():
    """Its edge is the streamline U y + Q θ/(2π b) = Q/(2b)."""
    model = exercises_of("05")["plume"]._variant("")._model()
    flow, speed, depth = 3e-4, 0.2, 0.05

    def edge(x):
        return brentq(lambda y: speed * y + flow * (np.arctan2(y, x) / pi - 1) / (2 * depth), 1e-7, 1)

    nose, width = (model[name](Q=flow, U=speed, b=depth) for name in ("nose", "plume_width"))
    assert 2 * edge(1e3) == approx(width, rel=1e-4)
    assert edge(-0.9999 * nose) < 0.01 * width


@pytest.mark.parametrize(
    ("explorer", "settings", "readout"),
    [
        (ch05.dye_streak, {"bore": 50}, "Re = 4500: turbulent"),
        (
            ch05.dye_streak,
            {"liquid": "olive oil, 100 mPa·s", "bore": 50, "velocity": 5},
            "2300: transitional",
        ),
        (ch05.duct_shapes, {"gap": 1}, "2857: transitional"),
        (ch05.three_cures, {"temperature": 47}, "transitional"),
        (ch05.three_cures, {"temperature": 48}, "turbulent"),
    ],
)
def test_the_explorers_bear_out_the_text(explorer, settings, readout):
    assert readout in explorer().frame(**settings)[1]


@pytest.mark.parametrize("bore", [20, 30, 50], ids=["laminar", "transitional", "turbulent"])
def test_the_dye_tube_moves_with_the_clock(bore):
    explorer = ch05.dye_streak()
    first, second, again = (explorer.frame(bore=bore, frame=frame)[0] for frame in (0, 1, 0))
    assert again == first != second


def test_derivation_from_forces():
    assert number(lesson("05").force_ratio, **OIL) == approx(OIL_RE)


def test_derivation_from_the_mass_flow():
    mass_flow = {r"\dot{m}": 910 * 1.3 * pi * 0.025**2}
    assert number(lesson("05").from_mass_flow, **OIL, **mass_flow) == approx(OIL_RE)


def test_derivation_from_dimensions():
    assert number(lesson("05").only_group, a=0.7, **OIL) == approx(OIL_RE**0.7)


def test_derivation_of_the_loss_group():
    gradient = friction.pressure_drop(
        flow_rate=1.3 * pi * 0.025**2, diameter=0.05, length=1, density=910, viscosity=0.084
    )
    assert number(lesson("05").loss_group, G=gradient, **OIL) == approx(2 * friction.fanning(OIL_RE))


def test_derivation_of_the_hydraulic_diameter():
    expected = reynolds.hydraulic_diameter(area=0.84, wetted_perimeter=4)
    assert number(lesson("05").equivalent, A=0.84, L_w=4) == approx(expected)


def test_derivation_of_the_source():
    """The flow out through a square around the source is the source's own."""
    along = (np.arange(200) + 0.5) / 100 - 1
    radii = np.hypot(1, along)
    outwards = [number(lesson("05").source_velocity, Q=0.3, b=0.02, r=r) / r for r in radii]
    assert 8 * 0.02 * np.mean(outwards) == approx(0.3, rel=1e-4)
