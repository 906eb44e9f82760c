"""Which layouts of bars can also be tied and lapped."""

from functools import lru_cache

from kesit.design.columns.proposals import BarChoice, bar_choices
from kesit.design.columns.tie_proposals import legs_are_close, tie_sizes
from kesit.sections.shapes import Circle, Rectangle


@lru_cache(maxsize=4096)
def _face_can_be_held(side: float, count: int, diameter: float, to_centre: float) -> bool:
    """With a leg at every bar, and the thickest ties that fit."""
    sizes, gaps = tie_sizes(diameter, cover=to_centre - diameter / 2), count - 1
    return bool(sizes) and legs_are_close([(side - 2 * to_centre) / gaps] * gaps, (diameter + sizes[-1]) / 2, sizes[-1])


def _can_be_tied(choice: BarChoice, shape: Rectangle | Circle, to_centre: float) -> bool:
    _area, along_b, along_h, size, _spacing = choice
    if along_h is None or isinstance(shape, Circle):
        return bool(tie_sizes(size, cover=to_centre - size / 2))
    return _face_can_be_held(shape.b, along_b, size, to_centre) and _face_can_be_held(shape.h, along_h, size, to_centre)


@lru_cache(maxsize=4096)
def buildable_choices(shape: Rectangle | Circle, to_centre: float, thickest_lapped: float) -> list[BarChoice]:
    """The lightest first. A layout that cannot be built stays only if none that can has as much steel, so that its
    own check says what is wrong."""
    choices = bar_choices(shape, to_centre)
    sound = {each for each in choices if each.diameter <= thickest_lapped and _can_be_tied(each, shape, to_centre)}
    most = max((each.area for each in sound), default=0.0)
    return [each for each in choices if each in sound or each.area > most + 1]
