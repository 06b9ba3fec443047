"""Every picture draws, and every explorer answers to each of its controls."""

import importlib
import itertools
import math
import pkgutil
import re

import pytest

import flowlib.figures
from flowlib.figures import Explorer, Slider

pytestmark = pytest.mark.filterwarnings("error")
MODULES = [
    importlib.import_module(f"flowlib.figures.{module.name}")
    for module in pkgutil.iter_modules(flowlib.figures.__path__)
    if not module.name.startswith("_")
]
FIGURES = {
    f"{module.__name__[16:]}.{name}": getattr(module, name) for module in MODULES for name in module.__all__
}


def pixels(explorer, settings):
    readout = explorer._render(settings)
    assert readout and not re.search(r"\b(nan|inf)\b|\$", readout), (settings, readout)
    return bytes(explorer._figure.canvas.buffer_rgba())


@pytest.mark.parametrize("name", FIGURES)
def test_it_draws_at_both_ends_of_each_control(name):
    made = FIGURES[name]()
    assert len(made._alt) >= 30
    if not isinstance(made, Explorer):
        assert made.png().startswith(b"\x89PNG")
        return
    start = pixels(made, {})
    ends = {control: each._ends() for control, each in made._controls.items()}
    for control, values in ends.items():
        assert len({pixels(made, {control: value}) for value in values}) > 1, f"{control} changes nothing"
    corners = list(itertools.product(*((values[0], values[-1]) for values in ends.values())))
    for corner in [*corners[:: 1 if len(corners) <= 8 else len(corners) // 8 + 1], corners[-1]]:
        pixels(made, dict(zip(ends, corner, strict=True)))
    assert pixels(made, {}) == start, "something was left behind"
    for control, each in made._controls.items():
        if isinstance(each, Slider):
            widget = each._widget()
            steps = ((math.log10(each.start) if each.log else each.start) - widget.min) / widget.step
            assert steps == pytest.approx(round(steps)), f"a browser would move the start of {control}"
