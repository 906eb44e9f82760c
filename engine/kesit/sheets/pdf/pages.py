"""Strips across the page, and their sharing out among pages."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from kesit.sheets.pdf.boxes import MM, WIDTH, Box, Run, lines_of

A4 = (210 * MM, 297 * MM)
LEFT, TOP, HEIGHT = 19 * MM, 19 * MM, 262 * MM
"""The margins and the height of the text. The left margin is the wider, for filing."""
_MOST_KEPT = 0.6 * HEIGHT  # Strips that are taller together are parted, not moved to the next page.


@dataclass(frozen=True)
class Bookmark:
    """Links lead to it by `target`. Level 0 is a part of the report."""

    title: str
    level: int
    target: object = field(default_factory=object)
    listed: bool = True
    """In the contents."""
    minor: bool = False
    """A heading inside a sheet, which the contents list only while they stay short."""


@dataclass(slots=True)
class Strip:
    """A box that no page break parts."""

    box: Box
    space_before: float = 0.0
    keep_with_next: bool = False
    header: Box | None = None
    """Repeated above it, if it starts a page."""
    new_page: bool = False
    bookmarks: Sequence[Bookmark] = ()
    part: str = ""
    """For the running header, from here on."""


@dataclass
class Page:
    """The box hangs from the paper's top left corner."""

    size: tuple[float, float] = A4
    box: Box = field(default_factory=Box)
    bookmarks: list[tuple[Bookmark, float]] = field(default_factory=list)
    """Each with its depth under the top edge."""
    part: str = ""


def text_strips(runs: Sequence[Run], space_before: float = 2.0) -> list[Strip]:
    """A paragraph, of which no single line is left alone on a page."""
    lines = lines_of(runs, WIDTH)
    last = len(lines) - 1
    return [
        Strip(line, 0.0 if number else space_before, keep_with_next=number in (0, last - 1) and number != last)
        for number, line in enumerate(lines)
    ]


def _kept_together(strips: Iterable[Strip]) -> Iterator[list[Strip]]:
    group: list[Strip] = []
    for strip in strips:
        if strip.new_page and group:
            yield group
            group = []
        group.append(strip)
        if not strip.keep_with_next:
            yield group
            group = []
    if group:
        yield group


def paginated(strips: Iterable[Strip]) -> list[Page]:
    pages: list[Page] = []
    used, part = 0.0, ""
    for group in _kept_together(strips):
        together = sum(strip.space_before + strip.box.height for strip in group)
        for number, strip in enumerate(group):
            part = strip.part or part
            needed = together if number == 0 and together <= _MOST_KEPT else strip.space_before + strip.box.height
            if not pages or strip.new_page or used + needed > HEIGHT:
                pages.append(Page(part=part))
                used = pages[-1].box.hang(strip.header, LEFT, TOP) - TOP if strip.header else 0.0
            else:
                used += strip.space_before
            pages[-1].bookmarks += [(bookmark, TOP + used) for bookmark in strip.bookmarks]
            used = pages[-1].box.hang(strip.box, LEFT, TOP + used) - TOP
    return pages
