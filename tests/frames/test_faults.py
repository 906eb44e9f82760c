"""A faulty frame gets an error that says which fault, and where."""

import pytest

from kesit import InputError, SolverError
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.modal_analysis.inputs import ModalAnalysis
from kesit.calculations.registry import calculate
from kesit.core.errors import field_name
from kesit.frames import edits, factorisation
from kesit.frames.generators import PlaneFrame, RectangularBuilding
from kesit.frames.model import Frame, Member
from kesit.verification.frames import EULER, post
from support.frame_peers import project_of

SECTIONS = {"column": "400x400", "beam": "250x600"}
PORTAL = PlaneFrame(storeys=(3,), bays=(6,), g=20, diaphragms=False, **SECTIONS).frame()


def run(frame, combination=None, **more):
    return project_of(frame, A=FrameAnalysis(frame="F", combination=combination or {"G": 1}, **more)).run("A")


def with_member(i, j, nodes=None, **more):
    member = Member(i=i, j=j, **{"section": "400x400", **more})
    return PORTAL.replace(nodes={**PORTAL.nodes, **(nodes or {})}, members={**PORTAL.members, "X": member})


@pytest.mark.parametrize(
    ("frame", "field", "words"),
    [
        (PORTAL.replace(nodes={**PORTAL.nodes, "Z": (9, 0, 9)}), "nodes.Z", "unconnected"),
        (with_member("1-0", "Z", {"Z": (0, 0, 3)}), "members.X", "zero length"),
        (with_member("1-0", "1-0"), "members.X", "zero length"),
        (with_member("1-1", "1-0"), "members.X", "doubled"),
        (with_member("1-0", "Z", {"Z": (2, 0, 3)}), "members.X", "doubled"),
        (with_member("1-0", "Z"), "members.X.j", "no node named “Z”"),
        (with_member("0-0", "1-1", section="Q"), "members.X.section", "no section"),
        (with_member("0-0", "1-1", rigid_i=4, rigid_j=4), "members.X.rigid_j", "nothing"),
        (with_member("0-0", "1-1", angle=30), "members.X.angle", "90°"),
        (with_member("1-0", "Z", {"Z": (0, 2, 3)}), "nodes.Z", "same Y"),
        (PORTAL.replace(supports={}), "supports", "no supports"),
        (PORTAL.replace(diaphragms=(5,)), "diaphragms[0]", "no node at"),
        (PORTAL.replace(diaphragms=(0,)), "diaphragms[0]", "restrained horizontally"),
        (edits.with_case(PORTAL, "G", uniform={"Z": 1}), "load_cases.G.uniform", "no member"),
        (edits.with_case(PORTAL, "G", nodal={"1-0": {"Fy": 1}}), "load_cases.G", "out of its plane"),
        (edits.with_case(PORTAL, "G", point=[{"member": "B1-0", "P": 1, "at": 7}]), "load_cases.G.point[0].at", "6 m"),
        (Frame(), "members", "no members"),
    ],
)
def test_input_errors(frame, field, words):
    with pytest.raises(InputError) as caught:
        run(frame)
    assert field_name(caught.value.field) == f"frames.F.{field}"
    assert words in caught.value.reason


def test_an_unknown_case_is_the_calculations_fault():
    with pytest.raises(InputError, match=r"calculations\.A\.combination\.EX: there is no load case"):
        run(PORTAL, {"EX": 1})


def test_modes_need_mass():
    with pytest.raises(InputError, match="no mass"):
        project_of(PORTAL.replace(load_cases={}), A=ModalAnalysis(frame="F")).run("A")


def test_the_limit_on_members():
    with pytest.raises(InputError, match="at most 50000"):
        Frame(members={str(n): PORTAL.members["B1-0"] for n in range(50_001)})
    with pytest.raises(InputError, match="at most 50000"):
        PlaneFrame(storeys=(3,) * 500, bays=(6,) * 50, **SECTIONS).frame()


@pytest.mark.parametrize("diaphragms", [False, True])
@pytest.mark.parametrize("storeys", [2, 12])
def test_a_storey_of_pinned_columns_is_a_mechanism_even_under_gravity_alone(storeys, diaphragms, monkeypatch):
    monkeypatch.setattr(factorisation, "_MOST_BAND_WORK", 0 if storeys == 2 else 1e12)
    frame = RectangularBuilding(
        storeys=(3.1,) * storeys, bays_x=(5.3,) * 3, bays_y=(4.7,) * 3, diaphragms=diaphragms, **SECTIONS
    ).frame()
    pinned = {name: each.replace(releases=("i", "j")) for name, each in frame.members.items() if name.startswith("C2-")}
    with pytest.raises(SolverError, match="mechanism") as caught:
        run(frame.replace(members={**frame.members, **pinned}))
    assert int(caught.value.nodes[0].split("-")[0]) >= 2


def test_a_tall_frame_on_one_pin_is_a_mechanism():
    frame = PlaneFrame(storeys=(3.1,) * 60, bays=(5.3,) * 10, **SECTIONS).frame()
    with pytest.raises(SolverError, match="mechanism"):
        run(frame.replace(supports={"0-5": "pinned"}))


def test_a_finely_cut_cantilever_is_not_a_mechanism():
    nodes = {str(n): (0, 0, n / 50) for n in range(301)}
    members = {f"M{n}": {"i": str(n), "j": str(n + 1), "section": "400x400"} for n in range(300)}
    frame = Frame(
        plane=True,
        shear_deformation=False,
        nodes=nodes,
        members=members,
        supports={"0": "fixed"},
        load_cases={"G": {"nodal": {"300": {"Fx": 10}}}},
    )
    assert run(frame).end_moments[0] == pytest.approx(60, rel=1e-5)


def test_a_moment_on_a_hinge_is_a_mechanism():
    project = post(
        "pinned",
        "ux",
        {"nodal": {"B": {"My": 5}}},
        members={"C": {"i": "A", "j": "B", "section": "S", "releases": ["j"]}},
    )
    with pytest.raises(SolverError, match="only hinges"):
        calculate(FrameAnalysis(frame="F", combination={"L": 1}), project)


@pytest.mark.parametrize("share", [1.001, 1.5, 3.9, 4.1, 8.5, 10, 17, 40, 1000])
@pytest.mark.parametrize(("top", "releases", "critical"), [("", [], 0.25), ("ux ry", [], 4), ("ux ry", ["i", "j"], 1)])
def test_no_load_above_buckling_gets_an_answer(top, releases, critical, share):
    """Between the higher buckling loads the equations have a solution again, often with the sway reversed."""
    members = {"C": {"i": "A", "j": "B", "section": "S", "releases": releases}}
    project = post("fixed", top, {"nodal": {"B": {"Fz": -share * critical * EULER, "Fx": 1}}}, members=members)
    with pytest.raises(SolverError, match="above the buckling load") as caught:
        project.replace(calculations={"A": FrameAnalysis(frame="F", combination={"L": 1}, order=2)}).run("A")
    assert caught.value.members == ("C",)
    first = project.replace(calculations={"A": FrameAnalysis(frame="F", combination={"L": 1})}).run("A")
    assert first.ok is False
    assert first.buckling_factor == pytest.approx(1 / share, rel=1e-4)


def test_names_follow_an_edit():
    frame = edits.with_case(PORTAL.replace(diaphragms=(3,)), "G", nodal={"1-0": {"Fx": 1}})
    nodes = {name.replace("1-0", "top"): (x, y, z and 4.0) for name, (x, y, z) in frame.nodes.items()}
    edited = edits.with_nodes(frame, nodes)
    assert (edited.members["B1-0"].i, list(edited.load_cases["G"].nodal), edited.diaphragms) == ("top", ["top"], (4,))
    left = edits.without(edited, ["top"], [])
    assert (list(left.members), list(left.supports), left.load_cases["G"].uniform) == (["C1-1"], ["0-1"], {})


def test_an_end_that_only_touches_a_member_is_pointed_out():
    assert "lies on member “B1-0”" in run(with_member("0-0", "Z", {"Z": (3, 0, 3)})).warnings[0]


def test_a_weight_of_no_kind_is_not_left_out_of_the_mass_in_silence():
    frame = PORTAL.replace(load_cases={**PORTAL.load_cases, "Walls": {"uniform": {"B1-0": 8}}})
    assert "Walls" in project_of(frame, A=ModalAnalysis(frame="F")).run("A").warnings[0]
