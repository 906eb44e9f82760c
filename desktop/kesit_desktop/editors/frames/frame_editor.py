"""All the inputs of one frame, a page at a time."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QTabWidget, QVBoxLayout, QWidget

from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.frames.model import Frame
from kesit_desktop.editors.factor_table import FactorTable
from kesit_desktop.editors.frames.frame_tables import CombinationTable, MemberTable, NodeTable
from kesit_desktop.editors.frames.loads_page import LOAD_KINDS, LoadsPage
from kesit_desktop.editors.frames.picked_page import PickedPage
from kesit_desktop.plots.frame_view import Picked
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import ChoiceField, tipped
from kesit_desktop.widgets.form import Form, titled
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.refusals import Place, Spot
from kesit_desktop.widgets.styled import as_segments, scrolling


class FrameEditor(QTabWidget):
    """Only the page on top follows the frame, so that a large frame's other tables cost nothing."""

    shown_changed = Signal()
    """Another page or load case is in hand."""

    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self.frame, self._picked = Frame(), Picked()
        self.settings = Form(context, commit)
        self.mass = FactorTable(
            lambda factors, gesture: commit(self.frame.replace(mass_source=factors), gesture),
            lambda: list(self.frame.load_cases),
        )
        self.combinations = CombinationTable(context, commit)
        self.nodes, self.members = NodeTable(commit), MemberTable(context, commit)
        self.loads, self.picked = LoadsPage(context, commit), PickedPage(context, commit)
        self.picked_case = ChoiceField(lambda: {name: name for name in self.frame.load_cases})
        hint = QLabel(_("If empty: all dead loads and 0.3 of the live loads."), wordWrap=True)
        self._general = scrolling(
            self.settings, titled(_("Combinations"), self.combinations), titled(_("Mass source"), hint, self.mass)
        )
        self._picked_page = scrolling(self.picked, tipped(self.picked_case, _("The case to edit")))
        self.addTab(self._general, _("General"))
        for page, title in ((self.nodes, _("Nodes")), (self.members, _("Members")), (self.loads, _("Loads"))):
            holder = QWidget()
            QVBoxLayout(holder).addWidget(page)
            self.addTab(holder, title)
        self.addTab(self._picked_page, _("Selection"))
        as_segments(self)
        self.currentChanged.connect(self._turned)
        self.loads.case_chosen.connect(self._turned)
        self.picked_case.edited.connect(self._case_picked)

    @property
    def case_name(self) -> str:
        cases = self.frame.load_cases
        return self.loads.case_name if self.loads.case_name in cases else next(iter(cases), "")

    @property
    def shows_loads(self) -> bool:
        return self._on_top(self.loads)

    def _on_top(self, page: QWidget) -> bool:
        return self.currentWidget().isAncestorOf(page)

    def _case_picked(self) -> None:
        self.loads.case_name = self.picked_case.value()
        self._turned()

    def _turned(self) -> None:
        self.show_value(self.frame, self._picked)
        self.shown_changed.emit()

    def show_value(self, frame: Frame, picked: Picked) -> None:
        self.frame, self._picked = frame, picked
        for table in (self.nodes, self.members, self.loads, self.combinations):
            if self._on_top(table):
                table.show_frame(frame)
        if self._on_top(self.settings):
            self.settings.show_value(frame)
            self.mass.show_factors(frame.mass_source)
        if self._on_top(self.picked):
            self.picked.show_picked(frame, picked, self.case_name)
            self.picked_case.setVisible(bool(self.case_name and picked))
            self.picked_case.show_value(self.case_name)

    def show_picked(self, picked: Picked) -> None:
        """A table on top goes to the picked row; any other page gives way to the picked things' own."""
        self.show_value(self.frame, picked)
        for table, names in ((self.nodes, picked.nodes), (self.members, picked.members)):
            if self._on_top(table) and len(names) == 1 == len(picked.nodes) + len(picked.members):
                table.go_to(names[0])
                return
        if picked:
            self.setCurrentWidget(self._picked_page)

    def attach(self, place: Place) -> None:
        for name in ("settings", "mass", "combinations", "nodes", "members", "picked"):
            getattr(self, name).attach(place / name)
        self.loads.attach(place)

    def _turn_to_page(self, part: QWidget) -> None:
        self.setCurrentIndex(
            next(n for n in range(self.count()) if (page := self.widget(n)) and page.isAncestorOf(part))
        )

    def turn_to_field(self, field: FieldPath) -> tuple[InputTable, FieldPath] | None:
        """Go to the page of a frame's field. If a table holds it, return that and the rest of the path."""
        tables: dict[str | int, InputTable] = {
            **dict.fromkeys(("nodes", "supports", "masses"), self.nodes),
            "members": self.members,
            "load_cases": self.loads.cases,
            "combinations": self.combinations,
            "mass_source": self.mass,
        }
        table = tables.get(field[0])
        self._turn_to_page(table or self.settings)
        if table is self.loads.cases and len(field) > 2 and field[2] in LOAD_KINDS:
            self.loads.choose(str(field[1]))
            self.loads.show_kind(str(field[2]))
            return self.loads.kind.value(), field[3:]
        return (table, field[1:]) if table else None

    def turn_to(self, spot: Spot) -> Picked | None:
        """Go to a refused entry's load case, and return what was picked when it was typed."""
        match spot.path:
            case ("loads", str(case), *_rest):
                self._turn_to_page(self.loads)
                self.loads.choose(case)
                self.loads.show_kind(str(spot.path[2]))
            case ("picked", (tuple(nodes), tuple(members)), str(case), *_rest):
                self.loads.case_name = case or self.case_name
                if self.frame.nodes.keys() >= set(nodes) and self.frame.members.keys() >= set(members):
                    self.setCurrentWidget(self._picked_page)
                    return Picked(nodes, members)
        return None

    def show_problem(self, field: FieldPath, reason: str) -> None:
        self.settings.show_problem(field, reason)
