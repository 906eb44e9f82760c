"""Reading a PDF back, with a library that did not write it."""

import io
from datetime import date

from pypdf import PdfReader

from kesit.sheets.pdf.boxes import MM, WIDTH, Box, Text
from kesit.sheets.pdf.document import pdf_bytes, report_pages
from kesit.sheets.pdf.fonts import printable, width_of
from kesit.sheets.pdf.pages import A4, LEFT
from kesit.sheets.report import Report, TitleBlock

TITLE = TitleBlock("Project", "", "", date(2026, 1, 2))


def read(content):
    return PdfReader(io.BytesIO(content), strict=True)


def printed(*sheets, title=TITLE, **choices):
    return read(pdf_bytes(Report(title=title, sheets=sheets, **choices)))


def squeezed(text):
    """Without spaces, which extraction guesses at, and with one kind of minus."""
    return "".join(text.split()).replace("−", "-")


def text_of(reader):
    return squeezed("".join(page.extract_text() for page in reader.pages))


def texts_in(box, left=0.0, base=0.0):
    for x, y, item in box.items:
        if isinstance(item, Box):
            yield from texts_in(item, left + x, base + y)
        elif isinstance(item, Text) and not item.angle and item.text.strip():
            yield item.text, left + x, left + x + width_of(item.text.rstrip(), item.style) * item.squeeze, -base - y


def assert_within_margins(report):
    """Returns the texts, as they are printed."""
    texts = []
    for page in report_pages(report):
        for text, left, right, depth in texts_in(page.box):
            assert LEFT - 0.5 <= left <= right <= LEFT + WIDTH + 0.5, text
            assert 10 * MM < depth < A4[1] - 8 * MM, text
            texts.append(printable(text))
    return texts


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
