"""Formulas written once, that give a value, a text and an Excel formula.

A function built from arithmetic and the helpers below works on floats, on arrays and on sheet cells. Given cells it
returns an `Expr`, which holds the value and can be rendered in any `Notation`.
"""

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Num: TypeAlias = Any
"""A float, an Array or an Expr; no static type covers arithmetic that mixes the three."""

_ATOM = 9
_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    "=": (0, operator.eq),
    "<": (0, operator.lt),
    "<=": (0, operator.le),
    ">": (0, operator.gt),
    ">=": (0, operator.ge),
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, np.divide),
    "^": (3, np.float_power),
}


class Notation(Protocol):
    def reference(self, cell: Any) -> str: ...
    def constant(self, value: float | str) -> str: ...
    def operator(self, sign: str) -> str: ...
    def call(self, function: str, arguments: Sequence["Expr"]) -> str: ...
    def lookup(self, lookup: "Lookup") -> str: ...
    def operand(self, expr: "Expr", text: str) -> str:
        """What stands for `expr`, which reads as `text`, inside a larger formula."""


def _binary(sign: str, reflected: bool = False) -> Callable[["Expr", Num], "Expr"]:
    def apply(self: "Expr", other: Num) -> "Expr":
        return Operation(sign, lift(other), self) if reflected else Operation(sign, self, lift(other))

    return apply


class Expr:
    """A formula with its present value."""

    __array_ufunc__ = None  # Makes NumPy scalars defer to the operators here.
    value: Any
    precedence = _ATOM

    def render(self, notation: Notation) -> str:
        raise NotImplementedError

    __add__, __radd__ = _binary("+"), _binary("+", reflected=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", reflected=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", reflected=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", reflected=True)
    __pow__, __rpow__ = _binary("^"), _binary("^", reflected=True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")

    def __neg__(self) -> "Expr":
        return Negation(self)

    def __abs__(self) -> "Expr":
        return Call("ABS", abs, [self])

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value; use where() or value_of()")


def _bracketed(expr: Expr, text: str, notation: Notation, below: int) -> str:
    text = notation.operand(expr, text)
    return f"({text})" if expr.precedence < below else text


class Constant(Expr):
    def __init__(self, value: float | str) -> None:
        self.value = value
        if not isinstance(value, str) and value < 0:
            self.precedence = 1

    def render(self, notation: Notation) -> str:
        return notation.constant(self.value)


class Negation(Expr):
    precedence = 1

    def __init__(self, operand: Expr) -> None:
        self.operand, self.value = operand, -operand.value

    def render(self, notation: Notation) -> str:
        # Excel reads -x^2 as (-x)^2, so the operand is bracketed unless it is a single term.
        text = _bracketed(self.operand, self.operand.render(notation), notation, _ATOM)
        return notation.operator("-").strip() + text


class Operation(Expr):
    def __init__(self, sign: str, left: Expr, right: Expr) -> None:
        self.sign, self.left, self.right = sign, left, right
        self.precedence, apply = _OPERATORS[sign]
        with np.errstate(all="ignore"):  # The branch that an IF does not take may divide by zero.
            self.value = apply(left.value, right.value)

    def render(self, notation: Notation) -> str:
        # A loop, since a + b + c + … of some hundred terms would pass Python's limit on recursion.
        chain = [self]
        while isinstance(chain[-1].left, Operation):
            chain.append(chain[-1].left)
        text = chain[-1].left.render(notation)
        for each in reversed(chain):
            left = _bracketed(each.left, text, notation, _ATOM if each.sign == "^" else each.precedence)
            right = _bracketed(each.right, each.right.render(notation), notation, each.precedence + 1)
            text = left + notation.operator(each.sign) + right
        return text


class Call(Expr):
    def __init__(self, function: str, apply: Callable[..., Any], arguments: Sequence[Num]) -> None:
        self.function, self.apply, self.arguments = function, apply, [lift(argument) for argument in arguments]
        with np.errstate(all="ignore"):
            self.value = apply(*(argument.value for argument in self.arguments))

    def render(self, notation: Notation) -> str:
        return notation.call(self.function, self.arguments)


class Lookup(Expr):
    """A value read from a code's table. A reader sees the table and the entries used, and Excel the `formula`.

    `table` is a catalogue entry, and `key` names the line of a table that has several, such as a site class.
    """

    def __init__(self, table: str, key: str, argument: Expr, formula: Num, used: "Entries | Band") -> None:
        self.table, self.key, self.argument, self.used = table, key, argument, used
        self.formula = lift(formula)
        self.value, self.precedence = self.formula.value, self.formula.precedence

    def render(self, notation: Notation) -> str:
        return notation.lookup(self)


class Entries(NamedTuple):
    """The two entries that a value lies between, or the one that it is taken from."""

    xs: Sequence[float]
    ys: Sequence[float]


class Band(NamedTuple):
    """A row that holds for a range. None is an open end."""

    low: float | None
    high: float | None
    includes_high: bool


def lift(value: Num) -> Expr:
    return value if isinstance(value, Expr) else Constant(value)


def value_of(value: Num) -> Any:
    return value.value if isinstance(value, Expr) else value


def _function(excel_name: str, apply: Callable[..., Any]) -> Callable[..., Num]:
    def call(*arguments: Num) -> Num:
        for argument in arguments:
            if isinstance(argument, Expr):
                return Call(excel_name, apply, arguments)
        return apply(*arguments)

    return call


def _extreme(excel_name: str, of_numbers: Callable[..., Any], of_arrays: np.ufunc) -> Callable[..., Num]:
    """NumPy is slow on plain numbers, which a building's checks compare by the ten thousand. The result is the same."""
    general = _function(excel_name, lambda *values: reduce(of_arrays, values))

    def call(*arguments: Num) -> Num:
        kind: type[np.generic] = np.int64
        for argument in arguments:
            if isinstance(argument, float) and argument == argument:
                kind = np.float64
            elif type(argument) is not int:
                return general(*arguments)
        return found if type(found := of_numbers(arguments)) is kind else kind(found)

    return call


def _root(value: Any) -> Any:
    return np.float64(math.sqrt(value)) if type(value) is float and value >= 0 else np.sqrt(value)


def _choose(condition: Any, yes: Any, no: Any) -> Any:
    return np.where(condition, yes, no) if isinstance(condition, np.ndarray) else yes if condition else no


sqrt = _function("SQRT", _root)
sin = _function("SIN", np.sin)
cos = _function("COS", np.cos)
acos = _function("ACOS", np.arccos)
radians = _function("RADIANS", np.radians)
minimum = _extreme("MIN", min, np.minimum)
maximum = _extreme("MAX", max, np.maximum)
total = _function("SUM", lambda *values: sum(values))
sum_of_squares = _function("SUMSQ", lambda *values: sum(value * value for value in values))
all_of = _function("AND", lambda *conditions: reduce(np.logical_and, conditions))
where = _function("IF", _choose)


def equal(left: Num, right: Num) -> Num:
    if isinstance(left, Expr) or isinstance(right, Expr):
        return Operation("=", lift(left), lift(right))
    return left == right


def clamp(value: Num, low: Num, high: Num) -> Num:
    return minimum(maximum(value, low), high)


def guarded(divisor: Num, least: Num) -> Num:
    """For a case that applies only from `least` up. Numbers work out every case; a formula needs no guard."""
    return divisor if isinstance(divisor, Expr) else maximum(divisor, least)


def interpolated(table: str, x: Num, xs: Sequence[float], ys: Sequence[float], *, key: str = "") -> Num:
    """Linear between a table's entries, and level beyond its ends."""
    if not isinstance(x, Expr):
        return np.interp(x, xs, ys) if isinstance(x, np.ndarray) else float(np.interp(x, xs, ys))
    formula: Num = ys[-1]
    for (x0, y0), (x1, y1) in reversed(list(pairwise(zip(xs, ys, strict=True)))):
        if y0 != y1 or isinstance(formula, Expr):
            line = y0 if y0 == y1 else y0 - round((y0 - y1) / (x1 - x0), 9) * (maximum(x, x0) - x0)
            formula = where(x < x1, line, formula)
    used = slice(max(bisect_right(xs, x.value) - 1, 0), bisect_left(xs, x.value) + 1)
    return Lookup(table, key, x, formula, Entries(xs[used], ys[used]))


def banded(
    table: str, x: Num, limits: Sequence[float], values: Sequence[Num], *, includes_high: bool = False, key: str = ""
) -> Num:
    """The value of the range that x is in. There is one more value than limits, which rise."""
    # A sum of heights may pass its limit by a rounding error.
    within = [x <= limit + 1e-6 if includes_high else x < limit for limit in limits]
    row = sum(not value_of(each) for each in within)
    if not isinstance(x, Expr):
        return values[row]
    formula = values[-1]
    for condition, value in zip(reversed(within), reversed(values[:-1]), strict=True):
        formula = where(condition, value, formula)
    ends = (None, *limits, None)
    return Lookup(table, key, x, formula, Band(ends[row], ends[row + 1], includes_high))


class Step(Protocol):
    """Names an intermediate value and hands it back. A sheet also writes it down as a row."""

    def __call__(
        self, symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
    ) -> Num: ...


def unrecorded(
    symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
) -> Num:
    """The Step for a calculation that keeps no sheet."""
    return value
