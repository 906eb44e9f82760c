"""Formulas as Excel stores them. One that would pass Excel's limits is split over several cells."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from kesit.core.formula import Expr, Lookup, all_of, maximum, minimum, sum_of_squares, total
from kesit.sheets.excel_limits import ESCAPE, GREATEST_NUMBER, LONGEST_LABEL, MOST_ARGUMENTS, storable
from kesit.sheets.sheet import Cell

Address = tuple[str, int, int]
"""Worksheet name, row and column, counted from zero."""

# Excel allows 8,192 characters, and 16,384 bytes once parsed, which the densest formula reaches at 6,100 characters.
# IF, the widest function of fixed arguments, joins three parts.
_LONGEST_PART = 2000
_LONGEST_LIST = 3 * _LONGEST_PART
_DEEPEST_PART = 60  # Excel nests 64 functions.
_OVER_LISTS = {"SUM": total, "SUMSQ": sum_of_squares, "MIN": minimum, "MAX": maximum, "AND": all_of}


def a1(row: int, column: int) -> str:
    letters = ""
    column += 1
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return f"{letters}{row + 1}"


def quoted(worksheet: str) -> str:
    return "'" + worksheet.replace("'", "''") + "'"


def number_text(value: float) -> str:
    return repr(storable(value)).removesuffix(".0").upper()


def _too_deep(formula: str) -> bool:
    if formula.count("(") <= _DEEPEST_PART:
        return False
    brackets = re.findall("[()]", re.sub("\"[^\"]*\"|'[^']*'", "", formula))
    return max(accumulate(1 if each == "(" else -1 for each in brackets), default=0) > _DEEPEST_PART


class _Argument(NamedTuple):
    """A range has several values."""

    text: str
    values: Sequence[Any]


def _batches(arguments: Sequence[_Argument]) -> Iterator[list[_Argument]]:
    """The arguments in as few runs as one call each can take."""
    batch: list[_Argument] = []
    length = 0
    for argument in arguments:
        if len(batch) == MOST_ARGUMENTS or length + len(argument.text) > _LONGEST_LIST:
            yield batch
            batch, length = [], 0
        batch.append(argument)
        length += len(argument.text) + 1
    yield batch


class Excel:
    """The notation of one worksheet. `parts` are the formulas and values that must go down from the cell `spare`."""

    def __init__(self, addresses: Mapping[Cell, Address], spare: Address) -> None:
        self._addresses = addresses
        self._worksheet, self._spare_row, self._spare_column = spare
        self.parts: list[tuple[str, Any]] = []

    def reference(self, cell: Cell) -> str:
        worksheet, row, column = self._addresses[cell]
        return a1(row, column) if worksheet == self._worksheet else f"{quoted(worksheet)}!{a1(row, column)}"

    def constant(self, value: float | str) -> str:
        if not isinstance(value, str):
            return "PI()" if value == math.pi else number_text(min(max(value, -GREATEST_NUMBER), GREATEST_NUMBER))
        size = LONGEST_LABEL // 2  # A character may take two places.
        runs = ESCAPE.sub("_\0", value).split("\0")  # An escape is harmless in two pieces.
        pieces = [run[start : start + size] for run in runs for start in range(0, len(run) or 1, size)]
        text = "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
        return text if len(pieces) == 1 else f"({text})"

    def operator(self, sign: str) -> str:
        return sign

    def lookup(self, lookup: Lookup) -> str:
        return lookup.formula.render(self)

    def operand(self, expr: Expr, text: str) -> str:
        return self._set_aside(text, expr.value) if len(text) > _LONGEST_PART or _too_deep(text) else text

    def call(self, function: str, arguments: Sequence[Expr]) -> str:
        if function not in _OVER_LISTS:
            return f"{function}({','.join(self.operand(each, each.render(self)) for each in arguments)})"
        batches = list(_batches(self._with_ranges(arguments)))
        while len(batches) > 1:
            batches = list(_batches([self._subtotal(function, batch) for batch in batches]))
            function = "SUM" if function == "SUMSQ" else function
        return f"{function}({','.join(argument.text for argument in batches[0])})"

    def _with_ranges(self, arguments: Sequence[Expr]) -> list[_Argument]:
        """Cells that stand one under another become a range."""

        def run_of(item: tuple[int, Expr]) -> object:
            index, argument = item
            if not isinstance(argument, Cell):
                return index
            worksheet, row, column = self._addresses[argument]
            return (row - index, column) if worksheet == self._worksheet else index

        found = []
        for _key, items in groupby(enumerate(arguments), run_of):
            run = [argument for _index, argument in items]
            first = self.operand(run[0], run[0].render(self))
            text = f"{first}:{run[-1].render(self)}" if len(run) > 1 else first
            found.append(_Argument(text, [each.value for each in run]))
        return found

    def _subtotal(self, function: str, batch: Sequence[_Argument]) -> _Argument:
        value = _OVER_LISTS[function](*(value for argument in batch for value in argument.values))
        return _Argument(self._set_aside(f"{function}({','.join(each.text for each in batch)})", value), [value])

    def _set_aside(self, formula: str, value: Any) -> str:
        self.parts.append((formula, value))
        return a1(self._spare_row + len(self.parts) - 1, self._spare_column)
