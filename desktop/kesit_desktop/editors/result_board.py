"""The drawing, the plots and the tables of one result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSlider,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import editable
from kesit.sheets.chart import Chart
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import GAP, TIGHT
from kesit_desktop.editors.presenter import Choice, Command, Control, Presenter
from kesit_desktop.plots.chart_view import ChartView
from kesit_desktop.plots.surface_view import Surface, SurfaceView
from kesit_desktop.widgets.command_button import CommandButton
from kesit_desktop.widgets.fields import TextField, plain_tip, read_number, shortened
from kesit_desktop.widgets.folding import Pane
from kesit_desktop.widgets.result_table import ResultRows, ResultTable
from kesit_desktop.widgets.styled import muted, with_role

_SLIDER_STEPS = 360
_ROWS_WORTH_FILTERING = 12
_WIDEST_BUTTON = 180  # Pixels


@dataclass(frozen=True)
class Exhibit:
    """What a presenter made of a result for one choice."""

    choice: Choice
    rows: ResultRows
    plot: Chart | Surface | None = None
    control: Control | None = None
    overlay: Any = None
    commands: Sequence[Command] = ()


class ControlBar(QWidget):
    moved = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self._control = Control("", 0, 1, 0)
        self._label, self.slider = QLabel(textFormat=Qt.TextFormat.PlainText), QSlider(Qt.Orientation.Horizontal)
        self.field = TextField(read_number, editable)
        self.field.setMaximumWidth(80)
        self.hide()
        self.slider.valueChanged.connect(self._slid)
        self.field.edited.connect(self._typed)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(GAP, 2, GAP, TIGHT)
        for widget in (self._label, self.slider, self.field):
            layout.addWidget(widget)

    def show_control(self, control: Control | None) -> None:
        self.setVisible(control is not None)
        if control is None:
            return
        self._control, span = control, control.high - control.low
        self._label.setText(shortened(control.label))
        for widget in (self.slider, self.field):
            widget.setToolTip(control.label)
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(round(span) if control.whole else _SLIDER_STEPS)
            if not self.slider.isSliderDown():
                share = min(max((control.value - control.low) / span, 0), 1) if span else 0
                self.slider.setValue(round(share * self.slider.maximum()))
        if not self.field.hasFocus():
            self.field.show_value(round(control.value, 1))
            self.field.mark(False)

    def _slid(self, step: int) -> None:
        control = self._control
        self.moved.emit(round(control.low + (control.high - control.low) * step / max(self.slider.maximum(), 1), 1))

    def _typed(self) -> None:
        try:
            self.moved.emit(min(max(self.field.value(), -1e9), 1e9))
            self.field.mark(False)
        except InputError:
            self.field.mark(True)


def _stacked(*widgets: QWidget | QHBoxLayout) -> QWidget:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        if isinstance(widget, QHBoxLayout):
            layout.addLayout(widget)
        else:
            layout.addWidget(widget, int(isinstance(widget, QStackedWidget | ResultTable)))
    return holder


def _inset_row(tabs: QTabBar) -> QHBoxLayout:
    row = QHBoxLayout()
    row.setContentsMargins(TIGHT, 0, TIGHT, 0)
    row.addWidget(tabs, 100)
    row.addStretch(1)
    return row


class ResultBoard(QSplitter):
    choice_changed = Signal()
    commanded = Signal(int)

    def __init__(self, drawing: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.choice = Choice()
        self.worded: Callable[[ResultRows], ResultRows] = lambda rows: rows
        """A tab may print the names in the rows in its own way."""
        self._presenter: Presenter | None = None
        self._listed: object = None
        """What the table is about. Another subject is read from its first row."""
        self.plot_tabs, self.table_tabs = (with_role(QTabBar(expanding=False), "segments") for _bar in range(2))
        self.plot_tabs.setUsesScrollButtons(False)  # The plots then take the width that their names need.
        self.chart, self.surface, self._nothing = (
            ChartView(),
            SurfaceView(),
            muted(QLabel(alignment=Qt.AlignmentFlag.AlignCenter)),
        )
        self.control, self.table = ControlBar(), ResultTable()
        self.filter = QLineEdit(placeholderText=_("Filter"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(150)
        self.filter.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.setToolTip(_("Show only the rows that contain this text."))
        self._plots = QStackedWidget()
        for widget in (self.chart, self.surface, self._nothing):
            self._plots.addWidget(widget)
        self.plot_side = Pane(_stacked(_inset_row(self.plot_tabs), self._plots, self.control))
        self.upper = QSplitter(childrenCollapsible=False)
        self.upper.addWidget(drawing)
        self.upper.addWidget(self.plot_side)
        self.upper.setSizes([4200, 5800])
        above_table = _inset_row(self.table_tabs)
        above_table.addWidget(self.filter)
        self.buttons: list[CommandButton] = []
        self._button_row = QHBoxLayout()
        self._button_row.setSpacing(TIGHT)
        self._button_row.addStretch(0)
        self.table_side = Pane(_stacked(above_table, self.table, self._button_row))
        self.addWidget(self.upper)
        self.addWidget(self.table_side)
        self.setSizes([6700, 3300])
        self.setChildrenCollapsible(False)
        self.plot_tabs.currentChanged.connect(lambda plot: self._choose(plot=plot, number=self._kept_number()))
        self.table_tabs.currentChanged.connect(lambda table: self._choose(table=table, detail=None))
        self.table.chosen.connect(self._row_chosen)
        self.control.moved.connect(lambda number: self._choose(number=number))
        self.table_tabs.currentChanged.connect(self.filter.clear)
        self.table_tabs.currentChanged.connect(
            lambda: self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        )
        self.filter.textChanged.connect(self.table.set_filter)

    def _choose(self, **changes: Any) -> None:
        self.choice = replace(self.choice, **changes)
        self.choice_changed.emit()

    def _row_chosen(self, row: int) -> None:
        if self.choice.table:
            self._choose(detail=row)
        else:
            self.choose_row(row)

    def _kept_number(self) -> float | None:
        return self.choice.number if self._presenter and self._presenter.keeps_number else None

    def choose_row(self, row: int) -> None:
        """Of the first table."""
        plot = self._presenter.row_plot if self._presenter else None
        with QSignalBlocker(self.plot_tabs):
            self.plot_tabs.setCurrentIndex(self.choice.plot if plot is None else plot)
        self._choose(row=row, plot=max(self.plot_tabs.currentIndex(), 0), number=self._kept_number())

    def _show_commands(self, commands: Sequence[Command]) -> None:
        while len(self.buttons) < len(commands):
            button = CommandButton(widest=_WIDEST_BUTTON if self.buttons else 2 * _WIDEST_BUTTON)
            button.clicked.connect(partial(self._clicked, len(self.buttons)))
            self._button_row.insertWidget(
                len(self.buttons), button, 5 if self.buttons else 7
            )  # The first names bars and ties.
            self.buttons.append(button)
        margin = TIGHT if commands else 0
        self._button_row.setContentsMargins(margin, margin, margin, margin)
        for index, button in enumerate(self.buttons):
            button.setVisible(index < len(commands))
        for button, command in zip(self.buttons, commands, strict=False):
            button.setText(shortened(command.label, 48).replace("&", "&&"))
            button.setToolTip(plain_tip("\n".join(filter(None, (command.label, command.tip)))))
            applies = bool(command.edited or command.job)
            if button.hasFocus() and not applies:
                self.table.setFocus()  # Qt would pass it on to some input, with its text selected.
            button.setEnabled(applies)

    def _clicked(self, index: int, _checked: bool = False) -> None:
        self.commanded.emit(index)

    def show_sketch(self, chart: Chart) -> None:
        """A result that is still growing."""
        self.chart.show_chart(chart)
        self._plots.setCurrentWidget(self.chart)

    def start(self, presenter: Presenter) -> None:
        """Begin on another calculation; one of the same kind keeps the chosen plot."""
        self.filter.clear()
        if presenter is self._presenter:
            self.choice = Choice(self.choice.plot, self.choice.table)
            return
        self._presenter, self.choice = presenter, Choice()
        for tabs, titles in ((self.plot_tabs, presenter.plots), (self.table_tabs, presenter.tables)):
            with QSignalBlocker(tabs):
                while tabs.count():
                    tabs.removeTab(0)
                for title in titles:
                    tabs.addTab(_(title))
            tabs.setVisible(len(titles) > 1)
            tabs.updateGeometry()  # Tabs that were added while their bar was hidden have no room yet.
        self.plot_side.setVisible(bool(presenter.plots))
        self.table_side.setVisible(bool(presenter.tables))

    def show_exhibit(self, exhibit: Exhibit | None) -> None:
        exhibit = exhibit or Exhibit(self.choice, ResultRows())
        choice = exhibit.choice
        if self.choice.row is not None:
            self.choice = replace(self.choice, row=choice.row)  # Its member may have moved.
        is_of_member = self._presenter and choice.table and choice.table == self._presenter.member_table
        listed = self._presenter, choice.table, choice.row if is_of_member else None
        if listed != self._listed:
            self._listed = listed
            self.table.scrollToTop()
            self.table.horizontalScrollBar().setValue(0)
        self.table.show_rows(
            self.worded(exhibit.rows), exhibit.choice.detail if exhibit.choice.table else exhibit.choice.row
        )
        self._show_commands(exhibit.commands)
        self.filter.setVisible(len(exhibit.rows.rows) > _ROWS_WORTH_FILTERING or bool(self.filter.text()))
        self.control.show_control(exhibit.control)
        if isinstance(exhibit.plot, Chart):
            self.chart.show_chart(exhibit.plot)
            self._plots.setCurrentWidget(self.chart)
        elif isinstance(exhibit.plot, Surface):
            self.surface.show_surface(exhibit.plot)
            self._plots.setCurrentWidget(self.surface)
        else:
            self._nothing.setText(_("Nothing to plot."))
            self._plots.setCurrentWidget(self._nothing)

    @property
    def plot(self) -> Chart | Surface | None:
        """What is on screen."""
        shown = self._plots.currentWidget()
        return self.chart.chart if shown is self.chart else self.surface.surface if shown is self.surface else None
