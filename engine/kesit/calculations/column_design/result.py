"""The design and check of a building's columns, under TS 500 with TBDY 2018 or DBYBHY 2007."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from kesit.calculations.base import Result
from kesit.calculations.column_design.doubts import doubts
from kesit.calculations.column_design.findings import column_findings
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.calculations.column_design.premises import Premises
from kesit.core.collector import collector_paused
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.progress import Progress, cancellable, progress_in_hand, unobserved
from kesit.core.store import latest
from kesit.core.units import KN
from kesit.core.verdicts import Finding
from kesit.design.columns.arrangements import needs_arranging, with_arrangements
from kesit.design.columns.column_sections import Defaults, SectionMaker, with_choice, with_ties
from kesit.design.columns.column_table import DesignColumn, ForceRow
from kesit.design.columns.combinations import Rules
from kesit.design.columns.designer import Design, Designer
from kesit.design.columns.editions import edition_for
from kesit.design.columns.frame_facts import frame_facts
from kesit.design.columns.frame_source import Tables, with_frame
from kesit.design.columns.framing import framings
from kesit.design.columns.handover import Handover, hand_over
from kesit.design.columns.modal_direction import WorstState, worst_states
from kesit.design.columns.probable_moment import METHOD_LABELS, METHODS
from kesit.design.columns.shear import height_warnings
from kesit.design.columns.stages import Checked, ColumnResult, direction_studies
from kesit.design.combination_groups import Group, groups_under
from kesit.design.hook_cover import hook_cover_warnings
from kesit.design.member import severity
from kesit.drawings.drawing_sets import column_drawings
from kesit.earthquake.lateral_checks import LateralChecks
from kesit.model.library import Library, frame_sections
from kesit.sections.geometry import size_warnings
from kesit.sheets.drawing import Drawing

_ALTERNATIVES = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnDesignResult(Result):
    calculation: ColumnDesign
    rows: Sequence[ColumnResult]
    design: Design
    handover: Handover | None
    premises: Premises
    _alternatives: dict[str, list[Checked]] = field(default_factory=dict)
    _worst_states: dict[str, WorstState | None] = field(default_factory=dict)

    @property
    def designer(self) -> Designer:
        return self.design.designer

    @property
    def complete(self) -> bool:
        return not any(row.error for row in self.rows)

    def earthquake_loads(self) -> LateralChecks | None:
        return self.handover.earthquake if self.handover else None

    def combination_groups(self) -> list[Group]:
        return groups_under(self.designer.rules, self.designer.roles.values())

    def findings(self) -> list[Finding]:
        numbers = {column.name: number for number, column in enumerate(self.calculation.columns)}
        found = [*self.premises.findings, *column_findings(self.rows, numbers)]
        open_ = {finding.clause for finding in found if finding.is_open}
        return [finding for finding in found if finding.is_open or finding.clause not in open_]

    @cached_property
    def designed(self) -> list[Checked]:
        return [row for row in self.rows if isinstance(row, Checked)]

    @cached_property
    def type_names(self) -> dict[str, str]:
        """By column. Those of one type have the same section, bars and ties. They are numbered as they first come."""
        keys = {
            row.name: (
                round(row.member.area),
                round(row.member.steel_area),
                row.size_text(),
                row.bars_text(),
                row.ties_text(),
                row.proposed,
                row.built.concrete.fck,
                row.built.steel.fyk if row.built.steel else 0.0,
                row.built.geometry.bar_list(),
            )
            for row in self.designed
        }
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys.values()), 1)}
        return {name: f"ST{numbers[key]}" for name, key in keys.items()}

    def drawings(self) -> list[Drawing]:
        return column_drawings(self.rows, self.type_names, printed=self.with_printed_names, ok=self.ok)

    def by_severity(self) -> list[Checked]:
        return sorted(self.designed, key=lambda row: severity(row.verdict == "fails", row.ratio), reverse=True)

    def alternatives(self, row: Checked, progress: Progress = unobserved) -> list[Checked]:
        """The column with its lightest buildable bars and ties, and the next few."""
        if row.name not in self._alternatives:
            found = self.designer.alternatives(row, self.designed, _ALTERNATIVES, progress)
            self._alternatives[row.name] = [self.premises.added_to(each) for each in found]
        return self._alternatives[row.name]

    def worst_state(self, row: Checked) -> WorstState | None:
        """Over all directions of a modal earthquake. It is found when it is looked at."""
        if row.name not in self._worst_states:
            found = worst_states(self.handover, self.designer.rules, [row], progress_in_hand())
            self._worst_states[row.name] = found.get(row.name)
        return self._worst_states[row.name]

    def no_layout_text(self, row: Checked) -> str:
        if self.designer.maker.choices(row.column, row.built.section.shape):
            return _("No buildable layout of 1 to 4 % steel carries the loads. Enlarge the section.")
        return _("No bars can be proposed: the section is too small for them, or is a wall.")

    def applied(self, rows: Iterable[ColumnResult]) -> ColumnDesign:
        """The design with the proposals of these columns written into its table."""
        changes = {}
        for row in (row for row in rows if isinstance(row, Checked) and row.has_proposal):
            column = with_choice(row.column, row.lightest) if row.lightest and "bars" in row.proposed else row.column
            ties = row.built.section.ties
            changes[row.name] = with_ties(column, ties, row.middle_spacing) if "ties" in row.proposed else column
        return self.calculation.with_columns(changes.values())

    def json_values(self) -> dict[str, Any]:
        lightest = self.designer.lightest_bars(self.designed, unobserved)
        directions = direction_studies(self.designed, self.designer.bending(unobserved))
        rows = {row.name: row.to_json() for row in self.rows}
        for name, choice in lightest.items():
            study = directions.get(name)
            rows[name] |= {"lightest_bars": choice and choice._asdict(), "direction": study and study.to_json()}
        for name, state in worst_states(self.handover, self.designer.rules, self.designed, unobserved).items():
            rows[name]["modal_direction"] = state.to_json()
        return {"force_rows": sum(map(len, self.designer.rows.values())), "rows": list(rows.values())}

    def lines(self) -> Iterator[str]:
        counts = Counter(row.verdict for row in self.rows)
        text = _("Columns: {count}. Failing: {failing}. Not designed: {errors}. Incomplete: {unchecked}.")
        unchecked = sum(bool(row.with_status("not_checked")) for row in self.designed)
        yield text.format(count=len(self.rows), failing=counts["fails"], errors=counts["error"], unchecked=unchecked)
        for row in self.rows:
            values = ""
            if isinstance(row, Checked):
                used, rho = (
                    "–" if v is None or math.isinf(v) else show(scale * v, 3)
                    for v, scale in ((row.ratio, 1), (row.rho_required, 100))
                )
                text = _("{size}, {bars}, {ties}; utilisation {used}; required steel {rho} %. ")
                values = text.format(
                    size=row.size_text(), bars=row.bars_text(), ties=row.ties_text(), used=used, rho=rho
                )
            yield f"{row.name}: {values}{row.verdict_text()}" + (f": {row.remark()}" if row.remark() else "")


def _result_warnings(result: ColumnDesignResult) -> list[str]:
    """One warning for all the columns that it concerns."""
    concerned: dict[str, list[str]] = {}
    design = result.calculation
    low, high = METHODS[design.method].levels
    for row in cancellable(result.designed):
        member, texts = row.member, list(size_warnings(row.built.section))
        texts += height_warnings(member.clear_height)
        if member.clear_height and member.seismic_N_range:
            levels = [N * KN / (member.area * member.concrete.fck) for N in member.seismic_N_range]
            if row.code_moment_is_low and design.method == "code":
                texts.append(
                    _(
                        "1.4 Mr is below the other methods' Mp. The code allows it; for a safer Ve, change "
                        "“Mp for the capacity shear”."
                    )
                )
            elif design.method != "code" and not low <= levels[0] <= levels[1] <= high:
                texts.append(
                    _("{method} is used outside its range of N.").format(method=_(METHOD_LABELS[design.method]))
                )
        if "bars" in row.proposed and row.lightest is None:
            texts.append(result.no_layout_text(row))
        for text in texts:
            concerned.setdefault(text, []).append(row.name)
    return [f"{text} ({some_names(names)})" for text, names in concerned.items()] + list(
        hook_cover_warnings(result.designed)
    )


def _as_shown_before(rows: Iterable[ColumnResult], earlier: Iterable[Checked]) -> list[ColumnResult]:
    """A column that an edit left alone keeps its earlier row, which already knows its verdict and its worst loads."""
    before, found = {row.name: row for row in earlier}, []
    for row in rows:
        old = before.get(row.name)
        same = old and isinstance(row, Checked) and old.checks is row.checks and old.premises == row.premises
        found.append(old if old and same else row)
    return found


@collector_paused()
def calculate(given: ColumnDesign, library: Library, progress: Progress) -> ColumnDesignResult:
    tables, handover = Tables(given.columns, given.cases, given.forces.rows), None
    if given.frame:
        handover = hand_over(library, given.frame, given.earthquake, second_order=given.second_order, progress=progress)
        tables = with_frame(tables, handover)
        # Rows of the design's own table may belong to any case, and Kesit cannot arrange those.
        if needs_arranging(handover) and not given.arrangements_declared and not given.forces.rows:
            tables = with_arrangements(tables, handover)
    columns, cases, forces = tables.columns, tables.cases, tables.rows
    SDS = handover.SDS if handover and given.SDS is None else given.SDS
    overstrength = given.overstrength or (handover.overstrength if handover else None)
    for field_name, names in (
        ("columns", [each.name for each in columns]),
        ("cases", [each.case for each in cases]),
    ):
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(_("the name “{name}” is already in use").format(name=repeated[0]), field_name)
    rows: dict[str, list[ForceRow]] = {}
    for row in forces:
        rows.setdefault(row.column, []).append(row)
    known = {column.name for column in columns}
    columns = (*columns, *(DesignColumn(name=name) for name in cancellable(rows) if name not in known))
    if not columns:
        raise InputError(_("at least one column is needed"), "columns")
    quake = handover.earthquake if handover else None
    rules = Rules(
        edition=edition_for(given.code, given.ductility or (quake.ductility if quake else None)),
        SDS=SDS or 0.0,
        overstrength=overstrength,
        by_code=given.direction != "exact",
        exact=given.direction != "percent_30",
        signless=bool(handover and handover.forces.signless),
        generated=handover.forces.generated if handover else frozenset(),
    )
    defaults = Defaults(
        concrete=given.concrete,
        steel=given.steel,
        to_centre=given.to_centre,
        redesign=given.redesign,
        couplers=given.couplers,
    )
    of_frame = frame_facts(library, handover, given.frame or "", given.earthquake, progress) if handover else {}
    framed = framings(columns, of_frame, given.clear_height)
    heights = {name: each.lap_height for name, each in framed.items() if each.lap_height and not given.couplers}
    maker = SectionMaker(library, defaults, {name: 1000 * rules.edition.lap_share * ln for name, ln in heights.items()})
    designer = Designer(
        maker=maker,
        rules=rules,
        roles={each.case: each.role for each in cases},
        rows=rows,
        framings=framed,
        method=given.method,
    )
    earlier = latest(ColumnDesignResult)
    # A frame's steel and general sections have a finding of their own, whatever is designed.
    general = {name for name in frame_sections(library, given.frame or "") if library.sections[name].given}
    wanted = [column for column in columns if not column.skip and column.section not in general]
    design = designer.design(wanted, progress, [each.design for each in earlier])
    premises = Premises(
        design=given,
        edition=rules.edition,
        handover=handover,
        maker=maker,
        roles=designer.roles,
        forces=forces,
        skipped=[column for column in columns if column.skip],
        SDS=SDS,
        overstrength=overstrength,
        doubts=doubts(given, maker, [each for each in design.results.values() if isinstance(each, Checked)]),
    )
    results = [
        premises.added_to(each) if isinstance(each, Checked) else each for each in cancellable(design.results.values())
    ]
    results = _as_shown_before(results, earlier[0].designed if earlier else ())
    result = ColumnDesignResult(calculation=given, rows=results, design=design, handover=handover, premises=premises)
    warnings = [*(handover.warnings if handover else ()), *_result_warnings(result)]
    if lost := [each.name for each in columns if each.above and each.above not in known]:
        warnings.append(_("The column above is not in the table, for: {names}.").format(names=some_names(lost)))
    return replace(result, warnings=(*warnings, *(() if given.notes_read else given.notes)))
