"""What came of one pushover."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kesit.assessment.backbones import MM, OwnLaw
from kesit.assessment.cautions import course_warnings, model_warnings
from kesit.assessment.damage_limits import TERMS, Terms
from kesit.assessment.gravity_state import in_words
from kesit.assessment.hinge_places import Hinge
from kesit.assessment.hinged_frame import HingedFrame, Pushed, Watch, pushed
from kesit.assessment.level_findings import level_findings
from kesit.assessment.model_findings import model_findings
from kesit.assessment.performance import COLLAPSE
from kesit.assessment.push_history import UNRATED, Course
from kesit.assessment.target import Assessment, assess, modal_curve, worst_hinges
from kesit.codes.clauses.assessment import GRAVITY_CARRIED
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.frames.pushover.hinge_laws import UNLIMITED

_CAUSES = {
    "reached": N_("the displacement that was asked for is reached"),
    "strength_lost": N_("the frame has lost its lateral strength"),
    "mechanism": N_("a mechanism forms at {hinge}, and the frame no longer carries its loads"),
    "instability": N_("the frame becomes unstable, in a sway or a twist that the push does not control"),
    "compression": N_("member {member} reaches its capacity in axial compression"),
    "tension": N_("member {member} reaches its capacity in axial tension"),
    "hinge_failure": N_("hinge {hinge} fails"),
    "shear_failure": N_("member {member} fails in shear"),
    "buckling": N_("it buckles"),
}
_BACKBONE_KEYS = ("My", "Mc", "rotation_C", "rotation_E", "residual")
_ZONE_KEYS = ("least", "significant", "advanced", "collapse")


def _backbone_json(values: list[float]) -> dict[str, float | None]:
    found: dict[str, float | None] = dict(zip(_BACKBONE_KEYS, values, strict=True))
    return found | {key: None for key, at in zip(_BACKBONE_KEYS[2:4], values[2:4], strict=True) if at > UNLIMITED / 2}


def _hinge_json(hinge: Hinge, frame: HingedFrame) -> dict[str, Any]:
    N, source = float(frame.gravity_N[hinge.member]), hinge.source
    row: dict[str, Any] = {"member": hinge.member_name, "s": hinge.s, "N": N}
    backbones = hinge.law.at(N)
    if source is None:
        row |= {"kind": "shear", "Vr": float(backbones[0, 0] / frame.structure.flexible_length[hinge.member])}
        return row | ({"along": hinge.shear_axis} if hinge.shear_axis else {})
    planes = []
    for senses in hinge.principal_senses.values():
        positive, negative = map(_backbone_json, backbones[senses].tolist())
        Lp = None if isinstance(source, OwnLaw) else source.along(senses[0])[0].Lp * MM
        planes.append({"Lp": Lp, "positive": positive, "negative": negative})
    return row | {"kind": "moment", **planes[0]} | ({"about_y": planes[1]} if hinge.all_round else {})


@dataclass(frozen=True, eq=False)
class Run:
    """One push with its assessment. There is no `course` if the frame fails under gravity alone."""

    pushed: Pushed
    course: Course | None
    assessment: Assessment | None

    @property
    def frame(self) -> HingedFrame:
        return self.pushed.frame

    @property
    def terms(self) -> Terms:
        return TERMS[self.frame.settings.code]

    @property
    def displacement(self) -> Array:
        return self.course.displacement if self.course else np.zeros(0)

    @property
    def base_shear(self) -> Array:
        return self.course.base_shear if self.course else np.zeros(0)

    @property
    def drift(self) -> Array:
        return self.displacement / (MM * self.frame.height)

    @property
    def drift_at_fall(self) -> float | None:
        step = self.course.first_fall if self.course else None
        return None if step is None else float(self.drift[step])

    @property
    def last_hinge(self) -> Hinge | None:
        """The one that ended the analysis."""
        path = self.pushed.path
        return None if path is None or path.ending.site is None else self.pushed.hinges[path.ending.site]

    @property
    def cause(self) -> str:
        path, hinge = self.pushed.path, self.last_hinge
        if path is None:
            return "buckling"
        return (
            "shear_failure"
            if path.ending.reason == "hinge_failure" and hinge and not hinge.source
            else path.ending.reason
        )

    @property
    def end_reason(self) -> str:
        return self.cause if self.course else "gravity"

    def ending(self) -> str:
        hinge, path = self.last_hinge, self.pushed.path
        cause = _(_CAUSES[self.cause]).format(hinge=hinge and hinge.label, member=hinge and hinge.member_name)
        if self.course:
            return _("The push ends at {u} mm: {cause}.").format(u=show(self.displacement[-1], 1), cause=cause)
        if path is None:
            return _("The frame fails under gravity alone: {cause}.").format(cause=cause)
        text = _("The frame fails under gravity alone, at {share} % of it: {cause}.")
        return text.format(share=show(100 * path.gravity_share, 1), cause=cause)

    @property
    def level(self) -> int | None:
        if self.course is None and self.frame.settings.hazard:
            return COLLAPSE
        return self.assessment.level if self.assessment else None

    def level_text(self) -> str:
        return _("Not determined") if self.level is None else _(self.terms.levels[self.level])

    @property
    def required_level(self) -> int | None:
        hazard = self.frame.settings.hazard
        return self.terms.level_keys.index(hazard.required) if hazard else None

    @property
    def meets_required(self) -> bool | None:
        """The level alone. The verdict comes from all the findings."""
        return None if self.level is None or self.required_level is None else self.level <= self.required_level

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """With no earthquake nothing is checked, unless the frame fails under gravity."""
        hazard, found = self.frame.settings.hazard, []
        if self.course is None:
            why = f"{in_words(self.frame.gravity.loads)}. {self.ending()}"
            found.append(GRAVITY_CARRIED.fails(why, [self.last_hinge.member_name] if self.last_hinge else []))
        elif self.assessment:
            found += [*level_findings(self.course, self.assessment), *self.assessment.method]
        return (*found, *(model_findings(self.frame, hazard) if hazard else ()))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        target = self.assessment.target if self.assessment else None
        return (*model_warnings(self.frame), *(course_warnings(self.course, target) if self.course else ()))

    def curve_json(self) -> dict[str, Any]:
        mode, target = self.frame.mode, self.assessment.target if self.assessment else None
        return {
            "model": self.frame.model,
            "displacement": self.displacement.tolist(),
            "base_shear": self.base_shear.tolist(),
            "peak_base_shear": float(self.base_shear.max()) if self.course else None,
            "drift_at_fall": self.drift_at_fall,
            "end_reason": self.end_reason,
            "end_cause": self.cause,
            "ending": self.ending(),
            "gravity_share": self.pushed.path.gravity_share if self.pushed.path else None,
            "weight": self.frame.weight,
            "height": self.frame.height,
            "period": mode.period if mode else None,
            "torsion_ratio": self.frame.pattern.torsion_ratio,
            "target_displacement": target,
            "level": None if self.level is None else self.terms.level_keys[self.level],
            "meets_required": self.meets_required,
            "gravity": dict(self.frame.gravity.loads),
        }

    def hinges_json(self) -> list[dict[str, Any]]:
        """At the axial forces under gravity."""
        return [_hinge_json(hinge, self.frame) for hinge in self.pushed.hinges]

    def survey_json(self) -> dict[str, Any]:
        counts = self.frame.survey_counts
        storeys = [
            {"storey": each.number, "fcm": each.strength, "cores": each.cores_needed, **each.openings_needed._asdict()}
            for each in counts.storeys
        ]
        return {"cores": counts.cores_needed, "storeys": storeys}

    def assessment_json(self) -> dict[str, Any] | None:
        if self.course is None or (found := self.assessment) is None:
            return None
        d, a = modal_curve(self.course, found.mode)
        members: dict[str, Any] = {}
        drifts = None
        if state := found.state or found.at_failure:
            drifts = self.course.drift_ratios(state)[:, 1].tolist()
            for member, worst in worst_hinges(state).items():
                check = state.shear[member]
                members[worst.hinge.member_name] = {
                    "zone": None if worst.zone == UNRATED else _ZONE_KEYS[worst.zone],
                    "s": worst.hinge.s,
                    "bent_towards": worst.hinge.sense_label(worst.sense),
                    "plastic_rotation": worst.rotation,
                    "limits": None if worst.limits is None else worst.limits.tolist(),
                    "brittle": check.brittle if check else None,
                    "shear_utilisation": check.V / check.Vr if check else None,
                }
        return {
            "modal_displacement": (d * MM).tolist(),
            "modal_acceleration": a.tolist(),
            "modal_mass_share": found.mode.mass_share,
            "participation": found.mode.participation,
            "Sae": found.demand.Sae,
            "CR": found.demand.CR,
            "reason": found.reason,
            "method_allowed": found.method_allowed,
            "members": members,
            "storey_drifts": drifts,
            "storeys": [storey.shares() for storey in found.storeys],
        }


def run_of(frame: HingedFrame, progress: Progress, watch: Watch | None = None) -> Run:
    found = pushed(frame, progress, watch)
    if found.path is None or frame.leaning is None or not len(found.path.displacement):
        return Run(found, None, None)
    course, hazard = Course(found, found.path, frame.leaning), frame.settings.hazard
    return Run(found, course, assess(course, hazard) if hazard else None)
