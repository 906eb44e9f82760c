"""Wraps and jackets on one section, against the code's equations worked by hand."""

import math

import numpy as np
import pytest

from kesit.core.errors import InputError
from kesit.design.sections.frp import is_confined
from kesit.project.edits import rename
from kesit.project.outcomes import attempt
from kesit.sections.jackets import quantities
from kesit.sections.section import Section
from support.wraps import BATTENS, ENLARGED, FRP, JACKET, MEASURES, built, column, project_with, statuses

OLD_BARS = 6 * math.pi * 8**2
CIRCLE = {
    "shape": {"type": "circle", "diameter": 400},
    "bars": [{"type": "ring", "count": 8, "diameter": 16, "to_centre": 40}],
}


def strengthened(section, **inputs):
    return project_with(section, **{"N": 500, "knowledge": "comprehensive", **inputs}).run("X")


def curve(section, **inputs):
    return project_with(section, "moment_curvature", **{"N": 500, **inputs}).run("X")


def test_frp_adds_shear_and_axial_strength_and_no_bending():
    result = strengthened(column(frp=FRP | {"plies": 1}))
    before, after = result.before.strengths, result.after.strengths
    Vc = 0.52 * 0.35 * 14**0.5 * 300 * 360 * (1 + 0.07 * 500e3 / 120e3)
    assert before["Vr_y"] == pytest.approx((Vc + 2 * math.pi * 16 * 220 * 360 / 250) / 1e3)
    assert after["Vr_y"] - before["Vr_y"] == pytest.approx(2 * 0.17 * 230 * 0.004 * 360)
    assert after["N_max"] == before["N_max"]  # One ply gives 1.08 fcm.
    assert statuses(result)["frp_axial"] == "not_applicable"
    assert any("1.2 fcm" in text for text in result.warnings)
    after = strengthened(column(frp=FRP), knowledge="limited").after.strengths
    assert after["Vr_y"] == pytest.approx(0.75 * 0.22 * 14 * 300 * 360 / 1e3)
    assert after["N_max"] == pytest.approx(0.75 * (0.85 * 17.41 * 120e3 + 220 * OLD_BARS) / 1e3, rel=3e-4)
    assert after["Mr_x"] == pytest.approx(0.75 * before["Mr_x"])


def test_the_curve_of_wrapped_concrete_ends_as_fibres_of_the_two_lines_give():
    result = curve(column(frp=FRP))
    values, end = result.to_json(), result.points["ultimate"]
    assert (values["fcc"], values["eps_cu"], end.concrete_strain) == pytest.approx(
        (22.5212, 0.0127212, 0.0127212), rel=1e-4
    )
    assert values["before"]["moment"] == curve(column()).moment.tolist()
    y, bars = np.arange(-199.95, 200, 0.1), np.array([-160, 0, 160])
    strain, of_bars = (end.concrete_strain - end.curvature * (200 - each) / 1e3 for each in (y, bars))
    concrete = np.interp(strain, [0, 0.002, 0.0127212], [0, 14, 22.5212]) * 30
    hardened = 264 - 44 * np.clip((0.12 - abs(of_bars)) / 0.109, 0, 1) ** 2
    steel = np.sign(of_bars) * np.minimum(2e5 * abs(of_bars), hardened) * OLD_BARS / 3
    assert (concrete.sum() + steel.sum(), concrete @ y + steel @ bars) == pytest.approx(
        (500e3, end.moment * 1e6), rel=1e-3
    )


def test_a_circle_is_wholly_effective_and_needs_no_corners():
    pressure = 0.5 * (4 * 3 * 0.17 / 400) * 0.0075 * 230_000
    values = curve(column(**CIRCLE, frp=FRP | {"corner_radius": 0, "eps_fu": 0.015})).to_json()
    assert (values["fcc"], values["eps_cu"]) == pytest.approx(
        (14 + 2.4 * pressure, 0.002 + 0.03 * (pressure / 14) ** 0.75)
    )


def test_the_linear_method_needs_a_strain_above_0_018():
    assert [is_confined(built(frp=FRP | {"plies": plies})) for plies in (5, 6)] == [False, True]


@pytest.mark.parametrize(
    ("section", "clause"),
    [
        (column(frp=FRP | {"corner_radius": 29}), "frp_detailing"),
        (column(frp=FRP | {"overlap": 150}), "frp_detailing"),
        (column(200, 1200, frp=FRP), "frp_detailing"),
        (column(frp=FRP | {"strip_width": 100, "strip_spacing": 200}), "frp_strips"),
        (column(concrete_jacket=JACKET | {"thickness": 90}), "wrap_thickness"),
    ],
)
def test_a_wrap_that_does_not_qualify_counts_for_nothing_and_fails(section, clause):
    result = strengthened(section)
    assert (result.ok, statuses(result)[clause]) == (False, "fails")
    assert result.after.to_json() == result.before.to_json()
    assert "adds no ductility" in " ".join(curve(section).warnings)


def test_a_long_section_and_strips_gain_in_shear_alone():
    strips = FRP | {"plies": 1, "strip_width": 100, "strip_spacing": 160}
    for section, Vf in ((column(250, 650, frp=FRP | {"plies": 1}), 190.808), (column(frp=strips), 112.608 / 1.6)):
        result = strengthened(section)
        assert result.after.strengths["Vr_y"] - result.before.strengths["Vr_y"] == pytest.approx(Vf)
        assert result.ok
    for section in (column(250, 650, frp=FRP | {"plies": 9}), column(frp=strips | {"plies": 9})):
        assert strengthened(section).to_json()["wrapped_concrete"] is None
    assert strengthened(column(240, 600, frp=FRP | {"plies": 9})).to_json()["wrapped_concrete"]


def test_laps():
    def status(measure, key, **changes):
        return statuses(strengthened(column(**measure, **changes)))[key]

    # The core is 244 x 344, and the ties' lesser ratio is that over 400 mm.
    needed = (400 / 60) * 201.06 * 420 / ((1176 / 12 + 2 * (16 + 32)) * 600)
    thickness = 400 * (needed - 200 * 100.53 / (250 * 400)) / 460
    for share, expected in ((1.001, "passes"), (0.999, "fails")):
        frp = FRP | {"lap_length": 600, "thickness": share * thickness / 3}
        assert status({"frp": frp}, "frp_lap", steel="S420") == expected
    thick = {"frp": FRP | {"lap_length": 600, "thickness": 5}}
    assert status(thick, "frp_lap") == status(thick, "frp_lap", steel="S420", h=650) == "fails"
    cures = {"length": 900, "bolt_diameter": 16}, {"length": 890, "bolt_diameter": 16}, {"length": 900}, {}
    found = [status({"steel_jacket": BATTENS | {"lap_length": 600} | each}, "steel_jacket_lap") for each in cures]
    assert found == ["passes", "fails", "fails", "not_checked"]


def test_battens_add_shear_and_a_demand_is_judged():
    result = strengthened(column(steel_jacket=BATTENS), Vy=-230)
    assert result.after.strengths["Vr_y"] - result.before.strengths["Vr_y"] == pytest.approx(105.75)
    assert result.ok
    assert strengthened(column(steel_jacket=BATTENS), Vy=-235).ok is False
    assert strengthened(column(steel_jacket=BATTENS), N=1700).ok is False


def test_a_concrete_wrap_has_nine_tenths_of_the_whole_sections_design_strength():
    ties = {"tie_diameter": 8, "tie_spacing": 200}
    result = strengthened(column(concrete_jacket=JACKET | ties))
    Vc = 0.52 * 0.35 * 30**0.5 / 1.5 * 500 * 555 * (1 + 0.07 * 500e3 / 300e3)
    assert result.after.strengths["Vr_y"] == pytest.approx(0.9 * (Vc + 4 * math.pi * 16 * 420 / 1.15 * 555 / 200) / 1e3)
    assert result.after.strengths["N_max"] == pytest.approx(0.9 * (17 * 300e3 + 220 * OLD_BARS) / 1e3)
    assert result.after.strengths["Mr_x"] == result.before.strengths["Mr_x"]
    loose = strengthened(column(concrete_jacket=JACKET | ties | {"tie_spacing": 210}))
    assert loose.after.strengths["N_max"] == loose.before.strengths["N_max"]


def test_an_enlargement_is_nine_tenths_of_a_new_section():
    new = column(500, 600, concrete="C30", steel="S420")
    new["bars"] = [{"type": "perimeter", "along_b": 4, "along_h": 4, "diameter": 20, "to_centre": 45}]
    new["ties"] = {"diameter": 12, "spacing": 100, "legs_along_b": 4, "legs_along_h": 4}
    enlarged = column(concrete_jacket=ENLARGED)
    whole = project_with(new, "capacity", loads=[{"N": 1000, "Mx": 1}]).run("X")
    reduced = project_with(enlarged, "capacity", loads=[{"N": 900, "Mx": 1}]).run("X")
    after = strengthened(enlarged, N=900).after.strengths
    assert (reduced.N_max, reduced.loads[0].Mr) == pytest.approx((0.9 * whole.N_max, 0.9 * whole.loads[0].Mr))
    assert (after["N_max"], after["Mr_x"]) == pytest.approx((reduced.N_max, reduced.loads[0].Mr))
    designed = project_with(new, "moment_curvature", N=1000, hardening=False)
    materials = {"C30": {"type": "concrete", "fck": 20}, "S420": {"type": "steel", "fyk": 420 / 1.15, "eps_su": 0.08}}
    full = designed.replace(materials=materials).run("X").points["first_yield"]
    first = curve(enlarged, N=900, hardening=False).points["first_yield"]
    assert (first.curvature, first.moment) == pytest.approx((full.curvature, 0.9 * full.moment), rel=1e-4)


@pytest.mark.parametrize(
    ("change", "clause"),
    [
        ({"tie_spacing": 125}, "enlargement_ties"),
        ({"legs_along_b": 2}, "enlargement_ties"),
        ({"tie_diameter": 8, "tie_spacing": 110}, "enlargement_ties"),
        ({"concrete": "C"}, "jacket_materials"),
        ({"steel": "S"}, "jacket_materials"),
    ],
)
def test_an_enlargement_follows_chapter_7(change, clause):
    assert strengthened(column(concrete_jacket=ENLARGED)).ok
    assert statuses(strengthened(column(concrete_jacket=ENLARGED | change)))[clause] == "fails"


@pytest.mark.parametrize(
    ("section", "field"),
    [
        (column(), ("frp",)),
        (column(frp=FRP, steel_jacket=BATTENS), ("steel_jacket",)),
        (column(frp=FRP | {"strip_width": 100}), ("frp", "strip_spacing")),
        (column(frp=FRP | {"corner_radius": 151}), ("frp", "corner_radius")),
        (column(**CIRCLE, steel_jacket=BATTENS), ("steel_jacket",)),
        (column(concrete_jacket=JACKET | {"concrete": "S"}), ("concrete_jacket", "concrete")),
        (column(concrete_jacket=JACKET | {"to_centre": 95}), ("concrete_jacket", "to_centre")),
        (column(concrete_jacket=JACKET | {"to_centre": 15}), ("concrete_jacket", "tie_diameter")),
    ],
)
def test_what_cannot_be_built_names_its_field(section, field):
    with pytest.raises(InputError) as raised:
        strengthened(section)
    assert raised.value.field == ("sections", "S", *field)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_design_leaves_the_measure_out_and_is_not_green(measure):
    def designed(**changes):
        section = column(concrete="C30", steel="S420", **changes)
        return project_with(section, "required_steel", loads=[{"N": 300, "Mx": 100}]).run("X")

    plain, result = designed(), designed(**MEASURES[measure])
    assert (plain.ok, result.ok, statuses(result)["strengthening_counted"]) == (True, None, "not_checked")
    assert result.json_values() == plain.json_values()


def test_quantities():
    found = {name: quantities(Section(**column(**measure)), 2.0) for name, measure in MEASURES.items()}
    assert found["frp"].frp == pytest.approx(2 * (3 * (1.4 - 0.24 + 0.06 * math.pi) + 0.2))
    assert found["steel"].steel == pytest.approx(2 * 7850 * (4 * 0.008 * 0.152 + 1.4 * 0.005 / 4))
    ties = (4 * 0.442 + 4 * 0.542 + 5 * 0.24) * 10 * 0.888
    assert (found["wrap"].concrete, found["wrap"].steel) == pytest.approx((0.36, 2 * (12 * 2.466 + ties)), rel=1e-3)
    assert (found["wrap"] + found["enlargement"]).concrete == pytest.approx(0.72)


def test_a_jackets_material_is_renamed_with_it():
    project = rename(project_with(column(concrete_jacket=JACKET)), "materials", "C30", "new")
    assert project.sections["S"].concrete_jacket.concrete == "new"


@pytest.mark.parametrize("N", [-100, 0, 1800, 9000])
def test_the_sheet_has_the_results_figures_at_any_force(N):
    lapped = column(**CIRCLE, steel="S420", frp=FRP | {"lap_length": 500})
    strips = column(frp=FRP | {"strip_width": 100, "strip_spacing": 180})
    others = lapped, strips, column(**CIRCLE, concrete_jacket=ENLARGED), column(frp=FRP | {"overlap": 0})
    for section in (*(column(**each) for each in MEASURES.values()), *others):
        outcome = attempt(project_with(section, N=N, Vx=50), "X")
        tables = (block for block in outcome.sheet().blocks() if hasattr(block, "columns"))
        table = next(each for each in tables if each.columns[-1].symbol == "After")
        written = [cell.value for row in table.rows[:5] for cell in row.cells[1:]]
        assert written == pytest.approx(
            [value for row in outcome.result.compared()[:5] for value in row[3:5]], abs=0.01
        )
