"""The workbook, the PDF and the DXF file. A part that cannot be written is named, and the rest is kept."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from kesit.calculations.building_plans import framing_plans
from kesit.calculations.shared.model_sheet import model_sheet
from kesit.calculations.shared.section_model import section_model_sheet
from kesit.core.errors import FileError, KesitError
from kesit.core.files import write_atomically
from kesit.core.i18n import _, current_language, speaking
from kesit.core.names import some_names
from kesit.core.progress import Progress, unobserved
from kesit.core.references import Item
from kesit.earthquake.lateral_checks import LateralChecks
from kesit.project.edits import calculations_of
from kesit.project.outcomes import Outcome, title_block
from kesit.project.project import Project
from kesit.project.report import chosen_names, chosen_outcomes, loads_under, report_of, results_by_owner
from kesit.sheets.drawing import Drawing
from kesit.sheets.excel import workbook_bytes
from kesit.sheets.report import Report
from kesit.sheets.sheet import Cell, Sheet


class Export(NamedTuple):
    content: bytes
    unwritten: list[str]
    """The names of the calculations and models whose sheets or drawings could not be written."""


Exporter = Callable[[Project, Sequence[Outcome], Progress], Export]


def _cause(error: Exception) -> str:
    return str(error) if isinstance(error, KesitError) else f"{type(error).__name__}: {error}"


def _stand_in(name: str, kind: str, error: Exception) -> Sheet:
    """Takes the place of a sheet that could not be written. It shows no result, and so no verdict."""
    sheet = Sheet(name, kind, "")
    sheet.status = Cell("", _("NOT WRITTEN: this report has no result of this calculation."), "verdict")
    text = _("The sheet could not be written, so nothing here shows that this calculation passes. Cause: {cause}")
    sheet.opening.note(text.format(cause=_cause(error)), warning=True)
    return sheet


class _Parts:
    """Makes the parts of a report, and keeps the names of those that fail.

    `progress` cancels by raising, so it is asked again after each failure: if that was the cause, it raises again.
    """

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self.unwritten: list[str] = []
        self.notes: list[str] = []

    def _give_up(self, name: str, kind: str, error: Exception) -> Sheet:
        self._progress(None)
        self.unwritten.append(name)
        return _stand_in(name, kind, error)

    def sheet(self, name: str, kind: str, make: Callable[[], Sheet]) -> Sheet:
        self._progress(None)
        try:
            return make()
        except Exception as error:
            return self._give_up(name, kind, error)

    def drawings(self, name: str, make: Callable[[], Sequence[Drawing]]) -> Sequence[Drawing]:
        self._progress(None)
        try:
            return make()
        except Exception as error:
            self._give_up(name, "", error)
            text = _("The drawings of {name} could not be made. Cause: {cause}")
            self.notes.append(text.format(name=name, cause=_cause(error)))
            return []

    def written(self, report: Report, write: Callable[[Report], bytes]) -> Export:
        report = replace(report, notes=[*report.notes, *self.notes])
        try:
            content = write(report)
        except Exception:
            # A half-written page cannot be taken back: try each sheet alone, and start again without those that fail.
            def tried(sheet: Sheet) -> Sheet:
                def alone() -> Sheet:
                    write(replace(report, sheets=[sheet], models=[], drawings=[]))
                    return sheet

                return self.sheet(sheet.name, sheet.kind, alone)

            sheets = [tried(sheet) for sheet in report.sheets]
            models = [tried(sheet) for sheet in report.models]
            content = write(replace(report, sheets=sheets, models=models))
        self._progress(None)
        return Export(content, list(dict.fromkeys(self.unwritten)))


def _drawings(project: Project, outcomes: Sequence[Outcome], parts: _Parts) -> list[Drawing]:
    """A building's framing plans need no calculation, so they are left out only with all of its own."""
    drawings: list[Drawing] = []
    results = results_by_owner(outcomes)
    for name in project.buildings:
        own = calculations_of(project, Item("buildings", name))
        if not own or set(own).intersection(chosen_names(project)):
            drawings += parts.drawings(
                name, partial(framing_plans, project, name, results.get(Item("frames", name), []))
            )
    for outcome in outcomes:
        drawings += parts.drawings(outcome.name, outcome.result.drawings) if outcome.result else []
    return drawings


def _models(project: Project, outcomes: Sequence[Outcome], parts: _Parts) -> list[Sheet]:
    """The sections and the frames that were calculated, each once. A section is no choice: its sheets rest on it."""
    models, short = [], project.report.form == "short"
    for (collection, name), results in results_by_owner(outcomes).items():
        if collection == "sections":
            models.append(parts.sheet(name, _("Section"), partial(section_model_sheet, project, name)))
        elif collection == "frames" and project.report.model:
            make = partial(model_sheet, project, name, results, short=short)
            models.append(parts.sheet(name, _("Structural model"), make))
    return models


def _chosen(project: Project, outcomes: Sequence[Outcome]) -> list[Outcome]:
    names = chosen_names(project)
    return [outcome for outcome in outcomes if outcome.name in names]


def _link_to_their_loads(outcomes: Sequence[Outcome], sheets: Sequence[Sheet]) -> None:
    """A design rests on the sheet of the earthquake loads that it takes."""
    for outcome, sheet in zip(outcomes, sheets, strict=True):
        loads = outcome.result.earthquake_loads() if outcome.result else None
        for other, theirs in zip(outcomes, sheets, strict=True):
            if loads is None or other is outcome or not isinstance(other.result, LateralChecks):
                continue
            frames = {getattr(each.calculation, "frame", None) for each in (outcome, other)}
            if len(frames) == 1 and other.result.code == loads.code:
                sheet.rests_on.append(theirs)


def _report(project: Project, outcomes: Sequence[Outcome], parts: _Parts, *, with_drawings: bool) -> Report:
    outcomes, short = _chosen(project, outcomes), project.report.form == "short"
    sheets = [
        parts.sheet(
            each.name,
            _(each.calculation.label),
            partial(each.sheet, short=short, listed_loads=loads_under(each, outcomes)),
        )
        for each in outcomes
    ]
    _link_to_their_loads(outcomes, sheets)
    drawings = _drawings(project, outcomes, parts) if with_drawings else []
    return report_of(project, sheets, _models(project, outcomes, parts), drawings)


def workbook_export(project: Project, outcomes: Sequence[Outcome], progress: Progress = unobserved) -> Export:
    parts = _Parts(progress)
    return parts.written(_report(project, outcomes, parts, with_drawings=False), workbook_bytes)


def pdf_export(project: Project, outcomes: Sequence[Outcome], progress: Progress = unobserved) -> Export:
    from kesit.sheets.pdf.document import pdf_bytes

    parts = _Parts(progress)
    report = _report(project, outcomes, parts, with_drawings=project.report.drawings)
    return parts.written(report, partial(pdf_bytes, progress=progress))


def dxf_export(project: Project, outcomes: Sequence[Outcome], progress: Progress = unobserved) -> Export:
    """Raises FileError if there is nothing to draw."""
    from kesit.sheets.dxf import dxf_bytes

    parts = _Parts(progress)
    if not (drawings := _drawings(project, _chosen(project, outcomes), parts)):
        nothing = _("There are no drawings. They come from a building, or from a design of members.")
        raise FileError(" ".join(parts.notes) or nothing)
    return Export(dxf_bytes(drawings, title_block(project)), parts.unwritten)


def unwritten_text(names: Sequence[str]) -> str:
    text = _("The file omits the results of these, whose sheets or drawings could not be written: {names}")
    return text.format(names=some_names(names, 20))


def _export(exporter: Exporter, project: Project, path: str | os.PathLike[str], language: str | None) -> list[str]:
    with speaking(language or current_language()):
        content, unwritten = exporter(project, chosen_outcomes(project), unobserved)
        write_atomically(Path(path), content)
        return unwritten


def export_workbook(project: Project, path: str | os.PathLike[str], *, language: str | None = None) -> list[str]:
    """Run the calculations and write the sheets. One that cannot run, or be written, gets a sheet that says why.

    Returns the names of those whose sheets could not be written.
    """
    return _export(workbook_export, project, path, language)


def export_pdf(project: Project, path: str | os.PathLike[str], *, language: str | None = None) -> list[str]:
    """The report with its drawings, as `export_workbook` writes the sheets."""
    return _export(pdf_export, project, path, language)


def export_dxf(project: Project, path: str | os.PathLike[str], *, language: str | None = None) -> list[str]:
    """The drawings. Returns the names of those that could not be made, and raises FileError if there are none."""
    return _export(dxf_export, project, path, language)
