"""Details side by side in ruled cells, on as many pages as they need."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from kesit.drawings import layers
from kesit.drawings.draft import Draft
from kesit.sheets.drawing import Box

_PAD = 5.0  # mm on paper


class _Cell(NamedTuple):
    detail: Draft
    width: float
    height: float


@dataclass
class _Row:
    """Low cells stand one under another beside a tall one."""

    stacks: list[list[_Cell]] = field(default_factory=list)

    @property
    def widths(self) -> list[float]:
        return [max(cell.width for cell in stack) for stack in self.stacks]

    @property
    def height(self) -> float:
        return max(sum(cell.height for cell in stack) for stack in self.stacks)

    def takes(self, cell: _Cell, width: float, height: float) -> bool:
        """Adds the cell if the row then keeps within this size."""
        stacked = sum(each.height for each in self.stacks[-1]) + cell.height
        if stacked <= self.height and sum(self.widths[:-1]) + cell.width <= width:
            self.stacks[-1].append(cell)
        elif sum(self.widths) + cell.width <= width and cell.height <= max(height, self.height):
            self.stacks.append([cell])
        else:
            return False
        return True


def _drawn(rows: Sequence[_Row], scale: float) -> Draft:
    page, top = Draft(scale), 0.0
    for row in rows:
        left, bottom = 0.0, top - row.height
        for stack, width in zip(row.stacks, row.widths, strict=True):
            y = top
            for cell in stack:
                page.add(cell.detail, left=left + page.paper(_PAD), top=y - page.paper(_PAD))
                page.box(layers.TABLE, Box(left, bottom if cell is stack[-1] else y - cell.height, left + width, y))
                y -= cell.height
            left += width
        top = bottom
    return page


def ruled_pages(
    details: Sequence[Draft], *, on_each: Draft, size: tuple[float, float], least_width: float
) -> list[Draft]:
    """In their order. Sizes are on paper; a detail that is larger than a page makes its own page larger."""

    def cell_of(detail: Draft, least: float) -> _Cell:
        box = detail.extent
        return _Cell(
            detail, max(box.width, detail.paper(least)) + detail.paper(2 * _PAD), box.height + detail.paper(2 * _PAD)
        )

    width, height = map(on_each.paper, size)
    pages: list[list[_Row]] = []
    for cell in (cell_of(detail, least_width) for detail in details):
        rows = pages[-1] if pages else []
        if rows and rows[-1].takes(cell, width, height - sum(row.height for row in rows[:-1])):
            continue
        if rows and sum(row.height for row in rows) + cell.height <= height:
            rows.append(_Row([[cell]]))
        else:
            pages.append([_Row([[cell_of(on_each, 0.0)], [cell]])])
    return [_drawn(rows, on_each.scale) for rows in pages]
