"""The coupling beams of a frame: those that need diagonal bars are designed here, and the rest as any beam."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.connections import Run
from kesit.buildings.floors import SAME_FLOOR
from kesit.design.forces import DesignForces
from kesit.design.preferences import Preferences
from kesit.design.walls.combinations import combined
from kesit.design.walls.coupling import CouplingBeam, DesignedCoupling, DiagonalBars, design_coupling
from kesit.frames.response import VX, VY
from kesit.model.library import Library, build_section
from kesit.sections.shapes import IShape, LShape, TShape, overall_size

_TOUCHING = 0.06  # m


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameCouplings:
    diagonal: Mapping[int, DesignedCoupling]
    """By the number of each of their members."""
    ordinary: list[int]
    """The members of those that are to be designed as beams (7.6.8.2(a)), whose limit on shear is that of Eq 7.22."""

    @property
    def members(self) -> list[DesignedCoupling]:
        return list(dict.fromkeys(self.diagonal.values()))


class _Span(NamedTuple):
    """`members` are those that are not wholly within a wall."""

    run: Run
    members: list[int]
    ln: float
    room: float
    at_top: bool


def _span(anatomy: Anatomy, run: Run, piers: Mapping[int, shapely.Polygon]) -> _Span:
    xyz, columns = anatomy.structure.xyz, anatomy.columns
    ends = xyz[[run.nodes[0], run.nodes[-1]]]
    line, along = shapely.LineString(ends[:, :2]), np.diff(ends[:, :2], axis=0)[0]
    level = [each for column, each in piers.items() if abs(columns.z[column, 1] - ends[0, 2]) <= SAME_FLOOR]
    near = [each for each in level if each.distance(line) <= _TOUCHING]
    clear = line.difference(shapely.union_all(near)) if near else line
    pieces = {member: shapely.LineString(xyz[anatomy.structure.ends[member], :2]) for member in run.members}
    members = [
        member for member, piece in pieces.items() if not any(each.buffer(_TOUCHING).covers(piece) for each in near)
    ]
    far = 100 * along / np.hypot(*along)
    through = shapely.LineString([ends[0, :2] - far, ends[0, :2] + far])
    room = min((each.intersection(through).length for each in near), default=0.0)
    above = [each for column, each in piers.items() if abs(columns.z[column, 0] - ends[0, 2]) <= SAME_FLOOR]
    at_top = sum(each.distance(line) <= _TOUCHING for each in above) < len(near)
    return _Span(run, members or list(run.members), round(clear.length, 4), round(1e3 * room), at_top)


def design_couplings(
    library: Library, forces: DesignForces, preferences: Preferences, given: Mapping[str, DiagonalBars] | None = None
) -> FrameCouplings:
    anatomy, structure, columns = forces.anatomy, forces.anatomy.structure, forces.anatomy.columns
    links = [link.run for link in forces.earthquake.walls.links] if forces.earthquake else []
    runs = list(dict.fromkeys([*(beam.run for beam in anatomy.beams if beam.kind == "coupling_beam"), *links]))
    runs = [run for run in runs if not structure.general[run.members[0]]]
    if not runs or not forces.D or forces.ductility == "limited":
        return FrameCouplings(diagonal={}, ordinary=[member for run in runs for member in run.members])
    piers = {
        column: anatomy.sections.footprint(
            int(columns.end_members[column, 1]), structure.xyz[columns.nodes[column, 1], :2]
        )
        for column in np.flatnonzero(columns.is_wall).tolist()
    }
    spans = [_span(anatomy, run, piers) for run in runs]
    members = np.repeat([member for span in spans for member in span.members], 2)
    effects = forces.at(members, structure.length[members] * (np.arange(len(members)) % 2))
    loads = combined(effects, effects, forces.SDS or 0.0, forces.generated)
    shears = np.hypot(loads.total[..., VX], loads.total[..., VY])
    diagonal, ordinary = dict[int, DesignedCoupling](), list[int]()
    for span in spans:
        first = span.members[0]
        name = structure.member_names[first]
        built = build_section(library, structure.frame.members[name].section)
        b, h = overall_size(built.section.shape)
        web = shape.web if isinstance(shape := built.section.shape, LShape | TShape | IShape) else b
        upright = abs(structure.section_axes[first, 1, 2]) > 0.5
        by_combination = shears[:, np.isin(members, span.members)].max(axis=1)
        beam = built.steel and CouplingBeam(
            name=name,
            bw=web if upright else h,
            h=h if upright else b,
            ln=max(span.ln, _TOUCHING),
            Vd=float(by_combination.max()),
            combination=loads.names[int(by_combination.argmax())],
            room=span.room,
            at_top=span.at_top,
            concrete=built.concrete,
            steel=built.steel,
            cover=preferences.cover,
            members=tuple(structure.member_names[member] for member in span.run.members),
            drawn=bool(built.section.bars or built.section.ties) and not built.section.provisional,
        )
        if beam and beam.needs_diagonals:
            diagonal |= dict.fromkeys(span.run.members, design_coupling(beam, preferences, (given or {}).get(name)))
        else:
            ordinary += span.run.members
    return FrameCouplings(diagonal=diagonal, ordinary=ordinary)
