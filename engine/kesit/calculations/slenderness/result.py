"""Each column's design moment by the three methods."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from kesit.buildings.anatomy import Anatomy
from kesit.buildings.columns import Columns
from kesit.calculations.base import Result
from kesit.calculations.slenderness.inputs import Slenderness
from kesit.codes.clauses import slenderness as clauses
from kesit.codes.ts500.slenderness import BRACED_INDEX, GREATEST_SLENDERNESS
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.design.slenderness.column_geometry import BendingPlanes, column_geometries
from kesit.design.slenderness.magnification import column_faults, stands, storey_faults
from kesit.design.slenderness.methods import ColumnWork, Methods, Sense
from kesit.design.slenderness.stability import responses_to
from kesit.earthquake.cases import Cases
from kesit.frames.model import Stiffness
from kesit.model.analyses import in_frame, rotation_warnings
from kesit.model.cautions import anatomy_cautions
from kesit.model.library import Library

NO_MOMENT = 1e-3  # kNm; a difference from less than this means nothing.

_LEAST_DEAD_LOAD = 0.5  # TBDY's 0.9 G − 0.3 EZ stays above this.


class ColumnMoments(NamedTuple):
    """Each is the greater of the two senses. `sense` and `work` are those in which magnification gives more."""

    number: int
    name: str
    storey: int
    first_order: float
    second_order: float
    magnification: float | None
    fictitious: float
    sense: Sense
    work: ColumnWork
    faults: list[str]

    def difference(self, moment: float | None) -> float | None:
        """From the second-order moment, as a share of it."""
        return None if moment is None or self.second_order < NO_MOMENT else moment / self.second_order - 1

    @property
    def severity(self) -> tuple[bool, float]:
        demand = self.work.demand
        growth = (self.magnification or math.inf) / max(demand.M2, demand.least_moment, NO_MOMENT)
        return bool(self.faults), round(growth, 9) + 1e-6 * self.work.critical.slenderness

    def to_json(self) -> dict[str, Any]:
        member, critical, demand, found = self.work.member, self.work.critical, self.work.demand, self.work.magnified
        steps = {
            "alpha_bottom": member.alpha_1,
            "alpha_top": member.alpha_2,
            "ln": member.ln,
            "Rm": member.Rm,
            **critical._asdict(),
            "Nd": demand.Nd,
            "M1": demand.M1,
            "M2": demand.M2,
            "Cm": found.Cm,
            "beta": found.beta,
            "beta_s": found.beta_s,
        }
        return {
            "storey": self.storey,
            "sway": member.sway,
            **{key: getattr(self, key) for key in ("first_order", "second_order", "magnification", "fictitious")},
            "faults": list(self.faults),
            **{key: None if value is None else float(value) for key, value in steps.items()},
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class SlendernessResult(Result):
    """`reported` are the numbers of the columns that were asked for."""

    anatomy: Anatomy
    methods: Methods
    senses: Sequence[Sense]
    reported: Sequence[int]
    factors: Mapping[str, float]
    stiffness: Stiffness
    load_findings: Sequence[Finding] = ()
    """What keeps the loads from being the code's."""
    generated: Sequence[str] = ()
    """The cases of the frame's earthquake loads."""
    loads_fail: bool = False
    """The earthquake loads fail a clause of their own."""

    def _moments(self, n: int) -> ColumnMoments:
        def magnified(sense: Sense) -> float:
            Md = sense.columns[n].magnified.Md
            return math.inf if Md is None else Md

        faults: list[str] = []
        worst = max(self.senses, key=magnified)
        for sense in (worst, *self.senses):
            work = sense.columns[n]
            of_storey = storey_faults(*sense.storey_loads[work.storey][:2]) if work.member.sway else []
            faults = faults or [*column_faults(work.critical, work.demand), *of_storey]
        first, second, fictitious = (
            max(float(getattr(sense, key)[n]) for sense in self.senses)
            for key in ("first_order", "second_order", "fictitious")
        )
        Md = None if math.isinf(magnified(worst)) else float(magnified(worst))
        return ColumnMoments(
            number=n,
            name=self.methods.geometries[n].name,
            storey=self.methods.storeys.number(worst.columns[n].storey),
            first_order=first,
            second_order=second,
            magnification=Md,
            fictitious=fictitious,
            sense=worst,
            work=worst.columns[n],
            faults=faults,
        )

    @cached_property
    def columns(self) -> list[ColumnMoments]:
        return [self._moments(n) for n in self.reported]

    @cached_property
    def governing(self) -> int:
        """The place in `columns` of the one with the greatest design moment, among those with faults if any has."""

        def rank(n: int) -> tuple[bool, float]:
            column = self.columns[n]
            magnified = math.inf if column.magnification is None else column.magnification
            return bool(column.faults), round(max(column.second_order, magnified, column.fictitious), 6)

        return max(range(len(self.columns)), key=rank)

    def findings(self) -> Iterator[Finding]:
        yield from self.load_findings
        works = [(column.name, sense, sense.columns[column.number]) for column in self.columns for sense in self.senses]
        swaying = [(name, sense.storey_loads[work.storey]) for name, sense, work in works if work.member.sway]
        failing = {
            clauses.SLENDERNESS: [
                name for name, _sense, work in works if work.critical.slenderness > GREATEST_SLENDERNESS
            ],
            clauses.COLUMN_BUCKLING: [
                name for name, _sense, work in works if not stands(work.demand.Nd, work.critical.Nk)
            ],
            clauses.STOREY_BUCKLING: [name for name, load in swaying if storey_faults(load.sum_Nd, load.sum_Nk)],
        }
        for clause, names in failing.items():
            if clause is clauses.STOREY_BUCKLING and not swaying:
                yield clause.not_applicable(_("No storey sways."))
            else:
                yield clause.judged(not names, members=dict.fromkeys(names))
        unbraced = [name for name, sense, work in works if sense.sway[work.storey].phi > BRACED_INDEX]
        unbraced += [each.name for each in self.columns if self.methods.geometries[each.number].stands_free]
        if self.methods.rule == "braced" and unbraced:
            lacks = _("All storeys are taken as braced, but the sway test shows that some are not.")
            yield clauses.SWAY_TEST.not_checked(lacks, dict.fromkeys(unbraced), field=("sway",))
        else:
            yield clauses.SWAY_TEST.passes()
        if self.methods.shortcuts:
            lacks = _("The simplifications of Özmen et al.'s worked example are used in place of TS 500's own rules.")
            yield clauses.BUCKLING_LENGTH.not_checked(lacks, field=("shortcuts",))
        else:
            yield clauses.BUCKLING_LENGTH.passes()

    def json_values(self) -> dict[str, Any]:
        sense = self.senses[0]
        storeys = [
            {
                "sway_index": sway.phi,
                "sway": sway.sways,
                **load._asdict(),
                "drift": 1e3 * fictitious.drift,
                "fictitious_shear": fictitious.shear,
                "fictitious_force": fictitious.force,
            }
            for sway, load, fictitious in zip(sense.sway, sense.storey_loads, sense.fictitious_storeys, strict=True)
        ]
        return {
            "columns": {column.name: column.to_json() for column in self.columns},
            "storeys": storeys,
        }

    def lines(self) -> list[str]:
        text = _(
            "{name}: Md = {second} kNm by second order, {magnified} by magnification, {fictitious} by fictitious loads."
        )
        lines = [
            text.format(
                name=column.name,
                second=show(column.second_order, 1),
                magnified="–" if column.magnification is None else show(column.magnification, 1),
                fictitious=show(column.fictitious, 1),
            )
            + "".join(f" {fault}" for fault in column.faults)
            for column in self.columns
        ]
        return [lines.pop(self.governing), *lines]


_NAMES_SHOWN = 6


def _with_names(text: str, names: list[str]) -> str:
    return f"{text} ({some_names(names, _NAMES_SHOWN)})"


def _warnings(result: SlendernessResult) -> list[str]:
    methods, concerned = result.methods, dict[str, list[str]]()
    askew = _("Only bending about the section's axis nearest to the sway is magnified; check the other direction too.")
    for column in result.columns:
        for text in (*column.faults, *([askew] if methods.geometries[column.number].askew else [])):
            concerned.setdefault(text, []).append(column.name)
    warnings = [_with_names(text, names) for text, names in concerned.items()][:20]
    if not methods.storey_shears(methods.responses.lateral).any():
        warnings.append(_("No lateral case acts in this direction, so the fictitious loads add nothing."))
    return list(
        dict.fromkeys([*warnings, *(text for sense in result.senses for text in rotation_warnings(sense.deformed))])
    )


def _reported(given: Slenderness, columns: Columns) -> list[int]:
    names = columns.structure.member_names
    numbers = {names[member]: n for n, run in enumerate(columns.members) for member in run}
    for name in given.columns:
        if name not in numbers:
            raise InputError(_("there is no column named “{name}”").format(name=name), "columns")
    return sorted({numbers[name] for name in given.columns or numbers})


def _lacking_dead_load(cases: Cases, factors: Mapping[str, float]) -> list[Finding]:
    if light := [case for case in cases.by_roles({"G": 1.0}) if factors.get(case, 0.0) < _LEAST_DEAD_LOAD]:
        lacks = _("no design combination has such low factors on these cases")
        return [clauses.WITH_DEAD_LOAD.not_checked(lacks, light, ("combination",))]
    return []


def calculate(given: Slenderness, library: Library, progress: Progress) -> SlendernessResult:
    with in_frame(given.frame):
        cases, factors = given.cases(library, progress)
        if cases.frame.plane and given.direction == "Y":
            raise InputError(_("A plane frame sways along X."), "direction")
        anatomy, gross = cases.analyses.anatomy, cases.analyses.uncracked(progress)
        storeys, reported = anatomy.storeys, _reported(given, anatomy.columns)
        planes = BendingPlanes(anatomy.columns, "XY".index(given.direction))
        methods = Methods(
            gross=gross,
            storeys=storeys,
            planes=planes,
            geometries=column_geometries(library, anatomy, planes, given.with_bars),
            responses=responses_to(cases, gross, factors),
            rule=given.sway,
            with_bars=given.with_bars,
            shortcuts=given.shortcuts,
            drift_factor=given.drift_factor,
        )
        cracked = cases.analyses.under(given.stiffness, progress)
        senses = [
            methods.sense(sign, cracked.second_order(first_order.loading, progress), progress)
            for sign, first_order in methods.responses.senses.items()
        ]
    result = SlendernessResult(
        anatomy=anatomy, methods=methods, senses=senses, reported=reported, factors=factors, stiffness=given.stiffness
    )
    warnings = [
        *_warnings(result),
        *anatomy_cautions(cases.analyses.anatomy),
        *cases.analyses.warnings,
        *cases.warnings(factors),
    ]
    if cases.holds_modes(factors):
        text = _(
            "The modal earthquake acts here as static forces with its storey shears, since second order needs signs. "
            "Column design takes the modal combination itself."
        )
        warnings.append(text)
    if unknown := [case for case, k in factors.items() if k and cases.roles[case] == "other"]:
        warnings.append(
            _with_names(_("These cases have no kind, so they count as neither permanent nor lateral."), unknown)
        )
    of_loads = cases.open_findings(factors)
    return replace(
        result,
        warnings=tuple(warnings),
        generated=tuple(cases.generated),
        load_findings=[*of_loads, *_lacking_dead_load(cases, factors)],
        loads_fail=any(finding.status == "fails" for finding in of_loads),
    )
