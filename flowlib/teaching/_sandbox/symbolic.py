"""Sympy expressions as plain data, rebuilt from a fixed list of classes and never evaluated or parsed."""

import builtins
import itertools
import re
from collections.abc import Iterator
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair

_MAX_NODES = 20_000
_MAX_BITS = 10_000

_CONSTANTS = {
    type(value).__name__: value
    for value in (sp.pi, sp.E, sp.I, sp.oo, -sp.oo, sp.zoo, sp.nan, sp.true, sp.false, sp.EmptySet, sp.Reals)
}
_FUNCTIONS = [kind for kind in vars(sp.functions).values() if isinstance(kind, sp.FunctionClass)]
_RELATIONS = [sp.Eq, sp.Ne, sp.Lt, sp.Le, sp.Gt, sp.Ge, sp.And, sp.Or, sp.Not]
_UNEVALUATED = {
    kind.__name__: kind
    for kind in (sp.Add, sp.Mul, sp.Pow, sp.Derivative, sp.FiniteSet, sp.Union, *_RELATIONS, *_FUNCTIONS)
}
_CONTAINERS = {
    kind.__name__: kind
    for kind in (
        sp.Tuple,
        ExprCondPair,
        sp.Integral,
        sp.Sum,
        sp.Subs,
        sp.Lambda,
        sp.Interval,
        sp.UnevaluatedExpr,
    )
}


def encode(expression: Any, count: Iterator[int] | None = None) -> list[Any]:
    """`expression` as nested lists. Raises TypeError for anything that `decode` would not rebuild."""
    count = count or itertools.count()
    if next(count) > _MAX_NODES:
        raise TypeError("the expression is too long")
    name = type(expression).__name__
    if isinstance(expression, sp.MatrixBase):
        return ["Matrix", *([encode(item, count) for item in row] for row in expression.tolist())]
    if isinstance(expression, sp.Symbol):
        index = expression.dummy_index if isinstance(expression, sp.Dummy) else None
        return ["Symbol", expression.name, expression.assumptions0, index]
    if isinstance(expression, sp.Rational):
        return ["Rational", hex(expression.p), hex(expression.q)]
    if isinstance(expression, sp.Float):
        sign, mantissa, exponent, _ = expression._mpf_
        return ["Float", sign, hex(mantissa), hex(exponent), expression._prec]
    if isinstance(expression, AppliedUndef):
        return ["Unknown", name, expression.func._kwargs, *(encode(each, count) for each in expression.args)]
    if _CONSTANTS.get(name) is expression:
        return [name]
    if type(expression) not in (_UNEVALUATED.get(name), _CONTAINERS.get(name)):
        raise TypeError(f"sympy's {name} cannot be copied")
    return [name, *(encode(each, count) for each in expression.args)]


def decode(tree: Any, count: Iterator[int] | None = None) -> Any:
    """The expression that `encode` described. `tree` is not trusted."""
    count = count or itertools.count()
    if next(count) > _MAX_NODES:
        raise ValueError("the expression is too long")
    match tree:
        case ["Matrix", *rows]:
            return sp.Matrix([[decode(item, count) for item in row] for row in rows])
        case ["Symbol", str(name), dict(facts), None]:
            return sp.Symbol(_harmless(name), **_assumptions(facts))
        case ["Symbol", str(name), dict(facts), int(index)]:
            return sp.Dummy(_harmless(name), dummy_index=index, **_assumptions(facts))
        case ["Rational", str(top), str(bottom)]:
            return sp.Rational(_integer(top), _integer(bottom))
        case ["Float", 0 | 1 as sign, str(mantissa), str(exponent), int(precision)] if (
            0 < precision < _MAX_BITS
        ):
            digits = abs(_integer(mantissa))
            return sp.Float._new(
                (sign, digits, _integer(exponent), digits.bit_length()), precision, zero=False
            )
        case ["Unknown", str(name), dict(facts), *arguments] if not hasattr(builtins, name):
            function = sp.Function(re.sub(r"\W", "_", name), **_assumptions(facts))
            return function(*(decode(each, count) for each in arguments))
        case [str(name)] if name in _CONSTANTS:
            return _CONSTANTS[name]
        case [str(name), *arguments] if name in _UNEVALUATED:
            return _UNEVALUATED[name](*(decode(each, count) for each in arguments), evaluate=False)
        case [str(name), *arguments] if name in _CONTAINERS:
            return _CONTAINERS[name](*(decode(each, count) for each in arguments))
    raise ValueError("the expression cannot be copied")


def _harmless(name: str) -> str:
    """`lambdify` pastes names into Python source, so a name may hold nothing that calls, indexes or quotes."""
    return re.sub(r"[^\w\\{}^, -]", "_", name[:100])


def _assumptions(facts: dict[str, Any]) -> dict[str, bool]:
    return {
        name: fact
        for name, fact in facts.items()
        if isinstance(fact, bool) and hasattr(sp.Basic, f"is_{name}")
    }


def _integer(text: str) -> int:
    if len(text) > _MAX_BITS // 4:
        raise ValueError("a number in the expression is too long")
    return int(text, 16)
