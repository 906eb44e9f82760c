"""Wraps and jackets in frames, and the least wrap that is enough."""

import math

import numpy as np
import pytest

from kesit.assessment.backbones import SectionFamily, SectionLaw
from kesit.assessment.damage_limits import strain_limits
from kesit.assessment.section_hinges import BentSection
from kesit.assessment.settings import PushoverSettings
from kesit.assessment.variants import Variant
from kesit.assessment.wrap_for_rotation import wrap_for_rotation
from kesit.calculations.pushover.inputs import Pushover
from kesit.calculations.uncounted import uncounted_measures
from kesit.core.progress import unobserved
from kesit.design.sections.least_wrap import LeastWrap, wrap_for_shear, wrap_for_strain
from kesit.model.analyses import frame_structure
from kesit.project.outcomes import attempt
from kesit.project.project import Project
from kesit.sections.measures import FrpWrap
from kesit.verification.pushover_frames import grid
from support import plans
from support.pushover import random_project
from support.wraps import ENLARGED, FRP, MATERIALS, MEASURES, built, column, statuses

SETTINGS, PRODUCT = PushoverSettings(frame="F", knowledge="comprehensive"), FrpWrap(**FRP)
ASSESSED = {"type": "pushover", "frame": "F", "knowledge": "comprehensive", "plain_bars": True, "open_hooks": True}


def portal(section, height=1.5, load=200.0, SS=1.0, **settings):
    """Two old columns under a strong beam. They are pinned, since no wrap cures a storey that yields at both ends."""
    bars = [{"type": "perimeter", "along_b": 6, "along_h": 2, "diameter": 28, "to_centre": 50}]
    beam = column(600, 1200, concrete="C30", steel="S420", bars=bars, ties={"diameter": 14, "spacing": 80})
    frame = grid([height], [4.0], lambda *_: {"section": "S"}, lambda *_: {"section": "B"})
    frame["supports"] = dict.fromkeys(frame["supports"], "pinned")
    frame["load_cases"] = {"G": {"nodal": {node: {"Fz": -load} for node in ("1-0", "1-1")}}}
    hazard = {"SS": SS, "S1": 0.3 * SS, "site": "ZC"}
    calculations = {"P": ASSESSED | {"hazard_2018": hazard} | settings}
    sections = {"S": section, "B": beam}
    return Project(materials=MATERIALS, sections=sections, frames={"F": frame}, calculations=calculations)


def bent(section):
    return BentSection(section, 0.0, "mander", unobserved)


def test_a_wrapped_hinge_has_the_annexs_limits_and_no_more_strength():
    for plies, collapse in ((3, 0.0127212), (8, 0.018)):
        section = bent(built(frp=FRP | {"plies": plies}))
        limits = strain_limits(section, SETTINGS, 500, True, section.cage, section.fc)
        assert np.ravel(limits) == pytest.approx([0.004, 0.0075, 0.75 * collapse, 0.036, collapse, 0.048], rel=1e-4)
        for N in (0.0, 500.0, 1200.0):
            assert section.turned(1.0).curve(0, N).moment.max() <= bent(built()).turned(1.0).curve(0, N).moment.max()


@pytest.mark.parametrize("measure", MEASURES)
def test_short_columns_that_fail_in_shear_pass_when_strengthened(measure):
    def pushed(**changes):
        return attempt(portal(column(**changes), height=0.65, SS=0.7), "P")

    bare, outcome = pushed().result, pushed(**MEASURES[measure])
    assert bare.ok is False
    assert bare.strengthened  # It had brittle members.
    assert outcome.result.strengthened is None
    assert outcome.result.run.level <= 1
    assert outcome.result.ok is None  # A plane frame pushed one way is never green.
    strengths = [each.Vr for each in outcome.result.run.assessment.state.shear]
    tables = (block for block in outcome.sheet().blocks() if hasattr(block, "columns"))
    table = next(each for each in tables if any(column.symbol == "V/Vr" for column in each.columns))
    assert [cell.value for cell in table.column("Vr")] == pytest.approx(strengths)


def test_heavily_loaded_columns_that_crush_pass_in_a_wrap_that_qualifies():
    def pushed(**changes):
        return portal(column(**changes), load=550, SS=0.45).run("P")

    bare, wrapped, square = pushed(), pushed(frp=FRP | {"plies": 4}), pushed(frp=FRP | {"corner_radius": 10})
    assert (bare.ok, bare.run.level, bare.strengthened) == (False, 3, None)
    assert (wrapped.ok, wrapped.run.level) == (None, 1)
    assert square.base_shear.tolist() == bare.base_shear.tolist()
    assert statuses(square)["frp_detailing"] == "fails"


def test_what_a_push_cannot_count_is_reported():
    own = {"hinges": [{"member": "C1-0", "yield_moment": 80}]}
    old_code = {"code": "dbybhy2007", "hazard_2007": {"A0": 0.4, "soil": "Z2"}}
    for project in (
        portal(column(frp=FRP), **own),
        portal(column(frp=FRP), **old_code),
        portal(column(frp=FRP, bars=[])),
    ):
        assert statuses(project.run("P"))["strengthening_counted"] == "not_checked"
    assert "strengthening_counted" not in statuses(portal(column(frp=FRP)).run("P"))


@pytest.mark.parametrize("measure", MEASURES)
def test_a_survey_changes_what_exists_and_keeps_the_measure(measure):
    def law(section, **settings):
        return portal(section, **settings).run("P").run.frame.derived[0].i.principal[0].family.section

    found = law(column(**MEASURES[measure]), found_bars=[{"member": "C*", "tie_spacing": 400}])
    drawn = law(column(ties={"diameter": 8, "spacing": 400}, **MEASURES[measure]))
    assert found.built.existing.section.ties.spacing == 400
    assert (found.Vr(0.0, "tbdy2018"), found.N_max, found.depth) == (
        drawn.Vr(0.0, "tbdy2018"),
        drawn.N_max,
        drawn.depth,
    )


def test_a_survey_can_wrap_the_ends_alone():
    project = portal(column(), found_bars=[{"member": "C*", "place": "ends", "section": "W"}])
    law = project.replace(sections={**project.sections, "W": column(frp=FRP)}).run("P").run.frame.derived[0]
    assert [each.principal[0].family.section.laws.in_frp for each in (law.i, law.span, law.j)] == [True, False, True]


def test_stiffness_and_weight():
    found = {name: frame_structure(portal(column(**each)), "F") for name, each in {**MEASURES, "bare": {}}.items()}
    old, new = (3250e3 * fck**0.5 + 14e6 for fck in (14, 30))
    for name, structure in found.items():
        EI = 0.9 * new * 0.5 * 0.6**3 / 12 if name == "enlargement" else old * 0.3 * 0.4**3 / 12
        area = 0.3 if name in ("wrap", "enlargement") else 0.12
        assert (structure.gross_EI[0, 0], structure.own_weight[0]) == pytest.approx((EI, 25 * area))
        assert math.isnan(structure.own_factor[0])  # It cracks as any concrete does.


def test_a_study_of_strengths_leaves_the_jackets_concrete():
    project = portal(column(concrete_jacket=ENLARGED))
    varied = Variant("mander", 10.0, None).applied_to(project.replace(sections={"S": project.sections["S"]}))
    assert (varied.materials["C"].fck, varied.materials["C30"].fck) == (10, 30)


@pytest.mark.parametrize("measure", ["frp", "enlargement"])
def test_a_buildings_columns_take_their_measure_in_both_directions(measure):
    building = plans.stacked([plans.grid_plan([0, 5], [0, 4], column="400x400")])
    project = plans.project_of(building)
    (name,) = project.buildings
    sections = {key: column(each.shape.b, each.shape.h) for key, each in project.sections.items()}
    sections["400x400"] |= MEASURES[measure]
    calculations = {"P": ASSESSED | {"frame": name, "hazard_2018": {"SS": 0.5, "S1": 0.15, "site": "ZC"}}}
    materials = {**project.materials, **MATERIALS}
    outcome = attempt(project.replace(materials=materials, sections=sections, calculations=calculations), "P")
    law = next(each for each in outcome.result.run.frame.derived if each and len(each.shear) == 2)
    # In FRP the web crushes first.
    Vc = 0.52 * 0.35 * 30**0.5 / 1.5 * 600 * 555 * (1 + 0.07 * 2e6 / 360e3)
    most = 0.22 * 14 * 400 * 360 if measure == "frp" else 0.9 * (Vc + 4 * np.pi * 36 * 420 / 1.15 * 5.55)
    assert [float(each.family.shear_strength(2000.0)) for each in law.shear] == pytest.approx([most / 1e3] * 2)
    assert any("fcm" in getattr(getattr(block, "cell", None), "symbol", "") for block in outcome.sheet().blocks())


@pytest.mark.parametrize("kind", ["column_design", "building_design"])
@pytest.mark.parametrize("measure", ["frp", "enlargement"])
def test_the_design_of_a_building_says_that_it_leaves_the_measure_out(kind, measure):
    project = plans.project_of(plans.stacked([plans.grid_plan([0, 5], [0, 4], column="400x400")]))
    (name,) = project.buildings
    sections = {**project.sections, "400x400": project.sections["400x400"].replace(**MEASURES[measure])}
    calculations = {"D": {"type": kind, "frame": name}}
    result = project.replace(
        materials={**MATERIALS, **project.materials}, sections=sections, calculations=calculations
    ).run("D")
    assert statuses(result)["strengthening_counted"] == "not_checked"


def test_a_wrapped_column_that_is_part_of_a_wall_is_reported():
    plan = plans.grid_plan([0, 5, 10], [0, 4], column="400x400")
    plan["walls"] = {"P1": plans.wall((0, 0), (5, 0))}
    project = plans.project_of(plans.stacked([plan]))
    (name,) = project.buildings
    sections = {**project.sections, "400x400": project.sections["400x400"].replace(bars=column()["bars"], frp=FRP)}
    project = project.replace(sections=sections)
    (finding,) = uncounted_measures(Pushover(frame=name), project)
    assert (finding.status, finding.field) == ("not_checked", ("sections", "400x400", "frp"))


@pytest.mark.parametrize("seed", range(6))
def test_any_old_frame_can_be_pushed_with_its_columns_strengthened(seed):
    project, measure = random_project(seed), list(MEASURES.values())[seed % len(MEASURES)]
    sections = {name: each.replace(**measure) if name[0] == "C" else each for name, each in project.sections.items()}
    result = project.replace(materials={**MATERIALS, **project.materials}, sections=sections).run("P")
    assert result.run.course.residual < 1e-6
    for law in result.run.frame.derived:
        section = law.sections[0]
        assert section.Vr(100.0, "tbdy2018") >= bent(section.built.existing).turned(section.angle).Vr(100.0, "tbdy2018")


def test_the_least_wrap_for_shear():
    def least(V, product=PRODUCT):
        return wrap_for_shear(built(), product, V=V, N=500)

    # The column has 126.8 kN, each ply adds 112.6, and the web crushes at 332.6.
    assert least(126) == LeastWrap()
    assert [least(V).wrap.plies for V in (128, -239, 240, 332)] == [1, 1, 2, 2]
    assert least(333).obstacle == "web_crushing"
    assert least(200, PRODUCT.replace(corner_radius=0)).obstacle == "detailing"
    assert least(300, PRODUCT.replace(Ef=20_000)).obstacle == "plies"


def test_the_least_wrap_for_a_strain():
    assert [wrap_for_strain(built(), PRODUCT, strain=each, limit=2).wrap.plies for each in (0.0127, 0.0128)] == [3, 4]
    assert wrap_for_strain(built(), PRODUCT, strain=0.0136, limit=1).obstacle == "strain_cap"
    assert wrap_for_strain(built(h=800), PRODUCT, strain=0.005, limit=1).obstacle == "side_ratio"


@pytest.mark.parametrize("limits", ["rotation", "strain"])
def test_the_least_wrap_for_a_rotation_is_the_first_whose_hinge_allows_it(limits):
    settings = SETTINGS.replace(limits_2018=limits)

    def least(rotation, N=700.0, section=None):
        return wrap_for_rotation(section or built(), PRODUCT, settings, rotation=rotation, limit=1, N=N, Ls=1.5)

    def allowed(plies):
        family = SectionFamily(bent(built(frp=FRP | {"plies": plies})), settings, True, 700.0)
        return SectionLaw(family, 1.5).limits(0, 700.0, 1.0)[1]

    assert least(1e-4) == LeastWrap()
    assert [least(share * allowed(3)).wrap.plies for share in (0.99, 1.01)] == [3, 4]
    assert least(0.2).obstacle == "axial_load"
    assert least(0.2, N=0.0).obstacle == "steel_strain"
    assert least(0.2, section=built(h=800)).obstacle == "side_ratio"
