"""The checks of beams, gathered into one finding a clause."""

from collections.abc import Callable, Iterator, Sequence

from kesit.codes.clauses import beams as clauses
from kesit.core.errors import FieldPath
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.verdicts import Clause, Finding
from kesit.design.beams.designed import DesignedBeam
from kesit.design.check import Check
from kesit.design.member import usage

FieldOf = Callable[[DesignedBeam, Check], FieldPath]
"""The input that would settle a beam's check."""
_Checks = list[tuple[DesignedBeam, Check]]

_NOT_DUCTILE = N_("it is for beams that frame into columns or walls, under the earthquake")
_WHY_ABSENT = {
    clauses.SIZE: N_("it is for frame beams under the earthquake"),
    clauses.SHORT_SIDE_BARS: N_("no frame beam is deeper than a quarter of its clear span"),
    clauses.SIDE_BARS: N_("no beam is deeper than 600 mm, short or twisted"),
    clauses.BOTTOM_STEEL: _NOT_DUCTILE,
    clauses.CONTINUOUS_TOP: _NOT_DUCTILE,
    clauses.END_ZONES: _NOT_DUCTILE,
    clauses.CAPACITY_SHEAR: N_("it is for frame beams of high ductility"),
    clauses.TORSION: N_("equilibrium needs no torque, and any other is small enough to be neglected"),
}


def in_numbers(check: Check) -> str:
    demand, limit = (show(round(value, 1 if value >= 100 else 3)) for value in (check.demand, check.limit))
    return f"{check.label}: {demand} {'<' if check.at_least else '>'} {limit} {check.unit}".rstrip()


def _of_clause(rule: Clause, by_status: dict[str, _Checks], field_of: FieldOf, named: bool) -> Iterator[Finding]:
    def names(concerned: _Checks) -> list[str]:
        return list(dict.fromkeys(beam.name for beam, _check in concerned)) if named else []

    if failing := by_status.get("fails"):
        beam, worst = max(failing, key=lambda each: usage(each[1]))
        why = f"{beam.name}: {in_numbers(worst)}" if len(names(failing)) > 1 else in_numbers(worst)
        yield rule.fails(why, names(failing), field_of(beam, worst))
    causes: dict[str, _Checks] = {}
    for beam, check in by_status.get("not_checked", ()):
        causes.setdefault(check.lacks, []).append((beam, check))
    for lacks, lacking in causes.items():
        beam, first = lacking[0]
        why = lacks if first.demand is None else f"{lacks}. {in_numbers(first)}"
        yield rule.not_checked(why, names(lacking), field_of(beam, first))
    if failing or causes:
        return
    if declared := by_status.get("declared"):
        yield rule.declared(declared[0][1].remark, declared[0][1].field, names(declared))
    else:
        yield rule.passes()


def beam_findings(
    beams: Sequence[DesignedBeam], field_of: FieldOf = lambda _beam, check: check.field, *, named: bool = True
) -> Iterator[Finding]:
    rules: dict[str, Clause] = {}
    gathered: dict[str, dict[str, _Checks]] = {}
    for beam in beams:
        for check in beam.checks:
            if (key := check.rule.key) not in rules:
                rules[key], gathered[key] = check.rule, {}
            if (status := check.status(())) != "passes":
                gathered[key].setdefault(status, []).append((beam, check))
    for key, rule in rules.items():
        yield from _of_clause(rule, gathered[key], field_of, named)
    if any(not each.beam.unfit for each in beams):
        yield from (rule.not_applicable(_(why)) for rule, why in _WHY_ABSENT.items() if rule.key not in rules)
