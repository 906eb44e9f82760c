"""Verdicts and warnings, which must be told apart in black and white too."""

from kesit.core.i18n import _
from kesit.sheets import styles
from kesit.sheets.pdf.boxes import BODY, BOLD, WIDTH, Box, Path, Pen, lines_of, paragraph, rectangle
from kesit.sheets.pdf.fonts import Style
from kesit.sheets.pdf.pages import Strip

BADGE_MARGIN = 2.5
_OUTLINES = {styles.FAILS: Pen("#8C1D18", 0.8), styles.WARNING: Pen("#7A5200", 0.5, (1.5, 1.0))}


def badge_style(fill: str | None, size: float) -> Style:
    return Style(size, "bold" if fill in _OUTLINES else "regular")


def badge(text: str, fill: str | None, room: float, size: float = BODY.size) -> Box:
    """What fails is bold in a solid frame, and what is open is bold in a broken one."""
    margin = BADGE_MARGIN * min(size / BODY.size, 1)  # A table that is set smaller leaves it less room.
    words = paragraph(text, badge_style(fill, size), room - 2 * margin, "centre")
    box = Box(words.width + 2 * margin, words.ascent, words.descent)
    if fill:
        box.put(rectangle(box.width, box.height, _OUTLINES.get(fill), fill), 0, box.ascent)
    return box.put(words, margin)


def warning_strips(text: str) -> list[Strip]:
    lead, _text, end = _("Warning: {text}").partition("{text}")
    lines = lines_of([(lead, BOLD), (text + end, BODY)], WIDTH - 9)
    strips = []
    for number, line in enumerate(lines):
        height = line.height + 0.8
        box = Box(WIDTH, 0.0, height).put(rectangle(WIDTH, height + 0.1, fill=styles.WARNING))
        box.put(Path(((0.8, 0), (0.8, -height)), Pen("#7A5200", 1.6))).hang(line, 5, 0.4)
        strips.append(Strip(box, 0.0 if number else 2.0, keep_with_next=number < min(len(lines) - 1, 5)))
    return strips
