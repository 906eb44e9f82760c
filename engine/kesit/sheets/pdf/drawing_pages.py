"""Drawings at their true scale, on framed pages with a title block."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from kesit.core.i18n import _
from kesit.core.progress import progress_in_hand
from kesit.core.version import VERSION
from kesit.sheets.drawing import Drawing
from kesit.sheets.pdf.boxes import BODY, MM, SMALL, Box, Pen, paragraph, rectangle
from kesit.sheets.pdf.fonts import Style
from kesit.sheets.pdf.pages import Bookmark, Page
from kesit.sheets.pdf.pictures import Fitted, captioned
from kesit.sheets.report import TitleBlock

_PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
_LARGEST_PAPER = 4900 * MM  # A PDF's page may measure 5,080 mm.
_FILING, _MARGIN, _BLOCK, _CLEAR = 20 * MM, 8 * MM, 15 * MM, 5 * MM
_AROUND = (_FILING + _MARGIN + 2 * _CLEAR, 2 * _MARGIN + _BLOCK + 2 * _CLEAR)
_BETWEEN = 10 * MM
_MOST_A1_PAGES = 14
_LEAST_CAPTION = 120 * MM


@dataclass(frozen=True, eq=False)
class _Tile:
    """A drawing with its caption, and its place from the top left corner of all on the page."""

    drawing: Drawing
    scale: str
    box: Box
    left: float = 0.0
    top: float = 0.0

    @property
    def right(self) -> float:
        return self.left + self.box.width

    @property
    def bottom(self) -> float:
        return self.top + self.box.height


@dataclass
class Spread:
    """The drawings of one page."""

    tiles: list[_Tile] = field(default_factory=list)

    def takes(self, tile: _Tile, paper: str) -> bool:
        """Add it at the highest place on that paper that is free, if there is one."""
        across, up = (size * MM - around for size, around in zip(_PAPERS[paper], _AROUND, strict=True))
        if any(each.right > across or each.bottom > up for each in self.tiles):
            return False
        for top in sorted({0.0, *(each.bottom + _BETWEEN for each in self.tiles)}):
            for left in sorted({0.0, *(each.right + _BETWEEN for each in self.tiles)}):
                right, bottom, gap = left + tile.box.width, top + tile.box.height, _BETWEEN - 0.01
                clear = (
                    left > each.right + gap
                    or each.left > right + gap
                    or top > each.bottom + gap
                    or each.top > bottom + gap
                    for each in self.tiles
                )
                if right <= across and bottom <= up and all(clear):
                    self.tiles.append(replace(tile, left=left, top=top))
                    return True
        return False


def _tiles(drawings: Sequence[Drawing]) -> Iterator[_Tile]:
    for drawing in drawings:
        progress_in_hand()(None)
        fitted = Fitted(drawing, (_LARGEST_PAPER, _LARGEST_PAPER))
        yield _Tile(drawing, fitted.scale_text() or "–", captioned(fitted, max(fitted.size[0], _LEAST_CAPTION), 11.0))


def _packed(tiles: Sequence[_Tile], paper: str) -> list[Spread]:
    found: list[Spread] = []
    for tile in tiles:
        if not (found and found[-1].takes(tile, paper)):
            found.append(Spread([tile]))
    return found


def _tightened(spread: Spread) -> Spread:
    """A row of small drawings would ask for a wide sheet, and leave most of it empty."""
    for paper in _PAPERS:
        smaller = Spread()
        if all(smaller.takes(tile, paper) for tile in spread.tiles):
            return smaller
    return spread


def spreads(drawings: Sequence[Drawing]) -> list[Spread]:
    """Drawings that follow each other go on one page: up to A1, or up to A0 if the set is long."""
    tiles = list(_tiles(drawings))
    on_A1 = _packed(tiles, "A1")
    return list(map(_tightened, on_A1 if len(on_A1) <= _MOST_A1_PAGES else _packed(tiles, "A0")))


def _paper_for(width: float, height: float) -> tuple[str, tuple[float, float]]:
    needed = [(size + around) / MM for size, around in zip((width, height), _AROUND, strict=True)]
    for name, (across, up) in _PAPERS.items():
        if needed[0] <= across + 0.01 and needed[1] <= up + 0.01:
            return name, (across * MM, up * MM)
    across, up = (max(math.ceil(size / 10) * 10, least) for size, least in zip(needed, _PAPERS["A0"], strict=True))
    return f"{across} × {up}", (across * MM, up * MM)


def _title_block(spread: Spread, title: TitleBlock, paper: str, number: str, width: float) -> Box:
    names = "; ".join(tile.drawing.title for tile in spread.tiles)
    scales = {tile.scale for tile in spread.tiles}
    cells = [
        (_("Project"), title.project, 5.0),
        (_("Drawing"), names, 7.0),
        (_("Scale"), f"{scales.pop() if len(scales) == 1 else _('As shown')}\n{paper}", 2.2),
        (_("Engineer"), title.engineer, 3.2),
        (_("Checked by"), title.checker, 3.2),
        (_("Date"), f"{title.day_text}\nKesit {VERSION}", 1.8),
        (_("Page"), number, 1.4),
    ]
    box, left = Box(width, 0.0, _BLOCK), 0.0
    shares = sum(share for _label, _text, share in cells)
    for label, text, share in cells:
        room = width * share / shares
        box.put(rectangle(room, _BLOCK, Pen(weight=0.5)), left)
        box.hang(paragraph(label, SMALL, room - 6, most_lines=1), left + 3, 2)
        large = share > 4 and len(text) < 10 * share
        box.hang(paragraph(text, Style(9, "bold") if large else BODY, room - 6, most_lines=3 - large), left + 3, 12)
        left += room
    return box


def drawing_page(spread: Spread, title: TitleBlock, number: str) -> Page:
    """On the least paper that holds it. `number` is the page's, such as 12 / 20."""
    taken = max(tile.right for tile in spread.tiles), max(tile.bottom for tile in spread.tiles)
    paper, (width, height) = _paper_for(*taken)
    page = Page((width, height))
    across, up = width - _FILING - _MARGIN, height - 2 * _MARGIN
    left, top = _FILING + (across - taken[0]) / 2, _MARGIN + (up - _BLOCK - taken[1]) / 2
    for tile in spread.tiles:
        page.box.hang(tile.box, left + tile.left, top + tile.top)
        page.bookmarks.append((Bookmark(tile.drawing.title, 1, tile), top + tile.top))
    page.box.put(rectangle(across, up, Pen(weight=1.0)), _FILING, -_MARGIN)
    block = _title_block(spread, title, paper, number, min(across, 384 * MM))
    page.box.hang(block, _FILING + across - block.width, _MARGIN + up - _BLOCK)
    return page
