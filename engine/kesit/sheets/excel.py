"""The workbook: a summary, then a worksheet for each calculation."""

import textwrap
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from kesit.core.i18n import _
from kesit.core.version import VERSION
from kesit.sheets import styles
from kesit.sheets.excel_limits import label, worksheet_name
from kesit.sheets.excel_page import COLUMNS, Book, Entry, Page
from kesit.sheets.notations import formula_text, table_legend
from kesit.sheets.report import TitleBlock
from kesit.sheets.sheet import Cell, Figures, Heading, Note, PageBreak, Sheet, StepRow, Table

_STEP_SPANS = (4, 1, 4, 1, 1, 1)
_RULED: dict[str, Any] = {"bottom": 1, "bottom_color": styles.RULE}
_BOXED: dict[str, Any] = {"border": 1, "border_color": styles.RULE}
_HEADER = _BOXED | {"bold": True, "bg_color": styles.HEADER, "align": "center"}
_HEADING = {"bold": True, "font_size": 9, "font_color": styles.ACCENT, "bottom": 1, "bottom_color": styles.ACCENT}
_BANNER = {"bold": True, "font_size": 11, "font_color": "#FFFFFF", "bg_color": styles.ACCENT}
_LONGEST_NOTE = 3000  # Characters that the tallest row shows; a longer note goes on in the next.
_SHORT_TABLE = 20  # Rows; such a table is kept on one page.


def _write_title(page: Page, heading: str, title: TitleBlock, code: str) -> None:
    page.add_row(Entry(heading, COLUMNS, _BANNER), least_height=22)
    fields = title.fields(code)
    for row in (fields[:3], fields[3:]):
        entries = []
        for (name, text), span in zip(row, (5, 3, 1), strict=True):
            entries += [Entry(name, 1, _BOXED | {"font_color": styles.MUTED}), Entry(text, span, _BOXED)]
        page.add_row(*entries)


def _write_step(page: Page, step: StepRow) -> None:
    cell = step.cell
    texts: Sequence[str | Cell] = (step.description, cell.symbol, formula_text(cell), cell, step.unit, step.clause)
    looks: Sequence[dict[str, Any]] = (
        {},
        {"italic": True},
        {"font_color": styles.MUTED},
        {},
        {"indent": 1},
        {"font_size": 7},
    )
    page.add_headed_row(
        [Entry(text, span, _RULED | look) for text, span, look in zip(texts, _STEP_SPANS, looks, strict=True)]
    )


def _write_note(page: Page, note: Note, keep_with_next: bool = False) -> None:
    style = {"bg_color": styles.WARNING} if note.warning else {"font_color": styles.MUTED}
    text = _("Warning: {text}").format(text=note.text) if note.warning else note.text
    for piece in textwrap.wrap(text, _LONGEST_NOTE) if len(text) > _LONGEST_NOTE else [text]:
        page.add_row(Entry(piece, COLUMNS, style), keep_with_next=keep_with_next)


def _write_table(page: Page, table: Table) -> None:
    page.add_gap(keep_with_next=True)
    page.add_header([Entry(column.header, column.span, _HEADER) for column in table.columns])
    for number, row in enumerate(table.rows):
        entries = [Entry(cell, column.span, _BOXED) for cell, column in zip(row.cells, table.columns, strict=True)]
        page.add_headed_row(entries, keep_with_next=number < 2 or len(table.rows) <= _SHORT_TABLE)
    if legend := table_legend(table):
        page.add_row(Entry(legend, COLUMNS, {"font_size": 7, "font_color": styles.MUTED}))
    page.add_gap()


def _write_sheet(page: Page, sheet: Sheet, title: TitleBlock) -> None:
    _write_title(page, f"{sheet.name} — {sheet.kind}", title, sheet.code)
    page.add_row(Entry(sheet.status, COLUMNS, {"bold": False, "align": "left"}))
    page.repeat_rows_so_far()
    key = styles.key_to_fills()
    page.add_row(*(Entry(text, 4, _BOXED | {"align": "center", "bg_color": fill or "#FFFFFF"}) for text, fill in key))
    headed = False
    for before, block in pairwise([None, *sheet.blocks()]):
        match block:
            case Heading():
                page.add_gap(keep_with_next=True)
                page.add_row(Entry(block.text, COLUMNS, _HEADING), least_height=16, keep_with_next=True)
                headed = False
            case StepRow():
                if not headed:
                    headers = zip(styles.step_headers(), _STEP_SPANS, strict=True)
                    page.add_header([Entry(text, span, _HEADER) for text, span in headers])
                    headed = True
                _write_step(page, block)
            case Note():
                _write_note(page, block, keep_with_next=isinstance(before, Heading))
            case Table():
                _write_table(page, block)
                headed = False
            case Figures():
                page.add_charts(block.charts)
            case PageBreak():
                page.break_page()
    page.count_edits_in(sheet.edits)


def _write_summary(page: Page, book: Book, pages: Sequence[tuple[Sheet, Page]], title: TitleBlock) -> None:
    codes = dict.fromkeys(code for sheet, _page in pages for code in sheet.code.split("; ") if code)
    _write_title(page, _("Summary of calculations"), title, "; ".join(codes))
    page.repeat_rows_so_far()
    for sheet, target in pages:
        page.add_gap(keep_with_next=True)
        heading = f"{sheet.name} — {sheet.kind}"
        page.add_row(Entry(heading, COLUMNS, _HEADING), least_height=16, keep_with_next=True)
        page.link(page.row - 1, 0, heading, target.name, book.format(_HEADING))
        steps = {block.cell: block for block in sheet.blocks() if isinstance(block, StepRow)}
        for cell in sheet.headlines:
            copy = Cell(cell.symbol, cell, "verdict" if cell.kind == "verdict" else "derived")
            copy.decimals = cell.decimals  # Also None, which a count has.
            step = steps[cell]
            parts = ((step.description, 8), (cell.symbol, 1), (copy, 1), (" " + step.unit, 2))
            page.add_row(*(Entry(content, span, _RULED) for content, span in parts), keep_with_next=True)
        for block in sheet.blocks():
            if isinstance(block, Note) and block.warning:
                _write_note(page, block)
        if sheet.headlines:
            status = Cell("", sheet.status, "verdict")
            page.add_row(Entry(status, COLUMNS, {"bold": False, "align": "left", "font_color": styles.MUTED}))


def workbook_bytes(sheets: Sequence[Sheet], title: TitleBlock) -> bytes:
    book = Book()
    properties = {"title": label(title.project), "author": label(title.engineer), "comments": f"Kesit {VERSION}"}
    book.workbook.set_properties(properties)
    taken: set[str] = set()
    summary = Page(book, worksheet_name(_("Summary"), taken))
    every = [each for sheet in sheets for each in (sheet, *sheet.annexes)]
    book.worksheets = {sheet: worksheet_name(sheet.name, taken) for sheet in every}
    pages = [(sheet, Page(book, book.worksheets[sheet])) for sheet in every]
    for sheet, page in pages:
        _write_sheet(page, sheet, title)
    _write_summary(summary, book, [(sheet, page) for sheet, page in pages if sheet in sheets], title)
    for page in (summary, *(page for _sheet, page in pages)):
        page.finish(f"Kesit {VERSION}")
    return book.close()
