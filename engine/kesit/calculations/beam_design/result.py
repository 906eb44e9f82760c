"""One beam, designed or checked from direct inputs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from kesit.calculations.base import Result
from kesit.calculations.beam_design.inputs import BeamDesign, BeamEnd
from kesit.codes.clauses import beams as clauses
from kesit.codes.tbdy2018.beams import BOTTOM_SHARES
from kesit.codes.ts500.beams import overhang
from kesit.core.errors import FieldPath, InputError
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.design.beams.beam import Beam, Envelope, Hung, Role, Seismic, Support, continuity_of
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.designer import design_beam
from kesit.design.beams.findings import beam_findings
from kesit.design.check import Check
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library, material_named

_FIELDS: dict[str, FieldPath] = {
    "anchorage_i": ("end_i", "length"),
    "anchorage_j": ("end_j", "length"),
    "axial": ("Nd",),
    "cover": ("cover",),
    "deep": ("ln",),
    **dict.fromkeys(("width", "greatest_width_i", "greatest_width_j", "grade_side", "bar_gap"), ("bw",)),
    **dict.fromkeys(("concrete", "stress_block", "material_factors"), ("concrete",)),
    **dict.fromkeys(("steel", "steel_grade", "steel_hardening"), ("steel",)),
}


def _field_of(designed: DesignedBeam, check: Check) -> FieldPath:
    """The bars that were given; or else the depth, which cures most."""
    if found := check.field or _FIELDS.get(check.key):
        return found
    if not check.on or check.on in designed.proposed:
        return ("h",)
    if check.on == "ties":
        return "bars", "ties"
    if "side" in check.key:
        return "bars", "side"
    place = next((key for key in ("top_i", "top_j", "bottom_i", "bottom_j", "span") if check.key.endswith(key)), None)
    return "bars", place or ("bottom" if "bottom" in check.key else "top")


def _missing_forces(given: BeamDesign) -> Iterator[Finding]:
    """A force that is left at zero would pass whatever the bars."""
    ends = {key: end for key, end in (("end_i", given.end_i), ("end_j", given.end_j)) if end.support != "free"}
    if keys := [key for key, end in ends.items() if not end.Vd]:
        yield clauses.SHEAR.not_checked(_("the shear is zero at a support: give Vd"), field=(keys[0], "Vd"))
    is_cantilever = len(ends) == 1
    held = {key: end for key, end in ends.items() if end.support == "column" or end.continues or is_cantilever}
    if keys := [key for key, end in held.items() if not end.hogging]:
        lacks = _("the hogging moment is zero at a restrained end: enter it")
        yield clauses.BENDING.not_checked(lacks, field=(keys[0], "hogging"))
    elif not (given.span_moment or is_cantilever):
        yield clauses.BENDING.not_checked(_("the span moment is zero: give it"), field=("span_moment",))


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamDesignResult(Result):
    given: BeamDesign
    designed: DesignedBeam

    def findings(self) -> Iterator[Finding]:
        yield from beam_findings(self.designed, _field_of)
        given, beam = self.given, self.designed.beam
        if given.ductility == "none":
            yield clauses.CAPACITY_SHEAR.declared(
                _("The beam takes no part in resisting the earthquake."), ("ductility",)
            )
        if given.Td and given.torsion == "compatibility":
            yield clauses.TORSION.declared(_("The torque is not needed for equilibrium."), ("torsion",))
        yield from _missing_forces(given)
        if beam.overhangs:
            widest = beam.bw + 2 * overhang(1000 * beam.span, beam.continuity, beam.hf, float("inf"))
            text = _("TS 500 counts at most {width} mm of this slab").format(width=show(widest, 0))
            holds = beam.bw + beam.overhangs <= widest + 0.5
            yield clauses.FLANGE.passes() if holds else clauses.FLANGE.not_checked(text, field=("b",))

    def json_values(self) -> dict[str, Any]:
        return {
            key: value for key, value in self.designed.to_json().items() if key not in ("name", "kind", "beam_type")
        }

    def lines(self) -> list[str]:
        designed = self.designed
        size, bars, ties = designed.texts()
        used = _("Utilisation {value}.").format(
            value="–" if designed.ratio is None else show(min(designed.ratio, 999), 2)
        )
        proposals = {"bars": _("The bars are Kesit's proposal."), "ties": _("The ties are Kesit's proposal.")}
        return [f"{size} mm: {bars}; {ties}. {used}", *(proposals[part] for part in designed.proposed)]


def _check_inputs(given: BeamDesign) -> None:
    if given.end_i.support == "free":
        raise InputError(_("a cantilever has its root at i, and its free end at j"), "end_i", "support")
    if given.end_j.support == "free" and given.end_i.support == "hinge":
        raise InputError(_("a cantilever cannot hang on a hinge"), "end_i", "support")
    for key, end in (("end_i", given.end_i), ("end_j", given.end_j)):
        if end.support == "hinge" and end.hogging:
            raise InputError(_("a hinge carries no moment"), key, "hogging")
        if end.support in ("hinge", "free") and end.continues:
            raise InputError(_("bars do not pass through a hinge or a free end"), key, "continues")
        if end.VE is not None and end.Vd < end.VE:
            raise InputError(_("cannot exceed Vd, which includes it"), key, "VE")
    if given.hf >= given.h:
        raise InputError(_("must be less than {lt}").format(lt="h"), "hf")
    if given.b is not None and given.b < given.bw:
        raise InputError(_("must be at least {ge}").format(ge="bw"), "b")
    if given.b is not None and given.b > given.bw and not given.hf:
        raise InputError(_("a flange needs its thickness"), "hf")
    if 2 * given.cover + 50 > min(given.bw, given.h):
        raise InputError(_("leaves no room for the bars"), "cover")


def _envelope(given: BeamDesign) -> Envelope:
    i, j, is_free = given.end_i, given.end_j, given.end_j.support == "free"
    Vdy_i, Vdy_j = (end.Vd if end.Vdy is None else end.Vdy for end in (i, j))
    knows_gravity = i.Vdy is not None and (j.Vdy is not None or is_free)
    yielding = [end for end in (i, j) if end.support == "column" and not is_free]
    unknown = any(end.VE is None for end in yielding)
    VE = max(i.VE or 0.0, j.VE or 0.0)
    overstrength = given.overstrength if yielding or VE else 1.0  # With no earthquake in the beam, D is not needed.
    envelope = Envelope.from_ends(
        given.ln,
        hogging=(i.hogging, j.hogging),
        sagging=(i.sagging, j.sagging),
        span=given.span_moment,
        shear=(i.Vd, j.Vd),
        gravity_shear=(Vdy_i, Vdy_j),
        earthquake_shear=(VE if i.VE is None else i.VE, VE if j.VE is None else j.VE),
        overstrength=None if unknown else overstrength,
        spread=knows_gravity and not given.point_load,
        cantilever=is_free,
    )
    return replace(
        envelope,
        earthquake_share=(1.0, 1.0) if unknown else envelope.earthquake_share,
        compression=max(given.Nd, 0.0),
        tension=max(-given.Nd, 0.0),
        equilibrium_torque=given.Td if given.torsion == "equilibrium" else 0.0,
        elastic_torque=given.Td,
        hung=(Hung(given.ln if is_free else given.ln / 2, given.point_load),) if given.point_load else (),
    )


def _support(end: BeamEnd, h: float) -> Support:
    if end.support == "free":
        return Support(free=True)
    framed, hinged = end.support == "column", end.support == "hinge"
    return Support(end.length, end.width, framed=framed, hinged=hinged, next_depth=h if end.continues else 0.0)


def calculate(given: BeamDesign, library: Library, progress: Progress) -> BeamDesignResult:
    _check_inputs(given)
    one, other = _support(given.end_i, given.h), _support(given.end_j, given.h)
    framed = one.framed and other.framed
    role: Role = "cantilever" if other.free else "grade" if given.grade else "frame" if framed else "secondary"
    continuity = continuity_of(role, given.end_i.continues + given.end_j.continues, framed=framed)
    beam = Beam(
        name="",
        role=role,
        bw=given.bw,
        h=given.h,
        ln=given.ln,
        concrete=material_named(library, given.concrete, Concrete, "concrete"),
        steel=material_named(library, given.steel, Steel, "steel"),
        cover=given.cover,
        supports=(one, other),
        continuity=continuity,
        seismic=None if given.ductility == "none" else Seismic(given.ductility, BOTTOM_SHARES[given.low_seismicity]),
        envelope=_envelope(given),
        slabs=(given.hf, given.hf),
        overhangs=(given.b or given.bw) - given.bw,
        hf=given.hf,
        deflection_declared=given.deflection_declared,
    )
    return BeamDesignResult(given=given, designed=design_beam(beam, given.bars))
