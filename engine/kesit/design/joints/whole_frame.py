"""Every joint of a frame or a building, from its anatomy and its designed beams and columns."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from kesit.buildings import joints as anatomy_joints
from kesit.buildings.joint_arms import Leaving, leaving
from kesit.codes import tbdy2018
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.progress import Progress, unobserved
from kesit.design.beams.designed import EndBars
from kesit.design.columns.column_bars import tie_room
from kesit.design.columns.stages import Checked
from kesit.design.columns.whole_frame import FrameColumns
from kesit.design.joints.designed import DesignedJoint, design_joint
from kesit.design.joints.joint import SIDES, Joint, JointBeam, JointTies, Layer
from kesit.materials.definitions import Concrete, Steel


def _layer(bars: Sequence[tuple[int, float]], area: float, passes: bool) -> Layer:
    return Layer(area, max((size for _count, size in bars), default=0.0), passes)


class _Finder:
    def __init__(self, columns: FrameColumns) -> None:
        self._columns, self._places, self._anatomy = columns, columns.designer.places, columns.forces.anatomy
        structure = self._anatomy.structure
        self._names, self._xyz = structure.member_names, structure.xyz.tolist()
        self._sections = [columns.library.sections.get(each.section) for each in structure.frame.members.values()]
        self._steel, self._ties = cache(lambda fyk: Steel(fyk=fyk)), cache(JointTies)

    def joints_of(self, name: str) -> Iterator[tuple[str, anatomy_joints.Joint, str]]:
        """At its top, between the floors, and under it if it stands on beams; with the column beyond."""
        place, framing = self._places[name], self._columns.rows[name].framing
        foot, *between, top = self._anatomy.joints.of(place.column)
        ends = self._anatomy.structure.ends[list(place.members)].ravel().tolist()
        heights = [self._xyz[node][2] for node in ends]
        if framing.planted and framing.bottom:
            yield f"{name}/J0", foot, ""
        for number, joint in enumerate(between, 1):
            if min(heights) < joint.z <= max(heights):
                yield f"{name}/J{number}", joint, ""
        if framing.has_top:
            yield f"{name}/J", top, (framing.top.other if framing.top else None) or ""

    def _shear(self, name: str, along: Sequence[float]) -> float:
        """The earthquake's, with the eccentricity that gives the less, and with all of gravity's against it."""
        place = self._places[name]
        on_y, on_x = (abs(x * along[0] + y * along[1]) for x, y in place.sways.tolist())
        sizes = {role: [max(on_y * Vy, on_x * Vx) for Vy, Vx in own.tolist()] for role, own in place.shears.items()}
        earthquake = max((min(sizes[role]) for role in ("Ex", "Ey") if role in sizes), default=0.0)
        return max(float(earthquake - sum(sum(sizes[role]) for role in ("G", "Q") if role in sizes)), 0.0)

    def _beam(self, end: Leaving, bars: EndBars, row: Checked, node: int) -> JointBeam:
        (yx, yy), (xx, xy) = self._places[row.name].sways.tolist()
        (u, v), start, centre = end.away, self._xyz[end.node], self._xyz[node]
        away = round(u * xx + v * xy, 9), round(u * yx + v * yy, 9)
        dx, dy = (1000 * (start[k] - centre[k]) for k in (0, 1))
        x0, y0 = row.built.geometry.centroid.tolist()
        x, y = x0 + (dx * xx + dy * xy), y0 + (dx * yx + dy * yy)
        return JointBeam(
            name=self._names[end.member],
            away=away,
            offset=round(float(away[0] * y - away[1] * x), 3),
            bw=bars.bw,
            h=bars.h,
            level=1000 * (start[2] - centre[2]),
            top=_layer(bars.top, bars.top_area, bars.top_passes),
            bottom=_layer(bars.bottom, bars.bottom_area, bars.bottom_passes),
            steel=self._steel(bars.fyk),
            hinged=end.hinged,
            cantilever=end.cantilever,
        )

    def _concrete(self, row: Checked, ends: Sequence[Leaving]) -> Concrete:
        """A joint is cast with its floor, so it has the weakest of the column's and the beams'."""
        sections = (self._sections[end.member] for end in ends)
        materials = (self._columns.library.materials.get(each.concrete) for each in sections if each)
        concretes = [row.built.concrete, *(each for each in materials if isinstance(each, Concrete))]
        return min(concretes, key=lambda each: each.fck)

    def _lacks(self, unknown: Sequence[str]) -> str:
        if self._columns.designer.rules.edition.name != tbdy2018.NAME:
            return _("Kesit has the rules for joints only from TBDY 2018")
        return _("these beams were not designed: {names}").format(names=some_names(unknown)) if unknown else ""

    def designed(self, column: str, given: Mapping[str, JointTies]) -> Iterator[DesignedJoint]:
        row, preferences = self._columns.rows[column], self._columns.designer.preferences
        for name, place, beyond in self.joints_of(column):
            ends = {end: self._columns.beams(end.member, end.end) for end in leaving(self._anatomy, place)}
            beams = [self._beam(end, bars, row, place.node) for end, bars in ends.items() if bars]
            if not ends:
                continue
            along_y, along_x = self._places[column].sways.tolist()
            shears = {
                side: min(self._shear(each, along) for each in (column, beyond)) if beyond in self._places else 0.0
                for side, along in zip(SIDES, (along_x, along_y), strict=True)
            }
            own = row.built.section.ties
            fields = {key: getattr(own, key) for key in JointTies.model_fields} if own else None
            joint = Joint(
                name=name,
                shape=row.built.section.shape,
                concrete=self._concrete(row, list(ends)),
                beams=beams,
                column_shears=shears,
                limited=self._columns.designer.rules.edition.high is not None,
                column_ties=self._ties(**fields) if fields else None,
                to_core=preferences.cover + tie_room(preferences),
                lacks=self._lacks([self._names[end.member] for end, bars in ends.items() if bars is None]),
            )
            members = column, *(self._names[end.member] for end in ends)
            yield design_joint(joint, given.get(name), column=column, members=members, below=row)


def design_joints(
    columns: FrameColumns, *, given: Mapping[str, JointTies] | None = None, progress: Progress = unobserved
) -> dict[str, DesignedJoint]:
    """The joint at the top of the column 1/S1 is named 1/S1/J. Ties that are not `given` are proposed."""
    finder, found = _Finder(columns), dict[str, DesignedJoint]()
    for column in columns.rows:
        progress(None)
        found |= {each.name: each for each in finder.designed(column, given or {})}
    return found
