"""The bars and ties of one column of a frame: those that the engineer gives, and the layouts that an office allows."""

from functools import lru_cache
from typing import Annotated

from kesit.codes import ductile_columns as ductile
from kesit.codes.ts500.columns import LEAST_BAR
from kesit.core.schema import Input, Positive, about
from kesit.design.columns.column_table import BarCount, BarSpacing, DesignColumn, LegCount
from kesit.design.columns.polygon_bars import polygon_choices
from kesit.design.columns.proposals import BarChoice, bar_choices
from kesit.design.columns.tie_proposals import legs_are_close
from kesit.design.preferences import Preferences
from kesit.sections.outlines import polygon_of
from kesit.sections.shapes import Circle, Rectangle, Shape

_USUAL_TIE = 10.0
_PRICE_OF_A_BAR = 30.0  # mm². Each bar must be fixed and held, so of two layouts that weigh alike the simpler wins.


class ColumnBars(Input):
    """What is left empty comes from the column's section, or else is proposed."""

    along_b: Annotated[BarCount | None, about(DesignColumn, "along_b")] = None
    along_h: Annotated[BarCount | None, about(DesignColumn, "along_h")] = None
    diameter: Annotated[Positive | None, about(DesignColumn, "diameter")] = None
    bar_spacing: Annotated[BarSpacing | None, about(DesignColumn, "bar_spacing")] = None
    tie_diameter: Annotated[Positive | None, about(DesignColumn, "tie_diameter")] = None
    tie_spacing: Annotated[Positive | None, about(DesignColumn, "tie_spacing")] = None
    middle_spacing: Annotated[Positive | None, about(DesignColumn, "middle_spacing")] = None
    legs_along_b: Annotated[LegCount | None, about(DesignColumn, "legs_along_b")] = None
    legs_along_h: Annotated[LegCount | None, about(DesignColumn, "legs_along_h")] = None
    free_height: Annotated[Positive | None, about(DesignColumn, "free_height")] = None


def tie_room(preferences: Preferences) -> float:
    """The diameter of tie that the bars are set back for."""
    return min((size for size in preferences.ties if size >= _USUAL_TIE), default=max(preferences.ties))


def to_centre(preferences: Preferences, bar: float) -> float:
    return preferences.cover + tie_room(preferences) + bar / 2


def bar_count(choice: BarChoice) -> int:
    return choice.along_b if choice.along_h is None else 2 * (choice.along_b + choice.along_h) - 4


def _can_be_held(shape: Shape, choice: BarChoice, preferences: Preferences) -> bool:
    if choice.along_h is None or not isinstance(shape, Rectangle):
        return True
    tie, inset = tie_room(preferences), 2 * to_centre(preferences, choice.diameter)
    faces = ((shape.b, choice.along_b - 1), (shape.h, choice.along_h - 1))
    return all(legs_are_close([(side - inset) / n] * n, (choice.diameter + tie) / 2, tie) for side, n in faces)


@lru_cache(maxsize=1024)
def preferred_layouts(shape: Shape, preferences: Preferences, thickest: float, lapped: bool) -> tuple[BarChoice, ...]:
    """The cheapest first. `thickest` is the bar whose lap still fits. Empty if the section has room for none."""
    allowed = sorted({size for size in preferences.column_bars if size >= LEAST_BAR}) or [LEAST_BAR]
    found: list[BarChoice] = []
    for size in [size for size in allowed if size <= thickest] or allowed[:1]:
        if isinstance(shape, Rectangle | Circle):
            found += bar_choices(shape, to_centre(preferences, size), (size,))
        else:
            found += polygon_choices(shape, to_centre(preferences, size), (size,))
    most = ductile.GREATEST_LAPPED_STEEL / 2 * polygon_of(shape).area if lapped else float("inf")
    sound = [each for each in found if each.area <= most and _can_be_held(shape, each, preferences)]

    def price(choice: BarChoice) -> tuple[int, float]:
        return round(choice.area + _PRICE_OF_A_BAR * bar_count(choice)), -choice.diameter

    # Of two that differ only in which faces have more bars, the more even comes first, whichever way the section lies.
    def unevenness(choice: BarChoice) -> float:
        if choice.along_h is None or not isinstance(shape, Rectangle):
            return 0.0
        return max(shape.b / (choice.along_b - 1), shape.h / (choice.along_h - 1))

    return tuple(sorted(sound or found, key=lambda each: (price(each), unevenness(each))))
