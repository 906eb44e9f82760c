"""Tables, with columns as wide as their contents need."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from kesit.core.progress import cancellable
from kesit.sheets import styles
from kesit.sheets.notations import column_formulas, rows_left_out
from kesit.sheets.pdf.badges import BADGE_MARGIN, badge, badge_style
from kesit.sheets.pdf.boxes import (
    BODY,
    SHARE_BEFORE,
    SMALL,
    WIDTH,
    Align,
    Box,
    Link,
    Pen,
    beside,
    lines_of,
    paragraph,
    rectangle,
    stacked,
    word,
)
from kesit.sheets.pdf.fonts import Style, width_of
from kesit.sheets.pdf.mathematics import Setter, broken
from kesit.sheets.pdf.pages import Strip, text_strips
from kesit.sheets.pdf.steps import value_text
from kesit.sheets.pdf.symbols import is_symbol, symbol
from kesit.sheets.sheet import Cell, Column, Sheet, Table, TableRow

_MARGIN, _PADDING = 2.5, 0.9
_INDENT = 3.0  # Keeps a text clear of the column before it.
_LEAST_SIZE = 5.6
_LONGEST_WORD = 90.0  # A longer one may be parted.
_MOST_LINES = 40  # Of one strip; a taller row goes on in the next.
_SHORT_TABLE = 8  # Rows; such a table is kept on one page.
_BETWEEN_FORMULAS = 18.0
_LEGEND = Style(6.6, colour="#333333")


@dataclass(frozen=True)
class _Fit:
    """A column's widths, with margins, at the body's size: `least` parts no word, and `natural` wraps nothing."""

    index: int
    column: Column
    align: Align
    least: float
    natural: float
    bulk: float
    """Its claim on spare room: the root of the sum of the squares of its texts' lengths."""


def _title(column: Column, style: Style, room: float, align: Align) -> Box:
    name = symbol(column.symbol, style) if is_symbol(column.symbol) else paragraph(column.symbol, style, room, align)
    if not column.unit:
        return name
    return stacked([name, paragraph(column.unit, Style(0.9 * style.size, colour=styles.MUTED), room, align)], align)


def _fit(index: int, column: Column, rows: Sequence[TableRow]) -> _Fit:
    cells = [row.cells[index] for row in rows if index < len(row.cells)]
    bold = BODY._replace(face="bold")
    titles = [symbol(column.symbol, bold).width] if is_symbol(column.symbol) else []
    titles = titles or [width_of(each, bold) for each in column.symbol.split()]
    least = natural = min(max([*titles, 0.9 * width_of(column.unit, BODY), 4.0]), 2 * _LONGEST_WORD)
    numbers, bulk = 0, 1.0
    for text, is_verdict, is_number in {
        (value_text(c), c.kind == "verdict", isinstance(c.value, float)) for c in cells
    }:
        style, extra = (badge_style(styles.FAILS, BODY.size), 2 * BADGE_MARGIN) if is_verdict else (BODY, 0.0)
        whole = width_of(text, style) + extra
        natural, numbers = max(natural, whole), numbers + is_number
        bulk += whole**2
        if whole > least:
            longest = max((width_of(each, style) for each in text.split()), default=0.0) + extra
            least = max(least, whole if is_number else min(longest, _LONGEST_WORD))
    align: Align = (
        "centre"
        if any(c.kind == "verdict" for c in cells)
        else "right"
        if index and (numbers or all(c.value == "–" for c in cells))
        else "left"
    )
    margins = 2 * _MARGIN + (_INDENT if index and align == "left" else 0)
    return _Fit(index, column, align, least + margins, natural + margins, bulk**0.5)


def _bands(fits: Sequence[_Fit]) -> Iterator[list[_Fit]]:
    """The columns in as many tables as they need at the least size. Each repeats the first column."""
    band = [fits[0]]
    for fit in fits[1:]:
        if len(band) > 1 and (sum(each.least for each in band) + fit.least) * _LEAST_SIZE / BODY.size > WIDTH:
            yield band
            band = [fits[0]]
        band.append(fit)
    yield band


def _widths(fits: Sequence[_Fit]) -> tuple[list[float], float]:
    """The columns' widths, and the scale of the text. Text is made a little smaller before it is wrapped."""
    least, natural = sum(fit.least for fit in fits), sum(fit.natural for fit in fits)
    scale = min(1.0, WIDTH / natural) if natural * 0.88 <= WIDTH else min(1.0, WIDTH / least)
    if natural * scale <= WIDTH + 1e-6:
        spans = sum(fit.column.span for fit in fits)
        # The eye cannot follow a row of a few short cells across the whole page.
        whole = WIDTH / 2 if natural < WIDTH / 4 else WIDTH
        return [fit.natural * scale + (whole - natural * scale) * fit.column.span / spans for fit in fits], scale
    scale = max(min(scale, 0.85 * WIDTH / least), min(scale, _LEAST_SIZE / BODY.size))
    # Long texts get most of the spare room. What a column cannot use goes to the others.
    widths, spare = [fit.least * scale for fit in fits], WIDTH - least * scale
    lacking = [(fit.natural - fit.least) * scale for fit in fits]
    weights = [fit.bulk for fit in fits]
    waiting = sorted(range(len(fits)), key=lambda n: lacking[n] / weights[n])
    for place, n in enumerate(waiting):
        given = min(lacking[n], spare * weights[n] / sum(weights[m] for m in waiting[place:]))
        widths[n], spare = widths[n] + given, spare - given
    return widths, scale


class _Grid:
    def __init__(self, fits: Sequence[_Fit], printed: Collection[Sheet]) -> None:
        self._fits, self._printed = fits, printed
        widths, scale = _widths(fits)
        self._width, self._style = sum(widths), Style(BODY.size * scale)
        self._places: list[tuple[float, float]] = []
        """The left end and the width of each column's text."""
        left = 0.0
        for fit, width in zip(fits, widths, strict=True):
            roomy = min(max(width - fit.natural * scale, 0.0), 2 * _INDENT)
            indent = _INDENT * scale + roomy if fit.index and fit.align == "left" else 0.0
            self._places.append((left + _MARGIN * scale + indent, width - 2 * _MARGIN * scale - indent))
            left += width

    def header(self) -> Box:
        style = self._style._replace(face="bold")
        titles = [
            _title(fit.column, style, room, fit.align) for fit, (_x, room) in zip(self._fits, self._places, strict=True)
        ]
        height = max(title.height for title in titles) + 3 * _PADDING
        box = Box(self._width, 0.0, height).put(rectangle(self._width, height, fill=styles.HEADER))
        for title, fit, (left, room) in zip(titles, self._fits, self._places, strict=True):
            box.hang(title, left + SHARE_BEFORE[fit.align] * (room - title.width), 1.5 * _PADDING)
        return box.rule(height, Pen(styles.MUTED, 0.4))

    def _lines(self, cell: Cell, room: float) -> list[Box]:
        text, style = value_text(cell), self._style
        if cell.kind == "verdict":
            return [badge(text, styles.fill_of(cell), room, style.size)]
        if cell.link is not None and cell.link in self._printed:
            lines = lines_of([(text, style._replace(colour=styles.ACCENT))], room)
            return [line.put(Link(cell.link, line.width, line.height), 0, line.ascent) for line in lines]
        whole = word(text, style)
        return [whole] if whole.width <= room + 1e-6 and "\n" not in text else lines_of([(text, style)], room)

    def boxes(self, row: TableRow) -> Iterator[Box]:
        cells = [
            (self._lines(row.cells[fit.index], room), left, room, SHARE_BEFORE[fit.align])
            for fit, (left, room) in zip(self._fits, self._places, strict=True)
            if fit.index < len(row.cells)
        ]
        starts = range(0, max(len(cell[0]) for cell in cells), _MOST_LINES)
        for start in starts:
            box = Box(self._width)
            for lines, left, room, share in cells:
                below = _PADDING
                for line in lines[start : start + _MOST_LINES]:
                    below = box.hang(line, left + share * (room - line.width), below)
            box.descent += _PADDING
            yield box.rule(box.descent) if start == starts[-1] else box


def row_strips(columns: Sequence[Column], rows: Sequence[TableRow], printed: Collection[Sheet] = ()) -> Iterator[Strip]:
    """A cell links to its sheet if that is among the `printed`."""
    for band in _bands([_fit(index, column, rows) for index, column in enumerate(columns)]):
        grid = _Grid(band, printed)
        header, last = grid.header(), len(rows) - 1
        yield Strip(header, 3.0, keep_with_next=True)
        for number, row in enumerate(cancellable(rows)):
            kept = number < last and (number in (0, last - 1) or len(rows) <= _SHORT_TABLE)
            for box in grid.boxes(row):
                yield Strip(box, keep_with_next=kept, header=header)


def _legend(table: Table) -> list[Strip]:
    """The formulas of the columns, as many to a line as fit."""
    setter = Setter(WIDTH - 90, _LEGEND, general=True)
    lines: list[Box] = []
    for name, formula in column_formulas(table):
        equation = stacked(
            broken([*setter.pieces(name), word(" = ", _LEGEND), *setter.pieces(formula)], WIDTH), gap=1.5
        )
        if lines and lines[-1].width + _BETWEEN_FORMULAS + equation.width <= WIDTH:
            lines[-1] = beside([lines[-1], Box(_BETWEEN_FORMULAS), equation])
        else:
            lines.append(equation)
    return [Strip(line, 2.0) for line in lines]


def table_strips(table: Table, printed: Collection[Sheet], *, short: bool) -> list[Strip]:
    rows = [row for row in table.rows if not (short and row.detail)]
    strips = list(row_strips(table.columns, rows, printed)) if rows else []
    under = _legend(table) if rows else []
    if len(rows) < len(table.rows):
        under += text_strips([(rows_left_out(table), SMALL)])
    if strips and under:
        strips[-1].keep_with_next = True
    return strips + under
