"""What a result pane asks its worker for, and what comes back. Nothing here touches a widget."""

import re
from dataclasses import dataclass, replace

from kesit.calculations.base import Result
from kesit.core.errors import FieldPath, InputError
from kesit.core.progress import Progress
from kesit.core.verdicts import provisional_word, verdict_words
from kesit.frames.errors import Located
from kesit.project.outcomes import Outcome, attempt
from kesit.project.project import Project
from kesit.sheets import styles
from kesit.sheets.chart import Chart
from kesit_desktop.editors.drawings_page import DrawingSet, drawing_set
from kesit_desktop.editors.presenter import Choice, Presenter
from kesit_desktop.editors.result_board import Exhibit
from kesit_desktop.editors.sheet_view import SheetRequest, sheet_pdf
from kesit_desktop.widgets.banner import Tone
from kesit_desktop.widgets.result_table import ResultRows


@dataclass(frozen=True)
class Request:
    """Two requests are equal exactly when they would show the same thing."""

    name: str
    inputs: tuple[object, ...]
    choice: Choice
    sheet: SheetRequest | None
    """None unless the sheet is wanted."""
    drawn: object = None
    """The title block if the drawings are wanted, and otherwise None."""


@dataclass(frozen=True)
class Answer:
    request: Request
    outcome: Outcome
    headline: str
    first_rows: ResultRows
    exhibit: Exhibit | None
    page: bytes | None
    drawings: DrawingSet | None = None


def _rows(presenter: Presenter, result: Result, choice: Choice) -> ResultRows:
    """Nothing that rests on a placeholder is green, or called OK."""
    rows = presenter.rows(result, choice)
    if not result.provisional:
        return rows
    green, values = [at for at, fill in rows.fills.items() if fill == styles.PASSES], [list(row) for row in rows.rows]
    for row, column in green:
        if values[row][column] == verdict_words()[0]:
            values[row][column] = provisional_word()
    return replace(rows, rows=values, fills={**rows.fills, **dict.fromkeys(green, styles.WARNING)})


def _same_row(before: ResultRows, row: int, now: ResultRows) -> int | None:
    """A new result may order its members otherwise. None if the member is gone; a renamed row keeps its place."""
    names = [each[0] for each in now.rows]
    if row >= len(before.rows) or names[row : row + 1] == [before.rows[row][0]]:
        return row
    if before.rows[row][0] in names:
        return names.index(before.rows[row][0])
    return row if len(names) == len(before.rows) else None


def find_answer(
    project: Project, request: Request, presenter: Presenter, last: Answer | None, progress: Progress
) -> Answer:
    known = last if last and (last.request.name, last.request.inputs) == (request.name, request.inputs) else None
    outcome = known.outcome if known else attempt(project, request.name, progress)
    page = sheet_pdf(project, outcome, request.sheet, progress) if request.sheet else None
    if (result := outcome.result) is None:
        return Answer(request, outcome, outcome.failure(), ResultRows(), None, page)
    choice = request.choice
    first_rows = known.first_rows if known else _rows(presenter, result, Choice())
    if last and not known and last.request.name == request.name and choice.row is not None:
        choice = replace(choice, row=_same_row(last.first_rows, choice.row, first_rows))
    if choice.row is None or choice.row >= len(first_rows.rows):
        choice = replace(choice, row=presenter.first_row(result))
    rows = _rows(presenter, result, choice) if choice.table else first_rows
    printed, plot = result.with_printed_names, presenter.plot(result, choice, progress)
    shown = (
        replace(plot, title=printed(plot.title)) if isinstance(plot, Chart) else plot,
        presenter.control(result, choice),
        presenter.overlay(result, choice),
        [replace(command, label=printed(command.label)) for command in presenter.commands(result, choice)],
    )
    headline = known.headline if known else printed(result.first_line())
    drawings = known.drawings if known else None
    if request.drawn and not (drawings and drawings.title == request.drawn):
        drawings = drawing_set(project, request.name, outcome)
    return Answer(request, outcome, headline, first_rows, Exhibit(choice, rows, *shown), page, drawings)


def tone_of(result: Result | None) -> Tone:
    if result is None or result.ok is False:
        return "fails"
    return "ok" if result.ok else "incomplete" if result.verdict_word else "neutral"


def field_at_fault(outcome: Outcome) -> FieldPath:
    """From the top of the project. That of a mechanism is the node that moves."""
    error, frame = outcome.error, getattr(outcome.calculation, "frame", None)
    if isinstance(error, InputError) and error.field:
        return error.field
    if isinstance(error, Located) and frame and (error.nodes or error.members):
        return (
            ("frames", frame, "nodes", error.nodes[0])
            if error.nodes
            else ("frames", frame, "members", error.members[0])
        )
    return ()


def field_named(project: Project, warning: str) -> FieldPath:
    """The section or the material that a warning starts with, or quotes."""
    for name in (warning.partition(": ")[0].partition("·")[0], *re.findall("“(.+?)”", warning)):
        if name in project.sections:
            return "sections", name
        if name in project.materials:
            return "materials", name
    return ()
