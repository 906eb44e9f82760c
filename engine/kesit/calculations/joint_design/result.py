"""One beam-column joint, under TBDY 2018."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kesit.calculations.base import Result
from kesit.calculations.joint_design.inputs import FACES, BeamAtJoint, JointDesign
from kesit.codes.clauses.inputs import GIVEN_BARS
from kesit.codes.clauses.joints import JOINT_ANCHORAGE, JOINT_MATERIALS, JOINT_SHEAR, JOINT_TIES
from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.design.check import Check
from kesit.design.joints.designed import DesignedJoint, design_joint
from kesit.design.joints.joint import Joint, JointBeam, Layer
from kesit.design.joints.shear_cures import cure_text
from kesit.design.member_findings import member_findings
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library
from kesit.sections.shapes import Circle, Rectangle

_IN_LINE = 10.0  # Degrees, within which bars go on into the beam opposite
_USUAL_TIE = 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class JointDesignResult(Result):
    given: JointDesign
    designed: DesignedJoint

    def _field_of(self, _joint: DesignedJoint, check: Check) -> FieldPath:
        if check.rule is JOINT_MATERIALS:
            return ("fyk",) if check.key.startswith("steel") else ("fck",)
        if check.rule is JOINT_TIES:
            return ("ties",) if self.given.column_ties else ("column_ties",)
        return ("beams",) if check.rule is JOINT_ANCHORAGE else ("b",)

    def _doubtful_shear(self) -> Finding | None:
        """Vkol is about the bars' force times the beam's lever arm over the storey's height, so under half of it."""
        demands = {check.key: check.demand for check in self.designed.checks}
        for side, Vkol in self.designed.joint.column_shears.items():
            if (Ve := demands.get(f"joint_shear_{side}")) is not None and Vkol > Ve:
                lacks = _("Vkol is over half the force in the beams' bars, which is implausible: check it")
                return JOINT_SHEAR.not_checked(lacks, field=(f"V{side}",))
        return None

    def findings(self) -> Iterator[Finding]:
        for finding in member_findings([self.designed], self._field_of, printed=None):
            if finding.clause is JOINT_SHEAR and finding.status == "passes":
                finding = self._doubtful_shear() or finding
            cure = cure_text(self.designed) if finding.clause is JOINT_SHEAR else ""
            yield replace(finding, remark=f"{finding.remark}. {cure}") if cure else finding
        if self.designed.proposed:
            yield GIVEN_BARS.not_checked(
                _("they are Kesit's proposals: apply them, or enter your own"), field=("ties",)
            )

    def applied(self) -> JointDesign:
        return self.given.replace(ties=self.designed.ties)

    def json_values(self) -> dict[str, Any]:
        values = self.designed.to_json()
        return {key: values[key] for key in ("utilisation", "confined", "ties", "proposed", "checks")}

    def lines(self) -> Iterator[str]:
        size, state, ties = self.designed.texts()
        used = "–" if self.designed.utilisation is None else show(self.designed.utilisation, 3)
        text = _("{size} mm; {state}; ties {ties}; utilisation in shear {used}.")
        yield text.format(size=size, state=state, ties=ties, used=used)


def _angle(beam: BeamAtJoint) -> float:
    return FACES[beam.face] + beam.skew


def _passes(beam: BeamAtJoint, others: Sequence[BeamAtJoint], top: bool) -> bool:
    """A beam opposite must be in line, overlap half its width, and have concrete at the bars' level."""

    def continues(other: BeamAtJoint) -> bool:
        in_line = abs((_angle(beam) - _angle(other)) % 360 - 180) <= _IN_LINE
        overlaps = abs(beam.offset - other.offset) <= other.bw / 2
        if top:
            return in_line and overlaps and other.drop <= beam.drop < other.drop + other.h / 2
        return in_line and overlaps and other.drop + other.h / 2 < beam.drop + beam.h <= other.drop + other.h

    return any(map(continues, others))


def _beam(given: JointDesign, number: int) -> JointBeam:
    beam = given.beams[number]
    away = round(math.cos(math.radians(_angle(beam))), 9), round(math.sin(math.radians(_angle(beam))), 9)
    on_x, (b, h) = beam.face[1] == "x", (given.b, given.h or given.b)
    if abs(beam.offset) >= ((h if on_x else b) + beam.bw) / 2:
        raise InputError(_("the beam misses the column"), "beams", number, "offset")
    return JointBeam(
        name=f"{number + 1} ({beam.face})",
        away=away,
        offset=beam.offset * (away[0] if on_x else -away[1]),
        bw=beam.bw,
        h=beam.h,
        level=-beam.drop,
        top=Layer(beam.As_top, beam.top_bar, _passes(beam, given.beams, top=True)),
        bottom=Layer(beam.As_bottom, beam.bottom_bar, _passes(beam, given.beams, top=False)),
        steel=Steel(fyk=given.fyk),
        cantilever=beam.cantilever,
    )


def calculate(given: JointDesign, library: Library, progress: Progress) -> JointDesignResult:
    if not given.beams:
        raise InputError(_("at least one beam is needed"), "beams")
    for number, beam in enumerate(given.beams):
        if beam.As_top < math.pi * beam.top_bar**2 / 4 - 1:
            raise InputError(_("is less than one bar's area; give it in mm²"), "beams", number, "As_top")
        if 0 < beam.As_bottom < math.pi * beam.bottom_bar**2 / 4 - 1:
            raise InputError(_("is less than one bar's area; give it in mm²"), "beams", number, "As_bottom")
    shape = Circle(diameter=given.b) if given.h is None else Rectangle(b=given.b, h=given.h)
    below = given.column_ties
    for key, ties in (("column_ties", below), ("ties", given.ties)):
        if ties and ties.spacing < 2 * ties.diameter:
            raise InputError(_("leaves no room between the ties; give it in mm"), key, "spacing")
    tie = max((each.diameter for each in (below, given.ties) if each), default=_USUAL_TIE)
    joint = Joint(
        name=_(given.label),
        shape=shape,
        concrete=Concrete(fck=given.fck),
        beams=[_beam(given, number) for number in range(len(given.beams))],
        column_shears={"x": given.Vx, "y": given.Vy},
        limited=given.ductility == "limited",
        column_ties=below,
        to_core=given.cover + tie,
    )
    return JointDesignResult(given=given, designed=design_joint(joint, given.ties))
