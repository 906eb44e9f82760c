"""The verdict of a calculation that finds the required steel: whether the drawn bars give it."""

from kesit.codes.clauses.sections import STRENGTH
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.verdicts import Finding
from kesit.model.library import BuiltSection


def drawn_bars_finding(built: BuiltSection, rho: float | None, carry: bool) -> Finding:
    if rho is None:
        return STRENGTH.fails(_("No steel ratio up to 50 % is enough."), field=("sections", built.name, "shape"))
    remark = _("The drawn bars give {given} %, and {rho} % is required.")
    remark = remark.format(given=show(100 * built.geometry.steel_ratio, 3), rho=show(100 * rho, 3))
    return STRENGTH.judged(carry, remark, field=("sections", built.name, "bars"))
