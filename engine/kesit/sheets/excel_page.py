"""One worksheet laid out for A4: a grid of twelve columns, filled row by row."""

import io
import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.core.formula import Expr, Num
from kesit.core.i18n import _
from kesit.sheets import excel_limits as limits
from kesit.sheets import styles
from kesit.sheets.chart import Chart
from kesit.sheets.excel_charts import native_chart
from kesit.sheets.excel_formulas import Address, Excel, a1, number_text, quoted
from kesit.sheets.excel_widths import INDENT, PADDING, PIXELS_PER_LETTER, USUAL_WIDTHS
from kesit.sheets.sheet import Cell, Sheet

COLUMNS, _PAGE_PIXELS = len(USUAL_WIDTHS), sum(USUAL_WIDTHS)
_EDIT_COLUMN = COLUMNS + 1
_CHART_HEIGHT, _LOW_CHART_HEIGHT = 330, 250
_POINTS_PER_PIXEL = 0.75
_FONT_SIZE = 8
_LINE_POINTS = 11.0
_DEFAULT_FONT = {"font_name": styles.FONT, "font_size": 10}  # Its digit is the unit of the columns' widths.
_PRINT_SCALE = 80  # Per cent, and fixed, since "fit to page" would override the page breaks
_PAGE_POINTS = 900.0  # Of rows on an A4 page at that scale, which has room for 944
_KEPT_POINTS = 0.6 * _PAGE_POINTS  # Rows that are taller together are parted, not moved to the next page.


@dataclass(frozen=True)
class Entry:
    """Text or a cell, over `span` columns, with XlsxWriter format properties.

    A cell that already stands elsewhere in the workbook is echoed: a formula follows the original.
    """

    content: str | Cell
    span: int = 1
    style: dict[str, Any] | None = None


class Book:
    """What the pages of a workbook share: formats, and the address of every cell."""

    def __init__(self) -> None:
        import xlsxwriter

        self._stream = io.BytesIO()
        options = {"in_memory": True, "default_format_properties": dict(_DEFAULT_FONT)}
        self.workbook = xlsxwriter.Workbook(self._stream, options)
        self.addresses: dict[Cell, Address] = {}
        self.worksheets: dict[Sheet, str] = {}
        self.hidden: set[Sheet] = set()
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def format(self, style: dict[str, Any]) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            base = {"font_name": styles.FONT, "font_size": _FONT_SIZE, "valign": "vcenter", "text_wrap": True}
            self._formats[key] = self.workbook.add_format(base | style)
        return self._formats[key]

    def close(self) -> bytes:
        self.workbook.close()
        return self._stream.getvalue()


def _stored(value: Any) -> float | str | bool:
    """A formula's value as the file keeps it. A part in the branch that an IF does not take may have none."""
    if isinstance(value, str):
        return limits.ESCAPE.sub("_x005F_", value)  # XlsxWriter guards the escapes of plain cells only.
    if isinstance(value, bool | np.bool_):
        return bool(value)
    return limits.storable(value) if math.isfinite(value) else "#NUM!"


def _decimals_of(cell: Cell) -> int | None:
    """None is the general format, for a value that shows no more than six significant digits in it."""
    if cell.decimals is not None or isinstance(cell.value, str) or float(f"{cell.value:.6g}") == cell.value:
        return cell.decimals
    return len(f"{float(f'{cell.value:.6g}'):.10f}".rstrip("0").partition(".")[2]) or int(abs(cell.value) < 1e5)


def _cell_style(cell: Cell, *, is_echo: bool) -> dict[str, Any]:
    if cell.kind == "verdict":
        fill = None if cell.formula is not None else styles.fill_of(cell)
        return {"bold": True, "align": "center"} | ({"bg_color": fill} if fill else {})
    # The indent keeps a text clear of a number in the column before it.
    style: dict[str, Any] = {"align": "left", "indent": 1} if isinstance(cell.value, str) else {"align": "right"}
    if (decimals := _decimals_of(cell)) is not None:
        style["num_format"] = "0." + "0" * decimals if decimals else "0"
    if not is_echo and (fill := styles.fill_of(cell)):
        style["bg_color"] = fill
    return style


def _height_of(entries: Sequence[Entry], widths: Sequence[int], least: float = 0.0) -> float:
    column, lines = 0, 1
    for entry in entries:
        text = entry.content if isinstance(entry.content, str) else entry.content.value
        if isinstance(text, str):
            room = sum(widths[column : column + entry.span]) - PADDING - INDENT * (entry.style or {}).get("indent", 0)
            letter = PIXELS_PER_LETTER * (entry.style or {}).get("font_size", _FONT_SIZE) / _FONT_SIZE
            lines = max(lines, sum(math.ceil(len(line) * letter / room) for line in text.split("\n")))
        column += entry.span
    return min(max(least, lines * _LINE_POINTS + 2) if entries else least, limits.TALLEST_ROW)


class Page:
    """Formulas may refer to later rows and pages, so `finish` writes them once every page is laid out."""

    def __init__(self, book: Book, name: str) -> None:
        self._book, self.name = book, name
        self.worksheet = book.workbook.add_worksheet(name)
        self.row = 0
        self.widths: Sequence[int] = USUAL_WIDTHS
        """Of its columns. They may change only before the first row."""
        self._formulas: list[tuple[int, int, Expr, Any]] = []
        self._data_column = _EDIT_COLUMN + 1
        self._heights: list[float] = []
        self._kept_with_next: set[int] = set()
        self._breaks: list[int] = []
        self._repeated_rows = self._header_row = self._links = 0
        self._header: Sequence[Entry] = ()
        self._folded = False
        self.first_number: int | None = None
        """Of its first printed page. Without it, its pages have no numbers."""
        self.is_printed = True
        self.is_whole_print = False
        """It repeats what other worksheets would print, closely set."""

    def number_at(self, row: int) -> int:
        """Of the printed page that holds the row."""
        return (self.first_number or 1) + bisect_right(self._breaks, row)

    @contextmanager
    def folding(self, folded: bool) -> Iterator[None]:
        """Folded rows are hidden in a group. They still calculate, and take no room in print."""
        if self._folded or not folded:
            yield
            return
        header, self._folded = (self._header, self._header_row), True
        yield
        (self._header, self._header_row), self._folded = header, False

    def add_row(self, *entries: Entry, least_height: float = 0.0, keep_with_next: bool = False) -> None:
        limits.check_size(self.row + 1, COLUMNS)
        height = _height_of(entries, self.widths, least_height)
        if (start := self._break_for(height)) is not None:
            self._breaks.append(start)
        column, inputs = 0, []
        for entry in entries:
            content = entry.content
            is_echo = content in self._book.addresses
            style = (_cell_style(content, is_echo=is_echo) if isinstance(content, Cell) else {}) | (entry.style or {})
            if isinstance(content, Cell) and content.link is not None and content.link not in self._book.hidden:
                style |= {"underline": 1, "font_color": styles.ACCENT}
            cell_format = self._book.format(style)
            if entry.span > 1:
                self.worksheet.merge_range(self.row, column, self.row, column + entry.span - 1, "", cell_format)
            if isinstance(content, Cell):
                self._place(content, column, cell_format)
                if content.kind == "input" and not is_echo:
                    inputs.append((column, content.value))
            else:
                self._write(self.row, column, content, cell_format)
            column += entry.span
        if inputs:
            self._watch(inputs)
        if keep_with_next or (self._folded and self.row - 1 in self._kept_with_next):
            self._kept_with_next.add(self.row)
        self._heights.append(0.0 if self._folded else height)
        self.worksheet.set_row(self.row, height, None, {"level": 1, "hidden": True} if self._folded else None)
        self.row += 1

    def add_header(self, entries: Sequence[Entry]) -> None:
        self._header, self._header_row = entries, self.row
        self.add_row(*entries, keep_with_next=True)

    def add_headed_row(self, entries: Sequence[Entry], keep_with_next: bool = False) -> None:
        """A row under the last header, which is written again if the row would be on a page without it."""
        start = self._break_for(_height_of(entries, self.widths))
        if start is not None and start > self._header_row:
            self.break_page()
        if self._breaks and self._breaks[-1] > self._header_row and not self._folded:
            self.add_header(self._header)
        self.add_row(*entries, keep_with_next=keep_with_next)

    def add_gap(self, keep_with_next: bool = False) -> None:
        self.add_row(least_height=2 if self.is_whole_print else 7, keep_with_next=keep_with_next)

    def add_charts(self, charts: Sequence[Chart]) -> None:
        width = _PAGE_PIXELS // len(charts) - 2
        height = _LOW_CHART_HEIGHT if self.is_whole_print else _CHART_HEIGHT
        for index, chart in enumerate(charts):
            native = native_chart(self._book.workbook, chart, (width, height), self._write_data)
            self.worksheet.insert_chart(self.row, 0, native, {"x_offset": index * width + 1, "y_offset": 2})
        # One tall row, because a page break cannot fall inside a row.
        self.add_row(least_height=height * _POINTS_PER_PIXEL + 4)

    def add_picture(self, png: bytes, size: tuple[int, int], description: str) -> None:
        """As wide as the page, unless one row cannot be so tall."""
        scale = min((_PAGE_PIXELS - 4) / size[0], (limits.TALLEST_ROW - 4) / _POINTS_PER_PIXEL / size[1])
        options: dict[str, Any] = {
            "x_scale": scale,
            "y_scale": scale,
            "x_offset": round((_PAGE_PIXELS - scale * size[0]) / 2),
            "y_offset": 2,
        }
        options |= {"image_data": io.BytesIO(png), "description": limits.label(description)}
        self.worksheet.insert_image(self.row, 0, "picture.png", options)
        self.add_row(least_height=size[1] * scale * _POINTS_PER_PIXEL + 4)

    def break_page(self) -> None:
        if self.row not in self._breaks[-1:] and len(self._breaks) < limits.MOST_PAGE_BREAKS:
            self._breaks.append(self.row)

    def link(self, row: int, column: int, text: str, worksheet: str, cell_format: Any, *, to_row: int = 0) -> None:
        self._links += 1
        if self._links <= limits.MOST_LINKS:
            target = f"internal:{quoted(worksheet)}!{a1(to_row, 0)}"
            self.worksheet.write_url(row, column, target, cell_format, worksheet)
        # Written apart, since XlsxWriter copies a link's own text into the file unguarded.
        self._write(row, column, text, cell_format)

    def repeat_rows_so_far(self) -> None:
        self._repeated_rows = self.row
        self.worksheet.repeat_rows(0, self.row - 1)
        self.worksheet.freeze_panes(self.row, 0)

    def count_edits_in(self, counter: Cell, others: Sequence[str]) -> None:
        """Give `counter` a hidden place that counts the rows whose inputs were edited, here and on other worksheets.

        The first row counts a worksheet's own alone, so that two can watch each other with no circular reference.
        """
        self._book.addresses[counter] = (self.name, 0, _EDIT_COLUMN)
        self.worksheet.write_formula(
            0, _EDIT_COLUMN, f"=SUM({a1(1, _EDIT_COLUMN)}:{a1(self.row, _EDIT_COLUMN)})", None, 0
        )
        if not others:
            return
        first, last = self.row + 1, self.row + len(others)
        limits.check_size(last + 2, _EDIT_COLUMN + 1)
        for row, name in enumerate(others, first):
            self.worksheet.write_formula(row, _EDIT_COLUMN, f"={quoted(name)}!{a1(0, _EDIT_COLUMN)}", None, 0)
        self._book.addresses[counter] = (self.name, last + 1, _EDIT_COLUMN)
        self.worksheet.write_formula(
            last + 1, _EDIT_COLUMN, f"=SUM({a1(1, _EDIT_COLUMN)}:{a1(last, _EDIT_COLUMN)})", None, 0
        )

    def _write(self, row: int, column: int, value: float | str, cell_format: Any) -> None:
        if not isinstance(value, str):
            self.worksheet.write_number(row, column, limits.storable(value), cell_format)
        elif value:
            self.worksheet.write_string(row, column, limits.cell_text(value), cell_format)
        else:
            self.worksheet.write_blank(row, column, None, cell_format)

    def _place(self, cell: Cell, column: int, cell_format: Any) -> None:
        home, *_place = address = self._book.addresses.setdefault(cell, (self.name, self.row, column))
        is_echo = address != (self.name, self.row, column)
        if is_echo and cell.kind == "input":
            text = _("Edit this input on the worksheet {name}.").format(name=home)
            refusal = {"validate": "custom", "value": "=FALSE", "error_message": text}
            self.worksheet.data_validation(self.row, column, self.row, column, refusal)
        if cell.link is not None and cell.link not in self._book.hidden:
            self.link(self.row, column, cell.value, self._book.worksheets[cell.link], cell_format)
        elif is_echo and (cell.formula is not None or not isinstance(cell.value, str)):
            self._formulas.append((self.row, column, cell, cell_format))
        elif cell.formula is None:
            self._write(self.row, column, cell.value, cell_format)
        else:
            self._formulas.append((self.row, column, cell.formula, cell_format))
        if cell.kind == "verdict" and cell.formula is not None:
            for words, fill in styles.verdict_fills():
                rule = {"type": "text", "criteria": "begins with", "value": words}
                rule["format"] = self._book.format({"bg_color": fill})
                self.worksheet.conditional_format(self.row, column, self.row, column, rule)

    def _watch(self, inputs: list[tuple[int, float]]) -> None:
        same = []
        for column, value in inputs:
            tolerance = number_text(float(f"{abs(value) * 1e-12:.3E}"))
            same.append(f"ABS({a1(self.row, column)}-({number_text(value)}))<={tolerance}")
        self.worksheet.write_formula(self.row, _EDIT_COLUMN, f"=IFERROR(IF(AND({','.join(same)}),0,1),1)", None, 0)

    def _start_data(self, header: str, count: int) -> tuple[int, int, Any]:
        """Head a new column to the right of the printed page. Returns its first row, its number and its format."""
        self._data_column += 1
        first, column = self._repeated_rows + 1, self._data_column
        limits.check_size(first + count, column + 1)
        self._write(first - 1, column, header, self._book.format({"text_wrap": False, "bold": True, "shrink": True}))
        return first, column, self._book.format({"text_wrap": False, "font_color": styles.MUTED})

    def _write_data(self, header: str, values: list[Num]) -> str:
        first, column, plain = self._start_data(header, len(values))
        for row, value in enumerate(values, first):
            if isinstance(value, Expr):
                self._formulas.append((row, column, value, plain))
            elif math.isfinite(value):
                self._write(row, column, float(value), plain)
        letters = a1(0, column).removesuffix("1")
        return f"={quoted(self.name)}!${letters}${first + 1}:${letters}${first + len(values)}"

    def _break_for(self, height: float) -> int | None:
        """The row that starts a new page if the next has this height. A heading stays with what follows it."""
        if self._folded or len(self._breaks) == limits.MOST_PAGE_BREAKS:
            return None  # Excel breaks the remaining pages by itself.
        first = self._breaks[-1] if self._breaks else self._repeated_rows
        if sum(self._heights[: self._repeated_rows]) + sum(self._heights[first:]) + height <= _PAGE_POINTS:
            return None
        start = self.row
        while start - 1 in self._kept_with_next:
            start -= 1
        return start if start > first and sum(self._heights[start:]) <= _KEPT_POINTS else self.row

    def _write_formulas(self) -> None:
        notation = Excel(self._book.addresses, spare=(self.name, self._repeated_rows + 1, self._data_column + 1))
        for row, column, formula, cell_format in self._formulas:
            text = formula.render(notation)
            self.worksheet.write_formula(row, column, "=" + text, cell_format, _stored(formula.value))
        if notation.parts:
            first, column, plain = self._start_data(_("Parts of long formulas"), len(notation.parts))
            for row, (text, value) in enumerate(notation.parts, first):
                self.worksheet.write_formula(row, column, "=" + text, plain, _stored(value))

    def finish(self, footer: str, page_count: int) -> None:
        self._write_formulas()
        worksheet = self.worksheet
        for column, width in enumerate(self.widths):
            worksheet.set_column_pixels(column, column, width)
        worksheet.set_column_pixels(_EDIT_COLUMN, _EDIT_COLUMN, 20, None, {"hidden": True})
        worksheet.set_column_pixels(_EDIT_COLUMN + 2, max(self._data_column, _EDIT_COLUMN + 2), 170)
        worksheet.hide_gridlines(2)
        worksheet.set_paper(9)  # A4
        worksheet.set_margins(left=0.6, right=0.4, top=0.5, bottom=0.7)
        worksheet.set_print_scale(_PRINT_SCALE)
        worksheet.set_h_pagebreaks(self._breaks)
        if self.is_printed:
            worksheet.print_area(0, 0, self.row - 1, COLUMNS - 1)
        else:  # Short of hiding a worksheet, only an empty print area keeps it out of the workbook's print.
            worksheet.print_area(self.row + 1, 0, self.row + 1, 0)
        worksheet.outline_settings(symbols_below=False)
        if self.first_number is None:
            worksheet.set_footer(f"&L&8 {footer}")
        else:
            worksheet.set_start_page(self.first_number)
            worksheet.set_footer(f"&L&8 {footer}&R&8 {_('Page')} &P / {page_count}")
