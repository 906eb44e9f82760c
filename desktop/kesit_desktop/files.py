"""New, open, save, recover and export, with the questions that keep work from being lost."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from kesit.core.errors import FieldPath, FileError
from kesit.core.files import fingerprint, reading, remove_drafts
from kesit.core.i18n import N_, _, current_language
from kesit.core.progress import Progress
from kesit.core.references import Item
from kesit.exchange.dxf.files import SUFFIXES as DRAWING_SUFFIXES
from kesit.exchange.dxf.files import is_drawing
from kesit.exchange.force_tables.grids import SUFFIXES as TABLE_SUFFIXES
from kesit.exchange.models.files import EXPORT_STEPS, is_model
from kesit.exchange.models.files import SUFFIXES as MODEL_SUFFIXES
from kesit.project.file import SUFFIX, load, project_from_bytes, save
from kesit.project.project import Project
from kesit_desktop import dialogs
from kesit_desktop.dialogs import Button
from kesit_desktop.document import Document
from kesit_desktop.editors.drawings.dialog import DrawingDialog
from kesit_desktop.editors.starters import starter_project
from kesit_desktop.model_dialog import ModelDialog
from kesit_desktop.preferences import Preferences
from kesit_desktop.recovery import Autosave, Orphan
from kesit_desktop.report.saving import FileKind, make, save_as
from kesit_desktop.start import beginnings
from kesit_desktop.widgets.table_view import finish_typing
from kesit_desktop.widgets.waiting import wait_for
from kesit_desktop.widgets.written_file import offer_to_open
from kesit_desktop.workers import Worker

_EXAMPLE_NAMES = N_("Typical"), N_("As it stands"), N_("Strengthened"), N_("Walls"), N_("Wraps")
_FOREIGN_SUFFIXES = (*MODEL_SUFFIXES, *EXPORT_STEPS, *DRAWING_SUFFIXES)


def can_open(path: Path) -> bool:
    return path.suffix.lower() in (SUFFIX, *TABLE_SUFFIXES) or is_model(path) or is_drawing(path)


def _kinds(title: str, suffixes: Iterable[str]) -> str:
    """A filter of the file dialog."""
    patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in suffixes)
    return f"{title} ({patterns})"


def load_example(path: Path) -> Project:
    """With its title and its names in the window's language."""
    with reading(path):
        text = path.read_text(encoding="utf-8")
        for name in _EXAMPLE_NAMES:
            text = text.replace(f'"{name}"', f'"{_(name)}"')
        project = project_from_bytes(text.encode())
    return project.replace(title=_(project.title))


class Files(QObject):
    reported = Signal(str)
    arrived = Signal(object, object)
    """The item of a new project to show, and the field of it to put the cursor on."""

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self.autosave = Autosave(document, preferences.recovery_folder)
        self.autosave.failed.connect(
            lambda cause: self.reported.emit(_("Autosave failed. {cause}").format(cause=cause))
        )
        self.exporter = Worker(self)
        self._model: Path | None = None
        """The file of an imported model that has not yet been saved as a project."""
        document.replaced.connect(lambda: setattr(self, "_model", None))

    def _folder(self) -> Path:
        known = [path for path in (self._document.path, *self._preferences.recent_files) if path]
        return known[0].parent if known else Path.home()

    def suggestion(self, suffix: str) -> Path:
        path = self._document.path or self._model
        stem = path.stem if path else dialogs.file_stem(self._document.project.title) or _("project")
        return self._folder() / (stem + suffix)

    def _refused_text(self) -> str:
        listing = self._document.refusals.listing()
        text = _(
            "These entries are invalid. The project keeps the earlier values in their place, and no incomplete row:"
        )
        return f"{text}\n\n{listing}\n\n" if listing else ""

    def may_discard(self, reason: str = "") -> bool:
        """Offer to save any changes; False if the engineer would rather stay."""
        finish_typing(self._window)
        refused = self._refused_text()
        if not self._document.modified:
            question = refused + _("Close the project without them?")
            return not refused or dialogs.ask(self._window, question, Button.Discard | Button.Cancel) == Button.Discard
        question = reason + refused + _("Save the changes to this project?")
        answer = dialogs.ask(self._window, question, Button.Save | Button.Discard | Button.Cancel)
        return self._save(self._document.path) if answer == Button.Save else answer == Button.Discard

    def new(self) -> None:
        if self.may_discard():
            self._document.open(starter_project(), None)

    def open_example(self, path: Path) -> None:
        if self.may_discard():
            self._document.open(load_example(path), None)

    def begin(self, key: str) -> None:
        """One of the start page's choices."""
        match key:
            case "project":
                self.open()
            case "model":
                self.open(kinds=_kinds(_("ETABS and SAP2000 models, and DXF drawings"), _FOREIGN_SUFFIXES))
            case "table":
                self.open(kinds=_kinds(_("Tables"), TABLE_SUFFIXES))
            case "paste" if not QApplication.clipboard().text().strip():
                text = _("First copy the table of forces with its headers, in Excel or in your analysis program.")
                dialogs.inform(self._window, text)
            case "paste" if self.may_discard():
                self.dialog = beginnings.from_table(self._window, self._arrive, None)
            case "section" if self.may_discard():
                beginnings.new_section(partial(self._arrive, modified=False))
            case "building" | "assessment" if self.may_discard():
                self.dialog = beginnings.new_building(self._window, self._arrive, existing=key == "assessment")

    def _arrive(self, project: Project, item: Item, field: FieldPath, *, modified: bool = True) -> None:
        self._document.open(project, None, modified=modified)
        self.arrived.emit(item, field)

    def open(self, path: Path | None = None, *, kinds: str = "") -> None:
        if path is not None and not path.exists():
            text = _("{path} was not found. It may have been moved, or be on a drive that is not connected.")
            dialogs.warn(self._window, text.format(path=path))
            return
        if not self.may_discard():
            return
        title = _("Kesit projects, ETABS and SAP2000 models, and DXF drawings")
        kinds = kinds or _kinds(title, (SUFFIX, *_FOREIGN_SUFFIXES))
        path = path or dialogs.file_to_open(self._window, _("Open"), self._folder(), kinds)
        if path is not None:
            self._load(path)

    def _preview(self, path: Path) -> None:
        def take(project: Project) -> None:
            self._document.open(project, None, modified=True)
            self._preferences.remember_file(path)
            self._model = path

        if is_drawing(path):
            DrawingDialog(self._window, path, starter_project(), lambda project, _item: take(project)).open()
            return
        self.model_dialog = ModelDialog(self._window, path, take)
        self.model_dialog.open()

    def _load(self, path: Path) -> None:
        if is_model(path) or is_drawing(path):
            self._preview(path)
            return
        if path.suffix.lower() in TABLE_SUFFIXES:
            self.dialog = beginnings.from_table(self._window, self._arrive, path)
            return
        on_disk = fingerprint(path) or ""  # First: a change between the two readings must not pass for known.
        try:
            self._document.open(load(path), path, on_disk=on_disk)
        except FileError as error:
            dialogs.warn(self._window, str(error))
        else:
            remove_drafts(path.parent)
            self._preferences.remember_file(path)

    def save(self) -> bool:
        return self._may_save() and self._save(self._document.path)

    def save_as(self) -> bool:
        return self._may_save() and self._save(None)

    def _may_save(self) -> bool:
        finish_typing(self._window)
        refused = self._refused_text()
        question = refused + _("Save with the earlier values?")
        return not refused or dialogs.ask(self._window, question, Button.Save | Button.Cancel) == Button.Save

    def _save(self, path: Path | None) -> bool:
        """To the project's own file, or else to one that the engineer chooses."""
        if path is not None and self._changed_on_disk(path):
            text = _("“{name}” has changed on disk since Kesit read it. Overwriting it would lose those changes.")
            labels = {Button.Save: _("Save as…"), Button.Yes: _("Overwrite")}
            buttons = Button.Save | Button.Yes | Button.Cancel
            answer = dialogs.ask(self._window, text.format(name=path.name), buttons, labels)
            if answer not in labels:
                return False
            path = path if answer == Button.Yes else None
        path = path or dialogs.file_to_write(self._window, _("Save as"), self.suggestion(SUFFIX), _("Kesit project"))
        if path is None:
            return False
        try:
            save(self._document.project, path)
        except FileError as error:
            dialogs.warn(self._window, str(error))
            return False
        self._document.mark_saved(path, fingerprint(path) or "")
        self.autosave.write()
        self._preferences.remember_file(path)
        self.reported.emit(_("Saved to {path}").format(path=path))
        return True

    def _changed_on_disk(self, path: Path) -> bool:
        """A file that cannot be compared counts as changed; one that is gone has nothing to lose."""
        now = fingerprint(path)
        return now is not None and (not now or now != self._document.on_disk)

    def resume(self, file: Path | None) -> None:
        """At start-up: offer the work that a crash left, and open `file`."""

        def is_asked_for(path: Path | None) -> bool:
            return path is not None and file is not None and path.resolve() == file.resolve()

        for orphan in sorted(self.autosave.orphans(), key=lambda each: not is_asked_for(each.origin)):
            name = orphan.origin.name if orphan.origin else _("Untitled")
            text = _("Kesit was closed before “{name}” was saved. Recover the unsaved changes?").format(name=name)
            labels = {Button.Yes: _("Recover"), Button.Discard: _("Discard the changes")}
            answer = dialogs.ask(self._window, text, Button.Yes | Button.Discard | Button.Cancel, labels)
            if answer == Button.Discard:
                orphan.discard()
                continue
            if answer == Button.Yes and self._recover(orphan) and is_asked_for(orphan.origin):
                return
            break
        text = _("“{name}” is to be opened in place of the recovered project.")
        if file and self.may_discard(text.format(name=file.name) + "\n\n"):
            self._load(file)

    def _recover(self, orphan: Orphan) -> bool:
        on_disk, refused = orphan.state()
        try:
            self._document.open(load(orphan.copy), orphan.origin, on_disk=on_disk, modified=True)
        except FileError as error:
            dialogs.warn(self._window, str(error))
            return False
        self._document.refusals.replace(refused)
        self.autosave.adopt(orphan)
        return True

    def export(self, kind: FileKind) -> None:
        made = partial(make, kind, self._document.project, current_language())
        save_as(self._window, self.exporter, kind, self.suggestion(kind.suffix), made)

    def verify(self) -> None:
        from kesit.verification import report

        suggestion = self._folder() / "kesit-verification.xlsx"
        path = dialogs.file_to_write(self._window, _("Verification"), suggestion, _("Excel workbook"))
        if path is None:
            return

        def done(summary: str) -> None:
            offer_to_open(self._window, path)
            dialogs.inform(self._window, summary)

        def work(progress: Progress) -> str:
            findings = report.compare_all(progress)
            report.write_report(findings, path)
            return report.summary(findings) + "\n" + _("The workbook is at {path}").format(path=path)

        wait_for(self._window, self.exporter, _("Recomputing the published examples…"), work, done)
