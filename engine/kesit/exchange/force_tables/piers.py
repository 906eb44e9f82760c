"""From an ETABS table of pier forces to a design of walls. A pier's axis 2, its length, is Kesit's y."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from kesit.calculations.wall_design.inputs import MAX_FORCES, MAX_STOREYS, StoreyRow, WallDesign, WallForces
from kesit.codes.tbdy2018.walls import LEAST_LENGTH_RATIO
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.design.columns.column_table import CaseRole, ForceRow
from kesit.exchange.force_tables.cases import case_roles, with_true_bounds
from kesit.exchange.force_tables.cells import material_in_name, material_of, material_with
from kesit.exchange.force_tables.findings import Findings
from kesit.exchange.force_tables.imported import Imported
from kesit.exchange.force_tables.layout import Layout, pier_layouts
from kesit.exchange.force_tables.member_sizes import PierSize, pier_sizes
from kesit.exchange.force_tables.options import TableOptions
from kesit.exchange.force_tables.rows import Member, RowReader
from kesit.exchange.force_tables.signs import with_compression_positive
from kesit.exchange.force_tables.table import Table
from kesit.exchange.force_tables.units import Unit, header_units, review_force_units, state_units
from kesit.materials.definitions import Concrete, Steel

_STAND_IN = PierSize(bw=300.0, lw=3000.0)  # Until the engineer gives what is lacking; such a design is never used.
_SETTINGS = ("SDS", "overstrength")
_LEVEL = 0.1  # m


def _read(
    table: Table, layout: Layout, options: TableOptions, findings: Findings, progress: Progress
) -> tuple[RowReader, list[ForceRow], dict[str, Unit]]:
    units = header_units(table, layout, options, findings)
    reader = RowReader(table, layout, {key: unit.factor for key, unit in units.items()}, options.decimal_mark)
    rows = reader.read(progress)
    for row in rows:
        if row.Vy is None or isinstance(row.station, float):
            reason = (
                _("must not be empty")
                if row.Vy is None
                else _("must be one of {expected}").format(expected="Top, Bottom")
            )
            raise InputError(
                f"{row.column}, {row.case}, {layout.headers['Vy' if row.Vy is None else 'station'].text}: {reason}"
            )
    reader.raise_if_refused()
    review_force_units(table, layout, units, reader.titles.values(), findings)
    return reader, rows, units


class _Storeys:
    """Each pier's storeys, with what the workbook or the engineer tells of their sizes and materials."""

    def __init__(self, sizes: Mapping[tuple[str, str], PierSize], options: TableOptions, findings: Findings) -> None:
        self._sizes, self._options, self._findings = sizes, options, findings
        self.materials: dict[str, Concrete | Steel] = {}
        self.lacking: set[str] = set()
        self.concrete, self.steel = self._given(options.concrete, Concrete), self._given(options.steel, Steel)
        if not self.steel:
            self.lacking.add("steel")
        if options.size and not options.size[1]:
            raise InputError(_("write a pier's size in mm as 300x3000"))
        self._notes: dict[str, list[str]] = {}

    def _given(self, text: str | None, kind: type[Concrete] | type[Steel]) -> str | None:
        return self._kept(material_of(text, kind) if text else None)

    def _kept(self, found: tuple[str, Concrete | Steel] | None) -> str | None:
        if found:
            self.materials[found[0]] = found[1]
        return found[0] if found else None

    def _concrete(self, size: PierSize) -> str | None:
        own = size.concrete
        name = self._kept(
            material_with(own.strength, Concrete) if own.strength else material_in_name(own.name, Concrete)
        )
        if name:
            self._note(_("The piers' concrete is read as: {names}."), f"{own.name} → {name}")
        elif not self.concrete:
            self.lacking.add("concrete")
        return name

    def _note(self, text: str, name: str) -> None:
        self._notes.setdefault(text, []).append(name)

    def _row(self, storey: str, pier: str) -> StoreyRow:
        size, name, options = self._sizes.get((storey, pier), PierSize()), f"{storey}/{pier}", self._options
        bw, lw = size.bw, size.lw
        if not (bw and lw):
            bw, lw = sorted(filter(None, options.size)) if options.size else (_STAND_IN.bw, _STAND_IN.lw)
            self.lacking |= set() if options.size else {"size"}
            self._note(_("These have the size that was given, as the file has none: {names}."), name)
        if not (height := size.height):
            height = options.storey_height or 3.0
            self.lacking |= set() if options.storey_height else {"storey-height"}
            self._note(_("These have the storey height that was given, as the file has none: {names}."), name)
        if size.tapers:
            self._findings.doubt(
                _("{member} differs at its top and its bottom, and takes the smaller sizes."), member=name
            )
        try:
            return StoreyRow(storey=storey, wall=pier, height=height, bw=bw, lw=lw, concrete=self._concrete(size))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    def _from_the_bottom(self, pier: str, storeys: list[str]) -> list[str]:
        sizes = [self._sizes.get((storey, pier), PierSize()) for storey in storeys]
        levels = sorted(
            (size.z, size.z + size.height, storey)
            for size, storey in zip(sizes, storeys, strict=True)
            if size.z is not None and size.height
        )
        if len(levels) < len(storeys):
            if len(storeys) > 1:
                text = _("{pier} is taken to be listed from the top down, as in ETABS; its lowest storey is {storey}.")
                self._findings.doubt(text, pier=pier, storey=storeys[-1])
            return storeys[::-1]
        if any(abs(upper[0] - lower[1]) > _LEVEL for lower, upper in pairwise(levels)):
            self._findings.doubt(
                _("The storeys of {pier} are not stacked on each other, but are taken as one wall."), pier=pier
            )
        return [storey for _bottom, _top, storey in levels]

    def rows(self, members: Sequence[Member]) -> list[StoreyRow]:
        piers: dict[str, list[str]] = {}
        for member in members:
            piers.setdefault(member.key[1], []).append(member.key[0])
        found = [self._row(storey, pier) for pier, own in piers.items() for storey in self._from_the_bottom(pier, own)]
        listed = {member.key[:2] for member in members}
        self._findings.doubt(
            _("These have sizes but no forces, so their walls are taken to be shorter than they are: {names}."),
            [f"{storey}/{pier}" for storey, pier in self._sizes if pier in piers and (storey, pier) not in listed],
        )
        self._findings.doubt(
            _("These are less than six times as long as they are thick, so they are columns under TBDY: {names}."),
            [row.member for row in found if row.lw and row.bw and row.lw < LEAST_LENGTH_RATIO * row.bw],
        )
        for text, names in self._notes.items():
            self._findings.assume(text, dict.fromkeys(names))
        return found


def _state(options: TableOptions, roles: Mapping[str, str | None], findings: Findings) -> None:
    if options.settings.get("code", "tbdy2018") != "tbdy2018":
        raise InputError(_("walls are designed under TBDY 2018 only"))
    unused = [name for name in options.settings if name not in (*_SETTINGS, "code")] + (
        ["bars"] if options.bars else []
    )
    findings.doubt(_("These options are for columns, and are not used: {names}."), unused)
    findings.doubt(
        _("Each pier is taken as one straight leg. Give a flanged pier its section, in the table of storeys.")
    )
    findings.assume(_("A pier's length lies along y, so M3 is Mx and V2 is Vy."))
    findings.assume(
        _("Each pier is taken as a solid wall of high ductility, from its base to its top, with no basement.")
    )
    findings.assume(
        _("The forces are taken to include any second-order effect, but neither D nor the squat-wall factor.")
    )
    if "seismic" in roles.values():
        findings.assume(
            _("In a ready combination the whole shear counts as the earthquake's, which errs on the safe side.")
        )


def import_piers(table: Table, options: TableOptions, progress: Progress) -> Imported:
    findings = Findings()
    layout, with_torsion = pier_layouts(table, options, findings)
    reader, rows, units = _read(table, layout, options, findings, progress)
    if len(rows) > MAX_FORCES or len(reader.members) > MAX_STOREYS:
        raise InputError(_("it has more than 200,000 rows or 5,000 storeys of piers; import it in parts"))
    if "" in reader.cases or not all(member.key[0] for member in reader.members.values()):
        raise InputError(_("every row of pier forces needs its storey and its case"))
    # A row of forces has no place for the torsion, so that is read in the place of Mx.
    twisting = _read(table, with_torsion, options, of_torsion := Findings(), progress)[1] if with_torsion else []
    torsions = {(*row[:3], row.bound): row.Mx for row in twisting}
    if with_torsion and not findings.questions:
        findings.questions += of_torsion.questions
    state_units(layout, units, has_heights=False, findings=findings)
    roles = case_roles(reader.cases, options.roles, findings)
    rows = with_true_bounds(
        rows, reader.cases, roles, findings, from_csi=layout.axial == "P", source=options.earthquake_source
    )
    rows = with_compression_positive(rows, layout, roles, (), options.compression, findings)
    storeys = _Storeys(pier_sizes(table.grids, progress), options, findings)
    storey_rows = storeys.rows(list(reader.members.values()))
    reader.state(findings)
    _state(options, roles, findings)

    def forces(row: ForceRow) -> WallForces:
        storey, pier, _unique = reader.members[row.column].key
        torsion = next(
            (torsions[key] for key in ((*row[:3], bound) for bound in (row.bound, None, "max")) if key in torsions), 0.0
        )
        values = {"N": row.N, "Mx": row.Mx, "My": row.My, "Vx": row.Vx or 0.0, "Vy": row.Vy, "T": torsion}
        return WallForces(storey=storey, wall=pier, case=row.case, station=row.station, bound=row.bound, **values)

    design = WallDesign(
        concrete=storeys.concrete,
        steel=storeys.steel,
        **{name: value for name, value in options.settings.items() if name in _SETTINGS},
        storeys=storey_rows,
        forces=list(map(forces, rows)),
        cases=[CaseRole(case=case, role=role or "ignore") for case, role in roles.items()],
        notes=[*findings.doubts, *findings.assumptions],
    )
    return Imported(
        design=design,
        materials=storeys.materials,
        units=units,
        cases=reader.cases,
        unknown_roles=tuple(dict.fromkeys(reader.cases[case].name for case, role in roles.items() if not role)),
        lacking=tuple(key for key in ("concrete", "steel", "size", "storey-height") if key in storeys.lacking),
        questions=tuple(findings.questions),
        doubts=tuple(findings.doubts),
    )
