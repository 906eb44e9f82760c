"""A form for any input model, made from its fields' types and labels."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, get_origin

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QGroupBox, QLabel, QSizePolicy, QVBoxLayout, QWidget

from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.core.numbers import editable
from kesit.core.schema import Input
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import (
    ChoiceField,
    ErrorLabel,
    Field,
    FlagField,
    FlagsField,
    TextField,
    read_number,
    read_numbers,
    read_whole,
    tipped,
    write_numbers,
)
from kesit_desktop.widgets.input_table import InputTable
from kesit_desktop.widgets.introspection import FieldInfo, labelled_fields
from kesit_desktop.widgets.model_table import ModelTable, point_table
from kesit_desktop.widgets.placeholders import PlaceholderNotice
from kesit_desktop.widgets.refusals import Place, Refusal, Spot
from kesit_desktop.widgets.row_dialog import RowButtons

_LETTERS_BESIDE_LABEL = 22  # A list with a longer choice gets a line of its own.
_COLUMNS_WORTH_A_FORM = 10


def _field_for(info: FieldInfo, context: InputContext) -> Field:
    choices = {value: _(label) for value, label in info.about.choices.items()}
    none = {None: "–"} if info.optional else {}
    if choices:
        return FlagsField(choices) if info.repeated else ChoiceField(lambda: {**none, **choices})
    if info.about.refers and not info.repeated:
        return ChoiceField(lambda: {**none, **{name: name for name in context.names(info.about.refers)}})
    if info.kind is bool:
        return FlagField(info.label)
    if info.kind is str and info.repeated:
        return TextField(lambda text: tuple(filter(None, map(str.strip, text.split(";")))), "; ".join)
    if info.kind is str:
        return TextField(str, str, info.optional)
    if info.repeated:
        return TextField(read_numbers, write_numbers)
    return TextField(read_whole if info.kind is int else read_number, editable, info.optional)


def stretch_of(widget: QWidget) -> int:
    """In a column that ends with a stretch of 1: all the spare height for a widget that asks for it."""
    return 1000 * (widget.sizePolicy().verticalPolicy() == QSizePolicy.Policy.Expanding)


def titled(title: str, *widgets: QWidget) -> QGroupBox:
    box = QGroupBox(title.replace("&", "&&"))
    layout = QVBoxLayout(box)
    layout.setContentsMargins(6, 6, 6, 6)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)
    return box


class Form(QWidget):
    """Shows a value of any model. Every accepted edit goes to `commit`; a refused one stays in its field, marked."""

    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._context, self._commit = context, commit
        self.place = context.refusals.place(None) / id(self)
        self._value: Any = None
        self._layout_key: object = None
        self._body = QWidget()
        self.fields: dict[str, Field] = {}
        self.parts: dict[str, OptionalForm | InputTable] = {}
        self._reasons: dict[str, ErrorLabel] = {}
        self._shown: dict[str, Any] = {}
        """The value that each field stands for."""
        self._refused: dict[str, Refusal] = {}
        self._editing = ""
        self.notice = PlaceholderNotice(lambda: self._commit(self._value.replace(provisional=False), None))
        self._outer = QVBoxLayout(self)
        self._outer.setContentsMargins(0, 0, 0, 0)
        self._outer.addWidget(self.notice)

    def attach(self, place: Place) -> None:
        """Say whose inputs the next `show_value` brings."""
        if place != self.place:
            self.place, self._value, self._shown = place, None, {}

    def show_value(self, value: Input | None, hidden: Collection[str] = ()) -> None:
        if value != self._value and not self._editing:
            self.notice.start(value)
        self._value = value
        self.notice.show_value(None if "provisional" in hidden else value)
        if (key := (type(value), tuple(hidden))) != self._layout_key:
            self._layout_key = key
            self._build([info for info in labelled_fields(type(value)) if info.name not in hidden] if value else [])
        if not self._editing:
            names = type(value).model_fields if value else ()
            self.place.amend({name: refusal for name, refusal in self.place.read().items() if name in names})
        self._show_fields()
        for name, part in self.parts.items():
            part.attach(self.place / name)
            part.show_value(getattr(value, name))

    def point_at(self, spot: Spot) -> QWidget:
        return self.fields.get(str(spot.path[-1]), self)

    def input_for(self, value: object, name: str) -> QWidget | None:
        if value is None or value != self._value:
            return None
        if name == "provisional" and not self.notice.isHidden():
            return next((field for key, field in self.fields.items() if self.notice.awaits(key)), self.notice.button)
        return (self.fields | self.parts).get(name)

    def _held(self, name: str) -> Any:
        return getattr(self._value, name)

    def _send(self, changes: Mapping[str, Any], gesture: object) -> None:
        before, self._value = self._value, self._value.replace(**changes)
        try:
            self._commit(self._value, gesture)
        except InputError:
            self._value = before
            raise

    def _show_fields(self) -> None:
        marked, self._refused = self._refused, self.place.read()
        for name, field in self.fields.items():
            held, refusal = self._held(name), self._refused.get(name)
            outdated = name not in self._shown or self._shown[name] != held or marked.get(name) != refusal
            self._shown[name] = held
            if not isinstance(field, TextField):
                field.show_value(refusal.value if refusal else held)
            elif name == self._editing:
                field.accept(held)
            elif outdated:
                field.show_value(held)
                if refusal:
                    field.show_refused(refusal.text or "")
        self._show_reasons()

    def show_problem(self, field: FieldPath, reason: str) -> bool:
        """Mark the field that a calculation objects to, until the next `show_value`. False if it is not here."""
        name = str(field[0]) if field else ""
        if isinstance(part := self.parts.get(name), OptionalForm):
            return part.form.show_problem(field[1:], reason)
        if name in self.fields:
            self._show_reasons({name: reason})
        return name in self.fields

    def _build(self, infos: list[FieldInfo]) -> None:
        self._body.hide()
        self._body.deleteLater()
        self._body, self.fields, self.parts, self._reasons, self._shown = QWidget(), {}, {}, {}, {}
        grid = QGridLayout(self._body)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(2, 4)
        grid.setColumnMinimumWidth(3, 28)
        for info in infos:
            if info.is_model or get_origin(info.kind) is tuple:
                self._add_part(grid, info)
            else:
                self._add_field(grid, info)
        self._outer.addWidget(self._body)

    def _add_part(self, grid: QGridLayout, info: FieldInfo) -> None:
        def commit(value: Any, gesture: object) -> None:
            self._commit(self._value.replace(**{info.name: value}), gesture)

        part: OptionalForm | InputTable
        if not info.repeated:
            box: QWidget
            box = part = OptionalForm(self._context, commit, info)
        else:
            part = ModelTable(self._context, commit, info.kind) if info.is_model else point_table(commit)
            buttons = []
            if isinstance(part, ModelTable) and len(part.columns) >= _COLUMNS_WORTH_A_FORM:
                buttons.append(RowButtons(part, self._context, commit, Form, info.label))
            box = titled(info.label, part, *buttons)
        self.parts[info.name] = part
        grid.addWidget(box, grid.rowCount(), 0, 1, 4)

    def _add_field(self, grid: QGridLayout, info: FieldInfo) -> None:
        field = self.fields[info.name] = _field_for(info, self._context)
        field.setToolTip(info.tooltip)
        field.setAccessibleName(info.label)
        field.edited.connect(partial(self._edited, info.name))
        row = grid.rowCount()
        if isinstance(field, FlagField):
            grid.addWidget(field, row, 0, 1, 4)
        else:
            label = tipped(QLabel(info.label, wordWrap=True), info.tooltip)
            label.setBuddy(field)
            is_wide = any(len(_(text)) > _LETTERS_BESIDE_LABEL for text in info.about.choices.values())
            grid.addWidget(label, row, 0, 1, 4 if is_wide else 1)
            if is_wide or isinstance(field, FlagsField):
                grid.addWidget(field, row + 1, 0, 1, 4)
            elif info.repeated and info.about.unit:  # A list of numbers needs the symbol's room too.
                grid.addWidget(field, row, 1, 1, 2)
                grid.addWidget(QLabel(info.about.unit), row, 3)
            elif isinstance(field, ChoiceField) or info.kind is str:
                grid.addWidget(field, row, 1, 1, 3)
            else:
                grid.addWidget(QLabel(info.about.symbol), row, 1, Qt.AlignmentFlag.AlignRight)
                grid.addWidget(field, row, 2)
                grid.addWidget(QLabel(info.about.unit), row, 3)
        self._reasons[info.name] = ErrorLabel()
        grid.addWidget(self._reasons[info.name], grid.rowCount(), 0, 1, 4)

    def _edited(self, name: str) -> None:
        field = self.fields[name]
        gesture = field.gesture if isinstance(field, TextField) else object()
        self._editing = name
        try:
            self.place.write(self._refusals_after(name, gesture), gesture)
            self._show_fields()
        finally:
            self._editing = ""

    def _refusals_after(self, name: str, gesture: object) -> dict[str, Refusal]:
        """Enter what the field holds, and return what is refused then."""
        field, others = self.fields[name], {key: each for key, each in self.place.read().items() if key != name}
        text = field.text() if isinstance(field, TextField) else None
        escaped = isinstance(field, TextField) and field.escaping
        # A value that was refused because of another field may be right now.
        waiting = {key: each.value for key, each in others.items() if each.readable and key in self.fields}
        value, readable = None, False
        try:
            value, readable = field.value(), True
            if waiting:
                with suppress(InputError):
                    self._try({**waiting, name: value}, gesture, taken_back=escaped)
                    return {key: each for key, each in others.items() if key not in waiting}
            self._try({name: value}, gesture, taken_back=escaped)
        except InputError as error:
            if isinstance(field, TextField):
                # On the way to "1.250" the project took "1.25". It must not keep what nobody meant.
                with suppress(InputError):
                    self._try({name: field.before_gesture}, gesture, taken_back=True)
            label = field.accessibleName()
            others[name] = Refusal(text=text, label=label, reason=error.reason, readable=readable, value=value)
        return others

    def _try(self, changes: Mapping[str, Any], gesture: object, *, taken_back: bool) -> None:
        self._send({**changes, **self.notice.flag_after(changes, gesture, taken_back=taken_back)}, gesture)

    def _show_reasons(self, problems: dict[str, str] | None = None) -> None:
        reasons = (problems or {}) | {name: refusal.explanation() for name, refusal in self._refused.items()}
        for name, field in self.fields.items():
            self._reasons[name].say(reasons.get(name, ""))
            if isinstance(field, TextField):
                field.mark(name in reasons)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape withdraws a refused choice or tick, as a text field's own Escape withdraws its text."""
        focus = self.focusWidget()
        focused = {name for name, field in self.fields.items() if focus is not None and field.isAncestorOf(focus)}
        if event.key() == Qt.Key.Key_Escape and focused & self._refused.keys():
            self.place.write({name: each for name, each in self._refused.items() if name not in focused}, None)
            self._show_fields()
        else:
            super().keyPressEvent(event)


class OptionalForm(QGroupBox):
    """A part of a model. If it may be absent, its title has a tick box."""

    def __init__(self, context: InputContext, commit: Commit, info: FieldInfo) -> None:
        super().__init__(info.label)
        self._commit, self._kind = commit, info.kind
        self.form = Form(context, commit)
        self.hidden_fields: Collection[str] = ()
        self.setToolTip(info.tooltip)
        self.setCheckable(info.optional)
        self.clicked.connect(self._switched)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(6, 4, 6, 4)
        self.column.addWidget(self.form)

    def show_value(self, value: Input | None) -> None:
        self.setChecked(value is not None)
        self.form.show_value(value, self.hidden_fields)

    def attach(self, place: Place) -> None:
        self.form.attach(place)

    def _switched(self, on: bool) -> None:
        flag = {"provisional": True} if "provisional" in self._kind.model_fields else {}
        self._commit(self._kind.starter().replace(**flag) if on else None, None)
