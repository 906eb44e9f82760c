"""The checks of one beam, gathered into one finding a clause."""

from collections.abc import Iterator

from kesit.codes.clauses import beams as clauses
from kesit.core.i18n import N_, _
from kesit.core.verdicts import Finding
from kesit.design.beams.designed import DesignedBeam
from kesit.design.member_findings import FieldOf, member_findings

_NOT_DUCTILE = N_("it is for beams that frame into columns or walls, under the earthquake")
_WHY_ABSENT = {
    clauses.SIZE: N_("it is for frame beams under the earthquake"),
    clauses.SHORT_SIDE_BARS: N_("no frame beam is deeper than a quarter of its clear span"),
    clauses.SIDE_BARS: N_("no beam is deeper than 600 mm, short or in torsion"),
    clauses.BOTTOM_STEEL: _NOT_DUCTILE,
    clauses.CONTINUOUS_TOP: _NOT_DUCTILE,
    clauses.END_ZONES: _NOT_DUCTILE,
    clauses.CAPACITY_SHEAR: N_("it is for frame beams of high ductility"),
    clauses.TORSION: N_("there is no equilibrium torsion, and compatibility torsion is negligible"),
}


def beam_findings(beam: DesignedBeam, field_of: FieldOf[DesignedBeam]) -> Iterator[Finding]:
    """Of a beam that stands alone, with the clauses that do not apply to it."""
    yield from member_findings([beam], field_of, printed=None)
    rules = {check.rule for check in beam.checks}
    if not beam.beam.unfit:
        yield from (rule.not_applicable(_(why)) for rule, why in _WHY_ABSENT.items() if rule not in rules)
