"""Running a project's calculations, and turning what came of them into JSON, text and a workbook."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from kesit.calculations.base import Calculation, Result
from kesit.calculations.registry import KINDS
from kesit.calculations.shared.clause_sheet import write_verdict
from kesit.calculations.shared.origin_sheet import write_origin
from kesit.core.errors import KesitError
from kesit.core.files import write_atomically
from kesit.core.i18n import _, current_language, speaking
from kesit.core.names import some_names
from kesit.core.progress import Progress, unobserved
from kesit.model.origins import origin_warnings
from kesit.project.places import worded
from kesit.project.project import Project
from kesit.sheets.excel import workbook_bytes
from kesit.sheets.report import TitleBlock
from kesit.sheets.sheet import Cell, Sheet


@dataclass(frozen=True, eq=False)
class Outcome:
    """A calculation's result, or else the error that stopped it."""

    name: str
    calculation: Calculation
    result: Result | None
    error: KesitError | None
    warnings: tuple[str, ...]
    cause: str = ""
    """The error in the words of the window and the sheet."""

    def to_json(self) -> dict[str, Any]:
        shared = {"type": self.calculation.type, "warnings": list(self.warnings)}
        if self.result is None:
            return {"status": "error", "message": str(self.error), **shared}
        return {"status": "ok", **shared, **self.result.to_json()}

    def failure(self, *, by_keys: bool = False) -> str:
        """`by_keys` names the field as the project file does."""
        return _("Not calculated. {cause}").format(cause=self.error if by_keys else self.cause or self.error)

    def text(self) -> str:
        lines = self.result.summary() if self.result else [self.failure(by_keys=True)]
        lines += [_("Warning: {text}").format(text=text) for text in self.warnings]
        return "\n  ".join([f"{self.name} — {_(self.calculation.label)}", *lines])

    def sheet(self) -> Sheet:
        sheet = Sheet(self.name, _(self.calculation.label), self.calculation.code_name)
        for text in (*([] if self.result else [self.failure()]), *self.warnings):
            sheet.opening.note(self.result.with_printed_names(text) if self.result else text, warning=True)
        if self.result:
            sheet.provisional = self.result.provisional
            verdict = write_verdict(sheet, self.result)
            KINDS[type(self.calculation)].write_sheet(sheet, self.result)
            if self.result.origin:
                write_origin(sheet, self.result.origin)
            if verdict is not None:
                sheet.headlines.insert(0, verdict)
        return sheet


def attempt(project: Project, name: str, progress: Progress = unobserved) -> Outcome:
    calculation = project.calculations[name]
    try:
        result = project.run(name, progress)
    except KesitError as error:
        warnings = *calculation.input_warnings(project), *origin_warnings(project, getattr(calculation, "frame", None))
        return Outcome(name, calculation, None, error, warnings, worded(project, error))
    return Outcome(name, calculation, result, None, result.warnings)


def attempt_all(project: Project, progress: Progress = unobserved) -> list[Outcome]:
    outcomes: list[Outcome] = []
    for name in project.calculations:
        progress(len(outcomes) / len(project.calculations))
        outcomes.append(attempt(project, name, progress))
    return outcomes


def title_block(project: Project) -> TitleBlock:
    return TitleBlock(project.title, project.engineer, project.checker, date.today())


def _stand_in(outcome: Outcome, error: Exception) -> Sheet:
    """Takes the place of a sheet that could not be written. It shows no result, and so no verdict."""
    cause = str(error) if isinstance(error, KesitError) else f"{type(error).__name__}: {error}"
    sheet = Sheet(outcome.name, _(outcome.calculation.label), "")
    sheet.status = Cell("", _("NOT WRITTEN: this workbook holds no result of this calculation."), "verdict")
    text = _("The sheet could not be written, so nothing here shows that this calculation passes. Cause: {cause}")
    sheet.opening.note(text.format(cause=cause), warning=True)
    return sheet


def write_workbook(
    project: Project, outcomes: Sequence[Outcome], path: Path, progress: Progress = unobserved
) -> list[str]:
    """Returns the names of the calculations whose sheets could not be written. Each has one that says why."""
    title = title_block(project)
    sheets: dict[Outcome, Sheet] = {}
    unwritten: set[Outcome] = set()

    def give_up(outcome: Outcome, error: Exception) -> None:
        sheets[outcome] = _stand_in(outcome, error)
        unwritten.add(outcome)

    # `progress` cancels by raising, so it is called outside every `try`.
    for outcome in outcomes:
        progress(None)
        try:
            sheets[outcome] = outcome.sheet()
        except Exception as error:
            give_up(outcome, error)
    content = None
    with suppress(Exception):
        content = workbook_bytes(list(sheets.values()), title)
    if content is None:
        # A half-written worksheet cannot be taken back: try each sheet alone, and start again without those that fail.
        for outcome in outcomes:
            progress(None)
            try:
                workbook_bytes([sheets[outcome]], title)
            except Exception as error:
                give_up(outcome, error)
        content = workbook_bytes(list(sheets.values()), title)
    progress(None)
    write_atomically(path, content)
    return [outcome.name for outcome in outcomes if outcome in unwritten]


def unwritten_text(names: Sequence[str]) -> str:
    text = _("The workbook lacks the results of these calculations, whose sheets could not be written: {names}")
    return text.format(names=some_names(names, 20))


def export_workbook(project: Project, path: str | os.PathLike[str], *, language: str | None = None) -> list[str]:
    """Run every calculation and write the sheets. One that cannot run, or be written, gets a sheet that says why.

    Returns the names of those whose sheets could not be written.
    """
    with speaking(language or current_language()):
        return write_workbook(project, attempt_all(project), Path(path))
