"""What TBDY 7.13.1 asks every drawing to state: the materials, and on a framing plan the seismic data."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.drawings.draft import Draft
from kesit.earthquake.lateral_loads import LateralLoads
from kesit.earthquake.tbdy_code import Tbdy2018
from kesit.materials.catalogue import catalogue
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library, frame_sections
from kesit.sheets.drawing import Drawing


def materials_note(materials: Iterable[Concrete | Steel | None], classes: Mapping[str, Steel] | None = None) -> str:
    """By their strengths, since a material's name may say anything. Kesit is not told the exposure class."""
    used = list(materials)
    concretes = sorted({each.fck for each in used if isinstance(each, Concrete)})
    steels = sorted({each.fyk for each in used if isinstance(each, Steel)})
    named = [f"{name} (fyk = {show(steel.fyk)} MPa)" for name, steel in (classes or {}).items()]
    return _("Concrete: {concrete}. Steel: {steel}. Exposure class (TS EN 206): ..........").format(
        concrete=", ".join(f"C{show(fck)}" for fck in concretes) or "–",
        steel=", ".join(named or [f"fyk = {show(fyk)} MPa" for fyk in steels]) or "–",
    )


def frame_materials_note(library: Library, name: str) -> str:
    """Of a frame or a building. The steel's class is named if all of it is the catalogue's, unchanged."""
    sections = (library.sections[section] for section in frame_sections(library, name))
    names = {material for section in sections if not section.given for material in section.material_names()}
    names.update(library.buildings[name].material_names() if name in library.buildings else ())
    materials = {each: library.materials.get(each) for each in sorted(names)}
    steels = {each: material for each, material in materials.items() if isinstance(material, Steel)}
    is_standard = all(catalogue().get(each) == steel for each, steel in steels.items())
    return materials_note(materials.values(), steels if is_standard else None)


def seismic_note(loads: LateralLoads | None) -> str:
    if loads is None or not isinstance(code := loads.code, Tbdy2018):
        return _("The seismic data of TBDY 7.13.1.2 are missing: no seismic load to TBDY 2018 is included.")
    values = [
        f"SS = {show(code.SS)}",
        f"S1 = {show(code.S1)}",
        f"{_('Site class')} {code.site}",
        f"BKS = {code.BKS}",
        f"I = {show(code.importance_in_force)}",
        f"BYS = {code.BYS(loads.height)}",
        f"DTS = {code.DTS}",
    ]
    for load in loads.loads:
        axis, factors = load.direction.lower(), load.factors
        values += [f"R{axis} = {show(factors.R)}", f"D{axis} = {show(factors.D)}"]
    samples = " " + _("These are sample values, and not the site's.") if code.provisional else ""
    return f"TBDY 2018: {'; '.join(values)}.{samples}"


def with_note(drawing: Drawing, note: str) -> Drawing:
    draft = Draft(drawing.scale)
    draft.marks += drawing.marks
    draft.notes([note], gap=1.0)
    return replace(drawing, marks=tuple(draft.marks))
