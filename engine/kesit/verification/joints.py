"""Three joints, worked by hand from TBDY 2018's Eqs 7.11 to 7.13."""

from kesit.calculations.joint_design.inputs import BeamAtJoint, JointDesign
from kesit.calculations.registry import calculate
from kesit.core.i18n import N_, _
from kesit.core.progress import Progress, unobserved
from kesit.project.project import Project
from kesit.verification.comparison import Comparison

_VE = 886.4  # kN, of 4φ20 on top and 3φ16 below, with 90 kN in the column
# The column's width across the beams, their offset, whether cross beams confine it, and its limit in kN
_JOINTS = {
    N_("Unconfined, beam centred"): (500, 0, False, 1369.3),
    N_("Unconfined, beam flush with a face"): (500, 100, False, 821.6),
    N_("Confined"): (400, 0, True, 1862.3),
}


def _beam(face: str, bw: float, offset: float = 0.0) -> BeamAtJoint:
    bars = {"As_top": 1256.6, "As_bottom": 603.2, "top_bar": 20, "bottom_bar": 16}
    return BeamAtJoint(face=face, bw=bw, h=600, offset=offset, **bars)


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    found, source = [], _("Joint shear, TBDY 7.5.2")
    for name, (width, offset, confined, limit) in _JOINTS.items():
        beams = [_beam(face, 300, offset) for face in ("+x", "-x")]
        beams += [_beam(face, 400) for face in ("+y", "-y") if confined]
        result = calculate(JointDesign(b=500, h=width, fck=30, Vx=90, beams=beams), Project(), progress)
        shear = next(check for check in result.designed.checks if check.key == "joint_shear_x")
        for symbol, reference, value in (("Ve", _VE, shear.demand), ("Vmax", limit, shear.limit)):
            found.append(Comparison(source, f"{_(name)}: {symbol}", "kN", reference, float(value), 1e-4, origin="own"))
    return found
