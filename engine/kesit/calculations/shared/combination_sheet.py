"""Load combinations on a sheet: the codes' groups, and the key to the short names in a schedule."""

from collections.abc import Sequence

from kesit.core.i18n import N_, _
from kesit.design.combination_groups import Group
from kesit.design.governing_load import GoverningLoad, Rule
from kesit.earthquake.combination_names import (
    CaseTerm,
    CombinationName,
    formula_of,
    group_code,
    named,
    readable,
)
from kesit.sheets.sheet import Column, Part

_RULE_NOTES: dict[Rule, str] = {
    "overstrength": N_(
        "(D): the combination's force is raised by the overstrength factor D, as the check's clause says."
    ),
    "capacity": N_(
        "Cap.: the demand is by capacity design, from the strength of the hinges. Then come the way that the frame "
        "sways (X and Y of the building, x and y of the column's section, ± for the worse sense), and the "
        "combination that gives a beam's gravity load or a wall's shear."
    ),
    "envelope": N_("Envelope: the line of TBDY Figure 7.12(c), from the design shears of the storeys below."),
}


def write_groups(part: Part, groups: Sequence[Group]) -> None:
    headers = (_("Name"), 2), (_("Combination"), 6), (_("Clause"), 4)
    table = part.table(*(Column(text, span=span) for text, span in headers), explained=False)
    for group in groups:
        row = table.row(group_code(group.number))
        row.put(formula_of(group.terms))
        row.put(group.clause)
    part.note(_("G and Q are the sums of the dead and of the live cases."))
    if any(term.case == "E" for group in groups for term in group.terms):
        part.note(
            _(
                "E is the earthquake along one axis with 30 % of that along the other, in every sense and with every "
                "eccentricity. Under TBDY 2018 the factor on G includes the vertical earthquake, 0.2 SDS."
            )
        )


class CombinationKey:
    """Gives a schedule its short names, and then defines those that it used."""

    def __init__(self, groups: Sequence[Group] = ()) -> None:
        self._groups = {group.number: group for group in groups}
        self._used: dict[str, CombinationName] = {}
        self._has_angles = False
        self._rules: set[Rule] = set()

    def short(self, name: str) -> str:
        """The engineer's own names stay as they are."""
        if not isinstance(name, CombinationName):
            return name
        if name.angle is not None:
            self._has_angles = True
            self._used.setdefault(f"{name.code} (θ)", name)
            return f"{name.code} ({name.angle:.0f}°)"
        # A column of a table that lacks some cases has other combinations under the same numbers.
        return name.code if self._used.setdefault(name.code, name).terms == name.terms else readable(name)

    def group(self, number: int) -> str:
        """For no one direction of the lateral load. Empty if the design has no such combination."""
        return self.short(named("", self._groups[number].terms, group=number)) if number in self._groups else ""

    def load(self, load: GoverningLoad) -> str:
        name = self.short(load.combination) or self.group(load.group)
        self._rules.add(load.rule)
        if load.rule == "capacity":
            return ", ".join(filter(None, (f"{_('Cap.')} {load.sway}".strip(), name)))
        if load.rule == "envelope":
            return _("Envelope")
        return f"{name} (D)".strip() if load.rule == "overstrength" else name or "–"

    def write(self, sheet: Part) -> None:
        notes = [_(text) for rule, text in _RULE_NOTES.items() if rule in self._rules]
        if not (self._used or notes):
            return
        part = sheet.part(_("Governing combinations"))
        if self._used:
            self._write_combinations(part)
        for note in notes:
            part.note(note)

    def _write_combinations(self, part: Part) -> None:
        entries = []
        for code, name in sorted(self._used.items(), key=lambda each: (each[1].group, each[1].variant)):
            terms = name.terms if name.angle is None else (*name.terms[:-1], CaseTerm(1, "E(θ)"))
            entries.append((code, formula_of(terms)))
        pair, half = (Column(_("Name")), Column(_("Combination"), span=5)), (len(entries) + 1) // 2
        table = part.table(*pair, *pair, explained=False)
        for left, right in zip(entries[:half], [*entries[half:], ("", "")], strict=False):
            row = table.row(left[0])
            for text in (left[1], *right):
                row.put(text)
        if any("e)" in formula for _code, formula in entries):
            part.note(eccentricity_note())
        if any("Q′" in formula for _code, formula in entries):
            part.note(_("Q′ is the live load in its worst arrangement."))
        if self._has_angles:
            part.note(_("E(θ) is the whole earthquake from its worst direction, at θ from X."))
        if any(term.either_sense for name in self._used.values() for term in name.terms):
            part.note(_("After ±, each force takes its worse sign."))


def eccentricity_note() -> str:
    return _("(+e) and (−e) give the side of the accidental eccentricity: +e is towards +Y for EX, and +X for EY.")
