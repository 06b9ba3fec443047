"""flowlib.friction against the fluids library, measurements and limiting cases."""

import fluids
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from flowlib import InputError, Q, RangeWarning, friction

pytestmark = pytest.mark.filterwarnings("error")
RE, ROUGHNESS = (
    each.ravel() for each in np.meshgrid(np.geomspace(4000, 1e8, 25), [0, *np.geomspace(1e-7, 0.05, 15)])
)
WATER = {"diameter": 0.05, "length": 100, "density": 1000, "viscosity": 1e-3}


def fanning_from(darcy, *arrays):
    return np.array([darcy(*map(float, point)) for point in zip(*arrays, strict=True)]) / 4


@pytest.mark.parametrize("solver", [fluids.Colebrook, fluids.Clamond])
def test_colebrook_agrees_with_fluids(solver):
    expected = fanning_from(solver, RE, ROUGHNESS)
    assert friction.colebrook(RE, ROUGHNESS) == approx(expected, rel=1e-9, abs=0)
    assert friction.fanning(RE, ROUGHNESS) == approx(expected, rel=1e-9, abs=0)
    assert friction.darcy(RE, ROUGHNESS) == approx(4 * expected, rel=1e-9, abs=0)


@settings(max_examples=100, deadline=None)
@given(st.floats(4000, 1e8), st.floats(0, 0.05))
def test_colebrook_agrees_with_fluids_for_single_values(reynolds, roughness):
    assert friction.darcy(reynolds, roughness) == approx(fluids.Clamond(reynolds, roughness), rel=1e-9, abs=0)


def test_explicit_formulas_agree_with_fluids():
    assert friction.haaland(RE, ROUGHNESS) == approx(fanning_from(fluids.Haaland, RE, ROUGHNESS))
    assert friction.blasius(3e4) == approx(fluids.Blasius(3e4) / 4)


def test_haaland_stays_within_two_per_cent_of_colebrook():
    assert friction.haaland(RE, ROUGHNESS) == approx(friction.colebrook(RE, ROUGHNESS), rel=0.02)


def test_prandtl_solves_its_own_equation():
    reynolds = np.geomspace(2300, 4e6, 20)
    root = np.sqrt(friction.prandtl(reynolds))
    assert 1 / root == approx(4 * np.log10(reynolds * root) - 0.4, rel=1e-10)


@pytest.mark.parametrize("formula", [friction.colebrook, friction.prandtl, friction.barenblatt])
def test_smooth_pipe_formulas_follow_the_measurements(formula):
    reynolds, darcy = np.array(fluids.friction.oregon_smooth_data)
    turbulent = reynolds > 4000
    errors = np.abs(formula(reynolds[turbulent]) / (darcy[turbulent] / 4) - 1)
    assert np.median(errors) < 0.03
    assert errors.max() < 0.07  # one point, near Re = 41 000, lies well below its neighbours


def test_blench_is_as_crude_as_the_lesson_says():
    roughness = np.array([0.001, 0.01])
    assert friction.blench(roughness) / friction.colebrook(1e8, roughness) == approx([1.29, 2.11], abs=0.01)


def test_laminar_flow_ignores_roughness_up_to_2100():
    assert friction.fanning([0.01, 2099], 0.02) == approx([1600, 16 / 2099])


@pytest.mark.parametrize("reynolds", [2100, 3999])
def test_the_transition_range_warns_and_gives_the_turbulent_value(reynolds):
    with pytest.warns(RangeWarning, match="transition") as caught:
        assert friction.darcy(reynolds) == approx(fluids.Clamond(reynolds, 0), rel=1e-9)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        (friction.blasius, [2e5]),
        (friction.prandtl, [1e7]),
        (friction.barenblatt, [1000]),
        (friction.colebrook, [1000]),
        (friction.haaland, [1000]),
        (friction.fanning, [1e9]),
        (friction.fanning, [1e5, 0.1]),
    ],
)
def test_use_outside_the_range_warns(formula, arguments):
    with pytest.warns(RangeWarning):
        assert formula(*arguments) > 0


@pytest.mark.parametrize("flow", [2e-5, 1e-3, 2e-2])
def test_pressure_drop_and_head_agree_with_fluids(flow):
    expected = fluids.one_phase_dP(m=1000 * flow, rho=1000, mu=1e-3, D=0.05, roughness=5e-5, L=100)
    assert friction.pressure_drop(flow_rate=flow, roughness=5e-5, **WATER) == approx(expected, rel=1e-9)
    assert friction.head_loss(flow_rate=flow, roughness=5e-5, **WATER) == approx(expected / 9810, rel=1e-9)


def test_laminar_pressure_drop_is_hagen_poiseuille():
    expected = friction.hagen_poiseuille(flow_rate=2e-5, diameter=0.05, length=100, viscosity=1e-3)
    assert friction.pressure_drop(flow_rate=2e-5, **WATER) == approx(expected)


def test_more_flow_always_loses_more_starting_from_nothing():
    with pytest.warns(RangeWarning, match="transition"):
        drops = friction.pressure_drop(flow_rate=np.linspace(0, 1e-3, 500), **WATER)
    assert drops[0] == 0
    assert (np.diff(drops) > 0).all()


def test_quantities_in_give_a_quantity_out():
    drop = friction.pressure_drop(flow_rate=Q("60 L/min"), roughness=friction.roughness("Cast Iron"), **WATER)
    assert drop.m_as("Pa") == approx(friction.pressure_drop(flow_rate=1e-3, roughness=3e-4, **WATER))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"diameter": -0.05}, "diameter must be positive"),
        ({"viscosity": "1 m2/s"}, "viscosity must be a dynamic viscosity"),
        ({"length": np.nan}, "length must be a finite number"),
        ({"roughness": 0.05}, "same unit"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        friction.pressure_drop(flow_rate=1e-3, **WATER | change)


def test_the_roughness_table():
    assert friction.roughness("asphalted cast iron").m_as("m") == approx(
        fluids.material_roughness("Asphalted cast iron"), rel=0.02
    )
    with pytest.warns(RangeWarning, match="0.3 to 3 mm"):
        assert friction.roughness("concrete") == Q("3 mm")
    with pytest.raises(InputError, match="Did you mean 'galvanised iron'"):
        friction.roughness("galvanized iron pipe")
