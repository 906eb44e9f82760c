"""Boxes of text and lines, from which everything on a page is built. A box's origin is on its baseline; y is up."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kesit.sheets import styles
from kesit.sheets.pdf.fonts import Style, printable, width_of

MM = 72 / 25.4
WIDTH = 180 * MM
"""Of the text on a page."""
BLACK, ALARM = "#000000", "#B3261E"
BODY, BOLD = Style(), Style(face="bold")
QUIET, SMALL = Style(colour=styles.MUTED), Style(6.2, colour=styles.MUTED)
ASCENT, DESCENT = 0.92, 0.28
"""Of a line of text, in its size."""

Point = tuple[float, float]
Align = Literal["left", "centre", "right"]
SHARE_BEFORE: dict[Align, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}
Run = tuple[str, Style]


class Text(NamedTuple):
    text: str
    style: Style
    angle: float = 0.0
    squeeze: float = 1.0


class Pen(NamedTuple):
    colour: str = BLACK
    weight: float = 0.4
    dashes: tuple[float, ...] = ()


class Path(NamedTuple):
    points: Sequence[Sequence[float]]
    pen: Pen | None = Pen()
    fill: str | None = None
    closed: bool = False


class Circle(NamedTuple):
    radius: float
    pen: Pen | None
    fill: str | None


class Link(NamedTuple):
    """An area, down from its place, that leads to the heading of `target`."""

    target: object
    width: float
    height: float


class PageNumber(NamedTuple):
    """That of the heading of `target`, ending at its place. It is filled in once the pages are known."""

    target: object
    style: Style


Mark = Text | Path | Circle | Link | PageNumber
HAIRLINE = Pen(styles.RULE, 0.3)


@dataclass(slots=True)
class Box:
    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    items: list[tuple[float, float, "Mark | Box"]] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def put(self, item: "Mark | Box", x: float = 0.0, y: float = 0.0) -> "Box":
        self.items.append((x, y, item))
        return self

    def hang(self, box: "Box", x: float = 0.0, below: float = 0.0) -> float:
        """Put a box with its top this far under the baseline, and grow to hold it. Returns the depth of its bottom."""
        self.put(box, x, -below - box.ascent)
        self.descent = max(self.descent, below + box.height)
        return below + box.height

    def rule(self, below: float, pen: Pen = HAIRLINE) -> "Box":
        return self.put(Path(((0, -below), (self.width, -below)), pen))


def rectangle(width: float, height: float, pen: Pen | None = None, fill: str | None = None) -> Path:
    """Down and to the right from its place."""
    return Path(((0, 0), (width, 0), (width, -height), (0, -height)), pen, fill, closed=True)


def word(text: str, style: Style = BODY) -> Box:
    return Box(width_of(text, style), ASCENT * style.size, DESCENT * style.size, [(0, style.rise, Text(text, style))])


def beside(boxes: Iterable[Box]) -> Box:
    row = Box()
    for box in boxes:
        row.put(box, row.width)
        row.width += box.width
        row.ascent, row.descent = max(row.ascent, box.ascent), max(row.descent, box.descent)
    return row


def raised(box: Box, rise: float) -> Box:
    return Box(box.width, box.ascent + rise, box.descent - rise).put(box, 0, rise)


def stacked(boxes: Sequence[Box], align: Align = "left", gap: float = 0.0) -> Box:
    """On the baseline of the first."""
    if len(boxes) == 1:
        return boxes[0]
    stack = Box(max((box.width for box in boxes), default=0.0), boxes[0].ascent if boxes else 0.0)
    below = -stack.ascent
    for box in boxes:
        below = stack.hang(box, SHARE_BEFORE[align] * (stack.width - box.width), below) + gap
    return stack


def _pieces(text: str, style: Style, room: float) -> Iterable[str]:
    """Words with their spaces, and line ends. A word wider than the room is parted, after a sign if it has one."""
    for found in re.findall(r"\n|[^ \n]+ *| +", text):
        if width_of(found.rstrip(), style) <= room:
            yield found
            continue
        for part in re.findall(r"[^-−+/,;_]+[-−+/,;_]* *|.", printable(found, style.face)):
            yield from [part] if width_of(part.rstrip(), style) <= room else part


def _open_end(line: Sequence[Run]) -> tuple[list[Run], list[Run]]:
    """The line up to its last space, and what follows that: the start of a word that goes on in another style."""
    for number in reversed(range(len(line))):
        text, style = line[number]
        before, space, after = text.rpartition(" ")
        if space:
            return [*line[:number], (before, style)], [(after, style), *line[number + 1 :]]
    return list(line), []


def lines_of(runs: Sequence[Run], room: float) -> list[Box]:
    """Texts in their styles, one after another, in lines no wider than the room."""
    room += 1e-6
    lines: list[list[Run]] = [[]]
    used = 0.0
    for text, style in runs:
        whole = "\n" not in text and used + width_of(text, style) <= room
        for number, piece in enumerate([text] if whole else _pieces(text, style, room)):
            needed = width_of(piece.rstrip(" "), style)
            if piece == "\n" or (used and needed and used + needed > room):
                ended, carried = _open_end(lines[-1])
                used = sum(width_of(*run) for run in carried)
                if number or piece == "\n" or used + needed > room:
                    ended, carried, used = lines[-1], [], 0.0
                lines[-1:] = [ended, carried]
            if piece == "\n":
                continue
            line = lines[-1]
            if line and line[-1][1] == style:
                line[-1] = (line[-1][0] + piece, style)
            else:
                line.append((piece, style))
            used += width_of(piece, style)
    return [_line(line or [("", runs[0][1] if runs else BODY)]) for line in lines]


def _line(runs: Sequence[Run]) -> Box:
    last = word(runs[-1][0].rstrip(), runs[-1][1])
    return last if len(runs) == 1 else beside([*(word(*run) for run in runs[:-1]), last])


def paragraph(text: str, style: Style, room: float, align: Align = "left", most_lines: int | None = None) -> Box:
    """With `most_lines`, a longer text ends in an ellipsis: only for one that is printed whole elsewhere."""
    lines = lines_of([(text, style)], room)
    if most_lines and len(lines) > most_lines:
        *lines, last = lines_of([(text, style)], room - width_of("…", style))[:most_lines]
        lines.append(beside([last, word("…", style)]))
    return stacked(lines, align)
