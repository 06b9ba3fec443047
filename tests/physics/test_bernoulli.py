"""flowlib.bernoulli against the fluids library, statics and free fall."""

import fluids
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from flowlib import InputError, bernoulli, continuity, statics


@pytest.mark.parametrize("throat", [0.02, 0.05, 0.075])
def test_meter_flow_agrees_with_fluids(throat):
    expected = fluids.flow_meter_discharge(D=0.1, Do=throat, P1=2e5, P2=1.9e5, rho=1030, C=0.61)
    flow = bernoulli.meter_flow(
        pressure_drop=1e4, diameter=0.1, throat=throat, density=1030, discharge_coefficient=0.61
    )
    assert 1030 * flow == approx(expected)


@settings(max_examples=30, deadline=None)
@given(st.floats(0.05, 5), st.floats(0.2, 0.95))
def test_a_meter_reads_back_the_flow_that_made_its_drop(velocity, ratio):
    meter = {"diameter": 0.08, "throat": 0.08 * ratio, "density": 950}
    drop = bernoulli.constriction_drop(velocity=velocity, **meter)
    flow = bernoulli.meter_flow(pressure_drop=drop, **meter)
    assert continuity.mean_velocity(flow_rate=flow, diameter=0.08) == approx(velocity)
    in_throat = bernoulli.downstream_pressure(
        pressure=0, velocity=velocity, new_velocity=velocity / ratio**2, density=950
    )
    assert in_throat == approx(-drop)


def test_with_no_flow_the_balance_is_hydrostatic():
    below = bernoulli.downstream_pressure(pressure=5e3, velocity=0, new_velocity=0, density=920, rise=-3)
    assert below == approx(statics.pressure_at_depth(depth=3, density=920, surface_pressure=5e3))


def test_a_jet_is_as_fast_as_a_body_that_fell_from_the_surface():
    seconds = 0.8
    depth, speed = 9.81 * seconds**2 / 2, 9.81 * seconds
    assert bernoulli.jet_velocity(depth) == approx(speed)
    assert bernoulli.velocity_head(speed) == approx(depth)
    assert bernoulli.pitot_velocity(pressure_difference=1030 * 9.81 * depth, density=1030) == approx(speed)


def test_a_pump_makes_up_the_pressure_that_the_line_would_lack():
    line = {"density": 1100, "rise": 12, "velocity": 1, "new_velocity": 4, "loss": 35}
    unpumped = bernoulli.downstream_pressure(pressure=0, **line)
    work = bernoulli.pump_work(pressure_rise=5e4, **line)
    assert 1100 * work == approx(5e4 - unpumped)
    power = bernoulli.shaft_power(work=work, mass_flow=1100 * 0.002, efficiency="80 %")
    assert power.m_as("W") == approx((5e4 - unpumped) * 0.002 / 0.8)


def test_impossible_input_is_explained():
    with pytest.raises(InputError, match="throat must be narrower"):
        bernoulli.meter_flow(pressure_drop=1e3, diameter=0.03, throat=0.05, density=1000)
    with pytest.raises(InputError, match="efficiency must be above 0 and at most 1"):
        bernoulli.shaft_power(work=100, mass_flow=1, efficiency=68)
    with pytest.raises(InputError, match="loss must be zero or positive"):
        bernoulli.pump_work(density=1000, loss=-5)
