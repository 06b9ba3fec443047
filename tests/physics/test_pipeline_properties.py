"""What holds for any line that hypothesis can build."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from flowlib.pipeline import Channels, Equipment, Fitting, Line, Liquid, Parallel, Pipe, Tank

pytestmark = pytest.mark.filterwarnings("ignore::flowlib.RangeWarning")
some = settings(max_examples=40, deadline=None, derandomize=True)
HIGH = 1e6  # Pa at the outlet, so that nothing boils


def powers(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


densities = st.floats(800, 1400)
liquids = st.builds(Liquid, density=densities, viscosity=powers(-3.5, 1)) | st.builds(
    Liquid,
    density=densities,
    consistency=powers(-2, 1.3),
    flow_index=st.floats(0.25, 1.3),
    yield_stress=st.just(0) | st.floats(0.1, 60),
)
flows = powers(-4.5, -2.3)
pipes = st.builds(
    Pipe, length=st.floats(2, 60), diameter=st.floats(0.02, 0.1), roughness=st.sampled_from([0, 5e-5])
)
extras = (
    st.builds(
        Fitting, st.sampled_from(["gate valve", "globe valve", "long radius elbow"]), count=st.integers(1, 4)
    )
    | st.builds(Equipment, pressure_drop=powers(3, 5), at_flow=flows, exponent=st.floats(1, 2))
    | st.builds(
        Channels, count=st.integers(1, 9), gap=st.floats(0.003, 0.01), width=st.just(0.2), length=st.just(1)
    )
)
runs = st.builds(lambda pipe, rest: [pipe, *rest], pipes, st.lists(pipes | extras, max_size=2))
forks = st.builds(
    lambda branches, copies: Parallel(*branches, copies=copies),
    st.lists(runs, min_size=2, max_size=3),
    st.integers(1, 2),
)
slopes = st.builds(Pipe, length=st.floats(10, 30), diameter=st.floats(0.02, 0.1), rise=st.floats(-10, 10))
lines = st.builds(
    lambda liquid, run, fork, slope: Line(liquid, Tank(1), run, fork, slope),
    liquids,
    runs,
    st.lists(forks, max_size=1),
    slopes,
)


@some
@given(liquids, forks, flows)
def test_branches_conserve_mass_and_share_one_loss(liquid, fork, flow):
    whole, *inside = Line(liquid, fork).solve_pressure(flow, outlet_pressure=HIGH).steps
    shares = {step.branch: step.flow_rate for step in inside}
    assert fork.copies * sum(shares.values()) == approx(flow, rel=1e-12)
    for branch, share in shares.items():
        assert share >= 0
        if share > 1e-6 * flow:
            assert sum(step.loss for step in inside if step.branch == branch) == approx(whole.loss, rel=1e-5)


@some
@given(lines, flows)
def test_losses_are_positive_and_the_energy_balance_closes(line, flow):
    solved = line.solve_pressure(flow, outlet_pressure=HIGH)
    assert all(step.loss > 0 for step in solved.steps if step.kind != "Tank" and step.flow_rate > 1e-6 * flow)
    fall = solved.steps[0].inlet.energy_head - solved.steps[-1].outlet.energy_head
    assert fall * line.liquid.density * 9.81 == approx(solved.loss, rel=1e-5)
    assert solved.outlet_pressure == approx(HIGH)


@some
@given(lines, flows)
def test_more_flow_needs_more_head(line, flow):
    at_rest, less, more = line.system_head([0, flow, 1.2 * flow])
    assert at_rest < less < more


@settings(some, max_examples=25)
@given(lines, flows)
def test_solving_for_flow_inverts_solving_for_pressure(line, flow):
    inlet = line.solve_pressure(flow, outlet_pressure=HIGH).inlet_pressure
    assert line.solve_flow(inlet_pressure=inlet, outlet_pressure=HIGH).flow_rate == approx(flow, rel=1e-6)


@some
@given(liquids, st.floats(0.01, 0.15), flows, st.floats(-5, 5))
def test_solving_for_diameter_inverts_solving_for_pressure(liquid, bore, flow, rise):
    def line(diameter):
        return Line(liquid, Tank(), Pipe(length=30, diameter=diameter, rise=rise), Fitting("angle valve"))

    inlet = line(bore).solve_pressure(flow, outlet_pressure=HIGH).inlet_pressure
    found = line(None).solve_diameter(flow, inlet_pressure=inlet, outlet_pressure=HIGH)
    assert found.diameter == approx(bore, rel=1e-6)
