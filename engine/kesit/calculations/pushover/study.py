"""One frame pushed with several concrete models, strengths and tie spacings."""

from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from kesit.calculations.base import Result
from kesit.calculations.library import Library
from kesit.calculations.pushover.analysis import hinged_frame
from kesit.calculations.pushover.charts import GrowingCurves, study_chart
from kesit.calculations.pushover.inputs import PushoverSettings
from kesit.calculations.pushover.run import Run, run_of
from kesit.calculations.pushover.sheet import write_settings
from kesit.codes import ts500
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.schema import About, Positive
from kesit.materials.concrete_models import MODEL_LABELS, ModelName
from kesit.materials.definitions import Concrete
from kesit.sheets.chart import Chart
from kesit.sheets.sheet import Column, Sheet

MAX_RUNS = 60
_SHORT_NAMES = {
    "mander": "Mander",
    "mander_original": "Mander 1988",
    "kent_park": "Kent-Park",
    "saatcioglu_razvi": "Saatcioglu-Razvi",
    "hognestad": "Hognestad",
}


@dataclass(frozen=True)
class Variant:
    """A strength or a spacing of None is the project's own."""

    model: str
    fck: float | None
    spacing: float | None

    @property
    def label(self) -> str:
        parts = _SHORT_NAMES[self.model], self.fck and f"C{show(self.fck)}", self.spacing and f"s{show(self.spacing)}"
        return " ".join(part for part in parts if part)

    def applied_to(self, library: Library) -> Library:
        materials, sections = dict(library.materials), dict(library.sections)
        for name, material in materials.items():
            if self.fck and isinstance(material, Concrete):
                modulus = material.Ec and float(material.Ec * ts500.Ec(self.fck) / ts500.Ec(material.fck))
                materials[name] = material.replace(fck=self.fck, Ec=modulus)
        for name, section in sections.items():
            if self.spacing and section.ties:
                sections[name] = section.replace(ties=section.ties.replace(spacing=self.spacing))
        return library.model_copy(update={"materials": materials, "sections": sections})


@dataclass(frozen=True, eq=False, kw_only=True)
class PushoverStudyResult(Result):
    runs: dict[Variant, Run]
    left_out: int
    """Variants whose concrete model cannot be used."""

    @property
    def complete(self) -> bool:
        return not self.left_out

    @property
    def ok(self) -> bool | None:
        verdicts = {run.ok for run in self.runs.values()}
        return False if False in verdicts else None if None in verdicts else True

    def model_spread(self) -> float | None:
        """The most that the model alone changes the drift at the first fall, as a share of the least such drift."""
        drifts: dict[object, list[float]] = {}
        for variant, run in self.runs.items():
            if run.drift_at_fall:
                drifts.setdefault((variant.fck, variant.spacing), []).append(run.drift_at_fall)
        return max((max(each) / min(each) - 1 for each in drifts.values() if len(each) > 1), default=None)

    def chart(self, normalised: bool) -> Chart:
        return study_chart({variant.label: run for variant, run in self.runs.items()}, normalised)

    def to_json(self) -> dict[str, Any]:
        runs = [{"fck": v.fck, "tie_spacing": v.spacing, **run.curve_json()} for v, run in self.runs.items()]
        return {"runs": runs, "model_spread": self.model_spread(), "ok": self.ok}

    def _headline(self) -> str:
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

    def summary(self) -> list[str]:
        lines = [self._headline()]
        for variant, run in self.runs.items():
            level = f"{run.level_text()}. " if run.frame.settings.hazard else ""
            lines.append(f"{variant.label}: {level}{run.ending()}")
        return lines

    def write_sheet(self, sheet: Sheet) -> None:
        part = sheet.part(_("Results"))
        part.note(self._headline())
        if (spread := self.model_spread()) is not None:
            text = _("Most that the model changes the drift at the fall")
            sheet.headlines.append(part.step("Δ", text, 100 * spread, "%", solved=True))
        table = part.table(
            Column(_("Variant"), span=2),
            *(
                Column("T1", "s", 3),
                Column("W", "kN", 0),
                Column("H", "m", 2),
                Column("Vmax", "kN", 1),
                Column("Vmax/W", "", 3),
            ),
            *(Column("uf", "mm", 1), Column("uf/H", "%", 2), Column("ut", "mm", 1), Column(_("Level"), span=2)),
        )
        for variant, run in self.runs.items():
            frame, row = run.frame, table.row(variant.label)
            row.put(*((frame.mode.period, "solved") if frame.mode else ("–",)))
            W, H = row.put(frame.weight), row.put(frame.height)
            V = row.put(float(run.base_shear.max(initial=0)), "solved")
            row.put(V / W if frame.weight else "–")
            fall = row.put(
                *(("–",) if run.drift_at_fall is None else (1e3 * frame.height * run.drift_at_fall, "solved"))
            )
            row.put("–" if run.drift_at_fall is None else fall / (10 * H))
            row.put(*((run.assessment.target, "solved") if run.assessment else ("–",)))
            row.put(run.level_text() if frame.settings.hazard else "–")
        part.note(_("uf: where the strength starts to fall. ut: the target displacement."))
        part.figures(self.chart(normalised=False))
        part.figures(self.chart(normalised=True))
        for variant, run in self.runs.items():
            part.note(f"{variant.label}: {run.ending()}")
        write_settings(sheet, next(iter(self.runs.values())).frame)


class PushoverStudy(PushoverSettings):
    label: ClassVar[str] = N_("Pushover study")
    type: Literal["pushover_study"] = "pushover_study"
    models: Annotated[
        tuple[ModelName, ...],
        Field(min_length=1, max_length=len(MODEL_LABELS)),
        About(N_("Concrete models"), tip=N_("The frame is pushed with each of them."), choices=MODEL_LABELS),
    ] = ("mander", "kent_park", "saatcioglu_razvi")
    strengths: Annotated[
        tuple[Positive, ...],
        About(
            N_("Concrete strengths"), "fck", "MPa", N_("For all members; separated by semicolons. Empty: their own.")
        ),
    ] = ()
    tie_spacings: Annotated[
        tuple[Positive, ...],
        About(N_("Tie spacings"), "s", "mm", N_("For all members; separated by semicolons. Empty: their own.")),
    ] = ()

    def run(self, library: Library, progress: Progress) -> PushoverStudyResult:
        strengths, spacings = (
            list(dict.fromkeys(each)) if each else [None] for each in (self.strengths, self.tie_spacings)
        )
        if len(set(self.models)) * len(strengths) * len(spacings) > MAX_RUNS:
            raise InputError(_("a study may have at most {limit} runs").format(limit=MAX_RUNS), "strengths")
        variants = [
            Variant(model, fck, s) for fck, s, model in product(strengths, spacings, dict.fromkeys(self.models))
        ]
        runs: dict[Variant, Run] = {}
        labels: dict[str, list[str]] = {}
        curves = GrowingCurves(progress)

        def overall(_fraction: float | None) -> None:
            progress(len(runs) / len(variants))

        for variant in variants:
            try:
                frame = hinged_frame(variant.applied_to(library), self, variant.model, overall)
            except InputError as error:
                if error.field != ("model",):
                    raise
                labels.setdefault(error.reason, []).append(variant.label)
            else:
                runs[variant] = run_of(frame, overall, curves.next(variant.label))
        if not runs:
            raise InputError(next(iter(labels)), "models")
        for variant, run in runs.items():
            for text in run.warnings if run.course else (run.ending(), *run.warnings):
                labels.setdefault(text, []).append(variant.label)
        warnings = (
            text if len(some) == len(variants) else f"{', '.join(some)}: {text}" for text, some in labels.items()
        )
        return PushoverStudyResult(runs=runs, left_out=len(variants) - len(runs), warnings=tuple(warnings))
