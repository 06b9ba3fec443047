"""Thick foods against numerical integration of the stress profile, and against the Newtonian limit."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from flowlib import InputError, Q, RangeWarning, friction, slit, thick_foods

FOODS = {
    "newtonian": (0.5, 1.0, 0.0),
    "thinning": (9.0, 0.35, 0.0),
    "thickening": (0.03, 1.5, 0.0),
    "bingham": (2.0, 1.0, 12.0),
    "herschel-bulkley": (6.0, 0.4, 15.0),
    "nearly all plug": (0.2, 0.7, 49.0),
}
PIPE = {"diameter": 0.05, "length": 10.0}
DROP, RADIUS, WALL_STRESS = 40e3, 0.025, 50.0


def constants(name):
    return dict(zip(("consistency", "flow_index", "yield_stress"), FOODS[name], strict=True))


def integral(name, power, start=0.0):
    """∫ rᵖ γ̇ dr out to the wall, for a stress that rises in a straight line from the centre."""
    K, n, tau_0 = FOODS[name]
    start = max(start, RADIUS * tau_0 / WALL_STRESS)
    rate = lambda r: ((WALL_STRESS * r / RADIUS - tau_0) / K) ** (1 / n)  # noqa: E731
    return quad(lambda r: r**power * rate(r), start, RADIUS, epsabs=0, epsrel=1e-10)[0]


@pytest.mark.parametrize("name", FOODS)
def test_laminar_flow_is_the_integral_of_the_stress_profile(name):
    food = constants(name)
    radii = np.linspace(0, RADIUS, 7)
    profile = thick_foods.local_velocity(radii, pressure_drop=DROP, **PIPE, **food)
    assert profile == approx([integral(name, 0, r) for r in radii], abs=1e-12)
    flow = np.pi * integral(name, 2)
    assert thick_foods.laminar_flow_rate(pressure_drop=DROP, **PIPE, **food) == approx(flow)
    assert thick_foods.pressure_drop(flow_rate=flow, density=1000, **PIPE, **food) == approx(DROP)
    ratio = thick_foods.peak_ratio(
        flow_index=food["flow_index"], plug_fraction=food["yield_stress"] / WALL_STRESS
    )
    assert ratio == approx(profile[0] * np.pi * RADIUS**2 / flow)
    between_plates = thick_foods.slit_flow_rate(pressure_drop=DROP / 2, gap=0.05, width=3, length=10, **food)
    assert between_plates == approx(2 * 3 * integral(name, 1))


@pytest.mark.filterwarnings("ignore:Turbulent friction with a yield stress")
@pytest.mark.parametrize("nearly", [{}, {"flow_index": 1 - 1e-9}, {"yield_stress": 1e-9}])
def test_each_model_reduces_to_the_newtonian_one(nearly):
    for flow, tolerance in (
        (1e-4, 1e-6),
        (2e-2, 2e-3),
    ):  # laminar, then Prandtl's formula against Colebrook's
        line = {"flow_rate": flow, "density": 1000, **PIPE}
        newtonian = friction.pressure_drop(viscosity=0.01, **line)
        assert thick_foods.pressure_drop(consistency=0.01, **line, **nearly) == approx(
            newtonian, rel=tolerance
        )
    plates = {"pressure_drop": 500, "gap": 0.004, "length": 2}
    flow = thick_foods.slit_flow_rate(width=1, consistency=0.1, **plates, **nearly)
    assert flow == approx(0.004 * slit.mean_velocity(viscosity=0.1, **plates))
    assert thick_foods.metzner_reed(
        velocity=2, diameter=0.05, density=900, consistency=0.1, **nearly
    ) == approx(900)


def test_dodge_metzner_solves_its_equation_and_reduces_to_prandtl():
    reynolds = np.geomspace(4000, 1e6, 5)
    assert thick_foods.dodge_metzner(reynolds, 1) == approx(friction.prandtl(reynolds))
    for n in (0.36, 0.7):
        root = brentq(
            lambda f, n=n: 4 / n**0.75 * np.log10(2e4 * f ** (1 - n / 2)) - 0.4 / n**1.2 - f**-0.5, 1e-4, 0.1
        )
        assert thick_foods.dodge_metzner(2e4, n) == approx(root)


def test_nothing_flows_below_the_start_up_pressure():
    start = thick_foods.start_up_pressure(yield_stress=15, **PIPE)
    food = constants("herschel-bulkley")
    flows = thick_foods.laminar_flow_rate(pressure_drop=start * np.array([0, 0.99, 1.01]), **PIPE, **food)
    assert list(flows > 0) == [False, False, True]
    assert thick_foods.plug_radius(pressure_drop=start, length=10, yield_stress=15) == approx(RADIUS)
    at_rest = thick_foods.pressure_drop(flow_rate=[0, 1e-20], density=1000, **PIPE, **food)
    assert at_rest == approx(start, rel=1e-3)
    assert thick_foods.metzner_reed(velocity=0, diameter=0.05, density=1000, **food) == 0


@settings(max_examples=60, deadline=None)
@given(st.floats(-3, 2), st.floats(0.1, 1.9), st.floats(0, 500), st.floats(0.005, 0.3))
def test_friction_rises_with_flow_and_laminar_flow_inverts_it(log_k, n, tau_0, bore):
    velocity = np.geomspace(1e-3, 30, 60)
    f, reynolds = thick_foods._fanning(velocity, bore, 1000, 10**log_k, n, tau_0)
    stress = f * 500 * velocity**2
    assert np.all(np.diff(stress) > 0) and np.all(stress > tau_0)
    back = thick_foods.laminar_flow_rate(
        pressure_drop=4 * stress / bore,
        diameter=bore,
        length=1,
        consistency=10**log_k,
        flow_index=n,
        yield_stress=tau_0,
    )
    laminar = reynolds < 2100
    assert back[laminar] == approx(velocity[laminar] * np.pi * bore**2 / 4, rel=1e-4)


@pytest.mark.parametrize(
    ("food", "message"),
    [
        ({"consistency": 0.04}, "may not be turbulent"),
        ({"consistency": 0.1, "flow_index": 0.3}, "from 0.36 to 1"),
        ({"consistency": 0.002, "yield_stress": 0.5}, "only an estimate"),
    ],
)
def test_uncertain_friction_warns(food, message):
    with pytest.warns(RangeWarning, match=message):
        thick_foods.pressure_drop(flow_rate=5e-3, density=1000, **PIPE, **food)


def test_bad_input_is_named():
    line = {"flow_rate": Q("1 L/s"), "density": 1000, **PIPE}
    with pytest.raises(InputError, match="consistency must be a plain number"):
        thick_foods.pressure_drop(consistency=Q("2 Pa s"), **line)
    with pytest.raises(InputError, match="flow_index must be below 2"):
        thick_foods.pressure_drop(consistency=2, flow_index=2.5, **line)
    with pytest.raises(InputError, match="half the diameter"):
        thick_foods.local_velocity(0.05, pressure_drop=1, consistency=1, **PIPE)
