"""The Materials tab: the project's concretes and steels, with their laws."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from kesit.calculations.shared.law_charts import concrete_chart, steel_chart
from kesit.codes import ts500
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.references import Item
from kesit.design.sections.section_laws import with_table_values
from kesit.materials.catalogue import catalogue
from kesit.materials.definitions import Concrete, Steel, material_warnings
from kesit.model.library import modulus_of
from kesit.project.edits import users_of
from kesit_desktop.editors.tab import EditorTab
from kesit_desktop.plots.chart_view import ChartView
from kesit_desktop.widgets.banner import Banner
from kesit_desktop.widgets.fields import PlainLabel, TextField, shortened
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.item_list import ListEntry
from kesit_desktop.widgets.styled import scrolling


def _design_values(material: Concrete | Steel) -> str:
    if isinstance(material, Steel):
        fyd = ts500.design_strength(material.fyk, material.gamma)
        return f"fyd = {show(fyd, 1)} MPa;  εyd = {show(fyd / material.Es, 5)}"
    fcd, fctd = (ts500.design_strength(value, material.gamma) for value in (material.fck, ts500.fctk(material.fck)))
    strengths = f"fcd = {show(fcd, 2)} MPa;  fctd = {show(fctd, 2)} MPa"
    return f"{strengths};  Ec = {show(modulus_of(material), 0)} MPa;  k1 = {show(ts500.k1(material.fck), 3)}"


class MaterialsTab(EditorTab):
    title = N_("Materials")

    def build(self) -> tuple[QWidget, QWidget]:
        for label, kind, own in ((_("Concrete"), Concrete, Concrete(fck=25)), (_("Steel"), Steel, Steel(fyk=420))):
            menu = self.items.add_menu.addMenu(label)
            for name, material in catalogue().items():
                if isinstance(material, kind):
                    self.add_command(name, partial(self.add_value, "materials", name, material), menu)
            menu.addSeparator()
            self.add_command(_("User-defined"), partial(self.add_value, "materials", label, own), menu)
        self.form = Form(self.context, self._commit)
        self._users = PlainLabel()
        self.banner, self.chart = Banner(), ChartView()
        results = QWidget()
        layout = QVBoxLayout(results)
        layout.setContentsMargins(0, 4, 4, 4)
        layout.addWidget(self.banner)
        layout.addWidget(self.chart, 1)
        return scrolling(self.form, self._users), results

    def entries(self) -> list[ListEntry]:
        return [
            ListEntry(Item("materials", name), _("Concrete") if isinstance(material, Concrete) else _("Steel"))
            for name, material in self.project.materials.items()
        ]

    def _commit(self, material: Concrete | Steel, gesture: object) -> None:
        if self.selection:
            self.put(self.selection, material, gesture)

    def show_item(self, item: Item | None, other: bool) -> None:
        material = self.project.materials[item.name] if item else None
        self.form.attach(self.document.refusals.place(item))
        self.form.show_value(material)
        self.chart.setVisible(item is not None)
        users = [shortened(user.name) for user in users_of(self.project, item)] if item else []
        self._users.setText(_("Used by: {names}").format(names=some_names(users, 30)) if users else "")
        if item is None or material is None:
            self.banner.say("neutral", _("Use Add to take a material from the catalogue."))
            return
        self._show_defaults(material)
        warnings = material_warnings(material)
        try:
            chart, remarks = (
                concrete_chart(item.name, material)
                if isinstance(material, Concrete)
                else (steel_chart(item.name, material), [])
            )
        except InputError as error:
            self.form.show_problem(error.field, error.reason)
            self.banner.say("fails", error.reason, warnings)
            self.chart.hide()
            return
        self.chart.show_chart(chart)
        if reason := self.blocked(*item):
            self.banner.say("stale", reason)
        else:
            self.banner.say("neutral", _design_values(material), warnings + remarks)

    def _show_defaults(self, material: Concrete | Steel) -> None:
        """What an empty field stands for."""
        defaults = (
            {"Ec": round(modulus_of(material))} if isinstance(material, Concrete) else dict(with_table_values(material))
        )
        for name, field in self.form.fields.items():
            if isinstance(field, TextField) and getattr(material, name) is None:
                field.setPlaceholderText(show(defaults[name]))
