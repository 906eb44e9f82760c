"""Existing buildings by pushover, DBYBHY 2007.

All of chapter 7 and annex 7C is recalled, with its clause numbers and the ties that it requires (ρsm; for beams one
8 mm hoop at min(h/4, 8φ, 150 mm)). As under TBDY, one push is never green.
"""

from kesit.codes.clauses import assessment
from kesit.core.verdicts import Clause

_NUMBERS = {
    "level": "7.7",
    "target": "7.8",
    "shear": "7.6.11",
    "use": "7.8",
    "knowledge": "7.2.2",
    "survey": "7.2",
    "undamaged": "7.1",
    "laps": "7.4.15",
    "joints": "7.6.11",
    "short_columns": "7.4.9",
    "soil": "7.4.16",
    "in_space": "7.4.7",
    "four_pushes": "7.4.4",
    "gravity": "7.4.3",
    "stiffness": "7.4.13",
    "hinges": "7.6.4",
    "own_hinges": "7.6.4, 7.6.9",
    "hinge_length": "7.6.4.1",
    "axial_force": "7.6.4",
    "span_hinges": "7.6.4",
    "limits": "7.6.9",
    "pattern": "7.6.5",
    "height": "7.6.5.2",
    "modal_mass": "7.6.5.2",
    "torsion": "7.6.5.2",
}
DBYBHY = assessment.SharedClauses(
    **{
        name: Clause(f"{clause.key}_2007", f"DBYBHY {_NUMBERS[name]}", clause.title, "recalled")
        for name, clause in assessment.TBDY._asdict().items()
    }
)
