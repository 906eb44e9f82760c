"""A 400 x 400 column in double curvature, and a storey of three columns, by TBDY 2018's 15.5 and annex 15A.

Both are worked by hand from the code's equations.
"""

from kesit.codes.tbdy2018 import linear_assessment as tbdy
from kesit.codes.tbdy2018.assessment import Lp
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.verification.comparison import Comparison


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    progress(None)
    side, E, lc, My, phi_y = 0.4, 28e6, 2.5, 150.0, 0.0095  # kN and m
    theta_k = tbdy.chord_rotation(sway=0.040, lc=lc, joint_rotation=0.004)
    theta_y = tbdy.yield_rotation(My, My, lc, E * side**4 / 12)
    theta_p = tbdy.plastic_rotation(theta_k, theta_y)
    figures = (
        ("θk", "rad", 0.0120, theta_k),
        ("θy", "rad", 0.001046, theta_y),
        ("θp", "rad", 0.01095, theta_p),
        ("φt", "1/m", 0.0643, tbdy.total_curvature(theta_p, Lp(side), phi_y)),
        (_("Mean EKO"), "", 2.493, tbdy.mean_EKO((120, 80, 100), (2.4, 3.5, 1.8))),
    )
    source = "TBDY 15.5, 15A"
    return [Comparison(source, name, unit, hand, float(own), 1e-3, origin="own") for name, unit, hand, own in figures]
