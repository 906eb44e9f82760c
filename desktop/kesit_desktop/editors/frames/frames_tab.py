"""The Frames tab: each frame with its calculations."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton, QTabWidget, QVBoxLayout, QWidget

from kesit.assessment.settings import PushoverSettings
from kesit.buildings.anatomy import Anatomy
from kesit.calculations.base import Calculation, FrameCalculation
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.shared.combination import CombinationCalculation
from kesit.core.errors import FieldPath, InputError, KesitError
from kesit.core.formula import Array
from kesit.core.i18n import N_, _
from kesit.core.references import Item
from kesit.earthquake.cases import earthquakes_of, roles_of
from kesit.frames.edits import fates
from kesit.frames.errors import Located
from kesit.frames.generators import GENERATORS, Generator
from kesit.frames.loading import case_loading
from kesit.frames.model import Frame
from kesit.model.analyses import frame_structure, in_frame
from kesit.model.cautions import frame_cautions
from kesit.model.library import frame_warnings
from kesit.project import edits
from kesit.project.outcomes import Outcome
from kesit.project.places import worded
from kesit.sections.outlines import polygon_of
from kesit.sections.shapes import Shape
from kesit_desktop import dialogs
from kesit_desktop.appearance.tokens import GAP, MARGIN
from kesit_desktop.editors.calculation_inputs import CalculationInputs
from kesit_desktop.editors.columns.from_frame import send_to_columns
from kesit_desktop.editors.frames import kinds as frames
from kesit_desktop.editors.frames import pushover_kinds as pushover
from kesit_desktop.editors.frames.frame_editor import FrameEditor
from kesit_desktop.editors.frames.generator_dialog import GeneratorDialog
from kesit_desktop.editors.frames.picked_page import without_picked
from kesit_desktop.editors.kind import Kind
from kesit_desktop.editors.result_board import Exhibit
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.editors.starters import numbered_name
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.plots.frame_drawing import FrameDrawing
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.widgets.item_list import ListEntry
from kesit_desktop.widgets.refusals import Spot
from kesit_desktop.widgets.styled import scrolling

KINDS = (*frames.KINDS, *pushover.KINDS)
# A frame of more members is analysed only after a pause in the editing, since a busy worker slows the window.
_LARGE, _PAUSE_MS = 1000, 400


@lru_cache(maxsize=256)
def _outline(shape: Shape) -> Array:
    """In m, about the centroid; empty for a faulty shape."""
    with suppress(InputError):
        polygon = polygon_of(shape)
        return (np.array(polygon.exterior.coords) - polygon.centroid.coords[0]) / 1e3
    return np.zeros((0, 2))


def _fault_overlay(error: KesitError) -> FrameOverlay | None:
    if not isinstance(error, Located):
        return None
    return FrameOverlay(motion=error.motion, normalised=True, nodes=error.nodes, members=error.members, faulty=True)


def _following(calculation: Calculation, changes: Mapping[str, str | None]) -> Calculation:
    """With the new names of the cases that were renamed."""

    def now(case: str) -> str:
        return changes.get(case) or case

    if isinstance(calculation, CombinationCalculation):
        return calculation.replace(combination={now(case): k for case, k in calculation.combination.items()})
    if isinstance(calculation, PushoverSettings):
        gravity = calculation.gravity and {now(case): k for case, k in calculation.gravity.items()}
        return calculation.replace(gravity=gravity, pattern=now(calculation.pattern))
    if isinstance(calculation, ColumnDesign):
        return calculation.replace(cases=[each.replace(case=now(each.case)) for each in calculation.cases])
    return calculation


class FramesTab(EditorTab):
    """A presenter's overlay is a FrameOverlay here.

    Editors may ask the context for the names of the frame in hand's "case", "combination", "node" and "member".
    """

    title = N_("Frames")
    input_width = 370

    def build(self) -> tuple[QWidget, QWidget]:
        self._frame = self._calculation = ""
        self._result_overlay: FrameOverlay | None = None
        self.pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self.pause.timeout.connect(self.refresh)
        for generator in GENERATORS:
            self.add_command(_(generator.label) + "…", partial(self.generate, generator))
        self.add_command(_("Empty frame"), lambda: self.add_value("frames", self._new_name(), Frame.starter()))
        self.items.add_menu.addSeparator()
        for kind in KINDS:
            self.add_command(_(kind.model.label), partial(self.add_calculation, kind))
        self.editor = FrameEditor(self.context, self._commit_frame)
        self.form = CalculationInputs(self.context, self._commit_calculation, KINDS)
        self.inputs = QTabWidget()
        self.inputs.addTab(self.editor, _("Frame"))
        self.inputs.addTab(scrolling(self.form), "")
        self.design = QPushButton(_("Design the columns"))
        self.design.setToolTip(_("Send this frame's columns to the Members tab. The design follows later edits."))
        self.design.clicked.connect(lambda: send_to_columns(self, self._frame))
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(GAP)
        column.addWidget(self.inputs, 1)
        foot = QVBoxLayout()
        foot.setContentsMargins(MARGIN, 0, MARGIN, GAP - 2)
        foot.addWidget(self.design)
        column.addLayout(foot)
        self.drawing = FrameDrawing()
        self.drawing.canvas.find_anatomy = lambda: Anatomy(frame_structure(self.project, self._frame))
        self.results = ResultPane(self.drawing)
        self.results.board.upper.setSizes([5000, 5000])
        self.results.input_wanted.connect(self.want_input)
        self.results.job_wanted.connect(self.run_job)
        self.results.commanded.connect(lambda calculation: self._commit_calculation(calculation, None))
        self.results.shown.connect(self._show_outcome)
        self.drawing.canvas.picked_changed.connect(self._picked)
        self.drawing.canvas.row_chosen.connect(self._choose_row)
        self.drawing.canvas.delete_asked.connect(self._delete_picked)
        self.editor.shown_changed.connect(self._draw)
        self.inputs.currentChanged.connect(self._draw)
        return side, self.results

    def names(self, kind: str) -> list[str]:
        frame = self.project.frames.get(self._frame, Frame())
        earthquakes = earthquakes_of(self.project, self._frame) if kind in ("case", "calculation") else {}
        own = {"combination": frame.combinations, "node": frame.nodes, "member": frame.members}
        if kind in own:
            return list(own[kind])
        if kind == "case":
            return list(roles_of(frame, bool(earthquakes)))
        return list(earthquakes) if kind == "calculation" else super().names(kind)

    def entries(self) -> list[ListEntry]:
        labels = {
            name: _("Plane frame") if each.plane else _("Space frame") for name, each in self.project.frames.items()
        }
        return self.owner_entries("frames", labels, KINDS)

    def _new_name(self) -> str:
        return numbered_name(self.project, "frames", "F")

    def generate(self, generator: type[Generator]) -> None:
        dialog = self.dialog = GeneratorDialog(self, self.project, generator)
        dialog.accepted.connect(lambda: self._add_generated(dialog))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _add_generated(self, dialog: GeneratorDialog) -> None:
        name, kind = self._new_name(), KINDS[0]
        project = edits.put(dialog.project, "frames", name, dialog.frame)
        first = edits.free_name(project, "calculations", f"{name} {kind.suffix}")
        self.add(edits.put(project, "calculations", first, kind.start(project, name)), Item("frames", name))

    def add_calculation(self, kind: Kind) -> None:
        frame = self._frame if self._frame in self.project.frames else next(iter(self.project.frames), "")
        if not issubclass(kind.model, FrameCalculation):
            self.add_value("calculations", _(kind.model.label), kind.start(self.project, frame))
        elif frame:
            self.add_value("calculations", f"{frame[:480]} {kind.suffix}", kind.start(self.project, frame))
        else:
            dialogs.inform(self, _("Use Add to make a frame."))

    def show_item(self, item: Item | None, other: bool) -> None:
        project, before = self.project, self._frame
        self._frame, self._calculation = self.owner_and_calculation(item, self._calculation, KINDS)
        frame, calculation = project.frames.get(self._frame), project.calculations.get(self._calculation)
        if edited := frame is not self.drawing.canvas.frame_layout.frame:
            self._result_overlay = None
        outlines = (
            {name: _outline(each.shape) for name, each in project.sections.items()} if frame and not frame.plane else {}
        )
        self.drawing.show_frame(frame, outlines, before != self._frame)
        self.drawing.setVisible(frame is not None or calculation is None)
        self.editor.attach(self.place_of("frames", self._frame))
        self.editor.show_value(frame or Frame(), self.drawing.canvas.picked)
        self.editor.setEnabled(frame is not None)
        self.design.setVisible(frame is not None)
        place = self.place_of("calculations", self._calculation)
        self.form.show_value(calculation, place, hidden=() if frame is None else ("frame",))
        self.inputs.setTabVisible(0, frame is not None or calculation is None)
        self.inputs.setTabVisible(1, calculation is not None)
        self.inputs.setTabText(1, _(calculation.label) if calculation else "")
        if other:
            self.inputs.setCurrentIndex(int(item is not None and item.collection == "calculations"))
        if reason := self.blocked("calculations", self._calculation) or self.blocked("frames", self._frame):
            self.results.hold(reason)
        elif calculation is not None and edited and not other and frame and len(frame.members) > _LARGE:
            self.results.hold(_("Calculating…"))
            self.pause.start()
        elif calculation is not None:
            self.results.follow(project, self._calculation, self.form.kinds[type(calculation)].presenter)
        else:
            self._show_bare_frame(frame)
        self._draw()

    def turn_to(self, spot: Spot) -> None:
        if (picked := self.editor.turn_to(spot)) is not None:
            self.drawing.canvas.pick(picked)

    def reveal_input(self, item: Item, field: FieldPath) -> None:
        if item.collection == "frames" and field and (found := self.editor.turn_to_field(field)):
            self.focus_on(*found)
        else:
            super().reveal_input(item, field)

    def _show_bare_frame(self, frame: Frame | None) -> None:
        self.results.clear(_("Use Add to make a frame."))
        for side in (self.results.board.plot_side, self.results.board.table_side):
            side.hide()
        if frame is not None:
            warnings = frame_warnings(self.project, self._frame)
            try:
                warnings += frame_cautions(self.project, frame_structure(self.project, self._frame))
                self.results.banner.say("neutral", _("The frame has no calculation."), warnings)
            except InputError as error:
                self.results.banner.say("fails", worded(self.project, error), warnings, field=error.field)
                self._mark(error)

    def _show_outcome(self, outcome: Outcome | None, exhibit: Exhibit | None) -> None:
        self._result_overlay = exhibit.overlay if exhibit else None
        if outcome:
            presenter, board = self.form.kinds[type(outcome.calculation)].presenter, self.results.board
            board.plot_side.setVisible(bool(presenter.plots and exhibit))
            board.table_side.setVisible(bool(presenter.tables and exhibit))
        if outcome and outcome.error:
            self._mark(outcome.error)
        self._draw()

    def _mark(self, error: KesitError) -> None:
        self._result_overlay = _fault_overlay(error)
        if isinstance(error, InputError) and len(error.field) > 2:
            if error.field[0] == "frames":
                self.editor.show_problem(error.field[2:], error.reason)
            elif error.field[0] == "calculations":
                self.form.show_problem(error.field[2:], error.reason)

    def _draw(self) -> None:
        """The loads of the case that is being edited; otherwise the result."""
        overlay, case = self._result_overlay, self.editor.case_name
        editing_loads = self.inputs.currentIndex() == 0 and (self.editor.shows_loads or not self._calculation)
        if editing_loads and case and not (overlay and overlay.faulty):
            with suppress(InputError), in_frame(self._frame):
                loading = case_loading(frame_structure(self.project, self._frame), case)
                overlay = FrameOverlay(loading=loading, caption=case)
        self.drawing.show_overlay(overlay)

    def _picked(self) -> None:
        if self.inputs.currentIndex() == 0:
            self.editor.show_picked(self.drawing.canvas.picked)
        else:
            self.editor.show_value(self.editor.frame, self.drawing.canvas.picked)

    def _choose_row(self, row: int) -> None:
        board = self.results.board
        board.table_tabs.setCurrentIndex(0)
        board.table.chosen.emit(row)

    def _delete_picked(self) -> None:
        if self.inputs.currentIndex() == 0 and (picked := self.drawing.canvas.picked):
            self._commit_frame(without_picked(self.editor.frame, picked), None)

    def _commit_calculation(self, calculation: Calculation, gesture: object) -> None:
        self.put(Item("calculations", self._calculation), calculation, gesture)

    def _commit_frame(self, frame: Frame, gesture: object) -> None:
        """The frame's calculations follow a renamed case."""
        project, before = edits.put(self.project, "frames", self._frame, frame), self.project.frames[self._frame]
        changes = {**fates(before.load_cases, frame.load_cases), **fates(before.combinations, frame.combinations)}
        for name, each in project.calculations.items() if changes else ():
            if getattr(each, "frame", None) == self._frame:
                project = edits.put(project, "calculations", name, _following(each, changes))
        if changes:
            (self.place_of("frames", self._frame) / "loads").move_parts(lambda case: changes.get(case, case), gesture)
        self.document.edit(project, _("Edit {name}").format(name=self._frame), gesture)
