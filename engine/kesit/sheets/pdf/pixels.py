"""A PDF's pages as pixels. PDFium may not be called from two threads at once, so all use of it is here."""

import io
import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from kesit.sheets.drawing import Drawing
from kesit.sheets.pdf.pages import Page
from kesit.sheets.pdf.pictures import pictures_box
from kesit.sheets.pdf.writer import written

_LOCK = threading.Lock()
_BAND_PIXELS = 2_000_000


@contextmanager
def _opened(pdf: bytes) -> Iterator[Any]:
    """Whatever is opened must be closed inside, since the garbage collector would do so without the lock."""
    with _LOCK:
        import pypdfium2

        with closing(pypdfium2.PdfDocument(pdf)) as document:
            yield document


def page_sizes(pdf: bytes) -> list[tuple[float, float]]:
    """Widths and heights, in points."""
    with _opened(pdf) as document:
        return [document.get_page_size(index) for index in range(len(document))]


def bookmarks(pdf: bytes) -> list[tuple[int, str, int]]:
    """The level, the title and the page's index of each, in order."""
    with _opened(pdf) as document:
        return [(mark.level, mark.get_title(), mark.get_dest().get_index()) for mark in document.get_toc()]


def render_page(pdf: bytes, index: int, scale: float, **view: Any) -> tuple[bytes, int, int]:
    """Rows of red, green and blue with no padding, the width and the height. `scale` is in pixels per point.

    `view` may give PDFium a rotation and a crop.
    """
    with (
        _opened(pdf) as document,
        closing(document[index]) as page,
        closing(page.render(scale=scale, rev_byteorder=True, **view)) as bitmap,
    ):
        return bitmap.to_numpy()[:, :, :3].tobytes(), bitmap.width, bitmap.height


def render_bands(pdf: bytes, index: int, scale: float, *, turned: bool) -> Iterator[tuple[bytes, int, int]]:
    """A page from its top down, in pieces such as `render_page` gives, each small whatever the size of the page.

    A page that is `turned` lies on its left side.
    """
    size = page_sizes(pdf)[index]
    width, height = (math.ceil(side * scale) for side in (size[::-1] if turned else size))
    rows = max(_BAND_PIXELS // width, 1)
    for top in range(0, height, rows):
        # A crop is given in points, and rounded up to pixels.
        below, above = (max(count - 0.5, 0) / scale for count in (height - top - rows, top))
        yield render_page(pdf, index, scale, rotation=270 if turned else 0, crop=(0, below, 0, above))


def picture_png(drawings: Sequence[Drawing], width_px: int) -> tuple[bytes, int]:
    """The drawings side by side as the PDF shows them, and the height in pixels. A picture states no scale."""
    from PIL import Image

    box = pictures_box(drawings, with_scale=False)
    pdf = written([Page((box.width, box.height), box)])
    pixels, width, height = render_page(pdf, 0, (width_px - 0.01) / box.width)
    stream = io.BytesIO()
    Image.frombytes("RGB", (width, height), pixels).save(stream, "PNG")
    return stream.getvalue(), height
