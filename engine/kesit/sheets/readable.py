"""A formula made ready for a reader: without idle terms, with its cases in a list, and with its numbers put in."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from kesit.core.formula import Call, Constant, Entries, Expr, Lookup, Negation, Operation, lift, total
from kesit.core.verdicts import verdict_words
from kesit.sheets.sheet import Cell, Table

COMPARISONS = ("=", "<", "<=", ">", ">=")
MOST_LISTED = 12
"""Of a function's arguments. A longer list is shown by its ends, and put in as its value."""
_MOST_NUMBERS_OF_A_COLUMN = 6
_LONGEST_CHAIN = 40
_NEGLIGIBLE = 1.1e-6  # An allowance for rounding errors, which is no part of a rule


def is_call(expr: Expr, *functions: str) -> bool:
    return isinstance(expr, Call) and expr.function in functions


def column_of(arguments: Sequence[Expr]) -> str | None:
    """The symbol of the table's column that all the arguments stand in."""
    columns = {each.symbol if isinstance(each, Cell) and each.number else None for each in arguments}
    return columns.pop() if len(columns) == 1 < len(arguments) else None


def chain_of(operation: Operation) -> list[Operation]:
    """The operations down the left side, innermost first. A loop over them keeps long sums from deep recursion."""
    chain = [operation]
    while isinstance(chain[-1].left, Operation):
        chain.append(chain[-1].left)
    return chain[::-1]


def _rebuilt(expr: Expr, change: Callable[[Expr], Expr], join: Callable[[str, Expr, Expr], Expr] = Operation) -> Expr:
    """The formula with each of its parts changed."""
    if isinstance(expr, Operation):
        chain = chain_of(expr)
        found = change(chain[0].left)
        for each in chain:
            found = join(each.sign, found, change(each.right))
        return found
    if isinstance(expr, Negation):
        return Negation(change(expr.operand))
    if isinstance(expr, Call):
        return Call(expr.function, expr.apply, [change(each) for each in expr.arguments])
    return expr


def _is_about(expr: Expr, number: float) -> bool:
    return isinstance(expr, Constant) and not isinstance(expr.value, str) and abs(expr.value - number) < _NEGLIGIBLE


def _joined(sign: str, left: Expr, right: Expr) -> Expr:
    if (sign in "*/" and _is_about(right, 1)) or (sign in "+-" and _is_about(right, 0)):
        return left
    if (sign == "*" and _is_about(left, 1)) or (sign == "+" and _is_about(left, 0)):
        return right
    if sign in "*/" and isinstance(left, Constant) and left.value == 0:
        return left
    return Operation(sign, left, right)


def tidied(expr: Expr) -> Expr:
    """Without factors of one, terms of zero, and choices that no input can change."""
    if isinstance(expr, Call):
        first = expr.arguments[0]
        if expr.function == "IF" and isinstance(first, Constant):
            return tidied(expr.arguments[1 if first.value else 2])
        if expr.function in ("SUM", "MIN", "MAX", "AND") and len(expr.arguments) == 1:
            return tidied(first)
        if expr.function == "ABS" and isinstance(first, Negation):
            return abs(tidied(first.operand))
    if isinstance(expr, Operation):
        chain = chain_of(expr)
        if len(chain) > _LONGEST_CHAIN and all(each.sign in "+-" for each in chain):
            terms = [each.right if each.sign == "+" else -each.right for each in chain]
            return tidied(total(chain[0].left, *terms))
    found = _rebuilt(expr, tidied, _joined)
    if (
        isinstance(found, Call)
        and is_call(found, "MIN", "MAX")
        and all(isinstance(each, Constant) for each in found.arguments)
    ):
        return Constant(float(found.value))
    if isinstance(expr, Operation) and expr.sign in COMPARISONS:
        found.value = expr.value  # Its allowance may be what makes it hold.
    return found


def generalised(formula: Expr, table: Table, row: int) -> Expr:
    """The formula of a table's row (counted from 1) as that of any row i. Cells of its own row lose their numbers."""

    def change(part: Expr) -> Expr:
        if isinstance(part, Cell) and part.number:
            number = int(part.number)
            own = number <= len(table.rows) and part in table.rows[number - 1].cells
            away = "" if number == row else f"i{number - row:+}".replace("-", "−") if own else part.number
            return Cell(part.symbol, part.value, "fixed", number=away)
        if isinstance(part, Call) and part.function in ("SUM", "SUMSQ", "MIN", "MAX") and column_of(part.arguments):
            return part
        return _rebuilt(part, change)

    return change(tidied(formula))


class Case(NamedTuple):
    """The last of a list has no condition."""

    value: Expr
    condition: Expr | None
    applies: bool


def cases_of(choice: Expr) -> list[Case]:
    """An IF, and those that follow it when it does not hold, as one list."""
    cases: list[Case] = []
    undecided = True
    while isinstance(choice, Call) and choice.function == "IF":
        condition, value, choice = choice.arguments
        cases.append(Case(value, condition, undecided and bool(condition.value)))
        undecided = undecided and not condition.value
    return [*cases, Case(choice, None, undecided)]


def _leaves(condition: Expr) -> Iterator[Expr]:
    if isinstance(condition, Call) and condition.function == "AND":
        for each in condition.arguments:
            yield from _leaves(each)
    else:
        yield condition


def conditions_of(verdict: Cell) -> list[Expr]:
    """What a verdict rests on. Empty if it is no plain choice between passing and failing."""
    if verdict.formula is None:
        return []
    out_of_date = verdict_words()[2]
    cases = [case for case in cases_of(tidied(verdict.formula)) if case.value.value != out_of_date]
    return list(_leaves(cases[0].condition)) if len(cases) == 2 and cases[0].condition is not None else []


class Number(Constant):
    """A value as it is printed."""

    def __init__(self, value: float | str, digits: int) -> None:
        if not isinstance(value, str) and math.isfinite(value):
            value = float(value)
            whole_digits = len(f"{abs(value):.0f}")
            value = 0.0 if abs(value) < 1e-11 else float(f"{value:.{max(digits, whole_digits)}g}")
        super().__init__(value)


def _put_in(expr: Expr, digits: int) -> Expr:
    if isinstance(expr, Cell):
        return Number(expr.value, max(digits, 6) if expr.kind == "input" else digits)
    if isinstance(expr, Lookup):
        if isinstance(expr.used, Entries) and len(set(expr.used.ys)) == 2:
            (x0, x1), (y0, y1) = map(lift, expr.used.xs), map(lift, expr.used.ys)
            return y0 + (y1 - y0) * ((_put_in(expr.argument, digits) - x0) / (x1 - x0))
        return Number(expr.value, digits)
    if isinstance(expr, Call):
        if expr.function == "IF":
            return _put_in(next(case.value for case in cases_of(expr) if case.applies), digits)
        if len(expr.arguments) > (_MOST_NUMBERS_OF_A_COLUMN if column_of(expr.arguments) else MOST_LISTED):
            return Number(expr.value, digits)
    return _rebuilt(expr, lambda part: _put_in(part, digits))


def _as_printed(expr: Expr) -> float | str:
    value: float | str = round(expr.value, expr.decimals) if isinstance(expr, Cell) and expr.is_rounded else expr.value
    return value


def _is_largest_of_rounded(formula: Expr, decimals: int | None) -> bool:
    return (
        isinstance(formula, Call)
        and formula.function == "MAX"
        and len(formula.arguments) <= _MOST_NUMBERS_OF_A_COLUMN
        and all(isinstance(each, Cell) and each.is_rounded and each.decimals == decimals for each in formula.arguments)
    )


def with_numbers(formula: Expr, decimals: int | None) -> Expr:
    """The case that applies, with numbers for symbols: in as few digits as give the result that is printed."""
    if _is_largest_of_rounded(formula, decimals):  # The result is one of them, so it must read the same.
        return _rebuilt(formula, lambda part: Number(_as_printed(part), 12))
    allowed = 0.0 if isinstance(formula.value, str) else 2e-4 * abs(formula.value)
    allowed = max(allowed, 1e-12 if decimals is None else 0.5 * 10.0**-decimals)
    for digits in (5, 7, 9, 12):
        found = _put_in(formula, digits)
        if isinstance(found.value, str) or abs(float(found.value) - formula.value) <= allowed:
            break
    return found


def compared(condition: Operation) -> tuple[Number, str, Number]:
    """The values of a comparison's sides, and the sign that truly stands between them. Unequal sides look unequal."""
    opposite = {"=": "≠", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
    left, right = Number(_as_printed(condition.left), 4), Number(_as_printed(condition.right), 4)
    for digits in (4, 6, 9, 15):
        if Operation(condition.sign, left, right).value == condition.value:
            break
        left, right = Number(condition.left.value, digits), Number(condition.right.value, digits)
    return left, condition.sign if condition.value else opposite[condition.sign], right


def lookups_in(expr: Expr) -> list[Lookup]:
    """Those that the value depends on."""
    found: dict[Lookup, None] = {}

    def visit(part: Expr) -> Expr:
        if isinstance(part, Lookup):
            found[part] = None
        elif is_call(part, "IF"):
            visit(next(case.value for case in cases_of(part) if case.applies))
        else:
            _rebuilt(part, visit)
        return part

    visit(expr)
    return list(found)
