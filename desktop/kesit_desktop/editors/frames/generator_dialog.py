"""The dialog that makes a regular frame, with a drawing that follows the typing."""

from typing import Annotated

from pydantic import Field
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from kesit.core.i18n import N_, _
from kesit.core.schema import About, Input, Name, Positive
from kesit.frames.generators import Generator
from kesit.materials.catalogue import catalogue
from kesit.materials.definitions import Concrete
from kesit.project import edits
from kesit.project.project import Project
from kesit.sections.bars import Perimeter
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle
from kesit_desktop.editors.starters import names_of, with_materials
from kesit_desktop.plots.frame_drawing import FrameDrawing
from kesit_desktop.widgets.context import InputContext
from kesit_desktop.widgets.form import Form
from kesit_desktop.widgets.styled import scrolling

# Named for their roles: a name such as "400x400" would be wrong after the first change of size.
_COLUMN, _BEAM = N_("Column"), N_("Beam")
_Side = Annotated[Positive, Field(ge=150, le=5000)]


class NewSections(Input):
    """The sections that the generator adds, unless the project has some of their names."""

    column_b: Annotated[_Side, About(N_("Column width"), "b", "mm", N_("Along Y."))] = 400
    column_h: Annotated[_Side, About(N_("Column depth"), "h", "mm", N_("Along X."))] = 400
    beam_b: Annotated[_Side, About(N_("Beam width"), "b", "mm", N_("Width of the web."))] = 300
    beam_h: Annotated[_Side, About(N_("Beam depth"), "h", "mm", N_("With the slab."))] = 600
    concrete: Annotated[Name, About(N_("Concrete"), tip=N_("For the sections that are added."), refers="concrete")] = (
        "C30"
    )


def _with_classes(project: Project) -> Project:
    """With every standard concrete on offer, beside its own materials."""
    own = project.materials
    classes = {name: each for name, each in catalogue().items() if isinstance(each, Concrete) and name not in own}
    return project.replace(materials={**own, **classes})


def with_usual_sections(project: Project, sizes: NewSections, steel: str) -> Project:
    usual = {
        _COLUMN: (sizes.column_b, sizes.column_h, 3, Ties(diameter=10, spacing=80, legs_along_b=3, legs_along_h=3)),
        _BEAM: (sizes.beam_b, sizes.beam_h, 2, Ties(diameter=8, spacing=100)),
    }
    for role, (b, h, along_h, ties) in usual.items():
        if _(role) not in project.sections:
            bars = (Perimeter(along_b=3, along_h=along_h, diameter=16, to_centre=45),)
            section = Section(
                shape=Rectangle(b=b, h=h), concrete=sizes.concrete, steel=steel, bars=bars, ties=ties, provisional=True
            )
            project = edits.put(project, "sections", _(role), section)
    return project


class GeneratorDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, kind: type[Generator]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_(kind.label))
        stocked, concrete, self._steel = with_materials(project)
        self._before, self._stocked = project, _with_classes(stocked)
        sizes = NewSections(concrete=concrete)
        self._take_sizes(sizes, None)
        self._context = InputContext(lambda what: names_of(self._offered, what), self)
        self.form, self.drawing = Form(self._context, self._take), FrameDrawing()
        self.sizes = Form(self._context, self._take_sizes)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        ok = self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._context.errors_changed.connect(lambda: ok.setEnabled(not self._context.has_errors))
        sides = QHBoxLayout()
        sides.addWidget(scrolling(self.form, self.sizes), 1)
        sides.addWidget(self.drawing, 1)
        column = QVBoxLayout(self)
        column.addLayout(sides)
        column.addWidget(self.buttons)
        self.resize(920, 640)
        first = kind(**kind.first_values, column=_(_COLUMN), beam=_(_BEAM))
        self._take(first, None)
        self.form.show_value(first)
        present = [role for role, name in (("column", _COLUMN), ("beam", _BEAM)) if _(name) in project.sections]
        self.sizes.show_value(sizes, hidden=[f"{role}_{side}" for role in present for side in "bh"])
        self.sizes.setVisible(len(present) < 2)

    def _take_sizes(self, sizes: NewSections, _gesture: object) -> None:
        self._offered = with_usual_sections(self._stocked, sizes, self._steel)

    def _take(self, generator: Generator, _gesture: object) -> None:
        self.frame = generator.named_frame()
        self.drawing.show_frame(self.frame, {}, other=not self.isVisible())

    @property
    def project(self) -> Project:
        """With those of the offered sections and materials that the frame uses."""
        wanted = {*self._before.sections, *self.frame.section_names()}
        if wanted == self._before.sections.keys():
            return self._before
        sections = {name: each for name, each in self._offered.sections.items() if name in wanted}
        used = {*self._before.materials, self._steel, *(each.concrete for each in sections.values())}
        materials = {name: each for name, each in self._offered.materials.items() if name in used}
        return self._offered.replace(materials=materials, sections=sections)
