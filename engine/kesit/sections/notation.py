"""Bars as engineers write them: 8φ16, 8Ø16, 8f16, 4φ20+4φ16, φ12/200."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.sections.bars import AlongFaces, BarGroup, Perimeter, Ring, Row, WallBars, check_bar_count
from kesit.sections.shapes import Circle, Shape, overall_size

SIGN = r"\s*(?:[φϕΦøØ∅⌀фФfFqQ]|[fF][iIİı])\s*"
SIZE = r"(\d{1,4}(?:[.,]\d+)?)"
_COUNTED = re.compile(rf"(\d{{1,6}}){SIGN}{SIZE}")
_SPACED = re.compile(rf"{SIGN}{SIZE}\s*/\s*{SIZE}")
_LEAST_SPACING = 50  # mm; drawings give spacings in cm, so less than this is a slip


def describe(diameters: Iterable[float]) -> str:
    """For example "4φ20 + 4φ16"."""
    return " + ".join(f"{count}φ{show(size)}" for size, count in sorted(Counter(diameters).items(), reverse=True))


def _size(text: str) -> float:
    return float(text.replace(",", "."))


def _terms(text: str) -> list[tuple[int, float]]:
    matches = [_COUNTED.fullmatch(term.strip()) for term in text.split("+")]
    terms = [(int(match[1]), _size(match[2])) for match in matches if match]
    if len(terms) != len(matches):
        raise InputError(_("write the bars as 8φ16, 8Ø16, 8f16, 4φ20+4φ16 or φ12/200"))
    check_bar_count(sum(count for count, _diameter in terms))
    return terms


def _even_faces(count: int, width: float, height: float) -> tuple[int, int]:
    """Bars along b and along h that make the gaps on the two pairs of faces most alike."""
    if count < 4 or count % 2:
        raise InputError(_("bars around a rectangle need an even count of at least 4"))
    gaps, aspect = count // 2, max(width, 1e-6) / max(height, 1e-6)
    on_b = min(range(1, gaps), key=lambda n: abs(math.log(aspect * (gaps - n) / n)))
    return on_b + 1, gaps - on_b + 1


def _perimeter(terms: list[tuple[int, float]], shape: Shape, to_centre: float) -> Perimeter:
    corner = None
    if len(terms) > 1:
        fours = [term for term in terms if term[0] == 4]
        if len(terms) > 2 or not fours:
            raise InputError(_("two sizes around a rectangle need 4 corner bars, as in 4φ20+4φ16"))
        corner = max(fours, key=lambda term: term[1])
    diameter = next(term for term in terms if term is not corner)[1]
    width, depth = overall_size(shape)
    count = sum(term[0] for term in terms)
    along_b, along_h = _even_faces(count, width - 2 * to_centre, depth - 2 * to_centre)
    corner_diameter = corner[1] if corner else None
    return Perimeter(
        along_b=along_b, along_h=along_h, diameter=diameter, corner_diameter=corner_diameter, to_centre=to_centre
    )


def bars_from_text(text: str, shape: Shape, to_centre: float) -> BarGroup:
    """The pattern that `text` means: a count goes round a rectangle or a circle, φ12/200 along all faces."""
    if spaced := _SPACED.fullmatch(text.strip()):
        return AlongFaces(diameter=_size(spaced[1]), spacing=_spacing(spaced[2]), to_centre=to_centre)
    terms = _terms(text)
    if isinstance(shape, Circle):
        count, diameter = _single(terms)
        return Ring(count=count, diameter=diameter, to_centre=to_centre)
    return _perimeter(terms, shape, to_centre)


def _spacing(text: str) -> float:
    if _size(text) < _LEAST_SPACING:
        raise InputError(_("give the spacing in mm, as in φ12/200"))
    return _size(text)


def _single(terms: list[tuple[int, float]]) -> tuple[int, float]:
    if len(terms) > 1:
        raise InputError(_("this pattern takes one size; add another group for the second"))
    return terms[0]


def retyped(group: BarGroup, text: str, shape: Shape) -> BarGroup:
    """The group changed to match `text`, in its own pattern where the text allows that."""
    if _SPACED.fullmatch(text.strip()):
        return bars_from_text(text, shape, getattr(group, "to_centre", 50.0))
    if isinstance(group, Ring | Row):
        count, diameter = _single(_terms(text))
        return group.replace(count=count, diameter=diameter)
    if isinstance(group, WallBars):
        raise InputError(_("use the fields below for a wall's bars"))
    typed = bars_from_text(text, shape, getattr(group, "to_centre", 50.0))
    if isinstance(group, Perimeter) and isinstance(typed, Perimeter):
        same_count = typed.along_b + typed.along_h == group.along_b + group.along_h
        return typed.replace(along_b=group.along_b, along_h=group.along_h) if same_count else typed
    return typed
