"""The walls of whole buildings and frames."""

import copy
from types import SimpleNamespace

import numpy as np
import pytest

from kesit.calculations.wall_design.wall_sheet import write_coupling, write_wall
from kesit.design.forces import design_forces
from kesit.design.preferences import Preferences
from kesit.design.walls.in_frame import design_walls
from kesit.design.walls.steel import WallSteel
from kesit.frames.response import VY, N
from kesit.model.library import as_frames
from kesit.sheets.sheet import Sheet
from support import irregular, plans
from support.walls import check

BEAM = SimpleNamespace(Mr_sagging=150.0, Mr_hogging=250.0)


def walls_of(building, earthquake=None, **options):
    project = plans.project_of(building, E=earthquake or plans.earthquake())
    sections = {**project.sections, "300x1200": plans.section("300x1200")}
    library = as_frames(project.replace(sections=sections), "B")
    forces = design_forces(library, "B")
    options = {"beam_ends": lambda _member, _end: BEAM, **options}
    return design_walls(library, forces, preferences=Preferences(), **options), forces


def statuses(walls):
    return {each.clause.key: each.status for each in walls.findings(detailing_declared=True)}


def summary(walls):
    return sorted((round(wall.steel_mass), [storey.verdict for storey in wall.storeys]) for wall in walls.walls)


def coupled_building():
    """Two piers with a deep beam over a door, on each of two sides."""
    piers = [((a, y), (b, y)) for y in (0, 10) for a, b in ((3, 6), (7.2, 10.2))]
    plan = plans.grid_plan(
        (0, 3, 6, 7.2, 10.2, 13.2), (0, 3, 7, 10), walls=[*piers, ((0, 3), (0, 7)), ((13.2, 3), (13.2, 7))]
    )
    for beam in plan["beams"].values():
        if beam["start"] in ((6, 0), (6, 10)) and beam["end"][0] == 7.2:
            beam["section"] = "300x1200"
    return plans.stacked([plan] * 8)


@pytest.mark.parametrize("method", ["equivalent", "modal"])
def test_an_ordinary_building_is_green_and_its_like_walls_are_one_type(method):
    walls, _forces = walls_of(plans.apartment(), plans.earthquake(method=method))
    assert set(statuses(walls).values()) <= {"passes", "declared", "not_applicable"}
    assert [wall.type_name for wall in walls.walls] == ["PT1", "PT1", "PT2", "PT2"]
    assert check(walls.storeys[0], "strong_wall").limit == pytest.approx(1.2 * (150 + 250))
    assert walls.walls[0].storeys[0].reinforced.loaded.level.stretch.Hw == 15.5


def test_without_the_beams_strengths_the_strong_wall_rule_is_open():
    assert statuses(walls_of(plans.apartment(), beam_ends=None)[0])["strong_wall"] == "not_checked"


def test_moving_a_building_or_applying_its_proposals_changes_nothing():
    building, earthquake = plans.irregular_building(1), plans.earthquake(method="modal")
    walls, _forces = walls_of(building, earthquake)
    assert len(walls.walls) == 4
    for change in (plans.turned, plans.mirrored, plans.reversed_parts):
        assert summary(walls_of(change(building), earthquake)[0]) == summary(walls)
    applied, _forces = walls_of(building, earthquake, given={each.name: each.steel for each in walls.storeys})
    assert summary(applied) == summary(walls)
    assert not any(storey.proposed for storey in applied.storeys)


def test_grouping_costs_steel_where_like_walls_are_loaded_differently():
    plan = plans.grid_plan(
        (0, 5, 8, 13, 18), (0, 4.5, 7, 11.5), walls=[((0, 4.5), (0, 7)), ((8, 4.5), (8, 7)), ((5, 0), (8, 0))]
    )
    grouped, apart = (walls_of(plans.stacked([plan] * 7), grouped=each)[0] for each in (True, False))
    assert grouped.walls[0].steel_mass == grouped.walls[1].steel_mass
    assert sum(wall.steel_mass for wall in grouped.walls) > sum(wall.steel_mass for wall in apart.walls)


def test_coupled_walls_and_their_diagonals():
    walls, forces = walls_of(coupled_building(), plans.earthquake("A14", SS=1.5, S1=0.6))
    names = forces.anatomy.structure.member_names
    assert [wall.wall.coupled for wall in walls.walls] == [True] * 4 + [False] * 2
    feet = forces.at([names.index("K1/P1"), names.index("K1/P2")], [0, 0]).mapped(lambda each: each.sum(axis=0))
    Ndm = (1 + 0.2 * forces.SDS) * feet.G[N] + feet.Q[N] + feet.earthquake[N]
    assert check(walls.storeys[0], "wall_axial").demand == pytest.approx(Ndm)
    designed = walls.couplings.members[0]
    ends = forces.at([names.index(designed.name)] * 2, [0, 1.2])
    assert designed.beam.ln == pytest.approx(1.2)
    assert designed.beam.Vd == pytest.approx(
        (np.abs((1 + 0.2 * forces.SDS) * ends.G + ends.Q) + ends.earthquake)[:, VY].max(), rel=0.01
    )
    assert walls.couplings.ordinary  # Near the roof the shear is small.
    sheet = Sheet("W", "", "")
    assert write_coupling(sheet, sheet.part(), designed).value == ("OK" if designed.verdict == "passes" else "FAILS")
    wall = walls.walls[0]
    assert write_wall(sheet, sheet.part(), wall).value == ("OK" if wall.verdict == "passes" else "FAILS")


def test_the_perimeter_walls_of_a_basement_are_named_and_left_out():
    building = plans.apartment(6)
    cellar = copy.deepcopy(building["plans"]["plan 1"])
    corners = plans.box(0, 0, 13, 11.5)
    for name, beam in list(cellar["beams"].items()):
        if any(beam["start"][axis] == beam["end"][axis] in (0, corners[2][axis]) for axis in (0, 1)):
            cellar["walls"][f"B{name}"] = plans.wall(beam["start"], cellar["beams"].pop(name)["end"])
    building["plans"]["cellar"] = cellar
    building["storeys"][0] |= {"plan": "cellar", "basement": True}
    walls, _forces = walls_of(building)
    assert (len(walls.walls), len(walls.basement_walls)) == (4, 8)
    assert statuses(walls)["basement_walls"] == "not_applicable"
    lowest = walls.walls[0].storeys[0].reinforced.loaded.level
    assert (lowest.is_critical, lowest.z, lowest.stretch.Hw) == (True, -3.5, 15)


def test_a_wall_that_is_set_back_stays_one_wall():
    building = plans.apartment(8)
    upper = building["plans"]["upper"] = copy.deepcopy(building["plans"]["plan 1"])
    upper["walls"]["P1"] = plans.wall((5, 0), (7, 0))
    upper["columns"]["S90"] = {"at": (8, 0), "section": "400x400"}
    upper["beams"]["K90"] = plans.beam((7, 0), (8, 0))
    for storey in building["storeys"][4:]:
        storey["plan"] = "upper"
    walls, _forces = walls_of(building)
    assert [len(wall.storeys) for wall in walls.walls] == [8] * 4
    assert [each.reinforced.loaded.level.stretch.Hw for each in walls.walls[0].storeys[3:5]] == [24.5, 12]


def test_bars_that_do_not_suit_one_wall_leave_the_others_designed():
    walls, _forces = walls_of(plans.apartment(), given={"K2/P1": WallSteel(end_diameter=16)})
    assert (len(walls.walls), statuses(walls)["walls_designed"]) == (3, "not_checked")
    assert "K2/P1: end_bars" in walls.undesigned[0].why


def test_walls_without_earthquake_loads_are_not_checked():
    library = as_frames(plans.project_of(plans.apartment()), "B")
    walls = design_walls(library, design_forces(library, "B"), preferences=Preferences())
    assert statuses(walls) == {"walls_designed": "not_checked"}


@pytest.mark.parametrize("seed", range(3))
def test_every_wall_of_a_bare_frame_is_designed_or_named(seed):
    project = irregular.project(irregular.irregular(seed, False))
    forces = design_forces(project, next(iter(project.frames)))
    walls, columns = design_walls(project, forces, preferences=Preferences()), forces.anatomy.columns
    named = [each.name for each in walls.storeys] + list(walls.basement_walls)
    assert sorted(named) == sorted(np.array(columns.names)[columns.is_wall])
