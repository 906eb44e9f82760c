"""The walls' shares of one direction's earthquake, at the base."""

from dataclasses import dataclass

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.wall_lines import Link, WallLine, WallLines
from kesit.codes.tbdy2018.systems import LEAST_COUPLING
from kesit.core.formula import Array
from kesit.earthquake.shaking import Part, term_of
from kesit.frames.response import MX, MY, VX, VY

_LEAST_COSINE = 0.3  # A leg that is more nearly across the earthquake is not one of that direction's walls.
_ON_EDGE = 0.3  # m; from a wall's face to the outermost axis of columns


@dataclass(frozen=True, kw_only=True)
class WallShare:
    """A solid wall, or the piers of a coupled one. `overturning` is MDEV/Mo, and `shear` is a share of Vt."""

    piers: list[WallLine]
    overturning: float
    shear: float
    links: list[Link]
    """Its coupling beams; none in a solid wall."""
    on_edges: tuple[bool, bool]

    @property
    def name(self) -> str:
        return " + ".join(pier.name for pier in self.piers)


def _joined(count: int, links: list[Link]) -> list[list[int]]:
    """Walls in groups, by the links between them."""
    group = list(range(count))
    for link in links:
        kept, merged = (group[wall] for wall in link.walls)
        group = [kept if each == merged else each for each in group]
    return [[wall for wall in range(count) if group[wall] == number] for number in sorted(set(group))]


def wall_shares(
    anatomy: Anatomy, walls: WallLines, load: Part, axis: int, *, floor_forces: Array, heights: Array
) -> list[WallShare]:
    """TBDY 4.5.3.8(c), 4.5.4.3 and 4.3.4.8. `floor_forces` are those of each of the load's patterns along the axis.

    Under a modal load each wall's MDEV is found in each mode and then combined, and so is Mo.
    """
    lines, storeys, sections, structure = walls.lines, anatomy.storeys, anatomy.sections, anatomy.structure
    forces = [response.end_forces for response in load.patterns.responses]
    feet = anatomy.columns.nodes[storeys.crossing[storeys.basements], 0]
    across, axes = structure.xyz[feet, 1 - axis], structure.section_axes

    def combined(of_patterns: Array) -> float:
        term = term_of(load, of_patterns)
        return float(term.values[0] if term.correlations is None else term.size)

    Vt, Mo = (combined(each) or 1.0 for each in (floor_forces.sum(axis=1), floor_forces @ heights))

    def cosines(line: WallLine) -> Array:
        return sections.axes[line.member, :, axis] * sections.legs[line.member]

    def at_base(line: WallLine, which: list[int]) -> Array:
        return np.array([each[line.member, line.end, which] for each in forces]) @ cosines(line)

    def couple(link: Link) -> Array:
        """c times the beam's shear, positive where it resists a load along the axis."""
        members, span = list(link.run.members), lines[link.walls[1]].place - lines[link.walls[0]].place
        senses = np.sign(axes[members, 0, :2] @ span) * np.sign(axes[members, 1, 2])
        shears = np.array([(each[members, :, VY] * senses[:, None]).ravel() for each in forces])
        return -span[axis] * shears[np.arange(len(shears)), np.abs(shears).argmin(axis=1)]

    def share(piers: list[WallLine], links: list[Link]) -> WallShare:
        def on(edge: float) -> bool:
            half_widths = (sections.width(pier.member, np.eye(2)[1 - axis]) / 2 for pier in piers)
            gaps = (abs(pier.place[1 - axis] - edge) - half for pier, half in zip(piers, half_widths, strict=True))
            return min(gaps) <= _ON_EDGE

        return WallShare(
            piers=piers,
            overturning=combined(np.sum([*(at_base(pier, [MX, MY]) for pier in piers), *map(couple, links)], axis=0))
            / Mo,
            shear=sum(abs(combined(at_base(pier, [VY, VX]))) for pier in piers) / Vt,
            links=links,
            on_edges=(on(across.min()), on(across.max())),
        )

    counted = [np.abs(cosines(line)).max() > _LEAST_COSINE for line in lines]
    links = []
    for link in walls.links:
        span = lines[link.walls[0]].place - lines[link.walls[1]].place
        if abs(span[axis]) > _LEAST_COSINE * np.hypot(*span) and all(counted[wall] for wall in link.walls):
            links.append(link)
    found = []
    for group in (each for each in _joined(len(lines), links) if counted[each[0]]):
        piers, own = [lines[wall] for wall in group], [link for link in links if link.walls[0] in group]
        whole = share(piers, own)
        if own and combined(np.sum([couple(link) for link in own], axis=0)) / Mo >= LEAST_COUPLING * whole.overturning:
            found.append(whole)
        else:
            found += [share([pier], []) for pier in piers]
    return found
