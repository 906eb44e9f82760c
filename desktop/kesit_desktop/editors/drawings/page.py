"""What the previews of a plan and of a section share: the units, the layers, the account, and the work behind them."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QSplitter,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from kesit.core.errors import InputError, KesitError
from kesit.core.i18n import _
from kesit.core.references import Item
from kesit.exchange.dxf.drawing import Drawing, Note
from kesit.exchange.dxf.files import METRES
from kesit.exchange.dxf.units import Units
from kesit.frames.origin import TREATMENTS
from kesit.project.project import Project
from kesit.sheets import styles
from kesit_desktop.widgets.banner import Banner
from kesit_desktop.widgets.fields import ChoiceField, plain_tip
from kesit_desktop.workers import Worker

_LISTED_LAYERS = 500
_LISTED_PROBLEMS = 50


def _row(label: str, text: str, amount: object, *, marked: bool) -> str:
    colours = f' bgcolor="{styles.WARNING}" style="color: #1A1A1A"' if marked else ""
    return f'<tr><td{colours}><nobr>{label}</nobr></td><td>{text}</td><td align="right">{amount}</td></tr>'


class LayerTable(QTableWidget):
    """The layers that give members come first."""

    edited = Signal()

    def __init__(self, drawing: Drawing, labels: Mapping[Any, str], roles: Mapping[str, Any]) -> None:
        order = sorted(roles, key=lambda layer: list(labels).index(roles[layer]))[:_LISTED_LAYERS]
        super().__init__(len(order), 3)
        self._guessed, self._chosen = dict(roles), dict[str, Any]()
        self.fields = {layer: ChoiceField(lambda: {key: _(text) for key, text in labels.items()}) for layer in order}
        self.setHorizontalHeaderLabels([_("Layer"), _("Objects"), _("Import as")])
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        for row, (layer, field) in enumerate(self.fields.items()):
            name = QTableWidgetItem(layer)
            name.setToolTip(plain_tip(layer))
            self.setItem(row, 0, name)
            self.setItem(row, 1, QTableWidgetItem(str(len(drawing.layers[layer]))))
            self.setCellWidget(row, 2, field)
            field.edited.connect(lambda layer=layer: self._choose(layer))
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.resizeColumnToContents(1)
        self.setColumnWidth(2, max(self.fontMetrics().horizontalAdvance(_(text)) for text in labels.values()) + 36)
        self.guess(roles)

    @property
    def roles(self) -> dict[str, Any]:
        return self._guessed | self._chosen

    def guess(self, roles: Mapping[str, Any]) -> None:
        """What the engineer has chosen stays."""
        self._guessed = dict(roles)
        shown = self.roles
        for layer, field in self.fields.items():
            field.show_value(shown[layer])

    def _choose(self, layer: str) -> None:
        self._chosen[layer] = self.fields[layer].value()
        self.edited.emit()


class PreviewPage(QWidget):
    """`found` is the project with the new item, once there is one and the units are beyond doubt."""

    changed = Signal()

    def __init__(self, units: Units, layers: LayerTable, view: QWidget) -> None:
        super().__init__()
        self.found: tuple[Project, Item] | None = None
        self._units, self.layers, self.worker = units, layers, Worker(self)
        self.unit, self.banner, self.account = ChoiceField(self._unit_choices), Banner(), QTextBrowser()
        self.unit.show_value("" if units.doubt else units.likely)
        self.choosers, self.side, self.sides = QFormLayout(), QVBoxLayout(), QHBoxLayout()
        self.choosers.addRow(_("Units"), self.unit)
        self.side.addLayout(self.choosers)
        self.side.addWidget(layers, 1)
        holder, shown = QWidget(), QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        holder.setLayout(self.side)
        holder.setFixedWidth(375)
        self.side.setContentsMargins(0, 0, 0, 0)
        shown.addWidget(view)
        shown.addWidget(self.account)
        shown.setSizes([7000, 3000])
        self.sides.addWidget(holder)
        self.sides.addWidget(shown, 1)
        column = QVBoxLayout(self)
        column.addWidget(self.banner)
        column.addLayout(self.sides, 1)
        self.unit.edited.connect(self.start_again)
        layers.edited.connect(self.refresh)

    def _unit_choices(self) -> dict[str, str]:
        sized = {unit: f"{unit}:  {self._units.size_in(unit)}" for unit in METRES}
        return {"": _("Choose the units…"), **sized} if self._units.doubt else sized

    @property
    def is_ready(self) -> bool:
        return self.found is not None

    @property
    def shown_unit(self) -> str:
        return self.unit.value() or self._units.likely

    def start_again(self) -> None:
        """When the page is first shown, and after another unit is chosen."""
        self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError

    def run(self, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        self._offer(None)
        self.banner.say("stale", _("Reading…"))
        self.worker.run(lambda _progress: work(), done, self.failed)

    def _offer(self, found: tuple[Project, Item] | None) -> None:
        self.found = found
        self.changed.emit()

    def failed(self, error: Exception) -> None:
        cause = (
            error.reason if isinstance(error, InputError) else error if isinstance(error, KesitError) else repr(error)
        )
        doubt = "" if self.unit.value() else f" {self._units.doubt}"
        self.banner.say("fails", _("Not done: {cause}").format(cause=cause) + "." + doubt)
        self.account.clear()

    def report(self, found: tuple[Project, Item], summary: str, notes: Sequence[Note], problems: Sequence[str]) -> None:
        rows = [_row(_("Problem"), escape(text), "", marked=True) for text in problems[:_LISTED_PROBLEMS]]
        for treatment, text, number, names in notes:
            label = _("Note") if treatment == "remark" else _(TREATMENTS[treatment])
            told = escape(_(text)) + (f" <small>({escape(names)})</small>" if names else "")
            rows.append(_row(label, told, number, marked=treatment not in ("read", "not_needed")))
        self.account.setHtml(f'<table width="100%" cellspacing="2" cellpadding="1">{"".join(rows)}</table>')
        left_out = sum(note.number for note in notes if note.treatment == "left_out")
        if not self.unit.value():
            advice = _("Choose the units to go on. Until then it is shown in {unit}.").format(unit=self.shown_unit)
            self.banner.say("incomplete", f"{self._units.doubt} {advice}")
            return
        if left_out or problems:
            summary += " " + _("Left out: {count}. Problems: {problems}.").format(
                count=left_out, problems=len(problems)
            )
        self.banner.say("incomplete" if left_out or problems else "neutral", summary)
        self._offer(found)
