"""The design project: its simulation, its search, its marks and both ways of grading it."""

import itertools
import re
import shutil
from functools import cache
from types import SimpleNamespace

import fluids
import numpy as np
import pytest
from nbgrader.converters import Autograde, GenerateAssignment
from pytest import approx
from scipy.optimize import brentq

from flowlib import Q, pumps
from flowlib.exercises import WrongAnswer
from flowlib.pipeline import Channels, Equipment, Fitting, Line, Liquid, Pipe, Tank
from flowlib.teaching._course import Course
from flowlib.teaching._grading import batch
from flowlib.teaching._results import read_results
from flowlib.teaching._sandbox.launch import Launcher
from flowlib.teaching._sandbox.limits import Limits
from grading import samples
from support import ROOT
from support.course import cells, run

NAME = "project_pasteuriser"
SOURCE, RELEASE = (ROOT / folder / NAME / f"{NAME}.ipynb" for folder in ("source", "release"))
SMALL_DAIRY = SimpleNamespace(
    throughput=6 / 3600, hours=3000 * 3600, tank_level=1, silo_level=4, suction_length=8, delivery_length=30
)


@cache
def solved(student=""):
    """The notebook's variables, which include the hidden simulation and search."""
    return run(SOURCE, student)[0]


def cell(name):
    return next(each for each in cells(SOURCE) if each.id == name)


def values(given):
    """Every value that a student can be given, in SI."""
    spec = solved().dairy._givens[given]
    return [spec._nth(index).si for index in range(spec._count)]


def some_jobs(count):
    generator = np.random.default_rng(5)
    throughputs = itertools.cycle(values("throughput"))
    for _ in range(count):
        drawn = {name: float(generator.choice(values(name))) for name in solved().GIVENS}
        yield SimpleNamespace(**drawn | {"throughput": next(throughputs)})


def missed(job, design):
    marker = solved()
    verdicts = marker.judge(job, design, marker.simulate(job, design))
    return {name: words for name, (met, words) in verdicts.items() if not met}


def cost_score(job, design):
    marker = solved()
    result = marker.simulate(job, design)
    return marker.cost_score(job, result, marker.judge(job, design, result))


def changed(**changes):
    """The reference design for the default numbers, with some entries changed."""
    return solved().DESIGN.read(solved().design | changes)


def example():
    """The design that the statement shows, as a student would paste it."""
    variables = {"Q": Q}
    exec(re.search(r"```python\n(design = .*?)```", cell("model").source, re.DOTALL)[1], variables)
    return variables["design"]


def test_every_variant_can_be_solved():
    """The running hours change the cost alone, so this covers every job that can be drawn."""
    names = [name for name in solved().GIVENS if name != "hours"]
    for drawn in itertools.product(*map(values, names)):
        job = SimpleNamespace(hours=1, **dict(zip(names, drawn, strict=True)))
        design = next(solved().working_designs(job))
        assert missed(job, design) == {}, job
        assert 2 <= design.valve_k <= 500 and 0.6 <= design.speed <= 1 and design.holding_length <= 150


@pytest.mark.parametrize("student", ["", *(f"student{index}" for index in range(6))])
def test_the_reference_design_earns_every_mark(student):
    """It is worked out with flowlib.pipeline, which the marker does not use."""
    seen = solved(student)
    assert missed(seen.JOB, seen.CHOSEN) == {}
    assert cost_score(seen.JOB, seen.CHOSEN).points == 10


def test_the_largest_of_everything_does_not_earn_full_marks():
    tubes = dict.fromkeys(("suction_tube", "holding_tube", "delivery_tube"), "4 in")
    for job, valve_k in itertools.product(some_jobs(13), (2, 500)):
        largest = changed(
            **tubes,
            plate="open",
            channels=40,
            passes=20,
            pump="P6",
            speed=1,
            holding_length="150 m",
            valve_k=valve_k,
        )
        assert {"flow", "cleaning"} <= missed(job, largest).keys()
        assert cost_score(job, largest).points == 0


def test_no_one_choice_is_best_for_everyone_and_working_is_not_enough():
    marker, best = solved(), []
    for job in some_jobs(26):
        ranked = sorted(
            marker.working_designs(job),
            key=lambda design, job=job: sum(marker.yearly_costs(job, design, job.throughput).values()),
        )
        best.append(ranked[0])
        assert cost_score(job, ranked[len(ranked) // 2]).points <= 6
    for entry in ("suction_tube", "holding_tube", "delivery_tube", "plate", "pump"):
        assert len({getattr(design, entry) for design in best}) >= 3, entry
    assert {design.speed < 1 for design in best} == {True, False}


def test_retuning_the_best_design_cannot_beat_the_search_by_much():
    marker, job = solved(), solved().JOB

    def cost(design):
        return sum(marker.simulate(job, design).costs.values())

    best = min(marker.working_designs(job), key=cost)

    def to_the_limits(speed):
        """At this speed, the valve that passes just the throughput, and the holding tube just long enough."""
        design = SimpleNamespace(**vars(best) | {"speed": speed})
        design.holding_length *= 15 / marker.state(job, design, job.throughput).holding
        spare = (
            marker.pump_head(best.pump, speed, job.throughput)
            - marker.state(job, design, job.throughput).head
        )
        design.valve_k += spare * 2 * 9.81 / marker.tube_velocity(best.delivery_tube, job.throughput) ** 2
        return design

    tuned = [design for design in map(to_the_limits, np.linspace(0.6, 1, 401)) if design.valve_k >= 2]
    assert 0.98 < min(cost(design) for design in tuned if not missed(job, design)) / cost(best) < 1


def pipeline_model(job, design):
    """The line as the statement tells a student to build it."""
    marker = solved()
    cold, hot = (
        Liquid(density=1020, viscosity=3e-3),
        Liquid(density=1020, viscosity=8e-4, vapour_pressure=25e3),
    )
    plate, model = marker.PLATES[design.plate], marker.PUMPS[design.pump]
    pack = dict(
        count=design.channels, passes=design.passes, gap=plate.gap, width=plate.width, length=plate.length
    )
    pump = pumps.Centrifugal(
        flow_rates=[0 * model.run_out, model.run_out],
        heads=[model.shut_off, 0 * model.shut_off],
        npsh_required=[model.npsh_low, model.npsh_high],
        efficiency=model.efficiency,
    )
    return Line(
        cold,
        Tank(job.tank_level),
        Pipe(length=job.suction_length, diameter=marker.TUBES[design.suction_tube].bore),
        Fitting("standard elbow", count=3),
        hot,
        Channels("raw side", k=plate.k, **pack),
        pump.at_speed(design.speed),
        Equipment("heater", pressure_drop="50 kPa", at_flow=job.throughput),
        Pipe(length=design.holding_length, diameter=marker.TUBES[design.holding_tube].bore, name="holding"),
        Channels("pasteurised side", k=plate.k, **pack),
        cold,
        Pipe(length=job.delivery_length, diameter=marker.TUBES[design.delivery_tube].bore),
        Fitting("standard elbow", count=6),
        Fitting("valve", k=design.valve_k),
        Tank(job.silo_level),
    ).solve_flow()


def test_the_simulation_agrees_with_the_pipeline_model():
    laminar_plates = changed(channels=40, suction_tube="2 in", delivery_tube="3 in", speed=0.9)
    cases = [(SMALL_DAIRY, solved().DESIGN.read(example())), (solved().JOB, laminar_plates)]
    cases += [(job, list(solved().working_designs(job))[-1]) for job in some_jobs(6)]
    for job, design in cases:
        ours, theirs = solved().simulate(job, design), pipeline_model(job, design)
        difference = theirs["pasteurised side"].outlet.pressure - theirs["raw side"].inlet.pressure
        assert ours.flow == approx(theirs.flow_rate.m_as("m3/s"), rel=1e-5)
        assert ours.available - ours.required == approx(theirs.pump.npsh_margin.m_as("m"), abs=1e-4)
        assert ours.difference == approx(difference.m_as("Pa"), rel=1e-5)
        energy = theirs.pump.shaft_power * Q(job.hours, "s")
        assert ours.costs["electricity"] == approx(0.25 * energy.m_as("kWh"), rel=1e-5)


def test_the_statements_check_figures_by_fluids_and_by_the_simulation():
    area, slots = np.pi * 0.0348**2 / 4, 4 * 0.004 * 0.2

    def lost(velocity, bore, length, viscosity, k):
        darcy = fluids.friction_factor(Re=1020 * velocity * bore / viscosity, eD=0)
        return fluids.head_from_K(fluids.K_from_f(darcy, length, bore) + k, velocity, g=9.81)

    def heads(flow):
        return (
            lost(flow / area, 0.0348, 8, 3e-3, 0.5 + 3 * 0.74),
            8 * lost(flow / slots, 0.008, 0.8, 8e-4, 50),
            50e3 / (1020 * 9.81) * (600 * flow) ** 2 + lost(flow / area, 0.0348, 30, 8e-4, 0),
            lost(flow / area, 0.0348, 30, 3e-3, 6 * 0.74 + 20 + 1),
        )

    def head(flow):
        return 36 * (0.9**2 - (3600 * flow / 32) ** 2)

    flow = brentq(lambda flow: head(flow) - (4 - 1) - np.dot(heads(flow), [1, 2, 1, 1]), 1e-3, 3e-3)
    suction, side, _, delivery = heads(flow)
    margin = (
        (101325 - 25e3) / (1020 * 9.81) + 1 - suction - side - 0.81 * (1.2 + 3.8 * 3600 * flow / (0.9 * 32))
    )
    holding, difference = 30 * area / flow * 49 / 60, 1020 * 9.81 * (4 + delivery - 1 + suction)
    cost = 68 * 9 + 10.24 * 25 + 440 + 250 + 0.25 * 3 * 1020 * 9.81 * flow * head(flow) / 0.52

    design = solved().DESIGN.read(example())
    ours = solved().simulate(SMALL_DAIRY, design)
    found = ours.flow, ours.holding, ours.available - ours.required, ours.difference, sum(ours.costs.values())
    assert found == approx((flow, holding, margin, difference, cost), rel=1e-4)
    row = f"| {3600 * flow:.2f} m³/h | {holding:.1f} s | {margin:.2f} m | {difference / 1e3:.0f} kPa | €{cost:.0f} |"
    assert row in cell("model").source
    assert missed(SMALL_DAIRY, design).keys() == {"flow", "area", "holding", "suction"}


@pytest.mark.parametrize(
    ("changes", "requirement", "words"),
    [
        ({"valve_k": 40}, "flow", r"[\d.]+ m³/h short of 12 m³/h"),
        ({"pump": "P4", "speed": 0.9}, "flow", r"[\d.]+ m³/h over the limit of 12.6 m³/h"),
        ({"suction_tube": "3 in"}, "cleaning", r"suction tube is 1.198 m/s, which is 0.302 m/s short"),
        ({"channels": 12}, "cleaning", r"between the plates is [\d.]+ m/s, which is [\d.]+ m/s short"),
        ({"passes": 7}, "area", r"22.4 m², which is 1.6 m² short"),
        ({"holding_length": "18 m"}, "holding", r"12.\d+ s, which is 2.\d+ s short"),
        ({"suction_tube": "1.5 in"}, "suction", r"[\d.]+ m short of 1 m"),
        ({"delivery_tube": "2.5 in"}, "leaks", r"[\d.]+ kPa short of 100 kPa"),
        ({"speed": 0.6}, "holding", r"runs at \d\d\.\d % of the throughput"),
        ({"pump": "P6", "speed": 1}, "leaks", r"runs at 1\d\d\.\d % of the throughput"),
    ],
)
def test_a_failure_is_named_and_measured_and_earns_no_cost_marks(changes, requirement, words):
    assert re.search(words, missed(solved().JOB, changed(**changes))[requirement])
    score = cost_score(solved().JOB, changed(**changes))
    assert score.points == 0 and requirement in score.message


def test_cost_marks_fall_by_one_for_each_two_per_cent():
    marker = solved()
    best = min(
        sum(marker.yearly_costs(marker.JOB, design, 1.01 * marker.JOB.throughput).values())
        for design in marker.working_designs(marker.JOB)
    )
    for ratio, marks in {0.99: 10, 1.029: 10, 1.031: 9, 1.051: 8, 1.209: 1, 1.211: 0, 2: 0}.items():
        costs = {
            item: cost * ratio * best / sum(marker.RUN.costs.values())
            for item, cost in marker.RUN.costs.items()
        }
        assert marker.cost_score(marker.JOB, SimpleNamespace(costs=costs), marker.VERDICTS).points == marks


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pump": ...}, "Still to choose: pump"),
        ({"pumps": "P1"}, "no entry called 'pumps'"),
        ({"pump": "P9"}, "The choices are: P1"),
        ({"suction_tube": Q("2 inch")}, "name in quotation marks"),
        ({"channels": 7.5}, "whole number"),
        ({"speed": 90}, "from 0.6 to 1"),
        ({"valve_k": float("nan")}, "not a finite number"),
        ({"valve_k": ""}, "It is empty"),
        ({"holding_length": 25}, "unit is missing"),
        ({"holding_length": "-25 m"}, "from 1 to 150 m"),
    ],
)
def test_a_design_of_the_wrong_form_is_told_why(changes, words):
    with pytest.raises(WrongAnswer, match=words):
        changed(**changes)


def test_a_design_may_be_typed_in_other_ways():
    read = changed(
        plate="Compact",
        suction_tube="2.5in",
        channels=np.int64(10),
        speed="90 %",
        holding_length=Q(100, "ft"),
    )
    assert (read.plate, read.suction_tube, read.channels) == ("compact", "2.5 in", 10)
    assert (read.speed, read.holding_length) == approx((0.9, 30.48))


def test_the_stated_marks_are_the_points_of_the_cells():
    points = {
        each.id: each.metadata.nbgrader.points for each in cells(SOURCE)[2:] if each.metadata.nbgrader.grade
    }
    assert f"worth {sum(points.values()):g} marks" in cell("title").source
    assert points.pop("dairy-written") == cell("dairy-written").source.count("- 1 mark:")
    assert points == {f"dairy-{name}": part.marks for name, part in solved().dairy._parts.items()}


def test_the_release_runs_untouched_and_holds_no_simulation():
    seen, shown = run(RELEASE)
    assert seen.design is ...
    assert sum("Not answered yet" in each["text/plain"] for each in shown) == 7
    assert not any(hasattr(seen, name) for name in ("simulate", "working_designs", "open_line"))


def autograde(root):
    course = Course.open(root)
    course.coursedir.assignment_id = NAME
    for step in (GenerateAssignment, Autograde):
        step(coursedir=course.coursedir, config=course.config, force=True).start()


def test_both_routes_give_the_same_deserved_marks_and_words(tmp_path):
    fast, slow = (samples.make_course(tmp_path / route, NAME) for route in ("fast", "slow"))
    deserved = {
        name: samples.attempt(fast, NAME, name, [name]).hand_in(fast, name) for name in ("right", "blank")
    }

    short = samples.attempt(fast, NAME, "short")
    short.cell("dairy-answer")["source"] += '\ndesign["holding_length"] *= 0.95\nQ = 0.003'
    deserved["short"] = short.hand_in(fast, "short") | {"dairy-holding": 0, "dairy-cost": 0}

    marker, dear = solved("dear"), samples.attempt(fast, NAME, "dear")
    design = next(
        each for each in marker.working_designs(marker.JOB) if 0 < cost_score(marker.JOB, each).points < 10
    )
    typed = vars(design) | {"holding_length": f"{design.holding_length} m"}
    dear.cell("dairy-answer")["source"] = f"design = {typed}"
    deserved["dear"] = dear.hand_in(fast, "dear") | {"dairy-cost": cost_score(marker.JOB, design).points}

    shutil.copytree(fast / "submitted", slow / "submitted")
    with Launcher(Limits()) as launcher:
        list(batch.grade(Course.open(fast), NAME, launcher, jobs=1))
    autograde(slow)
    words = []
    for root in (fast, slow):
        assert samples.gradebook_marks(root, NAME) == deserved
        results = read_results(Course.open(root), NAME)
        words.append({(each.student, part.cell): part.message for each in results for part in each.parts})
    assert words[0] == words[1]
    assert "s short of 15 s" in (fast / "feedback/short" / NAME / f"{NAME}.html").read_text(encoding="utf-8")
