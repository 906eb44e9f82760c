"""The checks that rest on a column's section alone, so that columns which are alike can share them."""

from dataclasses import dataclass
from functools import cached_property

from kesit.core.formula import Num, Step, unrecorded
from kesit.core.i18n import _
from kesit.design.check import Check, from_finding
from kesit.design.columns.checks import CrossSection, bar_checks, material_checks, size_checks
from kesit.design.columns.shear import Web
from kesit.design.columns.shear_checks import webs_of
from kesit.design.columns.tie_checks import leg_checks
from kesit.design.sections.premises import material_findings, modulus_finding
from kesit.materials.confinement import CircularCage, RectangularCage
from kesit.model.library import BuiltSection
from kesit.sections.cage import TiedRectangle, TieLayout, cage_of
from kesit.sections.section import Ties


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionChecks:
    """Each part is found when it is first asked for, which is where a sheet has its steps."""

    section: CrossSection
    ties: Ties | None
    layout: TieLayout | None
    bar_cover: Num
    step: Step = unrecorded

    @cached_property
    def of_concrete_and_bars(self) -> list[Check]:
        return [*size_checks(self.section), *material_checks(self.section), *bar_checks(self.section)]

    @cached_property
    def webs(self) -> dict[str, Web]:
        return webs_of(self.section)

    @cached_property
    def cage(self) -> RectangularCage | CircularCage:
        assert self.layout is not None
        assert self.ties is not None
        section = self.section
        return cage_of(self.layout, section.bars, section.steel_area, self.ties, section.tie_steel.fyk, None, self.step)

    @cached_property
    def of_legs(self) -> list[Check]:
        if self.ties and isinstance(self.layout, TiedRectangle) and isinstance(self.cage, RectangularCage):
            return list(leg_checks(self.section, self.layout, self.ties, self.cage))
        return []


class MaterialPremises:
    """For one design, in which a material's name stands for its values."""

    def __init__(self) -> None:
        self._found: dict[tuple[object, ...], list[Check]] = {}

    def of(self, built: BuiltSection) -> list[Check]:
        section = built.section
        names = section.concrete, section.steel, section.ties and section.ties.steel
        if names not in self._found:
            findings = *material_findings(built), modulus_finding(built)
            self._found[names] = [from_finding(finding, _(finding.clause.title)) for finding in findings]
        return self._found[names]
