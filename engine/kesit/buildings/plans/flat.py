"""Points and lines in plan, in m."""

import math

from kesit.buildings.plans.building import Place

Line = tuple[Place, Place]
ON = 0.002
"""A point this near to a line lies on it."""
_PARALLEL = 1e-4  # The sine of the angle between two lines


def tidy(x: float, y: float) -> Place:
    """Without the noise of arithmetic, which would show in the tables."""
    return round(float(x), 6) + 0.0, round(float(y), 6) + 0.0


def direction(line: Line) -> Place:
    """A unit vector; X for a line without length."""
    (x0, y0), (x1, y1) = line
    length = math.hypot(x1 - x0, y1 - y0)
    return ((x1 - x0) / length, (y1 - y0) / length) if length else (1.0, 0.0)


def normal(line: Line) -> Place:
    """The unit vector to its left."""
    x, y = direction(line)
    return -y, x


def shifted(point: Place, towards: Place, distance: float = 1.0) -> Place:
    return tidy(point[0] + distance * towards[0], point[1] + distance * towards[1])


def between(start: Place, end: Place) -> Place:
    return end[0] - start[0], end[1] - start[1]


def dot(a: Place, b: Place) -> float:
    return a[0] * b[0] + a[1] * b[1]


def along(line: Line, point: Place) -> float:
    """From the line's start to the point's foot."""
    return dot(between(line[0], point), direction(line))


def aside(line: Line, point: Place) -> float:
    """From the endless line, positive to its left."""
    return dot(between(line[0], point), normal(line))


def lies_on(line: Line, point: Place, within: float = ON) -> bool:
    """Between its ends."""
    return abs(aside(line, point)) <= within and -ON <= along(line, point) <= math.dist(*line) + ON


def are_parallel(first: Line, second: Line) -> bool:
    return abs(dot(direction(first), normal(second))) < _PARALLEL


def crossing(first: Line, second: Line) -> Place | None:
    """Of the two endless lines."""
    if are_parallel(first, second):
        return None
    distance = -aside(second, first[0]) / dot(direction(first), normal(second))
    return shifted(first[0], direction(first), distance)


def mirrored(point: Place, mirror: Line) -> Place:
    return shifted(point, normal(mirror), -2 * aside(mirror, point))


def rectangle(corner: Place, opposite: Place) -> tuple[Place, Place, Place, Place]:
    """Anticlockwise from the lower left."""
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(corner, opposite, strict=True))
    return (left, bottom), (right, bottom), (right, top), (left, top)


def sides(outline: tuple[Place, ...]) -> list[Line]:
    return list(zip(outline, (*outline[1:], outline[0]), strict=True))
