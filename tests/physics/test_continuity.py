"""flowlib.continuity against direct integration, linear algebra and the balances themselves."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from flowlib import InputError, Q, continuity


def test_mean_velocity_is_the_area_average_of_a_profile():
    r = np.linspace(0, 0.025, 2001)
    flow = np.trapezoid(3.0 * (1 - (r / 0.025) ** 2) * 2 * np.pi * r, r)
    assert continuity.mean_velocity(flow_rate=flow, diameter=0.05) == approx(1.5, rel=1e-6)


@settings(max_examples=30, deadline=None)
@given(st.floats(0.01, 30), st.floats(0.005, 1), st.floats(0.005, 1), st.floats(0.2, 5))
def test_mass_flow_is_the_same_at_every_section(velocity, diameter, new_diameter, ratio):
    after = continuity.velocity_after(
        velocity=velocity, diameter=diameter, new_diameter=new_diameter, density_ratio=ratio
    )
    assert continuity.mass_flow(velocity=after, diameter=new_diameter, density=1.2 * ratio) == approx(
        continuity.mass_flow(velocity=velocity, diameter=diameter, density=1.2)
    )


def test_splits_solve_the_two_balances():
    by_fat = continuity.split_by_fraction(feed=3, feed_fraction=0.04, cream_fraction=0.4, skim_fraction=0.001)
    assert by_fat == approx(np.linalg.solve([[1, 1], [0.4, 0.001]], [3, 3 * 0.04]))
    by_volume = continuity.split_by_density(feed=3, feed_density=1030, cream_density=990, skim_density=1036)
    assert by_volume == approx(np.linalg.solve([[1, 1], [1 / 990, 1 / 1036]], [3, 3 / 1030]))


def test_a_split_takes_units_percentages_and_arrays():
    split = continuity.split_by_fraction(
        feed="10 t/h", feed_fraction="4 %", cream_fraction=Q([20, 40], "%"), skim_fraction=0
    )
    assert split.cream.m_as("t/h") == approx([2, 1])


@pytest.mark.parametrize(("cream", "cause"), [(0.03, "must lie between"), (0.001, "must differ")])
def test_an_impossible_split_is_explained(cream, cause):
    with pytest.raises(InputError, match=cause):
        continuity.split_by_fraction(feed=1, feed_fraction=0.04, cream_fraction=cream, skim_fraction=0.001)
