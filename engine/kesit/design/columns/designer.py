"""The stages of a column design. Each runs over many columns at once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

import numpy as np

from kesit.core.errors import InputError
from kesit.core.frozen import changed
from kesit.core.i18n import _
from kesit.core.progress import Progress, cancellable
from kesit.design.columns.all_checks import all_checks
from kesit.design.columns.bar_search import BarSearch, Layout, search_bars
from kesit.design.columns.bending import Bending, Bent, Worst
from kesit.design.columns.checks import AxisForces, Member
from kesit.design.columns.column_sections import SectionMaker, with_choice, with_ties
from kesit.design.columns.column_table import DesignColumn, ForceRow, error_text
from kesit.design.columns.combinations import Combiner, Rules
from kesit.design.columns.earthquake_axes import capped_axes
from kesit.design.columns.end_strengths import EndStrength, end_strengths
from kesit.design.columns.framing import AXES, DIRECTIONS, Framing
from kesit.design.columns.hoops import outline_of
from kesit.design.columns.proposals import BAR_SIZES, BarChoice
from kesit.design.columns.section_checks import SectionChecks
from kesit.design.columns.slender import Stiffness, slender_of, stiffness_of
from kesit.design.columns.stages import Checked, ColumnResult, Measured, Refused, Reinforced, Sized
from kesit.design.columns.strong_column import joint_loads, with_joints
from kesit.design.columns.ties import Tied, settled_ties
from kesit.design.sections.strength import design_section
from kesit.model.library import BuiltSection
from kesit.sections.cage import check_ties, tie_layout
from kesit.sections.geometry import Geometry
from kesit.sections.inner_surface import Tables
from kesit.sections.legs import leg_ratio
from kesit.sections.section import Section
from kesit.sections.shapes import Circle, Rectangle, Shape
from kesit.sections.ultimate import UltimateSection

_SHARED_SECTIONS = 500  # Whose checks are kept; a table in which all differ would only fill the memory.
_COLUMNS_AT_ONCE = 1000  # Bounds the memory, and the time between two looks at Cancel.

_Stage = TypeVar("_Stage", bound=Sized)


def _named(columns: Iterable[_Stage]) -> dict[str, _Stage]:
    return {each.name: each for each in columns}


def _neighbours(column: Sized) -> set[str]:
    """The names of the columns that its joints depend on."""
    framing = column.framing
    return {link.other for link in (framing.top, framing.bottom, *framing.other_pieces) if link and link.other}


class Settled(NamedTuple):
    """A column with its final bars. `used` is None if it is still to be solved."""

    column: Sized
    lightest: BarChoice | None
    used: Worst | None


def with_needed(columns: Sequence[Settled], bending: Bending) -> list[Reinforced]:
    """The steel that an unsymmetric section needs is slow to find, and no check asks for it, so it waits."""
    quick = [each.column.solver.geometry.bars_are_centred for each in columns]

    def bent(solved: bool, is_quick: bool) -> list[Bent]:
        pairs = zip(columns, quick, strict=True)
        return [each.column.bent for each, own in pairs if (each.used is not None, own) == (solved, is_quick)]

    both = iter(bending.used_and_needed(bent(solved=False, is_quick=True)))
    steel = iter(bending.governing(bent(solved=True, is_quick=True), "steel"))
    alone = iter(bending.governing(bent(solved=False, is_quick=False), "utilisation"))
    found = []
    for each, is_quick in zip(columns, quick, strict=True):
        needed = None
        if is_quick:
            used, needed = (each.used, next(steel)) if each.used else next(both)
        else:
            used = each.used or next(alone)
        found.append(Reinforced(**vars(each.column), needed_if_known=needed, used=used, lightest=each.lightest))
    return found


def _with_solver(column: Sized, solver: UltimateSection) -> Sized | Refused:
    """With the bars that the search found. They fit the concrete, but may leave given ties no room."""
    try:
        check_ties(solver.geometry)
    except InputError as error:
        return Refused(column.column, error_text(error))
    return replace(column, built=replace(column.built, geometry=solver.geometry), solver=solver)


class Design(NamedTuple):
    """By name, in the order of the columns. `measured` is kept so that a later design can start from it."""

    designer: "Designer"
    results: Mapping[str, ColumnResult]
    measured: Mapping[str, Measured]


@dataclass(frozen=True, kw_only=True)
class Designer:
    maker: SectionMaker
    rules: Rules
    roles: Mapping[str, str]
    rows: Mapping[str, Sequence[ForceRow]]
    framings: Mapping[str, Framing]
    method: str
    _solvers: dict[Geometry, UltimateSection] = field(default_factory=dict)
    _section_checks: dict[tuple[object, ...], SectionChecks] = field(default_factory=dict, init=False)
    _stiffnesses: dict[UltimateSection, dict[str, Stiffness]] = field(default_factory=dict, init=False)
    _tables: Tables = field(default_factory=dict, init=False)

    def bending(self, progress: Progress) -> Bending:
        """Whatever is asked of the design later screens its loads with the same tables."""
        return Bending(progress, self._tables)

    def design(self, columns: Sequence[DesignColumn], progress: Progress, earlier: Iterable[Design] = ()) -> Design:
        """The first of the `earlier` designs that has any of these columns, with the same inputs, lends them."""
        kept, before = self._unchanged(columns, earlier)
        edited = ({column.name for column in columns} | before.keys()) - kept.keys()
        # Proposed bars answer for the joints, so they follow a neighbour's change.
        kept = {
            name: each for name, each in kept.items() if "bars" not in each.proposed or not _neighbours(each) & edited
        }
        edited |= before.keys() - kept.keys()

        new, refused = self._with_final_bars([column for column in columns if column.name not in kept], kept, progress)
        measured = kept | new
        progress(0.7)
        results: dict[str, ColumnResult] = {each.name: each for each in refused}
        for name, each in measured.items():
            as_before = name in kept and not _neighbours(each) & edited
            results[name] = before[name] if as_before else self._checked(each, measured, progress)
        self._section_checks.clear()
        return Design(self, {column.name: results[column.name] for column in columns}, measured)

    def _with_final_bars(
        self, columns: Sequence[DesignColumn], kept: Mapping[str, Measured], progress: Progress
    ) -> tuple[dict[str, Measured], list[Refused]]:
        combiner, bending = Combiner(self.roles, self.rules), self.bending(progress)
        started = [self._sized(column, combiner, progress) for column in columns]
        progress(0.2)
        sized = [each for each in started if isinstance(each, Sized)]
        neighbours, measured = {**kept, **_named(sized)}, dict[str, Measured]()
        refused = [each for each in started if isinstance(each, Refused)]
        for first in range(0, len(sized), _COLUMNS_AT_ONCE):
            progress(0.2 + 0.5 * first / len(sized))
            reinforced = self._reinforced(sized[first : first + _COLUMNS_AT_ONCE], neighbours, bending)
            refused += [each for each in reinforced if isinstance(each, Refused)]
            measured |= _named(self._measured([each for each in reinforced if isinstance(each, Reinforced)], progress))
        # The trial sections would else stay in memory with the result.
        self._solvers.clear()
        self._stiffnesses.clear()
        self.maker.forget_sections()
        return measured, refused

    def _shared_inputs(self) -> tuple[object, ...]:
        return self.rules, self.method, self.maker.defaults, self.maker.library.materials, list(self.roles.items())

    def _own_inputs(self, column: DesignColumn) -> tuple[object, ...]:
        section = self.maker.library.sections.get(column.section or "")
        return column, section, self.framings[column.name], self.rows.get(column.name)

    def _unchanged(
        self, columns: Sequence[DesignColumn], earlier: Iterable[Design]
    ) -> tuple[dict[str, Measured], Mapping[str, ColumnResult]]:
        """With all the results of the design that they come from."""
        for designer, results, measured in earlier:
            if designer._shared_inputs() != self._shared_inputs():
                continue
            pairs = ((column, measured[column.name]) for column in cancellable(columns) if column.name in measured)
            if same := [old for new, old in pairs if self._own_inputs(new) == designer._own_inputs(old.column)]:
                return _named(same), results
        return {}, {}

    def _layouts_of(
        self, columns: Sequence[Checked], others: Sequence[Checked], count: int, bending: Bending
    ) -> list[list[Layout]]:
        neighbours = _named(others)
        searches = [self._bar_search(each, neighbours, bending.progress) for each in columns]
        for search, each in zip(searches, columns, strict=True):
            search.trial_loads = np.vstack((each.needed.designed, each.used.designed, search.trial_loads))
            search.skip_too_light(each.needed.values[0])
        search_bars(searches, count, bending)
        return [search.found for search in searches]

    def lightest_bars(self, columns: Sequence[Checked], progress: Progress) -> dict[str, BarChoice | None]:
        """For all the columns of a design, and so also for those whose bars are given."""
        given = [each for each in columns if "bars" not in each.proposed]
        layouts = self._layouts_of(given, columns, 1, self.bending(progress))
        found = {each.name: own[0].choice for each, own in zip(given, layouts, strict=True) if own}
        return {each.name: found.get(each.name, each.lightest) for each in columns}

    def alternatives(self, column: Checked, others: Sequence[Checked], count: int, progress: Progress) -> list[Checked]:
        """The same column with each of its lightest layouts, and with the ties that go with each."""
        bending, variants = self.bending(progress), []
        for layout in self._layouts_of([column], others, count, bending)[0]:
            given = with_ties(with_choice(column.column, layout.choice), None, None)
            variant = self._with_section(column, self.maker.section(given).replace(ties=None))
            if isinstance(variant, Sized):
                variants.append(
                    Settled(replace(variant, column=given, proposed=("bars", "ties")), layout.choice, layout.used)
                )
        measured = self._measured(with_needed(variants, bending), progress)
        checked = [self._checked(each, _named(others), progress) for each in measured]
        return [each for each in checked if isinstance(each, Checked)]

    def _built(self, name: str, section: Section) -> tuple[BuiltSection, UltimateSection]:
        """Columns that are alike share one solver, and so its tables."""
        built = self.maker.build(name, section)
        built.bar_steel()
        if built.geometry not in self._solvers:
            self._solvers[built.geometry] = design_section(built, deduct_bars=False)
        return built, self._solvers[built.geometry]

    def _with_section(self, column: Sized, section: Section) -> Sized | Refused:
        try:
            built, solver = self._built(column.name, section)
        except InputError as error:
            return Refused(column.column, error_text(error))
        return Sized(
            column=column.column,
            built=built,
            solver=solver,
            loads=column.loads,
            framing=column.framing,
            proposed=column.proposed,
        )

    def _with_bars(self, column: DesignColumn, section: Section, choice: BarChoice) -> Section:
        return section.model_copy(update={"bars": (choice.group(self.maker.to_centre(column)),)})

    def _layouts(self, column: DesignColumn, shape: Shape) -> list[BarChoice]:
        """The lightest first. Where none is buildable, the least bars that a column may have."""
        if not isinstance(shape, Rectangle | Circle) and not self.maker.choices(column, shape):
            raise InputError(_("this calculation needs a section with bars"), "section")
        along_b, along_h = (6, None) if isinstance(shape, Circle) else (2, 2)
        least = BarChoice(area=0, along_b=along_b, along_h=along_h, diameter=BAR_SIZES[0])
        return self.maker.choices(column, shape) or [least]

    def _sized(self, column: DesignColumn, combiner: Combiner, progress: Progress) -> Sized | Refused:
        progress(None)
        try:
            if column.above == column.name:
                raise InputError(_("a column cannot stand above itself"), "above")
            section = self.maker.section(column)
            proposed = tuple(part for part in ("bars", "ties") if not getattr(section, part))
            if not section.bars:
                section = self._with_bars(column, section, self._layouts(column, section.shape)[0])
            built, solver = self._built(column.name, section)
            rows = self.rows.get(column.name, ())
            loads = combiner.column_loads(rows, symmetric=built.geometry.doubly_symmetric)
        except InputError as error:
            return Refused(column, error_text(error))
        if solver not in self._stiffnesses:
            self._stiffnesses[solver] = {axis: stiffness_of(built, axis) for axis in AXES}
        framing, stiffness = self.framings[column.name], self._stiffnesses[solver]
        slender = {
            (axis, seismic): slender_of(each, stiffness[axis]) for (axis, seismic), each in framing.buckling.items()
        }
        loads = changed(loads, slender=slender)
        return Sized(column=column, built=built, solver=solver, loads=loads, framing=framing, proposed=proposed)

    def _bar_search(self, column: Sized, neighbours: Mapping[str, Sized], progress: Progress) -> BarSearch:
        progress(None)
        return BarSearch(
            column=column.bent,
            to_centre=self.maker.to_centre(column.column),
            choices=self.maker.choices(column.column, column.built.section.shape),
            trial_loads=np.zeros((0, 3)) if self.rules.edition.high else joint_loads(column, neighbours),
        )

    def _reinforced(
        self, columns: Sequence[Sized], neighbours: Mapping[str, Sized], bending: Bending
    ) -> list[Reinforced | Refused]:
        settled = [Settled(each, None, None) for each in columns if "bars" not in each.proposed]
        proposed, refused = [each for each in columns if "bars" in each.proposed], []
        searches = [self._bar_search(each, neighbours, bending.progress) for each in proposed]
        search_bars(searches, 1, bending)
        for each, search in zip(proposed, searches, strict=True):
            bending.progress(None)
            lightest, used, solver = search.found[0] if search.found else (None, None, None)
            if solver:
                with_bars = _with_solver(each, solver)
            else:
                # With no layout strong enough, the heaviest shows by how much the section falls short.
                choice = lightest or self._layouts(each.column, each.built.section.shape)[-1]
                with_bars = self._with_section(each, self._with_bars(each.column, each.built.section, choice))
            if isinstance(with_bars, Refused):
                refused.append(with_bars)
            else:
                settled.append(Settled(with_bars, lightest, used))
        return [*with_needed(settled, bending), *refused]

    def _member(self, column: Sized, strengths: Mapping[str, EndStrength]) -> Member:
        built, loads, framing = column.built, column.loads, column.framing
        capped = capped_axes(self.rules.edition, loads, framing)
        shears, amplified = loads.design_shears(), loads.amplified_shears()
        axes = {
            axis: AxisForces(
                Vd=shears[axis],
                Mr=strength.Mr,
                Mp=strength.Mp,
                code_Mp=strength.code_Mp,
                amplified_shear=amplified[axis] if axis in capped else None,
                clear_height=framing.shear_heights.get(axis),
            )
            for axis, strength in strengths.items()
        }
        axial = loads.axial_range(seismic_only=False)
        assert axial is not None
        ratio = leg_ratio(built.geometry)
        is_plain = isinstance(built.section.shape, Rectangle | Circle) or self.rules.edition.is_wall(ratio)
        return Member(
            edition=self.rules.edition,
            shape=built.section.shape,
            bars=built.geometry.bar_list(),
            area=built.geometry.region.area,
            steel_area=built.geometry.steel_area,
            concrete=built.concrete,
            steel=built.bar_steel(),
            tie_steel=built.tie_steel or built.bar_steel(),
            clear_height=framing.clear_height,
            lap_height=framing.lap_height,
            lap_height_between=framing.lap_height_between,
            N_range=axial,
            seismic_N_range=loads.axial_range(seismic_only=True),
            axes=axes,
            static_N=loads.static_N(),
            least_static_N=loads.least_static_N(),
            framing=framing,
            slender=loads.slender,
            leg_ratio=ratio,
            couplers=self.maker.defaults.couplers,
            lap_spacing=column.column.lap_spacing,
            outline=None if is_plain else outline_of(built.section.shape, built.geometry.bar_list()),
        )

    def _measured(self, columns: Sequence[Reinforced], progress: Progress) -> list[Measured]:
        strengths = end_strengths(columns, [DIRECTIONS[axis] for axis in AXES], self.method, progress)
        return [
            Measured(
                **vars(each),
                member=self._member(each, {"x": x, "y": y}),
                code_moment_is_low=x.code_moment_is_low or y.code_moment_is_low,
            )
            for each, (x, y) in zip(columns, strengths, strict=True)
        ]

    def _checked(self, column: Measured, neighbours: Mapping[str, Measured], progress: Progress) -> ColumnResult:
        progress(None)
        start = Tied(
            built=column.built,
            member=with_joints(column, neighbours, self.method, progress),
            middle_spacing=column.column.middle_spacing,
            proposed="ties" in column.proposed,
        )
        try:
            tied = settled_ties(start, self.method, progress)
        except InputError as error:
            return Refused(column.column, error_text(error))
        return self._with_checks(column, tied)

    def _with_checks(self, column: Measured, tied: Tied) -> Checked:
        geometry, section = tied.built.geometry, tied.built.section
        alike = column.solver, section.concrete, section.steel, section.ties
        if (shared := self._section_checks.get(alike)) is None:
            cover = float(geometry.clear_covers().min())
            shared = SectionChecks(section=tied.member, ties=section.ties, layout=tie_layout(geometry), bar_cover=cover)
            if len(self._section_checks) >= _SHARED_SECTIONS:
                self._section_checks.clear()
            self._section_checks[alike] = shared
        middle_spacing = tied.middle_spacing or (section.ties and section.ties.spacing)
        checks, quantities = all_checks(tied.member, shared, column.used.values[0], middle_spacing)
        proposed = tuple(part for part in column.proposed if part != "ties" or tied.proposed)
        joined = changed(column, built=tied.built, member=tied.member, proposed=proposed)
        return Checked(**vars(joined), middle_spacing=tied.middle_spacing, checks=checks, quantities=quantities)
