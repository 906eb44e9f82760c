"""All the walls and coupling beams of a frame or a building."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kesit.codes.clauses import walls as clauses
from kesit.core.errors import FieldPath, InputError, field_name
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.core.verdicts import Finding
from kesit.design.forces import DesignForces
from kesit.design.member import DesignedMember
from kesit.design.member_findings import FieldOf, member_findings
from kesit.design.preferences import Preferences
from kesit.design.walls.designed import DesignedStorey, DesignedWall
from kesit.design.walls.designer import SteelError, design_each
from kesit.design.walls.findings import detailing_finding, premise_findings
from kesit.design.walls.frame_couplings import FrameCouplings, design_couplings
from kesit.design.walls.frame_walls import BeamEnds, FrameReader
from kesit.design.walls.stacks import find_stacks
from kesit.design.walls.steel import WallSteel
from kesit.design.walls.wall import Wall
from kesit.model.library import Library


class Undesigned(NamedTuple):
    """The storeys of a wall that could not be designed."""

    members: Sequence[str]
    why: str
    field: FieldPath = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameWalls:
    walls: Sequence[DesignedWall]
    couplings: FrameCouplings
    undesigned: Sequence[Undesigned]
    basement_walls: Sequence[str]
    doubt: str = ""
    """Why the forces or the rules may not be the code's."""

    @property
    def storeys(self) -> list[DesignedStorey]:
        return [storey for wall in self.walls for storey in wall.storeys]

    @property
    def members(self) -> list[DesignedMember]:
        return [*self.storeys, *self.couplings.members]

    def findings(
        self, *, detailing_declared: bool, field_of: FieldOf[DesignedMember] = lambda _member, check: check.field
    ) -> Iterator[Finding]:
        """Without those of the earthquake loads, which are `DesignForces.findings`."""
        yield from self.premises(detailing_declared=detailing_declared)
        yield from member_findings(self.members, field_of)

    def premises(self, *, detailing_declared: bool) -> Iterator[Finding]:
        """The findings that come from no member's checks."""
        for each in self.undesigned:
            yield clauses.DESIGNED.not_checked(each.why, each.members, each.field)
        if self.basement_walls:
            why = _("They lie outside TBDY 7.6 and carry earth pressure. Kesit does not design them.")
            yield Finding(clauses.BASEMENT_WALLS, "not_applicable", why, tuple(self.basement_walls))
        if self.walls:
            if self.doubt:
                yield clauses.FORCES.not_checked(self.doubt, [wall.name for wall in self.walls])
            yield from premise_findings(self.storeys)
            yield detailing_finding(detailing_declared, ("detailing_declared",))


def _doubt(forces: DesignForces) -> str:
    if forces.ductility is None:
        return _("the structural system is not known, so the rules of high ductility were used")
    return _("a plane frame gives no forces across its walls") if forces.anatomy.structure.frame.plane else ""


def _designed(
    walls: list[Wall], preferences: Preferences, grouped: bool, progress: Progress
) -> tuple[list[DesignedWall], list[Undesigned]]:
    """A wall whose given bars do not suit it is left out, and the others are still designed."""
    undesigned: list[Undesigned] = []
    while True:
        try:
            return design_each(walls, preferences, grouped=grouped, progress=progress), undesigned
        except SteelError as error:
            wall = next(wall for wall in walls if any(storey.name == error.member for storey in wall.storeys))
            why = f"{error.member}: {field_name(error.field)}: {error.reason}"
            undesigned.append(Undesigned([storey.name for storey in wall.storeys], why))
            walls = [each for each in walls if each is not wall]


def design_walls(
    library: Library,
    forces: DesignForces,
    *,
    preferences: Preferences,
    given: Mapping[str, WallSteel] | None = None,
    beam_ends: BeamEnds | None = None,
    couplings: FrameCouplings | None = None,
    grouped: bool = True,
    progress: Progress = unobserved,
) -> FrameWalls:
    """`given` is by member name. `beam_ends` tells the beams' strengths for Eq 7.3, which is otherwise not checked."""
    names, (stacks, basement_walls) = forces.anatomy.columns.names, find_stacks(forces)
    couplings = couplings or design_couplings(library, forces, preferences)
    walls, undesigned = list[Wall](), list[Undesigned]()
    if basement_walls and forces.analyses.building and forces.analyses.building.frame.base is None:
        why = _("the basement is not rigid, so its walls are part of the system: make it an ordinary storey")
        undesigned.append(Undesigned([names[column] for column in basement_walls], why))
        basement_walls = []
    if stacks and not forces.D:
        why = _("walls are designed under TBDY 2018, and need its earthquake loads with an overstrength factor D")
        undesigned.append(
            Undesigned([names[column] for stack in stacks for column in stack.columns], why, ("earthquake",))
        )
    elif stacks:
        reader = FrameReader(library, forces, stacks)
        rules = reader.rules()
        for stack in stacks:
            progress(None)
            try:
                walls.append(reader.wall(stack, rules, given or {}, beam_ends, couplings))
            except InputError as error:
                undesigned.append(Undesigned([names[column] for column in stack.columns], error.reason, error.field))
    designed, unsuited = _designed(walls, preferences, grouped, progress)
    return FrameWalls(
        walls=designed,
        couplings=couplings,
        undesigned=undesigned + unsuited,
        basement_walls=[names[column] for column in basement_walls],
        doubt=_doubt(forces),
    )
