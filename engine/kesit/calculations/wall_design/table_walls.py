"""From the calculation's tables to walls that can be designed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from kesit.calculations.wall_design.inputs import StoreyBars, StoreyRow, WallDesign, WallForces
from kesit.calculations.wall_design.table_loads import BASIC_ROLES, wall_loads
from kesit.core.errors import InputError, inside
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.walls.legs import wall_shape
from kesit.design.walls.wall import BeamAtWall, CoupledAxial, Wall, WallLoads, WallRules, WallStorey
from kesit.frames.response import N
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library, build_section, material_named
from kesit.sections.section import Section
from kesit.sections.shapes import Rectangle

GREATEST_D = 2.5
"""Of the systems with walls in TBDY Table 4.1. It stands in while D is not given."""


def roles_of(given: WallDesign) -> dict[str, str]:
    roles = {role.lower(): role for role in BASIC_ROLES}
    found: dict[str, str] = {each.case: each.role for each in given.cases}
    for case in dict.fromkeys(row.case for row in given.forces):
        if not (role := found.get(case) or roles.get(case.lower())):
            raise InputError(_("the case “{case}” needs a role").format(case=case), "cases")
        found[case] = role
    return found


def _check_names(given: WallDesign) -> None:
    if not given.storeys:
        raise InputError(_("at least one storey is needed"), "storeys")
    members = {row.member for row in given.storeys}
    tables: dict[str, Sequence[StoreyRow | StoreyBars | WallForces]] = {
        "storeys": given.storeys,
        "bars": given.bars,
        "forces": given.forces,
    }
    for table, rows in tables.items():
        seen = set()
        for number, row in enumerate(rows):
            if row.member not in members:
                raise InputError(
                    _("{member} is not among the storeys").format(member=row.member), table, number, "storey"
                )
            if table != "forces" and row.member in seen:
                raise InputError(_("{member} is listed twice").format(member=row.member), table, number, "storey")
            seen.add(row.member)


def _section(given: WallDesign, row: StoreyRow, library: Library) -> Section:
    """A named section brings its own materials."""
    if row.section:
        if row.bw or row.lw:
            raise InputError(_("give either a section or the sizes"), "section")
        own = build_section(library, row.section).section
        return own.replace(concrete=row.concrete or own.concrete, steel=own.steel or given.steel)
    if row.bw is None or row.lw is None:
        raise InputError(_("is missing"), "lw" if row.bw else "bw")
    if row.lw < row.bw:
        raise InputError(_("must be at least {ge}").format(ge="bw"), "lw")
    if not (concrete := row.concrete or given.concrete):
        raise InputError(_("is missing"), "concrete")
    return Section(shape=Rectangle(b=row.bw, h=row.lw), concrete=concrete, steel=given.steel)


def _storey(
    given: WallDesign, row: StoreyRow, library: Library, loads: WallLoads, bars: StoreyBars | None
) -> WallStorey:
    with inside("storeys", given.storeys.index(row)):
        section = _section(given, row, library)
        concrete = material_named(library, section.concrete, Concrete, "concrete")
        with inside("section"):
            legs = wall_shape(section.shape).wall_legs
    if section.steel is None:
        raise InputError(_("is missing"), "steel")
    # The sum serves each direction in which the section is a wall.
    ways = [leg.along for n, leg in enumerate(legs) if not any(leg.is_parallel(other) for other in legs[:n])]
    return WallStorey(
        name=row.member,
        height=row.height,
        section=section,
        concrete=concrete,
        steel=material_named(library, section.steel, Steel, "steel"),
        loads=loads,
        given=bars,
        basement=row.basement,
        beams=None if row.beams is None else [BeamAtWall((x, y), row.beams, row.beams) for x, y in ways],
    )


def _height_above(given: WallDesign, rows: Sequence[StoreyRow]) -> float:
    """Of the wall above its last row."""
    found = []
    for number, row in enumerate(rows):
        if number and row.basement and not rows[number - 1].basement:
            text = _("a basement lies above another storey; list the storeys from the bottom up")
            raise InputError(text, "storeys", given.storeys.index(row), "basement")
        if row.Hw is not None:
            listed = sum(each.height for each in rows[number:])
            found.append(round(row.Hw - listed, 6))
            if found[-1] < 0 or abs(found[-1] - found[0]) > 0.01:
                text = _("does not agree with the storeys' heights, which make it {height} m")
                height = show(round(listed + (found[0] if len(found) > 1 else 0), 3))
                raise InputError(text.format(height=height), "storeys", given.storeys.index(row), "Hw")
    if rows[-1].basement:
        raise InputError(
            _("the wall needs a storey above the basement"), "storeys", given.storeys.index(rows[-1]), "basement"
        )
    return found[0] if found else 0.0


def _coupled_axial(piers: Sequence[WallStorey], own: WallStorey) -> CoupledAxial | None:
    """None for a pier whose fellows are not given, or have other combinations: it is then checked alone."""
    if len(piers) < 2 or any(pier.loads.names != own.loads.names for pier in piers) or not own.loads.seismic.any():
        return None
    axial = np.sum([pier.loads.total[..., N] for pier in piers], axis=0).max(axis=1)
    row = int(np.where(own.loads.seismic, axial, -np.inf).argmax())
    Ac = sum(pier.shape.area * pier.concrete.fck for pier in piers) / own.concrete.fck
    return CoupledAxial(float(axial[row]), Ac, own.loads.names[row])


def _with_coupling(rows: Sequence[StoreyRow], storeys: Mapping[str, WallStorey]) -> dict[str, WallStorey]:
    floors: dict[tuple[str, str], list[WallStorey]] = {}
    for row in rows:
        if row.coupled:
            floors.setdefault((row.coupled, row.storey), []).append(storeys[row.member])
    coupled = {
        own.name: replace(own, coupled_axial=_coupled_axial(piers, own)) for piers in floors.values() for own in piers
    }
    return {**storeys, **coupled}


def walls_of(given: WallDesign, library: Library) -> list[Wall]:
    _check_names(given)
    roles, bars, D = roles_of(given), {each.member: each for each in given.bars}, given.overstrength or GREATEST_D
    rows: dict[str, list[StoreyRow]] = {}
    forces: dict[str, list[WallForces]] = {row.wall: [] for row in given.storeys}
    for row in given.storeys:
        rows.setdefault(row.wall, []).append(row)
    for each in given.forces:
        forces[each.wall].append(each)
    storeys = {}
    for name, own in rows.items():
        loads = wall_loads([row.member for row in own], forces[name], roles, SDS=given.SDS or 0.0, D=D)
        for n, row in enumerate(own):
            storeys[row.member] = _storey(given, row, library, loads.at(slice(2 * n, 2 * n + 2)), bars.get(row.member))
    storeys = _with_coupling(given.storeys, storeys)
    rules = WallRules(high_ductility=given.ductility == "high", D=D, walls_carry_all=given.walls_carry_all)
    return [
        Wall(
            name=name,
            storeys=[storeys[row.member] for row in own],
            rules=rules,
            coupled=any(row.coupled for row in own),
            above=_height_above(given, own),
        )
        for name, own in rows.items()
    ]
