"""One beam: its notation, its strength beside the exact section, and each rule just past its limit."""

import math

import numpy as np
import pytest

import kesit
from kesit.calculations.beam_design.inputs import BeamDesign
from kesit.core.errors import InputError
from kesit.design.beams.beam_bars import BeamBars, TieSet, read_ties
from kesit.design.beams.designer import Change, design_beam, trials
from kesit.design.beams.figures import OPPOSITE, bars_at
from kesit.design.beams.layers import spots
from kesit.design.preferences import Preferences
from kesit.project.outcomes import attempt
from kesit.sheets.sheet import Table
from kesit.verification import beams as worked

MATERIALS = {"C": {"type": "concrete", "fck": 30}, "S": {"type": "steel", "fyk": 420}}
END = {"length": 500, "hogging": 150, "sagging": 60, "Vd": 140, "Vdy": 80, "VE": 60}
BARS = {"top": "4φ20", "bottom": "4φ16", "ties": "φ10/10/20"}
FCTD, FYD = 0.35 * math.sqrt(30) / 1.5, 420 / 1.15


def project(ends=None, **changes):
    end = END | (ends or {})
    beam = {"bw": 300, "h": 600, "ln": 5, "overstrength": 3, "end_i": end, "end_j": end, "span_moment": 100}
    given = {"type": "beam_design", "concrete": "C", "steel": "S", **beam, **changes}
    return kesit.Project(materials=MATERIALS, calculations={"K": given})


def run(ends=None, **changes):
    return project(ends, **changes).run("K")


def check(result, key):
    return next(each for each in result.designed.checks if each.key == key)


def random_beam(seed):
    random = np.random.default_rng(seed)
    bw, h, ln = (float(random.choice(each)) for each in ((250, 300, 400, 600), (400, 500, 600, 750), (2.2, 4, 5.5)))
    scale = bw * h**2 / 1e6 * random.uniform(0.3, 3.2)

    def end():
        Vdy, VE = random.uniform(0.2, 1, 2) * bw * h / 1500
        moments = {"hogging": scale * random.uniform(0.4, 1), "sagging": scale * random.uniform(0, 0.6)}
        return END | moments | {"Vd": Vdy + VE, "Vdy": Vdy, "VE": VE, "continues": bool(random.integers(2))}

    return {
        **{
            "bw": bw,
            "h": h,
            "ln": ln,
            "hf": 120,
            "b": bw + float(random.choice((0, 250))),
            "end_i": end(),
            "end_j": end(),
        },
        **{"span_moment": scale * random.uniform(0.2, 1), "ductility": str(random.choice(("high", "limited", "none")))},
        **{"Td": float(random.choice((0, 0, 12))), "deflection_declared": True},
    }


@pytest.mark.parametrize("example", worked.comparisons(), ids=lambda each: each.subject)
def test_worked_examples(example):
    assert example.agrees


def test_the_published_beam_with_two_and_a_half_percent_of_steel_fails_the_limit():
    bars = {"top": "3φ16", "bottom": "6φ26", "ties": "φ8/10"}
    found = check(run(bw=400, h=350, cover=20, ductility="none", bars=bars), "most_span")
    assert found.status(()) == "fails"
    assert found.limit == 2


@pytest.mark.parametrize(
    ("text", "ties"),
    [("φ8/10/20", (8, 100, 200, 2)), ("f10 / 200 / 100", (10, 100, 200, 2)), ("Ø8/7,5 (4)", (8, 75, 75, 4))],
)
def test_ties_are_read_as_drawings_write_them(text, ties):
    assert read_ties(text) == ties == read_ties(TieSet(*ties).text())


@pytest.mark.parametrize(
    ("key", "text"),
    [("top", "3x16"), ("top", "0φ16"), ("span", "2φ160"), ("side", "3φ12"), ("ties", "2φ8/10"), ("ties", "φ8/2")],
)
def test_bad_bars_name_their_field(key, text):
    with pytest.raises(InputError) as raised:
        BeamBars(**{key: text})
    assert raised.value.field == (key,)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"bars": {"top_i": "2φ16"}}, ("bars", "top")),
        ({"b": 900}, ("hf",)),
        ({"end_j": END | {"support": "hinge"}}, ("end_j", "hogging")),
        ({"end_i": END | {"VE": 150}}, ("end_i", "VE")),
        ({"concrete": "S"}, ("concrete",)),
    ],
)
def test_bad_inputs_name_their_field(changes, field):
    with pytest.raises(InputError) as raised:
        run(**changes)
    assert raised.value.field == ("calculations", "K", *field)


def test_given_bars_come_back_as_they_were_typed():
    typed = {"top": "2f14 + 3Ø16", "bottom": "4φ16", "ties": "f10/200/100"}
    assert run(bars=typed).designed.bars == BeamBars(**typed)


@pytest.mark.parametrize("seed", range(6))
def test_Mr_is_that_of_the_exact_section(seed):
    designed = run(**random_beam(seed)).designed
    beam, bars, edge = designed.beam, designed.detail.bars, 25 + designed.detail.ties.diameter
    shape = {"type": "rectangle", "b": beam.bw, "h": beam.h}
    if beam.overhangs:
        shape = {"type": "T", "b": beam.bw + beam.overhangs, "h": beam.h, "web": beam.bw, "flange": beam.hf}
    for place, opposite in OPPOSITE.items():
        side = 1 if place.startswith("top") else -1
        groups = [
            {"type": "points", "diameter": size, "at": [(x, sign * (beam.h / 2 - depth))]}
            for each, sign in ((place, side), (opposite, -side))
            for x, depth, size in spots(bars_at(bars, each), beam.bw, edge)
        ]
        section = {"shape": shape, "concrete": "C", "steel": "S", "bars": groups}
        loads = {"type": "capacity", "section": "S", "loads": [{"N": 0, "Mx": -side}]}
        exact = kesit.Project(materials=MATERIALS, sections={"S": section}, calculations={"M": loads}).run("M")
        assert designed.figures.Mr[place] == pytest.approx(exact.loads[0].Mr, rel=0.005)


@pytest.mark.parametrize("seed", range(24))
def test_a_proposal_passes_and_is_checked_to_the_same_figures(seed):
    given = random_beam(seed)
    proposal = run(**given)
    again = run(**given, bars=proposal.designed.bars)
    assert [check.key for check in proposal.designed.failing if check.on] == []
    assert (again.ok, again.designed.checks, again.designed.proposed) == (proposal.ok, proposal.designed.checks, ())
    assert again.designed.takeoff == proposal.designed.takeoff


def test_a_proposal_keeps_to_the_offices_diameters_and_target():
    office = Preferences(beam_bars=(14, 18), ties=(10,), target=0.8)
    designed = design_beam(run().designed.beam, preferences=office)
    assert set(designed.takeoff.steel) <= {10, 14, 18}
    assert max(check.demand / check.limit for check in designed.checks if check.key.startswith("bending")) <= 0.8


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("bending_top_i", {"end_i": END | {"hogging": 245}}),
        ("bending_span", {"span_moment": 160}),
        ("bending_span", {"span_moment": 140, "Nd": -100}),
        ("axial", {"Nd": 541}),
        ("width", {"bw": 240}),
        ("greatest_width_i", {"bw": 1010}),
        ("depth", {"hf": 201}),
        ("greatest_depth", {"h": 1060}),
        ("least_span", {"bars": BARS | {"bottom": "3φ14"}}),
        ("most_top_j", {"bars": BARS | {"top_j": "4φ26"}}),
        ("bottom_share_i", {"bars": BARS | {"bottom": "3φ16"}}),
        ("continuous_top", {"bars": BARS | {"top": "2φ12", "top_i": "3φ20"}}),
        ("continuous_bottom", {"bars": BARS | {"bottom": "2φ12", "span": "3φ16"}}),
        ("bar_size", {"bars": BARS | {"span": "1φ10"}}),
        ("bar_count", {"bars": BARS | {"top": "1φ32"}}),
        ("bar_gap", {"bw": 120}),
        ("cover", {"cover": 15}),
        ("anchorage_i", {"end_i": END | {"length": 410}}),
        ("short_side_bars", {"ln": 2.3, "bars": BARS | {"side": "2φ16"}}),
        ("side_bars", {"h": 650}),
        ("shear_i", {"bars": BARS | {"ties": "φ8/12/20"}}),
        ("shear_middle", {"bars": BARS | {"ties": "φ8/8/27"}, "point_load": 50}),
        ("end_zone_spacing", {"bars": BARS | {"ties": "φ12/13/20"}}),
        ("spacing_middle", {"bars": BARS | {"ties": "φ12/10/28"}}),
        ("tie_size", {"bars": BARS | {"ties": "φ6/5/10"}}),
        ("leg_gap", {"bw": 420}),
        ("web_crushing", {"Td": 70}),
        ("grade_side", {"grade": True, "bw": 280}),
    ],
)
def test_each_rule_fails_past_its_limit(key, changes):
    result = run(**{"bars": BARS} | changes)
    assert check(result, key).status(()) == "fails"
    assert result.ok is False
    assert all(finding.field and finding.remark for finding in result.clauses if finding.is_open)


def test_the_beam_that_those_changes_start_from_is_green():
    assert run(bars=BARS).ok is True
    assert run(bars=BARS | {"bottom": "3φ16"}, low_seismicity=True).ok is True


@pytest.mark.parametrize(
    ("clause", "changes"),
    [
        ("deep_beam", {"ln": 1.4}),
        ("beam_deflection", {"ln": 7}),
        ("beam_flange", {"hf": 100, "b": 1500}),
        ("beam_amplified_shear", {"ductility": "limited", "overstrength": None}),
    ],
)
def test_what_is_not_checked_is_not_green(clause, changes):
    result = run(**changes)
    assert result.ok is None
    assert [finding.clause.key for finding in result.clauses if finding.is_open] == [clause]


def test_the_design_shear_of_each_ductility():
    Mr = run(bars=BARS).designed.figures.Mr
    capacity_shear = 80 + 1.4 * (Mr["top_i"] + Mr["bottom_j"]) / 5
    assert check(run(bars=BARS), "shear_i").demand == pytest.approx(capacity_shear)
    assert check(run({"VE": 20, "Vd": 100}, bars=BARS), "shear_i").demand == pytest.approx(80 + 3 * 20)
    assert check(run({"VE": None, "Vd": 100}, bars=BARS), "shear_i").demand == pytest.approx(capacity_shear)
    assert check(run(bars=BARS, ductility="limited"), "shear_i").demand == pytest.approx(80 + 3 * 60)
    assert check(run(bars=BARS, ductility="none"), "shear_i").demand == pytest.approx(140)


def test_the_concrete_counts_in_an_end_zone_only_if_gravity_gives_most_of_the_shear():
    Vc = 0.8 * 0.65 * FCTD * 300 * 555 / 1e3
    assert run(bars=BARS).designed.figures.zones["i"].Vc == 0
    assert run({"VE": 20, "Vd": 100}, bars=BARS).designed.figures.zones["i"].Vc == pytest.approx(Vc)
    assert run(bars=BARS, ductility="limited").designed.figures.zones["i"].Vc == pytest.approx(Vc)


def test_torsion_by_hand():
    plain, twisted = run(bars=BARS), run(bars=BARS, Td=20)
    Ae, Ue, S = 210 * 510, 2 * (210 + 510), 300**2 * 600 / 3
    lost = 2 * 20e6 / (2 * Ae * FYD) * FYD * 555 / 1e3
    assert check(plain, "shear_i").limit - check(twisted, "shear_i").limit == pytest.approx(lost)
    assert twisted.designed.figures.twist.Asl == pytest.approx(20e6 * Ue / (2 * Ae * FYD))
    cracked = run(bars=BARS, Td=60, torsion="compatibility")
    assert cracked.designed.figures.twist.Td == pytest.approx(1.35 * FCTD * S / 1e6)
    assert check(cracked, "shear_i").limit == check(plain, "shear_i").limit
    assert run(bars=BARS, Td=14, torsion="compatibility").designed.figures.twist.Td == 0


def test_ties_that_the_torque_exhausts_fail_for_torsion_and_leave_no_negative_strength():
    twisted = run(bars=BARS, Td=70)
    ties = check(twisted, "torsion_ties")
    assert (ties.demand, ties.limit) == pytest.approx((70e6 / (2 * 210 * 510 * FYD), math.pi * 25 / 200))
    assert ties in twisted.designed.failing
    assert check(twisted, "shear_middle").limit == pytest.approx(twisted.designed.figures.zones["middle"].Vc)
    assert check(run(bars=BARS, Td=20), "torsion_ties").holds


def test_the_takeoff_by_hand():
    takeoff = run(bars=BARS).designed.takeoff
    # lb of a top φ20 is 1.4 × 0.12 × 20 fyd / fctd = 961, of which 465 is straight. The bottom bars' tails are 12 φ.
    assert pytest.approx(961, abs=1) == 1.4 * 0.12 * 20 * FYD / FCTD
    top, bottom = 5000 + 2 * (465 + 500), 5000 + 2 * (465 + 200)
    ties = (1 + 12 + 13 + 12) * (2 * (250 + 550) + 2 * 120)
    lengths = {20: 4 * top, 16: 4 * bottom, 10: ties}
    assert takeoff.steel == pytest.approx(
        {size: 7.85e-6 * math.pi * size**2 / 4 * each for size, each in lengths.items()}
    )
    assert (takeoff.concrete, takeoff.formwork) == pytest.approx((0.9, 7.5))


def test_a_trial_gives_the_verdict_of_the_changed_beam():
    heavy = {"hogging": 480, "sagging": 200}
    designed, depths = run(heavy, h=450).designed, (500, 550, 600, 700)
    tried = [each.verdict == "passes" for each in trials(designed, [Change(h=h) for h in depths])]
    assert tried == [run(heavy, h=h).ok for h in depths]
    assert set(tried) == {True, False}


@pytest.mark.parametrize("seed", range(8))
def test_the_sheets_formulas_give_the_engines_values(seed):
    outcome = attempt(project(**random_beam(seed)), "K")
    tables = [block for block in outcome.sheet().blocks() if isinstance(block, Table)]

    def column(symbol):
        table = next(each for each in tables if symbol in [column.symbol for column in each.columns])
        assert all(cell.formula is not None or not cell.value for cell in table.column(symbol))
        return [cell.value for cell in table.column(symbol)]

    shears = [each for each in outcome.result.designed.checks if each.key.startswith("shear_")]
    assert column("Mr") == pytest.approx(list(outcome.result.designed.figures.Mr.values()))
    assert column("ΣF") == pytest.approx([0] * 5, abs=1e-6)
    assert column("Vr") == pytest.approx([each.limit for each in shears])


def test_the_sample_is_green_only_once_it_is_accepted():
    assert run(**BeamDesign.first_values).ok is True
    assert run(**BeamDesign.first_values, provisional=True).ok is None
