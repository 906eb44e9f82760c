"""The embedded font: its widths, and the text that it can show."""

import threading
import unicodedata
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from kesit_resources import FONTS

Face = Literal["regular", "bold", "italic"]
FILES: dict[Face, str] = {
    "regular": "DejaVuSansCondensed",
    "bold": "DejaVuSansCondensed-Bold",
    "italic": "DejaVuSansCondensed-Oblique",
}
CAP_HEIGHT = 0.729
"""Of the size."""
FONT_LOCK = threading.RLock()
"""ReportLab keeps one register of fonts, and reads each through one file position."""


class Style(NamedTuple):
    size: float = 7.0
    face: Face = "regular"
    colour: str = "#000000"
    rise: float = 0.0
    """Of the baseline. A subscript's is negative."""


@cache
def font(face: Face) -> Any:
    from reportlab.pdfbase import pdfmetrics, ttfonts

    with FONT_LOCK:
        if FILES[face] not in pdfmetrics.getRegisteredFontNames():
            pdfmetrics.registerFont(ttfonts.TTFont(FILES[face], str(FONTS / f"{FILES[face]}.ttf")))
        return pdfmetrics.getFont(FILES[face])


@cache
def _widths(face: Face) -> dict[str, float]:
    widths = {chr(code): width / 1000 for code, width in font(face).face.charWidths.items()}
    return {letter: width for letter, width in widths.items() if unicodedata.category(letter)[0] != "C"}


def _stand_in(letter: str) -> str:
    category = unicodedata.category(letter)
    return "" if category == "Cf" else " " if category == "Cc" or category[0] == "Z" else f"[U+{ord(letter):04X}]"


def printable(text: str, face: Face = "regular") -> str:
    """Control characters become spaces. One that the font lacks shows its code, so that unlike names stay unlike."""
    if text.isascii() and text.isprintable():
        return text
    known = _widths(face)
    return "".join(each if each in known else _stand_in(each) for each in unicodedata.normalize("NFC", text))


@lru_cache(maxsize=20_000)
def _ems(text: str, face: Face) -> float:
    return sum(map(_widths(face).__getitem__, printable(text, face)))


def width_of(text: str, style: Style) -> float:
    return _ems(text, style.face) * style.size
