"""Reading a PDF back, with a library that did not write it."""

import io
from datetime import date

from pypdf import PdfReader

from kesit.sheets.pdf.document import pdf_bytes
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
