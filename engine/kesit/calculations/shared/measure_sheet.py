"""The part of a sheet that describes a section's wrap or jacket."""

from dataclasses import replace

from kesit.core.i18n import _
from kesit.design.sections.frp import Wrapped
from kesit.design.sections.strengthened import Givens, givens_of
from kesit.model.library import BuiltSection
from kesit.sections.measures import measure_label
from kesit.sections.shapes import Shape
from kesit.sheets.sheet import Part


def write_wrap(part: Part, wrapped: Wrapped, shape: Shape | None = None) -> Wrapped:
    """`shape` holds cells, if the sheet has written it already."""
    plies = part.input("nf", _("Plies"), wrapped.frp.plies)
    sizes = [name for name in type(wrapped.frp).model_fields if name != "plies"]
    frp = part.inputs(wrapped.frp, *sizes).model_copy(update={"plies": plies})
    return Wrapped(shape or part.inputs(wrapped.shape), frp)


def enlargement_note() -> str:
    return _(
        "The enlarged section is taken whole in the new concrete, with the new bars and ties alone. Its materials have "
        "their design strengths, and every stress is multiplied by 0.9 (TBDY 15.10.2)."
    )


def write_givens(sheet: Part, built: BuiltSection) -> Givens:
    assert built.strengthening is not None
    numbers, section, jacket = givens_of(built), built.strengthening.section, built.strengthening.jacket
    assert section.measure is not None
    part = sheet.part(f"{measure_label(section.measure)}: {built.name}")
    givens = Givens(
        fcm=part.input("fcm", _("Strength of the existing concrete"), numbers.fcm, "MPa"),
        fym=part.input("fym", _("Strength of the existing bars"), numbers.fym, "MPa"),
        fywm=part.input("fywm", _("Strength of the existing ties"), numbers.fywm, "MPa"),
    )
    if numbers.wrapped:
        return replace(givens, wrapped=write_wrap(part, numbers.wrapped))
    if jacket is None:
        return replace(givens, steel_jacket=numbers.steel_jacket and part.inputs(numbers.steel_jacket))
    part.inputs(section.measure)
    concrete, steel = part.inputs(jacket.concrete, "fck", "gamma"), part.inputs(jacket.bar_steel(), "fyk", "gamma")
    if built.is_enlarged:
        part.note(enlargement_note())
    return givens.with_jacket(concrete, steel, part.step)
