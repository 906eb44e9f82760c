"""Each cure cures, and Size it ends in a building that passes or in a reason."""

import pytest

import kesit
from kesit.core.progress import unobserved
from kesit.design.building.changes import AllowedSteel, Centre, Release, Resize, Scheme, Stronger, Thicken
from kesit.design.building.size_trials import least_step
from kesit.design.building.sizing import cured, size_it
from kesit.project import edits
from kesit.project.file import project_bytes, project_from_bytes
from kesit_resources import example_files
from support.plans import (
    apartment,
    box,
    design,
    earthquake,
    grid_plan,
    irregular_building,
    project_of,
    slender_frame,
    stacked,
    wall,
)

STRONG = {"SS": 1.6, "S1": 0.45, "SS_frequent": 0.7, "S1_frequent": 0.18, "method": "modal"}


def scheme_of(project, name="D"):
    return Scheme(project, project.calculations[name])


def saved(sized, name="D"):
    """Through a file, which checks every value."""
    return project_from_bytes(
        project_bytes(edits.put(sized.scheme.library, "calculations", name, sized.scheme.settings))
    )


def flush_beams():
    """Edge beams flush with the columns' outer faces, which halves the joints."""
    plan = grid_plan((0, 6, 12), (0, 6, 12), "600x600")
    for column in plan["columns"].values():
        column["offset"] = (0, 150 if column["at"][1] == 0 else 0)
    heavy = {"top": "6φ22", "bottom": "4φ22"}
    return project_of(stacked([plan] * 2), E=earthquake("A11"), D=design(beams={"K1/K1": heavy, "K1/K2": heavy}))


def small_columns():
    return project_of(
        stacked([grid_plan((0, 6, 12), (0, 6, 12), "400x400")] * 5),
        E=earthquake("A11", SS_frequent=0.2, S1_frequent=0.05),
        D=design(),
    )


def barred_materials():
    project = project_of(apartment(2), E=earthquake(method="modal"), D=design())
    old = {"C30": project.materials["C30"].replace(fck=20), "B420C": project.materials["B420C"].replace(fyk=413.7)}
    return project.replace(materials=old)


FAILING = {
    "barred materials": (barred_materials, {AllowedSteel}),
    "columns and joints": (small_columns, {Resize}),
    "flush beams": (flush_beams, {Resize, Centre}),
    "a thin wall": (lambda: project_of(irregular_building(1), E=earthquake(), D=design()), {Thicken, Stronger}),
    "light bars": (
        lambda: project_of(apartment(), E=earthquake(), D=design(beams={"K2/K1": {"top": "2φ12", "bottom": "2φ12"}})),
        {Release},
    ),
}


@pytest.mark.parametrize("name", FAILING)
def test_each_cure_once_applied_cures(name):
    make, kinds = FAILING[name]
    project, seen = make(), set()
    result = project.run("D")
    firsts = {members[0].kind: members[0] for members in reversed(result.cures.groups)}
    for member in firsts.values():
        cures = result.cures.of(member, unobserved)
        assert cures
        for cure in cures:
            sized = cured(scheme_of(project), member.name, cure, unobserved)
            assert saved(sized).run("D").design.members[member.name].verdict == "passes"
            seen.add(type(cure.changes[0]))
    assert seen >= kinds


def test_a_cure_is_the_smallest():
    project = small_columns()
    result = project.run("D")
    column = next(members[0] for members in result.cures.groups if members[0].kind == "column")
    shape = result.cures.first(column, unobserved).changes[0].shape
    for smaller in (shape.replace(b=shape.b - 50), shape.replace(h=shape.h - 50)):
        assert result.design.columns.tried(column.name, smaller).verdict == "fails"


@pytest.mark.parametrize("least", [1, 2, 3, 7, 14, 15])
def test_the_least_step_is_found(least):
    assert least_step(lambda steps: steps >= least) == (least if least <= 14 else None)


@pytest.mark.parametrize("as_frame", [False, True])
def test_size_it_makes_a_frame_that_fails_in_every_way_pass(as_frame):
    loads = earthquake("A11", slabs="on_beams", plan_irregularity="none", **STRONG)
    project = project_of(slender_frame(5), E=loads, D=design(slab_thickness=150))
    project = edits.turn_into_frame(project, "B") if as_frame else project
    assert {"lateral_drift", "joint_shear"} <= {
        each.clause.key for each in project.run("D").clauses if each.status == "fails"
    }
    sized = size_it(scheme_of(project), unobserved)
    assert not sized.obstacles
    after = saved(sized)
    assert after.run("D").ok is True
    assert set(after.sections) == set(project.sections) | set((after.buildings or after.frames)["B"].section_names())


def test_the_apartment_block_goes_from_its_starter_sizes_to_green():
    project = kesit.load(next(path for path in example_files() if path.stem == "23-apartment-block"))
    project = edits.put(project, "calculations", "D", design(frame="B1"))
    assert project.run("D").ok is False
    after = saved(size_it(scheme_of(project), unobserved))
    assert [after.run(name).ok for name in ("B1 TBDY", "D")] == [True, True]


def test_no_column_is_left_larger_than_the_one_under_it():
    lower, upper = (grid_plan((0, 7, 14), (0, 7), "400x400") for _plan in range(2))
    heavy = {"top": "6φ22", "bottom": "4φ22"}
    project = project_of(
        stacked([lower, upper, upper]), E=earthquake("A11"), D=design(beams={"K2/K1": heavy, "K2/K2": heavy})
    )
    result = project.run("D")
    cure = result.cures.first(result.design.members["K2/S3/J"], unobserved)
    assert [(change.target.plan, change.shape) for change in cure.changes] == [
        (plan, cure.changes[0].shape) for plan in ("plan 2", "plan 1")
    ]


def test_size_it_says_why_it_cannot():
    project = project_of(apartment(3), E=earthquake("A11"), D=design())
    sized = size_it(scheme_of(project), unobserved)
    assert "has no walls, but the frame has" in sized.obstacles[0]


def test_size_it_can_be_cancelled_at_any_time():
    project, calls = small_columns(), []

    def progress(fraction):
        calls.append(fraction)
        if fraction is not None and fraction > 0.2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        size_it(scheme_of(project), progress)
    assert len(calls) > 50
    assert project == small_columns()


def test_where_many_fail_the_worst_have_their_cures_listed_and_the_others_on_request(monkeypatch):
    monkeypatch.setattr("kesit.design.building.cures._LISTED", 1)
    plan = grid_plan((0, 7, 14), (0, 7), "250x500")
    result = project_of(stacked([plan] * 2), E=earthquake("A11"), D=design()).run("D")
    worst, *_others, last = (members[0] for members in result.cures.groups)
    assert result.cure_text(worst).startswith("Passes with")
    assert result.cure_text(last).startswith("Remedy the worse members first")
    assert result.cures.first(last, unobserved)


def test_a_thicker_wall_takes_the_basement_wall_under_it_along():
    building = apartment(4)
    upper = building["plans"]["plan 1"]
    for each in upper["walls"].values():
        each["thickness"] = 250
    corners = box(0, 0, 13, 11.5)
    inner = {name: each for name, each in upper["beams"].items() if not each["line_load"]}
    outer = {f"B{n}": wall(corners[n - 1], corners[n], 250) for n in range(4)}
    building["plans"]["cellar"] = upper | {"beams": inner, "walls": outer}
    building["storeys"][0] |= {"plan": "cellar", "basement": True}
    building["storeys"][1]["height"] = 4.5
    result = project_of(building, E=earthquake(), D=design()).run("D")
    cure = result.cures.first(result.design.members["K2/P1"], unobserved)
    assert [(each.target.names, each.thickness) for each in cure.changes] == [(("P1",), 300), (("B1",), 300)]
