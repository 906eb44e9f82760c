"""Cores, openings, and bars and ties as found."""

import math
import statistics

import pytest

import kesit
from kesit.codes.tbdy2018 import survey as tbdy
from kesit.project.edits import rename
from support import plans
from support.pushover import TIES, cantilever, perimeter, project_of, rectangle, with_settings
from support.space_pushover import beam_section, block, on_beams, space_grid
from support.spreadsheet import assert_formulas_hold, recalculated

SITE = {"SS": 0.6, "S1": 0.2, "site": "ZC"}
COLUMN = rectangle(400, 400, perimeter(3, 3, 20), TIES)


def cores(*strengths, storey=1):
    return [{"storey": storey, "strength": each} for each in strengths]


def built(run, member, place="span"):
    frame = run.frame
    return getattr(frame.derived[frame.structure.member_index[member]], place).principal[0].family.section.built


def finding(result, key):
    return next(each for each in result.findings() if each.clause.key == key)


@pytest.mark.parametrize(
    ("strengths", "expected"),
    [
        ((14, 9, 15), 9),
        ((12, 13, 14, 15), 13.5 - statistics.stdev((12, 13, 14, 15))),
        ((12, 12, 18, 18), 0.85 * 15),
        ((8, 12, 13, 14, 15), 13.5 - statistics.stdev((12, 13, 14, 15))),
        ((8, 12, 13, 14), 12),
    ],
)
def test_cores_give_the_existing_strength(strengths, expected):
    run = cantilever(COLUMN, weight=300, cores=cores(*strengths), up_to=5).run("P").run
    assert built(run, "C1-0").concrete.fck == pytest.approx(expected)


@pytest.mark.parametrize("code", ["tbdy2018", "dbybhy2007"])
def test_cores_act_as_that_concrete_would(code):
    found = block(2, 2, 2, code=code, up_to=60, cores=cores(9, 11, 12)).run("P").to_json()
    typed = block(2, 2, 2, code=code, up_to=60, fck=9).run("P").to_json()
    for key in ("period", "peak_base_shear"):
        assert found[key] == pytest.approx(typed[key], rel=1e-6)


def test_a_storey_may_have_its_own_strength():
    tests = cores(10, 11, 12) + cores(20, 21, storey=2)
    run = block(3, 2, 2, cores=tests, strength_by_storey=True, up_to=5).run("P").run
    strengths = [built(run, name).concrete.fck for name in ("C1-0-0", "BX1-1-0", "C2-0-0", "C3-0-0")]
    assert strengths == pytest.approx([10, 10, 20, 0.85 * 16])  # The building's, without the 10.


@pytest.mark.parametrize(
    ("limited", "drawings", "expected"),
    [(True, False, (2, 1, 6, 0)), (False, True, (2, 1, 6, 5)), (False, False, (3, 1, 9, 8))],
)
def test_the_openings_of_30_columns_and_49_beams(limited, drawings, expected):
    assert tbdy.openings(limited, drawings, columns=30, beams=49) == expected


def test_too_few_cores_or_openings_leave_their_clauses_open():
    assert tbdy.cores_in_building(limited=False, floor_area=4001) == 11
    opened = [{"storey": n, "stripped_columns": 1, "stripped_beams": 1, "scanned_columns": 1} for n in (1, 2)]
    project = block(2, 2, 2, up_to=5, cores=cores(14, 15, 16) + cores(14, 15, 16, storey=2), opened=opened)
    limited, comprehensive = with_settings(project, knowledge="limited").run("P"), project.run("P")
    assert [finding(limited, key).status for key in ("survey_cores", "survey_openings")] == ["passes"] * 2
    assert finding(comprehensive, "survey_cores").is_open
    assert "6 cores in all, where 9" in finding(comprehensive, "survey_cores").remark
    assert "storey 2, Columns exposed: 1 of 2" in finding(comprehensive, "survey_openings").remark


def test_a_share_of_the_drawings_acts_as_thinner_bars_and_found_ties_as_typed_ones():
    found = cantilever(COLUMN, weight=300, found_bars=[{"share": 0.64}, {"tie_spacing": 250}]).run("P")
    typed = cantilever(rectangle(400, 400, perimeter(3, 3, 16), TIES | {"spacing": 250}), weight=300).run("P")
    assert found.base_shear == pytest.approx(typed.base_shear)
    assert found.displacement == pytest.approx(typed.displacement)


def test_rows_choose_members_and_places_and_later_ones_override():
    rows = [
        {"kind": "column", "ratio": 1.0, "share": 0.8},
        {"kind": "column", "storey": 2, "ratio": 1.5},
        {"member": "BX*", "place": "i", "section": "heavy"},
        {"kind": "beam", "place": "span", "tie_spacing": 300},
    ]
    project = block(2, 2, 2, up_to=5, found_bars=rows)
    project = project.replace(sections={**project.sections, "heavy": beam_section(550, 5, 3, 20, TIES)})
    run = project.run("P").run
    columns = [built(run, name).geometry for name in ("C1-0-0", "C2-0-0")]
    assert [each.bar_areas.sum() / each.region.area for each in columns] == pytest.approx([0.008, 0.015])
    beam = [built(run, "BX1-1-0", place) for place in ("i", "span", "j")]
    assert [(len(each.geometry.bars), each.section.ties.spacing) for each in beam] == [(8, 100), (7, 300), (7, 100)]
    # The result follows a section that only the survey names, and so does its name.
    edited = project.replace(sections={**project.sections, "heavy": beam_section(550, 4, 2, 20, TIES)})
    assert len(built(edited.run("P").run, "BX1-1-0", "i").geometry.bars) == 6
    assert rename(project, "sections", "heavy", "K1").calculations["P"].found_bars[2].section == "K1"


def test_the_ends_of_a_beam_in_pieces_are_those_of_the_whole():
    rows = [{"ratio": 1.0, "tie_diameter": 8, "tie_spacing": 250}, {"place": "ends", "tie_spacing": 100}]
    push = {"type": "pushover", "found_bars": rows, "up_to": 1}
    run = plans.project_of(plans.split_beams(plans.apartment(1)), P=push).run("P").run
    places = [(name, place) for name in ("K1/K1", "K1/K1b") for place in ("i", "span", "j")]
    assert [built(run, *each).section.ties.spacing for each in places] == [100, 100, 250, 250, 250, 100]


def test_a_beam_gets_what_gravity_needs():
    frame = space_grid([3.0], [0, 6], [0], lambda *_: {"section": "C"}, lambda *_: {"section": "B"})
    frame |= {"plane": True, "load_cases": on_beams(frame, 30)}
    sections = {"C": rectangle(3000, 3000), "B": rectangle(300, 600) | {"steel": "S"}}
    run = project_of(frame, sections, found_bars=[{"for_gravity": True}], up_to=1).run("P").run
    for place, top, moment in (("i", True, 42 * 36 / 12), ("span", False, 42 * 36 / 24)):
        geometry = built(run, "BX1-1-0", place).geometry
        depth = 560 - math.sqrt(560**2 - 2 * moment * 1e6 / (0.85 * 25 / 1.5 * 300))
        needed = moment * 1e6 / (420 / 1.15 * (560 - depth / 2))
        in_tension = (geometry.bar_offsets[:, 1] > 0) == top
        assert geometry.bar_areas[in_tension].sum() == pytest.approx(needed, rel=0.07)
        assert geometry.diameters[~in_tension].tolist() == [12, 12]


@pytest.mark.parametrize(
    ("settings", "field", "words"),
    [
        ({"cores": cores(12, storey=3)}, ("cores", 0, "storey"), "one of the storeys 1"),
        ({"found_bars": [{"kind": "wall", "ratio": 0.25}]}, ("found_bars", 0, "member"), "of this kind"),
        ({"found_bars": [{"section": "C", "ratio": 1}]}, ("found_bars", 0, "ratio"), "only one"),
        ({"found_bars": [{"section": "other"}]}, ("found_bars", 0, "member"), "another shape"),
        ({"found_bars": [{"section": "none"}]}, ("found_bars", 0, "member"), "no section named"),
        (
            {"found_bars": [{"share": 1}, {"tie_diameter": 45}]},
            ("found_bars", 1, "member"),
            "C1-0: the ties do not fit",
        ),
    ],
)
def test_a_faulty_row_is_named(settings, field, words):
    project = cantilever(COLUMN, **settings)
    with pytest.raises(kesit.InputError, match=words) as raised:
        project.replace(sections={**project.sections, "other": rectangle(300, 300)}).run("P")
    assert raised.value.field[-3:] == field


def test_a_surveyed_building_with_a_core_has_hinges_everywhere_and_a_sheet(tmp_path):
    ties = {"tie_diameter": 8, "tie_spacing": 200}
    rows = [{"kind": "column", "ratio": 1.0}, {"kind": "wall", "ratio": 0.25}, {"for_gravity": True}, ties]
    push = {"type": "pushover", "found_bars": rows, "cores": cores(8, 14, 15, 16, 18), "hazard_2018": SITE, "up_to": 4}
    project = plans.project_of(plans.irregular_building(0, storeys=1), P=push)
    assert finding(project.run("P"), "members_yield").status == "passes"
    kesit.save(project, tmp_path / "saved.kesit")
    assert kesit.load(tmp_path / "saved.kesit") == project
    kesit.export_workbook(project, path := tmp_path / "survey.xlsx")
    assert_formulas_hold(path, *recalculated([path], tmp_path))
