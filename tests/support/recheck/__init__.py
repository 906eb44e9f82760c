"""A second, plain check of a building's bars, written from the text of TBDY 2018 and from TS 500's formulas.

It takes the plans, the bar model and each case's forces, and the bars from the design's JSON. It uses no formula,
combination or solver of the engine. Units are N and mm, but for places in plan, which are in m.
"""

from support.recheck.beams import recheck_beams
from support.recheck.columns import recheck_columns
from support.recheck.joints import joints_of, recheck_joints
from support.recheck.ledger import Ledger
from support.recheck.survey import Survey
from support.recheck.walls import recheck_walls


def recheck(project):
    """Of the building B, with its earthquake loads E and its design D."""
    survey = Survey(project)
    ledger = Ledger(survey.members)
    spans = recheck_beams(survey, ledger)
    joints = joints_of(survey, spans)
    recheck_joints(survey, joints, ledger)
    recheck_columns(survey, joints, ledger)
    recheck_walls(survey, joints, ledger)
    return ledger
