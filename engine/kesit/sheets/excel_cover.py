"""The workbook's cover, with the table of contents. Its own pages have no numbers."""

from collections.abc import Sequence
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.sheets import styles
from kesit.sheets.excel_blocks import BANNER, BOXED, HEADER, RULED, write_heading
from kesit.sheets.excel_page import COLUMNS, Book, Entry, Page
from kesit.sheets.report import Cover, TitleBlock

_LARGE = {"font_size": 11, "indent": 1}
_LABEL = BOXED | _LARGE | {"font_color": styles.MUTED}


class Listed(NamedTuple):
    """A line of the contents. A `main` one names a worksheet, and the others its headings."""

    text: str
    page: Page
    row: int
    main: bool


def write_cover(page: Page, cover: Cover, title: TitleBlock, code: str) -> None:
    page.add_row(least_height=110)
    page.add_row(Entry(_("Calculation report"), COLUMNS, BANNER | {"font_size": 22, "indent": 1}), least_height=56)
    page.add_row(Entry(title.project, COLUMNS, {"font_size": 16, "bold": True, "indent": 1}), least_height=70)
    general = [field for field in title.fields(code) if field[0] not in (_("Project"), _("Engineer"), _("Checked by"))]
    for label, text in (*cover.facts, *general):
        page.add_row(Entry(label, 3, _LABEL), Entry(text, COLUMNS - 3, BOXED | _LARGE), least_height=28)
    page.add_row(least_height=70)
    spans = 2, 4, 3, 3
    headers = "", _("Name and surname"), _("Registry no."), _("Signature")
    page.add_row(*(Entry(text, span, HEADER) for text, span in zip(headers, spans, strict=True)), least_height=20)
    for signer in cover.signers:
        texts = signer.role, signer.name, signer.registry_number, ""
        page.add_row(
            *(Entry(text, span, BOXED | _LARGE) for text, span in zip(texts, spans, strict=True)), least_height=70
        )


def write_contents(page: Page, book: Book, contents: Sequence[Listed]) -> None:
    page.break_page()
    write_heading(page, _("Contents"))
    for line in contents:
        style = RULED | ({"bold": True} if line.main else {"indent": 2})
        number = Entry(str(line.page.number_at(line.row)), 1, RULED | {"align": "right"})
        page.add_row(Entry(line.text, COLUMNS - 1, style), number, keep_with_next=line.main)
        page.link(page.row - 1, 0, line.text, line.page.name, book.format(style), to_row=line.row)
