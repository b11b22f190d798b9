"""Curves from formulas. The formula runs once, on a symbol that records what is done to it."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from . import _core

# An operation, the indices of its two operands, and its constant. Index 0 is the parameter.
Step = tuple[str, int, int, float]


class Symbol:
    """A value within a formula. NumPy's functions call the methods of their own names."""

    def __init__(self, steps: list[Step], index: int) -> None:
        self._steps = steps
        self._index = index

    def _record(self, operation: str, x: int = 0, y: int = 0, constant: float = 0.0) -> Symbol:
        self._steps.append((operation, x, y, constant))
        return Symbol(self._steps, len(self._steps))

    def index_of(self, value: object) -> int:
        if isinstance(value, Symbol) and value._steps is self._steps:
            return value._index
        if isinstance(value, numbers.Real):
            return self._record("constant", constant=float(value))._index
        raise ValueError(f"a formula computes with real numbers and its own t, not with {value!r}")

    def _combine(self, x: object, operation: str, y: object) -> Any:
        if not all(isinstance(value, (Symbol, numbers.Real)) for value in (x, y)):
            return NotImplemented  # An array applies the operation to each of its entries.
        return self._record(operation, self.index_of(x), self.index_of(y))

    def __add__(self, other: object) -> Any:
        return self._combine(self, "+", other)

    def __sub__(self, other: object) -> Any:
        return self._combine(self, "-", other)

    def __rsub__(self, other: object) -> Any:
        return self._combine(other, "-", self)

    def __mul__(self, other: object) -> Any:
        return self._combine(self, "*", other)

    def __truediv__(self, other: object) -> Any:
        return self._combine(self, "/", other)

    def __rtruediv__(self, other: object) -> Any:
        return self._combine(other, "/", self)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Any:
        return 0 - self

    def __pos__(self) -> Symbol:
        return self

    def __pow__(self, exponent: float) -> Symbol:
        return self._record("pow", self._index, constant=float(exponent))

    def sin(self) -> Symbol:
        return self._record("sin", self._index)

    def cos(self) -> Symbol:
        return self._record("cos", self._index)

    def exp(self) -> Symbol:
        return self._record("exp", self._index)

    def log(self) -> Symbol:
        return self._record("log", self._index)

    def sqrt(self) -> Symbol:
        return self._record("sqrt", self._index)

    def _refuse(self, *_: object) -> NoReturn:
        raise ValueError(
            "a formula cannot branch on t, or make a float of it as the module math does; it may "
            "use + - * /, ** with a constant exponent, and NumPy's sin, cos, exp, log and sqrt"
        )

    __bool__ = __float__ = __int__ = __abs__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __eq__ = __ne__ = _refuse


def make_formula_curve(
    formula: Callable[[Any], Iterable[Any]], lower: float, upper: float
) -> _core.Curve:
    """The curve t -> formula(t) from `lower` to `upper`, with bounds derived from the formula.

    The formula returns two or three coordinates. It may use + - * /, ** with a constant exponent,
    and NumPy's sin, cos, exp, log and sqrt. It is called once, here, and cannot branch on t.
    """
    steps: list[Step] = []
    t = Symbol(steps, 0)
    coordinates = list(formula(t))
    if len(coordinates) not in (2, 3):
        raise ValueError(f"a formula returns two or three coordinates, not {len(coordinates)}")
    outputs = [t.index_of(value) for value in (coordinates + [0])[:3]]
    return _core.formula_curve(steps, outputs, (lower, upper))
