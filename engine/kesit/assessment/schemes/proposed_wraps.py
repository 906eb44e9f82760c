"""The least FRP wraps that cure shear in columns and beams, and strain in columns; and what no wrap can cure."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from statistics import mode

from kesit.assessment.backbones import SectionLaw
from kesit.assessment.level_findings import needs_concrete, relies_on_concrete
from kesit.assessment.push_history import ShearCheck
from kesit.assessment.rated_members import Rated
from kesit.assessment.schemes.scheme_inputs import ChosenMembers, Schemes
from kesit.assessment.schemes.strengthened_building import Scheme, assess_scheme
from kesit.assessment.whole.quake_case import QuakeCase
from kesit.assessment.wrap_for_rotation import wrap_for_rotation
from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.names import free_name
from kesit.core.progress import Progress, part_of
from kesit.design.sections.frp import is_confined
from kesit.design.sections.least_wrap import MOST_PLIES, LeastWrap, too_many_plies, trial_wraps, wrap_for_shear
from kesit.sections.measures import FrpWrap

MOST_ROUNDS = 4
_STEP = 1.03  # Demands are rounded up by this ratio at most, so that columns that are alike share their search.


@dataclass(frozen=True)
class Proposal:
    """`scheme` has been assessed with the wraps. `obstacles` say, by member, why no wrap cures it."""

    schemes: Schemes
    scheme: Scheme
    plies: dict[str, int]
    obstacles: dict[str, str]


def _rounded_up(value: float) -> float:
    return float(_STEP ** math.ceil(math.log(value, _STEP))) if value > 0 else value


class _Search:
    def __init__(self, product: FrpWrap, model: str, progress: Progress) -> None:
        self._product, self._model, self._progress = product, model, progress
        self._for_rotation: Callable[..., LeastWrap] = cache(self._rotation)

    def _rotation(
        self, law: SectionLaw, rotation: float, N: float, limit: int, reduction: float, linear: bool
    ) -> LeastWrap:
        section = law.family.section
        found = wrap_for_rotation(
            section.built,
            self._product,
            law.family.settings,
            rotation=rotation,
            limit=limit,
            N=N,
            Ls=law.Ls,
            angle=section.angle,
            reduction=reduction,
            model=self._model,
            progress=self._progress,
        )
        if not (linear and found.wrap):
            return found
        confining = (wrap for wrap, built in trial_wraps(section.built, self._product) if is_confined(built))
        wrap = next((wrap for wrap in confining if wrap.plies >= found.wrap.plies), None)
        return LeastWrap(wrap) if wrap else too_many_plies()

    def _for_shear(self, check: ShearCheck, V: float, with_concrete: bool) -> LeastWrap:
        section = check.family.section
        return wrap_for_shear(
            section.built,
            self._product,
            V=V * (1 + 1e-6),  # A member that just reaches its strength is brittle.
            N=check.N,
            angle=section.angle,
            knowledge=check.family.knowledge,
            with_concrete=with_concrete,
        )

    def needs(self, strained: list[tuple[QuakeCase, Rated]], sheared: list[Rated]) -> Iterator[LeastWrap]:
        for rated in sheared:
            for check, gravity_V in zip(rated.shears, rated.gravity_shears, strict=True):
                if check.brittle:
                    yield self._for_shear(check, check.V, with_concrete=True)
                if needs_concrete(check, gravity_V):
                    yield self._for_shear(check, check.greatest, with_concrete=False)
        if strained:
            case, rated = max(strained, key=lambda pair: pair[1].bend.gravity if pair[1].bend else (0, 0.0))
            if (bend := rated.bend) and bend.law:
                demand = (
                    _rounded_up(bend.rotation),
                    _rounded_up(bend.N),
                    case.required,
                    math.floor(50 * bend.reduction) / 50,
                )
                yield self._for_rotation(bend.law, *demand, case.run is None)


def _is_strained(case: QuakeCase, rated: Rated) -> bool:
    return case.misses and rated.zone > case.required and rated.name in case.deciding


def _lacks_shear(rated: Rated) -> bool:
    return rated.brittle or relies_on_concrete(rated)


def _more_plies(scheme: Scheme, search: _Search) -> tuple[dict[str, int], dict[str, str]]:
    """For the members that need more than they have; and the obstacles."""
    found, plies, obstacles = scheme.assessed, {}, {}
    for member, (_case, any_case) in found.most_sheared.items():
        pairs = [(case, case.members[member]) for case in found.cases if member in case.members]
        strained = [pair for pair in pairs if _is_strained(*pair)]
        sheared = [rated for _case, rated in pairs if _lacks_shear(rated)]
        name, had = any_case.name, any_case.shears[0].family.section.built.strengthening if any_case.shears else None
        if any(member in case.weak_joints for case in found.cases):
            obstacles[name] = _("its joint is brittle, and a wrap does not reach it")
        if any_case.kind == "wall" and (strained or sheared):
            obstacles[name] = _("a wall takes no wrap")
            continue
        if any_case.kind != "column" and strained:
            obstacles[name], strained = _("a beam is wrapped for its shear only"), []
        if not (strained or sheared):
            continue
        if had and had.section.frp is None:
            obstacles[name] = _("it has a jacket already")
        else:
            needs, present = (
                list(search.needs(strained, sheared)),
                had.section.frp.plies if had and had.section.frp else 0,
            )
            wanted = max((need.wrap.plies for need in needs if need.wrap), default=0)
            if barred := next((need for need in needs if need.obstacle), None):
                obstacles[name] = barred.reason
            elif wanted <= present:  # It lost strength at a force or in a direction other than its last.
                wanted = present + 1
            if wanted > MOST_PLIES:
                obstacles[name] = too_many_plies().reason
            elif wanted > present:
                plies[name] = wanted
    return plies, obstacles


def _with_usual_plies(schemes: Schemes, name: str) -> Schemes:
    """The same wraps, but the product has the scheme's commonest count, and only rows that differ keep their own.

    Otherwise the product would show a count that no member has. It keeps its count if some row takes that.
    """
    wraps, product = [row for row in schemes.measures if row.measure == "frp"], schemes.frp
    assert product is not None
    if all(row.plies for row in wraps):
        product = product.replace(plies=mode(row.plies for row in wraps if row.scheme == name))
    rows = (
        row.replace(plies=None) if (row.scheme, row.plies) == (name, product.plies) else row for row in schemes.measures
    )
    return schemes.replace(frp=product, measures=tuple(rows))


def propose_wraps(existing: Scheme, start: Scheme, schemes: Schemes, progress: Progress) -> Proposal:
    """A new scheme: `start` with wraps added. Wraps change the push, so it is assessed again until none is added."""
    if schemes.frp is None:
        raise InputError(_("describe the FRP first"), "frp")
    name = free_name(f"{start.name} + {_('FRP')}" if start.name else _("FRP"), schemes.scheme_names())
    measures = [row.replace(scheme=name) for row in schemes.measures if row.scheme == start.name]
    walls = [row.replace(scheme=name) for row in schemes.added_walls if row.scheme == start.name]
    search = _Search(schemes.frp, existing.assessed.settings.model, lambda _fraction: progress(None))
    scheme, proposed, plies = start, schemes, dict[str, int]()
    columns = {rated.name for _case, rated in start.assessed.most_sheared.values() if rated.kind == "column"}
    more, obstacles = _more_plies(start, search)
    for number in range(MOST_ROUNDS):
        if not more:
            break
        plies |= more
        rows = [
            ChosenMembers(scheme=name, member=member, kind="column" if member in columns else "beam", plies=count)
            for member, count in plies.items()
        ]
        proposed = schemes.replace(
            scheme=name, measures=(*schemes.measures, *measures, *rows), added_walls=(*schemes.added_walls, *walls)
        )
        stage = part_of(progress, number / MOST_ROUNDS, (number + 1) / MOST_ROUNDS)
        scheme = assess_scheme(existing, proposed, name, stage, lambda _label: None)
        more, obstacles = _more_plies(scheme, search)
    unsettled = dict.fromkeys(more, _("it needs more plies: propose wraps again"))
    return Proposal(_with_usual_plies(proposed, name) if plies else proposed, scheme, plies, unsettled | obstacles)
