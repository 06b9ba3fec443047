"""The Reynolds number and the hydraulic diameter against `fluids` and known shapes."""

from math import pi

import fluids
import numpy as np
import pytest
from pytest import approx

from flowlib import InputError, Q, reynolds

MILK = {"velocity": 4.0, "diameter": 0.025, "density": 1029.0, "viscosity": 0.0021}


@pytest.mark.parametrize(("density", "viscosity"), [(1.2, 1.8e-5), (1029, 0.0021), (1430, 20)])
def test_reynolds_number_agrees_with_fluids(density, viscosity):
    velocities = np.array([0, 0.01, 1.5, 30])
    ours = reynolds.reynolds_number(velocity=velocities, diameter=0.04, density=density, viscosity=viscosity)
    assert ours == approx([fluids.Reynolds(V=each, D=0.04, rho=density, mu=viscosity) for each in velocities])


def test_it_is_the_same_in_any_units():
    imperial = reynolds.reynolds_number(
        velocity=Q("10 ft/s"), diameter=Q("2 in"), density=Q("1.03 g/cm3"), viscosity=Q("2.1 cP")
    )
    assert float(imperial) == approx(fluids.Reynolds(V=3.048, D=0.0508, rho=1030, mu=0.0021))


@pytest.mark.parametrize(
    ("name", "value"),
    [("viscosity", Q("2 cSt")), ("viscosity", 0), ("diameter", -0.025), ("velocity", float("nan"))],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=name):
        reynolds.reynolds_number(**MILK | {name: value})


def test_each_limit_belongs_to_the_regime_above_it():
    names = ["laminar", "laminar", "transitional", "transitional", "turbulent"]
    values = [0, 2099.9, 2100, 3999.9, 4000]
    assert list(reynolds.regime(values)) == [reynolds.regime(each) for each in values] == names
    with pytest.raises(InputError, match="reynolds"):
        reynolds.regime(-1)


@pytest.mark.parametrize(
    ("area", "perimeter", "diameter"),
    [
        pytest.param(pi * 0.05**2 / 4, pi * 0.05, 0.05, id="circle"),
        pytest.param(pi * 0.05**2 / 8, pi * 0.05 / 2, 0.05, id="half-full pipe"),
        pytest.param(0.3**2, 4 * 0.3, 0.3, id="square"),
        pytest.param(pi * (0.05**2 - 0.038**2) / 4, pi * (0.05 + 0.038), 0.012, id="annulus"),
        pytest.param(1e5 * 0.003, 2 * (1e5 + 0.003), 0.006, id="wide slit"),
    ],
)
def test_hydraulic_diameter_of_known_shapes(area, perimeter, diameter):
    assert reynolds.hydraulic_diameter(area=area, wetted_perimeter=perimeter) == approx(diameter)
    assert reynolds.hydraulic_radius(area=area, wetted_perimeter=perimeter) == approx(diameter / 4)


def test_a_half_full_pipe_in_mixed_units():
    area = fluids.geometry.A_partial_circle(D=0.4, h=0.2)
    radius = reynolds.hydraulic_radius(area=Q(area, "m2"), wetted_perimeter=Q(20 * pi, "cm"))
    assert radius.m_as("m") == approx(0.1)


def test_a_perimeter_too_short_for_its_area_is_refused():
    with pytest.raises(InputError, match="matching units"):
        reynolds.hydraulic_diameter(area=20, wetted_perimeter=0.18)
