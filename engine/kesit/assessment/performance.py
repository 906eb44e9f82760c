"""From the damage of each storey's beams and columns to the performance level. Both codes' rules have one form."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kesit.codes.tbdy2018.assessment import StoreyLimits
from kesit.core.i18n import N_, _
from kesit.core.numbers import show

SIGNIFICANT, ADVANCED, COLLAPSE = 1, 2, 3
"""Damage zones; 0 is the least. Performance levels are numbered alike, and 3 is collapse."""

RULE_LABELS = {
    "beams_significant": N_("beams with significant damage or worse"),
    "beams_advanced": N_("beams with advanced damage or worse"),
    "beams_collapsed": N_("beams in the collapse zone"),
    "beams_failed": N_("beams that are brittle or in the collapse zone"),
    "columns_significant": N_("columns with significant damage or worse"),
    "columns_advanced": N_("storey shear in columns with advanced damage or worse"),
    "columns_both_ends": N_("storey shear in columns past the first limit at both ends"),
    "columns_collapsed": N_("columns in the collapse zone"),
    "brittle_columns": N_("brittle columns"),
    "brittle_beams": N_("brittle beams"),
}


class Damage(NamedTuple):
    """Of one whole beam or column."""

    zone: int
    brittle: bool = False
    both_ends: bool = False
    shear: float = 0.0


@dataclass(frozen=True)
class Storey:
    number: int
    beams: Sequence[Damage]
    columns: Sequence[Damage]
    other_beams: Sequence[Damage] = ()
    """Cantilevers, grade beams and secondary beams. They count in no share, TBDY 15.8.4(a), but must not be brittle."""
    cross_beams: Sequence[Damage] = ()
    """Those that lie across the push. Their damage counts, but their number does not thin out the others' share."""

    def shares(self) -> dict[str, float]:
        """By the keys of RULE_LABELS."""
        beams, columns = self.beams, self.columns
        shear = sum(column.shear for column in columns)

        def share(flags: list[bool]) -> float:
            return sum(flags) / max(len(flags), 1)

        def of_beams(damaged: Callable[[Damage], bool]) -> float:
            return min(sum(map(damaged, (*beams, *self.cross_beams))) / max(len(beams), 1), 1.0)

        def carried(flags: list[bool]) -> float:
            return (
                sum(c.shear for c, flag in zip(columns, flags, strict=True) if flag) / shear if shear else share(flags)
            )

        return {
            "beams_significant": of_beams(lambda beam: beam.zone >= SIGNIFICANT),
            "beams_advanced": of_beams(lambda beam: beam.zone >= ADVANCED),
            "beams_collapsed": of_beams(lambda beam: beam.zone == COLLAPSE),
            "beams_failed": of_beams(lambda beam: beam.zone == COLLAPSE or beam.brittle),
            "columns_significant": share([column.zone >= SIGNIFICANT for column in columns]),
            "columns_advanced": carried([column.zone >= ADVANCED for column in columns]),
            "columns_both_ends": carried([column.both_ends for column in columns]),
            "columns_collapsed": share([column.zone == COLLAPSE for column in columns]),
            "brittle_columns": share([column.brittle for column in columns]),
            "brittle_beams": share(
                [beam.brittle for beam in beams]
                + [True for beam in (*self.other_beams, *self.cross_beams) if beam.brittle]
            ),
        }


class Rule(NamedTuple):
    """One condition of one level in one storey. A `strict` limit may not even be reached."""

    level: int
    storey: int
    key: str
    share: float
    limit: float
    strict: bool = False

    @property
    def holds(self) -> bool:
        return self.share < self.limit - 1e-12 if self.strict else self.share <= self.limit + 1e-12

    def text(self) -> str:
        values = {
            "what": _(RULE_LABELS[self.key]),
            "share": show(100 * self.share, 0),
            "limit": show(100 * self.limit, 0),
        }
        return _("storey {storey}, {what}: {share} % against a limit of {limit} %").format(storey=self.storey, **values)


def rules_of(storeys: Sequence[Storey], limits: StoreyLimits) -> Iterator[Rule]:
    """The two better levels need brittle members to be strengthened first, and the third counts them as collapsed."""
    for storey in storeys:
        top, shares = storey is storeys[-1], storey.shares()
        sound = {"brittle_columns": 0.0, "brittle_beams": 0.0}
        conditions = (
            {"columns_significant": 0.0, "beams_advanced": 0.0, "beams_significant": limits.significant_beams, **sound},
            {
                "columns_collapsed": 0.0,
                "beams_collapsed": 0.0,
                "columns_advanced": limits.advanced_top_columns if top else limits.advanced_columns,
                "columns_both_ends": limits.columns_at_both_ends,
                "beams_advanced": limits.advanced_beams,
                **sound,
            },
            {
                "columns_collapsed": 0.0,
                "brittle_columns": 0.0,
                "columns_both_ends": limits.columns_at_both_ends,
                "beams_failed": limits.collapsed_beams,
            },
        )
        for level, allowed in enumerate(conditions):
            for key, limit in allowed.items():
                yield Rule(level, storey.number, key, shares[key], limit, strict=key == "columns_advanced" and not top)


def performance(rules: Sequence[Rule]) -> tuple[int, Rule | None]:
    """The best level whose rules all hold, and the first rule that bars the next better one."""
    barred_by = None
    for level in range(COLLAPSE):
        broken = next((rule for rule in rules if rule.level == level and not rule.holds), None)
        if broken is None:
            return level, barred_by
        barred_by = broken
    return COLLAPSE, barred_by
