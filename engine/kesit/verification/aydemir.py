"""The probable moment: the paper's closed forms against each other, and a column computed independently."""

from kesit.calculations.probable_moment.inputs import ProbableMoment
from kesit.calculations.registry import calculate
from kesit.codes import aydemir2009, ductile_columns
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress, unobserved
from kesit.design.columns.probable_moment import METHOD_LABELS
from kesit.materials.definitions import Concrete, Steel
from kesit.model.library import Library
from kesit.sections.bars import Perimeter
from kesit.sections.section import Section, Ties
from kesit.sections.shapes import Rectangle
from kesit.verification.comparison import Comparison

SOURCE = (
    "Aydemir, Zorbozan, Alacalı, Dikdörtgen Kesitli Betonarme Kolonların Mp Moment Kapasitelerinin Belirlenmesi, 2009"
)
_METHODS = ("code", "ersoy", "aydemir_ratio", "aydemir_strengths")
_INDEPENDENT = {
    400: (298.855, 254.893, 298.855, 281.967),
    1200: (323.395, 319.024, 323.395, 336.619),
    1800: (270.48, 331.842, 356.912, 341.75),
}


def _capacity_shear() -> list[Comparison]:
    """In tonnes and metres, as its source has it."""
    top = ductile_columns.column_share(8.002, 2.519, 2.563)
    bottom = ductile_columns.column_share(8.002, 0.677, 0.956)
    rows = (
        (_("Moment at the top"), "tm", 3.97, top),
        (_("Moment at the bottom"), "tm", 3.32, bottom),
        (_("Capacity shear"), "t", 3.17, ductile_columns.capacity_shear(top, bottom, 2.30)),
    )
    return [Comparison(_("TBDY 2018 worked example (ideCAD)"), *row, tolerance=0.002) for row in rows]


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    section = Section(
        shape=Rectangle(b=400, h=400),
        concrete="C25",
        steel="S420",
        bars=(Perimeter(along_b=4, along_h=4, diameter=18, to_centre=45),),
        ties=Ties(diameter=10, spacing=100, legs_along_b=4, legs_along_h=4),
    )
    library = Library(materials={"C25": Concrete(fck=25), "S420": Steel(fyk=420)}, sections={"S": section})
    found, source = _capacity_shear(), _("Independent strain-compatibility calculation")
    for N, values in _INDEPENDENT.items():
        Mp = calculate(ProbableMoment(section="S", N=N), library, progress).Mp
        for method, value in zip(_METHODS, values, strict=True):
            subject = f"400 × 400, 12φ18, N = {N} kN: {_(METHOD_LABELS[method])}"
            found.append(Comparison(source, subject, "kNm", value, Mp[method] or 0.0, 0.003, origin="own"))
        subject = _("Eq. 10 beside the exact section that it approximates, at N = {N} kN").format(N=N)
        found.append(
            Comparison(SOURCE, subject, "kNm", Mp["ersoy_eq10"] or 0.0, Mp["ersoy"] or 0.0, 0.07, origin="own")
        )
    for n, m in ((0.25, 0.12), (0.32, 0.15), (0.4, 0.12), (0.5, 0.1)):
        subject = _("Eq. 11 beside eq. 10, to which it was fitted, at n = {n}, m = {m}").format(n=show(n), m=show(m))
        found.append(
            Comparison(
                SOURCE,
                subject,
                "",
                aydemir2009.ersoy_by_ranges(n, m),
                aydemir2009.ersoy_fitted(n, m),
                0.02,
                origin="own",
            )
        )
    return found
