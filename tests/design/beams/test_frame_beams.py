"""The beams of whole frames: envelopes beside closed forms and every arrangement, and what must not change them."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import kesit
from kesit.calculations.beam_design.beam_sheet import write_beam
from kesit.design.beams.beam_bars import BeamBars
from kesit.design.beams.figures import bars_at
from kesit.design.beams.flexure import Bent, resisting_moment
from kesit.design.beams.frame_design import design_beams
from kesit.design.beams.layers import placed
from kesit.design.forces import design_forces
from kesit.frames.response import MX, VY
from kesit.model.library import as_frames
from kesit.sheets.sheet import Sheet
from support import irregular, plans


def designed(project, **settings):
    name = next(iter(project.buildings or project.frames))
    library = as_frames(project, name)
    return design_beams(library, design_forces(library, name), **{"slab_thickness": 0} | settings)


def by_name(design):
    return {each.name: each for each in design.beams}


def steel(design):
    return sum(sum(each.takeoff.steel.values()) for each in design.beams)


def frame(nodes, members, supports, G, Q=None, **more):
    members = {name: {"i": i, "j": j, "section": size} for name, (i, j, size) in members.items()}
    fields = {"nodes": nodes, "members": members, "supports": supports, "shear_deformation": False, **more}
    sections = {size: plans.section(size) for size in plans.SIZES}
    return kesit.Project(
        materials=plans.MATERIALS, sections=sections, frames={"F": fields | {"load_cases": {"G": G, "Q": Q or {}}}}
    )


def continuous(places, free=(), g=10, q=20):
    members = {f"K{n}": (f"n{n}", f"n{n + 1}", "300x600") for n in range(len(places) - 1)}
    supports = {f"n{n}": "pinned" for n in range(len(places)) if n not in free}
    G, Q = ({"uniform": dict.fromkeys(members, load)} for load in (g, q))
    return frame({f"n{n}": (x, 0, 0) for n, x in enumerate(places)}, members, supports, G, Q, plane=True)


def building(plan):
    return plans.project_of(plan, E=plans.earthquake())


@pytest.fixture(scope="module")
def apartment():
    return designed(building(plans.apartment()))


def test_three_equal_spans_meet_the_tables_coefficients():
    outer, inner, _last = (each.beam.envelope for each in designed(continuous((0, 6, 12, 18))).beams)
    g, q = 1.4 * 10 * 36, 1.6 * 20 * 36
    assert outer.least_moment[-1] == pytest.approx(-g / 10 - 7 * q / 60, rel=1e-5)
    assert inner.greatest_moment.max() == pytest.approx(0.025 * g + 0.075 * q, rel=1e-5)
    assert inner.least_moment.max() == pytest.approx(0.025 * g - 0.05 * q, rel=1e-5)


def test_a_back_span_is_loaded_without_its_cantilever_and_the_cantilever_without_it():
    back, cantilever = designed(continuous((0, 6, 8), free=(2,))).beams
    assert (back.beam.continuity, cantilever.beam.role) == ("simple", "cantilever")
    assert back.beam.envelope.greatest_moment[12] == pytest.approx(46 * 36 / 8 - 14 * 2 / 2, rel=1e-5)
    assert back.beam.envelope.least_moment[12] == pytest.approx(14 * 36 / 8 - 46 * 2 / 2, rel=1e-5)
    assert cantilever.detail.extents["top_i"] == (0, 2)


@pytest.mark.parametrize("seed", range(2))
def test_four_colours_come_near_every_arrangement_of_the_live_load(seed):
    project = building(plans.irregular_building(seed, storeys=2))
    library = as_frames(project, "B")
    forces = design_forces(library, "B")
    design, structure = design_beams(library, forces), forces.anatomy.structure
    plain = [n for n, span in enumerate(design.spans) if len(span.run.members) == 1]
    members = np.repeat([design.spans[n].named for n in plain], 3)
    s = np.concatenate(
        [design.spans[n].seats[0].face + design.spans[n].ln * np.array([1e-7, 0.5, 1 - 1e-7]) for n in plain]
    )
    effects, numbers = forces.at(members, s), np.arange(len(structure.length))
    each_span = np.array(
        [
            forces.solve_gravity(forces.loadings["Q"].on_members(np.isin(numbers, span.run.members)))
            .at(members, s)
            .forces[:, MX]
            for span in design.spans
        ]
    )
    G, rest, E = effects.G[:, MX], effects.Q[:, MX] - each_span.sum(axis=0), effects.earthquake[:, MX]
    combinations = (1.4, 1.6, 0), (1 + 0.2 * forces.SDS, 1, 1), (0.9 - 0.2 * forces.SDS, 0, 1)
    envelopes = [design.beams[n].beam.envelope for n in plain]
    for sign, key in ((1, "greatest_moment"), (-1, "least_moment")):
        live = np.maximum(sign * each_span, 0).sum(axis=0) + sign * rest
        exact = np.max([sign * a * G + b * live + c * E for a, b, c in combinations], axis=0).reshape(-1, 3)
        found = sign * np.array([getattr(each, key)[[0, 12, -1]] for each in envelopes])
        sizes = np.array([max(each.greatest_moment.max(), -each.least_moment.min()) for each in envelopes])
        assert ((exact - found) / sizes[:, None]).max() < 0.02


def test_moments_are_taken_at_the_faces_and_the_shear_is_the_simple_spans():
    nodes = {"a": (0, 0, 0), "b": (0, 0, 3), "c": (6, 0, 3), "d": (6, 0, 0)}
    members = {"S1": ("a", "b", "400x600"), "K": ("b", "c", "300x600"), "S2": ("d", "c", "400x400")}
    project = frame(nodes, members, dict.fromkeys("ad", "fixed"), {"uniform": {"K": 20}}, plane=True)
    beam = designed(project).beams[0].beam
    at_face = design_forces(project, "F").at([1], [0.3]).G[0]
    assert (beam.ln, beam.supports[0].length, beam.supports[0].width) == pytest.approx((5.5, 600, 400))
    assert (beam.envelope.least_moment[0], beam.envelope.shear[0]) == pytest.approx(1.4 * at_face[[MX, VY]])
    assert beam.envelope.greatest_simple_shear[0] == pytest.approx(20 * 5.5 / 2)


def edge_beam(back_span):
    """Fixed at both ends, with a beam that leaves its middle: a cantilever, or one that rests on a support."""
    nodes = {"a": (0, 0, 0), "m": (3, 0, 0), "b": (6, 0, 0), "t": (3, 5 if back_span else 1.5, 0)}
    members = {"K": ("a", "m", "300x600"), "K2": ("m", "b", "300x600"), "T": ("m", "t", "250x500")}
    supports = dict.fromkeys("ab", "fixed") | ({"t": "roller"} if back_span else {})
    return by_name(designed(frame(nodes, members, supports, {"uniform": {"T": 30}})))


def test_a_cantilever_on_an_edge_beam_twists_it_for_equilibrium_and_is_hung_up():
    edge = edge_beam(back_span=False)["K"]
    assert edge.beam.envelope.equilibrium_torque == pytest.approx(1.4 * 30 * 1.5**2 / 2 / 2)
    assert edge.beam.envelope.hung[0] == pytest.approx((3, 1.4 * 30 * 1.5))
    assert edge.beam.envelope.greatest_moment.max() == pytest.approx(1.4 * 45 * 6 / 8, rel=1e-4)
    assert edge.detail.bars.side
    assert edge.verdict == "passes"
    assert "anchorage_i" in [check.key for check in edge_beam(back_span=False)["T"].checks]


def test_a_beam_across_the_open_side_of_a_core_is_designed():
    assert by_name(designed(building(plans.irregular_building(0, storeys=2))))["K1/K5"].beam.ln == pytest.approx(4.7)


def test_a_secondary_beam_twists_it_only_for_compatibility_and_then_carries_the_moment_itself():
    beams = edge_beam(back_span=True)
    assert beams["K"].beam.envelope.equilibrium_torque == 0 < beams["K"].figures.twist.Td
    assert beams["T"].beam.envelope.greatest_moment.max() == pytest.approx(1.4 * 30 * 25 / 8, rel=0.005)


@pytest.mark.parametrize(("span_angle", "twists"), [(0, False), (2.5, False), (90, True)])
def test_ribs_between_two_cantilever_beams_twist_neither(span_angle, twists):
    """A span that is a little askew to the free edge still runs from one beam to the other."""
    plan = plans.grid_plan((0, 5), (0, 4))
    del plan["slabs"]["D1"]
    plan["beams"] |= {name: plans.beam((x, 0), (x, -1.5)) for name, x in (("L", 0), ("R", 5))}
    ribs = {"kind": "ribbed", "span_angle": span_angle, "free_edges": True}
    plan["slabs"]["balcony"] = plans.slab(plans.box(0, -1.5, 5, 0), **ribs)
    beams = by_name(designed(plans.project_of(plans.stacked([plan]))))
    assert (max(each.beam.envelope.equilibrium_torque for each in beams.values()) > 1) == twists


def test_a_narrow_balcony_twists_its_beam_by_no_more_than_its_own_moment():
    plan = plans.grid_plan((0, 5), (0, 4, 8))
    plan["slabs"]["balcony"] = plans.slab(plans.box(0.5, -1.5, 1.5, 0), live=5.0, free_edges=True)
    del plan["slabs"]["D1"]
    torque = by_name(designed(plans.project_of(plans.stacked([plan]))))["K1/K1"].beam.envelope.equilibrium_torque
    assert torque == pytest.approx((1.4 * (3.75 + 1.8) + 1.6 * 5) * 1.5**2 / 2 * 1.0)


@pytest.mark.parametrize("backed", [True, False])
def test_a_balcony_twists_its_beam_unless_a_slab_lies_behind_it(backed):
    plan = plans.grid_plan((0, 5), (0, 4, 8))
    plan["slabs"]["balcony"] = plans.slab(plans.box(0, -1.5, 5, 0), live=5.0, free_edges=True)
    if not backed:
        del plan["slabs"]["D1"]
    torque = by_name(designed(plans.project_of(plans.stacked([plan]))))["K1/K1"].beam.envelope.equilibrium_torque
    assert torque == pytest.approx(0 if backed else (1.4 * (3.75 + 1.8) + 1.6 * 5) * 1.5**2 / 2 * 4.5 / 2)


def test_flanges_come_from_the_slabs(apartment):
    beams = by_name(apartment)
    assert beams["K1/K1"].beam.overhangs == pytest.approx(0.8 * 5300 / 10)
    assert beams["K1/K4"].beam.overhangs == pytest.approx(2 * 0.6 * 3000 / 10)


def test_both_faces_of_a_support_have_the_same_bars(apartment):
    for one, other in pairwise(by_name(apartment)[f"K2/K{n}"] for n in (3, 4, 5)):
        assert one.ends[1][:6] == other.ends[0][:6]
        assert one.ends[1].top_passes
        assert apartment.end_at(apartment.spans[one.number].named, 1) == one.ends[1]


def test_grouping_gives_a_few_types_and_costs_some_steel():
    project = building(plans.apartment(storeys=8))
    grouped, apart = designed(project), designed(project, grouped=False)
    for name in ("K1", "K13"):
        alike = [each for each in grouped.beams if each.name.endswith(f"/{name}")]
        assert len({each.bars for each in alike}) <= len({each.type_name for each in alike}) <= 3
    assert {each.verdict for each in grouped.beams} == {"passes"}
    assert 1 < steel(grouped) / steel(apart) < 1.1


def test_one_beam_can_be_fixed_while_its_neighbours_are_proposed():
    weak = BeamBars(top="2φ12", bottom="2φ12")
    design = designed(building(plans.apartment()), given={"K2/K4": weak})
    assert [each.name for each in design.beams if each.verdict != "passes"] == ["K2/K4"]
    assert by_name(design)["K2/K4"].proposed == ("ties",)


def test_a_sections_own_bars_are_checked_where_they_lie_unless_they_are_provisional():
    project = irregular.project(irregular.irregular(0, plane=True))
    own = by_name(designed(project))["X101"]
    assert (own.proposed, own.bars.top, own.figures.d) == ((), "4φ16", 555)
    sections = {name: each.replace(provisional=True) for name, each in project.sections.items()}
    assert by_name(designed(project.replace(sections=sections)))["X101"].proposed == ("bars", "ties")


def test_what_kesit_cannot_know_or_design_is_not_green():
    project = irregular.project(irregular.irregular(0, plane=True))
    unknown_slab = by_name(designed(project, slab_thickness=None))["X101"]
    assert [check.field for check in unknown_slab.checks if check.lacks] == [("slab_thickness",)]
    round_ = {"shape": {"type": "circle", "diameter": 500}, "concrete": "C", "steel": "S"}
    design = designed(project.replace(sections={**project.sections, "deep": round_}))
    assert by_name(design)["X101"].verdict == "not_checked"


@pytest.mark.parametrize("seed", range(2))
def test_applying_every_proposal_changes_nothing(seed):
    project = building(plans.irregular_building(seed))
    first = designed(project)
    again = designed(project, given={each.name: each.bars for each in first.beams})
    assert [(each.checks, each.takeoff, ()) for each in first.beams] == [
        (e.checks, e.takeoff, e.proposed) for e in again.beams
    ]
    assert {check.key[:-2] for each in first.beams for check in each.failing} <= {"anchorage"}


def test_the_bars_that_reach_each_station_carry_its_moments():
    for each in designed(building(plans.irregular_building(1))).beams:
        beam, detail, x = each.beam, each.detail, each.beam.envelope.x
        layers = {}
        for face in ("top", "bottom"):
            present = [list(bars_at(detail.bars, face)) for _x in x]
            for place, (start, end) in detail.extents.items():
                if place.startswith("top") == (face == "top"):
                    low, high = (
                        (0 if place.endswith("_i") else start + 0.4),
                        (beam.ln if place.endswith("_j") else end - 0.4),
                    )
                    for station in np.flatnonzero((low <= x) & (x <= high)):
                        present[station] += getattr(detail.bars, place)
            layers[face] = np.array([placed(tuple(own), beam.bw, 25 + detail.ties.diameter)[:2] for own in present]).T
        for own, other, moments in (
            ("top", "bottom", -beam.envelope.least_moment),
            ("bottom", "top", beam.envelope.greatest_moment),
        ):
            (As, inset), (As2, d2), flange = layers[own], layers[other], beam.overhangs * (own == "bottom")
            bent = Bent(bw=beam.bw, d=beam.h - inset, As=As, d2=d2, As2=As2, overhangs=flange, hf=beam.hf)
            assert (moments <= resisting_moment(detail.strengths, bent)).all(), each.name


def summary(design):
    return Counter((round(each.beam.ln, 2), each.beam.role, each.verdict) for each in design.beams)


def test_a_building_is_designed_alike_however_it_is_drawn():
    plan = plans.irregular_building(0, storeys=2)
    first = designed(building(plan))
    for change in (plans.turned, plans.mirrored, plans.reversed_parts, plans.split_beams):
        other = designed(building(change(plan)))
        assert summary(other) == summary(first), change
        assert steel(other) == pytest.approx(steel(first), rel=0.002), change


@pytest.mark.parametrize(("seed", "plane"), [(0, True), (1, False), (2, True)])
def test_a_frame_is_designed_alike_however_it_is_described(seed, plane):
    def without_bars(built):
        project = irregular.project(built)
        sections = {name: each.replace(provisional=True) for name, each in project.sections.items()}
        return designed(project.replace(sections=sections), slab_thickness=120)

    built = irregular.irregular(seed, plane)
    first = without_bars(built)
    for change in irregular.REDESCRIPTIONS:
        # Stubs are further cantilevers, and a plane frame cannot leave its plane.
        if change is not irregular.with_stubs and not (plane and change is irregular.turned):
            other = without_bars(change(built, np.random.default_rng(seed)))
            assert summary(other) == summary(first), change
            assert steel(other) == pytest.approx(steel(first), rel=0.002), change


def test_every_kind_of_beam_has_a_sheet_that_agrees_with_its_verdict():
    designs = [designed(irregular.project(irregular.irregular(seed, plane=seed == 2))) for seed in (1, 2)]
    unlike = {(each.beam.role, each.verdict): each for design in designs for each in design.beams}
    assert {role for role, _verdict in unlike} == {"frame", "secondary", "cantilever", "grade"}
    for each in unlike.values():
        sheet = Sheet("", "", "")
        assert bool(write_beam(sheet, sheet, each).value) == (each.verdict != "fails")
