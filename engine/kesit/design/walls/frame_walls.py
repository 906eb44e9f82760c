"""Describes each wall of a frame for its design: sections, forces, beams, and the rules of its building."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import accumulate
from typing import Protocol

import numpy as np

from kesit.codes.tbdy2018.walls import has_ample_walls
from kesit.core.errors import InputError
from kesit.core.formula import Array, Indices
from kesit.core.groups import groups_of
from kesit.core.i18n import _
from kesit.core.units import KN
from kesit.design.forces import DesignForces
from kesit.design.walls.combinations import combined
from kesit.design.walls.frame_couplings import FrameCouplings
from kesit.design.walls.legs import WallShape, wall_shape
from kesit.design.walls.stacks import Stack
from kesit.design.walls.steel import WallSteel
from kesit.design.walls.wall import BeamAtWall, CoupledAxial, Wall, WallRules, WallStorey, strengths_of
from kesit.frames.response import MX, MY, VX, VY, N
from kesit.model.library import BuiltSection, Library, build_section

_ACROSS = 0.05
_STEPS = 8  # Of a member that is loaded between its ends


class BeamStrength(Protocol):
    """In kNm, at a beam's end."""

    @property
    def Mr_sagging(self) -> float: ...

    @property
    def Mr_hogging(self) -> float: ...


BeamEnds = Callable[[int, int], BeamStrength | None]
"""By a member's number and its end, 0 for i and 1 for j."""


def _inner_places(forces: DesignForces) -> dict[int, list[float]]:
    """By member, from its node i. Under a level load, such as earth or wind, a wall bends most between its ends."""
    structure, is_wall, found = forces.anatomy.structure, forces.anatomy.connections.wall, dict[int, set[float]]()
    for spread, points in ((each.spread, each.concentrated) for each in forces.loadings.values()):
        pushed = spread.member[spread.w1[:, :2].any(axis=1) | spread.w2[:, :2].any(axis=1)]
        for member in pushed[is_wall[pushed]].tolist():
            found.setdefault(member, set()).update(structure.length[member] * np.arange(1, _STEPS) / _STEPS)
        level = points.force[:, :2].any(axis=1) & is_wall[points.member]
        for member, at in zip(points.member[level].tolist(), points.at[level].tolist(), strict=True):
            found.setdefault(member, set()).add(at)
    return {member: sorted(places) for member, places in found.items()}


class FrameReader:
    def __init__(self, library: Library, forces: DesignForces, stacks: Sequence[Stack]) -> None:
        self.forces, self.anatomy, self.structure = forces, forces.anatomy, forces.anatomy.structure
        self._built = cache(lambda section: build_section(library, section))
        self._sections = [member.section for member in self.structure.frame.members.values()]
        self._stacks, columns = stacks, [column for stack in stacks for column in stack.columns]
        self._inner = _inner_places(forces)
        counts = (sum(2 + len(self._inner.get(n, ())) for n in self.anatomy.columns.members[each]) for each in columns)
        starts = list(accumulate(counts, initial=0))
        self._stations = {column: slice(*pair) for column, *pair in zip(columns, starts, starts[1:], strict=False)}
        members, s, turns = self._places(columns)

        def turned(values: Array) -> Array:
            found = values.copy()
            for pair in ([VX, VY], [MY, MX]):
                found[:, pair] = np.einsum("pi,pij->pj", values[:, pair], turns)
            return found

        self._effects, amplified = (forces.at(members, s, amplified=each).mapped(turned) for each in (False, True))
        self._loads = combined(self._effects, amplified, forces.SDS or 0.0, forces.generated)
        self._coupled = self._coupled_axial()

    def _axes(self, member: int) -> Array:
        return self.structure.section_axes[member, [2, 1]]

    def _places(self, columns: Sequence[int]) -> tuple[Indices, Array, Array]:
        """Each member's ends and inner places, from the bottom up, and the turn from its axes to its storey's."""
        members, s, turns = list[int](), list[float](), list[Array]()
        for column in columns:
            own = self.anatomy.columns.members[column]
            for member in own:
                along = [0.0, *self._inner.get(member, ()), float(self.structure.length[member])]
                members += len(along) * [member]
                s += along if self.structure.direction[member, 2] > 0 else along[::-1]
                turns += len(along) * [self._axes(member) @ self._axes(own[0]).T]
        return np.array(members), np.array(s), np.array(turns)

    def built(self, column: int) -> BuiltSection:
        return self._built(self._sections[self.anatomy.columns.members[column][0]])

    def _coupled_groups(self) -> list[list[int]]:
        """The stacks that form each coupled wall; TBDY 4.5.4."""
        assert self.forces.earthquake
        stack_of = {column: number for number, stack in enumerate(self._stacks) for column in stack.columns}
        pairs = []
        for wall in (wall for load in self.forces.earthquake.loads for wall in load.bracing.walls if wall.links):
            columns = self.anatomy.columns.of_members[[pier.member for pier in wall.piers]].tolist()
            piers = [stack_of[column] for column in columns if column in stack_of]
            pairs += [(piers[0], other) for other in piers[1:]]
        return [group for group in groups_of(len(self._stacks), pairs) if len(group) > 1]

    def _coupled_axial(self) -> dict[int, CoupledAxial]:
        """By column. The piers' axial forces are added in each mode, where the coupling's part cancels."""
        floors: dict[tuple[int, int], list[int]] = {}
        for number, group in enumerate(self._coupled_groups()):
            for column in (column for stack in group for column in self._stacks[stack].columns):
                storey = int(self.anatomy.storeys.index_of(self.anatomy.columns.z[column, 1]))
                floors.setdefault((number, storey), []).append(column)
        if not floors:
            return {}
        feet = [[self._stations[column].start for column in piers] for piers in floors.values()]
        sums = self._effects.mapped(lambda values: np.array([values[own].sum(axis=0) for own in feet]))
        loads, found = combined(sums, sums, self.forces.SDS or 0.0, self.forces.generated), dict[int, CoupledAxial]()
        for piers, axial in zip(floors.values(), loads.total[..., N].T, strict=True):
            row = int(np.where(loads.seismic, axial, -np.inf).argmax())
            Ndm, name = float(axial[row]), loads.names[row]
            squash = sum(self.built(each).geometry.region.area * self.built(each).concrete.fck for each in piers)
            found |= {each: CoupledAxial(Ndm, squash / self.built(each).concrete.fck, name) for each in piers}
        return found

    def rules(self) -> WallRules:
        """βv is 1.0 only if the system has no frames, and the model has none either."""
        assert self.forces.earthquake
        assert self.forces.overstrength
        bracings = [load.bracing for load in self.forces.earthquake.loads]
        alone = all(each.system and not each.system.frames and not each.has_frames for each in bracings)
        return WallRules(
            high_ductility=self.forces.ductility != "limited",
            D=self.forces.overstrength,
            walls_carry_all=alone,
            relieved_by=float(self.anatomy.storeys.heights.max()) if alone and self._has_ample_walls() else None,
        )

    def _has_ample_walls(self) -> bool:
        """Eq 7.14. Only a building's plans give the floors' areas."""
        building, storeys = self.forces.analyses.building, self.anatomy.storeys
        columns = [each for each in storeys.crossing[storeys.basements].tolist() if each in self._stations]
        built = [self.built(column) for column in columns]
        fctd = min((strengths_of(each.concrete, each.steel).fctd for each in built if each.steel), default=0.0)
        if building is None or self.forces.earthquake is None:
            return False
        floors = 1e6 * sum(floor.outline.area for floor in building.floors[storeys.basements :])
        members = self.anatomy.columns.end_members[columns, 0]
        return all(
            has_ample_walls(
                1e6 * self.anatomy.sections.web_areas(axis)[members].sum(), floors, load.shear.Vt * KN, fctd
            )
            for axis, load in enumerate(self.forces.earthquake.loads)
        )

    def _beams(
        self, column: int, shape: WallShape, ends: BeamEnds | None, couplings: FrameCouplings
    ) -> list[BeamAtWall] | None:
        """Those along its legs, at its top and between floors."""
        axes, found = self._axes(self.anatomy.columns.members[column][0]), []
        for beam in (beam for joint in self.anatomy.joints.of(column)[1:] for beam in joint.beams if not beam.hinged):
            x, y = (axes @ beam.away).tolist()
            if all(abs(leg.along @ (x, y)) <= _ACROSS for leg in shape.wall_legs):
                continue
            if diagonal := couplings.diagonal.get(beam.member):
                found.append(BeamAtWall((x, y), diagonal.Mr, diagonal.Mr))
            elif own := ends and ends(beam.member, int(beam.away @ self.structure.direction[beam.member] < 0)):
                found.append(BeamAtWall((x, y), own.Mr_sagging, own.Mr_hogging))
            else:
                return None
        return found

    def _storey(
        self, column: int, given: Mapping[str, WallSteel], ends: BeamEnds | None, couplings: FrameCouplings
    ) -> WallStorey:
        columns, built = self.anatomy.columns, self.built(column)
        members, name = columns.members[column], columns.names[column]
        if any(self._built(self._sections[member]).section != built.section for member in members[1:]):
            raise InputError(_("its section changes between two floors"))
        if built.steel is None:
            raise InputError(_("its section needs a steel"), "sections", built.name, "steel")
        return WallStorey(
            name=name,
            height=round(float(columns.length[column]), 6),
            section=built.section,
            concrete=built.concrete,
            steel=built.steel,
            loads=self._loads.at(self._stations[column]),
            given=given.get(name),
            basement=bool(self.forces.in_basement[members[-1]]),
            axes=self._axes(members[0])[:, :2],
            beams=self._beams(column, wall_shape(built.section.shape), ends, couplings),
            coupled_axial=self._coupled.get(column),
            members=tuple(self.structure.member_names[member] for member in members),
        )

    def wall(
        self,
        stack: Stack,
        rules: WallRules,
        given: Mapping[str, WallSteel],
        ends: BeamEnds | None,
        couplings: FrameCouplings,
    ) -> Wall:
        """It has the name of its lowest storey."""
        assert self.forces.earthquake
        storeys = [self._storey(column, given, ends, couplings) for column in stack.columns]
        members = self.anatomy.columns.end_members[stack.columns, 0]
        return Wall(
            name=storeys[0].name,
            storeys=storeys,
            rules=rules,
            coupled=any(storey.coupled_axial for storey in storeys),
            above=stack.above,
            squat_factor_included=float(self.forces.earthquake.squat_factors[members].max()),
        )
