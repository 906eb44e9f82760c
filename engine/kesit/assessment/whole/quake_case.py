"""One earthquake in one sense of one direction: the members' damage, the storeys' shares and the level."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from kesit.assessment.assessed_push import Run
from kesit.assessment.damage_limits import TERMS
from kesit.assessment.hinged_frame import HingedFrame
from kesit.assessment.linear.use_limits import StoreyRatios
from kesit.assessment.model_findings import never_yielding
from kesit.assessment.performance import ADVANCED, COLLAPSE, SIGNIFICANT, Damage, Rule, Storey, performance, rules_of
from kesit.assessment.rated_members import Rated
from kesit.assessment.settings import Hazard2018
from kesit.assessment.spans import Span
from kesit.assessment.target import storeys_of
from kesit.assessment.whole.existing_joints import JointShear
from kesit.buildings.connections import End
from kesit.codes.tbdy2018.assessment import STOREY_LIMITS
from kesit.core.i18n import _
from kesit.core.verdicts import Finding

WORDS = TERMS["tbdy2018"]
_COUNTS: Mapping[str, Callable[[Damage], bool]] = {
    "beams_significant": lambda each: each.zone >= SIGNIFICANT,
    "beams_advanced": lambda each: each.zone >= ADVANCED,
    "beams_collapsed": lambda each: each.zone == COLLAPSE,
    "beams_failed": lambda each: each.zone == COLLAPSE or each.brittle,
    "brittle_beams": lambda each: each.brittle,
    "columns_significant": lambda each: each.zone >= SIGNIFICANT,
    "columns_advanced": lambda each: each.zone >= ADVANCED,
    "columns_both_ends": lambda each: each.both_ends,
    "columns_collapsed": lambda each: each.zone == COLLAPSE,
    "brittle_columns": lambda each: each.brittle,
}
"""The members that each rule counts."""


def level_words(level: int | None) -> str:
    return _("Not determined") if level is None else _(WORDS.levels[level])


@dataclass(frozen=True, eq=False, kw_only=True)
class QuakeCase:
    """`frame` is pushed or shaken in this direction."""

    earthquake: str
    hazard: Hazard2018
    frame: HingedFrame
    members: Mapping[int, Rated]
    joints: Sequence[JointShear]
    limits: Sequence[Finding]
    """Of the method. It is allowed if none is open."""
    findings: Sequence[Finding]
    period: float | None
    base_shear: float | None
    """The push's greatest, or the spectrum's."""
    run: Run | None = None
    ratios: Sequence[StoreyRatios] = ()
    verdict: tuple[int | None, str] | None = None
    """The level and its reason, where the storeys' rules do not give them."""
    is_twisting: bool = False
    """It is the further push of a building that twists, in the mode that moves the roof most."""

    @property
    def label(self) -> str:
        label = f"{self.earthquake} {self.frame.settings.direction.replace('-', '−')}"
        return _("{case}, twisting mode").format(case=label) if self.is_twisting else label

    @property
    def required(self) -> int:
        return WORDS.level_keys.index(self.hazard.required)

    @property
    def target(self) -> float | None:
        return self.run.assessment.target if self.run and self.run.assessment else None

    @cached_property
    def weak_joints(self) -> set[int]:
        """The columns under them."""
        return {each.side.column for each in self.joints if each.usage > 1}

    def _is_damaged(self, end: End) -> bool:
        return end.member in self.members and end.end in self.members[end.member].damaged_ends

    def damage(self, span: Span) -> Damage:
        """A brittle joint counts as a brittle column."""
        rated = [self.members[member] for member in span.members if member in self.members]
        damaged = span.at_both_ends(self._is_damaged)
        return Damage(
            zone=max((each.zone for each in rated), default=0),
            brittle=any(each.brittle for each in rated) or not self.weak_joints.isdisjoint(span.members),
            both_ends=damaged and not all(each.strong for each in rated),
            shear=max((each.storey_shear for each in rated), default=0.0),
        )

    @cached_property
    def storeys(self) -> list[Storey]:
        return storeys_of(self.frame, self.damage)

    @cached_property
    def rules(self) -> list[Rule]:
        return [] if self.verdict else list(rules_of(self.storeys, STOREY_LIMITS))

    @cached_property
    def level(self) -> int | None:
        """Members without bars never yield, so with them a level can be missed, but not met."""
        level = self.verdict[0] if self.verdict else performance(self.rules)[0]
        return None if level is not None and level <= self.required and never_yielding(self.frame) else level

    @property
    def misses(self) -> bool:
        return self.level is not None and self.level > self.required

    @cached_property
    def _broken(self) -> list[Rule]:
        """Those that bar the required level, or if that is met, the next better one."""
        barred = min(self.required, (self.level or 0) - 1)
        return [rule for rule in self.rules if rule.level == barred and not rule.holds]

    @property
    def reason(self) -> str:
        if self.verdict:
            return self.verdict[1]
        if self.level is None:
            return _("Some members have no bars.")
        if not self._broken:
            return _("Every storey meets all its rules.")
        first = self._broken[0]
        text = _("{level} is not met in {rule}.")
        if not self.misses:
            text = _("The better level, {level}, is not required. It is ruled out by {rule}.")
        return text.format(level=level_words(first.level), rule=first.text())

    def _decides(self, span: Span) -> bool:
        damage = self.damage(span)
        if self.verdict:
            return damage.brittle or damage.zone == COLLAPSE
        numbers = [self.frame.storeys.number(storey) for storey in span.storeys]
        group = "columns" if span.kind in ("column", "wall") else "beams"
        keys = [rule.key for rule in self._broken if rule.storey in numbers and group in rule.key]
        counted = span.kind in ("column", "wall", "beam", "coupling_beam")
        return any(_COUNTS[key](damage) for key in keys if counted or key == "brittle_beams")

    @cached_property
    def deciding(self) -> list[str]:
        """The members that break those rules."""
        names = self.frame.structure.member_names
        found = [names[member] for span in self.frame.spans if self._decides(span) for member in span.members]
        ended_by = self.run.last_hinge if self.run and self.verdict else None
        return list(dict.fromkeys([*([ended_by.member_name] if ended_by else []), *found]))
