"""Sending a PDF's pages to a printer."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QTransform
from PySide6.QtPrintSupport import QPrinter

from kesit.core.errors import FileError
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.sheets.pdf.pixels import page_sizes
from kesit_desktop.report.page_view import page_image

_POINTS_PER_INCH = 72
_FINEST_DPI = 300
_NEARLY_TRUE = 0.995  # Papers of one name differ by a rounding.


def _wanted_pages(printer: QPrinter, count: int) -> list[int]:
    ranges = printer.pageRanges()
    every = printer.printRange() != QPrinter.PrintRange.PageRange or ranges.isEmpty()
    pages = [index for index in range(count) if every or ranges.contains(index + 1)]
    return pages if printer.supportsMultipleCopies() else pages * printer.copyCount()


def _paint_page(painter: QPainter, printer: QPrinter, pdf: bytes, index: int, size: tuple[float, float]) -> None:
    """Turned to lie as the paper does, and at its true size unless the paper is too small."""
    paper = printer.paperRect(QPrinter.Unit.Point)
    turned = (size[0] > size[1]) != (paper.width() > paper.height())
    width, height = size[::-1] if turned else size
    reduction = min(paper.width() / width, paper.height() / height, 1.0)
    image = page_image(pdf, index, reduction * min(printer.resolution(), _FINEST_DPI) / _POINTS_PER_INCH)
    dots = printer.resolution() / _POINTS_PER_INCH
    place = QRectF(0, 0, width * reduction * dots, height * reduction * dots)
    place.moveCenter(paper.center() * dots)
    painter.drawImage(place, image.transformed(QTransform().rotate(-90)) if turned else image)
    if reduction < _NEARLY_TRUE:
        painter.setFont(QFont(painter.font().family(), 7))
        margin = QRectF(0, 14 * dots, paper.width() * dots, 12 * dots)
        painter.drawText(margin, Qt.AlignmentFlag.AlignCenter, _("Reduced to fit the paper: not to scale."))


def print_pdf(printer: QPrinter, pdf: bytes, progress: Progress) -> None:
    sizes = page_sizes(pdf)
    pages = _wanted_pages(printer, len(sizes))
    printer.setFullPage(True)
    painter = QPainter()
    if not painter.begin(printer):
        raise FileError(_("The printer did not take the job. Check that it is connected, or save a PDF."))
    try:
        for done, index in enumerate(pages):
            progress(done / len(pages))
            if done:
                printer.newPage()
            _paint_page(painter, printer, pdf, index, sizes[index])
    except BaseException:
        printer.abort()
        raise
    finally:
        painter.end()
