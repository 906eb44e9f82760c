"""The verdict of a design that follows a frame."""

import pytest

import kesit
from kesit.calculations.column_design.inputs import ColumnDesign
from kesit.design.columns.column_table import CaseRole, DesignColumn
from kesit.design.columns.handover import hand_over
from kesit_resources import example_files
from support.columns import DECLARED, checks_of, finding_of, open_clauses
from support.projects import MATERIALS, TIES, section

BUILDING = kesit.load(next(path for path in example_files() if path.name.startswith("22")))
NAME, DESIGN = next((name, each) for name, each in BUILDING.calculations.items() if isinstance(each, ColumnDesign))
QUAKE = next(each for each in BUILDING.calculations.values() if each.type == "earthquake_tbdy2018")
BEAM = section(kesit.Rectangle(b=300, h=500), [kesit.Perimeter(along_b=3, along_h=2, diameter=16, to_centre=45)])
PORTAL = {"a": (0, 0, 0), "b": (6, 0, 0), "c": (0, 0, 3), "d": (6, 0, 3)}
CORNERS = {"a": (0, 0), "b": (5, 0), "c": (5, 4), "d": (0, 4)}


def frame_project(nodes, members, supports, loads=None, *, plane=False, beam=BEAM, quake=QUAKE, **settings):
    frame = {
        "plane": plane,
        "nodes": nodes,
        "supports": dict.fromkeys(supports, "fixed"),
        "members": {name: {"i": i, "j": j, "section": name[0]} for name, (i, j) in members.items()},
        "load_cases": {"G": {"nodal": loads or {name: {"Fz": -100} for name in nodes if name not in supports}}},
    }
    design = ColumnDesign(**{"frame": "F1", "direction": "percent_30"} | DECLARED | settings)
    sections = {"S": section(ties=TIES), "K": beam}
    return kesit.Project(
        materials=MATERIALS, sections=sections, frames={"F1": frame}, calculations={"E": quake, "c": design}
    )


def two_storeys(**options):
    nodes = {f"{name}{k}": (x, y, 3 * k) for name, (x, y) in CORNERS.items() for k in range(3)}
    members = {f"S{name}{k}": (f"{name}{k - 1}", f"{name}{k}") for name in CORNERS for k in (1, 2)}
    members |= {f"K{i}{k}": (f"{i}{k}", f"{j}{k}") for i, j in ("ab", "bc", "cd", "da") for k in (1, 2)}
    return frame_project(nodes, members, [f"{name}0" for name in CORNERS], **options).run("c")


def test_the_example_building_is_green():
    result = BUILDING.run(NAME)
    assert (result.ok, {row.verdict for row in result.rows}) == (True, {"passes"})
    assert {finding.clause for finding in result.handover.earthquake.force_findings()} <= {
        finding.clause for finding in result.clauses
    }


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"code": "dbybhy2007"}, "earthquake loads TBDY"),
        ({"SDS": 0.3}, "SDS = 0.3 is below"),
        ({"overstrength": 2.0}, "D = 2 is below"),
        ({"cases": [CaseRole(case="EX+", role="ignore")], "left_out_declared": True}, "another role"),
        ({"columns": [DesignColumn(name="Sa1", b=500, h=500)]}, "size"),
        ({"columns": [DesignColumn(name="Sa1", clear_height=3.5)]}, "clear height"),
        ({"columns": [DesignColumn(name="Sa1", k_x=0.5)]}, "k is below"),
        ({"columns": [DesignColumn(name="Sa1", beams_x=10)]}, "beams' capacity"),
        ({"columns": [DesignColumn(name="Sa1", roof=True)]}, "column above"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_design_that_departs_from_its_frame_is_not_green(change, words):
    finding = finding_of(two_storeys(**change), "as_analysed")
    assert finding.status == "not_checked"
    assert words in finding.remark


def test_a_design_that_keeps_to_its_frame_agrees_with_it():
    assert finding_of(two_storeys(), "as_analysed").status == "passes"


def test_the_columns_take_the_ductility_of_their_system():
    limited = type(QUAKE)(frame="F1", R=4, D=2.5, SS=0.3, S1=0.1, site="ZB")
    assert finding_of(two_storeys(quake=limited), "limited_ductility").status == "passes"
    assert open_clauses(two_storeys(quake=limited, ductility="high"))["limited_ductility"] == "not_checked"
    assert open_clauses(two_storeys(ductility="limited"))["limited_ductility"] == "not_checked"


def test_no_declaration_leaves_out_a_frames_column():
    result = two_storeys(columns=[DesignColumn(name="Sa2", skip=True)], left_out_declared=True)
    assert open_clauses(result)["left_out"] == "not_checked"


def test_placeholder_beam_bars_lead_to_their_section():
    finding = finding_of(two_storeys(beam=BEAM.replace(provisional=True)), "strong_column")
    assert (finding.status, finding.field[:2], len(finding.members)) == ("not_checked", ("sections", "K"), 8)
    assert "placeholders" in finding.remark


def cantilever(loads, **options):
    return frame_project({"a": (0, 0, 0), "b": (0, 0, 3)}, {"S": ("a", "b")}, "a", {"b": loads}, **options).run("c")


def test_a_cantilever_hinges_only_at_its_foot_and_a_plane_frame_tells_nothing_across_it():
    result = cantilever({"Fz": -600}, plane=True)
    row, found = result.rows[0], checks_of(result.rows[0])
    across, within = ("Vx", "Vy") if row.framing.across == "y" else ("Vy", "Vx")
    Mp = row.member.axes["x"].Mp
    assert found[f"{within}_limit"].demand == pytest.approx(max(Mp / 3, found[f"{within}_crushing"].demand))
    assert found[f"{across}_limit"].demand == pytest.approx(2 * Mp / 3)
    assert row.to_json()["end_zone_length"] == 800
    assert open_clauses(result)["earthquake_directions"] == "not_checked"


@pytest.mark.parametrize(("torque", "status"), [(5, "passes"), (15, "not_checked")])
def test_torsion_that_only_the_column_can_carry(torque, status):
    result = cantilever({"Fz": -100, "Mz": torque})
    check = checks_of(result.rows[0])["torsion"]
    assert (check.demand, check.limit) == pytest.approx((1.4 * torque, 0.65 * 0.35 * 5 / 1.5 * 64 / 3), rel=1e-3)
    assert finding_of(result, "column_torsion").status == status


def test_a_planted_column_answers_alone_for_the_joint_at_its_foot():
    nodes = {"m": (3, 0, 3), "e": (0, 0, 6), "f": (6, 0, 6), "n": (3, 0, 6)}
    members = {name: tuple(name[1:]) for name in ("Sac", "Sbd", "Sce", "Sdf", "Smn", "Kcm", "Kmd", "Ken", "Knf")}
    result = frame_project(PORTAL | nodes, members, "ab", {"n": {"Fz": -1500}}, plane=True).run("c")
    rows = {row.name: row for row in result.rows}
    axis = "x" if rows["Smn"].framing.across == "y" else "y"
    joint = checks_of(rows["Smn"])[f"strong_column_{axis}_bottom"]
    beam = kesit.Project(
        materials=MATERIALS,
        sections={"K": BEAM},
        calculations={"c": kesit.Capacity(section="K", loads=[kesit.Load(N=0, Mx=1)])},
    )
    assert joint.demand == pytest.approx(1.2 * 2 * beam.run("c").loads[0].Mr, rel=1e-4)
    assert joint.limit == pytest.approx(rows["Smn"].member.axes[axis].Mr)
    assert f"strong_column_{axis}_bottom" not in checks_of(rows["Sac"])


def test_a_beam_between_the_floors_makes_a_short_column():
    members = {name: tuple(name[1:]) for name in ("Sap", "Spc", "Sbq", "Sqd", "Kcd", "Kpq")}
    project = frame_project(PORTAL | {"p": (0, 0, 1.8), "q": (6, 0, 1.8)}, members, "ab", plane=True)
    frame = project.frames["F1"].replace(floors=[3.0])
    row = project.replace(frames={"F1": frame}).run("c").rows[0]
    assert row.framing.short_axes
    assert checks_of(row)["short_column"].limit <= 120
    assert 2 * row.to_json()["end_zone_length"] >= 1000 * row.member.clear_height


@pytest.mark.parametrize("setting", [{"to_centre": 70}, {"clear_height": 7}])
def test_a_setting_that_no_column_takes(setting):
    result = BUILDING.replace(calculations={**BUILDING.calculations, NAME: DESIGN.replace(**setting)}).run(NAME)
    assert (result.ok, finding_of(result, "settings_used").field) == (None, tuple(setting))


def test_a_design_fails_with_its_frames_drift():
    result = two_storeys(quake=QUAKE.replace(SS_frequent=3.0, S1_frequent=1.5), beam=BEAM)
    assert (result.ok, finding_of(result, "lateral_drift").status) == (False, "fails")


def test_a_turned_column_meets_the_whole_of_its_beams():
    """One beam along X frames into a corner column. Turning the column by 45° does not weaken the beam."""

    def beams(angle):
        frame = BUILDING.frames["F1"]
        first = next(iter(frame.members))
        places = frame.nodes
        members = {name: each for name, each in frame.members.items() if places[each.i][1] == places[each.j][1]}
        members[first] = members[first].replace(angle=angle)
        frame = frame.replace(members=members, load_cases={"G": {"self_weight": True}})
        columns = hand_over(BUILDING.replace(frames={"F1": frame}), "F1").columns
        return max(columns[0].framing.top.beams.values())

    assert beams(45) == pytest.approx(beams(0))
