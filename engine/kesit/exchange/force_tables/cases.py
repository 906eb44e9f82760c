"""A table's load cases: the role of each, and whether its rows are signed forces or the bounds of an envelope."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.design.columns.column_table import ROLE_LABELS, ForceRow
from kesit.exchange.force_tables.cells import evident_role, is_spectrum
from kesit.exchange.force_tables.findings import Findings
from kesit.exchange.force_tables.headers import plain

_ADDED_UP = ("G", "Q")
_LATERAL = ("Ex", "Ey", "W")
_LEAST_ROWS_TO_SHOW_SIGNS = 4
_NO_ENVELOPE = N_("Max equals Min, so these cases are not envelopes: {names}.")
_UNSIGNED = N_("These cases are taken to have no signs, as a spectrum's results, so every mixture is tried: {names}.")
_ENVELOPE = N_("These cases are envelopes, so every mixture of their Max and Min is tried: {names}.")
_HALF_ENVELOPE = N_("These cases have only Max or only Min rows, so the other bound is not checked: {names}.")
_ALL_POSITIVE = N_(
    "No force is negative in {names}, yet they are taken as signed. If a spectrum gave them, import them with "
    "“Source of Ex and Ey” set to “Spectrum”."
)


@dataclass(frozen=True)
class Case:
    """Each step of a case is a case to Kesit, and `name` is that of them all. `kind` is the program's case type."""

    name: str
    kind: str


def _steps(cases: Mapping[str, Case]) -> dict[str, list[str]]:
    steps = defaultdict(list)
    for step, case in cases.items():
        if step:
            steps[case.name].append(step)
    return steps


def _proposed_role(case: Case, step_count: int, has_G: bool) -> str | None:
    role = evident_role(case.name, case.kind)
    if role in _ADDED_UP and step_count > 1:
        return None  # Its steps would be added up.
    if role == "G" and has_G and plain(case.name) == "d":
        return None  # Beside G, D may stand for "deprem".
    return role


def case_roles(cases: Mapping[str, Case], given: Mapping[str, str], findings: Findings) -> dict[str, str | None]:
    """By step; None where only the engineer can tell. Every role is stated."""
    steps = _steps(cases)
    if strangers := given.keys() - cases.keys() - steps.keys():
        raise InputError(_("the table has no case named “{name}”").format(name=min(strangers)))
    has_G = any(plain(name) == "g" for name in steps)
    roles: dict[str, str | None] = {}
    listed: dict[tuple[bool, str], list[str]] = defaultdict(list)
    for name, its_steps in steps.items():
        common = given.get(name) or _proposed_role(cases[its_steps[0]], len(its_steps), has_G)
        roles |= {step: given.get(step) or common for step in its_steps}
        apart = [step for step in its_steps if step != name and step in given]
        for step in apart:
            listed[True, given[step]].append(step)
        count = len(its_steps) - len(apart)
        if common and count:
            label = name if count == 1 else _("{case} ({count} steps)").format(case=name, count=count)
            listed[name in given, common].append(label)
        if sum(roles[step] in _ADDED_UP for step in its_steps) > 1:
            findings.doubt(_("The steps of “{case}” are added up, as all G and Q cases are."), case=name)
    self_named = [key for key, names in listed.items() if not key[0] and [*map(plain, names)] == [plain(key[1])]]
    findings.assume(_("Cases taken as their names say: {names}."), [listed.pop(key)[0] for key in self_named])
    for (is_given, role), names in listed.items():
        text = _("Cases given as “{role}”: {names}.") if is_given else _("Cases guessed to be “{role}”: {names}.")
        findings.assume(text, names, role=_(ROLE_LABELS[role]))
    if "" in cases:
        findings.assume(_("The table names no cases, so each row is taken as a factored combination with earthquake."))
    return roles


def _bounds_are_equal(rows: Sequence[ForceRow]) -> bool:
    def values(bound: str) -> dict[object, list[object]]:
        by_place = defaultdict[object, list[object]](list)
        for row in rows:
            if row.bound == bound:
                by_place[row.column, row.station].append((row.N, row.Mx, row.My, row.Vx, row.Vy))
        return by_place

    return values("max") == values("min")


def _has_lost_signs(rows: Sequence[ForceRow]) -> bool:
    """A static lateral load bends a building's columns both ways, and pushes some of them down."""
    forces = (force or 0 for row in rows for force in (row.N, row.Mx, row.My, row.Vx, row.Vy))
    return len(rows) >= _LEAST_ROWS_TO_SHOW_SIGNS and all(force >= 0 for force in forces)


def _kind_of_rows(
    rows: Sequence[ForceRow], case: Case, role: str | None, from_csi: bool, source: str | None
) -> str | None:
    """The note that describes one case's rows; None for plain signed forces."""
    bounds = {row.bound for row in rows} - {None}
    if role == "ignore":
        return None
    if is_spectrum(case.name, case.kind) or (source == "spectrum" and role in ("Ex", "Ey")):
        return _UNSIGNED
    if bounds and _bounds_are_equal(rows):
        return _NO_ENVELOPE
    if bounds and role in _LATERAL:
        return _UNSIGNED
    if bounds:
        return _ENVELOPE if len(bounds) == 2 else _HALF_ENVELOPE
    if role in ("Ex", "Ey") and source is None and _has_lost_signs(rows):
        # A program's own output has signs unless it comes from a spectrum; a typed table may simply be small.
        return _UNSIGNED if from_csi else _ALL_POSITIVE
    return None


def with_true_bounds(
    rows: list[ForceRow],
    cases: Mapping[str, Case],
    roles: Mapping[str, str | None],
    findings: Findings,
    *,
    from_csi: bool,
    source: str | None,
) -> list[ForceRow]:
    """The values decide what is an envelope, before the labels do. `rows` have the table's own signs.

    `source` is what the engineer says of Ex and Ey, as a key of SOURCE_LABELS.
    """
    by_case = defaultdict(list)
    for row in rows:
        by_case[row.case].append(row)
    kinds = {
        step: _kind_of_rows(each, cases[step], roles.get(step), from_csi, source) for step, each in by_case.items()
    }
    for kind in dict.fromkeys(filter(None, kinds.values())):
        tell = findings.doubt if kind in (_HALF_ENVELOPE, _ALL_POSITIVE) else findings.assume
        tell(_(kind), dict.fromkeys(cases[step].name or "–" for step in kinds if kinds[step] == kind))
    # Equal bounds do no harm in a ready combination, which keeps all its rows.
    to_merge = {step for step in kinds if kinds[step] == _NO_ENVELOPE and roles.get(step) in (*_ADDED_UP, *_LATERAL)}
    settled = []
    for row in rows:
        if kinds[row.case] == _UNSIGNED:
            settled.append(row._replace(bound=row.bound or "max"))
        elif row.case not in to_merge:
            settled.append(row)
        elif row.bound != "min":
            settled.append(row._replace(bound=None))
    return settled
