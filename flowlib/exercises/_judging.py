"""Decide whether an answer is right, follows from the student's earlier answers, or is a known mistake."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Literal

from flowlib.exercises._formula import needs
from flowlib.exercises._kind import Blank, FormError, Kind

Status = Literal["right", "follow-through", "wrong", "form", "blank", "well-formed"]


@dataclass(frozen=True)
class Mistake:
    """What a student gets by one known slip, and the plain-text message that explains it.

    `formula` is written like the solution, and may return None for numbers to which the slip does not apply.
    `printed=True` marks a book's wrong figure, recognised only with the default numbers.
    """

    formula: Any
    message: str
    printed: bool = False


@dataclass(frozen=True)
class Key:
    """How to compute a part or a step, with the mistakes to recognise and the lesson section to point to."""

    kind: Kind
    solution: Any
    mistakes: tuple[Mistake, ...] = ()
    see: str = ""


@dataclass(frozen=True)
class Verdict:
    """The checker's word on one answer. `named` says that the message is a listed mistake's."""

    status: Status
    message: str
    named: bool = False

    @property
    def earns_marks(self) -> bool:
        return self.status in ("right", "follow-through")


class Working(dict[str, Any]):
    """One way through a problem: some values are fixed, and the rest are worked out when first needed."""

    def __init__(self, keys: Mapping[str, Key], values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self._keys = keys

    def __missing__(self, name: str) -> Any:
        key = self._keys[name]
        self[name] = key.kind._expect(key.solution, self)
        return self[name]


def read(kind: Kind, answer: Any) -> tuple[Any, Verdict]:
    """An answer's value (None if it has none), and the verdict on its form alone."""
    try:
        return kind._read(answer), Verdict(
            "well-formed", "This has the right form. Its value is marked after you hand in."
        )
    except Blank:
        return None, Verdict("blank", "Not answered yet.")
    except FormError as error:
        return None, Verdict("form", str(error))


@dataclass(frozen=True)
class Judge:
    """Judges one variant of a problem. `own` holds the values of the student's well-formed answers."""

    keys: Mapping[str, Key]
    givens: Mapping[str, Any]
    is_default: bool
    own: Mapping[str, Any] = field(default_factory=dict)

    def verdict(self, name: str) -> Verdict:
        key, value = self.keys[name], self.own[name]
        model = Working(self.keys, self.givens)
        if self._matches(name, model) or self._matches(name, Working(self.keys, {**self.givens, "g": 9.8})):
            return Verdict("right", "Right.")
        workings = []
        for taken in self._carried(name):
            working = Working(self.keys, {**self.givens, **{part: self.own[part] for part in taken}})
            with _quietly():
                if self._matches(name, working):
                    if all(self._matches(part, model) for part in taken):  # only their rounding was carried
                        return Verdict("right", "Right.")
                    return Verdict(
                        "follow-through", "This follows correctly from your earlier answer, so it counts."
                    )
                workings.append(working)
        for working in (model, *workings):
            with _quietly():
                distance, mistake = self._nearest_mistake(name, working)
                if mistake and distance <= 1:
                    return Verdict("wrong", mistake.message, named=True)
        return Verdict("wrong", key.kind._explain(value, model[name]))

    def _matches(self, name: str, working: Working) -> bool:
        """Within the tolerance, and nearer to the solution than to any mistake that can be told from it."""
        distance = self.keys[name].kind._distance(self.own[name], working[name])
        # A mistake that counts is over one tolerance away, so it cannot be the nearer within half of one.
        return distance <= 0.5 or (distance <= 1 and distance <= self._nearest_mistake(name, working)[0])

    def _nearest_mistake(self, name: str, working: Working) -> tuple[float, Mistake | None]:
        key = self.keys[name]
        nearest: tuple[float, Mistake | None] = (math.inf, None)
        for mistake in key.mistakes:
            if mistake.printed and not self.is_default:
                continue
            with _quietly():
                slip = key.kind._expect(mistake.formula, working)
                if slip is not None and key.kind._distance(slip, working[name]) > 1:
                    distance = key.kind._distance(self.own[name], slip)
                    nearest = min(nearest, (distance, mistake), key=lambda pair: pair[0])
        return nearest

    def _carried(self, name: str) -> Iterator[tuple[str, ...]]:
        """Each set of earlier answers that the student may have carried into this part, largest first.

        A zero is left out: it would turn most later answers into zero too, with no work shown.
        """
        earlier = list(needs(self.keys[name].solution))
        for each in earlier:
            if each in self.keys:
                earlier.extend(other for other in needs(self.keys[each].solution) if other not in earlier)
        # A function's input may share its name with a part, and so lead back to the function itself.
        usable = [
            part for part in earlier if part != name and part in self.own and not _is_zero(self.own[part])
        ]
        for size in range(len(usable), 0, -1):
            yield from combinations(usable, size)


def _is_zero(value: Any) -> bool:
    if isinstance(value, str):
        return False
    numbers = getattr(value, "results", value)
    if hasattr(value, "right"):
        return bool(value.right == 0 and value.left is None)
    return not any(numbers) if hasattr(numbers, "__len__") else bool(numbers == 0)


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """A wrong earlier answer can take a formula out of its domain. That route then simply does not match."""
    with contextlib.suppress(Exception):
        yield
