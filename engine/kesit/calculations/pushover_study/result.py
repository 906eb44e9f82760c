"""One frame pushed with several concrete models, strengths and tie spacings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from kesit.assessment.assessed_push import Run, run_of
from kesit.assessment.hinged_frame import hinged_frame
from kesit.assessment.method_limits import clauses_of
from kesit.assessment.variants import Variant
from kesit.calculations.base import Result
from kesit.calculations.pushover_study.inputs import PushoverStudy
from kesit.calculations.shared.growing_curves import GrowingCurves
from kesit.codes.clauses.assessment import EVERY_VARIANT
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Clause, Finding, by_gravity, verdict_of
from kesit.model.library import Library

MAX_RUNS = 60
_RUNS_NAMED = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class PushoverStudyResult(Result):
    runs: dict[Variant, Run]
    left_out: int
    """Variants whose concrete model cannot be used."""

    @property
    def complete(self) -> bool:
        return not self.left_out

    def _findings_of(self, variant: Variant) -> list[Finding]:
        run = self.runs[variant]
        settings = run.frame.settings
        if settings.hazard is None or not (variant.fck or variant.spacing):
            return list(run.findings)
        survey, field = clauses_of(settings).survey, "strengths" if variant.fck else "tie_spacings"
        supposed = survey.not_checked(_("the study replaces the strengths or the ties that were found"), field=(field,))
        return [supposed if finding.clause == survey else finding for finding in run.findings]

    def verdict_of_run(self, variant: Variant) -> bool | None:
        own = self._findings_of(variant)
        return verdict_of([*own, *self.input_findings]) if own else None

    def findings(self) -> Iterator[Finding]:
        """For each clause the gravest of the runs' findings, which names its runs unless it holds for all."""
        by_clause: dict[Clause, dict[str, Finding]] = {}
        for variant in self.runs:
            for finding in self._findings_of(variant):
                by_clause.setdefault(finding.clause, {})[variant.label] = finding
        for found in by_clause.values():
            gravest = by_gravity(found.values())[0]
            labels = [label for label, finding in found.items() if finding.status == gravest.status]
            if all(found[label] == gravest for label in labels):
                named = "" if len(labels) == len(self.runs) else f"{some_names(labels, _RUNS_NAMED)}: "
                yield replace(gravest, remark=named + gravest.remark if gravest.remark else "")
            else:
                text = _("In {count} of {total} runs; in {first}: {remark}")
                remark = text.format(count=len(labels), total=len(self.runs), first=labels[0], remark=gravest.remark)
                yield replace(gravest, remark=remark)
        if by_clause and self.left_out:
            lacks = _("a concrete model cannot be used in {count} of them").format(count=self.left_out)
            yield EVERY_VARIANT.not_checked(lacks, field=("models",))

    def model_spread(self) -> float | None:
        """The most that the model alone changes the drift at the first fall, as a share of the least such drift."""
        drifts: dict[object, list[float]] = {}
        for variant, run in self.runs.items():
            if run.drift_at_fall:
                drifts.setdefault((variant.fck, variant.spacing), []).append(run.drift_at_fall)
        return max((max(each) / min(each) - 1 for each in drifts.values() if len(each) > 1), default=None)

    def json_values(self) -> dict[str, Any]:
        runs = [
            {"fck": v.fck, "tie_spacing": v.spacing, **run.curve_json(), "ok": self.verdict_of_run(v)}
            for v, run in self.runs.items()
        ]
        return {"runs": runs, "model_spread": self.model_spread()}

    def headline(self) -> str:
        peaks = [float(run.base_shear.max()) for run in self.runs.values() if run.course]
        if not peaks:
            return next(iter(self.runs.values())).ending()
        text = _("Peak base shear {least} to {most} kN.").format(least=show(min(peaks), 1), most=show(max(peaks), 1))
        if drifts := [100 * run.drift_at_fall for run in self.runs.values() if run.drift_at_fall]:
            falls = _("The strength starts to fall at {least} % to {most} % drift.")
            text += " " + falls.format(least=show(min(drifts), 2), most=show(max(drifts), 2))
        if (spread := self.model_spread()) is not None:
            text += " " + _("The concrete model changes that by up to {share} %.").format(share=show(100 * spread, 0))
        return text

    def lines(self) -> list[str]:
        lines = [self.headline()]
        for variant, run in self.runs.items():
            level = f"{run.level_text()}. " if run.frame.settings.hazard else ""
            lines.append(f"{variant.label}: {level}{run.ending()}")
        return lines


def calculate(given: PushoverStudy, library: Library, progress: Progress) -> PushoverStudyResult:
    strengths, spacings = (
        list(dict.fromkeys(each)) if each else [None] for each in (given.strengths, given.tie_spacings)
    )
    if len(set(given.models)) * len(strengths) * len(spacings) > MAX_RUNS:
        raise InputError(_("a study may have at most {limit} runs").format(limit=MAX_RUNS), "strengths")
    variants = [Variant(model, fck, s) for fck, s, model in product(strengths, spacings, dict.fromkeys(given.models))]
    runs: dict[Variant, Run] = {}
    labels: dict[str, list[str]] = {}
    curves = GrowingCurves(progress)

    def overall(_fraction: float | None) -> None:
        progress(len(runs) / len(variants))

    for variant in variants:
        try:
            frame = hinged_frame(variant.applied_to(library), variant.over_survey(given), variant.model, overall)
        except InputError as error:
            if error.field != ("model",):
                raise
            labels.setdefault(error.reason, []).append(variant.label)
        else:
            runs[variant] = run_of(frame, overall, curves.next(variant.label))
    if not runs:
        raise InputError(next(iter(labels)), "models")
    for variant, run in runs.items():
        for text in run.warnings:
            labels.setdefault(text, []).append(variant.label)
    warnings = (text if len(some) == len(variants) else f"{', '.join(some)}: {text}" for text, some in labels.items())
    return PushoverStudyResult(runs=runs, left_out=len(variants) - len(runs), warnings=tuple(warnings))
