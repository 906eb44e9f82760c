"""Edits of a building's storeys, and of which plans they share. Storeys are counted from zero at the bottom."""

from collections.abc import Collection, Iterable, Sequence
from itertools import count, groupby
from statistics import mode

from kesit.buildings.plans.basements import with_outer_walls, without_overhangs
from kesit.buildings.plans.building import MAX_STOREYS, Building, Plan, PlanWall, Storey
from kesit.core.errors import InputError
from kesit.core.i18n import _


def sharing(building: Building, storey: int) -> list[int]:
    """The storeys that have this one's plan, with itself."""
    return [n for n, each in enumerate(building.storeys) if each.plan == building.storeys[storey].plan]


def storeys_text(building: Building, storeys: Iterable[int]) -> str:
    """Such as "1, 3–5"."""
    runs = groupby(enumerate(sorted(storeys)), lambda pair: pair[1] - pair[0])
    names = [[building.storeys[storey].name for _place, storey in run] for _key, run in runs]
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in names)


def plan_of(building: Building, storey: int) -> Plan:
    return building.plans.get(building.storeys[storey].plan, Plan()) if storey < len(building.storeys) else Plan()


def with_plan(building: Building, name: str, plan: Plan) -> Building:
    return building.replace(plans={**building.plans, name: plan})


def _free(wanted: str, taken: Collection[str]) -> str:
    return wanted if wanted not in taken else next(n for k in count(2) if (n := f"{wanted} ({k})") not in taken)


def with_own_plan(building: Building, storeys: Collection[int], source: int) -> Building:
    """These storeys share a copy of the plan of `source`, and no others do."""
    name = _free(_("Plan {storeys}").format(storeys=storeys_text(building, storeys))[:100], building.plans)
    rows = [each.replace(plan=name) if n in storeys else each for n, each in enumerate(building.storeys)]
    return building.replace(storeys=rows, plans={**building.plans, name: plan_of(building, source)})


def with_storeys(building: Building, storeys: Sequence[Storey]) -> Building:
    """A new name of a plan gives a copy of the plan that the storey had, or of its neighbour's.

    A plan that no storey has any more is kept, to be chosen again, unless another is just like it.
    """
    names = [storey.name for storey in storeys]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(_("the name “{name}” is already in use").format(name=twice[0]))
    if len(storeys) > MAX_STOREYS:
        raise InputError(_("a building may have at most {limit} storeys").format(limit=MAX_STOREYS))
    plans = dict(building.plans)
    for number, storey in enumerate(storeys):
        plans.setdefault(storey.plan, plan_of(building, max(min(number, len(building.storeys) - 1), 0)))
    used = {storey.plan: plans[storey.plan] for storey in storeys}
    kept = {name: plan for name, plan in plans.items() if name in used or plan not in used.values()}
    return building.replace(storeys=storeys, plans=kept)


def _renumbered(before: Building, storeys: list[Storey]) -> list[Storey]:
    """Storeys that were named 1, 2, 3 from the ground up stay so."""
    above = [storey.name for storey in before.storeys if not storey.basement]
    if above != [str(number + 1) for number in range(len(above))]:
        return storeys
    numbers = count(1)
    return [storey if storey.basement else storey.replace(name=str(next(numbers))) for storey in storeys]


def _next_name(building: Building, letter: str) -> str:
    taken = {storey.name for storey in building.storeys}
    return next(name for number in count(1) if (name := f"{letter}{number}") not in taken)


def with_storey_above(building: Building, storey: int) -> Building:
    """One like it."""
    if not building.storeys:
        return with_storeys(building, [Storey(name="1", height=3.0, plan=next(iter(building.plans), _("Typical")))])
    rows, like = list(building.storeys), building.storeys[storey]
    rows.insert(storey + 1, like.replace(name=_next_name(building, "B" if like.basement else "")))
    return with_storeys(building, _renumbered(building, rows))


def with_basement(building: Building, outer_wall: PlanWall | None = None) -> Building:
    """Under the lowest storey, with that plan but for its overhangs. It is as high as most storeys."""
    height = mode([storey.height for storey in reversed(building.storeys)] or [3.0])
    name, plan = _free(_("Basement"), building.plans), without_overhangs(plan_of(building, 0))
    basement = Storey(name=_next_name(building, "B"), height=height, plan=name, basement=True)
    building = with_storeys(building, [basement, *building.storeys])
    return with_plan(building, name, with_outer_walls(plan, outer_wall) if outer_wall else plan)


def without_storeys(building: Building, storeys: Collection[int]) -> Building:
    rows = [storey for number, storey in enumerate(building.storeys) if number not in storeys]
    if not rows:
        raise InputError(_("a building needs at least one storey"))
    return with_storeys(building, _renumbered(building, rows))
