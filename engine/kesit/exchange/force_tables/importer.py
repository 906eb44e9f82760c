"""From a table of forces to a design of columns, or of walls.

No row is dropped without a word. Every assumption becomes a note of the design, and an unsafe guess a question.
"""

import math
from collections.abc import Mapping

from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.wall_design.inputs import WallDesign
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.core.references import Item, renamed
from kesit.core.units import KN
from kesit.design.columns.column_table import LIGHT_LOAD, CaseRole, DesignColumn, Forces
from kesit.exchange.force_tables.cases import case_roles, with_true_bounds
from kesit.exchange.force_tables.findings import Findings
from kesit.exchange.force_tables.headers import plain
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.layout import Layout, is_of_piers, layout_of
from kesit.exchange.force_tables.members import ColumnMaker
from kesit.exchange.force_tables.options import TableOptions
from kesit.exchange.force_tables.piers import import_piers
from kesit.exchange.force_tables.rows import RowReader
from kesit.exchange.force_tables.signs import with_compression_positive
from kesit.exchange.force_tables.table import Table
from kesit.exchange.force_tables.units import Unit, header_units, review_force_units, review_size, state_units
from kesit.materials.definitions import Concrete, Steel
from kesit.project import file
from kesit.project.edits import free_name, put
from kesit.project.project import Project


def _columns(reader: RowReader, maker: ColumnMaker, progress: Progress) -> list[DesignColumn]:
    columns = []
    for name, member in reader.members.items():
        progress(None)
        try:
            columns.append(maker.column(name, member))
        except InputError as error:
            key = str(error.field[0]) if error.field else ""
            reader.refuse(member.values.get(key, (None, member.first_row))[1], key, error.reason)
    reader.raise_if_refused()
    if all(column.skip for column in columns):
        raise InputError(_("none of its members is a concrete column"))
    return columns


def _review_sizes(reader: RowReader, layout: Layout, units: Mapping[str, Unit], findings: Findings) -> None:
    for key, unit in units.items():
        review_size(key, layout.headers[key].text, unit, reader.numbers(key), findings)
    has_heights = any(member.stations for member in reader.members.values())
    state_units(layout, units, has_heights, findings)
    if has_heights:
        findings.assume(_("Stations are taken as measured up from a column's foot."))
    if "to_centre" in layout.at and plain(layout.headers["to_centre"].text).startswith("paspayi"):
        text = _("“{header}” is taken to the centre of the bars, and not as the clear cover.")
        findings.assume(text, header=layout.headers["to_centre"].text)


def _review_loads(
    design: ColumnDesign, materials: Mapping[str, Concrete | Steel], axial_unit: Unit, findings: Findings
) -> None:
    """Loads so small that the table has probably been misread."""
    largest: dict[str, float] = {}
    loaded = set()
    for row in design.forces.rows:
        largest[row.column] = max(largest.get(row.column, 0.0), abs(row.N))
        if row.N or row.Mx or row.My:
            loaded.add(row.column)
    designed = [column for column in design.columns if not column.skip]
    if unloaded := [column.name for column in designed if column.name not in loaded]:
        findings.doubt(_("Every force is zero for: {columns}."), columns=some_names(unloaded, 20))
    levels = []
    for column in designed:
        concrete = materials.get(column.concrete or design.concrete or "")
        if isinstance(concrete, Concrete) and column.b and (column.h or column.circle):
            area = math.pi * column.b**2 / 4 if column.circle else column.b * (column.h or 0)
            levels.append(largest[column.name] * KN / (area * concrete.fck))
    if axial_unit.source == "assumed" and 0 < max(levels, default=0) < LIGHT_LOAD:
        text = _("Read in kN, the largest axial force is only {level} Ac fck. Is the table in tonnes?")
        findings.doubt(text, level=show(max(levels), 3))


def _check_it_can_be_saved(design: ColumnDesign) -> None:
    """The rows are within their limit, but very long names can still outgrow a project's file."""
    letters = sum(len(row.column) + len(row.case) for row in design.forces.rows) + sum(map(len, design.notes))
    # Generous sizes in bytes, so that only a huge table has to be written out to know.
    at_most = 8 * letters + 200 * len(design.forces.rows) + 3000 * len(design.columns) + 100 * len(design.cases)
    room = 0.95 * file.MAX_BYTES  # The rest is for the bars and ties that will be chosen.
    if at_most > room and len(file.project_bytes(Project(calculations={"columns": design}))) > room:
        raise InputError(_("as a project it would be larger than the limit of 200 MB; import it in parts"))


def import_table(table: Table, options: TableOptions, progress: Progress = unobserved) -> Imported:
    """Raises InputError, naming each bad row and its column."""
    if is_of_piers(table, options):
        return import_piers(table, options, progress)
    findings = Findings()
    layout = layout_of(table, options, findings)
    units = header_units(table, layout, options, findings)
    reader = RowReader(table, layout, {key: unit.factor for key, unit in units.items()}, options.decimal_mark)
    rows = reader.read(progress)
    maker = ColumnMaker(table.sizes, options)
    columns = _columns(reader, maker, progress)

    review_force_units(table, layout, units, reader.titles.values(), findings)
    _review_sizes(reader, layout, units, findings)
    roles = case_roles(reader.cases, options.roles, findings)
    rows = with_true_bounds(
        rows, reader.cases, roles, findings, from_csi=layout.axial == "P", source=options.earthquake_source
    )
    left_out = {column.name for column in columns if column.skip}
    rows = with_compression_positive(rows, layout, roles, left_out, options.compression, findings)
    progress(None)
    design = ColumnDesign(
        **{**maker.defaults, **options.settings},
        columns=columns,
        cases=[CaseRole(case=case, role=role or "ignore") for case, role in roles.items()],
        forces=Forces(rows=rows),
    )
    materials = reader.materials | maker.materials
    _review_loads(design, materials, units[layout.axial], findings)
    reader.state(findings)
    if plain(layout.headers["name"].text) in ("frame", "beam") and not table.sizes.upright:
        findings.doubt(_("The table does not tell beams from columns, so every member is taken as a column."))
    maker.state(findings)
    findings.assume(_("The forces are taken to include any second-order effect."))

    design = design.replace(notes=[*findings.doubts, *findings.assumptions])
    _check_it_can_be_saved(design)
    return Imported(
        design=design,
        materials=materials,
        units=units,
        cases=reader.cases,
        unknown_roles=tuple(dict.fromkeys(reader.cases[case].name for case, role in roles.items() if not role)),
        lacking=tuple(key for key in ("concrete", "steel", "size") if key in maker.lacking),
        questions=tuple(findings.questions),
        doubts=tuple(findings.doubts),
    )


def merged(project: Project, imported: Imported) -> tuple[Project, ColumnDesign | WallDesign]:
    """The project with the table's materials. One of the project's own keeps its name if it has the same strength."""
    design = imported.design
    for name, material in imported.materials.items():
        own, strength = project.materials.get(name), "fck" if isinstance(material, Concrete) else "fyk"
        if own is None or getattr(own, strength, None) != getattr(material, strength):
            new = free_name(project, "materials", name)
            project, design = put(project, "materials", new, material), renamed(design, Item("materials", name), new)
    return project, design
