"""The stages of a column design for a whole frame: an office's layouts, types, and the storey rule."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from kesit.codes.ts500.columns import LEAST_BAR
from kesit.core.errors import InputError
from kesit.core.frozen import changed
from kesit.core.progress import Progress, cancellable
from kesit.design.columns.bending import Bending
from kesit.design.columns.checks import Member
from kesit.design.columns.column_bars import bar_count, preferred_layouts, tie_room, to_centre
from kesit.design.columns.column_sections import with_choice
from kesit.design.columns.column_table import DesignColumn, error_text
from kesit.design.columns.column_types import Open, chosen_bars, shared_ties
from kesit.design.columns.combinations import Combiner
from kesit.design.columns.designer import Designer, Settled, with_needed
from kesit.design.columns.joint_shares import joint_shares
from kesit.design.columns.layout_trials import LayoutTrials
from kesit.design.columns.proposals import BarChoice
from kesit.design.columns.section_checks import MaterialPremises
from kesit.design.columns.stages import Checked, ColumnResult, Measured, Refused, Sized
from kesit.design.columns.storey_rule import Standing, StoreyRule, grown
from kesit.design.columns.strong_column import with_joints
from kesit.design.columns.tie_proposals import TieProposal
from kesit.design.columns.ties import Tied, settled_ties
from kesit.design.preferences import Preferences
from kesit.model.library import BuiltSection
from kesit.sections.section import Section
from kesit.sections.shapes import Circle, Rectangle
from kesit.sections.ultimate import UltimateSection


class Started(NamedTuple):
    """With its cheapest layout, if its bars are to be proposed. Columns of one `kind` have one section."""

    column: Sized
    layouts: Sequence[BarChoice]
    kind: int


class FrameDesign(NamedTuple):
    results: Mapping[str, ColumnResult]
    rule: StoreyRule


def _with_premises(column: Checked, rule: StoreyRule | None, materials: MaterialPremises) -> Checked:
    return changed(column, premises=[*(rule.checks(column.name) if rule else ()), *materials.of(column.built)])


@dataclass(frozen=True, kw_only=True)
class FrameDesigner(Designer):
    preferences: Preferences
    places: Mapping[str, Standing]
    grouped: bool
    _kinds: dict[Section, int] = field(default_factory=dict)
    _variants: dict[tuple[int, BarChoice], tuple[BuiltSection, UltimateSection]] = field(default_factory=dict)

    def _given(self, column: DesignColumn, choice: BarChoice) -> DesignColumn:
        return with_choice(column, choice).replace(to_centre=to_centre(self.preferences, choice.diameter))

    def _started(self, column: DesignColumn, combiner: Combiner, progress: Progress) -> Started | Refused:
        try:
            section = self.maker.section(column)
        except InputError as error:
            return Refused(column, error_text(error))
        layouts: Sequence[BarChoice] = ()
        if not section.bars:
            thickest, lapped = self.maker.thickest_lapped(column), not self.maker.defaults.couplers
            layouts = preferred_layouts(section.shape, self.preferences, thickest, lapped)
            if not layouts and isinstance(section.shape, Rectangle | Circle):
                # The least that a column may have, so that its checks say what is wrong.
                along_b, along_h = (6, None) if isinstance(section.shape, Circle) else (2, 2)
                layouts = [BarChoice(0, along_b, along_h, LEAST_BAR)]
        sized = self._sized(self._given(column, layouts[0]) if layouts else column, combiner, progress)
        if isinstance(sized, Refused):
            return Refused(column, sized.error)
        proposed = ("bars", *sized.proposed) if layouts else sized.proposed
        return Started(changed(sized, proposed=proposed), layouts, self._kinds.setdefault(section, len(self._kinds)))

    def _variant(self, column: Started, choice: BarChoice) -> tuple[BuiltSection, UltimateSection]:
        if (column.kind, choice) not in self._variants:
            bars = (choice.group(to_centre(self.preferences, choice.diameter)),)
            section = column.column.built.section.model_copy(update={"bars": bars})
            self._variants[column.kind, choice] = self._built(column.column.name, section)
        return self._variants[column.kind, choice]

    def _with_layout(self, column: Started, choice: BarChoice) -> Sized:
        built, solver = self._variant(column, choice)
        return changed(column.column, built=changed(built, name=column.column.name), solver=solver)

    def _open(self, started: Started, columns: Mapping[str, Sized]) -> Open:
        column, layouts = started.column, started.layouts
        below = columns.get(column.framing.bottom.other or "") if column.framing.bottom else None
        if below and "bars" not in below.proposed:
            # Those that can be started from the given bars below come first.
            area, count = below.built.geometry.bar_areas.sum(), len(below.built.geometry.bars)
            layouts = sorted(layouts, key=lambda each: bool(each.area > area + 1 or bar_count(each) > count))
        storey = max(self.places[column.name].storeys, default=-1)
        return Open(column=column, layouts=layouts, storey=storey, kind=(started.kind, hash(tuple(layouts))))

    def _reinforce(
        self, started: Mapping[str, Started], fixed: Mapping[str, Sized], bending: Bending
    ) -> dict[str, Measured]:
        """`fixed` are further columns, whose bars stay as they are."""
        columns = {**fixed, **{name: each.column for name, each in started.items()}}
        open_ = {name: self._open(each, columns) for name, each in started.items() if each.layouts}
        joints = {}
        if open_ and not self.rules.edition.high:
            heaviest = {name: self._with_layout(started[name], each.heaviest) for name, each in open_.items()}
            joints = joint_shares(columns, columns | heaviest, bending.progress)
        trials = LayoutTrials(columns, lambda name, choice: self._variant(started[name], choice)[1], joints, bending)
        chosen = chosen_bars(
            list(open_.values()), columns, trials, target=self.preferences.target, grouped=self.grouped
        )
        settled = []
        for name, each in cancellable(started.items()):
            if name not in chosen:
                settled.append(Settled(each.column, None, None))
                continue
            choice, column = chosen[name].choice, each.column
            if choice != each.layouts[0]:
                column = replace(self._with_layout(each, choice), column=self._given(column.column, choice))
            used = trials.solved[name, choice]
            settled.append(Settled(column, choice if used.values[0] <= 1 else None, used))
        return {each.name: each for each in self._measured(with_needed(settled, bending), bending.progress)}

    def _tied(self, column: Measured, member: Member, progress: Progress) -> Tied:
        """Ties thicker than the bars were set back for take from the cover, so they are a last resort."""
        sizes, room = self.preferences.ties, tie_room(self.preferences)
        for preferred in dict.fromkeys((tuple(size for size in sizes if size <= room), sizes)):
            start = Tied(
                built=column.built,
                member=changed(member, preferred_ties=preferred),
                middle_spacing=column.column.middle_spacing,
                proposed="ties" in column.proposed,
            )
            if not (tied := settled_ties(start, self.method, progress)).member.no_ties:
                break
        return tied

    def _shared_ties(self, tied: Mapping[str, Tied], started: Mapping[str, Started]) -> dict[str, Tied]:
        """For those whose type has other ties than their own."""
        types: dict[Hashable, dict[str, TieProposal]] = {}
        for name, each in tied.items():
            if self.grouped and each.proposed and (ties := each.built.section.ties):
                storey, short = max(self.places[name].storeys, default=-1), bool(each.member.framing.short_axes)
                key = storey, started[name].kind, each.built.section.bars, short
                types.setdefault(key, {})[name] = TieProposal(ties, each.middle_spacing or ties.spacing)
        found = {}
        for members in types.values():
            shared = shared_ties(list(dict.fromkeys(members.values())))
            for name in (name for name, own in members.items() if own != shared):
                if shared:
                    built = replace(tied[name].built, geometry=tied[name].built.geometry.with_ties(shared.ties))
                    found[name] = replace(tied[name], built=built, middle_spacing=shared.middle_spacing)
        return found

    def design_frame(self, columns: Sequence[DesignColumn], progress: Progress) -> FrameDesign:
        combiner, bending = Combiner(self.roles, self.rules), Bending(progress)
        begun = {column.name: self._started(column, combiner, progress) for column in columns}
        started = {name: each for name, each in begun.items() if isinstance(each, Started)}
        progress(0.2)
        growths = dict.fromkeys(started, 1.0)
        # Heavier loads bring other bars, and those other joints. No factor is lowered again, so this comes to an end.
        while True:
            loaded = {
                name: each._replace(column=changed(each.column, loads=grown(each.column.loads, growths[name])))
                for name, each in started.items()
            }
            measured = self._reinforce(loaded, {}, bending)
            members = {name: with_joints(each, measured, self.method, progress) for name, each in measured.items()}
            rule = StoreyRule(measured, members, self.places)
            needed = {name: max(growth, rule.growth(name)) for name, growth in growths.items()}
            if needed == growths:
                break
            growths = needed
        progress(0.7)
        tied = {
            name: self._tied(each, changed(members[name], tolerated=rule.tolerated(name)), progress)
            for name, each in cancellable(measured.items())
        }
        materials = MaterialPremises()
        shared, results = self._shared_ties(tied, started), dict[str, ColumnResult]()
        for name, each in cancellable(begun.items()):
            if isinstance(each, Refused):
                results[name] = each
                continue
            checked = self._with_checks(measured[name], shared.get(name, tied[name]))
            if name in shared and any(check.on == "ties" for check in checked.with_status("fails")):
                checked = self._with_checks(measured[name], tied[name])
            results[name] = _with_premises(checked, rule, materials)
        return FrameDesign(results, rule)

    def tried(self, column: DesignColumn, others: Mapping[str, Checked], progress: Progress) -> ColumnResult:
        """Alone, among neighbours that keep their bars. No weak joint is tolerated."""
        started = self._started(column, Combiner(self.roles, self.rules), progress)
        if isinstance(started, Refused):
            return started
        framing, before = started.column.framing, others.get(column.name)
        loads = grown(started.column.loads, before.loads.growth if before else 1.0)
        started = started._replace(column=replace(started.column, loads=loads))
        names = {link.other for link in (framing.top, framing.bottom, *framing.other_pieces) if link}
        near = {name: replace(others[name], proposed=()) for name in names if name and name in others}
        measured = self._reinforce({column.name: started}, near, Bending(progress))[column.name]
        member = with_joints(measured, {**near, column.name: measured}, self.method, progress)
        return _with_premises(
            self._with_checks(measured, self._tied(measured, member, progress)), None, MaterialPremises()
        )
