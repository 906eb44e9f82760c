"""The lines of a drawing, which lie under a building's plans to be drawn by. They carry nothing."""

from typing import Annotated

import numpy as np
from pydantic import Field

from kesit.core.formula import Array
from kesit.core.schema import Flag, Input, Text
from kesit.frames.model import Coordinate

MAX_LINES = 20_000


class Underlay(Input):
    file: Text
    lines: Annotated[tuple[tuple[Coordinate, Coordinate, Coordinate, Coordinate], ...], Field(max_length=MAX_LINES)]
    """X and Y of each line's start and of its end, in m."""
    hidden: Flag = False


def shown_lines(underlay: Underlay | None) -> Array:
    """A row for each."""
    return np.array(underlay.lines if underlay and not underlay.hidden else ()).reshape(-1, 4)
