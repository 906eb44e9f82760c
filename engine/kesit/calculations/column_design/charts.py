"""The ties of a polygonal column, as its checks take them."""

from kesit.core.i18n import _
from kesit.design.columns.hoops import Cage
from kesit.design.columns.shear import cross_ties
from kesit.sections.outlines import oriented_loops
from kesit.sections.section import Ties
from kesit.sheets.chart import BLUE, GREY, INK, RED, Chart, Series, closed_lines


def hoops_chart(cage: Cage, ties: Ties) -> Chart:
    lines, hoop_legs = list(cage.lines(*cross_ties(ties))), len(cage.hoop_legs)
    series = [
        Series("", *closed_lines(oriented_loops([cage.polygon])), GREY),
        Series(_("Hoops"), *closed_lines(lines[:hoop_legs]), BLUE),
        *([Series(_("Cross-ties"), *closed_lines(lines[hoop_legs:]), RED)] if lines[hoop_legs:] else []),
        Series(_("Bars"), cage.places[:, 0], cage.places[:, 1], INK, marker="circle"),
    ]
    return Chart(_("Hoops and cross-ties"), "x (mm)", "y (mm)", series, to_scale=True)
