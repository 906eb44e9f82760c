"""A design's beams in lines, as their elevations and their schedule read them: from left to right, or else upwards."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kesit.design.beams import frame_lines
from kesit.design.beams.beam import Support
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.frame_spans import Seat
from kesit.design.building.whole import WholeDesign
from kesit.design.cut_bars import CutBars

_BEYOND = 1.0  # mm past a face, which only the bars that are anchored there reach


class LinedBeam(NamedTuple):
    """`reversed` tells that its end j is on the left. Pairs are for its left and right ends."""

    designed: DesignedBeam
    reversed: bool
    seats: tuple[Seat, ...]

    @property
    def supports(self) -> tuple[Support, ...]:
        return self.designed.beam.supports[:: -1 if self.reversed else 1]

    def from_left(self, x: float) -> float:
        """Of a place in mm from the face i."""
        return 1e3 * self.designed.beam.ln - x if self.reversed else x

    def bars_of(self, place: str) -> list[CutBars]:
        """Of a field of `Longitudinal`, in which i means left and j right."""
        if not place.endswith(("_i", "_j")):
            return [each for each in self.designed.pieces if each.role == place]
        x = self.from_left(-_BEYOND if place.endswith("_i") else 1e3 * self.designed.beam.ln + _BEYOND)
        return [each for each in self.designed.extra_bars_at(x, top=place.startswith("top")) if each.role != "span"]


def beam_lines(design: WholeDesign) -> Iterator[list[LinedBeam]]:
    """From the lowest storey up. A coupling beam with diagonals is left out, and so ends a line."""
    spans, beams, xyz = design.beams.spans, design.beams.beams, design.forces.anatomy.structure.xyz
    lines: list[list[LinedBeam]] = []
    for chain in frame_lines.chains(spans, frame_lines.continuations(spans, xyz), xyz, np.zeros(2)) if spans else ():
        x, y = spans[chain[0].beam].seats[chain[0].reversed].away
        backwards = (x if abs(x) > abs(y) - 1e-6 else y) < 0
        lines.append([])
        for link in chain[::-1] if backwards else chain:
            designed, reverse = beams[link.beam], link.reversed != backwards
            if design.members.get(designed.name) is designed:
                lines[-1].append(LinedBeam(designed, reverse, spans[link.beam].seats[:: -1 if reverse else 1]))
            else:
                lines.append([])

    def order(line: list[LinedBeam]) -> tuple[float, ...]:
        (x, y), (at_x, at_y, _z) = line[0].seats[0].away, xyz[line[0].seats[0].node].round(2).tolist()
        return design.storey_of(line[0].designed), *((0, at_y, at_x) if abs(x) > abs(y) - 1e-6 else (1, at_x, at_y))

    yield from sorted(filter(None, lines), key=order)
