"""Formulas as one line of text."""

import math
import re
from collections.abc import Sequence

from kesit.core.formula import Constant, Expr, Lookup, where
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.readable import cases_of, column_of, generalised, tidied
from kesit.sheets.sheet import Cell, Table

_SIGNS = {"*": "·", "/": "/", "^": "^", "-": " − ", "<=": " ≤ ", ">=": " ≥ "}
_NAMES = {"SQRT": "√", "RADIANS": "rad", "SUM": "Σ", "SUMSQ": "Σ²"}
_CONSTANTS = {math.pi: "π", 2 * math.pi: "2π", math.pi**2: "π²", 2 / 3: "⅔", 1 / 3: "⅓"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_TEXT = 240
_ROWS_COMPARED = 5


def sign_text(sign: str) -> str:
    return _SIGNS.get(sign, f" {sign} ")


def with_powers_of_ten(number: str) -> str:
    """7.85e-06 as 7.85·10⁻⁶."""
    mantissa, _e, power = number.partition("e")
    if not power:
        return number
    return f"{mantissa}·".removeprefix("1·") + "10" + str(int(power)).translate(_SUPERSCRIPTS)


def constant_text(value: float | str) -> str:
    return value if isinstance(value, str) else _CONSTANTS.get(value) or with_powers_of_ten(show(value))


class Reading:
    """A table's cell shows its row's number after its symbol."""

    def reference(self, cell: Cell) -> str:
        return f"{cell.symbol}[{cell.number}]" if cell.number else cell.symbol or cell.text()

    def constant(self, value: float | str) -> str:
        return constant_text(value)

    def operator(self, sign: str) -> str:
        return sign_text(sign)

    def operand(self, expr: Expr, text: str) -> str:
        return text

    def lookup(self, lookup: Lookup) -> str:
        return f"[{_(lookup.table)}: {'; '.join(filter(None, (lookup.key, lookup.argument.render(self))))}]"

    def call(self, function: str, arguments: Sequence[Expr]) -> str:
        if function == "IF":
            return self._cases(where(*arguments))
        column = column_of(arguments)
        texts = [column] if column else [each.render(self) for each in arguments]
        if function == "ABS":
            return f"|{texts[0]}|"
        if function == "AND":
            return f" {_('and')} ".join(texts)
        return f"{_NAMES.get(function, function.lower())}({'; '.join(texts)})"

    def _cases(self, choice: Expr) -> str:
        texts = [
            _("otherwise {value}").format(value=case.value.render(self))
            if case.condition is None
            else _("{value} if {condition}").format(
                value=case.value.render(self), condition=case.condition.render(self)
            )
            for case in cases_of(choice)
        ]
        return "{" + "; ".join(texts) + "}"


class _Exact(Reading):
    """Tells a sum over a whole column from one over a part of it."""

    def call(self, function: str, arguments: Sequence[Expr]) -> str:
        return f"{super().call(function, arguments)}{len(arguments)}"


def _line(formula: Expr) -> str:
    text = re.sub(r"\^([23])(?![\d.,])", lambda power: "²" if power[1] == "2" else "³", formula.render(Reading()))
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + " …"


def formula_text(cell: Cell) -> str:
    if cell.kind == "solved":
        return _("solved by Kesit")
    text = _line(tidied(cell.formula)) if cell.formula is not None and cell.kind == "derived" else ""
    return "" if text == cell.symbol else text


def _column_formula(table: Table, index: int) -> tuple[str, Expr] | None:
    """That of most rows. If the rows differ, it is that of one, and comes with that row's number."""
    alike: dict[str, list[tuple[int, Expr]]] = {}
    for number, row in enumerate(table.rows[:_ROWS_COMPARED], 1):
        cell = row.cells[index] if index < len(row.cells) else None
        if cell is not None and cell.kind == "derived" and cell.formula is not None:
            formula = generalised(cell.formula, table, number)
            alike.setdefault(formula.render(_Exact()), []).append((number, formula))
    if not alike:
        return None
    commonest = max(alike.values(), key=len)
    if 2 * len(commonest) > sum(map(len, alike.values())):
        return "", commonest[0][1]
    number, formula = next(iter(alike.values()))[0]
    return str(number), formula


def column_formulas(table: Table) -> list[tuple[Cell, Expr]]:
    """Each column's name and formula, but for those that only repeat a value."""
    found = []
    for index, column in enumerate(table.columns if table.explained else ()):
        number, formula = _column_formula(table, index) or ("", Constant(0))
        repeated = formula.symbol if isinstance(formula, Cell) else _line(formula)
        if not isinstance(formula, Constant) and repeated != column.symbol:
            found.append((Cell(column.symbol, 0, "fixed", number=number), formula))
    return found


def table_legend(table: Table) -> str:
    return "     ".join(f"{_line(name)} = {_line(formula)}" for name, formula in column_formulas(table))


def rows_left_out(table: Table) -> str:
    """What the short form says under a table of which it does not print every row."""
    count = sum(row.detail for row in table.rows)
    text = _("Rows of this table that only the full form prints: {count} of {total}.")
    return text.format(count=count, total=len(table.rows)) if count else ""
