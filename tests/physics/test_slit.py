"""Slit, film and annulus against numerical integration and their limits."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_bvp

from flowlib import InputError, Q, RangeWarning, friction, slit

PLATES = {"gap": 0.004, "length": 2.0, "viscosity": 0.05}


def test_the_profile_is_the_integral_of_the_stress_and_averages_to_the_mean():
    def u(y):
        return slit.local_velocity(y, pressure_drop=9e3, **PLATES)

    assert u(-0.001) == approx(quad(lambda y: 9e3 * y / 2.0 / 0.05, 0.001, 0.002)[0])
    mean = slit.mean_velocity(pressure_drop=9e3, **PLATES)
    assert mean == approx(quad(u, -0.002, 0.002)[0] / 0.004)
    assert slit.pressure_drop(velocity=[0, mean], density=900, **PLATES) == approx([0, 9e3])
    assert slit.wall_shear_rate(velocity=mean, gap=0.004) == approx(u(0.002 - 1e-9) / 1e-9, rel=1e-5)


def test_beyond_laminar_flow_a_slit_is_taken_as_a_pipe():
    reynolds = np.array([1000, 1e4])
    assert slit.fanning(reynolds) == approx([1.5, 1] * friction.fanning(reynolds))
    assert slit._fanning(reynolds) == approx(slit.fanning(reynolds))
    with pytest.warns(RangeWarning, match="transition"):
        slit.fanning(3000)


def test_a_film_is_half_a_slit_driven_by_its_weight():
    delta = slit.film_thickness(flow_rate=2e-5, width=0.5, density=1200, viscosity=0.3)
    mean = slit.mean_velocity(pressure_drop=1200 * 9.81, gap=2 * delta, length=1, viscosity=0.3)
    assert mean * delta * 0.5 == approx(2e-5)
    with pytest.warns(RangeWarning, match="turbulent"):
        slit.film_thickness(flow_rate=1e-3, width=1, density=1000, viscosity=1e-3)


@pytest.mark.parametrize("ratio", [0.05, 0.5, 0.98, 0.992])
def test_the_annulus_against_a_numerical_shell_balance(ratio):
    """With R, μ and ΔP/L all 1, the unknowns are u, rτ and the flow so far over π."""
    r = np.linspace(ratio, 1, 200)
    solved = solve_bvp(
        lambda r, y: [-y[1] / r, r, 2 * r * y[0]],
        lambda inner, outer: [inner[0], outer[0], inner[2]],
        r,
        np.zeros((3, r.size)),
        tol=1e-8,
    )
    mean = solved.y[2, -1] / (1 - ratio**2)
    assert slit.annulus_constant(ratio) == approx(2 * (1 - ratio) ** 2 / mean, rel=1e-7)


def test_the_annulus_runs_from_pipe_to_slit():
    assert slit.annulus_constant([0, 1 - 1e-9, 1]) == approx([16, 24, 24])


def test_a_point_outside_the_gap_is_refused():
    with pytest.raises(InputError, match="half the gap"):
        slit.local_velocity(Q("3 mm"), pressure_drop=1, **PLATES)
