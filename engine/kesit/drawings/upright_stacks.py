"""What the elevations of columns and of walls share: levels, titles, and their division into pages."""

import math
from collections.abc import Iterator, Sequence

from kesit.core.i18n import _
from kesit.drawings import layers
from kesit.drawings.draft import LARGE, NORMAL, SMALL, Draft, wrapped
from kesit.drawings.figures import level_text

SCALE = 50.0
_TALLEST = 21_800.0  # mm at full size; with its starters and its title it then fits A1.


def page_heights(heights: Sequence[float]) -> Iterator[slice]:
    """Storeys that fit on one page, in as even shares as may be."""
    share = sum(heights) / max(math.ceil(sum(heights) / _TALLEST), 1)
    first = 0
    for last in range(1, len(heights)):
        if sum(heights[first:last]) >= share - 1 or sum(heights[first : last + 1]) > _TALLEST:
            yield slice(first, last)
            first = last
    yield slice(first, len(heights))


def draw_level(draft: Draft, x: float, z: float) -> None:
    """Its mark ends at x."""
    tip, size = x - draft.paper(2), draft.paper(1.2)
    draft.line(layers.DIMENSION, (x - draft.paper(13), z), (x, z))
    draft.outline(layers.DIMENSION, [(tip, z), (tip + size, z + 1.5 * size), (tip - size, z + 1.5 * size)])
    draft.text((tip - draft.paper(1.8), z + draft.paper(1.7)), level_text(z / 1e3), height=SMALL, align="right")


def draw_heading(draft: Draft, at: tuple[float, float], texts: Sequence[str], fault: str, width: float) -> float:
    """Of one storey, from its top left corner. Gives the level under it."""
    y = draft.lines(at, [fault] if fault else [], height=LARGE - 0.5, layer=layers.FAULT)
    y = draft.lines((at[0], y), wrapped(texts[0], width))
    return draft.lines((at[0], y), [line for text in texts[1:] for line in wrapped(text, width, SMALL)], height=SMALL)


def draw_title(draft: Draft, names: Sequence[str], part: int, parts: int) -> None:
    box, text = draft.extent, ", ".join(names)
    text += " " + _("(part {part} of {parts})").format(part=part, parts=parts) if parts > 1 else ""
    height = LARGE if len(names) < 9 else NORMAL
    lines = wrapped(text, box.width / draft.scale, height)
    draft.lines((box.left, box.top + draft.paper(2 + 1.8 * height * len(lines))), lines, height=height)
