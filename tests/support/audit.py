"""Answer a problem as students would, rightly and wrongly, and check every verdict."""

from collections import Counter
from functools import cache

import numpy as np

from flowlib import Q
from flowlib.exercises import Array, Expression, Function, Number
from flowlib.exercises._formula import from_si, to_si
from flowlib.exercises._judging import Working

VARIANTS = 200
_OTHER_UNITS = [
    "psi",
    "ft",
    "ft2",
    "ft3",
    "lb",
    "day",
    "°F",
    "ft/min",
    "ft3/min",
    "lb/h",
    "lb/ft3",
    "P",
    "hp",
    "lbf",
]


@cache
def _other(unit):
    if unit.startswith("delta_"):
        return Q(1, "delta_degF").units
    one = Q(1.0, unit)
    return next(
        (Q(1, other) for other in _OTHER_UNITS if one.check(Q(1, other).dimensionality)), one.to_base_units()
    ).units


def _rounded(kind, value):
    """An SI value as someone would write it: in the part's own unit, at three figures."""
    if isinstance(kind, Array):
        return np.array([_rounded(kind._each, each) for each in value])
    if not isinstance(kind, Number) or kind.whole:
        return value
    zero = to_si(0.0, kind.unit)
    return to_si(float(f"{(value - zero) / (to_si(1.0, kind.unit) - zero):.3g}"), kind.unit)


class _ByHand(Working):
    """Every step and every earlier part is rounded to three figures before it is used."""

    def __missing__(self, name):
        self[name] = _rounded(self._keys[name].kind, super().__missing__(name))
        return self[name]


def as_answer(kind, value):
    """What a student would hand in to mean `value`."""
    if isinstance(kind, Number | Array):
        return from_si(value, kind.unit)
    if isinstance(kind, Expression):
        return value.right
    if isinstance(kind, Function):
        units = list(kind._units.values())

        def function(*inputs):
            si = (
                to_si(each.magnitude, unit) if unit else each
                for each, unit in zip(inputs, units, strict=True)
            )
            return from_si(value(*si), kind._result.unit)

        return function
    return value


def _verdict(problem, name, answer):
    form = problem._accept(name, answer)
    return problem._judge(name) if name in problem._own else form


def _audit_variant(problem, names, used, where):
    model, by_hand = problem._model(), _ByHand(problem._keys, {**problem._values(), "g": 9.8})
    for name in names:
        kind, here = problem._parts[name].kind, f"{where}, part {name}"
        right = as_answer(kind, model[name])
        answers = {"the solution": right}
        if isinstance(kind, Number | Array):
            assert np.isfinite(model[name]).all(), here
            answers["three-figure work"] = as_answer(kind, by_hand[name])
            if kind.unit:
                answers["other units"] = right.to(_other(kind.unit))
        for label, answer in answers.items():
            assert _verdict(problem, name, answer).status == "right", (
                f"{here}: {label} ({answer}) fails; expected {right}"
            )
        assert _verdict(problem, name, ...).status == "blank", here
        for mistake in problem._keys[name].mistakes:
            slip = (
                None if mistake.printed and not problem._is_default else kind._expect(mistake.formula, model)
            )
            if slip is None or (_is_discrete(kind) and slip == model[name]):
                continue
            verdict = _verdict(problem, name, as_answer(kind, slip))
            got = f"{here}: the mistake {mistake.message!r} gets {verdict.message!r}"
            assert (verdict.status, verdict.message) == ("wrong", mistake.message), got
            used[name, mistake.message] += 1
        problem._accept(name, right)


def _is_discrete(kind):
    return not isinstance(kind, Number | Array | Expression | Function) or getattr(kind, "whole", False)


def audit(problem, salt=""):
    """Check the default numbers and 200 students' numbers."""
    used, seen = Counter(), set()
    for student in ["", *(f"sample{index:03}" for index in range(VARIANTS))]:
        problem._draw(student, salt)
        numbers = tuple(drawn.text for drawn in problem._drawn.values())
        if numbers not in seen:
            # An expression's solution holds no given, so once is enough.
            names = [
                name
                for name, part in problem._parts.items()
                if not (seen and isinstance(part.kind, Expression))
            ]
            _audit_variant(problem, names, used, f"{problem._name} for {student!r} {numbers}")
            seen.add(numbers)
    for name in problem._parts:
        key = problem._keys[name]
        assert key.mistakes, f"{problem._name}, part {name}, lists no mistake"
        for mistake in key.mistakes:
            assert used[name, mistake.message], (
                f"{problem._name}: the mistake {mistake.message!r} never applies"
            )
            assert "$" not in mistake.message, "a message is plain text"
    return len(seen)
