"""The vertices of several loops, one loop at a time: an outline with its holes, or the outlines of cores."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import shapely
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.sections.shapes import Vertices, box_vertices
from kesit_desktop.widgets.context import Commit
from kesit_desktop.widgets.fields import ChoiceField
from kesit_desktop.widgets.model_table import point_table
from kesit_desktop.widgets.refusals import Place, Refusals


def square_inside(loops: Sequence[Vertices]) -> Vertices:
    """A square inside the first loop and clear of the others: of 100 mm, or smaller where there is no room for that."""
    outline, *others = (shapely.make_valid(shapely.Polygon(loop)) for loop in loops)
    free = outline.difference(shapely.union_all(others))
    for half in (50, 25, 10, 5):
        if not (room := free.buffer(-1.5 * half - 1)).is_empty:  # The corners reach √2 times half the side.
            x, y = map(round, room.representative_point().coords[0])
            return box_vertices(x - half, y - half, x + half, y + half)
    x, y = loops[0][0]
    return box_vertices(x, y, x + 10, y + 10)


class LoopsEditor(QWidget):
    def __init__(self, commit: Commit, label_of: Callable[[int], str], add_text: str) -> None:
        super().__init__()
        self._commit, self._index = commit, 0
        self._loops: Sequence[Vertices] = ()
        self._place = Refusals(self).place(None)
        self.chooser = ChoiceField(lambda: {index: label_of(index) for index in range(len(self._loops))})
        self.chooser.setToolTip(_("The outline whose vertices the table shows."))
        self.table = point_table(self._edited)
        self.add, self._remove = QPushButton(add_text), QPushButton(_("Remove"))
        self.chooser.edited.connect(self._chosen)
        self.add.clicked.connect(self._added)
        self._remove.clicked.connect(self._removed)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for column, widget in enumerate((self.chooser, self.add, self._remove)):
            grid.addWidget(widget, 0, column)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.table, 1, 0, 1, 3)

    def attach(self, place: Place) -> None:
        self._place = place

    def show_loops(self, loops: Sequence[Vertices]) -> None:
        self._loops, self._index = loops, max(min(self._index, len(loops) - 1), 0)
        self.setVisible(bool(loops))
        if loops:
            self.chooser.show_value(self._index)
            self.table.attach(self._place / self._index)
            self.table.show_value(tuple(loops[self._index]))
            self._remove.setEnabled(self._index > 0)
        else:
            self._place.drop_parts()

    def _others(self, replacement: Sequence[Vertices]) -> tuple[Vertices, ...]:
        return (*self._loops[: self._index], *replacement, *self._loops[self._index + 1 :])

    def _edited(self, vertices: Vertices, gesture: object) -> None:
        self._commit(self._others([vertices]), gesture)

    def _chosen(self) -> None:
        self._index = self.chooser.value()
        self.show_loops(self._loops)

    def _removed(self) -> None:
        gesture, gone = object(), self._index
        self._place.move_parts(lambda index: None if index == gone else index - (index > gone), gesture)
        self._commit(self._others(()), gesture)

    def _added(self) -> None:
        self._index = len(self._loops)
        with suppress(InputError):
            self._commit((*self._loops, square_inside(self._loops)), None)
