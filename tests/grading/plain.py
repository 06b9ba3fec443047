"""A lecturer's own notebook: plain nbgrader and plain `assert`, with nothing of the checker but one Score."""

import json
from pathlib import Path

from grading.samples import code

NAME = "own_quiz"
SECRETS = ["314159", "271828", "hidden_helper", "SCHEME-WORDS", "MODEL-WORDS"]


def cell(name, source, kind="code", *, solution=False, points=None, task=False):
    made = code(source.strip("\n")) if kind == "code" else {"cell_type": kind, "source": source.strip("\n")}
    grade = points is not None and not task
    marks = {"grade": grade, "solution": solution, "locked": not solution, "task": task, "grade_id": name}
    marks |= {"schema_version": 3} | ({} if points is None else {"points": points})
    return made | {"id": name, "metadata": {"nbgrader": marks}}


def answer(name, source):
    return cell(name, f"### BEGIN SOLUTION\n{source.strip()}\n### END SOLUTION", solution=True)


def check(name, visible, hidden, points=1):
    return cell(
        name, f"{visible}\n### BEGIN HIDDEN TESTS\n{hidden.strip()}\n### END HIDDEN TESTS", points=points
    )


_FUNCTIONS = """
def area(diameter):
    if diameter < 0:
        raise ValueError("negative")
    return math.pi * diameter**2 / 4

def flow(speed, diameter=0.1):
    return speed * area(diameter)
"""
_TAKEN_AWAY = """
kept = area
del area
try:
    flow(1)
except NameError:
    pass
else:
    raise AssertionError("flow does not use area")
finally:
    area = kept
assert math.isclose(flow(2, diameter=1), math.pi / 2)
"""
_REFUSES = """
def hidden_helper(function):
    try:
        function(-314159)
    except ValueError:
        return True
assert hidden_helper(area)
np.testing.assert_allclose(area(np.float64(2)) * 271828, math.pi * 271828)
"""
_OBJECTS = """
head = 25.0
readings.append(head)

class Tank:
    def __init__(self, level):
        self.level = level

    def drain(self, levels, rule):
        levels.append(rule(self.level))
"""
_DRAINS = """
Tank(4).drain(levels, lambda level: level / 2)
assert levels == [1, 2]
assert isinstance(Tank(4), Tank) and not isinstance(levels, Tank)
"""
_WRITTEN = """### BEGIN SOLUTION
MODEL-WORDS
### END SOLUTION
=== BEGIN MARK SCHEME ===
SCHEME-WORDS
=== END MARK SCHEME ==="""

CELLS = [
    cell("title", "# A quiz of my own\n\nUse $h = P/(\\rho g)$ and the data in `depths.csv`.", "markdown"),
    cell("setup", "import numpy as np\n\nG = 9.81\nreadings = []"),
    code("import math") | {"id": "tools"},
    answer("first", 'head = float(np.loadtxt("depths.csv").sum())'),
    check(
        "head", "assert head > 0", 'print(314159)\nassert abs(head - 12.5) < 0.01, "Add up every depth."', 2
    ),
    check("warns", "import warnings", 'warnings.warn("harmless")\nassert head == 12.5\n0.25'),
    answer("second", _FUNCTIONS),
    check("reuse", "assert callable(flow)", _TAKEN_AWAY),
    check("refuses", "assert callable(area)", _REFUSES),
    answer("third", _OBJECTS),
    check("later", "assert head != 12.5", "assert readings == [25.0] and head == 25"),
    check("tank", "levels = [1]", _DRAINS),
    answer("fourth", "cost = 100"),
    check("cost", "from flowlib.exercises import Score", 'Score(4 * 100 / cost, "Cheaper is better.")', 4),
    cell("why", _WRITTEN, "markdown", solution=True, points=3),
]


def write_quiz(course, cells=CELLS):
    folder = Path(course, "source", NAME)
    folder.mkdir(parents=True, exist_ok=True)
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": kernel, "cells": cells}
    (folder / f"{NAME}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    (folder / "depths.csv").write_text("10\n2.5\n", encoding="utf-8")
