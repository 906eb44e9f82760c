"""What goes into the report, and what its cover says."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from kesit.core.errors import InputError
from kesit.core.i18n import _, current_language
from kesit.project.project import Project
from kesit.project.report import has_cover
from kesit.project.report_choices import FORMS
from kesit_desktop.appearance import LANGUAGE_NAMES, tokens
from kesit_desktop.preferences import Engineer
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.styled import heading, muted

_NAME = Qt.ItemDataRole.UserRole
_MOST_ROWS = 6
_OFFER_LETTERS = 54
_NOT_FACTS = ("left_out",)


def _combo(name: str, choices: dict[str, str], current: str) -> QComboBox:
    combo = QComboBox()
    combo.setAccessibleName(name)
    combo.setToolTip(name)
    for value, label in choices.items():
        combo.addItem(label, value)
    combo.setCurrentIndex(combo.findData(current))
    return combo


def engineer_of(project: Project) -> Engineer:
    return Engineer(project.engineer, project.report.engineer_number)


def _signed(project: Project, engineer: Engineer) -> Project | None:
    """None if the project has its own engineer, or if there is no fit name to give it."""
    if any(engineer_of(project)) or not engineer.name:
        return None
    try:
        choices = project.report.replace(engineer_number=engineer.registry_number)
        return project.replace(engineer=engineer.name, report=choices)
    except InputError:  # The file of preferences was edited by hand.
        return None


class ChoicesPane(QWidget):
    """Every edit goes to `commit`. The language is not kept: the report starts in the window's.

    The `last_engineer` is offered to a project that names none.
    """

    def __init__(self, project: Project, commit: Callable[[Project], None], last_engineer: Engineer) -> None:
        super().__init__()
        self._project, self._commit, self._last_engineer = project, commit, last_engineer
        choices = project.report
        self.context = InputContext(lambda _kind: [], self)
        self.form = _combo(_("Length of the report"), {key: _(text) for key, text in FORMS.items()}, choices.form)
        self.form.activated.connect(lambda: self._choose(form=self.form.currentData()))
        self.language = _combo(_("Language of the report"), dict(LANGUAGE_NAMES), current_language())
        self.cover = self._box("cover", _("Cover and contents"), has_cover(project))
        self.model = self._box("model", _("Model: plans, sections and loads"), choices.model)
        self.drawings = self._box("drawings", _("Drawings, in the PDF"), choices.drawings)
        self.calculations = self._list_calculations()
        self.title_block = Form(self.context, self._retitle)
        self.title_block.show_value(project)
        self.facts = Form(self.context, lambda edited, _gesture: self._take_facts(edited))
        self.facts.show_value(choices, hidden=_NOT_FACTS)
        self.offer = self._offer_last_engineer()
        self._lay_out()
        self._show_offer()

    def _lay_out(self) -> None:
        layout, pair = QVBoxLayout(self), QHBoxLayout()
        layout.setSpacing(tokens.TIGHT)
        layout.addWidget(heading(_("Contents of the report")))
        pair.addWidget(self.form, 3)
        pair.addWidget(self.language, 2)
        layout.addLayout(pair)
        tip = _("The full form adds the proofs, the long listings and the working of each type's governing member.")
        layout.addWidget(muted(QLabel(tip, wordWrap=True)))
        for widget in (self.cover, self.model, self.drawings, QLabel(_("Calculations")), self.calculations):
            layout.addWidget(widget)
        self.model.setVisible(bool(self._project.frames or self._project.buildings))
        layout.addSpacing(tokens.GAP)
        layout.addWidget(heading(_("Cover page")))
        layout.addWidget(self.offer)
        layout.addWidget(self.title_block)
        layout.addWidget(self.facts)
        layout.addStretch(1)

    def _box(self, field: str, text: str, checked: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.setChecked(checked)
        box.clicked.connect(lambda: self._choose(**{field: box.isChecked()}))
        return box

    def _list_calculations(self) -> QListWidget:
        listing, row_height = QListWidget(), self.fontMetrics().height() + tokens.GAP
        listing.setAccessibleName(_("Calculations"))
        listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name, calculation in self._project.calculations.items():
            item = QListWidgetItem(f"{name} — {_(calculation.label)}", listing)
            item.setData(_NAME, name)
            left_out = name in self._project.report.left_out
            item.setCheckState(Qt.CheckState.Unchecked if left_out else Qt.CheckState.Checked)
            item.setSizeHint(QSize(0, row_height))
        listing.setFixedHeight(min(listing.count(), _MOST_ROWS) * row_height + tokens.TIGHT)
        listing.itemChanged.connect(self._take_calculations)
        return listing

    def _offer_last_engineer(self) -> QPushButton:
        text = _("Fill in the engineer: {name}").format(name=", ".join(filter(None, self._last_engineer)))
        room = _OFFER_LETTERS * self.fontMetrics().averageCharWidth()
        text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)
        button = QPushButton(text.replace("&", "&&"), autoDefault=False)
        button.setToolTip(_("The name and the registry number that were last typed here."))
        button.clicked.connect(self._take_last_engineer)
        return button

    def _show_offer(self) -> None:
        self.offer.setVisible(_signed(self._project, self._last_engineer) is not None)

    def _take_last_engineer(self) -> None:
        if signed := _signed(self._project, self._last_engineer):
            self._edit(signed)
            self.title_block.show_value(signed)
            self.facts.show_value(signed.report, hidden=_NOT_FACTS)

    def _take_calculations(self) -> None:
        items = map(self.calculations.item, range(self.calculations.count()))
        self._choose(left_out=[item.data(_NAME) for item in items if item.checkState() == Qt.CheckState.Unchecked])

    def _take_facts(self, edited: Any) -> None:
        self._choose(**{name: getattr(edited, name) for name in self.facts.fields})

    def _retitle(self, edited: Project, _gesture: object) -> None:
        self._edit(self._project.replace(**{name: getattr(edited, name) for name in self.title_block.fields}))

    def _choose(self, **changes: Any) -> None:
        self._edit(self._project.replace(report=self._project.report.replace(**changes)))

    def _edit(self, project: Project) -> None:
        self._project = project
        self.cover.setChecked(has_cover(project))
        self._show_offer()
        self._commit(project)
