"""The load that a row names gives its demand, when its formula is applied afresh to the forces of the load cases."""

import math
import re
from collections import Counter
from functools import cache

import numpy as np
import pytest

from kesit.calculations.shared.combination_sheet import CombinationKey
from kesit.design.governing_load import sway_name
from kesit.earthquake.combination_names import readable
from support import plans
from support.recheck.beams import Span, _live_bounds, steel_of
from support.recheck.buildings import coupled_walls
from support.recheck.joints import joints_of, pulled
from support.recheck.survey import MX, VX, VY, N, Survey

SWAYS = {"+x": (1, 0), "−x": (-1, 0), "+y": (0, 1), "−y": (0, -1)}


@cache
def survey(name):
    if name == "coupled":
        return Survey(coupled_walls())
    # Unequal spans, so that the two senses differ. The walls take the earthquake, and leave the frames little.
    walls = [((4, 0), (7, 0)), ((0, 0), (0, 3.5))] if name == "walls" else []
    plan = plans.grid_plan((0, 4, 7, 13), (0, 3.5, 8.5), walls=walls)
    building = plans.stacked([plan] * 3, wind=0.8)
    loads = plans.earthquake("A15" if walls else "A11", **({} if walls else {"SS": 1.6, "S1": 0.5}))
    return Survey(plans.project_of(building, E=loads, D=plans.design(second_order=False)))


def members(found, kind):
    return [each for each in found.project.run("D").members if each.kind == kind]


def parts(formula, cases):
    """Its factors on G and Q, the lateral forces that have signs, and the sizes of those after ±."""
    gravity, signed, sizes = {"G": 0.0, "Q": 0.0}, 0 * cases["G"], 0 * cases["G"]
    for sign, factor, case, side in re.findall(r"([+−±]) (?:([\d.]+) )?\[?([\w′]+)(?:\((.)e\))?", "+ " + formula):
        factor = float(factor or 1) * (-1 if sign == "−" else 1)
        if case in gravity:
            gravity[case] = factor
        elif sign == "±":
            sizes = sizes + factor * np.abs(cases[case + side])
        else:
            signed = signed + factor * cases[case + side.replace("−", "-")]
    return gravity["G"], gravity["Q"], signed, sizes


def split(load, cases):
    """Gravity's forces, and the lateral ones with and without signs."""
    on_G, on_Q, signed, sizes = parts(readable(load.combination), cases)
    return on_G * cases["G"] + on_Q * cases["Q"], signed, sizes


def measured(member, *keys):
    return [(each, member.load_of(each)) for each in member.checks if each.key.startswith(keys) and not each.outcome]


@pytest.mark.parametrize("name", ["frames", "walls"])
def test_a_columns_combination_gives_its_axial_force_and_its_shears(name):
    found, seen = survey(name), Counter()
    for column in members(found, "column"):
        cases = found.loads([column.name], [0.0]).cases
        for check, load in measured(column, "axial", "seismic_axial", "buckling", "Vx_", "Vy_"):
            seen[load.rule] += 1
            if load.rule == "capacity":
                assert load.sway == f"±{check.key[1]}"
            if not load.combination or "′" in load.combination:
                continue
            gravity, lateral, _sizes = split(load, cases)
            if check.key[0] == "V":
                force, D = VX if check.key[1] == "x" else VY, max(found.D) if load.rule == "overstrength" else 1
                demand = abs(gravity[0, force]) + D * abs(lateral[0, force])
            else:
                demand = (1.3 if check.key.startswith("buckling") else 1) * (gravity + lateral)[0, N]
            assert demand / 1e3 == pytest.approx(check.demand, rel=2e-3), (column.name, check.key)
    assert seen["analysis"] > 100
    assert seen["capacity" if name == "frames" else "overstrength"] > 20


@cache
def spans_of(name):
    found = survey(name)
    return [Span(found, each) for each in found.members.values() if each["kind"] == "beam"]


@pytest.mark.parametrize("name", ["frames", "walls"])
def test_a_beams_combination_or_its_sway_gives_its_moments_and_shears_at_the_faces(name):
    """To 3 %: the design also bounds the gravity forces of the frame with its beams cracked in torsion."""
    found, spans, seen = survey(name), spans_of(name), Counter()
    stations, beams = [span.stations() for span in spans], {each.name: each for each in members(found, "beam")}
    for span, (_x, bars, s, signs), live in zip(spans, stations, _live_bounds(found, spans, stations), strict=True):
        cases = found.loads(bars, s).cases
        for check, load in measured(beams[span.name], "bending_top", "shear_i", "shear_j"):
            face = 0 if check.key.endswith("i") else -1
            if load.rule == "capacity":
                on_G, on_Q = {2: (1 + 0.2 * found.forces.SDS, 1), 3: (0.9 - 0.2 * found.forces.SDS, 0)}[load.group]
                gravity = on_G * cases["G"] + on_Q * cases["Q"]
                Vdy = signs[face] * gravity[face, VY] - (gravity[-1, MX] - gravity[0, MX]) / span.ln
                hinges = pulled(span.ends, np.array(SWAYS[load.sway.lower()]))
                Mr = sum(end.Mr(side) * (1 if (end.key == "i") == (side == "top") else -1) for end, side, _c in hinges)
                demand = abs(Vdy + 1.4 * Mr / span.ln) / 1e3
            elif "E" in load.combination:
                on_G, on_Q, lateral, _sizes = parts(readable(load.combination), cases)
                D = max(found.D) if load.rule == "overstrength" else 1
                total = (on_G * cases["G"] + on_Q * live + D * lateral)[:, face]
                demand = -total[:, MX].min() / 1e6 if check.unit == "kNm" else np.abs(total[:, VY]).max() / 1e3
                # No other direction or eccentricity of the earthquake is worse.
                force = MX if check.unit == "kNm" else VY
                worst = found.loads(bars, s).shaking()[:, face, force].max()
                assert abs(lateral[face, force]) == pytest.approx(worst, rel=1e-4)
            else:
                continue
            seen[check.unit, load.rule] += 1
            assert demand == pytest.approx(check.demand, rel=0.03, abs=0.5), (span.name, check.key, load)
    assert seen["kNm", "analysis"] > 30
    assert seen["kN", "capacity" if name == "frames" else "overstrength"] > 20


def test_a_joints_sway_pulls_the_bars_that_give_its_shear():
    found, senses = survey("frames"), set()
    joints = {each.column: each for each in members(found, "joint")}
    for column, ends in joints_of(found, spans_of("frames")).items():
        joint = joints[column.name]
        for check, load in measured(joint, "joint_shear"):
            sway = np.array(SWAYS[load.sway.replace("±", "+")]) @ column.axes
            pull = sum(1.25 * 420 * steel_of(end.bars(side)) for end, side, _cosine in pulled(ends, sway))
            assert pull / 1e3 - joint.joint.column_shears[check.key[-1]] == pytest.approx(check.demand)
            senses.add(load.sway)
    assert senses >= SWAYS.keys()


@pytest.mark.parametrize("name", ["walls", "coupled"])
def test_a_walls_combination_gives_its_axial_force_and_its_shears(name):
    found, seen = survey(name), Counter()
    for wall in members(found, "wall"):
        cases, is_pier = found.loads([wall.name], [0.0]).cases, wall.reinforced.loaded.wall.coupled
        for check, load in measured(wall, "wall_axial", "weak_shear", "shear_limit"):
            seen[check.key, load.rule] += 1
            assert bool(load.combination) == (load.rule != "envelope")
            if load.rule in ("capacity", "envelope") or (is_pier and check.key == "wall_axial"):
                continue
            gravity, signed, sizes = (each[0] for each in split(load, cases))
            across, along = sorted(
                (VX, VY), key=lambda force: np.abs([each[0, force] for each in cases.values()]).max()
            )
            if check.key == "wall_axial":
                demand = (gravity + signed + sizes)[N]
            elif check.key == "weak_shear":
                demand = abs(gravity[across]) + max(found.D) * (abs(signed) + sizes)[across]
            else:
                demand = abs(gravity[along]) + (1.4 if is_pier else 1.2) * max(found.D) * (abs(signed) + sizes)[along]
            assert demand / 1e3 == pytest.approx(check.demand, rel=5e-3), (wall.name, check.key, load)
    assert seen["wall_axial", "analysis"] >= 6
    assert seen["weak_shear", "overstrength"] >= 6
    assert seen["shear_limit", "overstrength"] + seen["shear_limit", "capacity"] >= 2


def test_a_coupling_beams_combination_gives_its_shear():
    found = survey("coupled")
    beams = found.project.run("D").design.walls.couplings.members
    assert beams
    for beam in beams:
        load, span = beam.load_of(beam.rated), Span(found, found.members[beam.name])
        gravity, _signed, sizes = split(load, found.loads(*span.stations()[1:3]).cases)
        assert (np.abs(gravity) + sizes)[:, VY].max() / 1e3 == pytest.approx(beam.beam.Vd, rel=0.01)


@pytest.mark.parametrize("name", ["frames", "walls", "coupled"])
def test_every_check_of_strength_names_a_load_by_the_codes_that_the_columns_have(name):
    result = survey(name).project.run("D")
    key = CombinationKey(result.combination_groups())
    short_name = r"LC\d(-\d+| \(\S+°\))?"
    for member in result.members:
        for check in (each for each in member.checks if member.is_of_strength(each) and not each.outcome):
            text = key.load(member.load_of(check))
            assert re.fullmatch(rf"{short_name}( \(D\))?|Cap\.( [+−±][xyXY])?(, {short_name})?|Envelope", text), text


def test_a_skew_sway_is_named_by_its_angle():
    assert [sway_name((math.cos(each), math.sin(each)), "XY") for each in np.radians([0, 30, 180, 210, 270])] == [
        "+X", "30°", "−X", "210°", "−Y",
    ]  # fmt: skip
