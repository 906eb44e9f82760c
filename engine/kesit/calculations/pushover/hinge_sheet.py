"""The sheet's tables of sections, hinges and damage."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kesit.assessment.assessed_push import Run
from kesit.assessment.backbones import MM, OwnLaw, SectionLaw, hinge_length
from kesit.assessment.damage_limits import by_rotation, knowledge_factor, limit_rotations, settings_for, strain_limits
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.push_history import UNRATED, State, shear_ratio
from kesit.assessment.section_hinges import BentSection
from kesit.assessment.target import worst_hinges
from kesit.calculations.pushover.damage_pictures import printed_names
from kesit.calculations.shared.measure_sheet import write_givens
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.codes.ts500 import fctk
from kesit.core.formula import Num, minimum, where
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.sections.shear import Shear, Web, shear_of
from kesit.design.sections.strengthened import Givens, axial_strength
from kesit.frames.pushover.hinge_laws import INTACT
from kesit.materials.confinement import CircularCage, RectangularCage
from kesit.model.library import BuiltSection
from kesit.sections.bars import bar_area
from kesit.sheets.sheet import Cell, Column, Part, Sheet


class _SectionCells(NamedTuple):
    fc: Cell
    fy: Cell
    fyw: Cell
    h: Cell
    bw: Cell
    d: Cell
    Ac: Cell
    db: Cell
    Asw: Cell
    s: Cell

    def shear(self) -> Shear:
        return Shear(Web(self.bw, self.d, self.Ac, self.Asw, self.s), self.fc, fctk(self.fc), self.fyw)


def section_label(section: BentSection) -> str:
    turn = round(np.degrees(section.angle))
    return f"{section.built.name} ({turn}°)" if turn else section.built.name


def cage_cells(part: Part, section: BentSection, spacing: Cell, fyw: Cell) -> RectangularCage | CircularCage | None:
    if (cage := section.cage) is None:
        return None
    diameter = part.step("φw", _("Tie diameter"), cage.tie.diameter, "mm")
    area = part.step("Aw", _("Area of one tie leg"), bar_area(diameter), "mm²")
    tie, core = (
        replace(cage.tie, area=area, spacing=spacing, fy=fyw),
        _("Core size between the ties' centre lines"),
    )
    if isinstance(cage, CircularCage):
        return replace(cage, tie=tie, diameter=part.step("Do", core, round(cage.diameter, 6), "mm"))
    return replace(
        cage,
        tie=tie,
        bo=part.step("bo", core, round(cage.bo, 6), "mm"),
        ho=part.step("ho", core, round(cage.ho, 6), "mm"),
    )


class _Plane(NamedTuple):
    """One of a member's sections, bent about one of its principal axes."""

    member: int
    label: str
    law: SectionLaw


def _planes(frame: HingedFrame) -> list[_Plane]:
    found, printed = [], printed_names(frame)
    for member, (name, laws) in enumerate(zip(frame.structure.member_names, frame.derived, strict=True)):
        for place, law in laws.distinct.items() if laws else ():
            axes = ("Mx", "My") if len(law.principal) > 1 else ("",)
            labels = (" ".join(filter(None, (printed(name), place, axis))) for axis in axes)
            found += [_Plane(member, label, plane) for label, plane in zip(labels, law.principal, strict=True)]
    return found


class HingeTables:
    """Writes the sections and the hinges at once, and keeps their cells for the table of damage."""

    def __init__(self, sheet: Sheet, run: Run) -> None:
        self._sheet, self._run, self._frame = sheet, run, run.frame
        self._sections: dict[BentSection, _SectionCells] = {}
        self._shears: dict[BentSection, Shear] = {}
        self._lengths: dict[SectionLaw, tuple[Cell, Cell]] = {}
        self._bar_diameters: dict[BuiltSection, Cell] = {}
        self._planes = _planes(run.frame)
        self._printed, working = printed_names(run.frame), sheet.part(detail=True)
        if self._planes:
            part = working.part(_("Sections"))
            self._knowledge = part.step("kb", _("Knowledge factor"), knowledge_factor(self._frame.settings))
            self._write_sections(part)
            self._write_measures(working)
            self._write_strain_limits(working)
        part = working.part(_("Hinges under gravity"))
        self._write_members(part)
        self._write_derived(part)
        self._write_own(sheet)

    def _write_sections(self, part: Part) -> None:
        part.note(_("Strengths are used as given, with no material factors."))
        units = {"fc": "MPa", "fy": "MPa", "fyw": "MPa", "Ac": "mm²", "Asw": "mm²"}
        columns = [Column(name, units.get(name, "mm"), 0 if name == "Ac" else 1) for name in _SectionCells._fields]
        table = part.table(Column(_("Section"), span=2), *columns, explained=False)
        in_shear = (strength.family for law in self._frame.derived if law for strength in law.shear)
        families = *(plane.law.family for plane in self._planes), *in_shear
        for each in dict.fromkeys(family.section for family in families):
            row = table.row(section_label(each))
            strengths = map(row.given, (each.fc, each.fy, each.inputs.tie_steel.fyk))
            sizes = map(row.put, (each.depth, each.bw, each.d, each.area, each.bar_diameter, each.Asw))
            self._sections[each] = _SectionCells._make((*strengths, *sizes, row.given(each.spacing)))
            self._bar_diameters.setdefault(each.built, self._sections[each].db)

    def _write_measures(self, sheet: Part) -> None:
        givens: dict[BuiltSection, Givens] = {}
        for section, cells in self._sections.items():
            built, self._shears[section] = section.built, cells.shear()
            if built.strengthening is None:
                continue
            if built not in givens:
                givens[built] = write_givens(sheet, built)
                part = sheet.part(f"{_('Capacity in pure compression')}: {built.name}")
                part.step(
                    "No", _("Capacity in pure compression"), axial_strength(built, givens[built], part.step), "kN"
                )
            part = sheet.part(f"{_('Shear strength')}: {section_label(section)}")
            self._shears[section] = shear_of(built, section.angle, givens[built], part.step, cells.shear())
            if self._shears[section].added is None and self._shears[section].share is None:
                part.note(_("The wrap adds nothing in this direction."), warning=True)

    def _write_strain_limits(self, sheet: Part) -> None:
        """DBYBHY's depend on the axial force; they are shown for each section's most loaded member."""
        frame = self._frame
        laws = [
            (float(frame.gravity_N[member]), each.principal[0])
            for member, law in enumerate(frame.derived)
            for each in (law.distinct.values() if law else ())
        ]
        most = {(law.family.section, law.family.column): N for N, law in sorted(laws, key=lambda each: each[0])}
        for (section, column), N in most.items():
            title = _("Strain limits: {name}").format(name=section_label(section))
            part = sheet.part(
                f"{title}, N = {show(N, 0)} kN" if column and frame.settings.code != "tbdy2018" else title
            )
            cells = self._sections[section]
            cage = None if section.laws.in_frp else cage_cells(part, section, cells.s, cells.fyw)
            strain_limits(section, settings_for(section, frame.settings), N, column, cage, cells.fc, part.step)

    def _write_members(self, part: Part) -> None:
        frame, structure = self._frame, self._frame.structure
        table = part.table(
            *(Column(_("Member"), span=2), Column(_("Section"), span=2), Column("ri", "m", 3), Column("rj", "m", 3)),
            *(Column("EIe/EI", "", 3), Column("N", "kN", 1), Column("Ls", "mm", 0), Column("Lp", "mm", 0)),
            *(Column("Vr", "kN", 1), Column("Nmax", "kN", 0)),
        )
        bare = [(member, structure.member_names[member], None) for member, law in enumerate(frame.derived) if not law]
        listed: list[tuple[int, str, SectionLaw | None]] = [*self._planes, *bare]
        for member, label, law in sorted(listed, key=lambda each: each[0]):
            if structure.arm[member]:
                continue
            row, given = table.row(label), structure.frame.members[structure.member_names[member]]
            row.put(section_label(law.family.section) if law else given.section)
            for value in (*structure.rigid[member], structure.factor[member]):
                row.put(value)
            N = row.put(
                law.family.fixed_N if law and law.family.fixed_N is not None else frame.gravity_N[member], "solved"
            )
            if law is None:
                for _column in range(4):
                    row.put("–")
                continue
            cells, Ls = self._sections[law.family.section], row.put(law.Ls * MM)
            Lp = row.put(hinge_length(frame.settings.hinge_length, cells.h, Ls, cells.fy, cells.db))
            self._lengths.setdefault(law, (Lp, Ls))
            row.put(self._knowledge * self._shears[law.family.section].strength(N, frame.settings.code))
            row.put(self._knowledge * law.family.section.N_max)

    def _write_derived(self, part: Part) -> None:
        frame = self._frame
        used = {
            hinge.member for hinge in self._run.pushed.hinges if hinge.source and not isinstance(hinge.source, OwnLaw)
        }
        if not used:
            return
        table = part.table(
            *(Column(_("Member"), span=2), Column("My", "kNm", 1), Column("MC", "kNm", 1), Column("MD", "kNm", 1)),
            *(Column(symbol, "1/m", 4) for symbol in ("φy", "φC", "φE")),
            *(Column("θC", "rad", 4), Column("θE", "rad", 4), Column(_("C comes from"), span=2)),
        )
        causes = {"concrete": _("concrete strain"), "steel": _("steel strain"), "moment": _("loss of moment")}
        for member, label, law in (plane for plane in self._planes if plane.member in used):
            for sense, sign in enumerate("±" if law.family.section.symmetric else "+−"):
                at = law.points(sense, frame.gravity_N[member])
                row = table.row(f"{label} {sign}")
                My, _Mc = (row.put(law.family.knowledge * moment, "solved") for moment in (at.My, at.Mc))
                row.put(frame.settings.residual_ratio * My)
                phi_y, *corners = (row.put(phi, "solved") for phi in (at.phi_y, at.phi_C, at.phi_E))
                for phi in corners:
                    row.put((phi - phi_y) * self._lengths[law][0] / MM)
                row.put(causes[at.cause])
        if frame.in_space:
            text = _(
                "A column or wall yields on a polygon of 16 tangents to its surface at the axial force of the moment. "
                "These are the four along its principal axes, and + compresses the side of its section's y or x."
            )
            part.note(text)
        part.note(
            _(
                "B and the line to C give the area under the moment-curvature curve. C is the first of the collapse "
                "strains and a 30 % loss of moment; E comes at a 40 % loss, or where a bar ruptures. The moments "
                "include the knowledge factor, and + compresses a beam's top or a column's +X face."
            )
        )

    def _write_own(self, sheet: Part) -> None:
        own = [(hinge, hinge.source.hinge) for hinge in self._run.pushed.hinges if isinstance(hinge.source, OwnLaw)]
        if not own:
            return
        table = sheet.part(_("User-defined hinges")).table(
            *(
                Column(_("Hinge"), span=3),
                Column("My", "kNm"),
                Column("My−", "kNm"),
                Column("MC/My"),
                Column("MD/My"),
            ),
            *(Column(symbol, "rad") for symbol in ("θC", "θE", *self._run.terms.limits)),
            explained=False,
        )
        for hinge, given in sorted(own, key=lambda each: (each[0].member, each[0].share)):
            row = table.row(f"{self._printed(hinge.member_name)} {hinge.place}")
            moments = given.yield_moment, given.negative_moment or given.yield_moment, given.peak_ratio
            residual = None if given.rotation_C is None else given.residual_ratio
            limits = given.first_limit, given.second_limit, given.third_limit
            for value in (*moments, residual, given.rotation_C, given.rotation_E, *limits):
                row.put(*(("–",) if value is None else (value, "input")))

    def _write_shear(self, part: Part, state: State) -> dict[int, Num]:
        """Returns each member's factor on its limits."""
        frame, reductions = self._frame, dict[int, Num]()
        checked = [(member, check) for member, checks in enumerate(state.shears) for check in checks]
        if not checked:
            return reductions
        table = part.table(
            *(Column(_("Member"), span=2), Column("N", "kN", 1), Column("V", "kN", 1), Column("Vr", "kN", 1)),
            *(Column("V/Vr", "", 3), Column("Ve", "kN", 1), Column("Ve/(bw d fctm)", "", 2, 2), Column("kv", "", 2)),
            Column(_("Shear"), span=2),
        )
        nearest = max(check.V / check.Vr for _member, check in checked)
        for member, check in checked:
            name, section = self._printed(frame.structure.member_names[member]), check.family.section
            label = f"{name}: {section_label(section)}" if len(state.shears[member]) > 1 else name
            row = table.row(label, detail=not check.brittle and check.V / check.Vr < nearest)
            cells = self._sections[section]
            N, V = row.put(check.N, "solved"), row.put(check.V, "solved")
            Vr = row.put(self._knowledge * self._shears[section].strength(N, frame.settings.code))
            used = row.put(where(Vr > 0, V / Vr, 1))
            ratio = row.put(shear_ratio(row.put(check.greatest, "solved"), cells.bw, cells.d, cells.fc))
            reduction = row.put(tbdy.shear_reduction(ratio) if frame.settings.code == "tbdy2018" else 1.0)
            reductions[member] = minimum(reductions[member], reduction) if member in reductions else reduction
            row.put(self._sheet.judged(False if check.brittle else used < 1), "verdict")
        part.note(
            _(
                "V is the shear that came nearest to Vr on the way to the target, and Ve the maximum. A member "
                "that reaches Vr is brittle."
            )
        )
        return reductions

    def write_damage(self, part: Part, state: State) -> None:
        settings, terms, reductions = self._frame.settings, self._run.terms, self._write_shear(part, state)
        names = ["C"] if by_rotation(settings) else list(terms.limits)
        table = part.table(
            Column(_("Hinge"), span=2),
            *(Column(f"φ{name}", "1/m", 4) for name in ("y", *names)),
            *(Column(f"θ{name}", "rad", 5) for name in (*terms.limits, "p")),
            Column(_("Damage zone"), span=5 - len(names)),
        )
        zones = [_(zone) for zone in terms.zones]
        for member, worst in worst_hinges(state).items():
            source, check = worst.hinge.source, state.shear[member]
            row = table.row(
                f"{self._printed(worst.hinge.member_name)} {worst.hinge.place} {worst.hinge.sense_label(worst.sense)}"
            )
            if source and not isinstance(source, OwnLaw) and check:
                law, sense = source.along(worst.sense)
                at = law.points(sense, worst.N, check.reduction)
                Lp, Ls = self._lengths.get(law, (law.Lp * MM, law.Ls * MM))
                phi_y, *curvatures = (row.put(phi, "solved") for phi in (at.phi_y, *at.limits[-len(names) :]))
                sizes = Lp / MM, Ls / MM, self._bar_diameters[law.family.section.built] / MM
                limits = limit_rotations(
                    law.family.settings, (3 * curvatures)[:3], phi_y, *sizes, self._knowledge, reductions[member]
                )
            else:
                for _column in range(1 + len(names)):
                    row.put("–")
                limits = ["–"] * 3 if worst.limits is None else worst.limits.tolist()
            first, second, third = map(row.put, limits)
            turned = row.put(round(worst.rotation, 8), "solved")
            if worst.limits is None or worst.stage != INTACT:
                row.put(_("No limits") if worst.zone == UNRATED else zones[worst.zone], "verdict")
            else:
                row.put(
                    where(
                        turned <= first,
                        zones[0],
                        where(turned <= second, zones[1], where(turned <= third, zones[2], zones[3])),
                    ),
                    "verdict",
                )
        part.note(
            _("Each member's worst hinge, at its axial force at the target. A hinge past C is in the collapse zone.")
        )
        if self._frame.in_space:
            text = _(
                "A column's angle is the direction in which it has mostly bent, from its first principal axis y "
                "towards x. Its limits are those of that direction, and its θp includes its rotations in the "
                "others too."
            )
            part.note(text)
