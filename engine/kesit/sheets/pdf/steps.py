"""Steps, each as: description, symbol = formula = numbers = value, clause."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from kesit.core.formula import Band, Constant, Expr, Lookup, Negation, Operation
from kesit.core.i18n import _
from kesit.core.numbers import percent
from kesit.sheets import styles
from kesit.sheets.notations import formula_text
from kesit.sheets.pdf.badges import badge
from kesit.sheets.pdf.boxes import BODY, BOLD, QUIET, SMALL, WIDTH, Box, beside, lines_of, paragraph, stacked, word
from kesit.sheets.pdf.mathematics import (
    Break,
    Pieces,
    Setter,
    broken,
    comparison_text,
    is_comparison,
    joined,
    number_text,
)
from kesit.sheets.pdf.pages import Strip
from kesit.sheets.pdf.symbols import symbol
from kesit.sheets.readable import conditions_of, lookups_in, tidied, with_numbers
from kesit.sheets.sheet import Cell, StepRow

SOLVED_MARK = "†"
_DESCRIPTION, _GAP, _PADDING = 142.0, 6.0, 0.9
_HALF = (WIDTH - 2 * _GAP) / 2
_WIDEST_CLAUSE = 78.0
_SPARE = 55.0  # Beside a formula's widest piece, for an indent, a sign and brackets
_MOST_CONDITIONS = 4
_MOST_PAIRED = 24  # Steps that are read down one column and then the other
_MOST_LINES = 12  # Of one strip


def value_text(cell: Cell) -> str:
    text = cell.text()
    return text if isinstance(cell.value, str) else text.replace("-", "−", 1) if text[0] == "-" else text


def _value(step: StepRow, room: float) -> Box:
    cell = step.cell
    if cell.kind == "verdict":
        return badge(cell.text(), styles.fill_of(cell), room)
    after = (f" {step.unit}" if step.unit else "").replace(" °", "°")
    text = value_text(cell)
    if step.unit == "%" and isinstance(cell.value, float):
        text, after = percent(cell.value, cell.decimals).replace("-", "−"), ""
    mark = f" {SOLVED_MARK}" if cell.kind == "solved" else ""
    style = BODY if cell.kind in ("input", "fixed") else BOLD
    return stacked(lines_of([(text, style), (after, BODY), (mark, QUIET)], room))


def _formula(cell: Cell) -> Expr | None:
    """None if it would tell nothing."""
    if cell.kind != "derived" or cell.formula is None:
        return None
    formula = tidied(cell.formula)
    repeats = isinstance(formula, Cell) and (formula.symbol in (cell.symbol, "") or not cell.symbol)
    return None if repeats or isinstance(formula, Constant) else formula


def _entries_used(lookup: Lookup, setter: Setter) -> Pieces:
    argument, used = joined(setter.pieces(lookup.argument)), lookup.used
    pieces: Pieces = [word(", ".join(filter(None, (_(lookup.table), lookup.key))) + ":  ", QUIET)]
    if isinstance(used, Band):
        below, above = (" < ", " ≤ ") if used.includes_high else (" ≤ ", " < ")
        low = "" if used.low is None else number_text(used.low) + below
        high = "" if used.high is None else above + number_text(used.high)
        value = f" = {number_text(float(f'{lookup.argument.value:.5g}'))}"
        return [*pieces, word(low, QUIET), argument, word(value + high, QUIET)]
    at = lookup.argument.value
    for number, (x, y) in enumerate(zip(used.xs, used.ys, strict=True)):
        sign = "=" if len(used.xs) == 2 or at == x else "≤" if at < x else "≥"
        entry = word(f" {sign} {number_text(x)} → {number_text(y)}", QUIET)
        pieces += [word(";  " if number else "", QUIET), Break(1), argument, entry]
    return pieces


def _working(step: StepRow, formula: Expr | None, room: float) -> list[Box]:
    cell, setter = step.cell, Setter(room - _SPARE)
    sides: list[Pieces] = [[setter.name(cell.symbol)]] if cell.symbol else []
    lookups = []
    if formula is not None:
        sides += [setter.pieces(formula)] if formula_text(cell) else []
        numbers = with_numbers(formula, cell.decimals)
        if not isinstance(numbers, Constant) and not (
            isinstance(numbers, Negation) and isinstance(numbers.operand, Constant)
        ):
            sides.append(setter.pieces(numbers))
        lookups = lookups_in(formula)
    sides.append([_value(step, room - _SPARE)])
    pieces = sides[0]
    for number, side in enumerate(sides[1:]):
        place = [Break(1 if side is sides[-1] else 0)] if number or not cell.symbol or formula is None else []
        pieces += [*place, word(" = "), *side]
    indent = min(symbol(cell.symbol, BODY).width, 24.0) if cell.symbol else 6.0
    lines = broken(pieces, room, indent)
    for lookup in lookups:
        lines += broken(_entries_used(lookup, Setter(room - _SPARE, QUIET)), room)
    return lines


def _is_nameless(expr: Expr) -> bool:
    return isinstance(expr, Constant) or (isinstance(expr, Cell) and not expr.symbol)


def _judgement(step: StepRow, conditions: Sequence[Operation], room: float) -> list[Box]:
    """The verdict, and the requirements behind it with their numbers."""
    setter, pieces = Setter(room - _SPARE), Pieces([_value(step, room)])
    for condition in conditions:
        pieces += [word("     "), Break(0)]
        if not all(_is_nameless(side) for side in (condition.left, condition.right)):
            pieces += [*setter.pieces(condition), word(":   "), Break(1)]
        pieces.append(word(comparison_text(condition), BODY if condition.value else BOLD))
    return broken(pieces, room, 0.0)


def _shown_conditions(cell: Cell) -> list[Operation]:
    """A verdict on many checks, which have their own rows, shows none. Nor does one that they do not explain."""
    conditions = conditions_of(cell) if cell.kind == "verdict" else []
    comparisons = [each for each in conditions if isinstance(each, Operation) and is_comparison(each)]
    explained = all(each.value for each in conditions if not is_comparison(each))
    return comparisons if explained and len(comparisons) <= _MOST_CONDITIONS else []


def _row(width: float, *cells: tuple[float, Box]) -> Box:
    """The cells, each at its place, on one baseline."""
    row = Box(width, *(max(getattr(box, side) for _x, box in cells) + _PADDING for side in ("ascent", "descent")))
    for x, box in cells:
        row.put(box, x)
    return row


def _wide(step: StepRow, worked: bool) -> Iterator[Strip]:
    clause = paragraph(step.clause, SMALL, _WIDEST_CLAUSE, "right")
    room = WIDTH - _DESCRIPTION - _GAP - (clause.width + _GAP if step.clause else 0)
    if step.cell.kind == "verdict":
        lines = _judgement(step, _shown_conditions(step.cell) if worked else [], room)
    else:
        lines = _working(step, _formula(step.cell) if worked else None, room)
    words = lines_of([(step.description, BODY)], _DESCRIPTION)
    starts = range(0, max(len(lines), len(words)), _MOST_LINES)
    for start in starts:
        part = slice(start, start + _MOST_LINES)
        cells = [(0.0, stacked(words[part])), (_DESCRIPTION + _GAP, stacked(lines[part], gap=1.5))]
        row = _row(WIDTH, *cells, *([] if start else [(WIDTH - clause.width, clause)]))
        yield Strip(row.rule(row.descent) if start == starts[-1] else row)


def _narrow(step: StepRow, worked: bool) -> Box | None:
    """The step in half the page's width, if it fits there."""
    cell = step.cell
    if worked and (_formula(cell) is not None or _shown_conditions(cell)):
        return None
    value = _value(step, WIDTH)
    if cell.symbol:
        value = beside([symbol(cell.symbol, BODY), word(" = "), value])
    start = min(_DESCRIPTION + _GAP, _HALF - value.width)
    clause = word(step.clause, SMALL)
    if start < 0.7 * _DESCRIPTION:
        return None
    after = start + value.width + _GAP + clause.width <= _HALF
    runs = [(step.description, BODY), ("" if after or not step.clause else f"  {step.clause}", SMALL)]
    words = lines_of(runs, start - _GAP)
    if len(words) > 2:
        return None
    return _row(_HALF, (0.0, stacked(words)), (start, value), *([(_HALF - clause.width, clause)] if after else []))


def _paired(halves: Sequence[Box]) -> Iterator[Strip]:
    for start in range(0, len(halves), _MOST_PAIRED):
        run = halves[start : start + _MOST_PAIRED]
        count = (len(run) + 1) // 2
        for number in range(count):
            pair = list(zip((0.0, WIDTH - _HALF), run[number::count], strict=False))
            row = Box(WIDTH, max(half.ascent for _x, half in pair), max(half.descent for _x, half in pair))
            for x, half in pair:
                row.put(half.rule(row.descent), x)
            yield Strip(row, keep_with_next=number < count - 1)


def step_strips(steps: Sequence[StepRow], *, worked: bool = True) -> Iterator[Strip]:
    """Steps that show no formula stand in two columns. Unless `worked`, none shows its formula."""
    halves = [(step, _narrow(step, worked)) for step in steps]
    for is_narrow, items in groupby(halves, lambda item: item[1] is not None):
        run = list(items)
        if is_narrow and len(run) > 1:
            yield from _paired([half for _step, half in run if half])
        else:
            for step, _half in run:
                yield from _wide(step, worked)
