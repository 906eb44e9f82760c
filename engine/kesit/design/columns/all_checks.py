"""Every check of one column, and the steel in it. Values may be numbers or a sheet's cells."""

from dataclasses import dataclass

from kesit.codes.clauses.columns import BENDING, COVER
from kesit.codes.ts500.columns import LEAST_COVER
from kesit.core.formula import Num, maximum
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.check import Check, at_least, at_most
from kesit.design.columns.checks import Member, axial_checks, torsion_checks
from kesit.design.columns.hoop_checks import hoop_checks, hoop_length
from kesit.design.columns.joint_checks import joint_checks
from kesit.design.columns.laps import lap_checks
from kesit.design.columns.section_checks import SectionChecks
from kesit.design.columns.shear_checks import shear_checks, shear_demand, shear_limit_checks
from kesit.design.columns.slender_checks import slender_checks
from kesit.design.columns.tie_checks import tie_checks
from kesit.design.columns.tie_proposals import end_zone_length, tie_length, tie_sets
from kesit.design.cut_bars import STEEL_DENSITY
from kesit.materials.confinement import CircularCage
from kesit.sections.bars import bar_area


@dataclass(frozen=True)
class Quantities:
    """In kg over the clear height, or over one metre if that is not known. Laps and joints are not included."""

    bars: Num
    ties: Num


def _without_ties(member: Member) -> Check:
    check = Check("ties", _("Ties and shear"), member.edition.rules.end_zone_ties)
    if member.no_ties:
        return check._replace(outcome="fails", remark=member.no_ties)
    return check.lacking(_("Kesit checks them only if every corner of each hoop has a bar"))


def _as_wall(member: Member, checks: list[Check]) -> list[Check]:
    """A wall keeps TS 500's checks, and of the earthquake code's only those of its materials and its axial force."""
    rules, why = member.edition.rules, _("it is a wall")
    for_columns = set(rules) - {rules.concrete_class, rules.steel_class, rules.seismic_axial, rules.wall_axial}
    lacks = _(
        "with sides of {ratio} to 1 or more it is a wall: Kesit neither checks nor proposes a wall's details or ties"
    )
    wall = Check("wall", _("Rules for walls"), rules.not_a_wall)
    return [
        wall.lacking(lacks.format(ratio=show(member.edition.wall_ratio)), ("columns",)),
        *(check.waived(why) if check.rule in for_columns else check for check in checks),
    ]


def all_checks(
    member: Member, section: SectionChecks, utilisation: Num, middle_spacing: Num
) -> tuple[list[Check], Quantities]:
    edition, ties, step = member.edition, section.ties, section.step
    checks = [
        at_most("bending", _("Bending with axial force"), BENDING, utilisation, 1, "", on="bars"),
        *axial_checks(member),
        *torsion_checks(member),
        *section.of_concrete_and_bars,
        *lap_checks(member, middle_spacing if member.lap_spacing is None else member.lap_spacing, step),
        *slender_checks(member),
        *joint_checks(member),
    ]
    height = 1000 if member.clear_height is None else 1000 * member.clear_height
    bar_mass, tie_mass = step("Gb", _("Mass of the bars"), member.steel_area * height * STEEL_DENSITY, "kg"), None
    shears = {axis: shear_demand(member, web, step) for axis, web in section.webs.items()}
    hoops = member.outline and member.outline.cage
    if ties is None or (hoops if member.outline else section.layout) is None or not shears:
        checks.append(_without_ties(member))
    else:
        cover = section.bar_cover - ties.diameter
        checks.append(
            at_least("cover", _("Clear cover to the hoops, indoors"), COVER, cover, LEAST_COVER, "mm", on="ties")
        )
        widest = middle_spacing if member.lap_spacing is None else maximum(middle_spacing, member.lap_spacing)
        if hoops:
            checks += hoop_checks(member, hoops, shears, ties, widest, cover, step)
            length = hoop_length(member, hoops, ties)
        else:
            cage = section.cage
            checks += section.of_legs
            checks += tie_checks(member, shears, ties, widest, cage, step)
            length = tie_length([cage.diameter] if isinstance(cage, CircularCage) else [cage.bo, cage.ho], ties)
        for shear in shears.values():
            checks += shear_checks(member, shear, ties, bar_area(ties.diameter), widest)
        zone = step("lc", _("Length of each end zone"), end_zone_length(member), "mm", edition.clause("end_zone"))
        mass = bar_area(ties.diameter) * length * tie_sets(height, zone, ties.spacing, middle_spacing) * STEEL_DENSITY
        tie_mass = step("Gw", _("Mass of the ties"), mass, "kg")
    for shear in shears.values():
        checks += shear_limit_checks(member, shear)
    return _as_wall(member, checks) if member.is_wall else checks, Quantities(bar_mass, tie_mass)
