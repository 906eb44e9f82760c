"""Drawings alone as a PDF, one to a page."""

from collections.abc import Sequence

from kesit.sheets.drawing import Drawing
from kesit.sheets.pdf.drawing_pages import drawing_page, spreads
from kesit.sheets.pdf.pages import Page
from kesit.sheets.pdf.writer import written
from kesit.sheets.report import TitleBlock


def drawings_pdf_bytes(drawings: Sequence[Drawing], title: TitleBlock) -> bytes:
    pages = [
        drawing_page(spread, title, f"{number} / {len(drawings)}", level=0)
        for number, spread in enumerate(spreads(drawings, shared=False), 1)
    ]
    return written(pages or [Page()], title.project, title.engineer)
