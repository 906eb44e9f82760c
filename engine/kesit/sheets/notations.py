"""The two ways to write a formula: for a reader, and for Excel."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import groupby

from kesit.core.formula import Expr
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sheets.sheet import Cell, Table

Address = tuple[str, int, int]
"""Worksheet name, row and column, counted from zero."""

_SIGNS = {"*": "·", "/": "/", "^": "^", "-": " − ", "<=": " ≤ ", ">=": " ≥ "}
_NAMES = {"SQRT": "√", "RADIANS": "rad", "SUM": "Σ", "SUMSQ": "Σ²"}
_CONSTANTS = {math.pi: "π", 2 * math.pi: "2π", 1e6: "10⁶", 1e9: "10⁹", 1e-9: "10⁻⁹"}
_LONGEST_TEXT = 200


class Reading:
    """With `numbered`, a table's cell shows its row's number after its symbol."""

    def __init__(self, numbered: bool = True) -> None:
        self._numbered = numbered

    def reference(self, cell: Cell) -> str:
        return f"{cell.symbol}[{cell.number}]" if cell.number and self._numbered else cell.symbol

    def constant(self, value: float | str) -> str:
        return value if isinstance(value, str) else _CONSTANTS.get(value) or show(value)

    def operator(self, sign: str) -> str:
        return _SIGNS.get(sign, f" {sign} ")

    def call(self, function: str, arguments: Sequence[Expr]) -> str:
        columns = {each.symbol if isinstance(each, Cell) and each.number else None for each in arguments}
        whole_column = len(columns) == 1 and None not in columns
        texts = [str(columns.pop())] if whole_column else [each.render(self) for each in arguments]
        if function == "ABS":
            return f"|{texts[0]}|"
        name = {"IF": _("if"), "AND": _("and"), **_NAMES}.get(function, function.lower())
        return f"{name}({'; '.join(texts)})"


def _shortened(text: str) -> str:
    text = re.sub(r"\^([23])(?![\d.,])", lambda power: "²" if power[1] == "2" else "³", text)
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + " …"


def formula_text(cell: Cell) -> str:
    if cell.kind == "solved":
        return _("solved by Kesit")
    text = _shortened(cell.formula.render(Reading())) if cell.formula is not None and cell.kind == "derived" else ""
    return "" if text == cell.symbol else text


def table_legend(table: Table) -> str:
    cells = table.rows[0].cells if table.rows and table.explained else []
    formulas = [(cell.symbol, cell.formula) for cell in cells if cell.kind == "derived" and cell.formula is not None]
    texts = [(symbol, _shortened(formula.render(Reading(numbered=False)))) for symbol, formula in formulas]
    return "     ".join(f"{symbol} = {text}" for symbol, text in texts if text != symbol)


def a1(row: int, column: int) -> str:
    letters = ""
    column += 1
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return f"{letters}{row + 1}"


def quoted(worksheet: str) -> str:
    return "'" + worksheet.replace("'", "''") + "'"


class Excel:
    """Formulas as they are stored on one worksheet."""

    def __init__(self, addresses: Mapping[Cell, Address], worksheet: str) -> None:
        self._addresses, self._worksheet = addresses, worksheet

    def reference(self, cell: Cell) -> str:
        worksheet, row, column = self._addresses[cell]
        return a1(row, column) if worksheet == self._worksheet else f"{quoted(worksheet)}!{a1(row, column)}"

    def constant(self, value: float | str) -> str:
        if isinstance(value, str):
            return '"' + value.replace('"', '""') + '"'
        return "PI()" if value == math.pi else repr(float(value)).removesuffix(".0").upper()

    def operator(self, sign: str) -> str:
        return sign

    def call(self, function: str, arguments: Sequence[Expr]) -> str:
        if function not in ("SUM", "SUMSQ", "MIN", "MAX"):
            return f"{function}({','.join(each.render(self) for each in arguments)})"

        # Cells that stand one under another become a range: a function takes 255 arguments at most.
        def run(item: tuple[int, Expr]) -> object:
            index, argument = item
            if not isinstance(argument, Cell):
                return index
            worksheet, row, column = self._addresses[argument]
            return (row - index, column) if worksheet == self._worksheet else index

        runs = [[argument for _index, argument in items] for _key, items in groupby(enumerate(arguments), run)]
        texts = [f"{r[0].render(self)}:{r[-1].render(self)}" if len(r) > 1 else r[0].render(self) for r in runs]
        return f"{function}({','.join(texts)})"
