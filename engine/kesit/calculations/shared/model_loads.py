"""A model's loads in brief: those of a building's plans, and the sum of each case."""

from collections.abc import Callable, Iterator
from functools import partial

from kesit.buildings.plans.building import FLOOR_USES, PART_KINDS, SLAB_KINDS, Building, Plan, Roof
from kesit.buildings.plans.printed_names import PrintedNames
from kesit.calculations.shared.combination_sheet import eccentricity_note
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.earthquake.combination_names import case_text
from kesit.earthquake.lateral_checks import LateralChecks
from kesit.frames.loading import case_loading
from kesit.frames.model import ROLES, Frame
from kesit.frames.structure import Structure
from kesit.sheets.sheet import Column, Part

_NAMES = 40
_MOST_LINE_LOADS = 40  # Rows


def _plans(building: Building) -> Iterator[tuple[str, Plan, Callable[[str], str], Roof | None]]:
    """Each with the names of its storeys, and its parts' printed names in the first of those.

    A roof with loads of its own comes apart from the storeys that share its plan.
    """
    printed, groups = PrintedNames(building), dict[tuple[str, bool], list[int]]()
    for number, storey in enumerate(building.storeys):
        is_roof = building.roof is not None and number == len(building.storeys) - 1
        groups.setdefault((storey.plan, is_roof), []).append(number)
    for (plan, is_roof), numbers in groups.items():
        storeys = ", ".join(building.storeys[number].name for number in numbers) + f" ({_('Roof')})" * is_roof
        if plan in building.plans:
            yield storeys, building.plans[plan], partial(printed.of, numbers[0]), building.roof if is_roof else None


def _write_slabs(part: Part, building: Building) -> None:
    numbers = Column("hf", "mm", 0), *(Column(symbol, "kN/m²", 2) for symbol in ("g0", "g", "q"))
    names = Column(_("Storeys"), span=2), Column(_("Slabs"), span=3), Column(_("Slab type"), span=3)
    table = part.table(*names, *numbers, explained=False)
    for storeys, plan, printed, roof in _plans(building):
        alike: dict[tuple[str, float, float, float, float], list[str]] = {}
        for name, slab in plan.slabs.items():
            # A use's label ends with its load, which has a column of its own here.
            use = _(FLOOR_USES[slab.use]).rpartition(":")[0] if slab.use and not roof else ""
            further = " ".join(f"+ {load.case} {show(load.value, 2)}" for load in slab.loads)
            kind = "; ".join(filter(None, (_(SLAB_KINDS[slab.kind]), use, further)))
            weight = slab.weight_factor * building.unit_weight * slab.thickness / 1e3
            dead, live = (roof.dead, roof.live) if roof else (slab.dead, slab.live_load)
            alike.setdefault((kind, slab.thickness, weight, dead, live), []).append(printed(name))
        for values, own in alike.items():
            row = table.row(storeys)
            for value in (_("All") if len(alike) == 1 else some_names(own, _NAMES), *values):
                row.put(value)
    part.note(
        _(
            "g0 is a slab's self-weight, g its superimposed dead load, and q its live load. Framing plans "
            "name the slabs."
        )
    )
    if any(slab.loads for plan in building.plans_in_use().values() for slab in plan.slabs.values()):
        part.note(_("A load after “+” is that of a further case, in kN/m², and acts in addition to g and q."))


def _write_infills(part: Part, building: Building) -> None:
    columns = Column(_("Storeys"), span=2), Column(_("Beams with an infill load"), span=8), Column("g", "kN/m", 2, 2)
    table = part.table(*columns, explained=False)
    for storeys, plan, printed, roof in _plans(building):
        alike: dict[float, list[str]] = {}
        for name, beam in plan.beams.items():
            if beam.line_load:
                alike.setdefault(roof.line_load if roof else beam.line_load, []).append(printed(name))
        for load, names in alike.items():
            row = table.row(storeys)
            row.put(some_names(names, _NAMES))
            row.put(load)


def write_plan_loads(part: Part, building: Building) -> None:
    plans = building.plans_in_use().values()
    if any(plan.slabs for plan in plans):
        _write_slabs(part, building)
    if any(beam.line_load for plan in plans for beam in plan.beams.values()):
        _write_infills(part, building)
    if len(plans) < len(building.storeys):
        part.note(_("A row names the members of its first storey, and holds for their like in its other storeys."))
    if building.snow:
        part.note(f"{_('Snow load')}: {show(building.snow)} kN/m².")
    elif not building.load_cases:  # One of those may be snow.
        part.note(_("No snow load is given."))
    if building.wind:
        part.note(f"{_('Wind load')}: {show(building.wind)} kN/m².")
    if count := sum(len(each.loads) for plan in plans for kind in PART_KINDS for each in getattr(plan, kind).values()):
        part.note(_("Additional loads on single members, which the sums below include: {count}.").format(count=count))


def write_line_loads(part: Part, frame: Frame) -> None:
    """Of a frame that is too large for its loads to be listed one by one."""
    alike: dict[tuple[str, float], list[str]] = {}
    for name, case in frame.load_cases.items():
        for member, load in case.uniform.items():
            alike.setdefault((name, round(load, 2)), []).append(member)
    if not 0 < len(alike) <= _MOST_LINE_LOADS:
        return
    columns = (
        Column(_("Load case"), span=2),
        Column(_("Members with a uniform load"), span=8),
        Column("w", "kN/m", 2, 2),
    )
    table = part.table(*columns, explained=False)
    for (name, load), members in alike.items():
        row = table.row(name)
        row.put(some_names(members, 14))
        row.put(load)
    if any(case.trapezoidal or case.point or case.nodal or case.floor for case in frame.load_cases.values()):
        part.note(_("There are other loads too, which the sums below include."))


def write_cases(part: Part, structure: Structure, earthquake: LateralChecks | None) -> None:
    frame = structure.frame
    sums = (Column(symbol, "kN", 1, 2) for symbol in ("ΣFx", "ΣFy", "ΣFz"))
    table = part.table(Column(_("Load case"), span=2), Column(_("Role"), span=4), *sums, explained=False)
    for name, case in frame.load_cases.items():
        row, role = table.row(name), _(ROLES[frame.role_of(name)])
        weight = _("with self-weight at {weight} kN/m³").format(weight=show(frame.unit_weight))
        row.put(f"{role}, {weight}" if case.self_weight else role)
        for force in case_loading(structure, name).at_nodes(structure)[:, :3].sum(axis=0).tolist():
            row.put(round(force, 6) + 0.0)
    for load in earthquake.loads if earthquake else ():
        row = table.row(", ".join(case_text(case, load.design_cases) for case in load.design_cases))
        row.put(_(ROLES[load.role]))
        for axis in "XYZ":
            row.put(load.base_shear if axis == load.direction else 0.0)
    if earthquake and not frame.plane:
        part.note(eccentricity_note())
