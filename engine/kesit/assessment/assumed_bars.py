"""Whether the members have the bars that their knowledge level allows them: TBDY 15.2.4.2 and 15.2.5.2.

No assumption about bars is a bound. Stronger beams move the hinges and the shear into the columns, and stronger columns
draw more shear. So each level gets the assumption that the code gives it, and no other.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kesit.assessment.found_bars import SectionsAsFound
from kesit.assessment.found_sections import FoundSections
from kesit.assessment.settings import PushoverSettings
from kesit.assessment.spans import Span
from kesit.assessment.survey_counts import StoreyBars, SurveyCounts
from kesit.codes.clauses.assessment import UNSEEN_BEAMS, UNSEEN_COLUMNS
from kesit.codes.tbdy2018 import survey as tbdy
from kesit.core.i18n import _
from kesit.core.verdicts import Finding
from kesit.model.library import BuiltSection

_ROUNDING = 1.1  # Whole bars overshoot the minimum: 8φ16 in 300 × 500 are 1.07 %.


def _exceeds_minimum(built: BuiltSection) -> bool:
    geometry = built.existing.geometry
    return bool(geometry.bar_areas.sum() > _ROUNDING * tbdy.greatest_minimum_steel(geometry.region.area))


def storey_bars(
    storey: int,
    spans: Sequence[Span],
    names: Sequence[str],
    found: Sequence[FoundSections | None],
    survey: SectionsAsFound,
) -> StoreyBars:
    """`names` and `found` are by member. A whole beam or column is named by its first member."""
    for_gravity, own_beams, heavy_columns = list[str](), list[str](), list[str]()
    for span in (span for span in spans if span.storeys[0] == storey):
        name = names[span.members[0]]
        sections = [built for member in span.members for built in found[member] or ()]
        if span.kind in ("column", "wall"):
            heavy_columns += [name] * any(map(_exceeds_minimum, sections))
        elif any(len(built.geometry.bars) for built in sections):
            zones = [flag for member in span.members for flag in survey.is_for_gravity(member)]
            for_gravity += [name] * any(zones)
            own_beams += [name] * (not all(zones))
    return StoreyBars(for_gravity=for_gravity, own_beams=own_beams, heavy_columns=heavy_columns)


class _Unseen(NamedTuple):
    """Members with bars of their own, in the storeys that have more of them than were inspected."""

    beams: list[str]
    columns: list[str]


def _unseen(counts: SurveyCounts, settings: PushoverSettings) -> _Unseen:
    """If no inspections are entered, they are taken as the fewest that the level asks."""
    found = _Unseen([], [])
    for storey in counts.storeys:
        seen = storey.opened if settings.opened else storey.openings_needed
        if len(storey.bars.own_beams) > seen.stripped_beams + seen.scanned_beams:
            found.beams.extend(storey.bars.own_beams)
        if len(storey.bars.heavy_columns) > seen.stripped_columns + seen.scanned_columns:
            found.columns.extend(storey.bars.heavy_columns)
    return found


def beams_for_gravity(counts: SurveyCounts) -> list[str]:
    return [name for storey in counts.storeys for name in storey.bars.for_gravity]


def gravity_caution() -> str:
    return _(
        "Beams that were designed for gravity have assumed bars. That is not on the safe side: stronger beams put "
        "more moment and shear into the columns and the joints, and can give a worse level."
    )


def assumed_bars_findings(counts: SurveyCounts, settings: PushoverSettings) -> Iterator[Finding]:
    if settings.code != "tbdy2018":
        return
    assumed, field = beams_for_gravity(counts), ("found_bars",)
    if settings.knowledge != "limited":
        if assumed:
            lacks = _(
                "bars designed for gravity are allowed at limited knowledge only: enter those of the drawings or of "
                "the survey, or choose limited knowledge"
            )
            yield UNSEEN_BEAMS.not_checked(lacks, assumed, field)
        return
    unseen = _unseen(counts, settings)
    if unseen.beams:
        lacks = _(
            "at limited knowledge a beam that was not inspected takes only the bars that gravity needs: choose "
            "“Design for gravity” for it, or inspect more members"
        )
        yield UNSEEN_BEAMS.not_checked(lacks, unseen.beams, field)
    elif assumed:
        yield UNSEEN_BEAMS.passes(_("They are assumed to be those that gravity needs, as the code prescribes."))
    if unseen.columns:
        lacks = _(
            "at limited knowledge a column or wall that was not inspected takes at most the minimum steel of its "
            "time, and these have over 1 %: lower it, or inspect more members"
        )
        yield UNSEEN_COLUMNS.not_checked(lacks, unseen.columns, field)
