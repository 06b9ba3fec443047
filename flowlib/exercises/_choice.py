"""Answers that are one option out of several."""

import math
import string
from collections.abc import Mapping
from typing import Any

import numpy as np

from flowlib.exercises._formula import evaluate
from flowlib.exercises._kind import Blank, FormError


def _tidy(text: str) -> str:
    return text.strip().strip("().").strip().casefold()


class Choice:
    """One of `options`, which are lettered A, B, C… Solutions, mistakes and students give a letter or the text.

    True and False stand for the options "yes" and "no". Later formulas receive the capital letter.
    """

    def __init__(self, *options: str) -> None:
        self._options = dict(zip(string.ascii_uppercase, options, strict=False))

    def _form(self, name: str) -> str:
        options = "".join(f"\n- **{letter}.** {option}" for letter, option in self._options.items())
        return f"`{name}`, a letter in quotation marks\n{options}"

    def _read(self, answer: Any) -> Any:
        if isinstance(answer, bool | np.bool_):
            answer = "yes" if answer else "no"
        if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip()):
            raise Blank
        for letter, option in self._options.items():
            if isinstance(answer, str) and _tidy(answer) in (_tidy(letter), _tidy(option)):
                return letter
        letters = ", ".join(f'"{letter}"' for letter in self._options)
        raise FormError(f"Answer with one of the letters {letters}, in quotation marks.")

    def _expect(self, formula: Any, values: Mapping[str, Any]) -> Any:
        value = evaluate(formula, values)
        return None if value is None else self._read(value)

    def _distance(self, value: Any, expected: Any) -> float:
        return 0.0 if value == expected else math.inf

    def _explain(self, value: Any, expected: Any) -> str:
        return "That option does not hold here. Write down the equation that applies, and test each option on it."

    def _text(self, expected: Any) -> str:
        return f"**{expected}**"
