"""A 400 x 400 column with 8φ20 beside OpenSeesPy and structuralcodes. Every run builds its model anew.

Of one curve's time, tracing takes 48 %, the materials' laws 20 % and making the model 13 %. In 50 curves at different
angles, Newton's steps take 28 %, the survey 26 %, the set-up 12 % and the resultants 10 %.
"""

import numpy as np
import openseespy.opensees as ops
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection
from timing import medians, report_ratio

import kesit
from kesit.core.progress import unobserved
from kesit.design.sections.curve import CurveSettings, section_curves
from kesit.design.sections.section_laws import law_inputs
from kesit.design.sections.strength import design_section
from kesit.model.library import build_section
from kesit.sections.interaction import contour

BARS = [(x, y) for x in (-150, 0, 150) for y in (-150, 0, 150) if x or y]
FAMILIES = {
    "10 axial loads x 5 angles": [(N, angle) for N in range(0, 2500, 250) for angle in (0, 22.5, 45, 67.5, 90)],
    "50 axial loads, each at its own angle": [(45 * number, 1.8 * number) for number in range(50)],
}


def column():
    section = kesit.Section(
        shape=kesit.Rectangle(b=400, h=400),
        concrete="C25",
        steel="S420",
        bars=[kesit.Perimeter(along_b=3, along_h=3, diameter=20, to_centre=50)],
        ties=kesit.Ties(diameter=10, spacing=100, legs_along_b=3, legs_along_h=3),
    )
    return kesit.Project(
        materials={"C25": kesit.Concrete(fck=25), "S420": kesit.Steel(fyk=420, fsu=550, eps_sh=0.008, eps_su=0.1)},
        sections={"S": section},
        calculations={"curve": kesit.MomentCurvature(section="S", N=1000)},
    )


def kesit_curve():
    return column().run("curve")


def kesit_family(loads):
    built = build_section(column(), "S")
    family = [CurveSettings(N, angle, "mander", hardening=True, tension=False, deduct_bars=False) for N, angle in loads]
    return section_curves(built, law_inputs(built), family, unobserved)


def opensees_curve(core, last_curvature, across):
    """40 layers of fibres through the core, `across` fibres wide."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete04", 1, -core.peak, -core.peak_strain, -1.1 * core.ultimate, 25000.0)
    ops.uniaxialMaterial("Concrete04", 2, -25.0, -0.002, -0.00425, 25000.0)
    ops.uniaxialMaterial("Steel01", 3, 420.0, 200000.0, 0.009)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 40, across, -165.0, -165.0, 165.0, 165.0)
    for low, high in ((-200.0, -165.0), (165.0, 200.0)):
        ops.patch("rect", 2, 40, 1, -165.0, low, 165.0, high)
        ops.patch("rect", 2, 5, across, low, -200.0, high, 200.0)
    for x, y in BARS:
        ops.fiber(float(y), float(x), 314.159, 3)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -1e6, 0.0, 0.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1.0, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.integrator("DisplacementControl", 2, 3, last_curvature / 200)
    moments = []
    for _ in range(200):
        assert ops.analyze(1) == 0
        moments.append(ops.getLoadFactor(2) / 1e6)
    return moments


def family_beside_opensees(name, loads, core, last_curvature):
    """The peer repeats its curve at 1,000 kN and 0°, once for each load, and that favours it.

    Its layers cannot bend askew. At many other forces its Newton's method takes longer, or does not converge.
    """

    def opensees_family():
        return [opensees_curve(core, last_curvature, 1) for _load in loads]

    assert all(len(curve.moment) >= 200 for curve in kesit_family(loads))
    ours, theirs = medians(lambda: kesit_family(loads), opensees_family, repeats=9)
    report_ratio(f"Moment-curvature, {name}, peer's core 40 x 1", ours, theirs, "OpenSeesPy", 5)


def kesit_contour():
    return contour(design_section(build_section(column(), "S"), deduct_bars=False), 1e6, 48)


def structuralcodes_section(integrator):
    steel = ReinforcementEC2_2004(fyk=420, Es=200000, ftk=420, epsuk=0.1)
    geometry = RectangularGeometry(400, 400, ConcreteEC2_2004(fck=25, alpha_cc=0.85))
    for point in BARS:
        geometry = add_reinforcement(geometry, point, 20, steel)
    return BeamSection(geometry, integrator=integrator).section_calculator


def structuralcodes_contour():
    return structuralcodes_section("fiber").calculate_mm_interaction_domain(n=-1e6, num_theta=48)


def main():
    result = kesit_curve()
    core, last = result.curves[0].laws.core, result.curvature[-1] / 1e3
    assert len(result.moment) >= 200
    for across in (10, 1):
        assert abs(max(opensees_curve(core, last, across)) / result.moment.max() - 1) < 0.03
        ours, theirs = medians(kesit_curve, lambda across=across: opensees_curve(core, last, across), repeats=100)
        report_ratio(f"Moment-curvature, peer's core 40 x {across}", ours, theirs, "OpenSeesPy", 2)
    for name, loads in FAMILIES.items():
        family_beside_opensees(name, loads, core, last)
    # The peer's parabola-rectangle differs a little from the stress block.
    assert abs(np.abs(structuralcodes_contour().m_y).max() / kesit_contour().Mx.max() - 1) < 0.05
    ours, theirs = medians(kesit_contour, structuralcodes_contour, repeats=9)
    report_ratio("Mx-My contour, 48 angles", ours, theirs, "structuralcodes", 100)


if __name__ == "__main__":
    main()
