"""Which layouts of bars can also be tied and lapped."""

from collections.abc import Sequence
from functools import lru_cache

from kesit.design.columns.proposals import BarChoice, bar_choices
from kesit.design.columns.tie_proposals import legs_are_close, tie_sizes
from kesit.sections.shapes import Circle, Rectangle


@lru_cache(maxsize=4096)
def _face_can_be_held(side: float, count: int, diameter: float, to_centre: float) -> bool:
    """With a leg at every bar, and the thickest ties that fit."""
    sizes, gaps = tie_sizes(diameter, cover=to_centre - diameter / 2), count - 1
    return bool(sizes) and legs_are_close([(side - 2 * to_centre) / gaps] * gaps, (diameter + sizes[-1]) / 2, sizes[-1])


def _can_be_tied(choices: Sequence[BarChoice], shape: Rectangle | Circle, to_centre: float) -> list[BarChoice]:
    if isinstance(shape, Circle):
        return [each for each in choices if tie_sizes(each.diameter, cover=to_centre - each.diameter / 2)]
    b, h = shape.b, shape.h
    held_along_b = [each for each in choices if _face_can_be_held(b, each.along_b, each.diameter, to_centre)]
    return [each for each in held_along_b if _face_can_be_held(h, each.along_h, each.diameter, to_centre)]


@lru_cache(maxsize=4096)
def buildable_choices(shape: Rectangle | Circle, to_centre: float, thickest_lapped: float) -> list[BarChoice]:
    """The lightest first. A layout that cannot be built stays only if none that can has as much steel, so that its
    own check says what is wrong."""
    choices = bar_choices(shape, to_centre)
    sound = _can_be_tied([each for each in choices if each.diameter <= thickest_lapped], shape, to_centre)
    most = max([each.area for each in sound], default=0.0)
    return sound + [each for each in choices if each.area > most + 1]
