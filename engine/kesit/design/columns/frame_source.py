"""A frame's columns and forces, as the tables of a column design."""

from collections.abc import Sequence
from dataclasses import dataclass

from kesit.core.progress import cancellable
from kesit.design.columns.column_table import CaseRole, DesignColumn, ForceRow
from kesit.design.columns.handover import FrameColumn, Handover


@dataclass(frozen=True)
class Tables:
    columns: Sequence[DesignColumn]
    cases: Sequence[CaseRole]
    rows: Sequence[ForceRow]


def _column(source: FrameColumn, own: DesignColumn | None) -> DesignColumn:
    if own is None:
        return source.column
    return own if own.section else own.replace(section=source.section)


def with_frame(own: Tables, handover: Handover) -> Tables:
    """What the design's own tables give for a column or a case of the same name comes first."""
    columns, roles = {each.name: each for each in own.columns}, {each.case for each in own.cases}
    cases = [
        CaseRole(case=case, role="ignore" if role == "other" else role)
        for case, role in handover.roles.items()
        if case not in roles
    ]
    sources = [each for each in handover.columns if each.name not in handover.plan_walls]
    rows = [row for source in cancellable(sources) for row in source.rows]
    from_frame = [_column(source, columns.pop(source.name, None)) for source in cancellable(sources)]
    return Tables([*from_frame, *columns.values()], [*own.cases, *cases], [*own.rows, *rows])
