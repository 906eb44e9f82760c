"""The open project and its history. An edit is a new project value, so undo is a stack of values."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from kesit.calculations.required_steel.inputs import RequiredSteel
from kesit.core.i18n import _
from kesit.core.references import Item, references
from kesit.earthquake.cases import earthquakes_of
from kesit.project.edits import items_of
from kesit.project.project import Project
from kesit_desktop.widgets.refusals import Entries, Refusals

_UNDO_STEPS = 500


class _Edit(QUndoCommand):
    """A step from one project and its refused entries to the next."""

    def __init__(self, document: "Document", after: Project, refused: tuple[Entries, Entries], gesture: object) -> None:
        super().__init__()
        self.document, self.before, self.after, self.gesture = document, document.project, after, gesture
        self.refused_before, self.refused_after = refused
        self._is_new = True

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or self.gesture is None or other.gesture is not self.gesture:
            return False
        self.after, self.refused_after = other.after, other.refused_after
        if other.after is not other.before:  # A number that is typed over begins as an empty, refused field.
            self.setText(other.text())
        self.setObsolete((self.after, self.refused_after) == (self.before, self.refused_before))
        return True

    def redo(self) -> None:
        self.document.refusals.replace(self.refused_after)
        if not (self._is_new and self.after is self.before):
            self.document.show(self.after)
        if not self._is_new:
            self.document.stepped.emit(_("Redone: {edit}").format(edit=self.text()), self.before)
        self._is_new = False

    def undo(self) -> None:
        self.document.refusals.replace(self.refused_before)
        self.document.show(self.before)
        self.document.stepped.emit(_("Undone: {edit}").format(edit=self.text()), self.after)


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another project was opened; `changed` follows."""
    stepped = Signal(str, object)
    """After Undo or Redo: what to tell the user, and the project as it was just before."""

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        self.on_disk = ""
        """The fingerprint of the file at `path`, as Kesit last read or wrote it."""
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)
        self.refusals = Refusals(self)
        self.refusals.edited.connect(self._refusals_edited)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def edit(
        self, project: Project, text: str, gesture: object = None, *, renamed: Mapping[Item, Item] | None = None
    ) -> None:
        """Successive edits with the same `gesture`, such as the keystrokes of one number, undo as one.

        Refused entries follow a `renamed` item, and go with a deleted one.
        """
        if project == self.project:
            return
        refused = {}
        for spot, refusal in self.refusals.entries.items():
            item = spot.item and (renamed or {}).get(spot.item, spot.item)
            if item and item.name in items_of(project, item.collection):
                refused[spot._replace(item=item)] = refusal
        self._push(_Edit(self, project, (self.refusals.entries, refused), gesture), text)

    def _refusals_edited(self, before: Entries, gesture: object) -> None:
        self._push(_Edit(self, self.project, (before, self.refusals.entries), gesture), _("Invalid entry"))

    def _push(self, step: _Edit, text: str) -> None:
        step.setText(text)
        self.history.push(step)

    def blockers(self, item: Item) -> list[Item]:
        """The items with a refused entry on which this one depends, starting with itself."""
        marked = self.refusals.items()
        needed = [item] if marked else []
        buildings = {Item("buildings", name) for name in self.project.buildings}
        for each in needed:
            more = references(items_of(self.project, each.collection).get(each.name))
            more |= {building for building in buildings if Item("frames", building.name) in more}
            more |= {Item("calculations", name) for name in self._unnamed_sources(each)}
            needed += sorted(more.difference(needed))
        return [each for each in needed if each in marked]

    def _unnamed_sources(self, item: Item) -> list[str]:
        """Calculations that feed an item though it does not name them, as its earthquake gives a frame load cases."""
        if isinstance(value := items_of(self.project, item.collection).get(item.name), RequiredSteel):
            return list(value.sources(self.project))
        return list(earthquakes_of(self.project, item.name)) if item.collection in ("frames", "buildings") else []

    def show(self, project: Project) -> None:
        self.project = project
        self.changed.emit()

    def open(self, project: Project, path: Path | None, *, on_disk: str = "", modified: bool = False) -> None:
        self.project, self.path, self.on_disk = project, path, on_disk
        self.refusals.replace({})
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, path: Path, on_disk: str) -> None:
        self.path, self.on_disk = path, on_disk
        self.history.setClean()
        self.changed.emit()
