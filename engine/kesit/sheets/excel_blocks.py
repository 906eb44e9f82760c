"""A sheet's title, steps, notes and tables as rows of a worksheet."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from kesit.core.i18n import _
from kesit.sheets import styles
from kesit.sheets.excel_page import COLUMNS, Entry, Page
from kesit.sheets.excel_widths import Row, fitted_widths
from kesit.sheets.notations import formula_text, rows_left_out, table_legend
from kesit.sheets.report import TitleBlock
from kesit.sheets.sheet import Block, Cell, Figures, Heading, Note, PageBreak, Pictures, StepRow, Table

RULED: dict[str, Any] = {"bottom": 1, "bottom_color": styles.RULE}
BOXED: dict[str, Any] = {"border": 1, "border_color": styles.RULE}
HEADER = BOXED | {"bold": True, "bg_color": styles.HEADER, "align": "center"}
HEADING = {"bold": True, "font_size": 9, "font_color": styles.ACCENT, "bottom": 1, "bottom_color": styles.ACCENT}
BANNER = {"bold": True, "font_size": 11, "font_color": "#FFFFFF", "bg_color": styles.ACCENT}
_STEP_SPANS = (4, 1, 4, 1, 1, 1)
_TITLE_SPANS = (2, 3), (2, 2), (1, 2)  # Of each label and its text
_TITLE_ROOM = [("", 9), ("Program", 1)]
_LONGEST_NOTE = 3000  # Characters that the tallest row shows; a longer note goes on in the next.
_PICTURE_PIXELS = 1600  # Across the page: over 200 to an inch
_SHORT_TABLE = 20  # Rows; such a table is kept on one page.


def write_title(page: Page, heading: str, title: TitleBlock, code: str) -> None:
    page.add_row(Entry(heading, COLUMNS, BANNER), least_height=22)
    fields = title.fields(code)
    for row in (fields[:3], fields[3:]):
        entries = []
        for (name, text), (first, second) in zip(row, _TITLE_SPANS, strict=True):
            entries += [Entry(name, first, BOXED | {"font_color": styles.MUTED}), Entry(text, second, BOXED)]
        page.add_row(*entries)


def write_heading(page: Page, text: str) -> None:
    page.add_gap(keep_with_next=True)
    page.add_row(Entry(text, COLUMNS, HEADING), least_height=16, keep_with_next=True)


def _texts_of(step: StepRow) -> Sequence[str | Cell]:
    return step.description, step.cell.symbol, formula_text(step.cell), step.cell, step.unit, step.clause


def fit_widths(page: Page, blocks: Iterable[tuple[Block, bool]], *, short: bool) -> None:
    """To these blocks, as `write_blocks` takes them, and to the title."""
    rows: dict[bool, list[Row]] = {False: [], True: [_TITLE_ROOM]}
    for block, folded in blocks:
        if isinstance(block, StepRow):
            rows[folded].append(list(zip(_texts_of(block), _STEP_SPANS, strict=True)))
        elif isinstance(block, Table):
            spans = [column.span for column in block.columns]
            rows[folded].append([(column.header, column.span) for column in block.columns])
            for row in block.rows:
                rows[folded or (short and row.detail)].append(list(zip(row.cells, spans, strict=True)))
    page.widths = fitted_widths(printed=rows[False], folded=rows[True])


def _write_step(page: Page, step: StepRow) -> None:
    texts = _texts_of(step)
    looks: Sequence[dict[str, Any]] = (
        {},
        {"italic": True},
        {"font_color": styles.MUTED},
        {},
        {"indent": 1},
        {"font_size": 7},
    )
    entries = [Entry(text, span, RULED | look) for text, span, look in zip(texts, _STEP_SPANS, looks, strict=True)]
    if page.is_whole_print:
        page.add_row(*entries)
    else:
        page.add_headed_row(entries)


def write_note(page: Page, note: Note, keep_with_next: bool = False) -> None:
    style = {"bg_color": styles.WARNING} if note.warning else {"font_color": styles.MUTED}
    text = _("Warning: {text}").format(text=note.text) if note.warning else note.text
    for piece in textwrap.wrap(text, _LONGEST_NOTE) if len(text) > _LONGEST_NOTE else [text]:
        page.add_row(Entry(piece, COLUMNS, style), keep_with_next=keep_with_next)


def write_table(page: Page, table: Table, *, short: bool = False) -> None:
    stays_whole = len(table.rows) <= _SHORT_TABLE and not page.is_whole_print
    page.add_gap(keep_with_next=True)
    page.add_header([Entry(column.header, column.span, HEADER) for column in table.columns])
    for number, row in enumerate(table.rows):
        entries = [Entry(cell, column.span, BOXED) for cell, column in zip(row.cells, table.columns, strict=True)]
        if row.detail and page.is_whole_print:
            continue
        with page.folding(short and row.detail):
            page.add_headed_row(entries, keep_with_next=number < 2 or stays_whole)
    for text in filter(None, (table_legend(table), rows_left_out(table) if short else "")):
        page.add_row(Entry(text, COLUMNS, {"font_size": 7, "font_color": styles.MUTED}))
    page.add_gap()


def _write_pictures(page: Page, pictures: Pictures) -> None:
    from kesit.sheets.pdf.pixels import picture_png

    png, height = picture_png(pictures.drawings, _PICTURE_PIXELS)
    page.add_picture(png, (_PICTURE_PIXELS, height), "; ".join(drawing.title for drawing in pictures.drawings))


def write_blocks(page: Page, blocks: Iterable[tuple[Block, bool]], *, short: bool) -> list[tuple[str, int]]:
    """Each block comes with whether it is folded away. Returns the headings that are printed, with their rows."""
    headings: list[tuple[str, int]] = []
    last_shown: Block | None = None
    headed = False
    for block, folded in blocks:
        with page.folding(folded):
            match block:
                case Heading():
                    write_heading(page, block.text)
                    headings += [] if folded else [(block.text, page.row - 1)]
                case StepRow():
                    if not (headed or folded or page.is_whole_print):
                        headers = zip(styles.step_headers(), _STEP_SPANS, strict=True)
                        page.add_header([Entry(text, span, HEADER) for text, span in headers])
                        headed = True
                    _write_step(page, block)
                case Note():
                    write_note(page, block, keep_with_next=isinstance(last_shown, Heading))
                case Table():
                    write_table(page, block, short=short)
                case Figures() if not folded:
                    page.add_charts(block.charts)
                case Pictures() if not folded:
                    _write_pictures(page, block)
                case PageBreak() if not short:
                    page.break_page()
        if not folded:
            last_shown = block
            headed = headed and not isinstance(block, Heading | Table)
    return headings
