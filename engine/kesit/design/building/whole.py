"""Beams first; then the columns on those beams' bars; then the joints and the walls."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from kesit.core.collector import collector_paused
from kesit.core.errors import inside
from kesit.core.progress import Progress, part_of
from kesit.core.store import shared
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.frame_design import FrameBeams, design_beams
from kesit.design.building.settings import DesignSettings
from kesit.design.columns.designed_column import DesignedColumn
from kesit.design.columns.whole_frame import FrameColumns, design_columns
from kesit.design.forces import DesignForces, design_forces, forces_inputs
from kesit.design.joints.designed import DesignedJoint
from kesit.design.joints.whole_frame import design_joints
from kesit.design.member import DesignedMember
from kesit.design.walls.coupling import DesignedCoupling
from kesit.design.walls.designed import DesignedStorey, DesignedWall
from kesit.design.walls.frame_couplings import design_couplings
from kesit.design.walls.in_frame import FrameWalls, design_walls
from kesit.model.library import Library, as_frames, frame_sections

_Settings = TypeVar("_Settings", bound=DesignSettings)


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeDesign:
    """`library` has the frame, and the sections as they were designed."""

    library: Library
    settings: DesignSettings
    forces: DesignForces
    beams: FrameBeams
    columns: FrameColumns
    joints: Mapping[str, DesignedJoint]
    walls: FrameWalls

    @cached_property
    def members(self) -> dict[str, DesignedMember]:
        """Columns, walls, beams and joints. A coupling beam with diagonal bars takes the place of the plain one."""
        diagonal = {name for each in self.walls.couplings.members for name in each.bars_of_frame}
        beams = (each for each in self.beams.beams if each.name not in diagonal)
        kinds: tuple[Iterable[DesignedMember], ...] = (
            self.columns.members.values(),
            self.walls.storeys,
            beams,
            self.walls.couplings.members,
            self.joints.values(),
        )
        return {member.name: member for kind in kinds for member in kind}

    def wall_of(self, storey: DesignedMember) -> DesignedWall:
        return next(wall for wall in self.walls.walls if storey in wall.storeys)

    def storey_of(self, member: DesignedMember) -> int:
        """A beam and a joint belong to the storey under them."""
        return self._storeys[member.bars_of_frame[0]]

    @cached_property
    def _storeys(self) -> dict[str, int]:
        anatomy = self.forces.anatomy
        tops, storeys = anatomy.structure.xyz[anatomy.structure.ends, 2].max(axis=1), anatomy.storeys_if_any
        numbers = storeys.index_of(tops).tolist() if storeys else [0] * len(tops)
        return dict(zip(anatomy.structure.member_names, numbers, strict=True))

    @cached_property
    def storey_names(self) -> list[str]:
        if building := self.forces.analyses.building:
            return [storey.name for storey in building.building.storeys]
        storeys = self.forces.anatomy.storeys_if_any
        return [str(storeys.number(n)) for n in range(len(storeys))] if storeys else ["1"]


def given_bars(member: DesignedMember) -> tuple[str, Any]:
    """The table of the settings, and the entry in it, that fix a member's present bars. The entry may be None."""
    match member:
        case DesignedColumn():
            return "columns", member.bars if member.row else None
        case DesignedBeam():
            return "beams", None if member.beam.unfit else member.bars
        case DesignedStorey():
            return "walls", member.steel
        case DesignedCoupling():
            return "diagonals", member.bars
    assert isinstance(member, DesignedJoint)
    return "joints", member.ties


def with_fixed_bars(settings: _Settings, members: Iterable[DesignedMember]) -> _Settings:
    tables: dict[str, dict[str, Any]] = {}
    for member in (each for each in members if each.proposed):
        table, bars = given_bars(member)
        if bars is not None:
            tables.setdefault(table, dict(getattr(settings, table)))[member.name] = bars
    return settings.replace(**tables)


def _without_placeholders(library: Library, settings: DesignSettings) -> Library:
    """Bars that Kesit made up for a section are not the engineer's."""
    used = {name: library.sections.get(name) for name in frame_sections(library, settings.frame)}
    bare = {
        name: section.replace(bars=(), ties=None, provisional=False)
        for name, section in used.items()
        if section and (section.bars or section.ties) and (section.provisional or settings.redesign)
    }
    return library.model_copy(update={"sections": {**library.sections, **bare}}) if bare else library


@collector_paused()
def _design(library: Library, settings: DesignSettings, progress: Progress) -> WholeDesign:
    library = as_frames(_without_placeholders(library, settings), settings.frame)
    frame, earthquake, preferences, grouped = (
        settings.frame,
        settings.earthquake,
        settings.preferences,
        settings.grouped,
    )
    forces = design_forces(
        library, frame, earthquake, second_order=settings.second_order, progress=part_of(progress, 0, 0.2)
    )
    couplings = design_couplings(library, forces, preferences, settings.diagonals)
    for name, bars in settings.beams.items():
        with inside("beams", name):
            bars.longitudinal()
    beams = design_beams(
        library,
        forces,
        given=settings.beams,
        preferences=preferences,
        grouped=grouped,
        slab_thickness=settings.slab_thickness,
        deflection_declared=settings.deflection_declared,
        coupling=couplings.ordinary,
        replaced={name for each in couplings.members for name in each.bars_of_frame},
        progress=part_of(progress, 0.2, 0.4),
    )
    columns = design_columns(
        library,
        frame,
        earthquake,
        beams=beams.end_at,
        given=settings.columns,
        preferences=preferences,
        grouped=grouped,
        second_order=settings.second_order,
        couplers=settings.couplers,
        progress=part_of(progress, 0.4, 0.8),
    )
    joints = design_joints(columns, given=settings.joints, progress=part_of(progress, 0.8, 0.85))
    walls = design_walls(
        library,
        forces,
        preferences=preferences,
        given=settings.walls,
        beam_ends=beams.end_at,
        couplings=couplings,
        grouped=grouped,
        progress=part_of(progress, 0.85, 1),
    )
    return WholeDesign(
        library=library, settings=settings, forces=forces, beams=beams, columns=columns, joints=joints, walls=walls
    )


def design_whole(library: Library, settings: DesignSettings, progress: Progress) -> WholeDesign:
    # The declarations on infills and details change no member, and neither does what a calculation adds.
    fields = {name: getattr(settings, name) for name in DesignSettings.model_fields}
    own = DesignSettings.model_construct(**fields | {"infills_declared": False, "detailing_declared": False})
    inputs = "whole design", own, *forces_inputs(library, settings.frame, settings.earthquake)
    return shared(inputs, lambda relay: _design(library, own, relay), progress)
