"""Terms of the energy balance against `fluids`, integration and limiting cases."""

import fluids
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from flowlib import InputError, energy, friction, momentum


@pytest.mark.parametrize(("profile", "factor"), [("flat", 1), ("laminar", 2), ("turbulent", 43200 / 40817)])
def test_kinetic_factors(profile, factor):
    assert energy.kinetic_factor(profile) == approx(factor)


@pytest.mark.parametrize("outlet", [0.5e5, 1.01e5, 8e5])
def test_isothermal_work_agrees_with_fluids(outlet):
    molar_mass = 0.029
    density = 1e5 * molar_mass / (fluids.constants.R * 293)
    work = energy.isothermal_work(inlet_pressure=1e5, outlet_pressure=outlet, inlet_density=density)
    assert work == approx(fluids.isothermal_work_compression(1e5, outlet, 293) / molar_mass)


def test_a_gauge_pressure_of_zero_is_refused():
    with pytest.raises(InputError, match="inlet_pressure must be positive"):
        energy.isothermal_work(inlet_pressure=0, outlet_pressure=2e5, inlet_density=1.2)


@pytest.mark.parametrize("radius", [0.005, 0.05])
def test_dissipation_is_the_integral_and_the_pumping_power(radius):
    heat = energy.laminar_dissipation(velocity=0.7, length=12, viscosity=0.3)
    integral = quad(lambda r: 0.3 * (4 * 0.7 * r / radius**2) ** 2 * 2 * np.pi * r * 12, 0, radius)[0]
    flow = 0.7 * np.pi * radius**2
    drop = friction.hagen_poiseuille(flow_rate=flow, diameter=2 * radius, length=12, viscosity=0.3)
    assert [integral, drop * flow] == approx([heat, heat])


def test_the_conduit_coefficient_agrees_with_fluids():
    k = energy.conduit_coefficient(fanning=0.006, length=40, hydraulic_radius=0.08 / 4)
    assert k == approx(fluids.K_from_f(fd=4 * 0.006, L=40, D=0.08))


def test_a_light_disc_rides_at_the_top_of_the_fountain():
    assert energy.disc_height(mass=1e-6, velocity=6, diameter=0.05, density=1000) == approx(36 / (2 * 9.81))


def test_the_two_models_of_the_disc_agree_just_above_the_nozzle():
    jet = {"mass": 7.2, "velocity": 6, "diameter": 0.05, "density": 1000}
    assert energy.disc_height(**jet) == approx(momentum.disc_height(**jet), rel=1e-3)
