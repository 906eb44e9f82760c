"""Formulas as one line of text."""

import math
import re
from collections.abc import Sequence

from kesit.core.formula import Constant, Expr, Lookup, where
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.readable import cases_of, column_of, tidied
from kesit.sheets.sheet import Cell, Table

_SIGNS = {"*": "·", "/": "/", "^": "^", "-": " − ", "<=": " ≤ ", ">=": " ≥ "}
_NAMES = {"SQRT": "√", "RADIANS": "rad", "SUM": "Σ", "SUMSQ": "Σ²"}
_CONSTANTS = {math.pi: "π", 2 * math.pi: "2π", 1e6: "10⁶", 1e9: "10⁹", 1e-6: "10⁻⁶", 1e-9: "10⁻⁹"}
_LONGEST_TEXT = 240


def sign_text(sign: str) -> str:
    return _SIGNS.get(sign, f" {sign} ")


def constant_text(value: float | str) -> str:
    return value if isinstance(value, str) else _CONSTANTS.get(value) or show(value)


class Reading:
    """With `numbered`, a table's cell shows its row's number after its symbol."""

    def __init__(self, numbered: bool = True) -> None:
        self._numbered = numbered

    def reference(self, cell: Cell) -> str:
        return f"{cell.symbol}[{cell.number}]" if cell.number and self._numbered else cell.symbol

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
        column = column_of(arguments) if len(arguments) > 1 else None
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


def _line(formula: Expr, reading: Reading) -> str:
    text = re.sub(r"\^([23])(?![\d.,])", lambda power: "²" if power[1] == "2" else "³", formula.render(reading))
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + " …"


def formula_text(cell: Cell) -> str:
    if cell.kind == "solved":
        return _("solved by Kesit")
    text = _line(tidied(cell.formula), Reading()) if cell.formula is not None and cell.kind == "derived" else ""
    return "" if text == cell.symbol else text


def column_formulas(table: Table) -> list[tuple[str, Expr]]:
    """The symbols and formulas of the first row, but for those that only repeat a value."""
    cells = table.rows[0].cells if table.rows and table.explained else []
    formulas = [
        (cell.symbol, tidied(cell.formula)) for cell in cells if cell.kind == "derived" and cell.formula is not None
    ]
    return [
        (symbol, formula)
        for symbol, formula in formulas
        if not isinstance(formula, Constant) and not (isinstance(formula, Cell) and formula.symbol == symbol)
    ]


def table_legend(table: Table) -> str:
    reading = Reading(numbered=False)
    return "     ".join(f"{symbol} = {_line(formula, reading)}" for symbol, formula in column_formulas(table))
