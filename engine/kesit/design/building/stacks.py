"""What a change to one member takes with it: the storeys that share its plan, and whatever stands under it."""

from collections.abc import Iterator
from functools import cached_property

from kesit.buildings.plans.uprights import Leg
from kesit.design.beams.frame_spans import IN_LINE, Seat
from kesit.design.building.changes import Change, Resize, Target, Thicken, covering, target_of
from kesit.design.building.whole import WholeDesign
from kesit.design.joints.designed import DesignedJoint
from kesit.design.member import DesignedMember
from kesit.design.walls.designed import DesignedStorey
from kesit.design.walls.trials import thickened
from kesit.sections.section import Section
from kesit.sections.shapes import Shape


def _bears(lower: Leg, upper: Leg) -> bool:
    first, last = lower.line.shadow_of(upper.line)
    return lower.carries(upper.line) and last - first > lower.thickness


class Stacks:
    def __init__(self, design: WholeDesign) -> None:
        self._design, self._anatomy = design, design.forces.anatomy
        self._structure = self._anatomy.structure

    @cached_property
    def _of_bars(self) -> dict[str, DesignedMember]:
        members = (each for each in self._design.members.values() if each.kind != "joint")
        return {bar: member for member in members for bar in member.bars_of_frame}

    @cached_property
    def _reached(self) -> dict[tuple[str, str], list[DesignedMember]]:
        """By plan and name."""
        found: dict[tuple[str, str], list[DesignedMember]] = {}
        for member in dict.fromkeys(self._of_bars.values()):
            target = target_of(self._design, member.bars_of_frame)
            for name in target.names:
                found.setdefault((target.plan, name), []).append(member)
        return found

    @cached_property
    def _joints(self) -> dict[str, list[DesignedJoint]]:
        found: dict[str, list[DesignedJoint]] = {}
        for joint in self._design.joints.values():
            found.setdefault(joint.column, []).append(joint)
        return found

    def section_of(self, bar: str) -> Section:
        return self._design.library.sections[self._structure.frame.members[bar].section]

    def reached_by(self, target: Target) -> list[DesignedMember]:
        return list(dict.fromkeys(each for name in target.names for each in self._reached[target.plan, name]))

    def _names(self, target: Target) -> frozenset[str]:
        """Of the members whose given bars no longer fit."""
        members = [each.name for each in self.reached_by(target)]
        return frozenset([*members, *(joint.name for name in members for joint in self._joints.get(name, ()))])

    def around(self, member: DesignedMember) -> list[str]:
        """The members that meet in a joint, or in the joints on a column."""
        joints = [member] if member.kind == "joint" else self._joints.get(member.name, ())
        return [self._of_bars[bar].name for joint in joints for bar in joint.bars_of_frame if bar in self._of_bars]

    def _under(self, member: DesignedMember) -> Iterator[DesignedMember]:
        """The columns or walls of its own kind, down to the foundation."""
        columns, joints = self._anatomy.columns, self._anatomy.joints
        column = int(columns.of_members[self._structure.member_index[member.bars_of_frame[0]]])
        while column >= 0 and (below := joints.of(column)[0].below):
            column = below[0]
            lower = self._of_bars.get(columns.names[column])
            if lower is None or lower.kind != member.kind:
                return
            yield lower

    def _all_under(self, member: DesignedMember) -> list[DesignedMember]:
        """Under it in any storey that has its plan."""
        highest = max(self.reached_by(target_of(self._design, member.bars_of_frame)), key=self._design.storey_of)
        return list(self._under(highest))

    def resize(self, member: DesignedMember, shape: Shape) -> Resize:
        target = target_of(self._design, member.bars_of_frame)
        return Resize(target, shape, self._names(target))

    def resized(self, member: DesignedMember, shape: Shape) -> tuple[Change, ...]:
        """No column may then be larger than one under it."""
        changes, axes, index = [self.resize(member, shape)], self._anatomy.sections.axes, self._structure.member_index
        for lower in self._all_under(member):
            bar = lower.bars_of_frame[0]
            turned = abs(axes[index[bar], 0] @ axes[index[member.bars_of_frame[0]], 0]) < 0.7
            present = self.section_of(bar).shape
            if (larger := covering(present, shape, turned=bool(turned))) != present:
                changes.append(self.resize(lower, larger))
        return tuple({change.target: change for change in changes}.values())

    def reached_by_thickening(self, storey: DesignedStorey) -> set[str]:
        targets = (target_of(self._design, each.bars_of_frame) for each in (storey, *self._all_under(storey)))
        return {each.name for target in targets for each in self.reached_by(target)}

    def thickened(self, storey: DesignedStorey, thickness: float) -> tuple[Change, ...]:
        changes: dict[Target, Change] = {}
        for each in (storey, *self._all_under(storey)):
            assert isinstance(each, DesignedStorey)
            target, shape = target_of(self._design, each.bars_of_frame), each.reinforced.layout.shape
            if min(leg.thickness for leg in shape.legs) >= thickness:
                continue
            drawn = target.kind == "walls"
            changes[target] = (
                Thicken(target, thickness, self._names(target))
                if drawn
                else self.resize(each, thickened(shape, thickness))
            )
        for target in self._basement_walls_under(storey, thickness):
            changes.setdefault(target, Thicken(target, thickness))
        return tuple(changes.values())

    def _basement_walls_under(self, storey: DesignedStorey, thickness: float) -> Iterator[Target]:
        """Those that are thinner, in any basement. They are not designed, but the wall must still stand on them."""
        if (framed := self._design.forces.analyses.building) is None:
            return
        own = framed.walls[storey.bars_of_frame[0]].legs
        for name, wall in framed.walls.items():
            leg = wall.legs[0]
            if wall.basement and 1e3 * leg.thickness < thickness - 1 and any(_bears(leg, each) for each in own):
                yield target_of(self._design, [name])

    def carrier(self, seat: Seat, beam: DesignedMember) -> DesignedMember | None:
        """The column or wall in which a beam ends; or else the beam across it."""
        connections, names = self._anatomy.connections, self._structure.member_names
        nodes = seat.node, *self._anatomy.offsets.axes_around(seat.node)
        ends = [
            end
            for node in nodes
            for end in connections.at[node]
            if self._of_bars.get(names[end.member], beam) is not beam
        ]
        if seat.on_upright:
            uprights = [end for end in ends if connections.standing[end.member]]
            found = sorted(uprights, key=lambda end: end.end == connections.lower_end[end.member])
        else:
            found = [end for end in ends if abs(connections.away(end)[:2] @ seat.away) < IN_LINE]
        return self._of_bars[names[found[0].member]] if found else None
