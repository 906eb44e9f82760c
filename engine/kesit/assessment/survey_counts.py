"""The concrete's strength from its cores, and the cores and openings that a knowledge level needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from kesit.assessment.settings import PushoverSettings
from kesit.assessment.spans import Span
from kesit.assessment.survey_inputs import Opened
from kesit.buildings.anatomy import Anatomy
from kesit.codes.clauses.assessment import CORES, OPENINGS
from kesit.codes.tbdy2018 import survey as tbdy
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.schema import about
from kesit.core.verdicts import Finding


class StoreyBars(NamedTuple):
    """Its members by where their bars come from. A beam may be in both lists, for different parts of it."""

    for_gravity: Sequence[str] = ()
    own_beams: Sequence[str] = ()
    heavy_columns: Sequence[str] = ()
    """Columns and walls with more than the minimum steel."""


@dataclass(frozen=True)
class StoreySurvey:
    """`strength` is None where the drawn concrete stands."""

    number: int
    cores: Sequence[float]
    strength: float | None
    cores_needed: int
    opened: tbdy.Openings
    openings_needed: tbdy.Openings
    bars: StoreyBars


@dataclass(frozen=True)
class SurveyCounts:
    storeys: Sequence[StoreySurvey]
    floor_area: float
    cores_needed: int
    """In the whole building."""


def counted_cores(cores: Sequence[float]) -> list[float]:
    return sorted(cores)[int(tbdy.has_outlier(cores)) :]


def _strength(cores: Sequence[float]) -> float | None:
    return float(tbdy.existing_strength(counted_cores(cores))) if cores else None


def _floor_area(anatomy: Anatomy) -> float:
    """Within the outermost nodes of each floor, which errs towards more cores."""
    xyz, storeys = anatomy.structure.xyz, anatomy.storeys
    floors = storeys.floor_of(xyz[:, 2])
    return sum(shapely.MultiPoint(xyz[floors == n + 1, :2]).convex_hull.area for n in range(len(storeys)))


def survey_counts(anatomy: Anatomy, spans: Sequence[Span], settings: PushoverSettings) -> SurveyCounts:
    numbers = [anatomy.storeys.number(storey) for storey in range(len(anatomy.storeys))]
    for field in ("cores", "opened"):
        for place, row in enumerate(getattr(settings, field)):
            if row.storey not in numbers:
                text = _("must be one of the storeys {numbers}").format(numbers=", ".join(map(str, numbers)))
                raise InputError(text, field, place, "storey")
    limited, storeys = settings.knowledge == "limited", []
    of_building = _strength([core.strength for core in settings.cores])
    for storey, number in enumerate(numbers):
        cores = [core.strength for core in settings.cores if core.storey == number]
        rows = [row for row in settings.opened if row.storey == number]
        opened = tbdy.Openings._make(sum(getattr(row, key) for row in rows) for key in tbdy.Openings._fields)
        kinds = [span.kind for span in spans if storey in span.storeys]
        columns = kinds.count("column") + kinds.count("wall")
        beams = kinds.count("beam") + kinds.count("coupling_beam")
        found = StoreySurvey(
            number=number,
            cores=cores,
            strength=_strength(cores) if cores and settings.strength_by_storey else of_building,
            cores_needed=tbdy.cores_in_storey(limited, ground=number == 1),
            opened=opened,
            openings_needed=tbdy.openings(limited, settings.drawings, columns, beams, opened.stripped_columns),
            bars=StoreyBars(),
        )
        storeys.append(found)
    area = _floor_area(anatomy)
    needed = max(tbdy.cores_in_building(limited, area), sum(storey.cores_needed for storey in storeys))
    return SurveyCounts(storeys, area, needed)


def opening_labels() -> list[str]:
    return [_(label.label) for key in tbdy.Openings._fields if (label := about(Opened, key))]


def entered_and_needed(storey: StoreySurvey, settings: PushoverSettings) -> list[str]:
    """The cores, then the openings. Under the declaration, an empty table does not mean that none were made."""
    pairs = [(len(storey.cores), storey.cores_needed), *zip(storey.opened, storey.openings_needed, strict=True)]
    tables = [settings.cores, *[settings.opened] * len(storey.opened)]

    def text(is_entered: bool, made: int, needed: int) -> str:
        if is_entered or "survey" not in settings.declared:
            return f"{made} / {needed}"
        return _("≥ {count}, declared").format(count=needed) if needed else "–"

    return [text(bool(table), *pair) for table, pair in zip(tables, pairs, strict=True)]


def _openings_needed(counts: SurveyCounts) -> str:
    needed = map(sum, zip(*(storey.openings_needed for storey in counts.storeys), strict=True))
    return "; ".join(f"{what} {count}" for what, count in zip(opening_labels(), needed, strict=True) if count)


def survey_needed(counts: SurveyCounts) -> str:
    """What an engineer vouches for by declaring the survey."""
    text = _("With this you state that there were at least: {counts}.")
    return text.format(counts=f"{_('Concrete cores')} {counts.cores_needed}; {_openings_needed(counts)}")


def _declared(counts: SurveyCounts, settings: PushoverSettings) -> Iterator[Finding]:
    """What the engineer states by declaring the survey without entering it."""
    if not settings.cores:
        text = _(
            "No cores are entered. The concrete's strength is the engineer's, and must rest on at least {count} cores."
        )
        yield CORES.declared(text.format(count=counts.cores_needed), ("cores",))
    if not settings.opened:
        text = _("No inspections are entered. The bars are the engineer's, and must rest on at least: {counts}.")
        yield OPENINGS.declared(text.format(counts=_openings_needed(counts)), ("opened",))


def _lack(storey: int, what: str, given: int, needed: int) -> str:
    text = _("storey {storey}, {what}: {given} of {needed}")
    return text.format(storey=storey, what=what, given=given, needed=needed)


def survey_findings(counts: SurveyCounts, settings: PushoverSettings) -> Iterator[Finding]:
    """What is not entered stays with the engineer's declaration that the survey was made."""
    if "survey" in settings.declared and settings.code == "tbdy2018":
        yield from _declared(counts, settings)
    of_cores = [
        _lack(storey.number, _("Concrete cores"), len(storey.cores), storey.cores_needed)
        for storey in counts.storeys
        if len(storey.cores) < storey.cores_needed
    ]
    in_all = _("{given} cores in all, where {needed} are needed")
    in_all = in_all.format(given=len(settings.cores), needed=counts.cores_needed)
    of_cores += [in_all] if len(settings.cores) < counts.cores_needed else []
    of_openings = [
        _lack(storey.number, what, given, needed)
        for storey in counts.storeys
        for what, given, needed in zip(opening_labels(), storey.opened, storey.openings_needed, strict=True)
        if given < needed
    ]
    for clause, field, lacks, remark in ((CORES, "cores", of_cores, in_all), (OPENINGS, "opened", of_openings, "")):
        if not getattr(settings, field):
            continue
        if settings.code != "tbdy2018":
            yield clause.not_checked(_("Kesit knows only TBDY 2018's rules for the survey"), field=("code",))
        else:
            yield clause.not_checked("; ".join(lacks), field=(field,)) if lacks else clause.passes(remark)
