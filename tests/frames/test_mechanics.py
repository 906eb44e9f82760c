"""Closed forms and invariants of frame analysis."""

import math

import numpy as np
import pytest

import kesit
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.core.progress import unobserved
from kesit.frames import dissection, factorisation, modal
from kesit.frames.generators import PlaneFrame, RectangularBuilding
from kesit.frames.model import Frame
from kesit.frames.response import MX, MY, VY, N, forces_at
from kesit.model.analyses import analyses_of, frame_structure
from kesit.verification.frames import EI, EULER, GAS, LENGTH, post
from support.frame_peers import MATERIALS, E, project_of, random_frame

FRAMES = pytest.mark.parametrize(("seed", "plane"), [(seed, plane) for plane in (True, False) for seed in (1, 2, 3)])


def analysed(frame, order=1, **more):
    project = frame if isinstance(frame, kesit.Project) else project_of(frame)
    return project.replace(calculations={"A": FrameAnalysis(frame="F", combination={"L": 1}, order=order, **more)}).run(
        "A"
    )


def beam(case, supports=("fixed", "fixed"), **member):
    return Frame(
        plane=True,
        shear_deformation=False,
        nodes={"A": (0, 0, 0), "B": (6, 0, 0)},
        supports=dict(zip("AB", supports, strict=False)),
        members={"M": {"i": "A", "j": "B", "section": "400x400", **member}},
        load_cases={"L": case},
    )


def test_a_triangular_load_has_its_peak_found():
    result = analysed(beam({"trapezoidal": [{"member": "M", "w1": 0, "w2": 12}]}, ("pinned", "roller")))
    assert result.greatest_moments[0] == pytest.approx(12 * 36 / (9 * math.sqrt(3)), rel=1e-7)


def test_a_point_load_on_a_fixed_beam():
    response = analysed(beam({"point": [{"member": "M", "P": 30, "at": 1.7}]})).response
    a, b = 1.7, 4.3
    assert response.end_forces[0, :, MX] == pytest.approx([-30 * a * b * b / 36, -30 * a * a * b / 36])
    assert response.extremes[0, 1, MX] == pytest.approx(2 * 30 * a * a * b * b / 216)
    assert response.at(np.array([0]), np.array([a])).moved[0, 2] == pytest.approx(-30 * (a * b) ** 3 / (3 * EI * 216))


@pytest.mark.parametrize("at", [0, 0.3, 0.5, 5.5, 5.8, 6])
def test_a_point_load_on_a_rigid_end_or_its_face_goes_straight_to_the_support(at):
    response = analysed(beam({"point": [{"member": "M", "P": 30, "at": at}]}, rigid_i=0.5, rigid_j=0.5)).response
    assert response.extremes[0, :, [VY, MX]] == pytest.approx(np.zeros((2, 2)), abs=1e-6)
    assert response.end_forces[0, :, VY] == pytest.approx([0, 0], abs=1e-6)
    assert response.reactions[int(at > 3), 2] == pytest.approx(30)


def test_a_flange_doubles_the_stiffness():
    tip = analysed(beam({"nodal": {"B": {"Fz": -10}}}, ["fixed"], flanged=True)).response.displacements[1, 2]
    assert tip == pytest.approx(-10 * 216 / (3 * 2 * EI))


@pytest.mark.parametrize("share", [0.2, 0.9])
def test_a_cantilever_with_shear_deformation_in_second_order(share):
    P = share * EULER / 4
    eta = 1 / (1 - P / GAS)
    k = math.sqrt(eta * P / EI)
    result = analysed(post("fixed", "", {"nodal": {"B": {"Fz": -P, "Fx": 10}}}, shear=True), 2)
    assert result.end_moments[0] == pytest.approx(10 * eta * math.tan(k * LENGTH) / k)


@pytest.mark.parametrize("plane", [True, False])
def test_a_pin_jointed_truss_is_not_a_mechanism(plane):
    hinges = {"section": "400x400", "releases": ["i", "j", "torsion"]}
    frame = Frame(
        plane=plane,
        nodes={"A": (0, 0, 0), "B": (8, 0, 0), "C": (4, 0, 3)},
        supports={"A": "pinned", "B": "uy uz", "C": "uy"},
        members={i + j: {"i": i, "j": j, **hinges} for i, j in ("AB", "AC", "BC")},
        load_cases={"L": {"nodal": {"C": {"Fz": -60}}}},
    )
    result = analysed(frame)
    assert result.response.end_forces[:, 0, N] == pytest.approx([-40, 50, 50])
    euler = math.pi**2 * EI / 25
    assert result.buckling_factor == pytest.approx(euler / (1 + euler / GAS) / 50, rel=1e-4)


def test_an_angle_column_deflects_sideways_too():
    shape = kesit.LShape(b=600, h=600, web=200, flange=200)
    frame = post("fixed", "", {"nodal": {"B": {"Fx": 10}}}).frames["F"].replace(plane=False)
    project = kesit.Project(
        materials=MATERIALS, sections={"S": kesit.Section(shape=shape, concrete="C")}, frames={"F": frame}
    )
    response = analysed(project).response
    # Two rectangles about the centroid, which lies 0.22 m from the outer faces.
    inertia, product = (
        0.2 * 0.6**3 / 12 + 0.12 * 0.08**2 + 0.4 * 0.2**3 / 12 + 0.08 * 0.12**2,
        -0.12 * 0.12 * 0.08 - 0.08 * 0.18 * 0.12,
    )
    along_x, along_y = np.linalg.solve([[inertia, product], [product, inertia]], [0, 10]) * LENGTH**3 / (3 * E)
    assert response.displacements[1, :2] == pytest.approx([along_y, -along_x])
    assert response.end_forces[0, 0, [MX, MY]] == pytest.approx([60, 0], abs=1e-9)


@pytest.mark.parametrize(
    ("shape", "torsion", "shear_share"),
    [
        (kesit.Circle(diameter=500), math.pi * 0.5**4 / 32, 0.9),
        (kesit.Rectangle(b=300, h=600), 0.229 * 0.6 * 0.3**3, 5 / 6),
        (kesit.Polygon(outline=[(0, 0), (300, 0), (300, 600), (0, 600)]), 0.229 * 0.6 * 0.3**3, 5 / 6),
        (kesit.Box(b=2000, h=2000, web=20, flange=20), 1.98**3 * 0.02, 0.5),  # Bredt, and the two webs
    ],
)
def test_section_properties(shape, torsion, shear_share):
    project = post("fixed", "", {}).replace(sections={"S": kesit.Section(shape=shape, concrete="C")})
    structure = frame_structure(project, "F")
    assert structure.of_sections("J")[0] == pytest.approx(torsion, rel=0.003)
    assert structure.of_sections("Ay")[0] / structure.of_sections("A")[0] == pytest.approx(shear_share, rel=0.02)


@pytest.mark.parametrize(("level", "factor"), [(0.05, 0.4), (0.25, 0.6), (0.5, 0.8)])
def test_dbybhy_stiffness_follows_the_axial_load(level, factor):
    project = post("fixed", "", {"role": "G", "nodal": {"B": {"Fz": -level * 25 * 160}}}, stiffness="dbybhy2007")
    assert analyses_of(project, "F", unobserved).under(None, unobserved).structure.factor == pytest.approx([factor])


@FRAMES
@pytest.mark.parametrize("order", [1, 2])
def test_diagrams_meet_the_end_forces_and_the_nodes(seed, plane, order):
    response = analysed(random_frame(seed, plane), order, buckling=False).response
    structure, members = response.structure, np.arange(len(response.end_forces))
    for end, (node, face) in enumerate(
        ((0 * structure.length, structure.rigid[:, 0]), (structure.length, structure.length - structure.rigid[:, 1]))
    ):
        assert response.at(members, face).forces == pytest.approx(response.end_forces[:, end], abs=1e-6)
        assert response.at(members, node).moved == pytest.approx(
            response.displacements[structure.ends[:, end], :3], abs=1e-10
        )


@pytest.mark.parametrize("seed", [1, 2])
def test_turning_and_moving_a_building_changes_no_force(seed):
    frame = random_frame(seed, plane=False)
    frame = frame.replace(
        load_cases={"L": {"self_weight": True, "floor": [{"z": max(frame.nodes.values())[2], "Mz": 90}]}}
    )
    cos, sin = math.cos(0.7), math.sin(0.7)
    upright = {name for name, each in frame.members.items() if frame.nodes[each.i][:2] == frame.nodes[each.j][:2]}
    turned = frame.replace(
        nodes={name: (5e5 + cos * x - sin * y, 4e6 + sin * x + cos * y, z) for name, (x, y, z) in frame.nodes.items()},
        members={
            k: each.replace(angle=each.angle + math.degrees(0.7) * (k in upright)) for k, each in frame.members.items()
        },
    )
    before, after = analysed(frame, 2), analysed(turned, 2)
    assert after.response.end_forces == pytest.approx(before.response.end_forces, abs=1e-5)
    assert after.buckling_factor == pytest.approx(before.buckling_factor, rel=1e-4)


@FRAMES
def test_dissection_and_the_band_agree(seed, plane, monkeypatch):
    results = []
    for narrow in (10**6, 0):
        monkeypatch.setattr(factorisation, "NARROW", narrow)
        monkeypatch.setattr(factorisation, "_MOST_BAND_WORK", 0)
        monkeypatch.setattr(dissection, "_LEAF", 3)
        results.append(analysed(random_frame(seed, plane), 2))
    assert results[1].response.end_forces == pytest.approx(results[0].response.end_forces, abs=1e-6)
    assert results[1].buckling_factor == pytest.approx(results[0].buckling_factor, rel=1e-4)


def test_a_symmetric_buildings_modes_line_up_with_its_axes(monkeypatch):
    sections = {"column": "400x400", "beam": "250x600"}
    frame = RectangularBuilding(
        storeys=(3,) * 3, bays_x=(5, 5), bays_y=(5, 5), g=20, diaphragms=False, **sections
    ).frame()
    whole = project_of(frame, A=ModalAnalysis(frame="F", modes=200)).run("A").modes
    assert whole.mass_ratios.sum(axis=0) == pytest.approx([1, 1, 1])
    monkeypatch.setattr(modal, "_FEW_MASSES", 0)
    few = project_of(frame, A=ModalAnalysis(frame="F", modes=3)).run("A")
    assert few.modes.periods == pytest.approx(whole.periods[:3])
    assert ((few.modes.mass_ratios > 0.8) == np.eye(3)).all()
    assert "95 %" in few.warnings[0]


def test_slab_loads_add_up_to_the_floor_area():
    building = RectangularBuilding(
        storeys=(3,), bays_x=(6, 3), bays_y=(4, 5), column="400x400", beam="250x600", slab_q=2
    )
    result = project_of(building.frame(), A=FrameAnalysis(frame="F", combination={"Q": 1})).run("A")
    assert result.response.reactions[:, 2].sum() == pytest.approx(2 * 81)


def test_a_combination_may_be_used_like_a_case():
    frame = PlaneFrame(storeys=(3,), bays=(5,), column="400x400", beam="250x600", g=10, q=5, self_weight=False).frame()
    result = project_of(frame, A=FrameAnalysis(frame="F", combination={"1.4G+1.6Q": 2, "Q": 1})).run("A")
    assert result.to_json()["balance"]["reactions"]["Fz"] == pytest.approx(5 * (2 * 22 + 5))


@FRAMES
def test_save_and_load(seed, plane, tmp_path):
    project = project_of(random_frame(seed, plane), A=FrameAnalysis(frame="F", combination={"L": 1}))
    kesit.save(project, tmp_path / "a.kesit")
    assert kesit.load(tmp_path / "a.kesit") == project


def test_a_rectangles_closed_forms_are_those_of_its_outline():
    shapes = kesit.Rectangle(b=300, h=600), kesit.Polygon(outline=[(0, 0), (300, 0), (300, 600), (0, 600)])
    projects = [post("fixed", "", {}).replace(sections={"S": kesit.Section(shape=s, concrete="C")}) for s in shapes]
    closed, integrated = (frame_structure(project, "F").properties for project in projects)
    assert closed == pytest.approx(integrated, rel=1e-4, nan_ok=True)


def test_a_copy_of_a_frame_has_its_own_section_names():
    frame, other = beam({}), beam({}, section="250x600")
    assert frame.section_names() == ["400x400"]
    assert frame == beam({})
    assert frame.model_copy(update={"members": other.members}).section_names() == ["250x600"]


@FRAMES
def test_forces_of_many_responses_at_once_are_those_of_each_alone(seed, plane):
    first, second = (analysed(random_frame(seed, plane), order, buckling=False).response for order in (1, 2))
    responses, random = [second, first, second], np.random.default_rng(seed)
    members = random.integers(len(first.structure.length), size=200)
    s = random.random(200) * first.structure.length[members]
    for response, forces in zip(responses, forces_at(responses, members, s), strict=True):
        assert forces == pytest.approx(response.at(members, s).forces, abs=1e-9)
