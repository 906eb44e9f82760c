"""Pages as a PDF file. ReportLab embeds the fonts, and writes the objects, links and bookmarks.

Texts and lines go to it as PDF operators, which is several times quicker than a call of its canvas for each.
"""

import io
import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from kesit.core.i18n import current_language
from kesit.core.progress import Progress, unobserved
from kesit.core.version import VERSION
from kesit.sheets.pdf.boxes import Box, Circle, Link, PageNumber, Path, Pen, Text
from kesit.sheets.pdf.fonts import FILES, FONT_LOCK, Face, font, printable, width_of
from kesit.sheets.pdf.pages import Page

_ARC = 0.5523  # The handles of a Bézier curve that follows a quarter circle, in radii
_ABOVE_HEADING = 8.0


@cache
def _rgb(colour: str) -> str:
    from reportlab.lib.colors import toColor

    return " ".join(f"{share:.3f}" for share in toColor(colour).rgb())


def _painted(outline: str, pen: Pen | None, fill: str | None) -> str:
    settings = f"{_rgb(fill)} rg " if fill else ""
    if pen:
        dashes = " ".join(f"{length:.2f}" for length in pen.dashes)
        settings += f"{_rgb(pen.colour)} RG {pen.weight:.2f} w [{dashes}] 0 d "
    return f"{settings}{outline} {'B*' if pen and fill else 'S' if pen else 'f*' if fill else 'n'}"


def _circle(x: float, y: float, radius: float) -> str:
    outline = f"{x + radius:.2f} {y:.2f} m"
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        for along, across in ((1, _ARC), (_ARC, 1), (0, 1)):
            outline += (
                f" {x + radius * (along * cos - across * sin):.2f} {y + radius * (along * sin + across * cos):.2f}"
            )
        outline += " c"
    return outline + " h"


class _Painter:
    def __init__(self, canvas: Any, pages: Sequence[Page]) -> None:
        self._canvas = canvas
        self._numbers = {mark.target: n for n, page in enumerate(pages, 1) for mark, _depth in page.bookmarks}
        self._keys = {target: f"place{n}" for n, target in enumerate(self._numbers)}
        self._encoded: dict[tuple[str, Face, float], str] = {}
        self._operators: list[str] = []
        self._level = -1

    def paint(self, page: Page) -> None:
        canvas, top = self._canvas, page.size[1]
        canvas.setPageSize(page.size)
        for bookmark, depth in page.bookmarks:
            key = self._keys[bookmark.target]
            canvas.bookmarkPage(key, fit="XYZ", left=0, top=min(top - depth + _ABOVE_HEADING, top), zoom=0)
            self._level = min(bookmark.level, self._level + 1)
            canvas.addOutlineEntry(printable(bookmark.title).strip() or "–", key, self._level, closed=self._level > 0)
        self._operators = ["1 j"]
        self._box(page.box, 0.0, top)
        canvas.addLiteral("\n".join(self._operators))
        canvas.showPage()

    def _box(self, box: Box, left: float, base: float) -> None:
        for dx, dy, item in box.items:
            x, y = left + dx, base + dy
            if isinstance(item, Text):
                self._text(item, x, y)
            elif isinstance(item, Box):
                self._box(item, x, y)
            elif isinstance(item, Path) and len(item.points) > 1:
                first, *rest = (f"{x + px:.2f} {y + py:.2f}" for px, py in item.points)
                outline = f"{first} m {' l '.join(rest)} l{' h' if item.closed else ''}"
                self._operators.append(_painted(outline, item.pen, item.fill))
            elif isinstance(item, Circle):
                self._operators.append(_painted(_circle(x, y, item.radius), item.pen, item.fill))
            elif isinstance(item, Link) and item.target in self._keys:
                self._canvas.linkRect("", self._keys[item.target], (x, y - item.height, x + item.width, y), thickness=0)
            elif isinstance(item, PageNumber) and item.target in self._numbers:
                number = str(self._numbers[item.target])
                self._text(Text(number, item.style), x - width_of(number, item.style), y)

    def _text(self, text: Text, x: float, y: float) -> None:
        size, face, colour, _rise = text.style
        key = (text.text, face, size)
        if key not in self._encoded:
            embedded, document = font(face), self._canvas._doc
            self._encoded[key] = " ".join(
                f"{embedded.getSubsetInternalName(subset, document)} {size:.2f} Tf <{codes.hex()}> Tj"
                for subset, codes in embedded.splitString(printable(text.text, face), document)
            )
        turn = "1 0 0 1"
        if text.angle or text.squeeze != 1:
            cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
            turn = f"{text.squeeze * cos:.4f} {text.squeeze * sin:.4f} {-sin:.4f} {cos:.4f}"
        if self._encoded[key]:
            self._operators.append(f"BT {_rgb(colour)} rg {turn} {x:.2f} {y:.2f} Tm {self._encoded[key]} ET")


def written(pages: Sequence[Page], title: str = "", author: str = "", progress: Progress = unobserved) -> bytes:
    from reportlab import rl_config
    from reportlab.pdfgen.canvas import Canvas

    rl_config.useA85 = False  # It would only make the streams larger, slowly.
    font("regular")
    stream = io.BytesIO()
    canvas = Canvas(stream, pageCompression=True, initialFontName=FILES["regular"], lang=current_language())
    canvas.setTitle(printable(title))
    canvas.setAuthor(printable(author))
    canvas.setSubject("")
    canvas.setCreator(f"Kesit {VERSION}")
    canvas.setViewerPreference("DisplayDocTitle", "true")
    painter = _Painter(canvas, pages)
    for number, page in enumerate(pages):
        progress(number / len(pages))
        painter.paint(page)
    with FONT_LOCK:
        canvas.save()
    return stream.getvalue()
