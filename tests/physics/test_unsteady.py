"""Each closed form against a numerical solution of its differential equation."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import newton
from scipy.special import iv

from flowlib import InputError, RangeWarning, unsteady

TIGHT = {"rtol": 1e-9, "atol": 1e-11}
SURFACES = {
    "cylinder": lambda z: np.pi,
    "cone": lambda z: np.pi * (z / 1.8) ** 2,
    "sphere": lambda z: np.pi * (1 - (z - 1) ** 2),
}
TANK = {"diameter": 2, "level": 1.8, "outlet_diameter": 0.05}
OIL = {"start": 0.1, "length": 1.2, "density": 900, "viscosity": 0.09}
FREQUENCY = np.sqrt(1.5 * 9.81 / 1.2)
CRITICAL = 2 * np.sqrt(3e-4 / FREQUENCY)


@pytest.mark.parametrize("shape", SURFACES)
@pytest.mark.parametrize(("loss", "extra"), [(0, 0), (7, 1.5)])
def test_draining_agrees_with_the_solver(shape, loss, extra):
    def fall(t, z):
        return -np.pi * 0.025**2 * np.sqrt(2 * 9.81 * (z + extra) / (1 + loss)) / SURFACES[shape](z)

    levels = np.array([1.5, 0.9, 0.2])
    times = unsteady.drain_time(shape=shape, final_level=levels, loss=loss, extra_head=extra, **TANK)
    assert solve_ivp(fall, (0, times[-1]), [1.8], t_eval=times, **TIGHT).y[0] == approx(levels, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"shape": "cube"}, "shape must be"),
        ({"shape": "sphere", "level": 2.5}, "diameter of a sphere"),
        ({"final_level": 1.9}, "final_level"),
        ({"outlet_diameter": 5}, "outlet_diameter"),
    ],
)
def test_an_impossible_tank_is_explained(change, cause):
    with pytest.raises(InputError, match=cause):
        unsteady.drain_time(**TANK | change)


def test_a_wide_outlet_warns():
    with pytest.warns(RangeWarning, match="not steady"):
        unsteady.drain_time(**TANK | {"outlet_diameter": 1})


@pytest.mark.parametrize("loss", [0, 12])
def test_start_up_agrees_with_the_solver(loss):
    times = np.linspace(0, 20, 30)
    solved = solve_ivp(
        lambda t, v: (9.81 * 3 - (1 + loss) * v**2 / 2) / 25, (0, 20), [0], t_eval=times, **TIGHT
    )
    assert unsteady.startup_velocity(time=times, head=3, length=25, loss=loss) == approx(solved.y[0])


@pytest.mark.parametrize("diameter", [0.006, CRITICAL, CRITICAL * (1 + 1e-12), 0.04])
def test_the_swing_agrees_with_the_solver_whatever_the_damping(diameter):
    def rates(t, state):
        return state[1], -6e-4 / (diameter / 2) ** 2 * state[1] - FREQUENCY**2 * state[0]

    times = np.linspace(0, 5, 30)
    solved = solve_ivp(rates, (0, 5), [0.1, 0], t_eval=times, **TIGHT)
    assert unsteady.manometer_swing(time=times, diameter=diameter, **OIL) == approx(solved.y[0], abs=1e-8)


def test_a_capillary_creeps_home_without_overflow():
    assert 0 < unsteady.manometer_swing(time=1e4, diameter=0.0005, **OIL) < 1e-3


def test_the_parabola_is_fair_up_to_the_warning():
    """The exact profile of a decaying swing is a Bessel function. Compare the two rates of decay."""
    radius = np.sqrt(19.9e-4 / FREQUENCY)

    def exact(s):
        x = radius * np.sqrt(s / 1e-4)
        return s**2 + 2 * 9.81 / 1.2 * iv(2, x) / iv(0, x)

    damping = 3e-4 / radius**2
    root = newton(exact, complex(-damping, FREQUENCY))
    period = 2 * np.pi / np.sqrt(FREQUENCY**2 - damping**2)
    left = unsteady.manometer_swing(time=period, diameter=2 * radius, **OIL) / 0.1
    assert (np.log(left) / period, 2 * np.pi / period) == approx((root.real, root.imag), rel=0.25)
    with pytest.warns(RangeWarning, match="parabolic"):
        unsteady.manometer_swing(time=1, diameter=2.1 * radius, **OIL)
