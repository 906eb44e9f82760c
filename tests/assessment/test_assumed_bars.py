"""What each knowledge level may assume (TBDY 15.2.4.2, 15.2.5.2), and what a declared survey states."""

import pytest

from kesit.assessment.survey_counts import entered_and_needed
from support.old_blocks import DECLARED, assessed, found, small_block

GRAVITY = {"kind": "beam", "for_gravity": True}
ONE_BEAM = {"member": "K1/K1", "bars": "3φ16 / 3φ16"}
EVERY_MEMBER = [{"storey": 1, "stripped_columns": 1, "stripped_beams": 1, "scanned_columns": 5, "scanned_beams": 6}]


def run(rows=(), column_ratio=1.0, **changes):
    """Six columns and seven beams, in a weak earthquake."""
    bars = [*found(80, 80, column_ratio), *rows]
    return assessed(small_block(1), found_bars=bars, SS=0.2, method="pushover", **changes).run("A")


def by_key(result):
    return {each.clause.key: each for each in result.findings()}


@pytest.mark.parametrize(
    ("rows", "changes", "open_clauses"),
    [
        ([GRAVITY], {"knowledge": "limited"}, []),
        ([GRAVITY, ONE_BEAM], {"knowledge": "limited"}, []),
        ([GRAVITY], {}, ["unseen_beam_bars"]),
        ([GRAVITY | {"place": "span", "member": "K1/K2"}], {}, ["unseen_beam_bars"]),
        ([GRAVITY, {"kind": "beam", "ratio": 0.6}], {}, []),
        ([], {"knowledge": "limited"}, ["unseen_beam_bars"]),
        ([GRAVITY], {"knowledge": "limited", "column_ratio": 1.2}, ["unseen_column_bars"]),
        ([GRAVITY, {"kind": "column", "bars": "8φ16"}], {"knowledge": "limited"}, []),  # 1.005 %
        ([GRAVITY, {"kind": "column", "share": 0.8}], {"knowledge": "limited", "column_ratio": 1.2}, []),
        ([], {"knowledge": "limited", "column_ratio": 1.2, "opened": EVERY_MEMBER}, []),
    ],
)
def test_only_the_assumption_of_its_knowledge_level_is_green(rows, changes, open_clauses):
    result = run(rows, **changes)
    assert [key for key, each in by_key(result).items() if each.is_open] == open_clauses
    assert result.ok is (None if open_clauses else True)


def test_gravity_bars_are_said_not_to_be_on_the_safe_side():
    assert any("not on the safe side" in text for text in run([GRAVITY], knowledge="limited").warnings)
    assert not any("safe side" in text for text in run().warnings)


def test_a_declared_survey_states_the_cores_that_it_rests_on():
    result = run()
    cores, frame = by_key(result)["survey_cores"], result.judged.assessed.frame
    assert (result.ok, cores.status) == (True, "declared")
    assert "at least 9 cores" in cores.remark
    assert "Columns exposed 2; Beams exposed 1" in by_key(result)["survey_openings"].remark
    storey = frame.survey_counts.storeys[0]
    assert entered_and_needed(storey, frame.settings)[0] == "≥ 3, declared"
    assert entered_and_needed(storey, frame.settings.replace(declared=DECLARED[1:]))[0] == "0 / 3"


@pytest.mark.parametrize(("count", "ok"), [(8, None), (9, True)])
def test_no_declaration_makes_up_for_too_few_cores(count, ok):
    assert run(cores=[{"storey": 1, "strength": 30}] * count).ok is ok


@pytest.mark.parametrize(("bars", "ok"), [("8φ16", True), ("4φ22", None)])
def test_drawn_cross_ties_do_not_count_where_the_survey_found_no_bar_for_them(bars, ok):
    project = assessed(small_block(1), found_bars=[*found(80, 80), {"kind": "column", "bars": bars}], SS=0.2)
    drawn = project.sections["400x400"].replace(ties={"diameter": 8, "spacing": 100, "legs_along_h": 3})
    result = project.replace(sections={**project.sections, "400x400": drawn}).run("A")
    assert result.ok is ok
    assert ok or by_key(result)["existing_tie_legs"].field == ("sections", "400x400", "ties")
