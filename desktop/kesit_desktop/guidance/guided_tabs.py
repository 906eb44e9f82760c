"""The tabs, with the next step beside their titles, and a page of its own for a tab that is empty."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QRect, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QTabWidget

from kesit.calculations.building_assessment.result import BuildingAssessmentResult
from kesit.calculations.building_design.result import BuildingDesignResult
from kesit.calculations.column_design.result import ColumnDesignResult
from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.core.verdicts import Finding
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import WIDE
from kesit_desktop.document import Document
from kesit_desktop.editors.buildings.buildings_tab import BuildingsTab
from kesit_desktop.editors.buildings.strengthen_dialog import WALL
from kesit_desktop.editors.calculations.building_assessment.scheme_commands import wrapping
from kesit_desktop.editors.calculations.building_design.commands import sizing
from kesit_desktop.editors.frames.frames_tab import FramesTab
from kesit_desktop.editors.result_pane import ResultPane
from kesit_desktop.editors.sections.sections_tab import SectionsTab
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.guidance.empty_page import PURPOSES, EmptyPage
from kesit_desktop.guidance.next_line import NextLine
from kesit_desktop.guidance.steps import Adoption, Place, Step, next_steps
from kesit_desktop.model_dialog import offer_kesit_settings
from kesit_desktop.widgets.table_view import finish_typing


class GuidedTabs(QTabWidget):
    report_wanted = Signal()

    def __init__(self, document: Document, editors: Sequence[EditorTab]) -> None:
        super().__init__(documentMode=True)
        self._document, self._editors = document, editors
        self._watched: set[ResultPane] = set()
        self._skipped: set[str] = set()
        self._wants_focus = False
        self.next_line, self.empty_page = NextLine(self), EmptyPage(self)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._show_step)
        for editor in editors:
            self.addTab(editor, icon(PURPOSES[type(editor)].icon), _(editor.title))
            editor.items.chosen.connect(self._follow)
            editor.items.installEventFilter(self)
        self.tabBar().setExpanding(False)
        self.tabBar().setMinimumHeight(self.next_line.sizeHint().height())
        self.currentChanged.connect(self._follow)
        document.changed.connect(self._follow)
        document.replaced.connect(self._start_again)
        self.next_line.button.clicked.connect(self._take_step)
        self.next_line.later.clicked.connect(self._skip)

    @property
    def _editor(self) -> EditorTab:
        return self._editors[self.currentIndex()]

    @property
    def _pane(self) -> ResultPane | None:
        return getattr(self._editor, "results", None)

    def _start_again(self) -> None:
        self._skipped.clear()
        self.next_line.show_step(None)
        self._wants_focus = True

    def _follow(self) -> None:
        editor, pane = self._editor, self._pane
        if not editor.isVisible():
            return
        if pane and pane not in self._watched:
            self._watched.add(pane)
            pane.banner.said.connect(self._soon.start)
        is_empty = not editor.entries()
        for index in range(1, editor.count()):
            if covered := editor.widget(index):
                covered.setEnabled(not is_empty)  # The keyboard must not reach what the page hides.
        self.empty_page.show_for(editor) if is_empty else self.empty_page.hide()
        self._place()
        self._soon.start()

    def _place(self) -> None:
        bar, editor = self.tabBar(), self._editor
        left = bar.tabRect(bar.count() - 1).right() + WIDE
        self.next_line.setGeometry(left, 0, self.width() - left, bar.height())
        self.next_line.raise_()
        beside = editor.items.width() + editor.handleWidth() if editor.items.isVisible() else 0
        page = QRect(editor.mapTo(self, editor.rect().topLeft()), editor.size())
        self.empty_page.setGeometry(page.adjusted(beside, 0, 0, 0))

    def _steps(self) -> list[Step] | None:
        """None while the result is on its way. A result that is out of date has no next step."""
        editor, pane = self._editor, self._pane
        if pane is None or editor.selection is None or pane.banner.tone == "stale":
            return []
        if pane.is_following and not pane.current:
            return None
        if pane.outcome is None and pane.banner.tone == "fails":
            return []
        return next_steps(self._document.project, editor.selection, pane.outcome)

    def _show_step(self) -> None:
        if not self._editor.isVisible() or (steps := self._steps()) is None:
            return  # In a moment the result comes, or is called stale.
        if all(step.text in self._skipped for step in steps):
            self._skipped -= {step.text for step in steps}
        place = next((place for place, step in enumerate(steps) if step.text not in self._skipped), 0)
        self._wants_focus |= self.next_line.button.hasFocus()  # It loses it while the line is hidden.
        self.next_line.show_step(steps[place] if steps else None, place, len(steps))
        if steps and self._wants_focus:
            self._wants_focus = False
            # Enter then takes the step, unless the cursor is already on an input or on the plan.
            focus = self.window().focusWidget()
            if isinstance(focus, QPushButton | None) or not self._editor.isAncestorOf(focus):
                self.next_line.button.setFocus()

    def _skip(self) -> None:
        if step := self.next_line.step:
            self._skipped.add(step.text)
            self._show_step()

    def _take_step(self) -> None:
        finish_typing(self)
        step, editor, pane = self.next_line.step, self._editor, self._pane
        if step is None or pane is None or step not in (self._steps() or ()):
            return
        match step.action:
            case Place(item=Item(collection="calculations", name=name), field=field):
                editor.want_input(name, field)
            case Place(item=item, field=field):
                editor.input_wanted.emit(item, field)
            case Adoption(name=name):
                offer_kesit_settings(self, self._document, name)
            case Finding() as finding:
                pane.go_to(finding)
            case "report":
                self.report_wanted.emit()
            case str(task):
                self._do(task, editor, pane)
            case model if isinstance(editor, SectionsTab | FramesTab | BuildingsTab):
                editor.add_calculation(editor.form.kinds[model])
                self._point_at_placeholders(editor)

    def _point_at_placeholders(self, editor: EditorTab) -> None:
        item = editor.selection
        if item and getattr(self._document.project.calculations.get(item.name), "provisional", False):
            editor.reveal_input(item, ("provisional",))

    def _do(self, task: str, editor: EditorTab, pane: ResultPane) -> None:
        assert pane.outcome is not None
        name, result = pane.outcome.name, pane.outcome.result
        if task == "auto_size" and isinstance(result, BuildingDesignResult):
            editor.run_job(name, sizing(result))
        elif task == "apply_proposals" and isinstance(result, ColumnDesignResult):
            editor.put(Item("calculations", name), result.applied(result.rows))
        elif task == "compare":
            pane.show_last_table()
            self._skip()  # Nothing in the project tells that they have been compared.
        elif task == "propose_wraps":
            editor.run_job(name, wrapping())
        elif task == "choose_method" and isinstance(result, BuildingAssessmentResult):
            editor.put(Item("calculations", name), result.calculation.replace(method="auto"))
        elif isinstance(editor, BuildingsTab):
            pane.pages.setCurrentWidget(pane.board)
            editor.schemes.offer_measures(WALL if task == "add_walls" else "enlargement")
        else:
            editor.want_input(name, ("measures",))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide, QEvent.Type.Resize):
            QTimer.singleShot(0, self, self._follow)
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place()
