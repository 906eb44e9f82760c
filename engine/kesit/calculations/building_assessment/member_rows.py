"""Each member's governing cases, in bending and in shear."""

from dataclasses import dataclass

from kesit.assessment.push_history import ShearCheck
from kesit.assessment.rated_members import Bend, Rated
from kesit.assessment.whole.assessed_building import AssessedBuilding
from kesit.assessment.whole.quake_case import WORDS, QuakeCase
from kesit.calculations.pushover.damage_pictures import Shade, printed_names, shade_of
from kesit.core.i18n import _
from kesit.frames.model import MemberKind


@dataclass(frozen=True, eq=False, kw_only=True)
class MemberRow:
    """`name` is the frame's and `printed` the plans'. `storey` counts from zero at the bottom."""

    name: str
    printed: str
    kind: MemberKind
    storey: int
    bent_in: QuakeCase
    bend: Bend | None
    EKO: float | None
    sheared_in: QuakeCase
    shear: ShearCheck | None
    brittle: bool
    weak_joint: bool
    rises: bool
    """Its end j is above its end i."""

    @property
    def is_upright(self) -> bool:
        return self.kind in ("column", "wall")

    @property
    def hinge(self) -> str:
        """Where its worst hinge is. The ends of a column or a wall are its bottom and its top."""
        place = self.bend.place if self.bend else ""
        if not self.is_upright or place not in ("i", "j"):
            return place
        return _("bottom") if (place == "i") == self.rises else _("top")

    @property
    def place(self) -> str:
        """With its worst hinge."""
        return f"{self.printed} {self.hinge}".strip()

    @property
    def shear_usage(self) -> float:
        return self.shear.V / self.shear.Vr if self.shear else 0.0

    @property
    def zone(self) -> int | None:
        """None without bars or hinges. The linear method gives no `bend` to a member that stays elastic."""
        return self.bend.zone if self.bend else 0 if self.shear else None

    @property
    def shade(self) -> Shade:
        zone = self.zone if self.shear or self.zone else None  # Sound hinges say nothing of an unchecked shear.
        return shade_of(WORDS, zone, brittle=self.brittle or self.weak_joint)


def _gravity(pair: tuple[QuakeCase, Rated]) -> tuple[float, ...]:
    """Earthquakes differ in the level that they require, so damage counts from that level."""
    case, bend = pair[0], pair[1].bend
    return (abs(bend.zone) - case.required, *bend.gravity) if bend else (-9,)


def member_rows(found: AssessedBuilding) -> list[MemberRow]:
    """By storey, with the columns and walls first. A column through several storeys counts in its lowest."""
    printed, structure, rows = printed_names(found.frame), found.frame.structure, []
    storeys = {member: span.storeys[0] for span in found.frame.spans for member in span.members}
    for member, (sheared_in, sheared) in found.most_sheared.items():
        rated = [(case, case.members[member]) for case in found.cases if member in case.members]
        bent_in, bent = max(rated, key=_gravity)
        z_i, z_j = structure.xyz[structure.ends[member], 2]
        row = MemberRow(
            rises=bool(z_j > z_i),
            name=bent.name,
            printed=printed(bent.name),
            kind=bent.kind,
            storey=storeys[member],
            bent_in=bent_in,
            bend=bent.bend,
            EKO=bent.EKO,
            sheared_in=sheared_in,
            shear=sheared.shear,
            brittle=any(each.brittle for _case, each in rated),
            weak_joint=any(member in case.weak_joints for case in found.cases),
        )
        rows.append(row)
    return sorted(
        rows, key=lambda row: (row.storey, not row.is_upright, row.kind == "wall", len(row.printed), row.printed)
    )


def governing_rows(rows: list[MemberRow]) -> list[MemberRow]:
    """Of each kind, the member that is damaged most; and the one nearest to shear failure, if that is brittle.

    Then the wrapped or jacketed member that is nearest to shear failure.
    """
    found = []
    for kind in dict.fromkeys(row.kind for row in rows):
        own = [row for row in rows if row.kind == kind and (row.bend or row.shear)]
        if own:
            found.append(max(own, key=lambda row: (*(row.bend.gravity if row.bend else (0, 0)), row.shear_usage)))
        if brittle := [row for row in own if row.brittle]:
            found.append(max(brittle, key=lambda row: row.shear_usage))
    if strengthened := [row for row in rows if row.shear and row.shear.family.section.built.strengthening]:
        found.append(max(strengthened, key=lambda row: row.shear_usage))
    return list(dict.fromkeys(found))
