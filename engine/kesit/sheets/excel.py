"""The workbook: the cover, the verdicts with their clauses, then a worksheet for each model and each calculation."""

from collections.abc import Iterator
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.core.version import VERSION
from kesit.sheets import styles
from kesit.sheets.excel_blocks import BOXED, fit_widths, write_blocks, write_note, write_title
from kesit.sheets.excel_cover import Listed, write_contents, write_cover
from kesit.sheets.excel_limits import label, worksheet_name
from kesit.sheets.excel_page import COLUMNS, Book, Entry, Page
from kesit.sheets.excel_summary import heading_of, write_summary, write_whole_print
from kesit.sheets.report import Report, fitted
from kesit.sheets.sheet import Block, Note, Sheet, Table


def _folded_blocks(sheet: Sheet, short: bool) -> Iterator[tuple[Block, bool]]:
    """The summary prints the clauses, so a short report does not print them again."""
    clauses = [block for block in sheet.opening.blocks() if isinstance(block, Table)]
    for block, detail in sheet.marked_blocks():
        yield block, short and (detail or any(block is table for table in clauses))


def _write_sheet(page: Page, sheet: Sheet, report: Report) -> list[tuple[str, int]]:
    """Returns its headings, with their rows."""
    short = report.short and not sheet.detail  # A hidden annex is whole, for whoever shows it again.
    blocks = list(_folded_blocks(sheet, short))
    fit_widths(page, blocks, short=short)
    write_title(page, heading_of(sheet), report.title, sheet.code)
    page.add_row(Entry(sheet.status, COLUMNS, {"bold": False, "align": "left"}))
    page.repeat_rows_so_far()
    key = styles.key_to_fills()
    page.add_row(*(Entry(text, 4, BOXED | {"align": "center", "bg_color": fill or "#FFFFFF"}) for text, fill in key))
    if report.is_brief:
        text = _("The short form prints the summary alone. To print this worksheet, save the report in the full form.")
        write_note(page, Note(text))
    return write_blocks(page, blocks, short=short)


def _watched(report: Report) -> Iterator[tuple[Sheet, list[Sheet]]]:
    """Each sheet, with the others whose edits outdate it. A member's working and its design outdate each other."""
    for sheet in (*report.sheets, *report.models):
        basis = [each for other in sheet.rests_on for each in (other, *other.annexes)]
        yield sheet, [*basis, *sheet.annexes]
        yield from ((annex, [*basis, sheet]) for annex in sheet.annexes)


class _Written(NamedTuple):
    content: bytes
    page_count: int


def _written(report: Report) -> _Written:
    book, title, taken = Book(), report.title, set[str]()
    properties = {"title": label(title.project), "author": label(title.engineer), "comments": f"Kesit {VERSION}"}
    book.workbook.set_properties(properties)
    code = "; ".join(dict.fromkeys(code for sheet in report.sheets for code in sheet.code.split("; ") if code))
    cover = Page(book, worksheet_name(_("Cover page"), taken)) if report.cover else None
    summary = Page(book, worksheet_name(_("Summary"), taken))
    calculated, models = (
        [each for sheet in some for each in (sheet, *sheet.annexes)] for some in (report.sheets, report.models)
    )
    # The calculations choose first, so that each keeps its own name.
    book.worksheets = {sheet: worksheet_name(sheet.name, taken) for sheet in (*calculated, *models)}
    book.hidden = {sheet for sheet in book.worksheets if report.short and sheet.detail}
    pages = {sheet: Page(book, book.worksheets[sheet]) for sheet in (*models, *calculated)}
    contents, printed = [Listed(_("Summary of calculations"), summary, 0, main=True)], [summary]
    watched = dict(_watched(report))
    for sheet, page in pages.items():
        headings = _write_sheet(page, sheet, report)
        page.count_edits_in(sheet.edits, [pages[each].name for each in watched[sheet] if each in pages])
        if sheet in book.hidden:
            page.worksheet.hide()
            continue
        if report.is_brief:
            page.is_printed = False
            continue
        is_annex = sheet not in (*report.sheets, *report.models)
        printed.append(page)
        contents.append(Listed(sheet.name if is_annex else heading_of(sheet), page, 0, main=not is_annex))
        contents += [] if is_annex else [Listed(text, page, row, main=False) for text, row in headings]
    if report.is_brief:
        contents += write_whole_print(summary, book, report, code)
    else:
        write_summary(summary, book, report, code)
    count = 0
    for page in printed:
        page.first_number = count + 1
        count = page.number_at(page.row - 1)
    if cover and report.cover:
        write_cover(cover, report.cover, title, code)
        write_contents(cover, book, contents)
    for page in filter(None, (cover, summary, *pages.values())):
        page.finish(f"Kesit {VERSION}", count)
    return _Written(book.close(), count)


def workbook_bytes(report: Report) -> bytes:
    return fitted(report, _written, lambda written: written.page_count).content
