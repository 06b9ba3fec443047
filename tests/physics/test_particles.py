"""flowlib.particles against the fluids library and the equation of motion."""

import fluids
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

from flowlib import InputError, RangeWarning, particles

WATER = {"density": 1000, "viscosity": 1e-3}
AIR = {"density": 1.2, "viscosity": 1.8e-5}


def test_the_drag_curve_agrees_with_fluids():
    reynolds = np.geomspace(1e-3, 1.9e5, 40)
    ours = particles.sphere_friction(reynolds)
    assert ours == approx([fluids.drag.Clift_Gauvin(each) for each in reynolds], rel=1e-12)
    assert ours == approx([fluids.drag_sphere(each) for each in reynolds], rel=0.07)  # a different fit


@pytest.mark.parametrize("fluid", [WATER, AIR])
def test_terminal_velocity_agrees_with_fluids(fluid):
    diameters = np.geomspace(1e-4, 0.03, 12)
    ours = particles.terminal_velocity(diameter=diameters, particle_density=1500, **fluid)
    theirs = [fluids.v_terminal(each, 1500, *fluid.values(), Method="Clift_Gauvin") for each in diameters]
    assert ours == approx(theirs, rel=5e-4)  # fluids takes g as 9.80665


def test_a_dropped_sphere_reaches_its_terminal_velocity():
    def acceleration(_, v):
        f = fluids.drag.Clift_Gauvin(1000 * v[0] * 2e-3 / 1e-3)
        return [9.81 * (1 - 1000 / 2650) - 0.75 * f * 1000 * v[0] ** 2 / (2650 * 2e-3)]

    final = solve_ivp(acceleration, (0, 2), [1e-6], rtol=1e-8, atol=1e-10).y[0, -1]
    assert particles.terminal_velocity(diameter=2e-3, particle_density=2650, **WATER) == approx(final)


@settings(max_examples=40, deadline=None)
@given(st.floats(-7, -1.7), st.floats(1, 900), st.sampled_from([-1, 1]))
def test_the_terminal_velocity_lies_on_the_drag_curve(power, excess, sign):
    sphere = {"diameter": 10**power, "particle_density": 1000 + sign * excess}
    speed = sign * particles.terminal_velocity(**sphere, **WATER)
    measured = particles.friction_from_fall(velocity=speed, density=1000, **sphere)
    assert measured == approx(particles.sphere_friction(1e6 * speed * 10**power))


def test_small_spheres_obey_stokes_whether_they_rise_hang_or_sink():
    spheres = {"diameter": 2e-6, "particle_density": [915, 1000, 1500], **WATER}
    stokes = particles.stokes_velocity(**spheres)
    assert np.sign(stokes).tolist() == [-1, 0, 1]
    assert particles.terminal_velocity(**spheres) == approx(stokes, rel=1e-4)
    assert particles.stokes_velocity(**spheres, acceleration=9810) == approx(1000 * stokes)


def test_the_falling_ball_recovers_a_viscosity():
    speed = fluids.v_terminal(2e-3, 7800, 1400, 12, Method="Stokes")
    found = particles.falling_ball_viscosity(
        velocity=speed, diameter=2e-3, particle_density=7800, density=1400
    )
    assert found == approx(12, rel=5e-4)


@pytest.mark.parametrize("velocity", [1e-3, 0.1, 2])
def test_ergun_agrees_with_fluids(velocity):
    ours = particles.ergun(velocity=velocity, diameter=4e-3, voidage=0.38, depth=1.5, **AIR)
    assert ours == approx(fluids.Ergun(4e-3, 0.38, velocity, 1.2, 1.8e-5, L=1.5))


@pytest.mark.parametrize("diameter", [1e-5, 3e-4, 6e-3])
@pytest.mark.parametrize("fluid", [WATER, AIR])
def test_a_bed_lifts_when_the_drop_carries_its_weight(diameter, fluid):
    grains = {"diameter": diameter, "particle_density": 1300, **fluid}
    lifts = particles.minimum_fluidisation(voidage=0.42, **grains)
    assert fluids.Ergun(diameter, 0.42, lifts, *fluid.values()) == approx(
        0.58 * (1300 - fluid["density"]) * 9.81
    )
    assert lifts < particles.terminal_velocity(**grains)


@pytest.mark.parametrize(
    "call",
    [
        lambda: particles.sphere_friction(5e5),
        lambda: particles.terminal_velocity(diameter=0.3, particle_density=7800, **WATER),
        lambda: particles.stokes_velocity(diameter=1e-3, particle_density=900, **WATER),
        lambda: particles.falling_ball_viscosity(
            velocity=0.3, diameter=2e-3, particle_density=7800, density=900
        ),
        lambda: particles.ergun(velocity=3, diameter=0.05, voidage=0.4, depth=1, **AIR),
        lambda: particles.minimum_fluidisation(diameter=0.05, voidage=0.4, particle_density=1050, **AIR),
    ],
)
def test_use_outside_the_range_warns(call):
    with pytest.warns(RangeWarning, match="holds for"):
        call()


def test_impossible_input_is_explained():
    with pytest.raises(InputError, match="voidage must be below 1"):
        particles.ergun(velocity=1, diameter=0.01, voidage=1, depth=1, **AIR)
    with pytest.raises(InputError, match="bed would float"):
        particles.minimum_fluidisation(diameter=0.01, voidage=0.4, particle_density=900, **WATER)
    with pytest.raises(InputError, match="would not fall"):
        particles.falling_ball_viscosity(velocity=0.01, diameter=0.01, particle_density=900, density=1400)
