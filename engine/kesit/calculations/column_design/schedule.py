"""A column's row in a schedule."""

import math
from collections.abc import Iterable, Sequence

from kesit.calculations.shared.combination_sheet import CombinationKey
from kesit.calculations.shared.schedule_sheet import Entry, marked, open_checks
from kesit.core.formula import Num
from kesit.core.i18n import _
from kesit.design.check import Check
from kesit.design.columns.stages import Checked
from kesit.design.member import Verdict
from kesit.sheets.sheet import Column, Part

BENDING_COLUMNS = Column("N", "kN", 0), Column("Mx", "kNm", 1), Column("My", "kNm", 1)


def column_entry(
    row: Checked, key: CombinationKey, *, name: str, type_name: str, verdict: Verdict, checks: Sequence[Check]
) -> Entry:
    load = row.used.loads[0]
    return Entry(
        name=name,
        type_name=type_name,
        size=row.size_text(),
        bars=marked(row.bars_text(), "bars" in row.proposed),
        ties=marked(row.ties_text(), "ties" in row.proposed),
        load=key.load(row.load_of(row.strength_check)) if row.strength_check else "–",
        bending_load=key.short(load.name) or "–",
        forces=load.forces.bending,
        ratio=row.ratio,
        check=row.rated,
        failures=len(row.with_status("fails")),
        verdict=verdict,
        open_checks=open_checks(checks),
    )


def steel_ratios(typed: Iterable[tuple[str, Checked]]) -> dict[str, tuple[Num, Num]]:
    """For `write_types`."""
    needed: dict[str, float] = {}
    given: dict[str, float] = {}
    for name, row in typed:
        ratio = math.inf if row.rho_required is None else 100 * row.rho_required
        needed[name], given[name] = max(needed.get(name, 0.0), ratio), 100 * row.built.geometry.steel_ratio
    return {name: (needed[name], given[name]) for name in needed}


def write_column_notes(part: Part) -> None:
    part.note(_("N, Mx and My are those of the load that governs bending, before the minimum eccentricity."))


def write_type_notes(part: Part, has_proposals: bool) -> None:
    text = _(
        "Ties: diameter/end spacing/middle spacing, in mm. In brackets: bars on a face b × on a face h; "
        "tie legs parallel to b × parallel to h. ρreq is the greatest among a type's columns."
    )
    part.note(f"{_('* Proposed by Kesit.')} {text}" if has_proposals else text)
