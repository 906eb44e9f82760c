"""The inputs of what is picked, or of what the tool in hand will draw. An edit goes to all that are picked."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QVBoxLayout, QWidget

from kesit.buildings.plans import axis_edits, edits
from kesit.buildings.plans.building import PART_KINDS, PartKind
from kesit.buildings.plans.edits import Part
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.schema import Input
from kesit.frames.edits import keyed
from kesit_desktop.appearance.icons import icon
from kesit_desktop.editors.buildings.desk import Desk
from kesit_desktop.editors.buildings.rows import FURTHER, KIND_TITLES, PLACES, ROWS
from kesit_desktop.editors.buildings.templates import Templates
from kesit_desktop.editors.buildings.tools import CoreTool, Tool
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.fields import ChoiceField, PlainLabel, TextField, shortened
from kesit_desktop.widgets.form import titled
from kesit_desktop.widgets.introspection import FieldInfo
from kesit_desktop.widgets.shared_form import SharedForm


class PartForm(SharedForm):
    """A text is taken when it is finished: on the way to 30x60 or to 12, 30x6 and 1 are not meant."""

    def _build(self, infos: list[FieldInfo]) -> None:
        super()._build(infos)
        for name, field in self.fields.items():
            if isinstance(field, TextField):
                field.wait_until_finished()
                if name == "section":
                    choose = field.addAction(icon("chevron-down"), QLineEdit.ActionPosition.TrailingPosition)
                    choose.setToolTip(_("One of the project's sections."))
                    choose.triggered.connect(lambda _checked=False, field=field: self._offer_sections(field))

    def _offer_sections(self, field: TextField) -> None:
        def take(name: str) -> None:
            field.selectAll()
            field.insert(name)
            field.finish_typing()

        menu = QMenu(field)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for name in self._context.names("section"):
            menu.addAction(shortened(name).replace("&", "&&"), lambda name=name: take(name))
        menu.popup(field.mapToGlobal(field.rect().bottomLeft()))


def _open_sides() -> dict[str | None, str]:
    return {
        "bottom": _("U, open towards −Y"),
        "right": _("U, open towards +X"),
        "top": _("U, open towards +Y"),
        "left": _("U, open towards −X"),
        None: _("Closed on all sides"),
    }


class PartPage(QWidget):
    def __init__(self, context: InputContext, desk: Desk, templates: Templates) -> None:
        super().__init__()
        self._desk, self._templates = desk, templates
        self._tool: Tool | None = None
        self.heading = PlainLabel()
        self.forms = {kind: PartForm(context, partial(self._edited, kind)) for kind in PART_KINDS}
        self.axis = PartForm(context, self._axis_edited)
        self.tool_context = InputContext(context.names, self)
        """A tool's settings are no part of the project, so a refused one holds no result back."""
        self.next, self.open_side = PartForm(self.tool_context, self._template_edited), ChoiceField(_open_sides)
        self.open_side.edited.connect(self._open_side_chosen)
        self._boxes = {form: titled("", form) for form in (*self.forms.values(), self.axis)}
        self._boxes[self.next] = titled("", self.open_side, self.next)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.heading, *self._boxes.values()):
            column.addWidget(widget)

    def _show(self, form: PartForm, title: str, rows: Mapping[str, Input], hidden: Collection[str] = ()) -> None:
        form.show_values(rows, hidden)
        self._boxes[form].setTitle(title)
        self._boxes[form].setVisible(bool(rows))

    def show_tool(self, tool: Tool) -> None:
        desk, plan, self._tool = self._desk, self._desk.plan, tool
        picked = () if tool.template else desk.picked
        for kind, form in self.forms.items():
            parts = tuple(part for part in picked if part.kind == kind)
            form.attach(desk.place / "picked" / desk.plan_name / parts)
            rows = {name: ROWS[kind].row(name, getattr(plan, kind)[name]) for _kind, name in parts}
            many = len(parts) > 1
            title = _(KIND_TITLES[kind]) + f" ({len(parts)})" * many
            hidden = ("name", "outline", "openings") if many else ()
            self._show(form, title, rows, hidden if desk.building.origin else (*hidden, *FURTHER))
        names = [desk.picked_axis] if desk.picked_axis and not tool.template else []
        self.axis.attach(desk.place / "axis" / desk.picked_axis)
        self._show(self.axis, _("Axis"), {name: ROWS["axes"].row(name, desk.building.axes[name]) for name in names})
        self._show_template(tool)
        if tool.template:
            text = _("New members take these properties.")
        elif picked:
            text = some_names(desk.names.of(desk.storey, part.name) for part in picked)
            is_loaded = any(part.kind in ("beams", "slabs") for part in picked)
            if is_loaded and desk.building.roof and desk.storey == len(desk.building.storeys) - 1:
                text += "\n" + _("In this storey the roof's own loads, under Building, replace the loads here.")
        elif names:
            text = _("What stands on the axis moves with it, in every plan.")
        else:
            text = _(
                "Select members on the plan to edit them here, one or many at once. Click a dimension to change it."
            )
        self.heading.setText(text)

    @staticmethod
    def _kind_of(template: str) -> str:
        return "slabs" if template == "balconies" else template

    def _show_template(self, tool: Tool) -> None:
        key, rows = tool.template, {}
        self.next.attach(self.tool_context.refusals.place(None) / key)
        if key:
            rows[key] = ROWS[self._kind_of(key)].row(key, self._templates.of(key))
        hidden = ("name", *PLACES, *FURTHER, *(("kind", "span_angle", "free_edges") if key == "balconies" else ()))
        self._show(self.next, _(tool.label), rows, hidden)
        self.open_side.setVisible(isinstance(tool, CoreTool))
        if isinstance(tool, CoreTool):
            self.open_side.show_value(tool.open_side)

    def _open_side_chosen(self) -> None:
        if isinstance(self._tool, CoreTool):
            self._tool.open_side = self.open_side.value()

    def _template_edited(self, rows: Mapping[str, Input], _gesture: object) -> None:
        for key, row in rows.items():
            sections = self._desk.document.project.sections
            self._templates.choose(key, ROWS[self._kind_of(key)].edited(self._templates.of(key), dict(row), sections))
        if self._tool:
            self._show_template(self._tool)

    def _edited(self, kind: PartKind, rows: Mapping[str, Any], gesture: object) -> None:
        desk, plan, sections = self._desk, self._desk.plan, self._desk.document.project.sections
        parts = getattr(plan, kind)
        changed = {Part(kind, name): ROWS[kind].edited(parts[name], dict(row), sections) for name, row in rows.items()}
        plan = edits.with_parts(plan, changed)
        renames = {Part(kind, name): row.name for name, row in rows.items() if row.name != name}
        for part, name in renames.items():
            plan = edits.renamed(plan, part, name)
        picked = [Part(part.kind, renames.get(part, part.name)) for part in desk.picked]
        desk.commit_plan(plan, gesture)
        if renames:
            desk.pick(picked)

    def _axis_edited(self, rows: Mapping[str, Any], gesture: object) -> None:
        for name, row in rows.items():
            building = self._desk.building
            axis = ROWS["axes"].edited(building.axes[name], dict(row), ())
            building = axis_edits.with_axis_at(building, name, axis)
            axes = keyed((row.name if key == name else key, each) for key, each in building.axes.items())
            self._desk.commit(building.replace(axes=axes), gesture)
            self._desk.pick(axis=row.name)
