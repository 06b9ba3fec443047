"""Momentum balances against `fluids`, limiting cases and conservation."""

import fluids
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from flowlib import InputError, Q, momentum

PIPE = {"density": 1000, "inlet_diameter": 0.1, "outlet_diameter": 0.1}


@pytest.mark.parametrize(("profile", "factor"), [("flat", 1), (" Laminar", 4 / 3), ("turbulent", 50 / 49)])
def test_momentum_factors(profile, factor):
    assert momentum.momentum_factor(profile) == approx(factor)


def test_a_profile_of_ones_own_may_have_any_scale():
    assert momentum.momentum_factor(lambda s: 7 * (1 - s)) == approx(1.5)


@pytest.mark.parametrize(
    "profile", ["plug", 3, lambda s: -1, lambda s: np.nan, lambda s: Q(1 - s, "m/s"), lambda s: None]
)
def test_a_bad_profile_is_refused(profile):
    with pytest.raises(InputError, match="profile must"):
        momentum.momentum_factor(profile)


def test_a_cup_feels_twice_the_force_of_a_plate():
    forces = momentum.jet_force(flow_rate="2 L/s", velocity=10, density=1000, angle=Q([0, 90, 180], "deg"))
    assert forces.m_as("N") == approx([0, 20, 40])


def test_degrees_given_as_a_plain_number_are_noticed():
    with pytest.raises(InputError, match="radians"):
        momentum.jet_force(flow_rate=0.002, velocity=10, density=1000, angle=60)


@pytest.mark.parametrize("angle", [0, 0.5, np.pi / 2, np.pi])
def test_an_even_bend_is_pushed_outwards_along_its_bisector(angle):
    area = np.pi * 0.1**2 / 4
    force = momentum.bend_force(
        flow_rate=3 * area, inlet_pressure=2e5, outlet_pressure=2e5, angle=angle, **PIPE
    )
    size = 2 * (2e5 + 1000 * 3**2) * area * np.sin(angle / 2)
    assert force == approx((size * np.sin(angle / 2), -size * np.cos(angle / 2), size), abs=1e-9)


def test_a_bend_at_room_pressure_is_a_turned_jet():
    force = momentum.bend_force(flow_rate=0.02, inlet_pressure=0, outlet_pressure=0, angle=1, **PIPE)
    speed = 0.02 / (np.pi * 0.1**2 / 4)
    assert force.x == approx(momentum.jet_force(flow_rate=0.02, velocity=speed, density=1000, angle=1))


@pytest.mark.parametrize("ratio", [0.05, 0.5, 0.9])
def test_the_enlargement_loses_what_fluids_says(ratio):
    mixed = momentum.enlargement(inlet_velocity=3, area_ratio=ratio, density=1000)
    assert mixed.loss == approx(fluids.diffuser_sharp(Di1=ratio**0.5, Di2=1) * 3**2 / 2)


@settings(max_examples=40, deadline=None)
@given(st.floats(0.1, 30), st.floats(0, 30), st.floats(0.01, 1))
def test_mixing_costs_each_stream_its_own_change_of_speed(jet, side, ratio):
    mixed = momentum.ejector(jet_velocity=jet, side_velocity=side, area_ratio=ratio, density=1000)
    flows, speeds = np.array([ratio * jet, (1 - ratio) * side]), np.array([jet, side])
    assert mixed.velocity == approx(flows.sum())
    assert mixed.pressure_rise >= -1e-6
    assert mixed.loss == approx(np.average((speeds - mixed.velocity) ** 2 / 2, weights=flows), abs=1e-9)


def test_no_flow_loses_nothing():
    assert momentum.enlargement(inlet_velocity=0, area_ratio=0.5, density=1000) == (0, 0, 0)


def test_a_disc_too_heavy_for_the_jet_is_explained():
    with pytest.raises(InputError, match="cannot lift"):
        momentum.disc_height(mass=8, velocity=6, diameter=0.05, density=1000)


def test_an_arm_that_keeps_up_with_its_jets_has_no_torque():
    arm = {"flow_rate": "1 L/s", "density": 1000, "radius": 0.5, "jet_velocity": np.pi}
    torque = momentum.spray_arm_torque(rotation=Q([0, 60], "rpm"), **arm)
    assert torque.m_as("N m") == approx([np.pi / 2, 0])
