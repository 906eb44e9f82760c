"""What Kesit takes from a drawing, and the account of what becomes of it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.plans.segments import XY, Segment
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.frames.origin import TREATMENTS, Treatment

Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""
_NAMED_LAYERS = 6


@dataclass(frozen=True, eq=False, slots=True)
class Figure:
    """A point, or a chain of lines. A closed one repeats its first point, and a curve is a chain of chords."""

    layer: str
    points: Array
    curved: bool = False
    width: float = 0.0
    """Of a polyline's pen."""
    diameter: float = 0.0
    """If it is a circle; to the outside of its pen."""

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and bool((self.points[0] == self.points[-1]).all())

    @property
    def centre(self) -> XY:
        """Of its box."""
        x, y = ((self.points.min(axis=0) + self.points.max(axis=0)) / 2).tolist()
        return x, y

    @property
    def shape(self) -> shapely.LineString | shapely.Point:
        return shapely.LineString(self.points) if len(self.points) > 1 else shapely.Point(self.points[0])

    def segments(self) -> list[Segment]:
        return [Segment(tuple(a), tuple(b)) for a, b in pairwise(self.points.tolist()) if a != b]


class Caption(NamedTuple):
    layer: str
    text: str
    at: XY
    angle: float
    """In radians."""


@dataclass(frozen=True, eq=False)
class Drawing:
    file: str
    declared_unit: str | None
    figures: Sequence[Figure]
    captions: Sequence[Caption] = ()
    hidden_layers: frozenset[str] = frozenset()
    unread: Mapping[tuple[Treatment, str, str], int] = field(default_factory=dict)
    """Counts by treatment, reason and kind of object."""

    @cached_property
    def layers(self) -> dict[str, list[Figure]]:
        found: dict[str, list[Figure]] = {}
        for figure in self.figures:
            found.setdefault(figure.layer, []).append(figure)
        return dict(sorted(found.items(), key=lambda item: item[0].casefold()))

    def on(self, layers: Iterable[str]) -> list[Figure]:
        return [figure for layer in layers for figure in self.layers.get(layer, ())]

    def scaled(self, factor: float, origin: XY = (0.0, 0.0)) -> "Drawing":
        """The point `origin` of the drawing comes to zero."""
        figures = [
            Figure(f.layer, (f.points - origin) * factor, f.curved, f.width * factor, f.diameter * factor)
            for f in self.figures
        ]
        captions = [
            each._replace(at=((each.at[0] - origin[0]) * factor, (each.at[1] - origin[1]) * factor))
            for each in self.captions
        ]
        return replace(self, figures=figures, captions=captions)

    def within(self, window: Box | None) -> "Drawing":
        """With the figures that reach into a window."""
        if window is None:
            return self
        inside = shapely.intersects([figure.shape for figure in self.figures], shapely.box(*window))
        kept = [figure for figure, is_inside in zip(self.figures, inside, strict=True) if is_inside]
        outside = {("not_needed", N_("Objects outside the chosen window"), ""): len(self.figures) - len(kept)}
        return replace(self, figures=kept, unread={**self.unread, **outside})  # type: ignore[dict-item]


def box_of(figures: Sequence[Figure]) -> Box:
    points = np.concatenate([figure.points for figure in figures]) if figures else np.zeros((1, 2))
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return left, bottom, right, top


def lines_of(figures: Sequence[Figure]) -> Array:
    """A row for each line: X and Y of its start and of its end."""
    rows = [np.hstack([figure.points[:-1], figure.points[1:]]) for figure in figures]
    return np.concatenate([np.zeros((0, 4)), *rows])


class Note(NamedTuple):
    treatment: Treatment
    text: str
    number: int
    names: str
    """Of the layers, or of the kinds of object."""

    def sentence(self) -> str:
        details = f"{self.number}: {self.names}" if self.names else self.number
        return f"{_(TREATMENTS[self.treatment])}: {_(self.text)} ({details})"


class Account:
    """Texts are catalogue entries. The places of what is left out are kept, to be ringed."""

    def __init__(self, drawing: Drawing) -> None:
        self._counts: Counter[tuple[Treatment, str]] = Counter()
        self._names: dict[tuple[Treatment, str], dict[str, None]] = {}
        self.places: list[XY] = []
        for (treatment, text, name), count in drawing.unread.items():
            self.add(treatment, text, name, count)

    def add(self, treatment: Treatment, text: str, name: str = "", count: int = 1) -> None:
        if count:
            self._counts[treatment, text] += count
            self._names.setdefault((treatment, text), {})[name] = None

    def leave_out(self, text: str, layer: str, at: XY) -> None:
        self.add("left_out", text, layer)
        self.places.append(at)

    def notes(self) -> list[Note]:
        """The gravest first."""
        found = []
        for (treatment, text), count in self._counts.items():
            names = list(filter(None, self._names[treatment, text]))
            listed = ", ".join(names[:_NAMED_LAYERS]) + (", …" if names[_NAMED_LAYERS:] else "")
            found.append(Note(treatment, text, count, listed))
        return sorted(found, key=lambda note: list(TREATMENTS).index(note.treatment))
