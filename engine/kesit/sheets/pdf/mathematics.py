"""A formula set as mathematics, in the font of the text, so that it can be searched.

Ziamath gives SVG and not a PDF's text, and mathtext needs all of matplotlib.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from kesit.core.formula import Call, Constant, Expr, Lookup, Negation, Operation
from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark
from kesit.sheets import styles
from kesit.sheets.notations import constant_text, sign_text, with_powers_of_ten
from kesit.sheets.pdf.boxes import BODY, Box, beside, paragraph, raised, stacked, word
from kesit.sheets.pdf.fonts import Style
from kesit.sheets.pdf.signs import AXIS, brace, bracket, fraction, radical
from kesit.sheets.pdf.symbols import SCRIPT, is_symbol, subscript, symbol
from kesit.sheets.readable import COMPARISONS, MOST_LISTED, Case, Number, cases_of, column_of, compared, is_call
from kesit.sheets.sheet import Cell

_SUM, _PRODUCT, _POWER, _ATOM = 1, 2, 3, 9
_NAMES = {"ACOS": "arccos"}
_INDENT = 12.0
_SHORTEST_LINE = 70.0  # Of the end of a formula, which would read as an orphan


class Break(NamedTuple):
    """A line may end here. The lower the rank, the better the place. A `last_resort` is worse than any other."""

    rank: int
    last_resort: bool = False


Pieces = list[Box | Break]


def joined(pieces: Pieces) -> Box:
    return beside(piece for piece in pieces if isinstance(piece, Box))


def _without_orphans(pieces: Pieces) -> Pieces:
    """The places near the end of each side of an equation become last resorts."""
    marked, rest = list(pieces), 0.0
    for number, piece in reversed(list(enumerate(pieces))):
        if isinstance(piece, Box):
            rest += piece.width
        elif piece.rank <= 1:
            rest = 0.0
        elif rest < _SHORTEST_LINE:
            marked[number] = piece._replace(last_resort=True)
    return marked


def broken(pieces: Pieces, room: float, indent: float = _INDENT) -> list[Box]:
    """Lines no wider than the room, each ended at the best place that leaves it a quarter full.

    What follows a side of an equation that took several lines starts a line of its own.
    """
    lines: list[Box] = []
    line: Pieces = []
    parted = False
    for piece in _without_orphans(pieces):
        if parted and piece == Break(0):
            lines.append(joined(line))
            line, parted = [Box(indent)], False
            continue
        line.append(piece)
        while isinstance(piece, Box) and (end := _best_end(line, room)):
            lines.append(joined(line[:end]))
            parted = line[end] != Break(0)
            line = [Box(indent + _INDENT * (parted and line[end] != Break(1))), *line[end + 1 :]]
    return [*lines, joined(line)]


def _best_end(line: Pieces, room: float) -> int | None:
    places: list[tuple[bool, bool, int, int]] = []
    used = 0.0
    for number, piece in enumerate(line):
        if isinstance(piece, Box):
            used += piece.width
        elif (number and used <= room) or not places:
            places.append((piece.last_resort, used < room / 4 and piece.rank > 0, piece.rank, -number))
    return -min(places)[-1] if used > room and places else None


def number_text(value: float) -> str:
    """Every digit of a value that is already rounded."""
    if not math.isfinite(value):
        return "∞"
    return with_powers_of_ten(f"{value + 0.0:.15g}").replace(".", decimal_mark()).replace("-", "−")


def comparison_text(condition: Operation) -> str:
    left, sign, right = compared(condition)
    sides = (each.value if isinstance(each.value, str) else number_text(each.value) for each in (left, right))
    return sign_text(sign).join(sides)


def is_comparison(expr: Expr | None) -> bool:
    return isinstance(expr, Operation) and expr.sign in COMPARISONS


def _deciding_numbers(condition: Expr | None) -> str:
    """Of several conditions that must hold together, the first that does not."""
    if isinstance(condition, Call) and condition.function == "AND":
        return _deciding_numbers(next((each for each in condition.arguments if not each.value), None))
    return comparison_text(condition) if isinstance(condition, Operation) and is_comparison(condition) else ""


@dataclass(frozen=True)
class Setter:
    """No piece is wider than `room`. In a `general` formula, such as a column's, no case is marked as applying."""

    room: float
    style: Style = BODY
    general: bool = False
    depth: int = 0
    slashed: bool = False
    """A quotient is written on the line, as it is inside a fraction or a power."""

    def pieces(self, expr: Expr) -> Pieces:
        match expr:
            case Cell():
                name = self.name(expr.symbol) if expr.symbol else self._word(expr.text())
                return [name, subscript(f"[{expr.number}]", self.style)] if expr.number else [name]
            case Number() if not isinstance(expr.value, str):
                return [self._word(number_text(expr.value))]
            case Constant():
                text = constant_text(expr.value)
                return [self._word(text if isinstance(expr.value, str) else text.replace("-", "−"))]
            case Negation():
                return [self._word("−"), *self._operand(expr.operand, _PRODUCT)]
            case Operation():
                return self._operation(expr)
            case Lookup():
                key = f"{expr.key}; " if expr.key else ""
                return [self._word(f"[{_(expr.table)}: {key}"), *self.pieces(expr.argument), self._word("]")]
            case Call():
                return self._call(expr)
        raise TypeError(f"no way to set {type(expr).__name__}")

    def name(self, text: str) -> Box:
        return symbol(text, self.style) if is_symbol(text) else self._word(text)

    def _word(self, text: str) -> Box:
        box = word(text, self.style)
        return box if box.width <= self.room else paragraph(text, self.style, self.room)

    def _inner(self, less: float = 0.0) -> "Setter":
        return replace(self, room=max(self.room - less, 40.0), depth=self.depth + 1)

    def _bracketed(self, pieces: Pieces, signs: str = "()") -> Pieces:
        inside = joined(pieces)
        opening, closing = (bracket(sign, inside.ascent, inside.descent, self.style) for sign in signs)
        return [opening, *pieces, closing]

    def _binding(self, expr: Expr) -> int:
        """How tightly the formula holds together as it is set."""
        if isinstance(expr, Cell):
            return (
                _PRODUCT if any(sign in expr.symbol for sign in "/· ") else _SUM if "−" in expr.symbol[1:-1] else _ATOM
            )
        if isinstance(expr, Call) and expr.function in ("SUM", "SUMSQ"):
            return _PRODUCT if column_of(expr.arguments) else _SUM
        if isinstance(expr, Constant) and not isinstance(expr.value, str) and expr.value > 0:
            text = number_text(expr.value) if isinstance(expr, Number) else constant_text(expr.value)
            return _PRODUCT if "·" in text or text == "2π" else _ATOM
        return 0 if is_call(expr, "IF", "AND") else _ATOM if isinstance(expr, Lookup) else expr.precedence

    def _operand(self, expr: Expr, least: int) -> Pieces:
        if self._binding(expr) >= least:
            return self.pieces(expr)
        if is_call(expr, "IF"):
            cases = self._cases(cases_of(expr))
            closing = brace(cases.ascent, cases.descent, self.style, closing=True)
            return [beside([cases, closing])]
        return self._bracketed(self._inner().pieces(expr))

    def _sign(self, sign: str, rank: int) -> Pieces:
        place = Break(1 + 3 * self.depth + rank, last_resort=sign == "/")
        return [place, self._word(sign_text(sign) if sign != "*" else "\u2009·\u2009")]

    def _operation(self, expr: Operation) -> Pieces:
        sign, left, right = expr.sign, expr.left, expr.right
        if sign == "/":
            return self._quotient(left, right)
        if sign == "^":
            if isinstance(right, Constant) and right.value == 0.5:
                return self._root(left)
            return self._power(left, right)
        if sign == "*":
            return [*self._first_factor(left), *self._sign(sign, _PRODUCT), *self._operand(right, _PRODUCT)]
        if sign in COMPARISONS:
            return [*self._operand(left, _SUM), *self._sign(sign, 0), *self._operand(right, _SUM)]
        return [*self._operand(left, _SUM), *self._sign(sign, _SUM), *self._term(right, sign)]

    def _first_factor(self, expr: Expr) -> Pieces:
        """On the line, a/b · c could be read as a over b c."""
        last = expr.right if isinstance(expr, Operation) and expr.sign == "*" else expr
        is_quotient = self.slashed and isinstance(last, Operation) and last.sign == "/"
        return self._operand(expr, _POWER if is_quotient else _PRODUCT)

    def _term(self, expr: Expr, sign: str) -> Pieces:
        negative = isinstance(expr, Negation | Constant) and expr.precedence == _SUM
        return self._operand(expr, _PRODUCT if sign == "-" or negative else _SUM)

    def _quotient(self, above: Expr, below: Expr) -> Pieces:
        if self.slashed:
            return self._slashed(above, below)
        inner = replace(self._inner(), slashed=True)
        top, bottom = joined(inner._operand(above, _SUM)), joined(inner._operand(below, _SUM))
        box = fraction(top, bottom, self.style)
        # A change of units under a long or tall formula reads better after it.
        of_units = isinstance(below, Constant) and not isinstance(below, Number) and below.value in (1e3, 1e6)
        awkward = of_units and (top.height > 2 * self.style.size or top.width > 12 * self.style.size)
        return [box] if box.width <= self.room and not awkward else self._slashed(above, below)

    def _slashed(self, above: Expr, below: Expr) -> Pieces:
        return [*self._first_factor(above), *self._sign("/", _PRODUCT), *self._operand(below, _POWER)]

    def _power(self, base: Expr, power: Expr) -> Pieces:
        pieces = self._operand(base, _ATOM)
        script = replace(self, style=self.style._replace(size=self.style.size * SCRIPT), slashed=True)
        return [*pieces, raised(joined(script.pieces(power)), joined(pieces).ascent - 0.58 * self.style.size)]

    def _root(self, expr: Expr) -> Pieces:
        box = radical(joined(self._inner().pieces(expr)), self.style)
        return [box] if box.width <= self.room else [self._word("√"), *self._operand(expr, _ATOM)]

    def _call(self, call: Call) -> Pieces:
        function, first = call.function, call.arguments[0]
        if function == "IF":
            return [self._cases(cases_of(call))]
        if function == "SQRT":
            return self._root(first)
        if function == "RADIANS":
            return [*self._operand(first, _ATOM), self._word("°" if isinstance(first, Constant) else "")]
        if function == "ABS":
            return self._bracketed(self._inner().pieces(first), "||")
        if function == "AND":
            return self._listed([self.pieces(each) for each in _ends(call.arguments)], f" {_('and')} ")
        column = column_of(call.arguments)
        if function in ("SUM", "SUMSQ"):
            return self._sum(call, column)
        inner = self._inner()
        arguments = [inner._operand(each, _SUM) for each in ([_any_row(column)] if column else _ends(call.arguments))]
        return [self._word(_NAMES.get(function, function.lower())), *self._bracketed(inner._listed(arguments, "; "))]

    def _sum(self, call: Call, column: str | None) -> Pieces:
        terms = [_any_row(column)] if column else _ends(call.arguments)
        terms = [each**2 if call.function == "SUMSQ" and each is not _MORE else each for each in terms]
        if column:
            return [self._word("∑\u2009"), *self._operand(terms[0], _POWER)]
        pieces = self._operand(terms[0], _SUM)
        for term in terms[1:]:
            pieces += [*self._sign("+", _SUM), *self._term(term, "+")]
        return pieces

    def _listed(self, items: Sequence[Pieces], separator: str) -> Pieces:
        pieces = list(items[0])
        for item in items[1:]:
            pieces += [self._word(separator), Break(3 * self.depth), *item]
        return pieces

    def _cases(self, cases: Sequence[Case]) -> Box:
        """Each value beside its condition. The one that applies is marked, and the others are grey."""
        size = self.style.size
        rows = []
        for number, case in enumerate(cases):
            setter = self._inner(less=3 * size)
            if not case.applies and not self.general:
                setter = replace(setter, style=self.style._replace(colour=styles.MUTED), general=True)
            room = setter.room
            value = stacked(broken(replace(setter, room=room - 2 * _INDENT).pieces(case.value), room))
            condition = replace(setter, room=room - 2 * _INDENT)._condition(case, cases[number - 1].condition)
            rows.append((value, stacked(broken(condition, room))))
        gap, widest = 1.2 * size, max(value.width for value, _condition in rows)
        if widest + gap + max(condition.width for _value, condition in rows) <= room:
            lines = [beside([value, Box(widest + gap - value.width), condition]) for value, condition in rows]
        else:
            lines = [
                beside([value, Box(gap), condition])
                if value.width + gap + condition.width <= room
                else stacked([value, beside([Box(max(min(gap, room - condition.width), 0)), condition])])
                for value, condition in rows
            ]
        stack = stacked(lines, gap=0.1 * size)
        stack = raised(stack, AXIS * size + stack.height / 2 - stack.ascent)
        return beside([brace(stack.ascent, stack.descent, self.style), stack])

    def _condition(self, case: Case, previous: Expr | None) -> Pieces:
        pieces: Pieces = [self._word(_("otherwise"))]
        if case.condition is not None:
            before, _condition, after = _("if {condition}").partition("{condition}")
            pieces = [self._word(before), *self.pieces(case.condition), self._word(after)]
        if case.applies and not self.general:
            reason = previous if case.condition is None else case.condition
            numbers = _deciding_numbers(reason)
            pieces += [Break(0), word(f"  ◄ {numbers}".rstrip(), self.style._replace(colour=styles.ACCENT))]
        return pieces


_MORE = Constant("…")


def _any_row(column: str) -> Expr:
    return Cell(column, 0, "fixed", number="i" if is_symbol(column) and column.isalnum() else "")


def _ends(arguments: Sequence[Expr]) -> list[Expr]:
    return list(arguments) if len(arguments) <= MOST_LISTED else [*arguments[:3], _MORE, arguments[-1]]
