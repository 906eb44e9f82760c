"""A drawing on the command line, where the layers are taken by their names."""

import argparse
import sys
from pathlib import Path

from kesit.core.errors import InputError
from kesit.core.files import reading
from kesit.core.i18n import _
from kesit.exchange.dxf.files import METRES
from kesit.exchange.dxf.layers import PLAN_ROLES, SECTION_ROLES, section_roles
from kesit.exchange.dxf.placing import Target, placed_plan
from kesit.exchange.dxf.plan import PlanChoices, plan_roles
from kesit.exchange.dxf.reader import read_drawing
from kesit.exchange.dxf.section import section_from
from kesit.exchange.dxf.units import is_section, plan_units, section_units
from kesit.materials.catalogue import standard_material
from kesit.model.library import building_problems
from kesit.project.project import Project

_CONCRETE, _STEEL = "C30", "B420C"


def drawing_project(path: Path, options: argparse.Namespace) -> Project:
    """It prints the account, to the standard error if JSON is wanted."""
    drawing = read_drawing(path)
    as_section = options.drawing == "section" if options.drawing else is_section(drawing)
    units = section_units(drawing) if as_section else plan_units(drawing)
    project = Project(materials={name: standard_material(name) for name in (_CONCRETE, _STEEL)})
    with reading(path):
        if units.doubt and not options.drawing_units:
            sizes = "; ".join(f"{unit}: {units.size_in(unit)}" for unit in METRES)
            raise InputError(f"{units.doubt} " + _("Give them with --drawing-units ({sizes})").format(sizes=sizes))
        unit = options.drawing_units or units.likely
        if as_section:
            parts = section_roles(drawing)
            found = section_from(drawing, unit, parts, concrete=_CONCRETE, steel=_STEEL)
            project, notes = project.replace(sections={"S1": found.section}), found.notes
            lines = [f"{layer}: {_(SECTION_ROLES[role])}" for layer, role in parts.items()]
        else:
            roles = plan_roles(drawing, METRES[unit])
            placed = placed_plan(project, Target("B1"), drawing, unit, roles, PlanChoices())
            project, notes = placed.project, placed.notes
            lines = [*(f"{layer}: {_(PLAN_ROLES[role])}" for layer, role in roles.items()), placed.summary()]
            lines += [problem.shown for problem in building_problems(project, "B1")]
    advice = _(
        "Materials, and sizes that are not drawn, are Kesit's usual ones. Keep the result with --save, or open the "
        "drawing in the window to choose them and the layers."
    )
    heading = f"{drawing.file}: {_('Section') if as_section else _('Plan')}, {unit}, {units.size_in(unit)}"
    print(
        "\n".join([heading, *lines, *(note.sentence() for note in notes), advice]),
        file=sys.stderr if options.json else sys.stdout,
    )
    return project
