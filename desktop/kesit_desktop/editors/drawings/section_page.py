"""The preview of a section from a drawing."""

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.references import Item
from kesit.exchange.dxf.drawing import Drawing
from kesit.exchange.dxf.layers import SECTION_ROLES, section_roles
from kesit.exchange.dxf.section import DrawnSection, section_from
from kesit.exchange.dxf.units import section_units
from kesit.model.library import build_section, section_warnings
from kesit.project import edits
from kesit.project.project import Project
from kesit.sections.bars import Points
from kesit.sections.shapes import overall_size
from kesit_desktop.editors.drawings.page import LayerTable, PreviewPage
from kesit_desktop.editors.starters import numbered_name, with_capacity, with_materials
from kesit_desktop.plots.section_view import SectionView


class SectionPage(PreviewPage):
    def __init__(self, project: Project, drawing: Drawing) -> None:
        view = SectionView(editable=False)
        super().__init__(section_units(drawing), LayerTable(drawing, SECTION_ROLES, section_roles(drawing)), view)
        self.view, self._drawing = view, drawing
        self._project, self._concrete, self._steel = with_materials(project)

    def refresh(self) -> None:
        unit, roles = self.shown_unit, self.layers.roles
        self.run(
            lambda: section_from(self._drawing, unit, roles, concrete=self._concrete, steel=self._steel), self._show
        )

    def failed(self, error: Exception) -> None:
        super().failed(error)
        self.view.show_section(None)

    def _show(self, drawn: DrawnSection) -> None:
        section, name = drawn.section, numbered_name(self._project, "sections", "S")
        project = edits.put(self._project, "sections", name, section)
        problems = section_warnings(project, name)
        try:
            build_section(project, name)
        except InputError as error:
            problems = [error.reason, *problems]
        self.view.show_section(section)
        self.view.reset_view()
        b, h = overall_size(section.shape)
        bars = sum(len(group.at) for group in section.bars if isinstance(group, Points))
        summary = _("{b} × {h} mm, bars: {bars}.").format(b=show(b, 0), h=show(h, 0), bars=bars)
        found = with_capacity(project, name) if bars else project, Item("sections", name)
        self.report(found, summary, drawn.notes, problems)
