"""The clauses of a section's wrap or jacket: whether it is built as the code asks, and what it counts for."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from kesit.codes import ts500
from kesit.codes.clauses import strengthening as clauses
from kesit.codes.ductile_columns import LEAST_FYK
from kesit.codes.tbdy2018 import strengthening as code
from kesit.codes.tbdy2018.columns import EDITION
from kesit.core.errors import FieldPath
from kesit.core.formula import Num, Step, unrecorded, value_of
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.verdicts import Clause, Finding
from kesit.design.sections.frp import Wrapped, wrapped_of
from kesit.design.sections.shear import web_of
from kesit.design.sections.strengthened import cage_in, jacket_counts, tie_fault
from kesit.materials.confinement import CircularCage
from kesit.model.library import BuiltSection
from kesit.sections.bars import bar_area
from kesit.sections.jackets import wrapped_size
from kesit.sections.measures import SteelJacket
from kesit.sections.shapes import Circle

BOTH_AXES = 0.0, math.pi / 2
PLAIN_STEEL = 300  # MPa. S220 is plain; S420 and stronger steels are ribbed as a rule.
_GAINS = clauses.FRP_AXIAL, clauses.FRP_DUCTILITY, clauses.WRAP_AXIAL


def _counts_for_nothing(why: str) -> str:
    return _("{why}, so the wrap is not counted").format(why=why)


def why_no_lap_cure(built: BuiltSection, wrapped: Wrapped) -> str:
    if why := wrapped.why_not_confining(code.MOST_LAP_SIDE_RATIO):
        return why
    if built.steel is None or built.steel.fyk <= PLAIN_STEEL:
        return _("FRP cannot strengthen lap splices of plain bars")
    return "" if cage_in(built) else _("give the ties, and a bar in each corner")


def lap_thickness(built: BuiltSection, wrapped: Wrapped, fym: Num, step: Step = unrecorded) -> Num:
    """Of all the plies together, if `why_no_lap_cure` is empty. Every bar is taken as lapped."""
    cage, frp, geometry = cage_in(built), wrapped.frp, built.geometry
    assert cage is not None
    Es = (built.tie_steel or built.bar_steel()).Es
    b, h = map(value_of, wrapped_size(wrapped.shape))
    if isinstance(cage, CircularCage):
        girth, legs_over_side = math.pi * cage.diameter, 2 / b
    else:
        girth, legs_over_side = 2 * (cage.bo + cage.ho), min(cage.legs_along_b / h, cage.legs_along_h / b)
    bw = step("bw", _("Longer side"), max(b, h), "mm")
    bar = step("φ", _("Largest lapped bar"), float(geometry.diameters.max()), "mm")
    cover = step("d′", _("Clear cover of the bars"), float(geometry.clear_covers().min()), "mm", solved=True)
    girth = step("p", _("Perimeter of the core"), girth, "mm", solved=True)
    ratio = step("ρsh", _("Minimum ratio of the ties"), legs_over_side * cage.tie.area / cage.tie.spacing, solved=True)
    factor = 1.0 if isinstance(wrapped.shape, Circle) else bw / (2 * frp.corner_radius)
    needed = code.lap_pressure(factor, bar_area(bar), fym, girth, len(geometry.bars), bar, cover, frp.lap_length)
    needed = step("fhs,req", _("Pressure required for the lap splice"), needed, "MPa", "TBDY (15B.11)")
    of_ties = step("fhs", _("Pressure of the ties"), code.tie_pressure(ratio, Es), "MPa", "TBDY (15B.10)")
    thickness = code.lap_thickness(bw, needed, of_ties, frp.Ef)
    return step("tf,req", _("FRP thickness required for the lap splice"), thickness, "mm", "TBDY (15B.9)")


def _frp_lap(built: BuiltSection, wrapped: Wrapped, field: FieldPath) -> Finding:
    if why := why_no_lap_cure(built, wrapped):
        return clauses.FRP_LAP.fails(why, field=(*field, "lap_length"))
    needed, given = lap_thickness(built, wrapped, built.bar_steel().fyk), wrapped.frp.plies * wrapped.frp.thickness
    text = _("the lap needs {needed} mm of FRP, and has {given} mm")
    remark = text.format(needed=show(needed, 2), given=show(given, 2))
    return clauses.FRP_LAP.judged(given >= needed, remark, field=(*field, "plies"))


def _of_frp(built: BuiltSection, wrapped: Wrapped, angles: Sequence[float], field: FieldPath) -> Iterator[Finding]:
    if fault := wrapped.fault():
        why, key = fault
        yield clauses.FRP_DETAILING.fails(
            _counts_for_nothing(why), field=(*field[:2], key) if key == "shape" else (*field, key)
        )
        return
    yield clauses.FRP_DETAILING.passes()
    if wrapped.in_strips and angles and len(built.geometry.bars):
        d = min(web_of(built.geometry, angle).d for angle in angles)
        most = show(code.greatest_strip_spacing(wrapped.frp.strip_width, d), 0)
        text = _("where d = {d} mm, strips count only if they are at most {most} mm apart")
        remark = text.format(d=show(d, 0), most=most)
        yield clauses.FRP_STRIPS.judged(wrapped.strips_are_close(d), remark, field=(*field, "strip_spacing"))
    for clause, strain in ((clauses.FRP_AXIAL, code.STRENGTH_STRAIN), (clauses.FRP_DUCTILITY, code.DUCTILITY_STRAIN)):
        concrete = wrapped.confined(built.concrete.fck, strain)
        if concrete.why_not:
            yield clause.not_applicable(concrete.why_not)
        else:
            ultimate = f"; εcc = {show(concrete.eps_cc, 4)}" if clause is clauses.FRP_DUCTILITY else ""
            yield clause.passes(f"fcc = {show(concrete.fcc, 2)} MPa{ultimate}")
    if wrapped.frp.lap_length:
        yield _frp_lap(built, wrapped, field)


def _of_steel(jacket: SteelJacket, field: FieldPath) -> Iterator[Finding]:
    yield clauses.STEEL_JACKET.passes(_("The angles are not counted for bending, axial strength or confinement."))
    if jacket.lap_length is None:
        return
    least, clause = code.LEAST_JACKET_OVER_LAP * jacket.lap_length, clauses.STEEL_JACKET_LAP
    too_short = _("the jacket must be at least {least} mm long").format(least=show(least, 0))
    if jacket.length is None:
        yield clause.not_checked(too_short, field=(*field, "length"))
    elif jacket.length < least:
        yield clause.fails(too_short, field=(*field, "length"))
    else:
        bolted, remark = (
            (jacket.bolt_diameter or 0) >= code.LEAST_BOLT,
            _("it needs two rows of bolts of at least 16 mm"),
        )
        yield clause.passes() if bolted else clause.fails(remark, field=(*field, "bolt_diameter"))


def new_materials(clause: Clause, built: BuiltSection, field: FieldPath) -> Finding:
    """What is added to a building is of the materials that a new one needs, TBDY 15.9.2."""
    concrete, steel = built.concrete, built.bar_steel()
    if concrete.fck < EDITION.least_fck:
        return clause.fails(_("new concrete must be at least C25"), field=(*field, "concrete"))
    if not LEAST_FYK <= steel.fyk <= EDITION.greatest_fyk:
        return clause.fails(_("new bars must be ribbed, with fyk of 420 to 500 MPa"), field=(*field, "steel"))
    if concrete.fck > ts500.CONCRETE_RANGE[1]:
        return clause.not_checked(_("Kesit has no stress block for concrete above C50"), field=(*field, "concrete"))
    if concrete.gamma < ts500.LEAST_CONCRETE_FACTOR or steel.gamma < ts500.STEEL_FACTOR:
        return clause.not_checked(_("a material factor is below the code's"), field=(*field, "concrete"))
    return clause.passes()


def _of_concrete(built: BuiltSection, jacket: BuiltSection, N: float | None, field: FieldPath) -> Iterator[Finding]:
    yield new_materials(clauses.JACKET_MATERIALS, jacket, field)
    fault = tie_fault(jacket, end_zone=built.is_enlarged, N=N)
    if built.is_enlarged:
        what = _("the new bars pass through the floors, and the joints are tied")
        yield clauses.ENLARGEMENT_BARS.declared(what, (*field, "kind"))
        clause = clauses.ENLARGEMENT_TIES
        yield clause.fails(fault[0], field=(*field, fault[1])) if fault else clause.passes()
    elif jacket_counts(built):
        yield clauses.WRAP_THICKNESS.passes()
        yield clauses.WRAP_AXIAL.not_applicable(fault[0]) if fault else clauses.WRAP_AXIAL.passes()
    else:
        why = _counts_for_nothing(_("the concrete is thinner than 100 mm"))
        yield clauses.WRAP_THICKNESS.fails(why, field=(*field, "thickness"))


def measure_findings(built: BuiltSection, angles: Sequence[float] = BOTH_AXES, N: float | None = None) -> list[Finding]:
    """`angles` are the directions of the shears that matter, and N is the axial force in kN, if there is only one."""
    if (measure := built.strengthening) is None:
        return []
    if wrapped := wrapped_of(built):
        return list(_of_frp(built, wrapped, angles, ("sections", measure.name, "frp")))
    if measure.jacket:
        return list(_of_concrete(built, measure.jacket, N, ("sections", measure.name, "concrete_jacket")))
    assert measure.section.steel_jacket is not None
    return list(_of_steel(measure.section.steel_jacket, ("sections", measure.name, "steel_jacket")))


def lost_gains(findings: Iterable[Finding]) -> list[str]:
    """Warnings for what a sound wrap might be thought to add, and does not."""
    lost = (each for each in findings if each.clause in _GAINS and each.status == "not_applicable")
    text = _("{gain} is not counted, which has no bearing on shear: {why}")
    return [text.format(gain=each.name, why=each.detail) for each in lost]


def measure_warnings(built: BuiltSection, N: float | None = None) -> list[str]:
    """For a calculation that gives no verdict, and needs no shear strength."""
    findings = measure_findings(built, (), N)
    return [*(each.text() for each in findings if each.is_open), *lost_gains(findings)]


def of_many(named: Iterable[tuple[str, Finding]]) -> list[Finding]:
    """The findings of several sections as one for each clause and status, with the first one's remark."""
    groups: dict[tuple[str, str], list[tuple[str, Finding]]] = {}
    for name, finding in named:
        groups.setdefault((finding.clause.key, finding.status), []).append((name, finding))
    found = []
    for group in groups.values():
        (name, first), names = group[0], tuple(dict.fromkeys(name for name, _finding in group))
        alike = all(each.remark == first.remark for _name, each in group)
        found.append(replace(first, members=names, remark=first.remark if alike else f"{name}: {first.remark}"))
    return found
