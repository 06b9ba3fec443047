"""The pipeline model against fluids, numerical integration and closed forms."""

import math
from dataclasses import replace

import fluids
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve

from flowlib import Q, RangeWarning, fittings, slit, thick_foods
from flowlib.figures import grade_lines
from flowlib.pipeline import (
    BoreChange,
    Channels,
    Equipment,
    Fitting,
    Line,
    Liquid,
    Parallel,
    Pipe,
    Pump,
    Tank,
    next_size,
    sizes,
)
from flowlib.pumps import Centrifugal, Displacement
from support.course import assert_reference

pytestmark = pytest.mark.filterwarnings("error")
WATER = Liquid(density=1000, viscosity=1e-3, vapour_pressure=2300)
SYRUP = Liquid(density=1300, viscosity=2.0)
PIPE = Pipe(length=20, diameter=0.05)
PUMP = Centrifugal(flow_rates=[0, 0.01], heads=[30, 10], efficiency=0.6, npsh_required=2)
LAWS = [(2.0, 1, 0), (8.0, 0.4, 0), (0.5, 1.4, 0), (0.6, 1, 25), (5.0, 0.45, 30)]


def oracle(flow, length, bore, k=0.0, roughness=0.0, density=1000, viscosity=1e-3):
    velocity = flow / (math.pi * bore**2 / 4)
    darcy = fluids.friction_factor(
        fluids.Reynolds(V=velocity, D=bore, rho=density, mu=viscosity), roughness / bore
    )
    return fluids.dP_from_K(fluids.K_from_f(darcy, length, bore) + k, density, velocity)


@pytest.mark.parametrize("viscosity", [3e-4, 5e-3, 0.2])
@pytest.mark.parametrize("roughness", [0, 2e-4])
def test_a_newtonian_pipe_agrees_with_fluids(viscosity, roughness):
    line = Line(Liquid(density=950, viscosity=viscosity), replace(PIPE, roughness=roughness))
    expected = fluids.one_phase_dP(950 * 0.004, 950, viscosity, 0.05, roughness, 20)
    assert line.solve_pressure(0.004).pressure_drop == approx(expected, rel=1e-9)


def test_a_whole_newtonian_line_agrees_with_fluids_item_by_item():
    narrow = Pipe(length=15, diameter=0.025, rise=6, roughness=5e-5, name="riser")
    line = Line(WATER, Tank(2), PIPE, Fitting("standard elbow", count=3), narrow, PIPE, Tank(1))
    solved = line.solve_pressure(0.002, outlet_pressure=2e4)
    expected = [
        ("tank", 0),
        ("sharp entrance", oracle(0.002, 0, 0.05, 0.5)),
        ("pipe", oracle(0.002, 20, 0.05)),
        ("standard elbow", oracle(0.002, 0, 0.05, 3 * 0.74)),
        ("contraction", oracle(0.002, 0, 0.025, 0.22)),
        ("riser", oracle(0.002, 15, 0.025, roughness=5e-5)),
        ("enlargement", oracle(0.002, 0, 0.025, fluids.diffuser_sharp(0.025, 0.05))),
        ("pipe", oracle(0.002, 20, 0.05)),
        ("exit", oracle(0.002, 0, 0.05, fluids.exit_normal())),
        ("tank", 0),
    ]
    assert [(step.name, step.loss) for step in solved.steps] == [
        (name, approx(loss)) for name, loss in expected
    ]
    assert solved.inlet_pressure == approx(2e4 + sum(loss for _, loss in expected) + 9810 * (6 + 1 - 2))


def test_a_reducer_with_no_loss_obeys_bernoulli():
    wide, narrow = (Pipe(length=1e-9, diameter=bore) for bore in (0.075, 0.05))
    solved = Line(WATER, wide, BoreChange(k=0), narrow).solve_pressure(0.4 / 60, inlet_pressure=70e3)
    assert_reference("reducer", "downstream pressure", Q(solved.outlet_pressure, "Pa"))


def test_the_olive_oil_line():
    oil = Liquid(density="910 kg/m3", viscosity="84 mPa s")
    solved = Line(oil, Pipe(length="170 m", diameter="5 cm")).solve_pressure("0.1 m3/min")
    assert_reference("olive-oil-line", "pressure drop", solved.pressure_drop)


@pytest.mark.parametrize("ends", [(), (Tank(),)])
def test_a_named_entrance_and_exit_are_counted_once(ends):
    line = Line(WATER, ends, Fitting("rounded entrance"), PIPE, Fitting("exit"), ends)
    assert line.solve_pressure(0.003).pressure_drop == approx(oracle(0.003, 20, 0.05, 1.05))


def test_a_fitting_after_a_pump_has_the_bore_of_the_delivery_pipe():
    line = Line(WATER, Tank(1), PIPE, PUMP, Fitting("valve", k=4), Pipe(length=30, diameter=0.03))
    solved = line.solve_flow()
    assert solved["valve"].loss == approx(oracle(solved.flow_rate, 0, 0.03, 4))
    assert "contraction" not in [step.name for step in solved.steps]


def test_a_tabulated_fitting_follows_the_two_k_method_in_creeping_flow():
    step = Line(SYRUP, PIPE, Fitting("standard elbow")).solve_pressure(1e-4)["standard elbow"]
    k = fittings.loss_coefficient("standard elbow", step.reynolds)
    assert step.loss == approx(k * 1300 * step.velocity**2 / 2, rel=1e-3)


def shear_rate(stress, K, n, tau_0):
    return (max(stress - tau_0, 0) / K) ** (1 / n)


@pytest.mark.parametrize(("K", "n", "tau_0"), LAWS)
def test_thick_flow_in_a_pipe_is_the_integral_of_its_stress_profile(K, n, tau_0):
    food = Liquid(density=1100, consistency=K, flow_index=n, yield_stress=tau_0)
    gradient = 2e5 / (2 * 20)
    flow = quad(lambda r: math.pi * r**2 * shear_rate(gradient * r, K, n, tau_0), tau_0 / gradient, 0.025)[0]
    assert Line(food, PIPE).solve_flow(inlet_pressure=2e5).flow_rate == approx(flow, rel=1e-6)


@pytest.mark.parametrize(("K", "n", "tau_0"), LAWS)
@pytest.mark.parametrize("drop", [7e4, 6e5])
def test_thick_flow_between_plates_is_the_integral_of_its_stress_profile(K, n, tau_0, drop):
    food = Liquid(density=100, consistency=K, flow_index=n, yield_stress=tau_0)
    pack = Channels(count=5, gap=0.004, width=0.3, length=1.5, passes=2)
    gradient = drop / 3
    each = 2 * 0.3 * quad(lambda y: y * shear_rate(gradient * y, K, n, tau_0), tau_0 / gradient, 0.002)[0]
    assert Line(food, pack).solve_pressure(5 * each).pressure_drop == approx(drop, rel=1e-5)


@pytest.mark.parametrize("velocity", [0.05, 1.5])
def test_channels_agree_with_the_slit_of_lesson_08(velocity):
    pack = Channels(count=4, gap=0.003, width=0.2, length=1, passes=3, k=1.5)
    wall = slit.pressure_drop(velocity=velocity, gap=0.003, length=3, density=1000, viscosity=1e-3)
    solved = Line(WATER, pack).solve_pressure(velocity * 4 * 0.003 * 0.2)
    assert solved.pressure_drop == approx(wall + 3 * 1.5 * 500 * velocity**2)


def test_a_turbulent_thin_sauce_agrees_with_dodge_and_metzner():
    food = {"density": 1050, "consistency": 0.05, "flow_index": 0.6}
    expected = thick_foods.pressure_drop(flow_rate=0.006, diameter=0.05, length=20, **food)
    solved = Line(Liquid(**food), PIPE).solve_pressure(0.006)
    assert solved["pipe"].reynolds > 4000
    assert solved.pressure_drop == approx(expected)


def test_turbulent_branches_agree_with_simultaneous_equations():
    shapes = [(30, 0.04, 0), (10, 0.03, 6), (80, 0.05, 2)]
    branches = [[Pipe(length=length, diameter=bore), Fitting(k=k)] for length, bore, k in shapes]

    def equations(litres):
        drops = [oracle(each / 1e3, *shape) for each, shape in zip(litres, shapes, strict=True)]
        return drops[0] - drops[1], drops[1] - drops[2], sum(litres) - 9

    solved = Line(WATER, Parallel(*branches)).solve_pressure(0.009)
    flows = [1e3 * step.flow_rate for step in solved.steps if step.kind == "Pipe"]
    assert flows == approx(fsolve(equations, [3, 3, 3]), rel=1e-6)


def test_nested_laminar_branches_add_like_resistors():
    def pipe(length):
        return Pipe(length=length, diameter=0.05)

    inner = [Parallel(pipe(6), pipe(3)), pipe(2)]  # as much as 4 m
    solved = Line(SYRUP, Parallel(inner, pipe(12), copies=2)).solve_pressure(1e-3)  # 3 m, halved
    assert solved.loss == approx(oracle(1e-3, 1.5, 0.05, density=1300, viscosity=2))
    assert [step.branch for step in solved.steps] == [(), (1,), (1, 1), (1, 2), (1,), (2,)]


def test_a_branch_below_its_yield_stress_stays_still():
    paste = Liquid(density=1100, viscosity=0.5, yield_stress=40)
    with pytest.warns(RangeWarning, match="Nothing flows in branch 2"):
        solved = Line(paste, Parallel(PIPE, Pipe(length=100, diameter=0.02, name="thin"))).solve_pressure(
            1e-3
        )
    assert solved["thin"].flow_rate == 0
    assert solved.loss == approx(Line(paste, PIPE).solve_pressure(1e-3).loss)


def test_the_operating_point_and_npsh_agree_with_fluids():
    suction, delivery = Pipe(length=6, diameter=0.06, rise=3), Pipe(length=70, diameter=0.05, rise=9)
    line = Line(WATER, Tank(1), suction, PUMP, delivery, Tank(2))

    def needed(flow):
        return 13 + (oracle(flow, 6, 0.06, 0.5) + oracle(flow, 70, 0.05, 1)) / 9810

    flow = brentq(lambda flow: 30 - 2e5 * flow**2 - needed(flow), 1e-3, 1e-2)
    npsh = (101325 - 2300 - oracle(flow, 6, 0.06, 0.5)) / 9810 - 2
    duty = line.solve_flow().pump
    assert (duty.flow_rate, duty.head) == approx((flow, needed(flow)))
    assert (duty.npsh_available, duty.npsh_margin) == approx((npsh, npsh - 2))
    assert duty.shaft_power == approx(9810 * flow * duty.head / 0.6)
    assert line.system_head([0.002, flow]) == approx([needed(0.002), needed(flow)])
    unchosen = Line(WATER, Tank(1), suction, Pump(), delivery, Tank(2)).solve_pump(flow).pump
    assert (unchosen.head, unchosen.npsh_available, unchosen.shaft_power) == (
        approx(duty.head),
        approx(npsh),
        None,
    )


@pytest.mark.parametrize(
    ("pumps", "flow"),
    [
        ([PUMP, PUMP], math.sqrt(50 / (4e5 + 4e5))),
        (Parallel(PUMP, copies=2), math.sqrt(20 / (0.5e5 + 4e5))),
        (Parallel(PUMP, PUMP), math.sqrt(20 / (0.5e5 + 4e5))),
    ],
)
def test_pumps_in_series_add_heads_and_in_parallel_add_flows(pumps, flow):
    line = Line(WATER, Tank(), pumps, Equipment(pressure_drop=9810 * 40, at_flow=0.01, rise=10), Tank())
    assert line.solve_flow().flow_rate == approx(flow)
    assert line.system_head(0.005) == approx(20)


def test_a_weak_pump_beside_a_strong_one_delivers_nothing():
    line = Line(WATER, Tank(), Parallel(PUMP, PUMP.at_speed(0.5)), replace(PIPE, rise=15))
    with pytest.warns(RangeWarning, match="non-return valve"):
        strong, weak = line.solve_flow().pumps
    assert weak.flow_rate == 0
    assert strong.flow_rate == approx(
        Line(WATER, Tank(), PUMP, replace(PIPE, rise=15)).solve_flow().flow_rate
    )


def test_a_displacement_pump_loses_only_its_slip():
    lobe = Displacement(swept_flow=1e-3, slip=1e-4, at_pressure=5e5)
    resistance = 128 * 2.0 * 20 / (math.pi * 0.05**4)
    solved = Line(SYRUP, lobe, PIPE).solve_flow()
    assert solved.flow_rate == approx(1e-3 / (1 + resistance * 1e-4 / 5e5))
    assert solved.flow_rate == approx(lobe.flow_rate(solved.loss))


def test_a_new_liquid_takes_over_with_the_same_mass_flow():
    hot = Liquid(density=960, viscosity=3e-4)
    solved = Line(WATER, PIPE, hot, replace(PIPE, name="hot")).solve_pressure(0.003)
    assert solved["hot"].flow_rate == approx(3 / 960)
    assert solved["hot"].loss == approx(oracle(3 / 960, 20, 0.05, density=960, viscosity=3e-4))


def test_a_pressure_inside_the_jump_at_transition_has_a_flow_and_a_warning():
    at_limit = 2100 * math.pi * 0.05 * 1e-6 / 4
    drop = 1.3 * oracle(at_limit * 0.9, 20, 0.05) / 0.9
    with pytest.warns(RangeWarning, match="transition"):
        solved = Line(WATER, PIPE).solve_flow(inlet_pressure=drop)
    assert solved.flow_rate == approx(at_limit, rel=2e-4)
    assert solved.pressure_drop == approx(drop)


def test_a_bore_is_found_beside_pipes_of_fixed_bore():
    def line(bore):
        return Line(WATER, Tank(12), PIPE, Pipe(length=60, diameter=bore, roughness=5e-5), PIPE)

    bore = line(None).solve_diameter(0.003).diameter
    assert line(bore).solve_flow().flow_rate == approx(0.003)
    assert line(next_size(bore).bore).solve_flow().flow_rate > Q(3, "L/s")


def test_sizes_agree_with_fluids_and_with_the_wall_of_sanitary_tube():
    assert sizes("Schedule 10s")["3 in"].m_as("m") == approx(fluids.nearest_pipe(NPS=3, schedule="10S")[1])
    assert next_size(0.041, "schedule 40").bore.m_as("m") == approx(fluids.nearest_pipe(Di=0.041)[1])
    assert sizes()["1.5 in"].m_as("in") == approx(1.5 - 2 * 0.065, rel=1e-3)
    assert next_size(sizes()["2 in"]).name == "2 in"


def test_quantities_come_out_if_any_went_in():
    plain = Line(WATER, Tank(3), PIPE, PUMP).solve_pressure(0.004, inlet_pressure=0)
    typed = Line(WATER, Tank("300 cm"), PIPE, PUMP).solve_pressure(0.004, inlet_pressure=0)
    assert type(plain.loss) is float
    assert typed["pipe"].outlet.pressure.m_as("kPa") == approx(plain["pipe"].outlet.pressure / 1e3)
    assert typed.pump.shaft_power.m_as("W") == approx(plain.pump.shaft_power)
    assert repr(typed) == repr(plain)
    assert Line(WATER, PIPE).system_head(Q([0, 10], "m3/h")).m_as("m") == approx(
        [0, oracle(1 / 360, 20, 0.05) / 9810]
    )


def test_the_table_lists_each_item_and_keeps_names_as_text():
    solved = Line(WATER, Tank(3), replace(PIPE, name="<b>$x_$"), Fitting("gate valve", count=2)).solve_flow()
    assert "20 m of 50 mm" in repr(solved)
    assert f"{solved['gate valve'].loss / 1e3:.2f}" in repr(solved).splitlines()[4]
    assert "&lt;b&gt;" in solved._repr_html_()
    assert grade_lines(solved).png().startswith(b"\x89PNG")


def test_the_grade_lines_are_the_heads_of_the_solution():
    forked = Parallel(PIPE, [Parallel(PIPE, copies=2), Fitting("globe valve")], Pipe(length=5, diameter=0.02))
    solved = Line(WATER, Tank("2 m"), PUMP, forked, replace(PIPE, rise=15), Tank(1)).solve_flow()
    lines = grade_lines(solved)._figure.axes[0].lines
    height, energy, hydraulic = (
        np.concatenate([each.get_ydata() for each in lines[i:-2:3]]) for i in range(3)
    )
    assert (energy[0], energy.max(), energy[-1]) == approx((2, 2 + solved.pump.head.m, 16))
    assert (height[0], height[-1]) == approx((2, 16))
    assert (hydraulic <= energy).all()
    assert list(lines[-2].get_xdata()) == [5, 20]
