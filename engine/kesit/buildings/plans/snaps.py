"""Where a click lands in a plan, and where typed text points."""

import math
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from kesit.buildings.plans import axis_edits, bays, edits, flat
from kesit.buildings.plans.building import Axis, Place, Plan
from kesit.buildings.plans.flat import Line
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import decimal_mark, parse

STEP = 0.05
"""What nothing else holds is rounded to this."""


class Snap(NamedTuple):
    at: Place
    kind: Literal["point", "middle", "line", "free"]


def stepped(value: float) -> float:
    return round(round(value / STEP) * STEP, 6)


class Snaps:
    """Members' ends and the axes' crossings come first, then middles, then lines, and then steps of 5 cm.

    The lines of an underlay hold the cursor as members do, but after them.
    """

    def __init__(self, axes: Mapping[str, Axis], plan: Plan, underlay: Array | None = None) -> None:
        self._axes = axes
        self._underlay = np.reshape(() if underlay is None else underlay, (-1, 2, 2))
        members = bays.carrying_lines(plan)
        points = {place for part in edits.parts_of(plan).values() for place in edits.places_of(part)}
        self._points = np.array(list(points)).reshape(-1, 2)
        self._members = np.array(members).reshape(-1, 2, 2)
        self._middles = self._members.mean(axis=1)

    def edge_at(self, point: Place, reach: float) -> Line | None:
        """The centre line of the nearest beam or wall."""
        return next(iter(_lines_near(self._members, point, reach)), None)

    def snap(self, point: Place, reach: float, last: Place | None = None) -> Snap:
        """From the `last` point, the lines along X and Y hold the cursor too."""
        axes = [line for line in map(axis_edits.line_of, self._axes.values()) if abs(flat.aside(line, point)) <= reach]
        lines = sorted(
            [*axes, *_lines_near(self._members, point, reach)], key=lambda line: abs(flat.aside(line, point))
        )[:8]
        if last is not None:
            guides = ((last, flat.shifted(last, towards)) for towards in ((1.0, 0.0), (0.0, 1.0)))
            lines += [guide for guide in guides if abs(flat.aside(guide, point)) <= reach]
        drawn = _lines_near(self._underlay, point, reach)
        for places in (self._points, _crossings(lines), np.reshape(drawn, (-1, 2)), _crossings([*lines, *drawn])):
            if found := _nearest(places, point, reach):
                return Snap(found, "point")
        for places in (self._middles, np.reshape(drawn, (-1, 2, 2)).mean(axis=1)):
            if found := _nearest(places, point, reach):
                return Snap(found, "middle")
        lines += drawn
        origin = last or (0.0, 0.0)
        x, y = flat.shifted(origin, (stepped(point[0] - origin[0]), stepped(point[1] - origin[1])))
        if not lines:
            return Snap((x, y), "free")
        return Snap(flat.shifted((x, y), flat.normal(lines[0]), -flat.aside(lines[0], (x, y))), "line")

    def typed(self, text: str, last: Place | None, cursor: Place | None) -> Place:
        """ "4.2 3" is X and Y, and "B2" a crossing. From the last point, "@1 0" is a step, "2.5<30" a length and an
        angle, and "2.5" a length towards the cursor."""
        text = text.strip()
        if crossing := self._crossing(text):
            return crossing
        words = re.split(r"\s*[;<]\s*|,?\s+", text.removeprefix("@").strip())
        numbers = [parse(word, decimal_mark()) for word in words]
        if len(numbers) > 2 or max(map(abs, numbers)) > 1e6:
            raise InputError(_("type X and Y with a space between them, or a length"))
        if len(numbers) == 2 and "<" not in text and not text.startswith("@"):
            return flat.tidy(*numbers)
        if last is None:
            raise InputError(
                _("give the first point as X and Y with a space between them, or as a crossing such as B2")
            )
        if "<" in text:
            angle = math.radians(numbers[1])
            return flat.shifted(last, (math.cos(angle), math.sin(angle)), numbers[0])
        if len(numbers) == 2:
            return flat.shifted(last, (numbers[0], numbers[1]))
        if cursor is None or math.dist(last, cursor) < flat.ON:
            raise InputError(_("point the cursor in the direction of this length"))
        return flat.shifted(last, flat.direction((last, cursor)), numbers[0])

    def _crossing(self, text: str) -> Place | None:
        named = {name.casefold(): axis_edits.line_of(axis) for name, axis in self._axes.items()}
        text = text.casefold()
        for cut in range(1, len(text)):
            first, second = text[:cut], text[cut:].removeprefix("-").removeprefix("/")
            # Two numbered axes may cross, but "12" is a length.
            if first in named and second in named and not text.isdecimal():
                return flat.crossing(named[first], named[second])
        return None


def _lines_near(lines: Array, point: Place, reach: float) -> list[Line]:
    """The nearest first."""
    starts, spans = lines[:, 0], lines[:, 1] - lines[:, 0]
    shares = ((point - starts) * spans).sum(axis=1) / np.maximum((spans**2).sum(axis=1), 1e-12)
    gaps = np.hypot(*(starts + spans * shares.clip(0, 1)[:, None] - point).T)
    near = sorted(np.flatnonzero(gaps <= reach), key=gaps.__getitem__)[:8]
    return [(tuple(start), tuple(end)) for start, end in lines[near].tolist()]


def _crossings(lines: list[Line]) -> Array:
    found = [at for n, line in enumerate(lines) for other in lines[:n] if (at := flat.crossing(line, other))]
    return np.array(found).reshape(-1, 2)


def _nearest(places: Array, point: Place, reach: float) -> Place | None:
    gaps = np.hypot(*(places - point).T)
    if not len(gaps) or gaps.min() > reach:
        return None
    x, y = places[gaps.argmin()].tolist()
    return x, y
