"""Many details on few pages. Sizes are in mm on paper."""

from collections.abc import Sequence

from kesit.core.progress import cancellable
from kesit.drawings import layers
from kesit.drawings.draft import Draft
from kesit.drawings.tie_lines import hook_detail
from kesit.sheets.drawing import Box, Drawing

PAPERS = ((376.0, 205.0), (550.0, 330.0), (796.0, 508.0))
"""What A3, A2 and A1 leave inside the title block and over the notes."""
_PAD = 4.0
_LEVEL = 40.0  # Places no further apart in height may count as one row.
_Size = tuple[float, float]
_Page = list[tuple[int, Box]]


def _place(page: _Page, size: _Size, paper: _Size, *, in_order: bool) -> Box | None:
    """The highest free place, and then the furthest left. `in_order`, they run down one column and then the next."""
    boxes, (width, height) = [box for _number, box in page], size
    corners = [(x, y) for x in {0.0, *(box.right for box in boxes)} for y in {0.0, *(box.bottom for box in boxes)}]
    if in_order and boxes:
        corners = [(boxes[-1].left, boxes[-1].bottom), (max(box.right for box in boxes), 0.0)]
    else:
        corners.sort(key=lambda corner: (-corner[1] // _LEVEL, corner[0], -corner[1]))
    for x, y in corners:
        new = Box(x, y - height, x + width, y)
        apart = (
            new.left >= b.right or new.right <= b.left or new.bottom >= b.top or new.top <= b.bottom for b in boxes
        )
        if not boxes or (new.right <= paper[0] and -new.bottom <= paper[1] and all(apart)):
            return new
    return None


def _pages(sizes: Sequence[_Size], paper: _Size, reserved: _Size | None, *, in_order: bool) -> list[_Page]:
    """Each page keeps room for a detail of the `reserved` size, which comes last with the number -1."""
    pages: list[_Page] = [[]]

    def last_place(page: _Page) -> Box | None:
        return _place(page, reserved, paper, in_order=False) if reserved else None

    for number, size in enumerate(sizes):
        for page in [*pages[-1 if in_order else -2 :], []]:
            box = _place(page, size, paper, in_order=in_order)
            if box and (not page or not reserved or last_place([*page, (number, box)])):
                if not page and pages[-1]:
                    pages.append(page)
                page.append((number, box))
                break
    if reserved is None:
        return pages
    for page in pages:
        right = page[0][1].right  # One detail that fills the paper needs a larger one.
        page.append((-1, last_place(page) or Box(right, -reserved[1], right + reserved[0], 0.0)))
    return pages


def packed(
    details: Sequence[Draft], title: str, notes: Sequence[str], *, tables: bool = False, with_hooks: bool = False
) -> list[Drawing]:
    """On the smallest paper that holds them all, or else on pages of A1. `tables` keep their order, unframed.

    Details of members need the hooks' detail on each page, TBDY 7.13.1.3.
    """
    if not details:
        return []
    scale, extents = details[0].scale, [each.extent for each in cancellable(details)]
    sizes = [(box.width / scale + 2 * _PAD, box.height / scale + 2 * _PAD) for box in extents]
    reserved = None
    if with_hooks:
        details = [*details, hooks := hook_detail(scale)]
        reserved = hooks.extent.width / scale + 2 * _PAD, hooks.extent.height / scale + 2 * _PAD
    for paper in PAPERS:
        pages = _pages(sizes, paper, reserved, in_order=tables)
        if len(pages) == 1 and all(box.right <= paper[0] and -box.bottom <= paper[1] for _number, box in pages[0]):
            break
    found = []
    for number, page in enumerate(pages, 1):
        draft = Draft(scale)
        for index, box in page:
            draft.add(details[index], left=scale * (box.left + _PAD), top=scale * (box.top - _PAD))
            if not tables:
                draft.box(layers.TABLE, Box(*(scale * edge for edge in box)))
        draft.notes(notes)
        found.append(
            draft.drawing(title if len(pages) == 1 else f"{title} ({number}/{len(pages)})", to_scale=not tables)
        )
    return found
