"""Layout plans and the types' sections, against the design that they show."""

import math
from collections import Counter

import numpy as np
import pytest
import shapely

import kesit
from kesit.calculations.building_plans import framing_plans
from kesit.core.progress import unobserved
from kesit.design.tie_shapes import Tie
from kesit.drawings.tie_lines import tie_line
from kesit.model.library import as_frames
from kesit.project.outcomes import attempt
from kesit.sheets.drawing import Dimension, Stroke
from kesit.sheets.sheet import Table
from kesit_resources import example_files
from support import columns, drawn, plans


def result_of(project, name="D"):
    return attempt(project, name, unobserved).result


def titled(drawings, words):
    return [each for each in drawings if words in each.title]


def example(number):
    return kesit.load(next(path for path in example_files() if path.name.startswith(number)))


@pytest.fixture(scope="module")
def skew():
    """A U core, and round, L and T columns, on a plan that is turned."""
    building = plans.turned(plans.irregular_building(1, 1), 25)
    columns = building["plans"]["plan 1"]["columns"]
    for name, section in {"S1": "L", "S3": "round", "S4": "L", "S8": "T"}.items():
        columns[name]["section"] = section
    columns["S4"]["angle"] += 90
    shapes = {
        "L": {"type": "L", "b": 800, "h": 900, "web": 300, "flange": 300},
        "T": {"type": "T", "b": 900, "h": 700, "web": 300, "flange": 300},
        "round": {"type": "circle", "diameter": 600},
    }
    project = plans.project_of(building, E=plans.earthquake(), D=plans.design(earthquake="E"))
    added = {name: plans.section("1x1") | {"shape": shape} for name, shape in shapes.items()}
    return project.replace(sections={**project.sections, **added})


@pytest.fixture(scope="module")
def designed(skew):
    result = result_of(skew)
    return result, result.drawings()


def as_bare_frame(project):
    """With every upright drawn from the top down, which shows its section from behind."""
    library = as_frames(project, "B")
    frame = library.frames["B"]
    members = {
        name: each.replace(i=each.j, j=each.i) if each.section in ("L", "T") and each.kind != "arm" else each
        for name, each in frame.members.items()
    }
    return project.replace(buildings={}, frames={"B": frame.replace(members=members)}, sections=library.sections)


@pytest.mark.parametrize("bare", [False, True])
def test_each_member_in_the_file_holds_the_bars_of_its_design(skew, designed, bare):
    result = result_of(as_bare_frame(skew)) if bare else designed[0]
    document = drawn.read_back(*titled(result.drawings() if bare else designed[1], "layout plan"))
    bars, found = drawn.bars(document), Counter()
    for outline in (*drawn.outlines(document, "KOLON"), *drawn.outlines(document, "PERDE")):
        own = bars[shapely.contains_xy(outline.buffer(-25), bars[:, 0], bars[:, 1])]
        found[round(outline.area, -4), *sorted(own[:, 2].tolist())] += 1
    wanted = Counter(
        (
            round(1e6 * member.takeoff.concrete / skew.buildings["B"].storeys[0].height, -4),
            *sorted((member.row.built.geometry if member.kind == "column" else member.reinforced.layout).diameters),
        )
        for member in result.members
        if member.kind in ("column", "wall")
    )
    assert found == wanted
    assert len(bars) == sum(count * (len(key) - 1) for key, count in wanted.items())


def test_ties_and_their_hooks_lie_in_the_concrete_and_no_texts_overlap(designed):
    drawings = designed[1]
    plan = titled(drawings, "layout plan")[0]
    document = drawn.read_back(plan)
    concrete = shapely.union_all([*drawn.outlines(document, "KOLON"), *drawn.outlines(document, "PERDE")])
    ties = [shapely.LineString(each.get_points("xy")) for each in document.query('LWPOLYLINE[layer=="ETRIYE"]')]
    assert len(ties) > 50
    assert shapely.contains(concrete.buffer(-5), ties).all()
    for drawing in (plan, *titled(drawings, "Sections of")):
        assert drawn.overlapping_texts(drawing) == []


def test_the_sections_give_each_tie_with_the_length_that_is_counted(designed):
    result, drawings = designed
    text = "\n".join(line for page in titled(drawings, "Sections of") for line in drawn.texts(page))
    for member in (each for each in result.members if each.kind in ("column", "wall")):
        assert result.printed(member.name) in text
        for shape, count in Counter(tie.shape for tie in member.tie_set).items():
            assert f"{count}φ{shape.diameter:g}\nL={shape.length / 10:g}," in text


@pytest.mark.parametrize(("diameter", "tail"), [(8, 80), (16, 96)])
def test_a_hoop_closes_round_one_bar_with_two_hooks_of_135_degrees(diameter, tail):
    line = np.array(tie_line(Tie("hoop", ((0, 0), (400, 0), (400, 300), (0, 300)), 10 + diameter, diameter), (0, 0)))
    for tip, bend in (line[:2], line[:-3:-1]):
        assert tip - bend == pytest.approx([tail / math.sqrt(2)] * 2)
        assert math.hypot(*bend) == pytest.approx(10 + diameter / 2)
    assert shapely.LineString(line).bounds == pytest.approx(
        np.array([0, 0, 400, 300]) + np.array([-1, -1, 1, 1]) * (10 + diameter / 2), abs=0.5
    )


def small_building(column="500x500", live=2.0, **design):
    plan = plans.grid_plan((0, 5), (0, 4), column)
    plan["slabs"]["D1"]["live"] = live
    plan["columns"]["S1"]["offset"] = (100, 50)
    axes = {"A": {"start": (0, 0), "end": (0, 4)}, "1": {"start": (0, 0), "end": (5, 0)}}
    building = plans.stacked([plan], axes=axes)
    return plans.project_of(building, E=plans.earthquake("A11"), D=plans.design(earthquake="E", **design))


def test_offsets_are_from_the_axes_and_follow_an_edit_of_them():
    def sizes_at_origin(project):
        plan = titled(result_of(project).drawings(), "layout plan")[0]
        near = (m for m in plan.marks if isinstance(m, Dimension) and math.hypot(*m.start, *m.end) < 900)
        return sorted(each.label.text for each in near)

    project = small_building()
    assert sizes_at_origin(project) == ["15", "20", "30", "35"]
    building = project.buildings["B"]
    moved = building.replace(axes={**building.axes, "A": {"start": (0.1, 0), "end": (0.1, 4)}})
    assert sizes_at_origin(project.replace(buildings={"B": moved})) == ["20", "25", "25", "30"]


def test_only_a_design_that_passes_has_no_stamp():
    for declared, stamp in ((True, ""), (False, "NOT FOR CONSTRUCTION: the design has checks that were not made")):
        project = small_building(infills_declared=declared)
        result = result_of(project)
        drawings = [*framing_plans(project, "B", [result]), *result.drawings()]
        assert {each.stamp for each in drawings} == {stamp}
        assert all("Concrete: C30" in " ".join(drawn.texts(each)) for each in drawings)
    assert "SS = 1; S1 = 0.3; Site class ZC; BKS = 3; I = 1; BYS = 8; DTS = 1; Rx = 8; Dx = 3" in " ".join(
        drawn.texts(drawings[0])
    )


def test_columns_for_which_no_bars_were_found_are_marked_and_drawn_without():
    project = small_building("250x500", live=900.0, second_order=False)
    result = result_of(project)
    drawings = [*framing_plans(project, "B", [result]), *result.drawings()]
    assert {each.stamp for each in drawings} == {"NOT FOR CONSTRUCTION: the design fails"}
    plan, sections = titled(drawings, "layout plan")[0], titled(drawings, "Sections of")[0]
    assert drawn.texts(plan, "UYARI").count("FAILS") == 4
    assert {"S101", "FAILS"} <= set(drawn.texts(drawings[0], "UYARI"))
    assert not any(isinstance(m, Stroke) and m.layer.name == "ETRIYE" for m in plan.marks)
    assert len(drawn.bars(drawn.read_back(plan, sections))) == 0
    assert "No bars were found" in " ".join(drawn.texts(sections))


def test_a_table_of_columns_gives_its_types_and_a_schedule():
    project = example("10")
    result = result_of(project, next(name for name, each in project.calculations.items() if each.has_drawings))
    sections, schedule = result.drawings()
    cells = drawn.texts(schedule)
    types = {cells[cells.index(row.name) + 1]: len(row.built.geometry.bars) for row in result.designed}
    assert len(drawn.bars(drawn.read_back(sections, schedule))) == sum(types.values())
    assert bool(schedule.stamp) == (result.ok is not True)


def test_a_wall_on_its_own_has_its_sections():
    project = example("14")
    result = result_of(project, next(name for name, each in project.calculations.items() if each.has_drawings))
    text = " ".join(line for page in result.drawings() for line in drawn.texts(page))
    assert all(storey.name in text for storey in result.storeys)
    assert "PT1/1" in text
    assert "Within the critical wall height." in text


def test_the_drawings_and_the_report_give_a_column_the_same_type():
    """These two are as large and as heavy, and differ only in their ties. Types are numbered as the columns come."""
    pair = [columns.roof_column(name="A", tie_spacing=90), columns.roof_column(name="B", tie_spacing=70)]
    outcome = attempt(columns.table_project(pair), "c", unobserved)
    rows = [row for block in outcome.sheet().blocks() if isinstance(block, Table) for row in block.rows]
    printed = {row.cells[0].text(): row.cells[1].text().split()[0] for row in rows if row.cells[1].text()[:2] == "ST"}
    cells = drawn.texts(outcome.result.drawings()[-1])
    assert {name: cells[cells.index(name) + 1] for name in "AB"} == printed == {"A": "ST1", "B": "ST2"}
