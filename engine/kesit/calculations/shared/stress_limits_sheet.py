"""The rows of a sheet that hold the allowable stresses, and that judge stresses against them."""

from typing import NamedTuple

from kesit.calculations.shared.digest import digest
from kesit.codes import handbook1977 as handbook
from kesit.core.formula import Num, maximum
from kesit.core.i18n import _
from kesit.core.schema import Input, about
from kesit.design.working_stress.allowables import Allowables, ByAllowableStresses
from kesit.design.working_stress.shown_units import Unit, Units
from kesit.sheets.sheet import Cell, Part


class LimitCells(NamedTuple):
    """In the units that the sheet shows."""

    concrete: Cell
    steel: Cell
    modular_ratio: Cell
    axial: tuple[Cell, Cell] | None
    increase: Cell | None


def write_limits(
    sheet: Part, given: ByAllowableStresses, allowables: Allowables, axial: bool, earthquake: bool
) -> LimitCells:
    """σb*, σe* and the earthquake factor are written only if a load needs them."""
    grade, units = given.grade(), given.shown
    headed = sheet.part(_("Allowable stresses") + (f": {_(grade.label)}" if grade else ""))
    part = headed.part(detail=True)
    concrete, steel, n = (
        given_in(units, part, given, name) for name in ("concrete_allowable", "steel_allowable", "modular_ratio")
    )
    table = None
    if axial and allowables.axial:
        stress = units.stress
        table = (
            part.input("σb*", _("Axial concrete stress"), stress.of(allowables.axial[0]), stress.name),
            part.input("σe*", _("Axial steel stress"), stress.of(allowables.axial[1]), stress.name),
        )
    factor = part.step("ke", _("Increase for earthquake"), handbook.EARTHQUAKE_INCREASE) if earthquake else None
    headed.note(digest(part))
    return LimitCells(concrete, steel, n, table, factor)


def write_utilisation(
    part: Part, limits: LimitCells, stresses: tuple[Num, Num, Num], axial: tuple[Num, Num] | None, earthquake: bool
) -> Cell:
    """`stresses` are σb, σe and σe′. `axial` is N/Ac and the steel ratio, if the axial table applies."""

    def raised(allowable: Num) -> Num:
        return limits.increase * allowable if earthquake and limits.increase is not None else allowable

    shares = [
        part.step("ηb", _("Concrete stress over allowable"), stresses[0] / raised(limits.concrete)),
        part.step("ηe", _("Steel stress over allowable"), maximum(*stresses[1:]) / raised(limits.steel)),
    ]
    if axial and limits.axial:
        allowed = raised(handbook.axial_stress(*limits.axial, axial[1]))
        shares.append(part.step("η*", _("Stress over the axial table's (e/d under 0.02)"), axial[0] / allowed))
    return part.step("η", _("Utilisation"), maximum(*shares))


def scope_note() -> str:
    return _(
        "Linear materials; the section counts as uncracked while its tension is at most a quarter of its compression. "
        "Loads carry no factors, and slenderness is not included."
    )


def given_in(units: Units, part: Part, model: Input, name: str) -> Cell:
    """A field of an input, as an input cell in these units."""
    label, value = about(type(model), name), getattr(model, name)
    assert label is not None
    unit = units.like(label.unit) or Unit(label.unit, 1, 0)
    return part.input(label.symbol, _(label.label), unit.of(value), unit.name)
