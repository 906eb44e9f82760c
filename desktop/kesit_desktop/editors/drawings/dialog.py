"""The dialog that reads a DXF drawing, and shows what it would become."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QVBoxLayout, QWidget

from kesit.core.errors import KesitError
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.core.references import Item
from kesit.exchange.dxf.drawing import Drawing
from kesit.exchange.dxf.files import SUFFIXES
from kesit.exchange.dxf.reader import read_drawing
from kesit.exchange.dxf.units import is_section
from kesit.project.project import Project
from kesit_desktop import dialogs
from kesit_desktop.editors.drawings.page import PreviewPage
from kesit_desktop.editors.drawings.plan_page import PlanPage
from kesit_desktop.editors.drawings.section_page import SectionPage
from kesit_desktop.widgets.banner import Banner
from kesit_desktop.widgets.table_view import finish_typing
from kesit_desktop.workers import Worker

Shows = Literal["plan", "section"] | None
Take = Callable[[Project, Item], None]


class DrawingDialog(QDialog):
    """If it is not told what the drawing `shows`, it guesses and offers both. `building` may get the plan."""

    def __init__(
        self, parent: QWidget, path: Path, project: Project, take: Take, shows: Shows = None, building: str = ""
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(path.name)
        self.resize(min(1500, parent.window().width() - 30), min(860, parent.window().height() - 30))
        self._project, self._take, self._shows, self._building = project, take, shows, building
        self.banner, self.pages = Banner(), QTabWidget(documentMode=True, tabBarAutoHide=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.ok.setEnabled(False)
        self.buttons.accepted.connect(self._confirm)
        self.buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.banner, self.pages, self.buttons):
            column.addWidget(widget, int(widget is self.pages))
        self.banner.say("stale", _("Reading…"))
        self.finished.connect(self._stop)

        def read(_progress: Progress) -> tuple[Drawing, bool]:
            drawing = read_drawing(path)
            return drawing, shows is None and is_section(drawing)

        Worker(self).run(read, lambda found: self._read(*found), self._failed)

    @property
    def page(self) -> PreviewPage:
        page = self.pages.currentWidget()
        assert isinstance(page, PreviewPage)
        return page

    def _stop(self) -> None:
        for worker in self.findChildren(Worker):
            worker.close()

    def _failed(self, error: Exception) -> None:
        parent = self.parentWidget()
        self.reject()
        if parent and isinstance(error, KesitError):
            dialogs.warn(parent, str(error))

    def _read(self, drawing: Drawing, looks_like_a_section: bool) -> None:
        self.banner.hide()
        if self._shows != "section":
            self.pages.addTab(PlanPage(self._project, drawing, self._building), _("Plan"))
        if self._shows != "plan":
            self.pages.addTab(SectionPage(self._project, drawing), _("Section"))
        self.pages.setCurrentIndex(int(looks_like_a_section))
        for page in self.findChildren(PreviewPage):
            page.changed.connect(lambda: self.ok.setEnabled(self.page.is_ready))
        self.pages.currentChanged.connect(lambda: self.page.start_again())
        self.page.start_again()
        self.page.unit.setFocus()

    def _confirm(self) -> None:
        finish_typing(self)
        if self.page.is_ready and (found := self.page.found):
            self.accept()
            self._take(*found)


def ask_for_drawing(
    parent: QWidget, beside: Path | None, project: Project, take: Take, shows: Shows, building: str = ""
) -> None:
    folder = beside.parent if beside else Path.home()
    patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in SUFFIXES)
    if path := dialogs.file_to_open(parent, _("Open"), folder, f"{_('DXF drawing')} ({patterns})"):
        DrawingDialog(parent, path, project, take, shows, building).open()
