"""What a verdict on a section's design strength rests on."""

from collections.abc import Iterator, Sequence

import numpy as np

from kesit.codes import ts500
from kesit.codes.clauses.columns import AXIAL_LIMIT
from kesit.codes.clauses.sections import LEAST_ECCENTRICITY, MATERIAL_FACTORS, MODULUS, STEEL_RATIO, STRESS_BLOCK
from kesit.codes.ts500.columns import greatest_axial_force, least_eccentricity
from kesit.core.errors import FieldPath
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.units import FULLY_USED, KN
from kesit.core.verdicts import Finding
from kesit.design.sections.strength import Load, load_arrays, load_label
from kesit.model.library import BuiltSection
from kesit.sections.many import Sections
from kesit.sections.shapes import overall_size
from kesit.sections.ultimate import UltimateSection

_BEAM_LIKE = 0.1  # N/(fck Ac) up to which TS 500 takes a member for a beam, Eq 7.2


def material_findings(built: BuiltSection) -> Iterator[Finding]:
    (low, high), fck, section = ts500.CONCRETE_RANGE, built.concrete.fck, built.section
    field = ("materials", section.concrete, "fck")
    if fck > high:
        text = _("fck = {fck} MPa needs the stress block and modulus of TS EN 1992-1, and Kesit used TS 500's")
        yield STRESS_BLOCK.not_checked(text.format(fck=show(fck)), field=field)
    elif fck < low:
        text = _("TS 500 covers C16 to C50, and its stress block was used for fck = {fck} MPa")
        yield STRESS_BLOCK.not_checked(text.format(fck=show(fck)), field=field)
    else:
        yield STRESS_BLOCK.passes()
    factors = (
        (section.concrete, built.concrete, ts500.LEAST_CONCRETE_FACTOR),
        (section.steel, built.steel, ts500.STEEL_FACTOR),
        (section.ties and section.ties.steel, built.tie_steel, ts500.STEEL_FACTOR),
    )
    for name, material, least in factors:
        if name and material and material.gamma < least:
            text = _("{name} has a factor of {factor}, and the code's is at least {least}")
            lacks = text.format(name=name, factor=show(material.gamma), least=show(least))
            yield MATERIAL_FACTORS.not_checked(lacks, field=("materials", name, "gamma"))
            return
    yield MATERIAL_FACTORS.passes()


def modulus_finding(built: BuiltSection) -> Finding:
    """For a verdict that buckling enters."""
    own, code = built.concrete.Ec, float(ts500.Ec(built.concrete.fck))
    if own is None or own <= (1 + ts500.MODULUS_ROUNDING) * code:
        return MODULUS.passes()
    name, lacks = built.section.concrete, _("{name} has Ec = {own} MPa, and TS 500 gives {code} MPa")
    lacks = lacks.format(name=name, own=show(own, 0), code=show(code, 0))
    return MODULUS.not_checked(lacks, field=("materials", name, "Ec"))


def column_findings(
    built: BuiltSection, solver: UltimateSection, loads: Sequence[Load], field: FieldPath, progress: Progress
) -> list[Finding]:
    """Whether the drawn section would also carry its loads under TS 500's two rules for columns.

    The loads are taken as given, and may be no design loads, so neither rule fails the section.
    """
    (N, Mx, My), area, concrete = load_arrays(loads), built.geometry.region.area, built.concrete
    if not (_BEAM_LIKE * concrete.fck * area < N).any():
        why = _("N is at most 0.1 fck Ac, as in a beam")
        return [LEAST_ECCENTRICITY.not_applicable(why), AXIAL_LIMIT.not_applicable(why)]
    width, depth = overall_size(built.section.shape)
    given, least = np.array([Mx, My]), np.outer([least_eccentricity(depth), least_eccentricity(width)], N)
    raised = np.abs(given) < least
    rows = np.flatnonzero(raised.any(axis=0) & (_BEAM_LIKE * concrete.fck * area < N))
    sections, used = Sections([solver], progress), np.zeros(len(rows))
    for signs in ((1, 1),) if built.geometry.doubly_symmetric else ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        moments = np.where(raised, least * np.array(signs)[:, None], given)[:, rows]
        if len(rows):
            used = np.maximum(used, sections.utilisations(np.zeros(len(rows), np.intp), N[rows], *moments))
    greatest = greatest_axial_force(ts500.design_strength(concrete.fck, concrete.gamma), area)
    found = [
        LEAST_ECCENTRICITY.passes(_("Checked separately.")),
        AXIAL_LIMIT.passes(f"{show(N.max() / KN, 0)} ≤ {show(greatest / KN, 0)} kN"),
    ]
    if weak := rows[used > FULLY_USED].tolist():
        lacks = _("the loads are taken as given; with a column's minimum eccentricity these would not be carried")
        found[0] = LEAST_ECCENTRICITY.not_checked(lacks, [load_label(loads[n], n) for n in weak], field)
    if heavy := np.flatnonzero(greatest * FULLY_USED < N).tolist():
        lacks = _("the loads are taken as given; a column of this size may carry only {N} kN")
        names = [load_label(loads[n], n) for n in heavy]
        found[1] = AXIAL_LIMIT.not_checked(lacks.format(N=show(greatest / KN, 0)), names, field)
    return found


def ratio_finding(built: BuiltSection, is_column: bool) -> Finding:
    """Of the drawn bars. Only a column has the lower limit."""
    ratio, least = built.geometry.steel_ratio, ts500.MIN_COLUMN_STEEL if is_column else 0.0
    if least <= ratio * FULLY_USED and ratio <= ts500.MAX_COLUMN_STEEL * FULLY_USED:
        return STEEL_RATIO.passes("" if is_column else _("The upper limit alone."))
    lacks = _("no limit is applied here, and the drawn {ratio} % is outside a column's 1 to 4 %")
    return STEEL_RATIO.not_checked(lacks.format(ratio=show(100 * ratio, 2)), field=("sections", built.name, "bars"))
