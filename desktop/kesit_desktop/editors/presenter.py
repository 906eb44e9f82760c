"""How one kind of calculation appears in a result pane. A presenter runs on a worker, so it touches no widget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from kesit.calculations.base import Calculation
from kesit.calculations.shared.section_drawing import StrainState
from kesit.core.errors import FieldPath
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding, verdict_words
from kesit.project.project import Project
from kesit.sections.section import Section
from kesit.sheets import styles
from kesit.sheets.chart import Chart
from kesit_desktop.plots.surface_view import Surface
from kesit_desktop.widgets.result_table import ResultRows


@dataclass(frozen=True)
class Choice:
    """What the engineer has chosen to look at. `row` is in the first table; `number` comes from the plot's control."""

    plot: int = 0
    table: int = 0
    row: int | None = None
    number: float | None = None
    detail: int | None = None
    """The chosen row of a later table."""


@dataclass(frozen=True)
class Control:
    """A slider under a plot."""

    label: str
    low: float
    high: float
    value: float
    whole: bool = False


class Done(NamedTuple):
    """The edited project, and what to tell the engineer of it."""

    project: Project
    headline: str
    lines: Sequence[str] = ()


Job = Callable[[Project, str, Progress], Done]
"""It gets the project, and the name of the calculation."""


@dataclass(frozen=True)
class Command:
    """A button under the table. `edited` gives the calculation that takes the present one's place.

    One that does not apply just now has none. It keeps its place, so that no other comes under the pointer.
    """

    label: str
    edited: Callable[[], Calculation] | None
    job: Job | None = None
    """Long work that edits more than the calculation. It runs on a worker, and is one step to undo."""
    tip: str = ""


@dataclass(frozen=True)
class DrawnSection:
    section: Section
    state: StrainState | None = None


class Presenter:
    plots: ClassVar[Sequence[str]] = ()
    tables: ClassVar[Sequence[str]] = ()
    """Titles, as catalogue entries."""
    keeps_number: ClassVar[bool] = False
    """Whether one control serves every plot and row, so that it keeps its value when they change."""
    row_plot: ClassVar[int | None] = None
    """The plot to turn to when a row of the first table is chosen."""
    member_table: ClassVar[int] = 0
    """The table to turn to when a clause leads to one of the first table's rows."""

    def first_row(self, result: Any) -> int | None:
        """The row of the first table to start on."""
        return None

    def row_of(self, result: Any, name: str) -> int | None:
        """The row of a finding's member, where the first table prints its name otherwise."""
        return None

    def rows(self, result: Any, choice: Choice) -> ResultRows:
        return ResultRows()

    def plot(self, result: Any, choice: Choice, progress: Progress) -> Chart | Surface | None:
        return None

    def control(self, result: Any, choice: Choice) -> Control | None:
        return None

    def commands(self, result: Any, choice: Choice) -> Sequence[Command]:
        return ()

    def field_of(self, finding: Finding) -> FieldPath:
        """The input to which a click on a finding leads."""
        return finding.field

    def overlay(self, result: Any, choice: Choice) -> Any:
        """What the tab's drawing shows of the result."""
        return None


def verdict_cell(ok: bool) -> tuple[str, str]:
    """Words and fill."""
    return verdict_words()[not ok], styles.PASSES if ok else styles.FAILS
