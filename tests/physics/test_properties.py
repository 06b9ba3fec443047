"""Properties against round figures and independent formulas."""

import numpy as np
import pytest
from fluids.atmosphere import ATMOSPHERE_1976
from pytest import approx

from flowlib import InputError, Q, RangeWarning, properties


def test_water():
    water = properties.water(Q([0, 4, 20, 100], "°C"))
    assert water.density.m_as("kg/m3") == approx([999.8, 1000, 998.2, 958.4], abs=0.2)
    assert water.viscosity.m_as("cP")[2] == approx(1.002, rel=1e-3)


def test_air_is_an_ideal_gas_with_sutherlands_viscosity():
    air = properties.air(350, 9e4)
    assert air.density == approx(9e4 / (287.05 * 350), rel=1e-3)
    assert air.viscosity == approx(ATMOSPHERE_1976.viscosity(350), rel=0.01)


def test_boiling_point_inverts_vapour_pressure():
    temperatures = np.array([280, 330, 373.15, 450])
    assert properties.boiling_point(properties.vapour_pressure(temperatures)) == approx(temperatures)


def test_brine_without_salt_is_water():
    assert properties.brine(293.15, 0.0) == approx(properties.water(293.15), rel=0.01)


def test_cream_is_lighter_and_thicker_than_milk():
    milk, cream = properties.milk(293.15), properties.milk(293.15, 0.3)
    assert milk == approx((1030, 2.08e-3), rel=0.01)
    assert cream.density < milk.density and cream.viscosity > milk.viscosity


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: properties.water(20), "taken as kelvin"),
        (lambda: properties.brine(Q("-10 °C"), 0.05), "freezes"),
        (lambda: properties.boiling_point(Q("6 Pa")), "absolute"),
        (lambda: properties.milk(293.15, 3.5), "fat must be from 0 to 1"),
        (lambda: properties.component_density("fiber", 300), "Did you mean 'fibre'"),
    ],
)
def test_outside_the_data(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_warning_points_at_the_users_line():
    with pytest.warns(RangeWarning, match="30 °C") as caught:
        properties.milk(Q("72 °C"))
    assert caught[0].filename == __file__
