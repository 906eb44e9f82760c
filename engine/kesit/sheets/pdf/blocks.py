"""A sheet's blocks as strips, and the headings above them."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from kesit.core.progress import cancellable
from kesit.sheets import styles
from kesit.sheets.pdf.badges import warning_strips
from kesit.sheets.pdf.boxes import SMALL, WIDTH, Box, Pen, lines_of, paragraph, rectangle, stacked
from kesit.sheets.pdf.charts import figures_box
from kesit.sheets.pdf.fonts import Style
from kesit.sheets.pdf.pages import Bookmark, Strip, text_strips
from kesit.sheets.pdf.pictures import pictures_box
from kesit.sheets.pdf.steps import step_strips
from kesit.sheets.pdf.symbols import with_symbols
from kesit.sheets.pdf.tables import table_strips
from kesit.sheets.sheet import Block, Figures, Heading, Note, PageBreak, Pictures, Sheet, StepRow, Table

NOTE = Style(6.6, colour="#333333")
_MOST_HEADING_LINES = 12


def chapter(bookmark: Bookmark, *, new_page: bool = False) -> Strip:
    """The heading of a part of the report."""
    box = Box(WIDTH)
    below = box.hang(paragraph(bookmark.title, Style(12, "bold", styles.ACCENT), WIDTH))
    box.rule(below + 1, Pen(styles.ACCENT, 1.0)).descent += 3
    return Strip(box, 12.0, keep_with_next=True, new_page=new_page, bookmarks=[bookmark], part=bookmark.title)


def sheet_title(sheet: Sheet) -> str:
    return sheet.name if sheet.kind in ("", sheet.name) else f"{sheet.name} — {sheet.kind}"


def banner(sheet: Sheet, *, light: bool = False) -> Box:
    """A sheet's name, kind and code, on a band across the page."""
    fill, ink = (styles.HEADER, styles.ACCENT) if light else (styles.ACCENT, "#FFFFFF")
    code = paragraph(sheet.code, SMALL._replace(colour=ink), WIDTH / 3, "right")
    runs = [(sheet.name, Style(8.5, "bold", ink)), (sheet_title(sheet)[len(sheet.name) :], Style(8.5, colour=ink))]
    words = stacked(lines_of(runs, WIDTH - code.width - 20)[:_MOST_HEADING_LINES])
    height = max(words.height, code.height + 2) + 3
    box = Box(WIDTH, 0.0, height + 1).put(rectangle(WIDTH, height, fill=fill))
    box.hang(words, 4, 1.5)
    box.hang(code, WIDTH - 4 - code.width, 3.3)
    return box


def _heading(text: str, level: int | None, space: float) -> Strip:
    box = Box(WIDTH)
    below = box.hang(paragraph(text, Style(7.6, "bold", styles.ACCENT), WIDTH, most_lines=_MOST_HEADING_LINES))
    box.rule(below, Pen(styles.ACCENT, 0.4)).descent += 0.6
    bookmarks = [] if level is None else [Bookmark(text, level, minor=True)]
    return Strip(box, space, keep_with_next=True, bookmarks=bookmarks)


def _strips(block: Block, printed: Collection[Sheet], level: int | None, short: bool) -> list[Strip]:
    match block:
        case Heading():
            return [_heading(block.text, level, 4.5 if short else 9.0)]
        case Note():
            return warning_strips(block.text) if block.warning else text_strips(with_symbols(block.text, NOTE))
        case Table():
            return table_strips(block, printed, short=short)
        case Figures() if block.charts:
            return [Strip(figures_box(block.charts, short=short), 4.0)]
        case Pictures() if block.drawings:
            return [Strip(pictures_box(block.drawings), 4.0)]
    return []


def _runs_of_strips(
    blocks: Iterable[Block], printed: Collection[Sheet], level: int | None, short: bool
) -> Iterator[tuple[Block, list[Strip]]]:
    """Each block with its strips. Steps that follow each other are set together, and the first stands for all."""
    for are_steps, group in groupby(cancellable(blocks), lambda block: isinstance(block, StepRow)):
        if are_steps:
            steps = [block for block in group if isinstance(block, StepRow)]
            yield steps[0], list(step_strips(steps))
        else:
            yield from ((block, _strips(block, printed, level, short)) for block in group)


def block_strips(
    blocks: Iterable[Block], printed: Collection[Sheet], *, level: int | None, short: bool
) -> Iterator[Strip]:
    """Headings get bookmarks at `level`. A heading and its first notes stay with what they introduce."""
    opening: list[Strip] = []
    new_page, before, bare_headings = False, None, 0
    for block, strips in _runs_of_strips(blocks, printed, level, short):
        new_page = new_page or (isinstance(block, PageBreak) and not short)
        if not strips:
            continue
        strips[0].new_page, new_page = new_page, False
        if before is not None and not isinstance(before, Heading):
            strips[0].space_before = max(strips[0].space_before, 2.5)
        if isinstance(block, Heading) or (opening and isinstance(block, Note)):
            opening += strips
        else:
            yield from (*(replace(strip, keep_with_next=True) for strip in opening), *strips)
            opening = []
        before, bare_headings = block, bare_headings + 1 if isinstance(block, Heading) else 0
    yield from opening[: len(opening) - bare_headings]  # A heading with nothing after it is dropped.
